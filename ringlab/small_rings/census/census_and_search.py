"""The two questions: how many rings have each property, and which are the smallest with some."""

from collections.abc import Callable, Iterable
from typing import Unpack

from ringlab.budget import deadline
from ringlab.certificates.implications import GENERAL, MONOMIAL
from ringlab.errors import InputError
from ringlab.markup import shorten
from ringlab.queries import COMPLEXITY, PREDICATE, Query, parse_query
from ringlab.rings import Ring
from ringlab.rings.conversion import whole_number
from ringlab.small_rings.census.evaluation import Question
from ringlab.small_rings.census.families import (
    Family,
    FiniteRings,
    LocalRings,
    MonomialRings,
    as_family,
)
from ringlab.small_rings.census.results import Census, SearchResult
from ringlab.small_rings.census.runs import Options, run

RING_TIME_LIMIT = 60.0
LARGEST_ORDER = 128


def largest_dimension(query: Query) -> int:
    """How far a search of monomial rings goes unless it is told."""
    return 30 if query.needs("condition_p") else 13


def is_monomial(query: Query) -> bool:
    return any(name in MONOMIAL for name in query.names())


def _check(family: Family, names: Iterable[str], seconds: float | None, options: Options) -> float | None:
    """Refuse what cannot be asked, and give the time for one ring in the one form that a store knows."""
    if isinstance(family, LocalRings) and (name := next((n for n in names if n in MONOMIAL), None)):
        raise InputError(f"only monomial rings can be {name}: list rings by dimension, not by order")
    if unknown := options.keys() - Options.__annotations__.keys():
        raise InputError(
            f"there is no option {shorten(min(unknown))}; there are {', '.join(Options.__annotations__)}"
        )
    with deadline(seconds):
        return None if seconds is None else float(seconds)


def take_census(
    rings: object,
    *,
    properties: str | Iterable[str] | None = None,
    ring_time_limit: float | None = RING_TIME_LIMIT,
    **options: Unpack[Options],
) -> Census:
    """Classify every ring of a family or a list, and count those with each property.

    `properties` names the only ones to decide; for orders below 512 their answers are then read from the
    atlas. The other options are those of `search`.

    >>> [row["lineal"] for row in take_census(LocalRings([4, 8, 16]), properties="lineal").rows]
    [3, 6, 14]
    """
    family = as_family(rings)
    monomial = isinstance(family, MonomialRings)
    names: tuple[str, ...] = (*GENERAL, *MONOMIAL, *COMPLEXITY) if monomial else (*GENERAL, *COMPLEXITY)
    if properties is not None:
        listed = properties.split(",") if isinstance(properties, str) else properties
        queries = list(map(parse_query, listed if isinstance(listed, Iterable) else [listed]))
        if not queries or any(query.operands for query in queries):
            raise InputError("a census counts properties, given by name; use a search to combine them")
        names = tuple(dict.fromkeys(query.word for query in queries))
    seconds = _check(family, names, ring_time_limit, options)
    question = Question(None, names, properties is None and not monomial, seconds)
    return Census(names, *run(question, family, None, options))


def search(
    query: str | Callable[[Ring], object],
    rings: object = None,
    *,
    count: int | None = 1,
    ring_time_limit: float | None = RING_TIME_LIMIT,
    **options: Unpack[Options],
) -> SearchResult:
    """The `count` smallest rings that match a query, or all for None, each with verified certificates.

    The query may be a function of the ring, which runs in this process unless the options say otherwise.
    `rings` is a family or a list. By default it is all rings up to order 128, or the small monomial rings
    over GF(2) if the query names a property of those. A ring that takes longer than `ring_time_limit`
    seconds is undecided.

    The rings of order below 512 come from the atlas, whose answers rule out those that do not match. With the
    option `afresh` the atlas is not read: every ring is enumerated and classified.

    Other options are `time_limit` for the whole run; `store`, an SQLite file to resume from; `progress`; and
    where to run: `workers` (a number of processes), an `executor`, or the address of a Dask `scheduler`.

    >>> search("local and helly and not lineal")[0].ring
    (Z/8)[x]/(x^3, 2*x)
    >>> search(lambda R: R.is_local() and len(R.ideals()) == 6)[0].label
    '8.4'
    """
    predicate = query if callable(query) and not isinstance(query, Ring) else None
    parsed = parse_query(query) if predicate is None else Query(PREDICATE)
    if predicate is not None:
        if options.get("store") is not None:
            raise InputError("a store cannot tell whether a function has changed, so it takes only a query")
        if options.get("executor") is None and options.get("scheduler") is None:
            options.setdefault("workers", 1)
    if rings is not None:
        family = as_family(rings)
    elif is_monomial(parsed):
        family = MonomialRings(range(1, largest_dimension(parsed) + 1))
    else:
        family = FiniteRings(range(2, LARGEST_ORDER + 1))
    seconds = _check(family, parsed.names(), ring_time_limit, options)
    question = Question(parsed, (), True, seconds, predicate)
    most = None if count is None else whole_number(count, "the count", least=1)
    return SearchResult(str(parsed), *run(question, family.pruned(parsed), most, options))
