"""The layouts of a table as a matrix, with or without labels, as pandas, R and spreadsheets save it."""

import re
from collections.abc import Iterator, Sequence
from functools import partial
from typing import NamedTuple

from ringlab.errors import ParseError
from ringlab.minlin.formats import headings
from ringlab.minlin.formats.cells import MOST_TITLES, Fit, Layout, Table, column, naturals
from ringlab.minlin.formats.networks import Cells, TableRow, matrix_edges, network, quoted
from ringlab.minlin.formats.signs import are_units, is_blank, is_negative, is_nothing, signed_number
from ringlab.minlin.formats.source import Content

_NUMBERED = re.compile(r"[VX]?0*([0-9]{1,9})(?:\.0)?|\[,?([0-9]{1,9}),?\]")
_TOTAL = re.compile(r"(grand |row |column )?(totals?|sums?|all)", re.IGNORECASE)
_LABELS = (("without labels", "with a header"), ("with labelled rows", "with labels"))
_MODES = {"matrix": "rows and columns that are one set of vertices", "two-mode": "two sets"}

_Names = tuple[Sequence[str], Sequence[str]]
"""The vertices of the rows and of the columns."""


class _Matrix(NamedTuple):
    across: Cells
    down: Cells
    """The labels of the columns and of the rows. Either may be missing."""
    rows: list[TableRow]
    """The entries, without the labels."""
    width: int
    has_empty_corner: bool

    def entry(self, i: int, j: int) -> str:
        cells = self.rows[i][1]
        return cells[j] if j < len(cells) else ""

    @property
    def is_square(self) -> bool:
        return len(self.rows) == self.width

    @property
    def labels_agree(self) -> bool:
        return self.is_square and bool(self.down) and set(map(_key, self.down)) == set(map(_key, self.across))

    @property
    def is_hollow(self) -> bool:
        """Whether the diagonal holds nothing."""
        diagonal = {self.entry(i, i) for i in range(min(self.width, len(self.rows)))}
        return all(map(is_nothing, diagonal)) or diagonal == {"-"}

    @property
    def is_symmetric(self) -> bool:
        pairs = ((self.entry(i, j), self.entry(j, i)) for i in range(self.width) for j in range(i))
        return self.is_square and all(a == b or (is_nothing(a) and is_nothing(b)) for a, b in pairs)


def matrix_layouts(table: Table) -> Iterator[Layout]:
    """Each way to part the table into titles, labels and entries, on one set of vertices or on two."""
    for start, (_, cells) in enumerate(table.rows[: MOST_TITLES + 1]):
        matrices = _matrices(table, table.rows[start:])
        # Labels that are numbers make the whole table look like a matrix, which is then no likelier.
        most = min((_fit(m) for m in matrices if m.labels_agree and m.width > 2), default=Fit.SURE)
        remedy = f"give the matrix labels and {'an empty' if cells[0] else 'a named'} corner"
        for matrix in matrices:
            modes, fit = _modes(matrix, table.source.format), min(_fit(matrix), most)
            labels = _LABELS[bool(matrix.down)][bool(matrix.across)]
            for name, names in modes.items():
                meaning = _MODES[name] if len(modes) > 1 else f"a matrix {labels}"
                yield Layout(name, meaning, remedy, fit, partial(_read, table, matrix, names))
        is_header = any(matrix.across and matrix.is_square for matrix in matrices)
        if is_header or not _is_title(table, cells, table.rows[start + 1 :]):
            return


def _is_title(table: Table, cells: Cells, below: list[TableRow]) -> bool:
    """Whether a row gives the size of the matrix, or is words that are neither labels nor a faulty row."""
    if sizes := naturals(cells):
        return len(sizes) <= 2 <= sizes[0] and len(below) - sizes[0] in (0, 1)
    if not below or _is_entry(table, cells[0]) or len(column(below, 0).intersection(cells)) > 1:
        return False
    is_apart = table.delimiter == " " or len(cells) < len(below[-1][1]) - 1
    return len(cells) <= 2 or (is_apart and _are_labels(table, cells))


def _is_entry(table: Table, cell: str) -> bool:
    return signed_number(cell) is not None or is_blank(cell) or table.has_sign((cell,))


def _matrices(table: Table, rows: list[TableRow]) -> list[_Matrix]:
    """The matrices that fill these rows. A row or column of different numbers may be labels or entries."""
    top, body = rows[0][1], rows[1:]
    shapes: list[tuple[Cells, list[TableRow], int]] = [((), rows, 0), ((), rows, 1)]
    if body and len(top) > 1:
        shapes += [(top, body, 1)] + ([(top, body, 0)] if _are_labels(table, top) else [])
        is_corner = top[0] == "" or not (table.has_sign(top[:1]) or any(map(is_negative, top)))
        if is_corner or (naturals(top[1:]) and "0" not in top[2:]):
            shapes.append((top[1:], body, 1))
    found = []
    for across, lines, skipped in shapes:
        down = tuple(cells[0] for _, cells in lines) if skipped else ()
        if not all(across + down) or len(set(down)) < len(down) or len(set(across)) < len(across):
            continue
        entries = [(number, cells[skipped:]) for number, cells in lines] if skipped else lines
        longest = max(len(cells) for _, cells in entries)
        matrix = _Matrix(across, down, entries, len(across) or longest, top[0] == "" and bool(across))
        # Where the labels leave no doubt, a faulty cell is reported, and rules nothing out.
        is_sure = matrix.labels_agree and _fit(matrix) == Fit.SURE
        if 2 <= matrix.width >= longest and (is_sure or _is_whole(table, matrix)):
            found.append(matrix)
    # An empty corner marks labels, unless it is the first cell of an empty diagonal.
    if labelled := [matrix for matrix in found if matrix.has_empty_corner]:
        has_empty_diagonal = all(cells[i : i + 1] in ((), ("",)) for i, (_, cells) in enumerate(rows))
        if not has_empty_diagonal or "0" in top or _are_numbered(top[1:]):
            return labelled
    return found


def _are_labels(table: Table, cells: Cells) -> bool:
    """Whether the cells are all natural numbers, or mostly words."""
    return bool(naturals(cells)) or 2 * sum(table.has_sign((cell,)) for cell in cells) < max(1, len(cells))


def _is_whole(table: Table, matrix: _Matrix) -> bool:
    """Whether the labels can be labels, and the entries entries."""
    if not (matrix.labels_agree or (_are_labels(table, matrix.across) and _are_labels(table, matrix.down))):
        return False
    cells = set().union(*(entries for _, entries in matrix.rows))
    return all(_is_entry(table, cell) for cell in cells) and not _short_row(table, matrix)


def _short_row(table: Table, matrix: _Matrix) -> TableRow | None:
    """The first row that lacks a cell, unless the matrix is given by its lower triangle."""
    is_triangle = {len(cells) - i for i, (_, cells) in enumerate(matrix.rows)} in ({0}, {1})
    if is_triangle and matrix.is_square and (matrix.across or matrix.is_hollow):
        return None
    short = (row for row in matrix.rows if len(row[1]) < matrix.width)
    return next((row for row in short if table.full_widths[row[0]] - bool(matrix.down) < matrix.width), None)


def _fit(matrix: _Matrix) -> Fit:
    """A square table is seldom symmetric, or empty on its diagonal, by chance."""
    is_wide = matrix.width > 3
    if matrix.labels_agree:
        if is_wide or not naturals(matrix.down):
            return Fit.SURE
        return Fit.LIKELY if matrix.width > 2 or matrix.has_empty_corner else Fit.POSSIBLE
    has_headings = headings.is_header(("", *matrix.across))
    if matrix.is_square and (matrix.is_hollow or (matrix.width > 2 and matrix.is_symmetric)):
        if matrix.width == 2 and naturals(matrix.down):
            return Fit.POSSIBLE
        return Fit.SURE if is_wide and not has_headings else Fit.LIKELY
    is_signed = matrix.is_square and matrix.width > 2 and all(are_units(cells) for _, cells in matrix.rows)
    return Fit.LIKELY if (matrix.has_empty_corner or is_signed) and not has_headings else Fit.POSSIBLE


def _key(label: str) -> str:
    """A label as it is compared across the two sides: R turns 7 into X7, and Ann Lee into Ann.Lee."""
    if numbered := _NUMBERED.fullmatch(label):
        return numbered[1] or numbered[2]
    return re.sub(r"\W", ".", label)


def _are_numbered(labels: Cells) -> bool:
    """Whether the labels only count the places, from 0 or from 1."""
    return any(all(_key(label) == str(i) for i, label in enumerate(labels, start)) for start in (0, 1))


def _modes(matrix: _Matrix, asked: str | None) -> dict[str, _Names]:
    """The vertices, under "matrix" if they may be one set, and under "two-mode" if they may be two."""
    down = matrix.down or [str(i + 1) for i in range(len(matrix.rows))]
    across = matrix.across or [str(j + 1) for j in range(matrix.width)]
    two = [f"left_{name}" for name in down], [f"right_{name}" for name in across]
    if asked == "two-mode":
        return {"two-mode": two}
    if not (matrix.down and matrix.across):
        names = matrix.down or across
        return {"matrix": (names, names) if matrix.is_square else two}
    by_key = {_key(label).casefold(): label for label in down}
    matched = [name if name in matrix.down else by_key.get(_key(name).casefold(), name) for name in across]
    one: _Names = down, matched
    if matrix.labels_agree:
        return {"matrix": one}
    if _are_numbered(matrix.down) and _are_numbered(matrix.across):
        if not (matrix.is_square and naturals(matrix.across)):
            return {"matrix": (down, down) if matrix.is_square else two}
    elif set(down).isdisjoint(matched):
        if not matrix.is_square:
            return {"matrix": two}
        names = across if _are_numbered(matrix.down) else down
        one = names, names
    # A cross table of an edge list has only the sources for rows, and only the targets for columns.
    return {"matrix": one} if asked else {"matrix": one, "two-mode": two}


def _read(table: Table, matrix: _Matrix, names: _Names) -> Content:
    """The network with an edge for each entry, once no row is known to be short, missing or a sum."""
    if short := _short_row(table, matrix):
        raise ParseError(f"line {short[0]}: expected {matrix.width} entries, but found {len(short[1])}")
    if not matrix.is_square and table.source.format != "two-mode":
        has_gaps = any(len(cells) < matrix.width or "" in cells for _, cells in matrix.rows)
        if not (matrix.down and matrix.across) and (has_gaps or matrix.is_hollow):
            raise ParseError(
                f"the matrix is {len(matrix.rows)} by {matrix.width}, so a row or a column may be missing; "
                "label them all, or give --format two-mode if it has two modes (format= in Python)"
            )
    if total := next(filter(_TOTAL.fullmatch, matrix.down[-1:] + matrix.across[-1:]), None):
        raise ParseError(f"{total!r} may label sums; delete them, or rename it if it is a vertex")
    left, right = names
    if len(set(right)) < len(right):
        raise ParseError(f"the columns of a matrix need different labels, unlike {quoted(matrix.across)}")
    edges = matrix_edges(table.source, matrix.rows, left, right)
    return network(table.source, edges, [*left, *right], kind="matrix", has_decimal_point=False)
