"""Bergen witnesses: descend from R by the ideal of differences, and close again wherever that stalls."""

from collections.abc import Sequence
from math import prod

from ringlab.algebra.howell import Span
from ringlab.certificates import AnnihilatorChain, BergenWitness, Derivation
from ringlab.certificates.partition import Partition
from ringlab.certificates.witness import LevelRecord, weight_layers
from ringlab.properties.closure import Closure
from ringlab.properties.derivations import derivation
from ringlab.rings import Coset, Ideal, Ring


def _descend(ring: Ring, partition: Partition) -> tuple[list[LevelRecord], Span]:
    """The levels that one partition gives, and the ideal at which it stalls: 0 if it never does."""
    records: list[LevelRecord] = []
    while True:
        ideal = Ideal(ring, partition.parts[-1])
        if ideal.span <= ring.local.socle:  # Only units act here, so one last level will do.
            return [*records, LevelRecord(ideal, ideal.order, "discrete")], ring.algebra.zero_ideal
        if (lower := partition.differences()).order == ideal.span.order:
            return records, lower
        layers = () if records else range(len(partition.parts))
        merged = (
            Coset(ring.element(v), Ideal(ring, span))
            for i in layers
            for v, span in partition.merged_classes(i)
        )
        records.append(
            LevelRecord(ideal, partition.total(), "inherited" if records else "layers", tuple(merged))
        )
        partition = partition.restricted(lower)


def _gamma(records: Sequence[LevelRecord]) -> int:
    return prod(record.classes for record in records)


def witness_or_derivation(ring: Ring, chain: AnnihilatorChain) -> BergenWitness | Derivation:
    """Decide Bergen for a lineal ring."""
    members, ideal = chain.members(), ring.algebra.unit_ideal
    records: list[LevelRecord] = []
    while ideal.order > ring.algebra.zero_ideal.order:
        closure = Closure(ring, members, ideal)
        if closure.contradiction:
            return derivation(closure)
        found, ideal = _descend(ring, closure.partition)
        if not found:
            return derivation(closure)
        records += found
    return BergenWitness(_gamma(records), tuple(records), annihilators=chain)


def graded_witness(ring: Ring, weights: Sequence[int]) -> BergenWitness:
    """The witness of a fully convex ring, whose classes are the terms of least weight."""
    records, _ = _descend(ring, Partition(weight_layers(ring, weights)))
    return BergenWitness(_gamma(records), tuple(records), weights=tuple(weights))
