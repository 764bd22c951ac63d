"""Guess the classes of the unknowns of the deleted equations, one at a time.

The paper guesses their values. A class is enough: shadow removal leaves these unknowns as an optimum
has them, and the deleted equations go down to the next ideal with the others.
"""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from ringlab.minlin.bergen.cuts import conformal_cuts
from ringlab.minlin.bergen.flows import Vertices
from ringlab.minlin.bergen.graphs import ClassGraph
from ringlab.minlin.bergen.levels import is_solvable
from ringlab.minlin.systems import System
from ringlab.rings import Coset


class Guess(NamedTuple):
    """A graph with the guessed classes pinned, and the weight of the deleted equations that they rule out."""

    graph: ClassGraph
    paid: int


def guesses(graph: ClassGraph, broken: System, k: int, spend: Callable[[int], None]) -> Iterator[Guess]:
    """The guesses that leave a conformal cut small enough for cost k. `spend` is told of the work."""
    stage, images = graph.stage, graph.stage.systems(broken)
    slots = [(name, part) for name in broken.unknowns for part in range(len(images))]
    # An equation is judged as soon as the last of its unknowns has a class in every part.
    last = {name: position for position, (name, _) in enumerate(slots)}
    due: list[list[int]] = [[] for _ in range(len(slots) + 1)]
    for number, equation in enumerate(broken):
        due[max((last[name] + 1 for name in equation.unknowns), default=0)].append(number)

    def price(chosen: tuple[Coset, ...]) -> int:
        total = 0
        for number in due[len(chosen)]:
            for part, image in enumerate(images):
                cosets = {name: coset for (name, i), coset in zip(slots, chosen, strict=False) if i == part}
                if not is_solvable(equation := image.equations[number], cosets):
                    total += equation.weight or k + 1
                    break
        return total

    pending: list[tuple[ClassGraph, tuple[Coset, ...], int, Vertices | None]] = [(graph, (), 0, None)]
    while pending:
        pinned, chosen, paid, side = pending.pop()
        if (cost := paid + price(chosen)) > k:
            continue
        if side is None or cost > paid:
            spend(len(graph.edges))
            if (cut := next(conformal_cuts(pinned, stage.spread * (k - cost)), None)) is None:
                continue
            side = cut.side
        if len(chosen) == len(slots):
            yield Guess(pinned, cost)
            continue
        name, part = slots[len(chosen)]
        slot, partition = graph.slots[name, part], stage.partitions[part]
        # The class that the cut in hand gives needs no new cut, and is tried first.
        given = next((v for v in slot if v in side), None)
        options = [(None, partition.zero), *zip(slot, partition.cosets, strict=True)]
        for vertex, coset in sorted(options, key=lambda option: option[0] == given):
            pending.append(
                (pinned.pinned(slot, vertex), (*chosen, coset), cost, side if vertex == given else None)
            )
