"""Listing a family again, to check its totals and that a search missed no ring."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import islice

from ringlab.budget import checkpoint
from ringlab.certificates.base import require
from ringlab.certificates.bounds import Theorems
from ringlab.queries import COMPLEXITY, Query
from ringlab.rings import Ring
from ringlab.rings.atlas_labels import ORDERS
from ringlab.small_rings.atlas.entries import is_stored
from ringlab.small_rings.census.evaluation import GEOMETRIC
from ringlab.small_rings.census.families import Family, LocalRings, Seed
from ringlab.verification.coverage import Scope, Tally
from ringlab.verification.recomputing import Recomputed, status_by

_SAMPLE_SIZES = {"order": 16, "dimension": 5}
_SAMPLE_RINGS = 40
"""A sample has at most this many rings of each size up to those above. It takes a fraction of a second."""


@dataclass(frozen=True)
class Searched:
    """What a search asked, and the rings of each size that it lists as undecided."""

    query: Query
    undecided: Mapping[int, Sequence[Ring]]


def check_rows(scope: Scope, search: Searched | None, theorems: Theorems, *, repeat: bool) -> list[int]:
    """List the rings of each row, and count them and their matches. It returns the sizes that it left out.

    The listed rings are already known to be different members of the family, with true answers. So equal
    counts show that none is missing. Where a run stopped within a row, it is not known which of the row's
    rings it saw, and only their number is checked.

    With `repeat` the atlas is not read. Without it, a search is run again only where the atlas has its
    answers, and on a few small rings.
    """
    family = scope.family.without_atlas() if repeat else scope.family
    left_out = []
    for row in scope.rows:
        most = row.total + 1 if row.complete else row.total
        if search is None or repeat or _atlas_answers(family, row.size, search.query):
            _check_row(family, row, most, search, theorems)
            continue
        is_small = row.size <= _SAMPLE_SIZES[family.measure]
        if is_small:
            _check_row(family, row, min(most, _SAMPLE_RINGS), search, theorems)
        if not is_small or most > _SAMPLE_RINGS:
            left_out.append(row.size)
    return left_out


def _atlas_answers(family: Family, size: int, query: Query) -> bool:
    return isinstance(family, LocalRings) and size in ORDERS and all(map(is_stored, query.names()))


def _check_row(family: Family, row: Tally, most: int, search: Searched | None, theorems: Theorems) -> None:
    """Compare a row with the first rings of its size."""
    name = f"{family.measure} {row.size}"
    count = matches = 0
    for seed in _first_seeds(family, row.size, most):
        count += 1
        if search is not None and row.complete and _matches(family, seed, row.size, search.query, theorems):
            matches += 1
    if count < most:
        require(count >= row.total, f"the family has {count:,} rings of {name}, not {row.total:,}")
    if row.complete:
        require(count <= row.total, f"the family has more than {row.total:,} rings of {name}")
    if search is not None and matches > row.counts["matches"]:
        listed = row.counts["matches"] + _undecided_matches(search, row.size, theorems)
        require(matches <= listed, f"a ring of {name} matches the query, and is not listed")


def _undecided_matches(search: Searched, size: int, theorems: Theorems) -> int:
    """How many undecided rings of a size do match. No other may stand in for a match that is left out."""
    rings = search.undecided.get(size, ())
    return sum(1 for ring in rings if _ring_matches(ring, search.query, theorems))


def _ring_matches(ring: Ring, query: Query, theorems: Theorems) -> bool:
    again = Recomputed(ring, theorems)
    return bool(query.value(lambda name: again.answer(name) == "yes"))


def _first_seeds(family: Family, size: int, most: int) -> Iterator[Seed]:
    for seed in islice(family.seeds(size), min(most, 2**62)):
        checkpoint()
        yield seed


def _matches(family: Family, seed: Seed, size: int, query: Query, theorems: Theorems) -> bool:
    exponents, entry = family.exponents(seed), family.entry(seed, size)
    again: Recomputed | None = None

    def holds(name: str) -> bool:
        nonlocal again
        if entry and name in COMPLEXITY:
            return status_by(theorems, entry.approximability, entry.published) == COMPLEXITY[name]
        if entry and (stored := entry._answer(name)) is not None:
            return stored
        if exponents is not None and name in GEOMETRIC:
            return bool(getattr(exponents, GEOMETRIC[name]))
        if again is None:
            again = Recomputed(family.ring(seed), theorems)
        return again.answer(name) == "yes"

    return bool(query.value(holds))
