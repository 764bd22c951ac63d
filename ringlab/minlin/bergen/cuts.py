"""Closest cuts, and the branching algorithm that is enough for a field."""

from collections.abc import Iterable, Iterator

from ringlab.minlin.arguments import checked_list, expect
from ringlab.minlin.bergen.graphs import ClassGraph, Cut
from ringlab.minlin.equations import Equation
from ringlab.minlin.flows import Flow
from ringlab.minlin.solutions import checked_budget


def closest_cut(graph: ClassGraph, deleted: Iterable[Equation | int]) -> Cut:
    """The cut around all that s reaches once the bundles of these equations, or lines, are gone.

    If the other equations are consistent, it is conformal and one of their solutions agrees with it
    (Lemma 30).

    >>> from ringlab.minlin import System, bergen
    >>> graph = bergen.class_assignment_graph(System("Z/4", ["crisp: a = 1", "b = a", "c = 2*b"]))
    >>> closest_cut(graph, [3]).classes()
    {'a': 1 + (2), 'b': 1 + (2), 'c': {0}}
    """
    expect(graph, ClassGraph, "the graph")
    equations = checked_list(deleted, "the deleted equations")
    without = {index for equation in equations for index in graph._edge_numbers(equation)}
    return Cut(graph, graph.network.reach(graph.sources, without))


def conformal_cuts(graph: ClassGraph, size: int) -> Iterator[Cut]:
    """Conformal cuts of at most this size, by branching as for Digraph Pair Cut.

    Each is the closest to s of its branch, and a smallest conformal cut is among them.
    Over a field the classes are values, and the cost of a cut's assignment is at most its size.

    >>> from ringlab.minlin import System, bergen
    >>> graph = bergen.class_assignment_graph(System("GF(3)", ["crisp: a = 1", "b = a", "b = 2*a"]))
    >>> list(conformal_cuts(graph, 0)), next(conformal_cuts(graph, 2))
    ([], <Cut of 2 edges, conformal, in lines 2, 3>)
    """
    return _closest_conformal(expect(graph, ClassGraph, "the graph"), checked_budget(size))


def _closest_conformal(graph: ClassGraph, size: int) -> Iterator[Cut]:
    """Branch on a conflict in the closest minimum cut, until it has none.

    Every conformal cut within the size respects the terminals of some pending flow, or those of a cut that
    was given. The flow grows in both branches, so there are at most 2^size cuts.
    """
    pending = [Flow(graph.network, graph.sources, graph.sinks, size)]
    while pending:
        flow = pending.pop()
        if flow.side is None:
            continue
        if (conflict := graph.conflict(flow.side)) is None:
            yield Cut(graph, flow.side)
            continue
        # Either the first vertex is cut off, or it stays and the second is. The cut was the closest
        # minimum one, so the flow grows in both cases.
        u, v = conflict
        branches = (flow.sources, flow.sinks | {u}), (flow.sources | {u}, flow.sinks | {v})
        flows = [Flow(graph.network, sources, sinks, size, flow) for sources, sinks in branches]
        pending += sorted(flows, key=lambda branch: -branch.value)
