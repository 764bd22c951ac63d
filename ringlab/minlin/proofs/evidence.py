"""The solver's routes on a part that keeps their evidence, and that evidence as JSON.

Each notes in `part.writers` how to write its evidence down. That is done only for the one that proved most.
"""

from collections.abc import Callable, Iterable, Iterator
from itertools import pairwise
from random import Random

from ringlab.budget import checkpoint
from ringlab.jsonfiles import Json
from ringlab.minlin.exact.cores import RowPart, by_packing
from ringlab.minlin.exact.packings import Packing
from ringlab.minlin.exact.parts import Microseconds
from ringlab.minlin.exact.signed.cycles import packed_cycles
from ringlab.minlin.exact.signed.spins import Graph
from ringlab.minlin.exact.trees import Node
from ringlab.minlin.linear.arithmetic import ONE, Row, ends
from ringlab.minlin.linear.factors import Factors
from ringlab.minlin.proofs.checker.all_assignments import least_cost
from ringlab.minlin.proofs.checker.question import Question
from ringlab.minlin.proofs.multipliers import explained_core

_SMALL_DENOMINATORS = (1, 2, 12, 1000)


class ProofPart(RowPart):
    """Rows in the changes from the given assignment, under the checker's numbers."""

    def __init__(
        self, question: Question, factors: Factors, rows: dict[int, Row], weights: list[int], hard: int
    ) -> None:
        super().__init__(factors, rows, weights, hard, has_guess=True)
        self.question, self.numbers = question, sorted(rows)
        self.cost_step = question.cost_step(rows)
        self.least_seen = self.best.cost
        """For a route that learns the cost of a better assignment, but not its values."""
        self.writers: dict[str, Callable[[], Json]] = {}
        """For the name of each route, what gives the `bound`, `method` and `evidence` of the part."""

    @property
    def upper(self) -> int:
        return min(self.best.cost, self.least_seen)


def by_kept_packing(part: ProofPart, rng: Random) -> Iterator[Microseconds]:
    """One of the solver's greedy packings, which is a tree of one leaf."""

    def write() -> Json:
        prices = {frozenset(core): price for core, price in part.packing}
        return _written_tree(part, [Node(part.lower, evidence=Packing(prices, 1, {}))])

    part.writers["packing"] = write
    if not (part.is_signed_graph and part.terms):
        yield from by_packing(part, rng)
        return
    for core, price in _packed_cycles(part):
        part.best.cores.append(core)
        part.packing.append((part.best.soft(core), price))
        part.prove(part.lower + price)
        yield 0


def _packed_cycles(part: ProofPart) -> Iterator[tuple[list[int], int]]:
    """Pairs of opposite edges, and then short cycles in the weight that those leave, as numbers of rows."""
    vertices: dict[int, int] = {}
    graph: Graph = [{} for _ in range(part.unknown_count + 1)]
    row_on: dict[tuple[int, int], int] = {}
    for number, row in sorted(part.rows.items()):
        checkpoint()
        u, v = (vertices.setdefault(end, len(vertices)) for end in ends(row))
        old, weight = graph[u].get(v, 0), -part.weights[number] if ONE in row else part.weights[number]
        if old * weight > 0:  # Only cosets leave two rows with one meaning.
            continue
        if old:
            yield [row_on[u, v], number], min(abs(old), abs(weight))
        if abs(weight) > abs(old):
            row_on[u, v] = row_on[v, u] = number
        graph[u][v] = graph[v][u] = old + weight
    graph = [{v: weight for v, weight in neighbours.items() if weight} for neighbours in graph]
    for cycle, price in packed_cycles(graph, [1] * len(graph)):
        yield [row_on[edge] for edge in pairwise([*cycle, cycle[0]])], price


def by_kept_branch_and_cut(part: ProofPart, rng: Random) -> Iterator[Microseconds]:
    """The solver's branch and cut, with its tree kept."""
    from ringlab.minlin.exact.covering import BranchAndCut  # It loads HiGHS.

    tree = BranchAndCut(part, is_kept=True)
    part.writers["branch and cut"] = lambda: _written_tree(part, tree.preorder(part.lower))
    return tree.steps(rng)


def by_trying_all(part: ProofPart, rng: Random) -> Iterator[Microseconds]:
    """Do what the checker will do again. That needs no evidence."""
    part.writers["listing"] = lambda: {"bound": part.lower, "method": "listing", "evidence": {}}
    part.least_seen = least_cost(part.question, part.numbers, part.upper)
    part.prove(part.least_seen)
    yield 0


def _written_tree(part: ProofPart, nodes: Iterable[Node]) -> Json:
    """The nodes of a tree of packings, with the cores that its leaves pack."""
    positions: dict[frozenset[int], int] = {}
    tree: list[Json] = []
    for node in nodes:
        if node.bound < part.lower:
            tree.append({"branch": node.branch})
            continue
        packing = _simplest(node.evidence, part)
        entries = [[positions.setdefault(core, len(positions) + 1), p] for core, p in packing.prices.items()]
        tree.append({"packing": entries, "denominator": packing.denominator})
    with_crisp_rows = {frozenset(part.best.soft(core)): core for core in part.cores}
    cores = [explained_core(part.question.ring, part.rows, with_crisp_rows[soft]) for soft in positions]
    return {"bound": part.lower, "method": "branching", "evidence": {"cores": cores, "tree": tree}}


def _simplest(packing: Packing, part: ProofPart) -> Packing:
    """A true packing near this one, over a small denominator if it then still shows the part's bound."""
    old = packing.denominator
    for new in _SMALL_DENOMINATORS:
        prices = {core: (price * new + old // 2) // old for core, price in packing.prices.items()}
        simpler = Packing(prices, new, packing.is_broken).fitted(part.weights, part.upper)
        if simpler.bound(part.weights, part.cost_step) >= part.lower:
            return simpler
    return packing.fitted(part.weights, part.upper)
