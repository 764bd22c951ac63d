"""Signed graphs, and local search for their assignments."""

from collections.abc import Iterator
from heapq import heappop, heappush
from operator import mul

from ringlab.budget import checked, checkpoint

Graph = list[dict[int, int]]
"""For each vertex, the signed weight of the edge to each neighbour. A positive edge wants equal ends."""

Spins = list[int]
"""For each vertex, 1 for the value 0 and -1 for the value 1."""


def edges(graph: Graph) -> Iterator[tuple[int, int, int]]:
    """Each edge once, with its signed weight."""
    for u, neighbours in enumerate(graph):
        if u % 16 == 0:
            checkpoint()
        for v, weight in neighbours.items():
            if u < v:
                yield u, v, weight


def frustration(graph: Graph, spins: Spins) -> int:
    """The weight of the edges that the spins break."""
    return sum(abs(weight) for u, v, weight in edges(graph) if weight * spins[u] * spins[v] < 0)


def grown(graph: Graph) -> Spins:
    """Spins for a connected graph, always set next where those that are set agree the most."""
    spins, pull = [0] * len(graph), [0] * len(graph)
    heap = [(0, max(range(len(graph)), key=lambda u: len(graph[u])))]
    while heap:
        priority, u = heappop(heap)
        if not spins[u] and priority == -abs(pull[u]):
            checkpoint()
            spins[u] = 1 if pull[u] >= 0 else -1
            for v, weight in graph[u].items():
                if not spins[v]:
                    pull[v] += weight * spins[u]
                    heappush(heap, (-abs(pull[v]), v))
    return spins


def descend(graph: Graph, spins: Spins) -> int:
    """Flip single spins for as long as that pays. It returns twice the weight kept less that broken."""
    # For each vertex, how much cheaper the spin 1 is than -1.
    pull = [sum(map(mul, around.values(), map(spins.__getitem__, around))) for around in checked(graph)]
    pending = [u for u, spin in enumerate(spins) if spin * pull[u] < 0]
    while pending:
        u = pending.pop()
        if spins[u] * pull[u] < 0:
            checkpoint()
            spins[u] = -spins[u]
            for v, weight in graph[u].items():
                pull[v] += 2 * spins[u] * weight
                if spins[v] * pull[v] < 0:
                    pending.append(v)
    return sum(map(mul, spins, pull))
