"""The backbone of a signed network beside one solve, in processor time.

    python benchmarks/backbone.py [--signed FOLDER] [--seeds N]

The goal is at most 20 solves for 500 vertices. A sample of the edges is also decided by hand, with a solve
for each. The exit status is 1 if an answer differs.
"""

import argparse
import sys
import time
from collections.abc import Callable, Iterator
from itertools import combinations
from pathlib import Path
from random import Random
from statistics import median

import ringlab as rl

VERTICES = 500
PLANTED = [(1000, 0.05), (1500, 0.05), (1500, 0.1), (2500, 0.1)]
NETWORKS = ["cow-1996", "yeast", "egfr", "macrophage", "bitcoin-alpha"]
SAMPLE = 3
HEADERS = ["network", "edges", "always", "sometimes", "one solve, s", "backbone, s", "in solves"]


def planted(edges: int, noise: float, seed: int) -> rl.System:
    """A random network with two camps, in which a share of the signs is wrong."""
    rng, system = Random(seed), rl.System("Z/2")
    camps = [rng.randrange(2) for _ in range(VERTICES)]
    for u, v in rng.sample(list(combinations(range(VERTICES), 2)), edges):
        system.add({f"v{u}": 1, f"v{v}": 1}, camps[u] + camps[v] + int(rng.random() < noise))
    return system


def networks(options: argparse.Namespace) -> Iterator[tuple[str, rl.System]]:
    for edges, noise in PLANTED:
        for seed in range(1, options.seeds + 1):
            yield f"{noise:.0%} wrong, seed {seed}", planted(edges, noise, seed)
    for name in NETWORKS if options.signed else []:
        yield name, rl.System.read(options.signed / f"{name}.lin")


def seconds(function: Callable[..., object], system: rl.System) -> float:
    times = []
    for _ in range(3):
        start = time.process_time()
        function(system, progress=False)
        times.append(time.process_time() - start)
    return median(times)


def agrees_by_hand(system: rl.System, found: rl.Backbone) -> bool:
    """An edge can stay if making it crisp costs nothing, and can go if taking it out saves 1."""
    rng, least = Random(0), found.solution.cost
    assert least is not None
    for group in (found.always, found.sometimes, system.equations):
        for edge in rng.sample(group, min(SAMPLE, len(group))):
            rest = rl.System(system.ring, [e for e in system if e is not edge])
            can_go = rl.solve(rest).cost == least - 1
            rest.add(edge, crisp=True)
            can_stay = rl.solve(rest).cost == least
            if (edge in found.always, edge in found.sometimes) != (not can_stay, can_go and can_stay):
                return False
    return True


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--signed", type=Path, metavar="FOLDER", help="where the real networks are")
    parser.add_argument("--seeds", type=int, default=3)
    print(f"| {' | '.join(HEADERS)} |\n|{' --- |' * len(HEADERS)}")
    for name, system in networks(parser.parse_args()):
        found = rl.backbone(system, progress=False)
        if not agrees_by_hand(system, found):
            print(f"the backbone of {name} is wrong", file=sys.stderr)
            return 1
        one, whole = seconds(rl.solve, system), seconds(rl.backbone, system)
        counts = f"{len(system)} | {len(found.always)} | {len(found.sometimes)}"
        print(f"| {name} | {counts} | {one:.3f} | {whole:.3f} | {whole / one:.1f} |", flush=True)
    return 0


if __name__ == "__main__":
    sys.exit(main())
