"""Arguments that several commands share."""

from argparse import ArgumentParser, ArgumentTypeError, Namespace

from more_itertools import collapse

from ringlab.errors import InputError
from ringlab.files import check_outputs, is_same_file, read_text
from ringlab.rings import Ring, ring
from ringlab.rings.catalog import load_entries


class InputFile(str):
    """The type of an argument that names a file which the command reads."""


class OutputFile(str):
    """The type of an argument that names a file which the command writes."""


def check_files(arguments: Namespace) -> None:
    """Refuse an output that cannot be written, or that would replace an input or another output."""
    values = list(collapse(vars(arguments).values()))
    inputs = {f"the input {path}": path for path in values if isinstance(path, InputFile) and path != "-"}
    outputs = [path for path in values if isinstance(path, OutputFile)]
    check_outputs(outputs, {**inputs, "standard input": 0, "standard output": 1})
    for role, path in inputs.items():
        if is_same_file(path, 1):
            raise InputError(f"standard output goes to {role}. Name another file")


def _seconds(text: str) -> float:
    try:
        if (value := float(text)) >= 0:
            return value
    except ValueError:
        pass
    raise ArgumentTypeError(f"{text!r} is not a number of seconds, zero or more")


def add_time_limit(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--time-limit", type=_seconds, metavar="S", help="stop after S seconds, with what is known"
    )


def add_ring(parser: ArgumentParser) -> None:
    parser.add_argument(
        "ring",
        metavar="RING",
        help="such as 'Z/8', 'GF(2)[x,y]/(x^2,y^2)' or R_KNT; - reads it from standard input",
    )
    add_catalog(parser)


def add_catalog(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--catalog", type=InputFile, metavar="FILE", help="look names up in this catalog file too"
    )


def read_ring(word: str, arguments: Namespace) -> Ring:
    text = read_text("-") if word == "-" else word
    return ring(text, catalog=load_entries(arguments.catalog) if arguments.catalog else None)


def chosen_ring(arguments: Namespace) -> Ring:
    return read_ring(arguments.ring, arguments)
