"""`ringlab plot`."""

from argparse import ArgumentParser, Namespace
from collections.abc import Callable
from functools import partial
from typing import Any

from ringlab import plots
from ringlab.budget import deadline
from ringlab.cli.options import add_ring, add_time_limit, chosen_ring
from ringlab.cli.output import ANSWERED, OutputFile, print_json
from ringlab.errors import InputError
from ringlab.files import write_file
from ringlab.markup import shorten
from ringlab.plots.canvas import FORMATS, render
from ringlab.plots.lattices import KINDS
from ringlab.plots.staircases.figure import COLORINGS
from ringlab.plots.staircases.panels import PANELS
from ringlab.tables import table_suffix

_FIGURES: dict[str, Callable[..., Any]] = {
    "staircase": plots.plot_staircase,
    "implications": plots.plot_implications,
    **{kind: partial(plots.plot_lattice, kind=kind) for kind in KINDS},
    "addition": partial(plots.plot_table, operation="+"),
    "multiplication": plots.plot_table,
    "zero-divisors": plots.plot_zero_divisors,
    "zero-divisor-graph": partial(plots.plot_zero_divisors, bipartite=False),
    "tangle": plots.plot_tangle,
    "gadget": plots.plot_gadget,
}


def configure(parser: ArgumentParser) -> None:
    """The ring, the file, the kind of figure, and the options of a staircase."""
    add_ring(parser)
    parser.add_argument(
        "-o",
        "--output",
        type=OutputFile,
        required=True,
        metavar="FILE",
        help="a .png, .svg or .pdf file, or .tex for TikZ",
    )
    parser.add_argument(
        "--figure",
        choices=_FIGURES,
        default="staircase",
        metavar="KIND",
        help=f"one of {', '.join(_FIGURES)}",
    )
    parser.add_argument("--color", choices=COLORINGS, help="number the non-zero monomials of a staircase")
    parser.add_argument("--slices", action="store_true", help="draw three variables in slices, not as cubes")
    parser.add_argument(
        "--panel",
        dest="panels",
        action="append",
        choices=PANELS,
        metavar="PANEL",
        help=f"a panel of a staircase in three variables; it may be repeated: {', '.join(PANELS)}",
    )
    add_time_limit(parser)


def run(arguments: Namespace) -> int:
    """Draw one figure into a file, whose suffix gives its format."""
    file_format = table_suffix(arguments.output, FORMATS)[1:]
    given = {"color": arguments.color, "slices": arguments.slices, "panels": arguments.panels}
    options = {name: value for name, value in given.items() if value}
    if options and arguments.figure != "staircase":
        raise InputError("only a staircase takes --color, --slices or --panel")
    with deadline(arguments.time_limit):
        ring = chosen_ring(arguments)
        if arguments.figure == "staircase" and ring.monomials is None:
            raise InputError(
                f"{shorten(str(ring))} is not given by monomial relations over a field, so it has no "
                "staircase. Choose another figure, such as --figure ideals"
            )
        draw = partial(_FIGURES[arguments.figure], ring, **options)
        write_file(arguments.output, render(draw, file_format))
    if arguments.json:
        print_json({"file": arguments.output})
    return ANSWERED
