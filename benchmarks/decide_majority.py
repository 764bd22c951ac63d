"""The majority on large rings and in a census, and lineal and Helly on rings from the literature.

python benchmarks/decide_majority.py [FOLDER OF THE FIRST RELEASE]

Without that folder, the census is compared with one that leaves the majority out, as the first release did.
"""

import json
import os
import subprocess
import sys
import time
from pathlib import Path

import ringlab as rl

LARGE = Path(__file__).parent.parent / "tests" / "data" / "large_majority.json"
CENSUS = ["census", "--variables", "2", "--dimension", "14"]
GOAL_SECONDS = 2


def tjurina(n: int) -> str:
    """The Tjurina algebra of xyz + x^n + y^n + z^n."""
    partials = f"y*z + {n}*x^{n - 1}, x*z + {n}*y^{n - 1}, x*y + {n}*z^{n - 1}"
    return f"GF(32003)[x,y,z]/(x*y*z + x^{n} + y^{n} + z^{n}, {partials})"


PUBLISHED = {
    "length 8": "GF(32003)[x,y,z,u]/(x^2, x*y + z^2, y*z, x*u, y*u, z*u, u^2, (x,y,z,u)^3)",
    "length 14": "GF(32003)[x,y,z,u]/(x*z + u^2, x*y, x*u, x^2, z*u + y^2 + z^2, (x,y,z,u)^4)",
    **{f"Tjurina, n = {n}": tjurina(n) for n in (7, 10, 13)},
}


def decided(text: str, *properties: str) -> tuple[rl.Report, float]:
    """The report, and the processor time to find it and to verify its JSON."""
    start = time.process_time()
    report = rl.classify(text, properties=properties)
    rl.verify(json.loads(json.dumps(report.to_dict())))
    return report, time.process_time() - start


def show(rings: str, results: list[tuple[rl.Report, float]]) -> None:
    times = [seconds for report, seconds in results if not report.undecided()]
    slowest = max(times, default=0)
    print(f"| {rings} | {len(times)} of {len(results)} | {slowest:.2f} s | {slowest / GOAL_SECONDS:.2f} |")


def census(*options: str, folder: str | None = None) -> tuple[str, float]:
    """The last line of the census, and the seconds of the whole process."""
    environment = os.environ if folder is None else {**os.environ, "PYTHONPATH": folder}
    command = [sys.executable, "-P", "-m", "ringlab", *CENSUS, *options]
    start = time.perf_counter()
    done = subprocess.run(command, env=environment, stdout=subprocess.PIPE, text=True, check=True)
    return done.stdout.splitlines()[-1], time.perf_counter() - start


def main(release: str | None = None) -> None:
    rows = json.loads(LARGE.read_text(encoding="utf-8"))
    print(f"| Rings | Decided | Slowest | Ratio to {GOAL_SECONDS} s |\n| --- | ---: | ---: | ---: |")
    known = [row for row in rows if row["majority"]]
    results = [decided(row["ring"], "majority") for row in known]
    for row, (report, _) in zip(known, results, strict=True):
        if report["majority"].answer not in (row["majority"], "undecided"):
            sys.exit(f"the answer for {row['ring']} is wrong")
    show("Large, with a reference answer", results)
    others = {row["ring"]: decided(row["ring"], "majority") for row in rows if not row["majority"]}
    show("Large, without one", list(others.values()))
    show("From the literature: lineal and Helly", [decided(t, "lineal", "helly") for t in PUBLISHED.values()])

    summary, seconds = census()
    if release is None:
        others_than_majority = [name for name in rl.classify("GF(2)[x]/(x^2)") if name != "majority"]
        _, baseline = census("--properties", ",".join(others_than_majority))
    else:
        _, baseline = census(folder=release)
    print(f"\nThe census takes {seconds:.1f} s, which is {seconds / baseline:.1f} times {baseline:.1f} s.")
    print(summary, "\n\nUndecided:")
    for text, (report, _) in others.items():
        if report.undecided():
            print("-", text)


if __name__ == "__main__":
    main(*sys.argv[1:])
