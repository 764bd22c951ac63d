"""Every check of the paper, and the page that shows them."""

import os
import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import asdict
from pathlib import Path
from typing import Any

from more_itertools import map_reduce

from ringlab.budget import checkpoint, deadline
from ringlab.errors import CertificateError, InputError, TimeLimitError, UndecidedError, UnverifiedError
from ringlab.files import FilePath, write_file
from ringlab.markup import Html, html, html_lines, mathematics, shorten, text_table
from ringlab.paper import appendix, geometry, hierarchy, systems
from ringlab.paper.claims import STATUSES, Claim, Drawing, Findings, Table, claim
from ringlab.paper.pages import gallery, page
from ringlab.plots.canvas import render

# In the paper's order, each with the label that it begins with.
CHECKS: dict[str, Callable[[], Findings]] = {
    "fig:z8-matchings": systems.bundles,
    "eq:z8-example": systems.hidden_inconsistency,
    "tb:mt-z2-li": hierarchy.operation_tables,
    "sec:annihilators": hierarchy.separations,
    "sec:bergenrings": hierarchy.witnesses,
    "lem:simplebergenexample": hierarchy.weighted_rings,
    "lem:branch-simple": systems.homogenising,
    "fig:classassignment": systems.class_assignment,
    "sec:inapprox-non-helly": systems.tangle_gadget,
    "fig:gadget": systems.pair_gadget,
    "fig:geometry-example": geometry.plane_examples,
    "figure:link": geometry.diagram,
    "sec:no-cancellation": geometry.cancellation,
    "ex:MTL-example": hierarchy.labellings,
    "sec:mtl-not-bergen": geometry.holes,
    "sec:discussion": hierarchy.approximable_rings,
    "sec:counter:double-hole-free": geometry.double_hole_free,
    "sec:counter:KNT": appendix.knt,
    "sec:counter:347": appendix.r347,
    "sec:counter:huneke-swanson": appendix.huneke_swanson,
    "sec:counter:annihilator-lattice": appendix.lattice,
}

_TITLE = "The paper, recomputed"
_PREFACE = """<p>The examples, tables and figures of <cite>Towards a Parameterized Approximation Dichotomy of
MinCSP for Linear Equations over Finite Commutative Rings</cite>, by Dabrowski, Jonsson, Ordyniak, Osipov and
Wahlström, under their LaTeX labels. The wording is ringlab's, and what it computed is in grey. A claim is
<i>corrected</i> if it is false as printed and the stated correction is true. A general statement is tried on
the cases named, which does not prove it.</p>"""


class PaperCheck:
    """The `claims` of the paper, each with its status. `check_paper` makes one."""

    def __init__(self, findings: Iterable[Claim | Drawing | Table], unchecked: Iterable[str] = ()) -> None:
        self.unchecked = tuple(unchecked)
        """The labels whose checks were not finished."""
        self._findings = tuple(findings)
        self.claims = tuple(found for found in self._findings if isinstance(found, Claim))

    def with_status(self, status: str) -> tuple[Claim, ...]:
        """The claims that are "holds", "corrected" or "fails"."""
        if status not in STATUSES:
            raise InputError(f"a status is one of {', '.join(STATUSES)}, not {shorten(repr(status))}")
        return tuple(found for found in self.claims if found.status == status)

    def to_dict(self) -> dict[str, Any]:
        return {"claims": list(map(asdict, self.claims)), "unchecked": list(self.unchecked)}

    def write(self, folder: FilePath) -> Path:
        """Write each figure as SVG, and `index.html`, which holds them too. Gives the path of the page."""
        target = make_folder(folder)
        sections = map_reduce(self._findings, lambda found: found.label)
        parts = [_PREFACE, f"<p><b>{self._summary()}.</b></p>", f"<nav>{''.join(self._contents())}</nav>"]
        for label, findings in sections.items():
            figures = []
            for drawing in (found for found in findings if isinstance(found, Drawing)):
                checkpoint()
                svg = render(drawing.draw, "svg")
                write_file(
                    target / f"{re.sub(r'[^A-Za-z0-9]+', '-', f'{label} {drawing.name}'.strip())}.svg", svg
                )
                figures.append((svg, drawing.caption))
            parts += [
                f'<h2 id="{label}">{html(label)}</h2>',
                _table(found for found in findings if isinstance(found, Claim)),
                gallery(figures),
                *(found.markup for found in findings if isinstance(found, Table)),
            ]
        write_file(target / "index.html", page(_TITLE, parts))
        return target / "index.html"

    def _summary(self) -> str:
        left = f"stopped before {self.unchecked[0]}" if self.unchecked else ""
        return ", ".join(filter(None, [_tally(self.claims), left]))

    def _by_label(self) -> dict[str, list[Claim]]:
        return map_reduce(self.claims, lambda found: found.label)

    def _contents(self) -> Iterator[str]:
        for label, claims in self._by_label().items():
            worst = max((found.status for found in claims), key=STATUSES.index)
            yield f'<div><a href="#{label}">{html(label)}</a> <span class="{worst}">{worst}</span></div>'

    def __repr__(self) -> str:
        rows = (
            [label, "\n".join([_tally(claims), *(_departure(c) for c in claims if c.status != "holds")])]
            for label, claims in self._by_label().items()
        )
        return f"{text_table([], rows)}\n{self._summary()}"

    def _repr_html_(self) -> str:
        departures = [found for found in self.claims if found.status != "holds"]
        return f"<p>{self._summary()}.</p>{_table(departures, labelled=True)}"


def _departure(found: Claim) -> str:
    return (
        f"corrected: {found.claim} → {found.correction}"
        if found.status == "corrected"
        else f"FAILS: {found.claim}"
    )


def _tally(claims: Iterable[Claim]) -> str:
    counts = Counter(found.status for found in claims)
    return ", ".join(f"{status}: {counts[status]}" for status in STATUSES if counts[status])


def _table(claims: Iterable[Claim], labelled: bool = False) -> Html:
    rows = (
        f'<tr><th class="{found.status}">{html(found.label if labelled else found.status)}</th>'
        f'<td style="text-align:left">{mathematics(found.claim)}'
        + (f"<br><b>Correction.</b> {mathematics(found.correction)}" if found.correction else "")
        + f'<div class="computed">{html_lines(found.computed.splitlines())}</div></td></tr>'
        for found in claims
    )
    return Html(f'<table class="claims">{"".join(rows)}</table>')


def make_folder(folder: FilePath) -> Path:
    if not isinstance(folder, str | os.PathLike) or not os.fspath(folder):
        raise InputError(f"expected the path of a folder, not {shorten(repr(folder))}")
    try:
        os.makedirs(folder, exist_ok=True)
    except (OSError, ValueError) as error:
        raise InputError(f"cannot make the folder {folder}: {getattr(error, 'strerror', error)}") from None
    return Path(folder)


def check_paper(time_limit: float | None = None) -> PaperCheck:
    """Recompute the paper's examples, tables and figures. What a limit or Ctrl-C leaves is `unchecked`."""
    findings: list[Claim | Drawing | Table] = []
    pending = list(CHECKS)
    with deadline(time_limit), suppress(TimeLimitError, UndecidedError, UnverifiedError, KeyboardInterrupt):
        for label, check in CHECKS.items():
            checkpoint()
            try:
                findings += check()
            except (CertificateError, InputError) as fault:
                findings.append(claim(label, "The evidence for these claims is in order.", False, fault))
            pending.remove(label)
    return PaperCheck(findings, pending)
