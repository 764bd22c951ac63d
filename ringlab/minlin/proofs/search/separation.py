"""Finding cores that a fractional deletion does not hit: those whose shares add up to less than 1."""

from collections.abc import Iterator, Mapping
from itertools import pairwise
from random import Random

from ringlab.budget import checkpoint
from ringlab.minlin.exact.incumbent import Incumbent
from ringlab.minlin.exact.signed.cycles import packed_cycles
from ringlab.minlin.exact.signed.spins import Graph
from ringlab.minlin.linear.arithmetic import ONE
from ringlab.minlin.proofs.search.parts import Core, Part, ends

Shares = Mapping[int, float]
"""How much of each equation is deleted, where that is more than 0."""

_LEAST_VIOLATION = 1e-4
_THRESHOLDS = (0, 0.15, 0.3, 0.45)
_LEAST_LENGTH = 1e-5
_SOURCES_A_BATCH = 32
_CYCLES_A_ROUND = 400


def _is_missed(core: Core, shares: Shares) -> bool:
    return sum(shares.get(number, 0) for number in core) < 1 - _LEAST_VIOLATION


class CoresByRepair:
    """Over any ring: delete the equations with large shares, and try to satisfy all others.

    That is a heuristic, but for shares of 0 and 1 it finds a core or else lowers the part's target.
    """

    def __init__(self, part: Part) -> None:
        self._part, self._random = part, Random(0)
        self._numbers = part.numbers
        soft = part.question.weights
        hard = 1 + sum(soft.get(number, 0) for number in self._numbers)
        rows = {index: part.rows[number] for index, number in enumerate(self._numbers)}
        weights = [soft.get(number, hard) for number in self._numbers]
        self._incumbent = Incumbent(part.factors.assignments(rows), weights, hard)

    def first_cores(self) -> Iterator[Core]:
        """Cores that make a good packing when each in turn takes the highest price that it can."""
        return self._avoiding(set())

    def missed_by(self, shares: Shares) -> list[Core]:
        cores = []
        for threshold in _THRESHOLDS:
            deleted = {n for n, share in shares.items() if share > threshold * self._random.uniform(0.5, 1.5)}
            cores += [core for core in self._avoiding(deleted) if _is_missed(core, shares)]
            if cores:
                break
        return cores

    def _avoiding(self, deleted: set[int]) -> Iterator[Core]:
        indices = {index for index, number in enumerate(self._numbers) if number in deleted}
        for _ in self._incumbent.pack(indices):
            yield frozenset(self._numbers[index] for index in self._incumbent.cores.pop())
        self._part.target = min(self._part.target, self._incumbent.cost)


class FrustratedCycles:
    """In a signed graph the cores are the cycles with an odd number of broken edges.

    The lightest through a vertex is a shortest path between its two copies in the double cover, in which
    the broken edges change sides.
    """

    def __init__(self, part: Part) -> None:
        self._part, self._random = part, Random(0)
        self._edges: dict[int, tuple[int, int, bool]] = {}
        vertices: dict[int, int] = {}
        for number, row in part.rows.items():
            u, v = (vertices.setdefault(end, len(vertices)) for end in ends(row))
            self._edges[number] = (u, v, ONE in row)
        self._size = len(vertices)
        self._sources = sorted({u for u, _, is_broken in self._edges.values() if is_broken})

    def first_cores(self) -> Iterator[Core]:
        """Loops, pairs of opposite edges, and then short cycles among the weight that those leave."""
        graph: Graph = [{} for _ in range(self._size)]
        strongest: dict[tuple[int, int], int] = {}
        for number, (u, v, is_broken) in self._edges.items():
            if u == v:
                yield frozenset([number])
                continue
            weight = self._part.question.weights.get(number, self._part.target)
            if is_broken:
                weight = -weight
            old = graph[u].get(v, 0)
            if old * weight < 0:
                yield frozenset([strongest[u, v], number])
            if abs(weight) > abs(old):
                strongest[u, v] = strongest[v, u] = number
            graph[u][v] = graph[v][u] = old + weight
        graph = [{v: weight for v, weight in neighbours.items() if weight != 0} for neighbours in graph]
        for cycle, _ in packed_cycles(graph, [1] * self._size):
            yield frozenset(strongest[edge] for edge in pairwise([*cycle, cycle[0]]))

    def missed_by(self, shares: Shares) -> list[Core]:
        """Frustrated cycles whose shares add up to less than 1, by one run of Dijkstra for each source.

        Every frustrated cycle has a broken edge, and so passes through a source.
        """
        from scipy.sparse import csr_matrix
        from scipy.sparse.csgraph import dijkstra

        arcs = self._double_cover(shares)
        lengths = [length for length, _ in arcs.values()]
        cover = csr_matrix((lengths, tuple(zip(*arcs, strict=True))), shape=(2 * self._size,) * 2)

        cores: dict[Core, None] = {}
        self._random.shuffle(self._sources)
        for start in range(0, len(self._sources), _SOURCES_A_BATCH):
            checkpoint()
            batch = [2 * u for u in self._sources[start : start + _SOURCES_A_BATCH]]
            _, trees = dijkstra(cover, indices=batch, return_predecessors=True, limit=1.5)
            for source, parents in zip(batch, trees, strict=True):
                if parents[source + 1] >= 0:
                    cycle = _first_cycle(source + 1, parents.tolist())
                    core = frozenset(arcs[arc][1] for arc in pairwise(cycle))
                    if _is_missed(core, shares):
                        cores[core] = None
            if len(cores) >= _CYCLES_A_ROUND:
                break
        if not cores:
            # Each frustrated cycle has an edge with a share, so deleting all those is enough.
            weights = self._part.question.weights
            self._part.target = min(self._part.target, sum(weights[number] for number in shares))
        return list(cores)

    def _double_cover(self, shares: Shares) -> dict[tuple[int, int], tuple[float, int]]:
        """The length and the equation of each arc. The copies of vertex u are 2u and 2u + 1."""
        arcs: dict[tuple[int, int], tuple[float, int]] = {}
        for number, (u, v, is_broken) in self._edges.items():
            # Small random lengths favour short and varied cycles.
            arc = (shares.get(number, 0) + _LEAST_LENGTH * self._random.uniform(1, 2), number)
            for side in (0, 1):
                other_side = 1 - side if is_broken else side
                tail, head = 2 * u + side, 2 * v + other_side
                arcs[tail, head] = arcs[head, tail] = min(arc, arcs.get((tail, head), arc))
        return arcs


def _first_cycle(start: int, parents: list[int]) -> list[int]:
    """The first stretch of the path to the root that joins the two copies of some vertex."""
    path = [start]
    positions = {start: 0}
    while (other_copy := path[-1] ^ 1) not in positions:
        path.append(parents[path[-1]])
        positions[path[-1]] = len(path) - 1
    return path[positions[other_copy] :]
