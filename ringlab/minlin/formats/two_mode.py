"""Two-mode networks, whose edges join two different sets of vertices, as edge lists or matrices."""

from ringlab.minlin.formats import adjacency, attributes
from ringlab.minlin.formats.cells import column, quoted
from ringlab.minlin.formats.edges import as_counts, check_edge_count, konect_line, read_rows
from ringlab.minlin.formats.signs import signed_number
from ringlab.minlin.formats.source import Content, Source, ambiguous


def _begins_with_three_counts(source: Source) -> bool:
    """Whether the first row can be the sizes of the two sides and the number of edges."""
    rows = source.grid.rows
    counts = as_counts(rows[0][1], 3) if len(rows) > 1 else None
    if counts is None or konect_line(source):
        return False
    left, right, edges = counts
    body = rows[1:]
    if len(column(body, 0)) > left or len(column(body, 1)) > right or source.labels.sign(str(edges)) == -1:
        return False
    if edges == len(body):
        return True
    # The file may be cut short. The count then stands out among signs.
    return edges > 2 and all(signed_number(cell) in (1, 0, -1, None) for cell in column(body, 2))


def is_two_mode(source: Source) -> bool:
    if konect := konect_line(source):
        return konect["kind"].lower() == "bip"
    if _begins_with_three_counts(source):
        number, cells = source.grid.rows[0]
        raise ambiguous(
            f"line {number}: {quoted(cells)} may be a title of three counts, or an edge",
            two_mode="if the two columns number different sets of vertices",
            edges="if they number one set, with # in front of any counts",
        )
    return False


def read_two_mode(source: Source) -> Content:
    if attributes.has_dictionaries(source):
        return attributes.read_dictionaries(source)
    rows = source.grid.rows
    if _begins_with_three_counts(source):
        check_edge_count(rows[0][0], int(rows[0][1][2]), len(rows) - 1)
        return read_rows(source, rows[1:], two_mode=True)
    if not konect_line(source) and adjacency.is_two_mode_matrix(source):
        return adjacency.read_matrix(source)
    return read_rows(source, rows, two_mode=True)
