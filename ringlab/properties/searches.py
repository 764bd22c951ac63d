"""Which theorem or search decides each of the paper's properties."""

from collections.abc import Callable

from ringlab.algebra.integers import abbreviate, equal_to
from ringlab.certificates import AnnihilatorChain, BergenWitness, MagicSquare, Tangle, Verdict
from ringlab.certificates.coordinates import ChangeOfVariables
from ringlab.certificates.elimination import PrincipalRadical
from ringlab.certificates.structure import (
    Factor,
    HellyFactors,
    Idempotent,
    IncomparableIdeals,
    MaximalIdeal,
    ZeroDivisors,
)
from ringlab.properties import monomial
from ringlab.properties.inquiry import Inquiry, Search
from ringlab.properties.local_methods import BERGEN_METHODS, HELLY_METHODS, LINEAL_METHODS, first_evidence
from ringlab.properties.magic_squares import square_or_chain
from ringlab.rings import Ring

# Up to this dimension, the proof of Helly names each local factor.
_LARGEST_SPLIT = 64


def _maximal_ideal(ring: Ring) -> MaximalIdeal:
    return MaximalIdeal(ring.radical().generators)


def _local(inquiry: Inquiry) -> Verdict:
    ring = inquiry.ring
    if ring.is_local():
        field = abbreviate(ring.local.residue_order)
        return Verdict.yes(f"the residue field has {field} elements", _maximal_ideal(ring))
    idempotents = ring.local.idempotents
    return Verdict.no(f"it has {len(idempotents)} local factors", Idempotent(ring.element(idempotents[0])))


def _field(inquiry: Inquiry) -> Verdict:
    ring = inquiry.ring
    if ring.is_field():
        return Verdict.yes("its one maximal ideal is 0", _maximal_ideal(ring))
    a = ring.radical().generators[0] if ring.is_local() else ring.element(ring.local.idempotents[0])
    b = ring.element(ring.annihilator(a).span.outside(ring.algebra.zero_ideal))
    return Verdict.no("it has zero divisors", ZeroDivisors(a, b))


def _chain(inquiry: Inquiry) -> Verdict:
    ring = inquiry.ring
    if ring.is_chain():
        return Verdict.yes("it is local, and its maximal ideal is principal", _maximal_ideal(ring))
    a, b, *_ = ring.radical().generators if ring.is_local() else map(ring.element, ring.local.idempotents)
    return Verdict.no("two ideals are incomparable", IncomparableIdeals(a, b))


def _lineal(inquiry: Inquiry) -> Verdict:
    if (verdict := inquiry.by_theorem("lineal")) is not None:
        return verdict
    ring = inquiry.ring
    no_cancellations = inquiry.proof("no_cancellations") if inquiry.proof("condition_p") else None
    if no_cancellations is None and ring.is_local():
        found = first_evidence(inquiry, LINEAL_METHODS)
    else:
        found = square_or_chain(ring, no_cancellations)
    if isinstance(found, MagicSquare):
        return Verdict.no("it has a magic square", found)
    if isinstance(found, AnnihilatorChain):
        return Verdict.yes(f"its {len(found.elements)} annihilators form a chain", found)
    return Verdict.yes("it is isomorphic to a fully convex ring", found)


def _bergen(inquiry: Inquiry) -> Verdict:
    """Bergen rings are lineal, so a search runs only on a ring that has a chain of annihilators."""
    lineal = inquiry.ask("lineal")
    if isinstance(lineal.certificate, ChangeOfVariables):
        return lineal
    if not isinstance(lineal.certificate, AnnihilatorChain):
        verdict = inquiry.implied("bergen")
        if verdict is None:
            return Verdict.undecided(f"it must first be lineal, and {lineal.reason}")
        return verdict
    found = first_evidence(inquiry, BERGEN_METHODS)
    if isinstance(found, BergenWitness):
        levels = "1 level" if len(found.records) == 1 else f"{len(found.records)} levels"
        return Verdict.yes(f"it has a witness of {levels}, with γ {equal_to(found.gamma)}", found)
    if isinstance(found, ChangeOfVariables):
        return Verdict.yes("it is isomorphic to a fully convex ring", found)
    return Verdict.no("no matching coset partition leads down to 0", found)


def _helly(inquiry: Inquiry) -> Verdict:
    """By the local factors, by a theorem if the ring is lineal or has no cancellations, or by search."""
    ring = inquiry.ring
    if not ring.is_local():
        verdict = _helly_by_radical(ring)
        return _helly_by_factors(inquiry) if verdict is None else verdict
    if inquiry.proof("lineal") or inquiry.proof("no_cancellations"):
        verdict = inquiry.implied("helly")
        if verdict is not None:
            return verdict
    found = first_evidence(inquiry, HELLY_METHODS)
    if isinstance(found, Tangle):
        return Verdict.no("it has a tangle", found)
    if isinstance(found, ChangeOfVariables):
        return Verdict.yes("it is isomorphic to a monomial ring that is Helly", found)
    return Verdict.yes("any three of its one-element annihilators are distributive", found)


def _helly_by_radical(ring: Ring) -> Verdict | None:
    """A large principal ideal ring is settled without building its local factors."""
    if ring.algebra.rank <= _LARGEST_SPLIT:
        return None
    generators = ring.local.radical_generators
    if len(generators) > 1:  # In a ring that is not local, fewer may do.
        generators = ring.local.minimal_generators(ring.local.radical)
    if len(generators) > 1:
        return None
    generator = ring.element(generators[0]) if generators else ring.zero
    return Verdict.yes("it is a principal ideal ring", PrincipalRadical(generator))


def _helly_by_factors(inquiry: Inquiry) -> Verdict:
    proofs = []
    for index, factor in enumerate(inquiry.factors):
        if isinstance(tangle := factor.proof("helly", "no"), Tangle):
            embed = inquiry.ring.decomposition().embed
            lifted = Tangle(*(embed(index, x) for x in (tangle.a, tangle.b, tangle.c, tangle.d)))
            return Verdict.no("a local factor has a tangle", lifted)
        if proof := factor.proof("helly"):
            proofs.append(Factor(factor.ring, proof))
    for factor in inquiry.factors:
        if not (verdict := factor.ask("helly")).decided:
            return Verdict.undecided(f"in a local factor, {verdict.reason}")
    return Verdict.yes("each local factor is Helly (prop:helly-direct-sum)", HellyFactors(tuple(proofs)))


def _of_the_ring(search: Callable[[Ring], Verdict]) -> Search:
    return lambda inquiry: search(inquiry.ring)


SEARCHES: dict[str, Search] = {
    **{name: _of_the_ring(search) for name, search in monomial.SEARCHES.items()},
    "field": _field,
    "local": _local,
    "chain": _chain,
    "bergen": _bergen,
    "lineal": _lineal,
    "helly": _helly,
}
