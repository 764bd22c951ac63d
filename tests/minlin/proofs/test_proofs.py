"""Proofs of optima against brute force."""

import json
import pickle
import signal
from dataclasses import replace
from itertools import combinations
from pathlib import Path
from random import Random

import pytest

import ringlab as rl
from benchmarks import families
from ringlab.errors import CertificateError, InputError
from ringlab.jsonfiles import read_json
from ringlab.minlin.exact import covering
from ringlab.minlin.proofs import OptimumProof, prove_optimum
from tests.minlin.definitions import RINGS, banded_network, broken_sets, optimum, random_cosets, random_system
from tests.minlin.proofs.instances import by_method, random_signed_system

DATA = Path(__file__).parents[2] / "data"


def reread(proof):
    return OptimumProof.from_dict(json.loads(json.dumps(proof.to_dict())))


@pytest.mark.parametrize("method", ["branching", "listing"])
@pytest.mark.parametrize("text", RINGS)
def test_each_optimum_is_proved(text, method):
    R, rng = rl.ring(text), Random(text)
    for trial in range(4):
        shape = {"arity": rng.choice([2, 3]), "heaviest": rng.choice([1, 5]), "crisp": rng.choice([0, 0.25])}
        system = random_system(R, rng, assignments=600, **shape)
        within = random_cosets(system, rng) if trial % 2 else None
        proof = reread(by_method(method, rl.solve(system, within=within)))
        least = optimum(system, broken_sets(system, within))
        assert (proof.cost, proof.lower_bound) == (least, least)
        assert proof.status == ("infeasible" if least is None else "optimal")
        assert proof.system == system and proof.within == (within or {})


@pytest.mark.parametrize("method", ["branching", "semidefinite"])
def test_signed_graphs(method):
    rng, cases = Random(1), 0
    for _ in range(25):
        system = random_signed_system(rng, rng.randint(2, 9), heaviest=rng.choice([1, 4]))
        proof = reread(by_method(method, rl.solve(system)))
        assert proof.lower_bound == optimum(system, broken_sets(system))
        cases += sum(len(part["evidence"]["tree"]) for part in proof.parts)
    assert cases > 15


@pytest.mark.parametrize("method", ["branching", "listing", "semidefinite"])
def test_an_assignment_that_is_not_optimal_gets_the_true_optimum_as_its_bound(method):
    rng = Random(2)
    for _ in range(10):
        system = random_signed_system(rng, 7, crisp=0)
        guess = {name: system.ring(rng.randrange(2)) for name in system.unknowns}
        proof = reread(by_method(method, rl.Solution(system=system, assignment=guess)))
        assert proof.assignment == guess
        assert proof.lower_bound == optimum(system, broken_sets(system))
        assert proof.is_optimal == (proof.cost == proof.lower_bound)
        assert proof.is_optimal or "not proved optimal" in repr(proof)


def complete_graph(size, weight=1):
    return rl.System("Z/2", [f"weight {weight}: u{i} + u{j} = 1" for i, j in combinations(range(size), 2)])


@pytest.mark.parametrize("weight", [1, 10**30, 10**700])
def test_a_gap_of_the_linear_program_is_closed_by_branching(weight):
    system = complete_graph(7, weight)
    system.add("u0 = 0")
    system.add("u0 + u1 = 0")
    proof = reread(by_method("branching", rl.solve(system)))
    assert proof.is_optimal and proof.cost == 9 * weight
    assert any("branch" in node for node in proof.parts[0]["evidence"]["tree"])


@pytest.mark.parametrize("weight", [1, 10**30])
def test_a_semidefinite_bound_is_rounded_up_to_a_possible_cost(weight):
    proof = reread(by_method("semidefinite", rl.solve(complete_graph(7, weight))))
    assert proof.is_optimal and proof.cost == 9 * weight


def test_a_ring_that_is_not_self_injective_needs_characters():
    system = rl.System("GF(2)[x,y]/(x^2, x*y, y^2)", ["x*u = y", "v = 1", "v = 0"])
    cores = [part["evidence"]["cores"][0] for part in prove_optimum(rl.solve(system)).parts]
    assert cores == [
        {"equations": [1], "characters": [{"y": 1}]},
        {"equations": [2, 3], "multipliers": ["1", "1"]},
    ]


@pytest.mark.parametrize("text", ["R_KNT", "Z/2^70", "GF(9)[x]/(x^2) x Z/10"])
def test_large_rings(text):
    R, rng = rl.ring(text), Random(3)
    system = rl.System(R)
    hidden = {f"u{i}": R.random_element(rng) for i in range(15)}
    for number in range(40):
        terms = {name: R.random_element(rng) for name in rng.sample(sorted(hidden), 2)}
        error = R.random_element(rng) if number < 4 else 0
        system.add(terms, sum(a * hidden[name] for name, a in terms.items()) + error)
    proof = reread(prove_optimum(rl.solve(system)))
    assert proof.is_optimal and 1 <= proof.cost <= 4


def test_names_and_long_numbers_survive_a_file(tmp_path):
    system = rl.System("Z/4", ["a = 1", "A = 2", "a = A", '"<b>x y</b>" = a', "w - w + a = 1"])
    system.add({"a": 1}, 3, weight=10**3000)
    system.add({"a": 1}, 0, weight=10**3000 + 5)
    proof = prove_optimum(rl.solve(system, within={"<b>x y</b>": system.ring.ideal(2)}))
    proof.save(tmp_path / "proof.json")
    assert OptimumProof.from_dict(read_json(tmp_path / "proof.json")) == proof
    assert pickle.loads(pickle.dumps(proof)) == proof
    assert proof.is_optimal and "1 unknown held to cosets" in proof._repr_html_()


def test_an_unknown_in_no_equation_is_left_out():
    system = rl.System.from_matrix([[1, 0], [1, 0]], [0, 1], "Z/3")
    assert reread(prove_optimum(rl.solve(system, within=system.ring.ideal(1)))).is_optimal
    assert reread(prove_optimum(rl.solve(rl.System("Z/3")))).cost == 0


def test_without_time_the_proof_says_what_it_lacks():
    proof = reread(prove_optimum(rl.solve(complete_graph(5)), time_limit=0))
    assert (proof.status, proof.cost, proof.lower_bound, proof.is_optimal) == ("feasible", 4, 0, False)
    nothing = reread(prove_optimum(rl.Solution(system=complete_graph(3), stopped=True)))
    assert (nothing.status, nothing.cost, nothing.lower_bound) == ("unknown", None, 0)


def test_a_search_that_is_interrupted_keeps_its_bound(monkeypatch):
    solution, solve, bounds = rl.solve(complete_graph(7)), covering.run_briefly, []
    for allowed in (0, 10, 60):
        calls = iter(range(allowed))

        def interrupted(program, calls=calls):
            if next(calls, None) is None:
                raise KeyboardInterrupt
            return solve(program)

        monkeypatch.setattr(covering, "run_briefly", interrupted)
        bounds.append(reread(by_method("branching", solution)).lower_bound)
    assert 0 < bounds[0] <= bounds[1] <= bounds[2] and bounds[0] < bounds[2] and bounds[1] < 9


def test_after_ctrl_c_the_evidence_is_not_written_for_long(monkeypatch):
    solution = rl.solve(complete_graph(7))
    monkeypatch.setattr(covering, "run_briefly", lambda program: signal.raise_signal(signal.SIGINT))
    assert prove_optimum(solution).lower_bound > 0
    monkeypatch.setattr("ringlab.minlin.proofs.proving._SECONDS_AFTER_CTRL_C", 0)
    assert prove_optimum(solution).lower_bound == 0


def test_bad_arguments():
    with pytest.raises(InputError, match="must be a Solution"):
        prove_optimum(complete_graph(3))
    with pytest.raises(InputError, match="time limit"):
        prove_optimum(rl.solve(complete_graph(3)), time_limit=-1)


def test_check_sees_a_proof_that_was_changed():
    proof = prove_optimum(rl.solve(complete_graph(3)))
    with pytest.raises(CertificateError, match="the proof gives the bound 1, not 2"):
        replace(proof, lower_bound=2).check()


@pytest.mark.parametrize(("name", "cost"), [("z6-n1000", 10), ("z8-n1000", 8), ("z2p32-n100", 5)])
def test_planted_systems(name, cost):
    proof = prove_optimum(rl.solve(rl.System.read(DATA / "planted" / f"{name}.lin")))
    assert proof.is_optimal and proof.lower_bound == cost


@pytest.mark.parametrize(("size", "band", "density"), [(16, 12, 0.6), (120, 6, 0.6), (400, 8, 0.25)])
def test_signed_networks(size, band, density):
    system, cost = banded_network(size, band, density)
    proof = prove_optimum(rl.solve(system))
    assert proof.is_optimal and proof.lower_bound == cost


@pytest.mark.parametrize(
    ("name", "cost"),
    [("branching", 3), ("characters", 4), ("listing", 4), ("semidefinite", 4), ("clash", None)],
)
def test_a_stored_proof_verifies(name, cost):
    proof = OptimumProof.from_dict(read_json(DATA / "formats" / f"proof-1-{name}.json"))
    assert proof.cost == proof.lower_bound == cost


@pytest.mark.parametrize("ring", ["Z/2", "Z/5"])
def test_weights_that_floating_point_cannot_tell_apart(ring):
    text = families.nearly_equal_weights(Random(1), 10, 24, 10**20).replace("Z/2", ring)
    assert reread(by_method("branching", rl.solve(rl.System.parse(text)))).is_optimal


def test_a_modulus_that_is_not_factored():
    p, q = 2**521 - 1, 2**607 - 1
    system = rl.System(f"Z/{p * q}", [f"{p}*u = {p}", "weight 2: u = 2", f"{q}*v = 1"])
    assert reread(prove_optimum(rl.solve(system))).lower_bound == 2


def test_a_signed_graph_with_cosets():
    rng = Random(4)
    for _ in range(15):
        system = random_signed_system(rng, 7, heaviest=3)
        within = random_cosets(system, rng)
        proof = reread(prove_optimum(rl.solve(system, within=within)))
        assert proof.lower_bound == optimum(system, broken_sets(system, within))
