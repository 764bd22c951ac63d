"""From a solution to a proof. The provers of all parts take turns, until each part is settled."""

import time
from contextlib import suppress
from heapq import heapify, heappop, heappush

from ringlab.budget import checkpoint, deadline
from ringlab.errors import CertificateError, TimeLimitError
from ringlab.jsonfiles import Json
from ringlab.minlin.arguments import expect
from ringlab.minlin.encoding import Encoding
from ringlab.minlin.proofs.checker.proof import OptimumProof
from ringlab.minlin.proofs.checker.question import Question
from ringlab.minlin.proofs.search.branching import Branching
from ringlab.minlin.proofs.search.listing import Listing
from ringlab.minlin.proofs.search.multipliers import explained_core
from ringlab.minlin.proofs.search.parts import Part, Prover, independent_parts
from ringlab.minlin.proofs.search.semidefinite import Semidefinite
from ringlab.minlin.solutions import Solution
from ringlab.minlin.systems import System

DEFAULT_SECONDS = 60
PROVERS: tuple[type[Prover], ...] = (Branching, Listing, Semidefinite)
_SECONDS_AFTER_CTRL_C = 3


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

    provers: list[list[Prover]] = []
    seconds_to_write = None
    try:
        with deadline(DEFAULT_SECONDS if time_limit is None else time_limit), suppress(TimeLimitError):
            if assignment is not None:
                provers = [_provers_of(part) for part in independent_parts(system, question, assignment)]
                _take_turns(provers)
    except KeyboardInterrupt:
        seconds_to_write = _SECONDS_AFTER_CTRL_C
    parts: list[Json] = []
    with deadline(seconds_to_write), suppress(TimeLimitError):
        parts.extend(filter(None, map(_best_evidence, provers)))

    proof = OptimumProof(
        system=system,
        within=within,
        assignment=assignment,
        cost=solution.cost,
        lower_bound=None if solution.clash else sum(part["bound"] for part in parts),
        parts=parts,
        clash=_clash(solution, system, question) if solution.clash else None,
    )
    try:
        proof.check()
    except CertificateError as error:
        raise AssertionError(f"the proof that was found fails its check: {error}") from error
    return proof


def _provers_of(part: Part) -> list[Prover]:
    return [prover(part) for prover in PROVERS if prover.delay(part) is not None]


def _take_turns(provers: list[list[Prover]]) -> None:
    """Always give the next step to the prover that has had the least processor time for its share."""
    entries = [(prover, rivals, prover.steps()) for rivals in provers for prover in rivals]
    queue = [(prover.delay(prover.part) or 0, index) for index, (prover, _, _) in enumerate(entries)]
    heapify(queue)
    while queue:
        checkpoint()
        used, index = heappop(queue)
        prover, rivals, steps = entries[index]
        if all(rival.bound() < prover.part.target for rival in rivals):
            start = time.process_time()
            with suppress(StopIteration):
                next(steps)
                heappush(queue, (used + (time.process_time() - start) / prover.share, index))


def _best_evidence(rivals: list[Prover]) -> Json | None:
    """The JSON of a part, unless nothing was proved about it."""
    best = max(rivals, key=lambda prover: min(prover.bound(), prover.part.target))
    if best.bound() <= 0:
        return None
    bound, evidence = best.evidence()
    return {"equations": best.part.numbers, "bound": bound, "method": best.method, "evidence": evidence}


def _clash(solution: Solution, system: System, question: Question) -> Json:
    """The solution's clash as a core."""
    numbers = [question.number_of(equation) for equation in solution.clash]
    rows = Encoding(system, question.within).rows(solution.clash)
    return explained_core(system.ring, dict(zip(numbers, rows.values(), strict=True)), numbers)
