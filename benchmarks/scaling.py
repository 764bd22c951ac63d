"""Time and memory at a usual size and at ten times that, each in a fresh process; and start-up times.

python benchmarks/scaling.py
"""

import subprocess
import sys
import time

# Each is a title, the usual n, and a program in n.
CASES = [
    (
        "Build `GF(2)[x,y]/(x^20, y^k)`, of dimension n",
        200,
        'rl.ring(f"GF(2)[x,y]/(x^20, y^{n // 20})").is_local()',
    ),
    ("Build `(Z/9)[x]/(x^n - 3*x)`", 200, 'rl.ring(f"(Z/9)[x]/(x^{n} - 3*x)").is_local()'),
    ("Classify `GF(2)[x,y]/(x^20, y^k)`", 200, 'rl.classify(f"GF(2)[x,y]/(x^20, y^{n // 20})")'),
    (
        "Classify `GF(2)[x,y]/(x^k, x*y, y^k)`",
        200,
        'rl.classify(f"GF(2)[x,y]/(x^{n // 2}, x*y, y^{n // 2})")',
    ),
    ("Classify `GF(3)[x]/(x^n)`", 200, 'rl.classify(f"GF(3)[x]/(x^{n})")'),
    ("Classify `Z/3^n`", 400, 'rl.classify(f"Z/3^{n}")'),
    ("Read an element of n terms", 10_000, 'rl.ring("R_KNT")(" + ".join(["x^2*y"] * n))'),
    ("Read a ring with n relations", 5_000, 'rl.ring("GF(3)[x,y]/(y^9" + ", x^3 - x*y^2" * n + ")")'),
    (
        "Read a system of n equations",
        100_000,
        'rl.System.parse("ring: Z/8\\n" + "".join(f"3*a{i} + b{i % 999} = 1\\n" for i in range(n)))',
    ),
]
PROGRAM = """
import resource, time, ringlab as rl
rl.classify, rl.System
n, start = {n}, time.process_time()
{case}
print(time.process_time() - start, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024)
"""


def measured(case: str, n: int) -> str:
    printed = subprocess.check_output([sys.executable, "-c", PROGRAM.format(case=case, n=n)], text=True)
    seconds, megabytes = map(float, printed.split())
    return f"{seconds:.2f} s, {megabytes:.0f} MB"


def start_up(*words: str) -> float:
    start = time.perf_counter()
    subprocess.run([sys.executable, "-m", "ringlab", *words], stdout=subprocess.DEVNULL, check=True)
    return time.perf_counter() - start


if __name__ == "__main__":
    print("| Task | n | At n | At 10n |\n| --- | --- | --- | --- |")
    for title, n, case in CASES:
        print(f"| {title} | {n:,} | {measured(case, n)} | {measured(case, 10 * n)} |", flush=True)
    print()
    for words in (["--help"], ["info", "Z/8"]):
        print(f"`ringlab {' '.join(words)}`: {sorted(start_up(*words) for _ in range(5))[2]:.2f} s")
