"""Coset partitions of an ideal, held without listing its elements."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Iterator, Sequence

from ringlab.algebra.howell import Span
from ringlab.algebra.vectors import Vector
from ringlab.budget import checkpoint
from ringlab.stored import storable


@storable("partition into cosets")
class CosetPartition:
    """A partition of the last of `parts`, an ascending list of ideals that begins with 0.

    Layer i is parts[i] - parts[i - 1]. Its classes are the cosets of parts[i - 1], except for the larger
    ones in `merged[i]`, which maps an ideal to the canonical members of those of its cosets that are classes.
    """

    def __init__(self, parts: Sequence[Span]) -> None:
        self.parts = list(parts)
        self.merged: list[dict[Span, set[Vector]]] = [{} for _ in parts]
        self._sums: dict[tuple[Span, Span], Span] = {}

    def layer(self, v: Vector) -> int:
        return bisect_left(self.parts, True, key=lambda part: v in part)

    def differences_at(self, v: Vector, layer: int) -> Span:
        """The ideal of which the class of v is a coset."""
        for ideal, members in self.merged[layer].items():
            if ideal.reduce(v) in members:
                return ideal
        return self.parts[max(layer - 1, 0)]

    def differences_of(self, v: Vector) -> Span:
        return self.differences_at(v, self.layer(v))

    def nonzero_classes(self) -> Iterator[tuple[Vector, Span]]:
        """Every class but {0}, lazily, the top layer first."""
        for layer in reversed(range(1, len(self.parts))):
            yield from self.classes(layer)

    def outside(self, ideal: Span) -> Iterator[tuple[Vector, Span]]:
        """The classes outside an ideal that holds all differences. They are in the top layer."""
        return (found for found in self.classes(len(self.parts) - 1) if found[0] not in ideal)

    def merged_classes(self, layer: int) -> list[tuple[Vector, Span]]:
        return [(v, ideal) for ideal, members in self.merged[layer].items() for v in sorted(members)]

    def classes(self, layer: int) -> Iterator[tuple[Vector, Span]]:
        """The classes of a layer other than 0, lazily. A caller may merge classes meanwhile."""
        lower = self.parts[layer - 1]
        for v in self.parts[layer].transversal(lower):
            checkpoint()
            if v and (ideal := self.differences_at(v, layer)).reduce(v) == v:
                yield v, ideal

    def meeting(self, v: Vector, ideal: Span, layer: int) -> Iterator[tuple[Vector, Span]]:
        """The merged classes that meet v + ideal."""
        for other, members in self.merged[layer].items():
            checkpoint()
            if (both := self._sums.get((ideal, other))) is None:
                both = self._sums[ideal, other] = ideal + other
            if both.order // other.order < len(members):
                near = (other.reduce(both.space.add(v, step)) for step in both.transversal(other))
                yield from ((member, other) for member in near if member in members)
            else:
                target = both.reduce(v)
                yield from ((member, other) for member in members if both.reduce(member) == target)

    def count(self, layer: int) -> int:
        """The number of classes in a layer other than 0."""
        step = self.parts[layer - 1].order
        saved = sum((ideal.order // step - 1) * len(members) for ideal, members in self.merged[layer].items())
        return self.parts[layer].order // step - 1 - saved

    def total(self) -> int:
        return 1 + sum(map(self.count, range(1, len(self.parts))))

    def differences(self) -> Span:
        """The ideal of all differences within classes. Those of the top layer include the rest."""
        top = bisect_left([part.order for part in self.parts], self.parts[-1].order)
        return sum(self.merged[top], self.parts[max(top - 1, 0)])

    def restricted(self, ideal: Span) -> CosetPartition:
        """The classes cut down to a smaller ideal."""
        smaller = CosetPartition(self.parts)
        smaller.merged = list(self.merged)
        for layer in reversed(range(1, len(self.parts))):
            if ideal.order < self.parts[layer].order and ideal <= self.parts[layer]:
                smaller.parts[layer] = ideal
            elif self.parts[layer] <= ideal:
                break
            else:
                smaller.parts[layer] = self.parts[layer] & ideal
            smaller.merged[layer] = {}
        for layer in range(1, len(self.parts)):
            if smaller.merged[layer] is not self.merged[layer]:
                self._cut(layer, ideal, smaller)
        while len(smaller.parts) > 2 and smaller.parts[-2].order == ideal.order:
            del smaller.parts[-1], smaller.merged[-1]
        return smaller

    def _cut(self, layer: int, ideal: Span, smaller: CosetPartition) -> None:
        for old, members in self.merged[layer].items():
            inclusion = old.modulo(ideal)
            if (new := inclusion.kernel).order > smaller.parts[layer - 1].order:
                steps = ((v, inclusion.preimage(v)) for v in members)
                for v in [old.space.subtract(v, step) for v, step in steps if step is not None]:
                    smaller.merged[layer].setdefault(new, set()).add(new.reduce(v))
