import math
import random
from functools import partial

import pytest
from matplotlib import pyplot
from matplotlib.colors import same_color

import ringlab as rl
from ringlab.certificates.implications import GENERAL, MONOMIAL
from ringlab.minlin import bergen
from ringlab.plots.canvas import RED, label
from ringlab.plots.implications import PROSE
from tests.plots.legibility import faults

SYSTEM = ["crisp: a = 1", "crisp: b = 1", "2*a = c", "c = 2*u", "u = r", "2*b = d", "d = r"]


def class_cut(ax=None):
    graph = bergen.class_assignment_graph(rl.System("Z/4", SYSTEM))
    return rl.plot_class_graph(bergen.closest_cut(graph, [5]), ax)


FIGURES = [
    rl.plot_implications,
    partial(rl.plot_implications, "Z/6"),
    partial(rl.plot_lattice, "R_APX"),
    partial(rl.plot_lattice, "diamond", kind="generated"),
    partial(rl.plot_lattice, "Z/2^40"),
    partial(rl.plot_table, "square_zero"),
    partial(rl.plot_table, "Z/50", operation="+"),
    partial(rl.plot_zero_divisors, "diamond"),
    partial(rl.plot_zero_divisors, "GF(4)"),
    partial(rl.plot_zero_divisors, "Z/30", bipartite=False),
    partial(rl.plot_bundle, "Z/4 x GF(3)", "(2, 1)"),
    partial(rl.plot_tangle, "staircase_example"),
    partial(rl.plot_gadget, "Z/4 x GF(3)"),
    partial(rl.plot_class_graph, rl.System("R_APX", ["crisp: a = 1 + x", "b = x*a", "c = y*a", "b = c"])),
    partial(rl.plot_class_graph, rl.System("Z/4")),
    class_cut,
]


def texts(ax):
    return [text.get_text() for text in ax.texts]


def joined(ax, collection):
    """The names at the two ends of each line, which stand at the same heights."""
    names = {text.get_position()[1]: text.get_text() for text in ax.texts}
    return {(names[start[1]], names[end[1]]) for start, end in collection.get_segments()}


@pytest.mark.parametrize("draw", FIGURES)
def test_figure_is_legible_alone_and_on_given_axes(draw):
    assert not faults(draw())
    _, (ax, other) = pyplot.subplots(1, 2, figsize=(11, 6), layout="constrained")
    assert draw(ax=ax) is ax and not faults(ax)
    assert not other.has_data() and len(pyplot.get_fignums()) == 2


def test_implications_show_the_verdicts_of_a_report():
    assert set(PROSE) == {*GENERAL, *MONOMIAL}
    report = rl.classify("R_APX", properties=["lineal", "helly"])
    assert {"lineal\nno", "Helly\nyes", "Bergen"} <= set(texts(rl.plot_implications(report)))


def test_hasse_diagram_has_the_covers_of_the_divisors():
    ax = rl.plot_lattice("Z/360")
    spots = {int(text.get_text()[1:-1]) or 360: text.get_position() for text in ax.texts}

    def nearest(point):
        return min(spots, key=lambda d: abs(complex(*spots[d]) - complex(*point)))

    edges = {(nearest(low), nearest(high)) for low, high in ax.collections[0].get_segments()}
    assert len(spots) == 24 and edges == {(d * p, d) for d in spots for p in (2, 3, 5) if 360 % (d * p) == 0}


def test_only_an_obstruction_is_marked():
    marked = [
        sum(same_color(patch.get_edgecolor(), RED) for patch in rl.plot_lattice("diamond", kind=kind).patches)
        for kind in ("annihilators", "generated")
    ]
    assert marked == [5, 0]


def test_table_cells_are_the_products():
    cells = texts(rl.plot_table("Z/6"))
    assert cells[7:] == [str(n) for a in range(6) for n in (a, *(a * b % 6 for b in range(6)))]


def test_the_usual_zero_divisor_graph():
    ax = rl.plot_zero_divisors("Z/8", bipartite=False)

    def name_at(end):
        return min(ax.texts, key=lambda text: math.dist(text.get_position(), end)).get_text()

    assert {frozenset(map(name_at, ends)) for ends in ax.collections[0].get_segments()} == {
        frozenset("24"),
        frozenset("46"),
    }
    assert len(rl.plot_zero_divisors("Z/2^20", bipartite=False).texts) == 19
    assert "field" in texts(rl.plot_zero_divisors("GF(4)", bipartite=False))[0]


def test_zero_divisors_and_their_magic_square():
    ax = rl.plot_zero_divisors("Z/12")
    zero, square, missing = (joined(ax, lines) for lines in ax.collections)
    assert zero == {(str(r), str(s)) for r in range(1, 12) for s in range(1, 12) if r * s % 12 == 0}
    assert len(square) == len(missing) == 2 and square <= zero and not missing & zero


@pytest.mark.parametrize("r", range(8))
def test_bundle_has_the_solutions_and_dashes_what_is_no_matching(r):
    ax = rl.plot_bundle("Z/8", r)
    matched, shared = (joined(ax, lines) for lines in ax.collections)
    solutions = {(str(r * y % 8), str(y)) for y in range(8) if r * y % 8}
    assert (matched, shared) == ((solutions, set()) if r % 2 else (set(), solutions))


def test_bundle_of_classes_is_a_matching():
    ax = rl.plot_bundle("Z/8", 2, level=rl.bergen_witness("Z/8").levels[0])
    assert [joined(ax, lines) for lines in ax.collections] == [
        {("2 + (4)", "1 + (2)"), ("{4}", "2 + (4)")},
        set(),
    ]


def test_cut_edges_are_marked():
    ax = class_cut()
    names = {text.get_position(): text.get_text() for text in ax.texts}
    cut = {
        frozenset(names[tuple(end)] for end in line.get_xydata())
        for line in ax.lines
        if line.get_color() == RED
    }
    assert cut == {frozenset(f"{name} in\n{coset}" for name in "ur") for coset in ("{2}", "1 + (2)")}


@pytest.mark.parametrize("seed", range(3))
def test_bent_edges_stay_in_the_picture(seed):
    rng = random.Random(seed)
    ends = (rng.sample("abcde", 2) for _ in range(7))
    ax = rl.plot_class_graph(
        rl.System("Z/8", ["crisp: a = 1", *(f"{u} = {rng.randint(1, 7)}*{v}" for u, v in ends)])
    )
    assert not faults(ax)
    for patch in ax.patches:
        box = patch.get_window_extent()
        assert ax.bbox.contains(*box.min) and ax.bbox.contains(*box.max)


def test_labels_stay_text():
    assert label("x^12*y - 2*z") == "x¹²y − 2\u200az"
    ax = pyplot.figure().add_subplot()
    ax.set_title(label(r"$\nonsense{$ & <b>"))
    assert not faults(ax)  # As TeX it would not draw at all.


@pytest.mark.parametrize(
    ("draw", "cause"),
    [
        (partial(rl.plot_tangle, "Z/8"), "is Helly"),
        (partial(rl.plot_gadget, "Z/8"), "is lineal"),
        (partial(rl.plot_lattice, "Z/8", kind="prime"), "ideals, annihilators, generated"),
        (partial(rl.plot_table, "Z/8", operation="-"), "not '-'"),
        (partial(rl.plot_table, "R_347"), "too large"),
        (partial(rl.plot_bundle, "R_347", "x"), "too large"),
        (partial(rl.plot_bundle, "Z/8", 2, level=0), "must be a Level"),
        (partial(rl.plot_class_graph, "Z/8"), "a cut or a system"),
        (partial(rl.plot_implications, 3.5), "3.5|float"),
    ],
)
def test_bad_input_is_named(draw, cause):
    with pytest.raises(rl.RinglabError, match=cause):
        draw()
