"""The residue field of a local algebra, and quotients of ideals as vector spaces over it."""

import random
from collections.abc import Callable, Iterator, Sequence
from typing import Any

from more_itertools import chunked

from ringlab.algebra.howell import LinearMap, Span
from ringlab.algebra.integers import factor, logarithm
from ringlab.algebra.local import LocalStructure
from ringlab.algebra.vectors import Vector, space

Scalar = Sequence[int]
"""An element of the residue field, by its coefficients on the powers of the generator."""

Matrix = Any
"""A matrix of python-flint over the prime field. It acts on columns."""


class Layer:
    """upper/lower as a vector space over GF(p), for two ideals such that p * upper lies in lower."""

    def __init__(self, upper: Span, lower: Span) -> None:
        self.upper, self.lower = upper, lower
        indices = [index for index in sorted(upper.rows) if upper.pivot(index) != lower.pivot(index)]
        self.basis = [lower.reduce(upper.rows[index]) for index in indices]
        self._places = {index: place for place, index in enumerate(indices)}

    def coordinates(self, v: Vector) -> list[int]:
        """The coefficients on `basis` of a member of the upper ideal."""
        ambient = self.upper.space
        found = [0] * len(self.basis)
        while v := self.lower.reduce(v):
            index, entry = ambient.leading(v)
            place = self._places[index]
            found[place] = entry // self.upper.pivot(index)
            v = ambient.add_multiple(v, -found[place], self.basis[place])
        return found


class ResidueField:
    """R/M as GF(p)[alpha]. `powers` are lifts of 1, alpha, ... that form a basis over GF(p)."""

    def __init__(self, local: LocalStructure) -> None:
        self.local, self.algebra = local, local.algebra
        self.order = local.residue_order
        self.p = factor(self.algebra.space.modulus)[0][0]
        self.degree = logarithm(self.order, self.p)
        for candidate in self._candidates():
            self.generator = self.teichmuller(candidate)
            self.powers = [self.algebra.one]
            while len(self.powers) < self.degree:
                self.powers.append(self.algebra.multiply(self.generator, self.powers[-1]))
            if local.radical.extended(self.powers).order == self.algebra.unit_ideal.order:
                break

    def _candidates(self) -> Iterator[Vector]:
        """Elements among which one generates the field. At least half of the random ones do."""
        if self.degree == 1:
            yield 0
        yield from reversed(self.algebra.generators)
        rng, ambient = random.Random(0), self.algebra.space
        while True:
            yield ambient.from_entries((i, rng.randrange(self.p)) for i in range(ambient.rank))

    def teichmuller(self, v: Vector) -> Vector:
        """The one element of v + M with t^q = t. In characteristic p, these form a subfield."""
        return self.local.teichmuller(self.local.radical.reduce(v))

    @property
    def polynomial(self) -> list[int]:
        """The minimal polynomial of alpha over GF(p), constant term first."""
        domain = space(self.algebra.space.modulus, self.degree)
        graph = ((domain.unit(e), power) for e, power in enumerate(self.powers))
        top = self.algebra.power(self.generator, self.degree)
        lower_terms = LinearMap(domain, graph, self.local.radical).lift(top)
        return [-c % self.p for c in domain.coordinates(lower_terms)] + [1]

    def lift(self, scalar: Scalar) -> Vector:
        total = 0
        for c, power in zip(scalar, self.powers, strict=True):
            total = self.algebra.space.add_multiple(total, c, power)
        return self.algebra.reduce(total)

    def combine(self, scalars: Sequence[Scalar], vectors: Sequence[Vector]) -> Vector:
        """The sum of the vectors, each times a lift of its scalar."""
        total = 0
        for scalar, v in zip(scalars, vectors, strict=True):
            total = self.algebra.add(total, self.algebra.multiply(self.lift(scalar), v))
        return total

    def coefficients(self, basis: Sequence[Vector], lower: Span) -> Callable[[Vector], list[Scalar]]:
        """The inverse of `combine`, for vectors that are independent modulo an ideal."""
        domain = space(self.algebra.space.modulus, len(basis) * self.degree)
        products = (self.algebra.multiply(power, v) for v in basis for power in self.powers)
        combination = LinearMap(domain, ((domain.unit(i), v) for i, v in enumerate(products)), lower)

        def of(v: Vector) -> list[Scalar]:
            source = combination.lift(v)
            return list(chunked((c % self.p for c in domain.coordinates(source)), self.degree))

        return of

    def random(self, rng: random.Random) -> Scalar:
        return [rng.randrange(self.p) for _ in range(self.degree)]

    def matrix(self, rows: Sequence[Sequence[Any]], width: int) -> Matrix:
        return self._matrix(len(rows), width, [entry for row in rows for entry in row])

    def _matrix(self, *shape_and_entries: object) -> Matrix:
        import flint

        if self.p < 2**63:
            return flint.nmod_mat(*shape_and_entries, self.p)
        return flint.fmpz_mod_mat(*shape_and_entries, flint.fmpz_mod_ctx(self.p))

    def selection(self, indices: Sequence[int], width: int) -> Matrix:
        """The matrix that picks these entries from a column of `width` entries."""
        picking = self._matrix(len(indices), width)
        for row, index in enumerate(indices):
            picking[row, index] = 1
        return picking

    def columns(self, vectors: Sequence[Vector], layer: Layer) -> Matrix:
        """The matrix whose columns are the coordinates of the vectors."""
        return self.matrix([layer.coordinates(v) for v in vectors], len(layer.basis)).transpose()

    def kernel(self, matrix: Matrix) -> tuple[Matrix, list[int]]:
        """A matrix whose columns span the kernel, and the free unknowns.

        Column j is 1 at the free unknown j, and 0 at the other free ones.
        """
        echelon, rank = matrix.rref()
        pivots: list[int] = []
        free = []
        for column in range(matrix.ncols()):
            if len(pivots) < rank and int(echelon[len(pivots), column]):
                pivots.append(column)
            else:
                free.append(column)
        # Products with these matrices move entries far faster than Python can.
        spread = self.selection(free, matrix.ncols()).transpose()
        entries = self.selection(range(rank), matrix.nrows()) * (echelon * spread)
        return spread - self.selection(pivots, matrix.ncols()).transpose() * entries, free

    def eigenvalues(self, matrix: Matrix) -> Sequence[Scalar]:
        """The roots in this field of the characteristic polynomial. They are found by factoring it."""
        import flint

        field = flint.fq_default_ctx(modulus=flint.fmpz_mod_poly_ctx(self.p)(self.polynomial))
        polynomial = flint.fq_default_poly_ctx(field)([int(c) for c in matrix.charpoly().coeffs()])
        return sorted([int(c) for c in root.to_list()] for root, _ in polynomial.roots())
