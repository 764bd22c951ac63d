"""A small ring as tables, for the routes that work on arrays."""

from functools import lru_cache

import numpy as np

from ringlab.algebra.vectors import Vector
from ringlab.budget import checkpoint
from ringlab.minlin.arrays import Array
from ringlab.minlin.linear.arithmetic import ONE, Row, arithmetic_of
from ringlab.rings import Ring


class Numbering:
    """The elements of a ring of order at most 256 as bytes, with 0 for zero."""

    def __init__(self, ring: Ring) -> None:
        self._arithmetic = arithmetic = arithmetic_of(ring)
        self.elements = sorted(ring.algebra.elements())
        self.index = {a: i for i, a in enumerate(self.elements)}
        self.negatives = self._numbered([arithmetic.negative(a) for a in self.elements])
        self.sums = np.array(
            [self._numbered([arithmetic.add(a, b) for b in self.elements]) for a in self.elements]
        )
        self._multiples: dict[Vector, Array] = {}

    def _numbered(self, elements: list[Vector]) -> Array:
        checkpoint()
        return np.array([self.index[a] for a in elements], np.uint8)

    def multiples(self, c: Vector) -> Array:
        """The product of c with each element."""
        if c not in self._multiples:
            self._multiples[c] = self._numbered([self._arithmetic.dot([c], [a]) for a in self.elements])
        return self._multiples[c]

    def left_sides(self, row: Row, unknowns: list[int]) -> Array:
        """The value of a row, with an axis for each of these unknowns. Any others are taken as 0."""
        total = np.array(self.index[row.get(ONE, 0)], np.uint8)
        for unknown in unknowns:
            total = self.sums[total[..., None], self.multiples(row.get(unknown, 0))]
        return total


numbering_of = lru_cache(maxsize=8)(Numbering)
