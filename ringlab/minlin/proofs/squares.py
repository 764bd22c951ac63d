"""The solver's semidefinite branch and bound with its tree kept, and its duals as sums of squares."""

from collections.abc import Iterator
from math import isqrt
from random import Random

from ringlab.budget import checkpoint
from ringlab.jsonfiles import Json
from ringlab.minlin.arrays import Array
from ringlab.minlin.exact.packings import rounded_up
from ringlab.minlin.exact.parts import Microseconds
from ringlab.minlin.exact.signed.branch_and_bound import BranchAndBound
from ringlab.minlin.exact.signed.semidefinite import Triangles
from ringlab.minlin.exact.signed.spins import Graph, descend, frustration
from ringlab.minlin.proofs.checker.semidefinite import leaf_bound
from ringlab.minlin.proofs.checker.signed_graphs import SignedGraph
from ringlab.minlin.proofs.evidence import ProofPart

_MOST_VERTICES = 1000
"""A leaf takes time cubic in the vertices to check, and space quadratic in them."""
_SPARE_BITS = (4, 12, 30)


def by_kept_semidefinite_bounds(part: ProofPart, rng: Random) -> Iterator[Microseconds]:
    """Contract the dominant edges as the checker will, and search what is left, if that is small enough."""
    graph = SignedGraph(part.question, part.numbers)
    contractions = _contract_dominant_edges(graph)
    vertices = sorted(graph.edges)
    if len(vertices) > _MOST_VERTICES:
        return
    indices = {vertex: index for index, vertex in enumerate(vertices)}
    compact: Graph = [{indices[v]: weight for v, weight in graph.edges[u].items()} for u in vertices]
    tree = BranchAndBound(compact, rng.getrandbits(64), is_kept=True) if any(compact) else None

    def write() -> Json:
        bound, nodes = (
            (part.lower, [_empty_leaf(graph)]) if tree is None else _written_tree(part, graph, tree)
        )
        evidence = {"contractions": contractions, "tree": nodes}
        return {"bound": bound, "method": "semidefinite", "evidence": evidence}

    part.writers["semidefinite"] = write
    if tree is None:
        part.least_seen = graph.paid
        part.prove(graph.paid)
        return
    while True:
        needed = _needed(part.upper, part, graph)
        spins, work = tree.step(needed)
        descend(compact, spins)
        part.least_seen = min(part.least_seen, graph.paid + frustration(compact, spins))
        part.prove(rounded_up(graph.paid + tree.lower(needed), 1, part.cost_step))
        yield work


def _needed(bound: int, part: ProofPart, graph: SignedGraph) -> int:
    """What the edges must be shown to cost, so that the total rounds up to `bound`."""
    return bound - part.cost_step + 1 - graph.paid


def _contract_dominant_edges(graph: SignedGraph) -> list[list[int]]:
    """Change the graph, and list the edges that were contracted."""
    contractions, pending = [], list(graph.edges)
    while pending:
        checkpoint()
        u = pending.pop()
        if neighbours := graph.edges.get(u):
            _, v = max((abs(weight), v) for v, weight in neighbours.items())
            if graph.is_dominant(u, v):
                pending.extend(neighbours)
                graph.contract(u, v)
                contractions.append([u, v])
    return contractions


def _written_tree(part: ProofPart, graph: SignedGraph, tree: BranchAndBound) -> tuple[int, list[Json]]:
    """Each leaf gets the fewest digits that show the part's bound. If none do, the bound is lowered."""
    bound, needed, vertices = part.lower, _needed(part.lower, part, graph), sorted(graph.edges)
    nodes: list[Json] = []
    cases = [graph]
    for node in tree.preorder(needed):
        case = cases.pop()
        if node.bound < needed:
            u, v = (vertices[index] for index in node.branch)
            nodes.append({"branch": [u, v]})
            cases += [case.merged(u, v, -1), case.merged(u, v, 1)]
            continue
        for bits in _SPARE_BITS:
            leaf = _empty_leaf(case) if node.evidence is None else _leaf(case, node.evidence, tree.unit, bits)
            shown = leaf_bound(case, leaf, part.cost_step)
            if shown >= bound:
                break
        nodes.append(leaf)
        bound = max(0, min(bound, shown))
    return bound, nodes


def _empty_leaf(case: SignedGraph) -> Json:
    """A leaf that shows no more than what is paid already."""
    return {"denominator": 1, "triangles": [], "factor": [[] for _ in case.edges]}


def _leaf(case: SignedGraph, dual: tuple[Triangles, Array], unit: int, spare_bits: int) -> Json:
    """A dual solution for the weights divided by `unit`, in integers. That loses about 2^-spare_bits."""
    vertices, (triangles, factor) = sorted(case.edges), dual
    denominator = 4 ** (spare_bits + (len(vertices) ** 2 * isqrt(unit)).bit_length())
    priced = []
    for corners, signs, multiplier in zip(*triangles, strict=True):
        checkpoint()
        price = _times(multiplier / 2, denominator * unit)
        if price > 0:
            priced.append([[vertices[i] for i in corners], signs.astype(int).tolist(), price])
    scale, rows = isqrt(denominator * unit), []
    for length, row in enumerate(factor.tolist(), 1):
        checkpoint()
        rows.append([_times(entry, scale) for entry in row[:length]])
    return {"denominator": denominator, "triangles": priced, "factor": rows}


def _times(x: float, n: int) -> int:
    """The integer nearest to x * n, where n may be too large for a float."""
    numerator, denominator = x.as_integer_ratio()
    return (2 * numerator * n + denominator) // (2 * denominator)
