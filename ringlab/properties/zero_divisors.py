"""The bipartite zero-divisor graph."""

from typing import Any

from ringlab.budget import bounded, require_within
from ringlab.properties.annihilators import annihilators
from ringlab.rings import Ring, as_ring


def zero_divisor_graph(ring: Ring | str, *, compressed: bool = False) -> Any:
    """A networkx graph with the nodes (0, r) and (1, s), which are adjacent when r*s = 0.

    A magic square is an induced pair of disjoint edges. With `compressed`, each side has one element for
    each annihilator, which keeps that pattern and suits large rings.

    >>> zero_divisor_graph("Z/4").number_of_edges()
    8
    """
    import networkx

    ring = as_ring(ring)
    with bounded("building the zero-divisor graph"):
        if not compressed:
            require_within(
                "listing", ring.order**2 // 16, "the zero-divisor graph, unless it is compressed=True,"
            )
        killers = dict(annihilators(ring)) if compressed else {a: ring.annihilator(a) for a in ring}
    graph = networkx.Graph()
    for side in (0, 1):
        graph.add_nodes_from(((side, a) for a in killers), bipartite=side)
    graph.add_edges_from(((0, r), (1, s)) for r, ideal in killers.items() for s in killers if s in ideal)
    return graph
