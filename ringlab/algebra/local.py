"""The radical and the primitive idempotents of an algebra, and the layers of a local one."""

import random
from collections.abc import Iterable, Iterator, Sequence
from functools import partial, reduce
from itertools import zip_longest
from math import lcm, prod
from operator import and_

from ringlab.algebra.groebner import Basis, TermOrder
from ringlab.algebra.howell import Span, combinations
from ringlab.algebra.integers import factor_with, prime_power
from ringlab.algebra.quotient import factor_basis, quotient_algebra
from ringlab.algebra.splitting import Powers
from ringlab.algebra.structure import Algebra, transfer
from ringlab.algebra.sums import Summands
from ringlab.algebra.vectors import Vector, space
from ringlab.budget import bounded, checked, checkpoint, require_within
from ringlab.caching import cached_property

# From this rank on, polynomials of elements repay loading FLINT.
_LARGE_RANK = 33
# Up to this exponent, a power is quicker by squaring.
_LOW_POWER = 7


class _Frobenius:
    """The linear map a -> a^p on R/pR. It fixes exactly the span of the idempotents (Berlekamp)."""

    def __init__(self, algebra: Algebra, p: int, powers: Sequence[Vector]) -> None:
        """`powers` has the p-th power of each generator."""
        self.algebra, self.p = algebra, p
        self.multiples_of_p = algebra.ideal([algebra.integer(p)])
        self.images = algebra.substituted(algebra.steps, powers)

    @cached_property
    def fixed(self) -> Span:
        moves = map(self.algebra.space.subtract, self.images, self.algebra.unit_ideal.basis)
        return combinations(list(moves), self.multiples_of_p).kernel

    def random_fixed(self, rng: random.Random) -> Vector:
        ambient = self.algebra.space
        return reduce(
            ambient.add, (ambient.scale(rng.randrange(self.p), v) for v in self.fixed.rows.values())
        )

    def has_factors(self, count: int) -> bool:
        """Whether R/pR has so many local factors. With r of them, the fixed space has p^r elements."""
        return bool(self.fixed.order == self.p**count * self.multiples_of_p.order)

    def nilpotents(self) -> Span:
        current = self.multiples_of_p
        while (larger := combinations(self.images, current).kernel).order > current.order:
            current = larger
        return current

    def idempotents(self, identity: Vector) -> list[Vector]:
        """The primitive idempotents of the p-part, whose own identity is given.

        A random fixed element gives an idempotent that separates any two local factors about half of the
        time, so about 2 log r rounds find r factors.
        """
        algebra, p = self.algebra, self.p
        found, rng = [identity], random.Random(0)
        while not self.has_factors(len(found)):
            checkpoint()
            e = self.random_fixed(rng)
            if p > 2:  # The indicator of the factors in which e is a non-zero square.
                sign = algebra.power(e, p // 2)
                e = algebra.scale(p // 2 + 1, algebra.add(algebra.multiply(sign, sign), sign))
            e = algebra.multiply(identity, e)
            while (square := algebra.multiply(e, e)) != e:  # Newton's step lifts it from R/pR.
                e = algebra.subtract(algebra.scale(3, square), algebra.scale(2, algebra.multiply(e, square)))
            algebra.multiples(e)  # This caches the matrix of e, for the products below.
            halves = []
            for f in found:
                part = algebra.multiply(e, f)
                halves += [part, algebra.subtract(f, part)]
            found = [half for half in halves if half]
        return sorted(found)


class LocalStructure:
    """What an algebra's maximal ideals say of it. Each part is computed when first asked for."""

    def __init__(self, algebra: Algebra, divisors: tuple[int, ...] = ()) -> None:
        """The `divisors` share factors with the characteristic, and spare the work of finding them."""
        self.algebra, self.divisors = algebra, divisors
        self.is_large = algebra.rank >= _LARGE_RANK
        self._maps: dict[int, _Frobenius] = {}
        self._powers: dict[int, Powers] = {}
        self._bases: dict[tuple[Vector, bool], Basis] = {}
        self._factors: dict[Vector, LocalStructure] = {}
        self._projections: dict[Vector, list[Vector]] = {}
        self._embeddings: dict[Vector, list[Vector]] = {}

    def _powers_of(self, g: int) -> Powers:
        if g not in self._powers:
            times_generator = partial(self.algebra.times_generator, g)
            self._powers[g] = Powers(self.algebra, self._primes[0][0], times_generator)
        return self._powers[g]

    def _frobenius(self, p: int) -> _Frobenius:
        if p not in self._maps:
            generators = self.algebra.generators
            if self.is_large and p > _LOW_POWER:
                powers = [self._powers_of(g).power(p) for g in range(len(generators))]
            else:
                powers = [self.algebra.power(generator, p) for generator in generators]
            self._maps[p] = _Frobenius(self.algebra, p, powers)
        return self._maps[p]

    @cached_property
    def _primes(self) -> tuple[tuple[int, int], ...]:
        power = prime_power(self.algebra.space.modulus)
        return (power,) if power else factor_with(self.algebra.space.modulus, self.divisors)

    @cached_property
    @bounded("finding the maximal ideals")
    def is_local(self) -> bool:
        power = prime_power(self.algebra.space.modulus)
        if power is None:
            return False
        if not self.is_large:
            return self._frobenius(power[0]).has_factors(1)
        return self._splitter is None

    @cached_property
    def _splitter(self) -> Powers | None:
        """In characteristic p^k, an element that generates a ring that is not local, if there is one.

        Mostly a generator is one. If none is, then modulo its radical the ring is a quotient of the tensor
        product of the generators' residue fields. That is a field if their degrees are coprime. Otherwise the
        Frobenius map decides, and a random element that it fixes will do half of the time or more.
        """
        algebra, p, degrees = self.algebra, self._primes[0][0], list[int]()
        for powers in map(self._powers_of, range(len(algebra.generators))):
            degree, *others = powers.residue_degrees()
            if others:
                return powers
            if degree == algebra.rank:  # This generator spans the ring.
                return None
            degrees.append(degree)
        if lcm(*degrees) == prod(degrees) or self._frobenius(p).has_factors(1):
            return None
        rng = random.Random(0)
        while True:
            a = self._frobenius(p).random_fixed(rng)
            algebra.multiples(a)  # This caches the matrix of a.
            if len((powers := Powers(algebra, p, partial(algebra.multiply, a))).residue_degrees()) > 1:
                return powers

    def factor_basis(self, e: Vector, *, scalar_last: bool = False) -> Basis:
        """The Gröbner basis of the factor of which an idempotent is the identity, in the same generators."""
        if (e, scalar_last) not in self._bases:
            order = TermOrder(len(self.algebra.generators), scalar_last)
            self._bases[e, scalar_last] = factor_basis(self.algebra, e, order)
        return self._bases[e, scalar_last]

    def _factor(self, e: Vector) -> "LocalStructure":
        if e not in self._factors:
            order = TermOrder(len(self.algebra.generators))
            self._factors[e] = LocalStructure(quotient_algebra(self.factor_basis(e), order)[1])
        return self._factors[e]

    def _refined(self, e: Vector) -> list[Vector]:
        """The primitive idempotents with the sum e. They are found in its factor, which is smaller."""
        inner = self._factor(e)
        return [e] if inner.is_local else [self._from_factor(e, f) for f in checked(inner.idempotents)]

    def _from_factor(self, e: Vector, v: Vector) -> Vector:
        """The multiple of e that is v in the factor of e."""
        algebra, factor = self.algebra, self._factor(e).algebra
        if e not in self._embeddings:
            embedding = [e]
            for g, parent in checked(factor.steps[1:]):
                embedding.append(algebra.times_generator(g, embedding[parent]))
            self._embeddings[e] = embedding
        return algebra.reduce(
            algebra.space.combine(transfer(v, factor.space, algebra.space), self._embeddings[e])
        )

    @cached_property
    def idempotents(self) -> list[Vector]:
        """One for each local factor, by ascending prime and then by vector."""
        modulus, found = self.algebra.space.modulus, []
        for p, k in self._primes:
            rest = modulus // p**k
            identity = self.algebra.integer(rest * pow(rest, -1, p**k))
            if not self.is_large:
                found += self._frobenius(p).idempotents(identity)
            elif rest > 1:
                found += sorted(self._refined(identity))
            elif self._splitter is None:
                found.append(identity)
            elif self._splitter.are_basis:
                found += sorted(self._splitter.idempotents())
            else:
                found += sorted(f for e in self._splitter.idempotents() for f in self._refined(e))
        return found

    @cached_property
    @bounded("finding the radical")
    def radical(self) -> Span:
        """The nilpotent elements. In a local ring this is the maximal ideal."""
        if self.is_large and len(self._primes) == 1 and self._is_unramified():
            return self.algebra.ideal([self.algebra.integer(self._primes[0][0])])
        return reduce(and_, (self._frobenius(p).nilpotents() for p, _ in self._primes))

    def _is_unramified(self) -> bool:
        """Whether R/pR is shown to have no nilpotents: its generators have squarefree polynomials."""
        for powers in map(self._powers_of, range(len(self.algebra.generators))):
            degree = sum(powers.residue_degrees())
            if degree < powers.degree:
                return False
            if degree == self.algebra.rank:  # This generator spans the ring.
                break
        return True

    @property
    def residue_order(self) -> int:
        """The order of R/M, for the radical M."""
        return self.algebra.unit_ideal.order // self.radical.order

    @cached_property
    def radical_generators(self) -> list[Vector]:
        rough = self.algebra.ideal_generators(self.radical)
        return self.algebra.ideal_generators(self.radical, self.algebra.times(rough, self.radical))

    @cached_property
    @bounded("finding the socle")
    def socle(self) -> Span:
        return self.algebra.annihilator(self.radical_generators)

    def down(self, ideal: Span) -> Span:
        """M * ideal, for the radical M."""
        return self.algebra.times(self.radical_generators, ideal)

    def up(self, ideal: Span) -> Span:
        """(ideal : M), for the radical M."""
        return self.algebra.colon(ideal, self.radical_generators)

    def fewest_generators(self, ideal: Span, generators: list[Vector]) -> list[Vector]:
        """As few generators as the ideal can have: by Nakayama's lemma, a basis of I/MI in each factor.

        A large ring chooses them among the given ones, since that can be done in its smaller factors.
        """
        algebra = self.algebra
        if self.is_local:
            return algebra.ideal_generators(ideal, self.down(ideal))
        if not self.is_large:
            below = self.down(ideal)
            parts = [algebra.ideal_generators(algebra.times([e], ideal), below) for e in self.idempotents]
            return [reduce(algebra.add, row) for row in zip_longest(*parts, fillvalue=0)]
        needed = [self._needed(e, generators) for e in checked(self.idempotents)]
        if max(map(len, needed)) == len(generators):
            return generators
        # The i-th result agrees, in each factor, with the i-th generator that the factor needs.
        found = [0] * max(map(len, needed))
        for e, chosen in zip(checked(self.idempotents), needed, strict=True):
            for i, v in enumerate(chosen):
                found[i] = algebra.add(found[i], self._from_factor(e, v))
        return found

    def _needed(self, e: Vector, generators: list[Vector]) -> list[Vector]:
        """As few of an ideal's generators as generate it in the local factor of e, as elements of that."""
        inner = self._factor(e)
        factor = inner.algebra
        if e not in self._projections:
            self._projections[e] = factor.substituted(self.algebra.steps, factor.generators)
        projection = self._projections[e]
        residues = space(factor.space.modulus, self.algebra.rank)
        images = [
            factor.space.combine(transfer(v, self.algebra.space, residues), projection) for v in generators
        ]
        reached, chosen = inner.down(factor.ideal(images)), []
        for image in images:
            if image not in reached:
                chosen.append(image)
                reached = factor.ideal([image], reached)
        return chosen

    def lines(self, outer: Span, inner: Span) -> Iterator[Vector]:
        """One element on each line of outer/inner, which must be a vector space over the residue field."""
        below = inner
        for generator in self.algebra.ideal_generators(outer, inner):
            for v in below.transversal(inner):
                checkpoint()
                yield inner.reduce(self.algebra.space.add(generator, v))
            below = self.algebra.ideal([generator], below)

    def ideals(self) -> list[Span]:
        """Every ideal, smallest first. Each one that is not 0 covers a smaller one."""
        algebra = self.algebra
        found = {algebra.zero_ideal}
        pending = [algebra.zero_ideal]
        for ideal in pending:
            above = self.up(ideal)
            for e in self.idempotents:
                for v in self.lines(algebra.times([e], above) + ideal, ideal):
                    if (cover := algebra.ideal([v], ideal)) not in found:
                        found.add(cover)
                        pending.append(cover)
                        require_within("listing", len(found), "the list of ideals")
        return sorted(found, key=lambda ideal: (ideal.order, ideal.basis))

    @cached_property
    def composition_series(self) -> list[Span]:
        """For a local ring, ideals from R down to 0 through the (0 : M^i), each maximal in the one before."""
        algebra = self.algebra
        series = [algebra.zero_ideal]
        while series[-1].order < algebra.unit_ideal.order:
            for v in reversed(algebra.ideal_generators(self.up(series[-1]), series[-1])):
                series.append(algebra.ideal([v], series[-1]))
        return series[::-1]


class SumStructure(LocalStructure):
    """The same for a direct sum of two or more algebras. Its maximal ideals are found in each summand."""

    algebra: Summands

    def __init__(self, summands: Sequence[Algebra], divisors: tuple[int, ...]) -> None:
        super().__init__(Summands(summands), divisors)
        self.is_local = False
        self.is_large = False  # Its summands are split one by one.
        structures = {summand: LocalStructure(summand, divisors) for summand in summands}
        self._summands = [structures[summand] for summand in summands]

    def _sum_of(self, ideals: Iterable[Span]) -> Span:
        """The ideal with these parts, one in each summand."""
        rows = (self.algebra.embedded(i, v) for i, ideal in enumerate(ideals) for v in ideal.rows.values())
        return self.algebra.zero_ideal.extended(rows)

    @cached_property
    def factors(self) -> list[tuple[int, Vector]]:
        """For each local factor, the index of its summand and its idempotent there."""

        def prime_and_vector(factor: tuple[int, Vector]) -> tuple[int, Vector]:
            e = self.algebra.embedded(*factor)
            order = self.algebra.zero_ideal.additive_order(e)
            return next(p for p, _ in self._primes if order % p == 0), e

        found = [(index, e) for index, summand in enumerate(self._summands) for e in summand.idempotents]
        return sorted(checked(found), key=prime_and_vector)

    @cached_property
    def idempotents(self) -> list[Vector]:
        return [self.algebra.embedded(index, e) for index, e in self.factors]

    @cached_property
    @bounded("finding the radical")
    def radical(self) -> Span:
        return self._sum_of(summand.radical for summand in self._summands)

    @cached_property
    @bounded("finding the socle")
    def socle(self) -> Span:
        return self._sum_of(summand.socle for summand in self._summands)
