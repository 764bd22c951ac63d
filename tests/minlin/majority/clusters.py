"""Planted systems that reach every case of the proof, which uniformly random ones rarely do."""

from random import Random

import ringlab as rl

NUMBERS = [
    54,
    55,
    63,
    100,
    102,
    138,
    154,
    174,
    179,
    191,
    526,
    528,
    531,
    532,
    534,
    540,
    541,
    543,
    545,
    547,
    551,
]
NUMBERS += [554, *range(571, 578), 647, 661, 662, 667, *range(1238, 1245), 1269, 1281, 1293, 1300, 1302]
ONLY_BY_THEOREM_H = [f"256.{number}" for number in NUMBERS]
"""The rings of the atlas with a majority that the paper's algorithm does not cover."""


def clustered(ring, seed, *, unknowns=8, errors=2, heaviest=9):
    """Two clusters of links that narrow and coarse constraints join, and the planted assignment.

    An error has the weight 1, and is often the one link between the clusters.
    """
    system, rng = rl.System(ring), Random(seed)
    R = system.ring
    planted = {f"v{i}": R.random_element(rng) for i in range(unknowns)}
    names = list(planted)
    halves = names[::2], names[1::2]
    divisors = [g for M in R.maximal_ideals() for g in M.generators] or [R.zero]

    def unit():
        while not (a := R.random_element(rng)).is_unit():
            pass
        return a

    def divisor():
        return rng.choice(divisors) * R.random_element(rng)

    def add(terms, error=0):
        constant = sum((a * planted[name] for name, a in terms.items()), R.zero) + error
        system.add(terms, constant, weight=1 if error else rng.randint(1, heaviest))

    for half in halves:
        for _ in range(len(half) + 1):
            add({name: unit() for name in rng.sample(half, 2)})
    for _ in range(unknowns):
        add(
            {
                name: rng.choice([unit, divisor])() if i else divisor()
                for i, name in enumerate(rng.sample(names, 2))
            }
        )
    for _ in range(errors):
        first, second = map(rng.choice, halves)
        add({first: unit(), second: rng.choice([unit, unit, divisor])()}, R.random_element(rng))
    return system, planted
