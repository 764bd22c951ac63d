"""Equations as rows in numbered unknowns that range over the whole ring."""

from collections.abc import Mapping, Sequence
from functools import cache, partial
from typing import TypeAlias

from ringlab.algebra.vectors import Vector
from ringlab.budget import checkpoint
from ringlab.caching import cached_property
from ringlab.errors import InputError, RingMismatchError
from ringlab.markup import shorten
from ringlab.minlin.equations import Equation
from ringlab.minlin.linear.arithmetic import ONE, Row, Values
from ringlab.minlin.linear.coprime import factors_of
from ringlab.minlin.linear.factors import Factors
from ringlab.minlin.systems import System
from ringlab.rings import Coset, Element, Ideal, Ring

Within: TypeAlias = Ideal | Coset | Mapping[str, Ideal | Coset] | None
"""Where the unknowns lie: all in one ideal or coset, those that a mapping names in their own, or anywhere."""


def cosets_of(system: System, within: Within) -> dict[str, Coset]:
    """The coset of each unknown that is held to one."""
    if within is None:
        return {}
    if not isinstance(within, Mapping):
        return dict.fromkeys(system.unknowns, _as_coset(within, system.ring))
    cosets = {str(name): _as_coset(domain, system.ring) for name, domain in within.items()}
    if absent := cosets.keys() - set(system.unknowns):
        raise InputError(f"{shorten(min(absent))} is held to a coset, but is not an unknown of the system")
    return cosets


def _as_coset(domain: object, ring: Ring) -> Coset:
    coset = Coset(0, domain) if isinstance(domain, Ideal) else domain
    if not isinstance(coset, Coset):
        raise InputError(
            f"unknowns are held to an ideal or a coset, like R.ideal(2), not a {type(domain).__name__}"
        )
    if coset.ideal.ring != ring:
        raise RingMismatchError(f"the ideal is one of {coset.ideal.ring}, and the system is over {ring}")
    return coset


class Encoding:
    """An unknown that is held to a + (g, h) is replaced by a + g*s + h*t, for new unknowns s and t."""

    def __init__(self, system: System, cosets: Mapping[str, Coset], factors: Factors | None = None) -> None:
        """Unless other `factors` are given, they are the local factors of the ring."""
        self.ring = system.ring
        self.factors = factors or Factors(system.ring)
        self._names = system.unknowns
        self._held: dict[int, Row] = {}
        generators: dict[Ideal, list[Vector]] = {}
        fresh = len(self._names)
        for name, coset in cosets.items():
            if coset.ideal not in generators:
                generators[coset.ideal] = [g.vector for g in coset.ideal.generators]
            value = dict(enumerate(generators[coset.ideal], fresh)) | {ONE: coset.representative.vector}
            self._held[self._numbers[name]] = {unknown: a for unknown, a in value.items() if a}
            fresh += len(value)

    @cached_property
    def _numbers(self) -> dict[str, int]:
        return {name: number for number, name in enumerate(self._names)}

    @staticmethod
    def of_changes(system: System, cosets: Mapping[str, Coset]) -> "Encoding":
        """For the changes of an assignment. That of an unknown in a coset lies in the coset's ideal."""
        ideals = {name: Coset(0, coset.ideal) for name, coset in cosets.items()}
        return Encoding(system, ideals, factors_of(system.ring))

    def rows_of_changes(
        self, equations: Sequence[Equation], assignment: Mapping[str, Element]
    ) -> dict[int, Row]:
        """The rows that a change of the assignment must satisfy. Only the broken ones have a constant."""
        arithmetic, rows = self.factors.whole, self.rows(equations)
        for equation, row in zip(equations, rows.values(), strict=True):
            checkpoint()
            left = arithmetic.dot(equation.vectors, [assignment[name].vector for name in equation.unknowns])
            if gap := arithmetic.add(left, row.pop(ONE, 0)):
                row[ONE] = gap
        return rows

    def rows(self, equations: Sequence[Equation]) -> dict[int, Row]:
        """The row of each equation, under its position."""
        arithmetic, number_of, rows = self.factors.whole, self._numbers.__getitem__, {}
        for position, equation in enumerate(equations):
            if position % 64 == 0:
                checkpoint()
            row = dict(zip(map(number_of, equation.unknowns), equation.vectors))  # noqa: B905 - strict is slower
            if 0 in equation.vectors:
                row = {unknown: a for unknown, a in row.items() if a}
            if equation.right:
                row[ONE] = arithmetic.negative(equation.right)
            if self._held:
                for unknown in [unknown for unknown in row if unknown in self._held]:
                    arithmetic.add_multiple(row, row.pop(unknown), self._held[unknown])
            rows[position] = row
        return rows

    def assignment(self, values: Values) -> dict[str, Element]:
        """The system's unknowns under the values of those in the rows."""
        evaluate = self.factors.whole.evaluate
        values = values | {number: evaluate(value, values) for number, value in self._held.items()}
        element = cache(partial(Element, self.ring))  # A long system has few different values.
        return {name: element(values.get(number, 0)) for number, name in enumerate(self._names)}
