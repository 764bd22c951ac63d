"""Words over any prime field, and over any other field of order at most 256."""

from collections.abc import Iterator
from itertools import combinations

import numpy as np
from more_itertools import chunked

from ringlab.algebra.vectors import Vector
from ringlab.minlin.arrays import Array
from ringlab.minlin.exact.codes.words import Found, Words
from ringlab.minlin.exact.numbering import numbering_of
from ringlab.minlin.linear.arithmetic import ONE, Arithmetic, Residues, Row, Values

_BATCH = 1 << 18


class _PrimeField:
    def __init__(self, p: int) -> None:
        self._p = p
        self.dtype = np.dtype(np.int64 if p < 2**31 else object)
        self._inverse = np.frompyfunc(lambda a: pow(int(a), -1, p) if a else 0, 1, 1)

    def code(self, a: Vector) -> int:
        return a

    def element(self, code: int) -> Vector:
        return code

    def minus_product(self, a: Array, b: Array, c: Array) -> Array:
        difference: Array = (a - b * c) % self._p
        return difference

    def quotient(self, a: Array, b: Array) -> Array:
        """a / b, or 0 where b is 0."""
        quotient: Array = a * self._inverse(b).astype(self.dtype) % self._p
        return quotient


class _TabledField:
    dtype = np.dtype(np.uint8)

    def __init__(self, arithmetic: Arithmetic) -> None:
        self._numbering = numbering = numbering_of(arithmetic.ring)
        self._products = np.array([numbering.multiples(a) for a in numbering.elements])
        self._differences = numbering.sums[:, numbering.negatives]
        self._inverses = (self._products == numbering.index[arithmetic.one]).argmax(axis=1)

    def code(self, a: Vector) -> int:
        return self._numbering.index[a]

    def element(self, code: int) -> Vector:
        return self._numbering.elements[code]

    def minus_product(self, a: Array, b: Array, c: Array) -> Array:
        difference: Array = self._differences[a, self._products[b, c]]
        return difference

    def quotient(self, a: Array, b: Array) -> Array:
        """a / b, or 0 where b is 0."""
        quotient: Array = self._products[a, self._inverses[b]]
        return quotient


class SymbolWords(Words):
    """The first rows are soft, with these weights."""

    def __init__(
        self, arithmetic: Arithmetic, rows: list[Row], weights: list[int], unknowns: list[int]
    ) -> None:
        """The line of an unknown holds its coefficients, and then 1 at its own place among the values."""
        self._order = arithmetic.ring.order
        self._field = (
            _PrimeField(self._order) if isinstance(arithmetic, Residues) else _TabledField(arithmetic)
        )
        self._unknowns, self._weights = unknowns, np.array(weights, np.int64)
        line_of = {unknown: line for line, unknown in enumerate([*unknowns, ONE])}
        self.lines = np.zeros((len(line_of), len(rows) + len(unknowns)), self._field.dtype)
        for position, row in enumerate(rows):
            for unknown, a in row.items():
                self.lines[line_of[unknown], position] = self._field.code(a)
        for line in range(len(unknowns)):
            self.lines[line, len(rows) + line] = self._field.code(arithmetic.one)
        self.branches = min(self._order - 1, len(weights))
        self.work_per_line = self.lines.shape[1] * (0.15 if self._field.dtype.hasobject else 0.01)

    def column(self, position: int) -> Array:
        column: Array = self.lines[:, position] != 0
        return column

    def pivot(self, line: int, position: int) -> None:
        others = self.column(position)
        others[line] = False
        factors = self._field.quotient(self.lines[others, position], self.lines[line, [position]])
        self.lines[others] = self._field.minus_product(self.lines[others], factors[:, None], self.lines[line])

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
            factors = self._field.quotient(spaces[:, 1:, others], spaces[:, :1, others]).transpose(0, 2, 1)
        smaller = self._field.minus_product(rest, factors[..., None], first)
        return smaller.reshape(-1, *smaller.shape[2:])

    def assignment(self, word: Array) -> Values:
        codes = word[len(word) - len(self._unknowns) :].tolist()
        return dict(zip(self._unknowns, map(self._field.element, codes), strict=True))
