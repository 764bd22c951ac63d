"""Partitions of a monomial ideal by leading terms, where the order of the monomials may have cycles.

A set of exponent `differences` says that t dominates n if n - t is among them. The leading monomials of an
element are the fewest of its monomials that each dominate all the others. Two elements are in one class if
they have the same leading terms. docs/research/bergen.md proves when this partition is matching.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from copy import copy
from itertools import combinations, product
from operator import sub

from ringlab.algebra.howell import Span
from ringlab.algebra.polynomials import parents_of
from ringlab.algebra.vectors import Vector
from ringlab.budget import checkpoint, require_within
from ringlab.certificates.base import require
from ringlab.certificates.monomial.base import Point, plus
from ringlab.rings.monomials import Monomials
from ringlab.stored import storable

Relation = dict[Point, set[Point]]
"""For each monomial, those that it dominates."""


def _relation(points: Sequence[Point], differences: frozenset[Point]) -> Relation:
    relation = {}
    for t in points:
        checkpoint()
        relation[t] = {n for n in points if tuple(map(sub, n, t)) in differences}
    return relation


def _tiers(points: Iterable[Point], relation: Relation) -> Iterator[list[Point]]:
    """The leading monomials of a set, then those of the rest, and so on."""
    rest = set(points)
    # A leading monomial dominates more of the set than any other does.
    ranked = sorted(rest, key=lambda t: (-len(relation[t] & rest), t))
    tier: list[Point] = []
    for t in ranked:
        tier.append(t)
        rest.remove(t)
        if all(rest <= relation[member] for member in tier):
            yield tier
            tier = []


def _is_unordered(points: Iterable[Point], relation: Relation) -> bool:
    members = set(points)
    return all(members.isdisjoint(relation[t]) for t in members)


def _within(monomials: Monomials, ideal: Span) -> list[Point]:
    return [point for point in monomials.nonzero if monomials.element(point).vector in ideal]


@storable("partition by leading terms")
class LeadingTerms:
    """The partition, with the methods of `CosetPartition` that a level of a witness uses."""

    def __init__(self, monomials: Monomials, ideal: Span, differences: Iterable[Point]) -> None:
        self.monomials, self.points = monomials, _within(monomials, ideal)
        self.relation = _relation(self.points, frozenset(differences))
        self._counts: dict[frozenset[Point], int] = {}

    def restricted(self, ideal: Span) -> LeadingTerms:
        smaller = copy(self)
        smaller.points = _within(self.monomials, ideal)
        size = self.monomials.ring.algebra.size(ideal)
        require(self.monomials.field.order ** len(smaller.points) == size, "an ideal is not monomial")
        return smaller

    def _span(self, points: Iterable[Point]) -> Span:
        return self.monomials.ring.algebra.ideal(self.monomials.element(point).vector for point in points)

    def _dominated(self, leading: Iterable[Point]) -> Span:
        return self._span(set(self.points).intersection(*(self.relation[t] for t in leading)))

    def differences(self) -> Span:
        return self._span({n for t in self.points for n in self.relation[t]}.intersection(self.points))

    def differences_of(self, v: Vector) -> Span:
        if not v:
            return self._span([])
        support = self.monomials.terms(self.monomials.ring.element(v))
        return self._dominated(next(_tiers(support, self.relation)))

    def _leading_sets(self, tier: Sequence[Point]) -> Iterator[tuple[Point, ...]]:
        """The subsets of a tier that are their own leading monomials."""
        for size in range(1, len(tier) + 1):
            for subset in combinations(tier, size):
                checkpoint()
                if len(next(_tiers(subset, self.relation))) == size:
                    yield subset

    def _count(self, tier: Sequence[Point]) -> int:
        q = self.monomials.field.order
        if _is_unordered(tier, self.relation):
            return int(q ** len(tier) - 1)
        require_within("listing", 2 ** len(tier), "the number of sets of leading monomials")
        sizes = Counter(map(len, self._leading_sets(tier)))
        return int(sum(count * (q - 1) ** size for size, count in sizes.items()))

    def total(self) -> int:
        total = 1
        for tier in _tiers(self.points, self.relation):
            if frozenset(tier) not in self._counts:
                self._counts[frozenset(tier)] = self._count(tier)
            total += self._counts[frozenset(tier)]
        return total

    def _elements(self, support: Sequence[Point]) -> Iterator[Vector]:
        """Lazily, the elements with exactly these monomials."""
        if not support:
            yield 0
            return
        algebra, monomial = self.monomials.ring.algebra, self.monomials.element(support[0]).vector
        for rest in self._elements(support[1:]):
            # The coefficients have the same vectors in the field and in the ring.
            for c in filter(None, self.monomials.field.algebra.elements()):
                checkpoint()
                yield algebra.add(rest, algebra.multiply(monomial, c))

    def outside(self, ideal: Span) -> Iterator[tuple[Vector, Span]]:
        inside = set(_within(self.monomials, ideal))
        for tier in _tiers(self.points, self.relation):
            for leading in [] if inside.issuperset(tier) else self._leading_sets(tier):
                if not inside.issuperset(leading):
                    differences = self._dominated(leading)
                    yield from ((v, differences) for v in self._elements(leading))

    def nonzero_classes(self) -> Iterator[tuple[Vector, Span]]:
        return self.outside(self._span([]))


class _Side:
    """The monomials that one factor of a product may have, with their order."""

    def __init__(self, points: Sequence[Point], differences: frozenset[Point]) -> None:
        self.points, self.relation = points, _relation(points, differences)
        self.tiers = list(_tiers(points, self.relation))
        self.tier_of = {t: tier for tier in self.tiers for t in tier}
        self.least = {
            t: [n for n in later if not any(parent in later for _, parent in parents_of(n))]
            for t, later in self.relation.items()
        }


def check_dominance(monomials: Monomials, ideal: Span, differences: Sequence[Point]) -> None:
    """For a in the ideal and any r, the leading terms of a product r*a ≠ 0 are the product of theirs."""
    allowed, nonzero = frozenset(differences), frozenset(monomials.nonzero)
    require(all(len(d) == len(monomials.variables) for d in allowed), "a difference has the wrong length")
    require(not any(tuple(-e for e in d) in allowed for d in allowed), "two monomials dominate each other")
    members = _within(monomials, ideal)
    size = monomials.ring.algebra.size(ideal)
    require(monomials.field.order ** len(members) == size, "an ideal is not monomial")
    multipliers = [r for r in monomials.nonzero if any(plus(r, t) in nonzero for t in members)]
    left, right = _Side(members, allowed), _Side(multipliers, allowed)
    _check_annihilators(left, right, nonzero)
    _check_annihilators(right, left, nonzero)
    _check_products(left, right, nonzero)
    for first, second in product(left.tiers, right.tiers):
        if len(first) > 1 and len(second) > 1 and plus(first[0], second[0]) in nonzero:
            products = [plus(t, r) for t, r in product(first, second)]
            require(_is_unordered(products, left.relation), "the product of two tiers is partly ordered")


def _check_annihilators(side: _Side, other: _Side, nonzero: frozenset[Point]) -> None:
    """A monomial dominates each one that kills what it does not, and the multiples of what it dominates."""
    alive = {t: {r for r in other.points if plus(t, r) in nonzero} for t in side.points}
    for n in side.points:
        checkpoint()
        parents = [parent for _, parent in parents_of(n)]
        for t in side.points:
            if n not in side.relation[t]:
                require(alive[t] <= alive[n], f"{t} does not dominate {n}, which kills more")
                require(side.relation[t].isdisjoint(parents), f"{t} dominates a divisor of {n}, and not {n}")


def _check_products(left: _Side, right: _Side, nonzero: frozenset[Point]) -> None:
    """The product of two leading monomials dominates each product with a dominated factor."""
    for t, r in product(left.points, right.points):
        if plus(t, r) in nonzero:
            checkpoint()
            dominated = left.relation[plus(t, r)]
            later = [
                *product(left.least[t], right.least[r] + right.tier_of[r]),
                *product(left.tier_of[t], right.least[r]),
            ]
            for n, s in later:
                if plus(n, s) in nonzero and plus(n, s) not in dominated:
                    require(False, f"the product of {t} and {r} does not dominate that of {n} and {s}")
