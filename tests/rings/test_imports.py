"""The modules of ringlab.rings form layers."""

import ast
from pathlib import Path

import networkx as nx

import ringlab.rings

FOLDER = Path(ringlab.rings.__file__).parent


def imported(node, annotations):
    """What is imported anywhere in a tree, inside functions too."""
    if isinstance(node, ast.If) and ast.unparse(node.test) == "TYPE_CHECKING" and not annotations:
        return
    if isinstance(node, ast.ImportFrom):
        yield node.module
        yield from (f"{node.module}.{alias.name}" for alias in node.names)
    elif isinstance(node, ast.Import):
        yield from (alias.name for alias in node.names)
    for child in ast.iter_child_nodes(node):
        yield from imported(child, annotations)


def cycles(annotations):
    graph = nx.DiGraph()
    for path in FOLDER.rglob("*.py"):
        name = ".".join(path.relative_to(FOLDER).with_suffix("").parts)
        for other in imported(ast.parse(path.read_text(encoding="utf-8")), annotations):
            graph.add_edge(name, other.removeprefix("ringlab.rings."))
    return [modules for modules in nx.strongly_connected_components(graph) if len(modules) > 1]


def test_the_imports_that_run_have_no_cycle():
    assert cycles(annotations=False) == []


def test_only_the_ring_and_the_objects_that_it_returns_name_each_other():
    assert cycles(annotations=True) == [{"base", "element", "ideal", "homomorphism", "groups", "monomials"}]
