"""Flows and important cuts, against every subset of the vertices."""

import random

import pytest
from more_itertools import powerset

from ringlab.minlin.flows import Flow, Network, important_sides

ORDER = 8


def random_edges(rng):
    count = rng.randint(5, 13)
    return [(*rng.choices(range(ORDER), k=2), rng.choice([1, 1, 1, 1, 2, 3, None])) for _ in range(count)]


def sides(edges, inside, outside):
    """The capacity of each finite cut."""
    for rest in powerset(set(range(ORDER)) - inside - outside):
        side = frozenset(inside | set(rest))
        crossing = [capacity for u, v, capacity in edges if (u in side) != (v in side)]
        if None not in crossing:
            yield side, sum(crossing)


def is_connected(edges, side):
    seen = {min(side)}
    for _ in side:
        seen |= {w for u, v, _ in edges if {u, v} <= side and {u, v} & seen for w in (u, v)}
    return seen == side


@pytest.mark.parametrize("seed", range(4))
def test_a_resumed_flow_finds_the_closest_minimum_cut(seed):
    rng = random.Random(seed)
    for _ in range(60):
        edges, bound = random_edges(rng), rng.choice([0, 2, 4, 100])
        network = Network(ORDER, edges)
        first = Flow(network, frozenset({0}), frozenset({1}), bound)
        flow = Flow(network, frozenset({0, 2}), frozenset({1, 3}), bound, first)
        cuts = [(size, len(side), side) for side, size in sides(edges, {0, 2}, {1, 3}) if size <= bound]
        if cuts:
            size, _, side = min(cuts)
            assert (flow.value, flow.side) == (size, side)
        else:
            assert flow.side is None


@pytest.mark.parametrize("seed", range(4))
def test_important_sides_match_the_definition(seed):
    rng, most = random.Random(seed), 0
    for _ in range(100):
        edges, size = random_edges(rng), rng.randint(1, 5)
        cuts = {side: c for side, c in sides(edges, {1}, {0}) if c <= size and is_connected(edges, side)}
        expected = {a for a in cuts if not any(a < b and cuts[b] <= cuts[a] for b in cuts)}
        found = important_sides(Network(ORDER, edges), 1, frozenset({0}), size)
        assert len(found) == len(expected) and set(found) == expected
        assert sum(4 ** -cuts[side] for side in found) <= 1
        most = max(most, len(found))
    assert most > 1
