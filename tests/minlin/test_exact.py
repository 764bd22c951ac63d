import json
from itertools import combinations
from pathlib import Path
from random import Random

import pytest
from more_itertools import powerset

import ringlab as rl
from tests.minlin.definitions import (
    RINGS,
    banded_network,
    broken_sets,
    is_inconsistent,
    is_minimal_clash,
    optimum,
    random_cosets,
    random_system,
)

ROOT = Path(__file__).parents[2]
PLANTED = ROOT / "tests" / "data" / "planted"
KINDS = [
    {},
    {"heaviest": 9},
    {"crisp": 0.3, "heaviest": 2},
    {"arity": 3},
    {"arity": 3, "crisp": 0.2, "heaviest": 5},
]


def check_against_definition(system, cosets=None):
    broken, bounds = broken_sets(system, cosets), []
    best = optimum(system, broken)
    solution = rl.solve(system, within=cosets, time_limit=60, progress=lambda *pair: bounds.append(pair))
    assert solution.cost == best, system
    if best is None:
        assert solution.status == "infeasible"
        assert all(e.crisp for e in solution.clash)
        assert is_minimal_clash(solution.clash, broken)
        return
    assert solution.status == "optimal"
    assert solution.deleted == tuple(e for e in system if not e.holds(solution.assignment))
    assert all(lower <= best <= upper for lower, upper in bounds)
    assert all(is_inconsistent(core, broken) for core in solution.cores)
    for deleted in solution.deleted[:1]:
        clash = solution.why(deleted.line).clash
        assert set(clash) & set(solution.deleted) == {deleted}
        assert is_minimal_clash(clash, broken)


@pytest.mark.parametrize("text", RINGS)
def test_the_optimum_is_that_of_the_definition(text):
    R, rng = rl.ring(text), Random(text)
    for kind in KINDS * 2:
        check_against_definition(random_system(R, rng, equations=rng.choice([8, 20]), **kind))


@pytest.mark.parametrize("text", RINGS)
def test_unknowns_held_to_cosets(text):
    R, rng = rl.ring(text), Random(text)
    for kind in KINDS:
        system = random_system(R, rng, **kind)
        check_against_definition(system, random_cosets(system, rng))


@pytest.mark.parametrize(("name", "cost"), json.loads((PLANTED / "optima.json").read_text()).items())
def test_planted_optima(name, cost):
    solution = rl.solve(rl.System.read(PLANTED / name))
    assert (solution.status, solution.cost) == ("optimal", cost)


@pytest.mark.parametrize(("size", "band", "density"), [(16, 12, 0.6), (60, 10, 0.8), (400, 8, 0.4)])
def test_signed_networks(size, band, density):
    system, cost = banded_network(size, band, density)
    solution = rl.solve(system)
    assert (solution.status, solution.cost) == ("optimal", cost)


@pytest.mark.parametrize("ring", ["Z/2^64", "R_KNT", "R_347", "R_APX", "Z/3^20 x GF(2)[x]/(x^9)"])
def test_rings_too_large_to_list(ring):
    """The planted errors bound the optimum from above, and cores that share no equation from below."""
    system = rl.random_system(ring, 30, 150, 3, family="zero-divisors")
    solution = rl.solve(system)
    assert (solution.status, solution.cost) == ("optimal", 3)
    assert not any(rl.check_consistency(rl.System(ring, core)) for core in solution.cores)
    assert any(len({*a, *b, *c}) == len(a + b + c) for a, b, c in combinations(solution.cores, 3))


def test_the_systems_of_the_paper():
    example = rl.System.read(ROOT / "catalog" / "systems" / "z8-example.lin")
    assert rl.solve(example).cost == 1
    assert rl.check_consistency(example).clash == example.equations

    theta = rl.System.read(ROOT / "catalog" / "systems" / "theta.lin")
    assert rl.solve(theta).cost == 1
    parts = [part for part in powerset(theta) if not rl.check_consistency(rl.System(theta.ring, part))]
    minimal = [[e.text for e in part] for part in parts if not any(set(p) < set(part) for p in parts)]
    assert minimal == [
        ["a = 1", "a = 3*b", "b = 3*c", "c = 3*d", "d = 3*e", "e = 3*a"],
        ["a = 1", "c = 3*d", "d = 3*e", "e = 3*a", "2*a = x", "x = 2*c"],
    ]


def test_all_unknowns_in_an_ideal():
    system = rl.System("Z/8", ["u = 1", "2*u = v", "v = 4", "weight 5: 2*u = 4"])
    R = system.ring
    assert [rl.solve(system, within=R.ideal(g)).cost for g in (1, 2, 4)] == [1, 1, 7]


def test_unknowns_that_no_equation_binds_get_a_value():
    solution = rl.solve(rl.System("Z/4", ["2*u + 2*u = 0", "0 = 1", "0*v = 0"]))
    assert (solution.cost, solution.assignment) == (1, {"u": 0, "v": 0})
    assert rl.solve(rl.System("Z/4")).status == "optimal"


def test_equal_equations_are_deleted_together():
    system = rl.System("Z/5", ["u = v", "2*u = 2*v", "3*v = 3*u", "weight 2: u = v + 1"])
    assert rl.solve(system).to_dict()["deleted"] == [4]
    system.add("u - v = 1", weight=2)
    assert rl.solve(system).to_dict()["deleted"] == [1, 2, 3]


@pytest.mark.parametrize("ring", ["Z/2", "Z/9", "GF(2)[x]/(x^2)"])
def test_a_long_cycle_is_one_minimal_clash(ring):
    n = 1500  # Past Python's limit on recursion.
    system = rl.System(ring)
    for i in Random(0).sample(range(n), n):
        system.add({f"v{i}": 1, f"v{(i + 1) % n}": -1}, int(i == 0), crisp=True)
    assert len(rl.solve(system).clash) == n


@pytest.mark.parametrize("ring", ["Z/2^32", "Z/360"])
def test_many_rival_measurements_of_one_difference(ring):
    system = rl.System(ring, [f"u - v = {c}" for c in range(60)])
    assert rl.solve(system, time_limit=60).lower_bound == 59


def test_the_first_assignment_is_good_among_crisp_equations():
    """Elimination meets faulty soft equations before the crisp ones, whose valuation is higher."""
    faulty = rl.random_system("Z/8", 200, 500, 25)
    deleted = rl.solve(faulty).deleted
    system = rl.System("Z/8")
    for e in faulty:
        system.add(e, crisp=e not in deleted and (e.line % 3 == 0 or not any(a % 2 for a in e.vectors)))
    costs = []
    rl.solve(system, progress=lambda lower, upper: costs.append(upper))
    assert costs[1] < costs[0] // 2
