"""A system as a graph: a box for each unknown, joined through the text of each equation."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping, Sequence
from itertools import combinations
from typing import Any

from ringlab.budget import require_within
from ringlab.certificates import SumGadget
from ringlab.errors import InputError
from ringlab.markup import shorten
from ringlab.minlin import Consistency, Equation, Solution, System
from ringlab.minlin.arguments import values_of
from ringlab.minlin.equations import counted, total_weight
from ringlab.minlin.systems import checked_system
from ringlab.minlin.weights import weight_text
from ringlab.plots.canvas import (
    BLUE,
    GREY,
    INK,
    RED,
    TINT,
    Axes,
    Key,
    Spot,
    Style,
    label,
    ring_label,
    swatch,
    wrapped,
)
from ringlab.plots.diagram import Diagram, extent

_MOST_WRITTEN, _MOST_NAMED = 30, 60
_STYLES: dict[str, Style] = {
    "soft": {"color": GREY, "lw": 1},
    "crisp": {"color": INK, "lw": 2.2},
    "deleted": {"color": RED, "lw": 2.2, "ls": (0, (2, 1))},
    "in the clash": {"color": RED, "lw": 2.2, "ls": (0, (2, 1))},
}
_TERMINAL: Style = {"fc": TINT, "ec": BLUE, "lw": 1.8}

Node = str | int
"""An unknown by its name, or an equation by its place."""


def plot_system(system: System | SumGadget | Solution, solution: Any = None, ax: Axes | None = None) -> Axes:
    """Draw a system or a sum gadget. A solution or an assignment adds values, and marks what it deletes.

    Above 30 equations their text is left out, and above 60 unknowns their names.

    >>> from ringlab.minlin import solve
    >>> system = System("Z/4", ["crisp: u = 1", "v = u", "weight 2: 2*v = 0"])
    >>> plot_system(system, solve(system)).get_title()
    '3 equations over Z/4, at cost 1'
    """
    terminals: Sequence[str] = ()
    if isinstance(system, Solution):
        system, solution = system.system, system if solution is None else solution
    elif isinstance(system, SumGadget):
        ring = system._named_ring()
        system.check(ring)
        terminals, system = system.terminals, System(ring, system)
    system = checked_system(system)
    if isinstance(solution, Solution):
        if solution.system != system:
            raise InputError("this is the solution of another system")
        system = solution.system  # Its lines may differ.
    names, equations = system.unknowns, system.equations
    size = max(len(names) ** 2, 100 * sum(len(e.unknowns) + 1 for e in equations))
    require_within("listing", size, f"a picture of {system.summary}")

    values, marked, mark = _outcome(system, solution)
    kinds = [mark if e in marked else "crisp" if e.crisp else "soft" for e in equations]
    texts: dict[Node, str] = {}
    if len(names) <= _MOST_NAMED:
        texts |= {u: label(u, 20) + (f" ↦ {label(values[u], 24)}" if values else "") for u in names}
        if len(equations) <= _MOST_WRITTEN:
            texts |= dict(enumerate(map(_equation_text, equations)))
    spots, width, height = _layout(names, equations, texts)

    title = f"{counted(len(equations), 'equation')} over {ring_label(system.ring)}"
    key: Key = [(kind, style) for kind, style in _STYLES.items() if kind in kinds and set(kinds) != {"soft"}]
    if terminals:
        title = f"A sum gadget over {ring_label(system.ring)}"
        key.append(
            (f"terminal: a solution needs {label(' + '.join(terminals))} ∈ M", swatch(TINT, BLUE, 1.8))
        )
    elif values and not any(e.crisp for e in marked):
        title += f", at cost {weight_text(total_weight(marked))}"
    diagram = Diagram(ax, width, height, title, key)
    for kind, style in _STYLES.items():
        places = [i for i in range(len(equations)) if kinds[i] == kind]
        links = [(spots[i], spots[u]) for i in places for u in equations[i].terms]
        diagram.lines(links, style if texts or kind == mark else style | {"lw": style["lw"] / 2})
        for i in places:
            if i in texts:
                diagram.text(spots[i], texts[i], box={}, color=RED if kind == mark else INK)
        # Without its text, only an equation in two unknowns is plain from its lines.
        corners = [spots[i] for i in places if i not in texts and len(equations[i].terms) != 2]
        diagram.dots(corners, style["color"], 3)
    for name in names:
        if name in texts:
            diagram.box(spots[name], texts[name], **(_TERMINAL if name in terminals else {}))
    diagram.dots([spots[name] for name in names if name not in texts], BLUE, 4)
    return diagram.ax


def _outcome(system: System, solution: Any) -> tuple[Mapping[str, Any], set[Equation], str]:
    """The values, the equations to mark, and the word for those."""
    if isinstance(solution, Solution | Consistency):
        if solution.clash:
            return {}, set(solution.clash), "in the clash"
        solution = solution.assignment
    if solution is None:
        return {}, set(), ""
    if not hasattr(solution, "keys"):
        raise InputError(
            f"expected a solution or an assignment, not {shorten(repr(solution))}; axes go in ax="
        )
    return values_of(system.unknowns, solution, system.ring), set(system.violated(solution)), "deleted"


def _equation_text(equation: Equation) -> str:
    text = wrapped(label(equation.text, 72), 26)
    return text if equation.weight in (None, 1) else f"{text}\n(weight {weight_text(equation.weight)})"


def _layout(
    names: Sequence[str], equations: Sequence[Equation], texts: Mapping[Node, str]
) -> tuple[dict[Node, Spot], float, float]:
    """Where each unknown and each equation stands, in inches, with the width and the height."""
    import networkx
    import numpy as np

    graph = networkx.Graph()
    graph.add_nodes_from(names)
    if 0 in texts:  # An equation needs room of its own.
        graph.add_nodes_from(range(len(equations)))
        graph.add_edges_from((i, u) for i, e in enumerate(equations) for u in e.terms)
    else:
        graph.add_edges_from(pair for e in equations for pair in combinations(e.terms, 2))
    if not graph:
        raise InputError("the system is empty, so there is nothing to draw")
    sizes = np.array([extent(texts[node]) if node in texts else (0, 0) for node in graph])
    points = _by_distances(graph)
    if texts:
        step = sizes.mean(axis=0) + (0.3 if 0 in texts else 0.5 + len(equations) / len(graph) / 5)
        lying, upright = (_apart(turned * step, sizes) for turned in (points, points[:, ::-1]))
        points = lying if np.ptp(lying[:, 0]) < 7 else upright
    else:
        points *= 8 / max(1, np.ptp(points, axis=0).max())
    spots: dict[Node, Any] = dict(zip(graph, points, strict=True))

    # Otherwise it stands among its unknowns, a little aside so that parallel ones stay apart.
    earlier: Counter[frozenset[str]] = Counter()
    for i, e in enumerate(equations):
        if i not in spots:
            ends = [spots[u] for u in e.terms] or [points.min(axis=0)]
            turn = earlier[scope := frozenset(e.terms)] + (len(ends) == 1)
            earlier[scope] += 1
            radius = (0.4 if texts else 0.1) if len(ends) == 1 else 0.08 * turn**0.5
            spots[i] = np.mean(ends, axis=0) + radius * np.array([np.cos(2.4 * turn), np.sin(2.4 * turn)])
    corners = np.array([*(points - sizes / 2), *(points + sizes / 2), *spots.values()])
    margin = np.maximum(0.1, ((3.2, 1) - np.ptp(corners, axis=0)) / 2)  # A tiny system would be blown up.
    low, high = corners.min(axis=0) - margin, corners.max(axis=0) + margin
    width, height = (high - low).tolist()
    return {node: tuple((point - low).tolist()) for node, point in spots.items()}, width, height


def _by_distances(graph: Any) -> Any:
    """Points whose distances resemble those in the graph, by stress majorisation from classical scaling."""
    import networkx
    import numpy as np
    from scipy.sparse.csgraph import shortest_path
    from scipy.spatial.distance import cdist

    count = len(graph)
    wanted = shortest_path(networkx.to_numpy_array(graph), unweighted=True)
    wanted[np.isinf(wanted)] = 1 + wanted[np.isfinite(wanted)].max() / 2  # Separate parts stand side by side.
    centring = np.eye(count) - 1 / count
    spreads, axes = np.linalg.eigh(-centring @ wanted**2 @ centring / 2)
    # Twins, such as parallel equations, would else begin at one point and stay there.
    points = np.random.default_rng(0).normal(scale=0.1, size=(count, 2))
    points[:, : min(2, count)] += (axes * np.sqrt(abs(spreads)))[:, ::-1][:, :2]
    weights = (wanted + np.eye(count)) ** -2.0
    is_unknown = np.array([isinstance(node, str) for node in graph])
    weights *= 1 + 7 * np.outer(is_unknown, is_unknown)  # Else parallel equations squeeze their unknowns.
    inverse = np.linalg.inv(np.diag(weights.sum(axis=1)) - weights + 1)
    for _ in range(300 if count < 200 else 50):
        pull = weights * wanted / np.maximum(cdist(points, points), 1e-9)
        points = inverse @ (pull.sum(axis=1)[:, None] * points - pull @ points)
    return points


def _apart(points: Any, sizes: Any) -> Any:
    """Push boxes of these sizes apart, and let the whole grow, until no two overlap."""
    import numpy as np

    needed = (sizes[:, None] + sizes[None]) / 2 + 0.12
    np.einsum("iij->ij", needed)[:] = 0
    while True:
        gaps = points[:, None] - points[None]
        overlaps = np.maximum(needed - abs(gaps), 0)
        least = overlaps.min(axis=2, keepdims=True)
        if not least.any():
            return points
        points = 1.005 * points + (np.sign(gaps) * least * (overlaps == least)).sum(axis=1) * 0.55
