"""Figures under a dark style sheet, and what goes into a paper."""

import re
import shutil
import subprocess

import pytest
from matplotlib import pyplot
from matplotlib.colors import to_rgb

import ringlab as rl
from ringlab.plots.canvas import label
from ringlab.typesetting import latex_text

needs_latex = pytest.mark.skipif(not shutil.which("pdflatex"), reason="pdflatex is not installed")
FIGURES = {
    "plane": lambda: rl.plot_staircase("staircase_example"),
    "space": lambda: rl.plot_staircase("R_KNT", panels=["cubes", "face", "side"]),
    "lattice": lambda: rl.plot_lattice("two_squares"),
    "implications": lambda: rl.plot_implications("Z/4"),
    "tangle": lambda: rl.plot_tangle("two_squares"),
    "zero divisors": lambda: rl.plot_zero_divisors("two_squares"),
}


@pytest.mark.parametrize("name", FIGURES)
def test_text_is_light_under_the_dark_style(name):
    with pyplot.style.context("dark_background"):
        figure = FIGURES[name]().figure
    texts = [text for ax in figure.axes for text in ax.texts if text.get_text()]
    assert texts and all(sum(to_rgb(text.get_color())) > 1.5 for text in texts)
    boxes = filter(None, (text.get_bbox_patch() for text in texts))
    assert all(sum(box.get_facecolor()[:3]) < 1.5 for box in boxes)


def test_tikz_has_each_ideal_as_a_formula_and_leaves_the_figure_alone():
    ax = rl.plot_lattice("GF(2)[x]/(x^3)")
    dpi = ax.figure.dpi
    nodes = re.findall(r"\\node\[.*\] at \(.*?,(.*?)\) \{(.*)\};", rl.to_tikz(ax))
    upwards = [text for _, text in sorted(nodes, key=lambda node: float(node[0]))]
    assert upwards[:4] == ["(0)", "$(x^{2})$", "$(x)$", "(1)"]
    assert ax.figure.dpi == dpi and ax.figure.patch.get_visible()


def compiled(tmp_path, document):
    (tmp_path / "a.tex").write_text(document, encoding="ascii")
    command = ["pdflatex", "-halt-on-error", "-interaction=nonstopmode", "a.tex"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stdout[-800:]
    return done.stdout


def article(parts):
    preamble = r"\documentclass{article}\usepackage{amsmath,amssymb}\begin{document}"
    return "\n\n".join([preamble, *parts, r"\end{document}"])


@needs_latex
@pytest.mark.parametrize("name", ["space", "lattice"])
def test_tikz_compiles(tmp_path, name):
    compiled(tmp_path, rl.to_tikz(FIGURES[name]()))


@needs_latex
def test_tables_compile(tmp_path):
    rings = ["R_APX", "two_squares", "lineal_not_bergen", "Z/12", "GF(4)[x_1,é]/(x_1^2, é^3)"]
    parts = [rl.classify(ring).latex() for ring in rings]
    parts += [rl.bergen_witness("Z/8").latex(), rl.find_monomial_order("R_KNT").latex()]
    parts.append(latex_text(r"\undefined{ 50% $ & # ~ ^ x^2^3 a_b_c x_1_2 }{ ☃"))
    parts += [latex_text(f"word{chr(code)} x+{chr(code)}") for code in range(0xA1, 0x460)]
    for name in [
        "变",
        "Ω",
        "ж1",
        "é'",
        "x_1_2",
        "x1_{1,2}",
        "x[1,2]'",
        "_t",
        "Gamma",
        "my_var",
        "x_é",
        "ø_a",
    ]:
        ring = rl.ring(f"GF(4)[{name}]/({name}^3)")
        parts += [f"${ring.latex()}, {(ring.gens[0] ** 2).latex()}$", rl.classify(ring).latex()]
    compiled(tmp_path, article(parts))


@needs_latex
def test_a_full_report_fits_one_page(tmp_path):
    rings = ["lineal_not_bergen", "monomial_not_bergen", "z_hole_17", "R_KNT", "Z/30030", "Z/(7^90)"]
    log = compiled(tmp_path, article(rl.classify(ring).latex() + r"\clearpage" for ring in rings))
    assert "Overfull" not in log and f"({len(rings)} pages" in log


@needs_latex
def test_long_and_wide_tables_stay_on_their_pages(tmp_path):
    tables = [
        rl.atlas(64, "local"),
        rl.compare({f"ring #{n} & co": f"Z/{n}" for n in range(2, 20)} | {"[*]": "R_APX"}),
        rl.take_census(rl.MonomialRings(range(1, 23), variables=1)),
        rl.sweep("GF(p)[x,y]/(x^a, x*y, y^b)", p=[2, 6], a=[1, 2, 3], b=[1, 2, 3]),
        rl.search("length = 4 and not helly", count=3),
    ]
    assert "Overfull" not in compiled(tmp_path, article(table.latex() for table in tables))
    assert all(f"{entry.label} & " in tables[0].latex() for entry in tables[0])


@pytest.mark.parametrize(
    ("text", "latex"),
    [
        ("Z/4 x GF(2^8)", r"$\mathbb{Z}/4 \times \mathbb{F}_{2^{8}}$"),
        ("6 = 2 * 3", r"$6 = 2 \cdot 3$"),
        ("times alpha", r"times $\alpha$"),
        ("about 1.3e25", r"about $1.3\cdot 10^{25}$"),
    ],
)
def test_symbols_are_those_of_a_paper(text, latex):
    assert latex_text(text) == latex


def test_letters_are_spelled_for_latex():
    assert latex_text("Erdős") == r"Erd\text{\H{o}}s"


def test_a_command_in_a_stored_reason_stays_text():
    data = rl.classify("Z/4").to_dict()
    reason = r"\input{notes} x=\input{notes} ^^5cinput"
    data["properties"]["local"] = {"answer": "undecided", "reason": reason}
    text = rl.Report.from_dict(data).latex()
    assert r"\input" not in text and "^^" not in text


@pytest.mark.parametrize(
    ("text", "latex"),
    [
        ("x**3", "$x^{3}$"),
        ("2^3*5", r"$2^{3}\cdot 5$"),
        ("x^(2*(a + 1)) + y^N", "$x^{2 (a + 1)} + y^{N}$"),
        ("x^{a} + x^-1", "$x^{a} + x^{-1}$"),
        ("u/3*v", r"$u/3\cdot v$"),
        ("Z/p^n x Z/q", r"$\mathbb{Z}/p^{n} \times \mathbb{Z}/q$"),
    ],
)
def test_a_typed_formula_keeps_its_meaning_in_a_table_and_in_a_figure(text, latex):
    for found in (latex_text(text), latex_text(label(text))):
        assert found.replace(r"2\cdot (", "2 (") == latex


def test_a_typeset_ring_reads_back_as_itself():
    for entry in rl.atlas([16, 36]):
        for text in (entry.presentation, label(entry.presentation, 300)):
            assert rl.ring(latex_text(text).replace(r"\allowbreak", "")) == entry.ring
