"""The languages in which a ring may be written, and the tokens that a text has in each.

No language is guessed. `scripts` lists every one that a text may be in, and the caller reads it in each.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from heapq import merge
from itertools import pairwise

from ringlab.budget import checkpoint
from ringlab.errors import ParseError
from ringlab.reading.clauses import with_parameters
from ringlab.reading.tokens import Token, depth_change, tokenize

_DOUBLE_QUOTES = r'["“”][^"“”\n]*["“”]'
# After a name, an apostrophe is a prime.
_ANY_QUOTES = rf"{_DOUBLE_QUOTES}|(?<![\w'‘’′}}\]])['‘’][^'‘’\n]*['‘’]"
_SLASHES = r"//.*|/\*(?s:.*?)\*/"


@dataclass(frozen=True)
class Language:
    """What sets one language apart. The first three fields after the name are regular expressions."""

    name: str
    comments: str
    prompt: str
    signs: str = "(?!)"
    """What only this program's users write."""
    strings: str = _DOUBLE_QUOTES
    assignments: tuple[str, ...] = ("=",)
    ends_with_line: bool = False
    """Whether a line break ends a statement, as a semicolon does."""
    powers_from_left: bool = False
    """Whether x^2^3 is x^6, and not x^8."""
    first_index: int | None = None
    """The number of the first member of a list, and of the first generator in P.1."""


SINGULAR = Language("Singular", _SLASHES, ">", r"(?<![\w.])ring\s+\w+\s*[=;]", powers_from_left=True)
GAP = Language("GAP", "#.*", "gap>|>", ";;|Indeterminate", assignments=(":=",), first_index=1)
MAGMA = Language("Magma", _SLASHES, "magma ?>|>", ":=", assignments=(":=",), first_index=1)
SAGE = Language(
    "Sage",
    r"#.*|(?<![^\n;]) *(?:from +[\w.]+ +)?import [^\n;]*",
    r"sage:|\.{3,4}:|In ?\[[0-9 ]*\]:|>>>",
    r"\.(?:<|[a-z_]+\()",
    rf"\b[fr](?:{_DOUBLE_QUOTES}|'[^'\n]*')|{_ANY_QUOTES}",
    ends_with_line=True,
    first_index=0,
)
MACAULAY2 = Language(
    "Macaulay2",
    r"--.*|-\*(?s:.*?)\*-",
    r"i+[0-9]+ ?:(?!=)",
    r"=>|\bGF +\w|\b(?:ZZ|ideal|monomialIdeal)\b|\w\.\.\w",
    assignments=("=", ":="),
    ends_with_line=True,
    powers_from_left=True,
)
PAPER = Language(
    "mathematical notation",
    r"(?<!\\)#.*|(?<![^\n;]) *(?:%|//|--).*|/\*(?s:.*?)\*/",
    ">",
    strings=_ANY_QUOTES,
    ends_with_line=True,
)
_PROGRAMS = (SINGULAR, GAP, MAGMA, SAGE, MACAULAY2)
# A program's script takes its coefficients from one of these.
_PROGRAMS_RINGS = re.compile(r"\b(?:GF|ZZ|Zmod|Zmodn?Z|Integers|IntegerModRing|FiniteField)\b")

_OUTPUT = re.compile(r"\s*(?:o+[0-9]+ [=:]|Out ?\[[0-9]+\]:)")
_CONTINUATION = re.compile(r"[^\S\n]*(?:\.|\.\.\.|>)(?=\s)")
_STATEMENT = re.compile(r"\s*[(\[]?(?:\w+[ ,]+)*\w+(?:\.?<[^<>]*>)?[)\]]? *(?::?=|/|\.\w+\()")
_JOINS = (*"*/^,|×⊕⊗=", ":=", "with", "where", "and", "mod")
_COMPARISONS = ("in", "eq", "ne", "subset")


@dataclass(frozen=True)
class Script:
    """A text, as one language would read it. What is no input has become spaces, so each place is kept."""

    language: Language
    pasted: str
    typed: str
    """The text without prompts and output."""
    is_session: bool = False
    values: tuple[tuple[str, str], ...] = ()
    """The parameters of a sweep, each with the text of its value."""

    def tokens(self) -> list[Token]:
        """The tokens, with a semicolon that has no text wherever a line break ends a statement."""
        code, strings = _without_comments(self.typed, self.language)
        *plain, end = tokenize(code)
        tokens = list(map(self._in_language, merge(plain, strings, key=lambda token: token.position)))
        if self.language.ends_with_line and "\n" in code:
            tokens = list(merge(self._line_ends(code, tokens), tokens, key=lambda token: token.position))
        return with_parameters(self.pasted, [*tokens, end], self.values)

    def _in_language(self, token: Token) -> Token:
        if token.kind == "=>" and self.language is not MACAULAY2:
            raise ParseError.at("=> is read only in an option of Macaulay2", self.pasted, token.position)
        if self.language is PAPER:
            return token._replace(kind="=", text="=") if token.kind == ":=" else token
        return token._replace(kind="==") if token.kind == "name" and token.text in _COMPARISONS else token

    def _line_ends(self, code: str, tokens: list[Token]) -> Iterator[Token]:
        """A line ends its statement, unless a bracket is open or an operator joins it to the next."""
        depth = 0
        for last, first in pairwise(tokens):
            depth += depth_change(last)
            if depth or last.kind == ";" or code.find("\n", last.position, first.position) < 0:
                continue
            if last.text in (*_JOINS, "+", "-") or first.text in (*_JOINS, "."):
                continue
            if self.language is PAPER and (first.kind in ("+", "-", "[") or _is_cross(code, last, first)):
                continue
            if self.language is SAGE and first.kind in ("+", "-"):
                cause = f"Sage would end the statement before this {first.kind}: put the whole in brackets"
                raise ParseError.at(cause, self.pasted, first.position)
            yield Token(";", "", first.position)


def scripts(pasted: str) -> list[Script]:
    """The text in each language that it may be in, the likeliest first.

    A prompt settles the matter. Without one, mathematical notation is always a candidate, and so is each
    program whose signs or comments the text has. Statements in a program's words may be any program's.
    """
    text = pasted.replace("\r\n", " \n").replace("\r", "\n")
    prompted = [
        Script(language, pasted, typed, is_session=True)
        for language in (*_PROGRAMS, PAPER)
        if re.search(rf"(?m)^[^\S\n]*(?:{language.prompt})[^\S\n]*[\w#(/]", text)
        and (language is not SINGULAR or re.search(SINGULAR.signs, text))
        for typed in dict.fromkeys(_input(text, language, generous) for generous in (False, True))
    ]
    if prompted:
        return prompted
    signed, others = [], []
    has_statements = "=" in text
    for language in _PROGRAMS:
        code = _without_comments(text, language)[0] if re.search(language.comments, text) else text
        if re.search(language.signs, code):
            signed.append(language)
        elif language is not SINGULAR and (code != text or (has_statements and _PROGRAMS_RINGS.search(text))):
            others.append(language)
    order = [*signed, PAPER, *others] if has_statements else [PAPER, *signed, *others]
    return [Script(language, pasted, text) for language in order]


def _is_cross(code: str, last: Token, first: Token) -> bool:
    """Whether the x of a product of rings ends the line or begins the next."""
    around = code[max(0, last.position - 2) : first.position + 9]
    return "x" in (last.text, first.text) and re.search(r"[\w)\]}]\s+x\s+[A-Z(\\]", around) is not None


def _blank(text: str) -> str:
    return re.sub(r"[^\n]", " ", text)


def _without_comments(text: str, language: Language) -> tuple[str, list[Token]]:
    """The text with spaces for comments, strings and escaped line breaks, and the strings as tokens."""
    strings = []

    def blank(match: re.Match[str]) -> str:
        checkpoint()
        if match["string"]:
            strings.append(Token("string", match[0].lstrip("fr")[1:-1], match.start()))
        return " " * len(match[0]) if match["escape"] else _blank(match[0])

    pattern = rf"(?P<string>{language.strings})|(?P<escape>(?<!\\)\\ *\n)|{language.comments}"
    return re.sub(pattern, blank, text), strings


def _input(session: str, language: Language, generous: bool) -> str:
    """What was typed in a session. A line without a prompt is output, unless the input is unfinished.

    A line such as n = 8 may be either, and counts as input if the reading is `generous`.
    """
    prompt = re.compile(rf"[^\S\n]*(?:{language.prompt})")
    kept = []
    depth, unfinished, after_input = 0, False, False
    for line in session.split("\n"):
        checkpoint()
        found = prompt.match(line) or (_CONTINUATION.match(line) if after_input else None)
        looks_typed = _STATEMENT.match(line) or (after_input and re.match(r"\s*(?:[-+*,]|/(?!/))", line))
        if found:
            line = _blank(found[0]) + line[found.end() :]
        elif _OUTPUT.match(line) or not (depth > 0 or unfinished or (generous and looks_typed)):
            kept.append(_blank(line))
            after_input = False
            continue
        code = _without_comments(line, language)[0].strip()
        depth += sum(map(code.count, "([{<")) - sum(map(code.count, ")]}>")) + code.count("=>")
        if code:
            unfinished = code.endswith((*"-+*/^,=|\\",))
        after_input = True
        kept.append(line)
    return "\n".join(kept)
