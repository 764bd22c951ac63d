"""Decimal weights, and the weight 0, from the text to the proof."""

import json
import pickle
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction
from random import Random

import numpy as np
import pytest
import sympy

import ringlab as rl
from ringlab.minlin import bergen
from ringlab.minlin.reductions import Min3LinToMin2Lin
from ringlab.minlin.solving import METHODS
from tests.minlin.definitions import RINGS, broken_sets, is_inconsistent, optimum, random_system, reweighted

WEIGHTS = [0, 0.1, 0.2, 0.3, 1.125, 2, Fraction(1, 3)]


def systems(ring, number):
    R, rng = rl.ring(ring), Random(ring)
    for _ in range(number):
        weights = rng.choice([WEIGHTS, WEIGHTS, [0, 1], [0], [rng.random() for _ in range(9)]])
        system = reweighted(random_system(R, rng, crisp=0.1, assignments=600), rng, weights)
        yield system, broken_sets(system)


@pytest.mark.parametrize("ring", RINGS)
def test_the_optimum_and_its_proof_are_exact(ring):
    for system, broken in systems(ring, 8):
        least, bounds = optimum(system, broken), []
        assert rl.System.parse(str(system)) == system
        solution = pickle.loads(
            pickle.dumps(rl.solve(system, progress=lambda *pair, to=bounds: to.append(pair)))
        )
        assert (solution.cost, solution.lower_bound) == (least, least)
        assert all(lower <= least <= upper for lower, upper in bounds)
        for core in filter(None, [solution.clash, *solution.cores]):
            assert set(core) <= set(system) and is_inconsistent(core, broken)
        proof = rl.OptimumProof.from_dict(json.loads(json.dumps(rl.prove_optimum(solution).to_dict())))
        assert (proof.cost, proof.lower_bound) == (least, least)
        if least:
            assert isinstance(solution.cost, int) == (least.denominator == 1)
            assert Fraction(str(json.loads(json.dumps(solution.to_dict()))["cost"])) == least
            for k, answer in ((least, "yes"), (least - Fraction(1, 10**30), "no")):
                assert rl.solve(system, at_most=k).at_most(k).answer == answer


@pytest.mark.parametrize("method", METHODS[1:])
@pytest.mark.parametrize("ring", ["Z/2", "Z/4", "Z/6", "GF(2)[x,y]/(x^2, x*y, y^2)"])
def test_an_approximation_keeps_its_factor(ring, method):
    for system, broken in systems(ring, 10):
        least, found = optimum(system, broken), rl.solve(system, method)
        if least is None:
            assert set(found.clash) <= set(system) and found.status == "infeasible"
        else:
            assert found.lower_bound <= least <= found.cost <= found.factor * least


def test_a_reduction_keeps_decimal_weights():
    source = rl.System(
        "Z/2", ["weight 0.5: p + q + r = 0", "crisp: p = 1", "weight 0.75: q = 0", "r = 0", "weight 0: q = 1"]
    )
    reduction = Min3LinToMin2Lin(source, "GF(2)[x,y]/(x^2, y^2)")
    assert rl.solve(reduction.target).cost == rl.solve(source).cost == Fraction(1, 2)


def test_a_single_stage_asks_for_whole_weights():
    system = rl.System("Z/4", ["crisp: a = 1", "weight 0.5: a = 2*b"])
    assert bergen.approximate(system, k=0.5).cost == Fraction(1, 2)
    with pytest.raises(rl.InputError, match="whole weights"):
        bergen.class_assignment_graph(system)
    with pytest.raises(rl.InputError, match="whole weights"):
        bergen.compress(system, {"a": 1, "b": 0}, 1)


@pytest.mark.parametrize(
    "tenth",
    [0.1, Decimal("0.10"), Fraction(1, 10), np.float32(0.1), np.float64(0.1), sympy.S("1/10"), sympy.S(0.1)],
)
def test_a_float_means_the_decimal_that_it_prints_as(tenth):
    assert rl.System("Z/4").add("u = 1", weight=tenth).weight == Fraction(1, 10)
    matrix = rl.System.from_matrix([[1]], [1], "Z/4", weights=np.array([tenth]))
    assert matrix.equations[0].weight == Fraction(1, 10)


def test_a_large_whole_float_keeps_its_value():
    assert rl.System("Z/4").add("u = 1", weight=2.0**70).weight == 2**70


@pytest.mark.parametrize(
    "weight", [-1, -0.5, float("nan"), float("inf"), True, False, "1", 1j, Decimal("sNaN")]
)
def test_what_is_no_weight_is_refused(weight):
    with pytest.raises(rl.InputError, match="a weight is a number"):
        rl.System("Z/4").add("u = 1", weight=weight)


def weights_in(*texts):
    return [e.weight for e in rl.System.parse("ring: Z/4\n" + "".join(f"weight {w}: u = 1\n" for w in texts))]


def test_weights_in_a_file():
    assert weights_in("0", ".5", "1.500", "2.0", "25e-3", "2/6") == [
        0,
        0.5,
        1.5,
        2,
        Fraction(1, 40),
        Fraction(1, 3),
    ]
    for text in ("1,5", "1.000", "12.500", "1.000.000", "1/0", ".", "1e9999", "-0.5", "1 000"):
        with pytest.raises(rl.ParseError):
            weights_in(text)


@pytest.mark.parametrize(
    "change", [{"lower_bound": 0.31}, {"lower_bound": 3}, {"cost": 0.29}, {"cost": "3/10"}, {"cost": -0.3}]
)
def test_a_proof_with_another_number_fails(change):
    system = rl.System("Z/4", ["weight 0.1: u = 1", "weight 0.2: u = 2", "weight 0.4: u = 3"])
    proof = rl.prove_optimum(rl.solve(system))
    assert proof.summary == "optimal: the assignment costs 0.3, and none costs less"
    with pytest.raises(rl.CertificateError):
        rl.OptimumProof.from_dict(proof.to_dict() | {"status": "feasible"} | change)
    with pytest.raises(rl.CertificateError):
        rl.OptimumProof.from_dict(proof.to_dict() | change)


def test_a_long_system_takes_decimals_and_zeros(monkeypatch):
    monkeypatch.setattr("ringlab.minlin.formats.lin._LONG_TEXT", 1)
    for weight in ("0", "0.25"):
        system = rl.System.parse(f"ring: Z/4\nweight {weight}: u = 1\nweight 2: u = 2\n")
        assert rl.solve(system).cost == Fraction(weight)


def test_a_replaced_weight_is_checked_like_any_other():
    first, second = rl.System("Z/4", ["u = 0", "u = 1"])
    assert rl.solve(rl.System("Z/4", [first, replace(second, weight=0.1)])).cost == Fraction(1, 10)
    with pytest.raises(rl.InputError, match="zero or more"):
        rl.System("Z/4", [first, replace(second, weight=-1)])
