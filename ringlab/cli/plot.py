"""`ringlab plot`."""

from argparse import ArgumentParser, Namespace
from functools import partial
from pathlib import PurePath

from ringlab import plots
from ringlab.budget import deadline
from ringlab.cli.options import add_ring, add_time_limit, chosen_ring
from ringlab.cli.output import ANSWERED, print_json
from ringlab.errors import InputError
from ringlab.files import write_file
from ringlab.plots.canvas import FORMATS, render
from ringlab.plots.staircases.figure import COLORINGS


def configure(parser: ArgumentParser) -> None:
    add_ring(parser)
    parser.add_argument("-o", "--output", required=True, metavar="FILE", help="a .png, .svg or .pdf file")
    parser.add_argument("--color", choices=COLORINGS, help="number the non-zero monomials of a staircase")
    parser.add_argument("--slices", action="store_true", help="draw three variables in slices, not as cubes")
    add_time_limit(parser)


def run(arguments: Namespace) -> int:
    file_format = PurePath(arguments.output).suffix[1:].lower()
    if file_format not in FORMATS:
        raise InputError(f"cannot tell the format of {arguments.output}: end its name in .png, .svg or .pdf")
    with deadline(arguments.time_limit):
        draw = partial(
            plots.plot_staircase,
            chosen_ring(arguments),
            color=arguments.color,
            slices=arguments.slices or None,
        )
        write_file(arguments.output, render(draw, file_format))
    if arguments.json:
        print_json({"file": arguments.output})
    return ANSWERED
