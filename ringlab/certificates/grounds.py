"""The grounds of a complexity verdict: which theorem was applied to what. Their sentences are derived."""

from dataclasses import dataclass, field, replace

from ringlab.algebra.integers import abbreviate
from ringlab.certificates.base import OPTIONAL, Certificate
from ringlab.errors import InputError
from ringlab.markup import shorten
from ringlab.rings import Ring
from ringlab.stored import storable

PUBLISHED = "published"
DERIVED = "derived here, not peer reviewed"
_FIBERS = "a fiber product of Bergen rings over the residue field, with {splitting}, has"
_BERGEN = "a Bergen ring has a randomised FPT approximation within"
_SUMMANDS = "the factors of the summands add up (prop:sumapproximation)"

RULES: dict[str, tuple[str, str | None]] = {
    "three_unknowns": (
        "unless FPT = W[1], Min-r-Lin has no constant factor for r ≥ 3 (cor:gap-min3lin(ring)-is-hard)",
        PUBLISHED,
    ),
    "not_helly": (
        "unless FPT = W[1], a ring that is not Helly has no constant factor (thm:non-helly-hard)",
        PUBLISHED,
    ),
    "no_majority": ("unless FPT = W[1], a ring without a majority has no constant factor", DERIVED),
    "not_lineal": (
        "under ETH, a ring that is not lineal has no factor below 2 (thm:incomparable-annihilators)",
        PUBLISHED,
    ),
    "several_primes": (
        "under ETH, a summand Z/m with {figure} primes allows no factor below {figure} (arXiv 2604.10369)",
        PUBLISHED,
    ),
    "field": ("Min-2-Lin over a field is in FPT", PUBLISHED),
    "cyclic": ("Min-2-Lin over Z/p^d is in FPT (arXiv 2604.10369)", PUBLISHED),
    "bergen_constant": (_BERGEN + " some constant factor (thm:bergen-algo)", PUBLISHED),
    "bergen_gamma": (_BERGEN + " the factor γ = {figure} of its witness (thm:bergen-algo)", PUBLISHED),
    "bergen_two": (_BERGEN + " the factor 2", DERIVED),
    "fibers_constant": (_FIBERS + " a constant factor (by the method of sec:discussion)", PUBLISHED),
    # The paper claims some constant. docs/departures.md says how its method gives this one.
    "fibers_gamma": (
        _FIBERS + " the factor {figure} (by the method of sec:discussion)",
        "a published method, whose constant is worked out here",
    ),
    "fibers_two_each": (_FIBERS + " the factor {figure}: 2 for each ring", DERIVED),
    "summands": (_SUMMANDS, PUBLISHED),
    "chain_summands": (_SUMMANDS + "; this is a principal ideal ring", PUBLISHED),
    "no_algorithm": (
        "neither Bergen nor a fiber product of Bergen rings: no known algorithm applies",
        PUBLISHED,
    ),
    "majority_undecided": ("it is undecided whether the ring has a majority", None),
    "unfinished": ("the search for an upper bound did not finish", None),
    "not_asked": ("no upper bound was asked for: add 'approximable' to the properties", None),
}
"""For each rule, its sentence and what it rests on. One that only reports on the search has no source."""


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
    def sentence(self) -> str:
        text = RULES[self.rule][0].format(figure=self.figure, splitting=self.splitting)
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


def summands_add_up(ring: Ring) -> Ground:
    return Ground("chain_summands" if all(local.is_chain() for local in ring.local_factors()) else "summands")
