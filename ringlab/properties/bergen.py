"""Bergen witnesses: descend from R by the ideal of differences, and close again wherever that stalls."""

from collections.abc import Sequence
from itertools import combinations
from math import prod
from operator import sub

from ringlab.algebra.howell import Span
from ringlab.algebra.integers import logarithm
from ringlab.budget import Work, checked, current_limits
from ringlab.certificates import AnnihilatorChain, BergenWitness, Derivation
from ringlab.certificates.matching import Products, socle_products
from ringlab.certificates.monomial.base import Point
from ringlab.certificates.monomial.dominance import LeadingTerms
from ringlab.certificates.partition import CosetPartition
from ringlab.certificates.valuation import Valuation
from ringlab.certificates.witness import LevelRecord, weight_layers
from ringlab.properties.closure import Closure
from ringlab.properties.coarsening import coarsen
from ringlab.properties.derivations import derivation
from ringlab.properties.dominance import find_dominance
from ringlab.rings import Coset, Ideal, Ring

# Coarsening lists the classes that it makes, and sweeps the products many times.
_MOST_CLASSES = 200
_MOST_PRODUCTS = 10_000


def _descend(ring: Ring, partition: CosetPartition) -> tuple[list[LevelRecord], Span]:
    """The levels that one partition gives, and the ideal at which it stalls: 0 if it never does."""
    records: list[LevelRecord] = []
    while True:
        ideal = Ideal(ring, partition.parts[-1])
        if ideal.span <= ring.local.socle:  # Only units act here, so one last level will do.
            return [*records, LevelRecord(ideal, ideal.order, "discrete")], ring.algebra.zero_ideal
        if (lower := partition.differences()).order == ideal.span.order:
            return records, lower
        if records:
            records.append(LevelRecord(ideal, partition.total(), "inherited"))
        else:
            records.append(LevelRecord(ideal, partition.total(), "layers", _merged_cosets(ring, partition)))
        partition = partition.restricted(lower)


def _merged_cosets(ring: Ring, partition: CosetPartition) -> tuple[Coset, ...]:
    return tuple(
        Coset(ring.element(v), Ideal(ring, span))
        for layer in range(len(partition.parts))
        for v, span in partition.merged_classes(layer)
    )


def _gamma(records: Sequence[LevelRecord]) -> int:
    return prod(record.classes for record in records)


def witness_or_derivation(
    ring: Ring, chain: AnnihilatorChain, sample: Work | None = None, *, start: Span | None = None
) -> BergenWitness | Derivation:
    """Decide Bergen for a lineal ring. From a `sample` of the products, only a derivation proves anything.

    With an ideal as its `start`, it gives only the levels from there on.

    The closure is the finest matching coset partition of an ideal, so its differences generate the least
    ideal that any witness could go on to. If it joins an element to 0, or that ideal is no smaller, there is
    no witness. There is at most one closure for each step of a composition series.

    Once there is a witness, its partitions are coarsened. That keeps its ideals, and lowers γ.
    """
    members, ideal = chain.members(), ring.algebra.unit_ideal if start is None else start
    stages = []
    while ideal.order > ring.algebra.zero_ideal.order:
        closure = Closure(ring, members, ideal, sample)
        if closure.contradiction:
            return derivation(closure)
        found, ideal = _descend(ring, closure.partition)
        if not found:
            return derivation(closure)
        stages.append((closure, found, ideal))

    records: list[LevelRecord] = []
    for closure, found, stall in stages:
        if sample is None and _is_worth_coarsening(closure, found[0].classes):
            coarsen(closure, stall + ring.local.socle)
            records += _descend(ring, closure.partition)[0]
        else:
            records += found
    return BergenWitness(_gamma(records), tuple(records), annihilators=chain)


def _is_worth_coarsening(closure: Closure, classes: int) -> bool:
    """No partition has fewer classes than that of a composition series."""
    ring, q = closure.ring, closure.ring.local.residue_order
    fewest = 1 + (q - 1) * logarithm(ring.algebra.size(closure.ideal), q)
    is_quick = fewest <= _MOST_CLASSES and closure.size <= min(_MOST_PRODUCTS, current_limits().listing)
    return is_quick and fewest < classes


def short_derivation(ring: Ring, chain: AnnihilatorChain) -> Derivation | None:
    """A refutation of Bergen from the products of elements with one or two terms, if they give one."""
    found = witness_or_derivation(ring, chain, Work("the search for a derivation"))
    return found if isinstance(found, Derivation) else None


def products_to_list(ring: Ring, chain: AnnihilatorChain) -> list[Products]:
    """The groups of products that the closure may go through. It needs none if nothing merges classes."""
    members = chain.members()
    groups = list(socle_products(ring, members, CosetPartition(members)))
    return [] if all(products.faithful for products in groups) else groups


def graded_witness(ring: Ring, weights: Sequence[int]) -> BergenWitness:
    """The witness of a fully convex ring, whose classes are the terms of least weight."""
    records, _ = _descend(ring, CosetPartition(weight_layers(ring, weights)))
    return BergenWitness(_gamma(records), tuple(records), weights=tuple(weights))


def valuation_witness(ring: Ring, valuation: Valuation) -> BergenWitness:
    """The witness whose classes are the leading forms."""
    records, _ = _descend(ring, CosetPartition(valuation.layers()))
    return BergenWitness(_gamma(records), tuple(records), valuation=valuation)


def leading_term_witness(ring: Ring) -> BergenWitness | None:
    """For a monomial ring within Condition P, a witness whose classes are leading terms, if one is found."""
    assert ring.monomials is not None
    records: list[LevelRecord] = []
    ideal = ring.algebra.unit_ideal
    while not ideal <= ring.local.socle:
        dominance = find_dominance(ring, ideal)
        if dominance is None:
            return None
        found, ideal = _descend_by_terms(ring, ideal, dominance)
        records += found
    if (size := ring.algebra.size(ideal)) > 1:
        records.append(LevelRecord(Ideal(ring, ideal), size, "discrete"))
    return BergenWitness(_gamma(records), tuple(records))


def total_order_witness(ring: Ring, order: tuple[tuple[Point, ...], ...]) -> BergenWitness:
    """For an order without ties, the witness whose classes are the leading terms."""
    pairs = checked(combinations([point for (point,) in order], 2))
    dominance = tuple(sorted({tuple(map(sub, later, earlier)) for earlier, later in pairs}))
    records, socle = _descend_by_terms(ring, ring.algebra.unit_ideal, dominance)
    if (size := ring.algebra.size(socle)) > 1:
        records.append(LevelRecord(Ideal(ring, socle), size, "discrete"))
    return BergenWitness(_gamma(records), tuple(records), order=order)


def _descend_by_terms(
    ring: Ring, ideal: Span, dominance: tuple[Point, ...]
) -> tuple[list[LevelRecord], Span]:
    """The levels that one dominance gives, and the ideal at which it stalls or reaches the socle."""
    assert ring.monomials is not None
    partition = LeadingTerms(ring.monomials, ideal, dominance)
    records = [LevelRecord(Ideal(ring, ideal), partition.total(), "leading_terms", dominance=dominance)]
    ideal = partition.differences()
    while not ideal <= ring.local.socle:
        partition = partition.restricted(ideal)
        if (lower := partition.differences()).order == ideal.order:
            break
        records.append(LevelRecord(Ideal(ring, ideal), partition.total(), "inherited"))
        ideal = lower
    return records, ideal
