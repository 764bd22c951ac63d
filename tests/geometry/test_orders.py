from itertools import islice, permutations, product

import pytest
from more_itertools import set_partitions

from ringlab.geometry import ExponentSet
from ringlab.geometry.orders import all_orders, finest_order, forced_cycles
from tests.geometry.shapes import generators_of, is_weak_order, nearly_convex, small_sets


def singletons(levels):
    return sum(len(level) == 1 for level in levels)


def as_sets(levels):
    return tuple(map(frozenset, levels))


def test_all_orders_against_all_ordered_partitions():
    for nonzero in small_sets((2, 6), (3, 5)):
        points = ExponentSet(nonzero)
        origin, *rest = points.nonzero
        every = (([origin], *order) for parts in set_partitions(rest) for order in permutations(parts))
        expected = {as_sets(levels) for levels in (every if rest else [[[origin]]]) if is_weak_order(levels)}
        assert bool(expected) == points.meets_condition_p
        if expected:
            found = list(map(as_sets, all_orders(points)))
            assert set(found) == expected and len(found) == len(expected)


def test_all_orders_where_choices_have_consequences():
    points = ExponentSet(p for p in product(range(4), repeat=2) if sum(p) < 4)
    by_degree = [
        [order for parts in set_partitions(members) for order in permutations(parts)]
        for members in points.annihilator_classes
    ]
    every = (sum(choice, ()) for choice in product(*by_degree))
    expected = {as_sets(levels) for levels in every if is_weak_order(levels)}
    found = list(map(as_sets, all_orders(points)))
    assert set(found) == expected and len(found) == len(expected) > 2


@pytest.mark.parametrize(("name", "in_the_paper"), [("R_KNT", 20), ("R_347", 24)])
def test_the_finest_order_is_no_worse_than_the_papers(name, in_the_paper):
    points = ExponentSet.from_generators(generators_of(name))
    levels, is_optimal = finest_order(points)
    assert is_weak_order(levels) and is_optimal and singletons(levels) >= in_the_paper
    for other in islice(all_orders(points), 40):
        assert is_weak_order(other) and singletons(other) <= singletons(levels)
        assert all(any(set(cycle) <= set(level) for level in other) for cycle in forced_cycles(points))


def test_finest_orders_are_orders():
    shapes = [ExponentSet(nearly_convex(seed, 3 + seed % 2)) for seed in range(150)]
    shapes.append(ExponentSet.from_generators(generators_of("monomial_not_bergen")))
    for points in filter(lambda points: points.meets_condition_p, shapes):
        levels = finest_order(points).levels
        assert is_weak_order(levels) and sorted(sum(levels, ())) == sorted(points.nonzero)
        assert singletons(levels) == points.dimension or not points.is_fully_convex
