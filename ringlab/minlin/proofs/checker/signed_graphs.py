"""Equations in at most two unknowns over a ring of two elements, as a signed graph.

Each vertex has a spin, 1 or -1. An edge of positive weight wants equal spins at its ends, and one of
negative weight opposite spins. Vertex 0 stands for the constant 0, and an unknown is 0 if it has that spin.
"""

from copy import copy

from ringlab.budget import checkpoint
from ringlab.certificates.base import require
from ringlab.minlin.proofs.checker.question import Question


class SignedGraph:
    """The unknowns of some equations are the vertices 1, 2, ..., in the order in which they first appear."""

    def __init__(self, question: Question, numbers: list[int]) -> None:
        """A crisp equation becomes an edge that weighs more than twice all the soft ones together."""
        require(question.ring.order == 2, "a semidefinite bound needs a ring of two elements")
        vertices = {unknown: vertex for vertex, unknown in enumerate(question.unknowns(numbers), 1)}
        self.edges: dict[int, dict[int, int]] = {vertex: {} for vertex in range(len(vertices) + 1)}
        """For each vertex, the signed weight of the edge to each neighbour."""
        self.paid = 0
        """The cost that every assignment has, beside that of the edges."""
        self._soft_weight = sum(question.weights.get(number, 0) for number in numbers)
        crisp_weight = 2 * self._soft_weight + 1
        for number in numbers:
            checkpoint()
            equation = question.equations[number]
            ends = [vertices[unknown] for unknown in equation.terms]
            require(len(ends) <= 2, f"equation {number} has more than two unknowns")
            u, v = [*ends, 0, 0][:2]
            weight = question.weights.get(number, crisp_weight)
            self._add_edge(u, v, weight if equation.constant == 0 else -weight)

    def _add_edge(self, u: int, v: int, weight: int) -> None:
        """A negative loop is always broken, and so is one of two parallel edges with opposite signs."""
        if u == v:
            self.paid += max(0, -weight)
            return
        old = self.edges[u].pop(v, 0)
        self.edges[v].pop(u, None)
        if old * weight < 0:
            self.paid += min(abs(old), abs(weight))
        if old + weight != 0:
            self.edges[u][v] = self.edges[v][u] = old + weight

    def merge(self, u: int, v: int, sign: int) -> None:
        """Let the spin of u be `sign` times that of v. The vertex u goes."""
        for neighbour, weight in self.edges.pop(u).items():
            del self.edges[neighbour][u]
            self._add_edge(v, neighbour, sign * weight)

    def merged(self, u: int, v: int, sign: int) -> "SignedGraph":
        """The same in a copy."""
        graph = copy(self)
        graph.edges = {vertex: dict(neighbours) for vertex, neighbours in self.edges.items()}
        graph.merge(u, v, sign)
        return graph

    def is_dominant(self, u: int, v: int) -> bool:
        """Whether one of two rules shows that some optimal assignment satisfies the edge from u to v.

        An edge that outweighs all soft equations together holds a crisp one. An edge that weighs as
        much as all others at u can be satisfied by flipping u, at no loss.
        """
        weight = abs(self.edges[u][v])
        return weight > self._soft_weight or 2 * weight >= sum(map(abs, self.edges[u].values()))

    def contract(self, u: int, v: int) -> None:
        """Merge u into v so that the edge between them is satisfied."""
        self.merge(u, v, 1 if self.edges[u][v] > 0 else -1)
