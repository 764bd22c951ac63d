"""The site that `make docs` builds from the README, the manual and the notebooks' stored output.

The sources are plain Markdown, so what only a site needs is added here: the tables in docs/README.md give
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
# The last one copies MathJax and its fonts into the site, which then needs no network.
extensions = ["myst_nb", "sphinx.ext.autodoc", "sphinx.ext.mathjax", "sphinx-mathjax-offline"]
root_doc = "README"
include_patterns = ["README.md", "docs/*.md", "docs/*/*.md", "notebooks/*.ipynb"]
exclude_patterns = [".*", "build"]

myst_enable_extensions = ["html_image", "dollarmath"]
myst_dmath_allow_space = False  # As on GitHub, so that a "$" in prose stays one.
myst_heading_anchors = 4
nb_execution_mode = "off"
# A notebook that a user has run and saved holds plotly figures and widgets, which need a running notebook.
suppress_warnings = ["mystnb.unknown_mime_type"]
nb_mime_priority_overrides = [("html", "application/vnd.jupyter.widget-view+json", None)]
nb_ipywidgets_js: dict[str, object] = {}

default_role = "literal"
autodoc_member_order = "bysource"
autodoc_typehints = "none"
toc_object_entries_show_parents = "hide"

html_theme = "furo"
html_static_path = ["static"]
html_css_files = ["site.css"]
html_show_copyright = html_copy_source = False

# The sections of the API reference, with the module under ringlab that each lists.
SECTIONS = {
    "rings": "Rings",
    "catalogs": "Catalogs",
    "rings.isomorphism": "Isomorphism",
    "properties": "Classification",
    "certificates": "Reports and certificates",
    "verification": "Verification",
    "geometry": "Exponent sets",
    "minlin": "MinLin",
    "minlin.bergen": "ringlab.minlin.bergen",
    "minlin.majority": "ringlab.minlin.majority",
    "minlin.reductions": "ringlab.minlin.reductions",
    "small_rings.atlas": "The atlas",
    "small_rings.census": "Census and search",
    "experiments": "Sweeps and comparisons",
    "plots": "Figures",
    "paper": "The paper",
    "errors": "Errors",
    "budget": "Limits",
}
# Members that only ringlab's own parts use.
INTERNAL = {
    "Catalog": "presentations",
    "ClassGraph": "checked_vertices conflict pinned",
    "Combination": "of",
    "DownSet": "code difference divisors steps",
    "Element": "vector",
    "Equation": "of right vectors written",
    "Family": "context entry exponents for_workers pruned seeds without_atlas",
    "Finding": "report_json",
    "Ideal": "ideal representative span",
    "ParseError": "at",
    "Ring": "algebra element local",
    "Verdict": "no undecided yes",
}


def documented(part: str) -> dict[str, object]:
    """The names in a part's `__all__`, and the classes of results that it offers besides."""
    module = import_module(f"ringlab.{part}")
    found = {name: getattr(module, name) for name in module.__all__}
    for name, thing in vars(module).items():
        is_own = inspect.isclass(thing) and thing.__module__.startswith(module.__name__)
        if is_own and not name.startswith("_") and part != "budget":
            found[name] = thing
    return found


def _navigation(contents: str) -> str:
    """A toctree for each table of the contents. A page that no table lists gives a warning."""
    trees = ["\n```{toctree}\n:hidden:\n\ndocs/README\n```\n"]
    for section in contents.split("\n## ")[1:]:
        caption = section.partition("\n")[0]
        pages = re.findall(r"^\| \[(.*?)\]\((.*?)\.\w+\)", section, re.MULTILINE)
        entries = "".join(f"{title} <docs/{page}>\n" for title, page in pages)
        trees.append(f"\n```{{toctree}}\n:hidden:\n:caption: {caption}\n\n{entries}```\n")
    return "".join(trees)


def _chapters(introduction: str) -> str:
    """A toctree of the numbered list of links in the introduction to the research."""
    pages = re.findall(r"^\d+\. \[.*?\]\((.*?)\.md\)", introduction, re.MULTILINE)
    return "\n".join(["\n```{toctree}", ":hidden:\n", *pages, "```\n"])


def _entry(module: str, name: str, thing: object, *, is_result: bool) -> str:
    lines = [f".. currentmodule:: {module}\n"]
    if not inspect.isclass(thing):
        return "\n".join([*lines, f".. autofunction:: {name}\n"])
    hidden = [member for base in thing.__mro__ for member in INTERNAL.get(base.__name__, "").split()]
    lines.append(f".. autoclass:: {name}{'()' * is_result}")  # Nobody calls the class of a result.
    lines += ["   :members:", "   :inherited-members: BaseException, Mapping, Certificate, tuple"]
    if hidden:
        lines.append(f"   :exclude-members: {', '.join(hidden)}")
    return "\n".join(lines) + "\n"


def _section(part: str) -> str:
    module = import_module(f"ringlab.{part}")
    entries = []
    for name, thing in sorted(documented(part).items(), key=lambda item: item[0].lower()):
        home = "ringlab" if getattr(ringlab, name, None) is thing else module.__name__
        entries.append(_entry(home, name, thing, is_result=name not in module.__all__))
    return "\n".join([f"\n## {SECTIONS[part]}\n", "```{eval-rst}", *entries, "```\n"])


def _complete(app: Sphinx, name: str, source: list[str]) -> None:
    if name == root_doc:
        source[0] += _navigation(Path(app.srcdir, "docs", "README.md").read_text(encoding="utf-8"))
    elif name == "docs/research/README":
        source[0] += _chapters(source[0])
    elif name == "docs/api":
        source[0] += "".join(map(_section, SECTIONS))


def _write_index(app: Sphinx, error: Exception | None) -> None:
    if error is None:
        shutil.copy(Path(app.outdir, f"{root_doc}.html"), Path(app.outdir, "index.html"))


def setup(app: Sphinx) -> None:
    app.connect("source-read", _complete)
    app.connect("build-finished", _write_index)
