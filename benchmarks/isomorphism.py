"""CPU times of `is_isomorphic` on the local algebras of dimension at most 6, in random coordinates.

python benchmarks/isomorphism.py [ORDER ...]

Each algebra is compared with itself, and with each other one that has its Hilbert function. The goal is a
second for every pair. The last column compares the slowest with 1,000 choices of the search that lists M/M^2.
"""

import random
import sys
import time
from contextlib import suppress
from pathlib import Path
from statistics import median

import ringlab as rl
from ringlab.budget import OutOfStepsError
from ringlab.rings.isomorphism.frames import Framed
from ringlab.rings.isomorphism.lifting import find_isomorphism

sys.path.insert(0, str(Path(__file__).parent.parent))
from tests.rings.isomorphism.local_algebras import alike, disguised, local_algebras


def seconds(first: rl.Ring, second: rl.Ring, rng: random.Random) -> float:
    hidden = disguised(first, rng), disguised(second, rng)
    start = time.process_time()
    if bool(rl.is_isomorphic(*hidden)) != (first is second):
        raise AssertionError(f"a wrong answer for {hidden}")
    return time.process_time() - start


def thousand_choices(q: int, rng: random.Random) -> float:
    ring = rl.ring(f"GF({q})[x,y,z]/(x^2, y^2, z^2)")
    first, second = (Framed(disguised(ring, rng).algebra) for _ in range(2))
    start = time.process_time()
    with suppress(OutOfStepsError):
        find_isomorphism(first, second, 1000)
    return time.process_time() - start


def main() -> None:
    print("| Field | Pairs | Answer | Median | Slowest | Ratio to 1,000 choices |")
    print("| --- | ---: | --- | ---: | ---: | ---: |")
    for q in map(int, sys.argv[1:] or [101, 103, 32003, 101**2]):
        rng, rings = random.Random(q), local_algebras(q)
        unit = thousand_choices(q, rng)
        for answer, pairs in ("yes", [(ring, ring) for ring in rings]), ("no", alike(rings)):
            times = [seconds(first, second, rng) for first, second in pairs]
            figures = f"{median(times):.3f} s | {max(times):.2f} s | {max(times) / unit:.1f}"
            print(f"| GF({q}) | {len(pairs)} | {answer} | {figures} |")


if __name__ == "__main__":
    main()
