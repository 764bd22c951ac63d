"""The radical and the primitive idempotents of an algebra, from the Frobenius map; layers of a local one."""

import random
from collections.abc import Iterable, Iterator, Sequence
from functools import reduce
from itertools import accumulate, zip_longest
from operator import and_

from ringlab.algebra.howell import Span, combinations
from ringlab.algebra.integers import factor_with, prime_power
from ringlab.algebra.structure import Algebra, direct_sum, transfer
from ringlab.algebra.vectors import Vector
from ringlab.budget import bounded, checked, checkpoint, require_within
from ringlab.caching import cached_property


class _Frobenius:
    """The linear map a -> a^p on R/pR. It fixes exactly the span of the idempotents (Berlekamp)."""

    def __init__(self, algebra: Algebra, p: int) -> None:
        self.algebra, self.p = algebra, p
        self.multiples_of_p = algebra.ideal([algebra.integer(p)])
        powers = [algebra.power(generator, p) for generator in algebra.generators]
        self.images: list[Vector] = []
        for g, parent in algebra.steps:
            checkpoint()
            image = algebra.one if parent < 0 else self.images[parent]
            if g >= 0:
                image = algebra.space.combine(image, algebra.multiples(powers[g]))
            self.images.append(image)

    @cached_property
    def fixed(self) -> Span:
        moves = map(self.algebra.space.subtract, self.images, self.algebra.unit_ideal.basis)
        return combinations(list(moves), self.multiples_of_p).kernel

    def nilpotents(self) -> Span:
        current = self.multiples_of_p
        while (larger := combinations(self.images, current).kernel).order > current.order:
            current = larger
        return current

    def idempotents(self, identity: Vector) -> list[Vector]:
        """The primitive idempotents of the p-part, whose own identity is given.

        With r local factors, the fixed space has p^r elements modulo p. A random one of them gives an
        idempotent that separates any two factors about half of the time, so about 2 log r rounds find all.
        """
        algebra, p = self.algebra, self.p
        found, rng = [identity], random.Random(0)
        while p ** len(found) * self.multiples_of_p.order < self.fixed.order:
            checkpoint()
            e = 0
            for row in self.fixed.rows.values():
                e = algebra.space.add_multiple(e, rng.randrange(p), row)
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
        self._maps: dict[int, _Frobenius] = {}

    def _frobenius(self, p: int) -> _Frobenius:
        if p not in self._maps:
            self._maps[p] = _Frobenius(self.algebra, p)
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
        frobenius = self._frobenius(power[0])
        return frobenius.fixed.order == power[0] * frobenius.multiples_of_p.order

    @cached_property
    def idempotents(self) -> list[Vector]:
        """One for each local factor, by ascending prime and then by vector."""
        modulus, found = self.algebra.space.modulus, []
        for p, k in self._primes:
            rest = modulus // p**k
            found += self._frobenius(p).idempotents(self.algebra.integer(rest * pow(rest, -1, p**k)))
        return found

    @cached_property
    @bounded("finding the radical")
    def radical(self) -> Span:
        """The nilpotent elements. In a local ring this is the maximal ideal."""
        return reduce(and_, (self._frobenius(p).nilpotents() for p, _ in self._primes))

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

    def minimal_generators(self, ideal: Span) -> list[Vector]:
        """As few generators as the ideal can have: by Nakayama's lemma, a basis of I/MI in each factor."""
        algebra, below = self.algebra, self.down(ideal)
        if self.is_local:
            return algebra.ideal_generators(ideal, below)
        parts = [algebra.ideal_generators(algebra.times([e], ideal), below) for e in self.idempotents]
        return [reduce(algebra.add, row) for row in zip_longest(*parts, fillvalue=0)]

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

    def __init__(self, summands: Sequence[Algebra], divisors: tuple[int, ...]) -> None:
        super().__init__(direct_sum(summands), divisors)
        self.is_local = False
        structures = {summand: LocalStructure(summand, divisors) for summand in summands}
        self._summands = [structures[summand] for summand in summands]
        self._offsets = list(accumulate((summand.rank for summand in summands), initial=0))

    def _embedded(self, index: int, v: Vector) -> Vector:
        own = self._summands[index].algebra.space
        return self.algebra.reduce(transfer(v, own, self.algebra.space, self._offsets[index]))

    def _sum_of(self, ideals: Iterable[Span]) -> Span:
        """The ideal with these parts, one in each summand."""
        rows = (self._embedded(index, v) for index, ideal in enumerate(ideals) for v in ideal.rows.values())
        return self.algebra.zero_ideal.extended(rows)

    @cached_property
    def factors(self) -> list[tuple[int, Vector]]:
        """For each local factor, the index of its summand and its idempotent there."""

        def prime_and_vector(factor: tuple[int, Vector]) -> tuple[int, Vector]:
            e = self._embedded(*factor)
            order = self.algebra.zero_ideal.additive_order(e)
            return next(p for p, _ in self._primes if order % p == 0), e

        found = [(index, e) for index, summand in enumerate(self._summands) for e in summand.idempotents]
        return sorted(checked(found), key=prime_and_vector)

    @cached_property
    def idempotents(self) -> list[Vector]:
        return [self._embedded(index, e) for index, e in self.factors]

    @cached_property
    @bounded("finding the radical")
    def radical(self) -> Span:
        return self._sum_of(summand.radical for summand in self._summands)

    @cached_property
    @bounded("finding the socle")
    def socle(self) -> Span:
        return self._sum_of(summand.socle for summand in self._summands)
