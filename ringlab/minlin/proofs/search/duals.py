"""The solver's semidefinite branch and bound, made to keep its tree and the dual solution of each case."""

from math import isqrt
from typing import NamedTuple

import numpy as np

from ringlab.jsonfiles import Json
from ringlab.minlin.exact.parts import Work
from ringlab.minlin.exact.signed.branching import BranchAndBound
from ringlab.minlin.exact.signed.semidefinite import Array, Triangles
from ringlab.minlin.exact.signed.spins import Graph, Spins
from ringlab.minlin.proofs.search.trees import Node


class Dual(NamedTuple):
    """A dual solution in floating point, for the graph on `vertices` with its weights divided by `unit`."""

    vertices: list[int]
    unit: int
    triangles: Triangles
    factor: Array

    def rounded(self, spare_bits: int) -> Json:
        """The leaf in integers. Rounding n^2 entries takes about 2^-spare_bits off its bound."""
        bits = spare_bits + (len(self.vertices) ** 2 * isqrt(self.unit)).bit_length()
        denominator = 4**bits
        scale = isqrt(denominator * self.unit)
        triangles = []
        for corners, signs, multiplier in zip(*self.triangles, strict=True):
            price = _times(multiplier / 2, denominator * self.unit)
            if price > 0:
                triangles.append([[self.vertices[i] for i in corners], signs.astype(int).tolist(), price])
        rows = enumerate(self.factor.tolist(), 1)
        factor = [[_times(entry, scale) for entry in row[:length]] for length, row in rows]
        return {"denominator": denominator, "triangles": triangles, "factor": factor}


def _times(x: float, n: int) -> int:
    """The integer nearest to x * n, where n may be too large for a float."""
    numerator, denominator = x.as_integer_ratio()
    return (2 * numerator * n + denominator) // (2 * denominator)


class RecordedSearch(BranchAndBound):
    """`vertices` names the graph's vertices, in ascending order. A merged vertex keeps the lower name."""

    def __init__(self, graph: Graph, vertices: list[int]) -> None:
        super().__init__(graph, seed=0)
        self._vertices = vertices
        self.root: Node[Dual | None] = Node(None)
        self._records = {self._case_key(self._node.classes, self._node.signs): self.root}

    @staticmethod
    def _case_key(classes: Array, signs: Array) -> bytes:
        return classes.tobytes() + (signs > 0).tobytes()

    def _names(self, classes: Array) -> list[int]:
        """The name of each class: that of its first vertex."""
        _, firsts = np.unique(classes, return_index=True)
        return [self._vertices[first] for first in firsts]

    def step(self, upper: int) -> tuple[Spins, Work]:
        node, relaxation, earlier = self._node, self._relaxation, self._node.bound
        result = super().step(upper)
        if node.bound > earlier:
            record = self._records[self._case_key(node.classes, node.signs)]
            dual = Dual(self._names(node.classes), self._unit, relaxation.triangles, relaxation.factor())
            record.leaf, record.bound = dual, node.bound
        return result

    def _branch(self) -> None:
        """Branch as the solver does, and give each of the two new cases a record in the tree."""
        node = self._node
        kept, gone = sorted(self._relaxation.most_undecided_pair())
        names = self._names(node.classes)
        record = self._records[self._case_key(node.classes, node.signs)]
        equal: Node[Dual | None] = Node(None)
        opposite: Node[Dual | None] = Node(None)

        waiting = set(map(id, self._open))
        super()._branch()
        for child in self._open:
            if id(child) not in waiting:
                is_equal = np.array_equal(child.signs, node.signs)
                self._records[self._case_key(child.classes, child.signs)] = equal if is_equal else opposite
        record.branch, record.children = (names[gone], names[kept]), (equal, opposite)
