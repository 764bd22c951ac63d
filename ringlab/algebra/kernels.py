"""Faster arithmetic for algebras of special shapes, and the one place that chooses it."""

from collections.abc import Sequence
from functools import partial
from itertools import count
from math import gcd, prod
from typing import Any

from ringlab.algebra.field_polynomials import flint_polynomials, is_irreducible
from ringlab.algebra.howell import combinations
from ringlab.algebra.integers import factor, prime_power
from ringlab.algebra.kronecker import BitKronecker, Kronecker, Relation, fits, lane_count, triangular_set
from ringlab.algebra.polynomials import Monomial, Polynomial
from ringlab.algebra.splitting import Powers
from ringlab.algebra.structure import Algebra
from ringlab.algebra.vectors import Space, Vector, joined
from ringlab.budget import checkpoint, require_time
from ringlab.caching import cached_property

# The general product handles about rank^2 lanes. Past this many bits a kernel is faster, in one variable.
_MOST_GENERAL_BITS = 2048
# In several variables the coordinates must also be rearranged, so it takes this many times more.
_REARRANGING = 20


def fastest_algebra(
    general: Algebra, standard: Sequence[Monomial], monic: dict[Monomial, Polynomial]
) -> Algebra:
    """The same algebra, which has these standard monomials and monic relations, with the fastest kernel."""
    rank = general.rank
    if rank == 1:
        return Residues(general)
    bits = rank**2 * max(8, general.space.width)
    if bits <= _MOST_GENERAL_BITS:
        return general
    if (relations := triangular_set(monic)) is None or not fits(relations, general.space):
        return Large(general)
    is_large = bits > _MOST_GENERAL_BITS * _REARRANGING and 4 * lane_count(relations) <= rank**2
    if len(relations) > 1 and not is_large:
        return Large(general)
    return Triangular(general, standard, relations)


def _coefficients(relation: Relation, p: int) -> tuple[int, ...]:
    """Those of a relation in one variable, modulo p, constant term first."""
    x, degree, tail = relation
    lower = {monomial[x]: -c % p for monomial, c in tail.items()}
    return (*(lower.get(i, 0) for i in range(degree)), 1)


class _Kernel(Algebra):
    """An algebra that takes over all the data of a general one, and computes some things faster."""

    def __init__(self, general: Algebra) -> None:
        vars(self).update(vars(general))


class Residues(_Kernel):
    """Z/m, whose vectors are the residues themselves."""

    def __init__(self, general: Algebra) -> None:
        super().__init__(general)
        self._modulus = self.space.modulus

    def integer(self, n: int) -> Vector:
        return n % self._modulus

    def add(self, u: Vector, v: Vector) -> Vector:
        return (u + v) % self._modulus

    def subtract(self, u: Vector, v: Vector) -> Vector:
        return (u - v) % self._modulus

    def multiply(self, u: Vector, v: Vector) -> Vector:
        return u * v % self._modulus

    def scale(self, c: int, v: Vector) -> Vector:
        return c * v % self._modulus

    def power(self, v: Vector, exponent: int) -> Vector:
        if exponent.bit_length() * self._modulus.bit_length() ** 2 > 1 << 32:  # `pow` cannot be interrupted.
            return super().power(v, exponent)
        return pow(v, exponent, self._modulus)

    def inverse(self, v: Vector) -> Vector | None:
        return pow(v, -1, self._modulus) if gcd(v, self._modulus) == 1 else None


class Large(_Kernel):
    """An algebra in which a product of dense elements builds a matrix. So a high power builds only one."""

    def power(self, v: Vector, exponent: int) -> Vector:
        if exponent < 1 << 12 or self.multiplies_quickly or 4 * v.bit_count() < self.rank:
            return super().power(v, exponent)
        self.multiples(v)  # This caches the matrix of v.
        return Powers(self, self.space.modulus, partial(self.multiply, v)).power(exponent)


class Reduction:
    """A ring in one variable modulo a prime p, as FLINT's polynomials over a field modulo `relation`."""

    def __init__(
        self, ambient: Space, standard: Sequence[Monomial], relations: Sequence[Relation], p: int
    ) -> None:
        import flint

        self.p, self._space, self._standard = p, ambient, standard
        self._x, degree, tail = relations[-1]
        self._alpha = relations[0][0] if len(relations) > 1 else None
        self._polynomials: Any = partial(flint.nmod_poly, mod=p) if p < 2**63 else flint.fmpz_mod_poly_ctx(p)
        if self._alpha is not None:
            self._polynomials = flint_polynomials(p, _coefficients(relations[0], p))
        lower = self._polynomial([tail.get(monomial, 0) for monomial in standard])
        self.relation = self._polynomials([0] * degree + [1]) - lower

    def _polynomial(self, coordinates: list[int]) -> Any:
        if self._alpha is None:
            return self._polynomials(coordinates)
        field = self._polynomials.base_field()
        scalars = [[0] * int(field.degree()) for _ in range(len(coordinates) // int(field.degree()))]
        for monomial, c in zip(self._standard, coordinates, strict=True):
            scalars[monomial[self._x]][monomial[self._alpha]] = c
        return self._polynomials(list(map(field, scalars)))

    def polynomial(self, v: Vector) -> Any:
        return self._polynomial(self._space.coordinates(v))

    def vector(self, f: Any) -> Vector:
        """A lift of a polynomial of lower degree than the relation."""
        if self._alpha is None:
            return joined(list(map(int, f.coeffs())), self._space.width)
        scalars = [f[i].to_list() for i in range(self.relation.degree())]
        return joined([int(scalars[m[self._x]][m[self._alpha]]) for m in self._standard], self._space.width)


class Triangular(_Kernel):
    """An algebra whose monic relations are a triangular set and monomials."""

    def __init__(self, general: Algebra, standard: Sequence[Monomial], relations: Sequence[Relation]) -> None:
        super().__init__(general)
        self._standard, self._relations = standard, relations
        self.multiplies_quickly = lane_count(relations) * self.space.width <= 1 << 16
        # In several variables, two sparse factors are multiplied faster term by term.
        self._few_bits = lane_count(relations) * self.space.modulus.bit_length() ** 2 // 64
        if len(relations) == 1:
            self._few_bits = 0

    @cached_property
    def _kronecker(self) -> Kronecker:
        kind = BitKronecker if self.space.modulus == 2 else Kronecker
        return kind(self.space, self._standard, self._relations)

    def multiply(self, u: Vector, v: Vector) -> Vector:
        if self._few_bits and (u.bit_count() * v.bit_count() <= self._few_bits or u in self._multiples):
            return super().multiply(u, v)
        return self.reduce(self._kronecker.multiply(u, v))

    def _inverse_among_powers(self, v: Vector) -> Vector | None:
        """In characteristic p^k, a high power t = v^(p^j) has no nilpotent part modulo p.

        So where the residue fields are few and small, the powers of t span little, and hold its inverse.
        """
        if (power := prime_power(self.space.modulus)) is None:
            return super().inverse(v)
        cofactor = self.power(v, next(power[0] ** j for j in count(1) if power[0] ** j >= self.rank) - 1)
        t, powers, spanned = self.multiply(v, cofactor), [self.one], self.zero_ideal.echelon()
        while spanned.insert(powers[-1]):
            if len(powers) > self.rank // 8:
                return super().inverse(v)
            checkpoint()
            powers.append(self.multiply(t, powers[-1]))
        found = combinations(powers[1:], self.zero_ideal).preimage(self.one)
        return None if found is None else self.multiply(cofactor, self.space.combine(found, powers))

    @cached_property
    def reductions(self) -> list[Reduction]:
        """In one variable over Z/m or a Galois ring, one for each prime, if the primes are easy to find."""
        m, (*scalars, _) = self.space.modulus, self._relations
        primes = [p for p, _ in (factor(m) if m < 2**64 else filter(None, [prime_power(m)]))]
        if len(scalars) > 1 or self.rank < prod(degree for _, degree, _ in self._relations):
            return []
        if not all(is_irreducible(_coefficients(alpha, p), p) for alpha in scalars for p in primes):
            return []
        return [Reduction(self.space, self._standard, self._relations, p) for p in primes]

    def inverse(self, v: Vector) -> Vector | None:
        """By Euclid's algorithm modulo each prime, and then Newton's method, which squares the error."""
        if not self.reductions:
            return self._inverse_among_powers(v)
        m, w, squarefree = self.space.modulus, 0, prod(part.p for part in self.reductions)
        require_time(1e-10 * (self.rank * max(16, m.bit_length())) ** 1.6)
        for part in self.reductions:
            common, cofactor, _ = part.polynomial(v).xgcd(part.relation)
            if common.degree() > 0:  # Another relation may still make v a unit.
                return super().inverse(v) if self.zero_ideal.rows else None
            others = squarefree // part.p
            w = self.space.add_multiple(w, others * pow(others, -1, part.p), part.vector(cofactor))
        while squarefree < m and (error := self.subtract(self.one, self.multiply(v, w))):
            checkpoint()
            w = self.add(w, self.multiply(w, error))
        return self.reduce(w)
