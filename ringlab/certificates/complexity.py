"""The verdict on how well Min-2-Lin can be approximated, and the evidence that a ring is a fiber product."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field, fields
from math import prod
from typing import Any

from ringlab.algebra.integers import abbreviate
from ringlab.certificates.base import OPTIONAL, Certificate, encode_fields, require
from ringlab.certificates.grounds import DERIVED, Ground
from ringlab.certificates.migration import ground_of
from ringlab.certificates.structure import Factor
from ringlab.certificates.verdict import ANSWERS
from ringlab.certificates.witness import BergenWitness
from ringlab.errors import UndecidedError
from ringlab.markup import html_lines
from ringlab.references import with_numbers
from ringlab.rings import Ideal, Ring
from ringlab.rings.conversion import is_truth_value
from ringlab.stored import storable

_EARLIER = Ground("earlier_release")


def fiber_factor(witnesses: Sequence[BergenWitness]) -> int:
    """The factor that the paper's method gives a fiber product of Bergen rings over their residue field.

    The top levels share one cut, whose edges may fall in any of the rings. Each ring then goes on alone.
    """
    tops = [witness.records[0].classes for witness in witnesses]
    return sum(tops) * max(witness.gamma // top for witness, top in zip(witnesses, tops, strict=True))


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
    """How well Min-2-Lin can be solved in FPT time, as far as is known.

    `approximable` is "yes" or "no" for some constant factor, or "undecided". The `grounds` are the theorems
    that were applied. `evidence` holds what the upper bound needs of local factors, beyond the report's
    verdicts. `fpt` says whether it can be solved exactly: "yes", "no", "open" or "undecided".

    `published` is the same verdict from the literature alone, preprints included. There `approximable` may
    be "open", as it may in the report of an earlier release. It is None in that verdict itself, and in a
    stored report that has only that one.

    >>> import ringlab as rl
    >>> found = rl.classify("GF(2)[x]/(x^3)").complexity
    >>> found.factor_at_most, found.published.factor_at_most, found.is_derived, found.fpt
    (2, 24, True, 'open')
    """

    approximable: str
    factor_at_least: int | None
    factor_at_most: int | None
    grounds: tuple[Ground, ...]
    evidence: tuple[Factor, ...] = ()
    published: Complexity | None = field(default=None, metadata=OPTIONAL)
    fpt: str = "undecided"
    fpt_ground: Ground = _EARLIER

    def __setstate__(self, state: dict[str, Any]) -> None:
        """The pickle of an earlier release holds sentences."""
        if "reasons" in state:
            sentences = state.pop("reasons")
            is_marked = sentences[-1].endswith("]")
            state["grounds"] = tuple(ground_of(sentence, is_marked=is_marked) for sentence in sentences)
        vars(self).update(state)

    def __bool__(self) -> bool:
        """Whether there is a constant factor. Like a verdict, it has no truth value while that is open."""
        if self.approximable not in ANSWERS:
            raise UndecidedError(f"the answer is neither true nor false: {self.summary()}")
        return ANSWERS[self.approximable]

    def __eq__(self, other: object) -> bool:
        if isinstance(other, Complexity):
            return all(getattr(self, f.name) == getattr(other, f.name) for f in fields(self))
        if isinstance(other, str):
            return self.approximable == other
        return bool(self) == bool(other) if is_truth_value(other) else NotImplemented

    @property
    def reasons(self) -> tuple[str, ...]:
        """The grounds as sentences, each of which ends with what it rests on."""
        return tuple(map(str, self.grounds))

    @property
    def is_derived(self) -> bool:
        """Whether the verdict rests on a result that is derived here, and not peer reviewed."""
        return any(ground.source == DERIVED for ground in self.grounds)

    @property
    def fpt_reason(self) -> str:
        """Why `fpt` has its answer, with the hypothesis and the source."""
        return str(self.fpt_ground)

    @property
    def _is_earlier(self) -> bool:
        """Whether a release without Theorem H made it. It is then a statement of what was known."""
        return self.fpt_ground == _EARLIER

    def to_dict(self) -> dict[str, Any]:
        """The JSON that a report holds under `complexity`."""
        data = encode_fields(self) | {"reasons": list(self.reasons), "fpt_reason": self.fpt_reason}
        return data if self.published is None else data | {"published": self.published.to_dict()}

    def summary(self) -> str:
        """The verdict on approximation in one sentence, with its hypothesis.

        >>> import ringlab as rl
        >>> rl.classify("Z/6").complexity.summary()
        'Min-2-Lin has an FPT approximation within the factor 2, and under ETH none below 2'
        """
        claim = self._claim()
        if self.factor_at_least not in (None, 1):
            joint = ", and under ETH none" if self.approximable == "yes" else "; under ETH no factor is"
            claim += f"{joint} below {self.factor_at_least}"
        return f"{claim} ({DERIVED})" if self.is_derived and self.approximable in ("yes", "no") else claim

    def _claim(self) -> str:
        constant = "Min-2-Lin has a constant-factor FPT approximation"
        if self.approximable == "no":
            return "unless FPT = W[1], Min-2-Lin has no constant-factor FPT approximation"
        if self.approximable == "open" and self._is_earlier:
            return f"when this report was made, no theorem settled whether {constant}"
        if self.approximable == "open":
            return f"no theorem of the literature settles whether {constant}"
        if self.approximable != "yes":
            return f"it is undecided whether {constant}"
        if self.factor_at_most == 1:
            return "Min-2-Lin can be solved exactly in FPT time"
        kind = "a randomised" if any(ground.is_randomised for ground in self.grounds) else "an"
        return f"Min-2-Lin has {kind} FPT approximation within {self._factor_text()}"

    def _factor_text(self) -> str:
        """The upper bound. Of one that is too long to store, the ground for a local ring has the size."""
        if self.factor_at_most is not None:
            sizes = [abbreviate(self.factor_at_most)]
        else:
            own = [ground for ground in self.grounds if ground.local is None]
            sizes = [ground.figure for ground in own if ground.figure and ground.rule != "several_primes"]
        if not sizes:
            return "a constant factor"
        return f"the factor {sizes[0]}" if sizes[0].isdigit() else f"a factor of {sizes[0]}"

    def _sources(self) -> list[str]:
        """The reasons, then the verdict from the literature where that differs."""
        lines, published = list(map(with_numbers, self.reasons)), self.published
        if published is not None and published.summary() != self.summary():
            detail = f": {published.summary()}" if published.approximable == "yes" else ""
            lines.append(f"From the literature alone, {published.approximable}{detail}")
        return lines

    def _fpt_sources(self) -> list[str]:
        lines, published = [self.fpt_reason], self.published
        if published is not None and self.fpt_ground.source == DERIVED:
            detail = f". {published.fpt_reason}" if published.fpt == "no" else ""
            lines.append(f"From the literature alone, {published.fpt}{detail}")
        return list(map(with_numbers, lines))

    def __repr__(self) -> str:
        approximation = "\n  ".join([self.summary(), *self._sources()])
        return f"{self.approximable}: {approximation}\nfpt {self.fpt}: " + "\n  ".join(self._fpt_sources())

    def _repr_html_(self) -> str:
        return html_lines(repr(self).splitlines())
