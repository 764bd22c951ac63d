"""`ringlab census`, and the arguments that `ringlab search` shares with it."""

import sys
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Iterable

from ringlab.cli.options import add_outputs, add_progress, add_time_limit
from ringlab.cli.output import ANSWERED, BAD_INPUT, LEFT_OPEN, InputFile, print_json
from ringlab.errors import InputError, RinglabError
from ringlab.files import suffix_of, write_file
from ringlab.plots.canvas import render
from ringlab.plots.census import plot_census
from ringlab.rings.conversion import whole_number
from ringlab.small_rings.census import FiniteRings, LocalRings, MonomialRings, take_census
from ringlab.small_rings.census.census_and_search import RING_TIME_LIMIT
from ringlab.small_rings.census.results import Results
from ringlab.small_rings.census.runs import Options

_MONOMIAL_FLAGS = ("dimension", "variables", "weights", "field")
_FIGURES = (".png", ".svg", ".pdf")


def _weights(text: str) -> list[int]:
    try:
        return [int(word) for word in text.replace(",", " ").split()]
    except ValueError:
        raise ArgumentTypeError(f"{text!r} is not a list of whole numbers such as 3,4,5") from None


def add_run_arguments(parser: ArgumentParser) -> None:
    """The arguments for a family of monomial rings, for the limits and workers of a run, and its files."""
    add = parser.add_argument
    add("--dimension", type=int, metavar="D", help="monomial rings of dimension 1 to D")
    add("--variables", type=int, metavar="N", help="in N variables, some of which may be zero")
    add("--weights", type=_weights, metavar="A,B,...", help="only the lightest monomials are non-zero")
    add("--field", metavar="F", help="over this field (default: GF(2))")
    add_time_limit(parser)
    add(
        "--ring-time-limit",
        type=float,
        default=RING_TIME_LIMIT,
        metavar="S",
        help="leave a ring undecided after S seconds (default: %(default)g)",
    )
    add("--afresh", action="store_true", help="list and classify every ring anew, and do not read the atlas")
    add(
        "--store",
        type=InputFile,
        metavar="FILE",
        help="keep the results in this SQLite file, and resume from it",
    )
    add("--workers", type=int, metavar="N", help="the number of processes (default: one for each core)")
    add("--scheduler", metavar="ADDRESS", help="run on the Dask cluster with this scheduler")
    add_progress(parser)
    add_outputs(parser, (".csv", ".tex", ".json", *_FIGURES))


def asks_for_monomial(arguments: Namespace) -> bool:
    given = [flag for flag in _MONOMIAL_FLAGS if getattr(arguments, flag) is not None]
    if given and arguments.order is not None:
        raise InputError(f"--{given[0]} is for monomial rings, and does not go with --order")
    return bool(given)


def monomial_family(arguments: Namespace, dimension: int, *, labelled: bool = False) -> MonomialRings:
    return MonomialRings(
        range(1, whole_number(dimension, "the dimension", least=1) + 1),
        variables=arguments.variables,
        field="GF(2)" if arguments.field is None else arguments.field,
        labelled=labelled,
        weights=arguments.weights,
    )


def run_options(arguments: Namespace) -> Options:
    return Options(
        time_limit=arguments.time_limit,
        afresh=arguments.afresh,
        store=arguments.store,
        workers=arguments.workers,
        scheduler=arguments.scheduler,
        progress=arguments.progress,
    )


def finish(arguments: Namespace, results: Results, shown: Iterable[object], *, counts: bool = False) -> int:
    """Write the files, print the results, and give the exit status.

    The files come first, since a reader such as `head` may leave early. Whatever becomes of them, the
    results are printed.
    """
    try:
        written = [_write(path, results, counts, arguments.command) for path in arguments.output]
    finally:
        if arguments.json:
            print_json(results.to_dict())
        else:
            print(*shown, sep="\n\n")
    if not all(written):
        return BAD_INPUT
    return ANSWERED if results.is_settled else LEFT_OPEN


def _write(path: str, results: Results, counts: bool, command: str) -> bool:
    """Write one file, or else say why not and return False."""
    try:
        if suffix_of(path) not in _FIGURES:
            results.save(path, counts=counts)
        else:
            write_file(path, render(lambda: plot_census(results), suffix_of(path)[1:]))
    except RinglabError as error:
        print(f"ringlab {command}: {error}", file=sys.stderr)
        return False
    return True


def configure(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("--order", type=int, metavar="Q", help="the local rings of order Q, up to isomorphism")
    add("--products", action="store_true", help="with --order, the rings that are not local too")
    add("--up-to-renaming", action="store_true", help="with --variables, count renamed rings once")
    add("--properties", metavar="A,B,...", help="decide only these")
    add_run_arguments(parser)


def run(arguments: Namespace) -> int:
    """Take the census of the family that the arguments name."""
    family: LocalRings | MonomialRings
    if monomial := asks_for_monomial(arguments):
        if arguments.dimension is None or arguments.products:
            raise InputError("a census of monomial rings needs --dimension, and has no --products")
        labelled = arguments.variables is not None and not (arguments.up_to_renaming or arguments.weights)
        family = monomial_family(arguments, arguments.dimension, labelled=labelled)
    elif arguments.order is None:
        raise InputError("give --order Q, or --variables N --dimension D")
    else:
        family = (FiniteRings if arguments.products else LocalRings)(arguments.order)
    census = take_census(
        family,
        properties=arguments.properties,
        ring_time_limit=arguments.ring_time_limit,
        **run_options(arguments),
    )
    shown: list[object] = [census] if monomial else [*census, census]
    if not monomial and not census.rings and census.is_settled:
        shown.append("The order of a local ring is a prime power. Add --products for the other rings.")
    return finish(arguments, census, shown, counts=monomial)
