"""The units of a local algebra: the cyclic group of the residue field times the p-group 1 + M."""

import random
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from ringlab.algebra.abelian import cyclic_factors
from ringlab.algebra.howell import LinearMap, combinations
from ringlab.algebra.integers import factor
from ringlab.algebra.layers import Layers
from ringlab.algebra.structure import Algebra
from ringlab.algebra.vectors import Vector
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


def multiplicative_order(layers: Layers, unit: Vector) -> int:
    """The order of the residue, which takes factoring q - 1, times the order of the part in 1 + M."""
    algebra, field = layers.algebra, layers.residue_field
    order = _order_dividing(field, field.reduce(unit), field.order - 1)
    rest = algebra.power(unit, order)
    while rest != algebra.one:
        checkpoint()
        rest = algebra.power(rest, layers.prime)
        order *= layers.prime
    return order


def random_residues(layers: Layers) -> Iterator[Vector]:
    """Without end, elements of the residue field, the same ones in every run."""
    field, rng = layers.residue_field, random.Random(0)
    while True:
        checkpoint()
        v = 0
        for scalar in layers.scalars:
            v = field.space.add_multiple(v, rng.randrange(layers.prime), scalar)
        yield field.reduce(v)


def primitive_root(layers: Layers) -> Vector:
    """A unit of order q - 1, whose residue therefore generates the units of the residue field."""
    algebra, field = layers.algebra, layers.residue_field
    order = field.order - 1

    def generates(v: Vector) -> bool:
        return v != 0 and _order_dividing(field, v, order) == order

    root = next(filter(generates, islice(field.elements(), _TRIED_IN_ORDER)), None)
    if root is None:
        root = next(filter(generates, random_residues(layers)))
    # A power of p keeps the order of the residue, and a large one removes the part in 1 + M.
    while algebra.power(root, order) != algebra.one:
        checkpoint()
        root = algebra.power(root, field.order)
    return root


class _Stage(NamedTuple):
    """The generators from `first` on give (1 + M^n) / (1 + M^2n), in which `coordinates` finds exponents."""

    first: int
    coordinates: LinearMap


class PrincipalUnits:
    """Generators and relations of the group 1 + M.

    The map x -> 1 + x is an isomorphism from M^n / M^2n onto (1 + M^n) / (1 + M^2n). So the cyclic factors
    of these quotients, for n = 1, 2, 4, ..., give generators. A generator to the power of its order in the
    quotient is a word in those of later stages, and these relations are complete, since they leave a group
    of order |M|. With r generators, that takes at most r^2 powers in the ring.
    """

    def __init__(self, layers: Layers) -> None:
        """Find the generators, in one stage for each power of 2 below the Loewy length."""
        self.algebra = algebra = layers.algebra
        self.generators: list[Vector] = []
        self.exponent_bound = 1
        """A multiple of the order of every member."""
        self._orders: list[int] = []
        self._stages: list[_Stage] = []
        n = 1
        while n < layers.loewy_length:
            inner = layers.power(2 * n)
            vectors, orders = zip(*cyclic_factors(layers.power(n), inner), strict=True)
            self._stages.append(_Stage(len(self.generators), combinations(vectors, inner)))
            self.generators += [algebra.add(algebra.one, v) for v in vectors]
            self._orders += orders
            self.exponent_bound *= orders[-1]
            n *= 2

    def _inverse_word(self, unit: Vector) -> Word:
        """A word whose product with this member of 1 + M is 1."""
        algebra, word = self.algebra, Word()
        for stage in self._stages:
            exponents = stage.coordinates.lift(algebra.subtract(algebra.one, unit))
            for place, exponent in algebra.space.entries(exponents):
                checkpoint()
                index = stage.first + place
                word[index] = exponent % self._orders[index]
                unit = algebra.multiply(algebra.power(self.generators[index], word[index]), unit)
        return word

    def relations(self) -> Iterator[Word]:
        """Words that are 1, and that generate all such."""
        for index, (generator, order) in enumerate(zip(self.generators, self._orders, strict=True)):
            checkpoint()
            yield self._inverse_word(self.algebra.power(generator, order)) | {index: order}
