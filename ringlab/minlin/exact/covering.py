"""Branch and cut for the lightest set of rows that hits a growing list of cores.

The linear programs are solved in floating point, and nothing rests on that: each bound is worked out
in integers from the multipliers, which give a true bound whatever they are.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from math import ceil
from random import Random

import highspy

from ringlab.budget import checkpoint, seconds_left
from ringlab.minlin.exact.cores import LocalPart, RowPart
from ringlab.minlin.exact.packings import Packing, rounded_up
from ringlab.minlin.exact.parts import ListedPart, Microseconds
from ringlab.minlin.exact.trees import Node, Tree

PRECISION = 1 << 40
"""The denominator of a multiplier."""
TOLERANCE = 1e-6
_SECONDS_PER_SOLVE = 0.5
# Cutting goes on until this many rounds have closed less than this part of the gap.
_ROOT_WINDOW, _NODE_WINDOW, _LEAST_PROGRESS = 8, 1, 0.05

Shares = dict[int, float]
"""How much of each row a solution of the program deletes, where that is more than 0."""


def by_branch_and_cut(part: LocalPart, rng: Random) -> Iterator[Microseconds]:
    """Solve the hitting set problem as a linear program, and look for cores that cut its solution off."""
    return BranchAndCut(part, is_kept=False).steps(rng)


def by_cuts_of_cycles(part: ListedPart, rng: Random) -> Iterator[Microseconds]:
    """The same for a signed graph, on a copy in rows. The two pass each better assignment to the other."""
    rows = RowPart(part.factors, dict(part.rows), list(part.weights), part.hard)
    rows.offer(part.values())
    for work in by_branch_and_cut(rows, rng):
        if part.upper < rows.upper:
            rows.offer(part.values())
        elif rows.upper < part.upper:
            part.offer(rows.values())
        part.prove(rows.lower)
        yield work


def new_program() -> highspy.Highs:
    """An empty linear program. Without presolving, each run starts from the basis of the last."""
    program = highspy.Highs()
    program.silent()
    program.setOptionValue("presolve", "off")
    return program


def run_briefly(program: highspy.Highs) -> bool:
    """Go on with a program for a short time, and say whether that work has ended."""
    # HiGHS counts its time from its first run.
    program.setOptionValue("time_limit", program.getRunTime() + min(_SECONDS_PER_SOLVE, seconds_left()))
    program.run()
    return bool(program.getModelStatus() != highspy.HighsModelStatus.kTimeLimit)


@dataclass(order=True)
class _Case(Node):
    """The assignments that break (True) or keep (False) certain rows. Its evidence is a `Packing`."""

    estimate: float
    decided: tuple[tuple[int, bool], ...]


class BranchAndCut(Tree[_Case]):
    """The program deletes shares of the rows, as little weight as possible, that add up to 1 in each core.

    Its dual is the best packing of the same cores. At worst the tree is exponential in the number of rows.
    """

    def __init__(self, part: LocalPart, is_kept: bool) -> None:
        self._part, self._unit = part, max(1, part.upper // 100)
        self._program = new_program()
        self._columns: dict[int, int] = {}
        self._cuts: dict[tuple[frozenset[int], int], None] = {}
        """Sets of rows, each with the number of them that must be deleted."""
        self._known = 0
        self._rivals: set[int] = set()
        super().__init__(_Case(0, 0, ()), is_kept)

    def steps(self, rng: Random) -> Iterator[Microseconds]:
        """Add the new cores, solve the program, and look for more cores, until the caller stops."""
        part = self._part
        while True:
            self._add_new_cores()
            self._work: Microseconds = 200 + len(self._cuts) + len(self._columns)
            shares = self._step()
            part.prove(self.lower(part.upper))
            yield self._work
            if shares is not None:
                yield from part.cores_missed_by(shares, rng)

    def _add_new_cores(self) -> None:
        """Of rows that clash in pairs, all but one must go. That is no core, so a kept tree does without."""
        best = self._part.best
        for core in best.cores[self._known :]:
            self._add_cut(best.soft(core), 1)
            if len(core) == 2 and not self._rivals.issuperset(core) and not self._kept:
                rivals = best.rivals(*core)
                self._rivals.update(rivals)
                self._add_cut(rivals, len(rivals) - 1)
        self._known = len(best.cores)

    def _add_cut(self, rows: list[int], needed: int) -> None:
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
        # A row that is heavier than the first upper bound is never deleted, however heavy it is.
        return min(self._part.weights[number], 200 * self._unit) / self._unit

    def _step(self) -> Shares | None:
        """Solve one program, and return its solution if new cores could help. Otherwise close or split."""
        node, upper = self._node, self._part.upper
        kept = {number for number, is_broken in node.decided if not is_broken}
        clash = next((rows for rows, needed in self._cuts if len(rows - kept) < needed), None)
        if clash is not None:
            self._raise_bound(upper, Packing({clash: upper}, 1, dict(node.decided)))
        elif not self._solve():
            return None
        if node.bound < upper:
            solution = zip(self._columns, self._program.getSolution().col_value, strict=True)
            shares = {number: x for number, x in solution if x > TOLERANCE}
            number = self._row_to_decide(shares)
            if number is None:
                return shares
            cases = [(*node.decided, (number, is_broken)) for is_broken in (False, True)]
            self._split(number, [_Case(node.bound, node.estimate, decided) for decided in cases])
        self._move_on()
        return None

    def _row_to_decide(self, shares: Shares) -> int | None:
        """A heavy row whose share is far from 0 and 1, or None if it is better to look for cores."""
        if any(x <= 1 - TOLERANCE for x in shares.values()):
            if not self._has_stalled():
                return None
            return max(shares, key=lambda n: (1 - TOLERANCE - shares[n]) * shares[n] * self._cost(n))
        if sum(self._part.weights[number] for number in shares) < self._part.upper:
            return None
        # Only rounding keeps the node open, as it may with huge weights.
        undecided = self._columns.keys() - dict(self._node.decided).keys()
        return max(undecided, key=lambda number: shares.get(number, 0))

    def _solve(self) -> bool:
        """Go on with the present program, and say whether it is solved."""
        is_solved = run_briefly(self._program)
        self._work += self._program.getInfo().simplex_iteration_count * (10 + len(self._cuts) // 10)
        if is_solved:
            self._node.estimate = self._program.getObjectiveValue()
            self._history.append(self._node.estimate)
            self._use_multipliers(self._program.getSolution().row_dual)
        return is_solved

    def _use_multipliers(self, multipliers: list[float]) -> None:
        """The Lagrangian bound. Where each cut is one core, fitting its prices gives a packing as good."""
        part, decided = self._part, dict(self._node.decided)
        total, prices = 0, {}
        reduced = {number: part.weights[number] * PRECISION for number in self._columns}
        for (rows, needed), multiplier in zip(self._cuts, multipliers, strict=True):
            if multiplier > 0:
                price = ceil(multiplier * PRECISION) * self._unit
                total += price * needed
                for number in rows:
                    reduced[number] -= price
                if needed == 1:
                    prices[rows] = price
        total += sum(reduced.pop(number) * is_broken for number, is_broken in decided.items())
        total += sum(cost for cost in reduced.values() if cost < 0)
        bound, packing = rounded_up(total, PRECISION, part.cost_step), Packing(prices, PRECISION, decided)
        # Fitting may win back the last units, which floating point loses in huge weights.
        if 0 < part.upper - bound <= part.upper >> 20:
            bound = max(bound, packing.fitted(part.weights, part.upper).bound(part.weights, part.cost_step))
        self._raise_bound(bound, packing)

    def _raise_bound(self, bound: int, evidence: Packing) -> None:
        if bound > self._node.bound:
            self._node.evidence, self._node.bound = evidence, bound

    def _has_stalled(self) -> bool:
        window = _NODE_WINDOW if self._node.decided else _ROOT_WINDOW
        if len(self._history) <= window:
            return False
        earlier, now = self._history[-1 - window], self._history[-1]
        gap = self._part.upper / self._unit - earlier
        return now - earlier < max(TOLERANCE, _LEAST_PROGRESS * gap)

    def _enter(self, node: _Case) -> None:
        self._history: list[float] = []
        for number, _ in self._node.decided:
            self._program.changeColBounds(self._columns[number], 0, 1)
        for number, is_broken in node.decided:
            self._program.changeColBounds(self._columns[number], is_broken, is_broken)
