"""Systems to prove things about, and proofs by one method alone."""

from itertools import combinations_with_replacement
from unittest.mock import patch

import ringlab as rl
from ringlab.minlin.proofs import prove_optimum, proving


def by_method(method, solution, time_limit=None):
    names = ("packing", "branch and cut") if method == "branching" else (method,)
    with patch.object(proving, "ROUTES", [route for route in proving.ROUTES if route.name in names]):
        return prove_optimum(solution, time_limit)


def random_signed_system(rng, size, heaviest=1, crisp=0.05):
    """A dense signed graph, with some parallel edges and some equations in one unknown."""
    system = rl.System("Z/2")
    for i, j in combinations_with_replacement(range(size), 2):
        for _ in range(rng.choice([0, 1, 1, 1, 1, 2])):
            cost = {"crisp": True} if rng.random() < crisp else {"weight": rng.randint(1, heaviest)}
            system.add({f"u{i}": 1, f"u{j}": 1}, int(rng.random() < 0.7), **cost)
    return system
