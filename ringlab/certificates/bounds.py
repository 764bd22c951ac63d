"""The check of a complexity verdict: each bound and each ground, from the report's own evidence.

`properties/approximability.py` makes the verdict. The two share the rules with their formulas, and no logic.
"""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import IntEnum
from math import gcd

from ringlab.algebra.integers import abbreviate
from ringlab.certificates.base import Certificate, require
from ringlab.certificates.complexity import Complexity, FiberSplitting
from ringlab.certificates.grounds import (
    LONGEST_FACTOR,
    Ground,
    bergen_within_gamma,
    fibers_within,
    summands_add_up,
    within_majority_factor,
)
from ringlab.certificates.implications import consequences
from ringlab.certificates.migration import EARLIER_LONGEST_FACTOR
from ringlab.certificates.structure import MaximalIdeal, proves
from ringlab.certificates.verdict import Verdict
from ringlab.certificates.witness import BergenWitness
from ringlab.markup import shorten
from ringlab.references import with_numbers
from ringlab.rings import Ring

Verdicts = Mapping[str, Verdict]
_UNSEARCHED = (Ground("unfinished"), Ground("not_asked"))


class Theorems(IntEnum):
    """What a verdict on complexity may rest on. Each has those before it."""

    LITERATURE = 1
    CRITERION = 2
    """Theorems C, F and G, as in the last release."""
    DICHOTOMY = 3
    """Theorem H, and the merging of a fiber product's rings."""

    @staticmethod
    def of(stated: Complexity) -> "Theorems":
        if stated.published is None:
            return Theorems.LITERATURE
        return Theorems.CRITERION if stated._is_earlier else Theorems.DICHOTOMY


@dataclass
class _Conclusion:
    """What some theorems give. They are applied one by one, and each adds its ground."""

    answer: str = "undecided"
    at_least: int | None = 1
    at_most: int | None = None
    grounds: list[Ground] = field(default_factory=lambda: [Ground("three_unknowns")])
    unsettled: list[Ring] = field(default_factory=list)
    """The local factors to which no algorithm is said to apply."""


def check_complexity(ring: Ring, verdicts: Verdicts, stated: Complexity) -> list[Ring]:
    """Check the verdict, given that the report's answers have been checked.

    It returns the local factors that are said to be neither Bergen nor fiber products of Bergen rings, where
    the report's certificates do not show that.
    """
    proofs = _upper_bound_proofs(ring, verdicts, stated)
    unsettled = _check_verdict(ring, verdicts, stated, proofs)
    if (published := stated.published) is not None:
        require(
            published.published is None and not published.evidence,
            "the published verdict has no evidence and no published verdict of its own",
        )
        require(published._is_earlier == stated._is_earlier, "its two verdicts are of different releases")
        unsettled += _check_verdict(ring, verdicts, published, proofs)
    return list(dict.fromkeys(unsettled))


def _upper_bound_proofs(ring: Ring, verdicts: Verdicts, stated: Complexity) -> dict[Ring, Certificate]:
    """For some local factors, a checked proof that they are Bergen or fiber products of Bergen rings."""
    proofs = {}
    for part in stated.evidence:
        require(part.ring in ring.local_factors(), "the evidence is not about a local factor")
        require(part.ring not in proofs, "the evidence has a local factor twice")
        if isinstance(part.certificate, FiberSplitting):
            part.certificate.check(part.ring)
        else:
            part.check("bergen")
        proofs[part.ring] = part.certificate
    bergen = verdicts.get("bergen")
    if bergen is not None and bergen.answer == "yes" and bergen.certificate is not None:
        proofs.setdefault(ring, bergen.certificate)
    return proofs


def _check_verdict(
    ring: Ring, verdicts: Verdicts, stated: Complexity, proofs: Mapping[Ring, Certificate]
) -> list[Ring]:
    """Derive one verdict again, and compare it. It returns the factors that may yet have an algorithm."""
    unsearched = next((ground for ground in _UNSEARCHED if ground in stated.grounds), None)
    expected = _conclusion(ring, verdicts, proofs, unsearched, Theorems.of(stated))
    _compare_bounds(stated, expected)
    _check_fpt(ring, verdicts, stated, is_searched=unsearched is None)
    given, wanted = Counter(stated.grounds), Counter(expected.grounds)
    for ground in given - wanted:
        require(False, f"this reason does not follow: {shorten(with_numbers(ground.sentence), 200)!r}")
    for ground in wanted - given:
        require(False, f"this reason is missing: {with_numbers(ground.sentence)!r}")
    for local in expected.unsettled:
        require(
            local != ring or not _shows_an_algorithm(ring, verdicts),
            "no algorithm is said to apply, but the report's own certificates give one",
        )
    # In a lineal fiber product all rings but one only add to the socle, so it is Bergen if that one is.
    if verdicts.get("lineal") == "yes" and verdicts.get("bergen") == "no":
        return []
    return expected.unsettled


def _compare_bounds(stated: Complexity, expected: _Conclusion) -> None:
    """The answer and both bounds on the factor must be exactly those that follow."""
    which = "the literature gives" if stated.published is None else "the evidence gives"
    longest = EARLIER_LONGEST_FACTOR if stated._is_earlier else LONGEST_FACTOR
    at_most = expected.at_most if expected.at_most and expected.at_most < longest else None
    require(
        stated.approximable == expected.answer,
        f"{which} {expected.answer!r}, not {shorten(stated.approximable)!r}",
    )
    for side, claimed, bound in (
        ("lower", stated.factor_at_least, expected.at_least),
        ("upper", stated.factor_at_most, at_most),
    ):
        shown = f"no {side} bound" if bound is None else f"the {side} bound {abbreviate(bound)}"
        require(claimed == bound, f"{which} {shown} on the factor")


def _check_fpt(ring: Ring, verdicts: Verdicts, stated: Complexity, *, is_searched: bool) -> None:
    """`fpt` must be that of the first case that holds. The upper bound has already been checked."""
    lineal, is_best = verdicts.get("lineal"), stated.published is not None
    cases = [
        (stated._is_earlier, "undecided", "earlier_release"),
        (stated.factor_at_most == 1 and ring.is_field(), "yes", "field"),
        (stated.factor_at_most == 1, "yes", "cyclic"),
        ("no" in (verdicts.get("local"), lineal) and not ring.is_local(), "no", "hard_not_local"),
        (verdicts.get("helly") == "no", "no", "hard_not_helly"),
        (is_best and verdicts.get("majority") == "no", "no", "hard_no_majority"),
        (lineal == "no", "no", "hard_not_lineal"),
        (
            is_searched and lineal == "yes" and (verdicts.get("majority") == "yes" or not is_best),
            "open",
            "fpt_open",
        ),
        (True, "undecided", "fpt_undecided"),
    ]
    answer, rule = next((answer, rule) for holds, answer, rule in cases if holds)
    require(stated.fpt == answer, f"'fpt' is {answer!r} by the evidence, not {shorten(stated.fpt)!r}")
    require(stated.fpt_ground == Ground(rule), f"the ground for 'fpt' is the rule {rule!r}")


def _shows_an_algorithm(ring: Ring, verdicts: Verdicts) -> bool:
    certificates = [verdict.certificate for verdict in verdicts.values() if verdict.certificate is not None]
    facts = {name: value for certificate in certificates for name, value in certificate.facts().items()}
    bergen = consequences(facts, ring.monomials is not None).get("bergen")
    if bergen is not None and bergen.value:
        return True
    return any(isinstance(certificate, FiberSplitting) for certificate in certificates)


def _conclusion(
    ring: Ring,
    verdicts: Verdicts,
    proofs: Mapping[Ring, Certificate],
    unsearched: Ground | None,
    theorems: Theorems,
) -> _Conclusion:
    """What the theorems give from the report's answers: hardness first, then lower and upper bounds.

    `unsearched` says why the report has no evidence for an upper bound, if it has none.
    """
    answers = {name: verdict.answer for name, verdict in verdicts.items()}
    found = _Conclusion()
    if answers.get("helly") == "no":
        return _Conclusion("no", None, None, [*found.grounds, Ground("not_helly")])
    if answers.get("majority") == "no" and theorems > Theorems.LITERATURE:
        return _Conclusion("no", None, None, [*found.grounds, Ground("no_majority")])
    if answers.get("lineal") == "no":
        found.at_least = 2
        found.grounds.append(Ground("not_lineal"))
    by_majority = answers.get("majority") == "yes" and theorems is Theorems.DICHOTOMY
    if unsearched is not None:
        found.grounds.append(unsearched)
        if by_majority and "local" in verdicts and isinstance(verdicts["local"].certificate, MaximalIdeal):
            _add_up_factors(ring, proofs, theorems, found, by_majority)
        elif by_majority:
            found.answer = "yes"
            found.grounds.append(Ground("majority_constant"))
        return found

    _count_primes(ring, found)
    _add_up_factors(ring, proofs, theorems, found, by_majority)
    if found.unsettled and answers.get("helly") == "yes":
        if theorems is Theorems.LITERATURE or answers.get("majority") == "yes":
            found.answer = "open"
        else:
            found.grounds.append(Ground("majority_undecided"))
    return found


def _count_primes(ring: Ring, found: _Conclusion) -> None:
    """The local factors Z/p^d with different primes form a summand Z/m."""
    coprime: list[int] = []
    for local in ring.local_factors():
        if local.order == local.characteristic and all(gcd(local.order, other) == 1 for other in coprime):
            coprime.append(local.order)
    if len(coprime) > 1:
        found.at_least = len(coprime)
        found.grounds.append(Ground("several_primes", str(len(coprime))))


def _add_up_factors(
    ring: Ring, proofs: Mapping[Ring, Certificate], theorems: Theorems, found: _Conclusion, by_majority: bool
) -> None:
    """The factors of the summands add up (Proposition 2)."""
    parts: list[int | None] = []
    for local, copies in Counter(ring.local_factors()).items():
        factor, ground = _local_factor(local, proofs.get(local), theorems)
        if by_majority and ground.rule == "no_algorithm":
            factor, ground = within_majority_factor(local)
        parts += [factor] * copies
        found.grounds.append(ground.about(local, ring))
        if ground.rule == "no_algorithm":
            found.unsettled.append(local)
    if found.unsettled:
        return
    found.answer = "yes"
    if len(parts) > 1:
        found.grounds.append(summands_add_up(ring))
    if None not in parts:
        found.at_most = sum(filter(None, parts))


def _local_factor(local: Ring, proof: Certificate | None, theorems: Theorems) -> tuple[int | None, Ground]:
    """The factor for a local ring if there is a figure for it, and the ground."""
    if local.is_field():
        return 1, Ground("field")
    if local.order == local.characteristic:
        return 1, Ground("cyclic")
    if isinstance(proof, FiberSplitting):
        if theorems is Theorems.LITERATURE:
            factor = _factor_of_fibers(proof)
            return factor, fibers_within("fibers_gamma", proof, factor)
        rings, rule = len(proof.ideals), "fibers_two_each"
        flat = sum(1 for ideal in proof.ideals if (ideal * ideal).order == 1)
        if flat and theorems is Theorems.DICHOTOMY:
            rings, rule = max(1, rings - flat), "fibers_merged"
        return 2 * rings, fibers_within(rule, proof, 2 * rings)
    if not local.is_chain() and (proof is None or not proves(proof, local, "bergen")):
        return None, Ground("no_algorithm")
    if theorems > Theorems.LITERATURE:
        return 2, Ground("bergen_two")
    gamma = proof.gamma if isinstance(proof, BergenWitness) else _gamma_of_a_chain(local)
    return gamma, bergen_within_gamma(gamma)


def _gamma_of_a_chain(local: Ring) -> int | None:
    """Each power of M is a level. Its classes are {0}, and q - 1 for each non-zero power from there on."""
    if not local.is_chain():
        return None
    q = local.local.residue_order
    gamma, classes, size = 1, 1, 1
    while size < local.order:
        classes += q - 1
        gamma *= classes
        size *= q
    return gamma


def _factor_of_fibers(splitting: FiberSplitting) -> int | None:
    """The top classes of all the rings, times the most that one ring loses below its top level."""
    tops, losses = 0, []
    for part in splitting.factors:
        if not isinstance(part.certificate, BergenWitness):
            return None
        top = part.certificate.records[0].classes
        tops += top
        losses.append(part.certificate.gamma // top)
    return tops * max(losses)
