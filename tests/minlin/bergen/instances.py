"""Small random systems, and brute force over all assignments."""

from itertools import product

import ringlab as rl
from ringlab.minlin import System

SQUARE_ZERO = "GF(2)[x,y]/(x^2, x*y, y^2)"


def random_simple(rng, ideal, unknowns, equations):
    """Two crisp values in the ideal, and equations u = r*v."""
    ring, names = ideal.ring, [f"u{i}" for i in range(unknowns)]
    system, units = System(ring), list(ring.units())
    for name, choices in zip(names, ([a for a in ideal if a], list(ideal)), strict=False):
        system.add({name: 1}, rng.choice(choices), crisp=True)
    for _ in range(equations):
        u, v = rng.sample(names, 2)
        r = rng.choice(units) if rng.random() < 0.6 else ring.random_element(rng)
        system.add({u: 1, v: -r}, 0, weight=rng.choice([1, 1, 1, 2]))
    return system


def random_binary(rng, ring, unknowns, equations, weights=(1, 1, 2, None)):
    """Any equations in at most two unknowns, some of which bear the names that homogenising would pick."""
    system = System(ring)
    for _ in range(equations):
        names = rng.sample([f"z{i}" for i in range(unknowns)], rng.choice([1, 2, 2, 2]))
        terms = {name: system.ring.random_element(rng) for name in names}
        constant = sum(a * system.ring.random_element(rng) for a in terms.values())
        weight = rng.choice(weights)
        system.add(terms, constant + (rng.random() < 0.05), weight=weight, crisp=weight is None)
    return system


def assignments(system, domains):
    """Every assignment with each unknown in `domains`: one collection, or one for each unknown."""
    if not isinstance(domains, dict):
        domains = dict.fromkeys(system.unknowns, domains)
    for values in product(*(domains[name] for name in system.unknowns)):
        yield dict(zip(system.unknowns, values, strict=True))


def least_cost(system, domains):
    costs = map(system.cost, assignments(system, domains))
    return min((cost for cost in costs if cost is not None), default=None)


def levels_of(ring):
    return rl.bergen_witness(rl.ring(ring)).levels
