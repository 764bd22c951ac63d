"""Sparse elimination over a local ring, which finds a solution or the rows that contradict each other.

Rows are taken by the least valuation among their coefficients. A pivot then divides every coefficient
that is still to come, so substituting for it loses no solution, and a row in two unknowns stays one:
the substitutions form a union-find forest, whose paths are compressed as they are walked. Where
the ideals are not a chain only units can be pivots, and the rows without one are left to `coordinates`.
"""

from collections import defaultdict
from collections.abc import Sequence
from typing import TypeAlias

from ringlab.budget import checkpoint
from ringlab.minlin.linear.arithmetic import ONE, Arithmetic, Row, Values
from ringlab.minlin.linear.coordinates import ScalarSystem

Reason: TypeAlias = int | tuple["Reason", ...]
"""Where a derived row comes from: the position of a given row, or the reasons of its parents."""


class Elimination:
    """Eliminates on construction, earlier rows first among those of one valuation.

    `conflict` is None if the rows are consistent, and else the positions of some that are not. With
    `forgiving`, a row that contradicts those before it is passed over instead, and `conflict` stays None.
    """

    def __init__(self, arithmetic: Arithmetic, rows: Sequence[Row], *, forgiving: bool = False) -> None:
        self._arithmetic = arithmetic
        self._forgiving = forgiving
        self._pivots: dict[int, tuple[Row, Reason]] = {}
        self._mentioned: set[int] = set()
        self._scalars: ScalarSystem | None = None
        reason = self._eliminate(rows)
        self.conflict = None if reason is None else positions(reason)

    def values(self) -> Values:
        """A solution, in which an unknown that is free to be anything is 0."""
        values = self._scalars.values() if self._scalars else {}
        evaluate = self._arithmetic.evaluate
        for unknown, (value, _) in reversed(self._pivots.items()):
            values[unknown] = evaluate(value, values)
        return values

    def _eliminate(self, rows: Sequence[Row]) -> Reason | None:
        waiting: defaultdict[int, list[tuple[Reason, Row]]] = defaultdict(list, {1: list(enumerate(rows))})
        while waiting:
            level = min(waiting)
            if level > 1 and not self._arithmetic.is_chain:
                return self._finish_by_coordinates(waiting[level])
            for count, (origin, given) in enumerate(waiting.pop(level)):
                if not count & 63:
                    checkpoint()
                row, reason = self._substituted(given, origin)
                if not row:
                    continue
                pivot, depth = self._best_pivot(row)
                if pivot == ONE:
                    if not self._forgiving:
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

    def _finish_by_coordinates(self, waiting: list[tuple[Reason, Row]]) -> Reason | None:
        self._scalars = ScalarSystem(self._arithmetic.algebra)
        reasons = []
        for origin, given in waiting:
            row, reason = self._substituted(given, origin)
            reasons.append(reason)
            if not self._scalars.add(row) and not self._forgiving:
                return tuple(reasons[position] for position in self._scalars.conflict())
        return None


def positions(reason: Reason) -> list[int]:
    """The given rows that a reason rests on."""
    found, seen, stack = set(), set(), [reason]
    while stack:
        part = stack.pop()
        if isinstance(part, int):
            found.add(part)
        elif id(part) not in seen:
            seen.add(id(part))
            stack += part
    return sorted(found)
