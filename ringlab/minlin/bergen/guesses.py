"""Guess the classes of the unknowns of the deleted equations, one at a time.

The paper guesses their values. A class is enough: shadow removal leaves these unknowns as an optimum
has them, and the deleted equations go down to the next ideal with the others.
"""

from collections.abc import Callable, Iterator
from functools import cache
from typing import NamedTuple

from ringlab.minlin.bergen.cuts import conformal_cuts
from ringlab.minlin.bergen.flows import Vertices
from ringlab.minlin.bergen.graphs import ClassGraph
from ringlab.minlin.bergen.levels import is_solvable
from ringlab.minlin.systems import System

Choices = tuple[int | None, ...]
"""For each slot so far, the vertex of its class, or None for the class of 0."""

_WORK_OF_A_CHECK = 100


class Guess(NamedTuple):
    """A graph with the guessed classes pinned, and the weight of the deleted equations that they rule out."""

    graph: ClassGraph
    paid: int


def guesses(graph: ClassGraph, broken: System, k: int, spend: Callable[[int], None]) -> Iterator[Guess]:
    """The guesses that leave a conformal cut small enough for cost k. `spend` is told of the work.

    This is a depth-first search over the slots of the unknowns of `broken`. A partial guess is dropped once
    the equations that it rules out weigh more than k, or once no conformal cut within the rest of the budget
    agrees with it. At worst every choice of a class for each slot is tried.
    """
    stage, equations = graph.stage, broken.equations
    images = [image.equations for image in stage.systems(broken)]
    parts = range(len(images))
    slots = [graph.slots[name, part] for name in broken.unknowns for part in parts]
    first = {name: number * len(parts) for number, name in enumerate(broken.unknowns)}
    # An equation is judged as soon as the last of its unknowns has a class in every part.
    due: list[list[int]] = [[] for _ in range(len(slots) + 1)]
    for number, e in enumerate(equations):
        due[max((first[name] + len(parts) for name in e.unknowns), default=0)].append(number)

    @cache
    def allows(number: int, part: int, vertices: Choices) -> bool:
        spend(_WORK_OF_A_CHECK)
        cosets = dict.fromkeys(equations[number].unknowns, stage.partitions[part].zero)
        cosets |= {name: coset for name, coset, _ in (graph.vertices[v] for v in vertices if v) if coset}
        return is_solvable(images[part][number], cosets)

    def price(number: int, chosen: Choices) -> int:
        e = equations[number]
        kept = all(allows(number, i, tuple(chosen[first[name] + i] for name in e.unknowns)) for i in parts)
        if kept:
            return 0
        return k + 1 if e.weight is None else e.weight

    # Each entry has the graph before its last choice, and the side of a cut that still serves, if one does.
    pending: list[tuple[ClassGraph, Choices, int, Vertices | None]] = [(graph, (), 0, None)]
    while pending:
        spend(1)
        pinned, chosen, paid, side = pending.pop()
        cost = paid + sum(price(number, chosen) for number in due[len(chosen)])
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
