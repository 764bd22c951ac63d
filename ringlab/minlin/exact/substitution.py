"""Substituting equations out of a system. The result is smaller, still linear, and has the same optimum."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from heapq import heapify, heappop, heappush

from ringlab.budget import checkpoint
from ringlab.minlin.linear.arithmetic import ONE, Arithmetic, Row, Values, arity


class Substitution:
    """Solves rows for unknowns with a unit coefficient, wherever some optimum satisfies the row.

    Every assignment satisfies a crisp row. And if a row weighs as much as all others on one of its unknowns,
    then changing that unknown to satisfy it loses nothing. That takes away the unknowns of degree 1 and 2.

    A row with more than `longest` unknowns is not substituted, since it would make the others long.
    Each substitution costs the length of the row times the degree of the unknown.
    """

    def __init__(
        self,
        arithmetic: Arithmetic,
        rows: Mapping[int, Row],
        weights: Sequence[int],
        hard: int,
        longest: float,
    ) -> None:
        """Substitute as long as that is possible, for the unknowns of least degree first."""
        self.rows = {number: dict(row) for number, row in rows.items()}
        """What is left, under the same numbers and with the same weights."""
        self.fixed_cost = 0
        """The weight of the rows that have lost all their unknowns, and are false."""
        self._arithmetic, self._weights, self._hard, self._longest = arithmetic, weights, hard, longest
        self._solved: list[tuple[int, Row]] = []
        self._incident: defaultdict[int, set[int]] = defaultdict(set)
        for number, row in list(self.rows.items()):
            checkpoint()
            self._enter(number, row)

        heap = [(len(numbers), unknown) for unknown, numbers in self._incident.items()]
        heapify(heap)
        while heap:
            checkpoint()
            degree, unknown = heappop(heap)
            if degree != len(self._incident[unknown]):
                continue
            chosen = self._row_to_solve(unknown)
            if chosen is not None:
                for neighbour in self._substitute(unknown, chosen):
                    heappush(heap, (len(self._incident[neighbour]), neighbour))

    def _enter(self, number: int, row: Row) -> None:
        for unknown in row.keys() - {ONE}:
            self._incident[unknown].add(number)
        if not arity(row):
            del self.rows[number]
            if row:
                self.fixed_cost += self._weights[number]

    def _row_to_solve(self, unknown: int) -> int | None:
        numbers = self._incident[unknown]
        total = sum(self._weights[number] for number in numbers)
        candidates = [
            (arity(self.rows[number]), number)
            for number in numbers
            if self._weights[number] >= self._hard or 2 * self._weights[number] >= total
        ]
        for length, number in sorted(candidates):
            is_short = length <= self._longest or len(numbers) == 1
            if is_short and self._arithmetic.is_unit(self.rows[number][unknown]):
                return number
        return None

    def _substitute(self, unknown: int, number: int) -> set[int]:
        """Returns the other unknowns of the row, whose degrees have changed."""
        solved = self.rows.pop(number)
        value = self._arithmetic.solved_for(solved, unknown)
        self._solved.append((unknown, value))
        neighbours = solved.keys() - {ONE, unknown}
        for neighbour in neighbours:
            self._incident[neighbour].remove(number)
        for other in self._incident.pop(unknown) - {number}:
            checkpoint()
            row = self.rows[other]
            self._arithmetic.add_multiple(row, row.pop(unknown), value)
            for neighbour in neighbours - row.keys():
                self._incident[neighbour].discard(other)
            self._enter(other, row)
        return neighbours

    def extended(self, values: Values) -> Values:
        """These values of the remaining unknowns, with those of the substituted ones."""
        values = dict(values)
        for unknown, value in reversed(self._solved):
            values[unknown] = self._arithmetic.evaluate(value, values)
        return values
