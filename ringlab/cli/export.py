"""`ringlab export`."""

from argparse import ArgumentParser, Namespace

from ringlab.cli.options import add_ring, chosen_ring
from ringlab.cli.output import ANSWERED, print_json
from ringlab.rings.exports import SYSTEMS, export


def configure(parser: ArgumentParser) -> None:
    add_ring(parser)
    parser.add_argument("--to", required=True, type=str.lower, choices=SYSTEMS, help="the language to write")


def run(arguments: Namespace) -> int:
    ring = chosen_ring(arguments)
    text = export(ring, arguments.to)
    if arguments.json:
        print_json({"ring": str(ring), "to": arguments.to, "text": text})
    else:
        print(text)
    return ANSWERED
