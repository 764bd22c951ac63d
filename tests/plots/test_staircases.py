import random
from itertools import combinations, product

import numpy as np
import pytest
from matplotlib import pyplot

import ringlab as rl
from ringlab.plots.staircases.outlines import n_outline, z_outline
from tests.plots.legibility import faults


def drawn(ax, name):
    return [tuple(xy) for line in ax.lines if line.get_label() == name for xy in line.get_xydata().tolist()]


def legend(ax):
    return " ".join(" ".join(text.get_text() for text in ax.get_legend().get_texts()).split())


def random_set(rng, variables):
    powers = [[rng.randint(1, 5) * (i == j) for i in range(variables)] for j in range(variables)]
    others = [[rng.randint(0, 3) for _ in range(variables)] for _ in range(rng.randint(0, 4))]
    return rl.ExponentSet.from_generators(filter(any, powers + others))


def test_plane_shows_each_set_where_it_is():
    ax = rl.plot_staircase("GF(2)[x,y]/(x^4, x*y^2, y^3)")
    nonzero = {*product(range(4), range(2)), (0, 2)}
    assert set(drawn(ax, "N")) == nonzero
    assert set(drawn(ax, "Z")) == set(product(range(5), range(4))) - nonzero
    assert set(drawn(ax, "generators")) == set(drawn(ax, "hull of Z")) == {(4, 0), (1, 2), (0, 3)}
    assert drawn(ax, "Z-holes") == [(3, 1)] and not drawn(ax, "N-holes")
    a, b, c, d = map(np.array, drawn(ax, "parallelogram"))
    assert (a + c == b + d).all() and [tuple(p) in nonzero for p in (a, b, c, d)] == [False, True] * 2


@pytest.mark.parametrize("seed", range(8))
def test_shade_touches_exactly_the_zero_points(seed):
    points = random_set(random.Random(seed), 2)
    ax = rl.plot_staircase(points, show=[])
    (shade,) = ax.collections[0].get_paths()
    for x, y in drawn(ax, "N") + drawn(ax, "Z"):
        assert shade.contains_point((x + 0.1, y + 0.1)) == points.is_zero((int(x), int(y)))


def test_hyperplane_runs_between_the_sets():
    ax = rl.plot_staircase("GF(2)[x,y]/(x^3, x^2*y, x*y^3, y^4)")
    (a, _), (_, b) = drawn(ax, "hyperplane")
    assert max(x / a + y / b for x, y in drawn(ax, "N")) < 1 < min(x / a + y / b for x, y in drawn(ax, "Z"))


def test_hole_of_r347_is_marked_and_named():
    ax = rl.plot_staircase("R_347")
    assert drawn(ax, "Z-holes") == [(0, 2)]  # (1, 1, 3), seen along the diagonal.
    assert "Z-hole (1, 1, 3)" in legend(ax)
    assert ["(1,", "1,", "3)"] in [text.get_text().split() for text in ax.texts]


@pytest.mark.filterwarnings("error")
def test_3d_axes_get_true_coordinates():
    ax = pyplot.figure(layout="constrained").add_subplot(projection="3d")
    assert rl.plot_staircase("R_347", ax) is ax
    ax.figure.draw_without_rendering()
    (star,) = (line for line in ax.lines if line.get_label() == "Z-holes")
    assert np.ravel(star.get_data_3d()).tolist() == [1, 1, 3]


def test_numbers_are_the_levels_of_the_order():
    order = rl.monomial_order("GF(2)[x,y]/((x,y)^3)", "1 < x < y < {x^2, x*y} < y^2")
    ax = rl.plot_staircase(order.ring, color=order)
    assert {text.get_position(): int(text.get_text()) for text in ax.texts} == order.level_of_exponent


def test_slices_hold_every_point_once():
    ax = rl.plot_staircase("monomial_not_bergen")
    assert len(set(drawn(ax, "N"))) == 78 and not set(drawn(ax, "N")) & set(drawn(ax, "Z"))


def test_slices_that_are_left_out_are_counted():
    ax = rl.plot_staircase("GF(2)[x,y,z]/(x, y^2, z^50)", slices=True, show=[])
    assert "14 more slices" in legend(ax) and len(drawn(ax, "N")) == 2 * 36


def edges_by_definition(points):
    """Pairs that are the ends of all that lies on two supporting planes."""
    array, faces = np.array(points), set()
    for a, b, c in combinations(array, 3):
        heights = (array - a) @ np.cross(b - a, c - a)
        if heights.any() and (heights.min() == 0 or heights.max() == 0):
            faces.add(frozenset(p for p, height in zip(points, heights, strict=True) if not height))
    return {(min(f & g), max(f & g)) for f, g in combinations(faces, 2) if len(f & g) > 1}


@pytest.mark.parametrize("seed", range(25))
def test_outlines_are_the_edges_of_the_hulls(seed):
    points = random_set(random.Random(seed), 3)
    far = [(99, 0, 0), (0, 99, 0), (0, 0, 99)]
    expected = {edge for edge in edges_by_definition([*points.generators, *far]) if not set(edge) & set(far)}
    assert set(z_outline(points)) == expected
    if all(map(any, zip(*points.nonzero, strict=True))):
        shadows = {
            tuple(np.multiply(p, mask).tolist()) for p in points.corners for mask in product((0, 1), repeat=3)
        }
        assert set(n_outline(points)) == {
            edge for edge in edges_by_definition(sorted(shadows)) if any(edge[0])
        }


@pytest.mark.parametrize(
    ("ring", "options"),
    [
        ("R_APX", {}),
        ("R_347", {}),
        ("R_347", {"color": "level"}),
        ("R_KNT", {}),
        ("double_hole_free", {"color": "annihilator", "slices": False}),
        ("monomial_not_bergen", {}),
        ("GF(2)[x]/(x^5)", {}),
        ("GF(2)[x]/(x^400)", {}),
        ("GF(2)[x,y]/(x, y)", {}),
        ("GF(2)[x,y]/(x^2, y^90)", {}),
        ("GF(2)[x,y,z]/(x^3, y, z^2)", {}),
        ("GF(2)[x,y,z]/(x, y, z)", {}),
        ("GF(2)[x,y,z]/(x^2, y^2, z^40)", {}),
        ("GF(4)[first,second,_third,w]/(first^4, second^2, _third^2, w^3)", {}),
    ],
)
def test_staircase_is_legible(ring, options):
    assert not faults(rl.plot_staircase(ring, **options))


@pytest.mark.parametrize(
    ("ring", "options", "cause"),
    [
        ("Z/8", {}, "not given by monomial relations"),
        ("R_APX", {"show": ["hulls"]}, "cannot show 'hulls'"),
        ("R_APX", {"show": 3}, "cannot show 3"),
        ("R_APX", {"color": "red"}, "'annihilator', 'level'"),
        ("R_APX", {"color": "level"}, "fails Condition P"),
        ("R_APX", {"ax": "left"}, "matplotlib axes"),
    ],
)
def test_bad_input_is_named_and_leaves_no_figure(ring, options, cause):
    with pytest.raises(rl.InputError, match=cause):
        rl.plot_staircase(ring, **options)
    assert not pyplot.get_fignums()
