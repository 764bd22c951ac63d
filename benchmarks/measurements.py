"""The exact solver on noisy differences v - u = d over Z/m, as Markdown tables.

    python benchmarks/measurements.py [--seeds N] [--only SECTION ...] [--families NAME ...]

Each run has a process of its own and one thread, and starts from a system in memory. The peer for a good
assignment is `merge`, a short heuristic for such systems alone. Those for a proof are RC2 and, where it is
installed, toulbar2. They have as long as ringlab took, and at least 1 s. It needs `fork`, so it does not run
on Windows.
"""

import argparse
import heapq
import sys
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from importlib import import_module
from importlib.util import find_spec
from itertools import combinations
from math import inf
from random import Random

from families import grid_pairs, random_pairs
from hard import LIMIT, apart, by_ringlab, print_table, shown
from solver_baselines import by_rc2, by_toulbar2

import ringlab as rl

Edge = tuple[int, int, int]
"""(u, v, d) stands for v - u = d."""

FAMILIES: dict[str, Callable[[Random], tuple[int, list[tuple[int, int]], float]]] = {
    "grid-64": lambda rng: (360, grid_pairs(64), 0.05),
    "grid-128": lambda rng: (256, grid_pairs(128), 0.05),
    "grid-256": lambda rng: (2**32, grid_pairs(256), 0.02),
    "noisy-grid": lambda rng: (360, grid_pairs(100), 0.15),
    "half-wrong": lambda rng: (257, random_pairs(rng, 500, 5000), 0.5),
    "degrees": lambda rng: (3600, random_pairs(rng, 2000, 16000), 0.3),
    "complete": lambda rng: (360, sorted((u, v) for v, u in combinations(range(60), 2)), 0.6),
}
"""The modulus, the pairs that are measured, and the share of wrong measurements."""
PROVED = ["grid-64", "grid-128", "grid-256"]
LARGEST_TABLE = 360
"""The largest modulus for toulbar2, which needs a table of all pairs of values."""


def measured(name: str, seed: int) -> tuple[int, list[Edge], int]:
    """The modulus, the equations, and the cost of the hidden values."""
    rng = Random(seed)
    m, pairs, noise = FAMILIES[name](rng)
    hidden = [rng.randrange(m) for _ in range(1 + max(map(max, pairs)))]
    errors = [rng.randrange(1, m) if rng.random() < noise else 0 for _ in pairs]
    edges = [(u, v, (hidden[v] - hidden[u] + e) % m) for (u, v), e in zip(pairs, errors, strict=True)]
    return m, edges, sum(map(bool, errors))


def system_of(m: int, edges: list[Edge]) -> rl.System:
    return rl.System.parse("\n".join([f"ring: Z/{m}", *(f"v{v} - v{u} = {d}" for u, v, d in edges)]))


def closing_paths(m: int, around: dict[int, list[tuple[int, int]]], u: int, v: int, d: int) -> int:
    """The paths of two or three edges from u to v that agree with the edge."""
    ends = Counter((x, (d + step) % m) for x, step in around[v] if x != u)
    return sum(
        ends[w, first] + sum(ends[x, (first + step) % m] for x, step in around[w] if x != u)
        for w, first in around[u]
        if w != v
    )


def merge(m: int, edges: list[Edge]) -> int:
    """The cost after merging clusters by votes, and four rounds in which each unknown follows its edges."""
    around = defaultdict(list)
    for u, v, d in edges:
        around[u].append((v, d))
        around[v].append((u, -d % m))
    votes = {u: defaultdict(Counter) for u in around}  # votes[a][b][d] is the trust in b - a = d.
    for u, v, d in edges:
        trust = 1 + closing_paths(m, around, u, v, d)
        votes[u][v][d] += trust
        votes[v][u][-d % m] += trust

    def lead(a: int, b: int) -> int:
        first, second, *_ = *sorted(votes[a][b].values(), reverse=True), 0
        return first - second

    members, value = {u: [u] for u in around}, dict.fromkeys(around, 0)
    queue = sorted((-lead(u, v), u, v) for u, v, _ in edges)
    while queue:
        stored, a, b = heapq.heappop(queue)
        if a not in votes or b not in votes[a] or -stored != lead(a, b):
            continue
        if len(votes[a]) < len(votes[b]):
            a, b = b, a
        ((shift, _),) = votes[a].pop(b).most_common(1)
        for u in members[b]:
            value[u] = (value[u] + shift) % m
        members[a] += members.pop(b)
        for c, tally in votes.pop(b).items():
            if c != a:
                del votes[c][b]
                for d, trust in tally.items():
                    votes[a][c][(d + shift) % m] += trust
                    votes[c][a][-(d + shift) % m] += trust
                heapq.heappush(queue, (-lead(a, c), a, c))
    for _ in range(4):
        for u in around:
            wishes = Counter((value[v] - d) % m for v, d in around[u])
            value[u] = max(wishes, key=lambda wish: (wishes[wish], wish == value[u]))
    return sum((value[v] - value[u] - d) % m != 0 for u, v, d in edges)


def columns(runs: Sequence[Sequence[object]]) -> list[str]:
    return [", ".join(map(str, column)) for column in zip(*runs, strict=True)]


def assignments(arguments: argparse.Namespace) -> Iterator[Sequence[object]]:
    """The cost for each seed, where ringlab has as long as `merge` took, and at least 1 s"""
    yield "family", "equations", "hidden values", "`merge`", "its seconds", "ringlab", "its bound", "no worse"
    for name in arguments.families:
        runs = []
        for seed in range(1, arguments.seeds + 1):
            m, edges, hidden_cost = measured(name, seed)
            seconds, theirs = apart(lambda: None, partial(merge, m, edges), 10 * LIMIT)
            _, lower, ours, _ = by_ringlab(system_of(m, edges), max(1, seconds))
            runs.append((hidden_cost, theirs, shown(seconds), ours, lower, "yes" if ours <= theirs else "no"))
        yield name, len(edges), *columns(runs)


def proofs(arguments: argparse.Namespace) -> Iterator[Sequence[object]]:
    """Seconds to a proof, for each seed"""
    yield "family", "optimum or bounds", "ringlab", "a faster peer"
    for name in (name for name in arguments.families if name in PROVED):
        runs = []
        for seed in range(1, arguments.seeds + 1):
            m, edges, _ = measured(name, seed)
            system, peers = system_of(m, edges), {"RC2": ("pysat.examples.rc2", by_rc2)}
            if m <= LARGEST_TABLE and find_spec("pytoulbar2"):
                peers["toulbar2"] = "pytoulbar2", by_toulbar2
            seconds, lower, cost, _ = by_ringlab(system)
            best = inf, ""
            for peer, (module, solver) in peers.items():
                limit = min(LIMIT, max(1, seconds))
                taken, optimum = apart(partial(import_module, module), partial(solver, system), limit)
                if optimum is not None and not lower <= optimum <= cost:
                    sys.exit(f"{peer} gives {optimum} on {name} with seed {seed}, outside {lower}..{cost}")
                best = min(best, (taken, peer))
            rival = f"{best[1]} {best[0]:.2f}" if best[0] < seconds else "–"
            runs.append((cost if lower == cost else f"{lower}..{cost}", shown(seconds), rival))
        yield name, *columns(runs)


def main() -> None:
    sections = {"assignments": assignments, "proofs": proofs}
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--seeds", type=int, default=3)
    parser.add_argument("--only", nargs="+", choices=sections, default=sections)
    parser.add_argument("--families", nargs="+", choices=FAMILIES, default=FAMILIES, metavar="NAME")
    arguments = parser.parse_args()
    for name in arguments.only:
        print_table(sections[name].__doc__, sections[name](arguments))


if __name__ == "__main__":
    main()
