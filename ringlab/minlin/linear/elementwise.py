"""The arithmetic of a ring on whole arrays of its elements."""

from collections.abc import Callable
from functools import lru_cache
from math import gcd
from typing import Any

import numpy as np

from ringlab.algebra.vectors import Vector
from ringlab.budget import checkpoint
from ringlab.minlin.arrays import Array
from ringlab.minlin.linear.arithmetic import Arithmetic, Residues


class Elementwise:
    """Over any ring, each entry is a vector and takes a call."""

    dtype: Any = object

    def __init__(self, arithmetic: Arithmetic) -> None:
        ring, self.arithmetic = arithmetic.ring, arithmetic
        self._affine = _on_arrays(lambda a, x, c: arithmetic.add(arithmetic.multiply(a, x), c), 3)
        self._root = _on_arrays(lambda a, c: arithmetic.divided(arithmetic.negative(c), a), 2)
        self._depth = _on_arrays(lambda a: ring.order // ring.ideal(ring.element(a)).order, 1)
        self._killer = _on_arrays(
            lambda a: next((g.vector for g in ring.annihilator(ring.element(a)).generators), 0), 1
        )

    def affine(self, a: Array | Vector, x: Array, c: Array | Vector = 0) -> Array:
        """a*x + c."""
        return self._affine(*(np.asarray(operand, object) for operand in (a, x, c)))

    def roots(self, a: Array, c: Array) -> Array:
        """An x with a*x + c = 0, where there is one. `c` may have several lines."""
        return self._root(a, c)

    def depths(self, a: Array) -> Array:
        """The order of the annihilator: 1 for a unit, and in a chain ring more for a higher valuation."""
        return self._depth(a)

    def annihilating(self, a: Array) -> Array:
        """One generator of the annihilator."""
        return self._killer(a)


class _OnResidues(Elementwise):
    """Over Z/m, in machine integers if a product fits, or if m divides what it loses by overflowing."""

    def __init__(self, arithmetic: Residues) -> None:
        self.arithmetic, m = arithmetic, arithmetic.modulus
        self.dtype = np.int64 if m < 2**31 or 2**62 % m == 0 else object
        self._modulus = m
        self._inverse = _on_arrays(lambda a: pow(-a // gcd(a, m), -1, m // gcd(a, m)), 1)

    def affine(self, a: Array | Vector, x: Array, c: Array | Vector = 0) -> Array:
        checkpoint()
        total: Array = (a * x + c) % self._modulus
        return total

    def roots(self, a: Array, c: Array) -> Array:
        common = self.depths(a)
        inverses = self._inverse(a) if self.dtype is object else self._by_value(self._inverse, a)
        roots: Array = c // common
        roots *= inverses
        roots %= self._modulus // common
        return roots

    def depths(self, a: Array) -> Array:
        m = self._modulus
        gcds: Array = np.gcd(np.arange(m), m)[a] if m < len(a) else np.gcd(a, np.array(m, self.dtype))
        return gcds

    def annihilating(self, a: Array) -> Array:
        generators: Array = self._modulus // self.depths(a) % self._modulus
        return generators

    def _by_value(self, function: Callable[[Array], Array], a: Array) -> Array:
        """The function of each entry, with one call for each distinct one."""
        m = self._modulus
        distinct, places = (np.arange(m), a) if 8 * m < len(a) else np.unique(a, return_inverse=True)
        return function(distinct).astype(np.int64)[places]


def _on_arrays(function: Callable[..., int], arguments: int) -> Callable[..., Array]:
    """Systems repeat their coefficients, so recent answers are kept."""

    @lru_cache(maxsize=1 << 14)
    def remembered(*entries: Vector) -> int:
        checkpoint()
        return function(*entries)

    return np.frompyfunc(remembered, arguments, 1)


def elementwise(arithmetic: Arithmetic) -> Elementwise:
    return _OnResidues(arithmetic) if isinstance(arithmetic, Residues) else Elementwise(arithmetic)
