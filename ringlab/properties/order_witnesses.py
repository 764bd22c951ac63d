"""The witness of Appendix A.2, whose ideals are the tails of a weak monomial order."""

from itertools import chain as joined

from ringlab.budget import require_within
from ringlab.certificates import AnnihilatorChain, BergenWitness
from ringlab.certificates.levels import LevelRecord
from ringlab.geometry.parallelograms import plus
from ringlab.properties.bergen import witness_of, witness_or_derivation
from ringlab.properties.orders import MonomialOrder
from ringlab.properties.partitions import MergingPartition, OrderPartition
from ringlab.rings import Ideal


def tail(order: MonomialOrder, start: int) -> Ideal:
    """The ideal of the monomials from a level on."""
    return order.ring.ideal(map(order.staircase.monomials.element, joined(*order.levels[start:])))


def tail_record(partition: OrderPartition, start: int, chain: AnnihilatorChain | None) -> LevelRecord:
    """The partition cut down to a tail. Without the chain of annihilators, it is that of the level before."""
    order, ideal = partition.order, tail(partition.order, start)
    levels, units = range(start, len(order.levels)), order.ring.local.residue_order - 1
    count = 1 + sum(len(partition.patterns[i]) if i in partition.patterns else units for i in levels)
    if chain is None:
        return LevelRecord(ideal, count, "inherited")
    require_within("listing", count, "the number of classes")
    # A witness lists just the classes that are larger than a coset of an annihilator.
    usual = {annihilator & ideal.span for annihilator in chain.members()}
    cosets = (coset for level in levels for coset in partition._cosets(level))
    return LevelRecord(ideal, count, "layers", tuple(c for c in cosets if c.ideal.span not in usual))


def order_witness(partition: OrderPartition, chain: AnnihilatorChain) -> BergenWitness | None:
    """A witness that begins with a matching partition, or None if the ring is not Bergen.

    Each level of the order gives an ideal, down to the socle. The differences within classes lie in the
    next ideal unless the first level has a star. Then that level and its multiples are split, and merged
    again where a product asks for it. If a star stays even so, the general search finds the other ideals.
    """
    order, ring = partition.order, partition.ring
    records: list[LevelRecord] = []
    for level in range(len(order.levels)):
        if (ideal := tail(order, level)) <= ring.socle():
            records.append(LevelRecord(ideal, ideal.order, "discrete"))
            break
        if is_new := _has_star(partition, level):
            partition = _split(partition, level)
        if _has_star(partition, level):
            rest = witness_or_derivation(ring, chain, start=ideal.span)
            if not isinstance(rest, BergenWitness):
                return None
            records += rest.records
            break
        records.append(tail_record(partition, level, chain if is_new or level == 0 else None))
    return witness_of(records, annihilators=chain, order=order.levels)


def _has_star(partition: OrderPartition, level: int) -> bool:
    return any(c is None for pattern in partition.patterns.get(level, ()) for c in pattern)


def _split(partition: OrderPartition, level: int) -> OrderPartition:
    """A finer matching partition of a tail that changes only the multiples of its first level."""
    order = partition.order
    head = order.levels[level][0]
    multiples = {order.level_of_exponent.get(plus(head, point)) for point in order.staircase.nonzero}
    finer = MergingPartition(order, {i: kept for i, kept in partition.patterns.items() if i not in multiples})
    is_matching = finer.close(level)
    assert is_matching  # It refines the given partition, which is matching.
    return finer
