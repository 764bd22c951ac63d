"""The residue field of a local algebra, and quotients of ideals as vector spaces over it."""

import random
from collections.abc import Callable, Iterator, Sequence
from typing import Any

from more_itertools import chunked

from ringlab.algebra.field_polynomials import flint_polynomials
from ringlab.algebra.howell import LinearMap, Span, combinations
from ringlab.algebra.local import LocalStructure
from ringlab.algebra.structure import Algebra
from ringlab.algebra.vectors import Vector, space
from ringlab.budget import require_time
from ringlab.caching import cached_property

# Trying every element is the faster way to roots while the field has this many for a coefficient.
_TRIED_PER_COEFFICIENT = 32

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
    """R/M, a field of the `order` p^degree. An element is given by any vector of R that lifts it.

    As GF(p)[alpha], its elements are also `Scalar`s. FLINT does the work on matrices and polynomials.
    """

    def __init__(self, local: LocalStructure) -> None:
        self.local, self.algebra = local, local.algebra
        self.order = local.residue_order
        self.p = local.radical.additive_order(self.algebra.one)
        self.basis = [
            self.algebra.space.unit(i) for i in range(self.algebra.rank) if local.radical.pivot(i) > 1
        ]
        """A basis over GF(p) that takes no search."""
        self.degree = len(self.basis)

    @cached_property
    def quotient(self) -> Algebra:
        """R/M in the coordinates of R. It has one vector for each element."""
        algebra, radical = self.algebra, self.local.radical
        if radical.order == algebra.zero_ideal.order:
            return algebra
        return Algebra(radical, radical.reduce(algebra.one), algebra.actions, algebra.steps)

    def teichmuller(self, v: Vector) -> Vector:
        """The one element of v + M with t^q = t. In characteristic p, these form a subfield."""
        while (power := self.algebra.power(v, self.order)) != v:
            v = power
        return v

    def _candidates(self) -> Iterator[Vector]:
        """Elements among which one generates the field. At least half of the random ones do."""
        yield from reversed(self.algebra.generators)
        rng, ambient = random.Random(0), self.algebra.space
        while True:
            yield ambient.from_entries((i, rng.randrange(self.p)) for i in range(ambient.rank))

    def _generates(self, v: Vector) -> bool:
        spanned = self.local.radical.extended(self.algebra.powers(v, self.degree))
        return spanned.order == self.algebra.unit_ideal.order

    @cached_property
    def generator(self) -> Vector:
        """A lift of alpha that is a root of unity."""
        if self.degree == 1:
            return self.algebra.one
        return self.teichmuller(next(filter(self._generates, self._candidates())))

    @cached_property
    def powers(self) -> list[Vector]:
        """Lifts of 1, alpha, ..., which are a basis over GF(p)."""
        return self.algebra.powers(self.generator, self.degree)

    @cached_property
    def _from_powers(self) -> LinearMap:
        return combinations(self.powers, self.local.radical)

    def scalar(self, v: Vector) -> Scalar:
        """The inverse of `lift`."""
        domain = space(self.algebra.space.modulus, self.degree)
        return [c % self.p for c in domain.coordinates(self._from_powers.lift(v))]

    @cached_property
    def polynomial(self) -> list[int]:
        """The minimal polynomial of alpha over GF(p), constant term first."""
        top = self.algebra.multiply(self.generator, self.powers[-1])
        return [-c % self.p for c in self.scalar(top)] + [1]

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
        combination = combinations([self.algebra.multiply(c, v) for v in basis for c in self.powers], lower)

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

    def _scalar_roots(self, f: Sequence[Scalar]) -> list[Scalar]:
        # FLINT cannot be interrupted. It takes about d log d log q products in the field, for the degree d.
        products = len(f) * len(f).bit_length() * self.order.bit_length()
        require_time(3e-9 * products * (self.degree * max(8, self.p.bit_length())) ** 1.2)
        polynomials = flint_polynomials(self.p, tuple(self.polynomial))
        field = polynomials.base_field()
        roots = polynomials([field(list(c)) for c in f]).roots(multiplicities=False)
        return [[int(c) for c in root.to_list()] for root in roots]

    def eigenvalues(self, matrix: Matrix) -> Sequence[Scalar]:
        """The roots in this field of the characteristic polynomial."""
        return sorted(self._scalar_roots([[int(c)] for c in matrix.charpoly().coeffs()]), key=list)

    def roots(self, coefficients: Sequence[Vector]) -> list[Vector]:
        """The roots of a polynomial whose residue is not 0, as vectors of the `quotient`."""
        field = self.quotient
        f = [field.reduce(c) for c in coefficients]
        if self.order <= _TRIED_PER_COEFFICIENT * len(f):
            return [a for a in field.elements() if not field.divide_by_linear(f, a)[1]]
        return sorted(field.reduce(self.lift(root)) for root in self._scalar_roots(list(map(self.scalar, f))))
