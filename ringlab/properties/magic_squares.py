"""Magic squares, and the chain of annihilators where there is none."""

from bisect import bisect_left
from collections.abc import Iterable
from functools import cache, partial
from itertools import pairwise
from math import inf

from ringlab.algebra.howell import Span
from ringlab.algebra.pairing import Pairing
from ringlab.algebra.vectors import Vector
from ringlab.certificates import AnnihilatorChain, Certificate, MagicSquare
from ringlab.rings import Element, Ring


def square_of(a: Element, left: Span, c: Element, right: Span) -> MagicSquare:
    """From two incomparable annihilators, Ann(a) = left and Ann(c) = right."""
    return MagicSquare(a, a.ring.element(left.outside(right)), c, a.ring.element(right.outside(left)))


class Chain:
    """The annihilators met so far, while they are totally ordered. Once they are not, it gives a square."""

    def __init__(self, local: Ring) -> None:
        self.ring = local
        self.members = [local.algebra.zero_ideal, local.algebra.unit_ideal]
        self.elements = [local.one, local.zero]
        self._tried: set[Vector] = set()
        self._pairing = cache(partial(Pairing, local.local))
        self._settled: set[Span] = set()

    def add(self, vectors: Iterable[Vector]) -> MagicSquare | None:
        """Insert the annihilators of these elements, or give a magic square at the first that does not fit.

        The members stay a chain, sorted by order. So a new ideal is comparable with all of them exactly when
        it lies between its two neighbours, and each element costs one annihilator and two inclusions.
        """
        for v in vectors:
            if v in self._tried or v not in self.ring.local.radical:  # A unit has the annihilator 0.
                continue
            self._tried.add(v)
            a, new = self.ring.element(v), self.ring.algebra.annihilator([v])
            place = bisect_left(self.members, new.order, key=lambda member: member.order)
            if not new <= self.members[place]:
                return square_of(self.elements[place], self.members[place], a, new)
            if new.order < self.members[place].order:
                if not self.members[place - 1] <= new:
                    return square_of(self.elements[place - 1], self.members[place - 1], a, new)
                self.members.insert(place, new)
                self.elements.insert(place, a)
        return None

    def open_layers(self) -> list[tuple[Span, Pairing]]:
        """For each member whose elements may still have other annihilators, the one below and its pairing."""
        neighbours = pairwise(self.members)
        return [(small, self._pairing(large)) for small, large in neighbours if large not in self._settled]

    def refine(self, most: float = inf) -> MagicSquare | None:
        """Go through the lines of each layer that has at most so many, until nothing is new."""
        length = 0
        while length < len(self.members):
            length, layers = len(self.members), self.open_layers()
            # Cheap refinements come first: they may find a square, and they make the layers thin.
            if square := self.add(v for _, large in layers for v in large.generators):
                return square
            if len(self.members) > length:
                continue
            for small, large in sorted(layers, key=lambda layer: layer[1].cost):
                if large.lines > most:
                    break
                if not (found := large.stray([small])):
                    self._settled.add(large.ideal)
                elif square := self.add(found):
                    return square
        return None


def square_or_chain(
    ring: Ring, no_cancellations: Certificate | None = None
) -> MagicSquare | AnnihilatorChain:
    """Decide lineal. With a proof that a monomial ring has no cancellations, its monomials decide it."""
    if not ring.is_local():
        e = ring.element(ring.local.idempotents[0])
        return MagicSquare(e, 1 - e, 1 - e, e)
    chain = Chain(ring)
    square = chain.add(a.vector for a in (*ring.radical().generators, *ring.basis))
    if square is None and no_cancellations is None:
        square = chain.refine()
    if square is not None:
        return square
    return AnnihilatorChain(tuple(chain.elements), no_cancellations)
