"""`ringlab classify`."""

import os
from argparse import ArgumentParser, Namespace

from ringlab.budget import grace, seconds_left
from ringlab.certificates import Report
from ringlab.certificates.implications import APPROXIMABLE, FPT
from ringlab.cli.options import add_catalog, add_outputs, add_time_limit, read_ring
from ringlab.cli.output import ANSWERED, LEFT_OPEN, InputFile, OutputFile, print_json, show
from ringlab.errors import InputError, located
from ringlab.experiments import Comparison
from ringlab.files import read_text, suffix_of
from ringlab.markup import shorten
from ringlab.progress import progress_bar
from ringlab.properties import classify
from ringlab.rings import Ring
from ringlab.rings.atlas_labels import ORDERS
from ringlab.rings.catalog import load_entries
from ringlab.tables import name_of

_Listed = tuple[str, str | None, str]
"""The place of a ring, any name that it has there, and its text."""


def configure(parser: ArgumentParser) -> None:
    parser.add_argument(
        "rings",
        metavar="RING",
        nargs="*",
        help="such as 'Z/8', 'GF(2)[x,y]/(x^2,y^2)' or R_KNT; - reads one from standard input. "
        "Several are compared in a table, and each has the whole time limit",
    )
    parser.add_argument(
        "--file", type=InputFile, metavar="FILE", help="compare the rings on its lines, or in a .toml catalog"
    )
    add_catalog(parser)
    add_time_limit(parser)
    add_outputs(parser)
    parser.add_argument(
        "--html", type=OutputFile, metavar="FILE", help="also write the report as a page, with figures"
    )


def run(arguments: Namespace) -> int:
    """Print the report of one ring, or a table that compares several."""
    if not arguments.rings and arguments.file is None:
        raise InputError("give a ring, such as Z/8, or --file with a list of rings")
    if len(arguments.rings) != 1 or arguments.file is not None or _is_list(arguments.rings[0], arguments):
        return _compare(arguments)
    with grace(arguments.time_limit):
        ring = read_ring(arguments.rings[0], arguments)
        report = classify(ring, time_limit=arguments.time_limit)
        time_for_figures = seconds_left()
    # The files come first, since a reader such as `head` may leave early. The report is printed in any case.
    try:
        for path in arguments.output:
            if suffix_of(path) == ".tex":
                report.save(path)
            else:
                Comparison([(name_of(arguments.rings[0], ring), report)]).save(path)
        if arguments.html is not None:
            from ringlab.paper import write_page  # The figures would slow every other run.

            write_page(report, arguments.html, time_limit=time_for_figures)
    finally:
        show(arguments, report)
        if not arguments.json and ring.order in ORDERS:
            _print_label(ring)
    return ANSWERED if _is_settled(report) else LEFT_OPEN


def _print_label(ring: Ring) -> None:
    from ringlab.small_rings.atlas.identification import label_text, quick_identification

    if found := quick_identification(ring):
        print(f"In the atlas it is {label_text(found)}.")


def _is_list(word: str, arguments: Namespace) -> bool:
    """Whether an argument is the name of a file, and is no ring."""
    if not os.path.isfile(word):
        return False
    try:
        with grace(arguments.time_limit):
            read_ring(word, arguments)
    except InputError:
        return True
    return False


def _is_settled(report: Report) -> bool:
    return all(report[name].answer != "undecided" for name in (*report, APPROXIMABLE, FPT))


def _compare(arguments: Namespace) -> int:
    """Classify the rings in turn. After Ctrl-C, the table has those that were reached."""
    if arguments.html is not None:
        raise InputError("--html writes the page of one ring, so it does not take several")
    rings = _named_rings(arguments)
    reports: list[Report] = []
    for _, ring in progress_bar(None, rings, unit="ring"):
        reports.append(classify(ring, time_limit=arguments.time_limit))
        if reports[-1].interrupted:
            break
    table = Comparison(zip((name for name, _ in rings), reports, strict=False))
    try:
        for path in arguments.output:
            table.save(path)
    finally:
        if arguments.json:
            print_json({"format": 1, "rings": [report.to_dict() for report in reports]})
        else:
            print(table)
    return ANSWERED if len(reports) == len(rings) and all(map(_is_settled, reports)) else LEFT_OPEN


def _named_rings(arguments: Namespace) -> list[tuple[str, Ring]]:
    """Every ring is built before any is searched, so that a slip in the last one wastes no time."""
    texts: list[_Listed] = []
    for word in arguments.rings:
        if _is_list(word, arguments):
            texts += _rings_in_file(word)
        else:
            texts.append((shorten(word), None, word))
    if arguments.file is not None:
        texts += _rings_in_file(arguments.file)
    rings = []
    for place, name, text in texts:
        try:
            with grace(arguments.time_limit):
                ring = read_ring(text, arguments)
        except InputError as error:
            raise located(error, place) from None
        rings.append((name or name_of(text, ring), ring))
    return rings


def _rings_in_file(path: str) -> list[_Listed]:
    """The rings of a catalog, or those on the lines of any other file."""
    rings: list[_Listed] = []
    if suffix_of(path) == ".toml":
        rings += [(f"{path}: {entry.name}", entry.name, entry.presentation) for entry in load_entries(path)]
    else:
        for number, line in enumerate(read_text(path).split("\n"), 1):
            if text := line.partition("#")[0].strip():
                rings.append((f"{path}, which has one ring on each line: line {number}", None, text))
    if not rings:
        raise InputError(f"{path} holds no ring")
    return rings
