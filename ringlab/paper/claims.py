"""A statement of the paper with what was computed about it, and the figures and tables that go with it."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import lru_cache, partial
from typing import Any

from ringlab import plots
from ringlab.budget import checkpoint
from ringlab.certificates import Report
from ringlab.certificates.implications import PROSE, adjective
from ringlab.markup import Html, shorten
from ringlab.properties import classify
from ringlab.references import with_numbers
from ringlab.rings import Ring, as_ring
from ringlab.stored import storable

STATUSES = ("holds", "corrected", "fails")


@storable("claim")
@dataclass(frozen=True)
class Claim:
    """A statement under its LaTeX `label`, with what was `computed`.

    The `status` is "holds", "fails", or "corrected" if it is false as printed and its `correction` is true.
    """

    label: str
    claim: str
    status: str
    computed: str
    correction: str | None = None

    @property
    def number(self) -> str:
        """The place in the printed paper.

        >>> Claim("thm:bergen-algo", "Bergen rings have a constant factor.", "holds", "").number
        'Theorem 12'
        """
        return with_numbers(self.label)


def _stored_drawing(drawing: "Drawing") -> tuple[Any, ...]:
    call = partial(drawing.draw)
    return drawing.label, drawing.name, drawing.caption, call.func.__name__, call.args, call.keywords


def _drawing(label: str, name: str, caption: str, plot: str, arguments: Any, options: Any) -> "Drawing":
    return Drawing(name, caption, partial(getattr(plots, plot), *arguments, **options), label)


@storable("drawing", _stored_drawing, _drawing)
@dataclass(frozen=True)
class Drawing:
    """A figure, drawn when the page is written. Its file is named after the label and `name`."""

    name: str
    caption: str
    draw: Callable[[], Any]
    label: str = ""


@storable("table of the paper")
@dataclass(frozen=True)
class Table:
    markup: Html
    comes_first: bool = False
    """Whether the claims refer to it, so that it stands above them."""
    label: str = ""


@storable("anchor")
@dataclass(frozen=True)
class Anchor:
    """The name under which a link reaches a claim on the page."""

    name: str
    claim: Claim
    label: str = ""


Exhibit = Claim | Drawing | Table | Anchor
Exhibits = Iterator[Exhibit]


def claim(text: str, holds: object, computed: object) -> Claim:
    return Claim("", text, "holds" if holds else "fails", str(computed))


def disputed(printed: tuple[str, object], corrected: tuple[str, object], computed: object) -> Claim:
    """A statement with a known fault. Both versions come with their computed truth."""
    if printed[1]:
        return claim(*printed, computed)
    return Claim("", printed[0], "corrected" if corrected[1] else "fails", str(computed), corrected[0])


@lru_cache(maxsize=64)
def verified(ring: Ring, properties: tuple[str, ...] | None = None) -> Report:
    """The ring's report on these properties or on all, once the checker has accepted every certificate."""
    report = classify(ring, properties=properties)
    if report.interrupted:
        raise KeyboardInterrupt
    checkpoint()  # A report that the time limit cut short must not be kept.
    report._check()
    return report


def has(ring: Ring | str, name: str | None = None, **stated: bool) -> Claim:
    """The claim that a ring has some properties and lacks others."""
    report = verified(as_ring(ring), tuple(stated))
    held = " and ".join(adjective(key) for key, value in stated.items() if value)
    lacked = " and ".join(f"not {adjective(key)}" for key, value in stated.items() if not value)
    subject = ring if name is None else name
    text = f"{subject} is {', but '.join(part for part in (held, lacked) if part)}."
    lines = [] if str(report.ring) in text else [f"the ring is {shorten(str(report.ring), 300)}"]
    lines += [_evidence(report, key) for key in stated]
    holds = all(bool(report[key]) == value for key, value in stated.items())
    return claim(text, holds, "\n".join(lines))


def _evidence(report: Report, name: str) -> str:
    """A verdict with its reason, and with its certificate if that is one line."""
    verdict = report[name]
    text = f"{PROSE[name]}: {verdict.answer}, since {with_numbers(verdict.reason)}"
    lines = verdict.evidence()
    if verdict.certificate is not None and name in verdict.certificate.facts() and len(lines) == 1:
        return f"{text}: {lines[0]}"
    return text


def braces(items: Any) -> str:
    """A set, written in a fixed order."""
    return "{" + ", ".join(sorted(map(str, items), key=lambda text: (len(text), text))) + "}"
