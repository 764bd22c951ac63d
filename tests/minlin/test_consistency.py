import pickle
from random import Random

import pytest

import ringlab as rl
from ringlab.minlin.consistency import any_solution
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
