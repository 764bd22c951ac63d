"""From a solution to a proof: the solver runs again, on those of its routes that leave evidence."""

from contextlib import suppress
from functools import partial
from random import Random

from ringlab.budget import checkpoint, current_limits, deadline
from ringlab.errors import CertificateError, TimeLimitError
from ringlab.jsonfiles import Json
from ringlab.minlin.arguments import Assignment, expect
from ringlab.minlin.encoding import Encoding
from ringlab.minlin.exact.parts import MILLISECOND, Microseconds
from ringlab.minlin.exact.simplification import Simplification
from ringlab.minlin.exact.turns import Route, bounds_in_turns
from ringlab.minlin.linear.arithmetic import are_binary
from ringlab.minlin.linear.blocks import blocks
from ringlab.minlin.proofs.checker.all_assignments import assignment_count
from ringlab.minlin.proofs.checker.proof import OptimumProof
from ringlab.minlin.proofs.checker.question import Question
from ringlab.minlin.proofs.evidence import ProofPart
from ringlab.minlin.proofs.multipliers import explained_core
from ringlab.minlin.solutions import Solution
from ringlab.minlin.systems import System
from ringlab.minlin.weights import ratio

DEFAULT_SECONDS = 60
_SECONDS_AFTER_CTRL_C = 3
_MOST_EVALUATIONS = 5_000_000


def _has_few_assignments(part: ProofPart) -> bool:
    count = assignment_count(part.question, part.numbers)
    return count * part.size <= _MOST_EVALUATIONS and count <= current_limits().listing


def _wait_of_listing(part: ProofPart) -> Microseconds:
    """A tree is quicker to check, so it first gets as much time as the listing would take."""
    return 200 * MILLISECOND + assignment_count(part.question, part.numbers) * part.size


def _is_signed_graph(part: ProofPart) -> bool:
    """The checker's graph knows no cosets."""
    return part.is_signed_graph and not part.question.within


ROUTES = (
    Route("packing", "proofs.evidence.by_kept_packing"),
    Route("branch and cut", "proofs.evidence.by_kept_branch_and_cut", share=1),
    Route("listing", "proofs.evidence.by_trying_all", _has_few_assignments, share=1, wait=_wait_of_listing),
    Route(
        "semidefinite",
        "proofs.squares.by_kept_semidefinite_bounds",
        _is_signed_graph,
        share=6,
        wait=1000 * MILLISECOND,
    ),
)


def prove_optimum(solution: Solution, time_limit: float | None = None) -> OptimumProof:
    """Prove that no assignment costs less than that of `solution`, in a form that needs no solver to check.

    The search ends after `time_limit` seconds, by default 60, or at Ctrl-C. The proof then holds the best
    bound that was reached, and its `is_optimal` is false. Writing the proof out and checking it come after
    the limit. For an infeasible solution, it shows that the crisp equations clash.

    >>> import ringlab as rl
    >>> system = rl.System("Z/2", ["a + b = 1", "b + c = 1", "weight 3: c + a = 1"])
    >>> prove_optimum(rl.solve(system))
    optimal: the assignment costs 1, and none costs less
    3 equations in 3 unknowns over Z/2
    <BLANKLINE>
    part  equations  bound  method
    1     3          1      branching, 1 core, 1 case
    """
    expect(solution, Solution, "the thing to prove")
    # The text of a system cannot hold an unknown that is in no equation.
    system = System(solution.system.ring, solution.system.equations)
    within = {name: solution.cosets[name] for name in system.unknowns if name in solution.cosets}
    question = Question(system, within)
    assignment = None
    if solution.assignment is not None:
        assignment = {name: solution.assignment[name] for name in system.unknowns}

    searched: list[ProofPart] = []
    seconds_to_write = None
    try:
        with deadline(DEFAULT_SECONDS if time_limit is None else time_limit), suppress(TimeLimitError):
            if assignment is not None:
                _search(system, question, assignment, searched)
    except KeyboardInterrupt:
        seconds_to_write = _SECONDS_AFTER_CTRL_C
    parts: list[Json] = []
    with deadline(seconds_to_write), suppress(TimeLimitError):
        for part in searched:
            if part.route is not None:
                parts.append({"equations": part.numbers} | part.writers[part.route]())

    proof = OptimumProof(
        system=system,
        within=within,
        assignment=assignment,
        cost=solution.cost,
        lower_bound=None if solution.clash else ratio(sum(part["bound"] for part in parts), question.scale),
        parts=parts,
        clash=_clash(solution, system, question) if solution.clash else None,
    )
    try:
        proof.check()
    except CertificateError as error:
        raise AssertionError(f"the proof that was found fails its check: {error}") from error
    return proof


def _search(system: System, question: Question, assignment: Assignment, parts: list[ProofPart]) -> None:
    """Fill `parts`, and raise their bounds. Their optima add up to that of the system."""
    encoding = Encoding.of_changes(system, question.within)
    changes = encoding.rows_of_changes(list(question.equations.values()), assignment)
    numbered = zip(question.equations, changes.values(), strict=True)
    rows = {number: row for number, row in numbered if question.weights.get(number) != 0}
    hard = 1 + sum(question.weights.values())
    weights = [question.weights.get(number, hard) for number in range(len(system) + 1)]
    new_part = partial(ProofPart, question, encoding.factors, weights=weights, hard=hard)
    is_signed_graph = system.ring.order == 2 and are_binary(rows.values())
    groups = list(blocks(encoding.factors.whole, rows)) if is_signed_graph else [rows]

    def search() -> None:
        parts.clear()
        for group in groups:
            parts.extend(Simplification(encoding.factors.whole, dict(group), new_part).parts)
        parts.sort(key=lambda part: part.numbers[0])
        for _ in bounds_in_turns(parts, ROUTES, Random(0)):
            checkpoint()

    encoding.factors.retrying(search)


def _clash(solution: Solution, system: System, question: Question) -> Json:
    """The solution's clash as a core."""
    numbers = [question.number_of(equation) for equation in solution.clash]
    rows = Encoding(system, question.within).rows(solution.clash)
    return explained_core(system.ring, dict(zip(numbers, rows.values(), strict=True)), numbers)
