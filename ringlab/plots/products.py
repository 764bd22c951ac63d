"""Graphs of a ring's products: its zero divisors, and the bundle of an equation."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from math import cos, pi, sin

from ringlab.budget import require_within
from ringlab.certificates.levels import Level
from ringlab.errors import RingMismatchError
from ringlab.minlin.arguments import expect
from ringlab.plots.canvas import BLUE, GREY, INK, RED, Axes, Key, Style, label, ring_label
from ringlab.plots.diagram import Diagram, extent
from ringlab.properties import find_magic_square, zero_divisor_graph
from ringlab.rings import Element, Ideal, Ring, as_ring

_MOST_NAMED, _MOST_ELEMENTS = 40, 16
_ZERO_PRODUCT: Style = {"color": GREY, "lw": 0.7}
_SQUARE: Style = {"color": RED, "lw": 2.6}
_MISSING: Style = {"color": INK, "lw": 1.3, "ls": (0, (1, 2))}
_MATCHED: Style = {"color": BLUE, "lw": 1.4}
_SHARED: Style = {"color": RED, "lw": 1.4, "ls": (0, (4, 1.5))}


class _Columns:
    """The same names in two columns, with a heading over each."""

    def __init__(
        self, ax: Axes | None, names: Sequence[str], headings: tuple[str, str], title: str, key: Key
    ) -> None:
        named = len(names) <= _MOST_NAMED
        margin = max(extent(name)[0] for name in names) + 0.05 if named else 0.2
        step = 0.28 if named else 7 / len(names)
        span = min(3.5, max(1.3, step * len(names) / 2))
        self._xs, self._ys = (margin, margin + span), [step * i + 0.15 for i in reversed(range(len(names)))]
        self.diagram = Diagram(ax, span + 2 * margin, self._ys[0] + 0.45, title, key)
        for x, heading, offset, side in zip(self._xs, headings, (-0.1, 0.1), ("right", "left"), strict=True):
            self.diagram.text((x, self._ys[0] + 0.27), heading, fontweight="bold")
            self.diagram.dots([(x, y) for y in self._ys], size=5 if named else 2)
            for y, name in zip(self._ys, names if named else (), strict=False):
                self.diagram.text((x + offset, y), name, ha=side)

    def join(self, pairs: Iterable[tuple[int, int]], style: Style) -> None:
        left, right = self._xs
        self.diagram.lines((((left, self._ys[i]), (right, self._ys[j])) for i, j in pairs), style)


def plot_zero_divisors(
    ring: Ring | str, ax: Axes | None = None, *, compressed: bool | None = None, bipartite: bool = True
) -> Axes:
    """Draw the pairs r, s of non-zero non-units with r*s = 0, and mark a magic square if there is one.

    `compressed` keeps one element for each annihilator. It is the default above order 16.
    With `bipartite=False` this is the usual zero-divisor graph, compressed if it has more than 40 vertices.

    >>> [text.get_text() for text in plot_zero_divisors("Z/6").texts]
    ['r', '3', '2', '4', 's', '3', '2', '4']
    """
    ring = as_ring(ring)
    if not bipartite:
        return _draw_usual_graph(ring, ax, compressed)
    compressed = ring.order > _MOST_ELEMENTS if compressed is None else compressed
    graph = zero_divisor_graph(ring, compressed=compressed, bipartite=True)
    nodes = [a for side, a in graph if side == 0 and a and not a.is_unit()]
    nodes.sort(key=lambda a: -graph.degree((0, a)))
    key = _product_key(compressed)
    if square := find_magic_square(ring):
        key += [("a magic square: these products are 0", _SQUARE), ("and these are not", _MISSING)]
    title = f"Zero divisors of {ring_label(ring)}"
    if not nodes:
        return _draw_field(ax, title)
    columns = _Columns(ax, [label(a, 30) for a in nodes], ("r", "s"), title, key)
    place = {a: i for i, a in enumerate(nodes)}
    columns.join(((place[r], place[s]) for r in nodes for _, s in graph[0, r] if s in place), _ZERO_PRODUCT)
    if square:
        alike = {ring.annihilator(r): i for r, i in place.items()}
        a, b, c, d = (
            place.get(r, alike[ring.annihilator(r)]) for r in (square.a, square.b, square.c, square.d)
        )
        columns.join([(a, b), (c, d)], _SQUARE)
        columns.join([(a, d), (c, b)], _MISSING)
    return columns.diagram.ax


def _product_key(compressed: bool) -> Key:
    return [("r·s = 0, one element for each annihilator" if compressed else "r·s = 0", _ZERO_PRODUCT)]


def _draw_field(ax: Axes | None, title: str) -> Axes:
    diagram = Diagram(ax, 3, 0.6, title, [])
    diagram.text((1.5, 0.3), "A field has no zero divisors but 0.")
    return diagram.ax


def _draw_usual_graph(ring: Ring, ax: Axes | None, compressed: bool | None) -> Axes:
    """On a circle no edge passes through a vertex. The elements go by their annihilators, largest first."""
    if compressed is None:
        compressed = ring.order - ring.units().order - 1 > _MOST_NAMED
    graph = zero_divisor_graph(ring, compressed=compressed)
    title = f"Zero-divisor graph of {ring_label(ring)}"
    if not graph:
        return _draw_field(ax, title)

    classes: dict[Ideal, list[Element]] = {}
    for a in graph:
        classes.setdefault(a.annihilator(), []).append(a)
    nodes = [a for ideal in sorted(classes, key=lambda ideal: -ideal.order) for a in classes[ideal]]
    names = {a: label(a, 30) for a in nodes} if len(nodes) <= _MOST_NAMED else {}

    # The names point away from the centre, so each needs only the height of a line along the circle.
    radius = min(2.6, max(0.8, 0.05 * len(nodes)))
    middle = radius + 0.1 + max((extent(name)[0] for name in names.values()), default=0)
    key = _product_key(compressed)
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
    diagram.lines(((spots[r], spots[s]) for r, s in graph.edges), _ZERO_PRODUCT)
    diagram.dots(list(spots.values()), size=5 if names else 2)
    return diagram.ax


def plot_bundle(
    ring: Ring | str, multiplier: object, ax: Axes | None = None, *, level: Level | None = None
) -> Axes:
    """Draw the bundle of x = multiplier*y: an edge for each non-zero solution (Figure 1).

    Edges that share an end, and so spoil the matching, are dashed. With a `level` of a Bergen witness,
    the vertices are its non-zero classes, and the bundle is a matching.

    >>> plot_bundle("Z/8", 2).get_title()
    'x = 2·y'
    """
    ring = as_ring(ring)
    r = ring(multiplier)
    if level is not None and expect(level, Level, "the level").ideal.ring != ring:
        raise RingMismatchError(f"the level is one of {level.ideal.ring}, and not of {ring}")
    require_within("listing", 100 * (ring.order if level is None else level.classes), "the bundle")
    images: dict[object, object]
    if level is None:
        images = {a: r * a for a in ring if a}
    else:
        images = {coset: level.multiply(r, coset) for coset in level.cosets() if 0 not in coset}
    place = {vertex: i for i, vertex in enumerate(images)}
    sources: dict[int, list[int]] = {}
    for vertex, image in images.items():
        if image in place:
            sources.setdefault(place[image], []).append(place[vertex])
    x, y = _unknowns(ring)
    factor = f"({label(r, 30)})" if " " in str(r) and str(r)[0] != "(" else label(r, 30)
    columns = _Columns(ax, [label(vertex, 30) for vertex in images], (x, y), f"{x} = {factor}·{y}", [])
    columns.join(((i, j) for i, ends in sources.items() if len(ends) == 1 for j in ends), _MATCHED)
    columns.join(((i, j) for i, ends in sources.items() if len(ends) > 1 for j in ends), _SHARED)
    return columns.diagram.ax


def _unknowns(ring: Ring) -> tuple[str, str]:
    """Two names that are not the ring's own."""
    return next(((u, v) for u, v in ("xy", "uv", "pq") if ring.names.keys().isdisjoint((u, v))), ("ξ", "η"))
