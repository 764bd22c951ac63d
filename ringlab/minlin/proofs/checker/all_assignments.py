"""A lower bound from trying every assignment, for a few unknowns with few values."""

from itertools import product
from math import prod

from ringlab.algebra.integers import abbreviate
from ringlab.budget import checkpoint, require_within
from ringlab.certificates.base import require
from ringlab.jsonfiles import Json, fields
from ringlab.minlin.proofs.checker.question import Question


def check_listing(question: Question, numbers: list[int], bound: int, evidence: Json) -> None:
    """Check that each assignment breaks at least the weight `bound` among these equations."""
    fields(evidence, "'evidence'")
    least = least_cost(question, numbers, bound)
    require(least >= bound, f"an assignment costs {abbreviate(least)}, not {abbreviate(bound)} or more")


def assignment_count(question: Question, numbers: list[int]) -> int:
    return prod(question.domain(unknown).order for unknown in question.unknowns(numbers))


def least_cost(question: Question, numbers: list[int], ceiling: int) -> int:
    """The least weight that an assignment breaks among these equations, or `ceiling` if that is less."""
    require_within("listing", assignment_count(question, numbers), "the number of assignments to try")
    unknowns = question.unknowns(numbers)
    add, multiply = question.ring.algebra.add, question.ring.algebra.multiply
    rows = []
    for number in numbers:
        equation = question.equations[number]
        terms = [(a.vector, unknowns.index(unknown)) for unknown, a in equation.terms.items()]
        # An assignment that breaks a crisp equation does not count, so that one costs the ceiling.
        rows.append((terms, equation.constant.vector, question.weights.get(number, ceiling)))

    least = ceiling
    for values in product(*([a.vector for a in question.domain(unknown)] for unknown in unknowns)):
        checkpoint()
        cost = 0
        for terms, right, weight in rows:
            left = 0
            for coefficient, index in terms:
                left = add(left, multiply(coefficient, values[index]))
            if left != right:
                cost += weight
        least = min(least, cost)
    return least
