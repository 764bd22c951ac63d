"""The verdict on how well Min-2-Lin can be approximated, and the evidence that a ring is a fiber product."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from math import prod
from typing import Any

from ringlab.algebra.integers import abbreviate
from ringlab.certificates.base import OPTIONAL, Certificate, encode_fields, require
from ringlab.certificates.grounds import DERIVED, Ground
from ringlab.certificates.migration import ground_of
from ringlab.certificates.structure import Factor
from ringlab.certificates.witness import BergenWitness
from ringlab.markup import html_lines
from ringlab.references import with_numbers
from ringlab.rings import Ideal, Ring
from ringlab.stored import storable

# Python's JSON reader refuses integers of more than 4,300 digits.
LONGEST_FACTOR = 10**4000


def fiber_factor(witnesses: Sequence[BergenWitness]) -> int:
    """The factor that the paper's method gives a fiber product of Bergen rings over their residue field.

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
        return {"local": True, "majority": True}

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

    def _explain(self) -> list[str]:
        return ["M = " + " ⊕ ".join(map(str, self.ideals))]


@storable("complexity")
@dataclass(frozen=True, repr=False)
class Complexity:
    """How well Min-2-Lin can be approximated in FPT time, as far as is known.

    `approximable` is "yes" or "no" for some constant factor, "open" where no theorem applies, or
    "undecided". The `grounds` are the theorems that were applied. `evidence` holds what the upper bound
    needs of local factors, beyond the report's verdicts.

    `published` is the same verdict from published theorems alone. It is None in that verdict itself, and in
    a stored report that has only that one.

    >>> import ringlab as rl
    >>> found = rl.classify("GF(2)[x]/(x^3)").complexity
    >>> found.factor_at_most, found.published.factor_at_most, found.is_derived
    (2, 24, True)
    """

    approximable: str
    factor_at_least: int | None
    factor_at_most: int | None
    grounds: tuple[Ground, ...]
    evidence: tuple[Factor, ...] = ()
    published: Complexity | None = field(default=None, metadata=OPTIONAL)

    def __setstate__(self, state: dict[str, Any]) -> None:
        """The pickle of an earlier release holds sentences."""
        if "reasons" in state:
            sentences = state.pop("reasons")
            is_marked = sentences[-1].endswith("]")
            state["grounds"] = tuple(ground_of(sentence, is_marked=is_marked) for sentence in sentences)
        vars(self).update(state)

    @property
    def reasons(self) -> tuple[str, ...]:
        """The grounds as sentences, each of which ends with what it rests on."""
        return tuple(map(str, self.grounds))

    @property
    def is_derived(self) -> bool:
        """Whether the verdict rests on a result that is derived here, and not peer reviewed."""
        return any(ground.source == DERIVED for ground in self.grounds)

    def to_dict(self) -> dict[str, Any]:
        """The JSON that a report holds under `complexity`."""
        data = encode_fields(self) | {"reasons": list(self.reasons)}
        return data if self.published is None else data | {"published": self.published.to_dict()}

    def summary(self) -> str:
        """The verdict in one sentence."""
        if self.is_derived and self.approximable in ("yes", "no"):
            return f"{self._claim()} ({DERIVED})"
        return self._claim()

    def _claim(self) -> str:
        low, high = self.factor_at_least, self.factor_at_most
        if self.approximable == "no":
            return "Min-2-Lin has no constant-factor FPT approximation"
        if high is not None:
            best = f"is {low}" if low == high else f"lies between {low} and {abbreviate(high)}"
            return f"the best factor for Min-2-Lin in FPT time {best}"
        claim = "Min-2-Lin has a constant factor in FPT time"
        if self.approximable == "open":
            claim = f"no theorem settles whether {claim}"
        elif self.approximable != "yes":
            claim = f"it is undecided if {claim}"
        return claim if low == 1 else f"{claim}; none is below {low}"

    def _lines(self) -> list[str]:
        """The summary and the reasons, then the published verdict where that differs."""
        lines = [self.summary(), *map(with_numbers, self.reasons)]
        published = self.published
        if published is not None and published.summary() != self.summary():
            lines.append(f"From published theorems alone, {published.approximable}: {published.summary()}")
        return lines

    def __repr__(self) -> str:
        return f"{self.approximable}: " + "\n  ".join(self._lines())

    def _repr_html_(self) -> str:
        return html_lines(repr(self).splitlines())
