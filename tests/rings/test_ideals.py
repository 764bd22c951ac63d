"""The operators of ideals and cosets, against those of their sets of members."""

# ruff: noqa: SIM300 - which side an ideal stands on is under test
import math
import operator
import random
from itertools import product

import numpy as np
import pytest

import ringlab as rl
from ringlab.algebra import howell, structure


@pytest.mark.parametrize("text", ["Z/12", "(Z/4)[x]/(x^2, 2*x)", "Z/2 x Z/4"])
def test_ideals_and_cosets_compare_add_and_meet_as_sets(text):
    R = rl.ring(text)
    sets = [*R.ideals(), *{rl.Coset(a, I) for a in R for I in R.ideals()}]
    for A, B in random.Random(0).sample(list(product(sets, repeat=2)), 300):
        a, b = set(A), set(B)
        assert len(A) == len(a) and A == a and A == sorted(a)
        for compare in (operator.eq, operator.ne, operator.le, operator.lt, operator.ge, operator.gt):
            assert compare(A, B) == compare(a, b)
        assert A != B or hash(A) == hash(B)
        assert set(A + B) == {u + v for u in a for v in b}
        assert set(A & B or ()) == a & b
        assert isinstance(A + B, rl.Ideal) == (isinstance(A, rl.Ideal) and isinstance(B, rl.Ideal))


@pytest.mark.parametrize(
    "text",
    [
        "GF(32003)[x,y,z]/(x^5, y^5, z^5)",
        "GF(2^61-1)[x,y]/(x^10 - y^3, y^9 - x*y)",
        "(Z/2^20)[x,y]/(x^11, y^10, 8*x^5*y, 64*y^6)",
        "(Z/1800)[x,y]/(x^9 - 30*y, y^10)",
        "GF(1009^2)[x,y]/(x^7, y^7) x Z/1009^2",
    ],
)
def test_ideals_of_a_large_ring_are_those_that_the_plain_methods_give(text, monkeypatch):
    def answers():
        R, rng, found = rl.ring(text), random.Random(text), []
        for terms in (1, 3, 12):
            f, g, h = (
                sum(rng.randrange(1, 99) * b for b in rng.sample(R.basis[3:40], terms)) for _ in range(3)
            )
            I, J = R.ideal(f), R.ideal(g, 2 * h)
            ideals = [I, J, I * J, I + J, I & J, I.colon(J), J.colon(f), J.annihilator(), J**2]
            found += [(K.span.basis, R.algebra.ideal_generators(K.span), K <= J) for K in ideals]
            found += [R.algebra.ideal_generators(J.span, K.span) for K in (I, I * J)]
        return found

    ambient = rl.ring(text).algebra.space
    assert not ambient.is_small
    monkeypatch.setattr(howell, "_BITS_FOR_A_SWEEP", 10**6)
    fast = answers()
    monkeypatch.setattr(ambient, "is_small", True)
    monkeypatch.setattr(howell, "_BITS_FOR_A_SWEEP", math.inf)
    monkeypatch.setattr(structure, "_LONG_BITS", math.inf)
    assert fast == answers()


def test_an_ideal_is_compared_with_what_names_one():
    R = rl.ring("GF(3)[x,y]/(x^2, y^2)")
    x, y = R.gens
    M = R.ideal(x, y)
    assert M**3 == 0 and M**2 != 0 and M**2 > 0 and M**2 == 2 * x * y and M == (y, x + y) and M != x
    assert M**0 == 1 and M**0 == R and R == M**0 and M < R and R > M and M != R and M * R == R * M == M
    assert M != rl.ring("Z/9").ideal(3) and M != rl.ring("Z/9")(3) and M != "no element" and M != None  # noqa: E711
    assert sum([R.ideal(x)]).generators == (x,) and sum(map(R.ideal, R.gens)).generators == (x, y)
    assert (0 + M).representative == 0 and (0 + M).ideal == M and (2 + x) % M == 2
    assert M.colon(R) == M == R.ideal(np.array([x, y])) and M**3 == np.array([0])
    C = 1 + M
    assert C != 0 and C - 1 == M == 1 - C and 1 + M**3 == 1 and -C == C + 1 == 1 + C


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda I: I + 1, "two readings"),
        (lambda I: I == [2], "all members, or generators"),
        (lambda I: 2 + I == 0, "a in C"),
        (lambda I: I | I, "write \\+"),
        (lambda I: I / I, "colon"),
        (lambda I: I in I, "<="),
        (lambda I: (1 + I) * (1 + I), "R / I"),
        (lambda I: (1 + I) & rl.ring("Z/4").ideal(2), "different ring"),
        (lambda I: len(rl.ring("Z/2^70").ideal(2)), "I.order"),
    ],
)
def test_what_has_no_one_meaning_is_refused(call, message):
    with pytest.raises(rl.InputError, match=message):
        call(rl.ring("Z/8").ideal(2))


def test_ideals_are_refused_only_if_they_are_too_many():
    for entry in rl.atlas([16, 27]):
        count = len(entry.ring.ideals())
        with rl.limits(listing=count):
            assert len(entry.ring.ideals()) == count
    for too_many in (rl.ideal_lattice, rl.plot_lattice):
        with pytest.raises(rl.LimitError, match="listing"):
            too_many("diamond")
