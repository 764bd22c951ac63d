"""Run the notebooks and store their output: `python notebooks/refresh.py [NOTEBOOK ...]`."""

import os
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

import nbformat
from nbclient import NotebookClient

NOTEBOOKS = sorted(Path(__file__).parent.glob("*.ipynb"))


def executed(path):
    """The notebook after a run in an empty folder, without what differs from run to run."""
    notebook = nbformat.read(path, as_version=4)
    with TemporaryDirectory() as folder:
        options = {"timeout": 600, "record_timing": False, "store_widget_state": False}
        # Under another backend, the notebook would lose its figures.
        environment = {name: value for name, value in os.environ.items() if name != "MPLBACKEND"}
        NotebookClient(notebook, coalesce_streams=True, **options).execute(cwd=folder, env=environment)
    notebook.metadata.language_info = {"name": "python"}
    for cell in notebook.cells:
        for output in cell.get("outputs", []):
            data = output.get("data", {})
            # A widget lives only as long as its kernel, and a plotly figure needs its extension.
            data.pop("application/vnd.jupyter.widget-view+json", None)
            if "application/vnd.plotly.v1+json" in data:
                output.data = {"text/plain": "<A staircase that can be turned; it needs a running notebook>"}
    return notebook


if __name__ == "__main__":
    for path in sys.argv[1:] or NOTEBOOKS:
        nbformat.write(executed(path), path)
