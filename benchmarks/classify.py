"""Whole-process times for classify and verify, and comparisons made in the same run.

python benchmarks/classify.py
"""

import json
import os
import random
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from itertools import combinations_with_replacement
from pathlib import Path

import sympy

import ringlab as rl

DATA = Path(__file__).parent.parent / "tests" / "data"
# Its linear part is invertible, so it is an automorphism of the power series ring.
CHANGE = {"x": "x + y*z + z^2", "y": "y + x + x*z", "z": "z + y + x^2 + x*y"}


def disguised(name: str) -> str:
    """A catalog ring after a non-linear change of variables. A power of (x,y,z) keeps it local."""
    ring = rl.ring(name)
    assert ring.monomials
    depth = max(map(sum, ring.monomials.nonzero)) + 1
    relations = [
        "*".join(f"({CHANGE[x]})^{e}" for x, e in zip(ring.monomials.variables, point, strict=True) if e)
        for point in ring.monomials.generators
    ]
    return f"GF(2)[x,y,z]/({', '.join(relations)}, (x,y,z)^{depth})"


def whole_process(arguments: list[str], output: Path) -> tuple[float, float]:
    """Seconds and peak megabytes of a command that must exit with 0, which means nothing is undecided."""
    start = time.perf_counter()
    with output.open("w") as file:
        process = subprocess.Popen([sys.executable, "-m", "ringlab", *arguments], stdout=file)
        _, status, usage = os.wait4(process.pid, 0)
    if status:
        raise SystemExit(f"ringlab {arguments[0]} ended with the status {status >> 8}")
    return time.perf_counter() - start, usage.ru_maxrss / 1024


def classification() -> None:
    goals = [(name, name, 5) for name in ("R_KNT", "R_347", "GF(7)[x,y,z]/((x,y,z)^6)", "Z/3^40")]
    goals.append(("monomial_not_bergen", "monomial_not_bergen", 10))
    goals += [(f"{name}, variables changed", disguised(name), 60) for name in ("R_KNT", "R_347")]
    print("| Ring | Goal | classify | verify | Peak memory |\n| --- | --- | --- | --- | --- |")
    with tempfile.TemporaryDirectory() as folder:
        report = Path(folder, "report.json")
        for title, text, goal in goals:
            seconds, memory = whole_process(["classify", text, "--json"], report)
            checking, more = whole_process(["verify", str(report)], Path(folder, "verified"))
            print(
                f"| `{title}` | {goal} s | {seconds:.2f} s | {checking:.2f} s | {max(memory, more):.0f} MB |"
            )


def seconds_for(task: Callable[..., object], *arguments: object, **options: object) -> float:
    start = time.perf_counter()
    task(*arguments, **options)
    return time.perf_counter() - start


def generic_quadrics(q: int, variables: int, count: int) -> str:
    """Random quadratic forms with a fixed seed, and every cubic."""
    rng, names = random.Random(0), "xyzuvwst"[:variables]
    monomials = ["*".join(pair) for pair in combinations_with_replacement(names, 2)]
    forms = [" + ".join(f"{rng.randrange(q)}*{monomial}" for monomial in monomials) for _ in range(count)]
    return f"GF({q})[{','.join(names)}]/({', '.join(forms)}, ({','.join(names)})^3)"


def rings_over(q: int) -> dict[str, str]:
    """Rings that have the same answers over GF(3), GF(101) and GF(32003), and need different methods."""
    rings = {
        "A cone over a conic": f"GF({q})[x,y,z]/(x*z - y^2, (x,y,z)^5)",
        "The Fermat quartic cone": f"GF({q})[x,y,z]/(x^4 + y^4 + z^4, (x,y,z)^6)",
        "A shifted point": f"GF({q})[x,y,z]/((x - 1, y, z)^4)",
        "A cusp": f"GF({q})[x,y]/(y^2 - x^3, (x,y)^10)",
        "A node": f"GF({q})[x,y]/(y^2 - x^2 - x^3, (x,y)^8)",
        "Four quadrics in six variables": generic_quadrics(q, 6, 4),
        "Mixed characteristic": f"Z[x,y]/(({q}, x, y)^5)",
    }
    for name in ("R_KNT", "R_347"):
        rings[name] = rl.catalog()[name].presentation.replace("GF(2)", f"GF({q})")
    return rings


def cost_of_deciding(text: str, rounds: int = 3) -> float:
    """The least CPU time, of several rounds, to build a ring, decide three properties and verify them."""
    times = []
    for _ in range(rounds):
        start = time.process_time()
        report = rl.classify(text, properties=["bergen", "lineal", "helly"])
        rl.verify(report.to_dict())
        times.append(time.process_time() - start)
        if report.undecided():
            raise SystemExit(f"{text} is undecided")
    return min(times)


def across_fields() -> None:
    """The goal is that GF(32003) takes at most 3 times as long as GF(3)."""
    fields = [rings_over(q) for q in (3, 101, 32003)]
    print("| Ring | GF(3) | GF(101) | GF(32003) | Ratio |\n| --- | --- | --- | --- | --- |")
    for title in fields[0]:
        times = [cost_of_deciding(rings[title]) for rings in fields]
        cells = " | ".join(f"{seconds:.3f} s" for seconds in times)
        print(f"| {title} | {cells} | {times[-1] / times[0]:.1f} |")


def against_singular(rounds: int = 200) -> None:
    """From a ring that is built, both sides find Ann(m) for each monomial and order those by inclusion."""
    if not shutil.which("Singular"):
        print("Singular is not installed, so that comparison is skipped.")
        return
    text = rl.catalog()["R_KNT"].presentation
    script = f"""
        system("--ticks-per-sec", 1000000); ring r = 2, (x,y,z), dp;
        int k; int i; int j; ideal I; ideal B; ideal A; list L; int start = rtimer;
        for (k = 1; k <= {rounds}; k++) {{ I = std(ideal{text.partition("/")[2]}); B = kbase(I); }}
        int built = rtimer;
        for (k = 1; k <= {rounds}; k++) {{
          L = list(); j = 0;
          for (i = 1; i <= size(B); i++) {{ A = std(quotient(I, B[i])); L[vdim(A)] = A; }}
          A = I;
          for (i = size(L); i >= 1; i--) {{
            if (typeof(L[i]) == "ideal") {{
              if (size(reduce(A, L[i]))) {{ ERROR("no chain"); }}
              A = L[i]; j++;
            }}
          }}
        }}
        print(j); print(built - start); print(rtimer - built); quit;"""
    printed = subprocess.run(["Singular", "-q"], input=script, capture_output=True, text=True, check=True)
    length, *microseconds = map(int, printed.stdout.split())
    assert length == len(rl.staircase(text).annihilator_chain or ())
    rings: list[rl.Ring] = []
    building = seconds_for(lambda: rings.extend(rl.ring(text) for _ in range(rounds)))
    chaining = seconds_for(lambda: [rl.staircase(ring).annihilator_chain for ring in rings])
    titles = ("Reading and building R_KNT", "Its monomial annihilator chain")
    for title, ours, theirs in zip(titles, (building, chaining), microseconds, strict=True):
        ours, theirs = ours * 1000 / rounds, theirs / 1000 / rounds
        print(f"{title}: {ours:.2f} ms, against {theirs:.2f} ms in Singular (ratio {theirs / ours:.2f}).")


def against_sympy() -> None:
    rows = json.loads((DATA / "presentations.json").read_text())
    ours = theirs = 0.0
    texts = [row["ring"] for row in rows if row["kind"] == "large" and row["ring"].startswith("GF")]
    for text in texts:
        ring = rl.ring(text)
        symbols = sympy.symbols(list(ring.names))
        relations = sympy.sympify(text.partition("/")[2].replace("^", "**"))
        ours += seconds_for(rl.ring, text)
        theirs += seconds_for(
            sympy.groebner, relations, *symbols, modulus=ring.characteristic, order="grevlex"
        )
    print(
        f"{len(texts)} large rings over fields, built from text: {ours:.2f} s, against {theirs:.2f} s "
        f"for sympy.groebner alone ({theirs / ours:.1f} times as fast)."
    )


if __name__ == "__main__":
    classification()
    print()
    across_fields()
    print()
    against_singular()
    against_sympy()
