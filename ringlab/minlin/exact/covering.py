"""Branch and cut for the lightest set of rows that hits a growing list of cores.

The linear programs are solved in floating point, and nothing rests on that: each bound is worked out
in integers from the multipliers, which give a true bound whatever they are.
"""

from collections.abc import Iterable
from heapq import heappop, heappush
from math import ceil
from typing import NamedTuple

import highspy

from ringlab.budget import checkpoint, seconds_left
from ringlab.minlin.exact.parts import Work

_PRECISION = 1 << 40
_TOLERANCE = 1e-6
_SECONDS_PER_SOLVE = 0.5
# Cutting goes on until this many rounds have closed less than this part of the gap.
_ROOT_WINDOW, _NODE_WINDOW, _LEAST_PROGRESS = 8, 1, 0.05


class _Node(NamedTuple):
    """The hitting sets that take (1) or leave (0) certain rows."""

    bound: int
    estimate: float
    fixed: tuple[tuple[int, int], ...]


class BranchAndCut:
    """Always works on a node of least bound. The caller finds the cores, and keeps the best hitting set."""

    def __init__(self, weights: list[int], scale: int) -> None:
        self.work: Work = 0
        """That of the last step."""
        self._weights, self._unit = weights, max(1, scale // 100)
        self._program = highspy.Highs()
        self._program.silent()
        self._program.setOptionValue("presolve", "off")
        self._columns: dict[int, int] = {}
        self._cores: dict[frozenset[int], None] = {}
        self._open: list[_Node] = []
        self._node = _Node(0, 0, ())
        self._history: list[float] = []

    def lower(self, upper: int) -> int:
        """The least weight of a hitting set, given that one weighs `upper`."""
        return min(upper, self._node.bound, *(node.bound for node in self._open[:1]))

    def add(self, cores: Iterable[list[int]]) -> None:
        for core in cores:
            checkpoint()
            if frozenset(core) not in self._cores:
                self._cores[frozenset(core)] = None
                self._program.addRow(
                    1, highspy.kHighsInf, len(core), list(map(self._column, core)), [1] * len(core)
                )

    def _column(self, number: int) -> int:
        if number not in self._columns:
            self._columns[number] = len(self._columns)
            # No set that takes a row heavier than the first upper bound matters, so that is the cap.
            self._program.addCol(min(self._weights[number], 200 * self._unit) / self._unit, 0, 1, 0, [], [])
        return self._columns[number]

    def step(self, upper: int) -> dict[int, float] | None:
        """Solve one program. If new cores could help, return the rows in its solution with their shares."""
        self.work = 200 + len(self._cores) + len(self._columns)
        kept = {number for number, taken in self._node.fixed if not taken}
        if any(core <= kept for core in self._cores):
            return self._close(upper)
        # HiGHS counts its limit from its first run.
        self._program.setOptionValue(
            "time_limit", self._program.getRunTime() + min(_SECONDS_PER_SOLVE, seconds_left())
        )
        self._program.run()
        self.work += self._program.getInfo().simplex_iteration_count * (10 + len(self._cores) // 10)
        if self._program.getModelStatus() == highspy.HighsModelStatus.kTimeLimit:
            return None
        solution = self._program.getSolution()
        estimate = self._program.getObjectiveValue()
        self._node = _Node(max(self._node.bound, self._bound(solution.row_dual)), estimate, self._node.fixed)
        if self._node.bound >= upper:
            return self._close(upper)
        shares = {n: x for n, x in zip(self._columns, solution.col_value, strict=True) if x > _TOLERANCE}
        self._history.append(estimate)
        if self._has_stalled(upper) and any(x < 1 - _TOLERANCE for x in shares.values()):
            return self._branch(shares)
        return shares

    def _bound(self, multipliers: list[float]) -> int:
        """The Lagrangian bound of the present node."""
        total, reduced = 0, {number: self._weights[number] * _PRECISION for number in self._columns}
        for core, multiplier in zip(self._cores, multipliers, strict=True):
            if multiplier > 0:
                total += (price := ceil(multiplier * _PRECISION) * self._unit)
                for number in core:
                    reduced[number] -= price
        total += sum(reduced.pop(number) * taken for number, taken in self._node.fixed)
        return -(-(total + sum(cost for cost in reduced.values() if cost < 0)) // _PRECISION)

    def _has_stalled(self, upper: int) -> bool:
        window = _NODE_WINDOW if self._node.fixed else _ROOT_WINDOW
        if len(self._history) <= window:
            return False
        earlier, now = self._history[-1 - window], self._history[-1]
        return now - earlier < _LEAST_PROGRESS * (upper / self._unit - earlier)

    def _branch(self, shares: dict[int, float]) -> None:
        undecided = {n: x * (1 - x) for n, x in shares.items() if x < 1 - _TOLERANCE}
        number = max(
            undecided, key=lambda n: undecided[n] * (min(self._weights[n], 200 * self._unit) / self._unit)
        )
        for taken in (0, 1):
            heappush(self._open, self._node._replace(fixed=(*self._node.fixed, (number, taken))))
        self._enter_next()

    def _close(self, upper: int) -> None:
        self._node = self._node._replace(bound=upper)
        if self._open:
            self._enter_next()

    def _enter_next(self) -> None:
        for number, _ in self._node.fixed:
            self._program.changeColBounds(self._columns[number], 0, 1)
        self._node, self._history = heappop(self._open), []
        for number, taken in self._node.fixed:
            self._program.changeColBounds(self._columns[number], taken, taken)
