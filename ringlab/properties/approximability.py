"""How well Min-2-Lin can be approximated: the evidence, and what the theorems make of it.

`certificates/bounds.py` derives the verdict a second time, on purpose, so that the check shares no logic.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from math import prod
from typing import NamedTuple

from ringlab.algebra.integers import factor
from ringlab.certificates import BergenWitness, Certificate, Complexity
from ringlab.certificates.complexity import FiberSplitting, fiber_factor
from ringlab.certificates.grounds import (
    LONGEST_FACTOR,
    Ground,
    bergen_within_gamma,
    fibers_within,
    summands_add_up,
    within_majority_factor,
)
from ringlab.certificates.structure import Factor, MaximalIdeal
from ringlab.errors import LimitError
from ringlab.properties.fibers import bergen_proof, bergen_splitting, merged_ideals
from ringlab.properties.inquiry import Inquiry
from ringlab.rings import Ring


class _Bound(NamedTuple):
    """An upper bound for a local ring. Its `factor` is None if it is unknown, or too long to work out."""

    factor: int | None
    ground: Ground


_Theorems = Callable[[Ring, Certificate | None], _Bound | None]
"""The bound for a local ring, given a proof that it is Bergen or a splitting into Bergen rings."""


def _is_cyclic(local: Ring) -> bool:
    return local.order == local.characteristic


def _published_bound(local: Ring, proof: Certificate | None) -> _Bound | None:
    """The factor that the literature gives a local ring, or None if none of them applies.

    Fields and Z/p^d are solved exactly. A Bergen ring has the factor γ of its witness (Theorem 12), which has
    a closed form for a chain ring. A fiber product of Bergen rings has that of `fiber_factor`.
    """
    if local.is_field():
        return _Bound(1, Ground("field"))
    if _is_cyclic(local):
        return _Bound(1, Ground("cyclic"))
    if isinstance(proof, FiberSplitting):
        witnesses = [
            part.certificate for part in proof.factors if isinstance(part.certificate, BergenWitness)
        ]
        bound = fiber_factor(witnesses) if len(witnesses) == len(proof.factors) else None
        return _Bound(bound, fibers_within("fibers_gamma", proof, bound))
    if isinstance(proof, BergenWitness):
        gamma = proof.gamma
    elif local.is_chain():
        q = local.local.residue_order
        gamma = prod(length * (q - 1) + 1 for length in range(1, local.length() + 1))
    elif proof is not None:
        gamma = None
    else:
        return None
    return _Bound(gamma, bergen_within_gamma(gamma))


def _derived_bound(local: Ring, proof: Certificate | None) -> _Bound | None:
    """The same with Theorems F and G: 2 for a Bergen ring, and 2 for each ring of a fiber product."""
    if local.is_field() or _is_cyclic(local):
        return _published_bound(local, proof)
    if isinstance(proof, FiberSplitting):
        rings = len(merged_ideals(proof.ideals))
        rule = "fibers_two_each" if rings == len(proof.ideals) else "fibers_merged"
        return _Bound(2 * rings, fibers_within(rule, proof, 2 * rings))
    if proof is not None or local.is_chain():
        return _Bound(2, Ground("bergen_two"))
    return None


def _majority_bound(local: Ring, proof: Certificate | None) -> _Bound:
    """For a ring with a majority, Theorem H gives a factor where no smaller one is proved."""
    return _derived_bound(local, proof) or _Bound(*within_majority_factor(local))


def _verdict(answer: str, low: int | None, high: int | None, given: Sequence[Ground]) -> Complexity:
    return Complexity(answer, low, high, (*given, Ground("three_unknowns")))


def _bounded(
    ring: Ring, facts: Mapping[str, bool], proofs: Mapping[Ring, Certificate] | Ground, theorems: _Theorems
) -> Complexity:
    """The verdict where no theorem rules out every factor. A ground for `proofs` says why there are none."""
    low, given = 1, []
    if facts.get("lineal") is False:
        low = 2
        given.append(Ground("not_lineal"))
    if isinstance(proofs, Ground):
        return _verdict("undecided", low, None, [*given, proofs])

    # Distinct primes give a better lower bound.
    factors = ring.local_factors()
    primes = len({factor(local.order)[0][0] for local in factors if _is_cyclic(local)})
    if primes > 1:
        low = primes
        given.append(Ground("several_primes", str(primes)))

    # An upper bound needs an algorithm for each local factor.
    bounds = {local: theorems(local, proofs.get(local)) for local in factors}
    for local, bound in bounds.items():
        ground = Ground("no_algorithm") if bound is None else bound.ground
        given.append(ground.about(local, ring))
    known = [bound for bound in map(bounds.get, factors) if bound is not None]
    if len(known) < len(factors):
        return _verdict("open" if facts.get("helly") else "undecided", low, None, given)
    if len(factors) > 1:
        given.append(summands_add_up(ring))
    return _verdict("yes", low, _total_factor(known), given)


def _total_factor(bounds: Sequence[_Bound]) -> int | None:
    """The factors of the summands add up (Proposition 2). None if one is unknown, or the sum is too long."""
    total = 0
    for bound in bounds:
        if bound.factor is None:
            return None
        total += bound.factor
    return total if total < LONGEST_FACTOR else None


def _unsearched_majority(inquiry: Inquiry, found: Complexity) -> Complexity:
    """With no search, a majority still gives a factor. It has a figure if the ring is shown to be local."""
    bound = _Bound(None, Ground("majority_constant"))
    if "local" in inquiry.verdicts and isinstance(inquiry.verdicts["local"].certificate, MaximalIdeal):
        bound = _majority_bound(
            inquiry.ring, inquiry.proof("bergen") if inquiry.facts().get("bergen") else None
        )
    grounds = (bound.ground, *found.grounds)
    return replace(found, approximable="yes", factor_at_most=bound.factor, grounds=grounds)


def _with_fpt(found: Complexity, ring: Ring, facts: Mapping[str, bool], *, derived: bool) -> Complexity:
    """Add whether Min-2-Lin is in FPT. Of several proofs of hardness, the best established one is cited."""
    is_lineal, has_majority = facts.get("lineal"), facts.get("majority")
    # The search for a magic square has found the local factors. A monomial ring is local.
    has_summands = is_lineal is False and ring.monomials is None and not ring.is_local()
    is_searched = {"unfinished", "not_asked"}.isdisjoint(ground.rule for ground in found.grounds)
    if found.factor_at_most == 1:
        answer, rule = "yes", "field" if ring.is_field() else "cyclic"
    elif has_summands or facts.get("local") is False:
        answer, rule = "no", "hard_not_local"
    elif facts.get("helly") is False:
        answer, rule = "no", "hard_not_helly"
    elif derived and has_majority is False:
        answer, rule = "no", "hard_no_majority"
    elif is_lineal is False:
        answer, rule = "no", "hard_not_lineal"
    elif is_lineal and is_searched and (has_majority or not derived):
        answer, rule = "open", "fpt_open"
    else:
        answer, rule = "undecided", "fpt_undecided"
    return replace(found, fpt=answer, fpt_ground=Ground(rule))


def _best_verdict(inquiry: Inquiry, proofs: Mapping[Ring, Certificate] | Ground) -> Complexity:
    """The verdict on a ring that is not known to have a tangle, by the dichotomy."""
    ring, facts = inquiry.ring, inquiry.facts()
    if facts.get("majority") is False:
        return _verdict("no", None, None, [Ground("no_majority")])
    if facts.get("majority"):
        found = _bounded(ring, facts, proofs, _majority_bound)
        return _unsearched_majority(inquiry, found) if isinstance(proofs, Ground) else found
    found = _bounded(ring, facts, proofs, _derived_bound)
    if found.approximable == "open":
        return replace(
            found, approximable="undecided", grounds=(Ground("majority_undecided"), *found.grounds)
        )
    return found


def known_complexity(inquiry: Inquiry, evidence: Sequence[Factor] | Ground) -> Complexity:
    """What the verdicts so far give, with no more search. A ground as `evidence` says why there is none."""
    ring, facts = inquiry.ring, inquiry.facts()
    proofs: dict[Ring, Certificate] | Ground
    if isinstance(evidence, Ground):
        proofs, evidence = evidence, ()
    else:
        proofs = {part.ring: part.certificate for part in evidence}
        if facts.get("bergen") and (proof := inquiry.proof("bergen")):
            proofs[ring] = proof
    if facts.get("helly") is False:
        best = published = _verdict("no", None, None, [Ground("not_helly")])
    else:
        best, published = _best_verdict(inquiry, proofs), _bounded(ring, facts, proofs, _published_bound)
    published = _with_fpt(published, ring, facts, derived=False)
    return replace(_with_fpt(best, ring, facts, derived=True), evidence=tuple(evidence), published=published)


def upper_bound_proof(local: Inquiry) -> Certificate | None:
    """That a local ring is Bergen or a fiber product of Bergen rings, or None if it is neither."""
    proof = bergen_proof(local)
    if proof is not None:
        return proof
    return local.once(bergen_splitting)


def _evidence(inquiry: Inquiry) -> list[Factor]:
    evidence = []
    for local in [inquiry] if inquiry.ring.is_local() else dict.fromkeys(inquiry.factors):
        # A chain ring's bound has a closed form, and the ring's own witness is among its verdicts.
        if local.ring.is_chain() or (local is inquiry and bergen_proof(local)):
            continue
        if proof := upper_bound_proof(local):
            evidence.append(Factor(local.ring, proof))
    return evidence


def searched_complexity(inquiry: Inquiry) -> Complexity:
    """The verdict after a search for what an upper bound needs of each local factor."""
    try:
        return known_complexity(inquiry, () if inquiry.proof("helly", "no") else _evidence(inquiry))
    except LimitError:
        return known_complexity(inquiry, Ground("unfinished"))
