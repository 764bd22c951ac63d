"""Words over any prime field, and over any other field of order at most 256."""

from collections.abc import Iterator
from itertools import combinations

import numpy as np
from more_itertools import chunked

from ringlab.algebra.vectors import Vector
from ringlab.minlin.arrays import Array
from ringlab.minlin.exact.codes.words import Found, Words
from ringlab.minlin.exact.numbering import Numbering, numbering_of
from ringlab.minlin.linear.arithmetic import ONE, Arithmetic, Residues, Row, Values
from ringlab.minlin.linear.elementwise import elementwise

_BATCH = 1 << 18


class _InBytes:
    """A small field under its numbering, with the two operations of `Elementwise` that are needed here."""

    dtype = np.uint8

    def __init__(self, numbering: Numbering, one: Vector) -> None:
        self._sums = numbering.sums
        self._products = np.array([numbering.multiples(a) for a in numbering.elements])
        self._minus_inverses = numbering.negatives[(self._products == numbering.index[one]).argmax(axis=1)]

    def affine(self, a: Array, x: Array, c: Array) -> Array:
        total: Array = self._sums[self._products[a, x], c]
        return total

    def roots(self, a: Array, c: Array) -> Array:
        roots: Array = self._products[c, self._minus_inverses[a]]
        return roots


class SymbolWords(Words):
    """The first rows are soft, with these weights."""

    def __init__(
        self, arithmetic: Arithmetic, rows: list[Row], weights: list[int], unknowns: list[int]
    ) -> None:
        """The line of an unknown holds its coefficients, and then 1 at its own place among the values."""
        self._order = arithmetic.ring.order
        numbering = None if isinstance(arithmetic, Residues) else numbering_of(arithmetic.ring)
        self._field = elementwise(arithmetic) if numbering is None else _InBytes(numbering, arithmetic.one)
        self._elements = range(self._order) if numbering is None else numbering.elements
        code = int if numbering is None else numbering.index.__getitem__
        self._unknowns, self._weights = unknowns, np.array(weights, np.int64)
        line_of = {unknown: line for line, unknown in enumerate([*unknowns, ONE])}
        self.lines = np.zeros((len(line_of), len(rows) + len(unknowns)), self._field.dtype)
        for position, row in enumerate(rows):
            for unknown, a in row.items():
                self.lines[line_of[unknown], position] = code(a)
        for line in range(len(unknowns)):
            self.lines[line, len(rows) + line] = code(arithmetic.one)
        self.branches = min(self._order - 1, len(weights))
        self.work_per_line = self.lines.shape[1] * (0.15 if self.lines.dtype.hasobject else 0.01)

    def column(self, position: int) -> Array:
        column: Array = self.lines[:, position] != 0
        return column

    def pivot(self, line: int, position: int) -> None:
        others = self.column(position)
        others[line] = False
        factors = self._field.roots(self.lines[line, [position]], self.lines[others, position])
        self.lines[others] = self._field.affine(factors[:, None], self.lines[line], self.lines[others])

    def sums(self, level: int, pivots: list[int]) -> Iterator[Found]:
        others = np.setdiff1d(np.arange(len(self._weights)), pivots)
        subsets = combinations(range(len(pivots)), level)
        for batch in chunked(subsets, 1 + _BATCH // ((level + 1) * self.lines.shape[1])):
            yield from self._search(self.lines[[[*subset, -1] for subset in batch]], others)

    def _search(self, spaces: Array, others: Array) -> Iterator[Found]:
        """Search affine spaces, each given by its directions and a word, one coefficient at a time."""
        if spaces.shape[1] == 1:
            costs = (spaces[:, 0, : len(self._weights)] != 0) @ self._weights
            best = costs.argmin()
            yield 60 + int(len(costs) * self.work_per_line), int(costs[best]), spaces[best, 0]
        elif len(others) > 0:
            step = 1 + _BATCH // (self.branches * spaces[0].size)
            for start in range(0, len(spaces), step):
                yield from self._search(self._without_first(spaces[start : start + step], others), others)

    def _without_first(self, spaces: Array, others: Array) -> Array:
        """Subspaces without the first direction, which hold a cheapest word unless a lower level does.

        Over a small field, the coefficient takes each non-zero value. Over a large one it is chosen to make
        one of the `others` 0. That is enough: if the zeros of a word do not determine it, then it can move
        without losing any until a pivot is 0 as well, and a lower level has covered that.
        """
        first, rest = spaces[:, None, :1], spaces[:, None, 1:]
        if self._order - 1 <= len(others):
            factors = np.zeros((1, self._order - 1, rest.shape[2]), self._field.dtype)
            factors[0, :, -1] = np.arange(1, self._order)
        else:
            factors = self._field.roots(spaces[:, :1, others], spaces[:, 1:, others]).transpose(0, 2, 1)
        smaller = self._field.affine(factors[..., None], first, rest)
        return smaller.reshape(-1, *smaller.shape[2:])

    def assignment(self, word: Array) -> Values:
        codes = word[len(word) - len(self._unknowns) :].tolist()
        return dict(zip(self._unknowns, map(self._elements.__getitem__, codes), strict=True))
