"""Listing a family again, to check its totals and that a search missed no ring. The atlas is not read."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import islice

from ringlab.budget import checkpoint
from ringlab.certificates.base import require
from ringlab.queries import Query
from ringlab.rings import Ring
from ringlab.small_rings.census.evaluation import GEOMETRIC
from ringlab.small_rings.census.families import Family, Seed
from ringlab.verification.coverage import Row, Scope
from ringlab.verification.recomputing import Recomputed

_SAMPLE_SIZES = {"order": 16, "dimension": 5}
_SAMPLE_RINGS = 40
"""A sample has at most this many rings of each size up to those above. It takes a fraction of a second."""


@dataclass(frozen=True)
class Searched:
    """What a search asked, and the rings of each size that it lists as undecided."""

    query: Query
    undecided: Mapping[int, Sequence[Ring]]


def repeat_enumeration(scope: Scope, search: Searched | None, *, published: bool) -> None:
    """List the rings of each row, and count them and their matches.

    The listed rings are already known to be different members of the family, with true answers. So equal
    counts show that none is missing. Where a run stopped within a row, it is not known which of the row's
    rings it saw, and only their number is checked.
    """
    for row in scope.rows:
        most = row.total + 1 if row.complete else row.total
        _check_row(scope.family, row, most, search, published)


def sample_enumeration(scope: Scope, search: Searched | None, *, published: bool) -> None:
    """The same for a few of the smallest rings. That can refute a file, and it proves nothing."""
    for row in scope.rows:
        if row.complete and row.size <= _SAMPLE_SIZES[scope.family.measure]:
            _check_row(scope.family, row, _SAMPLE_RINGS, search, published)


def _check_row(family: Family, row: Row, most: int, search: Searched | None, published: bool) -> None:
    """Compare a row with the first rings of its size."""
    name = f"{family.measure} {row.size}"
    count = matches = 0
    for seed in _first_seeds(family, row.size, most):
        count += 1
        if search is not None and row.complete and _matches(family, seed, search.query, published):
            matches += 1
    if count < most:
        require(count >= row.total, f"the family has {count:,} rings of {name}, not {row.total:,}")
    if row.complete:
        require(count <= row.total, f"the family has more than {row.total:,} rings of {name}")
    if search is not None and matches > row.counts["matches"]:
        listed = row.counts["matches"] + _undecided_matches(search, row.size, published)
        require(matches <= listed, f"a ring of {name} matches the query, and is not listed")


def _undecided_matches(search: Searched, size: int, published: bool) -> int:
    """How many undecided rings of a size do match. No other may stand in for a match that is left out."""
    rings = search.undecided.get(size, ())
    return sum(1 for ring in rings if _ring_matches(ring, search.query, published))


def _ring_matches(ring: Ring, query: Query, published: bool) -> bool:
    again = Recomputed(ring, published=published)
    return bool(query.value(lambda name: again.answer(name) == "yes"))


def _first_seeds(family: Family, size: int, most: int) -> Iterator[Seed]:
    for seed in islice(family.without_atlas().seeds(size), min(most, 2**62)):
        checkpoint()
        yield seed


def _matches(family: Family, seed: Seed, query: Query, published: bool) -> bool:
    exponents = family.exponents(seed)
    again: Recomputed | None = None

    def holds(name: str) -> bool:
        nonlocal again
        if exponents is not None and name in GEOMETRIC:
            return bool(getattr(exponents, GEOMETRIC[name]))
        if again is None:
            again = Recomputed(family.ring(seed), published=published)
        return again.answer(name) == "yes"

    return bool(query.value(holds))
