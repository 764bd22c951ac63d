"""The units of a local algebra: the cyclic group of the residue field times the p-group 1 + M."""

import random
from collections.abc import Iterable, Iterator
from itertools import islice
from math import gcd
from typing import NamedTuple

from ringlab.algebra.filtration import Filtration
from ringlab.algebra.howell import LinearMap, Span, combinations, cyclic_factors
from ringlab.algebra.integers import factor
from ringlab.algebra.residue import ResidueField
from ringlab.algebra.structure import Algebra
from ringlab.algebra.vectors import Vector, space
from ringlab.budget import checkpoint

Word = dict[int, int]
"""A product of generators, as the exponent of each by its number."""

# So many elements are tried in their order, which gives Z/p its least primitive root, before random ones.
_TRIED_IN_ORDER = 200


def _order_dividing(algebra: Algebra, unit: Vector, multiple: int) -> int:
    """The multiplicative order of a unit, given a multiple of it."""
    if unit == algebra.one:
        return 1
    order = multiple
    for prime, _ in factor(multiple):
        while order % prime == 0 and algebra.power(unit, order // prime) == algebra.one:
            checkpoint()
            order //= prime
    return order


def multiplicative_order(field: ResidueField, unit: Vector) -> int:
    """The order of the residue, which takes factoring q - 1, times the order of the part in 1 + M."""
    algebra = field.algebra
    order = _order_dividing(field.quotient, field.quotient.reduce(unit), field.order - 1)
    rest = algebra.power(unit, order)
    while rest != algebra.one:
        checkpoint()
        rest = algebra.power(rest, field.p)
        order *= field.p
    return order


def _residues(field: ResidueField) -> Iterator[Vector]:
    """Without end, elements of the residue field, the same ones in every run."""
    yield from islice(field.quotient.elements(), _TRIED_IN_ORDER)
    rng = random.Random(0)
    while True:
        checkpoint()
        yield field.quotient.reduce(sum(rng.randrange(field.p) * unit for unit in field.basis))


def primitive_root(field: ResidueField) -> Vector:
    """A unit of order q - 1, whose residue therefore generates the units of the residue field."""
    order = field.order - 1
    root = next(v for v in _residues(field) if v and _order_dividing(field.quotient, v, order) == order)
    return field.teichmuller(root)


class _Quotient(NamedTuple):
    """The generators from `first` on give (1 + M^n) / (1 + M^2n), in which `coordinates` finds exponents."""

    first: int
    coordinates: LinearMap


class PrincipalUnits:
    """Generators and relations of the group 1 + M.

    The map x -> 1 + x is an isomorphism from M^n / M^2n onto (1 + M^n) / (1 + M^2n). So the cyclic factors
    of these quotients, for n = 1, 2, 4, ..., give generators. A generator to the power of its order in the
    quotient is a word in those of later quotients, and these relations are complete, since they leave a group
    of order |M|. With r generators, that takes at most r^2 powers in the ring.
    """

    def __init__(self, filtration: Filtration) -> None:
        """Find the generators, of one quotient for each power of 2 below the Loewy length."""
        self.algebra = algebra = filtration.algebra
        self.generators: list[Vector] = []
        self.exponent_bound = 1
        """A multiple of the order of every member."""
        self._orders: list[int] = []
        self._quotients: list[_Quotient] = []
        n = 1
        while n < filtration.loewy_length:
            inner = filtration.power(2 * n)
            vectors, orders = zip(*cyclic_factors(filtration.power(n), inner), strict=True)
            self._quotients.append(_Quotient(len(self.generators), combinations(vectors, inner)))
            self.generators += [algebra.add(algebra.one, v) for v in vectors]
            self._orders += orders
            self.exponent_bound *= orders[-1]
            n *= 2

    def _inverse_word(self, unit: Vector) -> Word:
        """A word whose product with this member of 1 + M is 1."""
        algebra, word = self.algebra, Word()
        for quotient in self._quotients:
            exponents = quotient.coordinates.lift(algebra.subtract(algebra.one, unit))
            for place, exponent in algebra.space.entries(exponents):
                checkpoint()
                index = quotient.first + place
                word[index] = exponent % self._orders[index]
                unit = algebra.multiply(algebra.power(self.generators[index], word[index]), unit)
        return word

    def _relations(self) -> Iterator[Word]:
        """Words that are 1, and that generate all such."""
        for index, (generator, order) in enumerate(zip(self.generators, self._orders, strict=True)):
            checkpoint()
            yield self._inverse_word(self.algebra.power(generator, order)) | {index: order}

    def cyclic_factors(self) -> list[tuple[Word, int]]:
        """Independent generators of 1 + M, with their orders."""
        if not self.generators:
            return []
        words = space(self.exponent_bound, len(self.generators))
        everything = Span(words, {i: words.unit(i) for i in range(words.rank)})
        trivial = Span.of(words, [words.from_entries(word.items()) for word in self._relations()][::-1])
        return [(dict(words.entries(v)), order) for v, order in cyclic_factors(everything, trivial)]


def invariant_factors(cyclic: Iterable[tuple[Word, int]]) -> list[tuple[Word, int]]:
    """The same product of cyclic groups, on generators whose orders divide each other and are not 1.

    Two groups of orders a and b become those of the gcd and the lcm by swapping their parts at the primes
    where a has the higher power. Nothing is factored.
    """
    found = sorted(cyclic, key=lambda factor: factor[1])
    for i in range(len(found)):
        checkpoint()
        for j in range(i + 1, len(found)):
            (g, a), (h, b) = found[i], found[j]
            if b % a:
                excess = a // gcd(a, b)
                a_part, b_part = (gcd(n, pow(excess, n.bit_length(), n)) for n in (a, b))
                a_rest, b_rest = a // a_part, b // b_part
                found[i] = _word(g, a_part, h, b_rest, a_rest * b_part)
                found[j] = _word(g, a_rest, h, b_part, a_part * b_rest)
    return [factor for factor in found if factor[1] > 1]


def _word(g: Word, m: int, h: Word, n: int, order: int) -> tuple[Word, int]:
    """g^m * h^n, which has this order."""
    return {i: m * g.get(i, 0) + n * h.get(i, 0) for i in g | h}, order
