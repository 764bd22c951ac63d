"""`ringlab verify`."""

from argparse import ArgumentParser, Namespace

from ringlab.budget import deadline
from ringlab.cli.options import add_time_limit
from ringlab.cli.output import ANSWERED, LEFT_OPEN, InputFile, print_json, show
from ringlab.jsonfiles import read_json
from ringlab.verification import verify
from ringlab.verification.reports import with_lower_case_keys


def configure(parser: ArgumentParser) -> None:
    """The file, and at most one of --repeat and --script."""
    parser.add_argument(
        "file",
        type=InputFile,
        metavar="FILE",
        help="the JSON of classify, search, census or solve --certificate, or - for standard input",
    )
    either = parser.add_mutually_exclusive_group()
    either.add_argument(
        "--repeat",
        action="store_true",
        help="list the family of a census or a search afresh, and not from the atlas, and search it again",
    )
    either.add_argument(
        "--script",
        choices=["singular"],
        help="check nothing, and print a script with which this program checks a report's evidence",
    )
    add_time_limit(parser)


def run(arguments: Namespace) -> int:
    if arguments.script is not None:
        return _print_script(arguments)
    account = verify(arguments.file, time_limit=arguments.time_limit, repeat=arguments.repeat)
    show(arguments, account)
    return ANSWERED if account.complete else LEFT_OPEN


def _print_script(arguments: Namespace) -> int:
    from ringlab.verification.singular import singular_script

    with deadline(arguments.time_limit):
        script = singular_script(with_lower_case_keys(read_json(arguments.file)))
    if arguments.json:
        print_json({"script": script})
    else:
        print(script, end="")
    return ANSWERED
