"""`ringlab classify`."""

from argparse import ArgumentParser, Namespace

from ringlab.budget import grace
from ringlab.cli.options import add_ring, add_time_limit, chosen_ring
from ringlab.cli.output import ANSWERED, LEFT_OPEN, print_json
from ringlab.properties import classify


def configure(parser: ArgumentParser) -> None:
    add_ring(parser)
    add_time_limit(parser)
    parser.add_argument("--html", metavar="FILE", help="also write the report as a page, with figures")


def run(arguments: Namespace) -> int:
    with grace(arguments.time_limit):
        ring = chosen_ring(arguments)
        report = classify(ring, time_limit=arguments.time_limit)
    if arguments.json:
        print_json(report.to_dict())
    else:
        print(report)
    if arguments.html is not None:
        from ringlab.paper import write_page  # The figures would slow every other run.

        write_page(report, arguments.html)
    return LEFT_OPEN if report.undecided() or report.complexity.approximable == "undecided" else ANSWERED
