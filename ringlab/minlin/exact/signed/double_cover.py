"""Frustrated cycles whose edges' shares add up to less than 1, for branch and cut.

The lightest one through a vertex is a shortest path between its two copies in the double cover, in which
the negative edges change sides. On a grid, a search that only avoids the large shares needs far more rounds.
"""

from collections.abc import Mapping
from itertools import pairwise
from random import Random

from more_itertools import chunked
from scipy.sparse import csr_matrix
from scipy.sparse.csgraph import dijkstra

from ringlab.budget import checkpoint
from ringlab.minlin.exact.packings import is_missed
from ringlab.minlin.linear.arithmetic import ONE, Row, ends

_LEAST_LENGTH = 1e-5
_SOURCES_A_BATCH = 32
_CYCLES_A_ROUND = 400


def light_cycles(rows: Mapping[int, Row], shares: Mapping[int, float], rng: Random) -> list[list[int]]:
    """For rows in two unknowns over Z/2. Each cycle has a negative edge, so Dijkstra starts at those."""
    vertices: dict[int, int] = {}
    arcs: dict[tuple[int, int], tuple[float, int]] = {}
    sources = set()
    for number, row in rows.items():
        checkpoint()
        # The copies of vertex u are 2u and 2u + 1. Small random lengths favour short and varied cycles.
        u, v = (vertices.setdefault(end, len(vertices)) for end in ends(row))
        arc = shares.get(number, 0) + _LEAST_LENGTH * (1 + rng.random()), number
        for side in (0, 1):
            tail, head = 2 * u + side, 2 * v + (1 - side if ONE in row else side)
            arcs[tail, head] = arcs[head, tail] = min(arc, arcs.get((tail, head), arc))
        if ONE in row:
            sources.add(2 * u)
    lengths = [length for length, _ in arcs.values()]
    cover = csr_matrix((lengths, tuple(zip(*arcs, strict=True))), shape=(2 * len(vertices),) * 2)

    cycles: dict[frozenset[int], None] = {}
    for batch in chunked(rng.sample(sorted(sources), len(sources)), _SOURCES_A_BATCH):
        checkpoint()
        _, trees = dijkstra(cover, indices=batch, return_predecessors=True, limit=1)
        for source, parents in zip(batch, trees, strict=True):
            if parents[source + 1] >= 0:
                cycle = frozenset(arcs[arc][1] for arc in pairwise(_first_cycle(source + 1, parents.data)))
                if is_missed(cycle, shares):
                    cycles[cycle] = None
        if len(cycles) >= _CYCLES_A_ROUND:
            break
    return list(map(sorted, cycles))


def _first_cycle(start: int, parents: memoryview) -> list[int]:
    """The first stretch of the path to the root that joins the two copies of some vertex."""
    path = [start]
    positions = {start: 0}
    while (other_copy := path[-1] ^ 1) not in positions:
        path.append(parents[path[-1]])
        positions[path[-1]] = len(path) - 1
    return path[positions[other_copy] :]
