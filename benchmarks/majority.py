"""The majority method on planted systems: its time, and its cost beside the optimum.

    python benchmarks/majority.py [--ring R] [--equations M] [--errors K] [--seeds N]

The goal is 200 equations with 3 errors over `open_monomial` in 10 s. The exact solver gives each optimum.
The exit status is 1 if a run misses the goal or is outside its factor.
"""

import argparse
import sys
import time
from statistics import mean, median

from tabulate import tabulate

import ringlab as rl
from ringlab.minlin.planted import FAMILIES

GOAL_SECONDS = 10
HEADERS = ["family", "unknowns", "mean cost / optimum", "worst", "median time (s)", "longest", "time / exact"]


def timed(system: rl.System, method: str) -> tuple[rl.Solution, float]:
    start = time.process_time()
    solution = rl.solve(system, method, 6 * GOAL_SECONDS, progress=False)
    return solution, time.process_time() - start


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--ring", default="open_monomial")
    parser.add_argument("--unknowns", nargs="+", type=int, default=[30, 60, 100])
    parser.add_argument("--equations", type=int, default=200)
    parser.add_argument("--errors", type=int, default=3)
    parser.add_argument("--seeds", type=int, default=5)
    options = parser.parse_args()
    rows, all_ratios, has_failed = [], [], False
    for family in FAMILIES:
        for unknowns in options.unknowns:
            ratios, times, exact_times = [], [], []
            for seed in range(1, options.seeds + 1):
                sizes = unknowns, options.equations, options.errors
                system = rl.random_system(options.ring, *sizes, seed=seed, family=family)
                (best, exact_seconds), (found, seconds) = timed(system, "exact"), timed(system, "majority")
                has_failed |= found.stopped or seconds > GOAL_SECONDS or found.cost > found.factor * best.cost
                ratios.append(found.cost / best.cost if best.cost else 1)
                times.append(seconds)
                exact_times.append(exact_seconds)
            slowdown = sum(times) / sum(exact_times)
            rows.append([family, unknowns, mean(ratios), max(ratios), median(times), max(times), slowdown])
            all_ratios += ratios
    print(f"{options.equations} equations with {options.errors} errors over {options.ring}.\n")
    print(tabulate(rows, HEADERS, tablefmt="github", floatfmt=".2f"))
    print(f"\nThe mean ratio is {mean(all_ratios):.2f}, and the worst is {max(all_ratios):.2f}.")
    return int(has_failed)


if __name__ == "__main__":
    sys.exit(main())
