"""`ringlab paper`."""

from argparse import ArgumentParser, Namespace

from ringlab.cli.options import add_time_limit
from ringlab.cli.output import ANSWERED, CHECK_FAILED, LEFT_OPEN, print_json
from ringlab.files import check_outputs, make_folder
from ringlab.paper.checking import check_paper
from ringlab.paper.paper_page import INDEX


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("-o", "--output", metavar="DIR", help="write the figures and index.html there")
    add_time_limit(parser)


def run(arguments: Namespace) -> int:
    folder = None if arguments.output is None else make_folder(arguments.output)
    if folder is not None:
        check_outputs([folder / INDEX], {"standard output": 1})
    checked = check_paper(arguments.time_limit)
    if arguments.json:
        print_json(checked.to_dict() | ({"page": str(checked.write(folder))} if folder else {}))
    else:
        print(checked, flush=True)  # The figures take longer than the checks.
        if folder:
            print(f"The page is {checked.write(folder)}")
    if checked.with_status("fails"):
        return CHECK_FAILED
    return LEFT_OPEN if checked.unchecked else ANSWERED
