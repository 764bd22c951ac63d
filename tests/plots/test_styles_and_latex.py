"""Figures under a dark style sheet, and what goes into a paper."""

import re
import shutil
import subprocess

import pytest
from matplotlib import pyplot
from matplotlib.colors import to_rgb

import ringlab as rl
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
    preamble = r"\documentclass{article}\usepackage{amsmath,amssymb}\begin{document}"
    compiled(tmp_path, "\n\n".join([preamble, *parts, r"\end{document}"]))


def test_letters_are_spelled_for_latex():
    assert latex_text("Erdős") == r"Erd\text{\H{o}}s"


def test_a_command_in_a_stored_reason_stays_text():
    data = rl.classify("Z/4").to_dict()
    reason = r"\input{notes} x=\input{notes} ^^5cinput"
    data["properties"]["local"] = {"answer": "undecided", "reason": reason}
    text = rl.Report.from_dict(data).latex()
    assert r"\input" not in text and "^^" not in text
