"""The page of one ring."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

from ringlab.budget import checkpoint, current_limits, deadline, limits
from ringlab.certificates import BergenWitness, MagicSquare, Report, Tangle
from ringlab.errors import LimitError
from ringlab.files import FilePath, check_output, write_file
from ringlab.markup import html
from ringlab.paper.pages import gallery, page
from ringlab.plots import (
    plot_gadget,
    plot_implications,
    plot_lattice,
    plot_staircase,
    plot_table,
    plot_tangle,
)
from ringlab.plots.canvas import render, ring_name
from ringlab.properties import classify
from ringlab.rings import Ring
from ringlab.verification.reports import recompute_unproved

_SECONDS, _LISTING, _SMALL = 5, 100_000, 16


def _figures(report: Report) -> Iterator[tuple[str, str, Callable[[], Any]]]:
    """Each figure with its name and its caption."""
    ring = report.ring
    yield (
        "The diagram",
        "Each property has its verdict, and each arrow is an implication.",
        partial(plot_implications, report),
    )
    if ring.monomials and ring.monomials.variables:
        yield (
            "The staircase",
            "N holds the exponents of the non-zero monomials, and Z the others.",
            partial(plot_staircase, ring),
        )
    certificates = {type(verdict.certificate): verdict.certificate for verdict in report.values()}
    if isinstance(tangle := certificates.get(Tangle), Tangle):
        yield (
            "The tangle",
            "Any two of the three cosets meet, and no element is in all three.",
            partial(plot_tangle, tangle),
        )
    if isinstance(square := certificates.get(MagicSquare), MagicSquare):
        yield (
            "The gadget",
            "The magic square lets one equation stand for a pair of edges.",
            partial(plot_gadget, square),
        )
        yield (
            "The lattice of annihilators",
            "The annihilators do not form a chain.",
            partial(plot_lattice, ring, kind="annihilators"),
        )
    if ring.order <= _SMALL:
        yield "The multiplication table", "Each element has its own shade.", partial(plot_table, ring)


def _drawn(report: Report) -> tuple[list[tuple[bytes, str]], list[str]]:
    """The figures with their captions, and a note for each that passed a limit."""
    drawn, notes = [], []
    for name, caption, draw in _figures(report):
        try:
            with deadline(_SECONDS), limits(listing=min(_LISTING, current_limits().listing)):
                checkpoint()
                drawn.append((render(draw, "svg"), caption))
        except LimitError:
            notes.append(
                f'<p class="computed">{html(name)}: left out, since it passed a limit on time or size.</p>'
            )
    return drawn, notes


def write_page(report: Report | Ring | str, path: FilePath, *, time_limit: float | None = None) -> None:
    """Write one self-contained HTML file with a report, or that of a ring, and its figures.

    A figure that would take long, or would begin after `time_limit` seconds, is left out. The page says so.

    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     write_page("Z/32", page := pathlib.Path(folder, "ring.html"))
    ...     page.read_text(encoding="utf-8")[:15]
    '<!DOCTYPE html>'
    """
    check_output(path)
    report = report if isinstance(report, Report) else classify(report)
    recompute_unproved(report)
    with deadline(time_limit):
        drawn, notes = _drawn(report)
    parts = [report._repr_html_(), gallery(drawn), *notes]
    witness = report["bergen"].certificate if "bergen" in report else None
    if isinstance(witness, BergenWitness):
        parts.append(
            f"<details><summary>The levels of the witness</summary>{witness._repr_html_()}</details>"
        )
    write_file(path, page(ring_name(report.ring), parts))
