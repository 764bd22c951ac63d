"""Elimination of many vectors at once, in an array. `howell` turns to it where row by row would take long.

The vectors are the columns of a table. One sweep goes from the last coordinate to the first, and clears each
in all vectors by one operation of numpy. That touches only the terms of the row, so sparse rows stay cheap.
"""

from collections.abc import Iterator, Sequence
from itertools import accumulate, pairwise
from typing import Any

import numpy as np

from ringlab.algebra.integers import extended_gcd
from ringlab.algebra.vectors import Space, Vector, joined, split
from ringlab.budget import checked, checkpoint

Array = np.ndarray[Any, Any]
Window = tuple[int, Array]
"""A vector as an index below which it is 0, and its coordinates from there on."""


# Below this modulus, 64 bits hold a sum of two products.
_SHORT = 2**31


def _kind(modulus: int) -> Any:
    """The type of a coordinate. Modulo a power of 2, overflow does no harm."""
    if modulus < _SHORT:
        return np.int64
    return np.uint64 if 2**64 % modulus == 0 else object


def _modulo(values: Array, n: int) -> Array:
    residues: Array = values & n - 1 if n.bit_count() == 1 else values % n
    return residues


def _words(data: bytes | bytearray, width: int) -> Iterator[tuple[Array, int]]:
    """Eight lanes fill `width` bytes. For each of the eight, the words and the bit at which it starts."""
    for byte, bit in (divmod(lane * width, 8) for lane in range(8)):
        yield np.ndarray((len(data) - 8) // width, "<i8", data, byte, (width,)), bit


def _unpacked(ambient: Space, vectors: Sequence[Vector]) -> list[Window]:
    width = ambient.width
    windows = list(map(ambient.window, vectors))
    starts, parts = [start for start, _ in windows], [part for _, part in windows]
    lengths = [-(-part.bit_length() // width) for part in parts]
    if ambient.modulus >= _SHORT:
        kind = _kind(ambient.modulus)
        arrays = [np.array(split(v, width, n), kind) for v, n in checked(zip(parts, lengths, strict=True))]
        return list(zip(starts, arrays, strict=True))
    octets = [-(-length // 8) for length in lengths]
    data = b"".join(part.to_bytes(n * width, "little") for part, n in zip(parts, octets, strict=True))
    mask = (1 << ambient.modulus.bit_length()) - 1
    lanes = np.stack([word >> bit & mask for word, bit in _words(data + bytes(width + 8), width)], 1).ravel()
    places = zip(starts, accumulate(octets, initial=0), lengths, strict=False)
    return [(start, lanes[8 * at : 8 * at + length]) for start, at, length in places]


def fill_rows(table: Array, ambient: Space, vectors: Sequence[Vector]) -> None:
    """Write the coordinates of each vector into its row of a table of zeros."""
    for row, (start, part) in zip(table, _unpacked(ambient, vectors), strict=True):
        row[start : start + len(part)] = part


def packed(ambient: Space, windows: Sequence[Window]) -> list[Vector]:
    width = ambient.width
    if ambient.modulus >= _SHORT:
        return [joined(part.tolist(), width) << start * width for start, part in checked(windows)]
    ends = list(accumulate((-(-len(part) // 8) for _, part in windows), initial=0))
    lanes = np.zeros(8 * ends[-1] + 8, np.int64)
    for at, (_, part) in zip(ends, windows, strict=False):
        lanes[8 * at : 8 * at + len(part)] = part
    data = bytearray((ends[-1] + 1) * width + 8)
    for lane, (word, bit) in enumerate(_words(data, width)):
        word |= lanes[lane::8] << bit
    parts = (int.from_bytes(data[at * width : end * width], "little") for at, end in pairwise(ends))
    return [part << start * width for part, (start, _) in zip(parts, windows, strict=True)]


def _window(coordinates: Array) -> Window:
    (terms,) = coordinates.nonzero()
    return (int(terms[0]), coordinates[terms[0] : terms[-1] + 1]) if len(terms) else (0, coordinates[:0])


class Sweep:
    """Some vectors, and the rows of a Howell form by which to reduce them."""

    def __init__(self, ambient: Space, rows: dict[int, Vector], vectors: Sequence[Vector]) -> None:
        self._space, self._modulus = ambient, ambient.modulus
        length = ambient.leading(max(vectors) | 1)[0] + 1
        needed = [index for index in rows if index < length]
        self._rows = dict(zip(needed, _unpacked(ambient, [rows[index] for index in needed]), strict=True))
        self._table = np.zeros((length, len(vectors)), _kind(self._modulus))
        fill_rows(self._table.T, ambient, vectors)
        # Residues are taken only when a coordinate's turn comes, unless the sums might overflow before.
        self._may_overflow = self._modulus < _SHORT and length * self._modulus**2 >= 2**62

    def reduced(self) -> list[Vector]:
        """The canonical member of the coset of each vector."""
        for index in sorted(self._rows, reverse=True):
            self._clear(index, _modulo(self._table[index], self._modulus))
        return packed(self._space, list(map(_window, _modulo(self._table.T, self._modulus))))

    def new_rows(self) -> dict[int, Vector]:
        """The rows to add or replace, for the Howell form of the old rows together with the vectors."""
        changed = []
        for index in reversed(range(len(self._table))):
            coordinates = _modulo(self._table[index], self._modulus)
            if self._lower_pivot(index, coordinates):
                changed.append(index)
            if index in self._rows:
                self._clear(index, coordinates)
        return dict(zip(changed, packed(self._space, [self._rows[i] for i in changed]), strict=True))

    def _lower_pivot(self, index: int, coordinates: Array) -> bool:
        """Make the pivot divide the coordinates, by the step of `Echelon.insert`. Say whether it changed."""
        modulus = self._modulus
        start, part = self._rows.get(index, (index, coordinates[:0]))
        first = pivot = int(part[-1]) if len(part) else modulus
        while pivot > 1 and len(columns := _modulo(coordinates, pivot).nonzero()[0]):
            column, c = columns[0], int(coordinates[columns[0]])
            v = _modulo(self._table[: index + 1, column], modulus)
            row = np.zeros_like(v)
            row[start : start + len(part)] = part
            g, s, t = extended_gcd(pivot, c)
            self._table[: index + 1, column] = _modulo(pivot // g % modulus * v - c // g * row, modulus)
            start, part = self._rows[index] = _window(_modulo(s % modulus * row + t % modulus * v, modulus))
            coordinates[column], pivot = 0, g
        return pivot != first

    def _clear(self, index: int, coordinates: Array) -> None:
        """Subtract multiples of a row, so that the coordinates at its index fall below its pivot."""
        (columns,) = coordinates.nonzero()
        if not len(columns):
            return
        checkpoint()
        start, part = self._rows[index]
        between = slice(columns[0], columns[-1] + 1)
        block = self._table[start : index + 1, between]
        (terms,) = part.nonzero()
        touched = terms if 3 * len(terms) < len(part) else slice(None)
        block[touched] -= part[touched, None] * (coordinates[between] // part[-1])
        if self._may_overflow:
            block[touched] = _modulo(block[touched], self._modulus)
