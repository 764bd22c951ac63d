"""A lower bound from frustrated cycles: those with an odd number of negative edges, which are the cores."""

from collections.abc import Iterator
from itertools import pairwise

from ringlab.budget import checkpoint
from ringlab.minlin.exact.signed.spins import Graph, Spins, edges

# Short cycles use up less of the graph, so they are taken first.
_PATH_LENGTHS = (2, 3, 4, 6)


def packed_cycles(graph: Graph, spins: Spins) -> Iterator[tuple[list[int], int]]:
    """Frustrated cycles with prices, such that the cycles through an edge cost no more than it weighs.

    Each has one edge that the spins break, since only such a packing can prove the spins optimal.
    """
    spare: Graph = [{} for _ in graph]
    unpaid = {}
    for u, v, weight in edges(graph):
        if weight * spins[u] * spins[v] > 0:
            spare[u][v] = spare[v][u] = abs(weight)
        else:
            unpaid[u, v] = abs(weight)
    for longest in (*_PATH_LENGTHS, len(graph)):
        for u, v in sorted(unpaid, key=lambda edge: min(len(spare[edge[0]]), len(spare[edge[1]]))):
            while unpaid[u, v] and (path := _shortest_path(spare, u, v, longest)):
                price = min(unpaid[u, v], *(spare[a][b] for a, b in pairwise(path)))
                unpaid[u, v] -= price
                for a, b in pairwise(path):
                    spare[a][b] = spare[b][a] = spare[a][b] - price
                    if not spare[a][b]:
                        del spare[a][b], spare[b][a]
                yield path, price


def _shortest_path(graph: Graph, source: int, target: int, longest: int) -> list[int] | None:
    """By breadth-first search from both ends, always at the end with less to look at."""
    near, far = {source: source}, {target: target}
    front, back = [source], [target]
    for _ in range(longest):
        checkpoint()
        if sum(map(len, map(graph.__getitem__, front))) > sum(map(len, map(graph.__getitem__, back))):
            near, far, front, back = far, near, back, front
        reached = []
        for u in front:
            if not far.keys().isdisjoint(graph[u].keys()):
                return _to_root(near, u)[::-1] + _to_root(far, next(filter(far.__contains__, graph[u])))
        for u in front:
            for v in graph[u]:
                if v not in near:
                    near[v] = u
                    reached.append(v)
        if not reached:
            break
        front = reached
    return None


def _to_root(parents: dict[int, int], start: int) -> list[int]:
    path = [start]
    while parents[path[-1]] != path[-1]:
        path.append(parents[path[-1]])
    return path
