"""The diagram of implications between the properties (Figure 7)."""

from __future__ import annotations

from typing import NamedTuple

from ringlab.certificates import Report
from ringlab.certificates.implications import APPROXIMABLE, GENERAL, IMPLICATIONS, MONOMIAL, PROSE
from ringlab.plots.canvas import (
    FAINT,
    GREY,
    INK,
    ON_DARK,
    PALE,
    PAPER,
    RED,
    Axes,
    Key,
    Spot,
    Style,
    ring_label,
)
from ringlab.plots.diagram import Diagram
from ringlab.properties import classify
from ringlab.rings import Ring

# The column and row of each property.
_NODES = {
    "field": (1, 4),
    "chain": (1, 3),
    "bergen": (1, 2),
    "lineal": (1, 1),
    "majority": (0, 1),
    "helly": (1, 0),
    "local": (0, 0),
    APPROXIMABLE: (0, 2),
    "condition_p": (0, 3),
    "weak_monomial_order": (0, 4),
    "n_hole_free": (2, 4),
    "fully_convex": (2, 3),
    "z_hole_free": (2, 2),
    "no_cancellations": (2, 1),
    "z_one_convex": (2, 0),
}


class Counterexample(NamedTuple):
    """A catalog ring that has one property and lacks another, and the short name on its arrow."""

    ring: str
    has: str
    lacks: str
    tag: str
    bend: float = 0


COUNTEREXAMPLES = (
    Counterexample("R_KNT", "bergen", "fully_convex", "KNT", 0.22),
    Counterexample("R_KNT", "bergen", "n_hole_free", "KNT"),
    Counterexample("R_347", "bergen", "z_hole_free", "347"),
    Counterexample("R_347", "no_cancellations", "z_hole_free", "347", 0.7),
    Counterexample("R_APX", "z_hole_free", "lineal", "APX"),
    Counterexample("R_APX", "helly", "lineal", "APX", 0.7),
    Counterexample("monomial_not_bergen", "lineal", "bergen", "MNB", 0.7),
    Counterexample("lineal_not_bergen", "lineal", "majority", "LNB"),
)

_IMPLIES: Style = {"color": INK, "lw": 1.1}
_REFUTED: Style = {"color": RED, "lw": 1.1, "ls": (0, (3, 2))}
_YES = "#006aa6"
_ANSWERS: dict[str, tuple[Style, str]] = {
    "yes": ({"fc": _YES, "ec": _YES}, ON_DARK),
    "no": ({"fc": PAPER, "ec": GREY}, FAINT),
    "open": ({"fc": PALE, "ec": INK}, INK),
    "undecided": ({"fc": PALE, "ec": INK, "ls": ":"}, INK),
}
_COLUMN, _ROW, _BOX = 2.05, 0.95, 1.5


def plot_implications(ring: Ring | str | Report | None = None, ax: Axes | None = None) -> Axes:
    """Draw which property implies which, with the verdicts on a ring or of a report.

    Without a ring, dashed arrows show the implications that a catalog ring refutes.

    >>> "Helly\\nyes" in [text.get_text() for text in plot_implications("R_APX").texts]
    True
    """
    report = ring if ring is None or isinstance(ring, Report) else classify(ring)
    return _draw(report, ax, linked=False)


def plot_linked_implications() -> Axes:
    """The diagram without a ring. In SVG, each arrow leads to its `anchor` on the page that holds it."""
    return _draw(None, None, linked=True)


def anchor(start: str, end: str) -> str:
    return f"from-{start}-to-{end}"


def _legend(properties: tuple[str, ...], *, with_counterexamples: bool) -> Key:
    """What the arrows mean, and in words the implications from several premises, which have no arrow."""
    key: Key = [("implies", _IMPLIES)]
    if with_counterexamples:
        names = list(dict.fromkeys(f"{example.tag} = {example.ring}" for example in COUNTEREXAMPLES))
        key.append((f"does not imply: {', '.join(names[:3])},", _REFUTED))
        key.append((", ".join(names[3:]), {"ls": ""}))
    for premises, conclusion in _rules_among(properties):
        if len(premises) > 1:
            together = " and ".join(PROSE[name] for name in premises)
            key.append((f"{together} together imply {PROSE[conclusion]}", {"ls": ""}))
    key.append(("at majority: derived here, not peer reviewed, assuming FPT ≠ W[1]", {"ls": ""}))
    return key


def _rules_among(properties: tuple[str, ...]) -> list[tuple[tuple[str, ...], str]]:
    rules = [(rule.premises, rule.conclusion) for rule in IMPLICATIONS]
    rules += [(("majority",), APPROXIMABLE), ((APPROXIMABLE,), "majority")]
    return [(premises, end) for premises, end in rules if {*premises, end} <= set(properties)]


def _draw(report: Report | None, ax: Axes | None, *, linked: bool) -> Axes:
    """A box for each property and an arrow for each implication. Only monomial rings get the last column."""

    def url(start: str, end: str) -> str | None:
        return f"#{anchor(start, end)}" if linked else None

    is_monomial = report is None or report.ring.monomials is not None
    properties = (*GENERAL, APPROXIMABLE, *(MONOMIAL if is_monomial else ()))
    last_column = max(_NODES[name][0] for name in properties)
    last_row = max(_NODES[name][1] for name in properties)
    spots: dict[str, Spot] = {
        name: (_BOX / 2 + 0.05 + _COLUMN * _NODES[name][0], 0.3 + _ROW * _NODES[name][1])
        for name in properties
    }
    title = "Implications between the properties" if report is None else ring_label(report.ring)
    key = _legend(properties, with_counterexamples=report is None)
    diagram = Diagram(ax, _BOX + 0.1 + _COLUMN * last_column, 0.6 + last_row * _ROW, title, key)

    for name, spot in spots.items():
        answer = report[name].answer if report is not None and name in report else ""
        look, ink = _ANSWERS.get(answer, ({}, INK))
        diagram.shape(spot, (_BOX if name == "weak_monomial_order" else 1.2, 0.42), **look)
        diagram.text(spot, f"{PROSE.get(name, name)}\n{answer}".strip(), color=ink)

    arrows = [(premises[0], end) for premises, end in _rules_among(properties) if len(premises) == 1]
    for start, end in arrows:
        if (end, start) not in arrows:
            diagram.link(spots[start], spots[end], _IMPLIES, arrow="-|>", url=url(start, end))
        elif start < end:
            diagram.link(spots[start], spots[end], _IMPLIES, arrow="<|-|>", url=url(start, end))
    if report is None:
        for _, has, lacks, tag, bend in COUNTEREXAMPLES:
            link = url(has, lacks)
            middle = diagram.link(spots[has], spots[lacks], _REFUTED, bend=bend, arrow="-|>", url=link)
            diagram.tag(middle, tag, RED)
    return diagram.ax
