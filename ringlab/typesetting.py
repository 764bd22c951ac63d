"""Sentences with mathematics in them, and tables of those, as LaTeX. Whatever a user typed stays text.

The result is ASCII, and needs only the packages amsmath and amssymb.
"""

import re
from collections.abc import Iterable, Sequence
from itertools import groupby

_COMMANDS = """· cdot × times ⊕ oplus ⊗ otimes ⊂ subset ⊃ supset ⊆ subseteq ⊇ supseteq ∩ cap ∪ cup ∈ in
∉ notin ≤ le ≥ ge ≠ ne ≡ equiv ≈ approx ≅ cong ≺ prec ≻ succ ⪯ preceq ⪰ succeq → to ↦ mapsto ⇒ Rightarrow
⇔ Leftrightarrow △ triangle ∞ infty ∅ emptyset ⟨ langle ⟩ rangle … dots ± pm ∘ circ √ surd"""
_SYMBOLS = {symbol: f"\\{command} " for symbol, command in re.findall(r"(\S)\s+(\w+)", _COMMANDS)}
_SYMBOLS |= {"−": "-", "′": "'", "𝔪": r"\mathfrak{m}", "\\": r"\backslash ", "~": r"\sim ", "^": r"\wedge "}
_SYMBOLS |= {",": r",\allowbreak ", "*": " ", "|": r"\mid "}
_IN_PROSE = {"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "[": "{[}", "’": "'", "–": "--"}
# The Latin and Greek letters, less those that LaTeX's default fonts lack or that pylatexenc misspells.
_LETTER = re.compile("(?![ÐðÞþĐđĦħĿŀŊŋŉĸſŦŧĄąĘęĮįŲųŰű×÷])[À-ſΑ-ΡΣ-Ωα-ω]")
_GREEK = """alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau
upsilon phi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Phi Psi Omega""".split()  # noqa: SIM905
_RAISED = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹", "0123456789")
_LOWERED = str.maketrans("₀₁₂₃₄₅₆₇₈₉ₚ", "0123456789p")

_OPERATOR = re.compile(rf"[-+=<>{re.escape(''.join(_SYMBOLS.keys() - set(',~^')))}]")
_FORMULA = re.compile(r".*[\^*_+=<>/·].*|[(\[{]*-?([^\W\d]\d*|\d[\d,]*[a-z]?)′?[)\]}]*|(Ann|GF|[A-Z])\(.*")
_NUMBER = re.compile(r"[(\d),.;:]+")
_TOKEN = re.compile(
    r"\^\d+|\^[a-z]\b|GF\(\d+\)|Z(?=/)|\d{1,3}(?:,\d{3})+|[A-Za-z]+(?:_?\d+|_[A-Za-z]+)?|\.{3}|."
)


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


def _name(letters: str) -> str:
    if letters in _GREEK:
        return f"\\{letters} "
    return letters if len(letters) == 1 else rf"\mathrm{{{letters}}}"


def _token(token: str) -> str:
    if token[0] == "^" and len(token) > 1:
        return f"^{{{token[1:]}}}"
    if token.startswith("GF("):
        return rf"\mathbb{{F}}_{{{token[3:-1]}}}"
    if token == "...":
        return r"\dots "
    if token[0].isdigit() and "," in token:
        return token.replace(",", "{,}")
    if name := re.fullmatch(r"([A-Za-z]+)_?(\d+|(?<=_)[A-Za-z]+)?", token):
        return _name(name[1]) + (f"_{{{_name(name[2])}}}" if name[2] else "")
    return _SYMBOLS[token] if token in _SYMBOLS else _character(token)


def _formula(text: str) -> str:
    text = re.sub(r"\*(?=\d)", "·", text)
    parts: list[str] = []
    for found in _TOKEN.finditer(text):
        if text.startswith("Z/", found.start()):
            parts.append(r"\mathbb{Z}")
        elif parts and parts[-1][0] in "^'" and found[0][0] in "^'′":
            parts.append("{}" + _token(found[0]))  # TeX refuses a double superscript.
        else:
            parts.append(_token(found[0]))
    return re.sub(" +", " ", "".join(parts)).strip()


def _is_formula(word: str, neighbours: Sequence[str]) -> bool:
    bare = word.rstrip(",.;:")
    beside_operator = any(_OPERATOR.fullmatch(other) for other in neighbours)
    if bare in ("a", "A", "(a"):  # It is an article, unless it stands in a list or beside an operator.
        return bare != word or beside_operator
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


def latex_text(text: object) -> str:
    r"""A line of ringlab's text as LaTeX, with its formulas in math mode.

    >>> print(latex_text("x^2*y ∈ Ann(z1), in 100% of cases"))
    $x^{2} y \in \mathrm{Ann}(z_{1})$, in 100\% of cases
    """
    plain = re.sub("[⁰¹²³⁴⁵⁶⁷⁸⁹]+", lambda power: "^" + power[0].translate(_RAISED), str(text))
    plain = re.sub("[₀₁₂₃₄₅₆₇₈₉ₚ]+", lambda index: "_" + index[0].translate(_LOWERED), plain)
    words = plain.replace("\u200a", "*").split()
    padded = ["", *words, ""]
    kinds = [_is_formula(word, (padded[i], padded[i + 2])) for i, word in enumerate(words)]
    parts = []
    for is_formula, group in groupby(zip(kinds, words, strict=True), key=lambda pair: pair[0]):
        run = [word for _, word in group]
        if is_formula and not _NUMBER.fullmatch(" ".join(run)):
            parts.append(_joined(run))
        else:
            parts.append("".join(_IN_PROSE[c] if c in _IN_PROSE else _character(c) for c in " ".join(run)))
    return " ".join(parts)


def latex_table(headers: Sequence[str], rows: Iterable[Sequence[object]], columns: str, title: str) -> str:
    """A tabular with every row, under a line with its title. `columns` is the tabular's own argument.

    A cell of a paragraph column may have several lines.
    """

    def line(cells: Sequence[object]) -> str:
        parts = (r" \newline ".join(map(latex_text, str(cell).split("\n"))) for cell in cells)
        return " & ".join(parts) + r" \tabularnewline"

    heading = rf"\multicolumn{{{len(headers)}}}{{p{{0.9\linewidth}}}}{{\raggedright {latex_text(title)}}}"
    lines = [rf"\begin{{tabular}}{{{columns}}}"]
    if title:
        lines.append(heading + r" \tabularnewline")
    lines += [r"\hline", line(headers), r"\hline", *map(line, rows), r"\hline", r"\end{tabular}"]
    return "\n".join(lines)
