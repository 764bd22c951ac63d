"""What every result with a row for each ring can do: show itself, and go into a paper or a spreadsheet."""

import re
from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from ringlab.certificates import Report
from ringlab.certificates.implications import PROSE
from ringlab.errors import InputError
from ringlab.files import FilePath, suffix_of, write_file
from ringlab.markup import Name, column_blocks, csv_text, html, html_table, shorten, text_table
from ringlab.rings import Ring, as_ring
from ringlab.rings.atlas_labels import bare_label, spelled_out
from ringlab.rings.catalog import CatalogEntry, StandsForRing
from ringlab.typesetting import latex_table

DERIVED_NOTE = (
    "Answers on approximability use results that are derived here and not peer reviewed; "
    "the report of a ring also gives the verdict from the literature alone."
)
_WIDTH, _WIDEST_COLUMN = 100, 40


class Table(NamedTuple):
    """Rows under their headers. The first `keys` columns say what a row is about."""

    headers: Sequence[object]
    rows: Sequence[Sequence[object]]
    notes: Sequence[str] = ()
    keys: int = 1

    def transposed(self) -> "Table":
        headers, *rows = zip(self.headers, *self.rows, strict=True)
        return Table(headers, rows, self.notes)

    def text(self) -> str:
        """Aligned text, in as many blocks of columns as the width of a terminal needs."""
        if not self.rows:
            return "\n".join(self.notes)
        lines = [self.headers, *self.rows]
        widths = [2 + max(len(str(cell)) for cell in column) for column in zip(*lines, strict=True)]
        widths[-1] = min(widths[-1], _WIDEST_COLUMN)  # The last column wraps.
        blocks = column_blocks(lines, widths, _WIDTH, self.keys)
        tables = (text_table(headers, rows, total=len(rows)) for headers, *rows in blocks)
        return "\n".join(["\n\n".join(tables), *self.notes])

    def latex(self) -> str:
        rows = [[_in_prose(first), *others] for first, *others in self.rows]
        notes = [re.sub(r"\w+", lambda word: PROSE.get(word[0], word[0]), note) for note in self.notes]
        return latex_table([*map(_in_prose, self.headers)], rows, notes=notes, keys=self.keys)

    def csv(self) -> str:
        return csv_text([self.headers, *self.rows])

    def save(self, path: FilePath) -> None:
        write_file(path, self.csv() if table_suffix(path) == ".csv" else self.latex() + "\n")


def _in_prose(cell: object) -> object:
    """A property or an invariant as a paper spells it."""
    if type(cell) is str and re.fullmatch("[a-z]{4,}|[a-z_]{6,}", cell):
        return Name(PROSE.get(cell, cell.replace("_", " ")))
    return cell


def name_of(given: object, ring: Ring) -> str:
    """What a user gave for a ring, if that is a name or a label, and otherwise its presentation."""
    if isinstance(given, CatalogEntry):
        return given.name
    if isinstance(given, str) and given.isidentifier():
        return given
    label = bare_label(given) if isinstance(given, str) else getattr(given, "label", None)
    return spelled_out(label) if label else str(ring)


def named_rings(rings: object) -> list[tuple[str, Report | Ring]]:
    """The rings or reports of a list or a dictionary, with their names."""
    if isinstance(rings, str | Ring | Report | StandsForRing) or not isinstance(rings, Iterable):
        rings = [rings]
    named = []
    for key, given in rings.items() if isinstance(rings, Mapping) else ((None, item) for item in rings):
        ring = given.ring if isinstance(given, Report) else as_ring(given)
        name = name_of(given, ring) if key is None else str(key)
        named.append((name, given if isinstance(given, Report) else ring))
    if not named:
        raise InputError("the list of rings is empty")
    return named


def table_suffix(path: FilePath, suffixes: Sequence[str] = (".csv", ".tex")) -> str:
    """The suffix that says how to write a file."""
    suffix = suffix_of(path)
    if suffix not in suffixes:
        endings = f"{', '.join(suffixes[:-1])} or {suffixes[-1]}"
        raise InputError(f"cannot tell the format of {shorten(str(path))}: end the name in {endings}")
    return suffix


class Tabulated(ABC):
    """A result that shows as a table, and that can be written as LaTeX or CSV."""

    @abstractmethod
    def _table(self) -> Table:
        """The table for a reader."""

    @abstractmethod
    def _data(self) -> Table:
        """The table for a program, with every column, and its numbers in full."""

    def latex(self) -> str:
        """The whole table as LaTeX that fits the pages of an article. It needs amsmath and amssymb."""
        return self._table().latex()

    def to_csv(self) -> str:
        """A line for each ring. Text that a spreadsheet would run gets an apostrophe before it."""
        return self._data().csv()

    def save(self, path: FilePath) -> None:
        """Write `to_csv` or `latex`, by the suffix .csv or .tex."""
        (self._data() if table_suffix(path) == ".csv" else self._table()).save(path)

    def __repr__(self) -> str:
        return self._table().text()

    def _repr_html_(self) -> str:
        headers, rows, notes, _ = self._table()
        table = html_table(headers, rows, total=len(rows)) if rows else ""
        return table + "".join(f"<p>{html(note)}</p>" for note in notes)
