"""What the theorems say of Min-r-Lin over a ring, given its properties."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from math import prod
from typing import Any

from ringlab.algebra.integers import abbreviate, equal_to, factor, logarithm
from ringlab.certificates.base import Certificate, encode_fields, require
from ringlab.certificates.structure import Factor, proves
from ringlab.certificates.witness import BergenWitness
from ringlab.markup import html_lines, shorten
from ringlab.rings import Ideal, Ring

# Python's JSON reader refuses integers of more than 4,300 digits.
LONGEST_FACTOR = 10**4000
_MODULAR = "arXiv 2604.10369"


def fiber_factor(witnesses: Sequence[BergenWitness]) -> int:
    """The factor for a fiber product of Bergen rings over their residue field.

    The top levels share one cut, whose edges may fall in any of the rings. Each ring then goes on alone.
    """
    tops = [witness.records[0].classes for witness in witnesses]
    return sum(tops) * max(witness.gamma // top for witness, top in zip(witnesses, tops, strict=True))


@dataclass(frozen=True)
class FiberSplitting(Certificate):
    """M as a direct sum of `ideals`. Each factor is R modulo all of them but one, and is Bergen."""

    kind = "fiber_splitting"
    ideals: tuple[Ideal, ...]
    factors: tuple[Factor, ...]

    def facts(self) -> dict[str, bool]:
        return {"local": True}

    def check(self, ring: Ring) -> None:
        self._require_ring(ring, *self.ideals)
        require(ring.is_local() and ring.ideal(*self.ideals) == ring.radical(), "the ideals do not sum to M")
        require(prod(ideal.order for ideal in self.ideals) == ring.radical().order, "their sum is not direct")
        require(
            len(self.factors) == len(self.ideals) > 1,
            "a splitting has two or more ideals, each with a factor",
        )
        for i, part in enumerate(self.factors):
            require(
                part.ring == ring.quotient(*self.ideals[:i], *self.ideals[i + 1 :]), f"factor {i} is wrong"
            )
            part.check("bergen")

    def explain(self) -> list[str]:
        return ["M = " + " ⊕ ".join(map(str, self.ideals))]


@dataclass(frozen=True, repr=False)
class Complexity:
    """How well Min-2-Lin can be approximated in FPT time.

    `approximable` is "yes" or "no" for some constant factor, "open" where no theorem applies, or
    "undecided". `evidence` holds what the upper bound needs of local factors, beyond the report's verdicts.
    """

    approximable: str
    factor_at_least: int | None
    factor_at_most: int | None
    reasons: tuple[str, ...]
    evidence: tuple[Factor, ...] = ()

    def to_dict(self) -> dict[str, Any]:
        return encode_fields(self)

    def summary(self) -> str:
        low, high = self.factor_at_least, self.factor_at_most
        if self.approximable == "no":
            return "Min-2-Lin has no constant-factor FPT approximation"
        if high is not None:
            best = f"is {low}" if low == high else f"lies between {low} and {abbreviate(high)}"
            return f"the best factor for Min-2-Lin in FPT time {best}"
        lead = {"yes": "", "open": "no theorem settles whether "}.get(
            self.approximable, "it is undecided if "
        )
        return f"{lead}Min-2-Lin has a constant factor in FPT time" + f"; none is below {low}" * (low != 1)

    def __repr__(self) -> str:
        return "\n  ".join([f"{self.approximable}: {self.summary()}", *self.reasons])

    def _repr_html_(self) -> str:
        return html_lines(repr(self).splitlines())


def _is_cyclic(ring: Ring) -> bool:
    return ring.order == ring.characteristic


def _upper_bound(local: Ring, certificate: Certificate | None) -> tuple[int | None, str] | None:
    """The factor for a local ring, or None in its place if only some factor is known; and the reason."""
    if local.is_field():
        return 1, "Min-2-Lin over a field is in FPT"
    if _is_cyclic(local):
        return 1, f"Min-2-Lin over Z/p^d is in FPT ({_MODULAR})"
    if isinstance(certificate, FiberSplitting):
        witnesses = [
            part.certificate for part in certificate.factors if isinstance(part.certificate, BergenWitness)
        ]
        bound = fiber_factor(witnesses) if len(witnesses) == len(certificate.factors) else None
        how = f"a fiber product of Bergen rings over the residue field, with {shorten(str(certificate), 80)}"
        shown = "a constant factor" if bound is None else f"the factor {abbreviate(bound)}"
        return bound, f"{how}, has {shown} (by the method of sec:discussion)"
    gamma = certificate.gamma if isinstance(certificate, BergenWitness) else None
    if gamma is None and local.is_chain():
        q = local.local.residue_order
        gamma = prod(length * (q - 1) + 1 for length in range(1, logarithm(local.order, q) + 1))
    if gamma is None and not (certificate and proves(certificate, local, "bergen")):
        return None
    shown = "some constant factor" if gamma is None else f"the factor γ {equal_to(gamma)} of its witness"
    return gamma, f"a Bergen ring has a randomised FPT approximation within {shown} (thm:bergen-algo)"


_THREE = "Unless FPT = W[1], Min-r-Lin has no constant factor for r ≥ 3 (cor:gap-min3lin(ring)-is-hard)"


def complexity_of(
    ring: Ring, facts: Mapping[str, bool], bergen: Certificate | None, evidence: Sequence[Factor] | None
) -> Complexity:
    """What follows from proved facts. `evidence` is None if the local factors were not all examined."""
    if facts.get("helly") is False:
        reason = "Unless FPT = W[1], a ring that is not Helly has no constant factor (thm:non-helly-hard)"
        return Complexity("no", None, None, (reason, _THREE))
    low, reasons = 1, []
    if facts.get("lineal") is False:
        low = 2
        reasons.append(
            "Under ETH, a ring that is not lineal has no factor below 2 (thm:incomparable-annihilators)"
        )
    if evidence is None:
        return Complexity(
            "undecided", low, None, (*reasons, "The search for an upper bound did not finish", _THREE)
        )
    factors = ring.local_factors()
    if (primes := len({factor(local.order)[0][0] for local in factors if _is_cyclic(local)})) > 1:
        low = primes
        reasons.append(
            f"Under ETH, a summand Z/m with {primes} primes allows no factor below {primes} ({_MODULAR})"
        )
    found = {ring: bergen} | {part.ring: part.certificate for part in evidence}
    bounds = {local: _upper_bound(local, found.get(local)) for local in factors}
    unsettled = Complexity("open" if facts.get("helly") else "undecided", low, None, (), tuple(evidence))
    for local, bound in bounds.items():
        where = f"For the factor {shorten(str(local))}, " if len(factors) > 1 else ""
        text = where + (
            bound[1]
            if bound
            else "neither Bergen nor a fiber product of Bergen rings: no known algorithm applies"
        )
        reasons.append(text[0].upper() + text[1:])
    if None in bounds.values():
        return replace(unsettled, reasons=(*reasons, _THREE))
    if len(factors) > 1:
        principal = "; this is a principal ideal ring" * all(local.is_chain() for local in factors)
        reasons.append(f"The factors of the summands add up (prop:sumapproximation){principal}")
    high = sum((bound and bound[0]) or LONGEST_FACTOR for bound in map(bounds.get, factors))
    return Complexity(
        "yes", low, high if high < LONGEST_FACTOR else None, (*reasons, _THREE), tuple(evidence)
    )
