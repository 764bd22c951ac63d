"""The configuration of the site, on a formula and on a notebook as a user would save it."""

import json
import subprocess
import sys
from pathlib import Path

import nbformat
from bs4 import BeautifulSoup
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook, new_output

import ringlab as rl

DOCS = Path(__file__).parent.parent / "docs"
CONTENTS = "# Contents\n\n## Tutorials\n\n| [Saved](../notebooks/saved.ipynb) | |\n"


def saved_notebook():
    figure = {"application/vnd.plotly.v1+json": json.loads(rl.rotatable_staircase("R_347").to_json())}
    widget = {"application/vnd.jupyter.widget-view+json": {"model_id": "a"}, "text/plain": "An explorer"}
    cells = [new_code_cell("shown", outputs=[new_output("display_data", data)]) for data in (figure, widget)]
    metadata = {
        "language_info": {"name": "python"},
        "widgets": {"application/vnd.jupyter.widget-state+json": {"state": {}, "version_major": 2}},
    }
    return new_notebook(cells=[new_markdown_cell("# Saved"), *cells], metadata=metadata)


def test_the_site_builds_without_a_warning_and_needs_no_network(tmp_path):
    source, site = tmp_path / "source", tmp_path / "site"
    (source / "notebooks").mkdir(parents=True)
    (source / "docs").mkdir()
    (source / "README.md").write_text("# ringlab\n\nLet $x^2 = 0$.\n")
    (source / "docs" / "README.md").write_text(CONTENTS)
    nbformat.write(saved_notebook(), source / "notebooks" / "saved.ipynb")
    subprocess.run([sys.executable, "-m", "sphinx", "-q", "-W", "-c", DOCS, source, site], check=True)

    pages = {path: BeautifulSoup(path.read_bytes(), "html.parser") for path in site.glob("**/*.html")}
    for path, page in pages.items():
        for script in page.select("script[src]"):
            assert (path.parent / script["src"].partition("?")[0]).is_file(), script
    front = pages[site / "index.html"]
    assert front.select_one(".math").text == r"\(x^2 = 0\)" and front.select("script[src*=mathjax]")
    assert list(site.glob("_static/mathjax/**/*.woff"))
    assert "An explorer" in pages[site / "notebooks" / "saved.html"].text
