import sys

import pytest
from matplotlib import pyplot

import ringlab as rl


def switches(explorer):
    _, board, _ = explorer.widget.children
    return {button.tooltip.split()[0]: button for grid in board.children for button in grid.children}


def test_a_click_changes_the_ring_the_picture_and_the_verdicts():
    explorer = rl.explore("R_APX")
    picture, verdicts = explorer.widget.children[2].children
    before = bytes(picture.value), verdicts.value
    assert switches(explorer)["x*y"].tooltip == "x*y is zero" and not explorer.report["lineal"]
    switches(explorer)["x*y"].click()
    assert explorer.ring == rl.ring("GF(2)[x,y]/((x,y)^3)") and explorer.report["lineal"]
    assert bytes(picture.value) != before[0] and verdicts.value != before[1]
    switches(explorer)["x*y"].click()
    assert (bytes(picture.value), verdicts.value) == before and not pyplot.get_fignums()


def test_divisors_and_multiples_follow_and_the_board_grows():
    explorer = rl.explore("GF(3)[x,y,z]/(x^2, y^2, z)")
    explorer.toggle((2, 0, 1))
    assert explorer.ring == rl.ring("GF(3)[x,y,z]/(x^3, x^2*y, y^2, y*z, z^2)")
    assert {"x^3", "y*z", "z^2"} <= switches(explorer).keys()
    explorer.toggle("x")
    assert explorer.ring == rl.ring("GF(3)[x,y,z]/(x, y^2, y*z, z^2)")


def test_a_refused_switch_changes_nothing():
    explorer = rl.explore("R_APX")
    assert switches(explorer)["1"].disabled
    for monomial, cause in [("1", "zero ring"), ("q", "no switch"), ((99, 99), "at most"), ((1,), "2")]:
        with pytest.raises(rl.RinglabError, match=cause):
            explorer.toggle(monomial)
    assert explorer.ring == rl.ring("R_APX")


def test_assigning_a_ring_brings_its_report():
    explorer = rl.explore("R_APX")
    explorer.ring = "GF(2)[x,y]/((x,y)^2)"
    assert explorer.report.ring == explorer.ring == rl.ring("GF(2)[x,y]/((x,y)^2)")
    assert explorer.report["lineal"] and switches(explorer)["x^2"].tooltip == "x^2 is zero"


def test_a_missing_extra_is_named(monkeypatch):
    monkeypatch.setitem(sys.modules, "ipywidgets", None)
    with pytest.raises(rl.RinglabError, match=r"ringlab\[explorer\]"):
        rl.explore()
