"""Planted MinLin systems over any ring.

    python benchmarks/planted.py RING UNKNOWNS EQUATIONS ERRORS [--seed S] [--family F] > system.lin

Equations on random unknowns hold under a hidden assignment. Then some constants are changed, each to
a value that its equation can still reach alone. So the optimum is at most the weight of the errors.
"""

import argparse
from random import Random

import ringlab as rl

FAMILIES = {
    "uniform": "any non-zero coefficients",
    "differences": "u - v = c",
    "zero-divisors": "three coefficients in four are non-zero non-units",
}


def planted(
    ring: rl.Ring | str,
    unknowns: int,
    equations: int,
    errors: int,
    *,
    seed: int = 1,
    family: str = "uniform",
    arity: int = 2,
    heaviest: int = 1,
) -> rl.System:
    """A system in v1, v2, ... with `arity` unknowns an equation, and weights from 1 to `heaviest`."""
    system = rl.System(ring)
    R, rng = system.ring, Random(f"{unknowns} {equations} {errors} {seed}")
    if family not in FAMILIES or not 1 <= arity <= unknowns or not 0 <= errors <= equations:
        raise rl.InputError("need a known family, 1 <= arity <= unknowns and 0 <= errors <= equations")
    divisors = [g for M in R.maximal_ideals() for g in M.generators] if family == "zero-divisors" else []

    def non_zero_multiple(a: rl.Element) -> rl.Element:
        while not (product := a * R.random_element(rng)):
            pass
        return product

    def coefficient(position: int) -> rl.Element:
        if family == "differences":
            return -R.one if position else R.one
        return non_zero_multiple(rng.choice(divisors) if divisors and rng.random() < 0.75 else R.one)

    hidden = [R.random_element(rng) for _ in range(unknowns)]
    faulty = set(rng.sample(range(equations), errors))
    for number in range(equations):
        terms = {u: coefficient(i) for i, u in enumerate(rng.sample(range(unknowns), arity))}
        constant = sum((a * hidden[u] for u, a in terms.items()), R.zero)
        if number in faulty:
            constant += non_zero_multiple(rng.choice(list(terms.values())))
        system.add({f"v{u + 1}": a for u, a in terms.items()}, constant, weight=rng.randint(1, heaviest))
    return system


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("ring")
    for size in ("unknowns", "equations", "errors"):
        parser.add_argument(size, type=int)
    parser.add_argument("--seed", type=int, default=1)
    kinds = "\n".join(f"{name}: {meaning}" for name, meaning in FAMILIES.items())
    parser.add_argument("--family", choices=FAMILIES, default="uniform", help=kinds)
    parser.add_argument("--arity", type=int, default=2, help="unknowns in each equation")
    parser.add_argument("--heaviest", type=int, default=1, help="the largest weight")
    try:
        print(planted(**vars(parser.parse_args())))
    except rl.RinglabError as error:
        parser.error(str(error))


if __name__ == "__main__":
    main()
