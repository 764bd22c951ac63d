import pickle
from itertools import combinations
from random import Random

import pytest

import ringlab as rl
from ringlab.minlin.consistency import any_solution
from ringlab.minlin.encoding import Encoding
from ringlab.minlin.linear import factors
from ringlab.minlin.linear.dense import DenseRows
from tests.minlin.definitions import RINGS, broken_sets, is_minimal_clash, random_cosets, random_system


@pytest.mark.parametrize("text", RINGS)
def test_a_solution_or_a_minimal_clash(text):
    R, rng = rl.ring(text), Random(text)
    for trial in range(12):
        system = random_system(R, rng, arity=2 + trial % 2, assignments=750, equations=rng.choice([4, 8]))
        cosets = random_cosets(system, rng) if trial % 3 else {}
        answer, broken = rl.check_consistency(system, cosets), broken_sets(system, cosets)
        assert bool(answer) == (frozenset() in broken) == (any_solution(system, cosets) is not None)
        if answer:
            assert all(e.holds(answer.assignment) for e in system)
            assert all(answer.assignment[name] in coset for name, coset in cosets.items())
        else:
            assert is_minimal_clash(answer.clash, broken)


@pytest.mark.parametrize(
    "text",
    [
        "Z/2",
        "Z/7",
        "Z/8",
        "Z/36",
        "GF(2^89-1)",
        "GF(4)",
        "GF(2)[x,y]/(x^2, x*y, y^2)",
        "Z/4 x Z/2",
        "Z[x]/(4, 2*x, x^2)",
    ],
)
def test_dense_systems_against_sparse_elimination(text, monkeypatch):
    R, rng, outcomes = rl.ring(text), Random(text), set()
    maximal = R.maximal_ideals()[0].generators or [1]
    for trial in range(8):
        factor = rng.choice(maximal) if trial % 2 else 1
        rows = [
            [rng.choice([factor, factor, factor, 1]) * R.random_element(rng) for _ in range(20)]
            for _ in range(26)
        ]
        b = rl.Matrix(R, rows) @ [R.random_element(rng) for _ in range(20)]
        b[rng.randrange(26)] += R.random_element(rng) if trial > 1 else 0
        system = rl.System.from_matrix(rows, b, R)
        answer = rl.check_consistency(system)
        outcomes.add(bool(answer))
        if answer:
            assert rl.solve(system).cost == 0
        elif R.is_field():
            assert rl.solve(system).cost == 1
        with monkeypatch.context() as patch:
            if trial % 4 == 3:  # The search for a clash that is too large for a matrix.
                patch.setattr(factors, "is_entangled", lambda *_: False)
                answer = rl.check_consistency(system)
            patch.setattr(factors, "is_dense", lambda *_: False)
            assert bool(answer) == (any_solution(system) is not None)
            if not answer:
                assert any_solution(rl.System(R, answer.clash)) is None
                for fewer in combinations(answer.clash, len(answer.clash) - 1):
                    assert any_solution(rl.System(R, fewer)) is not None
    assert outcomes == {True, False}


@pytest.mark.parametrize("text", RINGS)
def test_the_clash_of_a_matrix_is_minimal(text):
    R, rng = rl.ring(text), Random(text)
    for _ in range(8):
        system = random_system(R, rng, arity=3, assignments=750, equations=6)
        if frozenset() not in (broken := broken_sets(system, {})):
            encoding = Encoding(system, {})
            places = DenseRows(encoding.factors.whole, encoding.rows(system.equations)).clash()
            assert is_minimal_clash([system.equations[i] for i in places], broken)


def test_a_contradiction_that_no_combination_of_rows_shows():
    answer = rl.check_consistency(rl.System("GF(2)[x,y]/(x^2, x*y, y^2)", ["x*v = x", "x*u = y"]))
    assert answer.to_dict() == {"consistent": False, "assignment": None, "clash": [2]}


def test_a_clash_is_minimal_in_every_local_factor():
    # Modulo 2 all three are needed, but modulo 3 the last two clash already.
    answer = rl.check_consistency(rl.System("Z/6", ["3*v = 3", "u = 3*v", "u = 2"]))
    assert [e.line for e in answer.clash] == [2, 3]


def test_the_answer_shows_itself_and_pickles():
    answer = pickle.loads(pickle.dumps(rl.check_consistency(rl.System("Z/4", ["2*u = 1"]))))
    assert repr(answer).startswith("inconsistent: a minimal clash of 1 equation\n")
    assert "2*u = 1" in answer._repr_html_()


@pytest.mark.parametrize(
    ("within", "message"),
    [
        (2, "an ideal or a coset"),
        ({"w": rl.ring("Z/4").ideal(2)}, "w is held to a coset, but is not an unknown"),
        (rl.ring("Z/8").ideal(2), "the system is over Z/4"),
    ],
)
def test_bad_cosets(within, message):
    with pytest.raises(rl.InputError, match=message):
        rl.check_consistency(rl.System("Z/4", ["u = 1"]), within)
