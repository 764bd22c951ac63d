"""Rows over a small local ring as clauses, with a literal for each value of each unknown.

Where much must be deleted there are too many cores to list, and a SAT solver reasons better about values.
"""

from collections import defaultdict
from collections.abc import Callable
from functools import cache
from itertools import combinations, product

from ringlab.algebra.vectors import Vector
from ringlab.budget import checkpoint
from ringlab.minlin.exact.maxsat import MaxSat
from ringlab.minlin.linear.arithmetic import ONE, Row, Values
from ringlab.minlin.linear.repair import Assignment


def clause_count(state: Assignment) -> int:
    """About how many clauses the rows would take, or else a number too large for anyone."""
    order = state.arithmetic.ring.order
    arities = (len(row) - (ONE in row) for row in state.rows.values())
    return len(state.incident) * order**2 // 2 + sum(r * order ** min(r - 1, 64) for r in arities if r)


class ValueClauses:
    """Adds the clauses by which the literal `kept(number)` makes that row hold."""

    def __init__(self, maxsat: MaxSat, state: Assignment, kept: Callable[[int], int]) -> None:
        self._maxsat, self._arithmetic = maxsat, state.arithmetic
        self._elements = list(state.arithmetic.algebra.elements())
        self._literals = {unknown: self._exactly_one() for unknown in state.incident}
        self._lies_in = cache(self._new_literal_for_set)
        self._fibres = cache(self._fibres_of)
        for number, row in state.rows.items():
            checkpoint()
            self._imply(kept(number), row)

    def _exactly_one(self) -> dict[Vector, int]:
        checkpoint()
        literals = {value: self._maxsat.variable() for value in self._elements}
        self._maxsat.require(
            [list(literals.values()), *([-a, -b] for a, b in combinations(literals.values(), 2))]
        )
        return literals

    def _fibres_of(self, a: Vector) -> dict[Vector, tuple[Vector, ...]]:
        """For each multiple of a, the values that a takes to it."""
        fibres = defaultdict(list)
        for value in self._elements:
            fibres[self._arithmetic.algebra.multiply(a, value)].append(value)
        return {multiple: tuple(values) for multiple, values in fibres.items()}

    def _new_literal_for_set(self, unknown: int, values: tuple[Vector, ...]) -> int:
        members = [self._literals[unknown][value] for value in values]
        if len(members) == 1:
            return members[0]
        inside = self._maxsat.variable()
        others = (literal for literal in self._literals[unknown].values() if literal not in members)
        self._maxsat.require(
            [*([-member, inside] for member in members), *([-other, -inside] for other in others)]
        )
        return inside

    def _imply(self, kept: int, row: Row) -> None:
        """The values of all terms but one force that of the last."""
        terms = [
            {multiple: self._lies_in(unknown, values) for multiple, values in self._fibres(a).items()}
            for unknown, a in row.items()
            if unknown != ONE
        ]
        clauses = [] if terms else [[-kept]]
        for last in range(len(terms)):
            for choice in product(*(term.items() for term in terms[:last] + terms[last + 1 :])):
                total, clause = row.get(ONE, 0), [-kept]
                for multiple, literal in choice:
                    total = self._arithmetic.add(total, multiple)
                    clause.append(-literal)
                forced = terms[last].get(self._arithmetic.negative(total))
                clauses.append([*clause, forced] if forced else clause)
        self._maxsat.require(clauses)

    def values(self, model: list[int]) -> Values:
        """The assignment in a model."""
        return {
            unknown: value
            for unknown, literals in self._literals.items()
            for value, literal in literals.items()
            if model[literal - 1] > 0
        }
