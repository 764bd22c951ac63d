"""Connected rows over any ring, and the routes that work with their cores.

A core is an inconsistent set of rows, so every assignment breaks a row of each. The lightest set
that hits all known cores is a lower bound, and deleting it either leaves a consistent system or
shows a new core. Often the first disjoint cores already weigh as much as the first assignment.
"""

from collections.abc import Iterator, Mapping, Sequence
from random import Random

from ringlab.minlin.exact.incumbent import Incumbent
from ringlab.minlin.exact.packings import is_missed
from ringlab.minlin.exact.parts import ListedPart, Microseconds, Part
from ringlab.minlin.linear.arithmetic import Row, Values, arity
from ringlab.minlin.linear.factors import Factors

_GUESSES, _FEWEST_NOT_RESTARTED = 3, 5000
_ROWS_FOR_A_LONG_ONE = 20
_TINY_RING, _FEWEST_MERGED, _FEWEST_MERGED_IF_TINY = 16, 200, 1000
"""A smaller part is often solved in the time that numpy takes to load."""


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

    def new_cores(self, deleted: set[int]) -> Iterator[tuple[list[int], Microseconds]]:
        """Look for cores among the rows that are not deleted. If there are none, that gives an assignment.

        It yields the soft rows of each with its work, and at last no rows with the rest of the work.
        """
        before = self.best.steps
        for core, _ in self.best.pack(deleted):
            yield core, 200 + 2 * (self.best.steps - before)
            before = self.best.steps
        yield [], 200 + 2 * (self.best.steps - before) + len(deleted) + self.size // 50

    def cores_missed_by(self, shares: Mapping[int, float], rng: Random) -> Iterator[Microseconds]:
        """Look for cores whose shares add up to less than 1. Those that avoid the large shares may."""
        least = rng.choice((0, 0.1, 0.2, 0.3, 0.45))
        deleted = {n for n in shares if shares[n] > least * rng.uniform(0.5, 1.5)}
        yield from (work for _, work in self.new_cores(deleted))
        yield 50 * len(deleted)


class RowPart(LocalPart, ListedPart):
    """One connected set of rows, in breadth-first order."""

    def __init__(
        self, factors: Factors, rows: dict[int, Row], weights: list[int], hard: int, has_guess: bool = False
    ) -> None:
        """If it `has_guess`, making every unknown 0 is a good assignment already."""
        super().__init__(factors, Incumbent(factors.states(rows), weights, hard), len(rows))
        self._rows, self._has_guess = rows, has_guess

    @property
    def rows(self) -> Mapping[int, Row]:
        return self._rows

    @property
    def is_signed_graph(self) -> bool:
        return self.order == 2 and self.is_binary

    def guess(self, rng: Random) -> None:
        """Elimination is quicker, and enough where the errors are few."""
        if self._has_guess:
            return
        is_mergeable = sum(arity(row) > 2 for row in self.rows.values()) <= self.size // _ROWS_FOR_A_LONG_ONE
        # Long rows over Z/2 get their further starts from the information sets, and a long part from merging.
        is_restarted = self.order > 2 and not (is_mergeable and self.size >= _FEWEST_NOT_RESTARTED)
        is_good = self.best.guess(rng, most=_GUESSES if is_restarted else 1)
        fewest = _FEWEST_MERGED_IF_TINY if self.order <= _TINY_RING else _FEWEST_MERGED
        if not is_good and is_mergeable and self.size >= fewest:
            from ringlab.minlin.exact.merging import RowMerging  # It loads numpy.

            merging = RowMerging(self, rng)
            for _ in merging.first_steps():
                merging.offer()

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
