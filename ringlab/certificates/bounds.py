"""The check of a complexity verdict: each bound and each reason, from the report's own evidence.

`properties/approximability.py` makes the verdict. The two share the wording of the reasons, and no logic.
"""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field
from math import gcd

from ringlab.algebra.integers import abbreviate
from ringlab.certificates import reasons
from ringlab.certificates.base import Certificate, require
from ringlab.certificates.complexity import LONGEST_FACTOR, Complexity, FiberSplitting
from ringlab.certificates.implications import consequences
from ringlab.certificates.reasons import Reason
from ringlab.certificates.report import Report
from ringlab.certificates.structure import proves
from ringlab.certificates.witness import BergenWitness
from ringlab.markup import shorten
from ringlab.references import with_numbers
from ringlab.rings import Ring


@dataclass
class _Conclusion:
    """What some theorems give. They are applied one by one, and each adds its reason."""

    answer: str = "undecided"
    at_least: int | None = 1
    at_most: int | None = None
    reasons: list[Reason] = field(default_factory=lambda: [reasons.THREE_UNKNOWNS])
    unsettled: list[Ring] = field(default_factory=list)
    """The local factors to which no algorithm is said to apply."""


def check_complexity(report: Report) -> list[Ring]:
    """Check the verdict, given that the report's answers have been checked.

    It returns the local factors that are said to be neither Bergen nor fiber products of Bergen rings. The
    report has no certificate for that claim.
    """
    stated = report.complexity
    proofs = _upper_bound_proofs(report)
    if stated.published is None:
        return _check_verdict(report, stated, proofs, published=True)
    require(
        stated.published.published is None and not stated.published.evidence,
        "the published verdict has no evidence and no published verdict of its own",
    )
    unsettled = _check_verdict(report, stated, proofs, published=False)
    unsettled += _check_verdict(report, stated.published, proofs, published=True)
    return list(dict.fromkeys(unsettled))


def _upper_bound_proofs(report: Report) -> dict[Ring, Certificate]:
    """For some local factors, a checked proof that they are Bergen or fiber products of Bergen rings."""
    proofs = {}
    for part in report.complexity.evidence:
        require(part.ring in report.ring.local_factors(), "the evidence is not about a local factor")
        require(part.ring not in proofs, "the evidence has a local factor twice")
        if isinstance(part.certificate, FiberSplitting):
            part.certificate.check(part.ring)
        else:
            part.check("bergen")
        proofs[part.ring] = part.certificate
    if "bergen" in report and report["bergen"].answer == "yes" and report["bergen"].certificate is not None:
        proofs.setdefault(report.ring, report["bergen"].certificate)
    return proofs


def _check_verdict(
    report: Report, stated: Complexity, proofs: Mapping[Ring, Certificate], *, published: bool
) -> list[Ring]:
    """Derive one verdict again, and compare it. It returns the local factors said to have no algorithm."""
    searched = reasons.UNFINISHED.sentence not in stated.reasons
    expected = _conclusion(report, proofs if searched else None, published)
    _compare_bounds(stated, expected, published)
    # A report that has only the published verdict does not mark the source of each reason.
    _compare_reasons(stated, expected, is_marked=report.complexity.published is not None)
    for local in expected.unsettled:
        require(
            local != report.ring or not _shows_an_algorithm(report),
            "no algorithm is said to apply, but the report's own certificates give one",
        )
    return expected.unsettled


def _compare_bounds(stated: Complexity, expected: _Conclusion, published: bool) -> None:
    """The answer and both bounds on the factor must be exactly those that follow."""
    which = "the published theorems give" if published else "the evidence gives"
    require(
        stated.approximable == expected.answer,
        f"{which} {expected.answer!r}, not {shorten(stated.approximable)!r}",
    )
    for side, claimed, bound in (
        ("lower", stated.factor_at_least, expected.at_least),
        ("upper", stated.factor_at_most, expected.at_most),
    ):
        shown = f"no {side} bound" if bound is None else f"the {side} bound {abbreviate(bound)}"
        require(claimed == bound, f"{which} {shown} on the factor")


def _compare_reasons(stated: Complexity, expected: _Conclusion, *, is_marked: bool) -> None:
    wanted = Counter(str(reason) if is_marked else reason.sentence for reason in expected.reasons)
    # Some stored reports write "= about" for a rounded factor.
    given = Counter(sentence.replace("γ = about ", "γ ≈ ") for sentence in stated.reasons)
    for sentence in given - wanted:
        require(False, f"this reason does not follow: {shorten(with_numbers(sentence), 200)!r}")
    for sentence in wanted - given:
        require(False, f"this reason is missing: {with_numbers(sentence)!r}")


def _shows_an_algorithm(report: Report) -> bool:
    certificates = [verdict.certificate for verdict in report.values() if verdict.certificate is not None]
    facts = {name: value for certificate in certificates for name, value in certificate.facts().items()}
    bergen = consequences(facts, report.ring.monomials is not None).get("bergen")
    if bergen is not None and bergen.value:
        return True
    return any(isinstance(certificate, FiberSplitting) for certificate in certificates)


def _conclusion(report: Report, proofs: Mapping[Ring, Certificate] | None, published: bool) -> _Conclusion:
    """What the theorems give from the report's answers: hardness first, then lower and upper bounds.

    `proofs` is None if the report says that the search for an algorithm did not finish. With `published`, no
    result that is derived here is used.
    """
    answers = {name: verdict.answer for name, verdict in report.items()}
    found = _Conclusion()
    if answers.get("helly") == "no":
        return _Conclusion("no", None, None, [*found.reasons, reasons.NOT_HELLY])
    if answers.get("majority") == "no" and not published:
        return _Conclusion("no", None, None, [*found.reasons, reasons.NO_MAJORITY])
    if answers.get("lineal") == "no":
        found.at_least = 2
        found.reasons.append(reasons.NOT_LINEAL)
    if proofs is None:
        found.reasons.append(reasons.UNFINISHED)
        return found

    _count_primes(report.ring, found)
    _add_up_factors(report.ring, proofs, published, found)
    if found.unsettled and answers.get("helly") == "yes":
        if published or answers.get("majority") == "yes":
            found.answer = "open"
        else:
            found.reasons.append(reasons.MAJORITY_UNDECIDED)
    return found


def _count_primes(ring: Ring, found: _Conclusion) -> None:
    """The local factors Z/p^d with different primes form a summand Z/m."""
    coprime: list[int] = []
    for local in ring.local_factors():
        if local.order == local.characteristic and all(gcd(local.order, other) == 1 for other in coprime):
            coprime.append(local.order)
    if len(coprime) > 1:
        found.at_least = len(coprime)
        found.reasons.append(reasons.several_primes(len(coprime)))


def _add_up_factors(
    ring: Ring, proofs: Mapping[Ring, Certificate], published: bool, found: _Conclusion
) -> None:
    """The factors of the summands add up (Proposition 2)."""
    parts: list[int | None] = []
    for local, copies in Counter(ring.local_factors()).items():
        factor, reason = _local_factor(local, proofs.get(local), published)
        parts += [factor] * copies
        found.reasons.append(reason.about(local, ring))
        if reason == reasons.NO_ALGORITHM:
            found.unsettled.append(local)
    if found.unsettled:
        return
    found.answer = "yes"
    if len(parts) > 1:
        found.reasons.append(reasons.summands_add_up(ring))
    total = sum(filter(None, parts))
    if None not in parts and total < LONGEST_FACTOR:
        found.at_most = total


def _local_factor(local: Ring, proof: Certificate | None, published: bool) -> tuple[int | None, Reason]:
    """The factor for a local ring if there is a figure for it, and the reason."""
    if local.is_field():
        return 1, reasons.FIELD
    if local.order == local.characteristic:
        return 1, reasons.CYCLIC
    if isinstance(proof, FiberSplitting):
        if published:
            factor = _factor_of_fibers(proof)
            return factor, reasons.fibers_as_published(proof, factor)
        return 2 * len(proof.ideals), reasons.fibers_within_two_each(proof, 2 * len(proof.ideals))
    if not local.is_chain() and (proof is None or not proves(proof, local, "bergen")):
        return None, reasons.NO_ALGORITHM
    if not published:
        return 2, reasons.BERGEN_WITHIN_TWO
    gamma = proof.gamma if isinstance(proof, BergenWitness) else _gamma_of_a_chain(local)
    return gamma, reasons.bergen_within_gamma(gamma)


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
