"""The finest matching coset partition of an ideal of a lineal ring, and the reason for each merger."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import combinations, pairwise

from ringlab.algebra.howell import Span
from ringlab.algebra.vectors import Vector
from ringlab.budget import Work
from ringlab.caching import cached_property
from ringlab.certificates.matching import Products, socle_products
from ringlab.certificates.partition import CosetPartition
from ringlab.rings import Ring

_SMALL = 32


class FewProducts(Products):
    """Only the products of elements of one or two terms. They can refute Bergen, and cannot prove it."""

    def _short(self, upper: Span, lower: Span) -> list[Vector]:
        algebra = self.ring.algebra
        terms = algebra.ideal_generators(upper, lower)
        return [*terms, *(algebra.add(u, v) for u, v in combinations(terms, 2))]

    @cached_property
    def _multipliers(self) -> list[Vector]:
        algebra = self.ring.algebra
        terms = algebra.ideal_generators(self._outer, self._inner)
        shifts = algebra.ideal_generators(self._inner, self._killers)
        return self._short(self._outer, self._inner) + [algebra.add(r, s) for r in terms for s in shifts]

    def _layer_classes(self) -> Iterable[tuple[Vector, Span]]:
        lower = self.partition.parts[self.layer - 1]
        short = [(a, lower) for a in self._short(self._upper, lower)]
        return short + self.partition.merged_classes(self.layer)


@dataclass(frozen=True, eq=False)
class Congruence:
    """a ≡ b within a layer. It follows by the coset rule from `mergers` and the layer's default classes."""

    a: Vector
    b: Vector
    layer: int
    mergers: tuple[Merger, ...]


@dataclass(frozen=True, eq=False)
class Merger:
    """a ≡ b, from the premise by the rule `times` or `cancel` with the factor r."""

    a: Vector
    b: Vector
    rule: str
    r: Vector
    premise: Congruence


class Closure:
    """Merges classes until the rules hold, or a class reaches 0 and `contradiction` says how."""

    def __init__(self, ring: Ring, chain: Sequence[Span], ideal: Span, sample: Work | None = None) -> None:
        """With the work allowed for a `sample`, it tries few products, and may end short of matching."""
        self.ring, self.ideal, self._sample = ring, ideal, sample
        self.partition = CosetPartition(chain).restricted(ideal)
        self.contradiction: Congruence | None = None
        self._free = ideal
        """The ideal within which classes may merge."""
        self._mergers: dict[tuple[Vector, Span], tuple[Merger, ...]] = {}
        kind = Products if sample is None else FewProducts
        self._groups = list(socle_products(ring, chain, self.partition, kind))
        self._close(self._groups)

    @property
    def size(self) -> int:
        """The number of products that a sweep may list."""
        return sum(products.size for products in self._groups)

    def attempt(self, cosets: Iterable[tuple[Vector, Span]], within: Span) -> bool:
        """Put each coset in one class and close again, unless that would change a class outside an ideal.

        If it would, or a class would reach 0, all is left as it was.
        """
        partition = self.partition
        cosets = [(a, ideal) for a, ideal in cosets if not ideal <= partition.differences_of(a)]
        if not cosets:
            return True
        saved = [{ideal: set(members) for ideal, members in layer.items()} for layer in partition.merged]
        reasons, self._free = dict(self._mergers), within
        for a, ideal in cosets:
            layer = partition.layer(a)
            if not self.contradiction:
                self._join(a, ideal + partition.parts[layer - 1], layer, [])
        if not self.contradiction:
            self._close(self._groups)
        if not self.contradiction:
            return True
        partition.merged, self._mergers, self.contradiction = saved, reasons, None
        return False

    def _close(self, groups: Iterable[Products]) -> None:
        """Apply the times and cancel rules to each product in the socle, until none merges any classes.

        Every merger is forced, so the partition always refines each matching coset partition of the ideal,
        and at the end it is the finest one. A sweep costs one preimage for each product, and is repeated only
        if it merged classes. Small groups of products are closed first: most contradictions are among them.
        """
        work = sorted(groups, key=lambda products: products.size)
        sizes = sorted({products.size for products in work if products.size > _SMALL} | {_SMALL})
        for previous, size in pairwise([0, *sizes]):
            changed = self._sweep(products for products in work if previous < products.size <= size)
            while changed and not self.contradiction:
                changed = self._sweep(products for products in work if products.size <= size)
            if self.contradiction:
                break

    def congruence(self, a: Vector, b: Vector, layer: int) -> Congruence:
        """For two elements that are in one class now."""
        ideal = self.partition.differences_at(a, layer)
        return Congruence(a, b, layer, self._mergers.get((ideal.reduce(a), ideal), ()))

    def _sweep(self, work: Iterable[Products]) -> bool:
        changed = False
        for products in work:
            for a, r in products:
                if self._sample is not None:
                    self._sample.spend(2 * self.ring.algebra.rank)
                while merger := self._forced(products, a, r):
                    self._merge(merger, 1 if merger.rule == "times" else products.layer)
                    changed = True
                    if self.contradiction:
                        return True
        return changed

    def _forced(self, products: Products, a: Vector, r: Vector) -> Merger | None:
        """A pair that a rule puts together and that is still apart, for r*a in the socle."""
        algebra, layer = self.ring.algebra, products.layer
        s = algebra.multiply(r, a)
        own = self.partition.differences_at(a, layer)
        preimage = products.times(r, self.partition.differences_at(s, 1)).kernel
        if not own <= preimage:
            b = algebra.add(a, own.outside(preimage))
            return Merger(s, algebra.multiply(r, b), "times", r, self.congruence(a, b, layer))
        if own.order < preimage.order:
            b = algebra.add(a, preimage.outside(own))
            return Merger(a, b, "cancel", r, self.congruence(s, algebra.multiply(r, b), 1))
        return None

    def _merge(self, merger: Merger, layer: int) -> None:
        algebra = self.ring.algebra
        ideal = algebra.ideal([algebra.subtract(merger.a, merger.b)], self.partition.parts[layer - 1])
        self._join(merger.a, ideal, layer, [merger])

    def _join(self, a: Vector, ideal: Span, layer: int, mergers: list[Merger]) -> None:
        """Put a coset in one class, and with it every class that it meets.

        The classes stay disjoint cosets, each with the mergers that justify it. A class that would hold 0, or
        that an attempt must leave alone, is recorded as the `contradiction`. Each pass absorbs a merged
        class, so there are no more passes than such classes.
        """
        merged = self.partition.merged[layer]
        while met := list(self.partition.meeting(a, ideal, layer)):
            for member, other in met:
                merged[other].remove(member)
                if not merged[other]:
                    del merged[other]
                reasons = self._mergers.pop((member, other))
                if not other <= ideal:
                    ideal += other
                    mergers += reasons
        if a in ideal or a not in self._free:
            self.contradiction = Congruence(a, 0, layer, tuple(mergers))
        else:
            merged.setdefault(ideal, set()).add(ideal.reduce(a))
            self._mergers[ideal.reduce(a), ideal] = tuple(mergers)
