"""The problem that a proof is about."""

from collections.abc import Iterable, Mapping
from functools import cache
from math import gcd
from typing import Annotated

import msgspec

from ringlab.budget import checkpoint
from ringlab.minlin.equations import Equation
from ringlab.minlin.systems import System
from ringlab.minlin.weights import common_denominator
from ringlab.rings import Coset

Natural = Annotated[int, msgspec.Meta(ge=0)]
Positive = Annotated[int, msgspec.Meta(ge=1)]


class Question:
    """A system with its equations numbered from 1, and the cosets that some unknowns are held to.

    Equations with the same coefficients and the same right side fail together. So the first of them
    stands for all, with their total weight, and is crisp if any is. The later numbers are not used.
    """

    def __init__(self, system: System, within: Mapping[str, Coset]) -> None:
        """Number the equations, and merge the copies of each, in one pass."""
        self.ring = system.ring
        self.within = within
        self.element = cache(self.ring.__call__)
        """The element that a text stands for. A proof repeats its multipliers."""
        self.equations: dict[int, Equation] = {}
        self.weights: dict[int, int] = {}
        """The weight of each equation that is not crisp, times `scale`."""
        self.scale = common_denominator(e.weight for e in system)
        """It makes all weights whole. The bounds and prices of a proof's parts are multiplied by it too."""
        self._whole_ring = Coset(0, self.ring.ideal(1))
        self._first_copies: dict[object, int] = {}

        crisp = set()
        for position, equation in enumerate(system, 1):
            checkpoint()
            number = self._first_copies.setdefault(_sides(equation), position)
            self.equations.setdefault(number, equation)
            if equation.weight is None:
                crisp.add(number)
            else:
                self.weights[number] = self.weights.get(number, 0) + int(equation.weight * self.scale)
        for number in crisp:
            self.weights.pop(number, None)

    def number_of(self, equation: Equation) -> int:
        """The number that stands for an equation of the system."""
        return self._first_copies[_sides(equation)]

    def domain(self, unknown: str) -> Coset:
        """The values that an unknown may take."""
        return self.within.get(unknown, self._whole_ring)

    def unknowns(self, numbers: Iterable[int]) -> list[str]:
        """The unknowns of some equations, in the order in which they first appear."""
        names: list[str] = []
        for number in numbers:
            checkpoint()
            names += self.equations[number].terms
        return list(dict.fromkeys(names))

    def cost_step(self, numbers: Iterable[int]) -> int:
        """A positive number that divides the weight of every subset of these equations."""
        return max(1, gcd(*(self.weights.get(number, 0) for number in numbers)))


def _sides(equation: Equation) -> object:
    return frozenset(equation.terms.items()), equation.constant


def rounded_up(numerator: int, denominator: int, step: int) -> int:
    """The least multiple of `step` that is not below the fraction."""
    return -(-numerator // (denominator * step)) * step
