"""Branch and bound on semidefinite relaxations. A branch makes two spins equal, or opposite."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from math import ceil, trunc
from random import Random

import numpy as np

from ringlab.minlin.arrays import Array
from ringlab.minlin.exact.parts import Microseconds
from ringlab.minlin.exact.signed.balance import SignedPart
from ringlab.minlin.exact.signed.semidefinite import Relaxation, Triangles, exact_bound
from ringlab.minlin.exact.signed.spins import Graph, Spins, edges, frustration
from ringlab.minlin.exact.trees import Node, Tree

_ROUNDINGS = 8
_COOLING, _FAST_COOLING = 0.97, 0.8
_WINDOW = 3
_PATIENCE = 4
_NEAR = 1e-4
_HUGE = 2**36
"""From this total weight on, rounding may hide a difference of 1 between two costs."""


def by_semidefinite_bounds(part: SignedPart, rng: Random) -> Iterator[Microseconds]:
    """The route for dense graphs with many broken edges, where cycles give a weak bound."""
    tree = BranchAndBound(part.graph, rng.getrandbits(64), is_kept=False)
    while True:
        spins, work = tree.step(part.upper)
        part.offer_spins(spins)
        part.prove(tree.lower(part.upper))
        yield work


@dataclass(order=True)
class _Case(Node):
    """The assignments in which the spin of vertex u is `signs[u]` times that of its class, `classes[u]`.

    Its evidence is the triangles and the factor that `exact_bound` takes. Its branch is two vertices, each
    the first of its class.
    """

    classes: Array = field(compare=False)
    signs: Array = field(compare=False)
    vectors: Array = field(compare=False)
    triangles: Triangles = field(compare=False)

    @property
    def first_vertices(self) -> list[int]:
        """The first vertex of each class. They come in ascending order."""
        firsts: list[int] = np.unique(self.classes, return_index=True)[1].tolist()
        return firsts


class BranchAndBound(Tree[_Case]):
    """The relaxations see the weights divided by `unit`, which is about their mean.

    These are rounded towards 0, which can only lower a cost. They are then whole multiples of one power of 2,
    fewer than 2^52 of it in all, so every sum of them is exact in floating point.
    """

    def __init__(self, graph: Graph, seed: int, is_kept: bool) -> None:
        n, listed = len(graph), list(edges(graph))
        self._graph, self._random = graph, np.random.default_rng(seed)
        self._total = sum(abs(weight) for _, _, weight in listed)
        self.unit = -(-self._total // len(listed))
        self._ends = np.array([edge[:2] for edge in listed]).T
        scale = 1 << 52 - len(listed).bit_length()
        self._weights = np.array([trunc(Fraction(w * scale, self.unit)) for _, _, w in listed]) / scale
        vectors = self._random.normal(size=(n, min(32, 4 + ceil(n**0.5))))
        super().__init__(_Case(0, np.arange(n), np.ones(n), vectors, Triangles.none()), is_kept)

    def _enter(self, node: _Case) -> None:
        u, v = self._ends
        matrix = np.zeros((len(node.vectors),) * 2)
        np.add.at(matrix, (node.classes[u], node.classes[v]), self._weights * node.signs[u] * node.signs[v])
        self._relaxation = Relaxation(matrix + matrix.T, node.vectors, node.triangles)
        self._history: list[float] = []

    def step(self, upper: int) -> tuple[Spins, Microseconds]:
        """Tighten the bound of one node, and return an assignment that it suggests."""
        node, relaxation = self._node, self._relaxation
        if len(node.vectors) == 1:
            spins: Spins = node.signs.astype(int).tolist()
            node.bound = frustration(self._graph, spins)
            self._move_on()
            return spins, len(self._weights)

        # With A the signed adjacency matrix, the spins x cost total/2 - x'Ax/4.
        goal = (2 * self._total - 4 * (upper - 1)) / self.unit
        work = relaxation.improve(_FAST_COOLING if relaxation.estimate < goal else _COOLING)
        self._history.append(relaxation.estimate)
        has_stalled = self._has_stalled(goal)
        # The exact bound is dear, and cannot close the node while the estimate is far from the goal.
        is_near = relaxation.estimate < goal + _NEAR * len(self._weights)
        if has_stalled or is_near or len(self._history) % 4 == 1:
            self._raise_bound()
        spins = (node.signs * relaxation.rounded(self._random, _ROUNDINGS)[node.classes]).astype(int).tolist()
        if node.bound < upper and has_stalled:
            self._branch()
        if node.bound >= upper or has_stalled:
            self._move_on()
        return spins, work

    def _raise_bound(self) -> None:
        evidence = self._relaxation.triangles, self._relaxation.factor()
        most = exact_bound(self._relaxation.matrix, *evidence)
        bound = ceil(self.unit * (Fraction(abs(self._weights).sum()) / 2 - most / 4))
        if bound > self._node.bound:
            self._node.evidence, self._node.bound = evidence, bound

    def _has_stalled(self, goal: float) -> bool:
        """Whether the estimate falls too slowly to get below `goal`, where the node would be closed."""
        now = self._history[-1]
        # With huge weights, no relaxation closes the node of the optimum. It is split until one spin is left.
        if self._total > _HUGE and abs(now - goal) < 1e-6 * len(self._weights):
            return True
        if len(self._history) <= _WINDOW:
            return False
        earlier = self._history[-1 - _WINDOW]
        return now - _PATIENCE * max(0, earlier - now) > goal or len(self._history) > len(self._node.vectors)

    def _branch(self) -> None:
        """Open two nodes in which two classes are one, with equal and with opposite spins."""
        node, relaxation = self._node, self._relaxation
        kept, gone = sorted(relaxation.most_undecided_pair())
        renumbered = np.arange(len(node.vectors))
        renumbered[gone + 1 :] -= 1
        renumbered[gone] = kept
        vectors = np.delete(relaxation.vectors, gone, axis=0)
        children = []
        for sign in (1, -1):
            flips = np.where(np.arange(len(node.vectors)) == gone, sign, 1)
            signs = node.signs * flips[node.classes]
            triangles = relaxation.triangles.merged(renumbered, flips)
            children.append(_Case(node.bound, renumbered[node.classes], signs, vectors, triangles))
        firsts = node.first_vertices
        self._split((firsts[gone], firsts[kept]), children)
