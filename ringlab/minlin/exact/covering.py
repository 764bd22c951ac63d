"""Branch and cut for the lightest set of rows that hits a growing list of cores.

The linear programs are solved in floating point, and nothing rests on that: each bound is worked out
in integers from the multipliers, which give a true bound whatever they are.
"""

from collections.abc import Iterator, Sequence
from heapq import heappop, heappush
from math import ceil
from random import Random
from typing import NamedTuple

import highspy

from ringlab.budget import checkpoint, seconds_left
from ringlab.minlin.exact.cores import LocalPart
from ringlab.minlin.exact.parts import Work

_PRECISION = 1 << 40
_TOLERANCE = 1e-6
_SECONDS_PER_SOLVE = 0.5
# Cutting goes on until this many rounds have closed less than this part of the gap.
_ROOT_WINDOW, _NODE_WINDOW, _LEAST_PROGRESS = 8, 1, 0.05


def by_branch_and_cut(part: LocalPart, rng: Random) -> Iterator[Work]:
    """Solve the hitting set problem as a linear program, and look for cores that cut its solution off."""
    best = part.best
    tree, known, grouped = BranchAndCut(best.weights, best.cost), 0, set[int]()
    while True:
        for core in best.cores[known:]:
            tree.add(best.soft(core))
            if len(core) == 2 and not grouped.issuperset(core):
                rivals = best.rivals(*core)
                grouped.update(rivals)
                tree.add(rivals, needed=len(rivals) - 1)
        known = len(best.cores)
        shares = tree.step(part.upper)
        part.prove(tree.lower(part.upper))
        yield tree.work
        if shares is not None:
            # A core that avoids the rows with large shares is likely to be violated.
            least = rng.choice((0, 0.1, 0.2, 0.3, 0.45))
            yield from part.new_cores({n for n in shares if shares[n] > least * rng.uniform(0.5, 1.5)})


class _Node(NamedTuple):
    """The hitting sets that take (1) or leave (0) certain rows."""

    bound: int
    estimate: float
    fixed: tuple[tuple[int, int], ...]


class BranchAndCut:
    """Always works on a node of least bound. The caller finds the cores, and keeps the best hitting set."""

    def __init__(self, weights: Sequence[int], scale: int) -> None:
        self.work: Work = 0
        """That of the last step."""
        self._weights, self._unit = weights, max(1, scale // 100)
        self._program = highspy.Highs()
        self._program.silent()
        self._program.setOptionValue("presolve", "off")
        self._columns: dict[int, int] = {}
        self._cuts: dict[tuple[frozenset[int], int], None] = {}
        self._open: list[_Node] = []
        self._node = _Node(0, 0, ())
        self._history: list[float] = []

    def lower(self, upper: int) -> int:
        """The least weight of a hitting set, given that one weighs `upper`."""
        return min(upper, self._node.bound, *(node.bound for node in self._open[:1]))

    def add(self, rows: list[int], needed: int = 1) -> None:
        """Require that at least `needed` of the rows are taken."""
        checkpoint()
        cut = frozenset(rows), needed
        if cut not in self._cuts:
            self._cuts[cut] = None
            columns = list(map(self._column, rows))
            self._program.addRow(needed, highspy.kHighsInf, len(rows), columns, [1] * len(rows))

    def _column(self, number: int) -> int:
        if number not in self._columns:
            self._columns[number] = len(self._columns)
            self._program.addCol(self._cost(number), 0, 1, 0, [], [])
        return self._columns[number]

    def _cost(self, number: int) -> float:
        # A row that is heavier than the first upper bound is never taken, however heavy it is.
        return min(self._weights[number], 200 * self._unit) / self._unit

    def step(self, upper: int) -> dict[int, float] | None:
        """Solve one program. If new cores could help, return the rows in its solution with their shares."""
        self.work = 200 + len(self._cuts) + len(self._columns)
        kept = {number for number, taken in self._node.fixed if not taken}
        if any(len(rows - kept) < needed for rows, needed in self._cuts):
            self._node = self._node._replace(bound=upper)
        elif not self._solve():
            return None
        if self._node.bound < upper:
            solution = zip(self._columns, self._program.getSolution().col_value, strict=True)
            shares = {number: x for number, x in solution if x > _TOLERANCE}
            if not self._has_stalled(upper) or all(x > 1 - _TOLERANCE for x in shares.values()):
                return shares
            number = max(shares, key=lambda n: (1 - _TOLERANCE - shares[n]) * shares[n] * self._cost(n))
            for taken in (0, 1):
                heappush(self._open, self._node._replace(fixed=(*self._node.fixed, (number, taken))))
        if self._open:
            self._enter(heappop(self._open))
        return None

    def _solve(self) -> bool:
        """Go on with the present program, and say whether it is solved."""
        program = self._program
        # HiGHS counts its time from its first run.
        program.setOptionValue("time_limit", program.getRunTime() + min(_SECONDS_PER_SOLVE, seconds_left()))
        program.run()
        self.work += program.getInfo().simplex_iteration_count * (10 + len(self._cuts) // 10)
        if program.getModelStatus() == highspy.HighsModelStatus.kTimeLimit:
            return False
        self._history.append(program.getObjectiveValue())
        bound = max(self._node.bound, self._bound(program.getSolution().row_dual))
        self._node = _Node(bound, self._history[-1], self._node.fixed)
        return True

    def _bound(self, multipliers: list[float]) -> int:
        """The Lagrangian bound of the present node."""
        total, reduced = 0, {number: self._weights[number] * _PRECISION for number in self._columns}
        for (rows, needed), multiplier in zip(self._cuts, multipliers, strict=True):
            if multiplier > 0:
                price = ceil(multiplier * _PRECISION) * self._unit
                total += price * needed
                for number in rows:
                    reduced[number] -= price
        total += sum(reduced.pop(number) * taken for number, taken in self._node.fixed)
        return -(-(total + sum(cost for cost in reduced.values() if cost < 0)) // _PRECISION)

    def _has_stalled(self, upper: int) -> bool:
        window = _NODE_WINDOW if self._node.fixed else _ROOT_WINDOW
        if len(self._history) <= window:
            return False
        earlier, now = self._history[-1 - window], self._history[-1]
        return now - earlier < _LEAST_PROGRESS * (upper / self._unit - earlier)

    def _enter(self, node: _Node) -> None:
        for number, _ in self._node.fixed:
            self._program.changeColBounds(self._columns[number], 0, 1)
        self._node, self._history = node, []
        for number, taken in self._node.fixed:
            self._program.changeColBounds(self._columns[number], taken, taken)
