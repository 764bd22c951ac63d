import random
from itertools import combinations, product

import numpy as np
import pytest
from matplotlib import pyplot
from matplotlib.text import Text

import ringlab as rl
from ringlab.plots.staircases.cubes import project
from ringlab.plots.staircases.hulls import fewest_around, n_faces, z_faces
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


@pytest.mark.parametrize("seed", range(5))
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


def texts(ax):
    return {" ".join(text.get_text().split()) for text in ax.texts}


def covering_labels(panels):
    """The labels that cover a marked point, in panels that have been drawn."""
    found = []
    for ax in panels:
        marked = [xy for line in ax.lines if line.get_marker() in "*Ds" for xy in line.get_xydata()]
        for text in ax.texts:
            if text.get_text() and Text.get_window_extent(text).count_contains(
                ax.transData.transform(marked)
            ):
                found.append(text.get_text())
    return found


@pytest.mark.parametrize(
    ("ring", "hole", "side", "face", "level", "weight"),
    [
        ("R_347", (1, 1, 3), "Z", {"(3, 0, 0)", "(0, 4, 0)", "(0, 0, 7)"}, 84, 85),
        ("R_KNT", (2, 1, 1), "N", {"(5, 0, 0)", "(0, 4, 0)", "(0, 0, 3)"}, 60, 59),
    ],
)
def test_each_panel_shows_its_fact_about_the_hole(ring, hole, side, face, level, weight):
    cubes, simplex, hull, edge_on, slices = rl.plot_staircase(ring).figure.axes
    assert not faults(cubes, simplex, hull, edge_on, slices)
    assert not covering_labels([cubes, simplex, hull, edge_on])
    assert drawn(cubes, f"{side}-holes") == [project(hole)] and str(hole) in texts(cubes)
    assert any(part.get_label() == "missing cubes" for part in cubes.collections) == (side == "N")
    assert "triangle" in simplex.get_title() and len(drawn(simplex, f"points of {side}")) == 3
    assert face <= texts(hull) and hull.get_title().split()[-1] == str(level)
    assert [y for _, y in drawn(edge_on, f"{side}-holes")] == [weight]
    assert max(y for _, y in drawn(edge_on, "N")) <= level <= min(y for _, y in drawn(edge_on, "generators"))
    assert len(drawn(slices, "N")) == rl.staircase(ring).dimension


@pytest.mark.parametrize("ring", ["double_hole_free", "z_hole_17", "n_hole_26"])
def test_no_label_covers_a_point(ring):
    figure = rl.plot_staircase(ring, slices=False).figure
    figure.draw_without_rendering()
    assert not covering_labels(figure.axes)


def test_panels_can_be_chosen():
    assert len(rl.plot_staircase("R_347", panels=["face", "side"]).figure.axes) == 2
    ax = pyplot.figure().add_subplot()
    assert "(0, 3, 2)" in texts(rl.plot_staircase("R_347", ax, panels=["simplex"]))


def test_the_rotatable_view_has_true_coordinates():
    traces = rl.rotatable_staircase("R_KNT").data
    (face,) = (trace for trace in traces if trace.type == "mesh3d" and "face" in trace.name)
    assert set(zip(face.x, face.y, face.z, strict=True)) == {(5, 0, 0), (0, 4, 0), (0, 0, 3)}
    with pytest.raises(rl.InputError, match="three variables"):
        rl.rotatable_staircase("R_APX")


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


def faces_by_definition(points):
    """The supporting planes through three points, as a normal that points away from them and a level."""
    array, planes = np.array(points), set()
    for a, b, c in combinations(array, 3):
        normal = np.cross(b - a, c - a)
        for sign in (1, -1) if normal.any() else ():
            outward = sign * normal // np.gcd.reduce(normal)
            if (array @ outward).max() == a @ outward:
                planes.add((tuple(outward.tolist()), int(a @ outward)))
    return planes


@pytest.mark.parametrize("seed", range(12))
def test_faces_are_those_of_the_hulls(seed):
    points = random_set(random.Random(seed), 3)
    planes = faces_by_definition([*points.generators, (99, 0, 0), (0, 99, 0), (0, 0, 99)])
    assert {(face.weights, face.level) for face in z_faces(points)} == {
        (tuple(-e for e in normal), -level) for normal, level in planes if max(normal) < 0
    }
    if all(map(any, zip(*points.nonzero, strict=True))):
        shadows = {tuple(np.multiply(p, mask)) for p in points.corners for mask in product((0, 1), repeat=3)}
        assert {(face.weights, face.level) for face in n_faces(points)} == {
            (normal, level) for normal, level in faces_by_definition(sorted(shadows)) if min(normal) >= 0
        }
    for hole in points.z_holes[:3] + points.n_holes[:3]:
        around = fewest_around(points, hole)
        assert around.value == hole and all(points.is_zero(p) != points.is_zero(hole) for p in around.points)


@pytest.mark.parametrize(
    ("ring", "options"),
    [
        ("R_APX", {}),
        ("R_347", {"color": "level"}),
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
    assert not faults(*rl.plot_staircase(ring, **options).figure.axes)


@pytest.mark.parametrize(
    ("ring", "options", "cause"),
    [
        ("Z/8", {}, "not given by monomial relations"),
        ("R_APX", {"show": ["hulls"]}, "cannot show 'hulls'"),
        ("R_APX", {"show": 3}, "cannot show 3"),
        ("R_APX", {"color": "red"}, "'annihilator', 'level'"),
        ("R_APX", {"color": "level"}, "fails Condition P"),
        ("R_APX", {"panels": ["cubes"]}, "three variables"),
        ("R_347", {"panels": ["top"]}, "no panel 'top'"),
        ("R_347", {"panels": ["parallelogram"]}, "needs a parallelogram"),
        ("R_APX", {"ax": "left"}, "matplotlib axes"),
    ],
)
def test_bad_input_is_named_and_leaves_no_figure(ring, options, cause):
    with pytest.raises(rl.InputError, match=cause):
        rl.plot_staircase(ring, **options)
    assert not pyplot.get_fignums()
