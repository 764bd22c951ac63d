"""Several rings at once: the file that lists them, and the table that compares them."""

from collections.abc import Sequence

from more_itertools import constrained_batches

from ringlab.algebra.integers import abbreviate, order_text
from ringlab.certificates import Report
from ringlab.certificates.implications import APPROXIMABLE, FPT, GENERAL, MONOMIAL
from ringlab.errors import InputError
from ringlab.files import read_text
from ringlab.markup import shorten, text_table
from ringlab.rings.catalog import load_entries

_LONGEST_NAME = 22
_WIDTH_OF_COLUMNS = 80


def rings_in_file(path: str) -> list[tuple[str, str, str]]:
    """The place, the name and the text of each ring in a catalog, or on a line of any other file."""
    if path.lower().endswith(".toml"):
        rings = [(f"{path}: {entry.name}", entry.name, entry.presentation) for entry in load_entries(path)]
    else:
        rings = []
        for number, line in enumerate(read_text(path).split("\n"), 1):
            text = line.partition("#")[0].strip()
            if text:
                rings.append((f"{path}, which has one ring on each line: line {number}", text, text))
    if not rings:
        raise InputError(f"{path} holds no ring")
    return rings


def comparison(names: Sequence[str], reports: Sequence[Report]) -> str:
    """A column for each ring, in as many tables as the width needs. Long names go into a legend."""
    rows = [name for name in (*GENERAL, *MONOMIAL) if any(name in report for report in reports)]
    labels = ["", "order", *rows, APPROXIMABLE, "factor at least", "factor at most", FPT]
    columns, legend = [], []
    for number, (name, report) in enumerate(zip(names, reports, strict=True), 1):
        heading = name
        if len(name) > _LONGEST_NAME or name == "-" or not name.isprintable():
            heading = f"({number})"
            legend.append(f"{heading} {shorten(str(report.ring), 300)}")
        columns.append([heading, *_column(report, rows)])

    batches = constrained_batches(columns, _WIDTH_OF_COLUMNS, get_len=_width, strict=False)
    parts = [text_table([], zip(labels, *batch, strict=True)) for batch in batches]
    if legend:
        parts.append("\n".join(legend))
    if any(report.complexity.is_derived for report in reports):
        parts.append(
            "The last four rows use results that are derived here and not peer reviewed.\n"
            "Classify one ring alone to see its hypotheses, and what the literature gives."
        )
    return "\n\n".join(parts)


def _column(report: Report, rows: list[str]) -> list[str]:
    answers = [report[name].answer if name in report else "-" for name in rows]
    complexity = report.complexity
    bounds = [complexity.factor_at_least, complexity.factor_at_most]
    factors = ["-" if bound is None else abbreviate(bound) for bound in bounds]
    return [order_text(report.ring.order), *answers, complexity.approximable, *factors, complexity.fpt]


def _width(column: list[str]) -> int:
    return max(map(len, column)) + 2
