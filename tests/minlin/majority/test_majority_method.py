"""`solve(method="majority")`, against the exact solver."""

import json
import pickle
from random import Random

import pytest

import ringlab as rl
from ringlab.cli.main import main
from ringlab.minlin.majority import Instance, Round, approximation, run_rounds
from tests.minlin.majority.clusters import clustered

SMALL = ["GF(2)", "GF(3)", "GF(4)", "Z/4", "Z/8", "Z/12", "Z/9", "GF(2)[x,y]/(x^2, x*y, y^2)"]
LARGE = ["open_monomial", "R_APX", "R_KNT", "Z/2^32", "GF(2305843009213693951)", "Z/10^6"]
CLASH = ["u = v", "v = 3*u", "2*u = 2", "weight 2: v = 0"]


def arbitrary(ring, seed):
    """Equations in none, one or two unknowns, some of them crisp or very heavy."""
    rng, system = Random(seed), rl.System(ring)
    for _ in range(rng.randint(0, 9)):
        terms = {
            u: system.ring.random_element(rng) for u in rng.sample("abcd", rng.choice([0, 1, 2, 2, 2, 2]))
        }
        weight = rng.choice([None, 1, 1, 1, 2, 5, 10**30])
        system.add(terms, system.ring.random_element(rng), weight=weight, crisp=weight is None)
    return system


@pytest.mark.parametrize("search", ["exact", "fpt"])
@pytest.mark.parametrize("ring", SMALL)
def test_within_its_factor_of_the_optimum(ring, search):
    for seed in range(25):
        system = arbitrary(ring, seed)
        found, best = rl.solve(system, "majority", search=search), rl.solve(system)
        assert found.search == search and not found.stopped
        if best.status == "infeasible":
            assert found.status == "infeasible" and found.factor is None
        else:
            assert found.lower_bound <= best.cost <= found.cost <= found.factor * best.cost


@pytest.mark.parametrize("ring", SMALL + LARGE)
def test_a_consistent_system_is_solved_by_the_rounds_alone(ring):
    for seed in range(3):
        system, _ = clustered(ring, seed, unknowns=4, errors=0)
        assert system.cost(run_rounds(system, 0)[0]) == 0


@pytest.mark.parametrize("ring", LARGE)
def test_large_rings_are_not_listed(ring):
    system, planted = clustered(ring, 1, unknowns=4, errors=1)
    found = rl.solve(system, "majority")
    assert not found.stopped and found.lower_bound <= system.cost(planted)
    assert found.cost <= found.factor * found.lower_bound


def test_heavy_equations_outweigh_the_factor():
    """With these weights the factor allows only light equations to be broken."""
    system, planted = clustered("open_monomial", 3, unknowns=6, errors=0)
    system = rl.System(system.ring, [f"weight {10**60}: {e.text}" for e in system])
    system.add({"v0": 1}, planted["v0"] + 1)
    assert rl.solve(system, "majority").cost == rl.solve(system).cost <= 1


@pytest.mark.parametrize("ring", ["GF(2)[x,y]/(x^2, y^2)", "lineal_not_bergen", "(Z/12)[x]/(x^2)"])
def test_a_ring_without_a_majority_is_refused_with_its_gadget(ring):
    with pytest.raises(rl.InputError, match="has no majority") as refusal:
        rl.solve(rl.System(ring, ["u = 1"]), "majority")
    assert str(rl.find_sum_gadget(ring)) in str(refusal.value)


@pytest.mark.parametrize(
    ("lines", "options", "message"),
    [
        (["a + b + c = 1"], {"method": "majority"}, "at most two"),
        (CLASH, {"method": "majority", "search": "quick"}, "'exact' or 'fpt'"),
        (CLASH, {"method": "majority", "at_most": 1}, "only the exact method"),
        (CLASH, {"search": "fpt"}, "only the majority method"),
    ],
)
def test_refusals(lines, options, message):
    with pytest.raises(rl.InputError, match=message):
        rl.solve(rl.System("Z/4", lines), **options)


def test_a_stopped_run_claims_no_factor(monkeypatch):
    system = rl.System("Z/4", [*CLASH, "crisp: w = 1"])
    late = rl.solve(system, "majority", time_limit=0)
    assert late.stopped and late.factor is None
    large = rl.solve(rl.System("GF(2305843009213693951)", CLASH), "majority", search="fpt")
    assert large.stopped and large.factor is None and "listing" in large.limit_reached

    def interrupt(*arguments):
        raise KeyboardInterrupt

    monkeypatch.setattr(approximation, "run_rounds", interrupt)
    stopped = rl.solve(system, "majority")
    assert stopped.interrupted and stopped.factor is None and stopped.assignment["w"] == 1


def test_the_command_and_the_pickle_keep_the_factor_and_the_search(tmp_path, capsys):
    system = rl.System("Z/4", CLASH)
    system.write(tmp_path / "clash.lin")
    found = pickle.loads(pickle.dumps(rl.solve(system, "majority", search="fpt")))
    assert (
        main(["solve", str(tmp_path / "clash.lin"), "--method", "majority", "--search", "fpt", "--json"]) == 0
    )
    printed = json.loads(capsys.readouterr().out)
    assert (printed["cost"], printed["factor"], printed["search"]) == (found.cost, found.factor, "fpt")
    assert f"factor of {found.factor}" in repr(found) and "Lemma 1 ran as stated" in repr(found)


@pytest.mark.parametrize("ring", ["Z/8", "R_APX"])
def test_a_round_pickles_with_its_instances(ring):
    step = Round(Instance.of(rl.System(ring, CLASH))[0], k=1)
    stored = pickle.dumps(step)
    again = pickle.loads(stored)
    assert b"ringlab.minlin" not in stored
    assert (repr(again), repr(again.smaller)) == (repr(step), repr(step.smaller))
    assert again.instance.cost(again.lift({})) == step.instance.cost(step.lift({}))
    assert again.smaller.cost(again.descend({})) == step.smaller.cost(step.descend({}))
