"""The account of a census, a search, or a plain list of reports."""

from collections import Counter

from ringlab.certificates.base import require
from ringlab.certificates.bounds import Theorems
from ringlab.certificates.migration import EARLIER_BASIS
from ringlab.certificates.verdict import ANSWERS
from ringlab.jsonfiles import Json, at, require_format, require_value, typed, with_keys
from ringlab.markup import shorten
from ringlab.queries import PREDICATE, Query, parse_query
from ringlab.rings import Ring
from ringlab.small_rings.census.families import GivenRings, LocalRings, sizes_text
from ringlab.small_rings.census.records import ENOUGH
from ringlab.small_rings.census.results import BASIS
from ringlab.verification.account import Verification
from ringlab.verification.coverage import Scope, check_counts, read_scope
from ringlab.verification.entries import Entry, check_entries, counted, read_entries
from ringlab.verification.families import require_distinct, size_in
from ringlab.verification.relisting import Searched, check_rows

_KEYS = ("format", "coverage", "rows", "rings", "undecided")


def verify_reports(data: Json) -> Verification:
    """A list of reports makes no claim beyond theirs."""
    with_keys(data, "a list of reports", ["rings"], ["format"])
    require_format(data.get("format", 1))
    entries = read_entries(data["rings"], "rings")
    account = Verification("reports")
    check_entries(entries, account, None)
    _conclude(account, f"a list of {counted(len(entries))}", entries, None)
    return account


def verify_census(data: Json, repeat: bool) -> Verification:
    """Check that the rows count the listed rings, which belong to the family and have true answers."""
    scope, theorems = _read(data, "the census", _KEYS)
    entries = read_entries(data["rings"], "rings")
    sizes = _sizes(scope, entries)
    require(scope.stopped != ENOUGH, "a census does not stop because enough rings were found")
    _check_census_counts(data, scope, entries, sizes)

    account = Verification("census")
    _check_rings(scope, entries, account, theorems)
    gap = _check_enumeration(scope, None, account, theorems, repeat)
    _conclude(account, f"a census of {counted(len(entries))}", entries, gap)
    return account


def _check_census_counts(data: Json, scope: Scope, entries: list[Entry], sizes: list[int]) -> None:
    """The rows count the listed rings, each of which answers every question of the census."""
    names = [name for name in scope.rows[0].counts if name != "undecided"]
    columns = {name: Counter[int]() for name in (*names, "undecided")}
    undecided = []
    for item, entry, size in zip(data["rings"], entries, sizes, strict=True):
        with_keys(entry.answers, f"'answers' of {entry.place}", names)
        for name in names:
            if entry.answers[name] == "yes":
                columns[name][size] += 1
        if "undecided" in entry.answers.values():
            columns["undecided"][size] += 1
            undecided.append(item)
    check_counts(scope, columns)
    for row in scope.rows:
        require_value(row.total, sizes.count(row.size), f"'total' for {scope.family.measure} {row.size}")
    require(data["undecided"] == undecided, "'undecided' is not the list of rings with an undecided answer")


def verify_search(data: Json, repeat: bool) -> Verification:
    """Check that each ring found matches the query by true answers, and that the rows count them."""
    scope, theorems = _read(data, "the search", ("query", *_KEYS))
    with at("'query'"):
        query = None if data["query"] == PREDICATE else parse_query(typed(data["query"], str, "it"))
    matches = read_entries(data["rings"], "rings")
    undecided = read_entries(data["undecided"], "undecided")
    for entry in matches:
        is_match = query is None or _satisfies(entry, query)
        require(is_match, f"{entry.place} does not match the query, by its own answers")

    undecided_rings: dict[int, list[Ring]] = {}
    columns = {"matches": Counter(_sizes(scope, matches)), "undecided": Counter[int]()}
    for entry, size in zip(undecided, _sizes(scope, undecided), strict=True):
        undecided_rings.setdefault(size, []).append(entry.ring)
        columns["undecided"][size] += 1
    check_counts(scope, columns)
    _check_search_rows(scope)

    subject = f"a search for {shorten(str(query or 'a predicate'), 200)}, which found {counted(len(matches))}"
    account = Verification("search")
    _check_rings(scope, matches + undecided, account, theorems)
    if query is None:
        account.not_checked.append("query, total, examined: the file does not hold the predicate")
        _conclude(account, subject, matches, "which rings the predicate accepts")
        return account
    if matches:
        account.checked.append("query: each ring that was found matches it")
    gap = _check_enumeration(scope, Searched(query, undecided_rings), account, theorems, repeat)
    _conclude(account, subject, matches, gap)
    return account


def _check_search_rows(scope: Scope) -> None:
    for row in scope.rows:
        require(sum(row.counts.values()) <= row.total, "a row has more listed rings than its total")
    if scope.stopped == ENOUGH:
        require(
            scope.rows[-1].counts["matches"], "the search is said to have stopped at a match, and did not"
        )


def _read(data: Json, name: str, keys: tuple[str, ...]) -> tuple[Scope, Theorems]:
    """The scope of a run, and what its answers on complexity rest on."""
    require_format(data.get("format"))
    with_keys(data, name, keys, ["basis"])
    if "basis" not in data:
        theorems = Theorems.LITERATURE
    elif data["basis"] == EARLIER_BASIS:
        theorems = Theorems.CRITERION
    else:
        require_value(data["basis"], BASIS, "'basis'")
        theorems = Theorems.DICHOTOMY
    return read_scope(data), theorems


def _satisfies(entry: Entry, query: Query) -> bool:
    return query.value(lambda name: ANSWERS.get(entry.answers.get(name, "undecided"))) is True


def _sizes(scope: Scope, entries: list[Entry]) -> list[int]:
    """The order or dimension of each ring. The rings must be in the family, and come smallest first."""
    examined = {row.size for row in scope.rows}
    sizes = []
    for entry in entries:
        with at(f"{entry.place}, {shorten(str(entry.ring))}"):
            sizes.append(size_in(scope.family, entry.ring))
            require(sizes[-1] in examined, f"no row is for its {scope.family.measure}")
    require(sizes == sorted(sizes), "the rings are not listed smallest first")
    return sizes


def _conclude(account: Verification, subject: str, entries: list[Entry], gap: str | None) -> None:
    """Write the summary. A `gap` is a claim about rings that was not checked."""
    account.complete = gap is None
    if gap is not None:
        account.summary = f"only partly checked: {subject}. It was not checked {gap}."
    elif any(entry.report is not None for entry in entries):
        account.summary = f"verified: {subject}"
    else:
        account.summary = f"no fault found: {subject}. The file holds no certificates."


def _check_rings(scope: Scope, entries: list[Entry], account: Verification, theorems: Theorems) -> None:
    """Check that the listed rings are distinct and their answers true, and note what is left unchecked."""
    is_given = isinstance(scope.family, GivenRings)  # A user may give one ring twice.
    if not is_given:
        require_distinct(scope.family, entries)
    account.checked.append("format, coverage, rows, undecided: they agree with each other and with the rings")
    if entries:
        account.checked.append(f"family: each listed ring is among {shorten(repr(scope.family), 200)}")
    if len(entries) > 1 and not is_given:
        account.recomputed.append("rings: no ring is listed twice, in any presentation")
    check_entries(entries, account, theorems)
    if scope.stopped not in (None, ENOUGH):
        account.not_checked.append("stopped: why the run stopped")
    if scope.unsaved is not None:
        account.not_checked.append("unsaved: what became of the store")
    if not scope.has_all_sizes:
        account.not_checked.append("family: its sizes beyond the rows, which the file cuts short")


def _check_enumeration(
    scope: Scope, search: Searched | None, account: Verification, theorems: Theorems, repeat: bool
) -> str | None:
    """List the family again, as far as `repeat` asks for. It returns what is then left unchecked."""
    claim = "that no ring is missing" if search is None else "that no other ring matches"
    family = scope.family
    if isinstance(family, GivenRings):
        account.not_checked.append(f"total, examined: {claim}. The file does not hold the given list.")
        return claim
    left_out = check_rows(scope, search, theorems, repeat=repeat)
    if scope.stopped is not None:
        last = f"{family.measure} {sizes_text([scope.rows[-1].size])}"
        account.not_checked.append(f"rows: which rings of {last} were examined before the run stopped")
    if left_out:
        gap = f"{claim} at the {family.measure} {sizes_text(left_out)}"
        account.not_checked.append(f"total, examined: {gap}. --repeat, or repeat=True, checks that.")
        return gap
    with_atlas = isinstance(family, LocalRings) and not repeat
    source = "with the atlas where it has the order" if with_atlas else "by listing the family afresh"
    account.recomputed.append(f"total, examined: {claim}, {source}")
    return None if scope.stopped in (None, ENOUGH) else f"{claim} at the {last}, where the run stopped"
