"""Branch and bound on semidefinite relaxations. A branch makes two spins equal, or opposite."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from heapq import heappop, heappush
from math import ceil
from random import Random

import numpy as np

from ringlab.minlin.exact.parts import Work
from ringlab.minlin.exact.signed.balance import SignedPart
from ringlab.minlin.exact.signed.semidefinite import Array, Relaxation, Triangles
from ringlab.minlin.exact.signed.spins import Graph, Spins, edges, frustration

_ROUNDINGS = 8
_COOLING, _FAST_COOLING = 0.97, 0.8
_WINDOW = 3
_PATIENCE = 4
_NEAR = 1e-4
_HUGE = 2**36
"""From this total weight on, rounding may hide a difference of 1 between two costs."""


def by_semidefinite_bounds(part: SignedPart, rng: Random) -> Iterator[Work]:
    """The route for dense graphs with many broken edges, where cycles give a weak bound."""
    tree = _ToTheLastUnit(part.graph, rng.getrandbits(64))
    while True:
        spins, work = tree.step(part.upper)
        part.offer_spins(spins)
        part.prove(tree.lower(part.upper))
        yield work


@dataclass(order=True)
class _Node:
    """The assignments in which the spin of vertex u is `signs[u]` times that of its class, `classes[u]`."""

    bound: int
    classes: Array = field(compare=False)
    signs: Array = field(compare=False)
    vectors: Array = field(compare=False)
    triangles: Triangles = field(compare=False)


class BranchAndBound:
    """Always works on a node of least bound."""

    def __init__(self, graph: Graph, seed: int) -> None:
        n, listed = len(graph), list(edges(graph))
        self._random = np.random.default_rng(seed)
        self._total = sum(abs(weight) for _, _, weight in listed)
        self._unit = -(-self._total // len(listed))
        self._ends = np.array([edge[:2] for edge in listed]).T
        self._weights = np.array([weight / self._unit for _, _, weight in listed])
        vectors = self._random.normal(size=(n, min(32, 4 + ceil(n**0.5))))
        self._open: list[_Node] = []
        self._enter(_Node(0, np.arange(n), np.ones(n), vectors, Triangles.none()))

    def lower(self, upper: int) -> int:
        """The least cost of any assignment, given that one costs `upper`."""
        return min(upper, self._node.bound, *(node.bound for node in self._open[:1]))

    def _enter(self, node: _Node) -> None:
        u, v = self._ends
        matrix = np.zeros((len(node.vectors),) * 2)
        np.add.at(matrix, (node.classes[u], node.classes[v]), self._weights * node.signs[u] * node.signs[v])
        self._node, self._relaxation = node, Relaxation(matrix + matrix.T, node.vectors, node.triangles)
        self._history: list[float] = []

    def step(self, upper: int) -> tuple[Spins, Work]:
        """Tighten the bound of one node, and return an assignment that it suggests."""
        node, relaxation = self._node, self._relaxation
        # With A the signed adjacency matrix, the spins x cost total/2 - x'Ax/4.
        goal = (2 * self._total - 4 * (upper - 1)) / self._unit
        work = relaxation.improve(_FAST_COOLING if relaxation.estimate < goal else _COOLING)
        self._history.append(relaxation.estimate)
        has_stalled = self._has_stalled(goal)
        # The exact bound is dear, and cannot close the node while the estimate is far from the goal.
        if (
            has_stalled
            or relaxation.estimate < goal + _NEAR * len(self._weights)
            or len(self._history) % 4 == 1
        ):
            numerator, denominator = relaxation.upper_bound().as_integer_ratio()
            quarters = 2 * self._total - self._unit * numerator // denominator
            node.bound = max(node.bound, -(-quarters // 4))
        spins = node.signs * relaxation.rounded(self._random, _ROUNDINGS)[node.classes]
        if node.bound < upper and has_stalled:
            self._branch()
        elif node.bound < upper or not self._open:
            return spins.astype(int).tolist(), work
        self._enter(heappop(self._open))
        return spins.astype(int).tolist(), work

    def _has_stalled(self, goal: float) -> bool:
        """Whether the estimate falls too slowly to get below `goal`, where the node would be closed."""
        if len(self._history) <= _WINDOW or len(self._node.vectors) <= 2:
            return False
        earlier, now = self._history[-1 - _WINDOW], self._history[-1]
        return now - _PATIENCE * max(0, earlier - now) > goal or len(self._history) > len(self._node.vectors)

    def _branch(self) -> None:
        """Open two nodes in which two classes are one, with equal and with opposite spins."""
        node, relaxation = self._node, self._relaxation
        kept, gone = sorted(relaxation.most_undecided_pair())
        renumbered = np.arange(len(node.vectors))
        renumbered[gone + 1 :] -= 1
        renumbered[gone] = kept
        for sign in (1, -1):
            flips = np.where(np.arange(len(node.vectors)) == gone, sign, 1)
            child = _Node(
                node.bound,
                renumbered[node.classes],
                node.signs * flips[node.classes],
                np.delete(relaxation.vectors, gone, axis=0),
                relaxation.triangles.merged(renumbered, flips),
            )
            heappush(self._open, child)


class _ToTheLastUnit(BranchAndBound):
    """With huge weights, no relaxation closes the node of the optimum. It is split until one spin is left."""

    def __init__(self, graph: Graph, seed: int) -> None:
        super().__init__(graph, seed)
        self._graph = graph

    def step(self, upper: int) -> tuple[Spins, Work]:
        node = self._node
        if len(node.vectors) > 1:
            return super().step(upper)
        spins: Spins = node.signs.astype(int).tolist()
        node.bound = frustration(self._graph, spins)
        if self._open:
            self._enter(heappop(self._open))
        return spins, len(self._weights)

    def _has_stalled(self, goal: float) -> bool:
        if self._total > _HUGE and abs(self._history[-1] - goal) < 1e-6 * len(self._weights):
            return True
        return super()._has_stalled(goal) or (len(self._node.vectors) == 2 and len(self._history) > _WINDOW)
