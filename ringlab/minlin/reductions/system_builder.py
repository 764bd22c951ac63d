"""Building the target system of a reduction, and reading solutions of systems."""

from collections.abc import Iterable, Mapping
from typing import Any, TypeAlias

from ringlab.budget import checkpoint
from ringlab.caching import cached_property
from ringlab.errors import InputError
from ringlab.minlin.arguments import Assignment, values_of
from ringlab.minlin.equations import Equation
from ringlab.minlin.solutions import Solution
from ringlab.minlin.systems import System
from ringlab.minlin.weights import Weight
from ringlab.rings import Element, Ring
from ringlab.stored import storable

Given: TypeAlias = Mapping[str, Any] | Solution


def values_in(system: System, solution: Given) -> Assignment:
    """A user's solution of a system, which must satisfy the crisp equations."""
    if isinstance(solution, Solution):
        if solution.assignment is None:
            raise InputError(f"the result is {solution.status}, so it has no assignment to carry over")
        solution = solution.assignment
    values = values_of(system.unknowns, solution, system.ring)
    if broken := [e for e in system.violated(values) if e.crisp]:
        raise InputError(
            f"the assignment is no solution: it breaks the crisp equation of line {broken[0].line}"
        )
    return values


def require_three_unknowns(system: System) -> None:
    for equation in system:
        if len(equation.terms) > 3:
            raise InputError(
                f"line {equation.line} has {len(equation.terms)} unknowns, and Min-3-Lin allows three"
            )


@storable("system being built")
class Builder:
    """A system under construction. Sums are made of crisp equations u + v + w = 0 alone (Equation (5))."""

    def __init__(self, ring: Ring) -> None:
        self.system = System(ring)
        self._taken = set(ring.names)
        self._constants: Assignment = {}
        self._sums: dict[str, tuple[str, str]] = {}

    def fresh(self, name: str) -> str:
        """The name, with underscores added until no generator or other unknown has it."""
        while name in self._taken:
            name += "_"
        self._taken.add(name)
        return name

    def rename(self, names: Iterable[str]) -> dict[str, str]:
        return {name: self.fresh(name) for name in names}

    def add(self, terms: Mapping[str, Any], constant: Any = 0, weight: Weight | None = None) -> Equation:
        """Add an equation, which is crisp unless it has a weight."""
        checkpoint()
        # The names are fresh and the weights come from a system, so nothing needs the checks of `System.add`.
        equation = Equation.of(self.system.ring, terms, constant, weight, len(self.system) + 1)
        self.system._extend([equation])
        return equation

    def constant(self, value: Element) -> str:
        name = self.fresh(f"c{len(self._constants)}")
        self._constants[name] = value
        self.add({name: 1}, value)
        return name

    @cached_property
    def _zero(self) -> str:
        return self.constant(self.system.ring.zero)

    def _minus(self, u: str, v: str | None = None) -> str:
        """A new unknown that is -u - v, or -u."""
        if v is None:
            v = self._zero
        w = self.fresh(f"w{len(self._sums)}")
        self._sums[w] = u, v
        self.add({u: 1, v: 1, w: 1})
        return w

    def plus(self, u: str, v: str) -> str:
        """A new unknown that is u + v."""
        if u == v:  # A copy keeps every coefficient 1.
            v = self._minus(self._minus(v))
        return self._minus(self._minus(u, v))

    def times(self, n: int, u: str) -> str:
        """n * u for n > 0, by doubling, so that a large modulus costs only its logarithm."""
        total = u
        for bit in bin(n)[3:]:
            total = self.plus(total, total)
            if bit == "1":
                total = self.plus(total, u)
        return total

    def extend(self, values: Assignment) -> Assignment:
        """These values, with those of the constants and sums."""
        values = values | self._constants
        for w, (u, v) in self._sums.items():
            values[w] = -values[u] - values[v]
        return values
