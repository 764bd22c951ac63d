"""The usual zero-divisor graph, drawn on a circle so that no edge passes through a vertex."""

from __future__ import annotations

from math import cos, pi, prod, sin
from typing import TYPE_CHECKING

from ringlab.plots.canvas import GREY, Key, Style, label, ring_label
from ringlab.plots.diagram import Diagram, extent
from ringlab.properties import zero_divisor_graph
from ringlab.rings import Element, Ideal, Ring

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MOST_NAMED = 40
_EDGE: Style = {"color": GREY, "lw": 0.7}


def _is_small(ring: Ring) -> bool:
    """Whether every non-zero zero divisor can have its name in the figure."""
    units = prod(factor.order - factor.radical().order for factor in ring.local_factors())
    return ring.order - units - 1 <= _MOST_NAMED


def draw_usual_graph(ring: Ring, ax: Axes | None, compressed: bool | None) -> Axes:
    """Elements with one annihilator are side by side, and those with larger annihilators come first."""
    if compressed is None:
        compressed = not _is_small(ring)
    graph = zero_divisor_graph(ring, compressed=compressed)
    title = f"Zero-divisor graph of {ring_label(ring)}"
    if not graph:
        diagram = Diagram(ax, 3, 0.6, title, [])
        diagram.text((1.5, 0.3), "A field has no zero divisors but 0.")
        return diagram.ax

    classes: dict[Ideal, list[Element]] = {}
    for a in graph:
        classes.setdefault(a.annihilator(), []).append(a)
    nodes = [a for ideal in sorted(classes, key=lambda ideal: -ideal.order) for a in classes[ideal]]
    names = {a: label(a, 30) for a in nodes} if len(nodes) <= _MOST_NAMED else {}

    # The names point away from the centre, so each needs only the height of a line along the circle.
    radius = min(2.6, max(0.8, 0.05 * len(nodes)))
    middle = radius + 0.1 + max((extent(name)[0] for name in names.values()), default=0)
    key: Key = [("r·s = 0, one element for each annihilator" if compressed else "r·s = 0", _EDGE)]
    diagram = Diagram(ax, 2 * middle, 2 * middle, title, key)
    spots = {}
    for index, a in enumerate(nodes):
        angle = pi - 2 * pi * index / len(nodes)
        x, y = cos(angle), sin(angle)
        spots[a] = middle + radius * x, middle + radius * y
        if a in names:
            reach = radius + extent(names[a])[0] / 2
            # A short name stays upright, and no name is upside down.
            turn = (180 * angle / pi + 90) % 180 - 90 if len(names[a]) > 3 else 0
            diagram.text((middle + reach * x, middle + reach * y), names[a], rotation=turn)
    diagram.lines(((spots[r], spots[s]) for r, s in graph.edges), _EDGE)
    diagram.dots(list(spots.values()), size=5 if names else 2)
    return diagram.ax
