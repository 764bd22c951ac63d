"""`ringlab identify`."""

from argparse import ArgumentParser, Namespace

from ringlab.budget import grace
from ringlab.cli.options import add_ring, add_time_limit, chosen_ring
from ringlab.cli.output import ANSWERED, show
from ringlab.small_rings.atlas import identify


def configure(parser: ArgumentParser) -> None:
    add_ring(parser)
    add_time_limit(parser)


def run(arguments: Namespace) -> int:
    with grace(arguments.time_limit):
        found = identify(chosen_ring(arguments), time_limit=arguments.time_limit)
    show(arguments, found)
    return ANSWERED
