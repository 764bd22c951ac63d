"""Arguments that several commands share."""

from argparse import ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Sequence

from ringlab.cli.output import InputFile, OutputFile
from ringlab.files import read_text, suffix_of
from ringlab.rings import Ring, ring
from ringlab.rings.catalog import load_entries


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


def add_progress(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--progress", action="store_const", const=True, help="show progress outside a terminal too"
    )


def add_outputs(
    parser: ArgumentParser, suffixes: Sequence[str] = (".csv", ".tex"), what: str = "the result"
) -> None:
    """The option -o, which may be repeated. The suffix of each file says what to write."""

    def output(path: str) -> OutputFile:
        if suffix_of(path) not in suffixes:
            raise ArgumentTypeError(f"{path!r} does not end in one of {', '.join(suffixes)}")
        return OutputFile(path)

    words = f"also write {what}, by the suffix: {', '.join(suffixes)}; may be repeated"
    parser.add_argument(
        "-o", "--output", type=output, action="append", default=[], metavar="FILE", help=words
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
