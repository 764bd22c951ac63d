"""Changes of unknowns and of ring: to simple instances, to the next ideal, and along a homomorphism."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cache
from itertools import product
from typing import Any

from ringlab.budget import checked, checkpoint, require_within
from ringlab.errors import InputError, NotAUnitError
from ringlab.minlin.approximating import checked_binary
from ringlab.minlin.arguments import Assignment, expect, values_of
from ringlab.minlin.equations import Equation
from ringlab.minlin.linear.arithmetic import arithmetic_of
from ringlab.minlin.systems import System, checked_system, derived_system
from ringlab.minlin.weights import Weight
from ringlab.rings import Coset, Element, Ideal
from ringlab.stored import storable


@storable("shifted system")
@dataclass(frozen=True, repr=False)
class Shift:
    """A `system` in new unknowns: each stands for the old one of its name, less its `offset`."""

    system: System
    offset: Assignment

    def lift(self, values: Mapping[str, Any]) -> Assignment:
        """The values of the old unknowns, from those of the new. One that `system` lacks is 0."""
        new = values_of(self.system.unknowns, values, self.system.ring)
        return {name: a + new.get(name, 0) for name, a in self.offset.items()}

    def __repr__(self) -> str:
        return f"<{type(self).__name__} to {self.system.summary}>"

    def _repr_html_(self) -> str:
        return self.system._repr_html_()


def shift(system: System, offset: Assignment) -> Shift:
    """The same equations in the unknowns v - offset[v]."""
    ring, dot, equations = system.ring, arithmetic_of(system.ring).dot, []
    for e in checked(system):
        left = dot(e.vectors, [offset[name].vector for name in e.unknowns])
        right = ring.algebra.subtract(e.right, left)
        equations.append(Equation(ring, e.unknowns, e.vectors, right, e.weight, e.line))
    return Shift(derived_system(system.ring, equations), offset)


def next_level(system: System, classes: Mapping[str, Coset]) -> Shift:
    """Subtract the representative of its class from each unknown (Lemma 15).

    Values that agree with `classes` become values in the next ideal. Any values lift back at the
    same cost, though perhaps outside the classes.

    >>> system = System("Z/8", ["x = 2*y"])
    >>> R = system.ring
    >>> step = next_level(system, {"x": 2 + R.ideal(4), "y": 1 + R.ideal(2)})
    >>> step.lift({"x": 4, "y": 2})
    {'x': 6, 'y': 3}
    """
    ring = checked_system(system).ring
    given = {
        name: expect(coset, Coset, "a class") for name, coset in expect(classes, Mapping, "classes").items()
    }
    representatives = {name: coset.representative for name, coset in given.items()}
    return shift(system, values_of(system.unknowns, representatives, ring))


@storable("homogenised system")
@dataclass(frozen=True, repr=False)
class Homogenised(Shift):
    """The equations that `offset` satisfies as a simple `system`, and the others, shifted, as `broken`."""

    broken: System

    def instances(self, ideal: Ideal | None = None) -> Iterator[tuple[System, Weight]]:
        """For each guess of the unknowns of `broken`, a simple instance and what the guess costs there.

        The guesses lie in `ideal`, by default the ring. The least sum of an instance's optimum and its
        guess's cost is the optimum of the old system (Lemma 23).
        """
        ring, names = self.system.ring, self.broken.unknowns
        ideal = ring.ideal(1 if ideal is None else expect(ideal, Ideal, "the ideal"))
        require_within("listing", ideal.order, "the ideal")
        for values in product(ideal, repeat=len(names)):
            guess = dict(zip(names, values, strict=True))
            if (cost := self.broken.cost(guess)) is not None:
                instance = self.system.copy()
                for name, value in guess.items():
                    instance.add({name: 1}, value, crisp=True)
                yield instance, cost

    def lift(self, values: Mapping[str, Any]) -> Assignment:
        guessed = values_of(self.broken.unknowns, values, self.system.ring)
        return super().lift(values) | {name: self.offset[name] + a for name, a in guessed.items()}


def homogenise(system: System, assignment: Mapping[str, Any]) -> Homogenised:
    """Move the origin to `assignment`, and write each equation that it satisfies in the form u = r*v.

    Each new equation keeps the line of its old one.

    >>> result = homogenise(System("Z/4", ["2*a + 2*b = 2", "a = b"]), {"a": 1, "b": 0})
    >>> result.system.equations, result.broken.equations
    ((<line 1: crisp: z1 + 2*a = 0>, <line 1: z1 + 2*b = 0>), (<line 2: a + 3*b = 3>,))
    """
    ring = checked_binary(system).ring
    offset = values_of(system.unknowns, assignment, ring)
    stem = "z"
    while any(name.startswith(stem) for name in (*system.unknowns, *ring.names)):
        stem += "_"
    zero, inverse = f"{stem}0", cache(_inverse)
    simple, broken, anchor = [], [], []
    for number, e in enumerate(shift(system, offset).system, 1):
        terms = e.terms
        if e.right:
            broken.append(e)
        elif len(terms) == 1:
            anchor = [Equation.of(ring, {zero: 1}, 0, None, e.line)]
            simple.append(Equation.of(ring, {zero: 1, **terms}, 0, e.weight, e.line))
        elif any(map(inverse, terms.values())):
            simple.append(e)
        elif terms:
            # One half may be crisp: the new unknown can always satisfy it.
            (u, a), (v, b) = terms.items()
            simple.append(Equation.of(ring, {f"{stem}{number}": 1, u: -a}, 0, None, e.line))
            simple.append(Equation.of(ring, {f"{stem}{number}": 1, v: b}, 0, e.weight, e.line))
    return Homogenised(derived_system(ring, simple + anchor), offset, derived_system(ring, broken))


def _inverse(a: Element) -> Element | None:
    try:
        return a.inverse()
    except NotAUnitError:
        return None


def simple_forms(system: System) -> Iterator[tuple[str, Element, str | None] | None]:
    """Each equation as (u, r, v) for u = r*v, as (u, r, None) for u = r, or as None for 0 = 0."""
    inverse = cache(_inverse)
    for equation in system:
        checkpoint()
        terms = equation.terms
        if not (terms or equation.right):
            yield None
            continue
        u = next((name for name, a in terms.items() if inverse(a)), "")
        scale = inverse(terms.pop(u, system.ring.zero))
        # A soft u = 0 is u = 0*v for any v.
        if scale and not terms and (equation.crisp or not equation.right):
            yield u, scale * equation.constant, None
        elif scale and len(terms) == 1 and not equation.right:
            ((v, b),) = terms.items()
            yield u, -scale * b, v
        else:
            raise InputError(
                f"line {equation.line} is not simple, that is u = r*v or a crisp u = r: see homogenise"
            )
