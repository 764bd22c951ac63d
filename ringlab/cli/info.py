"""`ringlab info`."""

from argparse import ArgumentParser, Namespace

from ringlab.budget import bounded
from ringlab.cli.options import add_ring, chosen_ring
from ringlab.cli.output import ANSWERED, print_json
from ringlab.markup import text_table


def configure(parser: ArgumentParser) -> None:
    add_ring(parser)


def run(arguments: Namespace) -> int:
    ring = chosen_ring(arguments)
    with bounded("finding the maximal ideals"):
        structure = {"local": ring.is_local(), "field": ring.is_field(), "chain": ring.is_chain()}
    sizes = {"ring": str(ring), "order": ring.order, "characteristic": ring.characteristic}
    if arguments.json:
        print_json(sizes | structure)
    else:
        print(
            text_table(
                [], [*sizes.items(), *((name, "yes" if held else "no") for name, held in structure.items())]
            )
        )
    return ANSWERED
