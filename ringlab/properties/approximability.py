"""The evidence for an upper bound on the factor of Min-2-Lin."""

from ringlab.certificates import Certificate, Complexity
from ringlab.certificates.complexity import FiberSplitting, complexity_of
from ringlab.certificates.structure import Factor
from ringlab.errors import LimitError
from ringlab.properties.fibers import fiber_ideals, projections
from ringlab.properties.inquiry import Inquiry


def _bergen(inquiry: Inquiry) -> Certificate | None:
    if not (verdict := inquiry.ask("bergen")).decided:
        raise LimitError(verdict.reason)
    return inquiry.proof("bergen")


def _splitting(inquiry: Inquiry) -> FiberSplitting | None:
    if inquiry.proof("lineal") or len(ideals := fiber_ideals(inquiry)) == 1:
        return None
    factors = []
    for projection in projections(ideals):
        if (proof := _bergen(inquiry.about(projection.target))) is None:
            return None
        factors.append(Factor(projection.target, proof))
    return FiberSplitting(tuple(ideals), tuple(factors))


def _evidence(inquiry: Inquiry) -> list[Factor]:
    evidence = []
    for local in [inquiry] if inquiry.ring.is_local() else dict.fromkeys(inquiry.factors):
        # A chain ring's bound has a closed form, and the ring's own witness is among its verdicts.
        if local.ring.is_chain() or ((proof := _bergen(local)) and local is inquiry):
            continue
        if proof := proof or _splitting(local):
            evidence.append(Factor(local.ring, proof))
    return evidence


def known_complexity(inquiry: Inquiry, evidence: list[Factor] | None = None) -> Complexity:
    """What the verdicts so far give, with no further search."""
    facts = inquiry.facts()
    bergen = inquiry.verdicts["bergen"].certificate if facts.get("bergen") else None
    return complexity_of(inquiry.ring, facts, bergen, evidence)


def searched_complexity(inquiry: Inquiry) -> Complexity:
    try:
        return known_complexity(inquiry, None if inquiry.proof("helly", "no") else _evidence(inquiry))
    except LimitError:
        return known_complexity(inquiry)
