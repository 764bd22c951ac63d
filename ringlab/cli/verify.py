"""`ringlab verify`."""

from argparse import ArgumentParser, Namespace

from ringlab.budget import deadline
from ringlab.certificates import load_report, verify
from ringlab.cli.options import add_time_limit
from ringlab.cli.output import ANSWERED, print_json


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="a report in JSON, or - for standard input")
    add_time_limit(parser)


def run(arguments: Namespace) -> int:
    with deadline(arguments.time_limit):
        report = load_report(arguments.file)
        verify(report)
    undecided = report.undecided()
    checked = {name: verdict.answer for name, verdict in report.items() if verdict.decided}
    if arguments.json:
        print_json({"ring": str(report.ring), "verified": checked, "undecided": undecided})
    else:
        print("verified:", ", ".join(f"{name} {answer}" for name, answer in checked.items()) or "no claims")
        if undecided:
            print(f"undecided, so not checked: {', '.join(undecided)}")
    return ANSWERED
