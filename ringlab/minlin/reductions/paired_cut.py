"""Paired Min Cut: separate s from t by deleting as few pairs of edges as possible."""

from collections.abc import Hashable, Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING

from ringlab.errors import InputError
from ringlab.markup import shorten
from ringlab.minlin.arguments import checked_list, expect
from ringlab.stored import storable

if TYPE_CHECKING:
    import networkx as nx

Edge = tuple[Hashable, Hashable]


@storable("paired cut")
@dataclass(frozen=True, init=False, repr=False)
class PairedMinCut:
    """A multigraph, given as `pairs` of edges and `fixed` edges that cannot be deleted.

    A solution is a set of positions in `pairs` whose edges together separate s from t.
    Its cost is its size.

    >>> problem = PairedMinCut([(("s", "u"), ("s", "v")), (("u", "t"), ("s", "v"))], [("v", "t")])
    >>> problem.is_cut({0}), problem.is_cut({0, 1})
    (False, True)
    """

    pairs: tuple[tuple[Edge, Edge], ...]
    fixed: tuple[Edge, ...]
    s: Hashable
    t: Hashable

    def __init__(
        self,
        pairs: Iterable[tuple[Edge, Edge]],
        fixed: Iterable[Edge] = (),
        s: Hashable = "s",
        t: Hashable = "t",
    ) -> None:
        """Check the edges, and keep them as tuples."""
        s, t = _edge((s, t))
        if s == t:
            raise InputError(f"s and t must differ, and both are {shorten(repr(s))}")
        pairs_of_edges = (
            checked_list(pair, "a pair of edges", 2) for pair in checked_list(pairs, "the pairs")
        )
        object.__setattr__(self, "pairs", tuple((_edge(e), _edge(f)) for e, f in pairs_of_edges))
        object.__setattr__(self, "fixed", tuple(map(_edge, checked_list(fixed, "the fixed edges"))))
        object.__setattr__(self, "s", s)
        object.__setattr__(self, "t", t)

    @property
    def edges(self) -> list[Edge]:
        """Every edge: those of pair i at 2i and 2i + 1, then the fixed ones."""
        return [edge for pair in self.pairs for edge in pair] + list(self.fixed)

    def to_networkx(self) -> "nx.MultiGraph":
        """The graph. The attribute `pair` of an edge is the position of its pair, or None if it is fixed."""
        import networkx as nx

        graph = nx.MultiGraph()
        graph.add_nodes_from((self.s, self.t))
        for index, (u, v) in enumerate(self.edges):
            graph.add_edge(u, v, pair=index // 2 if index < 2 * len(self.pairs) else None)
        return graph

    def reach(self, deleted: Iterable[int]) -> set[Hashable]:
        """The vertices that s reaches without the pairs at these positions."""
        import networkx as nx

        positions = checked_list(deleted, "the deleted pairs")
        for position in positions:
            if position not in range(len(self.pairs)):
                raise InputError(f"there is no pair at position {shorten(repr(position))}")
        graph, gone = self.to_networkx(), set(positions)
        graph.remove_edges_from([e[:3] for e in graph.edges(keys=True, data="pair") if e[3] in gone])
        return set(nx.node_connected_component(graph, self.s))

    def is_cut(self, deleted: Iterable[int]) -> bool:
        """Whether deleting the pairs at these positions separates s from t."""
        return self.t not in self.reach(deleted)

    def source_side(self, deleted: Iterable[int]) -> set[Hashable]:
        """The same as `reach`, for a solution: anything else is refused."""
        if self.t in (side := self.reach(deleted)):
            raise InputError("the deleted pairs do not separate s from t")
        return side

    def split(self) -> list[int]:
        """For each of `edges`, its half (0 or 1): the halves meet only at s and t, and part every pair.

        Raises `InputError` if the instance is not split.
        """
        import networkx as nx

        pieces = nx.utils.UnionFind()
        for index, edge in enumerate(self.edges):
            pieces.union(index, *(("vertex", v) for v in edge if v not in (self.s, self.t)))
        piece = [pieces[index] for index in range(len(self.edges))]
        apart = nx.Graph()
        apart.add_edges_from((piece[2 * i], piece[2 * i + 1]) for i in range(len(self.pairs)))
        if not nx.is_bipartite(apart):
            raise InputError("the instance is not split: no two halves that meet at s and t part every pair")
        colour = nx.bipartite.color(apart)
        return [1 - colour.get(name, 1) for name in piece]

    def __repr__(self) -> str:
        return f"<PairedMinCut with {len(self.pairs)} pairs and {len(self.fixed)} fixed edges>"


def _edge(value: object) -> Edge:
    u, v = checked_list(value, "an edge", 2)
    try:
        hash((u, v))
    except TypeError:
        raise InputError(f"a vertex must be hashable, unlike one of {shorten(repr(value))}") from None
    for vertex in (u, v):
        if vertex is None or vertex != vertex:  # Only NaN differs from itself.
            raise InputError(f"{vertex} marks a missing value, so it cannot be a vertex")
    return u, v


def approximate_paired_min_cut(problem: PairedMinCut) -> frozenset[int] | None:
    """A solution of at most twice the least cost, or None if fixed edges alone join s to t.

    It is the set of pairs that a minimum edge cut touches.

    >>> approximate_paired_min_cut(PairedMinCut([(("s", "u"), ("s", "t"))], [("u", "t")]))
    frozenset({0})
    """
    import networkx as nx

    if not expect(problem, PairedMinCut, "the problem").is_cut(range(len(problem.pairs))):
        return None
    uncuttable = 2 * len(problem.pairs) + 1
    network = nx.Graph()
    network.add_nodes_from((problem.s, problem.t))
    for u, v, pair in problem.to_networkx().edges(data="pair"):
        parallel = network.get_edge_data(u, v, {"capacity": 0})["capacity"]
        network.add_edge(u, v, capacity=parallel + (uncuttable if pair is None else 1))
    _, (side, _) = nx.minimum_cut(network, problem.s, problem.t)
    return frozenset(
        position
        for position, pair in enumerate(problem.pairs)
        if any((u in side) != (v in side) for u, v in pair)
    )
