import json
from pathlib import Path
from random import Random

import pytest

import ringlab as rl
from tests.minlin.definitions import (
    RINGS,
    broken_sets,
    is_inconsistent,
    is_minimal_clash,
    optimum,
    random_cosets,
    random_system,
)

ROOT = Path(__file__).parents[2]
PLANTED = ROOT / "tests" / "data" / "planted"
SIGNED = ROOT.parent / "shared" / "data" / "signed"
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
    for kind in KINDS * 5:
        check_against_definition(random_system(R, rng, equations=rng.choice([8, 20]), **kind))


@pytest.mark.parametrize("text", RINGS)
def test_unknowns_held_to_cosets(text):
    R, rng = rl.ring(text), Random(text)
    for kind in KINDS * 2:
        system = random_system(R, rng, **kind)
        check_against_definition(system, random_cosets(system, rng))


@pytest.mark.parametrize(("name", "cost"), json.loads((PLANTED / "optima.json").read_text()).items())
def test_planted_optima(name, cost):
    solution = rl.solve(rl.System.read(PLANTED / name))
    assert (solution.status, solution.cost) == ("optimal", cost)
