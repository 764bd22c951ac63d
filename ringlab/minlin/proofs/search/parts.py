"""The independent parts of a system, and what a prover of one must do."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import ClassVar

from ringlab.budget import checkpoint
from ringlab.jsonfiles import Json
from ringlab.minlin.encoding import Encoding
from ringlab.minlin.linear.arithmetic import ONE, Row, are_binary
from ringlab.minlin.linear.factors import Factors
from ringlab.minlin.proofs.checker.question import Question
from ringlab.minlin.systems import System
from ringlab.rings import Coset, Element

Core = frozenset[int]
"""The numbers of some equations that have no common solution."""


@dataclass
class Part:
    """Some equations, as rows in the change of the given assignment. Only a broken one has a constant."""

    question: Question
    factors: Factors
    rows: dict[int, Row]
    target: int
    """The least cost that is known in the part. No higher bound can be proved."""

    @property
    def numbers(self) -> list[int]:
        return sorted(self.rows)

    def is_signed_graph(self) -> bool:
        return self.question.ring.order == 2 and are_binary(self.rows.values())


class Prover(ABC):
    """One method at work on one part. Wherever it is stopped, it can give the evidence for `bound`."""

    method: ClassVar[str]
    share: ClassVar[float] = 1
    """Its share of the time, against the other provers of the part."""

    def __init__(self, part: Part) -> None:
        self.part = part

    @staticmethod
    @abstractmethod
    def delay(part: Part) -> float | None:
        """The seconds that other provers get before this one starts, or None if it does not apply."""

    @abstractmethod
    def steps(self) -> Iterator[None]:
        """Raise the bound in short steps, for as long as that is possible."""

    @abstractmethod
    def bound(self) -> int:
        """The bound that has been reached."""

    @abstractmethod
    def evidence(self) -> tuple[int, Json]:
        """A bound, with the JSON that shows it."""


def independent_parts(system: System, question: Question, assignment: Mapping[str, Element]) -> list[Part]:
    """The parts in which the assignment breaks something. Their optima add up to that of the system."""
    encoding = Encoding(system, {name: Coset(0, coset.ideal) for name, coset in question.within.items()})
    moved = []
    for equation in question.equations.values():
        checkpoint()
        gap = equation.constant - sum(a * assignment[name] for name, a in equation.terms.items())
        moved.append(replace(equation, right=gap.vector))
    rows = dict(zip(question.equations, encoding.rows(moved).values(), strict=True))

    is_signed_graph = system.ring.order == 2 and are_binary(rows.values())
    groups = _blocks(rows) if is_signed_graph else _components(rows)
    parts = []
    for numbers in groups:
        cost = sum(question.weights[number] for number in numbers if ONE in rows[number])
        if cost > 0:
            parts.append(Part(question, encoding.factors, {n: rows[n] for n in sorted(numbers)}, cost))
    return sorted(parts, key=lambda part: min(part.rows))


def ends(row: Row) -> tuple[int, int]:
    """A row in at most two unknowns as an edge. The vertex ONE takes the place of a missing unknown."""
    unknowns = sorted(row.keys() - {ONE})
    u, v = [ONE, ONE, *unknowns][-2:]
    return u, v


def _components(rows: dict[int, Row]) -> Iterator[list[int]]:
    """The sets of rows that are connected by their unknowns."""
    from networkx.utils import UnionFind

    classes = UnionFind()
    for number, row in rows.items():
        checkpoint()
        classes.union(("row", number), *(("unknown", unknown) for unknown in row if unknown != ONE))
    for members in classes.to_sets():
        yield [number for kind, number in members if kind == "row"]


def _blocks(rows: dict[int, Row]) -> Iterator[list[int]]:
    """The loops and the 2-connected blocks of a signed graph. All spins of a block can be flipped at once."""
    import networkx as nx

    graph = nx.Graph()
    for number, row in rows.items():
        checkpoint()
        u, v = ends(row)
        if u == v:
            yield [number]
        else:
            graph.add_edge(u, v)
            graph[u][v].setdefault("numbers", []).append(number)
    for edges in nx.biconnected_component_edges(graph):
        yield [number for u, v in edges for number in graph[u][v]["numbers"]]
