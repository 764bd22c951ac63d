"""Vectors over Z/m, each packed into one Python int.

Coordinate i is the lane of `width` bits that starts at bit i * width. A row operation is then
a few big-integer operations, whatever the length. The width depends on m alone, so vectors of
different lengths mix freely, and a vector of length one is just its residue.
"""

from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from math import gcd

from ringlab.budget import checkpoint

Vector = int

# A lane has room for this many unreduced products.
_HEADROOM = 64
# An operation costs about the bits of a vector times those of a lane. From here on it takes a millisecond.
_SLOW_OPERATION = 1 << 30
# Up to this many bits in a vector, a whole elimination of one takes about a millisecond.
_SMALL_BITS = 1 << 12
_FEW_RUNS = 32


def lane_width(modulus: int) -> int:
    """The bits that each coordinate takes."""
    if modulus == 2:
        return 1
    bits = (modulus * modulus * _HEADROOM).bit_length()
    return bits if modulus.bit_count() == 1 else 2 * bits + 1


def split(v: int, width: int, count: int) -> list[int]:
    """The first `count` runs of `width` bits, lowest first. Halving avoids quadratic time."""
    if count <= _FEW_RUNS:
        mask = (1 << width) - 1
        return [v >> start & mask for start in range(0, count * width, width)]
    half = count // 2
    return split(v & (1 << half * width) - 1, width, half) + split(v >> half * width, width, count - half)


def joined(runs: Sequence[int], width: int) -> int:
    """The inverse of `split`."""
    if len(runs) <= _FEW_RUNS:
        total = 0
        for run in reversed(runs):
            total = total << width | run
        return total
    half = len(runs) // 2
    return joined(runs[half:], width) << half * width | joined(runs[:half], width)


class Space:
    """The free module (Z/m)^rank."""

    def __init__(self, modulus: int, rank: int) -> None:
        self.modulus = modulus
        self.rank = rank
        bits = (modulus * modulus * _HEADROOM).bit_length()
        self._binary = modulus & (modulus - 1) == 0
        self.width = lane_width(modulus)
        self.is_small = rank * self.width <= _SMALL_BITS
        """Whether a loop may do several eliminations or matrix products between two checkpoints."""
        self.lane = (1 << self.width) - 1
        # Division by an invariant integer (Granlund and Montgomery), in every lane at once.
        self._shift = bits + (modulus - 1).bit_length()
        self._reciprocal = -(-(1 << self._shift) // modulus)
        self._mask = self._repeated(modulus - 1 if self._binary else (1 << self.width - self._shift) - 1)

    def _repeated(self, pattern: int) -> int:
        """The pattern in every lane. Doubling takes linear time, which a long division would not."""
        lanes = 1
        while lanes < self.rank:
            added = min(lanes, self.rank - lanes)
            pattern |= pattern << added * self.width
            lanes += added
        return pattern

    def _residues(self, v: int) -> Vector:
        if self._binary:
            return v & self._mask
        return v - (v * self._reciprocal >> self._shift & self._mask) * self.modulus

    def unit(self, index: int) -> Vector:
        return 1 << index * self.width

    def unit_index(self, v: Vector) -> int | None:
        """The index of a basis vector, and None for any other vector."""
        index, bit = divmod(v.bit_length() - 1, self.width)
        return index if v and bit == 0 and v == self.unit(index) else None

    def add(self, u: Vector, v: Vector) -> Vector:
        return self._residues(u + v)

    def subtract(self, u: Vector, v: Vector) -> Vector:
        return self.add_multiple(u, -1, v)

    def scale(self, c: int, v: Vector) -> Vector:
        return self.add_multiple(0, c, v)

    def add_multiple(self, u: Vector, c: int, v: Vector) -> Vector:
        """u + c * v, for any integer c."""
        return self._residues(u + c % self.modulus * v)

    def combine(self, coefficients: Vector, rows: Sequence[Vector]) -> Vector:
        """The sum of the rows, each times its coordinate in `coefficients`."""
        total, room, width = 0, _HEADROOM, self.width
        while coefficients:
            index = (coefficients.bit_length() - 1) // width
            c = coefficients >> index * width
            coefficients ^= c << index * width
            total += c * rows[index]
            room -= 1
            if room == 1:
                total, room = self._residues(total), _HEADROOM
        return self._residues(total)

    def leading(self, v: Vector) -> tuple[int, int]:
        """The last index at which v is not zero, and the coordinate there."""
        index = (v.bit_length() - 1) // self.width
        return index, v >> index * self.width

    def window(self, v: Vector) -> tuple[int, Vector]:
        """The first index at which v is not zero, and the vector of the coordinates from there on."""
        start = ((v ^ v - 1).bit_length() - 1) // self.width
        return start, v >> start * self.width

    def monic(self, v: Vector) -> Vector:
        """v over its last coordinate if that is a unit, and else v."""
        c = self.leading(v)[1]
        return self.scale(pow(c, -1, self.modulus), v) if gcd(c, self.modulus) == 1 else v

    def has_several_terms(self, v: Vector) -> bool:
        return v != 0 and self.leading(v)[1].bit_count() < v.bit_count()

    def entries(self, v: Vector) -> Iterator[tuple[int, int]]:
        """The non-zero coordinates with their indices, last first."""
        while v:
            index, c = self.leading(v)
            v ^= c << index * self.width
            yield index, c

    def from_entries(self, entries: Iterable[tuple[int, int]]) -> Vector:
        """The vector with these coordinates, at distinct indices."""
        return sum(c % self.modulus << index * self.width for index, c in entries)

    def coordinates(self, v: Vector) -> list[int]:
        return split(v, self.width, self.rank)


class _BitSpace(Space):
    """Over GF(2) a lane is one bit, and addition is exclusive or."""

    def add(self, u: Vector, v: Vector) -> Vector:
        return u ^ v

    subtract = add

    def add_multiple(self, u: Vector, c: int, v: Vector) -> Vector:
        return u ^ v if c & 1 else u

    def combine(self, coefficients: Vector, rows: Sequence[Vector]) -> Vector:
        total = 0
        while coefficients:
            index = coefficients.bit_length() - 1
            coefficients ^= 1 << index
            total ^= rows[index]
        return total


class _WideSpace(Space):
    """Here one operation is so slow that each of them heeds the time limit."""

    def _residues(self, v: int) -> Vector:
        if v.bit_length() * self.width > _SLOW_OPERATION:
            checkpoint()
        return super()._residues(v)

    def combine(self, coefficients: Vector, rows: Sequence[Vector]) -> Vector:
        total = 0
        for count, (index, c) in enumerate(self.entries(coefficients), start=1):
            checkpoint()
            total += c * rows[index]
            if count % (_HEADROOM - 1) == 0:
                total = self._residues(total)
        return self._residues(total)


@lru_cache(maxsize=512)
def space(modulus: int, rank: int) -> Space:
    """(Z/modulus)^rank, in the fastest form that there is for the modulus."""
    if modulus == 2:
        return _BitSpace(modulus, rank)
    if rank > 1 and rank * lane_width(modulus) ** 2 > _SLOW_OPERATION:
        return _WideSpace(modulus, rank)
    return Space(modulus, rank)
