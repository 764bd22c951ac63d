"""The exact solver: it settles the crisp equations, splits the system into parts, and keeps their bounds."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial
from random import Random
from typing import Any

from more_itertools import chunked

from ringlab.budget import checkpoint
from ringlab.errors import TimeLimitError
from ringlab.minlin.encoding import Encoding
from ringlab.minlin.equations import FEWEST_IN_ARRAYS, Equation
from ringlab.minlin.exact.cores import RowPart
from ringlab.minlin.exact.parts import Part
from ringlab.minlin.exact.progress import BoundsCallback
from ringlab.minlin.exact.routes import ROUTES
from ringlab.minlin.exact.signed.contraction import Contraction
from ringlab.minlin.exact.simplification import Simplification, merge_equal_rows
from ringlab.minlin.exact.turns import bounds_in_turns
from ringlab.minlin.exact.weights import Rescaling
from ringlab.minlin.linear.arithmetic import ONE, Row, Values, are_binary
from ringlab.minlin.linear.coprime import factors_of
from ringlab.minlin.linear.factors import Factors
from ringlab.minlin.solutions import Solution
from ringlab.minlin.systems import System
from ringlab.minlin.weights import Weight
from ringlab.rings import Coset

_STOPS = (TimeLimitError, KeyboardInterrupt)
_FEWEST_IN_BULK = 20_000
"""From so many equations on, elimination in arrays wins back the time that numpy takes to load."""
_WORK_NEAR_ERRORS = 5
"""For each equation of a very long system. After that, the work on all its rows is worth its while."""


def solve_exactly(
    system: System, cosets: Mapping[str, Coset], at_most: int | None, rng: Random, report: BoundsCallback
) -> Solution:
    """The best solution that can be had before the deadline."""
    try:
        first = None if cosets else _solve_near_the_errors(system, at_most, rng, report)
    except _STOPS as stop:
        return _stopped_at_once(system, cosets, stop)
    if first is not None and (first.stopped or _is_answered(first.lower_bound, first.cost, at_most)):
        return first
    factors = factors_of(system.ring)
    second = factors.retrying(lambda: _solve(system, cosets, factors, at_most, rng, report))
    return second if first is None else _combined(first, second)


def _is_answered(lower: Weight | None, upper: Weight | None, at_most: int | None) -> bool:
    if lower is None or upper is None:
        return False
    return lower == upper or (at_most is not None and not lower <= at_most < upper)


def _combined(first: Solution, second: Solution) -> Solution:
    """The better assignment and the better bound of two solutions, of which the first has both."""
    assert first.cost is not None and first.lower_bound is not None
    if second.cost is None or second.cost > first.cost:
        second = replace(second, assignment=first.assignment)
    if second.lower_bound is None or second.lower_bound < first.lower_bound:
        second = replace(second, lower_bound=first.lower_bound, cores=first.cores, routes=first.routes)
    return second


def _solve_near_the_errors(
    system: System, at_most: int | None, rng: Random, report: BoundsCallback
) -> Solution | None:
    """For a very long system over Z/m, what can be proved without making a row of each equation."""
    # A signed graph is contracted first, which pays unless it is very long.
    arrays = system._arrays(FEWEST_IN_ARRAYS if system.ring.order == 2 else _FEWEST_IN_BULK)
    if arrays is None:
        return None
    from ringlab.minlin.exact.large import near_the_errors  # It loads numpy.

    found = near_the_errors(arrays, rng)
    if found is None:
        return None
    part, origin = found
    ending = {}
    try:
        for lower, upper in bounds_in_turns([part], ROUTES, rng):
            report(lower, upper)
            if _is_answered(lower, upper, at_most) or part.spent > _WORK_NEAR_ERRORS * len(system):
                break
            checkpoint()
    except _STOPS as stop:
        ending = _ending(stop)
    encoding = Encoding(system, {}, part.factors)
    return Solution(
        system=system,
        assignment=encoding.assignment(_sum(part.values(), origin, encoding)),
        lower_bound=part.lower,
        cores=tuple(tuple(system._equations[i] for i in core) for core in part.cores),
        routes=_routes_of([part]),
        **ending,
    )


def _solve(
    system: System,
    cosets: Mapping[str, Coset],
    factors: Factors,
    at_most: int | None,
    rng: Random,
    report: BoundsCallback,
) -> Solution:
    """Solve the crisp equations, move the origin to that solution, reduce, and search each part."""
    try:
        equations = _equations_of(system)
        crisp = [e for e in equations if e.weight is None]
        encoding = Encoding(system, cosets, factors)
        rows = encoding.rows(crisp)
        origin = factors.solve(rows)
        if isinstance(origin, list):
            clash = tuple(crisp[position] for position in factors.minimal(rows, origin))
            return Solution(system=system, cosets=cosets, clash=clash)
    except _STOPS as stop:
        return _stopped_at_once(system, cosets, stop)

    reduced: Contraction | Simplification[RowPart] | None = None
    ending = {}
    try:
        scale = Rescaling([int(e.weight) for e in equations if e.weight is not None])
        distinct = {e.weight for e in equations}
        soft = {weight: scale.weight(int(weight)) for weight in distinct if weight is not None}
        # With the crisp equations solved at the origin, they need only outweigh all the others together.
        hard = 1 + sum(soft[e.weight] for e in equations if e.weight is not None)
        weights = [hard if e.weight is None else soft[e.weight] for e in equations]
        rows = _moved(encoding.rows(equations), origin, encoding)
        if system.ring.order == 2 and are_binary(rows.values()):
            reduced = Contraction(factors, rows, weights, hard)
        else:
            merge_equal_rows(factors.whole, rows, weights)
            reduced = Simplification(
                factors.whole, rows, partial(RowPart, factors, weights=weights, hard=hard)
            )
        for bounds in bounds_in_turns(reduced.parts, ROUTES, rng):
            lower, upper = (scale.original(reduced.fixed_cost + bound) for bound in bounds)
            report(lower, upper)
            if _is_answered(lower, upper, at_most):
                break
            checkpoint()
    except _STOPS as stop:
        ending = _ending(stop)
    if reduced is None:
        return Solution(system=system, cosets=cosets, assignment=encoding.assignment(origin), **ending)
    return Solution(
        system=system,
        cosets=cosets,
        assignment=encoding.assignment(_sum(reduced.values(), origin, encoding)),
        lower_bound=scale.original(reduced.fixed_cost + sum(part.lower for part in reduced.parts)),
        cores=tuple(tuple(equations[i] for i in core) for part in reduced.parts for core in part.cores),
        routes=_routes_of(reduced.parts) + (("contraction",) if reduced.fixed_cost else ()),
        **ending,
    )


def _equations_of(system: System) -> list[Equation]:
    """Those of a system in arrays have to be made, which a time limit may stop."""
    equations: list[Equation] = []
    for block in chunked(system, 4096):
        equations += block
        if len(system) >= FEWEST_IN_ARRAYS:
            checkpoint()
    return equations


def _ending(stop: BaseException) -> dict[str, Any]:
    """The fields of a solution that say what stopped its search."""
    return {"stopped": True, "interrupted": isinstance(stop, KeyboardInterrupt)}


def _stopped_at_once(system: System, cosets: Mapping[str, Coset], stop: BaseException) -> Solution:
    """A long system takes seconds to get a first assignment, so it is given 0 if that is allowed."""
    zero = dict.fromkeys(system.unknowns, system.ring.zero)
    is_allowed = len(system) >= FEWEST_IN_ARRAYS and not cosets and system.cost(zero) is not None
    return Solution(system=system, cosets=cosets, assignment=zero if is_allowed else None, **_ending(stop))


def _routes_of(parts: Sequence[Part]) -> tuple[str, ...]:
    """The route of the largest bound comes first."""
    ordered = sorted(parts, key=lambda part: part.lower, reverse=True)
    return tuple(dict.fromkeys(part.route for part in ordered if part.route is not None))


def _sum(changes: Values, origin: Values, encoding: Encoding) -> Values:
    add = encoding.factors.whole.add
    return origin | {unknown: add(origin.get(unknown, 0), change) for unknown, change in changes.items()}


def _moved(rows: dict[int, Row], origin: Values, encoding: Encoding) -> dict[int, Row]:
    """The rows in the differences of their unknowns from `origin`."""
    if not origin:
        return rows
    for number, row in rows.items():
        if number % 64 == 0:
            checkpoint()
        row[ONE] = encoding.factors.whole.evaluate(row, origin)
        if not row[ONE]:
            del row[ONE]
    return rows
