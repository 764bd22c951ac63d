"""The zero-divisor graph, in its usual form and as a bipartite graph."""

from typing import Any

from ringlab.budget import bounded, checkpoint, require_within
from ringlab.properties.listings import annihilators
from ringlab.rings import Element, Ideal, Ring, as_ring


def zero_divisor_graph(ring: Ring | str, *, compressed: bool = False, bipartite: bool = False) -> Any:
    """The networkx graph on the non-zero zero divisors, in which distinct r and s are adjacent when r*s = 0.

    With `bipartite` its nodes are (0, r) and (1, s) instead, for all elements r and s. A magic square is then
    an induced pair of disjoint edges. With `compressed`, either graph keeps one element for each annihilator,
    which suits large rings.

    >>> zero_divisor_graph("Z/8").edges
    EdgeView([(2, 4), (4, 6)])
    >>> zero_divisor_graph("Z/4", bipartite=True).number_of_edges()
    8
    """
    ring = as_ring(ring)
    with bounded("building the zero-divisor graph"):
        return _bipartite_graph(ring, compressed) if bipartite else _usual_graph(ring, compressed)


_UNLESS_COMPRESSED = "the zero-divisor graph, unless it is compressed=True,"


def _bipartite_graph(ring: Ring, compressed: bool) -> Any:
    import networkx

    if not compressed:
        require_within("listing", ring.order**2 // 16, _UNLESS_COMPRESSED)
    killers = dict(annihilators(ring)) if compressed else {a: ring.annihilator(a) for a in ring}
    graph = networkx.Graph()
    for side in (0, 1):
        graph.add_nodes_from(((side, a) for a in killers), bipartite=side)
    graph.add_edges_from(((0, r), (1, s)) for r, ideal in killers.items() for s in killers if s in ideal)
    return graph


def _zero_divisors(ring: Ring) -> dict[Element, Ideal]:
    """Each non-zero zero divisor with its annihilator. They are the members of the maximal ideals."""
    maximal = ring.maximal_ideals()
    require_within("listing", sum(ideal.order for ideal in maximal), _UNLESS_COMPRESSED)
    killers, ends = {}, 0
    for a in sorted({a for ideal in maximal for a in ideal if a}, key=lambda a: a.vector):
        killers[a] = ring.annihilator(a)
        ends += killers[a].order - 1
        require_within("listing", ends // 2, _UNLESS_COMPRESSED)
    return killers


def _usual_graph(ring: Ring, compressed: bool) -> Any:
    import networkx

    if compressed:
        killers = {a: ideal for a, ideal in annihilators(ring) if a and ideal.order > 1}
    else:
        killers = _zero_divisors(ring)
    graph = networkx.Graph()
    graph.add_nodes_from(killers)
    for r, ideal in killers.items():
        checkpoint()
        neighbours = [s for s in killers if s in ideal] if compressed else ideal
        graph.add_edges_from((r, s) for s in neighbours if s.vector > r.vector)
    return graph
