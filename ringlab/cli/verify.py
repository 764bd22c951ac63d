"""`ringlab verify`."""

from argparse import ArgumentParser, Namespace
from typing import Any

from ringlab.budget import deadline
from ringlab.certificates import Report, verify
from ringlab.certificates.report import with_lower_case_keys
from ringlab.cli.options import add_time_limit
from ringlab.cli.output import ANSWERED, print_json
from ringlab.jsonfiles import read_json
from ringlab.markup import shorten


def configure(parser: ArgumentParser) -> None:
    parser.add_argument(
        "file", metavar="FILE", help="what classify, search or census wrote as JSON, or - for standard input"
    )
    add_time_limit(parser)


def run(arguments: Namespace) -> int:
    with deadline(arguments.time_limit):
        data = with_lower_case_keys(read_json(arguments.file))
        # A search or a census writes a list of reports.
        listed = data.get("rings") if isinstance(data, dict) else None
        many = isinstance(listed, list) and bool(listed)
        results = [_verified(Report.from_dict(item)) for item in (listed if many and listed else [data])]
    if arguments.json:
        print_json({"rings": results} if many else results[0])
        return ANSWERED
    for result in results:
        claims = ", ".join(f"{name} {answer}" for name, answer in result["verified"].items())
        print(f"{shorten(result['ring'])} " * many + f"verified: {claims or 'no claims'}")
        if result["undecided"]:
            print(f"undecided, so not checked: {', '.join(result['undecided'])}")
    return ANSWERED


def _verified(report: Report) -> dict[str, Any]:
    verify(report)
    checked = {name: verdict.answer for name, verdict in report.items() if verdict.decided}
    return {"ring": str(report.ring), "verified": checked, "undecided": report.undecided()}
