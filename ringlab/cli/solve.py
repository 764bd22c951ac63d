"""`ringlab solve`."""

import sys
import time
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from ringlab.budget import as_seconds, deadline
from ringlab.cli.options import add_outputs, add_progress, add_time_limit
from ringlab.cli.output import ANSWERED, LEFT_OPEN, InputFile, OutputFile, print_json
from ringlab.errors import InputError, TimeLimitError
from ringlab.files import suffix_of, write_file
from ringlab.jsonfiles import json_text
from ringlab.markup import csv_text
from ringlab.minlin import Solution, System, prove_optimum, solve
from ringlab.minlin.all_optima import backbone_from, optima_from
from ringlab.minlin.explanation import Explainer
from ringlab.minlin.formats.registry import FORMATS
from ringlab.minlin.solving import METHODS
from ringlab.minlin.weights import Weight, exact_text, parse_weight
from ringlab.progress import listed_in_time


def configure(parser: ArgumentParser) -> None:
    """How to read the file, how to solve it, and what to add to the answer."""
    parser.add_argument(
        "file", type=InputFile, metavar="FILE", help="a system, a network or a table; - is standard input"
    )
    parser.add_argument("--ring", metavar="RING", help="read rows u, v, d as v - u = d over this ring")
    parser.add_argument(
        "--decimal", choices=(".", ","), metavar="MARK", help="the decimal mark of a table: . or ,"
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
    parser.add_argument("--at-most", type=_cost, metavar="K", help="only decide whether weight K is enough")
    parser.add_argument(
        "--ideal", metavar="GENERATORS", help="hold every unknown to an ideal, such as '2' or 'x, y^2'"
    )
    parser.add_argument("--unweighted", action="store_true", help="count each equation or edge as 1")
    parser.add_argument("--why", action="store_true", help="show a minimal clash for each deleted equation")
    parser.add_argument("--all", action="store_true", help="list every cheapest set of deleted equations")
    parser.add_argument(
        "--backbone",
        action="store_true",
        help="say what every optimum deletes, and what only some do",
    )
    add_outputs(parser, (".csv", ".json"), "the values, or the whole answer")
    parser.add_argument(
        "--certificate",
        type=OutputFile,
        metavar="OUT",
        help="also write a proof of the optimum, which `verify` checks",
    )
    add_progress(parser)


def _cost(text: str) -> Weight:
    if (cost := parse_weight(text)) is None:
        raise ArgumentTypeError(f"{text!r} is not a number, zero or more")
    return cost


class _Answer:
    """The solution and what is added to it, both as text and as JSON."""

    def __init__(self, solution: Solution) -> None:
        self.solution, self.paragraphs, self.data = solution, [str(solution)], solution.to_dict()
        self.is_open = solution.status == "unknown" or (solution.status == "feasible" and solution.stopped)
        self.is_interrupted = solution.interrupted

    def add_verdict(self, k: Weight) -> None:
        verdict = self.solution.at_most(k)
        self.data["at_most"], self.is_open = verdict.answer, not verdict.decided
        shown = repr(verdict) if verdict.decided else "undecided"
        self.paragraphs[0] = f"at most {exact_text(k)}? {shown}\n{self.paragraphs[0]}"

    def add_clashes(self) -> None:
        self.data["why"] = None
        if self.solution.stopped:
            print("ringlab solve: --why is left out, since the search was stopped", file=sys.stderr)
            return
        self.data["why"] = clashes = _clashes(self.solution)
        lines = ["Each deleted line clashes with these kept lines:"]
        for line, others in clashes.items():
            shown = "none" if others is None else _listed(others) or "it has no solution even alone"
            lines.append(f"{line}: {shown}")
        if clashes:
            self.paragraphs.append("\n".join(lines))

    def add_backbone(self, progress: bool | None) -> None:
        self.data["backbone"] = None
        if self.solution.clash:
            return
        with self._unless_stopped("The backbone is not known: the search was stopped."):
            found = backbone_from(self.solution, progress)
            self.data["backbone"] = found.to_dict()
            self.paragraphs.append(str(found))

    def add_optima(self, progress: bool | None) -> None:
        """Only a whole list gets the key `optima`."""
        found: list[dict[str, Any]] = []
        self.data |= {"optima": None, "optima_so_far": found}
        heading = "Some optima delete these lines:"
        with self._unless_stopped("There may be more optima: the search was stopped."):
            for solution in listed_in_time(optima_from(self.solution), "optima", None, progress):
                data = solution.to_dict()
                found.append({key: data[key] for key in ("deleted", "assignment")})
            self.data["optima"] = self.data.pop("optima_so_far")
            heading = f"All optima, {len(found):,} in number, delete these lines:"
        if found:
            lines = (_listed(optimum["deleted"]) or "none" for optimum in found)
            self.paragraphs.append("\n".join([heading, *lines]))

    @contextmanager
    def _unless_stopped(self, notice: str) -> Iterator[None]:
        try:
            yield
        except (TimeLimitError, KeyboardInterrupt) as stop:
            self.is_open = True
            self.is_interrupted |= isinstance(stop, KeyboardInterrupt)
            self.paragraphs.append(notice)

    def add_proof(self, path: str, time_limit: float | None) -> None:
        proof = prove_optimum(self.solution, time_limit)
        proof.save(path)
        self.data["certificate"] = proof.summary
        self.paragraphs.append(f"The certificate in {path} proves: {proof.summary}")
        self.is_open |= self.solution.status == "optimal" and not proof.is_optimal

    def save(self, path: str) -> None:
        if suffix_of(path) == ".json":
            write_file(path, json_text(self.data) + "\n")
        elif self.solution.assignment is None:
            print(f"ringlab solve: there are no values, so {path} has only its header", file=sys.stderr)
            write_file(path, csv_text([("unknown", "value")]))
        else:
            write_file(path, self.solution.to_csv())


def run(arguments: Namespace) -> int:
    """Solve the system in a file, and prove or explain the answer if that is asked for."""
    seeks_optimum = arguments.method == "exact" and arguments.at_most is None
    if (arguments.all or arguments.backbone) and not seeks_optimum:
        raise InputError("--all and --backbone need a proved optimum, so they take no --method or --at-most")
    system = _read(arguments)
    end = time.monotonic() + as_seconds(arguments.time_limit)
    solution = solve(
        system,
        arguments.method,
        # A proof gets the other half, and whatever the solver leaves.
        as_seconds(arguments.time_limit) / (1 if arguments.certificate is None else 2),
        seed=arguments.seed,
        search=arguments.search,
        within=None if arguments.ideal is None else system.ring.ideal(arguments.ideal),
        at_most=arguments.at_most,
        progress=arguments.progress,
    )
    answer = _Answer(solution)

    def seconds_left() -> float | None:
        if answer.is_interrupted:
            return 0
        return None if arguments.time_limit is None else max(0, end - time.monotonic())

    try:
        if arguments.at_most is not None:
            answer.add_verdict(arguments.at_most)
        if arguments.why:
            answer.add_clashes()
        if arguments.certificate is not None:
            answer.add_proof(arguments.certificate, seconds_left())
        if arguments.backbone:
            with deadline(seconds_left()):
                answer.add_backbone(arguments.progress)
        if arguments.all:
            with deadline(seconds_left()):
                answer.add_optima(arguments.progress)
        for path in arguments.output:
            answer.save(path)
    finally:  # A full disk must not lose the solution too.
        if arguments.json:
            print_json(answer.data)
        else:
            print("\n\n".join(answer.paragraphs))
    return LEFT_OPEN if answer.is_open else ANSWERED


def _read(arguments: Namespace) -> System:
    return System.read(
        arguments.file,
        weighted=not arguments.unweighted,
        format=arguments.format,
        signs=arguments.signs,
        directed=arguments.directed,
        exact_names=arguments.exact_names,
        ring=arguments.ring,
        decimal=arguments.decimal,
    )


def _listed(lines: list[int]) -> str:
    return ", ".join(map(str, lines))


def _clashes(solution: Solution) -> dict[int, list[int] | None]:
    """For each deleted line, the kept lines that rule it out, or None if it could have been kept."""
    if solution.assignment is None:
        return {}
    explainer = Explainer(solution.system, solution.cosets, solution.assignment)
    answers = ((deleted, explainer.why(deleted)) for deleted in solution.deleted)
    return {e.line: None if why else [f.line for f in why.clash if f is not e] for e, why in answers}
