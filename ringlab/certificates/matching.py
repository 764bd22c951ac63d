"""The check that a partition of an ideal of a lineal ring is matching.

Any product that is not 0 can be multiplied on until it lies in the socle. So it is enough that for each a,
and each r that takes a to a non-zero s in the socle, the class of a is the preimage of the class of s.
With the annihilators A_0 < ... < A_t, the r that do this for layer i are those of (A_{t-i} : M) - A_{t-i}.
docs/certificates.md gives the reasons for the cases that are left out.
"""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from ringlab.algebra.howell import Span
from ringlab.algebra.vectors import Vector
from ringlab.budget import require_within
from ringlab.certificates.base import require
from ringlab.certificates.partition import Partition
from ringlab.rings import Ring


class Multipliers(NamedTuple):
    """The elements of outer - inner, modulo inner. They take a layer into the socle."""

    outer: Span
    inner: Span
    faithful: bool
    """They kill the layers below, and so keep apart exactly the default classes."""


def multipliers(ring: Ring, chain: Sequence[Span], layer: int, whole: bool) -> list[Multipliers]:
    """For the whole ring, a multiplier has a class of its own, so one for each default class will do."""
    first = len(chain) - 1 - layer
    last = chain.index(ring.local.up(chain[first]), first)
    if whole:
        return [Multipliers(chain[j], chain[j - 1], j == first + 1) for j in range(first + 1, last + 1)]
    return [Multipliers(chain[last], chain[first], last == first + 1)]


def sources(ring: Ring, partition: Partition, layer: int, by: Multipliers) -> Iterable[tuple[Vector, Span]]:
    """The classes of a layer whose products by these multipliers can tell anything."""
    algebra, upper, lower = ring.algebra, partition.parts[layer], partition.parts[layer - 1]
    if upper.order == lower.order:
        return []
    if by.faithful:
        line = upper.order // lower.order == algebra.unit_ideal.order // ring.local.radical.order
        if layer == 1 or line or not partition.merged[1]:
            return partition.merged_classes(layer)
        products = algebra.times(algebra.ideal_generators(by.outer, by.inner), upper)
        if not any(partition.meeting(0, products, 1)):
            return partition.merged_classes(layer)
    require_within("listing", upper.order // lower.order, "the number of classes in a layer")
    return partition.classes(layer)


def factors(ring: Ring, layer: int, by: Multipliers) -> Iterator[Vector]:
    """The multipliers up to scalars. The socle's own are the scalars, which makes up for that."""
    require_within("listing", by.outer.order // by.inner.order, "the number of multipliers of a layer")
    return (
        filter(None, by.outer.transversal(by.inner)) if layer == 1 else ring.local.lines(by.outer, by.inner)
    )


def check_matching(ring: Ring, chain: Sequence[Span], partition: Partition, name: str) -> None:
    algebra = ring.algebra
    whole = partition.parts[-1] == algebra.unit_ideal
    for layer in range(1, len(partition.parts)):
        for by in multipliers(ring, chain, layer, whole):
            for a, differences in sources(ring, partition, layer, by):
                for r in factors(ring, layer, by):
                    image = partition.differences_at(algebra.multiply(r, a), 1)
                    preimage = algebra.colon(image, [r], partition.parts[layer])
                    if preimage != differences:
                        rule = "cancel" if differences < preimage else "times"
                        member, factor = ring.element(a), ring.element(r)
                        require(
                            False, f"on {name}, the class of {member} breaks the rule {rule!r} for {factor}"
                        )
