"""One level's step: delete the equations of a cut, and keep the rest of the budget for the next ideal."""

from dataclasses import dataclass
from typing import NamedTuple

from ringlab.budget import checkpoint
from ringlab.minlin.arguments import Assignment
from ringlab.minlin.bergen.graphs import Cut
from ringlab.minlin.bergen.levels import Stage, is_solvable
from ringlab.minlin.bergen.simple import shift
from ringlab.minlin.systems import System, derived_system
from ringlab.rings import Coset


class Remainder(NamedTuple):
    """What a cut leaves of one part: the `kept` equations, to be solved in `offset` plus the next ideal."""

    kept: System
    offset: Assignment
    deleted: int
    """The weight of the other equations."""


@dataclass(frozen=True)
class Descent:
    """The `remainders` of a cut, one for each part, and the `budget` for the sum of their optima."""

    remainders: tuple[Remainder, ...]
    budget: int

    @property
    def deleted(self) -> int:
        return sum(remainder.deleted for remainder in self.remainders)

    @property
    def key(self) -> tuple[tuple[int, ...], ...]:
        """Equal for two descents from one origin that leave the same problems."""
        equations = (tuple(map(id, part.kept)) for part in self.remainders)
        offsets = (tuple(a.vector for a in part.offset.values()) for part in self.remainders)
        return (*equations, *offsets)


class Origin:
    """A system at a stage, with the assignment that the classes of its cuts are measured from."""

    def __init__(self, system: System, stage: Stage, values: Assignment) -> None:
        self._stage = stage
        self._systems = stage.systems(system)
        images = {name: stage.split(a) for name, a in values.items()}
        self._values = [{name: images[name][part] for name in images} for part in range(len(self._systems))]
        self._shifted = [shift(*pair).system for pair in zip(self._systems, self._values, strict=True)]

    def descent(self, cut: Cut, k: int, paid: int) -> Descent | None:
        """Delete each equation that has no solution in the cut's classes; None if one is crisp.

        These are the equations of the cut, and perhaps others that an optimum in those classes breaks
        too. The guess has `paid` for some of the others. An equation has at most two edges in the cut of
        an optimum, so two edges stand for one unit of its cost, and each of the others for its weight.
        Thus the deleted weight and twice the budget add up to at most 2k for each part.
        """
        remainders = []
        for part in range(len(self._systems)):
            remainder = self._remainder(cut, part)
            if remainder is None:
                return None
            remainders.append(remainder)
        size = cut.size or 0
        deleted = sum(remainder.deleted for remainder in remainders)
        edges_per_equation = max(partition.spread for partition in self._stage.partitions)
        for_the_cut = -(-size // edges_per_equation)  # rounded up
        for_the_others = max(paid, deleted - size)
        return Descent(tuple(remainders), len(remainders) * k - for_the_cut - for_the_others)

    def _remainder(self, cut: Cut, part: int) -> Remainder | None:
        """The equations of one part that are solvable in the cut's classes; None if a crisp one is not."""
        system = self._systems[part]
        classes = dict.fromkeys(system.unknowns, self._stage.partitions[part].zero) | cut.classes(part)
        kept, deleted = [], 0
        for equation, shifted in zip(system, self._shifted[part], strict=True):
            checkpoint()
            if is_solvable(shifted, classes):
                kept.append(equation)
            elif equation.weight is None:
                return None
            else:
                deleted += int(equation.weight)
        # The offset is reduced modulo the next ideal, so that two cuts with the same effect are seen as one.
        ideal = self._stage.below[part].ideal
        offset = {
            name: Coset(a + classes[name].representative, ideal).representative
            for name, a in self._values[part].items()
        }
        return Remainder(derived_system(system.ring, kept), offset, deleted)
