import pickle
import random
from itertools import combinations

import pytest

import ringlab as rl
from tests.brute import random_ring
from tests.rings.isomorphism.local_algebras import disguised


def assert_isomorphism(first, second):
    verdict = rl.is_isomorphic(first, second)
    assert verdict.answer == "yes"
    f, source = verdict.map, rl.ring(first)
    assert (f.source, f.target) == (source, rl.ring(second))
    assert f.is_injective() and f.is_surjective() and f(1) == f.target.one
    basis = [source.element(v) for v in source.algebra.unit_ideal.basis]
    assert all(f(a * b) == f(a) * f(b) for a in basis for b in basis)


@pytest.mark.parametrize(
    ("first", "second"),
    [
        ("Z/6", "GF(3) x GF(2)"),
        ("GF(2)[x]/(x^2 + x)", "GF(2) x GF(2)"),
        ("Z[i]/(i^2 + 1, 5)", "Z/5 x Z/5"),
        ("GF(8)", "GF(2)[t]/(t^3 + t^2 + 1)"),
        ("GF(2)[s]/(s^17 + s^3 + 1)", "GF(2)[t]/(t^17 + t^5 + 1)"),
        ("(Z/2^40)[s]/(s^9 + s^4 + 1)", "(Z/2^40)[t]/(t^9 + 6*t^2 + t + 3)"),
        ("GR(8,2)", "(Z/8)[t]/(t^2 + 3*t + 5)"),
        ("GF(4)[x]/(x^2)", "GF(2)[t]/(t^4 + t^2 + 1)"),
        ("GR(4,2)[x]/(x^3 - 2*alpha, 2*x)", "GR(4,2)[x]/(x^3 - 2*alpha^2, 2*x)"),
        ("GF(3)[x,y]/(x^2, y^2)", "GF(3)[x,y]/(x*y, x^2 - 2*y^2)"),
        ("GF(2)[x,y]/(x^2, y^2) x Z/4", "Z/4 x GF(2)[u,v]/(u^2 + 1, v^2)"),
        ("Z/2^200", "Z[x]/(2^200, x - 3)"),
        ("GF(1000003)[x,y]/(x^2, x*y, y^2)", "GF(1000003)[u,v]/(u^2, u*v, v^2)"),
        ("R_KNT", "R_KNT"),
    ],
)
def test_isomorphic_pairs(first, second):
    assert_isomorphism(first, second)
    assert_isomorphism(second, first)


@pytest.mark.parametrize(
    ("first", "second", "reason"),
    [
        ("(Z/4)[x]/(x^2 - 2)", "(Z/4)[x]/(x^2 - 2*x - 2)", "complete search"),
        ("GF(2)[x,y]/(x^2, y^2)", "GF(2)[x,y]/(x*y, x^2 + y^2)", "complete search"),
        ("GF(3)[x,y]/(x^2, y^2)", "GF(3)[x,y]/(x*y, x^2 - y^2)", "complete search"),
        ("GR(4,2)[x]/(x^3 - 2*alpha, 2*x)", "GR(4,2)[x]/(x^3 - 2, 2*x)", "complete search"),
        ("GR(4,2)", "(Z/4)[x]/(x^2)", "residue field"),
        ("GF(32003)[x,y]/(x*y, x^3, y^4)", "GF(32003)[x,y]/(x^2, y^3)", "annihilators"),
        ("GF(32003)[x,y]/(x^2, y^2)", "GF(32003)[x,y]/(x*y, x^2 - y^2)", "quadrics"),
        ("Z/4", "Z/8", "order: 4 against 8"),
        ("Z/4", "GF(4)", "characteristic"),
        ("GF(4)", "GF(2) x GF(2)", "number of local factors"),
        ("GF(4)", "GF(2)[x]/(x^2)", "residue field"),
        ("GF(4) x GF(4)", "GF(4) x GF(2)[x]/(x^2)", "local factor"),
    ],
)
def test_pairs_that_differ(first, second, reason):
    verdict = rl.is_isomorphic(first, second)
    assert not verdict and verdict.map is None and reason in verdict.reason


@pytest.mark.parametrize("characteristic", [2, 3, 4, 5, 8, 9, 6])
def test_a_change_of_generators_is_seen_through(characteristic):
    rng = random.Random(characteristic)
    for _ in range(2):
        ring = random_ring(rng, characteristic, most=4096)
        assert_isomorphism(ring, disguised(ring, rng))


@pytest.mark.parametrize("text", ["R_347", "GF(2)[x,y]/(x^9, y^7, x^3*y^3)"])
def test_a_ring_too_large_to_list(text):
    assert_isomorphism(text, disguised(rl.ring(text), random.Random(2)))


def test_no_two_listed_rings_are_isomorphic():
    assert not any(rl.is_isomorphic(*pair) for pair in combinations(rl.LocalRings(16), 2))


def test_a_spent_budget_is_not_a_no():
    verdict = rl.is_isomorphic("GF(2)[x]/(x^3)", "GF(2)[y]/(y^3)", time_limit=0)
    assert verdict.answer == "undecided"
    with pytest.raises(rl.UndecidedError):
        bool(verdict)


def test_a_verdict_pickles():
    verdict = rl.is_isomorphic("Z/6", "Z/2 x Z/3")
    assert pickle.loads(pickle.dumps(verdict)) == verdict


def test_any_limit_leaves_the_answer_undecided():
    first, second = rl.ring("GF(2)[x]/(x^12 + x^6)"), rl.ring("GF(2)[y]/(y^12 + y^6)")
    with rl.limits(dimension=3):
        verdict = rl.is_isomorphic(first, second)
    assert verdict.answer == "undecided" and "dimension" in verdict.reason
    assert rl.is_isomorphic(first, second)
