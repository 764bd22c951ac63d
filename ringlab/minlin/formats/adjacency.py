"""Adjacency matrices, with or without labels, as pandas, R, numpy and spreadsheets save them."""

import re
from collections.abc import Iterator, Sequence
from typing import Literal, NamedTuple

from ringlab.budget import checkpoint
from ringlab.errors import ParseError
from ringlab.markup import shorten
from ringlab.minlin.formats import headings
from ringlab.minlin.formats.cells import Cells, Row, column, quoted, usual_width
from ringlab.minlin.formats.lines import warn
from ringlab.minlin.formats.networks import Edge, Network
from ringlab.minlin.formats.signs import is_negative, signed_number
from ringlab.minlin.formats.source import Content, Source, ambiguous

_BLANKS = frozenset(["", "NA", "NaN", "nan", "N/A", "."])
_NUMBERED = re.compile(r"[VX]?([0-9]{1,9})|\[,?([0-9]{1,9}),?\]")
_MOST_TITLES = 4


class _Matrix(NamedTuple):
    titles: list[Row]
    column_labels: Cells | None
    row_labels: Cells | None
    rows: list[Row]
    """The entries, without the labels."""
    corner: str | None
    """The heading above the row labels, if there is a cell for it."""

    @property
    def width(self) -> int:
        if self.column_labels is not None:
            return len(self.column_labels)
        return max(len(cells) for _, cells in self.rows)

    def entries(self) -> list[Row]:
        return [(number, cells + ("",) * (self.width - len(cells))) for number, cells in self.rows]


def matrix_edges(rows: list[Row], left: Sequence[str], right: Sequence[str]) -> Iterator[Edge]:
    """An edge for each entry, zeros included. In a symmetric matrix, an entry and its mirror are one edge."""
    symmetric = list(left) == list(right) and _is_symmetric(rows)
    for i, (number, cells) in enumerate(rows):
        for j in range(i if symmetric else 0, len(cells)):
            is_empty_loop = left[i] == right[j] and signed_number(cells[j]) == 0
            if cells[j] not in _BLANKS and not is_empty_loop:
                yield number, left[i], right[j], cells[j], None


def _is_symmetric(rows: list[Row]) -> bool:
    if any(len(cells) != len(rows) for _, cells in rows):
        return False
    for i, (_, cells) in enumerate(rows):
        checkpoint()
        if any(_value(cells[j]) != _value(rows[j][1][i]) for j in range(i)):
            return False
    return True


def _value(cell: str) -> object:
    if cell in _BLANKS:
        return 0
    number = signed_number(cell)
    return cell.casefold() if number is None else number


def _is_entry(source: Source, cell: str) -> bool:
    return cell in _BLANKS or signed_number(cell) is not None or source.labels.sign(cell) is not None


def _key(label: str) -> str:
    """A label as it is compared across the two sides: R turns 7 into X7, and Ann Lee into Ann.Lee."""
    if numbered := _NUMBERED.fullmatch(label):
        return numbered[2] if numbered[1] is None else numbered[1]
    return re.sub(r"\W", ".", label)


def _are_numbered(labels: Sequence[str]) -> bool:
    """Whether the labels only count the places, from 0 or from 1."""
    keys = list(map(_key, labels))
    return any(keys == [str(i) for i in range(start, start + len(keys))] for start in (0, 1))


def _as_matrix(source: Source) -> _Matrix | None:
    """The rows as titles, labels and entries, if they can be a matrix."""
    rows = source.grid.rows
    start = 0
    while start < min(_MOST_TITLES, len(rows) - 2) and _is_title(source, rows[start][1], rows[-1][1]):
        start += 1
    titles, rows = rows[:start], rows[start:]
    if not rows:
        return None
    header, body = rows[0][1], rows[1:]
    has_header = len(body) > 0 and _is_header(source, header, body)
    if not has_header:
        body = rows
    firsts = tuple(cells[0] for _, cells in body)
    has_row_labels = not all(_is_entry(source, cell) for cell in firsts)
    corner = None
    if has_header:
        is_short = usual_width(body) == len(header) + 1
        is_numbered = signed_number(header[0]) is None and sorted(header[1:]) == sorted(firsts)
        has_row_labels = has_row_labels or is_short or is_numbered or not header[0]
        if has_row_labels and not is_short:
            corner, header = header[0], header[1:]
    skipped = 1 if has_row_labels else 0
    for _, cells in body:
        checkpoint()
        if not all(_is_entry(source, cell) for cell in cells[skipped:]):
            return None
    entries = [(number, cells[skipped:]) for number, cells in body]
    return _Matrix(
        titles, header if has_header else None, firsts if has_row_labels else None, entries, corner
    )


def _is_title(source: Source, cells: Cells, last: Cells) -> bool:
    """Whether a row is too short for a header, and is words or the size of the matrix."""
    if len(cells) == 1 and cells[0].isdecimal() and int(cells[0][:9]) == len(last) > 1:
        return True
    return len(cells) < max(2, len(last) - 1) and not any(_is_entry(source, cell) for cell in cells)


def _is_header(source: Source, cells: Cells, body: list[Row]) -> bool:
    if not all(_is_entry(source, cell) for cell in cells[1:]):
        return True
    if len(cells) == len(body) and _are_numbered(cells):
        return True
    if signed_number(cells[0]) is not None or len(cells) < 3:
        return False
    # Numbers after an empty or named corner are labels if they count, or if the rows have them too.
    if sorted(cells[1:]) == sorted(row[0] for _, row in body):
        return True
    return cells[0] == "" and _are_numbered(cells[1:])


def is_matrix(source: Source) -> bool:
    """Whether the rows are an adjacency matrix. If they may be an edge list too, an error says so."""
    rows = source.grid.rows
    if len(rows) > max(1000, usual_width(rows[:50]) + _MOST_TITLES + 1) and usual_width(rows[:50]) <= 4:
        return False
    _refuse_late_labels(rows)
    matrix = _as_matrix(source)
    if matrix is None or matrix.width < 2:
        return False
    across, down = matrix.column_labels, matrix.row_labels
    if across and down and sorted(map(_key, across)) == sorted(map(_key, down)):
        return True
    if across and headings.is_header(("", *across)):
        return False
    reading = _likely_reading(matrix)
    if reading == "either":
        raise ambiguous(
            "this may be an adjacency matrix or an edge list",
            matrix="for a matrix",
            edges="for rows like 'u,v,-1'",
        )
    return reading == "matrix"


def _refuse_late_labels(rows: list[Row]) -> None:
    """A matrix whose rows have their labels in a later column must not pass for an edge list with a title."""
    if len(rows) < 4:
        return
    (number, header), body = rows[0], rows[1:]
    labels = {cell for cell in header if cell and signed_number(cell) is None}
    if len(labels) != len(body) or not column(body, 0).isdisjoint(labels):
        return
    if any(column(body, j) == labels for j in range(1, len(body) + 1)):
        raise ParseError(f"line {number}: this is a matrix, and the labels of its rows must come first")


def _likely_reading(matrix: _Matrix) -> Literal["matrix", "either", "edges"]:
    """Whether only a matrix looks like this, or an edge list can too, or nothing speaks for a matrix."""
    entries = [cells for _, cells in matrix.entries()]
    are_signs = all(_value(cell) in (1, 0, -1) for cells in entries for cell in cells)
    # Read as an edge list, these cells would be vertices.
    ends = [cell for cells in entries for cell in cells[: 1 if matrix.row_labels else 2]]
    has_odd_vertices = any(is_negative(cell) or cell in _BLANKS for cell in ends)

    # pandas leaves the corner empty, both in a matrix and above the index of an edge list.
    if matrix.corner == "" and matrix.row_labels:
        if matrix.width == 3 and not has_odd_vertices and _are_numbered(matrix.row_labels):
            return "either"
        return "matrix"

    # A square table is seldom symmetric, or constant on its diagonal, by chance.
    if len(entries) == matrix.width:
        has_diagonal = len({_value(cells[i]) for i, cells in enumerate(entries)}) == 1
        is_symmetric = _is_symmetric(matrix.entries())
        is_wide = matrix.width > 3
        if has_odd_vertices and (are_signs or has_diagonal or is_symmetric or is_wide):
            return "matrix"
        if has_diagonal and (are_signs or is_symmetric or _value(entries[0][0]) == 0):
            return "matrix" if is_wide else "either"
        if is_symmetric and matrix.width > 2:
            return "matrix" if is_wide else "either"
        if matrix.width > 4:
            return "either"

    # Any other table may be a two-mode matrix, if it would make a strange edge list.
    total_width = matrix.width + (1 if matrix.row_labels else 0)
    if has_odd_vertices and (are_signs or total_width > 3) and ends[0] != "":
        return "either"
    if are_signs and total_width > 3:
        return "either"
    return "edges"


def is_two_mode_matrix(source: Source) -> bool:
    """Whether a file that the user calls two-mode is a matrix. Three columns of numbers are a list."""
    try:
        return is_matrix(source)
    except ParseError:
        matrix = _as_matrix(source)
        return matrix is not None and (matrix.width > 3 or matrix.corner == "")


def read_matrix(source: Source) -> Content:
    """The network with an edge for each entry. It is two-mode if rows and columns are different vertices."""
    matrix = _as_matrix(source)
    if matrix is None or not matrix.width:
        raise ParseError(
            "expected a matrix, whose entries are numbers or blank, with labels only in its first row and "
            "column; entries that are words need --signs POSITIVE,NEGATIVE (signs= in Python)"
        )
    _check_shape(source, matrix)
    for number, cells in matrix.titles:
        warn(f"line {number} is read as a title: {quoted(cells)}")
    rows = matrix.entries()
    left = matrix.row_labels or _numbers(len(rows))
    right = matrix.column_labels or _numbers(matrix.width)
    one_mode = _one_mode_names(source, matrix)
    if one_mode is None:
        left, right = [f"left_{name}" for name in left], [f"right_{name}" for name in right]
    else:
        left, right = one_mode
    if sorted(left) == sorted(right):  # Put the columns in the order of the rows.
        places = {name: j for j, name in enumerate(right)}
        rows = [(number, tuple(cells[places[name]] for name in left)) for number, cells in rows]
        right = left
    network = Network(source, decimal_point=False).add(without_zeros(source, matrix_edges(rows, left, right)))
    return network.content([*left, *right], heading="weight")


def without_zeros(source: Source, edges: Iterator[Edge]) -> Iterator[Edge]:
    """The edges of a matrix. Zeros are kept where they may be a sign: as a label, or beside ones alone."""
    found = list(edges)
    values = {_value(cell) for _, _, _, cell, _ in found}
    keeps_zeros = values == {0, 1} if source.signs is None else source.signs.sign("0") != 0
    return (edge for edge in found if keeps_zeros or _value(edge[3]) != 0)


def _numbers(count: int) -> Sequence[str]:
    return [str(i + 1) for i in range(count)]


def _check_shape(source: Source, matrix: _Matrix) -> None:
    """Every row has an entry for each column, unless the matrix is given by its lower triangle."""
    for side, labels in (("rows", matrix.row_labels), ("columns", matrix.column_labels)):
        if labels and (not all(labels) or len(set(labels)) < len(labels)):
            raise ParseError(f"the {side} of a matrix need different labels, unlike {quoted(labels)}")
    if all(len(cells) == i + 1 for i, (_, cells) in enumerate(matrix.rows)):
        return
    skipped = 1 if matrix.row_labels else 0
    for number, cells in matrix.rows:
        if len(cells) > matrix.width or source.grid.full_width(number) - skipped < matrix.width:
            raise ParseError(f"line {number}: expected {matrix.width} entries, but found {len(cells)}")


def _one_mode_names(source: Source, matrix: _Matrix) -> tuple[Sequence[str], Sequence[str]] | None:
    """The vertices of the rows and of the columns, or None if they are two different sets."""
    if source.format == "two-mode":
        return None
    down, across = matrix.row_labels, matrix.column_labels
    is_square = len(matrix.rows) == matrix.width
    if down is None or across is None:
        if not is_square:
            return None
        labels = across if down is None else down
        names = _numbers(matrix.width) if labels is None else labels
        return names, names
    by_key = {_key(label): label for label in down}
    if set(down) == set(across) or len(by_key) < len(down):
        return down, across
    matched = [by_key.get(_key(label), label) for label in across]
    if sorted(matched) == sorted(down):
        return down, matched
    if _are_numbered(down) and _are_numbered(across):
        return (down, down) if is_square else None
    if shared := set(matched) & set(down):
        # A cross table of an edge list has only the sources for rows, and only the targets for columns.
        if source.format is None:
            raise ambiguous(
                f"{shorten(min(shared))!r} labels a row and a column, but other labels are on one side only",
                matrix="if it is one vertex",
                two_mode="if rows and columns are different sets",
            )
        return down, matched
    if not is_square:
        return None
    names = across if _are_numbered(down) else down
    if source.format == "matrix":
        return names, names
    if _are_numbered(down) or _are_numbered(across) or _is_symmetric(matrix.entries()):
        raise ambiguous(
            "the matrix is square, but its rows and columns have different labels",
            matrix="if row i and column i are one vertex",
            two_mode="if they are two",
        )
    return None
