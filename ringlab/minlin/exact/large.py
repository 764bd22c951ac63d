"""A long system over Z/m. It gets its assignment in arrays, and then rows are made only near the errors."""

from collections.abc import Iterator, Mapping
from itertools import chain
from random import Random

import numpy as np

from ringlab.budget import checked
from ringlab.minlin.arrays import Array, EquationArrays
from ringlab.minlin.exact.cores import LocalPart
from ringlab.minlin.exact.incumbent import Incumbent
from ringlab.minlin.exact.merging import Merging
from ringlab.minlin.linear.arithmetic import ONE, Row, Values
from ringlab.minlin.linear.bulk import Column, PairArrays
from ringlab.minlin.linear.factors import Factors
from ringlab.minlin.linear.repair import RepairState
from ringlab.minlin.systems import System

_ROWS_FOR_AN_ERROR = 12
"""With more errors, the routes near them do not finish. A signed graph has better ones: it is squared."""


class LongSystem(Merging):
    """Equations with at most two terms each. Unknown i is the system's i-th, and so is row i."""

    @classmethod
    def of(cls, system: System, factors: Factors, rng: Random) -> "LongSystem | None":
        """It is None if an equation is too long."""
        equations, names = system._equations, system.unknowns
        coefficients: Column
        rights: Column
        if isinstance(equations, EquationArrays):
            lengths, unknowns = np.diff(equations.starts), equations.unknowns
            coefficients, rights, weights = equations.coefficients, equations.rights, equations.weights
        else:
            scopes, places = [e.unknowns for e in equations], dict(zip(names, range(len(names)), strict=True))
            lengths = np.fromiter(map(len, scopes), int)
            unknowns = np.fromiter(map(places.__getitem__, chain.from_iterable(scopes)), int)
            coefficients = list(chain.from_iterable([e.vectors for e in equations]))
            rights = [e.right for e in equations]
            weights = np.array([e.weight or 0 for e in equations], object)
        if lengths.max() > 2 or not names:
            return None
        weights = weights.astype(np.int64 if weights.max() < 2**40 else object)
        pairs = PairArrays(factors.whole, len(names), lengths, unknowns, coefficients, weights == 0)
        constants: Array = -np.asarray(rights, pairs.ring.dtype) % system.ring.order
        return cls(factors, pairs, constants, weights, rng)

    def is_feasible(self) -> bool:
        return not self.residues[self.pairs.is_crisp].any()

    def assignment(self) -> Values:
        return dict(enumerate(self.values[:-1].tolist()))

    def exact_cost(self) -> int:
        return sum(self.weights[self.broken()].tolist())

    def part(self) -> LocalPart | None:
        """All rows as one part, in the changes from the assignment, if those break few."""
        pairs, residues, broken = self.pairs, self.residues, self.broken()
        is_signed = self._factors.whole.ring.order == 2
        if len(broken) > len(residues) // _ROWS_FOR_AN_ERROR ** (2 if is_signed else 1):
            return None
        states = []
        for factor in self._factors.local:
            rows = _Rows(pairs, residues, factor.ring.order)
            left = {number: rows[number][ONE] for number in checked(broken) if ONE in rows[number]}
            states.append(RepairState(factor, rows, _Incidence(pairs, rows), left))
        weights = self.weights.tolist()
        hard = 1 + sum(weights)
        for number in np.flatnonzero(pairs.is_crisp).tolist():
            weights[number] = hard
        return LocalPart(self._factors, Incumbent(states, weights, hard), len(weights))


class _Rows(Mapping[int, Row]):
    """The rows over one factor, each with its residue as its constant. Each is made when it is first used."""

    def __init__(self, pairs: PairArrays, residues: Array, modulus: int) -> None:
        self._end, self._coefficient, self._residue = pairs.ends.item, pairs.coefficients.item, residues.item
        self._count, self._modulus = len(residues), modulus
        self._made: dict[int, Row] = {}

    def __getitem__(self, number: int) -> Row:
        row = self._made.get(number)
        if row is None:
            row = self._made[number] = {}
            for term in (number, self._count + number):
                if a := self._coefficient(term) % self._modulus:
                    row[self._end(term)] = a
            if residue := self._residue(number) % self._modulus:
                row[ONE] = residue
        return row

    def __contains__(self, number: object) -> bool:
        return number in range(self._count)

    def __iter__(self) -> Iterator[int]:
        return iter(range(self._count))

    def __len__(self) -> int:
        return self._count


class _Incidence(Mapping[int, list[int]]):
    """For each unknown, the rows in which its coefficient is not 0 in one factor."""

    def __init__(self, pairs: PairArrays, rows: _Rows) -> None:
        self._starts, self._incident, self._rows = pairs.starts.data, pairs.incident.data, rows
        self._known: dict[int, list[int]] = {}

    def __getitem__(self, unknown: int) -> list[int]:
        if unknown not in self._known:
            if unknown == ONE:
                raise KeyError(unknown)
            numbers = self._incident[self._starts[unknown] : self._starts[unknown + 1]]
            self._known[unknown] = [number for number in checked(numbers) if unknown in self._rows[number]]
        return self._known[unknown]

    def __iter__(self) -> Iterator[int]:
        return iter(range(len(self)))

    def __len__(self) -> int:
        return len(self._starts) - 2
