"""CPU times of the everyday invariants, each beside the time to build the ring.

python benchmarks/invariants.py [RING ...]

The goal is that the invariants of R_347, automorphisms aside, take under a second in all.
"""

import sys
import time
from collections.abc import Callable
from functools import partial

import ringlab as rl

RINGS = [
    "R_347",
    "R_KNT",
    "GR(2^16,3)[x]/(x^3 - 2)",
    "GF(101)[x,y,z]/(x^2, y^2, z^2)",
    "GF(2)[x,y]/(x^20, y^20)",
]


def numbers(ring: rl.Ring) -> object:
    sizes = ring.length(), ring.loewy_length(), ring.embedding_dimension(), ring.socle_dimension()
    answers = ring.is_gorenstein(), ring.is_reduced(), ring.is_principal_ideal_ring()
    return sizes, answers, ring.hilbert_function(), ring.idempotents(), ring.groebner_basis()


TASKS: dict[str, Callable[[rl.Ring], object]] = {
    "Numbers": numbers,
    "Groups": lambda ring: (ring.additive_group().generators, ring.unit_group().generators),
    "Graded ring": rl.associated_graded_ring,
    "Betti numbers to b_3": lambda ring: rl.betti_numbers(ring, 3),
}


def seconds(task: Callable[[], object]) -> float:
    start = time.process_time()
    task()
    return time.process_time() - start


def main() -> None:
    headers = ["Local ring", "Build", *TASKS, "All four", "Ratio to build", "Automorphisms"]
    print(f"| {' | '.join(headers)} |\n| --- |{' ---: |' * (len(headers) - 1)}")
    for text in sys.argv[1:] or RINGS:
        rl.ring(text)  # The first time may import a library.
        build = seconds(partial(rl.ring, text))
        # Each task gets a new ring, so that none gains from what another has cached.
        times = [seconds(partial(task, rl.ring(text))) for task in TASKS.values()]
        automorphisms = seconds(partial(rl.automorphism_group, rl.ring(text)))
        cells = [f"{t:.3f}" for t in (build, *times, sum(times))]
        print(
            f"| {text} | {' | '.join(cells)} | {sum(times) / build:.0f} | {automorphisms:.3f} |", flush=True
        )


if __name__ == "__main__":
    main()
