"""A lower bound from a tree that branches on whether an equation holds, with packings of cores as leaves."""

from collections import Counter

from ringlab.algebra.integers import abbreviate
from ringlab.budget import checkpoint
from ringlab.certificates.base import require
from ringlab.jsonfiles import Json, at, fields
from ringlab.minlin.proofs.checker.cores import check_core
from ringlab.minlin.proofs.checker.question import Positive, Question, rounded_up

Case = dict[int, bool]
"""For each equation that was branched on, whether it holds."""


def check_branching(question: Question, numbers: list[int], bound: int, evidence: Json) -> None:
    """Check that each assignment breaks at least the weight `bound` among these equations.

    The nodes come in preorder. A branch is followed by the subtree in which its equation holds,
    and then by that in which it fails. So each assignment belongs to the case of one leaf.
    """
    listed_cores, tree = fields(evidence, "'evidence'", cores=list[Json], tree=list[Json])
    available = set(numbers)
    cores = []
    for position, core in enumerate(listed_cores, 1):
        with at(f"core {position}"):
            cores.append(check_core(question, core, available))

    weights = {number: question.weights[number] for number in numbers if number in question.weights}
    step = question.cost_step(numbers)
    open_cases: list[Case] = [{}]
    for position, node in enumerate(tree, 1):
        with at(f"node {position}"):
            require(open_cases, "the tree is complete before this node")
            case = open_cases.pop()
            if "branch" in node:
                (number,) = fields(node, "a branch", branch=int)
                require(number in weights, "a branch must be on an equation of the part that is not crisp")
                require(number not in case, "this equation was branched on before")
                open_cases.append(case | {number: False})
                open_cases.append(case | {number: True})
            else:
                shown = _packing_bound(node, cores, weights, case, step)
                require(shown >= bound, f"the packing shows {abbreviate(shown)}, not {abbreviate(bound)}")
    require(not open_cases, "the tree leaves a case open")


def _packing_bound(leaf: Json, cores: list[list[int]], weights: dict[int, int], case: Case, step: int) -> int:
    """What every assignment of the case costs at least.

    It pays for the equations that fail in the case. It also breaks an equation of each packed core, which
    is neither crisp nor decided by the case. Each such equation weighs as much as all its cores' prices.
    """
    packing, denominator = fields(
        leaf, "a leaf", packing=list[tuple[Positive, Positive]], denominator=Positive
    )
    failing = {number for number, holds in case.items() if not holds}

    total = 0
    loads: Counter[int] = Counter()
    for position, price in packing:
        checkpoint()
        require(position <= len(cores), "a packed core is not listed")
        core = cores[position - 1]
        require(failing.isdisjoint(core), f"core {position} has an equation that is paid for already")
        total += price
        for number in core:
            loads[number] += price

    for number, load in loads.items():
        if number in weights and number not in case:
            require(
                load <= weights[number] * denominator, f"the prices exceed the weight of equation {number}"
            )
    return sum(weights[number] for number in failing) + rounded_up(total, denominator, step)
