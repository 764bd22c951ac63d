"""Several rings in one table: those that a user names, and those that a sweep over parameters gives."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from itertools import islice, product
from math import prod
from numbers import Integral
from textwrap import fill
from typing import TYPE_CHECKING, Any

from ringlab.algebra.integers import abbreviate, order_text
from ringlab.budget import as_seconds, checkpoint, current_limits, deadline, grace, require_within
from ringlab.certificates import Report
from ringlab.certificates.implications import APPROXIMABLE, FPT, GENERAL, MONOMIAL, property_name
from ringlab.errors import InputError, LimitError
from ringlab.markup import Name, shorten
from ringlab.progress import progress_bar
from ringlab.properties import classify
from ringlab.reading.printing import digits
from ringlab.reading.tokens import is_name
from ringlab.rings import Ring
from ringlab.rings.catalog import named_ring
from ringlab.stored import storable
from ringlab.tables import DERIVED_NOTE, Table, Tabulated, named_rings

if TYPE_CHECKING:
    from ringlab.plots.canvas import Axes

__all__ = ["compare", "sweep"]

Row = dict[str, Any]
_ANSWERS = (*GENERAL, *MONOMIAL, APPROXIMABLE, FPT)
_FACTORS = ("factor_at_least", "factor_at_most")
_COLUMNS = ("ring", "order", *GENERAL, *MONOMIAL, APPROXIMABLE, *_FACTORS, FPT, "note")
_LONGEST_NAME = 22


def _wanted(properties: str | Iterable[str] | None) -> list[str]:
    if properties is None:
        return list(_ANSWERS)
    listed = properties.split(",") if isinstance(properties, str) else properties
    names = [property_name(name) for name in (listed if isinstance(listed, Iterable) else [listed])]
    if not names or any(name not in _ANSWERS for name in names):
        raise InputError(f"{shorten(repr(properties))} is no list of the properties {', '.join(_ANSWERS)}")
    return [name for name in _ANSWERS if name in names]


def _report(ring: Ring, wanted: Sequence[str], time_limit: float | None) -> Report:
    names = [name for name in wanted if ring.monomials is not None or name not in MONOMIAL]
    return classify(ring, time_limit, properties=names or ["local"])  # A report cannot be empty.


def _row(report: Report, wanted: Sequence[str]) -> Row:
    row: Row = {"ring": str(report.ring), "order": report.ring.order}
    row |= {name: report[name].answer for name in wanted if name in report}
    if APPROXIMABLE in wanted:
        row |= {name: getattr(report.complexity, name) for name in _FACTORS}
    return row


def _shown(column: str, value: object) -> object:
    """A parameter tells its row from the others, so it stays exact for as long as it fits."""
    if isinstance(value, int) and abs(value) > (10**5 if column in _COLUMNS else 10**40):
        return order_text(value) if column == "order" else abbreviate(value)
    return "-" if value is None else value


class _Rows(Tabulated, Sequence[Row]):
    """A dictionary for each ring, as `pandas.DataFrame` takes them. What does not apply to a ring is None."""

    def __init__(self, keys: Sequence[str], rows: Sequence[Row]) -> None:
        self._columns = (*keys, *(name for name in _COLUMNS if any(name in row for row in rows)))
        self._rows = [{name: row.get(name) for name in self._columns} for row in rows]

    def __len__(self) -> int:
        return len(self._rows)

    def __getitem__(self, index: Any) -> Any:
        return self._rows[index]

    def _data(self) -> Table:
        return Table(self._columns, [[row[name] for name in self._columns] for row in self])

    def _cells(self, columns: Sequence[str]) -> list[list[object]]:
        return [[_shown(name, row[name]) for name in columns] for row in self]

    def _basis(self) -> list[str]:
        return [fill(DERIVED_NOTE, 100)] if APPROXIMABLE in self._columns or FPT in self._columns else []


@storable("comparison")
class Comparison(_Rows):
    """A row for each ring with its `name`, which `compare` makes. It shows with a column for each ring."""

    def __init__(self, named: Iterable[tuple[str, Report]], wanted: Sequence[str] = _ANSWERS) -> None:
        super().__init__(["name"], [{"name": name, **_row(report, wanted)} for name, report in named])

    def _table(self) -> Table:
        columns = [name for name in self._columns if name not in ("name", "ring")]
        rows, legend = [], []
        for number, (row, cells) in enumerate(zip(self, self._cells(columns), strict=True), 1):
            heading = row["name"] if row["name"] == row["ring"] else Name(" ".join(row["name"].split()))
            if len(heading) > _LONGEST_NAME and not isinstance(heading, Name):
                heading = f"({number})"
                legend.append(f"{heading} {row['ring']}")
            rows.append([heading, *cells])
        labels = [name.replace("_", " ") if name in _FACTORS else name for name in columns]
        return Table(["", *labels], rows, [*legend, *self._basis()]).transposed()


def compare(
    rings: object, *, properties: str | Iterable[str] | None = None, time_limit: float | None = 60
) -> Comparison:
    """Classify several rings, and put them into one table under their names.

    `rings` is a list, a catalog, or a dictionary from names to rings. A report is taken as it is. Each ring
    has `time_limit` seconds. The result has `latex()`, `to_csv()` and `save(path)`, and suits a data frame.

    >>> compare({"A": "Z/8", "B": "R_APX"}, properties=["lineal", "helly"])
            A    B
    order   8    32
    lineal  yes  no
    helly   yes  yes
    """
    wanted, reports = _wanted(properties), []
    for name, ring in progress_bar(None, named_rings(rings), unit="ring"):
        report = ring if isinstance(ring, Report) else _report(ring, wanted, time_limit)
        if report.interrupted and report is not ring:
            raise KeyboardInterrupt
        reports.append((name, report))
    return Comparison(reports, wanted)


@storable("sweep")
class Sweep(_Rows):
    """A row for each choice of values for the `letters` in the `text`, which `sweep` makes."""

    def __init__(self, text: str, letters: Sequence[str], rows: Sequence[Row]) -> None:
        super().__init__(letters, rows)
        self.text, self.letters = text, tuple(letters)

    def _table(self) -> Table:
        """An answer that all the rings share is said once, under the table."""
        names = [name for name in _ANSWERS if name in self._columns]
        rings = [row for row in self if any(row[name] for name in names)]
        answers = {name: {row[name] for row in rings} for name in names}
        shared = {name: min(found) for name, found in answers.items() if len(found) == 1 and len(rings) > 1}
        columns = [*self.letters, "order", *(name for name in answers if name not in shared)]
        notes = [f"The rings are {shorten(' '.join(self.text.split()), 300)}."]
        for answer in sorted(set(shared.values()), reverse=True):
            notes.append(f"Always {answer}: {', '.join(name for name in shared if shared[name] == answer)}.")
        failed: dict[str, list[str]] = {}
        for row in self:
            if row.get("note"):
                choice = ", ".join(f"{letter} = {_shown(letter, row[letter])}" for letter in self.letters)
                failed.setdefault(row["note"], []).append(choice)
        for note, choices in failed.items():
            others = f" and {len(choices) - 1:,} more" if choices[1:] else ""
            notes.append(f"For {choices[0]}{others}, {note}" + ("" if note[-1] in ".?" else "."))
        return Table(columns, self._cells(columns), notes + self._basis(), len(self.letters))

    def plot(
        self, x: str | None = None, y: str | None = None, ax: Axes | None = None, show: str = ""
    ) -> Axes:
        """Draw the class of each ring in a grid, with the letter `x` across and `y` upwards.

        There is a panel for each choice of the other letters, and the first is returned. `show` names one
        property to draw in place of the class.

        >>> sweep("GF(2)[x,y]/(x^a, x*y, y^b)", a=[2, 3], b=[2, 3]).plot("a", "b").get_xlabel()
        'a'
        """
        from ringlab.plots.grids import plot_grid  # The figures would slow every comparison.

        return plot_grid(self, self.text, self.letters, (x, y), ax, show)


def _values(letter: str, given: object) -> list[int | str]:
    if letter in _COLUMNS or not is_name(letter):
        raise InputError(f"{shorten(letter)} cannot name a parameter: choose another letter")
    listed = given if isinstance(given, Iterable) and not isinstance(given, str | Ring) else [given]
    values: list[int | str] = []
    for value in islice(listed, current_limits().listing + 1):
        if isinstance(value, bool) or not isinstance(value, Integral | str | Ring):
            raise InputError(f"a value of {letter} is an integer or text, not {shorten(repr(value))}")
        values.append(int(value) if isinstance(value, Integral) else str(value))
    if not values:
        raise InputError(f"{letter} has no values")
    return values


def sweep(
    text: str,
    /,
    *,
    properties: str | Iterable[str] | None = None,
    time_limit: float | None = None,
    ring_time_limit: float | None = 60,
    **letters: object,
) -> Sweep:
    """Classify the ring of a text for each choice of values for its letters. The last letter runs fastest.

    A value is an integer, or a piece of text such as "x^2 + 1". A row has the letters, the `ring` as text,
    its `order`, and the answer for each of the `properties`. Values that give no finite ring have None
    there, and a `note` that says why. What a limit or Ctrl-C leaves open is "undecided".

    >>> rows = sweep("GF(p)[x,y]/(x^a, x*y, y^3)", p=[2, 3], a=[2, 3])
    >>> [(row["p"], row["a"], row["lineal"]) for row in rows]
    [(2, 2, 'yes'), (2, 3, 'no'), (3, 2, 'yes'), (3, 3, 'no')]
    """
    if not isinstance(text, str) or not letters:
        raise InputError("a sweep takes a text and values for its letters, as in sweep('Z/n', n=range(2, 9))")
    wanted, seconds = _wanted(properties), as_seconds(ring_time_limit)
    ranges = [_values(letter, given) for letter, given in letters.items()]
    require_within("listing", prod(map(len, ranges)), "the sweep")
    choices = [dict(zip(letters, values, strict=True)) for values in product(*ranges)]

    found: list[Row] = []
    refusals: list[InputError] = []
    with deadline(time_limit), suppress(KeyboardInterrupt):
        for choice in progress_bar(None, choices, unit="ring"):
            try:
                checkpoint()
                with grace(seconds):
                    report = _report(_ring_at(text, choice), wanted, seconds)
            except InputError as error:
                refusals.append(error)
                found.append({"note": re.sub(r" \((line \d+, )?column \d+\)\n(?s:.*)", "", str(error))})
            except LimitError as error:
                found.append({"undecided": True, "note": str(error)})
            else:
                found.append(_row(report, wanted))
                if report.interrupted:
                    break
    if len(refusals) == len(choices):  # The fault then lies in the text.
        raise refusals[0].with_traceback(None)

    found += [{"undecided": True, "note": "the sweep was interrupted"}] * (len(choices) - len(found))
    asked = [name for name in wanted if any(name in row for row in found)] or wanted
    for row in found:
        if "undecided" in row:
            row |= dict.fromkeys(asked, "undecided")
    rows = [
        {"ring": None, "order": None, **choice, **row} for choice, row in zip(choices, found, strict=True)
    ]
    return Sweep(text, list(letters), rows)


def _ring_at(text: str, choice: Mapping[str, int | str]) -> Ring:
    values = {letter: value if isinstance(value, str) else digits(value) for letter, value in choice.items()}
    ring = named_ring(text, values=tuple(values.items()))
    for letter in values.keys() & ring.names.keys():
        raise InputError(f"{letter} is a generator of the ring, so it takes no value: choose another letter")
    return ring
