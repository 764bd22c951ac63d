"""Listing a family again, to check its totals and that a search missed no ring. The atlas is not read."""

from collections.abc import Iterator
from itertools import islice

from ringlab.budget import checkpoint
from ringlab.census.evaluation import GEOMETRIC
from ringlab.census.families import Family, Seed
from ringlab.certificates.base import require
from ringlab.queries import Query
from ringlab.verification.coverage import Row, Scope
from ringlab.verification.recomputing import Recomputed

_SAMPLE_SIZES = {"order": 16, "dimension": 5}
_SAMPLE_RINGS = 40
"""A sample has at most this many rings of each size up to those above. It takes a fraction of a second."""


def repeat_enumeration(scope: Scope, query: Query | None, *, published: bool) -> None:
    """List the rings of each row, and count them and their matches.

    The listed rings are already known to be different members of the family, with true answers. So equal
    counts show that none is missing. Where a run stopped within a row, it is not known which of the row's
    rings it saw, and only their number is checked.
    """
    for row in scope.rows:
        most = row.total + 1 if row.complete else row.total
        _check_row(scope.family, row, most, query, published)


def sample_enumeration(scope: Scope, query: Query | None, *, published: bool) -> None:
    """The same for a few of the smallest rings. That can refute a file, and it proves nothing."""
    for row in scope.rows:
        if row.complete and row.size <= _SAMPLE_SIZES[scope.family.measure]:
            _check_row(scope.family, row, _SAMPLE_RINGS, query, published)


def _check_row(family: Family, row: Row, most: int, query: Query | None, published: bool) -> None:
    """Compare a row with the first rings of its size."""
    name = f"{family.measure} {row.size}"
    count = matches = 0
    for seed in _first_seeds(family, row.size, most):
        count += 1
        if query is not None and row.complete and _matches(family, seed, query, published):
            matches += 1
    if count < most:
        require(count >= row.total, f"the family has {count:,} rings of {name}, not {row.total:,}")
    if row.complete:
        require(count <= row.total, f"the family has more than {row.total:,} rings of {name}")
    if query is not None:
        listed = row.counts["matches"] + row.counts["undecided"]
        require(matches <= listed, f"a ring of {name} matches the query, and is not listed")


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
