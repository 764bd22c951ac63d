"""Splitting rows where they hang together by a single unknown."""

from collections.abc import Iterator, Mapping
from functools import reduce
from itertools import pairwise

from ringlab.budget import checkpoint
from ringlab.minlin.linear.arithmetic import ONE, Arithmetic, Row


def vertices_of(arithmetic: Arithmetic, row: Row) -> list[int]:
    """Its unknowns, and ONE for the ground unless its coefficients add up to 0."""
    unknowns = [unknown for unknown in row if unknown != ONE]
    return [*unknowns, ONE] if reduce(arithmetic.add, (row[u] for u in unknowns), 0) else unknowns


def blocks(arithmetic: Arithmetic, rows: Mapping[int, Row]) -> Iterator[dict[int, Row]]:
    """The 2-connected blocks of the rows. A set of rows is consistent if its part in each block is.

    Give each row a term in one further unknown, the ground, so that its coefficients add up to 0. Adding
    one element to all values then changes nothing. So the solutions of two blocks can be made to agree on
    the unknown that they share, and at last the ground can be made 0.
    """
    import networkx as nx

    graph = nx.Graph()
    for number, row in rows.items():
        checkpoint()
        vertices = vertices_of(arithmetic, row)
        if not vertices:
            yield {number: row}
            continue
        # A cycle through its vertices keeps a row in one block.
        graph.add_edges_from(pairwise([*vertices, vertices[0]]))
        graph[vertices[0]][vertices[1]].setdefault("numbers", []).append(number)
    for edges in nx.biconnected_component_edges(graph):
        checkpoint()
        yield {number: rows[number] for u, v in edges for number in graph[u][v].get("numbers", ())}
