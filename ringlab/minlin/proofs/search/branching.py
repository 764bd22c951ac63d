"""Branch and cut that keeps its tree. Floating point only suggests prices, and integers decide."""

from collections.abc import Generator, Iterator
from heapq import heappop, heappush
from itertools import count

from ringlab.jsonfiles import Json
from ringlab.minlin.proofs.checker.branching import Case
from ringlab.minlin.proofs.search.multipliers import explained_core
from ringlab.minlin.proofs.search.packings import DENOMINATOR, CoveringProgram, Packing, fitted
from ringlab.minlin.proofs.search.parts import Core, Part, Prover
from ringlab.minlin.proofs.search.separation import CoresByRepair, FrustratedCycles, Shares
from ringlab.minlin.proofs.search.trees import Node

# Cores are added until this many rounds have closed less than this part of the gap.
_ROOT_WINDOW, _NODE_WINDOW, _LEAST_PROGRESS = 25, 3, 0.05
_SMALL_DENOMINATORS = (1, 2, 12, 1000)


class Branching(Prover):
    """It always works on an open case of least bound, so that the bound of the whole tree rises early."""

    method = "branching"

    def __init__(self, part: Part) -> None:
        super().__init__(part)
        self._step = part.question.cost_step(part.rows)
        self._root = Node(Packing({}, {}, 1, 0))
        self._least_open_bound = 0

    @staticmethod
    def delay(part: Part) -> float:
        return 0

    def bound(self) -> int:
        return max(self._root.bound, self._least_open_bound)

    def steps(self) -> Iterator[None]:
        """Pack cores greedily, and then branch and cut, best first.

        Every node always holds a true packing for its case, so the tree is a proof wherever it is stopped. At
        worst the tree is exponential in the number of soft equations.
        """
        part = self.part
        finder = FrustratedCycles(part) if part.is_signed_graph() else CoresByRepair(part)
        cores: list[Core] = []
        try:
            cores.extend(finder.first_cores())
        finally:  # At the time limit, the cores that were found still count.
            self._offer(self._root, fitted(part, {}, [(core, part.target) for core in cores], 1, self._step))
        yield

        program = CoveringProgram(part)
        program.add(cores)
        ages = count()
        waiting = [(self._root.bound, 0, self._root)]
        while waiting:
            self._least_open_bound, _, node = heappop(waiting)
            shares = yield from self._tighten(node, program, finder)
            if node.bound < part.target and self._branch(node, shares):
                for child in node.children:
                    known = max(child.bound, node.bound, self._least_open_bound)
                    heappush(waiting, (known, -next(ages), child))
        self._least_open_bound = self._root.proved()

    @staticmethod
    def _offer(node: Node[Packing], packing: Packing) -> None:
        if packing.bound >= node.bound:
            node.leaf, node.bound = packing, packing.bound

    def _tighten(
        self, node: Node[Packing], program: CoveringProgram, finder: FrustratedCycles | CoresByRepair
    ) -> Generator[None, None, Shares]:
        """Add cores until the case is closed or the program stalls, and return the last solution."""
        part, case = self.part, node.leaf.case
        window = _NODE_WINDOW if case else _ROOT_WINDOW
        values: list[float] = []
        shares: Shares = {}
        program.enter(case)
        cores = list(program.cores)
        while node.bound < part.target:
            if clash := next((core for core in cores if self._must_hold(core, case)), None):
                self._offer(node, fitted(part, case, [(clash, part.target)], 1, self._step))
                break
            program.add(cores)
            while not program.solve():
                yield
            shares = program.shares()
            self._offer(node, fitted(part, case, program.prices().items(), DENOMINATOR, self._step))
            values.append(program.value())
            program.drop_idle_cores()
            yield
            if node.bound >= part.target or _has_stalled(values, window):
                break
            cores = finder.missed_by(shares)
            if not cores:
                break
        return shares

    def _must_hold(self, core: Core, case: Case) -> bool:
        """Whether the case lets no equation of the core fail."""
        return all(case.get(number, number not in self.part.question.weights) for number in core)

    def _branch(self, node: Node[Packing], shares: Shares) -> bool:
        """Split the case at a heavy equation whose share is far from 0 and 1, if any is still undecided."""
        weights, case = self.part.question.weights, node.leaf.case

        def promise(number: int) -> tuple[int, float]:
            share = shares.get(number, 0)
            return round(1000 * share * (1 - share)) * weights[number], share

        undecided = [number for number in self.part.rows if number in weights and number not in case]
        if not undecided:
            return False
        node.branch = number = max(undecided, key=promise)
        wishes, denominator = node.leaf.prices.items(), node.leaf.denominator
        packings = [
            fitted(self.part, case | {number: h}, wishes, denominator, self._step) for h in (True, False)
        ]
        node.children = tuple(Node(packing, packing.bound) for packing in packings)
        return True

    def evidence(self) -> tuple[int, Json]:
        """The least subtree that shows the bound, in preorder, with the cores that its leaves pack."""
        bound = min(self._root.proved(), self.part.target)
        positions: dict[Core, int] = {}
        tree: list[Json] = []
        for node in self._root.preorder(bound):
            if node.bound < bound:
                tree.append({"branch": node.branch})
            else:
                packing = self._simplified(node.leaf, bound)
                entries = [
                    [positions.setdefault(core, len(positions) + 1), price]
                    for core, price in packing.prices.items()
                ]
                tree.append({"packing": entries, "denominator": packing.denominator})
        cores = [explained_core(self.part.question.ring, self.part.rows, list(core)) for core in positions]
        return bound, {"cores": cores, "tree": tree}

    def _simplified(self, packing: Packing, bound: int) -> Packing:
        """The packing over a small denominator, if it then still shows the bound."""
        old = packing.denominator
        for new in _SMALL_DENOMINATORS:
            wishes = [(core, (price * new + old // 2) // old) for core, price in packing.prices.items()]
            simpler = fitted(self.part, packing.case, wishes, new, self._step)
            if simpler.bound >= bound:
                return simpler
        return packing


def _has_stalled(values: list[float], window: int) -> bool:
    """Whether the values of the program, as fractions of the target, approach 1 too slowly."""
    if len(values) <= window:
        return False
    earlier = values[-1 - window]
    return values[-1] - earlier <= _LEAST_PROGRESS * abs(1 - earlier)
