"""Objects that the first release pickled must load, and work."""

import gzip
import pickle

import pytest

import ringlab as rl
from ringlab.minlin import bergen
from tests.reference import DATA


@pytest.fixture(scope="module")
def old():
    return pickle.loads(gzip.decompress((DATA / "formats" / "minlin-1.pickle.gz").read_bytes()))


def test_every_object_shows_itself_and_pickles_again(old):
    for value in old.values():
        assert repr(pickle.loads(pickle.dumps(value))) == repr(value)
        if hasattr(value, "_repr_html_"):
            assert "<table" in value._repr_html_()


def test_a_system_is_solved_and_extended(old):
    system = pickle.loads(pickle.dumps(old["system"]))
    assert system == rl.System.parse(str(system)) and system.equations[2] == old["equation"]
    assert old["equation"].holds({"a": 1, "b": 3})
    assert system.add("c = a").line == 5
    assert rl.solve(system).cost == 2


def test_a_solution_is_explained_and_proved(old):
    solution = old["solution"]
    assert (solution.status, solution.cost, solution.to_dict()["routes"]) == ("optimal", 2, [])
    assert solution.deleted[0] in solution.why(solution.deleted[0]).clash
    assert solution.at_most(1).answer == "no"
    assert rl.prove_optimum(solution).is_optimal and rl.prove_optimum(old["held"]).is_optimal
    assert rl.prove_optimum(old["infeasible"]).status == "infeasible"
    assert old["consistency"].to_dict() == rl.check_consistency(old["system"]).to_dict()


def test_the_stages_of_the_approximation_go_on(old):
    result = old["approximation"]
    assert (result.cost, result.to_dict()["factor_basis"]) == (1, "published")
    assert [(step.before, step.after) for step in result.trace.walk()] == [(9, 1)]
    assert old["cut"].classes() == bergen.closest_cut(old["graph"], [3]).classes()
    for graph in (old["graph"], old["fiber_graph"]):
        fresh = bergen.class_assignment_graph(graph.system)
        cuts = [bergen.list_conformal_cuts(each, 1, exhaustive=True) for each in (graph, fresh)]
        assert cuts[0] and [cut.side for cut in cuts[0]] == [cut.side for cut in cuts[1]]
    assert old["shift"].lift({"x": 4, "y": 2}) == {"x": 6, "y": 3}
    assert min(rl.solve(system).cost + cost for system, cost in old["homogenised"].instances()) == 1


@pytest.mark.parametrize("name", ["decoding", "group", "tangle"])
def test_a_reduction_of_systems_carries_solutions_both_ways(old, name):
    reduction = old[name]
    assert reduction.target.cost(reduction.forward(rl.solve(reduction.source))) == 1
    assert reduction.source.cost(reduction.backward(rl.solve(reduction.target))) == 1


def test_a_reduction_from_a_tangle_gains_its_gadget(old):
    reduction = old["tangle"]
    assert reduction.gadget == type(reduction)(reduction.source, "two_squares", reduction.tangle).gadget


def test_a_reduction_of_cuts_carries_solutions_both_ways(old):
    values = {"a": 1, "b": 0}
    assert old["csp"].satisfied(values) == 1 and old["paired_cut"].is_cut({0})
    for name, solution in (("to_bipartite", values), ("to_paired_cut", values), ("square", {0})):
        assert old[name].backward(old[name].forward(solution)) == solution
