"""The claims of a proof: the cost of an assignment, a lower bound, or a clash of crisp equations."""

from collections.abc import Callable, Mapping

from ringlab.budget import checkpoint
from ringlab.certificates.base import require
from ringlab.jsonfiles import Json, at, fields
from ringlab.markup import shorten
from ringlab.minlin.proofs.checker.all_assignments import check_listing
from ringlab.minlin.proofs.checker.cores import check_citations, check_core
from ringlab.minlin.proofs.checker.packings import check_branching
from ringlab.minlin.proofs.checker.question import Natural, Question
from ringlab.minlin.proofs.checker.semidefinite import check_semidefinite
from ringlab.minlin.weights import Weight, ratio, weight_text
from ringlab.rings import Element

METHODS: dict[str, Callable[[Question, list[int], int, Json], None]] = {
    "branching": check_branching,
    "listing": check_listing,
    "semidefinite": check_semidefinite,
}
"""The ways to show that every assignment breaks a certain weight among some equations."""


def check_cost(question: Question, assignment: Mapping[str, Element], cost: Weight) -> None:
    """Check that the assignment is allowed, and has this cost."""
    for unknown, coset in question.within.items():
        require(assignment[unknown] in coset, f"the value of {shorten(unknown)} is outside its coset")
    broken = 0
    for number, equation in question.equations.items():
        checkpoint()
        left = sum(a * assignment[unknown] for unknown, a in equation.terms.items())
        if left != equation.constant:
            require(number in question.weights, f"the assignment breaks the crisp equation {number}")
            broken += question.weights[number]
    found = ratio(broken, question.scale)
    require(found == cost, f"the assignment costs {weight_text(found)}, not {weight_text(cost)}")


def check_lower_bound(question: Question, parts: list[Json], lower_bound: Weight) -> None:
    """Check the bound of each part. No two parts share an equation, so their bounds add up."""
    unused = set(question.equations)
    total = 0
    for position, part in enumerate(parts, 1):
        with at(f"part {position}"):
            numbers, bound, method, evidence = fields(
                part, "a part", equations=list[int], bound=Natural, method=str, evidence=Json
            )
            check_citations(numbers, unused)
            unused.difference_update(numbers)
            total += bound
            require(method in METHODS, f"the methods are {', '.join(METHODS)}")
            METHODS[method](question, numbers, bound, evidence)
    proved = ratio(total, question.scale)
    require(
        proved >= lower_bound,
        f"the proof gives the bound {weight_text(proved)}, not {weight_text(lower_bound)}",
    )


def check_clash(question: Question, clash: Json) -> None:
    """Check a core of crisp equations."""
    with at("the clash"):
        check_core(question, clash, question.equations.keys() - question.weights.keys())
