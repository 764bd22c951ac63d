"""From Split Paired Min Cut to Min-2-Lin over a ring that is not lineal."""

from collections.abc import Hashable, Iterable
from typing import TYPE_CHECKING

from ringlab.certificates import MagicSquare
from ringlab.errors import InputError
from ringlab.markup import shorten
from ringlab.minlin.arguments import Assignment, expect
from ringlab.minlin.reductions.base import Reduction
from ringlab.minlin.reductions.paired_cut import PairedMinCut
from ringlab.minlin.reductions.system_builder import Builder, Given, values_in
from ringlab.minlin.systems import System
from ringlab.properties import find_magic_square
from ringlab.rings import Ring, as_ring
from ringlab.stored import storable

if TYPE_CHECKING:
    import networkx as nx


@storable("reduction by a magic square")
class PairedCutToMin2Lin(Reduction[PairedMinCut, System, Iterable[int], Given]):
    """Let one equation stand for a pair of edges, with a magic square (Theorem 45).

    With ab = cd = 0 in the `square`, s sends d through one half of the graph and b through the other.
    Multiplying by a sees only the first, and by c only the second. `unknowns[vertex, half]` is the
    name of a vertex in the system.

    >>> from ringlab.minlin import solve
    >>> problem = PairedMinCut([(("s", "u"), ("s", "v")), (("u", "t"), ("s", "w"))], [("v", "t")])
    >>> reduction = PairedCutToMin2Lin(problem, "Z/6")
    >>> reduction.backward(solve(reduction.target))
    frozenset({0})
    """

    def __init__(self, source: PairedMinCut, ring: Ring | str, square: MagicSquare | None = None) -> None:
        """The target has five equations for each pair, one for each fixed edge, and four for s and t."""
        self.source, ring = expect(source, PairedMinCut, "the source"), as_ring(ring)
        halves = source.split()
        if square is None:
            square = find_magic_square(ring)
        if square is None:
            raise InputError(
                f"{shorten(str(ring))} is lineal: it has no magic square to build the reduction from"
            )
        expect(square, MagicSquare, "the square").check(ring)
        self.square, self._signals, self._filters = square, (square.d, square.b), (square.a, square.c)

        builder = Builder(ring)
        self.unknowns = self._add_vertices(builder, halves)
        edges = [
            (half, self.unknowns[u, half], self.unknowns[v, half])
            for (u, v), half in zip(source.edges, halves, strict=True)
        ]
        for _, u, v in edges[2 * len(source.pairs) :]:  # A fixed edge is a crisp u = v.
            if u != v:
                builder.add({u: 1, v: -1})
        self._gadgets = [
            self._add_gadget(builder, position, edges[2 * position : 2 * position + 2])
            for position in range(len(source.pairs))
        ]
        self.target = builder.system

    def _add_vertices(self, builder: Builder, halves: list[int]) -> dict[tuple[Hashable, int], str]:
        """An unknown for each vertex in its half. In each half, s is held to the signal and t to 0."""
        source, unknowns = self.source, {}
        for half, signal in enumerate(self._signals):
            for vertex, letter, value in ((source.s, "s", signal), (source.t, "t", signal.ring.zero)):
                unknowns[vertex, half] = name = builder.fresh(f"{letter}{half + 1}")
                builder.add({name: 1}, value)
        for edge, half in zip(source.edges, halves, strict=True):
            for vertex in edge:
                if (vertex, half) not in unknowns:
                    unknowns[vertex, half] = builder.fresh(f"n{len(unknowns) - 3}")
        return unknowns

    def _add_gadget(
        self, builder: Builder, position: int, pair: list[tuple[int, str, str]]
    ) -> dict[str, tuple[str, str]]:
        """The unknowns x_p and y_p of a pair, each with the ends in the two halves that it is tied to."""
        (_, u1, v1), (_, u2, v2) = sorted(pair)
        x, y = builder.fresh(f"p{position}"), builder.fresh(f"q{position}")
        gadget = {x: (u1, u2), y: (v1, v2)}
        builder.add({x: 1, y: -1}, weight=1)
        for middle, ends in gadget.items():
            for end, r in zip(ends, self._filters, strict=True):
                builder.add({end: r, middle: -r})
        return gadget

    def forward(self, solution: Iterable[int]) -> Assignment:
        side, zero = self.source.source_side(solution), self.target.ring.zero
        values = {
            name: self._signals[half] if v in side else zero for (v, half), name in self.unknowns.items()
        }
        sums = {
            middle: values[u] + values[v] for gadget in self._gadgets for middle, (u, v) in gadget.items()
        }
        return values | sums

    def backward(self, solution: Given) -> frozenset[int]:
        values = values_in(self.target, solution)
        return frozenset(position for position, (x, y) in enumerate(self._gadgets) if values[x] != values[y])

    def gadget(self, position: int) -> "nx.MultiGraph":
        """The gadget of one pair, as in Figure 4, on the names of its unknowns.

        A vertex has a `role`: u1, v1, u2, v2, xp or yp. An edge has a `kind`: "pair" for the two edges
        that the gadget replaces, "soft" for xp = yp, and "crisp" for r*u = r*v, whose `multiplier` is r.
        """
        import networkx as nx

        if position not in (positions := range(len(self._gadgets))):
            raise InputError(f"there is no pair at position {shorten(repr(position))}")
        (x, (u1, u2)), (y, (v1, v2)) = self._gadgets[positions.index(position)].items()
        graph = nx.MultiGraph()
        roles = {"u1": u1, "v1": v1, "u2": u2, "v2": v2, "xp": x, "yp": y}
        graph.add_nodes_from((name, {"role": role}) for role, name in roles.items())
        graph.add_edges_from([(u1, v1), (u2, v2)], kind="pair", multiplier=None)
        graph.add_edge(x, y, kind="soft", multiplier=self.target.ring.one)
        graph.add_edges_from([(u1, x), (y, v1)], kind="crisp", multiplier=self.square.a)
        graph.add_edges_from([(u2, x), (y, v2)], kind="crisp", multiplier=self.square.c)
        return graph
