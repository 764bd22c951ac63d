"""A local ring seen through the powers of its maximal ideal M, and through a few generators.

A frame is a generator of the coefficient ring, then a basis of M / (M^2, p). It generates the ring,
so an isomorphism is known by the image of one frame.
"""

from collections.abc import Iterator, Sequence
from itertools import islice, pairwise
from typing import TYPE_CHECKING

from more_itertools import interleave_longest, iterate, unique_justseen

from ringlab.algebra.filtration import Filtration
from ringlab.algebra.howell import Span, combinations
from ringlab.algebra.local import LocalStructure
from ringlab.algebra.polynomials import Polynomial
from ringlab.algebra.quotient import subring
from ringlab.algebra.structure import Algebra
from ringlab.algebra.vectors import Vector
from ringlab.caching import cached_property

if TYPE_CHECKING:
    from ringlab.rings.isomorphism.colouring import IdealTables

# Colours save more than they cost where the maximal ideal is this small, and has many generators.
_LARGEST_COLOURED = 512
_FEWEST_VARIABLES = 3


class Framed(Filtration):
    """A local algebra with its frame. Each part is computed when first asked for."""

    def __init__(self, algebra: Algebra, *, coloured: bool = True) -> None:
        super().__init__(LocalStructure(algebra))
        self._coloured = coloured

    @property
    def is_galois_ring(self) -> bool:
        """Whether it is no larger than its coefficient ring. A field is one."""
        characteristic = self.algebra.zero_ideal.additive_order(self.algebra.one)
        return bool(self.algebra.order == characteristic**self.degree)

    @cached_property
    def socles(self) -> list[Span]:
        """Ann(M), Ann(M^2), ..., up to M."""
        chain = [self.algebra.zero_ideal]
        for _ in range(1, self.loewy_length):
            chain.append(self.local.up(chain[-1]))
        return chain[1:]

    def shape(self) -> Iterator[tuple[str, list[int]]]:
        """Named invariants, cheapest first."""
        # Each power is built on the next higher one.
        algebra, powers = self.algebra, [self.power(n) for n in range(self.loewy_length, -1, -1)][::-1]
        yield "the order of the residue field", [self.field.order]
        yield "the orders of the powers of the maximal ideal", [algebra.size(ideal) for ideal in powers[1:]]
        yield "the orders of the annihilators of those powers", [algebra.size(ideal) for ideal in self.socles]
        yield (
            "the characteristics of the quotients by those powers",
            [ideal.additive_order(algebra.one) for ideal in powers[1:]],
        )

    @cached_property
    def flag(self) -> tuple[list[Span], list[int]]:
        """A chain from M to 0 that every isomorphism keeps, and the orders of the ideals met in making it.

        The powers of M are refined by (M^3 : M), and then by each (M^j : M^i). Where two rings have the same
        orders, an isomorphism takes each member of one chain to the same member of the other.
        """
        cuts = [self.local.up(self.power(3))]
        for j in range(3, self.loewy_length + 1):
            cuts += islice(iterate(self.local.up, self.power(j)), 1, j - 1)
        chain, orders = [self.power(n) for n in range(1, self.loewy_length + 1)], list[int]()
        for cut in cuts:
            between = [lower + (cut & upper) for upper, lower in pairwise(chain)]
            orders += map(self.algebra.size, between)
            chain = list(unique_justseen(interleave_longest(chain, between)))
        return chain, orders

    def scalars_like(self, other: "Framed") -> Iterator[Vector]:
        """The possible images in this ring of the first member of the other's frame."""
        algebra, v = self.algebra, self.field.generator
        if other.field.polynomial != self.field.polynomial:
            v = self.field.roots([algebra.integer(c) for c in other.field.polynomial])[0]
        for _ in range(self.degree):
            v = self.field.teichmuller(v)
            yield v
            v = algebra.power(v, self.prime)

    @cached_property
    def frame(self) -> list[Vector]:
        """Generators that kill much come last: they have many possible images, and rule out few."""
        if self.is_galois_ring:
            return [self.field.generator]
        algebra, found = self.algebra, list[Vector]()
        below = algebra.ideal([algebra.integer(self.prime)], self.power(2))
        for socle in self.socles:
            found = algebra.ideal_generators(socle, below) + found
            below += socle
        return [self.field.generator, *found]

    @cached_property
    def relations(self) -> list[Polynomial]:
        """The relations between the members of the frame."""
        return subring(self.algebra, self.frame)[1]

    def tables(self) -> "IdealTables":
        """The operation tables of M. They take |M|^2 numbers, so they are not kept."""
        # It loads numpy, which most rings do not need.
        from ringlab.rings.isomorphism.colouring import IdealTables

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
        factors, layer = [algebra.integer(self.prime), *rest], algebra.powers(scalar, self.degree)
        for n in range(1, self.loewy_length):
            products = [algebra.multiply(factor, v) for factor in factors for v in layer]
            kernel = combinations(products, self.power(n + 1)).kernel
            yield kernel
            layer = [v for i, v in enumerate(products) if kernel.pivot(i) > 1]
        ideal = algebra.ideal(rest, self.power(2))
        yield [(ideal + socle).order // algebra.zero_ideal.order for socle in self.socles]
        for n in range(1, self.loewy_length - 1):
            yield algebra.size(algebra.times(rest, self.power(n)) + self.power(n + 2))
