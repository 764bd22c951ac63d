"""Gröbner bases and local factors of ideals from the literature, beside Singular, in processor time.

python -m benchmarks.ideals [WORD ...]

With words, only the cases whose names have one of them are run. Singular's time includes its start, and is
that of `std` for building, and of `primdecGTZ` for the local factors. Both must find the same number of
monomials and of factors. It has no primary decomposition over Z/p^k, so there ringlab is timed alone.
"""

import subprocess
import sys
from collections.abc import Callable
from random import Random
from typing import Any

import sympy

import ringlab as rl
from benchmarks.everyday import clock, dense

Ideal = tuple[str, list[str]]  # the variables, and the generators
LETTERS = "abcdefghijkl"
SINGULARITY = "y^5 + x^5*y^2 + x^2*y^2*z^3 + x*y^7 + z^9 + x^11"


def generic(variables: int, degree: int) -> Ideal:
    names, rng = LETTERS[:variables], Random(1)
    return names, [dense(rng, names, range(degree + 1)) for _ in names]


def milnor(f: str) -> Ideal:
    return "xyz", [str(sympy.sympify(f).diff(x)).replace("**", "^") for x in "xyz"]


def tjurina(f: str) -> Ideal:
    return "xyz", [f, *milnor(f)[1]]


def katsura(n: int) -> Ideal:
    u = {i: LETTERS[abs(i)] for i in range(-n, n + 1)}
    quadrics = ["+".join(f"{u[i]}*{u[m - i]}" for i in u if m - i in u) + f"-{u[m]}" for m in range(n)]
    return LETTERS[: n + 1], ["+".join(u.values()) + "-1", *quadrics]


def cyclic(n: int) -> Ideal:
    names = LETTERS[:n]
    sums = ["+".join("*".join((2 * names)[i : i + k]) for i in range(n)) for k in range(1, n)]
    return names, [*sums, "*".join(names) + "-1"]


CASES = {
    "Milnor algebra, GF(32003)": (32003, milnor(SINGULARITY)),
    "Milnor algebra, GF(13)": (13, milnor(SINGULARITY)),
    "Milnor algebra, Z/101^2": (101**2, milnor(SINGULARITY)),
    "Tjurina algebra, GF(32003)": (32003, tjurina(SINGULARITY)),
    "Another Milnor algebra, GF(32003)": (32003, milnor("x^7 + y^7 + z^7 + (x - y)^2*x^2*y^2 + x*y*z^2")),
    "Katsura 7, GF(32003)": (32003, katsura(7)),
    "Katsura 7, GF(2^29-3)": (2**29 - 3, katsura(7)),
    "Katsura 7, Z/101^3": (101**3, katsura(7)),
    "Cyclic 6, GF(32003)": (32003, cyclic(6)),
    "Cyclic 6, GF(7)": (7, cyclic(6)),
    "Cyclic 6, Z/49": (49, cyclic(6)),
    "7 dense quadrics, GF(32003)": (32003, generic(7, 2)),
    "4 dense cubics, GF(32003)": (32003, generic(4, 3)),
}


def timed(call: Callable[..., Any], *arguments: object) -> tuple[float, Any]:
    start, answer = clock(), call(*arguments)
    return clock() - start, answer


def singular(p: int, ideal: Ideal, script: str) -> int:
    names, generators = ideal
    source = f"ring r = {p}, ({','.join(names)}), dp; ideal I = {','.join(generators)}; {script}; quit;"
    done = subprocess.run(["Singular", "-q"], input=source, text=True, capture_output=True, check=True)
    return int(done.stdout.split()[-1])


def row(modulus: int, ideal: Ideal) -> list[str]:
    building, R = timed(rl.ring, f"(Z/{modulus})[{','.join(ideal[0])}]/({', '.join(ideal[1])})")
    splitting, factors = timed(R.local_factors)
    ratios = ["", ""]
    if sympy.isprime(modulus):
        basis, dimension = timed(singular, modulus, ideal, "option(redSB); vdim(std(I))")
        decomposition, components = timed(singular, modulus, ideal, 'LIB "primdec.lib"; size(primdecGTZ(I))')
        if (dimension, components) != (R.dimension, len(factors)):
            raise AssertionError(f"Singular finds the dimension {dimension} and {components} factors")
        # The clock of a child process ticks every 10 ms.
        ratios = [f"{building / max(basis, 0.01):.1f}", f"{splitting / decomposition:.2f}"]
    return [
        str(R.algebra.rank),
        str(len(factors)),
        f"{building:.3f}",
        ratios[0],
        f"{splitting:.3f}",
        ratios[1],
    ]


def main() -> None:
    row(32003, generic(6, 2))  # Imports are not timed.
    print("| Case | Monomials | Factors | Building, s | / Singular | Local factors, s | / Singular |")
    print("| --- |" + " ---: |" * 6)
    for name, case in CASES.items():
        if any(word.lower() in name.lower() for word in sys.argv[1:] or [""]):
            print("|", " | ".join([name, *row(*case)]), "|", flush=True)


if __name__ == "__main__":
    main()
