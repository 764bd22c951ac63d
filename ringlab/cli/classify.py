"""`ringlab classify`."""

import os
from argparse import ArgumentParser, Namespace

from ringlab.budget import grace, seconds_left
from ringlab.certificates import Report
from ringlab.cli.comparison import comparison, rings_in_file
from ringlab.cli.options import add_catalog, add_time_limit, read_ring
from ringlab.cli.output import ANSWERED, LEFT_OPEN, InputFile, OutputFile, print_json
from ringlab.errors import InputError, located
from ringlab.markup import shorten
from ringlab.progress import progress_bar
from ringlab.properties import classify
from ringlab.rings import Ring
from ringlab.small_rings.atlas.identification import label_text, quick_identification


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
    # The page comes first, since a reader such as `head` may leave early. The report is printed in any case.
    try:
        if arguments.html is not None:
            from ringlab.paper import write_page  # The figures would slow every other run.

            write_page(report, arguments.html, time_limit=time_for_figures)
    finally:
        if arguments.json:
            print_json(report.to_dict())
        else:
            print(report)
            if found := quick_identification(ring):
                print(f"In the atlas it is {label_text(found)}.")
    return ANSWERED if _is_settled(report) else LEFT_OPEN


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
    return not report.undecided() and "undecided" not in (
        report.complexity.approximable,
        report.complexity.fpt,
    )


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
    if arguments.json:
        print_json({"format": 1, "rings": [report.to_dict() for report in reports]})
    else:
        print(comparison([name for name, _ in rings[: len(reports)]], reports))
    return ANSWERED if len(reports) == len(rings) and all(map(_is_settled, reports)) else LEFT_OPEN


def _named_rings(arguments: Namespace) -> list[tuple[str, Ring]]:
    """Every ring is built before any is searched, so that a slip in the last one wastes no time."""
    texts = []
    for word in arguments.rings:
        if _is_list(word, arguments):
            texts += rings_in_file(word)
        else:
            texts.append((shorten(word), word, word))
    if arguments.file is not None:
        texts += rings_in_file(arguments.file)
    rings = []
    for place, name, text in texts:
        try:
            with grace(arguments.time_limit):
                rings.append((name, read_ring(text, arguments)))
        except InputError as error:
            raise located(error, place) from None
    return rings
