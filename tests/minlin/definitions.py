"""MinLin by its definition, and small random systems to try it on."""

from itertools import product
from random import Random

import ringlab as rl

RINGS = [
    "Z/2",
    "Z/3",
    "Z/4",
    "Z/6",
    "Z/8",
    "Z/9",
    "Z/12",
    "GF(2)[t]/(t^2 + t + 1)",
    "GF(2)[x]/(x^3)",
    "(Z/4)[x]/(x^2 - 2, 2*x)",
    "GF(2)[x,y]/(x^2, x*y, y^2)",
    "GF(2)[x,y]/(x^2, y^2)",
    "(Z/4)[x]/(x^2, 2*x)",
    "(Z/4)[x]/(x^2)",
    "GF(3)[x,y]/(x^2, x*y, y^2)",
    "Z/2 x Z/4",
    "Z/3 x GF(2)[x,y]/(x^2, x*y, y^2)",
]


def random_system(R, rng, *, arity=2, heaviest=1, crisp=0.0, assignments=1500, equations=10):
    """A system with few enough unknowns to list their assignments."""
    names = [f"u{i}" for i in range(12) if R.order ** (i + 1) <= assignments]
    elements = list(R)
    coefficients = elements + [a for a in elements if not a.is_unit()] * rng.choice([0, 0, 3])
    hidden = {name: rng.choice(elements) for name in names}
    system, noise = rl.System(R), rng.choice([0.2, 0.5, 1])
    for _ in range(rng.randint(equations // 3, equations)):
        scope = rng.sample(names, min(len(names), rng.choice([1, 2, arity, arity])))
        terms = {name: rng.choice(coefficients[1:]) for name in scope}
        values = {name: rng.choice(elements) for name in scope} if rng.random() < noise else hidden
        constant = sum(a * values[name] for name, a in terms.items())
        cost = {"crisp": True} if rng.random() < crisp else {"weight": rng.randint(1, heaviest)}
        system.add(terms, rng.choice(elements) if rng.random() < 0.1 else constant, **cost)
    return system


def reweighted(system, rng, weights):
    """The system with one of these weights on each equation that is not crisp."""
    other = rl.System(system.ring)
    for e in system:
        other.add(e, weight=None if e.crisp else rng.choice(weights))
    return other


def broken_sets(system, cosets=None):
    """For every assignment, the lines that it breaks."""
    R, names = system.ring, system.unknowns
    domains = {name: list((cosets or {}).get(name, R)) for name in names}
    tables = []
    for e in system:
        terms, constant = e.terms, e.constant
        choices = product(*([(i, a * v) for i, v in enumerate(domains[name])] for name, a in terms.items()))
        good = {tuple(i for i, _ in c) for c in choices if sum((p for _, p in c), R.zero) == constant}
        tables.append((e.line, [names.index(name) for name in terms], good))
    return {
        frozenset(line for line, places, good in tables if tuple(choice[i] for i in places) not in good)
        for choice in product(*(range(len(domains[name])) for name in names))
    }


def optimum(system, broken):
    """The least cost, or None if every assignment breaks a crisp equation."""
    weights = {e.line: e.weight for e in system}
    costs = ([weights[line] for line in lines] for lines in broken)
    return min((sum(cost) for cost in costs if None not in cost), default=None)


def is_inconsistent(equations, broken):
    return all(any(e.line in lines for e in equations) for lines in broken)


def is_minimal_clash(equations, broken):
    fewer = ([f for f in equations if f is not e] for e in equations)
    return is_inconsistent(equations, broken) and not any(is_inconsistent(part, broken) for part in fewer)


def random_cosets(system, rng):
    R = system.ring
    return {
        name: R.random_element(rng) + rng.choice(R.ideals()) for name in system.unknowns if rng.random() < 0.7
    }


def banded_network(size, band, density):
    """A random signed network whose edges join vertices at most `band` apart, and its frustration index.

    The index comes from the least cost of each choice of sides for the last `band` vertices so far.
    """
    rng, rows, least = Random(size), [], {(): 0}
    for v in range(size):
        signs = {back: rng.choice([1, -1]) for back in range(1, min(v, band) + 1) if rng.random() < density}
        rows += [f"{v - back},{v},{sign}" for back, sign in signs.items()]
        longer = {}
        for (sides, cost), side in product(least.items(), (1, -1)):
            total = cost + sum(sides[-back] * side != sign for back, sign in signs.items())
            last = (*sides, side)[-band:]
            longer[last] = min(total, longer.get(last, total))
        least = longer
    return rl.System.parse_edges("\n".join(["source,target,sign", *rows])), min(least.values())
