from itertools import combinations

import pytest

import ringlab as rl
from ringlab.plots.canvas import render
from tests.plots.test_styles_and_latex import article, compiled, needs_latex

MIXED = ["crisp: u = 1", "v = u", "v = 3*u + 2", "weight 2.5: v = 5*u", "u + v + w = 3", "a = b", "0 = 1"]


def texts(ax):
    return [text.get_text() for text in ax.texts]


def legend(ax):
    return [text.get_text() for text in ax.get_legend().get_texts()]


@pytest.mark.parametrize(
    "system", [rl.System("Z/8", MIXED), rl.random_system("Z/9", 5, 16, 2), rl.random_system("Z/4", 25, 60, 2)]
)
def test_each_equation_is_joined_to_its_unknowns_and_no_text_hides_another(system):
    solution = rl.solve(system)
    ax = rl.plot_system(system, solution)
    assert {f"{name} ↦ {value}" for name, value in solution.items()} <= set(texts(ax))
    soft, crisp, deleted, clash = (len(lines.get_segments()) for lines in ax.collections)
    assert soft + crisp + deleted == sum(len(e.terms) for e in system) and not clash
    assert deleted == sum(len(e.terms) for e in solution.deleted)
    ax.figure.draw_without_rendering()
    assert not any(a.overlaps(b) for a, b in combinations([t.get_window_extent() for t in ax.texts], 2))


def test_what_can_be_drawn():
    gadget = rl.find_sum_gadget("lineal_not_bergen")
    ax = rl.plot_system(gadget)
    assert len(ax.texts) == 11 and "u + v + w ∈ M" in legend(ax)[0]
    clashing = rl.System("Z/4", ["crisp: u = 1", "crisp: 2*u = 0", "v = u"])
    assert legend(rl.plot_system(rl.solve(clashing))) == ["soft", "in the clash"]
    assert rl.plot_system(clashing, {"u": 1, "v": 1}).get_title() == "3 equations over Z/4"
    assert not rl.plot_system(rl.random_system("Z/2", 70, 90, arity=3)).texts
    assert render(lambda: rl.plot_system(gadget), "svg") == render(lambda: rl.plot_system(gadget), "svg")
    for arguments in [(clashing[:2], rl.solve(clashing)), (clashing, [1]), ("Z/4",), (clashing[:0],)]:
        with pytest.raises(rl.InputError):
            rl.plot_system(*arguments)
    with pytest.raises(rl.LimitError):
        rl.plot_system(rl.random_system("Z/2", 2000, 1))


@needs_latex
def test_systems_and_witnesses_compile_and_fit(tmp_path):
    named = rl.System("GF(4)[x]/(x^2) x Z/9", [{r"\bad{ 50% $_^": 1, "é_1'": -1, "alpha_2": 2, "7": 1}])
    systems = [rl.System("Z/8", MIXED), rl.System("Z/8"), named, rl.random_system("R_APX", 9, 70, heaviest=3)]
    witness = rl.bergen_witness("R_347", order=rl.find_monomial_order("R_347"))
    assert "Overfull" not in compiled(tmp_path, article([thing.latex() for thing in [*systems, witness]]))
    compiled(tmp_path, rl.to_tikz(rl.plot_system(rl.solve(systems[0]))))
