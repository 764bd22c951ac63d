"""Whole-process times for listing rings, and rings classified per second on one process and on two.

python benchmarks/census.py
"""

import json
import subprocess
import sys
import time

LISTINGS = {
    "local rings of order 32": "LocalRings(32, afresh=True)",
    "local rings of order 64": "LocalRings(64, afresh=True)",
    "local rings of order 81": "LocalRings(81, afresh=True)",
    "monomial rings of dimension 12, up to renaming": "MonomialRings(12)",
    "monomial rings of dimension 28 with Condition P": "MonomialRings(28, condition_p=True)",
}
CENSUS = ["census", "--variables", "4", "--dimension", "10", "--json", "--properties", "bergen,lineal,helly"]


def timed(*arguments: str) -> tuple[str, float]:
    """The output of a new Python process, which must exit with 0, and its seconds."""
    start = time.perf_counter()
    done = subprocess.run([sys.executable, *arguments], check=True, stdout=subprocess.PIPE, text=True)
    return done.stdout, time.perf_counter() - start


def show(task: str, rings: int, seconds: float) -> None:
    print(f"| {task} | {rings:,} | {seconds:.1f} | {rings / seconds:,.0f} |", flush=True)


def main() -> None:
    print("| Task | Rings | Seconds | Rings per second |\n| --- | ---: | ---: | ---: |")
    for task, family in LISTINGS.items():
        count, seconds = timed(
            "-c", f"import ringlab as rl; f = rl.{family}; print(len(list(f.seeds(*f.sizes))))"
        )
        show(f"List the {task}", int(count), seconds)
    runs = [timed("-m", "ringlab", *CENSUS, "--workers", workers) for workers in "12"]
    if runs[0][0] != runs[1][0]:
        raise SystemExit("one process and two gave different results")
    rings = json.loads(runs[0][0])["coverage"]["examined"]
    for workers, (_, seconds) in zip(("one process", "two processes"), runs, strict=True):
        show(f"Decide Bergen, lineal and Helly in 4 variables up to dimension 10, {workers}", rings, seconds)
    print(f"\nTwo processes are {runs[0][1] / runs[1][1]:.2f} times as fast as one.")


if __name__ == "__main__":
    main()
