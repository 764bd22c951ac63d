"""`ringlab search`."""

from argparse import ArgumentParser, Namespace

from ringlab.cli.census import add_run_arguments, asks_for_monomial, finish, monomial_family, run_options
from ringlab.queries import INVARIANTS, NAMES, parse_query
from ringlab.rings.conversion import whole_number
from ringlab.small_rings.census import FiniteRings, MonomialRings, search
from ringlab.small_rings.census.census_and_search import LARGEST_ORDER, is_monomial, largest_dimension


def configure(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "query",
        metavar="QUERY",
        help=f"and, or, not and brackets, over: {', '.join(NAMES)}; "
        f"and comparisons such as 'length <= 4', of: {', '.join(INVARIANTS)}",
    )
    add("--order", type=int, metavar="Q", help=f"all rings of order 2 to Q (default: {LARGEST_ORDER})")
    amount = parser.add_mutually_exclusive_group()
    amount.add_argument("--count", type=int, default=1, metavar="K", help="stop at K rings (default: 1)")
    amount.add_argument("--all", action="store_true", help="list every ring that matches")
    add_run_arguments(parser)


def run(arguments: Namespace) -> int:
    """Search the monomial rings if the flags or the query ask for them, and else all rings by order."""
    query, order, dimension = parse_query(arguments.query), arguments.order, arguments.dimension
    family: FiniteRings | MonomialRings
    if asks_for_monomial(arguments) or (order is None and is_monomial(query)):
        family = monomial_family(arguments, largest_dimension(query) if dimension is None else dimension)
    else:
        family = FiniteRings(
            range(2, whole_number(LARGEST_ORDER if order is None else order, "the order", least=2) + 1)
        )
    found = search(
        arguments.query,
        family,
        count=None if arguments.all else arguments.count,
        ring_time_limit=arguments.ring_time_limit,
        **run_options(arguments),
    )
    return finish(arguments, found, [*(finding.report for finding in found.rings[:1]), found])
