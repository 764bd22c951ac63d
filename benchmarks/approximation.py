"""The FPT approximation on planted systems: how close its cost is, and how far it gets as the errors grow.

    python benchmarks/approximation.py [--rings R ...] [--errors K ...] [--seeds N] [--time-limit S]

A run is finished if the time limit did not stop it. Its cost is compared with the optimum, which the exact
solver gives. A ring is left once half of the runs at some number of errors are stopped, or its share of the
time is used. The exit status is 1 if a finished run is outside the factor.
"""

import argparse
import sys
import time
from collections.abc import Iterator
from statistics import mean, median
from typing import NamedTuple

import ringlab as rl
from ringlab.minlin.bergen import approximation_factor

RINGS = ["GF(3)", "Z/4", "Z/8", "Z/9", "Z/6", "GF(2)[x,y]/(x^2,x*y,y^2)", "R_APX"]
HEADERS = [
    "ring",
    "factor",
    "finished",
    "largest optimum finished",
    "mean cost / optimum",
    "worst",
    "median time (s)",
    "exact solver (s)",
]


class Run(NamedTuple):
    optimum: int
    cost: int | None
    """None if the run was stopped."""
    seconds: float
    exact_seconds: float


def timed(system: rl.System, method: str, limit: float | None, seed: int) -> tuple[rl.Solution, float]:
    start = time.perf_counter()
    solution = rl.solve(system, method, limit, seed=seed, progress=False)
    return solution, time.perf_counter() - start


def runs(ring: str, options: argparse.Namespace) -> Iterator[Run]:
    end = time.monotonic() + options.total / len(options.rings)
    for errors in options.errors:
        stopped = 0
        for seed in range(1, options.seeds + 1):
            system = rl.random_system(ring, options.unknowns, options.equations, errors, seed=seed)
            exact, exact_seconds = timed(system, "exact", None, seed)
            found, seconds = timed(system, "bergen", options.time_limit, seed)
            stopped += found.stopped
            yield Run(exact.cost or 0, None if found.stopped else found.cost, seconds, exact_seconds)
        if 2 * stopped >= options.seeds or time.monotonic() + options.seeds * options.time_limit > end:
            return


def row(ring: str, factor: int, made: list[Run]) -> list[object]:
    finished = [run for run in made if run.cost is not None]
    lead = [f"`{ring}`", factor, f"{len(finished)}/{len(made)}"]
    if not finished:
        return lead + [""] * (len(HEADERS) - len(lead))
    ratios = [(run.cost or 0) / run.optimum if run.optimum else 1 for run in finished]
    return [
        *lead,
        max(run.optimum for run in finished),
        f"{mean(ratios):.2f}",
        f"{max(ratios):.2f}",
        f"{median(run.seconds for run in finished):.2f}",
        f"{median(run.exact_seconds for run in finished):.3f}",
    ]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--rings", nargs="+", default=RINGS)
    parser.add_argument("--errors", nargs="+", type=int, default=[1, 2, 4, 8, 12, 16, 24])
    parser.add_argument("--unknowns", type=int, default=30)
    parser.add_argument("--equations", type=int, default=90)
    parser.add_argument("--seeds", type=int, default=4)
    parser.add_argument("--time-limit", type=float, default=4, help="seconds for one run")
    parser.add_argument("--total", type=float, default=345, help="seconds for all runs")
    options = parser.parse_args()
    print(f"{options.unknowns} unknowns, {options.equations} equations, {options.time_limit:g} s a run.\n")
    print("|", " | ".join(HEADERS), "|\n|" + " --- |" * len(HEADERS))
    outside = False
    for ring in options.rings:
        factor, made = approximation_factor(ring), list(runs(ring, options))
        print("|", " | ".join(map(str, row(ring, factor, made))), "|", flush=True)
        outside |= any(run.cost is not None and run.cost > factor * run.optimum for run in made)
    return int(outside)


if __name__ == "__main__":
    sys.exit(main())
