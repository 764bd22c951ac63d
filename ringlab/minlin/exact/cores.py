"""MinLin over any ring by cores and hitting sets.

A core is an inconsistent set of rows, so every assignment breaks a row of each. The lightest set
that hits all known cores is a lower bound, and deleting it either leaves a consistent system or
shows a new core. Often the first disjoint cores already weigh as much as the first assignment.
"""

from collections.abc import Iterator
from itertools import chain
from random import Random

from ringlab.budget import checkpoint
from ringlab.minlin.exact.maxsat import MaxSat
from ringlab.minlin.exact.parts import Part
from ringlab.minlin.linear.arithmetic import ONE, Row, Values
from ringlab.minlin.linear.factors import Factors
from ringlab.minlin.linear.minimal import minimal_core
from ringlab.minlin.linear.repair import Assignment

_GUESSES = 3
_FEW_ROWS = 40


class CoreSearch(Part):
    """The search on one connected set of rows, in breadth-first order. Those that weigh `hard` or more are crisp."""

    def __init__(self, factors: Factors, rows: dict[int, Row], weights: list[int], hard: int) -> None:
        self._factors, self._weights, self._hard = factors, weights, hard
        self._states = factors.assignments(rows)
        self.cores: list[list[int]] = []
        self.size, self.lower, self.upper = len(rows), 0, hard
        self._record()

    def values(self) -> Values:
        return self._factors.join([values for values, _ in self._best])

    def _broken(self) -> set[int]:
        return set().union(*(state.broken for state in self._states))

    def _record(self) -> None:
        """Keep the present assignment if none was cheaper."""
        if (cost := sum(self._weights[number] for number in self._broken())) <= self.upper:
            self._best = [(state.values.copy(), state.broken.copy()) for state in self._states]
            self.upper = cost

    def _restore(self) -> None:
        for state, (values, broken) in zip(self._states, self._best, strict=True):
            state.values, state.broken = values.copy(), broken.copy()

    def guess(self, rng: Random) -> None:
        # Taken breadth first, each value rests on few rows, so a faulty row misleads few unknowns.
        # One near the start misleads many, and then another start does better.
        for state in self._states:
            attempts = []
            for attempt in range(_GUESSES if len(state.rows) > _FEW_ROWS else 1):
                starts = chain(rng.sample(list(state.rows), 1), state.rows) if attempt else ()
                order = state.breadth_first(starts) if attempt else state.rows
                state.guess(sorted(order, key=lambda number: self._weights[number] < self._hard))
                attempts.append((state.values, state.broken.copy()))
                if len(state.broken) <= len(state.rows) // _FEW_ROWS + _FEW_ROWS:
                    break
            state.values, state.broken = min(attempts, key=lambda pair: len(pair[1]))
        self._polish()

    def _polish(self) -> None:
        """Change one unknown at a time for as long as that seems to pay."""
        self._record()
        for state in self._states:
            self._polish_factor(state)
        self._record()

    def _polish_factor(self, state: Assignment) -> None:
        lost = set().union(*(other.broken for other in self._states if other is not state))
        pending = {unknown for number in state.broken for unknown in state.rows[number]}
        while pending:
            checkpoint()
            unknown = pending.pop()
            if unknown != ONE and state.improve(
                unknown, lambda n: self._weights[n] * (1 if n in lost else 2)
            ):
                pending.update(*(state.rows[n] for n in state.incident[unknown] if n in state.broken))

    def tighten(self, rng: Random) -> Iterator[None]:
        self._restore()
        packing = []
        for core, price in self._pack(set()):
            packing.append((core, price))
            self.lower += price
            yield
        self._polish()
        yield
        hitting = _HittingSets(self._weights)
        for core, price in packing:
            hitting.maxsat.pay(hitting.literals(core), price)
        while True:
            self._restore()
            deleted = hitting.step(self.upper, near=self._broken())
            self.lower = max(self.lower, hitting.maxsat.lower)
            yield
            if deleted is not None:
                for core, _ in self._pack(deleted):
                    hitting.add(core)
                    yield
                self._polish()
                yield

    def _pack(self, deleted: set[int]) -> Iterator[tuple[list[int], int]]:
        """Mend every row that is not deleted. Where a core prevents that, its rows pay until one is spent.

        It gives the soft rows of each core with the price, and ends with only deleted and spent rows broken.
        """
        left: dict[int, int] = {}
        for state in self._states:
            for target in list(state.broken):
                while target in state.broken and target not in deleted:
                    if core := state.mend(target, deleted):
                        core = minimal_core(state.arithmetic, {number: state.rows[number] for number in core})
                        self.cores.append(core)
                        soft = [number for number in core if self._weights[number] < self._hard]
                        price = min(left.setdefault(number, self._weights[number]) for number in soft)
                        for number in soft:
                            left[number] -= price
                        deleted.update(number for number in soft if not left[number])
                        yield soft, price


class _HittingSets:
    """Light sets of rows that hit a growing list of cores. A row's literal says that it is kept."""

    def __init__(self, weights: list[int]) -> None:
        self.maxsat = MaxSat()
        self._weights = weights
        self._kept: dict[int, int] = {}

    def literals(self, rows: list[int]) -> list[int]:
        for number in rows:
            if number not in self._kept:
                self._kept[number] = self.maxsat.soft_variable(self._weights[number])
        return [self._kept[number] for number in rows]

    def add(self, core: list[int]) -> None:
        self.maxsat.require([[-literal for literal in self.literals(core)]])

    def step(self, upper: int, near: set[int]) -> set[int] | None:
        """Work a little, and return a lightest hitting set if one turns up."""
        self.maxsat.suggest([-kept if number in near else kept for number, kept in self._kept.items()])
        model = self.maxsat.step(upper)
        if model is None or not self.maxsat.settled:
            return None
        return {number for number, kept in self._kept.items() if model[kept - 1] < 0}
