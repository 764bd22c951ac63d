"""Smaller weights that rank all assignments in the same order.

Bounds from floating point cannot tell 10^12 from 10^12 + 1. But where the weights are close to multiples of
one large base, a cost is a pair: the number of bases, and then the sum of the remainders.
"""

from collections.abc import Sequence
from math import gcd

from ringlab.budget import checkpoint

_LARGE = 1 << 16
_MOST_DIVISOR = 12


class Rescaling:
    """Writes each weight as g * (base * a + r), and replaces it by small * a + r.

    Here g is the gcd, and `small` is more than twice the sum of all |r|. So the remainders of a set of rows
    never add up to half of either base, and both weightings compare any two sets in the same way.
    """

    def __init__(self, weights: Sequence[int]) -> None:
        self._gcd, self._base, self._small = 1, 1, 1
        distinct = set(weights)
        if not distinct or max(distinct) < _LARGE:
            return
        self._gcd = gcd(*distinct)
        reduced = [weight // self._gcd for weight in weights]
        gain = 16
        for base in _bases({weight // self._gcd for weight in distinct}):
            checkpoint()
            small = _small_base(reduced, base, most=base // gain)
            if small is not None:
                self._base, self._small, gain = base, small, base // small + 1

    def weight(self, original: int) -> int:
        """The new weight of a row."""
        count, remainder = _nearest(original // self._gcd, self._base)
        return self._small * count + remainder

    def original(self, cost: int) -> int:
        """The true cost of an assignment. It increases with `cost`, so it takes bounds to bounds."""
        count, remainder = _nearest(cost, self._small)
        return self._gcd * (self._base * count + remainder)


def _nearest(value: int, base: int) -> tuple[int, int]:
    """The quotient and the remainder of least absolute value."""
    count = (value + base // 2) // base
    return count, value - base * count


def _bases(weights: set[int]) -> list[int]:
    """Some fractions of the lightest weight in each range of magnitude."""
    lightest = {
        weight.bit_length() // 8: weight for weight in sorted(weights, reverse=True) if weight >= _LARGE
    }
    return [
        weight // divisor for weight in list(lightest.values())[:4] for divisor in range(1, _MOST_DIVISOR + 1)
    ]


def _small_base(weights: Sequence[int], base: int, most: int) -> int | None:
    small = 1
    for weight in weights:
        small += 2 * abs(_nearest(weight, base)[1])
        if small > most:
            return None
    return small
