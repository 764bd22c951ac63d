"""The paper's examples of class assignment graphs, and the stages' refusals."""

import pickle
import random

import pytest

import ringlab as rl
from ringlab.minlin import System, bergen, solve
from tests.minlin.bergen.instances import levels_of, random_simple

FIGURE = System("Z/4", ["crisp: a = 1", "crisp: b = 1", "2*a = c", "c = 2*u", "u = r", "2*b = d", "d = r"])
TRIANGLE = System("Z/8", ["crisp: x = 4", "2*a = x", "3*a = b", "3*b = c", "3*c = a"])


def names(graph, edges):
    def name(vertex):
        unknown, coset, _ = graph.vertices[vertex]
        return unknown if coset is None else unknown + ("O" if 1 in coset else "E")

    return sorted("-".join(sorted((name(u), name(v)))) for u, v, _ in edges)


def representatives(cut):
    return {name: coset.representative for name, coset in cut.classes().items()}


def test_the_graph_of_the_figure():
    graph = bergen.class_assignment_graph(FIGURE)
    drawn = "aO-s aO-cE cE-uO rO-uO bO-s bO-dE dE-rE rE-uE cO-t cO-t dO-t"
    assert names(graph, graph.edges) == sorted(
        [*drawn.split(), "dO-rO"]
    )  # d = r also matches the odd classes.
    assert graph.to_networkx().number_of_edges() == 12


def test_the_two_cuts_of_the_figure():
    graph = bergen.class_assignment_graph(FIGURE)
    best, closest = bergen.closest_cut(graph, [5]), bergen.closest_cut(graph, range(3, 8))
    assert names(graph, best.edges) == ["rE-uE", "rO-uO"]
    assert representatives(best) == {"a": 1, "b": 1, "c": 2, "d": 2, "u": 1, "r": 2}
    assert names(graph, closest.edges) == ["aO-cE", "bO-dE"]
    assert representatives(closest) == {"a": 1, "b": 1, "c": 0, "d": 0, "u": 0, "r": 0}
    assert [solve(FIGURE, within=cut.classes()).cost for cut in (best, closest)] == [1, 2]


def test_the_figure_has_a_conformal_cut_of_one_edge():
    graph = bergen.class_assignment_graph(FIGURE)
    (cut,) = bergen.conformal_cuts(graph, 1)
    assert names(graph, cut.edges) == ["aO-cE"] and FIGURE.cost(representatives(cut)) == 1


def test_the_empty_cut_of_the_triangle_is_conformal_but_not_satisfiable():
    graph, ring = bergen.class_assignment_graph(TRIANGLE), TRIANGLE.ring
    cut = bergen.closest_cut(graph, [])
    assert cut.size == 0
    assert cut.classes() == {"x": 4 + ring.ideal(), **dict.fromkeys("abc", 2 + ring.ideal(4))}
    assert not bergen.is_self_satisfiable(graph, cut.side)
    assert solve(TRIANGLE, method="bergen").cost == 1
    assert bergen.is_self_satisfiable(graph, bergen.closest_cut(graph, [2]).side)


def test_at_most_k_unsatisfied_components_stay():
    lines = [f"{e}" for i in "123" for e in (f"2*a{i} = x", f"3*a{i} = b{i}", f"a{i} = b{i}")]
    graph = bergen.class_assignment_graph(System("Z/8", ["crisp: x = 4", *lines]))
    components = [graph.vertices_of(f"a{i}", 2) + graph.vertices_of(f"b{i}", 2) for i in "123"]

    def sizes(budget, k):
        return sorted(map(len, bergen.branch_unsatisfied(graph, components, budget, k)))

    assert (sizes(1, 1), sizes(2, 1), sizes(3, 1), sizes(3, 0)) == ([], [1, 1, 1], [0, 1, 1, 1], [0])


def test_an_undecided_unknown_keeps_one_component():
    graph = bergen.class_assignment_graph(System("GF(3)", ["crisp: a = 1", "b = a", "weight 2: b = 2*a"]))
    one, two = (frozenset(graph.vertices_of("b", value)) for value in (1, 2))
    assert list(bergen.branch_undecided(graph, [one, two], 2)) == []
    assert set(bergen.branch_undecided(graph, [one, two], 4)) == {((one,), 1), ((two,), 1)}
    assert list(bergen.branch_undecided(graph, [one], 0)) == [((one,), 0)]


def test_a_sample_depends_on_its_seed_alone():
    system = random_simple(random.Random(1), rl.ring("Z/8").ideal(1), unknowns=9, equations=9)
    graph = bergen.class_assignment_graph(system)
    first, again = ([bergen.sample_shadow(graph, 2, seed=seed) for seed in range(20)] for _ in range(2))
    assert first == again and len(set(first)) > 1


@pytest.mark.parametrize(("ring", "residues"), [("R_APX", 1), ("GF(3)[x,y]/(x^3, x*y, y^3)", 2)])
def test_coordination_edges_join_the_unit_classes(ring, residues):
    graph = bergen.class_assignment_graph(System(ring, ["crisp: u = 1 + x", "v = y*u"]))
    ends = [(graph.vertices[u], graph.vertices[v]) for u, v, equation in graph.edges if equation is None]
    assert len(ends) == 2 * residues
    for first, second in ends:
        assert (first.unknown, first.part, second.part) == (second.unknown, 0, 1)
        assert first.coset.representative.is_unit()
        assert first.coset.representative.vector == second.coset.representative.vector
    cut = pickle.loads(pickle.dumps(graph.cut_of({"u": "1 + x", "v": "y"})))
    assert cut.size == 0 and sorted(str(cut.classes(part)["v"]) for part in (0, 1)) == ["y + (y^2)", "{0}"]


def test_names_stay_text_in_html():
    system = System("Z/4")
    system.add({"<b>": 1}, 1, crisp=True)
    graph = bergen.class_assignment_graph(system)
    for shown in (graph, bergen.Cut(graph, frozenset([0]))):
        assert "<b>" not in shown._repr_html_() and "&lt;b&gt;" in shown._repr_html_()


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda g: bergen.class_assignment_graph(System("Z/4", ["2*a = 2*b"])), "line 1 is not simple"),
        (lambda g: bergen.class_assignment_graph(System("Z/4", ["a = 1"])), "line 1 is not simple"),
        (lambda g: bergen.class_assignment_graph(System("Z/6", ["a = b"])), "not local"),
        (lambda g: bergen.class_assignment_graph(FIGURE, levels_of("Z/8")[0]), "one of Z/8"),
        (lambda g: bergen.class_assignment_graph(FIGURE, levels_of("Z/4")[1]), "not in this level"),
        (lambda g: bergen.closest_cut(g, [9]), "neither an equation nor a line"),
        (lambda g: bergen.closest_cut(g, []).classes(), "not conformal"),
        (lambda g: bergen.conformal_cuts(g, -1), "zero or more"),
        (lambda g: bergen.conformal_cuts(FIGURE, 1), "must be a ClassGraph"),
        (lambda g: bergen.important_separators(g, "a", 1), "a vertex is a number"),
        (lambda g: bergen.sample_shadow(g, 1, seed="a"), "a seed"),
        (lambda g: bergen.branch(g, [0], 1), "cannot hold s"),
        (lambda g: g.vertices_of("z", 1), "not an unknown"),
        (lambda g: bergen.next_level(FIGURE, {"a": 1}), "must be a Coset"),
        (lambda g: bergen.homogenise(FIGURE, {"a": 1}), "no value to b"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(rl.RinglabError, match=message):
        call(bergen.class_assignment_graph(FIGURE))


def test_a_derived_equation_is_not_shown_as_the_old_one_was_written():
    system = System("Z/6", ["3*a = 4 - b"])
    shifted = bergen.next_level(system, dict.fromkeys("ab", 1 + system.ring.ideal())).system
    image = bergen.project(system, system.ring.decomposition().projections[0])
    assert [e.text for e in (*shifted, *image)] == ["3*a + b = 0", "a + b = 0"]


def test_no_budget_cuts_a_crisp_edge():
    graph = bergen.class_assignment_graph(System("Z/2", ["crisp: a = 1", "crisp: a = b", "crisp: b = 0"]))
    assert list(bergen.branch(graph, [1, *graph.vertices_of("b", 1)], 99)) == []
