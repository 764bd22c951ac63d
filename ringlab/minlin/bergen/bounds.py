"""A lower bound on the optimum, which tells the search where to start and when to stop."""

from collections.abc import Iterator

from ringlab.minlin.consistency import check_consistency
from ringlab.minlin.systems import System, derived_system


def lightest(system: System) -> int:
    """The least that a deletion costs."""
    return min((e.weight for e in system if e.weight), default=1)


def packing_bounds(system: System) -> Iterator[int]:
    """Ever larger lower bounds on the optimum of a system whose crisp equations are consistent.

    Each round finds a minimal clash, and takes the least weight that is left in it from all of its soft
    equations. Every assignment breaks an equation of each clash, and no weight is taken twice, so the
    amounts add up to a lower bound. A round uses up an equation, and costs one check of consistency.

    >>> list(packing_bounds(System("Z/4", ["weight 3: a = 0", "a = 1", "a = 1"])))
    [1, 2]
    """
    equations = list(system)
    left = {id(e): e.weight for e in system if e.weight}
    bound = 0
    while clash := check_consistency(derived_system(system.ring, equations)).clash:
        soft = {id(e) for e in clash if not e.crisp}
        amount = min(left[key] for key in soft)
        for key in soft:
            left[key] -= amount
        equations = [e for e in equations if e.crisp or left[id(e)]]
        bound += amount
        yield bound
