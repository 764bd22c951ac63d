"""Magic squares, and the chain of annihilators where there is none."""

from bisect import bisect_left
from collections.abc import Iterable, Iterator
from itertools import pairwise

from ringlab.algebra.howell import Span
from ringlab.algebra.vectors import Vector
from ringlab.budget import checkpoint, require_within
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


class _Layer:
    """Two neighbours in the chain. It is settled when all that lies between them has one annihilator."""

    def __init__(self, local: Ring, small: Span, large: Span) -> None:
        self.ring, self.small, self.large = local, small, large
        self.generators = local.algebra.ideal_generators(large)
        self.dual = local.algebra.annihilator(self.generators)
        self.below, self.above = local.local.down(large), local.local.up(self.dual)
        self.cost = min(large.order // self.below.order, self.above.order // self.dual.order)

    def surprise(self) -> list[Vector]:
        """Some a in the layer and u outside the dual with a*u = 0, or nothing if the layer is settled."""
        algebra, lines = self.ring.algebra, self.ring.local.lines
        if a := self.below.outside(self.small):
            return [a, self.above.outside(self.dual)]
        by_member = self.cost == self.large.order // self.below.order
        for count, v in enumerate(
            lines(self.large, self.below) if by_member else lines(self.above, self.dual)
        ):
            require_within("listing", count, "the number of elements to try in a layer")
            if not by_member:
                partner = algebra.annihilator([v], self.large).outside(self.small)
            else:
                partner = 0 if v in self.small else algebra.annihilator([v], self.above).outside(self.dual)
            if partner:
                return [v, partner]
        return []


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
    layers: dict[tuple[Span, Span], _Layer] = {}
    settled: set[_Layer] = set()
    while no_cancellations is None:
        pairs = list(pairwise(chain.members))
        layers |= {pair: _Layer(ring, *pair) for pair in pairs if pair not in layers}
        pending = sorted(
            (layers[pair] for pair in pairs if layers[pair] not in settled), key=lambda layer: layer.cost
        )
        # Cheap refinements come first: they may find a square, and they make the layers thin.
        if square := chain.add(v for layer in pending for v in layer.generators):
            return square
        for layer in pending if len(chain.members) == len(pairs) + 1 else ():
            if not (found := layer.surprise()):
                settled.add(layer)
            elif square := chain.add(found):
                return square
        if len(chain.members) == len(pairs) + 1:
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
