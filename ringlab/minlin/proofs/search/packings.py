"""Packings of cores in integers, and the linear program that suggests their prices."""

from collections.abc import Iterable, Mapping
from typing import NamedTuple

from ringlab.budget import checkpoint, seconds_left
from ringlab.minlin.proofs.checker.branching import Case
from ringlab.minlin.proofs.checker.question import rounded_up
from ringlab.minlin.proofs.search.parts import Core, Part

DENOMINATOR = 1 << 30
_TOLERANCE = 1e-6
_SECONDS_A_SOLVE = 1
_MOST_IDLE_SOLVES = 12


class Packing(NamedTuple):
    """Prices over a denominator, with the bound that they show in a case."""

    case: Case
    prices: dict[Core, int]
    denominator: int
    bound: int


def fitted(
    part: Part, case: Case, wishes: Iterable[tuple[Core, int]], denominator: int, step: int
) -> Packing:
    """A true packing near the wished prices. Each is cut down to what fits, and then raised while it fits."""
    weights = part.question.weights
    failing = {number for number, holds in case.items() if not holds}
    room: dict[int, int] = {}
    prices: dict[Core, int] = {}

    def pay(core: Core, wish: int) -> None:
        payers = [number for number in core if number in weights and number not in case]
        price = min([wish, *(room.setdefault(n, weights[n] * denominator) for n in payers)])
        for number in payers:
            room[number] -= price
        prices[core] = prices.get(core, 0) + price

    for core, wish in wishes:
        if failing.isdisjoint(core):
            pay(core, wish)
    for core in list(prices):
        pay(core, part.target * denominator)
    bound = sum(weights[number] for number in failing) + rounded_up(sum(prices.values()), denominator, step)
    return Packing(case, {core: price for core, price in prices.items() if price > 0}, denominator, bound)


class CoveringProgram:
    """Delete shares of the equations, as little weight as possible, so that those of each core add up to 1.

    Its dual is the best packing of the same cores.
    """

    def __init__(self, part: Part) -> None:
        import highspy

        self._highspy = highspy
        self._program = highspy.Highs()
        self._program.silent()
        self._program.setOptionValue("presolve", "off")
        self._weights, self._ceiling = part.question.weights, part.target
        self._unit = max(1, part.target // len(part.rows))
        self._columns: dict[int, int] = {}
        self._idle_solves: dict[Core, int] = {}
        """For the core of each row, how many solutions in a row gave it no price."""
        self._case: Case = {}

    @property
    def cores(self) -> Iterable[Core]:
        return self._idle_solves.keys()

    def add(self, cores: Iterable[Core]) -> None:
        for core in cores:
            checkpoint()
            if core not in self._idle_solves:
                columns = [self._column(number) for number in core if number in self._weights]
                self._program.addRow(1, self._highspy.kHighsInf, len(columns), columns, [1] * len(columns))
                self._idle_solves[core] = 0

    def _column(self, number: int) -> int:
        if number not in self._columns:
            self._columns[number] = len(self._columns)
            # An equation that outweighs the target need not count for more, and floats could not hold it.
            cost = min(self._weights[number], self._ceiling) / self._unit
            self._program.addCol(cost, 0, self._highspy.kHighsInf, 0, [], [])
        return self._columns[number]

    def enter(self, case: Case) -> None:
        """Fix the shares that the case decides, and free all others."""
        for number in self._case:
            self._program.changeColBounds(self._column(number), 0, self._highspy.kHighsInf)
        self._case = case
        for number, holds in case.items():
            share = 0 if holds else 1
            self._program.changeColBounds(self._column(number), share, share)

    def solve(self) -> bool:
        """Work on the program for a short time, and say whether that work has ended."""
        checkpoint()
        # HiGHS counts its time from its first run.
        limit = self._program.getRunTime() + min(_SECONDS_A_SOLVE, seconds_left())
        self._program.setOptionValue("time_limit", limit)
        self._program.run()
        return bool(self._program.getModelStatus() != self._highspy.HighsModelStatus.kTimeLimit)

    def value(self) -> float:
        """The optimum, as a fraction of the first target."""
        return float(self._program.getObjectiveValue()) * (self._unit / self._ceiling)

    def shares(self) -> dict[int, float]:
        solution = zip(self._columns, self._program.getSolution().col_value, strict=True)
        return {number: share for number, share in solution if share > _TOLERANCE}

    def prices(self) -> Mapping[Core, int]:
        """The dual solution, over `DENOMINATOR`."""
        prices = {}
        for core, dual in zip(self.cores, self._program.getSolution().row_dual, strict=True):
            if dual > 0:
                prices[core] = round(dual * DENOMINATOR) * self._unit
                self._idle_solves[core] = 0
            else:
                self._idle_solves[core] += 1
        return prices

    def drop_idle_cores(self) -> None:
        """Take out the rows that have long had no price and are not tight."""
        totals = self._program.getSolution().row_value
        idle = {
            index: core
            for index, (core, solves) in enumerate(self._idle_solves.items())
            if solves > _MOST_IDLE_SOLVES and totals[index] > 1 + _TOLERANCE
        }
        if idle:
            self._program.deleteRows(len(idle), list(idle))
        for core in idle.values():
            del self._idle_solves[core]
