"""The paper's approximation on planted systems: its cost, success rate and time as the errors grow.

    python benchmarks/approximation.py [--rings R ...] [--errors K ...] [--seeds N] [--time-limit S]

A run succeeds if by the time limit it has a cost within the factor of the optimum, which
the exact solver gives. A ring is left once half of its runs fail, or its share of the time is used.
"""

import argparse
import time
from collections.abc import Iterator
from statistics import mean, median

from planted import planted

import ringlab as rl
from ringlab.minlin.bergen import approximation_factor

RINGS = ["GF(3)", "Z/4", "Z/8", "Z/6", "GF(2)[x,y]/(x^2,x*y,y^2)", "R_APX"]
HEADERS = [
    "ring",
    "factor",
    "errors",
    "mean optimum",
    "successes",
    "mean cost / optimum",
    "worst",
    "median time (s)",
    "exact solver (s)",
]


def timed(system: rl.System, method: str, limit: float | None, seed: int) -> tuple[rl.Solution, float]:
    start = time.perf_counter()
    solution = rl.solve(system, method, limit, seed=seed, progress=False)
    return solution, time.perf_counter() - start


def rows(ring: str, options: argparse.Namespace) -> Iterator[list[object]]:
    factor, end = approximation_factor(ring), time.monotonic() + options.total / len(options.rings)
    for errors in options.errors:
        if time.monotonic() + options.seeds * options.time_limit > end:
            return
        optima, ratios, times, exact_times = [], [], [], []
        for seed in range(1, options.seeds + 1):
            system = planted(ring, options.unknowns, options.equations, errors, seed=seed)
            exact, exact_time = timed(system, "exact", None, seed)
            found, seconds = timed(system, "bergen", options.time_limit, seed)
            optima.append(optimum := exact.cost or 0)
            times.append(seconds)
            exact_times.append(exact_time)
            if found.cost is not None and found.cost <= factor * optimum:
                ratios.append(found.cost / optimum if optimum else 1)
        quality = [f"{mean(ratios):.2f}", f"{max(ratios):.2f}"] if ratios else ["", ""]
        speed = [f"{median(times):.2f}", f"{median(exact_times):.3f}"]
        yield [
            f"`{ring}`",
            factor,
            errors,
            f"{mean(optima):.1f}",
            f"{len(ratios)}/{len(optima)}",
            *quality,
            *speed,
        ]
        if 2 * len(ratios) <= len(optima):
            return


def main() -> None:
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
    for ring in options.rings:
        for row in rows(ring, options):
            print("|", " | ".join(map(str, row)), "|", flush=True)


if __name__ == "__main__":
    main()
