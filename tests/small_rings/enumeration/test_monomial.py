from collections import defaultdict
from itertools import permutations, product

import pytest

import ringlab as rl
from ringlab.geometry import ExponentSet
from ringlab.small_rings.enumeration.monomial_rings import condition_p_staircases, staircases
from tests import reference
from tests.small_rings.enumeration import supports


def canonical(points, variables):
    padded = [(*point, *[0] * (variables - len(point))) for point in points]
    return min(sorted(tuple(p[i] for i in order) for p in padded) for order in permutations(range(variables)))


@pytest.mark.parametrize("variables", [2, 3, 4])
def test_the_counts_match_the_reference(variables):
    expected = [row for row in reference.rows("census") if row["variables"] == variables]
    expected = [row for row in expected if row["total"] <= 140]  # tests/geometry counts the larger sets.
    family = rl.MonomialRings(range(1, len(expected) + 1), variables=variables, labelled=True)
    names = list(expected[0])[3:]
    rows = rl.take_census(family, properties=names, workers=1).rows
    assert [{key: row[key] for key in expected[0]} for row in rows] == expected


def test_shortcuts_agree_with_the_classifier():
    family = rl.MonomialRings(range(1, 7), field="GF(3)")
    full = rl.take_census(family, workers=1)
    for finding in full:
        assert {
            name: verdict.answer for name, verdict in finding.report.items()
        }.items() <= finding.answers.items()


@pytest.mark.parametrize(("variables", "dimension"), [(1, 4), (2, 9), (3, 8), (4, 7), (5, 6)])
def test_one_set_for_all_renamings(variables, dimension):
    every = {tuple(canonical(s, variables)) for s in staircases(variables, dimension, labelled=True)}
    listed = [tuple(canonical(s, variables)) for s in staircases(variables, dimension, labelled=False)]
    assert sorted(listed) == sorted(every)


@pytest.mark.parametrize(("variables", "dimension"), [(1, 1), (2, 16), (3, 13), (4, 11), (5, 9)])
def test_pruning_by_condition_p_is_filtering(variables, dimension):
    kept = (s for s in staircases(variables, dimension, labelled=False) if ExponentSet(s).meets_condition_p)
    pruned = condition_p_staircases(variables, dimension)
    assert sorted(canonical(s, variables) for s in pruned) == sorted(canonical(s, variables) for s in kept)


@pytest.mark.parametrize(("variables", "dimension"), [(1, 3), (2, 12), (3, 11), (5, 9)])
def test_pruning_by_midpoints_is_filtering(variables, dimension):
    def has_midpoint(points):
        def is_zero(point):
            return point not in points

        boxes = ((point, product(*(range(2 * e + 1) for e in point))) for point in points)
        return any(
            is_zero(end) and is_zero(tuple(2 * e - f for e, f in zip(point, end, strict=True)))
            for point, box in boxes
            for end in box
        )

    kept = [s for s in staircases(variables, dimension, labelled=False) if not has_midpoint(s)]
    assert list(staircases(variables, dimension, labelled=False, midpoints=False)) == kept


@pytest.mark.parametrize("query", ["helly and not lineal", "lineal or field", "lineal or not helly"])
def test_pruning_loses_no_match(query):
    family = rl.MonomialRings(range(1, 7))
    pruned, given = (rl.search(query, rings, count=None, workers=1) for rings in (family, list(family)))
    assert {finding.ring for finding in pruned} == {finding.ring for finding in given}


@pytest.mark.parametrize("weights", [(1, 1, 1), (1, 2, 3), (3, 4, 5), (2, 2, 3, 9)])
@pytest.mark.parametrize("dimension", [1, 7, 12, 17])
def test_pruning_by_weights_is_filtering(weights, dimension):
    def weight(point):
        return sum(w * e for w, e in zip(weights, point, strict=False))

    lightest = sorted(map(weight, product(range(dimension), repeat=len(weights))))[:dimension]
    kept = [s for s in condition_p_staircases(len(weights), dimension) if sorted(map(weight, s)) == lightest]
    assert kept and list(condition_p_staircases(len(weights), dimension, weights)) == kept


def test_weights_reach_the_known_ring_of_dimension_78():
    known = rl.ring("monomial_not_bergen")
    found = rl.MonomialRings(78, weights=[3, 4, 5, 13, 12, 11])
    swapped = {(*p[:3], *p[:2:-1]) for p in known.monomials.nonzero}
    assert any(set(ring.monomials.nonzero) == swapped for ring in found)


def test_few_terms_cannot_cancel_in_a_z_one_convex_ring():
    assert not list(supports.survivors((4, 4)))


def test_the_search_of_supports_finds_a_pattern_where_there_is_one():
    # A triangle with three inner points passes every test on supports. No coefficients fit it.
    points = [(2, 0), (1, 2), (0, 3), (2, 1), (2, 2), (3, 2)]
    [(left, right, holes), *_] = supports.survivors((6, 6), points, points, holes=((0, 1),))
    ways = defaultdict(int)
    for a, b in product(left, right):
        ways[supports.plus(a, b)] += 1
    assert holes and all(ways[hole] > 1 for hole in holes)
    assert not any(any(supports.straddles(hole, ways.keys() - set(holes))) for hole in holes)
