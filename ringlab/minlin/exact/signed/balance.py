"""The search on one connected signed graph.

A packing of frustrated cycles comes first, and MaxSAT starts from it. That settles most networks.
On the rest, annealing and a semidefinite branch and bound then take turns with it.
"""

from collections.abc import Iterator
from itertools import count, pairwise
from random import Random

from ringlab.minlin.exact.maxsat import MaxSat
from ringlab.minlin.exact.parts import Part, Work, in_turns
from ringlab.minlin.exact.signed.cycles import packed_cycles
from ringlab.minlin.exact.signed.spins import Graph, Spins, anneal, descend, edges, frustration, grown
from ringlab.minlin.linear.arithmetic import Values

# Beyond this, one eigenvalue problem takes too long to be interrupted.
_MOST_DENSE_VERTICES = 1200
_HEAD_START: Work = 100_000


class Balancing(Part):
    """The graph's vertex i stands for the unknown `vertices[i]`."""

    def __init__(self, vertices: list[int], graph: Graph) -> None:
        self._vertices, self._graph = vertices, graph
        self._best = [1] * len(graph)
        self.size = sum(map(len, graph)) // 2
        self.lower, self._cost = 0, frustration(graph, self._best)

    @property
    def upper(self) -> int:
        return self._cost

    def values(self) -> Values:
        return {u: int(spin < 0) for u, spin in zip(self._vertices, self._best, strict=True)}

    def _offer(self, spins: Spins) -> None:
        descend(self._graph, spins)
        if (cost := frustration(self._graph, spins)) < self.upper:
            self._best, self._cost = spins, cost

    def guess(self, rng: Random) -> None:
        self._offer(grown(self._graph))

    def tighten(self, rng: Random) -> Iterator[None]:
        packing = []
        for cycle, price in packed_cycles(self._graph, self._best):
            packing.append((cycle, price))
            self.lower += price
            yield
        searches = [(self._by_maxsat(packing), 4, 0), (self._by_annealing(rng), 1, _HEAD_START)]
        if len(self._graph) <= _MOST_DENSE_VERTICES:
            searches.append((self._by_semidefinite_bounds(rng), 8, _HEAD_START))
        yield from in_turns(searches)

    def _by_maxsat(self, packing: list[tuple[list[int], int]]) -> Iterator[Work]:
        maxsat = MaxSat()
        positive = [maxsat.variable() for _ in self._graph]
        kept = {}
        for u, v, weight in edges(self._graph):
            kept[u, v] = kept[v, u] = literal = maxsat.soft_variable(abs(weight))
            a, b = positive[u], positive[v] if weight > 0 else -positive[v]
            maxsat.require([(-literal, a, -b), (-literal, -a, b)])
        for cycle, price in packing:
            maxsat.pay([kept[edge] for edge in pairwise([*cycle, cycle[0]])], price)
        while True:
            if model := maxsat.step(self.upper):
                self._offer([1 if model[variable - 1] > 0 else -1 for variable in positive])
            self.lower = max(self.lower, maxsat.lower)
            yield maxsat.work

    def _by_annealing(self, rng: Random) -> Iterator[Work]:
        for attempt in count(1):
            spins = self._best.copy()
            for _ in anneal(self._graph, spins, 50 * attempt, rng):
                yield (len(spins) + self.size) // 3
            self._offer(spins)

    def _by_semidefinite_bounds(self, rng: Random) -> Iterator[Work]:
        from ringlab.minlin.exact.signed.branching import BranchAndBound  # It loads numpy.

        tree = BranchAndBound(self._graph, rng.getrandbits(64))
        while True:
            spins, work = tree.step(self.upper)
            self._offer(spins)
            self.lower = max(self.lower, tree.lower(self.upper))
            yield work
