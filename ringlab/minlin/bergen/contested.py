"""The branching that the factor 2 needs beyond the paper's: cutting off self-satisfiable components.

The paper's branching keeps every self-satisfiable component of a shadow that it can. The equations on the
boundary of one may then fail at the next level. The budget covers that, unless the component is
*contested*: an optimal solution has one of its unknowns in another class, which s reaches.
"""

from collections.abc import Iterable, Iterator

from more_itertools import unique_everseen

from ringlab.budget import checkpoint
from ringlab.minlin.bergen.branching import branch
from ringlab.minlin.bergen.graphs import ClassGraph, Cut
from ringlab.minlin.bergen.shadows import cut_size
from ringlab.minlin.flows import Flow, Vertices


def level_cuts(graph: ClassGraph, shadows: Iterable[Vertices], k: int) -> Iterator[Cut]:
    """The cuts of `branch` on each shadow, with each choice of contested components cut off too.

    If the optimum is at most k and one of the shadows covers the right cut, then one of these cuts
    leaves a system that the rest of the budget pays for. No cut comes twice.
    """
    return unique_everseen(_with_repeats(graph, shadows, k))


def _with_repeats(graph: ClassGraph, shadows: Iterable[Vertices], k: int) -> Iterator[Cut]:
    size = cut_size(graph, k)
    for shadow in unique_everseen(shadows):
        for cut in branch(graph, shadow, k):
            yield cut
            yield from _without_contested(cut, shadow, size)


def _without_contested(cut: Cut, shadow: Vertices, size: int) -> Iterator[Cut]:
    """The cuts within the size that also cut off some components that may be contested."""
    graph, network = cut.graph, cut.graph.network
    room = size - network.capacity(network.boundary(cut.side))
    reached = network.reach(graph.sources)
    candidates = []
    for component in network.components(cut.side & shadow):
        price = network.capacity(network.boundary(component))
        if price > room:
            continue
        rivals = _rivals(graph, component) & reached
        if any(_may_be_kept(graph, cut.side - shadow, rival, size) for rival in rivals):
            candidates.append((component, price))

    pending = [(cut.side, 0, room)]
    while pending:
        checkpoint()
        side, start, room = pending.pop()
        for position, (component, price) in enumerate(candidates[start:], start):
            if price <= room:
                yield Cut(graph, side - component)
                pending.append((side - component, position + 1, room - price))


def _rivals(graph: ClassGraph, vertices: Vertices) -> Vertices:
    """The vertices that give the same unknowns other classes."""
    slots = (graph.slots[graph.vertices[v].unknown, graph.vertices[v].part] for v in vertices if v)
    return frozenset().union(*slots) - vertices


def _may_be_kept(graph: ClassGraph, decided: Vertices, vertex: int, size: int) -> bool:
    """Whether a cut within the size separates `vertex` and `decided` from their rivals and the sinks."""
    sources = decided | {vertex}
    sinks = graph.sinks | _rivals(graph, sources)
    return Flow(graph.network, sources, sinks, size).side is not None
