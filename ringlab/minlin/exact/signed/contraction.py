"""From rows over Z/2 to small signed graphs, by merging parallel edges and contracting dominant ones."""

from collections import defaultdict
from collections.abc import Iterator
from heapq import heapify, heappop, heappush

from ringlab.budget import checkpoint
from ringlab.minlin.exact.signed.balance import SignedPart
from ringlab.minlin.linear.arithmetic import ONE, Row, Values, ends
from ringlab.minlin.linear.factors import Factors

_GROUND = ONE
"""The vertex with the value 0. A row in one unknown is an edge to it."""


class Contraction:
    """The parts of a signed graph, and the way back from their values."""

    def __init__(self, factors: Factors, rows: dict[int, Row], weights: list[int], hard: int) -> None:
        self._factors = factors
        self.fixed_cost = 0
        self._graph: defaultdict[int, dict[int, int]] = defaultdict(dict)
        self._merged: list[tuple[int, int, int]] = []
        for number, row in rows.items():
            if number % 1024 == 0:
                checkpoint()
            # Doubled, a crisp edge still weighs `hard` after all soft ones have cancelled against it.
            weight = weights[number] if weights[number] < hard else 2 * hard
            u, v = ends(row)
            self._add_edge(u, v, -weight if ONE in row else weight)
        self._contract_dominant_edges(hard)
        self.parts = list(self._components())

    def _add_edge(self, u: int, v: int, weight: int) -> None:
        """Of two parallel edges with opposite signs one is always broken: only the difference is open."""
        if u == v:
            self.fixed_cost += max(0, -weight)
            return
        graph = self._graph
        old = graph[u].get(v, 0)
        if old * weight < 0:
            self.fixed_cost += min(abs(old), abs(weight))
        if old + weight:
            graph[u][v] = graph[v][u] = old + weight
        else:
            del graph[u][v], graph[v][u]

    def _contract_dominant_edges(self, hard: int) -> None:
        """Some optimum keeps an edge that weighs as much as all others at one end: else flip that end.

        This takes away every leaf, every vertex of degree 2, and every crisp edge.
        """
        graph = self._graph
        heap = [(len(neighbours), u) for u, neighbours in graph.items()]
        heapify(heap)
        queued = set(graph)
        while heap:
            checkpoint()
            _, u = heappop(heap)
            queued.remove(u)
            sizes = list(map(abs, graph.get(u, {}).values()))
            if not sizes:
                continue
            heaviest = max(sizes)
            if 2 * heaviest >= sum(sizes) or heaviest >= hard:
                for v in self._contract(u, list(graph[u])[sizes.index(heaviest)]):
                    if v not in queued:
                        queued.add(v)
                        heappush(heap, (len(graph[v]), v))

    def _contract(self, u: int, v: int) -> list[int]:
        """Merge the ends of an edge so that it holds, and return the vertices whose edges changed."""
        graph = self._graph
        if len(graph[u]) > len(graph[v]):
            u, v = v, u
        neighbours = graph.pop(u)
        sign = 1 if neighbours[v] > 0 else -1
        self._merged.append((u, v, sign))
        for other, weight in neighbours.items():
            del graph[other][u]
            self._add_edge(v, other, sign * weight)
        return list(neighbours)

    def _components(self) -> Iterator[SignedPart]:
        seen: set[int] = set()
        for start, first_edges in self._graph.items():
            if first_edges and start not in seen:
                vertices, places = [start], {start: 0}
                for u in vertices:
                    checkpoint()
                    for v in self._graph[u]:
                        if v not in places:
                            places[v] = len(vertices)
                            vertices.append(v)
                seen.update(vertices)
                graph = [{places[v]: w for v, w in self._graph[u].items()} for u in vertices]
                yield SignedPart(self._factors, vertices, graph)

    def values(self) -> Values:
        """The best assignment so far."""
        values: Values = dict.fromkeys(self._graph, 0)
        for part in self.parts:
            values |= {part.vertices[u]: value for u, value in part.values().items()}
        for u, v, sign in reversed(self._merged):
            values[u] = values[v] if sign > 0 else 1 - values[v]
        ground = values.pop(_GROUND, 0)
        return {u: value ^ ground for u, value in values.items()}
