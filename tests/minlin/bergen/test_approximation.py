"""The whole approximation, against the exact solver."""

import pickle
import random

import pytest

import ringlab as rl
from benchmarks.planted import planted
from ringlab.minlin import System, bergen, solve
from ringlab.minlin.bergen import compression
from tests.minlin.bergen.instances import SQUARE_ZERO, random_binary

# What the search keeps to: min(2, d - 1) for each level of d classes, added up over the parts.
LOSSES = {
    "Z/2": 1,
    "GF(4)": 2,
    "Z/4": 2,
    "Z/8": 4,
    "Z/9": 4,
    "Z/6": 3,
    SQUARE_ZERO: 4,
    "R_APX": 8,
    "(Z/8)[y]/(2*y, y^3)": 8,
}
HEAVY = 1000


def optimum(system):
    return solve(system, progress=False).cost


@pytest.mark.parametrize("ring", LOSSES)
def test_at_the_optimal_k_the_exhaustive_search_never_fails(ring):
    rng = random.Random(ring)
    for _ in range(12):
        system = random_binary(rng, ring, unknowns=4, equations=7)
        if (k := optimum(system)) is None:
            assert bergen.approximate(system).status == "infeasible"
        else:
            result = bergen.approximate(system, k=k, exhaustive=True)
            assert k <= result.cost <= LOSSES[ring] * k <= result.factor * k


def clusters(rng, ring):
    """Heavy cycles that 0 satisfies, joined by light equations, and one heavy equation that 0 breaks."""
    system, units = System(ring), list(rl.ring(ring).units())
    system.add({"root": 1}, rng.choice([a for a in system.ring if a]), weight=HEAVY)
    for i in range(rng.randint(1, 2)):
        for u, v in ("ab", "bc", "ca"):
            system.add({f"{u}{i}": 1, f"{v}{i}": rng.choice(units)}, 0, weight=HEAVY)
        other = rng.choice(["root", "root", "b0"])
        system.add(
            {f"a{i}": rng.choice([1, 1, system.ring.random_element(rng)]), other: rng.choice(units)}, 0
        )
    return system


@pytest.mark.parametrize("exhaustive", [True, False])
@pytest.mark.parametrize("ring", [ring for ring in LOSSES if ring != "Z/6"])
def test_compression_brings_a_bad_assignment_within_the_factor(ring, exhaustive):
    rng, sampled = random.Random(ring), False
    for seed in range(12):
        system = clusters(rng, ring)
        k = optimum(system)
        result = bergen.compress(
            system, dict.fromkeys(system.unknowns, 0), k, seed=seed, exhaustive=exhaustive
        )
        assert result.cost <= LOSSES[ring] * k <= result.factor * k < HEAVY
        assert (result.trace[0].before, result.trace[0].after) == (HEAVY, result.cost)
        sampled |= result.trace[0].sampled
    assert sampled != system.ring.is_field()


def misleading(ring, copies):
    """The first equation is the only wrong one, and the many after it each clash with it."""
    lines = ["a = 0"] + [f"{e}" for i in range(copies) for e in (f"b{i} = 1", f"b{i} = a")]
    return System(ring, lines)


@pytest.mark.parametrize("ring", LOSSES)
def test_iterative_compression_undoes_a_wrong_first_equation(ring):
    system = misleading(ring, copies=bergen.approximation_factor(ring) + 1)
    result = bergen.approximate(system, k=1)
    assert result.cost <= LOSSES[ring]
    assert result.trace and all(step.after < step.before for step in result.trace.walk())


def test_only_shadow_removal_sees_an_obstruction_one_level_down():
    lines = ["weight 50: x = 1", "a = x", "weight 50: 3*a = b", "weight 50: 3*b = c", "weight 50: 3*c = a"]
    system = System("Z/8", lines)
    for seed in range(3):
        result = bergen.compress(system, dict.fromkeys("xabc", 0), 1, seed=seed, exhaustive=not seed)
        (step,) = result.trace
        assert step.sampled and [e.line for e in step.cut.equations] == [2] and result.cost == 1


def test_the_trace_descends_the_levels():
    system = System("Z/4", ["a = 0", *(f"{e}" for i in range(9) for e in (f"b{i} = 2", f"b{i} = a"))])
    system.add("w = 1")
    result = bergen.compress(system, dict.fromkeys(system.unknowns, 0) | {f"b{i}": 2 for i in range(9)}, 1)
    assert [(step.level, step.ideal.order) for step in result.trace.walk()] == [(0, 4), (1, 2)]
    copy = pickle.loads(pickle.dumps(result))
    assert repr(copy.trace) == repr(result.trace) and "closest cut" in copy._repr_html_()


def test_planted_systems_over_z4():
    results = [solve(planted("Z/4", 30, 90, 1, seed=seed), method="bergen", seed=seed) for seed in range(20)]
    assert all(result.cost <= 6 * optimum(result.system) and result.factor_is_proved for result in results)
    assert any(result.trace for result in results)


@pytest.mark.parametrize("ring", ["GF(3)", "Z/8", "Z/12", "Z/2^32", "R_APX x Z/4", "GF(2)[x,y]/((x,y)^3)"])
def test_a_result_claims_no_more_than_it_proves(ring):
    system = planted(ring, 6, 14, 3, heaviest=3)
    result, best = solve(system, method="bergen"), optimum(system)
    assert result.lower_bound <= best <= result.cost == system.cost(result.assignment) <= result.factor * best
    assert result.status == ("optimal" if result.cost == result.lower_bound else "feasible")
    assert result.to_dict()["factor"] == bergen.approximation_factor(ring)


def test_weights_of_any_size():
    system = System("Z/4", [f"weight {10**30 + i}: {e.text}" for i, e in enumerate(misleading("Z/4", 9))])
    assert bergen.approximate(system).cost == 10**30


def test_the_same_seed_gives_the_same_answer():
    system = planted("Z/4", 12, 30, 4)
    first, again = (bergen.approximate(system, seed=5) for _ in range(2))
    assert first.assignment == again.assignment and repr(first.trace) == repr(again.trace)


def test_finding_nothing_proves_nothing():
    system = System("Z/4", [f"{name} = {value}" for name in "abcd" for value in (0, 1)])
    result = bergen.approximate(system, k=1)
    assert (result.status, result.cost, result.lower_bound, result.stopped) == ("unknown", None, 1, False)
    result = solve(system, method="bergen", time_limit=0)
    assert (result.status, result.stopped) == ("unknown", True)


def test_an_interrupt_keeps_what_was_found(monkeypatch):
    def interrupt(*_):
        raise KeyboardInterrupt

    monkeypatch.setattr(compression.Search, "compress", interrupt)
    result = bergen.approximate(System("Z/4", ["a = 0", "a = 1", "a = 1"]))
    assert (result.status, result.cost, result.stopped) == ("feasible", 2, True)


def test_trivial_systems():
    assert bergen.approximate(System("Z/4")).status == "optimal"
    assert bergen.approximate(System("Z/6", ["0*a = 1", "0 = 0"])).cost == 1
    assert len(bergen.approximate(System("Z/4", ["crisp: a = 1", "b = 1", "crisp: a = 2"])).clash) == 2


@pytest.mark.parametrize(
    ("ring", "equation", "reason"),
    [
        ("Z/4", "a + b + c = 0", "line 1 has 3 unknowns"),
        ("GF(2)[x,y]/(x^2, y^2)", "a = b", "not Helly"),
        ("Z/3 x GF(2)[x,y]/(x^2, y^2)", "a = b", "not Helly"),
        ("GF(2)[x,y,z]/(x^2+x*y+y^2, y*z, z^2, x^3, x^2*y)", "a = b", "not Bergen"),
    ],
)
def test_what_is_not_covered_is_refused_with_the_reason(ring, equation, reason):
    with pytest.raises(rl.InputError, match=f'{reason}.*method="exact"'):
        solve(System(ring, [equation]), method="bergen")
