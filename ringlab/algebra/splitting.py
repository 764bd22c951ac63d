"""An element's polynomial, and what it gives: high powers of the element, and idempotents."""

from collections.abc import Callable
from typing import Any

from ringlab.algebra.field_polynomials import require_time_to_factor
from ringlab.algebra.howell import combinations
from ringlab.algebra.structure import Algebra
from ringlab.algebra.vectors import Vector, joined
from ringlab.budget import checked, checkpoint
from ringlab.caching import cached_property


class Powers:
    """The powers of a, up to a monic polynomial of the least degree that vanishes at a.

    That degree is at most the rank, by Cayley and Hamilton. So they take no more products of a matrix and a
    vector than a single product of two dense elements does. The local factors need m to be a power of p.
    """

    def __init__(self, algebra: Algebra, p: int, times_a: Callable[[Vector], Vector]) -> None:
        self._algebra, self._p, self._powers = algebra, p, [algebra.one]
        self._coefficients: list[int] = []
        while not self._coefficients:
            for _ in checked(range(min(len(self._powers), algebra.rank + 1 - len(self._powers)))):
                self._powers.append(times_a(self._powers[-1]))
            kernel = combinations(self._powers, algebra.zero_ideal).kernel
            if monic := [index for index in kernel.rows if kernel.pivot(index) == 1]:
                self._coefficients = kernel.space.coordinates(kernel.rows[min(monic)])[: min(monic) + 1]
        self.degree = len(self._coefficients) - 1

    @cached_property
    def are_basis(self) -> bool:
        """Whether they are the basis vectors, as in a ring in one variable."""
        return tuple(self._powers[: len(self._coefficients) - 1]) == self._algebra.unit_ideal.basis

    def _polynomial(self, modulus: int) -> Any:
        from flint import fmpz_mod_poly_ctx

        return fmpz_mod_poly_ctx(modulus)(self._coefficients)

    def _value(self, f: Any) -> Vector:
        ambient = self._algebra.space
        coefficients = joined(list(map(int, f.coeffs())), ambient.width)
        return self._algebra.reduce(
            coefficients if self.are_basis else ambient.combine(coefficients, self._powers)
        )

    def power(self, exponent: int) -> Vector:
        if exponent < len(self._powers):
            return self._powers[exponent]
        if not self._powers[-1]:
            return 0
        f = self._polynomial(self._algebra.space.modulus)
        return self._value(f.context().gen().pow_mod(exponent, f))

    @cached_property
    def _factors(self) -> list[tuple[Any, int]]:
        """The irreducible factors of the polynomial modulo p, with their exponents."""
        require_time_to_factor(self.degree, self._p)
        return list(self._polynomial(self._p).factor()[1])

    def residue_degrees(self) -> list[int]:
        """For each local factor of Z/m[a], the degree of its residue field."""
        return [factor.degree() for factor, _ in self._factors] if self._powers[-1] else [1]

    def idempotents(self) -> list[Vector]:
        """The primitive idempotents of Z/m[a], by the Chinese remainder theorem."""
        residues, f = self._polynomial(self._p), self._polynomial(self._algebra.space.modulus)
        found = []
        for factor, exponent in checked(self._factors):
            primary = factor**exponent
            others = residues // primary
            e = f.context()(list(map(int, (others * others.xgcd(primary)[1]).coeffs())))
            while (square := e * e % f) != e:  # Newton's step lifts it from GF(p).
                checkpoint()
                e = (3 * square - 2 * e * square) % f
            found.append(self._value(e))
        return found
