"""The class assignment graph, with a cut."""

from __future__ import annotations

from math import hypot
from typing import NamedTuple

from more_itertools import flatten

from ringlab.budget import require_within
from ringlab.errors import InputError
from ringlab.markup import shorten
from ringlab.minlin import System
from ringlab.minlin.bergen import ClassGraph, Cut, class_assignment_graph
from ringlab.minlin.bergen.graphs import S, T, Vertex
from ringlab.minlin.equations import counted
from ringlab.plots.canvas import BLUE, GREY, INK, RED, TINT, Axes, Key, Spot, Style, label, ring_label, swatch
from ringlab.plots.diagram import Diagram, extent, untangle

_MOST_NAMED, _MOST_TAGS = 60, 40
_SOFT: Style = {"color": GREY, "lw": 1}
_CRISP: Style = {"color": INK, "lw": 2.2}
_CUT: Style = {"color": RED, "lw": 2.2, "ls": (0, (2, 1))}

_BESIDE_S: Style = {"fc": TINT, "ec": BLUE, "lw": 1.8}

Pair = tuple[int, int]


class _Layout(NamedTuple):
    """Where each vertex stands, in inches, and how each edge bends. Too many vertices are dots, not names."""

    names: dict[int, str]
    is_named: bool
    spots: dict[int, Spot]
    bends: dict[Pair, float]
    width: float
    height: float


def plot_class_graph(graph: ClassGraph | Cut | System, ax: Axes | None = None) -> Axes:
    """Draw a class assignment graph, that of a simple system, or a cut in its graph (Figure 3).

    An edge carries the line numbers of its equations. Vertices without an edge are left out.

    >>> from ringlab.minlin import bergen
    >>> graph = bergen.class_assignment_graph(System("Z/4", ["crisp: a = 1", "c = 2*a", "crisp: c = 0"]))
    >>> plot_class_graph(bergen.closest_cut(graph, [2])).get_title()
    'A conformal cut of 1 edge, over Z/4'
    """
    cut = None
    if isinstance(graph, Cut):
        cut, graph = graph, graph.graph
    elif isinstance(graph, System):
        graph = class_assignment_graph(graph)
    if not isinstance(graph, ClassGraph):
        raise InputError(f"expected a class assignment graph, a cut or a system, not {shorten(repr(graph))}")
    require_within("listing", 200 * len(graph.edges), f"a picture of {len(graph.edges):,} edges")

    side = frozenset() if cut is None else cut.side
    lines, crisp = _merged_edges(graph)
    layout = _layout(graph, [(u, v) for u, v in lines if u != v], side)
    is_tagged = layout.is_named and len(layout.bends) <= _MOST_TAGS
    key: Key = [
        ("soft, with the numbers of its equations" if is_tagged else "soft", _SOFT),
        ("crisp", _CRISP),
    ]
    if cut is not None:
        key += [("cut", _CUT), ("on the side of s", swatch(TINT, BLUE, 1.8))]
    diagram = Diagram(ax, layout.width, layout.height, _title(graph, cut), key)
    _draw_vertices(diagram, layout, side)
    _draw_edges(diagram, layout, side, crisp, lines if is_tagged else {})
    return diagram.ax


def _merged_edges(graph: ClassGraph) -> tuple[dict[Pair, list[int]], set[Pair]]:
    """Parallel edges are drawn as one: the lines of each pair's equations, and the pairs that are crisp."""
    lines: dict[Pair, list[int]] = {}
    crisp = set()
    for u, v, equation in graph.edges:
        pair = min(u, v), max(u, v)
        lines.setdefault(pair, [])
        if equation is not None:
            lines[pair].append(equation.line)
        if equation is None or equation.crisp:
            crisp.add(pair)
    return lines, crisp


def _layout(graph: ClassGraph, pairs: list[Pair], side: frozenset[int]) -> _Layout:
    """Space the grid to suit the names, bend the edges around other vertices, and find the size of it all."""
    cells = _grid(pairs, side)
    names = {v: _name(graph.vertices[v]) for v in cells}
    is_named = len(names) <= _MOST_NAMED
    if is_named:
        across, down = max(extent(name)[0] for name in names.values()) + 0.42, 0.75
    else:
        columns, rows = (1 + max(axis) for axis in zip(*cells.values(), strict=True))
        across, down = min(1, 10 / columns), min(0.3, 8 / rows)
    spots = {v: (across * x, -down * y) for v, (x, y) in cells.items()}
    bends = {
        (u, v): _bend(spots[u], spots[v], list(spots.values()), across) if is_named else 0 for u, v in pairs
    }

    # A bent edge may swing out beyond the vertices.
    swings = (
        _along(spots[u], spots[v], bends[u, v], i / 8) for u, v in pairs if bends[u, v] for i in range(8)
    )
    xs, ys = zip(*spots.values(), *swings, strict=True)
    left, bottom = min(xs) - max(0.2, across / 2), min(ys) - 0.4
    width, height = max(xs) + max(0.2, across / 2) - left, max(ys) + 0.4 - bottom
    spots = {v: (x - left, y - bottom) for v, (x, y) in spots.items()}
    return _Layout(names, is_named, spots, bends, width, height)


def _draw_vertices(diagram: Diagram, layout: _Layout, side: frozenset[int]) -> None:
    spots = layout.spots
    if layout.is_named:
        for v, name in layout.names.items():
            diagram.box(spots[v], name, **(_BESIDE_S if v in side else {}))
        return
    diagram.dots([spots[v] for v in spots if v not in side and v > T], GREY, 3)
    diagram.dots([spots[v] for v in spots if v in side and v > T], BLUE, 6)
    for v in (S, T):
        diagram.box(spots[v], layout.names[v])


def _draw_edges(
    diagram: Diagram, layout: _Layout, side: frozenset[int], crisp: set[Pair], tags: dict[Pair, list[int]]
) -> None:
    """Each edge in the style of its kind, with the line numbers that `tags` has for it."""
    spots = layout.spots
    taken: list[Spot] = []
    for (u, v), bend in layout.bends.items():
        if (u in side) != (v in side):
            style = _CUT
        elif (u, v) in crisp:
            style = _CRISP
        else:
            style = _SOFT
        diagram.link(spots[u], spots[v], style, bend=bend)
        if numbers := tags.get((u, v)):
            taken.append(_free_spot(spots[u], spots[v], bend, taken, list(spots.values())))
            diagram.tag(taken[-1], shorten(",".join(map(str, dict.fromkeys(numbers))), 9))


def _name(vertex: Vertex) -> str:
    unknown = label(vertex.unknown, 14) + "′" * vertex.part
    return unknown if vertex.coset is None else f"{unknown} in\n{label(vertex.coset, 20)}"


def _title(graph: ClassGraph, cut: Cut | None) -> str:
    over = f"over {ring_label(graph.system.ring)}"
    if cut is None:
        return f"The class assignment graph {over}"
    kind = "conformal cut" if cut.is_conformal() else "cut"
    return f"A {kind} of {counted(len(cut.edges), 'edge')}, {over}"


def _grid(pairs: list[tuple[int, int]], side: frozenset[int]) -> dict[int, Spot]:
    """A column and a row for each vertex. Without t the graph falls into pieces, which are stacked.

    The piece of s runs from it, one that is joined to t runs up to t, and t stands alone on the right.
    """
    import networkx as nx

    graph = nx.Graph(pairs)
    graph.add_nodes_from({S, T} | side)
    beside_t = set(graph[T])
    graph.remove_node(T)
    pieces: list[tuple[bool, list[list[int]]]] = []
    for piece in sorted(nx.connected_components(graph), key=min):
        ends = sorted(piece & beside_t) if S not in piece else []
        if ends:
            layers = list(nx.bfs_layers(graph, ends))
            layers.reverse()
        else:
            layers = list(nx.bfs_layers(graph, min(piece)))
        pieces.append((bool(ends), untangle(layers, graph.edges(piece))))

    def first_column(layers: list[list[int]]) -> int:
        return 0 if S in layers[0] else 1

    width = max(first_column(layers) + len(layers) for _, layers in pieces)
    filled, cells = [0] * width, dict[int, Spot]()
    for to_t, layers in pieces:
        first = width - len(layers) if to_t else first_column(layers)
        # The way to t stays free of other pieces.
        span = range(first, width if beside_t.intersection(flatten(layers)) else first + len(layers))
        top, tallest = max(filled[x] for x in span), max(map(len, layers))
        for x, layer in enumerate(layers, first):
            cells |= {v: (x, top + y + (tallest - len(layer)) / 2) for y, v in enumerate(layer)}
        filled[span.start : span.stop] = [top + tallest] * len(span)
    heights = [cells[v][1] for v in beside_t] if beside_t else [cells[S][1]]
    low, high = min(heights), max(heights)
    return cells | {T: (width + min(1.5, (high - low) / 6), (low + high) / 2)}


def _along(start: Spot, end: Spot, bend: float, share: float) -> Spot:
    (a, b), (c, d), swing = start, end, 2 * share * (1 - share) * bend
    return a + share * (c - a) + swing * (d - b), b + share * (d - b) - swing * (c - a)


def _bend(start: Spot, end: Spot, vertices: list[Spot], across: float) -> float:
    """The least bend with which an edge passes behind the fewest other vertices."""

    def hits(bend: float) -> int:
        path = [_along(start, end, bend, i / 24) for i in range(25)]
        count = 0
        for a, b in vertices:
            is_end = (a, b) in (start, end)
            if not is_end and any(abs(x - a) < across / 2 - 0.17 and abs(y - b) < 0.27 for x, y in path):
                count += 1
        return count

    if hits(0) == 0:
        return 0
    return min((0.1, -0.1, 0.2, -0.2, 0.3, -0.3, 0.45, -0.45, 0.7, -0.7), key=hits)


def _free_spot(start: Spot, end: Spot, bend: float, tags: list[Spot], vertices: list[Spot]) -> Spot:
    """A place on an edge for its tag, near the middle and clear of other text."""

    def room(spot: Spot) -> float:
        apart = (
            hypot(spot[0] - x, spot[1] - y) - size
            for spots, size in ((tags, 0), (vertices, 0.2))
            for x, y in spots
        )
        return min(0.24, *apart)

    return max(
        (_along(start, end, bend, share) for share in (0.5, 0.42, 0.58, 0.35, 0.65, 0.28, 0.72)), key=room
    )
