"""One connected signed graph, and the routes that work with its frustrated cycles."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import chain, pairwise
from random import Random

from ringlab.caching import cached_property
from ringlab.minlin.exact.maxsat import MaxSat
from ringlab.minlin.exact.parts import ListedPart, Microseconds
from ringlab.minlin.exact.signed.cycles import packed_cycles
from ringlab.minlin.exact.signed.spins import Graph, Spins, descend, edges, grown
from ringlab.minlin.linear.arithmetic import ONE, Row, Values
from ringlab.minlin.linear.factors import Factors


class SignedPart(ListedPart):
    """Its unknowns are the vertices of the graph. Vertex i stands for the system's unknown `vertices[i]`."""

    is_binary = True
    crisp_count = 0

    def __init__(self, factors: Factors, vertices: list[int], graph: Graph) -> None:
        super().__init__()
        self.factors, self.vertices, self.graph = factors, vertices, graph
        self.size, self.unknown_count = sum(map(len, graph)) // 2, len(graph)
        self.terms = 2 * self.size
        signed = list(chain.from_iterable(map(dict.values, graph)))
        self._total = sum(map(abs, signed))
        """Twice the weight of all edges."""
        self.hard, self.spins = 1 + self._total, [1] * len(graph)
        self.has_machine_weights = self._total < 2**62
        self._cost = (self._total - sum(signed)) // 4

    @cached_property
    def _edges(self) -> list[tuple[int, int, int]]:
        """In about the order of the system's equations."""
        return sorted(edges(self.graph), key=lambda edge: min(self.vertices[edge[0]], self.vertices[edge[1]]))

    @cached_property
    def rows(self) -> Mapping[int, Row]:
        rows = {}
        for number, (u, v, weight) in enumerate(self._edges):
            rows[number] = {u: 1, v: 1} if weight > 0 else {u: 1, v: 1, ONE: 1}
        return rows

    @cached_property
    def weights(self) -> Sequence[int]:
        return [abs(weight) for _, _, weight in self._edges]

    @property
    def upper(self) -> int:
        return self._cost

    def values(self) -> Values:
        return {u: int(spin < 0) for u, spin in enumerate(self.spins)}

    def guess(self, rng: Random) -> None:
        self.offer_spins(grown(self.graph))

    def offer(self, values: Values) -> None:
        self.offer_spins([-1 if values.get(u) else 1 for u in range(len(self.graph))])

    def offer_spins(self, spins: Spins) -> None:
        cost = (self._total - descend(self.graph, spins)) // 4
        if cost < self._cost:
            self.spins, self._cost = spins, cost


def by_packing(part: SignedPart, rng: Random) -> Iterator[Microseconds]:
    """Give frustrated cycles prices, such that no edge pays more than it weighs. Their sum is a bound."""
    total = 0
    for cycle, price in packed_cycles(part.graph, part.spins):
        part.packing.append((cycle, price))
        total += price
        part.prove(total)
        yield 0


def by_maxsat(part: SignedPart, rng: Random) -> Iterator[Microseconds]:
    """MaxSAT that starts from the packing. In most networks that leaves it little to do."""
    maxsat = MaxSat()
    positive = [maxsat.variable() for _ in part.graph]
    kept, clauses = {}, list[Sequence[int]]()
    for u, v, weight in edges(part.graph):
        a, b = positive[u], positive[v] if weight > 0 else -positive[v]
        kept[u, v] = literal = maxsat.soft_variable(abs(weight))
        clauses += (-literal, a, -b), (-literal, -a, b)
    maxsat.require(clauses)
    for cycle, price in part.packing:
        maxsat.pay([kept[(u, v) if u < v else (v, u)] for u, v in pairwise([*cycle, cycle[0]])], price)
    while True:
        model = maxsat.step(part.upper)
        if model is not None:
            part.offer_spins([1 if model[variable - 1] > 0 else -1 for variable in positive])
        part.prove(maxsat.lower)
        yield maxsat.work if model is None else maxsat.work + part.size
