"""Sparse elimination over a local ring, for any number of unknowns in a row.

Rows are taken by the least valuation among their coefficients. A pivot then divides every coefficient
that is still to come, so substituting for it loses no solution, and a row in two unknowns stays one:
the substitutions form a union-find forest, whose paths are compressed as they are walked. Where
the ideals are not a chain only units can be pivots, and the rows without one are left to `coordinates`.
"""

from collections import defaultdict
from collections.abc import Sequence
from typing import TypeAlias

from ringlab.budget import checkpoint
from ringlab.minlin.linear.arithmetic import ONE, Arithmetic, Residues, Row, Values
from ringlab.minlin.linear.coordinates import ScalarSystem

Reason: TypeAlias = int | tuple["Reason", ...]
"""Where a derived row comes from: the position of a given row, or the reasons of its parents."""


class SparseElimination:
    """The value of each pivot in terms of later unknowns, with the reason for it."""

    def __init__(self, arithmetic: Arithmetic) -> None:
        self.steps = 0
        self._slowness = 1 if isinstance(arithmetic, Residues) else 2
        self._arithmetic = arithmetic
        self._pivots: dict[int, tuple[Row, Reason]] = {}
        self._mentioned: set[int] = set()
        self._scalars: ScalarSystem | None = None

    def values(self) -> Values:
        values = self._scalars.values() if self._scalars else {}
        evaluate = self._arithmetic.evaluate
        for unknown, (value, _) in reversed(self._pivots.items()):
            values[unknown] = evaluate(value, values)
        return values

    def eliminate(self, rows: Sequence[Row], forgiving: bool) -> Reason | None:
        """Why the rows are inconsistent, if they are. With `forgiving`, contradictions are passed over.

        There is one pass for each depth, in rising order. A row that has become deeper than its pass waits
        for a later one, so each row is substituted into at most once for each depth.
        """
        waiting: defaultdict[int, list[tuple[Reason, Row]]] = defaultdict(list, {1: list(enumerate(rows))})
        while waiting:
            level = min(waiting)
            if level > 1 and not self._arithmetic.is_chain:
                return self._finish_by_coordinates(waiting[level], forgiving)
            for origin, given in waiting.pop(level):
                checkpoint()
                row, reason = self._substituted(given, origin)
                if not row:
                    continue
                pivot, depth = self._best_pivot(row)
                if pivot == ONE:
                    if not forgiving:
                        return reason
                elif depth > level:
                    waiting[depth].append((reason, row))
                else:
                    self._pivots[pivot] = self._arithmetic.solved_for(row, pivot), reason
                    self._mentioned.update(row)
        return None

    def _best_pivot(self, row: Row) -> tuple[int, int]:
        """An unknown of least depth, and that depth. It is ONE if the row has no solution."""
        depth, mentioned = self._arithmetic.depth, self._mentioned
        # An unknown that no earlier pivot depends on makes no fill-in, and no path longer.
        least, _, _, pivot = min((depth(a), u == ONE, u in mentioned, u) for u, a in row.items())
        return pivot, least

    def _substituted(self, row: Row, reason: Reason) -> tuple[Row, Reason]:
        """The row in terms of the unknowns that are no pivots."""
        pivots = self._pivots
        stale = [unknown for unknown in row if unknown in pivots]
        if not stale:
            return row, reason
        result, reasons = dict(row), [reason]
        for unknown in stale:
            if not pivots.keys().isdisjoint(pivots[unknown][0]):
                self._compress(unknown)
            value, origin = pivots[unknown]
            self._arithmetic.add_multiple(result, result.pop(unknown), value)
            self.steps += (2 + len(value) // 8) * self._slowness
            reasons.append(origin)
        return result, tuple(reasons)

    def _compress(self, start: int) -> None:
        """Rewrite the value of a pivot without other pivots. Paths are too long for recursion."""
        pivots, is_current = self._pivots, self._pivots.keys().isdisjoint
        stack = [start]
        while stack:
            value, reason = pivots[stack[-1]]
            if behind := [u for u in value if u in pivots and not is_current(pivots[u][0])]:
                stack += behind
            else:
                checkpoint()
                pivots[stack.pop()] = self._substituted(value, reason)

    def _finish_by_coordinates(self, waiting: list[tuple[Reason, Row]], forgiving: bool) -> Reason | None:
        self._scalars = ScalarSystem(self._arithmetic.algebra)
        reasons = []
        for origin, given in waiting:
            row, reason = self._substituted(given, origin)
            reasons.append(reason)
            self.steps += 30
            if not self._scalars.add(row) and not forgiving:
                return tuple(reasons[position] for position in self._scalars.conflict())
        return None
