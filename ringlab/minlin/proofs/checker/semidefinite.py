"""A lower bound for a signed graph, from a tree that branches on pairs of spins, with sums of squares.

A leaf is a dual solution of the semidefinite relaxation with triangle inequalities, rounded to integers.
Any integers give a true bound, so no eigenvalue is computed here.
"""

from operator import mul

from ringlab.algebra.integers import abbreviate
from ringlab.budget import checkpoint, require_within
from ringlab.certificates.base import require
from ringlab.jsonfiles import Json, at, fields
from ringlab.minlin.proofs.checker.question import Positive, Question, rounded_up
from ringlab.minlin.proofs.checker.signed_graphs import SignedGraph

Pair = tuple[int, int]
Triple = tuple[int, int, int]


def check_semidefinite(question: Question, numbers: list[int], bound: int, evidence: Json) -> None:
    """Check that each assignment breaks at least the weight `bound` among these equations.

    Dominant edges are contracted first. The nodes then come in preorder. A branch is followed by the
    subtree in which its two spins are equal, and then by that in which they are opposite.
    """
    contractions, tree = fields(evidence, "'evidence'", contractions=list[Pair], tree=list[Json])
    graph = SignedGraph(question, numbers)
    for position, (u, v) in enumerate(contractions, 1):
        with at(f"contraction {position}"):
            checkpoint()
            _check_vertices((u, v), graph)
            require(v in graph.edges[u] and graph.is_dominant(u, v), "this is no dominant edge")
            graph.contract(u, v)

    step = question.cost_step(numbers)
    open_cases = [graph]
    for position, node in enumerate(tree, 1):
        with at(f"node {position}"):
            require(open_cases, "the tree is complete before this node")
            case = open_cases.pop()
            if "branch" in node:
                u, v = fields(node, "a branch", branch=Pair)[0]
                _check_vertices((u, v), case)
                open_cases.append(case.merged(u, v, -1))
                open_cases.append(case.merged(u, v, 1))
            else:
                shown = leaf_bound(case, node, step)
                require(shown >= bound, f"the squares show {abbreviate(shown)}, not {abbreviate(bound)}")
    require(not open_cases, "the tree leaves a case open")


def _check_vertices(vertices: tuple[int, ...], graph: SignedGraph) -> None:
    require(all(vertex in graph.edges for vertex in vertices), "a vertex is not in the graph")
    require(len(set(vertices)) == len(vertices), "a vertex is listed twice")


def leaf_bound(graph: SignedGraph, leaf: Json, step: int) -> int:
    """What every assignment costs at least, given that costs are multiples of `step`.

    With the spins x, an edge uv of weight w costs (|w| - w*x_u*x_v) / 2. So 4 * denominator times the cost
    is a polynomial in x. Subtracting terms that are never negative leaves one of the form
    `constant - 2 * sum of pairs[u][v] * x_u * x_v`, and each product of two spins is 1 or -1.
    """
    denominator, triangles, factor = fields(
        leaf,
        "a leaf",
        denominator=Positive,
        triangles=list[tuple[Triple, Triple, Positive]],
        factor=list[list[int]],
    )
    vertices = sorted(graph.edges)
    require_within("listing", len(vertices) ** 2 // 2, "the number of pairs of vertices")
    pairs = {u: {v: denominator * graph.edges[u].get(v, 0) for v in vertices if v < u} for u in vertices}
    edge_weight = sum(abs(weight) for u in vertices for v, weight in graph.edges[u].items() if v < u)
    constant = denominator * (4 * graph.paid + 2 * edge_weight)

    # Of any three signs two are equal, so 1 + ab + bc + ca >= 0. Twice each price times that is subtracted.
    for corners, signs, price in triangles:
        checkpoint()
        _check_vertices(corners, graph)
        require(set(signs) <= {1, -1}, "a sign must be 1 or -1")
        sign_of = dict(zip(corners, signs, strict=True))
        constant -= 2 * price
        low, middle, high = sorted(corners)
        for u, v in [(middle, low), (high, low), (high, middle)]:
            pairs[u][v] += price * sign_of[u] * sign_of[v]

    # Each vertex u has a row of integers, padded with zeros. The square of sum(x_u * row_u) is subtracted.
    require(len(factor) == len(vertices), "'factor' must have a row for each vertex")
    rows = dict(zip(vertices, factor, strict=True))
    for u, row in rows.items():
        checkpoint()
        constant -= sum(map(mul, row, row))
        for v in pairs[u]:
            pairs[u][v] += sum(map(mul, row, rows[v]))

    remainder = sum(abs(coefficient) for row in pairs.values() for coefficient in row.values())
    return rounded_up(constant - 2 * remainder, 4 * denominator, step)
