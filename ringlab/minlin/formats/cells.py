"""Text as rows of cells, as spreadsheets, pandas, R and people write them."""

import csv
import re
import unicodedata
from collections import Counter
from collections.abc import Callable, Iterator
from enum import IntEnum
from typing import NamedTuple

from ringlab.caching import cached_property
from ringlab.errors import ParseError
from ringlab.markup import shorten
from ringlab.minlin.formats.networks import Cells, TableRow
from ringlab.minlin.formats.source import Content, Source, numbered_lines, paced

MOST_TITLES = 10
_DELIMITERS = "\t;,| "
_SAMPLE = 50
_COMMENT = re.compile(r" *[#%]|\s*[#%]+ ")
_TRAILING_COMMENT = re.compile(r'(?<=[-+\w"])\s+#\s[^"]*$')
_EXCEL_NOTE = re.compile(r'"?sep=."?', re.IGNORECASE)
_OPEN_QUOTE = re.compile(r'(?:^|[\t;,|]) *"(?![\t;,| ])(?:[^"]|"")*+$')
_INVISIBLE = re.compile(r"[\xad\u200b\u200e\u200f\u202a-\u202e\u2060\ufeff]")
_PRINTED_ROW = re.compile(r"\[([^][]*)\],?|[^][\s,]+")


class Fit(IntEnum):
    """How much speaks for a layout. Any table of numbers is a matrix, so that alone says little."""

    ODD = 0
    POSSIBLE = 1
    LIKELY = 2
    SURE = 3


class Layout(NamedTuple):
    """One way to read a table."""

    format: str
    meaning: str
    remedy: str
    """What to write to choose it, where another layout has the same format."""
    fit: Fit
    read: Callable[[], Content]


class Table:
    """The `rows` that hold anything, split at the delimiter that suits them best, and the `comments`."""

    def __init__(self, source: Source) -> None:
        """Set the comments aside, choose the delimiter on the first and last lines, and split every line."""
        self.source = source
        self.lines: list[tuple[int, str]] = []
        self.comments: list[tuple[int, str]] = []
        is_printed = source.text.lstrip().startswith("[[")
        records = _printed_rows if is_printed else _records if '"' in source.text else numbered_lines
        for number, line in records(source.text):
            if "#" not in line and "%" not in line and self.lines:
                self.lines.append((number, line))
            elif _COMMENT.match(line):
                self.comments.append((number, line.strip()))
            elif self.lines or not _EXCEL_NOTE.fullmatch(line):
                self.lines.append((number, _TRAILING_COMMENT.sub("", line)))
        self.delimiter = self._best_delimiter()
        self.rows: list[TableRow] = []
        for number, line in paced(self.lines):
            try:
                if cells := _trimmed(_cells(line, self.delimiter)):
                    self.rows.append((number, cells))
            except csv.Error as error:
                raise ParseError(f"line {number}: cannot split {shorten(line)!r}: {error}") from None

    def split(self, line: str, delimiter: str | None = None) -> Cells:
        """The cells of a line, or none if its quotes are out of place."""
        try:
            return _trimmed(_cells(line, delimiter or self.delimiter))
        except csv.Error:
            return ()

    @cached_property
    def full_widths(self) -> dict[int, int]:
        """The number of cells on each line, with the empty ones at its end."""
        return {number: len(_cells(line, self.delimiter)) for number, line in self.lines}

    def has_sign(self, cells: Cells) -> bool:
        return any(self.source.labels.sign(cell) is not None for cell in cells)

    def _best_delimiter(self) -> str:
        """The one that splits most lines into three cells with a sign, or else into two."""
        sample = [line for _, line in self.lines[:_SAMPLE] + self.lines[_SAMPLE:][-_SAMPLE:]]
        rows = {delimiter: [self.split(line, delimiter) for line in sample] for delimiter in _DELIMITERS}
        # Spaces split titles and names too, so they count for less, unless some rows have tabs for them.
        tabbed = [i for i, line in enumerate(sample) if "\t" in line]
        is_mixed = bool(tabbed) and tabbed[0] + len(tabbed) < len(sample)
        are_tabs_spaces = is_mixed and all(rows["\t"][i] == rows[" "][i] for i in tabbed)

        def score(delimiter: str) -> tuple[int, int]:
            worth = 1 if delimiter == " " and not are_tabs_spaces else 2
            edges = sum(len(cells) >= 3 and self.has_sign(cells) for cells in rows[delimiter])
            return worth * edges, worth * sum(len(cells) > 1 for cells in rows[delimiter])

        return max(_DELIMITERS, key=score)


def usual_width(rows: list[TableRow]) -> int:
    """The number of cells that most of the rows have. Among equally common numbers it is the last."""
    widths = Counter(len(cells) for _, cells in reversed(rows))
    return max(widths, key=widths.__getitem__, default=0)


def column(rows: list[TableRow], index: int) -> set[str]:
    """The different cells of a column."""
    return {cells[index] for _, cells in rows if index < len(cells)}


def naturals(cells: Cells) -> list[int]:
    """The numbers in a row if each cell is a natural number, and else none."""
    return list(map(int, cells)) if all(cell.isdecimal() and len(cell) < 19 for cell in cells) else []


def _records(text: str) -> Iterator[tuple[int, str]]:
    """The lines, where those that a quoted cell runs over are one."""
    lines = numbered_lines(text)
    for number, line in lines:
        if '"' in line and line.count('"') % 2 and _OPEN_QUOTE.search(line) and not _COMMENT.match(line):
            parts = [line]
            for _, more in lines:
                parts.append(more)
                if more.count('"') % 2:
                    break
            line = " ".join(parts)
        yield number, line


def _printed_rows(text: str) -> Iterator[tuple[int, str]]:
    """The rows of a matrix as Python and numpy print it: each is in brackets, wherever the lines end."""
    number, place = 1, 0
    for row in _PRINTED_ROW.finditer(text):
        number += text.count("\n", place, row.start())
        place = row.start()
        if row[1] is None:
            raise ParseError(f"line {number}: {shorten(row[0])!r} is outside the brackets of any row")
        yield number, " ".join(row[1].split())


def _cells(line: str, delimiter: str) -> list[str]:
    if not line.isascii():
        line = _INVISIBLE.sub("", unicodedata.normalize("NFC", line))
    if '"' in line:
        line = " ".join(line.split()) if delimiter == " " else line
        line = re.sub(rf'"[ \u00a0]+(?={re.escape(delimiter)}|$)', '"', line)
        cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True, strict=True))
    elif delimiter == " ":
        return line.split()
    else:
        cells = line.split(delimiter)
    has_spaces = " " in line or not line.replace(delimiter, "").isprintable()
    return [" ".join(cell.split()) for cell in cells] if has_spaces else cells


def _trimmed(cells: list[str]) -> Cells:
    while cells and not cells[-1]:
        cells.pop()
    return tuple(cells)
