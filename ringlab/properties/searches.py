"""Which theorem or search decides each of the paper's properties."""

from collections.abc import Callable

from ringlab.certificates import AnnihilatorChain, Certificate, Tangle
from ringlab.certificates.coordinates import ChangeOfVariables
from ringlab.certificates.helly import PrincipalRadical
from ringlab.certificates.structure import (
    HellyFactors,
    Idempotent,
    IncomparableIdeals,
    MaximalIdeal,
    ZeroDivisors,
)
from ringlab.certificates.valuation import Valuation
from ringlab.errors import LimitError
from ringlab.properties import monomial
from ringlab.properties.inquiry import Inquiry, Search
from ringlab.properties.local_methods import BERGEN_METHODS, HELLY_METHODS, LINEAL_METHODS, first_evidence
from ringlab.properties.magic_squares import square_or_chain
from ringlab.rings import Ring

# Up to this dimension, the proof of Helly names each local factor.
_LARGEST_SPLIT = 64


def _maximal_ideal(ring: Ring) -> MaximalIdeal:
    return MaximalIdeal(ring.radical().generators)


def _local(inquiry: Inquiry) -> Certificate:
    ring = inquiry.ring
    return _maximal_ideal(ring) if ring.is_local() else Idempotent(ring.element(ring.local.idempotents[0]))


def _field(inquiry: Inquiry) -> Certificate:
    ring = inquiry.ring
    if ring.is_field():
        return _maximal_ideal(ring)
    a = ring.radical().generators[0] if ring.is_local() else ring.element(ring.local.idempotents[0])
    b = ring.element(ring.annihilator(a).span.outside(ring.algebra.zero_ideal))
    return ZeroDivisors(a, b)


def _chain(inquiry: Inquiry) -> Certificate:
    ring = inquiry.ring
    if ring.is_chain():
        return _maximal_ideal(ring)
    a, b, *_ = ring.radical().generators if ring.is_local() else map(ring.element, ring.local.idempotents)
    return IncomparableIdeals(a, b)


def _lineal(inquiry: Inquiry) -> Certificate:
    if (premise := inquiry.by_theorem("lineal")) is not None:
        return premise
    no_cancellations = inquiry.proof("no_cancellations") if inquiry.proof("condition_p") else None
    if no_cancellations is None and inquiry.ring.is_local():
        return first_evidence(inquiry, LINEAL_METHODS)
    return square_or_chain(inquiry.ring, no_cancellations)


def _bergen(inquiry: Inquiry) -> Certificate:
    """Bergen rings are lineal, so a search runs only on a ring that has a chain of annihilators."""
    lineal = inquiry.ask("lineal").certificate
    if isinstance(lineal, AnnihilatorChain):
        return first_evidence(inquiry, BERGEN_METHODS)
    if isinstance(lineal, ChangeOfVariables | Valuation):  # It comes from a theorem that gives Bergen too.
        return lineal
    if (premise := inquiry.implied("bergen")) is not None:
        return premise
    inquiry.evidence("lineal", "it must first be lineal, and ")
    raise LimitError("it is lineal by a theorem, and its chain of annihilators was not found")


def _helly(inquiry: Inquiry) -> Certificate:
    """By the local factors, by a theorem if the ring is lineal or has no cancellations, or by search."""
    if not inquiry.ring.is_local():
        return _principal_radical(inquiry.ring) or _helly_by_factors(inquiry)
    premise = inquiry.proof("lineal") or inquiry.proof("no_cancellations")
    return premise or first_evidence(inquiry, HELLY_METHODS)


def _principal_radical(ring: Ring) -> PrincipalRadical | None:
    """A large principal ideal ring is settled without a search in each local factor."""
    if ring.algebra.rank <= _LARGEST_SPLIT:
        return None
    # A few factors are quicker to look at than the radical of the whole.
    if len(ring.local.idempotents) <= _LARGEST_SPLIT:
        if not all(factor.is_chain() for factor in ring.local_factors()):
            return None
        if all(factor.is_field() for factor in ring.local_factors()):
            return PrincipalRadical(ring.zero)
    generators = ring.local.radical_generators
    if len(generators) > 1:  # In a ring that is not local, fewer may do.
        generators = ring.local.fewest_generators(ring.local.radical, generators)
    if len(generators) > 1:
        return None
    return PrincipalRadical(ring.element(generators[0]) if generators else ring.zero)


def _helly_by_factors(inquiry: Inquiry) -> Certificate:
    for index, factor in enumerate(inquiry.factors):
        if isinstance(tangle := factor.proof("helly", "no"), Tangle):
            embed = inquiry.ring.decomposition().embed
            return Tangle(*(embed(index, x) for x in (tangle.a, tangle.b, tangle.c, tangle.d)))
    return HellyFactors(inquiry.evidence_on_factors("helly"))


def _of_the_ring(search: Callable[[Ring], Certificate]) -> Search:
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
