"""What a census or a search says of how far it got: its `coverage` and its `rows`."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import islice

from ringlab.certificates.base import require
from ringlab.certificates.migration import family_definition
from ringlab.jsonfiles import Json, at, require_value, shown, typed, with_keys
from ringlab.small_rings.census.families import Family, MonomialRings, sizes_text
from ringlab.small_rings.census.records import Coverage
from ringlab.verification.families import read_family


@dataclass(frozen=True)
class Tally:
    """One of the `rows`: the counts for one order or dimension."""

    size: int
    total: int
    complete: bool
    counts: dict[str, int]
    """The number of rings in each column, and of those that are "undecided"."""


@dataclass(frozen=True)
class Scope:
    """A family, and the rows for the sizes that were examined. Their sums agree with the coverage."""

    family: Family
    rows: list[Tally]
    stopped: str | None
    unsaved: str | None
    has_all_sizes: bool
    """Whether the file says which sizes the family has. An earlier release cut a long list short."""


def read_scope(data: Json) -> Scope:
    """Read `coverage` and `rows`, and check that they agree with each other."""
    stated = with_keys(
        data["coverage"],
        "'coverage'",
        ("family", "examined", "complete", "stopped", "summary"),
        ["definition", "unsaved"],
    )
    text = typed(stated["family"], str, "'family'")
    lines = typed(data["rows"], list[Json], "'rows'")
    require(lines, "the file has no rows")
    measure = "dimension" if "dimension" in lines[0] else "order"
    rows = [_read_row(line, measure, f"row {number}") for number, line in enumerate(lines, 1)]
    with at("'family'"):
        if "definition" in stated:
            family = read_family(typed(stated["definition"], Json, "'definition'"))
            words = sizes_text(family.sizes)
        else:
            definition, words = family_definition(text, [row.size for row in rows])
            family = read_family(definition)
        require_value(text, family.describe(words), "it")
    require(measure == family.measure, f"the rows lack {family.measure!r}")
    stopped, unsaved = _text_or_none(stated, "stopped"), _text_or_none(stated, "unsaved")
    scope = Scope(family, rows, stopped, unsaved, has_all_sizes=words == sizes_text(family.sizes))
    _check_variables(family, lines)
    _check_extent(scope)
    require_value(stated["examined"], sum(row.total for row in rows), "'examined'")
    require_value(stated["complete"], scope.stopped is None, "'complete'")
    require_value(stated["summary"], _summary(scope), "'summary'")
    return scope


def _check_variables(family: Family, lines: list[Json]) -> None:
    """The rows of a monomial family repeat its number of variables, and no other rows have one."""
    for number, line in enumerate(lines, 1):
        if isinstance(family, MonomialRings):
            require("variables" in line, f"row {number} lacks 'variables'")
            require_value(line["variables"], family.variables, f"'variables' of row {number}")
        else:
            require("variables" not in line, f"row {number} has 'variables', and its rings are not monomial")


def _text_or_none(data: Json, key: str) -> str | None:
    return None if data.get(key) is None else typed(data[key], str, repr(key))


def _read_row(data: object, measure: str, name: str) -> Tally:
    numbers = {key: value for key, value in typed(data, dict, name).items() if key != "variables"}
    for key in (measure, "total", "undecided", "complete"):
        require(key in numbers, f"{name} lacks {key!r}")
    complete = typed(numbers.pop("complete"), bool, f"'complete' of {name}")
    for key, value in numbers.items():
        require(typed(value, int, f"{shown(key)} of {name}") >= 0, f"{shown(key)} of {name} is negative")
    return Tally(numbers.pop(measure), numbers.pop("total"), complete, numbers)


def _check_extent(scope: Scope) -> None:
    """The rows are for the first sizes of the family, and a run that stopped did so in its last row."""
    sizes = [row.size for row in scope.rows]
    expected = list(islice(scope.family.sizes, len(sizes) + 1))
    require(sizes == expected[: len(sizes)], "the rows are not for the first sizes of the family, in order")
    require(sizes == sorted(set(sizes)), "the sizes of the rows do not ascend")
    require(all(row.complete for row in scope.rows[:-1]), "a row before the last is not complete")
    if scope.stopped is None:
        require(sizes == expected and scope.has_all_sizes, "the run is called complete, and a row is missing")
        require(scope.rows[-1].complete, "the run is called complete, and its last row is not")
    else:
        require(sizes and not scope.rows[-1].complete, "the run is said to have stopped, but in no row")


def _summary(scope: Scope) -> str:
    coverage = Coverage(scope.family)
    coverage.examined = {row.size: row.total for row in scope.rows}
    coverage.stopped, coverage.unsaved = scope.stopped, scope.unsaved
    if scope.stopped is not None:
        coverage.unfinished = scope.rows[-1].size
    return repr(coverage)


def check_counts(scope: Scope, columns: Mapping[str, Counter[int]]) -> None:
    """Each row must have exactly these columns, with the count that each has for the row's size."""
    for row in scope.rows:
        name = f"the row for {scope.family.measure} {shown(row.size)}"
        with_keys(row.counts, name, columns)
        for column, by_size in columns.items():
            require_value(row.counts[column], by_size[row.size], f"{column!r} in {name}")
