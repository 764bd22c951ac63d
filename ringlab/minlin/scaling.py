"""The solvers work with positive whole weights. This takes any system to them, and their answer back."""

from collections.abc import Callable
from dataclasses import replace
from math import floor
from typing import TypeVar

from ringlab.errors import InputError
from ringlab.minlin.exact.progress import BoundsCallback, bounds_display
from ringlab.minlin.solutions import Solution
from ringlab.minlin.systems import System
from ringlab.minlin.weights import Weight, checked_weight, common_denominator, ratio

Answer = TypeVar("Answer", bound=Solution)


def require_whole_weights(system: System) -> None:
    """For a single stage of an algorithm, whose budget counts whole units."""
    if not system._has_whole_weights():
        raise InputError("this stage needs positive whole weights; scale them, or call `solve`")


def with_whole_weights(
    method: Callable[[System, int | None, BoundsCallback], Answer],
    system: System,
    budget: Weight | float | None,
    progress: bool | BoundsCallback | None,
) -> Answer:
    """Call `method(system, budget, report)` with all weights multiplied by their common denominator.

    Equations of weight 0 are left out. Every cost is multiplied by one number, so optima and factors stay.
    """
    k = None if budget is None else checked_weight(budget, "a bound on the cost")
    with bounds_display(progress) as report:
        if system._has_whole_weights():
            return method(system, None if k is None else floor(k), report)
        scale = common_denominator(e.weight for e in system)
        whole = system._reweighted(None if e.weight is None else int(e.weight * scale) for e in system)
        answer = method(
            whole,
            None if k is None else floor(k * scale),
            lambda lower, upper: report(ratio(lower, scale), ratio(upper, scale)),
        )
    original = dict(zip(map(id, whole), (e for e in system if e.weight != 0), strict=True))
    return replace(
        answer,
        system=system,
        lower_bound=None if answer.lower_bound is None else ratio(answer.lower_bound, scale),
        clash=tuple(original[id(e)] for e in answer.clash),
        cores=tuple(tuple(original[id(e)] for e in core) for core in answer.cores),
    )
