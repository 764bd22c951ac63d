import sys

import pytest
from matplotlib import pyplot

import ringlab as rl
from ringlab.plots import explorer as explorer_module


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


def on_show(explorer):
    picture, verdicts = explorer.widget.children[2].children
    return explorer.ring, bytes(picture.value), verdicts.value, set(switches(explorer))


@pytest.mark.parametrize("text", ["(Z/4)[x]/(x^2)", "Z/12", "GF(9)", "GF(2)[x]/(x^700)", "GF(3)[u]/(u^2)"])
def test_the_text_box_takes_any_ring(text):
    explorer = rl.explore("R_APX")
    explorer.widget.children[0].children[0].value = text
    assert explorer.ring == rl.ring(text) and on_show(explorer) == on_show(rl.explore(text))
    assert bool(switches(explorer)) == ("u" in text)


@pytest.mark.parametrize("text", ["GF(2)[x/(x^2)", "GF(2)[x]", "", "<b>"])
def test_a_typo_is_explained_and_changes_nothing(text):
    explorer = rl.explore("R_APX")
    before = on_show(explorer)
    assert explorer.set_ring(text) is False and on_show(explorer) == before
    assert "Not changed" in explorer.widget.children[0].children[1].value


def test_a_click_says_what_was_lost_and_shows_the_hole():
    explorer = rl.explore("GF(2)[x,y]/(x^4, x^3*y, x*y^2, y^3)")
    before = explorer.report
    switches(explorer)["x^3*y"].click()
    lost = [name for name in before if before[name] and not explorer.report[name]]
    assert "z_hole_free" in lost and explorer.changes[0].startswith(f"lost: {', '.join(lost)}")
    assert (
        explorer.changes[1].startswith("new Z-hole: x^3*y") and "★" in switches(explorer)["x^3*y"].description
    )
    assert explorer.changes[0] in explorer.widget.children[0].children[1].value


@pytest.mark.parametrize("step", ["classify", "render", "_verdicts_table", "label"])
def test_an_interrupt_leaves_one_ring_on_show(step, monkeypatch):
    explorer, usual = rl.explore("R_APX"), getattr(explorer_module, step)

    def interrupt(*_arguments, **_options):
        monkeypatch.setattr(explorer_module, step, usual)
        raise KeyboardInterrupt

    monkeypatch.setattr(explorer_module, step, interrupt)
    switches(explorer)["x*y"].click()
    assert on_show(explorer) == on_show(rl.explore(explorer.ring))
    assert "Interrupted" in explorer.widget.children[0].children[1].value


def test_undoing_a_typo_clears_its_message():
    explorer = rl.explore("Z/4")
    box, status = explorer.widget.children[0].children
    box.value = "Z/(4"
    assert "Not changed" in status.value
    box.value = "Z/4"
    assert "Not changed" not in status.value
