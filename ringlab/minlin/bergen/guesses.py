"""Guess the classes of the unknowns of the deleted equations, one at a time.

The paper guesses their values. A class is enough: shadow removal leaves these unknowns as an optimum
has them, and the deleted equations go down to the next ideal with the others.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator
from typing import NamedTuple

from ringlab.minlin.bergen.cuts import conformal_cuts
from ringlab.minlin.bergen.graphs import ClassGraph
from ringlab.minlin.bergen.levels import is_solvable
from ringlab.minlin.flows import Vertices
from ringlab.minlin.systems import System

Choices = tuple[int | None, ...]
"""For each slot so far, the vertex of its class, or None for the class of 0."""

_WORK_OF_A_CHECK = 100


class Guess(NamedTuple):
    """A graph with the guessed classes pinned, and the weight of the deleted equations that they rule out."""

    graph: ClassGraph
    paid: int


class _Prices:
    """What the choices so far must pay. There is a choice for each unknown of `broken` and each part."""

    def __init__(self, graph: ClassGraph, broken: System, k: int, spend: Callable[[int], None]) -> None:
        self._graph, self._equations, self._k, self._spend = graph, broken.equations, k, spend
        self._images = [image.equations for image in graph.stage.systems(broken)]
        self._answers: dict[tuple[int, int, Choices], bool] = {}
        parts = len(self._images)
        self._first_choice = {name: number * parts for number, name in enumerate(broken.unknowns)}
        # An equation is judged as soon as the last of its unknowns has a class in every part.
        self._due: defaultdict[int, list[int]] = defaultdict(list)
        for number, e in enumerate(self._equations):
            choices = max((self._first_choice[name] + parts for name in e.unknowns), default=0)
            self._due[choices].append(number)

    def of_last_choice(self, chosen: Choices) -> int:
        """The weight of the equations that the last choice rules out. A crisp one weighs more than k."""
        price = 0
        for number in self._due[len(chosen)]:
            if not all(self._allows(number, part, chosen) for part in range(len(self._images))):
                weight = self._equations[number].weight
                price += self._k + 1 if weight is None else int(weight)
        return price

    def _allows(self, number: int, part: int, chosen: Choices) -> bool:
        """Whether an equation has a solution in the chosen classes of one part."""
        unknowns = self._equations[number].unknowns
        vertices = tuple(chosen[self._first_choice[name] + part] for name in unknowns)
        if (number, part, vertices) not in self._answers:
            self._spend(_WORK_OF_A_CHECK)
            cosets = dict.fromkeys(unknowns, self._graph.stage.partitions[part].zero)
            pinned = (self._graph.vertices[v] for v in vertices if v is not None)
            cosets |= {name: coset for name, coset, _ in pinned if coset is not None}
            self._answers[number, part, vertices] = is_solvable(self._images[part][number], cosets)
        return self._answers[number, part, vertices]


def guesses(graph: ClassGraph, broken: System, k: int, spend: Callable[[int], None]) -> Iterator[Guess]:
    """The guesses that leave a conformal cut small enough for cost k. `spend` is told of the work.

    This is a depth-first search over the slots of the unknowns of `broken`. A partial guess is dropped once
    the equations that it rules out weigh more than k, or once no conformal cut within the rest of the budget
    agrees with it. At worst every choice of a class for each slot is tried.
    """
    stage, prices = graph.stage, _Prices(graph, broken, k, spend)
    slots = [graph.slots[name, part] for name in broken.unknowns for part in range(len(graph.systems))]

    # Each entry has the graph before its last choice, and the side of a cut that still serves, if one does.
    pending: list[tuple[ClassGraph, Choices, int, Vertices | None]] = [(graph, (), 0, None)]
    while pending:
        spend(1)
        pinned, chosen, paid, side = pending.pop()
        cost = paid + prices.of_last_choice(chosen)
        if cost > k:
            continue

        # Pin the last choice, and find a cut that agrees with it, unless the old one still serves.
        if chosen:
            pinned = pinned.pinned(slots[len(chosen) - 1], chosen[-1])
        if side is None or cost > paid:
            spend(len(graph.edges))
            cut = next(conformal_cuts(pinned, stage.spread * (k - cost)), None)
            if cut is None:
                continue
            side = cut.side
        if len(chosen) == len(slots):
            yield Guess(pinned, cost)
            continue

        # Branch on the next slot. The class that the cut gives it is tried first.
        slot = slots[len(chosen)]
        given = next((v for v in slot if v in side), None)
        pending += [(pinned, (*chosen, v), cost, None) for v in (None, *slot) if v != given]
        pending.append((pinned, (*chosen, given), cost, side))
