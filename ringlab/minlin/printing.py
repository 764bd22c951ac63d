"""A system as LaTeX."""

from collections.abc import Iterable

from more_itertools import constrained_batches

from ringlab.minlin.equations import Equation
from ringlab.minlin.weights import exact_text
from ringlab.reading.tokens import is_name
from ringlab.rings import Element, Ring
from ringlab.typesetting import latex_text, latex_words, name_latex

_LINE, _PAGE = 70, 40
"""The characters of a formula that fit on a line, and the lines that fit on a page."""


def _unknown(name: str) -> str:
    return name_latex(name) if is_name(name) else rf"\text{{``{latex_words(name)}''}}"


def _sum(terms: Iterable[tuple[str, Element]]) -> str:
    """A coefficient gives way to its negative where that is 1, or is shorter or smaller."""
    text = ""
    for name, a in terms:
        is_negative = a != 1 and (-a == 1 or (len(str(-a)), str(-a)) < (len(str(a)), str(a)))
        size = -a if is_negative else a
        factor = size.latex()
        if " + " in factor and len(a.ring.summands) == 1:
            factor = f"({factor})"
        text += " - " if is_negative else " + "
        text += _unknown(name) if size == 1 else rf"{factor}\,{_unknown(name)}"
    return text.removeprefix(" + ").strip() if text else "0"


def _sides(equation: Equation) -> tuple[str, str]:
    """As in the paper, a*u + b*v = 0 is written a*u = -b*v, unless that would bring in a sign."""
    terms = list(equation.terms.items())
    if len(terms) == 2 and not equation.constant:
        right = _sum([(terms[1][0], -terms[1][1])])
        if not right.startswith("-"):
            return _sum(terms[:1]), right
    return _sum(terms), equation.constant.latex()


def system_latex(ring: Ring, equations: Iterable[Equation]) -> str:
    """One tabular for each page. The equals signs are aligned, unless some equation must wrap."""
    rows = [(e, *_sides(e)) for e in equations]
    lefts, rights = [len(left) for _, left, _ in rows], [len(right) for _, _, right in rows]
    is_aligned = max(lefts, default=0) + max(rights, default=0) <= _LINE

    def line(e: Equation, left: str, right: str) -> str:
        cost = "crisp" if e.weight is None else f"weight {exact_text(e.weight)}"
        formula = f"${left}$ & ${right}$" if is_aligned else rf"\raggedright ${left} = {right}$"
        return rf"({e.line}) & {formula} & {'' if e.weight == 1 else cost} \tabularnewline"

    opening = r"\begin{tabular}{rr@{${}={}$}ll}" if is_aligned else r"\begin{tabular}{rp{0.65\linewidth}l}"
    lines = [line(*row) for row in rows]
    pages = constrained_batches(lines, _PAGE, get_len=lambda text: 1 + len(text) // (2 * _LINE), strict=False)
    tables = ("\n".join([opening, *page, r"\end{tabular}"]) for page in pages)
    return "\n\n".join([latex_text(f"Over {ring}:"), *tables])
