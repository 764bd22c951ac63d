"""A pasted session, cut down to the statements that can bear on a ring.

Prompts, output, comments and statements that only ask a question become spaces. So each character that is
left keeps its place, and an error can point into the text as it was pasted.
"""

import re
from collections.abc import Iterator
from typing import NamedTuple

from ringlab.budget import checkpoint

_PROMPT = re.compile(r"[^\S\n]*(?:sage:|\.{4}:|i+[0-9]+ ?:(?!=)|gap>|magma ?>|In ?\[[0-9 ]*\]:|\.{3}:|>>>)")
_SHORT_PROMPT = re.compile(r"[^\S\n]*>(?!>)")
_CONTINUATION = re.compile(r"[^\S\n]*(?:\.|\.\.\.|>)(?=\s)")
_OUTPUT = re.compile(r"\s*(?:o+[0-9]+ [=:]|Out ?\[[0-9]+\]:)")
_NAME = r"[^\W\d]\w*+"
_OPENING = r"(?:\$+|\\[\[(]|\\begin\{\w+\*?\}|[Ll]et\s|time\s|\s)*+"
_ASSIGNMENT = re.compile(rf"{_OPENING}(?P<name>{_NAME})\s*+(?:\.?<[^<>]*+>\s*+)?:?=(?![=>])")
_UNPACKING = re.compile(rf"\s*+[(\[]?{_NAME}(?:<[^<>]*+>)?(?:\s*+,\s*+{_NAME})++,?[)\]]?\s*+:?=(?![=>])")
_DECLARATION = re.compile(rf"\s*+(?:ring|qring|ideal|poly|int|bigint|number|def)\s+{_NAME}\s*+(?:=|;|$)")
_SINGULAR = re.compile(rf"(?:^|;)[^\S\n]*+ring\s+{_NAME}\s*+[=;]", re.MULTILINE)
_MACAULAY2 = re.compile(
    r"^[^\S\n]*+i+[0-9]+ ?:(?!=)|=>|^[^\S\n]*+--|\bGF +[0-9]|\bmonomialIdeal\b", re.MULTILINE
)

_COMMENT = re.compile(r"/\*|(?<!\S)-\*|(?<!\\)#|//|(?<![^\s;,])--|^[^\S\n]*+%", re.MULTILINE)
_BLOCK_ENDS = {"/*": "*/", "-*": "*-"}

_UNFINISHED = re.compile(r"(?:[-+*/^,=|×⊕⊗−]|\b(?:with|where|and|mod))(?<!import \*)$")
_CARRIES_ON = re.compile(r"[-+*/^,|×⊕⊗−\[.]|(?:with|where|and|mod)\b|x\s+[A-Z(\\]|\\(?:times|oplus|otimes)")

# These commands and functions of the four programs change no ring, and give none.
_QUESTIONS = "|".join(
    "print printf show describe latex tex type class typeof dim vdim kbase degree deg mult size length len "  # noqa: SIM905
    "basis hilb hilbertSeries hilbertFunction betti res resolution numgens char characteristic order "
    "cardinality dimension krull_dimension vector_space_dimension normal_basis hilbert_series list "
    "Dimension Characteristic Degree Size Order Rank MonomialBasis HilbertSeries Print Display "
    "inject_variables LIB option needsPackage loadPackage restart clearAll from import quit exit".split()
)
_QUESTION = re.compile(
    rf"\s*+(?:(?:int\s+)?{_NAME}\s*+:?=\s*+(?=\w+\s*[(.]|(?:dim|degree|numgens|char|length|basis|res)\s)|(?={_NAME}))"
    rf"(?:{_NAME}\.)?(?:{_QUESTIONS}|is_\w+|[iI]s[A-Z]\w*)(?:\s*+$|\s*+[(\"]|\s+[\w\"])"
    r"|\s*+(?:short|printlevel|echo)\s*=|\s*+\$\s*$"
)

# These change nothing where they stand alone, though their results may be ideals or coefficients.
_DISPLAYS = "|".join(
    "radical ann annihilator socle codim depth primaryDecomposition decompose minimalPrimes leadTerm "  # noqa: SIM905
    "poincare regularity factor reduce NF lead variety gen ngens base_ring defining_ideal modulus lift "
    "nilradical primary_decomposition unit_group random_element Groebner Radical NormalForm "
    "Factorization PrimaryDecomposition JacobsonRadical Ngens BaseRing SetVerbose SetSeed "
    "listvar primdecGTZ".split()
)
_DISPLAY = re.compile(rf"\s*+(?:{_NAME}\.)?(?:{_DISPLAYS})(?:\s*+\(|\s+\w)(?![^=]*=)")
_COMPARISON = re.compile(
    r"(?!\s*(?:if|while|for)\b)(?:(?!\bfor\b)[^=:])*?(?:==|!=|\s(?:in|eq|ne|subset)\s(?!.*\b(?:over|size)\b))[^=:]*$"
)


class Script(NamedTuple):
    text: str
    dialect: str
    """As for `Parser`. It is empty if the text has no prompt and assigns no name."""
    ends: list[int]
    """The places at which a line break ends a statement."""


def _blank(text: str) -> str:
    return re.sub(r"[^\n]", " ", text)


def cleaned(pasted: str) -> Script:
    typed = _without_prompts(pasted)
    text = _without_comments(typed)
    text = re.sub(r"\\(?=\r?\n)", " ", text)
    spans = list(_statements(text))
    assigns = any(_ASSIGNMENT.match(text, *span) or _DECLARATION.match(text, *span) for span in spans)
    if typed == pasted and not assigns:
        return Script(text, "", [])
    pieces = [text[start:end] for start, end in spans]
    kept = "".join(_without_questions(pieces))
    return Script(kept, _dialect(pasted, kept), [end for _, end in spans])


def _without_questions(statements: list[str]) -> Iterator[str]:
    """A question stays if its answer replaces the value of a name, so that the old value is not used."""
    assigned = set()
    for statement in statements:
        checkpoint()
        code = statement.rstrip(";")
        assignment = _ASSIGNMENT.match(re.sub(r"^\s*(?:int|poly|ideal)\s", "", code))
        replaces = assignment is not None and assignment["name"] in assigned
        if not replaces and any(pattern.match(code) for pattern in (_QUESTION, _DISPLAY, _COMPARISON)):
            yield _blank(statement)
            continue
        if assignment:
            assigned.add(assignment["name"])
        yield statement


def _dialect(pasted: str, statements: str) -> str:
    if _SINGULAR.search(statements):
        return "Singular"
    if _MACAULAY2.search(pasted) and ":=" not in statements:
        return "Macaulay2"
    return "Magma" if ":=" in statements else "script"


def _depth(text: str) -> int:
    """How many more brackets the text opens than it closes."""
    return sum(map(text.count, "([{<⟨")) - sum(map(text.count, ")]}>⟩")) + text.count("=>")


def _without_prompts(text: str) -> str:
    """In a session with prompts, a line without one is output, unless it plainly goes on with the input."""
    lines = text.splitlines(keepends=True)
    prompt = _prompt_of(lines)
    if prompt is None:
        return text
    kept = []
    depth, unfinished, after_input = 0, False, False
    for line in lines:
        checkpoint()
        found = prompt.match(line)
        if found is None and after_input:
            found = _CONTINUATION.match(line)
        if found:
            line = _blank(found[0]) + line[found.end() :]
        elif _OUTPUT.match(line) or not (depth > 0 or unfinished or _looks_typed(line, after_input)):
            kept.append(_blank(line))
            after_input = False
            continue
        code = _without_comments(line).strip()
        depth += _depth(code)
        if code:
            unfinished = code.endswith("\\") or _UNFINISHED.search(code[-8:]) is not None
        after_input = True
        kept.append(line)
    return "".join(kept)


def _looks_typed(line: str, after_input: bool) -> bool:
    """Whether a line without a prompt gives a name a value, or continues the input with an operator."""
    if any(pattern.match(line) for pattern in (_ASSIGNMENT, _UNPACKING, _DECLARATION)):
        return True
    return after_input and re.match(r"\s*(?:[+,]|/(?!/))", line) is not None


def _prompt_of(lines: list[str]) -> re.Pattern[str] | None:
    if any(map(_PROMPT.match, lines)):
        return _PROMPT
    depth = 0
    for line in lines:
        if _SHORT_PROMPT.match(line):
            return _SHORT_PROMPT if depth <= 0 else None  # Otherwise it closes quo<...>.
        if line.strip() != "0<":  # This is part of Singular's banner.
            depth += line.count("<") - line.count(">") + line.count("=>")
    return None


def _without_comments(text: str) -> str:
    """The text with spaces for the comments of all five programs and of LaTeX."""
    slashes = ":=" in text or _SINGULAR.search(text) is not None
    pieces, done, start = [], 0, 0
    while found := _COMMENT.search(text, start):
        checkpoint()
        mark, start = found[0], found.end()
        closing = _BLOCK_ENDS.get(mark, "\n")
        end = text.find(closing, start)
        if end < 0 and mark in _BLOCK_ENDS:
            continue
        end = len(text) if end < 0 else end + len(closing)
        before = text[text.rfind("\n", 0, found.start()) + 1 : found.start()].strip()
        if before and not before.endswith((";", ",")):
            # Inside a statement, // may be a quotient, and -- two minus signs.
            if mark == "//" and not slashes and not re.match(r"\s+[A-Za-z]{2,}\s+[A-Za-z]", text[start:end]):
                continue
            if mark == "--" and _depth(text[start:end]) < 0:
                continue
        pieces += [text[done : found.start()], _blank(text[found.start() : end])]
        done = start = end
    return "".join(pieces) + text[done:]


def _statements(text: str) -> Iterator[tuple[int, int]]:
    """The start and end of each statement. It ends at a semicolon, or with a line that completes it."""
    start = seen = depth = 0
    last = ""
    for found in re.finditer(r";|\n\s*+|\Z", text):
        checkpoint()
        piece = text[seen : found.start()]
        depth, seen = depth + _depth(piece), found.end()
        if piece.strip():
            last = piece.strip()[-8:]
        if found[0] == ";":
            yield start, found.end()
            start, depth, last = found.end(), 0, ""
        elif not found[0]:
            yield start, len(text)
        elif last and depth <= 0 and not _UNFINISHED.search(last) and not _CARRIES_ON.match(text, seen):
            yield start, found.start()
            start, depth, last = found.start(), 0, ""
