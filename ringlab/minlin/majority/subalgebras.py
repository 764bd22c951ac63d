"""The subalgebras of a ring and of its square, as cosets of submodules, so that no element is listed.

A subset that a - b + c preserves is a coset. Those that occur here are defined by equations in two unknowns,
so any majority preserves them too. An instance has many cosets of few submodules, so what depends on the
submodules alone is cached. The key includes the space, which the equality of spans ignores.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache
from typing import Self

from ringlab.algebra.howell import LinearMap, Span, side_by_side
from ringlab.algebra.vectors import Space, Vector, space
from ringlab.stored import storable

_cached = lru_cache(maxsize=4096)


@storable("subalgebra", lambda coset: (coset.point, coset.span))
@dataclass(frozen=True, slots=True)
class Subalgebra:
    """The coset `point + span`, where `point` is its canonical member. None stands for the empty set."""

    point: Vector
    span: Span

    @classmethod
    def through(cls, point: Vector, span: Span) -> Self:
        return cls(span.reduce(point), span)

    def __contains__(self, value: Vector) -> bool:
        return self.span.reduce(value) == self.point

    def meet(self, other: "Subalgebra") -> Self | None:
        """The intersection."""
        ambient = self.span.space
        inclusion = _inclusion(ambient, self.span, other.span)
        step = inclusion.preimage(ambient.subtract(other.point, self.point))
        return None if step is None else self.through(ambient.add(self.point, step), inclusion.kernel)


@storable("subalgebra of pairs", lambda coset: (coset.point, coset.span))
class Relation(Subalgebra):
    """A subalgebra of pairs. The first value of a pair is in the high half of its vector."""

    __slots__ = ()

    @staticmethod
    def product(first: Subalgebra, second: Subalgebra) -> "Relation":
        ambient = first.span.space
        return Relation(pair(ambient, first.point, second.point), _product(ambient, first.span, second.span))

    @property
    def _shift(self) -> int:
        return self.span.space.rank // 2 * self.span.space.width

    def reverse(self) -> "Relation":
        return Relation.through(_swapped(self.point, self._shift), _reverse(self.span.space, self.span))

    def projection(self) -> Subalgebra:
        """The first values that have a partner."""
        return Subalgebra(self.point >> self._shift, _halves(self.span.space, self.span)[0])

    def congruence(self) -> Span:
        """The differences of first values that have a common partner."""
        pairs = self.span.space
        return _halves(pairs, _reverse(pairs, self.span))[1]

    def partner(self, value: Vector) -> Vector:
        """The canonical partner of a value in the projection."""
        return self.span.reduce(self.span.space.subtract(self.point, value << self._shift))

    def partners(self) -> Callable[[Vector], Vector]:
        """The same as a map that remembers. Equal relations share it."""
        return _partners(self.span.space, self)

    def image_of_span(self, span: Span) -> Span:
        """The differences of the partners of values whose difference is in `span`."""
        return _image(self.span.space, self.span, span)

    def image(self, values: Subalgebra) -> Subalgebra:
        """The partners of a part of the projection."""
        return Subalgebra.through(self.partner(values.point), self.image_of_span(values.span))

    def carried(self, link: "Relation") -> "Relation":
        """The same pairs, with each first value replaced by its partners under an isomorphism."""
        point = _carried_pair(self.point, link)
        return Relation.through(point, _carried(self.span.space, self.span, link.span))

    def modulo(self, first: Span, second: Span) -> "Relation":
        """The pairs that are congruent to one of these."""
        return Relation.through(self.point, _widened(first.space, self.span, first, second))


def pair(ambient: Space, first: Vector, second: Vector) -> Vector:
    """Two vectors of `ambient` as one."""
    return first << ambient.rank * ambient.width | second


def _swapped(both: Vector, shift: int) -> Vector:
    return both >> shift | (both & (1 << shift) - 1) << shift


def _carried_pair(both: Vector, link: Relation) -> Vector:
    first, second = divmod(both, 1 << link._shift)
    return link.partner(first) << link._shift | second


@_cached
def _partners(pairs: Space, relation: Relation) -> Callable[[Vector], Vector]:
    return lru_cache(maxsize=256)(relation.partner)


@_cached
def _carried(pairs: Space, span: Span, link: Span) -> Span:
    linear = Relation(0, link)
    zeros = [row << linear._shift for row in _halves(pairs, link)[1].rows.values()]
    return Span.of(pairs, [*zeros, *(_carried_pair(row, linear) for row in span.rows.values())])


@_cached
def _inclusion(ambient: Space, span: Span, modulo: Span) -> LinearMap:
    return LinearMap(ambient, ((row, row) for row in span.rows.values()), modulo)


@_cached
def _product(ambient: Space, first: Span, second: Span) -> Span:
    return side_by_side([second, first])


@_cached
def _widened(ambient: Space, span: Span, first: Span, second: Span) -> Span:
    return span + _product(ambient, first, second)


@_cached
def _reverse(pairs: Space, span: Span) -> Span:
    return Span.of(pairs, (_swapped(row, pairs.rank // 2 * pairs.width) for row in span.rows.values()))


@_cached
def _halves(pairs: Space, span: Span) -> tuple[Span, Span]:
    """The first values, and the partners of 0. In a Howell form they are the high rows and the low rows."""
    rank = pairs.rank // 2
    high = {i - rank: row >> rank * pairs.width for i, row in span.rows.items() if i >= rank}
    low = {i: row for i, row in span.rows.items() if i < rank}
    return Span(space(pairs.modulus, rank), high), Span(space(pairs.modulus, rank), low)


@_cached
def _image(pairs: Space, span: Span, values: Span) -> Span:
    return _halves(pairs, span)[1].extended(map(Relation(0, span).partner, values.rows.values()))
