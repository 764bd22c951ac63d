"""The exact solver on hard and on very long systems, as Markdown tables.

    python benchmarks/hard.py [--seeds N] [--only SECTION ...] [--families NAME ...] [--maxcut FOLDER]

Each run has a process of its own and one thread. Imports, compiled code and the system are loaded before the
clock starts. ringlab has 10 s. A peer has as long as ringlab took, and at least 1 s: past that it has lost.
It needs `fork`, so it does not run on Windows.
"""

import argparse
import json
import multiprocessing
import os
import subprocess
import sys
import time
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from importlib import import_module
from importlib.util import find_spec
from math import inf
from multiprocessing.connection import Connection
from pathlib import Path
from random import Random
from statistics import median
from tempfile import TemporaryDirectory
from typing import Any

os.environ["OMP_NUM_THREADS"] = os.environ["OPENBLAS_NUM_THREADS"] = "1"

from families import FAMILIES, differences
from peers import PEERS, Network

import ringlab as rl

LIMIT = 10
INSTANCES = ["G1", "G14", "G32", "t3g7_6666", "pm1s_100.3"]

WHOLE_RUN = """
import resource, sys, time
start = time.perf_counter()
import ringlab as rl
system = rl.System.read(sys.argv[1])
read = time.perf_counter()
solution = rl.solve(system, progress=False)
peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // 1024
print(f"{solution.status}|{solution.cost}|{read - start:.1f}|{time.perf_counter() - start:.1f}|{peak}")
"""


def apart(prepare: Callable[[], object], task: Callable[[], Any], limit: float) -> tuple[float, Any]:
    """The seconds that a task takes in a new process, and its answer; past the limit, inf and None."""

    def child(pipe: Connection) -> None:
        prepare()
        pipe.send(None)
        start = time.perf_counter()
        answer = task()
        pipe.send((time.perf_counter() - start, answer))

    receiver, sender = multiprocessing.Pipe(duplex=False)
    process = multiprocessing.get_context("fork").Process(target=child, args=(sender,))
    process.start()
    sender.close()
    try:
        receiver.recv()
        return receiver.recv() if receiver.poll(limit) else (inf, None)
    finally:
        process.kill()
        process.join()


def load_routes() -> None:
    """HiGHS and OR-Tools cannot share a process, so only ringlab's own runs load this."""
    from ringlab.minlin.compiled import compiled
    from ringlab.minlin.exact.routes import ROUTES

    for route in ROUTES:
        module = route.module()
        if route.function.endswith("compiled_annealing"):
            compiled(module._sweep, module._SIGNATURE)
    import_module("ringlab.minlin.exact.large")
    import_module("pysat.card")
    import_module("pysat.solvers")


def by_ringlab(system: rl.System, limit: float = LIMIT) -> tuple[float, int, int, str]:
    """The seconds to a proof, or inf; both bounds; and the route of the lower one."""

    def task() -> tuple[int, int, str]:
        solution = rl.solve(system, time_limit=limit, progress=False)
        return solution.lower_bound, solution.cost, "".join(solution.routes[:1])

    seconds, (lower, cost, route) = apart(load_routes, task, 3 * limit)
    return seconds if lower == cost else inf, lower, cost, route


def shown(seconds: float) -> str:
    return f"{seconds:.2f}" if seconds < inf else "unproved"


def hard_families(arguments: argparse.Namespace) -> Iterator[Sequence[object]]:
    """Seconds to a proof, for each seed; the goal is that no peer is faster"""
    peers = {name: peer for name, peer in PEERS.items() if find_spec(peer[0].partition(".")[0])}
    yield "family", "optimum or bounds", "route", "ringlab", "a faster peer", "ringlab / best peer, median"
    for name in arguments.families:
        optima, routes, ours, rivals, ratios = [], {}, [], [], []
        for seed in range(1, arguments.seeds + 1):
            system = rl.System.parse(FAMILIES[name](Random(seed)))
            seconds, lower, cost, route = by_ringlab(system)
            network, best = Network.of(system), (inf, "")
            for peer, (module, solver) in peers.items():
                limit = min(LIMIT, max(1, seconds), best[0])
                taken, optimum = apart(partial(import_module, module), partial(solver, network), limit)
                if optimum is not None and not lower <= optimum <= cost:
                    sys.exit(f"{peer} gives {optimum} on {name} with seed {seed}, outside {lower}..{cost}")
                if optimum is not None:
                    best = min(best, (taken, peer))
            optima.append(str(cost) if lower == cost else f"{lower}..{cost}")
            routes[route] = None
            ours.append(shown(seconds))
            rivals.append(f"{best[1]} {best[0]:.2f}" if best[0] < seconds else "–")
            ratios.append(seconds / best[0] if best[0] < seconds else 0)
        ratio = f"{median(ratios):.1f}" if median(ratios) > 0 else "no faster peer"
        yield name, *(", ".join(cells) for cells in (optima, routes, ours, rivals)), ratio


def max_cut(arguments: argparse.Namespace) -> Iterator[Sequence[object]]:
    """Public Max-Cut instances"""
    yield "instance", "best known cost", "lower bound", "cost", "seconds to a proof"
    if not arguments.maxcut.is_dir():
        return
    known = json.loads((arguments.maxcut / "optima.json").read_text())
    for name in INSTANCES:
        seconds, lower, cost, _ = by_ringlab(rl.System.read(arguments.maxcut / f"{name}.lin"))
        facts = known[f"{name}.lin"]
        yield name, facts.get("optimum", facts.get("best_known")), lower, cost, shown(seconds)


def million(arguments: argparse.Namespace) -> Iterator[Sequence[object]]:
    """A million equations over Z/4 with 20 errors, from the file to the proof, as a whole process"""
    yield "code", "status", "cost", "seconds to read", "seconds in all", "peak MB"
    with TemporaryDirectory() as folder:
        path = Path(folder, "million.lin")
        path.write_text(differences(Random(1), 4, 10**6, 20))
        runs: dict[str, dict[str, str]] = {"this checkout": {}}
        if arguments.other is not None:
            runs["the other checkout"] = {"PYTHONPATH": str(arguments.other.resolve())}
        for name, changes in runs.items():
            command = [sys.executable, "-c", WHOLE_RUN, path]
            output = subprocess.check_output(command, env=os.environ | changes, cwd=folder, text=True)
            yield name, *output.strip().split("|")


def print_table(title: str, rows: Iterator[Sequence[object]]) -> None:
    """Each row as soon as it is measured. The first holds the headers."""
    print(f"### {title}\n")
    for position, cells in enumerate(rows):
        print("|", " | ".join(map(str, cells)), "|", flush=True)
        if position == 0:
            print("|" + " --- |" * len(cells))
    print()


def main() -> None:
    sections = {"families": hard_families, "maxcut": max_cut, "million": million}
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--seeds", type=int, default=3)
    parser.add_argument("--only", nargs="+", choices=sections, default=sections)
    parser.add_argument("--families", nargs="+", choices=FAMILIES, default=FAMILIES, metavar="NAME")
    parser.add_argument("--maxcut", type=Path, default=Path("maxcut"), help="the instances, with optima.json")
    parser.add_argument("--other", type=Path, help="another checkout of ringlab, to run the million on too")
    arguments = parser.parse_args()
    for name in arguments.only:
        print_table(sections[name].__doc__, sections[name](arguments))


if __name__ == "__main__":
    main()
