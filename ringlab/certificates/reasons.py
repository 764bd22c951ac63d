"""The sentences with which a complexity verdict gives its reasons.

Stored reports hold these sentences, and `verify` compares them word for word. So a sentence that has been
released must stay as it is.
"""

from typing import NamedTuple

from ringlab.algebra.integers import abbreviate, equal_to
from ringlab.certificates.base import Certificate
from ringlab.markup import shorten
from ringlab.rings import Ring

PUBLISHED = "published"
DERIVED = "derived here, not peer reviewed"
_WORKED_OUT = "a published method, whose constant is worked out here"
_MODULAR = "arXiv 2604.10369"


class Reason(NamedTuple):
    """A sentence, and what it rests on. One that only reports on the search has no source."""

    sentence: str
    source: str | None = PUBLISHED

    def __str__(self) -> str:
        return self.sentence if self.source is None else f"{self.sentence} [{self.source}]"

    def about(self, local: Ring, ring: Ring) -> "Reason":
        """The sentence said of one local factor of the ring."""
        sentence = self.sentence
        if not ring.is_local():
            sentence = f"For the factor {shorten(str(local))}, {sentence}"
        return Reason(sentence[0].upper() + sentence[1:], self.source)


THREE_UNKNOWNS = Reason(
    "Unless FPT = W[1], Min-r-Lin has no constant factor for r ≥ 3 (cor:gap-min3lin(ring)-is-hard)"
)
NOT_HELLY = Reason("Unless FPT = W[1], a ring that is not Helly has no constant factor (thm:non-helly-hard)")
NO_MAJORITY = Reason("Unless FPT = W[1], a ring without a majority has no constant factor", DERIVED)
NOT_LINEAL = Reason(
    "Under ETH, a ring that is not lineal has no factor below 2 (thm:incomparable-annihilators)"
)
UNFINISHED = Reason("The search for an upper bound did not finish", None)
MAJORITY_UNDECIDED = Reason("It is undecided whether the ring has a majority", None)

FIELD = Reason("Min-2-Lin over a field is in FPT")
CYCLIC = Reason(f"Min-2-Lin over Z/p^d is in FPT ({_MODULAR})")
BERGEN_WITHIN_TWO = Reason("a Bergen ring has a randomised FPT approximation within the factor 2", DERIVED)
NO_ALGORITHM = Reason("neither Bergen nor a fiber product of Bergen rings: no known algorithm applies")


def several_primes(primes: int) -> Reason:
    return Reason(
        f"Under ETH, a summand Z/m with {primes} primes allows no factor below {primes} ({_MODULAR})"
    )


def bergen_within_gamma(gamma: int | None) -> Reason:
    shown = "some constant factor" if gamma is None else f"the factor γ {equal_to(gamma)} of its witness"
    return Reason(f"a Bergen ring has a randomised FPT approximation within {shown} (thm:bergen-algo)")


def _fiber_product(splitting: Certificate) -> str:
    return f"a fiber product of Bergen rings over the residue field, with {shorten(str(splitting), 80)}"


def fibers_as_published(splitting: Certificate, factor: int | None) -> Reason:
    """The paper claims some constant. docs/departures.md says how its method gives this one."""
    if factor is None:
        shown, source = "a constant factor", PUBLISHED
    else:
        shown, source = f"the factor {abbreviate(factor)}", _WORKED_OUT
    return Reason(f"{_fiber_product(splitting)}, has {shown} (by the method of sec:discussion)", source)


def fibers_within_two_each(splitting: Certificate, factor: int) -> Reason:
    return Reason(f"{_fiber_product(splitting)}, has the factor {factor}: 2 for each ring", DERIVED)


def summands_add_up(ring: Ring) -> Reason:
    sentence = "The factors of the summands add up (prop:sumapproximation)"
    if all(local.is_chain() for local in ring.local_factors()):
        sentence += "; this is a principal ideal ring"
    return Reason(sentence)
