"""The grounds of a complexity verdict: which theorem was applied to what. Their sentences are derived."""

from dataclasses import dataclass, field, replace
from decimal import MAX_EMAX, Context, Decimal, localcontext
from typing import TypeVar

from ringlab.algebra.integers import abbreviate, logarithm, prime_power
from ringlab.certificates.base import OPTIONAL, Certificate
from ringlab.errors import InputError
from ringlab.markup import shorten
from ringlab.rings import Ring
from ringlab.stored import storable

_Number = TypeVar("_Number", int, Decimal)

LONGEST_FACTOR = 10**1000
"""A factor of more than 1,000 digits is not stored. Its ground gives its size."""

REVIEWED = "peer reviewed"
PREPRINT = "preprint"
DERIVED = "derived here, not peer reviewed"
_FIBERS = "a fiber product of Bergen rings over the residue field, with {splitting}, has"
_RANDOMISED = " a randomised FPT approximation within"
_MAJORITY = "a ring with a majority has an FPT approximation within"
_SUMMANDS = "the factors of the summands add up (prop:sumapproximation)"

RULES: dict[str, tuple[str, str | None]] = {
    # Lower bounds
    "three_unknowns": (
        "unless FPT = W[1], Min-r-Lin has no constant factor for r ≥ 3 (cor:gap-min3lin(ring)-is-hard)",
        PREPRINT,
    ),
    "not_helly": (
        "unless FPT = W[1], a ring that is not Helly has no constant factor (thm:non-helly-hard)",
        PREPRINT,
    ),
    "no_majority": (
        "unless FPT = W[1], a ring without a majority has no constant factor (Theorem C)",
        DERIVED,
    ),
    "not_lineal": (
        "under ETH, a ring that is not lineal has no factor below 2 (thm:incomparable-annihilators)",
        PREPRINT,
    ),
    "several_primes": (
        "under ETH, a summand Z/m with {figure} primes allows no factor below {figure} (arXiv 2604.10369)",
        PREPRINT,
    ),
    # Upper bounds
    "field": ("Min-2-Lin over a field is in FPT (arXiv 2208.02732)", REVIEWED),
    "cyclic": ("Min-2-Lin over Z/p^d is in FPT (arXiv 2604.10369)", PREPRINT),
    "bergen_constant": (
        "a Bergen ring has" + _RANDOMISED + " some constant factor (thm:bergen-algo)",
        PREPRINT,
    ),
    "bergen_gamma": (
        "a Bergen ring has" + _RANDOMISED + " the factor γ = {figure} of its witness (thm:bergen-algo)",
        PREPRINT,
    ),
    "bergen_two": ("a Bergen ring has" + _RANDOMISED + " the factor 2 (Theorem F)", DERIVED),
    "fibers_constant": (
        _FIBERS + _RANDOMISED + " some constant factor (by the method of sec:discussion)",
        PREPRINT,
    ),
    # The paper claims some constant. docs/research/factor-2.md says how its method gives this one.
    "fibers_gamma": (
        _FIBERS + _RANDOMISED + " the factor {figure} (by the method of sec:discussion)",
        "a preprint's method, whose constant is worked out here",
    ),
    "fibers_two_each": (_FIBERS + _RANDOMISED + " the factor {figure}: 2 for each ring (Theorem G)", DERIVED),
    "fibers_merged": (
        _FIBERS + _RANDOMISED + " the factor {figure}: 2 for each ring, once each ideal with the square 0 "
        "has joined another (Theorem G)",
        DERIVED,
    ),
    "majority_constant": (_MAJORITY + " some constant factor (Theorem H)", DERIVED),
    "majority": (_MAJORITY + " a factor that depends on its order, here {figure} (Theorem H)", DERIVED),
    "summands": (_SUMMANDS, PREPRINT),
    "chain_summands": (_SUMMANDS + "; this is a principal ideal ring", PREPRINT),
    "no_algorithm": (
        "neither Bergen nor a fiber product of Bergen rings: no algorithm of the literature applies",
        "found by ringlab",
    ),
    # Exact solutions, besides "field" and "cyclic"
    "hard_not_local": ("Min-2-Lin is W[1]-hard over a ring that is not local (arXiv 2208.02732)", REVIEWED),
    "hard_not_helly": ("Min-2-Lin is W[1]-hard over a ring that is not Helly (thm:non-helly-hard)", PREPRINT),
    "hard_no_majority": ("Min-2-Lin is W[1]-hard over a ring without a majority (Theorem C)", DERIVED),
    "hard_not_lineal": (
        "under ETH, Min-2-Lin is not in FPT over a ring that is not lineal (thm:incomparable-annihilators)",
        PREPRINT,
    ),
    "fpt_open": ("no theorem settles whether Min-2-Lin is in FPT over this lineal ring", None),
    # The state of the search
    "fpt_undecided": ("it is undecided whether Min-2-Lin is in FPT", None),
    "majority_undecided": ("it is undecided whether the ring has a majority", None),
    "unfinished": ("the search for the best factor did not finish", None),
    "not_asked": ("the best factor was not asked for: add 'approximable' to the properties", None),
    "earlier_release": (
        "an earlier release made this verdict, without this question or Theorem H: classify the ring again",
        None,
    ),
}
"""For each rule, its sentence and what it rests on. One that applies no theorem has no source."""


@storable("ground of a complexity")
@dataclass(frozen=True)
class Ground:
    """One of the `RULES`, with the `figure` that it gives, rounded if it is long.

    `splitting` is that of a fiber product. `local` names the local factor, if the ring has several.
    """

    rule: str
    figure: str | None = field(default=None, metadata=OPTIONAL)
    splitting: str | None = field(default=None, metadata=OPTIONAL)
    local: str | None = field(default=None, metadata=OPTIONAL)

    def __post_init__(self) -> None:
        if self.rule not in RULES:
            raise InputError(f"there is no rule {shorten(self.rule)!r}")

    @property
    def source(self) -> str | None:
        return RULES[self.rule][1]

    @property
    def is_randomised(self) -> bool:
        return _RANDOMISED in RULES[self.rule][0]

    @property
    def sentence(self) -> str:
        return self.worded(RULES[self.rule][0])

    def worded(self, template: str) -> str:
        text = template.format(figure=self.figure, splitting=self.splitting)
        if self.local is not None:
            text = f"for the factor {self.local}, {text}"
        return text[0].upper() + text[1:].replace("γ = about ", "γ ≈ ")

    def __str__(self) -> str:
        return self.sentence if self.source is None else f"{self.sentence} [{self.source}]"

    def about(self, local: Ring, ring: Ring) -> "Ground":
        """The same, said of one local factor of the ring."""
        return self if ring.is_local() else replace(self, local=shorten(str(local)))


def bergen_within_gamma(gamma: int | None) -> Ground:
    return Ground("bergen_constant") if gamma is None else Ground("bergen_gamma", abbreviate(gamma))


def fibers_within(rule: str, splitting: Certificate, factor: int | None) -> Ground:
    text = shorten(splitting._explain()[0], 80)
    if factor is None:
        return Ground("fibers_constant", splitting=text)
    return Ground(rule, abbreviate(factor), text)


def within_majority_factor(local: Ring) -> tuple[int | None, Ground]:
    """The factor of Theorem H for a local ring, or None if it is too long, and the ground with its size."""
    power = prime_power(local.characteristic)
    assert power is not None
    p, n = power[0], logarithm(local.order, power[0])
    # The factor has about n³/12 digits to the base p, so its size is found first, in floating point.
    with localcontext(Context(prec=30, Emax=MAX_EMAX)):
        size = _majority_factor(Decimal(p), n)
        if size >= LONGEST_FACTOR:
            return None, Ground("majority", f"about {size:.1e}".replace("+", ""))
    factor = _majority_factor(p, n)
    return factor, Ground("majority", abbreviate(factor))


def _majority_factor(p: _Number, n: int) -> _Number:
    """C(R) for a local ring of order p^n: the product over the rounds, in which a domain has p^i elements.

    A round's factor counts the proper cosets in GF(p)^i. With G_i subspaces, that space has
    G_(i+1) - G_i = G_i + (p^i - 1)·G_(i-1) cosets, by the recurrence of Goldman and Rota.
    """
    one = type(p)(1)
    factor, subspaces_before, subspaces = one, one, 2 * one
    for i in range(1, n + 1):
        cosets = subspaces + (p**i - 1) * subspaces_before
        stages, labels, bundle = i + 1, cosets - 1, (2 * one) ** (i + 1) - 1
        factor *= (2 * stages + 1) * (2 * labels - 1) * bundle
        subspaces_before, subspaces = subspaces, subspaces + cosets
    return factor


def summands_add_up(ring: Ring) -> Ground:
    return Ground("chain_summands" if all(local.is_chain() for local in ring.local_factors()) else "summands")
