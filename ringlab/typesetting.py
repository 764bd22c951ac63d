"""Sentences with mathematics in them, and tables of those, as LaTeX. Whatever a user typed stays text.

The result is ASCII, and needs only the packages amsmath and amssymb.
"""

import re
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import groupby, zip_longest
from math import ceil
from textwrap import wrap

from more_itertools import constrained_batches

from ringlab.markup import Name, column_blocks

_COMMANDS = """· cdot × times ⊕ oplus ⊗ otimes ⊂ subset ⊃ supset ⊆ subseteq ⊇ supseteq ∩ cap ∪ cup ∈ in
∉ notin ≤ le ≥ ge ≠ ne ≡ equiv ≈ approx ≅ cong ≺ prec ≻ succ ⪯ preceq ⪰ succeq → to ↦ mapsto ⇒ Rightarrow
⇔ Leftrightarrow △ triangle ∞ infty ∅ emptyset ⟨ langle ⟩ rangle … dots ± pm ∘ circ √ surd
✓ checkmark"""
_SYMBOLS = {symbol: f"\\{command} " for symbol, command in re.findall(r"(\S)\s+(\w+)", _COMMANDS)}
_SYMBOLS |= {"−": "-", "′": "'", "𝔪": r"\mathfrak{m}", "\\": r"\backslash ", "~": r"\sim ", "^": r"\hat{\ }"}
_SYMBOLS |= {",": r",\allowbreak ", "*": " ", "|": r"\mid "}
_IN_PROSE = {"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "[": "{[}", "’": "'", "–": "--"}
_IN_PROSE |= {"^": r"\textasciicircum{}", "*": "{*}", "<": "$<$", ">": "$>$", "|": "$|$"}
# The Latin and Greek letters, less those that LaTeX's default fonts lack or that pylatexenc misspells.
_LETTER = re.compile("(?![ÐðÞþĐđĦħĿŀŊŋŉĸſŦŧĄąĘęĮįŲųŰű×÷])[À-ſΑ-ΡΣ-Ωα-ω]")
_GREEK = """alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau
upsilon phi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Phi Psi Omega""".split()  # noqa: SIM905
_RAISED = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹", "0123456789")
_LOWERED = str.maketrans("₀₁₂₃₄₅₆₇₈₉ₚ", "0123456789p")

_OPERATOR = re.compile(rf"[-+=<>{re.escape(''.join(_SYMBOLS.keys() - set(',~^')))}]")
_FORMULA = re.compile(r".*[\^*_+=<>/·].*|[(\[{]*-?([^\W\d]\d*|\d[\d,]*[a-z]?)′?[)\]}]*|(Ann|G[FR]|[A-Z])\(.*")
_NUMBER = re.compile(r"[(\d),.;:]+")
_SCIENTIFIC = re.compile(r"(?<![\w.])(\d\.\d)e(\d+)\b")
_PRODUCT_OF_RINGS = re.compile(r"(?<=[\w)]) x (?=\(?(?:G[FR]\(|Z[/[]))")
_DIVISOR = re.compile(r"(/\w+(?:\^\{?\w+\}?)?) ?\*")
"""Without its sign of multiplication, u/3*v would read as u/(3v)."""
_POINT = re.compile(r"\(\d+(?:,\\allowbreak \d+){1,3}\)")
"""Coordinates that no line break divides."""
_EXPONENT = r"\^(?:-?\d+|-?[A-Za-z]\d*\b|\{[^{}]+\}|\((?:[^()]|\([^()]*\))+\))"
_TOKEN = re.compile(
    rf"{_EXPONENT}"
    r"|GF\(\d+(?:\^\d+)?\)|Z(?=/)|\d{1,3}(?:,\d{3})+|\d{25,}"
    r"|[^\W\d_](?:\w*_\{[-,A-Za-z0-9]+\}|\w*)|\.{3}|."
)

# In small type, a page of the article class is 39 em wide or more, and has 57 lines at 10 points.
_PAGE_WIDTH, _PAGE_LINES, _LONGEST_CELL = 39, 52, 800
_GAP, _NARROW = 0.8, 11
"""In em: the gap between two columns, and the least width of a column of long texts."""
_EMS = dict.fromkeys(" .,:;()[]'fijlrst", 0.36) | dict.fromkeys("^*", 0.1) | dict.fromkeys("mw", 0.8)


def _character(character: str) -> str:
    """A character that has no meaning of its own here. It is right in a formula and outside one."""
    if character in "{}$&#%_":
        return "\\" + character
    if character.isascii() and character.isprintable():
        return character
    if _LETTER.fullmatch(character):
        from pylatexenc.latexencode import unicode_to_latex

        return rf"\text{{{unicode_to_latex(character)}}}"
    return rf"\mbox{{[U+{ord(character):04X}]}}"


def name_latex(name: str) -> str:
    r"""The name of a variable as a formula, to which an exponent can be added.

    >>> name_latex("x1"), name_latex("alpha"), name_latex("my_var")
    ('x_{1}', '\\alpha', '\\mathit{my\\_var}')
    """
    if match := re.fullmatch(r"(\w[-,\w{}]*)((?:\[[-,0-9]+\])+'*|'+)", name):
        return name_latex(match[1]) + match[2]
    if match := re.fullmatch(r"([^\W\d_]+)(?:_?([0-9]+)|_\{([-,A-Za-z0-9]+)\})", name):
        return f"{name_latex(match[1])}_{{{match[2] or match[3]}}}"
    if name in _GREEK:
        return f"\\{name}"
    safe = "".join(map(_character, name))
    return safe if len(name) == 1 else rf"\mathit{{{safe}}}"


def in_notebook(formula: str) -> str | None:
    """A formula to display, or None if it spells out a letter that plain text would show as it is."""
    return None if re.search(r"\\text\{\\|\[U\+", formula) else f"${formula}$"


@lru_cache(maxsize=256)
def _token(token: str) -> str:
    if token[0] == "^" and len(token) > 1:
        return f"^{{{_formula(token[2:-1] if token[1] in '({' else token[1:])}}}"
    if token.startswith("GF("):
        return rf"\mathbb{{F}}_{{{_formula(token[3:-1])}}}"
    if token == "...":
        return r"\dots "
    if token[0] in "0123456789":  # A very long number may break across lines.
        return r"\allowbreak ".join(re.findall(r"[\d,]{1,24}", token)).replace(",", "{,}")
    if token in _SYMBOLS:
        return _SYMBOLS[token]
    if token in _GREEK:
        return f"\\{token} "
    if re.fullmatch(r"[A-Za-z]{2,}", token):
        return rf"\mathrm{{{token}}}"
    if name := re.fullmatch(r"([A-Za-z])_([A-Za-z]+)", token):
        return f"{name[1]}_{{{_token(name[2])}}}"
    return name_latex(token)


def _formula(text: str) -> str:
    text = _DIVISOR.sub(r"\1·", re.sub(r"\*(?= ?\d)", "·", text))
    text = text.replace(">=", "≥").replace("<=", "≤").replace("!=", "≠")
    parts: list[str] = []
    for found in _TOKEN.finditer(text):
        if text.startswith("Z/", found.start()):
            parts.append(r"\mathbb{Z}")
        elif parts and parts[-1][0] in "^'" and found[0][0] in "^'′":
            parts.append("{}" + _token(found[0]))  # TeX refuses a double superscript.
        else:
            parts.append(_token(found[0]))
    formula = re.sub(" +", " ", "".join(parts)).strip()
    return _POINT.sub(lambda point: point[0].replace(r"\allowbreak", ""), formula)


def _is_formula(word: str, neighbours: Sequence[str]) -> bool:
    bare = word.rstrip(",.;:")
    beside_operator = any(_OPERATOR.fullmatch(other) for other in neighbours)
    if neighbours[0].endswith("Theorem"):
        return False
    if bare.strip("()[]{}-") in _GREEK:
        return True
    if bare in ("a", "A", "(a"):  # It is an article, unless it stands in a list or beside an operator.
        return bare != word or beside_operator or not any(neighbours)
    is_first_of_several = not neighbours[0] and neighbours[1] != ""
    if is_first_of_several and not beside_operator and re.fullmatch(r"\[\d+\]|\([a-z]\)", bare):
        return False  # It numbers a line or a panel.
    has_symbol = not _SYMBOLS.keys().isdisjoint(set(bare) - set(",\\~"))
    return has_symbol or bare == "-" or word == "..." or bool(_FORMULA.fullmatch(bare))


def _joined(words: Sequence[str]) -> str:
    """A run of formulas. Two that no operator or comma joins are set apart, or they would be a product."""
    runs = [words[0]]
    for word in words[1:]:
        last = runs[-1][-1]
        if last == "," or _OPERATOR.fullmatch(last) or _OPERATOR.match(word):
            runs[-1] += " " + word
        else:
            runs.append(word)
    parts = []
    for run in runs:
        body = run if run.endswith("...") else run.rstrip(",.;:")
        formula = _formula(body)
        if not formula:
            formula = "{}"  # Two dollar signs in a row would open a display.
        parts.append(f"${formula}${run[len(body) :]}")
    return " ".join(parts)


def with_carets(text: object) -> str:
    """A user may have typed a power as Python does."""
    return re.sub(r"(?<=[\w)]) ?\*\* ?(?=[-\w(])", "^", str(text))


def latex_text(text: object) -> str:
    r"""A line of ringlab's text as LaTeX, with its formulas in math mode.

    >>> print(latex_text("x^2*y ∈ Ann(z1), in 100% of cases"))
    $x^{2} y \in \mathrm{Ann}(z_{1})$, in 100\% of cases
    """
    plain = re.sub("[⁰¹²³⁴⁵⁶⁷⁸⁹]+", lambda power: f"^{{{power[0].translate(_RAISED)}}}", with_carets(text))
    plain = re.sub("[₀₁₂₃₄₅₆₇₈₉ₚ]+", lambda index: "_" + index[0].translate(_LOWERED), plain)
    plain = _PRODUCT_OF_RINGS.sub(" × ", _SCIENTIFIC.sub(r"\1·10^\2", plain))
    words = plain.replace("\u200a", "*").split()
    padded = ["", *words, ""]
    kinds = [_is_formula(word, (padded[i], padded[i + 2])) for i, word in enumerate(words)]
    parts = []
    for is_formula, group in groupby(zip(kinds, words, strict=True), key=lambda pair: pair[0]):
        run = [word for _, word in group]
        if is_formula and not _NUMBER.fullmatch(" ".join(run)):
            parts.append(_joined(run))
        else:
            parts.append(latex_words(" ".join(run)))
    return " ".join(parts)


def latex_words(text: str) -> str:
    r"""A user's own words, in which nothing is a formula.

    >>> print(latex_words("my_ring, 50% x^2"))
    my\_ring, 50\% x\textasciicircum{}2
    """
    return "".join(_IN_PROSE[c] if c in _IN_PROSE else _character(c) for c in " ".join(text.split()))


@lru_cache(maxsize=256, typed=True)  # Most cells say yes or no.
def _cell(value: object) -> str:
    if isinstance(value, Name) and not re.fullmatch(r"[A-Za-z]_[A-Za-z0-9]+", value):
        return latex_words(value)
    return r" \newline ".join(map(latex_text, str(value).split("\n")))


def _in_parts(row: Sequence[object]) -> Iterator[Sequence[object]]:
    """A row cannot break across pages, so a very long cell goes on in further rows."""

    def pieces(cell: object) -> Sequence[object]:
        if len(str(cell)) <= _LONGEST_CELL or isinstance(cell, Name):
            return [cell]
        return wrap(str(cell), _LONGEST_CELL, replace_whitespace=False, break_long_words=False)

    return zip_longest(*map(pieces, row), fillvalue="")


def _ems(line: str) -> float:
    """About the width of a line in LaTeX's fonts."""
    return sum(_EMS.get(c, 0.52 if c.islower() or c.isdigit() else 0.8) for c in line)


def _column_widths(rows: Sequence[Sequence[object]]) -> tuple[list[float], list[float]]:
    """The width of each column as it is, and the least that it can be wrapped to."""
    widths, least = [], []
    for column in zip(*rows, strict=True):
        lines = set("\n".join(map(str, column)).split("\n"))
        widths.append(max(map(_ems, lines)))
        words = (word for line in lines for word in line.split())
        least.append(
            _NARROW if widths[-1] > 1.5 * _NARROW else min(widths[-1], 0.5 + max(map(_ems, words), default=0))
        )
    return widths, least


def _tabulars(headers: Sequence[object], rows: Sequence[Sequence[object]], title: str = "") -> Iterator[str]:
    """One tabular for each page. The wide columns share the room that the others leave, and wrap."""
    widths, least = _column_widths([headers, *rows])
    wide = {i for i, width in enumerate(widths) if width > least[i]}
    excess = sum(widths) + _GAP * len(widths) - _PAGE_WIDTH
    if excess <= 0:
        wide = {i for i in range(len(widths)) if any("\n" in str(row[i]) for row in rows)}
    elif wide:
        share = max(0, 1 - excess / (sum(widths) - sum(least)))
        widths = [low + share * (width - low) for low, width in zip(least, widths, strict=True)]
    columns = ""
    for i, width in enumerate(widths):
        if i in wide:
            columns += rf"p{{{width / _PAGE_WIDTH:.3f}\linewidth}}"
        else:
            columns += "r" if all(isinstance(row[i], int) for row in rows) else "l"

    def height(row: Sequence[object]) -> int:
        heights = (sum(ceil(_ems(line) / widths[i]) for line in str(row[i]).split("\n")) for i in wide)
        return max([1, *heights])

    def line(row: Sequence[object]) -> str:
        cells = (r"\raggedright " * (i in wide) + _cell(value) for i, value in enumerate(row))
        return " & ".join(cells) + r" \tabularnewline"

    heading = rf"\multicolumn{{{len(headers)}}}{{p{{0.9\linewidth}}}}{{\raggedright {latex_text(title)}}}"
    top = [heading + r" \tabularnewline"] if title else []
    room = max(10, _PAGE_LINES - height(headers))
    for page in constrained_batches(rows, room, get_len=height, strict=False) if rows else [rows]:
        body = [*top, r"\hline", line(headers), r"\hline", *map(line, page), r"\hline"]
        yield "\n".join([rf"\begin{{tabular}}{{{columns}}}", *body, r"\end{tabular}"])


def latex_table(
    headers: Sequence[object],
    rows: Iterable[Sequence[object]],
    title: str = "",
    *,
    notes: Sequence[str] = (),
    keys: int = 1,
) -> str:
    """A table with every row, between its title and its notes, that fits the pages of an article.

    A small one is a plain tabular. A larger one is in small type, and goes on in further tabulars where it
    is too long or too wide. Each of those repeats the headers, and the first `keys` columns.
    """
    table = [headers, *(part for row in rows for part in _in_parts(row))]
    widths, least = _column_widths(table)
    footnotes = list(map(latex_text, notes))
    lines = sum(1 + max(str(cell).count("\n") for cell in row) for row in table)
    if sum(widths) + 2 * _GAP * len(widths) < 0.75 * _PAGE_WIDTH and lines < 0.7 * _PAGE_LINES:
        spaced = [rf"\smallskip {note}" for note in footnotes]
        return "\n\n".join([*_tabulars(headers, table[1:], title), *spaced])
    parts = [rf"{latex_text(title)}\par\nopagebreak\smallskip"] if title else []
    for top, *body in column_blocks(table, [width + _GAP for width in least], _PAGE_WIDTH, keys):
        parts += [f"{tabular}\n\\medskip" for tabular in _tabulars(top, body)]
    opening = rf"{{\par\footnotesize\raggedright\setlength{{\tabcolsep}}{{{_GAP / 2}em}}"
    return "\n".join([opening, "\n\n".join([*parts, *footnotes]), r"\par}"])
