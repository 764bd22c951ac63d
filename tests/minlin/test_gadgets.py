"""Relations, random systems, and systems and solutions as Python's objects."""

import copy
import pickle
import random
from collections import defaultdict
from itertools import product

import pandas as pd
import pytest
import sympy
from sympy import Eq, Mod

import ringlab as rl
from ringlab.minlin.planted import FAMILIES
from tests.minlin.definitions import random_system

RINGS = ["Z/8", "Z/12", "GF(4)", "GF(2)[x,y]/(x^2, x*y, y^2)", "(Z/4)[x]/(x^2, 2*x)", "Z/2 x Z/4"]
u, v = sympy.symbols("u v")


@pytest.mark.parametrize("text", RINGS)
def test_a_relation_holds_the_values_that_extend(text):
    R, rng, seen = rl.ring(text), random.Random(text), []
    for _ in range(25):
        system = random_system(R, rng, arity=3, assignments=600, equations=4)
        names = rng.sample(system.unknowns, rng.randint(1, min(2, len(system.unknowns))))
        every = (dict(zip(system.unknowns, a, strict=True)) for a in product(R, repeat=len(system.unknowns)))
        wanted = {tuple(a[name] for name in names) for a in every if not system.violated(a)}
        found = pickle.loads(pickle.dumps(system.relation(names)))
        assert found == wanted == set(found) and found.order == len(list(found)) == len(wanted)
        assert bool(found) == bool(wanted) and repr(found) and found._repr_html_()
        assert {values for values in product(R, repeat=len(names)) if values in found} == wanted
        seen.append((found, wanted))
    for (a, first), (b, second) in product(seen, repeat=2):
        if len(a.unknowns) == len(b.unknowns):
            assert (a == b, a <= b, a > b) == (first == second, first <= second, first > second)
            assert a != b or hash(a) == hash(b)
    assert {bool(wanted) for _, wanted in seen} == {True, False}


def test_ways_to_ask_for_a_relation():
    system = rl.System("Z/4", [Eq(2 * u, v), "2*w = 0"])
    assert system.relation(v) == system.relation("w") == {0, 2} and 2 in system.relation("v")
    assert {"u": 1, v: 2} in system.relation([u, v]) and system.relation().order == 8
    assert system.relation([u, v]) == rl.Matrix("Z/4", [[2, -1]]).kernel() != system.relation([v, u])
    assert rl.System.parse("ring: Z/4\nunknowns: a").relation().order == 4
    assert rl.System("Z/2^70", ["a = b"]).relation().order == 2**70
    for names in (["u", "u"], [], ["t"], {"u", "v"}, "u, v"):
        with pytest.raises(rl.InputError):
            system.relation(names)
    with pytest.raises(rl.InputError, match="each of"):
        assert (1, 2, 3) in system.relation([u, v])


@pytest.mark.parametrize("name", ["lineal_not_bergen", "two_squares"])
def test_a_sum_gadget_defines_its_relation(name):
    gadget = rl.find_sum_gadget(name)
    R = gadget.ring
    terms = {f"t{i}": -g for i, g in enumerate(R.maximal_ideal().generators)}
    sums = rl.System(R, [{"a": 1, "b": 1, "c": 1, **terms}])
    assert rl.System(R, gadget).relation(gadget.terminals) == sums.relation(["a", "b", "c"])


@pytest.mark.parametrize(("text", "family"), [*product(["Z/4", "GF(3)", "GF(2)[v1]/(v1^2)"], FAMILIES)])
def test_a_random_system_has_its_errors(text, family):
    system = rl.random_system(text, unknowns=4, equations=12, errors=3, seed=5, family=family)
    assert system == rl.random_system(text, 4, 12, 3, seed=5, family=family) == rl.System.parse(str(system))
    assert system != rl.random_system(text, 4, 12, 3, seed=6, family=family)
    every = (dict(zip(system.unknowns, a, strict=True)) for a in product(system.ring, repeat=4))
    assert 3 in map(system.cost, every) and all(len(e.terms) == 2 for e in system)
    assert all(rl.check_consistency(system[i : i + 1]) for i in range(12))


def test_arguments_of_a_random_system():
    assert len(rl.random_system("Z/8", 9, 1).unknowns) == 9
    for options in ({"errors": 4}, {"arity": 4}, {"family": "any"}, {"seed": "a"}, {"heaviest": 0}):
        with pytest.raises(rl.InputError):
            rl.random_system("Z/8", 3, 3, **options)


def test_a_system_is_a_sequence():
    system = rl.System.parse("ring: Z/8\ncrisp: u = 4\nweight 2: v = u\n2*w = 1")
    assert (system[0].line, system[-1].line, system[1:].unknowns) == (2, 4, ("v", "u", "w"))
    assert system[:1] + system[1:] == system and sorted(system[i] for i in (2, 0, 1)) == list(system)
    assert all(given in system for given in (system[1], "v - u = 0", Eq(u, 4), u, "w"))
    assert not any(given in system for given in ("u = 3", "t", sympy.Symbol("t")))
    copy.copy(system).add("u = 1")
    with pytest.raises(IndexError, match="3 equations"):
        system[3]
    with pytest.raises(rl.RingMismatchError):
        system + rl.System("Z/4", ["u = 1"])
    with pytest.raises(AttributeError, match=r"use rl\.solve"):
        system.solve()
    frame = pd.DataFrame(system)
    assert list(frame) == ["line", "text", "weight", "crisp", "unknowns"]
    assert list(frame.iloc[1]) == [3, "v = u", 2, False, ("v", "u")]


def test_sympy_remainders_mean_what_sympy_means():
    for a, b, c, m in product([1, 2, -3], [0, 4, 5], range(4), [4, 6, 12]):
        for equation in (Eq(Mod(a * u + b * v + 1, m), c), Eq(Mod(a * u, m), Mod(b * v + c, m))):
            if equation is sympy.false:
                continue
            holds = sympy.lambdify([u, v], equation, "math")
            made = rl.System("Z/12", [equation])[0]
            assert all(made.holds({u: i, v: j}) == holds(i, j) for i, j in product(range(12), (0, 1, 5)))
    wrong = [Eq(Mod(u, 12), 13), Eq(Mod(u, 5), 1), Eq(Mod(u, 12), v), Eq(Mod(u / 3, 4), 2), Mod(u, 12) + 1]
    for equation in [*wrong, Eq(Mod(u, 12), Mod(v, 4)), sympy.Ne(Mod(u, 12), 1)]:
        with pytest.raises(rl.InputError):
            rl.System("Z/12", [equation])


def test_symbols_are_keys():
    t = sympy.Symbol("t_{1}")
    system = rl.System("Z/9", Eq(sympy.Matrix([u + t, t]), sympy.Matrix([1, 3])))
    solution = pickle.loads(pickle.dumps(rl.solve(system)))
    for values in (solution.assignment, rl.check_consistency(system).assignment):
        assert (values[u], values.get(t), t in values, values.get(v, 5)) == (7, 3, True, 5)
    assert solution == rl.solve(system) and dict(solution) == solution.assignment and u in solution
    for values in (solution, {u: 7, t: 3}, pd.Series(solution.assignment), defaultdict(lambda: 3, {u: 7})):
        assert system.cost(values) == 0
    with pytest.raises(KeyError):
        solution.assignment[v]


def test_results_are_true_only_if_they_say_yes():
    clashing = rl.System("Z/4", ["crisp: u = 1", "crisp: u = 2"])
    assert rl.solve(clashing[:1]) and not rl.solve(clashing)
    assert [rl.check_consistency(clashing[:1]), rl.check_consistency(clashing)] == [True, False]
    with pytest.raises(rl.UndecidedError):
        bool(rl.Solution(system=clashing))
    easy, hard = map(rl.classify, ["Z/8", "two_squares"])
    assert easy.complexity and not hard.complexity and hard.complexity == "no" and [rl.verify(easy)] == [True]
    with pytest.raises(rl.UndecidedError):
        bool(rl.classify("Z/8", properties=["local"]).complexity)
    assert sum(report["lineal"] for report in (easy, hard, easy)) == 2 and easy["lineal"] in {"yes"}


def test_certificates_unpack():
    a, b, c, d = square = rl.find_magic_square("R_APX")
    square.check()
    assert not a * b and not c * d and len([*rl.find_tangle("two_squares")]) == 4
    assert [ideal.order for ideal in rl.annihilator_chain("Z/8")] == [1, 2, 4, 8]
    assert [len(level) for level in rl.bergen_witness("Z/8")] == [4, 3, 2]


@pytest.mark.parametrize("equation", ["u = 0*t", "u = 2*t", "u = x*t + 2*s + 1", "2*u = 1", "x*u = 2*x"])
def test_a_relation_on_one_unknown_equals_its_coset(equation):
    R = rl.ring("(Z/4)[x]/(x^2)")
    found = rl.System(R, [equation]).relation(["u"])
    for other in [*R.ideals(), *{a + I for a in R for I in R.ideals()}]:
        assert (found == other) == (other == found) == ({a for (a,) in found} == set(other))
