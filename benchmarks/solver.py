"""The exact MinLin solver against generic solvers, as Markdown tables.

    python benchmarks/solver.py [--seeds N] [--limit SECONDS] [--only SECTION ...] [--signed FOLDER]

Each solver runs in a process of its own, on one thread, from a system that is already in memory to a
proved optimum. A time is the median over the seeds. A baseline that passes the limit is not tried on
the other seeds. It needs `fork`, so it does not run on Windows.
"""

import argparse
import gc
import multiprocessing
import os
import sys
import time
import tracemalloc
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from importlib import import_module
from importlib.util import find_spec
from math import inf
from multiprocessing.connection import Connection
from pathlib import Path
from statistics import median
from typing import Any

from solver_baselines import by_rc2, by_toulbar2

import ringlab as rl

Cells = Sequence[object]

# ring, unknowns, errors, family, and how many times faster than RC2 the solver aims to be
AGAINST_RC2 = [
    ("Z/4", 10_000, 20, "uniform", 10),
    ("Z/6", 10_000, 20, "uniform", 10),
    ("Z/8", 10_000, 20, "uniform", 10),
    ("Z/256", 10_000, 20, "uniform", 100),
    ("Z/2^16", 1_000, 10, "uniform", 10),
    ("Z/2^16", 1_000, 10, "differences", 10),
]
OTHER_RINGS = ["R_KNT", "R_347", "R_APX", "GF(2)[x,y]/(x^2,y^2)"]
NETWORKS = ["tribes", "cloister", "cow-1996", "yeast", "egfr", "macrophage", "bitcoin-alpha"]
HARD_NETWORKS = ["toll-like", "methanosarcina"]


def apart(task: Callable[[], Any], limit: float) -> tuple[float, Any]:
    """The seconds that a task takes in a new process, and its answer; past the limit, inf and None."""

    def child(pipe: Connection) -> None:
        gc.freeze()  # The collector need not go through what the parent holds.
        start = time.perf_counter()
        answer = task()
        pipe.send((time.perf_counter() - start, answer))

    receiver, sender = multiprocessing.Pipe(duplex=False)
    process = multiprocessing.get_context("fork").Process(target=child, args=(sender,))
    process.start()
    sender.close()
    try:
        return receiver.recv() if receiver.poll(limit) else (inf, None)
    finally:
        process.kill()
        process.join()


def by_ringlab(system: rl.System) -> int | None:
    return rl.solve(system, progress=False).cost


def race(
    solvers: Sequence[Callable[[rl.System], int | None]], systems: Iterable[rl.System], limit: float
) -> tuple[list[float], str]:
    """The median time of each solver, and the optima, on which all must agree."""
    times: list[list[float]] = [[] for _ in solvers]
    optima = []
    for system in systems:
        found = set()
        for solver, seconds in zip(solvers, times, strict=True):
            spent, cost = (inf, None) if inf in seconds[:1] else apart(partial(solver, system), limit)
            seconds.append(spent)
            found |= {cost} if spent < inf else set()
        if len(found) > 1:
            sys.exit(f"the solvers disagree on {system!r}: {found}")
        optima.append(str(found.pop()) if found else "?")
    return [median(seconds) for seconds in times], ", ".join(optima)


class Benchmark:
    def __init__(self, seeds: int, limit: float, folder: Path) -> None:
        self.seeds, self.limit, self.folder = range(1, seeds + 1), limit, folder

    def systems(self, ring: str, unknowns: int, errors: int, family: str = "uniform") -> Iterator[rl.System]:
        return (
            rl.random_system(ring, unknowns, 3 * unknowns, errors, seed=seed, family=family)
            for seed in self.seeds
        )

    def shown(self, seconds: float) -> str:
        return f"{seconds:.3f}" if seconds < inf else f"> {self.limit:g}"

    def ratio(self, theirs: float, ours: float) -> str:
        return f"{theirs / ours:.1f}" if theirs < inf else f"> {self.limit / ours:.0f}"

    def rc2(self) -> Iterator[Cells]:
        """Planted systems with three equations an unknown, against RC2"""
        yield "ring", "family", "unknowns", "optima", "ringlab, s", "RC2, s", "times faster", "goal"
        for ring, unknowns, errors, family, goal in AGAINST_RC2:
            (ours, theirs), optima = race(
                [by_ringlab, by_rc2], self.systems(ring, unknowns, errors, family), self.limit
            )
            yield (
                ring,
                family,
                unknowns,
                optima,
                self.shown(ours),
                self.shown(theirs),
                self.ratio(theirs, ours),
                goal,
            )

    def growth(self) -> Iterator[Cells]:
        """Larger rings and systems with 20 errors, against the first row"""
        yield (
            "ring",
            "unknowns",
            "optima",
            "ringlab, s",
            "times the time",
            "peak MB",
            "times the memory",
            "goal",
        )
        cases = [("Z/256", 10_000, 1), ("Z/2^32", 10_000, 3), ("Z/2^64", 10_000, 3), ("Z/256", 100_000, 15)]
        first = None
        for ring, unknowns, goal in cases:
            systems = list(self.systems(ring, unknowns, 20))
            [seconds], optima = race([by_ringlab], systems, self.limit)
            peak = apart(partial(peak_megabytes, systems[0]), 10 * self.limit)[1] or inf
            first = first or (seconds, peak)
            ratios = f"{seconds / first[0]:.1f}", f"{peak:.0f}", f"{peak / first[1]:.1f}"
            yield ring, unknowns, optima, self.shown(seconds), *ratios, f"at most {goal}" if goal > 1 else ""

    def rings(self) -> Iterator[Cells]:
        """1,000 unknowns and 10 errors over rings that are not Z/m; the goal is 10 s"""
        yield "ring", "family", "optima", "ringlab, s"
        for ring in OTHER_RINGS:
            for family in ("uniform", "zero-divisors"):
                [seconds], optima = race([by_ringlab], self.systems(ring, 1_000, 10, family), self.limit)
                yield ring, family, optima, self.shown(seconds)

    def reading(self) -> Iterator[Cells]:
        """Reading 30,000 lines"""
        yield "ring", "seconds"
        for ring in ("Z/256", "Z/2^64", "R_APX"):
            text = str(rl.random_system(ring, 10_000, 30_000, 20))
            runs = (apart(lambda text=text: len(rl.System.parse(text)), self.limit)[0] for _ in self.seeds)
            yield ring, self.shown(median(runs))

    def signed(self) -> Iterator[Cells]:
        """Signed networks, against RC2 and toulbar2; the goal is never slower, and 5 times in sum"""
        baselines = {"RC2": by_rc2} | ({"toulbar2": by_toulbar2} if find_spec("pytoulbar2") else {})
        yield (
            "network",
            "optimum",
            "ringlab, s",
            *(f"{name}, s" for name in baselines),
            "times faster than the best",
        )
        total = best_total = 0.0
        for name in NETWORKS:
            systems = [rl.System.read(self.folder / f"{name}.lin")] * len(self.seeds)
            times, optima = race([by_ringlab, *baselines.values()], systems, self.limit / 3)
            total, best_total = total + times[0], best_total + min(times[1:])
            shown = (f"{t:.3f}" if t < inf else f"> {self.limit / 3:g}" for t in times)
            yield name, optima.split(",")[0], *shown, f"{min(times[1:]) / times[0]:.1f}"
        yield "all seven", "", self.shown(total), *[""] * len(baselines), f"{best_total / total:.1f}"

    def hard(self) -> Iterator[Cells]:
        """Signed networks that no baseline solves, in at most 120 s"""
        yield "network", "lower bound", "cost", "seconds"
        for name in HARD_NETWORKS:
            seconds, found = apart(partial(bounds, rl.System.read(self.folder / f"{name}.lin"), 120), 150)
            yield name, *found, f"{seconds:.1f}"


def peak_megabytes(system: rl.System) -> float:
    """What solving allocates on top of the system."""
    tracemalloc.start()
    by_ringlab(system)
    return tracemalloc.get_traced_memory()[1] / 1e6


def bounds(system: rl.System, seconds: float) -> tuple[int | None, int | None]:
    solution = rl.solve(system, time_limit=seconds, progress=False)
    return solution.lower_bound, solution.cost


def main() -> None:
    sections = ["rc2", "growth", "rings", "reading", "signed", "hard"]
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--seeds", type=int, default=3)
    parser.add_argument("--limit", type=float, default=30, help="seconds for one solver on one system")
    parser.add_argument("--only", nargs="+", choices=sections, default=sections)
    beside = Path(__file__).resolve().parents[2] / "shared" / "data" / "signed"
    parser.add_argument("--signed", type=Path, default=beside, help="the folder of the networks' .lin files")
    arguments = parser.parse_args()

    os.environ["OMP_NUM_THREADS"] = os.environ["OPENBLAS_NUM_THREADS"] = "1"
    for module in filter(find_spec, ["ringlab.minlin.exact.large", "pytoulbar2"]):
        import_module(module)  # No solver's time includes an import.
    benchmark = Benchmark(arguments.seeds, arguments.limit, arguments.signed)
    for name in arguments.only:
        section = getattr(benchmark, name)
        print(f"### {section.__doc__}\n")
        if name in ("signed", "hard") and not arguments.signed.is_dir():
            print("Skipped: the folder of signed networks is absent. Name it with --signed.\n")
            continue
        for position, cells in enumerate(section()):
            print(
                "|",
                " | ".join(map(str, cells)),
                "|" + f"\n|{' --- |' * len(cells)}" * (position == 0),
                flush=True,
            )
        print()


if __name__ == "__main__":
    main()
