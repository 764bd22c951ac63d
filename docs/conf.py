"""The site that `make docs` builds from the README, the manual and the notebooks' stored output.

The sources are plain Markdown, so what only a site needs is added here: the README's tables of pages give
the navigation, and `__all__` gives the API reference.
"""

import inspect
import re
import shutil
from importlib import import_module
from pathlib import Path

from sphinx.application import Sphinx

import ringlab

project = html_title = "ringlab"
release = ringlab.__version__
extensions = ["myst_nb", "sphinx.ext.autodoc"]
root_doc = "README"
include_patterns = ["README.md", "docs/*.md", "notebooks/*.ipynb"]
exclude_patterns = [".*", "build"]

myst_enable_extensions = ["html_image"]
myst_heading_anchors = 4
nb_execution_mode = "off"
nb_output_folder = str(Path(__file__).parent.parent / "build" / "notebook-output")
# Formulas would need MathJax from the network, and each has a plain form too.
nb_mime_priority_overrides = [("html", "text/latex", None)]

default_role = "literal"
autodoc_member_order = "bysource"
autodoc_typehints = "none"
toc_object_entries_show_parents = "hide"

html_theme = "furo"
html_static_path = ["static"]
html_css_files = ["site.css"]
html_show_copyright = html_copy_source = False

_PART_TITLES = {
    "errors": "Errors",
    "budget": "Limits",
    "rings": "Rings",
    "rings.isomorphism": "Isomorphism",
    "certificates": "Reports and certificates",
    "verification": "Verification",
    "properties": "Classification",
    "geometry": "Exponent sets",
    "minlin": "MinLin",
    "small_rings.census": "Census and search",
    "small_rings.atlas": "The atlas",
    "plots": "Figures",
    "paper": "The paper",
}


def _navigation(readme: str) -> str:
    """A toctree for each table under "Manual". A page that no table lists gives a warning."""
    manual = readme.partition("\n## Manual\n")[2].partition("\n## ")[0]
    trees = []
    for section in manual.split("\n### ")[1:]:
        caption = section.partition("\n")[0]
        pages = re.findall(r"^\| \[(.*?)\]\((.*?)\.\w+\)", section, re.MULTILINE)
        entries = "".join(f"{title} <{page}>\n" for title, page in pages)
        trees.append(f"\n```{{toctree}}\n:hidden:\n:caption: {caption}\n\n{entries}```\n")
    return "".join(trees)


def _section(title: str, module: str, names: list[str]) -> str:
    lines = [f"\n## {title}\n", "```{eval-rst}", f".. currentmodule:: {module}\n"]
    for name in sorted(names, key=str.lower):
        if inspect.isclass(getattr(import_module(module), name)):
            inherited = ":inherited-members: BaseException, Mapping, Certificate, tuple"
            lines.append(f".. autoclass:: {name}\n   :members:\n   {inherited}\n")
        else:
            lines.append(f".. autofunction:: {name}\n")
    return "\n".join([*lines, "```\n"])


def _reference() -> str:
    parts = [*ringlab._PARTS[2:], *ringlab._PARTS[:2]]  # Errors and limits come last.
    sections = [_section(_PART_TITLES[p], "ringlab", import_module(f"ringlab.{p}").__all__) for p in parts]
    for module in ("ringlab.minlin.bergen", "ringlab.minlin.reductions"):
        sections.append(_section(module, module, import_module(module).__all__))
    return "".join(sections)


def _complete(_app: Sphinx, name: str, source: list[str]) -> None:
    if name == root_doc:
        source[0] += _navigation(source[0])
    elif name == "docs/api":
        source[0] += _reference()


def _write_index(app: Sphinx, error: Exception | None) -> None:
    if error is None:
        shutil.copy(Path(app.outdir, f"{root_doc}.html"), Path(app.outdir, "index.html"))


def setup(app: Sphinx) -> None:
    app.connect("source-read", _complete)
    app.connect("build-finished", _write_index)
