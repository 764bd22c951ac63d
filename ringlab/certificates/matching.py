"""The products that decide whether a partition of an ideal of a lineal ring is matching.

Any product that is not 0 can be multiplied on until it lies in the socle. So it is enough that for each a,
and each r that takes a to a non-zero s in the socle, the class of a is the preimage of the class of s.
With the annihilators A_0 < ... < A_t, the r that do this for layer i are those of (A_{t-i} : M) - A_{t-i}.
docs/internals/classes.md gives the reasons for the cases that are left out.

The search for a witness goes through the same products. So `check_matching` only recomputes what the search
did, and serves the witnesses that are too large for the independent check in `listed_levels.py`.
"""

from collections.abc import Iterable, Iterator, Sequence
from functools import cache

from ringlab.algebra.howell import LinearMap, Span
from ringlab.algebra.integers import abbreviate
from ringlab.algebra.vectors import Vector
from ringlab.budget import checkpoint, require_within
from ringlab.caching import cached_property
from ringlab.certificates.base import require
from ringlab.certificates.partition import CosetPartition
from ringlab.rings import Ring

_MOST_PLAIN = 5_000


class Products:
    """The products r*a in the socle, for a in one layer of a partition and r in some layers of the ring."""

    def __init__(
        self, ring: Ring, partition: CosetPartition, layer: int, members: Sequence[Span], whole: bool
    ) -> None:
        """`members` is the chain from the layer's annihilator up to that of the multipliers.

        In the `whole` ring the multipliers are those of the last layer only.
        """
        self.ring, self.partition, self.layer = ring, partition, layer
        self._killers, self._outer = members[0], members[-1]
        self._inner = members[-2] if whole else members[0]
        # Faithful multipliers kill the lower layers, so they keep apart exactly the default classes.
        self.faithful = len(members) == 2
        self._upper = partition.parts[layer]
        self._classes = self._upper.order // partition.parts[layer - 1].order
        self._scalars = ring.local.residue_order
        self.size = self._outer.order // self._inner.order
        if not self.faithful:
            self.size *= self._classes
        self.times = cache(self._times)

    def require_listable(self) -> None:
        count = self.size // self._scalars
        require_within("listing", count, f"a layer with {abbreviate(count)} products to try")

    def _times(self, r: Vector, ideal: Span) -> LinearMap:
        """Multiplication by r on the layer and those below it, modulo an ideal."""
        return self.ring.algebra.multiplication(r, self._upper.rows.values(), ideal)

    @cached_property
    def _multipliers(self) -> list[Vector]:
        """Up to scalars. The socle's own multipliers are the scalars, which makes up for that."""
        self.require_listable()
        if self.layer == 1:
            return list(filter(None, self._outer.transversal(self._inner)))
        # One member of a multiplier's class would miss the products of two differences.
        shifts = [0, *self.ring.algebra.ideal_generators(self._inner, self._killers)]
        lines = self.ring.local.lines(self._outer, self._inner)
        return [self.ring.algebra.add(r, shift) for r in lines for shift in shifts]

    def _layer_classes(self) -> Iterable[tuple[Vector, Span]]:
        return self.partition.classes(self.layer)

    def __iter__(self) -> Iterator[tuple[Vector, Vector]]:
        """The pairs (a, r) that can tell anything. A caller may merge classes meanwhile."""
        partition, algebra = self.partition, self.ring.algebra
        for a, _ in partition.merged_classes(self.layer) if self.faithful else self._layer_classes():
            for r in self._multipliers:
                checkpoint()
                yield a, r
        if self.faithful and self.layer > 1 and self._classes > self._scalars and partition.merged[1]:
            reach = algebra.times(algebra.ideal_generators(self._outer, self._inner), self._upper)
            for s, ideal in list(partition.meeting(0, reach, 1)):
                for r in self._multipliers:
                    checkpoint()
                    source = self.times(r, ideal).preimage(s)
                    if source is not None and source not in partition.parts[self.layer - 1]:
                        yield algebra.reduce(source), r


def socle_products(
    ring: Ring,
    chain: Sequence[Span],
    partition: CosetPartition,
    kind: type[Products] = Products,
    *,
    plain: bool = False,
) -> Iterator[Products]:
    """All of them, in groups.

    In the whole ring a multiplier has a class too, and few members of it will do. `plain` takes them all.
    """
    whole = not plain and partition.parts[-1].order == ring.algebra.unit_ideal.order
    for layer in range(1, len(partition.parts)):
        first = len(chain) - 1 - layer
        last = chain.index(ring.local.up(chain[first]), first)
        for end in range(first + 1 if whole else last, last + 1):
            yield kind(ring, partition, layer, chain[first : end + 1], whole)


def check_matching(ring: Ring, chain: Sequence[Span], partition: CosetPartition, name: str) -> None:
    # The search takes the shorter way, so the check takes the other where it can afford to.
    groups = list(socle_products(ring, chain, partition, plain=True))
    if sum(products.size for products in groups if not products.faithful) > _MOST_PLAIN:
        groups = list(socle_products(ring, chain, partition))
    for products in groups:
        for a, r in products:
            differences = partition.differences_at(a, products.layer)
            preimage = products.times(r, partition.differences_at(ring.algebra.multiply(r, a), 1)).kernel
            if preimage != differences:
                rule = "cancel" if differences < preimage else "times"
                member, factor = ring.element(a), ring.element(r)
                require(False, f"on {name}, the class of {member} breaks the rule {rule!r} for {factor}")
