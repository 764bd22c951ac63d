"""Each lemma that a stage rests on, against brute force."""

import random
from itertools import product

import pytest
from more_itertools import powerset

import ringlab as rl
from ringlab.minlin import System, bergen, solve
from tests.minlin.bergen.instances import (
    SQUARE_ZERO,
    assignments,
    least_cost,
    levels_of,
    random_binary,
    random_simple,
)

LEVELS = [("GF(3)", 0), ("Z/4", 0), ("Z/8", 0), ("Z/8", 1), ("Z/9", 0), (SQUARE_ZERO, 0), (SQUARE_ZERO, 1)]
each_level = pytest.mark.parametrize(("ring", "depth"), LEVELS)


def simple_cases(ring, depth, count, unknowns=4, equations=5):
    level, rng = levels_of(ring)[depth], random.Random(f"{ring} {depth}")
    for _ in range(count):
        system = random_simple(rng, level.ideal, unknowns, equations)
        yield rng, level, system, bergen.class_assignment_graph(system, level)


def deletion_sets(rng, system, ideal, count):
    """Sets of soft equations without which the system is consistent; not all are minimal."""
    for _ in range(count):
        values = {name: rng.choice(list(ideal)) for name in system.unknowns}
        values |= {e.unknowns[0]: e.constant for e in system if e.crisp}
        yield {*system.violated(values), *(e for e in system if not e.crisp and rng.random() < 0.1)}


def agrees_without(system, deleted, cut):
    return any(set(system.violated(values)) <= deleted for values in assignments(system, cut.classes()))


def conformal_sides(graph):
    for chosen in product(*([None, *slot] for slot in graph.slots.values())):
        yield frozenset([0, *filter(None, chosen)])


@pytest.mark.parametrize(("ring", "generator"), [("Z/4", 1), ("Z/8", 2), ("Z/6", 1), (SQUARE_ZERO, "x")])
def test_branch_simple(ring, generator):
    rng, ideal, optima = random.Random(ring), rl.ring(ring).ideal(generator), set()
    for _ in range(6):
        system = random_binary(rng, ring, unknowns=3, equations=5)
        start = rng.choice(list(assignments(system, ideal)))
        result, costs = bergen.homogenise(system, start), []
        assert [e.line for e in result.broken] == [e.line for e in system.violated(start)]
        for instance, paid in result.instances(ideal):
            for e in instance:
                assert any(a.is_unit() for a in e.terms.values())
                assert e.crisp if len(e.terms) == 1 else not e.constant
            if (best := solve(instance, within=ideal, progress=False)).assignment is not None:
                assert system.cost(result.lift(best.assignment)) == best.cost + paid
                costs.append(best.cost + paid)
        assert min(costs, default=None) == least_cost(system, ideal)
        optima.add(min(costs, default=None))
    assert len(optima) > 1


def test_a_unary_equation_stays_as_strong_in_characteristic_four():
    result = bergen.homogenise(System("Z/4", ["x = 0"]), {"x": 0})
    assert solve(result.system, within={"x": 2 + result.system.ring.ideal()}).cost == 1


@each_level
def test_deleted_edges(ring, depth):
    for rng, level, system, graph in simple_cases(ring, depth, 8):
        for deleted in deletion_sets(rng, system, level.ideal, 4):
            cut = bergen.closest_cut(graph, deleted)
            assert all(len(graph.bundle(e)) <= level.classes - 1 for e in deleted)
            assert set(cut.equations) <= deleted and cut.is_conformal()
            assert cut.size <= min(2, level.classes - 1) * sum(e.weight for e in cut.equations)
            assert agrees_without(system, deleted, cut)


@each_level
def test_anti_sol(ring, depth):
    checked = 0
    for rng, level, system, graph in simple_cases(ring, depth, 12):
        for deleted in deletion_sets(rng, system, level.ideal, 2):
            cut = bergen.closest_cut(graph, deleted)
            for inner in powerset(cut.side - {0}):
                other = bergen.Cut(graph, frozenset([0, *inner]))
                wall = set(graph.network.boundary(other.side))
                if other.size is not None and graph.network.reach([0], wall) == other.side:
                    assert agrees_without(system, deleted - set(cut.equations) | set(other.equations), other)
                    checked += other != cut
    assert checked


@each_level
def test_list_conformal_cuts(ring, depth):
    sampled = []
    for _, level, system, graph in simple_cases(ring, depth, 8, unknowns=5, equations=7):
        k = solve(system, within=level.ideal, progress=False).cost
        most = min(2, level.classes - 1) * k

        def serves(cuts, system=system, most=most):
            assert all(cut.is_conformal() and cut.size <= most for cut in cuts)
            costs = (solve(system, within=cut.classes(), progress=False).cost for cut in cuts)
            return any(cost is not None and cost <= most for cost in costs)

        assert serves(bergen.list_conformal_cuts(graph, k, exhaustive=True))
        sampled.append(serves(bergen.list_conformal_cuts(graph, k)))
    assert sum(sampled) >= 7


@each_level
def test_the_field_branching_finds_a_smallest_conformal_cut(ring, depth):
    for rng, _, _, graph in simple_cases(ring, depth, 8):
        size = rng.randint(0, 4)
        found = list(bergen.conformal_cuts(graph, size))
        assert all(cut.is_conformal() and cut.size <= size for cut in found)
        others = [bergen.Cut(graph, side) for side in conformal_sides(graph)]
        small = [other for other in others if other.size is not None and other.size <= size]
        assert min((cut.size for cut in found), default=None) == min((o.size for o in small), default=None)


def test_over_a_field_the_cost_is_the_weight_of_the_bundles_that_are_cut():
    for _, level, system, graph in simple_cases("GF(4)", 0, 5):
        for values in assignments(system, level.ideal):
            assert set(graph.cut_of(values).equations) == set(system.violated(values))


@each_level
def test_self_satisfiability(ring, depth):
    for rng, level, system, graph in simple_cases(ring, depth, 12):
        values = {name: rng.choice(list(level.ideal)) for name in system.unknowns}
        classes = {name: level.class_of(a) for name, a in values.items()}
        inside = System(system.ring, [e for e in system if all(values[name] for name in e.terms)])
        expected = least_cost(inside, classes) == 0
        assert bergen.is_self_satisfiable(graph, graph.cut_of(values).side) == expected


@each_level
def test_next_level(ring, depth):
    level = levels_of(ring)[depth]
    cases = list(product(level.ideal.ring, level.cosets(), level.cosets()))
    for r, left, right in random.Random(ring).sample(cases, min(40, len(cases))):
        system, classes = System(ring), {"u": left, "v": right}
        system.add({"u": 1, "v": -r}, 0)
        step = bergen.next_level(system, classes)
        below = list(assignments(step.system, level.next_ideal))
        assert all(system.cost(step.lift(values)) == step.system.cost(values) for values in below)
        assert all(a in level.ideal for a in step.lift(below[-1]).values())
        lifted = [step.lift(values) for values in below]
        assert all(values in lifted for values in assignments(system, classes))
