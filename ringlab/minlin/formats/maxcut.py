"""Max-Cut instances: a line of counts and then weighted edges, or a DIMACS graph."""

import re
from collections.abc import Iterator
from dataclasses import replace

from ringlab.errors import InputError, ParseError
from ringlab.minlin.formats import attributes
from ringlab.minlin.formats.cells import Row, quoted, usual_width
from ringlab.minlin.formats.edges import as_counts, check_edge_count, konect_line, read_rows
from ringlab.minlin.formats.networks import Edge, Network
from ringlab.minlin.formats.signs import Signs
from ringlab.minlin.formats.source import Content, Source, ambiguous

_DIMACS_GRAPH = re.compile(r"p\s+(?:edges?|col|mc|max-?cut)\s+[0-9]+\s+[0-9]+")


def is_maxcut(source: Source) -> bool:
    """Nothing in such a file says that its edges want their ends apart, so only the user or a suffix can."""
    if any(map(_DIMACS_GRAPH.fullmatch, source.opening)):
        raise ambiguous("this is a DIMACS graph, whose edges have no signs", maxcut="for its maximum cut")
    rows = source.grid.rows
    counts = as_counts(rows[0][1], 2) if len(rows) > 1 else None
    if counts is None or konect_line(source):
        return False
    if counts[1] == len(rows) - 1 or usual_width(rows[1:]) == 3:
        raise ambiguous(
            f"line {rows[0][0]}: {quoted(rows[0][1])} looks like the counts of a Max-Cut instance",
            maxcut="if an edge of positive weight wants its ends apart",
            edges="if it wants them together",
        )
    return False


def read_maxcut(source: Source) -> Content:
    """An edge of positive weight wants its ends apart, so it is a negative edge of a signed network."""
    if source.signs is not None:
        raise InputError("a Max-Cut file has weights and no signs, so it does not take --signs")
    opposite = replace(source, format="maxcut", signs=Signs("-", "+"))
    if attributes.has_dictionaries(source):
        return attributes.read_dictionaries(opposite)
    rows = source.grid.rows
    if any(map(_DIMACS_GRAPH.fullmatch, source.opening)):
        rows = list(_without_dimacs_marks(rows))
    if not rows:
        raise ParseError("the text is empty: a Max-Cut file begins with its numbers of vertices and edges")
    counts = as_counts(rows[0][1], 2)
    if counts is None:
        return read_rows(opposite, rows, two_mode=False)
    check_edge_count(rows[0][0], counts[1], len(rows) - 1)
    return Network(opposite).add(_numbered_edges(rows[1:], counts[0])).content()


def _without_dimacs_marks(rows: list[Row]) -> Iterator[Row]:
    for number, cells in rows:
        if cells[0] == "p":
            yield number, cells[2:]
        elif cells[0] == "e":
            yield number, cells[1:]
        elif cells[0] != "c":
            raise ParseError(f"line {number}: a line of a DIMACS graph begins with c, p or e")


def _numbered_edges(rows: list[Row], vertices: int) -> Iterator[Edge]:
    width = min(3, max(2, usual_width(rows)))
    for number, cells in rows:
        ends = as_counts(cells[:2], 2)
        if ends is None or len(cells) != width:
            shape = "u v weight" if width == 3 else "u v"
            raise ParseError(f"line {number}: expected the numbers '{shape}', not {quoted(cells)}")
        if max(ends) > vertices:
            raise ParseError(f"line {number}: there is no vertex {max(ends)} among the {vertices:,} counted")
        yield number, str(ends[0]), str(ends[1]), cells[2] if width == 3 else "1", None
