"""Each search alone must reach the optimum, since together the fastest would hide a fault in another."""

from itertools import combinations
from random import Random

import pytest

import ringlab as rl
from benchmarks.planted import planted
from benchmarks.solver_baselines import by_rc2
from ringlab.minlin.exact import cores
from ringlab.minlin.exact.parts import in_turns
from ringlab.minlin.exact.signed import balance, branching
from tests.minlin.definitions import RINGS, broken_sets, optimum, random_system

ROUTES = {
    "hitting sets": lambda search, rng: search._by_hitting_sets(cores._Selectors(search._best, [])),
    "clauses": lambda search, rng: search._by_clauses(cores._Selectors(search._best, [])),
    "branch and cut": lambda search, rng: search._by_branch_and_cut(rng),
    "signed MaxSAT": lambda search, rng: search._by_maxsat([]),
    "semidefinite": lambda search, rng: search._by_semidefinite_bounds(rng),
}
GENERAL, SIGNED = list(ROUTES)[:3], list(ROUTES)[3:]


def use_only(monkeypatch, route):
    kind = cores.CoreSearch if route in GENERAL else balance.Balancing
    monkeypatch.setattr(kind, "guess", lambda search, rng: None)
    monkeypatch.setattr(kind, "tighten", lambda search, rng: in_turns([(ROUTES[route](search, rng), 1, 0)]))


def check(system, best):
    bounds = []
    solution = rl.solve(system, time_limit=120, progress=lambda *pair: bounds.append(pair))
    assert (solution.cost, solution.lower_bound) == (best, best), system
    assert all(lower <= best <= upper for lower, upper in bounds)


def random_network(rng, n, density, heaviest):
    system = rl.System("Z/2")
    for u, v in combinations(range(n), 2):
        if rng.random() < density:
            terms = {f"v{v}": 1} if u == 0 else {f"v{u}": 1, f"v{v}": 1}
            cost = {"crisp": True} if rng.random() < 0.02 else {"weight": rng.randint(1, heaviest)}
            system.add(terms, int(rng.random() < 0.7), **cost)
    return system


@pytest.fixture(scope="module")
def small_cases():
    rng, kinds = Random(1), [{"heaviest": 7}, {"crisp": 0.1}, {"arity": 3, "heaviest": 3}]
    systems = [
        random_system(rl.ring(text), rng, assignments=750, equations=24, **kind)
        for text in RINGS
        for kind in kinds
    ]
    return [(system, optimum(system, broken_sets(system))) for system in systems]


@pytest.mark.parametrize("route", GENERAL)
def test_a_general_route_against_the_definition(monkeypatch, route, small_cases):
    use_only(monkeypatch, route)
    for system, best in small_cases:
        check(system, best)


@pytest.mark.parametrize("route", GENERAL)
def test_a_general_route_against_rc2(monkeypatch, route):
    use_only(monkeypatch, route)
    for ring, heaviest in [("Z/3", 1), ("Z/6", 9), ("Z/8", 1), ("Z/16", 4)]:
        system = planted(ring, 14, 40, 10, heaviest=heaviest)
        check(system, by_rc2(system))


@pytest.mark.parametrize("route", SIGNED)
def test_a_signed_route_against_the_definition(monkeypatch, route):
    use_only(monkeypatch, route)
    rng = Random(2)
    for heaviest in (1, 3, 1000) * 6:
        system = random_network(rng, 9, rng.uniform(0.5, 1), heaviest)
        check(system, optimum(system, broken_sets(system)))


def test_semidefinite_branching_is_exhaustive(monkeypatch):
    """With no rounding and no patience, only the branches can find the optimum and prove it."""
    use_only(monkeypatch, "semidefinite")
    monkeypatch.setattr(
        branching.BranchAndBound, "_has_stalled", lambda tree, goal: len(tree._node.vectors) > 1
    )
    monkeypatch.setattr(
        branching.Relaxation, "rounded", lambda self, random, attempts: self.vectors[:, 0] * 0 + 1
    )
    monkeypatch.setattr(balance, "descend", lambda graph, spins: None)
    rng = Random(3)
    for heaviest in (1, 5, 50):
        system = random_network(rng, 9, 0.9, heaviest)
        check(system, optimum(system, broken_sets(system)))


@pytest.mark.parametrize("heaviest", [1, 10**30])
def test_all_routes_together(heaviest):
    for system in (
        random_network(Random(4), 15, 0.7, heaviest),
        planted("Z/4", 12, 36, 16, heaviest=heaviest),
    ):
        solution = rl.solve(system, progress=False)
        assert solution.status == "optimal"
        assert solution.cost == rl.solve(system, seed=1, progress=False).cost
        assert heaviest > 1 or solution.cost == by_rc2(system)
