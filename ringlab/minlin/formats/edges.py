"""Edge lists: a row for each edge, with its two vertices and its sign."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from ringlab.errors import ParseError, RinglabError, located
from ringlab.markup import shorten
from ringlab.minlin.formats import attributes, headings
from ringlab.minlin.formats.cells import Cells, Grid, Row, column, quoted, usual_width
from ringlab.minlin.formats.headings import SignColumns
from ringlab.minlin.formats.lines import warn
from ringlab.minlin.formats.networks import Edge, Network, check_spellings, on_two_sides
from ringlab.minlin.formats.signs import SIGNS_ADVICE, is_negative, signed_number
from ringlab.minlin.formats.source import Content, Source, ambiguous

_MOST_TITLES = 4
_MOST_WARNINGS = 5
_COUNT = re.compile(r"[0-9]{1,18}")
_KONECT = re.compile(r"%\s*(?P<kind>sym|asym|bip)(?:\s+(?P<weights>\w+))?\s*", re.IGNORECASE)
_COMMENTED_EDGE = re.compile(r"#\w+([\t;,| ])#?\w+\1[-+]?1")


class _Layout(NamedTuple):
    """The rows that are edges, and the meaning of their columns."""

    rows: list[Row]
    width: int
    ends: tuple[int, int] = (0, 1)
    signs: SignColumns = SignColumns(2)
    header: Cells = ()


def konect_line(source: Source) -> re.Match[str] | None:
    """The first line of a file from the KONECT collection, like `% bip signed`."""
    return _KONECT.fullmatch(source.opening[0]) if source.opening else None


def as_counts(cells: Cells, length: int) -> list[int] | None:
    """The numbers in a row, if it has just `length` cells and each is a whole number."""
    if len(cells) == length and all(map(_COUNT.fullmatch, cells)):
        return list(map(int, cells))
    return None


def check_edge_count(number: int, promised: int, found: int) -> None:
    if promised != found:
        raise ParseError(f"line {number} counts {promised:,} edges, but {found:,} follow")


def read_edges(source: Source) -> Content:
    if attributes.has_dictionaries(source):
        return attributes.read_dictionaries(source)
    rows = source.grid.rows
    if len(rows) > 1 and rows[0][1][1:] == (str(len(rows) - 1),) and rows[0][1][0].isdecimal():
        rows = rows[1:]  # These are the numbers of vertices and of edges.
    return read_rows(source, rows, two_mode=False)


def read_rows(source: Source, rows: list[Row], *, two_mode: bool) -> Content:
    """The network in some rows of the source, which may begin with titles and a header."""
    konect = konect_line(source)
    if konect and konect["weights"] == "dynamic":
        raise ParseError(
            "line 1: in a dynamic KONECT network, 1 and -1 add and remove edges, and are no signs"
        )
    layout = _named_layout(source, rows)
    if layout is None:
        layout = _plain_layout(source, rows)
    _check_unused(source, layout)
    for number, comment in source.grid.comments.items():
        if _COMMENTED_EDGE.fullmatch(comment):
            warn(f"line {number} is read as a comment; put its first name in quotes if it is an edge")
    edges = _edges(layout)
    if two_mode:
        edges = on_two_sides(edges)
    elif source.format is None:
        _check_one_mode(layout)
    content = Network(source, decimal_point=False).add(edges).content(heading=layout.signs.heading)
    check_spellings(source, content.unknowns)
    return content


def _edges(layout: _Layout) -> Iterator[Edge]:
    (first, second), (sign, weight, _) = layout.ends, layout.signs
    last = max(place for place in (first, second, sign, weight) if place is not None)
    for number, cells in layout.rows:
        if not last < len(cells) <= layout.width:
            found = shorten(" | ".join(cells))
            raise ParseError(
                f"line {number}: expected {layout.width} cells, but found {len(cells)}: {found!r}"
            )
        if not cells[first] or not cells[second]:
            raise ParseError(f"line {number}: an edge needs two vertices, and one cell is empty")
        yield number, cells[first], cells[second], cells[sign], None if weight is None else cells[weight]


def _named_layout(source: Source, rows: list[Row]) -> _Layout | None:
    """The layout that a header gives, if there is one."""
    rows = _with_commented_header(source.grid, rows)
    for position, (number, header) in enumerate(rows[: _MOST_TITLES + 1]):
        is_edge = len(header) >= 3 and source.labels.sign(header[2]) is not None
        if is_edge or not headings.is_header(header):
            continue
        body = rows[position + 1 :]
        if not body:
            raise ParseError(f"line {number}: the header is followed by no edge")
        if _has_row_names(source.grid, header, body):
            header = ("", *header)
        try:
            layout = _under_header(source, header, body)
        except RinglabError as error:
            raise located(error, f"line {number}") from None
        _check_titles(rows[:position], layout)
        return layout
    return None


def _under_header(source: Source, header: Cells, body: list[Row]) -> _Layout:
    ends = headings.end_columns(header)
    free = [i for i in range(len(header)) if i not in ends]
    signs = headings.sign_columns(header, free, lambda i: column(body, i), source.signs)
    return _Layout(body, len(header), ends, signs, header)


def _with_commented_header(grid: Grid, rows: list[Row]) -> list[Row]:
    """A comment just above the edges may be their header, as in the files of SNAP."""
    if not rows or any(headings.is_header(cells) for _, cells in rows[:_MOST_TITLES]):
        return rows
    number = max((number for number in grid.comments if number < rows[0][0]), default=None)
    if number is None:
        return rows
    comment = grid.comments[number].lstrip("#% \t").replace('"', "")
    for cells in (grid.split(comment, number), tuple(re.split(r"[\s,;|]+", comment.strip()))):
        roles = set(map(headings.role, cells))
        if len(cells) == len(rows[0][1]) and headings.is_header(cells) and roles & {"source", "target"}:
            return [(number, cells), *rows]
    return rows


def _has_row_names(grid: Grid, header: Cells, body: list[Row]) -> bool:
    """R's write.table puts a quoted number before each row, under no heading."""
    return all(
        len(cells) == len(header) + 1
        and grid.lines[number].startswith(f'"{cells[0]}"')
        and cells[0].isdecimal()
        for number, cells in body
    )


def _plain_layout(source: Source, rows: list[Row]) -> _Layout:
    """Two vertices and then the sign, from the first row that has one."""
    for position, (_, cells) in enumerate(rows[: _MOST_TITLES + 1]):
        if len(cells) >= 3 and source.labels.sign(cells[2]) is not None:
            body = rows[position:]
            layout = _Layout(body, max(usual_width(body), 3))
            _check_titles(rows[:position], layout)
            if source.format is None:
                _check_first_edge(body)
            return layout
    place = f"line {rows[0][0]}: " if rows else ""
    message = (
        f"{place}found neither a system, which begins with a line like 'ring: Z/8', "
        "nor a signed edge list, whose rows are like 'u,v,-1'"
    )
    if usual_width(rows) >= 3:
        below_header = rows[1:] if len(rows) > 1 else rows
        found = shorten(", ".join(sorted(column(below_header, 2))[:6]))
        message += f"; if the third column ({found}) holds the signs, {SIGNS_ADVICE}"
    raise ParseError(message)


def _vertices(rows: list[Row], ends: tuple[int, int] = (0, 1)) -> set[str]:
    return column(rows, ends[0]) | column(rows, ends[1])


def _check_titles(titles: list[Row], layout: _Layout) -> None:
    """Make sure that no faulty edge passes for a title."""
    for number, cells in titles:
        names = _vertices([(number, cells)], layout.ends)
        if len(cells) <= max(4, layout.width) and names & _vertices(layout.rows, layout.ends):
            raise ParseError(
                f"line {number}: {quoted(cells)} names a vertex, but is not one of the edges; "
                "give it two vertices and a sign, or put # in front if it is a title"
            )
        warn(f"line {number} is read as a title or header, not an edge: {quoted(cells)}")


def _check_first_edge(rows: list[Row]) -> None:
    """Make sure that neither a title, like 'Highland tribes 1954', nor pandas's 0,1,2 passes for an edge."""
    (number, cells), others = rows[0], rows[1:]
    units = (1, 0, -1)
    if signed_number(cells[2]) in units or len(others) < 2:
        return
    if all(signed_number(cell) in units for cell in column(others, 2)) and (
        cells == ("0", "1", "2") or _vertices(others).isdisjoint(cells[:2])
    ):
        raise ambiguous(
            f"line {number}: {quoted(cells)} may be a title or a weighted edge, and a title needs # in front",
            edges="for an edge",
        )


def _check_unused(source: Source, layout: _Layout) -> None:
    """Make sure that the signs or the weights are not in a column that is passed over."""
    used = (*layout.ends, layout.signs.sign, layout.signs.weight)
    unused = [i for i in range(layout.width) if i not in used]
    if not unused:
        return
    signs = column(layout.rows, layout.signs.sign)
    for i in unused:
        if layout.header and headings.role(layout.header[i]) == "note":
            continue
        cells = column(layout.rows, i)
        if source.signs is None and not any(map(is_negative, signs)):
            headings.refuse_other_signs(f"column {i + 1}", cells)
        if i == 3 and not layout.header and _may_be_weights(source, signs, cells):
            raise ambiguous(
                "column 4 may hold the weights, which the header 'source target sign weight' would say",
                edges="to pass over that column",
            )
    # pandas and R save their index under no heading.
    named = [i for i in unused if not layout.header or layout.header[i]]
    for i in named[:_MOST_WARNINGS]:
        warn(f"column {i + 1} is not used; a header can name it 'sign' or 'weight'")


def _may_be_weights(source: Source, signs: set[str], cells: set[str]) -> bool:
    if source.format is not None or not source.weighted or konect_line(source):
        return False
    if source.labels.are_sized and any(signed_number(cell) not in (1, 0, -1) for cell in signs):
        return False
    numbers = set(map(signed_number, cells))
    return None not in numbers and numbers != {1} and not headings.are_times(cells)


def _check_one_mode(layout: _Layout) -> None:
    """Under a header like 'user,item,rating', user 1 and item 1 are hardly one vertex."""
    if not layout.header:
        return
    first, second = (layout.header[i] for i in layout.ends)
    shared = column(layout.rows, layout.ends[0]) & column(layout.rows, layout.ends[1])
    if shared and headings.names_items(first) != headings.names_items(second):
        raise ambiguous(
            f"{shorten(min(shared))!r} is both under {shorten(first)!r} and under {shorten(second)!r}",
            two_mode="for two vertices",
            edges="for one",
        )
