"""Simplifying rows over any ring: merge equal rows, strip leaves, and split what is left into components."""

from collections.abc import Callable, Iterator
from typing import Generic, TypeVar

from ringlab.budget import checkpoint
from ringlab.minlin.exact.cores import RowPart
from ringlab.minlin.linear.arithmetic import ONE, Arithmetic, Row, Values
from ringlab.minlin.linear.repair import incidence

Kind = TypeVar("Kind", bound=RowPart)


def merge_equal_rows(arithmetic: Arithmetic, rows: dict[int, Row], weights: list[int]) -> None:
    """Of rows that differ by a unit factor, keep the first, with the weight of all."""
    first_on: dict[frozenset[int], int] = {}
    parallel: set[int] = set()
    for number, row in rows.items():
        if number % 1024 == 0:
            checkpoint()
        first = first_on.setdefault(frozenset(row), number)
        if first != number:
            parallel |= {first, number}
    first_like: dict[object, int] = {}
    for number in sorted(parallel):
        checkpoint()
        row = rows[number]
        pivot = next((u for u in sorted(row) if arithmetic.is_unit(row[u])), None)
        form = row if pivot is None else arithmetic.solved_for(row, pivot)
        first = first_like.setdefault((pivot, frozenset(form.items())), number)
        if first != number:
            weights[first] += weights[number]
            del rows[number]


class Simplification(Generic[Kind]):
    """The parts of a system, and the way back from their values. It empties `rows`."""

    fixed_cost = 0

    def __init__(
        self, arithmetic: Arithmetic, rows: dict[int, Row], new_part: Callable[[dict[int, Row]], Kind]
    ) -> None:
        self._arithmetic = arithmetic
        self._rows, self._count = rows, max(rows, default=0) + 1
        self._incident = incidence(rows)
        self._unsatisfied = self._incident.pop(ONE, [])
        self._leaves = list(self._strip_leaves())
        components = list(self._components())
        rows.clear()
        self.parts = list(map(new_part, components))

    def _strip_leaves(self) -> Iterator[tuple[int, Row]]:
        """Take out each row that an unknown of its own can always satisfy, and give that unknown's value."""
        rows = self._rows
        degrees = {unknown: len(numbers) for unknown, numbers in self._incident.items()}
        leaves = [unknown for unknown, degree in degrees.items() if degree == 1]
        for leaf in leaves:
            checkpoint()
            number = next((n for n in self._incident[leaf] if n in rows), None)
            if number is not None and self._arithmetic.is_unit(rows[number][leaf]):
                row = rows.pop(number)
                yield leaf, self._arithmetic.solved_for(row, leaf)
                for unknown in row.keys() - {ONE}:
                    degrees[unknown] -= 1
                    if degrees[unknown] == 1:
                        leaves.append(unknown)

    def _components(self) -> Iterator[dict[int, Row]]:
        """The connected sets of rows that 0 does not satisfy, each in breadth-first order."""
        rows, incident = self._rows, self._incident
        waiting = bytearray(self._count)
        for number in rows:
            waiting[number] = True
        for start in self._unsatisfied:
            if waiting[start]:
                waiting[start] = False
                component, queue = {}, [start]
                for count, number in enumerate(queue):
                    if count % 1024 == 0:
                        checkpoint()
                    # The copies lie in memory in the order of their use, which spares the cache.
                    component[number] = row = rows[number].copy()
                    for unknown in row:
                        for neighbour in incident.pop(unknown, ()):
                            if waiting[neighbour]:
                                waiting[neighbour] = False
                                queue.append(neighbour)
                yield component

    def values(self) -> Values:
        """The best assignment so far."""
        values: Values = {}
        for part in self.parts:
            values |= part.values()
        for leaf, value in reversed(self._leaves):
            values[leaf] = self._arithmetic.evaluate(value, values)
        return values
