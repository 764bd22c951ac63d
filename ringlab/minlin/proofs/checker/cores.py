"""A core is a set of equations with no common solution. It is shown by adding them up to a contradiction."""

from collections import defaultdict
from collections.abc import Container
from functools import lru_cache

from ringlab.algebra.integers import abbreviate
from ringlab.algebra.vectors import Vector
from ringlab.budget import checkpoint
from ringlab.certificates.base import require
from ringlab.errors import CertificateError
from ringlab.jsonfiles import Json, fields
from ringlab.markup import shorten
from ringlab.minlin.equations import Equation
from ringlab.minlin.proofs.checker.question import Question
from ringlab.rings import Element, Ring


def check_core(question: Question, core: Json, available: Container[int]) -> list[int]:
    """Check a core among the available equations, and return the numbers of its equations."""
    if "characters" in core:
        numbers, factors = fields(core, "a core", equations=list[int], characters=list[dict[str, int]])
    else:
        numbers, factors = fields(core, "a core", equations=list[int], multipliers=list[str])
    check_citations(numbers, available)
    require(len(factors) == len(numbers), "a core must have one multiplier or character for each equation")
    check = _check_characters if "characters" in core else _check_multipliers
    check(question, [question.equations[number] for number in numbers], factors)
    return list(numbers)


def check_citations(numbers: list[int], available: Container[int]) -> None:
    """Check that the numbers differ, and that each is that of an equation which may be cited here."""
    for number in numbers:
        if number not in available:
            raise CertificateError(f"equation {abbreviate(number)} cannot be cited here")
    require(len(set(numbers)) == len(numbers), "an equation is cited twice")


def _check_multipliers(question: Question, equations: list[Equation], factors: list[str]) -> None:
    """The left side of the sum is the same for all values of the unknowns, and the right side differs."""
    ring = question.ring
    coefficients: defaultdict[str, Element] = defaultdict(lambda: ring.zero)
    right = ring.zero
    for equation, text in zip(equations, factors, strict=True):
        checkpoint()
        multiplier = question.element(text)
        right += multiplier * equation.constant
        for unknown, a in equation.terms.items():
            coefficients[unknown] += multiplier * a

    left = ring.zero
    for unknown, a in coefficients.items():
        domain = question.domain(unknown)
        for generator in domain.ideal.generators:
            require(a * generator == 0, f"the multipliers do not cancel {shorten(unknown)}")
        left += a * domain.representative
    require(left != right, "the multipliers give no contradiction")


def _check_characters(question: Question, equations: list[Equation], factors: list[dict[str, int]]) -> None:
    """The same, where an additive map to Z/m is applied to each equation in place of a multiplier."""
    ring, modulus = question.ring, question.ring.characteristic
    terms: defaultdict[str, list[tuple[_Character, Element]]] = defaultdict(list)
    right = 0
    for equation, table in zip(equations, factors, strict=True):
        character = _Character(ring, table)
        right += character.at(equation.constant.vector)
        for unknown, a in equation.terms.items():
            terms[unknown].append((character, a))

    def contribution(unknown: str, value: Element) -> int:
        checkpoint()
        return sum(character.at((a * value).vector) for character, a in terms[unknown]) % modulus

    left = 0
    for unknown in terms:
        domain = question.domain(unknown)
        # A contribution is additive in the value, so additive generators of the ideal are enough.
        for vector in domain.ideal.span.basis:
            change = contribution(unknown, ring.element(vector))
            require(change == 0, f"the characters do not cancel {shorten(unknown)}")
        left += contribution(unknown, domain.representative)
    require((left - right) % modulus != 0, "the characters give no contradiction")


@lru_cache(maxsize=8)
def monomial_indices(ring: Ring) -> dict[Element, int]:
    """The standard monomials, which generate the ring's additive group, each with its coordinate."""
    return {ring.element(ring.algebra.space.unit(index)): index for index in range(ring.algebra.rank)}


class _Character:
    """An additive map from a ring of characteristic m to Z/m, from its values on the standard monomials."""

    def __init__(self, ring: Ring, table: dict[str, int]) -> None:
        self._space = ring.algebra.space
        self._values: dict[int, int] = {}
        for text, value in table.items():
            index = monomial_indices(ring).get(ring(text))
            if index is None:
                raise CertificateError(f"{shorten(text)} is not a standard monomial")
            require(index not in self._values, f"a character has two values at {shorten(text)}")
            self._values[index] = value
        for relation in ring.algebra.zero_ideal.basis:
            require(self.at(relation) == 0, "a character breaks an additive relation of the monomials")

    def at(self, vector: Vector) -> int:
        total = sum(c * self._values.get(index, 0) for index, c in self._space.entries(vector))
        return total % self._space.modulus
