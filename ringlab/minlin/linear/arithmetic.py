"""Sparse rows over a ring, and the few operations that elimination needs of its coefficients."""

from bisect import bisect_left
from collections.abc import Callable, Iterable, Mapping
from functools import cache, reduce
from math import gcd
from operator import mul

from ringlab.algebra.howell import LinearMap, Span
from ringlab.algebra.vectors import Vector
from ringlab.caching import cached_property
from ringlab.rings import Ring

ONE = -1
"""The pseudo-unknown whose value is 1. Its coefficient is the constant term of a row."""

Row = dict[int, Vector]
"""The equation `sum of coefficient * unknown = 0`. No coefficient is zero."""

Values = dict[int, Vector]
"""An assignment. An unknown that it leaves out is 0."""

_CACHED_DIVISORS = 1 << 12
SMALL_RING = 256
"""The largest order of a ring whose tables are kept. An element then fits into a byte."""


def arity(row: Row) -> int:
    """The number of its unknowns."""
    return len(row) - 1 if ONE in row else len(row)


def are_binary(rows: Iterable[Row]) -> bool:
    """Whether no row has more than two unknowns."""
    return all(len(row) <= (3 if ONE in row else 2) for row in rows)


def ends(row: Row) -> tuple[int, int]:
    """A row in at most two unknowns as an edge. The vertex ONE takes the place of a missing unknown."""
    u = v = ONE
    for unknown in row:
        if u == ONE:
            u = unknown
        elif unknown != ONE:
            v = unknown
    return u, v


class Arithmetic:
    """Rows over any ring, whose elements are canonical vectors."""

    def __init__(self, ring: Ring) -> None:
        self.ring = ring
        self.algebra = ring.algebra
        self.one = ring.algebra.one
        self._divisions: dict[Vector, LinearMap] = {}
        self._add: Callable[[Vector, Vector], Vector] = self.algebra.add
        self._multiply: Callable[[Vector, Vector], Vector] = self.algebra.multiply

    @cached_property
    def is_chain(self) -> bool:
        return self.ring.is_chain()

    @cached_property
    def _powers(self) -> list[Span]:
        powers = [self.ring.local.radical]
        while self.is_chain and self.algebra.size(powers[-1]) > 1:
            powers.append(self.ring.local.down(powers[-1]))
        return powers

    def depth(self, a: Vector) -> int:
        """In a local ring, 1 for a unit and more for the rest. In a chain it grows with the valuation."""
        return 1 + bisect_left(self._powers, True, key=lambda power: a not in power)

    def is_unit(self, a: Vector) -> bool:
        return self._division(a).preimage(self.one) is not None

    def integer(self, n: int) -> Vector:
        return self.algebra.integer(n)

    def add(self, a: Vector, b: Vector) -> Vector:
        return self._add(a, b)

    def negative(self, a: Vector) -> Vector:
        return self.algebra.subtract(0, a)

    def multiply(self, a: Vector, b: Vector) -> Vector:
        return self._multiply(a, b)

    def divided(self, a: Vector, divisor: Vector) -> Vector:
        """An x with divisor * x = a, if there is one. Otherwise it is any element."""
        return self.algebra.reduce(self._division(divisor).preimage(a) or 0)

    def dot(self, left: Iterable[Vector], right: Iterable[Vector]) -> Vector:
        return reduce(self._add, map(self._multiply, left, right), 0)

    def add_multiple(self, target: Row, c: Vector, source: Row) -> None:
        """target += c * source, in place."""
        add, multiply = self._add, self._multiply
        for unknown, a in source.items():
            if total := add(target.get(unknown, 0), multiply(c, a)):
                target[unknown] = total
            else:
                target.pop(unknown, None)

    def evaluate(self, row: Row, values: Mapping[int, Vector]) -> Vector:
        """The left side of the row, which is 0 if the values satisfy it."""
        total = row.get(ONE, 0)
        for unknown, a in row.items():
            if value := values.get(unknown):
                total = self._add(total, self._multiply(a, value))
        return total

    def solved_for(self, row: Row, pivot: int) -> Row:
        """A value in terms of the rest that satisfies the row, whose coefficients the pivot's divides."""
        divisor = self.negative(row[pivot])
        return {unknown: self.divided(a, divisor) for unknown, a in row.items() if unknown != pivot}

    def _division(self, a: Vector) -> LinearMap:
        if a not in self._divisions:
            if len(self._divisions) > _CACHED_DIVISORS:
                self._divisions.clear()
            graph = zip(self.algebra.unit_ideal.basis, self.algebra.multiples(a), strict=True)
            self._divisions[a] = LinearMap(self.algebra.space, graph, self.algebra.zero_ideal)
        return self._divisions[a]


class Remembered(Arithmetic):
    """The same over a small ring, where each operation is worked out once."""

    def __init__(self, ring: Ring) -> None:
        super().__init__(ring)
        for name in ("_add", "_multiply", "divided", "negative", "depth", "is_unit"):
            setattr(self, name, cache(getattr(self, name)))


class Residues(Arithmetic):
    """The same over Z/m, where a vector is a residue."""

    def __init__(self, ring: Ring) -> None:
        super().__init__(ring)
        self.modulus = ring.order

    def depth(self, a: Vector) -> int:
        return gcd(a, self.modulus)

    def is_unit(self, a: Vector) -> bool:
        return gcd(a, self.modulus) == 1

    def integer(self, n: int) -> Vector:
        return n % self.modulus

    def add(self, a: Vector, b: Vector) -> Vector:
        return (a + b) % self.modulus

    def negative(self, a: Vector) -> Vector:
        return -a % self.modulus

    def multiply(self, a: Vector, b: Vector) -> Vector:
        return a * b % self.modulus

    def divided(self, a: Vector, divisor: Vector) -> Vector:
        if divisor == 1:
            return a
        if divisor == self.modulus - 1:
            return -a % self.modulus
        common = gcd(divisor, self.modulus)
        return a // common * pow(divisor // common, -1, self.modulus // common) % self.modulus

    def dot(self, left: Iterable[Vector], right: Iterable[Vector]) -> Vector:
        total: int = sum(map(mul, left, right))
        return total % self.modulus

    def add_multiple(self, target: Row, c: Vector, source: Row) -> None:
        modulus = self.modulus
        for unknown, a in source.items():
            if total := (target.get(unknown, 0) + c * a) % modulus:
                target[unknown] = total
            elif unknown in target:
                del target[unknown]

    def evaluate(self, row: Row, values: Mapping[int, Vector]) -> Vector:
        total = row.get(ONE, 0)
        for unknown, a in row.items():
            total += a * values.get(unknown, 0)
        return total % self.modulus

    def solved_for(self, row: Row, pivot: int) -> Row:
        common = gcd(row[pivot], self.modulus)
        modulus = self.modulus // common
        inverse = pow(-row[pivot] // common, -1, modulus)
        return {unknown: a // common * inverse % modulus for unknown, a in row.items() if unknown != pivot}


class Split(Exception):
    """A zero divisor turned up, which shows that a modulus is no power of a prime."""

    def __init__(self, divisor: int) -> None:
        super().__init__()
        self.divisor = divisor


class PresumedChain(Residues):
    """Z/b^k for a b that may not be prime.

    Elimination needs only that the ideals of the coefficients that it meets form a chain. They do while the
    gcd of each with b^k is a power of b. Any other gcd raises `Split`, before anything is concluded from it.
    """

    is_chain = True

    def __init__(self, ring: Ring, base: int) -> None:
        super().__init__(ring)
        self.base = base

    def depth(self, a: Vector) -> int:
        common = rest = gcd(a, self.modulus)
        while rest % self.base == 0:
            rest //= self.base
        if rest != 1:
            raise Split(rest)
        return common


def arithmetic_of(ring: Ring) -> Arithmetic:
    """The fastest arithmetic that there is for the ring."""
    if ring.algebra.has_residues:
        return Residues(ring)
    return Remembered(ring) if ring.order <= SMALL_RING else Arithmetic(ring)
