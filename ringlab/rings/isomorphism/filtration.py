"""A local ring seen through the powers of its maximal ideal M, and through a few generators.

A frame is a generator of the coefficient ring, then a basis of M / (M^2, p). It generates the ring,
so an isomorphism is known by the image of one frame.
"""

import random
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import accumulate, repeat
from typing import TYPE_CHECKING

from ringlab.algebra.groebner import TermOrder, groebner
from ringlab.algebra.howell import Span, combinations
from ringlab.algebra.integers import logarithm
from ringlab.algebra.local import LocalStructure
from ringlab.algebra.polynomials import Polynomial
from ringlab.algebra.quotient import quotient_algebra, subring
from ringlab.algebra.structure import Algebra
from ringlab.algebra.vectors import Vector, space
from ringlab.caching import cached_property

if TYPE_CHECKING:
    from ringlab.rings.isomorphism.colouring import IdealTables

# Colours save more than they cost where the maximal ideal is this small, and has many generators.
_LARGEST_COLOURED = 512
_FEWEST_VARIABLES = 3

Monic = tuple[int, ...]
"""The polynomial t^n - sum(c_i t^i) over GF(p), as its n coefficients c_i."""


def _powers(algebra: Algebra, v: Vector, count: int) -> list[Vector]:
    return list(accumulate(repeat(v, count - 1), lambda a, b: algebra.multiply(b, a), initial=algebra.one))


@lru_cache(maxsize=256)
def _root(p: int, wanted: Monic, known: Monic) -> Vector:
    """A root of one irreducible polynomial, by its coordinates in the powers of a root of another.

    The tensor product of the two fields is a sum of copies of either, and one copy matches them up.
    """
    degree, order = len(known), TermOrder(2)
    first: Polynomial = {(i, 0): -c for i, c in enumerate((*known, -1)) if c}
    second: Polynomial = {(0, i): -c for i, c in enumerate((*wanted, -1)) if c}
    tensor = quotient_algebra(groebner([first, second], p, order), order)[1]
    others = tensor.ideal([tensor.subtract(tensor.one, LocalStructure(tensor).idempotents[0])])
    s, t = tensor.generators
    return combinations(_powers(tensor, s, degree), others).lift(t)


class Framed:
    """A local algebra with its frame. Each part is computed when first asked for."""

    def __init__(self, algebra: Algebra, *, coloured: bool = True) -> None:
        self.algebra = algebra
        self._coloured = coloured
        self.local = LocalStructure(algebra)
        self.prime = self.local.radical.additive_order(algebra.one)
        self.residue_order = algebra.unit_ideal.order // self.local.radical.order
        self.degree = logarithm(self.residue_order, self.prime)

    @cached_property
    def _descending(self) -> list[Span]:
        chain = [self.algebra.unit_ideal, self.local.radical]
        while chain[-1] != self.algebra.zero_ideal:
            chain.append(self.local.down(chain[-1]))
        return chain

    @property
    def length(self) -> int:
        """The least n with M^n = 0."""
        return len(self._descending) - 1

    def power(self, n: int) -> Span:
        """M^n."""
        return self._descending[min(n, self.length)]

    @cached_property
    def socles(self) -> list[Span]:
        """Ann(M), Ann(M^2), ..., up to M."""
        chain = [self.algebra.zero_ideal]
        for _ in range(1, self.length):
            chain.append(self.local.up(chain[-1]))
        return chain[1:]

    def shape(self) -> Iterator[tuple[str, list[int]]]:
        """Named invariants, cheapest first."""
        algebra, powers = self.algebra, self._descending
        yield "the order of the residue field", [self.residue_order]
        yield "the orders of the powers of the maximal ideal", [algebra.size(ideal) for ideal in powers[1:]]
        yield "the orders of the annihilators of those powers", [algebra.size(ideal) for ideal in self.socles]
        yield (
            "the characteristics of the quotients by those powers",
            [ideal.additive_order(algebra.one) for ideal in powers[1:]],
        )

    @cached_property
    def _field(self) -> tuple[Vector, Monic]:
        """A root of unity that generates the residue field, and its minimal polynomial there."""
        algebra, rng = self.algebra, random.Random(0)
        v = algebra.one
        while True:
            *basis, top = _powers(algebra, v, self.degree + 1)
            if self.local.radical.extended(basis) == algebra.unit_ideal:
                break
            v = algebra.space.from_entries((i, rng.randrange(self.prime)) for i in range(algebra.rank))
        coefficients = combinations(basis, self.local.radical).lift(top)
        coordinates = space(algebra.space.modulus, self.degree).coordinates(coefficients)
        return self.local.teichmuller(algebra.reduce(v)), tuple(c % self.prime for c in coordinates)

    def scalars_like(self, other: "Framed") -> Iterator[Vector]:
        """The possible images in this ring of the first member of the other's frame."""
        algebra, (v, polynomial) = self.algebra, self._field
        if other._field[1] != polynomial:
            root = space(self.prime, self.degree).entries(_root(self.prime, other._field[1], polynomial))
            lifted = algebra.space.from_entries(root)
            v = algebra.reduce(algebra.space.combine(lifted, _powers(algebra, v, self.degree)))
        for _ in range(self.degree):
            v = self.local.teichmuller(v)
            yield v
            v = algebra.power(v, self.prime)

    @cached_property
    def frame(self) -> list[Vector]:
        """Generators that kill much come last: they have many possible images, and rule out few."""
        algebra, found = self.algebra, list[Vector]()
        below = algebra.ideal([algebra.integer(self.prime)], self.power(2))
        for socle in self.socles:
            found = algebra.ideal_generators(socle, below) + found
            below += socle
        return [self._field[0], *found]

    @cached_property
    def relations(self) -> list[Polynomial]:
        """The relations between the members of the frame."""
        return subring(self.algebra, self.frame)[1]

    def tables(self) -> "IdealTables":
        """The operation tables of M. They take |M|^2 numbers, so they are not kept."""
        from ringlab.rings.isomorphism.colouring import (
            IdealTables,  # It loads numpy, which most rings do not need.
        )

        return IdealTables(self.algebra, self.power(1))

    @cached_property
    def _coset_colours(self) -> dict[Vector, int]:
        """The colour of each member of M/M^2, or nothing if this ring is searched without colours."""
        is_wide = len(self.frame) - 1 >= _FEWEST_VARIABLES
        if self._coloured and is_wide and self.algebra.size(self.power(1)) <= _LARGEST_COLOURED:
            return self.tables().coset_colours(self.power(2))
        return {}

    def _new_colours(self, generators: Sequence[Vector]) -> list[int]:
        """The colours of the last generator plus each combination of p and the others over GF(p)."""
        ambient, square = self.algebra.space, self.power(2)
        sums = [generators[-1]]
        for v in [self.algebra.integer(self.prime), *generators[:-1]]:
            sums = [ambient.add_multiple(u, c, v) for c in range(self.prime) for u in sums]
        return [self._coset_colours[square.reduce(u)] for u in sums]

    def outline(self, partial: Sequence[Vector]) -> Iterator[object]:
        """What an isomorphism keeps of the start of a frame that is known only modulo M^2.

        That is its relations in the associated graded ring, and its place among the annihilators. In a small
        ring it is also the colours in its span, which rule out a wrong image before the later ones are tried.
        """
        algebra, (scalar, *rest) = self.algebra, partial
        if rest and self._coset_colours:
            yield self._new_colours(rest)
        factors, layer = [algebra.integer(self.prime), *rest], _powers(algebra, scalar, self.degree)
        for n in range(1, self.length):
            products = [algebra.multiply(factor, v) for factor in factors for v in layer]
            kernel = combinations(products, self.power(n + 1)).kernel
            yield kernel
            layer = [v for i, v in enumerate(products) if kernel.pivot(i) > 1]
        ideal = algebra.ideal(rest, self.power(2))
        yield [(ideal + socle).order // algebra.zero_ideal.order for socle in self.socles]
        for n in range(1, self.length - 1):
            yield algebra.size(algebra.times(rest, self.power(n)) + self.power(n + 2))
