"""The research's long searches, its numbers and its formulas. test_docs.py runs its other examples."""

import doctest
import os
import re
import shlex
from itertools import product
from operator import mul

import pytest

import ringlab as rl
from ringlab.cli import main
from tests.test_docs import FLAGS, ROOT, blocks

RESEARCH = ROOT / "docs" / "research"
TEXTS = {page.name: page.read_text(encoding="utf-8") for page in sorted(RESEARCH.glob("*.md"))}
SEARCHES = re.findall(
    r"^\$ ringlab (.*)\n((?:[^$].*\n)*)", blocks(RESEARCH / "examples.md", "shell-session")[0], re.MULTILINE
)


@pytest.mark.parametrize(("command", "shown"), SEARCHES, ids=[command for command, _ in SEARCHES])
def test_a_long_search(command, shown, capsys):
    words = shlex.split(command)
    if not os.environ.get("RINGLAB_LONG_SEARCHES"):
        # The last value of an option counts, and each search claims that nothing so small matches.
        words += ["--dimension", "8", "--workers", "1"]
        shown = "No ring examined ... dimension 1 to 8 ... None was undecided.\n"
    assert main(words) == 0
    printed = capsys.readouterr().out
    assert doctest.OutputChecker().check_output(shown, printed, FLAGS), printed


@pytest.mark.parametrize("q", [2, 3, 4, 7])
def test_the_annihilators_of_the_truncated_ring_of_roos(q):
    R = rl.ring(f"GF({q})[x,y,z,u]/(x*z + u^2, x*y, x*u, x^2, z*u + y^2 + z^2, (x,y,z,u)^3)")
    M = R.radical()
    chain = [R.ideal(0), M**2, R.ideal("x") + M**2, R.ideal("x", "y", "u") + M**2, M, R.ideal(1)]
    assert sorted((ideal for _, ideal in rl.annihilators(R)), key=lambda ideal: ideal.order) == chain


@pytest.mark.parametrize(
    ("name", "weights", "threshold", "others"),
    [
        ("not_bergen_54", (4, 6, 11, 13), 30, {(0, 1, 1, 1), (6, 1, 0, 0)}),
        ("not_convex_24", (3, 4, 5), 15, {(2, 1, 1)}),
    ],
)
def test_the_rings_that_are_described_by_weights(name, weights, threshold, others):
    box = product(range(8), repeat=len(weights))
    light = {point for point in box if sum(map(mul, point, weights)) < threshold}
    assert set(rl.staircase(name).nonzero) == light | others


def test_each_statement_that_is_cited_is_stated_once_with_what_it_rests_on():
    name = r"(?:Theorem|Lemma|Proposition) (?:[A-H]|\d\.\d)\b"
    text = "\n".join(TEXTS.values())
    stated = re.findall(rf"^\*\*({name})\*\* \(", text, re.MULTILINE)
    assert sorted(stated) == sorted(set(re.findall(name, text)))


@pytest.mark.parametrize("name", TEXTS)
def test_formulas_survive_markdown_on_github(name):
    """GitHub reads escapes and stars before formulas, and wants a space or a bracket before the first $."""
    for line in re.sub(r"```.*?```|`.*?`", "", TEXTS[name], flags=re.DOTALL).splitlines():
        pieces = line.replace("$$", "$").split("$")
        assert len(pieces) % 2, line
        assert not any(re.search(r"\\\W|[*|]", formula) for formula in pieces[1::2]), line
        assert all(before[-1:] in ("", " ", "(") for before in pieces[:-1:2]), line
