"""Networks in tables. Each layout that explains the cells is listed, and a table with two is refused."""

import re
from collections.abc import Iterator

from ringlab.errors import ParseError
from ringlab.markup import shorten
from ringlab.minlin.formats import headings
from ringlab.minlin.formats.adjacency import matrix_layouts
from ringlab.minlin.formats.cells import MOST_TITLES, Fit, Layout, Table, column, naturals, usual_width
from ringlab.minlin.formats.edges import check_edge_count, edge_layouts
from ringlab.minlin.formats.networks import Edge, TableRow, listed_network, network, quoted
from ringlab.minlin.formats.signs import SIGNS_ADVICE
from ringlab.minlin.formats.source import Content, Source, ambiguous

_DIMACS_GRAPH = re.compile(r"p\s+(?:edges?|col|mc|max-?cut)\s+[0-9]+\s+[0-9]+")
_MATRIX = "a matrix, it needs numbers or blanks, with different labels only in its first row and column"


def read_table(source: Source) -> Content:
    """The network in the one layout that fits best, among those that the user's format leaves."""
    table = Table(source)
    if any(map(_DIMACS_GRAPH.fullmatch, source.opening)):
        if source.format != "maxcut":
            raise ambiguous("this is a DIMACS graph, whose edges have no signs", maxcut="for its maximum cut")
        return _read_counted(source, list(_without_dimacs_marks(table.rows)))
    check_comments(table)
    table.rows[:0] = commented_header(table)
    layouts = [] if source.format == "matrix" else edge_layouts(table)
    # A table that is far from square is no likelier a matrix than a list, so a long list is spared the trial.
    is_long = len(table.rows) > usual_width(table.rows[-50:]) + 1000
    is_list = source.konect_kind or (is_long and any(layout.fit == Fit.LIKELY for layout in layouts))
    if source.format != "edges" and not is_list:
        layouts += matrix_layouts(table)
    best = max((layout.fit for layout in layouts), default=Fit.ODD)
    if best < Fit.SURE and source.format in (None, "edges", "maxcut") and _begins_with_two_counts(table):
        if source.format is None:
            raise ambiguous(
                f"line {table.rows[0][0]} looks like the counts of a Max-Cut instance",
                maxcut="if an edge of positive weight wants its ends apart",
                edges="if it wants them together",
            )
        return _read_counted(source, table.rows)
    if not layouts:
        raise _no_layout(table)
    chosen = [layout for layout in layouts if layout.fit == best]
    if len(chosen) > 1:
        raise _several(source, chosen)
    try:
        content = chosen[0].read()
    except ParseError as error:
        raise ParseError(f"{error}. If this is {_MATRIX}") if best == Fit.ODD else error from None
    if best < Fit.LIKELY and source.format is None:
        raise _several(source, layouts)
    return content


def read_sif(source: Source) -> Content:
    """Cytoscape's rows: a vertex, then a sign and the vertices that it joins by that sign."""
    table = Table(source)
    check_comments(table)
    edges: list[Edge] = []
    for number, cells in table.rows:
        if len(cells) == 2 or not all(cells):
            raise ParseError(f"line {number}: expected a vertex, a sign and vertices, not {quoted(cells)}")
        edges += ((number, cells[0], v, cells[1], None) for v in cells[2:])
    alone = [cells[0] for _, cells in table.rows if len(cells) == 1]
    return listed_network(source, edges, is_two_mode=False, vertices=alone)


def _several(source: Source, layouts: list[Layout]) -> ParseError:
    """The error that shows each layout, with the option or else the change that chooses it."""
    options = {layout.format: f"for {layout.meaning}" for layout in layouts}
    if source.format is None and len(options) == len(layouts):
        return ambiguous("the cells do not settle the table's layout", **options)
    meanings = " or ".join(layout.meaning for layout in layouts)
    remedies = ", or ".join(dict.fromkeys(layout.remedy for layout in layouts))
    return ParseError(f"the table may be {meanings}; {remedies}")


def _no_layout(table: Table) -> ParseError:
    place = f"line {table.rows[0][0]}: " if table.rows else ""
    if table.source.format == "matrix":
        return ParseError(f"{place}as {_MATRIX}; if the entries are words, {SIGNS_ADVICE}")
    return ParseError(
        f"{place}found neither a system, which begins with a line like 'ring: Z/8', nor a signed edge list, "
        f"whose rows are like 'u,v,-1' or have a header like 'source target sign'; for words, {SIGNS_ADVICE}"
    )


def check_comments(table: Table) -> None:
    """Make sure that no row whose first name begins with # or % passes for a comment."""
    width = usual_width(table.rows[-MOST_TITLES:])
    marked = (line for _, line in table.lines if "#" in line or "%" in line)
    names = {cell for line in marked for cell in table.split(line)} if table.comments else set()
    for number, comment in table.comments:
        cells = table.split(comment)
        is_like_a_row = len(cells) >= 3 and abs(len(cells) - width) <= 1 and table.has_sign(cells[1:])
        is_above = not table.rows or number < table.rows[0][0]
        is_marked = comment.lstrip("#%")[:1].isspace() and (is_above or comment.startswith("#"))
        if names.intersection(cells[:1]) or (is_like_a_row and not is_marked):
            raise ParseError(
                f"line {number}: {shorten(comment)!r} may be a comment or a row; "
                "begin a comment with '# ', and put a name that begins with # or % in double quotes"
            )


def commented_header(table: Table) -> list[TableRow]:
    """A comment above the rows is their header if it names their columns, as SNAP's does, or their labels."""
    rows = table.rows
    if not rows or any(headings.is_header(cells) for _, cells in rows[:MOST_TITLES]):
        return []
    for number, comment in reversed([(n, comment) for n, comment in table.comments if n < rows[0][0]]):
        text = comment.lstrip("#% \t").rpartition(": ")[2]
        for cells in (table.split(text), tuple(re.split(r"[\s,;|]+", text.replace('"', "")))):
            roles = list(map(headings.role, cells))
            has_ends = {"source", "target"} & set(roles) or roles == ["", "", "weight"]
            names_columns = has_ends and headings.is_header(cells) and len(cells) == usual_width(rows[:50])
            names_rows = len(cells) >= len(rows) > 1 and set(cells[-len(rows) :]) == column(rows, 0)
            if names_columns or (names_rows and not naturals(cells)):
                return [(number, cells)]
    return []


def _begins_with_two_counts(table: Table) -> bool:
    counts, rows = naturals(table.rows[0][1]) if table.rows else [], table.rows[1:]
    if len(counts) != 2 or not rows or table.source.konect_kind:
        return False
    return counts[1] == len(rows) or usual_width(rows) == 3


def _read_counted(source: Source, rows: list[TableRow]) -> Content:
    """The numbers of vertices and of edges, and then the edges, which in Max-Cut may lack their weights."""
    (number, cells), *rows = rows
    if len(counts := naturals(cells)) != 2:
        raise ParseError(f"line {number}: expected the numbers of vertices and of edges, not {quoted(cells)}")
    check_edge_count(number, counts[1], len(rows))
    shape = ("u", "v") if usual_width(rows) == 2 and source.format == "maxcut" else ("u", "v", "weight")
    edges: list[Edge] = []
    for number, cells in rows:
        if len(cells) != len(shape) or not (cells[0] and cells[1]):
            raise ParseError(f"line {number}: expected {quoted(shape)}, not {quoted(cells)}")
        u, v = naturals(cells[:2]) or cells[:2]
        edges.append((number, str(u), str(v), cells[2] if len(cells) == 3 else "1", None))
    content = network(source, edges)
    if len(content.unknowns) > counts[0]:
        raise ParseError(f"the edges join {len(content.unknowns):,} vertices, but {counts[0]:,} are counted")
    return content


def _without_dimacs_marks(rows: list[TableRow]) -> Iterator[TableRow]:
    for number, cells in rows:
        if cells[0] in ("p", "e"):
            yield number, cells[2 if cells[0] == "p" else 1 :]
        elif cells[0] != "c":
            raise ParseError(f"line {number}: a line of a DIMACS graph begins with c, p or e")
