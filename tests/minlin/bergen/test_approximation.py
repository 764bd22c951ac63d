"""The whole approximation, against the exact solver."""

import pickle
import random
from itertools import product
from pathlib import Path

import pytest

import ringlab as rl
from ringlab.minlin import System, bergen, random_system, solve
from ringlab.minlin.bergen import compression
from tests.minlin.bergen.instances import SQUARE_ZERO, random_binary

FACTORS = {
    "Z/2": 1,
    "GF(4)": 2,
    "Z/4": 2,
    "Z/8": 2,
    "Z/9": 2,
    "Z/6": 3,
    SQUARE_ZERO: 2,
    "R_APX": 4,
    "(Z/8)[y]/(2*y, y^3)": 4,
}
HEAVY = 1000


def optimum(system):
    return solve(system, progress=False).cost


@pytest.mark.parametrize("ring", FACTORS)
def test_at_the_optimal_k_the_exhaustive_search_never_fails(ring):
    rng = random.Random(ring)
    for _ in range(8):
        system = random_binary(rng, ring, unknowns=4, equations=7)
        if (k := optimum(system)) is None:
            assert bergen.approximate(system).status == "infeasible"
        else:
            result = bergen.approximate(system, k=k, exhaustive=True)
            assert k <= result.cost <= FACTORS[ring] * k
            assert result.factor == FACTORS[ring]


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
@pytest.mark.parametrize("ring", [ring for ring in FACTORS if ring != "Z/6"])
def test_compression_brings_a_bad_assignment_within_the_factor(ring, exhaustive):
    rng, sampled = random.Random(ring), False
    for seed in range(12):
        system = clusters(rng, ring)
        k = optimum(system)
        result = bergen.compress(
            system, dict.fromkeys(system.unknowns, 0), k, seed=seed, exhaustive=exhaustive
        )
        assert result.cost <= FACTORS[ring] * k < HEAVY
        assert (result.trace[0].before, result.trace[0].after) == (HEAVY, result.cost)
        sampled |= result.trace[0].sampled
    assert sampled != system.ring.is_field()


def misleading(ring, copies):
    """The first equation is the only wrong one, and the many after it each clash with it."""
    lines = ["a = 0"] + [f"{e}" for i in range(copies) for e in (f"b{i} = 1", f"b{i} = a")]
    return System(ring, lines)


@pytest.mark.parametrize("ring", FACTORS)
def test_iterative_compression_undoes_a_wrong_first_equation(ring):
    system = misleading(ring, copies=bergen.approximation_factor(ring) + 1)
    result = bergen.approximate(system, k=1)
    assert result.cost <= FACTORS[ring]
    assert result.trace and all(step.after < step.before for step in result.trace.walk())


def test_only_shadow_removal_sees_an_obstruction_one_level_down():
    lines = ["weight 50: x = 1", "a = x", "weight 50: 3*a = b", "weight 50: 3*b = c", "weight 50: 3*c = a"]
    system = System("Z/8", lines)
    for seed in range(3):
        result = bergen.compress(system, dict.fromkeys("xabc", 0), 1, seed=seed, exhaustive=not seed)
        (step,) = result.trace
        assert step.sampled and [e.line for e in step.cut.equations] == [2] and result.cost == 1


def test_the_trace_descends_the_levels():
    system = System("Z/4", ["a = 1", *(e for i in range(9) for e in (f"b{i} = 3", f"b{i} = a"))])
    result = bergen.compress(system, dict.fromkeys(system.unknowns, 0), 1)
    assert [step.deleted for step in result.trace.walk()] == [0, 1]
    assert [(step.level, step.ideal.order) for step in result.trace.walk()] == [(0, 4), (1, 2)]
    copy = pickle.loads(pickle.dumps(result))
    assert repr(copy.trace) == repr(result.trace) and "closest cut" in copy._repr_html_()


def test_planted_systems_over_z4():
    results = [
        solve(random_system("Z/4", 30, 90, 1, seed=seed), method="bergen", seed=seed) for seed in range(10)
    ]
    assert all(result.cost <= 2 * optimum(result.system) and result.factor_is_proved for result in results)
    assert any(result.trace for result in results)


@pytest.mark.parametrize("ring", ["GF(3)", "Z/8", "Z/12", "Z/2^32", "R_APX x Z/4", "GF(2)[x,y]/((x,y)^3)"])
def test_a_result_claims_no_more_than_it_proves(ring):
    system = random_system(ring, 6, 14, 3, heaviest=3)
    result, best = solve(system, method="bergen"), optimum(system)
    assert result.lower_bound <= best <= result.cost == system.cost(result.assignment) <= result.factor * best
    assert result.status == ("optimal" if result.cost == result.lower_bound else "feasible")
    assert result.to_dict()["factor"] == bergen.approximation_factor(ring)


@pytest.mark.parametrize("ring", ["Z/4", "Z/8", "Z/9", SQUARE_ZERO, "R_APX"])
def test_the_exhaustive_search_is_within_the_factor_where_plain_insertion_is_not(ring):
    rng = random.Random(ring)
    for _ in range(2):
        system = misled(rng, ring, FACTORS[ring])
        k = optimum(system)
        assert bergen.approximate(system, k=10**6).cost > FACTORS[ring] * k
        assert bergen.approximate(system, k=k, exhaustive=True).cost <= FACTORS[ring] * k
        assert bergen.approximate(system, exhaustive=True).cost <= FACTORS[ring] * k


def misled(rng, ring, factor):
    """Two wrong equations, and after them many that agree with a hidden assignment."""
    system = System(ring)
    R, units = system.ring, list(system.ring.units())
    hidden = {name: R.random_element(rng) for name in "ab"}
    for name, value in hidden.items():
        system.add({name: 1}, value + rng.choice([a for a in R if a]))
    for i in range(2 * factor + 1):
        for name, value in hidden.items():
            own, r, unit = R.random_element(rng), R.random_element(rng), rng.choice(units)
            system.add({f"{name}{i}": 1}, own)
            system.add({f"{name}{i}": r, name: unit}, r * own + unit * value)
    return system


@pytest.mark.parametrize("ring", ["Z/8", "Z/12", SQUARE_ZERO])
def test_the_lower_bound_is_true(ring):
    rng, bounds = random.Random(ring), []
    for _ in range(6):
        system = random_binary(rng, ring, unknowns=3, equations=8, weights=(1, 2, 3, 5))
        result, best = bergen.approximate(system), optimum(system)
        assert result.lower_bound <= best <= result.cost <= result.factor * best
        bounds.append(result.lower_bound)
    assert max(bounds) > 5


@pytest.mark.parametrize(
    ("ring", "factor", "published"),
    [
        ("GF(2)[x]/(x^3)", 2, 24),
        ("GF(4)", 2, 3),
        ("Z/8 x GF(4)", 4, 5),
        ("R_APX", 4, 48),
        ("R_APX x Z/2", 5, 49),
    ],
)
def test_a_derived_factor_is_marked_and_has_the_published_one_beside_it(ring, factor, published):
    result = bergen.approximate(System(ring, ["a = 0", "a = 1"]))
    data, mark = result.to_dict(), "derived here and not peer reviewed"
    assert (data["factor"], data["factor_basis"], data["published_factor"]) == (factor, mark, published)
    for shown in (repr(result), result._repr_html_()):
        assert f"the factor {factor} is {mark}" in shown and f"analysis gives {published}" in shown


@pytest.mark.parametrize("ring", ["Z/2", "GF(3)", "Z/6", "Z/4", "Z/360"])
def test_a_published_factor_is_not_marked(ring):
    result = bergen.approximate(System(ring, ["a = 0", "a = 1"]))
    assert result.factor_basis == "published" and result.factor == result.published_factor
    assert "derived" not in repr(result)


def test_a_result_of_the_first_release_keeps_its_published_factor():
    result = pickle.loads(Path(__file__).with_name("approximation-1.pickle").read_bytes())
    assert (result.cost, result.factor, result.to_dict()["factor_basis"]) == (1, 6, "published")
    assert "3 -> 1" in repr(result.trace) and "derived" not in result._repr_html_()


def test_progress_gives_true_bounds_that_close_in(capsys):
    system, seen = misleading("Z/12", 5), []
    result = bergen.approximate(system, progress=lambda lower, upper: seen.append((lower, upper)))
    assert seen[0] == (1, 5) and seen[-1] == (result.lower_bound, result.cost) == (1, 1)
    assert capsys.readouterr().err == ""


def test_a_graph_that_is_too_large_stops_the_search_with_its_answer_and_the_reason():
    result = bergen.approximate(misleading("GF(1000003)", 5))
    assert (result.cost, result.stopped, result.factor_is_proved) == (5, True, False)
    assert "listing" in result.limit_reached and "not shown to be within" in repr(result)


def test_weights_of_any_size():
    system = System("Z/4", [f"weight {10**30 + i}: {e.text}" for i, e in enumerate(misleading("Z/4", 9))])
    assert bergen.approximate(system).cost == 10**30


def test_the_same_seed_gives_the_same_answer():
    system = random_system("Z/4", 12, 30, 4)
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


@pytest.mark.parametrize("ring", FACTORS)
def test_starting_outside_a_packing_keeps_the_guarantee(ring, monkeypatch):
    monkeypatch.setattr(compression, "_MANY_EQUATIONS", 1)
    test_at_the_optimal_k_the_exhaustive_search_never_fails(ring)
    if ring != "Z/6":
        test_compression_brings_a_bad_assignment_within_the_factor(ring, exhaustive=True)


def test_an_early_error_in_a_long_system_takes_few_eliminations(monkeypatch):
    system, calls = System("Z/8", ["u0 - u1 = 1"]), []
    for i, j in product(range(0, 40, 2), range(1, 40, 2)):
        system.add({f"u{i}": 1, f"u{j}": -1}, 0)
    any_solution = compression.any_solution
    monkeypatch.setattr(compression, "any_solution", lambda *given: calls.append(1) or any_solution(*given))
    assert bergen.approximate(system).cost == 1
    assert len(calls) <= 5
