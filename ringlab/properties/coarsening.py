"""Merging the classes of a matching partition, for a witness with a smaller γ.

The fewest classes come from a composition series, with the non-zero cosets of each ideal in the one before.
So the search descends through the ideals, and makes each step as short as the closure allows. It is greedy,
and promises no minimum. Every step ends with a closure, so the partition is always matching.
"""

from collections.abc import Iterator
from itertools import combinations, islice, product

from ringlab.algebra.howell import Span
from ringlab.algebra.vectors import Vector
from ringlab.properties.closure import Closure
from ringlab.rings import Ring

_MOST_HYPERPLANES = 16
_LARGEST_TIER = 32


def coarsen(closure: Closure, floor: Span) -> None:
    """Merge classes within an ideal that is a union of classes and holds the socle, and no others.

    The levels above `floor` then keep their ideals, and each has fewer classes. It takes a few closures for
    each step of a composition series.
    """
    ring, upper = closure.ring, floor
    while upper.order > ring.algebra.zero_ideal.order:
        differences = closure.partition.restricted(upper).differences()
        if differences.order == upper.order:
            upper = _below_a_cycle(closure, upper, floor)
            continue
        hyperplanes = islice(_hyperplanes(ring, upper, differences), _MOST_HYPERPLANES)
        possible = (lower for lower in hyperplanes if closure.attempt(_cosets(upper, lower), floor))
        upper = next(possible, differences)


def _cosets(upper: Span, lower: Span) -> Iterator[tuple[Vector, Span]]:
    return ((v, lower) for v in upper.transversal(lower) if v not in lower)


def _hyperplanes(ring: Ring, upper: Span, lower: Span) -> Iterator[Span]:
    """The ideals just below `upper` that hold `lower`, which must hold M·upper."""
    algebra = ring.algebra
    basis = algebra.ideal_generators(upper, lower)
    scalars = list(algebra.unit_ideal.transversal(ring.local.radical))
    for i, pivot in enumerate(basis):
        multiples = [algebra.multiply(c, pivot) for c in scalars]
        for shifts in product(multiples, repeat=i):
            yield algebra.ideal([*map(algebra.add, basis[:i], shifts), *basis[i + 1 :]], lower)


def _below_a_cycle(closure: Closure, upper: Span, floor: Span) -> Span:
    """Where the differences generate the whole ideal, pass to a large union of classes that is an ideal.

    The classes in between take it into their differences, and are then merged two at a time.
    """
    algebra, partition = closure.ring.algebra, closure.partition.restricted(upper)
    classes = [found for layer in range(len(partition.parts)) for found in partition.merged_classes(layer)]
    lower = partition.parts[-2]
    members = [v for v, _ in classes] + [v for _, ideal in classes for v in ideal.basis]
    for v in dict.fromkeys(members):
        larger = _union_of_classes(algebra.ideal([v], lower), classes)
        if larger.order < upper.order:
            lower = larger
    if upper.order // lower.order <= _LARGEST_TIER and closure.attempt(_cosets(upper, lower), floor):
        _merge_pairs(closure, upper, lower, floor)
    return lower


def _merge_pairs(closure: Closure, upper: Span, lower: Span, floor: Span) -> None:
    """Try each two classes between the ideals once. Classes only grow, so a second try would fail too."""
    algebra, tried = closure.ring.algebra, set()
    for (a, _), (b, _) in combinations(_cosets(upper, lower), 2):
        pair = frozenset(closure.partition.differences_of(v).reduce(v) for v in (a, b))
        if pair not in tried:
            tried.add(pair)
            closure.attempt([(a, algebra.ideal([algebra.subtract(a, b)], lower))], floor)


def _union_of_classes(ideal: Span, classes: list[tuple[Vector, Span]]) -> Span:
    """The least ideal above this one that holds each class that it meets."""
    while met := [other for v, other in classes if not other <= ideal and v in ideal + other]:
        ideal = sum(met, ideal)
    return ideal
