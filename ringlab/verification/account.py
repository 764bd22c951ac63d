"""The account that a successful check gives of a file."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any

from ringlab.certificates import Complexity
from ringlab.markup import Html, html_lines, html_table, mathematics, shorten, text_list
from ringlab.rings.conversion import is_truth_value
from ringlab.stored import storable


@storable("account of a ring")
@dataclass(frozen=True, repr=False)
class RingAccount:
    """What was established of one ring."""

    ring: str
    verified: dict[str, str]
    """The answers that a certificate proves."""
    recomputed: dict[str, str]
    """The answers without a certificate, which a new search gave too."""
    undecided: list[str]
    complexity: Complexity | None

    def to_dict(self) -> dict[str, Any]:
        data: dict[str, Any] = {"ring": self.ring, "verified": self.verified, "undecided": self.undecided}
        if self.recomputed:
            data["recomputed_answers"] = self.recomputed
        if self.complexity is not None:
            data["complexity"] = _bounds(self.complexity)
        return data

    def answers_text(self) -> str:
        if not self.verified:
            return "no claims"
        return ", ".join(f"{name} {answer}" for name, answer in self.verified.items())


def _bounds(complexity: Complexity) -> dict[str, Any]:
    """The verdict without its evidence."""
    data = {
        "approximable": complexity.approximable,
        "factor_at_least": complexity.factor_at_least,
        "factor_at_most": complexity.factor_at_most,
        "fpt": complexity.fpt,
        "summary": complexity.summary(),
    }
    if complexity.published is None:
        return data
    return {**data, "published": _bounds(complexity.published)}


@storable("verification")
@dataclass(repr=False)
class Verification:
    """What `verify` established. Each field of the file is named in one of three lists of sentences.

    `checked` follows from evidence in the file. `recomputed` was worked out again by the code that gave it.
    `not_checked` is what the file says and `verify` does not vouch for. `kind` is "report", "reports",
    "certificate", "census", "search" or "optimum", and `summary` says in one line what was verified.
    `complete`, its truth value, is false if a claim was not checked, as that a search missed none.

    >>> import ringlab as rl
    >>> done = rl.verify(rl.classify("Z/6"))
    >>> done.kind, done.not_checked
    ('report', [])
    """

    kind: str
    summary: str = ""
    checked: list[str] = field(default_factory=list)
    recomputed: list[str] = field(default_factory=list)
    not_checked: list[str] = field(default_factory=list)
    complete: bool = True
    _rings: list[RingAccount] = field(default_factory=list)

    def __bool__(self) -> bool:
        return self.complete

    def __eq__(self, other: object) -> bool:
        if isinstance(other, Verification):
            return vars(self) == vars(other)
        return self.complete == bool(other) if is_truth_value(other) else NotImplemented

    def to_dict(self) -> dict[str, Any]:
        """The account as JSON, with the answers for the ring of a report, or for each of the `rings`."""
        data: dict[str, Any] = {"kind": self.kind, "summary": self.summary, "complete": self.complete}
        if self.kind in ("report", "certificate"):
            data |= self._rings[0].to_dict()
        elif self.kind != "optimum":
            data["rings"] = [ring.to_dict() for ring in self._rings]
        return {
            **data,
            "checked": self.checked,
            "recomputed": self.recomputed,
            "not_checked": self.not_checked,
        }

    def _ring_lines(self) -> list[str]:
        """A line for each ring of a list that has certificates."""
        if self.kind == "report":
            return []
        return [
            f"{shorten(ring.ring)} verified: {ring.answers_text()}, "
            f"approximable {ring.complexity.approximable}"
            for ring in self._rings
            if ring.complexity is not None
        ]

    def _rows(self) -> list[tuple[str, list[str]]]:
        rows = [("checked", self.checked), ("recomputed", self.recomputed), ("not checked", self.not_checked)]
        return [(label, sentences) for label, sentences in rows if sentences]

    def __repr__(self) -> str:
        table = text_list([(label, "\n".join(sentences)) for label, sentences in self._rows()])
        return f"{self.summary}\n{table}"

    def __str__(self) -> str:
        return "\n".join([*self._ring_lines(), repr(self)])

    def _repr_html_(self) -> Html:
        rows = [(Html(f"<b>{label}</b>"), html_lines(sentences)) for label, sentences in self._rows()]
        return html_table([], rows, caption=mathematics(self.summary))
