import re

import nbformat
import pytest

from notebooks.refresh import NOTEBOOKS, executed


def kinds(notebook):
    """For each cell of code, the forms that its output takes."""
    return [
        [output.get("name") or sorted(output.data) for output in cell.outputs]
        for cell in notebook.cells
        if cell.cell_type == "code"
    ]


@pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)
def test_notebook_runs_and_is_stored_with_its_output(path):
    stored = nbformat.read(path, as_version=4)
    assert not re.search(r"/(home|tmp|Users|usr|work)/\w+/|site-packages", path.read_text(encoding="utf-8"))
    assert not any("stderr" in cell for cell in kinds(stored))
    # A first run may announce a font cache, and a slow one may show progress.
    fresh = [[kind for kind in cell if kind != "stderr"] for cell in kinds(executed(path))]
    assert fresh == kinds(stored)
