"""Every check of the paper, and the page that shows them."""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any

from more_itertools import map_reduce

from ringlab.budget import checkpoint, deadline
from ringlab.errors import CertificateError, InputError, TimeLimitError, UndecidedError, UnverifiedError
from ringlab.files import FilePath, make_folder
from ringlab.markup import shorten, text_list
from ringlab.paper.claims import STATUSES, Claim, Exhibit
from ringlab.paper.contents import CHECKS, TITLES
from ringlab.paper.paper_page import numbered_claims, tally, write_paper_page
from ringlab.references import VERSION, citations, with_numbers
from ringlab.stored import storable


@storable("check of the paper")
class PaperCheck:
    """The `claims` of the paper, each with its status. `check_paper` makes one."""

    def __init__(self, exhibits: Iterable[Exhibit], unchecked: Iterable[str] = ()) -> None:
        self.unchecked = tuple(unchecked)
        """The labels whose checks were not finished."""
        self._findings = tuple(exhibits)
        self.claims = tuple(found for found in self._findings if isinstance(found, Claim))

    def with_status(self, status: str) -> tuple[Claim, ...]:
        """The claims that are "holds", "corrected" or "fails"."""
        if status not in STATUSES:
            raise InputError(f"a status is one of {', '.join(STATUSES)}, not {shorten(repr(status))}")
        return tuple(found for found in self.claims if found.status == status)

    def to_dict(self) -> dict[str, Any]:
        """The JSON of `ringlab paper --json`. Each claim has its `label` and its printed `number`."""
        claims = [asdict(found) | {"number": found.number} for found in self.claims]
        labels = [*(found.label for found in self.claims), *self.unchecked]
        return {"claims": claims, "unchecked": list(self.unchecked), "paper": citations(labels)}

    def write(self, folder: FilePath) -> Path:
        """Write each figure as SVG, and `index.html`, which holds them too. Gives the path of the page."""
        return write_paper_page(make_folder(folder), self._findings, self._summary())

    def _summary(self) -> str:
        summary = f"{len(self.claims)} claims were checked"
        if self.claims:
            summary += f" ({tally(self.claims)})"
        if self.unchecked:
            summary += f". The checks stopped before {with_numbers(self.unchecked[0])}"
        return summary + "."

    def __repr__(self) -> str:
        rows = []
        for label, claims in map_reduce(self.claims, lambda found: found.label).items():
            lines = [f"{TITLES.get(label, label)} ({tally(claims)})"]
            lines += [line for found in claims for line in _departure(found)]
            rows.append([with_numbers(label), "\n".join(lines)])
        return f"{text_list(rows)}\n{self._summary()} The numbers are those of {VERSION}."

    def _repr_html_(self) -> str:
        departures = [found for found in self.claims if found.status != "holds"]
        return f"<p>{self._summary()}</p>{numbered_claims(departures)}"


def _departure(found: Claim) -> list[str]:
    if found.status == "corrected":
        return [f"As printed: {found.claim}", f"Computed: {found.correction}"]
    return [f"FAILS: {found.claim}"] if found.status == "fails" else []


def check_paper(time_limit: float | None = None) -> PaperCheck:
    """Recompute the paper's examples, tables and figures. What a limit or Ctrl-C leaves is `unchecked`.

    >>> check_paper(time_limit=0).unchecked[0]
    'fig:z8-matchings'
    """
    exhibits: list[Exhibit] = []
    pending = list(CHECKS)
    with deadline(time_limit), suppress(TimeLimitError, UndecidedError, UnverifiedError, KeyboardInterrupt):
        for label, check in CHECKS.items():
            checkpoint()
            try:
                exhibits += (replace(found, label=label) for found in check())
            except (CertificateError, InputError) as fault:
                exhibits.append(
                    Claim(label, "The evidence for these claims is in order.", "fails", str(fault))
                )
            pending.remove(label)
    return PaperCheck(exhibits, pending)
