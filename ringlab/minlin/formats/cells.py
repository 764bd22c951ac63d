"""Text as rows of cells, as spreadsheets, pandas, R and people write them."""

import csv
import re
import unicodedata
from collections import Counter

from ringlab.budget import checkpoint
from ringlab.errors import ParseError
from ringlab.markup import shorten
from ringlab.minlin.formats.lines import numbered_lines
from ringlab.minlin.formats.signs import Signs

Cells = tuple[str, ...]
Row = tuple[int, Cells]
"""The number of a line, and its cells up to the last that holds anything."""

_DELIMITERS = "\t;,| "
_SAMPLE = 50
_TRAILING_COMMENT = re.compile(r'(?<=[-+\w])\s+#\s[^"]*$')
_EXCEL_NOTE = re.compile(r'"?sep=."?', re.IGNORECASE)
_NO_BRACKETS = str.maketrans("[]", "  ")


class Grid:
    """The `rows` that hold anything, split at the delimiter that suits them best, and the `comments`."""

    def __init__(self, text: str, signs: Signs) -> None:
        """Set the comments aside, choose the delimiter on the first and last lines, and split every line."""
        self.lines: dict[int, str] = {}
        self.comments: dict[int, str] = {}
        if text.lstrip().startswith("[["):  # This is how Python and numpy print a matrix.
            text = text.translate(_NO_BRACKETS)
        for number, line in numbered_lines(text):
            if line.lstrip().startswith(("#", "%")):
                self.comments[number] = line
            elif "#" in line:
                self.lines[number] = _TRAILING_COMMENT.sub("", line)
            elif self.lines or not _EXCEL_NOTE.fullmatch(line):
                self.lines[number] = line
        lines = list(self.lines.values())
        sample = lines[:_SAMPLE] + lines[-_SAMPLE:]
        self.delimiter = max(_DELIMITERS, key=lambda delimiter: _fit(sample, delimiter, signs))
        self.rows: list[Row] = []
        for number, line in self.lines.items():
            if number % 256 == 0 or len(line) > 1000:
                checkpoint()
            if cells := self.split(line, number):
                self.rows.append((number, cells))

    def split(self, line: str, number: int) -> Cells:
        try:
            return _trimmed(_cells(line, self.delimiter))
        except csv.Error as error:
            raise ParseError(f"line {number}: cannot split {shorten(line)!r} into cells: {error}") from None

    def full_width(self, number: int) -> int:
        """The number of cells on a line, with the empty ones at its end."""
        return len(_cells(self.lines[number], self.delimiter))


def usual_width(rows: list[Row]) -> int:
    """The number of cells that most of the rows have."""
    widths = Counter(len(cells) for _, cells in rows)
    return max(widths, key=widths.__getitem__, default=0)


def column(rows: list[Row], index: int) -> set[str]:
    """The different cells of a column."""
    return {cells[index] for _, cells in rows if index < len(cells)}


def quoted(cells: Cells) -> str:
    """A row for a message."""
    return repr(shorten(" ".join(cells)))


def _cells(line: str, delimiter: str) -> list[str]:
    if delimiter == " ":
        line = " ".join(line.split())
    if '"' in line:
        line = re.sub(rf'"[ \u00a0]+(?={re.escape(delimiter)}|$)', '"', line)
        cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True, strict=True))
    else:
        cells = line.split(delimiter)
    if not line.isascii():
        cells = [unicodedata.normalize("NFC", cell).replace("\u200b", "") for cell in cells]
    return [" ".join(cell.split()) for cell in cells]


def _trimmed(cells: list[str]) -> Cells:
    while cells and not cells[-1]:
        cells.pop()
    return tuple(cells)


def _fit(sample: list[str], delimiter: str, signs: Signs) -> tuple[int, int, int]:
    """How many of the lines split into what could be an edge, into three cells, and into two."""
    edges = triples = pairs = 0
    for line in sample:
        try:
            cells = _trimmed(_cells(line, delimiter))
        except csv.Error:
            continue
        if len(cells) >= 3 and any(signs.sign(cell) is not None for cell in cells):
            edges += 1
        if len(cells) >= 3:
            triples += 1
        if len(cells) >= 2:
            pairs += 1
    return edges, triples, pairs
