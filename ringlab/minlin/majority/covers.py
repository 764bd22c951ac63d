"""Lemma 1 as it is stated: minimum cuts in the cover, a list of partial assignments, and a local search."""

from collections.abc import Iterator

from ringlab.budget import checked, require_within
from ringlab.minlin.flows import Flow, Network, Vertices
from ringlab.minlin.majority.instances import Unknown, Values
from ringlab.minlin.majority.links import Component, weight_at


class Cover:
    """A vertex for each unknown and allowed value, and over each link the matching of its bijection."""

    def __init__(self, component: Component) -> None:
        lifts = component.root.size * (len(component.graph) + len(component.links))
        require_within("listing", lifts, 'the cover that search="fpt" lists')
        self.vertices = [
            (w, a)
            for w, fixed in component.fixed.items()
            for step in checked(w.values.span.transversal(w.equality))
            for a in [w.equality.reduce(w.equality.space.add(w.values.point, step))]
            if fixed is None or a not in fixed
        ]
        number = {vertex: i for i, vertex in enumerate(self.vertices)}
        self.fibres: dict[Unknown, set[int]] = {w: set() for w in component.graph}
        edges = []
        for i, (w, a) in enumerate(checked(self.vertices)):
            self.fibres[w].add(i)
            for link in component.graph[w]:
                if w is link.constraint.first:
                    edges.append((i, number[link.other(w), link.partner[w](a)], link.weight))
        self.network = Network(len(self.vertices), edges)

    def _flow(self, partial: Vertices, bound: int, start: Flow | None = None) -> Flow:
        """Its value is μ: the minimum cut between a partial assignment and the rest of its fibres."""
        rivals = frozenset().union(*(self.fibres[self.vertices[i][0]] for i in partial)) - partial
        return Flow(self.network, partial, rivals, bound, start)

    def _neighbours(self, partial: Vertices) -> list[int]:
        """The vertices next to a partial assignment, over unknowns to which it gives no value."""
        domain = {self.vertices[i][0] for i in partial}
        adjacent = {j for i in partial for j, _ in self.network.arcs[i]}
        return sorted(j for j in adjacent if self.vertices[j][0] not in domain)

    def _maximal(self, flow: Flow) -> Flow:
        """The flow from a maximal extension X with d(X) = μ.

        Only adjacent vertices are tried: a piece that is not adjacent to X, but over a neighbour, adds to d.
        """
        assert flow.side is not None  # The closest minimum cut is a partial assignment, since d(U°) ≤ d(U).
        while True:
            tries = (self._flow(flow.side | {j}, flow.value, flow) for j in self._neighbours(flow.side))
            larger = next((other for other in tries if other.side is not None), None)
            if larger is None:
                return self._flow(flow.side, flow.value, flow)
            flow = larger
            assert flow.side is not None

    def listed(self, bound: int) -> Iterator[tuple[Values, int]]:
        """Partial assignments X with d(X). For each connected X* with d(X*) ≤ `bound`, one has a domain as
        large and a d as small. Since μ grows at each call, there are at most nN·(NK + 1)^(K + 1)."""
        seen: set[Vertices] = set()

        def extend(partial: Vertices, start: Flow | None) -> Iterator[tuple[Values, int]]:
            flow = self._flow(partial, bound, start)
            if flow.side is None:
                return
            flow = self._maximal(flow)
            if flow.sources in seen:
                return
            seen.add(flow.sources)
            require_within("listing", len(seen), 'the list of search="fpt"')
            yield dict(self.vertices[i] for i in sorted(flow.sources)), flow.value
            if flow.value < bound:
                for w in dict.fromkeys(self.vertices[j][0] for j in self._neighbours(flow.sources)):
                    for j in sorted(self.fibres[w]):
                        yield from extend(flow.sources | {j}, flow)

        for i in range(len(self.vertices)):
            yield from extend(frozenset([i]), None)


def by_cover(component: Component, k: int) -> Values:
    """Allowed values with t(X) ≤ d(X) whenever d(X) ≤ 2k, in time (Nk)^O(k)·poly(n).

    Overwriting by a listed X with t(X) > d(X) lowers the cost, so the local search ends.
    """
    values = component.first_assignment()
    broken = component.broken(values)
    # No t(X) exceeds the cost, so an X with a d that large need not be listed.
    bound = min(2 * k, weight_at(broken, values) - 1)
    listed = list(Cover(component).listed(bound))
    while better := next((X for X, d in checked(listed) if weight_at(broken, X) > d), None):
        values |= better
        broken = component.broken(values)
    return values
