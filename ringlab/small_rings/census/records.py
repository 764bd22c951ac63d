"""What a run keeps: the rings of note, and how far it got."""

from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

from ringlab.algebra.integers import abbreviate
from ringlab.caching import cached_property
from ringlab.certificates import Report
from ringlab.errors import InputError
from ringlab.jsonfiles import parse_json
from ringlab.markup import html_table, shorten
from ringlab.properties import classify
from ringlab.rings import Ring, as_ring
from ringlab.rings.atlas_labels import ORDERS
from ringlab.rings.catalog import StandsForRing
from ringlab.small_rings.atlas.entries import label_of_text
from ringlab.small_rings.atlas.identification import label_of
from ringlab.small_rings.census.families import Family, sizes_text
from ringlab.stored import storable

ENOUGH = "enough rings were found"
"""Why a search stops when no limit does."""


@storable("finding")
@dataclass(frozen=True)
class Finding(StandsForRing):
    """One ring of a census or a search, with its `text`, its order or dimension, and its `answers`."""

    text: str
    size: int
    decided: bool
    """Whether all that was asked has an answer."""
    answers: dict[str, str] = field(hash=False)
    report_json: str | None = None
    _is_from_store: bool = field(default=False, compare=False)

    @property
    def ring(self) -> Ring:
        """The ring that was found."""
        return as_ring(self.text)

    @cached_property
    def label(self) -> str | None:
        """The label in the atlas, which every ring of order below 512 has."""
        if self.size > ORDERS[-1]:  # The order is at least the size.
            return None
        with suppress(InputError):  # A text that is no ring has no label, and is still shown.
            return label_of_text(self.text, self.size) or label_of(self.ring)
        return None

    @cached_property
    def report(self) -> Report:
        """The verdicts with their certificates. Where the run kept only the answers, they are found again."""
        if self.report_json is None:
            return classify(self.ring)
        return Report.from_dict(parse_json(self.report_json))

    def to_dict(self, *, with_label: bool = True) -> dict[str, Any]:
        """The `ring` and its `answers`, with any `label`, and the keys of its report if that was kept."""
        label = {"label": self.label} if with_label and self.label else {}
        report = {} if self.report_json is None else parse_json(self.report_json)
        if report and self._is_from_store:  # A file's words are never passed on: they are derived again.
            report = self.report.to_dict()
        return {"ring": self.text, **label, **report, "answers": self.answers}

    def _rows(self) -> list[tuple[str, str]]:
        names = {
            a: [n for n, given in self.answers.items() if given == a] for a in ("yes", "no", "undecided")
        }
        rows = [(answer, ", ".join(group)) for answer, group in names.items() if group]
        return rows if self.label is None else [("label", self.label), *rows]

    def __repr__(self) -> str:
        return "\n  ".join([shorten(self.text, 1000), *map(": ".join, self._rows())])

    def _repr_html_(self) -> str:
        return html_table((), self._rows(), caption=shorten(self.text, 1000))


@dataclass(frozen=True)
class Batch:
    """Some rings that were examined together, with the findings by their place among them."""

    examined: int
    findings: dict[int, Finding]
    limits: dict[str, int] = field(default_factory=dict)
    """The limits under which any answers were left undecided, where that is known."""


@storable("coverage")
class Coverage:
    """The rings that a run examined. They are always a start of its `family`."""

    unsaved: str | None = None
    """What the run could not write to its store, and why."""
    store: str | None = None
    """The path of that store."""

    def __init__(self, family: Family) -> None:
        self.family = family
        self.examined: dict[int, int] = {}
        """The number of rings, by order or dimension."""
        self.unfinished: int | None = None
        """The order or dimension at which the run stopped, if it did."""
        self.stopped: str | None = None
        """Why it stopped."""
        self.limited = False
        """Whether that was a limit."""

    def begin(self, size: int) -> None:
        self.examined[size], self.unfinished = 0, size

    @property
    def finished(self) -> list[int]:
        return [size for size in self.examined if size != self.unfinished]

    def to_dict(self) -> dict[str, Any]:
        return {
            "family": repr(self.family),
            "definition": self.family.to_dict(),
            "examined": sum(self.examined.values()),
            "complete": self.stopped is None,
            "stopped": self.stopped,
            "unsaved": self.unsaved,
            "summary": repr(self),
        }

    def __repr__(self) -> str:
        parts, last = [], self.unfinished
        if finished := self.finished:
            count = sum(self.examined[size] for size in finished)
            parts.append(f"Covered {self.family.describe(sizes_text(finished))}: {count:,} in all.")
        if last is not None:
            rings = f"{self.family.measure} {abbreviate(last)}"
            if not finished:
                rings = self.family.describe(abbreviate(last))
            reached = f"after the first {self.examined[last]:,} of" if self.examined[last] else "before"
            parts.append(f"Stopped {reached} {rings}: {self.stopped}.")
        if self.unsaved:
            parts.append(f"The store {self.unsaved}.")
        return " ".join(parts)
