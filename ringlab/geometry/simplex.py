"""An exact simplex method for programs with few rows and many columns."""

from collections.abc import Sequence
from fractions import Fraction
from heapq import nlargest
from operator import mul
from typing import NamedTuple

from ringlab.budget import checkpoint


class Optimum(NamedTuple):
    """An optimal vertex. Every figure is a numerator over `denominator`."""

    denominator: int
    value: int
    primal: dict[int, int]
    """The non-zero variables, by column."""
    dual: list[int]
    """The price of each row."""

    def share(self, column: int) -> Fraction:
        """The value of one variable."""
        return Fraction(self.primal[column], self.denominator)


def maximize(columns: Sequence[Sequence[int]], bounds: Sequence[int]) -> Optimum:
    """Maximize c·x subject to Ax ≤ `bounds` and x ≥ 0, where each column is (c_j, A_1j, A_2j, ...).

    The bounds must be non-negative and the maximum finite. Only the inverse of the basis is kept,
    times its determinant, so every entry is an integer and every division is exact.

    >>> best = maximize([(1, 3, 0), (1, 0, 4)], [1, 1])
    >>> Fraction(best.value, best.denominator)
    Fraction(7, 12)
    """
    height = len(bounds)
    slacks = [[0] * (row + 1) + [1] + [0] * (height - row - 1) for row in range(height)]
    every = [*columns, *slacks]
    basis = list(range(len(columns), len(every)))
    rows = [[bound, *slack[1:]] for bound, slack in zip(bounds, slacks, strict=True)]
    objective = [0] * (height + 1)
    determinant = 1
    pool: list[int] = []

    while True:
        checkpoint()
        prices = [determinant, *(-price for price in objective[1:])]
        gain, entering = max(((sum(map(mul, prices, every[j])), j) for j in pool), default=(0, 0))
        if gain <= 0:
            # Pricing every column is the expensive step, so the best columns are kept for the next pivots.
            gains = nlargest(2 * height, ((sum(map(mul, prices, c)), j) for j, c in enumerate(every)))
            gain, entering = gains[0]
            if gain <= 0:
                break
            pool = [j for promise, j in gains if promise > 0]
        column = [0, *every[entering][1:]]
        rates = [sum(map(mul, row, column)) for row in rows]
        leaving = _leaving(rows, rates)
        *rows, objective = _pivoted([*rows, objective], [*rates, -gain], leaving, determinant)
        basis[leaving], determinant = entering, rates[leaving]

    primal = {j: row[0] for j, row in zip(basis, rows, strict=True) if j < len(columns) and row[0]}
    return Optimum(determinant, objective[0], primal, objective[1:])


def _pivoted(rows: list[list[int]], rates: list[int], leaving: int, determinant: int) -> list[list[int]]:
    """One step of Bareiss's fraction-free elimination, which clears the column `rates` but for its pivot."""
    pivot, pivot_row = rates[leaving], rows[leaving]
    result = []
    for row, rate in zip(rows, rates, strict=True):
        if row is pivot_row or (rate == 0 and pivot == determinant):
            result.append(row)
        else:
            result.append(
                [(pivot * a - rate * b) // determinant for a, b in zip(row, pivot_row, strict=True)]
            )
    return result


def _leaving(rows: list[list[int]], rates: list[int]) -> int:
    """The row of least ratio. Ties are broken lexicographically, which rules out cycling."""
    best, *others = (i for i, rate in enumerate(rates) if rate > 0)
    for i in others:
        for a, b in zip(rows[i], rows[best], strict=True):
            if excess := a * rates[best] - b * rates[i]:
                best = i if excess < 0 else best
                break
    return best
