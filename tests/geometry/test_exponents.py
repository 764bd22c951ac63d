import json
import pickle
from collections import Counter
from itertools import combinations, product
from math import gcd

import numpy as np
import pytest

from ringlab.budget import deadline, limits
from ringlab.errors import InputError, LimitError, TimeLimitError
from ringlab.geometry import ExponentSet
from ringlab.geometry.convexity import exhaustive_simplex
from tests.geometry.shapes import (
    DATA,
    MONOMIAL_RINGS,
    addable,
    below,
    down_sets,
    generators_of,
    nearly_convex,
    small_sets,
)

SAMPLES = small_sets((1, 3), (2, 9), (3, 6), (4, 5)) + [nearly_convex(seed) for seed in range(40)]


def answers(points):
    return {
        "fully_convex": points.is_fully_convex,
        "condition_p": points.meets_condition_p,
        "z_hole_free": points.is_z_hole_free,
        "n_hole_free": points.is_n_hole_free,
        "z_one_convex": points.is_z_one_convex,
    }


def total(points):
    return tuple(map(sum, zip(*points, strict=True)))


def box(nonzero, stretch=1):
    return list(product(*(range(stretch * max(axis) + 2) for axis in zip(*nonzero, strict=True))))


def assert_combines(combination, nonzero, side):
    """A convex combination of points of `side`."""
    assert sum(combination.coefficients) == 1 and min(combination.coefficients) > 0
    assert all(min(p) >= 0 and (p in nonzero) == (side == "N") for p in combination.points)


def assert_hole(combination, nonzero, side):
    assert_combines(combination, nonzero, side)
    assert all(entry.denominator == 1 for entry in combination.value)
    assert (combination.value in nonzero) == (side == "Z")


@pytest.mark.parametrize("name", MONOMIAL_RINGS)
def test_reference_rings(name):
    row, points = MONOMIAL_RINGS[name], ExponentSet.from_generators(generators_of(name))
    found = answers(points) | {"dimension": points.dimension, "z_holes": sorted(map(list, points.z_holes))}
    assert found == {key: row[key] for key in found}
    assert set(points.generators) == set(generators_of(name))


def test_census():
    for row in json.loads((DATA / "census.json").read_text()):
        sets = down_sets(row.pop("variables"), row.pop("dimension"))
        counts = Counter(key for s in sets for key, holds in answers(ExponentSet(s)).items() if holds)
        counts["lineal"] = counts.pop("condition_p")
        assert {"total": len(sets), **counts} == row


def test_borders():
    for nonzero in SAMPLES:
        points = ExponentSet(nonzero)
        assert sorted(points.generators) == addable(nonzero)
        maximal = {p for p in nonzero if sum(all(map(int.__le__, p, q)) for q in nonzero) == 1}
        assert set(points.corners) == maximal
        assert ExponentSet.from_generators(points.generators) == points
        assert set(points.zero_within(box(nonzero)[-1])) == set(box(nonzero)) - nonzero


def test_each_point_is_a_hole_with_a_combination_or_is_cut_off():
    for nonzero in SAMPLES:
        points = ExponentSet(nonzero)
        zero = set(box(nonzero)) - nonzero
        for side, hull, own, other in (
            ("Z", points.z_hull, zero, nonzero),
            ("N", points.n_hull, nonzero, zero),
        ):
            for hole in hull.holes:
                combination = points.combination(hole)
                assert_hole(combination, nonzero, side)
                assert combination.value == hole and len(combination.points) <= points.variables + 1
            assert all(min(cut.weights) >= 0 for cut in hull.cuts)
            outside = {p for p in own | other if any(c.is_below(p) == (side == "Z") for c in hull.cuts)}
            assert outside == other - set(hull.holes)


def test_a_hyperplane_or_a_common_point():
    for nonzero in SAMPLES + [
        set(ExponentSet.from_generators(generators_of(n)).nonzero) for n in MONOMIAL_RINGS
    ]:
        points = ExponentSet(nonzero)
        if points.is_fully_convex:
            assert below(points.hyperplane.weights, points.hyperplane.threshold) == nonzero
            assert points.common_point is None
        else:
            zero, other = points.common_point
            assert_combines(zero, nonzero, "Z")
            assert_combines(other, nonzero, "N")
            assert zero.value == other.value


def test_annihilator_classes():
    for nonzero in SAMPLES:
        points = ExponentSet(nonzero)
        killed = {p: frozenset(q for q in nonzero if total([p, q]) not in nonzero) for p in nonzero}
        groups = {frozenset(p for p in nonzero if killed[p] == ideal) for ideal in killed.values()}
        assert set(map(frozenset, points.annihilator_classes)) == groups
        nested = all(a <= b or b <= a for a, b in combinations(killed.values(), 2))
        assert (points.annihilator_chain is not None) == nested


def test_parallelograms_against_all_sums():
    paper = [set(ExponentSet.from_generators(generators_of(name)).nonzero) for name in ("R_KNT", "R_347")]
    longest = 0
    for nonzero in SAMPLES[::8] + paper:
        points = ExponentSet(nonzero)
        low, high, broken = nonzero, set(addable(nonzero)), False
        for k in 2, 3, 4:
            low = {total([a, b]) for a in low for b in nonzero}
            high = {total([a, b]) for a in high for b in addable(nonzero)}
            broken = broken or bool(low & high)
            assert points.has_parallelogram_property(k) != broken
            if found := points.parallelogram(k):
                assert (
                    total(found.zero) == total(found.nonzero) and len(found.zero) == len(found.nonzero) <= k
                )
                assert nonzero.isdisjoint(found.zero) and nonzero.issuperset(found.nonzero)
                longest = max(longest, len(found.zero))
    assert longest > 2


def between(a, b):
    steps = gcd(*(y - x for x, y in zip(a, b, strict=True)))
    return [tuple(x + (y - x) // steps * i for x, y in zip(a, b, strict=True)) for i in range(1, steps)]


def test_one_convexity_against_all_segments():
    # The last set has a segment through (2, 1) and (1, 2), and no midpoint.
    for nonzero in [*SAMPLES[::9], set(ExponentSet.from_generators([(3, 0), (2, 2), (0, 3)]).nonzero)]:
        points = ExponentSet(nonzero)
        for side, own in ("Z", set(box(nonzero, 2)) - nonzero), ("N", nonzero):
            if len(own) < 250:
                convex = all(own.issuperset(between(a, b)) for a, b in combinations(own, 2))
                assert points.is_k_convex(1, side) == convex
            if found := points.simplex(1, side):
                assert_hole(found, nonzero, side)
                assert len(found.points) == 2


def in_a_triangle(hole, own):
    """Whether `hole` lies in a triangle or on a segment of `own`, in three dimensions."""
    # Products of these small integers are exact in floating point, where numpy is much faster.
    arms = np.array(sorted(own), float) - hole
    normals = np.cross(arms[:, None], arms[None, :])
    if ((normals == 0).all(axis=2) & (arms @ arms.T < 0)).any():
        return True
    for a, around in enumerate(normals):
        b, c = (a + later for later in np.nonzero(around[a:] @ arms[a:].T == 0))
        turns = [(around[b] * other).sum(axis=1) > 0 for other in (normals[b, c], normals[c, a])]
        if (turns[0] & turns[1]).any():
            return True
    return False


def test_two_convexity_against_all_triangles():
    paper = [
        frozenset(ExponentSet.from_generators(generators_of(name)).nonzero) for name in ("R_KNT", "R_347")
    ]
    outcomes = set()
    solid = [below((91, 52, 28), 365) - {(1, 2, 6)}, below((117, 52, 36), 468) | {(1, 4, 4)}]
    for nonzero in paper + solid + SAMPLES[-40:]:
        points = ExponentSet(nonzero)
        for side, holes in ("Z", points.z_holes), ("N", points.n_holes):
            if holes and points.is_k_convex(1, side):
                found = points.simplex(2, side)
                outcomes.add((side, found is None))
                if found:
                    assert_hole(found, nonzero, side)
                    assert len(found.points) == 3
                    assert in_a_triangle(tuple(map(int, found.value)), found.points)
                else:
                    own = nonzero if side == "N" else set(box(nonzero)) - nonzero
                    assert not any(in_a_triangle(hole, own) for hole in holes)
                assert not points.is_k_convex(3, side)
    assert len(outcomes) == 4


def test_the_integral_closure_has_no_holes():
    points = ExponentSet.from_generators([(4, 0), (0, 4)]).without_z_holes()
    assert set(points.nonzero) == below((1, 1), 4) and points.is_z_hole_free


def test_no_variables():
    points = ExponentSet([()])
    assert all(answers(points).values()) and points.generators == () and points.is_k_convex(2)


def test_pickles_and_shows_itself():
    points = ExponentSet.from_generators(generators_of("R_347"))
    assert points.z_holes == pickle.loads(pickle.dumps(points)).z_holes
    assert "34" in repr(points) and "(3, 0, 0)" in points._repr_html_()


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: ExponentSet([]), "zero ring"),
        (lambda: ExponentSet(5), "collection"),
        (lambda: ExponentSet([(0, 0), (1, 1)]), "but not"),
        (lambda: ExponentSet([(0, 0), (1,)]), "entries"),
        (lambda: ExponentSet([(0.5,)]), "integers"),
        (lambda: ExponentSet([(-1,)]), "negative"),
        (lambda: ExponentSet.from_generators([(2, 0), (1, 1)]), "infinite"),
        (lambda: ExponentSet.from_generators([(0, 0)]), "zero ring"),
        (lambda: ExponentSet([(0,)]).combination((0,)), "not a hole"),
        (lambda: ExponentSet([(0,)]).is_k_convex("2"), "integer"),
        (lambda: ExponentSet([(0,)]).is_k_convex(2, "M"), "side"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(InputError, match=message):
        call()


def test_limits():
    with limits(dimension=10), pytest.raises(LimitError):
        ExponentSet.from_generators([(10**9,)])
    points = ExponentSet.from_generators(generators_of("R_347"))
    with deadline(0), pytest.raises(TimeLimitError):
        points.combination((1, 1, 3))
    assert points.z_holes == ((1, 1, 3),)


def test_the_search_for_simplices_agrees_with_the_walk_along_segments():
    shapes = SAMPLES[::3] + [nearly_convex(seed) for seed in range(60, 120)]
    expected = [ExponentSet(nonzero).is_k_convex(1, side) for nonzero in shapes for side in "ZN"]
    hulls = [hull for points in map(ExponentSet, shapes) for hull in (points.z_hull, points.n_hull)]
    assert [not any(exhaustive_simplex(hull, hole, 1) for hole in hull.holes) for hull in hulls] == expected
