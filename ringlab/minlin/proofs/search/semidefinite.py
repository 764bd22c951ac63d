"""A semidefinite proof for a signed graph: the solver's branch and bound, with its duals kept."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from ringlab.budget import checkpoint
from ringlab.jsonfiles import Json
from ringlab.minlin.exact.signed.spins import Graph, descend, frustration
from ringlab.minlin.proofs.checker.question import rounded_up
from ringlab.minlin.proofs.checker.semidefinite import leaf_bound
from ringlab.minlin.proofs.checker.signed_graphs import SignedGraph
from ringlab.minlin.proofs.search.parts import Part, Prover

if TYPE_CHECKING:
    from ringlab.minlin.proofs.search.duals import RecordedSearch

# A leaf takes time cubic in the vertices to check, and space quadratic in them.
_MOST_VERTICES = 1000
_DELAY = 1.5
_SPARE_BITS = (4, 12, 30)


class Semidefinite(Prover):
    method = "semidefinite"
    share = 6

    def __init__(self, part: Part) -> None:
        super().__init__(part)
        self._contractions: list[list[int]] = []
        self._search: RecordedSearch | None = None
        self._step = part.question.cost_step(part.rows)
        self._bound = 0

    @staticmethod
    def delay(part: Part) -> float | None:
        # The checker's graph knows no cosets.
        if part.is_signed_graph() and not part.question.within:
            return _DELAY
        return None

    def bound(self) -> int:
        return self._bound

    def steps(self) -> Iterator[None]:
        """Contract the dominant edges, and run branch and bound on what is left, if that is small enough.

        Each step also rounds the relaxation to spins, which may lower the part's target.
        """
        from ringlab.minlin.proofs.search.duals import RecordedSearch  # It loads numpy.

        self._graph = graph = SignedGraph(self.part.question, self.part.numbers)
        self._contract_dominant_edges()
        vertices = sorted(graph.edges)
        if len(vertices) > _MOST_VERTICES:
            return
        indices = {vertex: index for index, vertex in enumerate(vertices)}
        compact: Graph = [{indices[v]: weight for v, weight in graph.edges[u].items()} for u in vertices]
        if not any(compact):
            self._bound = self.part.target = graph.paid
            return

        self._search = search = RecordedSearch(compact, vertices)
        while True:
            spins, _ = search.step(self._needed(self.part.target))
            descend(compact, spins)
            self.part.target = min(self.part.target, graph.paid + frustration(compact, spins))
            self._bound = rounded_up(graph.paid + search.root.proved(), 1, self._step)
            yield

    def _needed(self, bound: int) -> int:
        """What the edges must be shown to cost, so that the total rounds up to `bound`."""
        return bound - self._step + 1 - self._graph.paid

    def _contract_dominant_edges(self) -> None:
        graph = self._graph
        pending = list(graph.edges)
        while pending:
            checkpoint()
            u = pending.pop()
            if neighbours := graph.edges.get(u):
                _, v = max((abs(weight), v) for v, weight in neighbours.items())
                if graph.is_dominant(u, v):
                    pending.extend(neighbours)
                    graph.contract(u, v)
                    self._contractions.append([u, v])

    def evidence(self) -> tuple[int, Json]:
        """Each leaf gets the fewest digits that show the bound. If none do, the bound is lowered."""
        graph = self._graph
        bound = min(self._bound, self.part.target)
        if self._search is None:
            return bound, {"contractions": self._contractions, "tree": [_empty_leaf(graph)]}

        needed = self._needed(bound)
        tree: list[Json] = []
        cases = [graph]
        for node in self._search.root.preorder(needed):
            case = cases.pop()
            if node.bound < needed:
                u, v = node.branch
                tree.append({"branch": [u, v]})
                cases += [case.merged(u, v, -1), case.merged(u, v, 1)]
                continue
            leaves = [_empty_leaf(case)] if node.leaf is None else map(node.leaf.rounded, _SPARE_BITS)
            for leaf in leaves:
                shown = leaf_bound(case, leaf, self._step)
                if shown >= bound:
                    break
            tree.append(leaf)
            bound = max(0, min(bound, shown))
        return bound, {"contractions": self._contractions, "tree": tree}


def _empty_leaf(graph: SignedGraph) -> Json:
    """A leaf that shows no more than what is paid already."""
    return {"denominator": 1, "triangles": [], "factor": [[] for _ in graph.edges]}
