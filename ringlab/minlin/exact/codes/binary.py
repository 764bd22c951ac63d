"""Words over GF(2), with 64 positions in each machine word."""

from collections.abc import Iterator
from itertools import combinations
from math import comb

import numpy as np
from more_itertools import nth_combination

from ringlab.minlin.arrays import Array
from ringlab.minlin.exact.codes.words import Found, Words
from ringlab.minlin.linear.arithmetic import ONE, Row, Values

_LARGEST_TABLE = 1 << 20
_LIMB = np.dtype("<u8")


class BinaryWords(Words):
    """The first rows are soft, with these weights."""

    branches = 1

    def __init__(self, rows: list[Row], weights: list[int], unknowns: list[int]) -> None:
        """Pack the lines into bits, and tabulate the cost of each value of each byte."""
        self._unknowns, self._first_value = unknowns, len(rows)
        line_of = {unknown: line for line, unknown in enumerate([*unknowns, ONE])}
        bits = np.zeros((len(line_of), 64 * ((len(rows) + len(unknowns)) // 64 + 1)), bool)
        for position, row in enumerate(rows):
            bits[[line_of[unknown] for unknown in row], position] = True
        bits[range(len(unknowns)), range(len(rows), len(rows) + len(unknowns))] = True
        self.lines = np.packbits(bits, axis=1, bitorder="little").view(_LIMB)

        padded = np.zeros(64 * (len(weights) // 64 + 1), np.int64)
        padded[: len(weights)] = weights
        self._soft = np.packbits(padded != 0, bitorder="little").view(_LIMB)
        self._common_weight = weights[0] if len(set(weights)) == 1 else None
        byte_bits = np.unpackbits(np.arange(256, dtype=np.uint8)[:, None], axis=1, bitorder="little")
        self._byte_costs = padded.reshape(-1, 8, 8) @ byte_bits.T
        self.work_per_line = len(self._soft) * (0.002 if self._common_weight else 0.02)

    def column(self, position: int) -> Array:
        column: Array = self.lines[:, position // 64] & np.uint64(1 << position % 64) != 0
        return column

    def pivot(self, line: int, position: int) -> None:
        others = self.column(position)
        others[line] = False
        self.lines[others] ^= self.lines[line]

    def sums(self, level: int, pivots: list[int]) -> Iterator[Found]:
        """A table holds the sums of the last few directions, and the first ones are chosen in a loop."""
        soft = self.lines[:, : len(self._soft)] & self._soft
        count, tabled = len(pivots), min(level, 1)
        while tabled < level and comb(count, tabled + 1) * len(self._soft) <= _LARGEST_TABLE:
            tabled += 1
        table = _subset_sums(soft[:-1], tabled)
        for first in combinations(range(count - tabled), level - tabled):
            later = count - first[-1] - 1 if first else count
            start = table.shape[1] - comb(later, tabled)
            costs = self._costs(table[:, start:], np.bitwise_xor.reduce(soft[[*first, -1]]))
            best = int(costs.argmin())
            last = nth_combination(range(count), tabled, start + best)
            word = np.bitwise_xor.reduce(self.lines[[*first, *last, -1]])
            yield (
                100 + 10 * len(self._soft) + count + int(len(costs) * self.work_per_line),
                int(costs[best]),
                word,
            )

    def _costs(self, table: Array, word: Array) -> Array:
        """The cost of the sum of the word with each column of the table."""
        if self._common_weight is not None:
            counts = np.zeros(table.shape[1], np.uint32)
            for limbs, limb in zip(table, word, strict=True):
                counts += np.bitwise_count(limbs ^ limb)
            return counts * np.int64(self._common_weight)
        costs = np.zeros(table.shape[1], np.int64)
        for limbs, limb, byte_costs in zip(table, word, self._byte_costs, strict=True):
            for place, values in enumerate((limbs ^ limb).astype(_LIMB).view(np.uint8).reshape(-1, 8).T):
                costs += byte_costs[place].take(values)
        return costs

    def assignment(self, word: Array) -> Values:
        bits = np.unpackbits(word.astype(_LIMB).view(np.uint8), bitorder="little")[self._first_value :]
        return dict(zip(self._unknowns, bits.tolist(), strict=False))


def _subset_sums(lines: Array, size: int) -> Array:
    """A column for the sum of each subset of that size, in lexicographic order."""
    if size == 0:
        return np.zeros((lines.shape[1], 1), _LIMB)
    if size == 1:
        return lines.T.copy()
    smaller, count = _subset_sums(lines, size - 1), len(lines)
    blocks = []
    for first in range(count - size + 1):
        blocks.append(smaller[:, -comb(count - first - 1, size - 1) :] ^ lines[first][:, None])
    return np.concatenate(blocks, axis=1)
