"""Connected rows over any ring, and the routes that work with their cores.

A core is an inconsistent set of rows, so every assignment breaks a row of each. The lightest set
that hits all known cores is a lower bound, and deleting it either leaves a consistent system or
shows a new core. Often the first disjoint cores already weigh as much as the first assignment.
"""

from collections.abc import Iterator, Mapping, Sequence
from itertools import count
from random import Random

from ringlab.minlin.exact.incumbent import Incumbent
from ringlab.minlin.exact.maxsat import MaxSat
from ringlab.minlin.exact.packings import is_missed
from ringlab.minlin.exact.parts import ListedPart, Microseconds, Part
from ringlab.minlin.linear.arithmetic import SMALL_RING, Row, Values
from ringlab.minlin.linear.factors import Factors


class LocalPart(Part):
    """Rows with a good assignment. Its routes look only near the broken rows, and need no others."""

    def __init__(self, factors: Factors, best: Incumbent, size: int) -> None:
        super().__init__()
        self.factors, self.best, self.size = factors, best, size
        self.hard, self.cores = best.hard, best.cores

    @property
    def weights(self) -> Sequence[int]:
        return self.best.weights

    @property
    def upper(self) -> int:
        return self.best.cost

    def values(self) -> Values:
        return self.factors.join(self.best.values())

    def guess(self, rng: Random) -> None:
        self.best.polish()

    def new_cores(self, deleted: set[int]) -> Iterator[Microseconds]:
        """Look for cores among the rows that are not deleted. If there are none, that gives an assignment."""
        before = self.best.steps
        for _ in self.best.pack(deleted):
            yield 200 + 2 * (self.best.steps - before)
            before = self.best.steps
        yield 500 + 2 * (self.best.steps - before) + 50 * len(deleted) + self.size // 5

    def cores_missed_by(self, shares: Mapping[int, float], rng: Random) -> Iterator[Microseconds]:
        """Look for cores whose shares add up to less than 1. Those that avoid the large shares may."""
        least = rng.choice((0, 0.1, 0.2, 0.3, 0.45))
        return self.new_cores({n for n in shares if shares[n] > least * rng.uniform(0.5, 1.5)})


class RowPart(LocalPart, ListedPart):
    """One connected set of rows, in breadth-first order."""

    def __init__(self, factors: Factors, rows: dict[int, Row], weights: list[int], hard: int) -> None:
        super().__init__(factors, Incumbent(factors.states(rows), weights, hard), len(rows))
        self._rows = rows

    @property
    def rows(self) -> Mapping[int, Row]:
        return self._rows

    @property
    def is_signed_graph(self) -> bool:
        return self.order == 2 and self.is_binary

    def guess(self, rng: Random) -> None:
        self.best.guess(rng)

    def offer(self, values: Values) -> None:
        self.best.offer(self.factors.split(values))

    def cores_missed_by(self, shares: Mapping[int, float], rng: Random) -> Iterator[Microseconds]:
        """In a signed graph, shortest paths find such cores if there are any. In a dense one that is dear."""
        is_sparse_graph = self.is_signed_graph and self.size <= 4 * self.unknown_count
        if not is_sparse_graph:
            known = len(self.cores)
            yield from super().cores_missed_by(shares, rng)
            if not self.is_signed_graph or any(is_missed(core, shares) for core in self.cores[known:]):
                return
        from ringlab.minlin.exact.signed.double_cover import light_cycles  # It loads scipy.

        cycles = light_cycles(self.rows, shares, rng)
        self.best.cores += cycles
        yield 2000 + 10 * self.size + self.size * len(self.best.broken()) // 50
        if is_sparse_graph and not cycles:
            yield from super().cores_missed_by(shares, rng)


def by_packing(part: LocalPart, rng: Random) -> Iterator[Microseconds]:
    """Give cores prices, such that no row pays more than it weighs. Their sum is a bound."""
    total = 0
    for core, price in part.best.pack(set()):
        part.packing.append((core, price))
        total += price
        part.prove(total)
        yield 0


def by_hitting_sets(part: LocalPart, rng: Random) -> Iterator[Microseconds]:
    """MaxSAT finds the lightest set that hits the known cores. It starts from the packing."""
    best, maxsat = part.best, MaxSat()
    kept: dict[int, int] = {}

    def literal(number: int) -> int:
        if number not in kept:
            kept[number] = maxsat.soft_variable(best.weights[number])
        return kept[number]

    for core, price in part.packing:
        maxsat.pay(list(map(literal, core)), price)
    known = 0
    while True:
        for core in best.cores[known:]:
            maxsat.require([[-literal(number) for number in best.soft(core)]])
        known = len(best.cores)
        maxsat.suggest([-kept[number] for number in best.broken() if number in kept])
        model = maxsat.step(part.upper)
        part.prove(maxsat.lower)
        yield maxsat.work + len(best.broken()) // 4
        if model is not None and maxsat.settled:
            yield from part.new_cores({number for number in kept if model[kept[number] - 1] < 0})


def by_annealing(part: RowPart, rng: Random) -> Iterator[Microseconds]:
    """Annealing that never lists the ring. Over a small ring, the compiled kind soon takes over."""
    for attempt in range(1, 4) if part.order <= SMALL_RING else count(1):
        for moves in part.best.anneal(rng, 20 * attempt):
            yield 60 * moves + part.size // 10
