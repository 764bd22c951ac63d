"""MinLin over any ring by cores and hitting sets.

A core is an inconsistent set of rows, so every assignment breaks a row of each. The lightest set
that hits all known cores is a lower bound, and deleting it either leaves a consistent system or
shows a new core. Often the first disjoint cores already weigh as much as the first assignment.
If they do not, MaxSAT and branch and cut take turns, since each is far better on some systems.
"""

from collections.abc import Iterator
from itertools import count
from random import Random

from ringlab.minlin.exact.clauses import ValueClauses, clause_count
from ringlab.minlin.exact.incumbent import Incumbent
from ringlab.minlin.exact.listing import can_list, cheapest
from ringlab.minlin.exact.maxsat import MaxSat
from ringlab.minlin.exact.parts import Part, Work, in_turns
from ringlab.minlin.linear.arithmetic import Row, Values
from ringlab.minlin.linear.factors import Factors

_HEAD_START: Work = 20_000
_MOST_CLAUSES_A_ROW = 200
_MOST_CLAUSES = 3_000_000


class CoreSearch(Part):
    """The search on one connected set of rows. The arguments are those of `Incumbent`."""

    def __init__(self, factors: Factors, rows: dict[int, Row], weights: list[int], hard: int) -> None:
        self._best = Incumbent(factors, rows, weights, hard)
        self._factors, self._rows = factors, rows
        self.size, self.lower, self.cores = len(rows), 0, self._best.cores

    @property
    def upper(self) -> int:
        return self._best.cost

    def values(self) -> Values:
        return self._best.values()

    def guess(self, rng: Random) -> None:
        self._best.guess(rng)

    def tighten(self, rng: Random) -> Iterator[None]:
        packing = []
        for core, price in self._best.pack(set()):
            packing.append((core, price))
            self.lower += price
            yield
        yield
        provers = [(self._by_maxsat(packing), 2, 0), (self._by_branch_and_cut(rng), 3, _HEAD_START)]
        if can_list(self._factors.whole.ring.order, self._rows, self._best.weights):
            provers.append((self._by_listing(), 6, 5 * _HEAD_START))
        yield from in_turns([*provers, (self._by_annealing(rng), 1, 2 * _HEAD_START)])

    def _by_listing(self) -> Iterator[Work]:
        least, values = yield from cheapest(self._factors.whole, self._rows, self._best.weights)
        self._best.offer(self._factors.split(values))
        self.lower = least
        yield 0

    def _by_annealing(self, rng: Random) -> Iterator[Work]:
        for attempt in count(1):
            for moves in self._best.anneal(rng, 20 * attempt):
                yield 25 * moves + self.size // 10

    def _new_cores(self, deleted: set[int]) -> Work:
        found = sum(1 for _ in self._best.pack(deleted))
        return 1000 * (1 + found) + 100 * len(deleted) + self.size // 5

    def _by_maxsat(self, packing: list[tuple[list[int], int]]) -> Iterator[Work]:
        """By hitting sets; over a small ring, only until they have cost more than writing clauses does."""
        clauses = sum(map(clause_count, self._best.states))
        is_small = clauses <= min(_MOST_CLAUSES, _MOST_CLAUSES_A_ROW * self.size)
        spent = 0
        for work in self._by_hitting_sets(_Selectors(self._best, packing)):
            yield work
            if is_small and (spent := spent + work) > _HEAD_START + 3 * clauses:
                break
        yield from self._by_clauses(_Selectors(self._best, packing))

    def _by_hitting_sets(self, selectors: "_Selectors") -> Iterator[Work]:
        while True:
            model = self._step(selectors)
            yield selectors.maxsat.work
            if model is not None and selectors.maxsat.settled:
                yield self._new_cores(
                    {number for number, kept in selectors.kept.items() if model[kept - 1] < 0}
                )

    def _by_clauses(self, selectors: "_Selectors") -> Iterator[Work]:
        factors = [ValueClauses(selectors.maxsat, state, selectors.literal) for state in self._best.states]
        while True:
            if model := self._step(selectors):
                self._best.offer([factor.values(model) for factor in factors])
            yield selectors.maxsat.work + (10 * self.size if model else 0)

    def _step(self, selectors: "_Selectors") -> list[int] | None:
        selectors.catch_up()
        model = selectors.maxsat.step(self.upper)
        self.lower = max(self.lower, selectors.maxsat.lower)
        return model

    def _by_branch_and_cut(self, rng: Random) -> Iterator[Work]:
        from ringlab.minlin.exact.covering import BranchAndCut  # It loads HiGHS and numpy.

        best = self._best
        tree, known, grouped = BranchAndCut(best.weights, best.cost), 0, set[int]()
        while True:
            for core in best.cores[known:]:
                tree.add(best.soft(core))
                if len(core) == 2 and not grouped.issuperset(core):
                    grouped.update(rivals := best.rivals(*core))
                    tree.add(rivals, needed=len(rivals) - 1)
            known = len(best.cores)
            shares = tree.step(self.upper)
            self.lower = max(self.lower, tree.lower(self.upper))
            yield tree.work
            if shares is not None:
                # A core that avoids the rows with large shares is likely to cut the LP's solution off.
                least = rng.choice((0, 0.1, 0.2, 0.3, 0.45))
                yield self._new_cores(
                    {n for n, share in shares.items() if share > least * rng.uniform(0.5, 1.5)}
                )


class _Selectors:
    """A MaxSAT solver that starts from a packing of cores. The literal of a row says that it is kept."""

    def __init__(self, best: Incumbent, packing: list[tuple[list[int], int]]) -> None:
        self.maxsat = MaxSat()
        self.kept: dict[int, int] = {}
        self._best, self._known = best, 0
        for core, price in packing:
            self.maxsat.pay(list(map(self.literal, core)), price)

    def literal(self, number: int) -> int:
        if number not in self.kept:
            self.kept[number] = self.maxsat.soft_variable(self._best.weights[number])
        return self.kept[number]

    def catch_up(self) -> None:
        """Take in the new cores, and look first at deleting what the best assignment does."""
        fresh, near = self._best.cores[self._known :], self._best.broken()
        self._known += len(fresh)
        self.maxsat.require([[-self.literal(number) for number in self._best.soft(core)] for core in fresh])
        self.maxsat.suggest([-self.kept[number] for number in near if number in self.kept])
