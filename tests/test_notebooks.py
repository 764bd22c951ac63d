"""Each notebook is stored with what it prints today. `python notebooks/refresh.py` stores that again."""

import re

import nbformat
import pytest

from notebooks.refresh import NOTEBOOKS, executed


def shown(output):
    """The text of an output in each of its forms. A picture is left out, since it varies with the fonts."""
    if output.output_type == "stream":
        return {output.name: output.text}
    return {form: text if form.startswith("text/") else "" for form, text in output.data.items()}


def outputs(notebook):
    return [list(map(shown, cell.outputs)) for cell in notebook.cells if cell.cell_type == "code"]


@pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)
def test_notebook_is_stored_with_the_text_that_it_gives(path):
    assert not re.search(r"/(home|tmp|Users|usr|work)/\w+/|site-packages", path.read_text(encoding="utf-8"))
    stored = outputs(nbformat.read(path, as_version=4))
    for fresh, kept in zip(outputs(executed(path)), stored, strict=True):
        # A first run may announce a font cache, and a slow one may show progress.
        assert [output for output in fresh if "stderr" not in output] == kept
