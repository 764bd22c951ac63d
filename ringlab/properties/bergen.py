"""Bergen witnesses: descend from R by the ideal of differences, and close again wherever that stalls."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import combinations
from math import prod
from operator import sub
from typing import Any

from ringlab.algebra.howell import Span
from ringlab.algebra.integers import logarithm
from ringlab.budget import Work, checked, current_limits
from ringlab.certificates import AnnihilatorChain, BergenWitness, Derivation
from ringlab.certificates.levels import Classes, LevelRecord
from ringlab.certificates.matching import Products, socle_products
from ringlab.certificates.monomial.base import Point
from ringlab.certificates.monomial.dominance import LeadingTerms
from ringlab.certificates.partition import CosetPartition
from ringlab.certificates.valuation import Valuation
from ringlab.certificates.witness import weight_layers
from ringlab.properties.closure import Closure
from ringlab.properties.coarsening import coarsen
from ringlab.properties.derivations import derivation
from ringlab.properties.dominance import find_dominance
from ringlab.rings import Coset, Ideal, Ring

# Coarsening lists the classes that it makes, and sweeps the products many times.
_MOST_CLASSES = 200
_MOST_PRODUCTS = 10_000


def _descend(ring: Ring, ideal: Span, partition: Classes) -> tuple[list[LevelRecord], Span]:
    """The levels that a partition of an ideal gives, and the ideal at which it stalls: 0 if it never does.

    They are all written as inherited, so the caller says where the first one comes from.
    """
    records: list[LevelRecord] = []
    while not ideal <= ring.local.socle:
        if (lower := partition.differences()).order == ideal.order:
            return records, ideal
        records.append(LevelRecord(Ideal(ring, ideal), partition.total(), "inherited"))
        ideal, partition = lower, partition.restricted(lower)
    # Only units act on the socle, so one last level will do.
    last = LevelRecord(Ideal(ring, ideal), ring.algebra.size(ideal), "discrete")
    return [*records, last], ring.algebra.zero_ideal


def _descend_by_layers(ring: Ring, partition: CosetPartition) -> tuple[list[LevelRecord], Span]:
    records, stall = _descend(ring, partition.parts[-1], partition)
    if records and records[0].partition == "inherited":
        merged = (found for layer in range(len(partition.parts)) for found in partition.merged_classes(layer))
        cosets = tuple(Coset(ring.element(v), Ideal(ring, span)) for v, span in merged)
        records[0] = replace(records[0], partition="layers", merged=cosets)
    return records, stall


def _descend_by_terms(
    ring: Ring, ideal: Span, dominance: tuple[Point, ...]
) -> tuple[list[LevelRecord], Span]:
    assert ring.monomials is not None
    records, stall = _descend(ring, ideal, LeadingTerms(ring.monomials, ideal, dominance))
    records[0] = replace(records[0], partition="leading_terms", dominance=dominance)
    return records, stall


def witness_of(records: Sequence[LevelRecord], **source: Any) -> BergenWitness:
    """The witness with these levels. `source` has the fields that say where its classes come from."""
    return BergenWitness(prod(record.classes for record in records), tuple(records), **source)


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
        found, ideal = _descend_by_layers(ring, closure.partition)
        if not found:
            return derivation(closure)
        stages.append((closure, found, ideal))

    records: list[LevelRecord] = []
    for closure, found, stall in stages:
        if sample is None and _is_worth_coarsening(closure, found[0].classes):
            coarsen(closure, stall + ring.local.socle)
            records += _descend_by_layers(ring, closure.partition)[0]
        else:
            records += found
    return witness_of(records, annihilators=chain)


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
    records, _ = _descend_by_layers(ring, CosetPartition(weight_layers(ring, weights)))
    return witness_of(records, weights=tuple(weights))


def valuation_witness(ring: Ring, valuation: Valuation) -> BergenWitness:
    """The witness whose classes are the leading forms."""
    records, _ = _descend_by_layers(ring, CosetPartition(valuation.layers()))
    return witness_of(records, valuation=valuation)


def leading_term_witness(ring: Ring) -> BergenWitness | None:
    """For a monomial ring within Condition P, a witness whose classes are leading terms, if one is found."""
    records: list[LevelRecord] = []
    ideal = ring.algebra.unit_ideal
    while ring.algebra.size(ideal) > 1:
        dominance = find_dominance(ring, ideal)
        if dominance is None:
            return None
        found, ideal = _descend_by_terms(ring, ideal, dominance)
        records += found
    return witness_of(records)


def total_order_witness(ring: Ring, order: tuple[tuple[Point, ...], ...]) -> BergenWitness:
    """For an order without ties, the witness whose classes are the leading terms."""
    pairs = checked(combinations([point for (point,) in order], 2))
    dominance = tuple(sorted({tuple(map(sub, later, earlier)) for earlier, later in pairs}))
    records, _ = _descend_by_terms(ring, ring.algebra.unit_ideal, dominance)
    return witness_of(records, order=order)
