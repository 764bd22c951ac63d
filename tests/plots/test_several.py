"""Figures of several rings: staircases side by side, the grid of a sweep, and a census."""

from itertools import pairwise

import pytest
from matplotlib import pyplot

import ringlab as rl
from ringlab.plots.canvas import label
from tests.plots.legibility import faults

LONG = "GF(2)[x,y]/(x,y)^9"
PLANE = ["R_APX", "staircase_example", "two_squares", LONG, "GF(3)[x,y]/(x^6, x*y, y^2)", "square_zero"]


@pytest.mark.parametrize("rings", [PLANE, ["R_KNT", "R_347", "z_hole_17", "GF(2)[x,y,z]/(x^2, y^2, z^2)"]])
def test_staircases_share_a_legend_and_a_scale(rings):
    figure = rl.plot_staircase(rings).figure
    assert faults(*figure.axes) == [] and len(figure.axes) == len(rings)
    assert len(figure.legends) == 1 and not any(ax.get_legend() for ax in figure.axes)
    scales = [ax.transData.get_matrix()[0, 0] for ax in figure.axes]
    assert max(scales) == pytest.approx(min(scales), rel=0.01)


@pytest.mark.parametrize("given", [LONG, [LONG, "R_APX"]])
def test_a_title_has_every_generator(given):
    assert rl.plot_staircase(given).get_title().replace("\n", " ") == label(rl.ring(LONG), 300)


def test_neighbours_are_the_staircases_that_differ_in_one_monomial():
    family = [rl.staircase(ring) for ring in rl.MonomialRings(range(1, 6), variables=3, labelled=True)]
    for steps in (steps for steps in family if steps.dimension < 5):
        near = [other.ring for other in family if len({*steps.nonzero} ^ {*other.nonzero}) == 1]
        assert sorted(map(str, near)) == sorted(str(other.ring) for other in steps.neighbours())


def signs(ax):
    return {text.get_position(): text.get_text() for text in ax.texts}


def test_the_grid_has_each_class_in_its_place():
    rows = rl.sweep("GF(p)[x,y]/(x^a, x*y, y^b)", p=[2, 6], a=[1, 2, 3], b=[1, 3])
    first, second = rows.plot("a", "b").figure.axes
    assert signs(first) == {(0, 0): "F", (1, 0): "C", (2, 0): "C", (0, 1): "C", (1, 1): "B", (2, 1): "M"}
    assert set(signs(second).values()) == {""} and second.get_title() == "p = 6"
    assert faults(first, second) == []
    assert [place for place, sign in signs(rows.plot("b", "a", show="lineal")).items() if sign == "×"] == [
        (1, 2)
    ]
    for arguments in [("a", "a"), ("c",), ("a", "b", pyplot.subplot()), ("a", "b", None, "noetherian")]:
        with pytest.raises(rl.InputError):
            rows.plot(*arguments)


def test_the_ticks_of_large_orders_do_not_overlap():
    rings = [f"Z/{base**power}" for base in (2, 6, 7) for power in (9, 14, 17, 30, 60)]
    ax = rl.plot_census(rl.take_census(rings, properties="local"))
    assert faults(ax) == [] and "2⁶⁰" in [tick.get_text() for tick in ax.get_xticklabels()]
    assert not any(a.overlaps(b) for a, b in pairwise(t.get_window_extent() for t in ax.get_xticklabels()))
