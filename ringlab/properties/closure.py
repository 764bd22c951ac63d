"""The finest matching coset partition of an ideal of a lineal ring, and the reason for each merger."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from ringlab.algebra.howell import Span
from ringlab.algebra.vectors import Vector
from ringlab.certificates.matching import factors, multipliers, sources
from ringlab.certificates.partition import Partition
from ringlab.rings import Ring


@dataclass(frozen=True, eq=False)
class Claim:
    """a ≡ b within a layer. It follows by the coset rule from `edges` and the layer's default classes."""

    a: Vector
    b: Vector
    layer: int
    edges: tuple[Edge, ...]


@dataclass(frozen=True, eq=False)
class Edge:
    """a ≡ b, from the premise by the rule `times` or `cancel` with the factor r."""

    a: Vector
    b: Vector
    rule: str
    r: Vector
    premise: Claim


class Closure:
    """Merges classes until the rules hold, or a class reaches 0 and `contradiction` says how."""

    def __init__(self, ring: Ring, chain: Sequence[Span], ideal: Span) -> None:
        self.ring, self.chain, self.ideal = ring, chain, ideal
        self.partition = Partition(chain).restricted(ideal)
        self.contradiction: Claim | None = None
        self._edges: dict[tuple[Vector, Span], tuple[Edge, ...]] = {}
        whole = ideal.order == ring.algebra.unit_ideal.order
        layers = range(1, len(self.partition.parts))
        # The largest multipliers force the largest classes, which then need no further merger.
        self._work = [(layer, by) for layer in layers for by in multipliers(ring, chain, layer, whole)[::-1]]
        while self._sweep() and not self.contradiction:
            pass

    def claim(self, a: Vector, b: Vector, layer: int) -> Claim:
        """For two elements that are in one class now."""
        ideal = self.partition.differences_at(a, layer)
        return Claim(a, b, layer, self._edges.get((ideal.reduce(a), ideal), ()))

    def _sweep(self) -> bool:
        changed = False
        for layer, by in self._work:
            for a, _ in sources(self.ring, self.partition, layer, by):
                for r in factors(self.ring, layer, by):
                    while edge := self._forced(a, r, layer):
                        self._merge(edge, 1 if edge.rule == "times" else layer)
                        changed = True
                        if self.contradiction:
                            return True
        return changed

    def _forced(self, a: Vector, r: Vector, layer: int) -> Edge | None:
        """A pair that a rule puts together and that is still apart, for r*a in the socle."""
        algebra, partition = self.ring.algebra, self.partition
        s = algebra.multiply(r, a)
        own, image = partition.differences_at(a, layer), partition.differences_at(s, 1)
        preimage = algebra.colon(image, [r], partition.parts[layer])
        if not own <= preimage:
            b = algebra.add(a, own.outside(preimage))
            return Edge(s, algebra.multiply(r, b), "times", r, self.claim(a, b, layer))
        if own.order < preimage.order:
            b = algebra.add(a, preimage.outside(own))
            return Edge(a, b, "cancel", r, self.claim(s, algebra.multiply(r, b), 1))
        return None

    def _merge(self, edge: Edge, layer: int) -> None:
        algebra, merged, a = self.ring.algebra, self.partition.merged[layer], edge.a
        ideal = algebra.ideal([algebra.subtract(a, edge.b)], self.partition.parts[layer - 1])
        edges = [edge]
        while met := list(self.partition.meeting(a, ideal, layer)):
            for member, other in met:
                merged[other].remove(member)
                if not merged[other]:
                    del merged[other]
                reasons = self._edges.pop((member, other))
                if not other <= ideal:
                    ideal += other
                    edges += reasons
        if a in ideal:
            self.contradiction = Claim(a, 0, layer, tuple(edges))
        else:
            merged.setdefault(ideal, set()).add(ideal.reduce(a))
            self._edges[ideal.reduce(a), ideal] = tuple(edges)
