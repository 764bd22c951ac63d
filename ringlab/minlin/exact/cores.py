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
from ringlab.minlin.exact.parts import ListedPart, Part, Work
from ringlab.minlin.linear.arithmetic import Row, Values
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

    def new_cores(self, deleted: set[int]) -> Iterator[Work]:
        """Look for cores among the rows that are not deleted. If there are none, that gives an assignment."""
        before = self.best.steps
        for _ in self.best.pack(deleted):
            yield 200 + 2 * (self.best.steps - before)
            before = self.best.steps
        yield 500 + 2 * (self.best.steps - before) + 50 * len(deleted) + self.size // 5


class RowPart(LocalPart, ListedPart):
    """One connected set of rows, in breadth-first order."""

    def __init__(self, factors: Factors, rows: dict[int, Row], weights: list[int], hard: int) -> None:
        super().__init__(factors, Incumbent(factors.assignments(rows), weights, hard), len(rows))
        self._rows = rows

    @property
    def rows(self) -> Mapping[int, Row]:
        return self._rows

    def guess(self, rng: Random) -> None:
        self.best.guess(rng)

    def offer(self, values: Values) -> None:
        self.best.offer(self.factors.split(values))


def by_packing(part: LocalPart, rng: Random) -> Iterator[Work]:
    """Give cores prices, such that no row pays more than it weighs. Their sum is a bound."""
    total = 0
    for core, price in part.best.pack(set()):
        part.packing.append((core, price))
        total += price
        part.prove(total)
        yield 0


def by_hitting_sets(part: LocalPart, rng: Random) -> Iterator[Work]:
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


def by_annealing(part: RowPart, rng: Random) -> Iterator[Work]:
    """Annealing that never lists the ring. Over a small ring, the compiled kind soon takes over."""
    for attempt in range(1, 4) if part.order <= 256 else count(1):
        for moves in part.best.anneal(rng, 20 * attempt):
            yield 60 * moves + part.size // 10
