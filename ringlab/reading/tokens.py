"""Text as tokens, whether it came from a keyboard, LaTeX or a PDF."""

import re
import unicodedata
from typing import NamedTuple

from ringlab.budget import checkpoint, require_within
from ringlab.errors import InputError, ParseError

GREEK = frozenset(
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau "  # noqa: SIM905
    "upsilon phi chi psi omega".split()
)
CLOSING = {"(": ")", "[": "]", "{": "}", "<": ">"}

_FONT = (
    r"\\(?:math(?:bbm?|ds|bf|rm|sf|it|cal|frak|bin|rel)|frak|Bbb|operatorname|textrm|text|rm|bf|sf)"
    r"(?![A-Za-z])"
)
_SPECIAL = re.compile(
    r"(?P<wrapper>\\(?:begin|end)\{(?:equation|align|displaymath|math|gather)\*?\}|\\label\{[^{}]*\})"
    r"|\\[dt]?frac\s*(?P<digits>[0-9][0-9]?)"
    r"|(?P<dots>[.·⋅](?: [.·⋅]){2}|[·⋅]{3})"
    rf"|_\s*\{{\s*(?:{_FONT}\s*)?(?:\{{(?P<braced>[A-Za-z0-9]+)\}}|(?P<subscript>[A-Za-z0-9]+))\s*\}}"
    rf"|\{{\s*{_FONT}\s*(?:(?P<declared>[A-Za-z]+)|\{{(?P<grouped>[A-Za-z]+)\}})\s*\}}"
    rf"|{_FONT}\s*(?:\{{(?P<styled>[A-Za-z ]+)\}})?"
    r"|\^\s*(?P<primes>\\prime(?![A-Za-z])|\{(?:\s*\\prime)+\s*\})"
    r"|\\(?P<command>[A-Za-z]+|.?)"
    r"|(?P<raised>[⁺⁻]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+)|(?P<lowered>[₀-₉]+)|\*\*|[^\x00-\x7f]|[$~]",
    re.DOTALL,
)
_COMMANDS = {
    **dict.fromkeys(["left", "right", "quad", "qquad", "displaystyle", *",;:! ()[]"], " "),
    **{size + side: " " for size in ("big", "Big", "bigg", "Bigg") for side in ("", "l", "r")},
    **{"cdot": "*", "ast": "*", "times": "×", "oplus": "⊕", "langle": "<", "rangle": ">", "slash": "/"},
    **dict.fromkeys(["frac", "dfrac", "tfrac", "sfrac", "nicefrac", "faktor"], "÷"),
    **{"{": "{", "}": "}", "_": "_", "bmod": " mod ", "mod": " mod ", "coloneqq": ":="},
    **{"Z": "Z", "ZZ": "Z", "integers": "Z", "F": "F", "FF": "F", "GF": "GF", "Q": "Q", "QQ": "Q"},
    **dict.fromkeys(["dots", "ldots", "cdots", "dotsc", "dotsb", "dotsm"], "…"),
    **{"otimes": "⊗", "sqrt": "√", "pm": "±", "llbracket": "[[", "rrbracket": "]]", "mid": "|"},
    **{"lbrack": "[", "rbrack": "]", "lbrace": "{", "rbrace": "}", "middle": " ", "\\": " ", "\n": " "},
    **{"rx": " x", "ry": " y", "rz": " z", "varepsilon": " epsilon", "varphi": " phi"},
    **{letter: f" {letter}" for letter in GREEK},
}
_SYMBOLS = {
    **dict.fromkeys("·⋅∙•∗", "*"),
    **dict.fromkeys("−–‐‑‒", "-"),
    **dict.fromkeys("⟨\u2329\u3008‹", "<"),
    **dict.fromkeys("⟩\u232a\u3009›", ">"),
    **dict.fromkeys("∕⁄÷", "/"),
    **dict.fromkeys("‘’′ʹ", "'"),
    **dict.fromkeys("…⋯", "…"),
    **{"⨂": "⊗", "⟦": "[[", "⟧": "]]", "〚": "[[", "〛": "]]"},
    **{"″": "''", "‴": "'''"},
    **{"$": " ", "**": "^", "ˆ": "^", "×": "×", "⨯": "×", "⊕": "⊕", "⨁": "⊕"},
}
_TIE = re.compile(r"(?<=[\w)\]},])~(?!=(?!~))|(?<=~[=+])~|~(?=\\)|(?<=~)~")
# x^2_1 is x_1^2.
_LATE_SUBSCRIPT = re.compile(
    r"(?<=[^\W\d_])(\^[0-9]+|\^\{[0-9]+\}|(?<![⁰¹²³⁴-⁹])[⁰¹²³⁴-⁹]++)(_[0-9]+|_\{[0-9]+\}|[₀-₉]+)"
)
# This white space follows a subscript. It ends the word, though a prime or an index may still follow.
_BREAK = "\x1f"
_NUMBERS = r"\s*-?[0-9]+\s*(?:,\s*-?[0-9]+\s*)*+"
_LABELS = r"\s*-?[A-Za-z0-9]+\s*(?:,\s*-?[A-Za-z0-9]+\s*)*+"
_SUFFIX = re.compile(
    rf"{_BREAK}?(?:(?P<primes>'+)|\[(?P<index>{_NUMBERS})\]"
    rf"|(?:(?<=_)|_)(?:\{{(?P<braced>{_LABELS})\}}|\((?P<round>{_NUMBERS})\))"
    r"|(?<=')_(?P<late>[A-Za-z0-9]+))"
)
_TOKEN = re.compile(r"(?P<number>[0-9]+)|(?P<name>[^\W\d]\w*)|(?P<symbol>=>|[:=!]=|//|\.{2,}|\S)")
_OPERATORS = frozenset([*"+-*/^=,()[]{}<>×⊕⊗÷√±…|.;%#", "=>", ":=", "==", "!=", "//", ".."])


class Token(NamedTuple):
    kind: str
    """"number", "name", "string", "end", or the symbol itself."""
    text: str
    position: int


def depth_change(token: Token) -> int:
    """1 for an opening bracket, -1 for a closing one, and otherwise 0."""
    if token.kind in CLOSING:
        return 1
    return -1 if token.kind in CLOSING.values() else 0


def _plain(match: re.Match[str]) -> str:
    """What a piece of LaTeX or Unicode stands for."""
    kind = match.lastgroup
    if kind is None:
        return _plain_symbol(match)
    found = match[kind]
    if kind == "wrapper":
        return " "
    if kind == "digits":  # Without braces, each digit is one argument.
        return "÷" + "".join(f"{{{digit}}}" for digit in found)
    if kind == "dots":
        return "…"
    if kind in ("braced", "subscript"):
        return f"_{found}{_BREAK}"
    if kind == "primes":
        return "'" * found.count("prime")
    if kind in ("declared", "grouped", "styled"):
        return found
    if kind == "command":
        if found not in _COMMANDS:
            raise ParseError.at(f"the LaTeX command \\{found} is not known", match.string, match.start())
        return _COMMANDS[found]
    # The rest are raised or lowered digits. Normalising them like any other character would turn x² into x2.
    digits = unicodedata.normalize("NFKC", found).replace("−", "-")
    return f"^{digits} " if kind == "raised" else f"_{digits}{_BREAK}"


def _plain_symbol(match: re.Match[str]) -> str:
    """What an operator or a character outside ASCII stands for. A change of font stands for nothing."""
    found = match[0]
    if found == "~":  # It is a space in LaTeX, and a negation in programs.
        return " " if _TIE.match(match.string, match.start()) else found
    if found in _SYMBOLS or found.startswith("\\"):
        return _SYMBOLS.get(found, "")
    category = unicodedata.category(found)
    if category[0] == "Z":
        return " "
    if category == "Cf":  # A mark that does not print.
        return ""
    if unicodedata.decomposition(found).startswith(("<font>", "<wide>", "<compat>")) and category != "No":
        found = unicodedata.normalize("NFKC", found)
    name = unicodedata.name(found[0], "").lower().replace("lamda", "lambda")
    if (letter := name.removeprefix("greek small letter ")) in GREEK:
        return f" {letter}"
    if category in ("No", "Nl", "Lm") or (category == "Nd" and not found.isascii()):
        raise ParseError.at(f"the character {found!r} cannot be read", match.string, match.start())
    return found


def _normalised(text: str) -> tuple[str, list[int]]:
    """The text with its LaTeX and Unicode spelled plainly, and the place that each character came from."""
    pieces, done = [], 0
    origin: list[int] = []
    for count, match in enumerate(_SPECIAL.finditer(text)):
        if count % 1024 == 1023:
            checkpoint()
        plain = _plain(match)
        pieces += [text[done : match.start()], plain]
        origin += [*range(done, match.start()), *[match.start()] * len(plain)]
        done = match.end()
    origin += range(done, len(text))
    return "".join(pieces) + text[done:], origin


def tokenize(text: str) -> list[Token]:
    """The tokens of the text, with an "end" token last. Brackets are known to match."""
    if not isinstance(text, str):
        raise InputError(f"expected text, not {type(text).__name__}")
    require_within("text_length", len(text), "the text")
    text = _LATE_SUBSCRIPT.sub(r"\2\1", text)
    plain, origin = _normalised(text)
    tokens: list[Token] = []
    end = 0
    while found := _TOKEN.search(plain, end):
        kind, word, end = str(found.lastgroup), found[0], found.end()
        position = origin[found.start()]
        if len(tokens) % 1024 == 1023:
            checkpoint()
        if kind == "name":
            word, end = _whole_name(word, plain, end)
        elif kind == "symbol":
            if word.startswith("...") or (word == ".." and tokens and tokens[-1].kind == ","):
                word = "…"
            if word not in _OPERATORS:
                raise ParseError.at(f"the character {text[position]!r} cannot be read", text, position)
            kind = word
        tokens.append(Token(kind, word, position))
    _check_brackets(tokens, text)
    return [*tokens, Token("end", "", len(text))]


def _whole_name(word: str, plain: str, end: int) -> tuple[str, int]:
    """A word with the indices and primes that follow it from `end` on, and the place where they stop.

    Spaces are dropped and primes go last, so each name has one spelling: x[1,2], x_{1,2} or x_1'.
    """
    primes = ""
    while suffix := _SUFFIX.match(plain, end):
        kind = str(suffix.lastgroup)
        found = "".join(suffix[kind].split())
        if kind == "round" and "," not in found and word[-2:].upper() in ("Z_", "F_"):  # Z_(2) is a ring.
            break
        if kind == "primes":
            primes += found
        elif kind == "index":
            word += f"[{found}]"
        elif found.isalnum():
            word = f"{word.removesuffix('_')}_{found}"
        else:
            word = f"{word.removesuffix('_')}_{{{found}}}"
        end = suffix.end()
    return word + primes, end


def _check_brackets(tokens: list[Token], text: str) -> None:
    opened: list[Token] = []
    for token in tokens:
        if token.kind in CLOSING:
            opened.append(token)
            require_within("nesting", len(opened), "the depth of brackets")
        elif token.kind in CLOSING.values() and (not opened or CLOSING[opened.pop().kind] != token.kind):
            raise ParseError.at(f"the bracket {token.kind} has no opening partner", text, token.position)
    if opened:
        raise ParseError.at(f"the bracket {opened[-1].kind} is never closed", text, opened[-1].position)


def is_name(text: str) -> bool:
    """Whether the text reads back as one name, unchanged."""
    try:
        return [token[:2] for token in tokenize(text)[:-1]] == [("name", text)]
    except ParseError:
        return False


def name_key(name: str) -> str:
    """Names of rings match whatever their letter case and underscores."""
    return name.replace("_", "").lower()
