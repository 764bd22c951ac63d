"""Magic squares, and the chain of annihilators where there is none."""

from bisect import bisect_left
from collections.abc import Iterable, Iterator
from functools import cache, partial
from itertools import pairwise

from ringlab.algebra.howell import Span
from ringlab.algebra.pairing import Pairing
from ringlab.algebra.vectors import Vector
from ringlab.budget import checkpoint
from ringlab.certificates import AnnihilatorChain, Certificate, MagicSquare
from ringlab.properties.annihilators import annihilators
from ringlab.rings import Element, Ring, as_ring


def _square(a: Element, left: Span, c: Element, right: Span) -> MagicSquare:
    """From two incomparable annihilators, Ann(a) = left and Ann(c) = right."""
    return MagicSquare(a, a.ring.element(left.outside(right)), c, a.ring.element(right.outside(left)))


class _Chain:
    """The annihilators met so far, while they are totally ordered."""

    def __init__(self, local: Ring) -> None:
        self.ring = local
        self.members = [local.algebra.zero_ideal, local.algebra.unit_ideal]
        self.elements = [local.one, local.zero]
        self._tried: set[Vector] = set()

    def add(self, vectors: Iterable[Vector]) -> MagicSquare | None:
        for v in vectors:
            if v in self._tried:
                continue
            self._tried.add(v)
            a, new = self.ring.element(v), self.ring.algebra.annihilator([v])
            place = bisect_left(self.members, new.order, key=lambda member: member.order)
            if not new <= self.members[place]:
                return _square(self.elements[place], self.members[place], a, new)
            if new.order < self.members[place].order:
                if not self.members[place - 1] <= new:
                    return _square(self.elements[place - 1], self.members[place - 1], a, new)
                self.members.insert(place, new)
                self.elements.insert(place, a)
        return None


def square_or_chain(
    ring: Ring, no_cancellations: Certificate | None = None
) -> MagicSquare | AnnihilatorChain:
    """Decide lineal. With a proof that a monomial ring has no cancellations, its monomials decide it."""
    if not ring.is_local():
        e = ring.element(ring.local.idempotents[0])
        return MagicSquare(e, 1 - e, 1 - e, e)
    chain = _Chain(ring)
    if square := chain.add(a.vector for a in (*ring.radical().generators, *ring.basis)):
        return square
    pairing, settled = cache(partial(Pairing, ring.local)), set[Span]()
    while no_cancellations is None:
        length = len(chain.members)
        layers = [(small, pairing(large)) for small, large in pairwise(chain.members) if large not in settled]
        # Cheap refinements come first: they may find a square, and they make the layers thin.
        if square := chain.add(v for _, large in layers for v in large.generators):
            return square
        if len(chain.members) > length:
            continue
        for small, large in sorted(layers, key=lambda layer: layer[1].cost):
            if not (found := large.stray([small])):
                settled.add(large.ideal)
            elif square := chain.add(found):
                return square
        if len(chain.members) == length:
            break
    return AnnihilatorChain(tuple(chain.elements), no_cancellations)


def magic_squares(ring: Ring | str) -> Iterator[MagicSquare]:
    """Lazily, a magic square for each two incomparable annihilators Ann(a) and Ann(c).

    >>> [str(square) for square in magic_squares("Z/6")]
    ['4 · 3 = 0 and 3 · 2 = 0, but 4 · 2 = 2 and 3 · 3 = 3']
    """
    seen: list[tuple[Element, Span]] = []
    for c, right in annihilators(as_ring(ring)):
        for a, left in seen:
            checkpoint()
            if not (left <= right.span or right.span <= left):
                yield _square(a, left, c, right.span)
        seen.append((c, right.span))
