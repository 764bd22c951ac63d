"""The page of `ringlab paper`: the diagram of implications, the contents, and a section for each label."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from more_itertools import map_reduce

from ringlab.budget import checkpoint
from ringlab.files import check_outputs, write_file
from ringlab.markup import Html, html, html_lines, mathematics
from ringlab.paper.claims import STATUSES, Anchor, Claim, Drawing, Exhibit, Table
from ringlab.paper.contents import TITLES
from ringlab.paper.pages import gallery, inline_svg, page
from ringlab.plots.canvas import render
from ringlab.plots.implications import plot_linked_implications
from ringlab.references import ARXIV, VERSION, with_numbers

INDEX = "index.html"
DIAGRAM = "figure:link"
_PREFACE = f"""<p>This page recomputes the examples, tables and figures of <cite>Towards a Parameterized
Approximation Dichotomy of MinCSP for Linear Equations over Finite Commutative Rings</cite>, by Dabrowski,
Jonsson, Ordyniak, Osipov and Wahlström (arXiv {ARXIV}). The numbers are those of {VERSION}. Each claim is
restated in ringlab's words,
with its evidence in grey. A claim is <i>corrected</i> if it is false as printed and the
computed statement is true. A general statement is tried on the cases named, which does not prove it.</p>"""
_DIAGRAM_CAPTION = """The classes of Figure 7. A solid arrow is an implication, and a dashed one is
refuted by the ring that it names. Click an arrow for its evidence. The paper leaves open whether lineal rings
are Bergen, and does not define a majority."""


def heading(label: str) -> str:
    """A label's printed number and its title."""
    return ". ".join(filter(None, [with_numbers(label), TITLES.get(label)]))


def tally(claims: Iterable[Claim]) -> str:
    counts = Counter(found.status for found in claims)
    return ", ".join(f"{status}: {counts[status]}" for status in STATUSES if counts[status])


def _statement(found: Claim) -> str:
    if found.correction is None:
        return mathematics(found.claim)
    printed, computed = mathematics(found.claim), mathematics(found.correction)
    # The correction of a claim that fails was computed to be false as well.
    lead = "Computed" if found.status == "corrected" else "Also false"
    return f"<b>As printed:</b> {printed}<br><b>{lead}:</b> {computed}"


def claims_table(claims: Iterable[Claim], anchors: Iterable[Anchor] = (), *, numbered: bool = False) -> Html:
    """A row for each claim, headed by its status or else by its number in the paper."""
    names = {anchor.claim.claim: f' id="{anchor.name}"' for anchor in anchors}
    rows = (
        f'<tr{names.get(found.claim, "")}><th class="{found.status}">'
        f"{html(with_numbers(found.label) if numbered else found.status)}</th>"
        f'<td style="text-align:left">{_statement(found)}'
        f'<div class="computed">{html_lines(found.computed.splitlines())}</div></td></tr>'
        for found in claims
    )
    return Html(f'<table class="claims">{"".join(rows)}</table>')


def _contents(sections: dict[str, list[Exhibit]]) -> Iterator[str]:
    for label, exhibits in sections.items():
        statuses = [found.status for found in exhibits if isinstance(found, Claim)]
        worst = max(statuses, key=STATUSES.index, default="holds")
        yield (
            f'<tr><td>{html(with_numbers(label))}</td><td><a href="#{label}">{html(TITLES.get(label, label))}'
            f'</a></td><td><span class="{worst}">{worst}</span></td></tr>'
        )


def _file_name(drawing: Drawing) -> str:
    return re.sub(r"[^A-Za-z0-9]+", "-", f"{drawing.label} {drawing.name}".strip()) + ".svg"


def _save(target: Path, drawing: Drawing) -> bytes:
    checkpoint()
    svg = render(drawing.draw, "svg")
    write_file(target / _file_name(drawing), svg)
    return svg


def _section(target: Path, label: str, exhibits: Sequence[Exhibit]) -> Iterator[str]:
    figures = [(_save(target, found), found.caption) for found in exhibits if isinstance(found, Drawing)]
    yield f'<h2 id="{label}">{html(heading(label))}</h2>'
    yield from (found.markup for found in exhibits if isinstance(found, Table) and found.comes_first)
    yield claims_table(
        (found for found in exhibits if isinstance(found, Claim)),
        (found for found in exhibits if isinstance(found, Anchor)),
    )
    if label != DIAGRAM:  # That one stands at the top of the page.
        yield gallery(figures)
    yield from (found.markup for found in exhibits if isinstance(found, Table) and not found.comes_first)


def write_paper_page(target: Path, exhibits: Sequence[Exhibit], summary: str) -> Path:
    names = [_file_name(found) for found in exhibits if isinstance(found, Drawing)]
    check_outputs([target / name for name in (*names, INDEX)], {})
    sections = dict(map_reduce(exhibits, lambda found: found.label))
    parts = [_PREFACE, f"<p><b>{html(summary)}</b></p>"]
    if DIAGRAM in sections:
        sections = {DIAGRAM: sections[DIAGRAM]} | sections
        diagram = inline_svg(render(plot_linked_implications, "svg"))
        parts.append(f'<figure class="diagram">{diagram}<figcaption>{_DIAGRAM_CAPTION}</figcaption></figure>')
    parts.append(f"<h2>Contents</h2><nav><table>{''.join(_contents(sections))}</table></nav>")
    for label, members in sections.items():
        parts += _section(target, label, members)
    write_file(target / INDEX, page("The paper, recomputed", parts))
    return target / INDEX
