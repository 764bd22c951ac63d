"""`ringlab solve`."""

import sys
import time
from argparse import ArgumentParser, Namespace

from ringlab.certificates import Verdict
from ringlab.cli.options import add_time_limit
from ringlab.cli.output import ANSWERED, LEFT_OPEN, InputFile, OutputFile, print_json
from ringlab.minlin import OptimumProof, Solution, System, prove_optimum, solve
from ringlab.minlin.explanation import Explainer
from ringlab.minlin.formats.registry import FORMATS
from ringlab.minlin.solving import METHODS

_Clashes = dict[int, list[int] | None]


def configure(parser: ArgumentParser) -> None:
    """How to read the file, how to solve it, and what to add to the answer."""
    parser.add_argument(
        "file", type=InputFile, metavar="FILE", help="a system or a signed network; - is standard input"
    )
    parser.add_argument(
        "--format",
        choices=FORMATS,
        help="the file's format, where its suffix and content leave it open",
    )
    parser.add_argument(
        "--signs", metavar="POSITIVE,NEGATIVE", help="the two labels of the signs, such as 1,2 or friend,foe"
    )
    direction = parser.add_mutually_exclusive_group()
    direction.add_argument(
        "--directed", action="store_const", const=True, help="an edge and the same edge back are two edges"
    )
    direction.add_argument(
        "--undirected", dest="directed", action="store_const", const=False, help="they are one edge"
    )
    parser.add_argument(
        "--exact-names", action="store_true", help="Ann and ann, or 2 and 2.0, are two vertices"
    )
    parser.add_argument(
        "--method",
        choices=METHODS,
        default="exact",
        help="bergen is the paper's approximation, and majority covers every ring with a majority",
    )
    parser.add_argument(
        "--search", choices=("exact", "fpt"), help="with --method majority, fpt runs Lemma 1 as stated"
    )
    add_time_limit(parser)
    parser.add_argument("--seed", type=int, default=0, metavar="N", help="the seed of all random choices")
    parser.add_argument("--at-most", type=int, metavar="K", help="only decide whether weight K is enough")
    parser.add_argument(
        "--ideal", metavar="GENERATORS", help="hold every unknown to an ideal, such as '2' or 'x, y^2'"
    )
    parser.add_argument("--unweighted", action="store_true", help="count each equation or edge as 1")
    parser.add_argument("--why", action="store_true", help="show a minimal clash for each deleted equation")
    parser.add_argument(
        "--certificate",
        type=OutputFile,
        metavar="OUT",
        help="also write a proof of the optimum, which `verify` checks",
    )
    parser.add_argument(
        "--progress", action="store_const", const=True, help="show progress outside a terminal too"
    )


def run(arguments: Namespace) -> int:
    """Solve the system in a file, and prove or explain the answer if that is asked for."""
    system = _read(arguments)
    time_limit = arguments.time_limit
    if arguments.certificate is not None and time_limit is not None:
        time_limit /= 2  # The proof gets the other half, and whatever the solver leaves.
    start = time.monotonic()
    solution = solve(
        system,
        arguments.method,
        time_limit,
        seed=arguments.seed,
        search=arguments.search,
        within=None if arguments.ideal is None else system.ring.ideal(arguments.ideal),
        at_most=arguments.at_most,
        progress=arguments.progress,
    )
    verdict = None if arguments.at_most is None else solution.at_most(arguments.at_most)
    clashes = _clashes(solution) if arguments.why and not solution.stopped else None
    if arguments.why and solution.stopped:
        print("ringlab solve: --why is left out, since the search was stopped", file=sys.stderr)

    proof = None
    try:
        if arguments.certificate is not None:
            left = None if time_limit is None else max(0, arguments.time_limit - (time.monotonic() - start))
            found = prove_optimum(solution, 0 if solution.interrupted else left)
            found.save(arguments.certificate)
            proof = found
    finally:  # A full disk must not lose the solution too.
        show = _print_json if arguments.json else _print_text
        show(arguments, solution, verdict, clashes, proof)
    return LEFT_OPEN if _is_left_open(solution, verdict, proof) else ANSWERED


def _read(arguments: Namespace) -> System:
    return System.read(
        arguments.file,
        weighted=not arguments.unweighted,
        format=arguments.format,
        signs=arguments.signs,
        directed=arguments.directed,
        exact_names=arguments.exact_names,
    )


def _print_json(
    arguments: Namespace,
    solution: Solution,
    verdict: Verdict | None,
    clashes: _Clashes | None,
    proof: OptimumProof | None,
) -> None:
    """The solution's JSON, with a key for each extra that was asked for."""
    data = solution.to_dict()
    if verdict is not None:
        data["at_most"] = verdict.answer
    if arguments.why:
        data["why"] = clashes
    if proof is not None:
        data["certificate"] = proof.summary
    print_json(data)


def _print_text(
    arguments: Namespace,
    solution: Solution,
    verdict: Verdict | None,
    clashes: _Clashes | None,
    proof: OptimumProof | None,
) -> None:
    """The answer to --at-most, then the solution, its clashes and what its certificate proves."""
    if verdict is not None:
        print(f"at most {arguments.at_most}? {repr(verdict) if verdict.decided else 'undecided'}")
    print(solution)
    if clashes:
        print("\nEach deleted line clashes with these kept lines:")
        for line, others in clashes.items():
            if others is None:
                print(f"{line}: none")
            elif others:
                print(f"{line}: {', '.join(map(str, others))}")
            else:
                print(f"{line}: it has no solution even alone")
    if proof is not None:
        print(f"\nThe certificate in {arguments.certificate} proves: {proof.summary}")


def _is_left_open(solution: Solution, verdict: Verdict | None, proof: OptimumProof | None) -> bool:
    if proof is not None and solution.status == "optimal" and not proof.is_optimal:
        return True
    if verdict is not None:
        return not verdict.decided
    return solution.status == "unknown" or (solution.status == "feasible" and bool(solution.stopped))


def _clashes(solution: Solution) -> _Clashes:
    """For each deleted line, the kept lines that rule it out, or None if it could have been kept."""
    if solution.assignment is None:
        return {}
    explainer = Explainer(solution.system, solution.cosets, solution.assignment)
    answers = ((deleted, explainer.why(deleted)) for deleted in solution.deleted)
    return {e.line: None if why else [f.line for f in why.clash if f is not e] for e, why in answers}
