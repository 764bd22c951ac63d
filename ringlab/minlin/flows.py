"""Small cuts in undirected graphs: bounded flows and important separators.

The searches ask thousands of times whether a cut of a few edges exists, each time with one more
terminal. So a flow here stops at its bound and can be resumed, which networkx does not offer.
"""

from collections.abc import Iterable, Iterator, Sequence, Set

from ringlab.budget import checkpoint
from ringlab.stored import storable

Vertices = frozenset[int]


@storable("flow network")
class Network:
    """A multigraph on 0, 1, 2, ... An edge is (u, v, capacity), and one of capacity None cannot be cut.

    Edge i is the arc 2i from u to v together with the arc 2i + 1 back.
    """

    def __init__(self, order: int, edges: Sequence[tuple[int, int, int | None]]) -> None:
        self.total = sum(capacity for _, _, capacity in edges if capacity is not None)
        uncuttable = self.total + 1
        self.capacities = [uncuttable if capacity is None else capacity for _, _, capacity in edges]
        self.arcs: list[list[tuple[int, int]]] = [[] for _ in range(order)]
        for index, (u, v, _) in enumerate(edges):
            if index % 1024 == 0:
                checkpoint()
            self.arcs[u].append((v, 2 * index))
            self.arcs[v].append((u, 2 * index + 1))

    def boundary(self, inside: Set[int]) -> list[int]:
        """The edges with exactly one end inside."""
        return sorted(arc >> 1 for u in inside for v, arc in self.arcs[u] if v not in inside)

    def capacity(self, edges: Iterable[int]) -> int:
        return sum(self.capacities[edge] for edge in edges)

    def reach(self, start: Iterable[int], without: Set[int] = frozenset()) -> Vertices:
        """The vertices that `start` reaches once the edges `without` are gone."""
        queue = list(start)
        seen = set(queue)
        for u in queue:
            for v, arc in self.arcs[u]:
                if v not in seen and arc >> 1 not in without:
                    seen.add(v)
                    queue.append(v)
        return frozenset(seen)

    def components(self, inside: Vertices) -> Iterator[Vertices]:
        """The components of the subgraph on `inside`."""
        wall = set(self.boundary(inside))
        seen: set[int] = set()
        for v in sorted(inside):
            if v not in seen:
                component = self.reach([v], wall)
                seen |= component
                yield component


class Flow:
    """A maximum flow, unless its value passes `bound`. `start` is a flow between fewer terminals."""

    def __init__(
        self, network: Network, sources: Vertices, sinks: Vertices, bound: int, start: "Flow | None" = None
    ) -> None:
        self.network, self.sources, self.sinks = network, sources, sinks
        self.value: int = start.value if start else 0
        self._load: dict[int, int] = dict(start._load) if start else {}
        self.side: Vertices | None = None
        """The side of the closest minimum cut, from the sources; None if no cut is within the bound."""
        if sources.isdisjoint(sinks):
            while self.side is None and self.value <= min(bound, network.total):
                self._augment()

    def _augment(self) -> None:
        """Push flow along a shortest path with room, as Edmonds and Karp do, in time linear in the graph.

        If there is no such path, the flow is maximum, and the vertices that were reached are the side of the
        closest minimum cut.
        """
        checkpoint()
        arcs, capacities, load, sinks = self.network.arcs, self.network.capacities, self._load, self.sinks
        queue = sorted(self.sources)
        parents: dict[int, tuple[int, int] | None] = dict.fromkeys(queue)
        for u in queue:
            for v, arc in arcs[u]:
                if v in parents or (arc in load and load[arc] == capacities[arc >> 1]):
                    continue
                parents[v] = u, arc
                if v in sinks:
                    path = []
                    while step := parents[v]:
                        v = step[0]
                        path.append(step[1])
                    self._push(path)
                    return
                queue.append(v)
        self.side = frozenset(parents)

    def _push(self, path: list[int]) -> None:
        load = self._load
        amount = min(self.network.capacities[arc >> 1] - load.get(arc, 0) for arc in path)
        for arc in path:
            load[arc] = load.get(arc, 0) + amount
            load[arc ^ 1] = -load[arc]
        self.value += amount


def important_sides(network: Network, vertex: int, sources: Vertices, size: int) -> list[Vertices]:
    """The side of `vertex` in each important cut of capacity at most `size` between it and `sources`.

    Such a side is connected, and every larger connected side has a larger boundary.
    """
    found: dict[Vertices, int] = {}
    pending = [(frozenset([vertex]), sources)]
    while pending:
        inside, outside = pending.pop()
        near = Flow(network, outside, inside, size).side
        if near is None:
            continue
        side = network.reach(inside, set(network.boundary(near)))
        found[side] = network.capacity(network.boundary(side))
        # A larger side takes in a neighbour of this one: branch on the first that it takes.
        for neighbour in sorted({v for u in side for v, _ in network.arcs[u]} - side - outside):
            pending.append((side | {neighbour}, outside))
            outside |= {neighbour}
    return [
        side
        for side, capacity in found.items()
        if not any(cost <= capacity and side < other for other, cost in found.items())
    ]
