"""The page of `ringlab paper`: contents that stay in view, and for each label its claims, which open."""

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
from ringlab.progress import progress_bar
from ringlab.references import ARXIV, VERSION, with_numbers

INDEX = "index.html"
DIAGRAM = "figure:link"
_PREFACE = f"""<p>This page recomputes the examples, tables and figures of <cite>Towards a Parameterized
Approximation Dichotomy of MinCSP for Linear Equations over Finite Commutative Rings</cite>, by Dabrowski,
Jonsson, Ordyniak, Osipov and Wahlström (arXiv {ARXIV}). The numbers are those of {VERSION}. Each claim is
restated in ringlab's words, and a click opens its evidence. A claim is <i>corrected</i> if it is false as
printed and the computed statement is true. A general statement is tried on the cases named, which does not
prove it.</p>"""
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


def _claim(found: Claim, head: str, foot: str = "") -> str:
    """A statement that opens to show its evidence. One that fails is open from the start."""
    return (
        f'<details class="claim"{" open" * (found.status == "fails")}>'
        f'<summary><b class="{found.status}">{html(head)}</b> <span>{_statement(found)}</span></summary>'
        f'<div class="computed">{html_lines(found.computed.splitlines())}{foot}</div></details>'
    )


def numbered_claims(claims: Iterable[Claim]) -> Html:
    """Claims for a notebook, each headed by its number in the paper."""
    return Html("".join(_claim(found, f"{found.number}, {found.status}.") for found in claims))


def _linked_claims(label: str, exhibits: Sequence[Exhibit]) -> Iterator[str]:
    """The claims of a section. A browser opens the one that holds the target of a link."""
    anchors = [found for found in exhibits if isinstance(found, Anchor)]
    for number, found in enumerate(_claims(exhibits), 1):
        name = f"{label}-{number}"
        names = [name, *(anchor.name for anchor in anchors if anchor.claim.claim == found.claim)]
        targets = "".join(f'<span class="target" id="{target}"></span>' for target in names)
        link = f'<a class="permalink" href="#{name}">Link to this claim</a>'
        yield _claim(found, found.status, targets + link)


def _claims(exhibits: Iterable[Exhibit]) -> list[Claim]:
    return [found for found in exhibits if isinstance(found, Claim)]


def _contents(sections: dict[str, list[Exhibit]]) -> Iterator[str]:
    for label, exhibits in sections.items():
        worst = max((found.status for found in _claims(exhibits)), key=STATUSES.index, default="holds")
        mark = "" if worst == "holds" else f' <small class="{worst}">{worst}</small>'
        title = html(TITLES.get(label, ""))
        yield f'<a href="#{label}"><b>{html(with_numbers(label))}</b> <span>{title}</span>{mark}</a>'


def _file_name(drawing: Drawing) -> str:
    return re.sub(r"[^A-Za-z0-9]+", "-", f"{drawing.label} {drawing.name}".strip()) + ".svg"


def _save(target: Path, drawing: Drawing) -> bytes:
    checkpoint()
    svg = render(drawing.draw, "svg")
    write_file(target / _file_name(drawing), svg)
    return svg


def _diagram(target: Path, drawing: Drawing) -> str:
    """The diagram is the slowest figure, so it is drawn once. The arrows of its file lead to the page."""
    checkpoint()
    svg = render(plot_linked_implications, "svg")
    write_file(target / _file_name(drawing), svg.replace(b'href="#from-', f'href="{INDEX}#from-'.encode()))
    return f'<figure class="diagram">{inline_svg(svg)}<figcaption>{_DIAGRAM_CAPTION}</figcaption></figure>'


def _folded(noun: str, count: int, markup: str) -> str:
    summary = f"The {noun}" if count == 1 else f"The {count} {noun}s"
    return f'<details class="more"><summary>{summary}</summary>{markup}</details>' if count else ""


def _section(target: Path, label: str, exhibits: Sequence[Exhibit]) -> Iterator[str]:
    drawings = [found for found in exhibits if isinstance(found, Drawing)]
    tables = [found for found in exhibits if isinstance(found, Table)]
    yield f'<h2 id="{label}">{html(heading(label))}</h2>'
    if label == DIAGRAM:
        yield from (_diagram(target, drawing) for drawing in drawings)
        drawings = []
    yield from (table.markup for table in tables if table.comes_first)
    yield from _linked_claims(label, exhibits)
    yield _folded("figure", len(drawings), gallery((_save(target, one), one.caption) for one in drawings))
    yield from (_folded("table", 1, table.markup) for table in tables if not table.comes_first)


def write_paper_page(target: Path, exhibits: Sequence[Exhibit], summary: str) -> Path:
    names = [_file_name(found) for found in exhibits if isinstance(found, Drawing)]
    check_outputs([target / name for name in (*names, INDEX)], {})
    sections = dict(map_reduce(exhibits, lambda found: found.label))
    if DIAGRAM in sections:
        sections = {DIAGRAM: sections[DIAGRAM]} | sections
    contents = f'<nav aria-label="Contents">{"".join(_contents(sections))}</nav>'
    parts = [contents, _PREFACE, f"<p><b>{html(summary)}</b></p>"]
    for label in progress_bar(None, sections, desc="drawing the page", unit=" sections", delay=0.5):
        parts += _section(target, label, sections[label])
    write_file(target / INDEX, page("The paper, recomputed", parts))
    return target / INDEX
