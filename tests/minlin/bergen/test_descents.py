"""One level's step, against the exact solver: what a cut deletes, and the budget that goes down."""

import random

import pytest

import ringlab as rl
from ringlab.minlin import System, bergen, solve
from ringlab.minlin.bergen.compression import Search
from ringlab.minlin.bergen.contested import level_cuts
from ringlab.minlin.bergen.descents import Origin
from ringlab.minlin.bergen.levels import top_stage
from ringlab.minlin.bergen.simple import shift
from tests.minlin.bergen.instances import SQUARE_ZERO, random_binary, random_simple

STAGES = [
    ("Z/4", 0),
    ("Z/4", 1),
    ("Z/8", 0),
    ("Z/8", 1),
    ("Z/8", 2),
    ("Z/9", 0),
    ("Z/9", 1),
    (SQUARE_ZERO, 0),
    (SQUARE_ZERO, 1),
    ("R_APX", 0),
]
each_stage = pytest.mark.parametrize(("ring", "depth"), STAGES)


def stage_of(ring, depth):
    stage, _ = top_stage(rl.ring(ring))
    for _ in range(depth):
        (stage,) = stage.below
    return stage


def optimum_below(stage, descent):
    """The sum of the parts' optima over their next ideals, or None if crisp equations clash there."""
    costs = [
        solve(shift(part.kept, part.offset).system, within=lower.ideal).cost
        for part, lower in zip(descent.remainders, stage.below, strict=True)
    ]
    return None if None in costs else sum(costs)


def is_within_budget(stage, descent):
    if descent is None:
        return False
    cost = optimum_below(stage, descent)
    return cost is not None and cost <= descent.budget


def simple_descents(system, stage, cuts, k):
    origin = Origin(system, stage, dict.fromkeys(system.unknowns, system.ring.zero))
    return [origin.descent(cut, k, 0) for cut in cuts]


@each_stage
def test_some_cut_leaves_a_system_that_the_rest_of_the_budget_pays_for(ring, depth):
    stage, rng, deleted = stage_of(ring, depth), random.Random(f"{ring} {depth}"), []
    elements = list(stage.ideal)
    for _ in range(8):
        # The constants lie in the ideal, or nearly every equation would be lost at once.
        system = System(ring)
        for e in random_binary(rng, ring, unknowns=3, equations=6, weights=(1, 1, 2)):
            system.add(e.terms, sum(a * rng.choice(elements) for a in e.terms.values()), weight=e.weight)
        k = solve(system, within=stage.ideal).cost
        start = {name: rng.choice(elements) for name in system.unknowns}
        for attempt in Search(rng, exhaustive=True).attempts(system, stage, start, k):
            descent = attempt.descent
            assert descent.deleted + 2 * descent.budget <= 2 * len(stage.chains) * k
            if is_within_budget(stage, descent):
                deleted.append(descent.deleted)
                break
        else:
            pytest.fail(f"no cut serves for\n{system}")
    assert any(deleted)


@each_stage
def test_the_step_holds_for_any_shadow_that_covers_the_cut_of_an_optimum(ring, depth):
    """A sampled shadow has components beyond those that are to be cut off, and they must do no harm."""
    stage, rng = stage_of(ring, depth), random.Random(f"{ring} {depth}")
    for _ in range(12):
        system = random_simple(rng, stage.ideal, unknowns=5, equations=6)
        best = solve(system, within=stage.ideal)
        graph = bergen.ClassGraph(system, stage)
        everything, network = frozenset(range(len(graph.vertices))), graph.network
        beyond = everything - bergen.closest_cut(graph, best.deleted).side
        side = next(bergen.conformal_cuts(with_sinks(graph, beyond), network.total)).side
        ends = {v for edge in bergen.Cut(graph, side).edges for v in edge[:2]}
        spare = [v for v in sorted(side - ends - graph.sources) if rng.random() < 0.5]
        cuts = level_cuts(graph, [everything - side | frozenset(spare)], best.cost)
        assert any(is_within_budget(stage, d) for d in simple_descents(system, stage, cuts, best.cost))


def with_sinks(graph, vertices):
    for v in vertices:
        graph = graph.pinned(range(v, v + 1), None)
    return graph


def test_the_papers_branching_alone_overspends_on_a_contested_component():
    fan = [line for r in (1, 3, 5) for line in (f"u{r} = {r}*a", f"v = 2*u{r}")]
    system = System("Z/16", ["crisp: a = 1", "crisp: b = 8", "weight 3: b = 8*v", *fan])
    k, stage = solve(system).cost, stage_of("Z/16", 0)
    graph = bergen.class_assignment_graph(system)
    decided = {0, *graph.vertices_of("a", 1), *graph.vertices_of("b", 8)}
    shadow = frozenset(range(len(graph.vertices))) - decided

    (kept,) = simple_descents(system, stage, bergen.branch(graph, shadow, k), k)
    assert (k, kept.deleted, optimum_below(stage, kept)) == (3, 3, 2)
    assert not is_within_budget(stage, kept)

    descents = simple_descents(system, stage, level_cuts(graph, [shadow], k), k)
    assert [(d.deleted, d.budget) for d in descents if is_within_budget(stage, d)] == [(6, 0)]
