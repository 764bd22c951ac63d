"""The answer to one question about a ring."""

from __future__ import annotations

from dataclasses import dataclass, field, fields, replace
from typing import Any, ClassVar

from ringlab.budget import Limits
from ringlab.certificates.base import OPTIONAL, Certificate, encode_fields
from ringlab.errors import InputError, LimitError, UndecidedError
from ringlab.markup import html_lines, shorten
from ringlab.references import with_numbers
from ringlab.rings.conversion import is_truth_value
from ringlab.rings.suggestions import Guessable
from ringlab.stored import storable

ANSWERS = {"yes": True, "no": False}
_MOST_LINES = 24

OBSTACLES: dict[str | None, str] = {
    **{
        limit.name: str(LimitError(f"the search passed the limit '{limit.name}'", limit.name))
        for limit in fields(Limits)
    },
    "time": "the time limit ran out",
    "interrupt": "the search was interrupted",
    None: "the search did not settle it",
}
"""What can leave a property undecided, and the reason that a stored report gives for each."""


@storable("verdict")
@dataclass(frozen=True, repr=False, eq=False)
class Verdict(Guessable):
    """The answer "yes" or "no" with a certificate, or "undecided". Only the first two have a truth value.

    >>> import ringlab as rl
    >>> verdict = rl.is_lineal("Z/8")
    >>> bool(verdict), verdict == True, verdict == "yes"
    (True, True, True)
    """

    answer: str
    reason: str
    certificate: Certificate | None = None
    stopped_by: str | None = field(default=None, metadata=OPTIONAL)
    """What left a property undecided: "time", "interrupt" or the name of a limit."""

    _noun, _symbol = "a verdict", "verdict"
    _WITHOUT_TRUTH: ClassVar[tuple[str, ...]] = ("undecided",)

    def __post_init__(self) -> None:
        if self.answer not in (*ANSWERS, *self._WITHOUT_TRUTH):
            raise InputError(f"an answer is yes, no or undecided, not {shorten(repr(self.answer))}")
        if self.stopped_by not in OBSTACLES or (self.decided and self.stopped_by is not None):
            raise InputError(
                f"the answer {self.answer} cannot be stopped by {shorten(repr(self.stopped_by))}"
            )

    @classmethod
    def yes(cls, reason: str, certificate: Certificate) -> Verdict:
        """The answer yes, with its evidence."""
        return cls("yes", reason, certificate)

    @classmethod
    def no(cls, reason: str, certificate: Certificate) -> Verdict:
        """The answer no, with its evidence."""
        return cls("no", reason, certificate)

    @classmethod
    def undecided(cls, reason: str, stopped_by: str | None = None) -> Verdict:
        """No answer, and the reason for that."""
        return cls("undecided", reason, stopped_by=stopped_by)

    def _as_stored(self) -> Verdict:
        """No check could vouch for the details of why a search gave up, so a report's file has none."""
        return self if self.decided else replace(self, reason=OBSTACLES[self.stopped_by])

    @property
    def decided(self) -> bool:
        """Whether the answer is yes or no."""
        return self.answer in ANSWERS

    def __bool__(self) -> bool:
        if not self.decided:
            raise UndecidedError(
                f"the answer is {self.answer}, so it is neither true nor false: {with_numbers(self.reason)}"
            )
        return ANSWERS[self.answer]

    def __eq__(self, other: object) -> bool:
        """Beside True or False it stands for its truth value, and beside text for its answer."""
        if isinstance(other, Verdict):
            return (self.answer, self.reason, self.certificate) == (
                other.answer,
                other.reason,
                other.certificate,
            )
        if isinstance(other, str):
            return self.answer == other
        if is_truth_value(other):
            return bool(self) == bool(other)
        return NotImplemented

    def __hash__(self) -> int:
        return hash(self.answer)  # It equals that text.

    def __int__(self) -> int:
        return int(bool(self))

    def __add__(self, other: int | Verdict) -> int:
        """As with truth values, `sum` counts the yeses."""
        return int(self) + int(other) if isinstance(other, int | Verdict) else NotImplemented

    __radd__ = __add__

    def to_dict(self) -> dict[str, Any]:
        """The JSON that a report holds for one property."""
        return encode_fields(self)

    def evidence(self, most: int = _MOST_LINES) -> list[str]:
        """The certificate as at most this many lines."""
        if self.certificate is None:
            return []
        lines = [shorten(line, 400) for line in self.certificate.explain()]
        if len(lines) > most:
            lines[most - 2 : -1] = [f"... {len(lines) - most + 1:,} more lines are in the certificate"]
        return lines

    def __repr__(self) -> str:
        return "\n  ".join([f"{self.answer}: {with_numbers(self.reason)}", *self.evidence()])

    def _repr_html_(self) -> str:
        return html_lines([f"{self.answer}: {with_numbers(self.reason)}", *self.evidence()])
