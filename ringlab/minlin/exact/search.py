"""The exact solver: it settles the crisp equations, picks a route, and keeps the bounds of all parts."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import islice
from random import Random

from ringlab.budget import checkpoint
from ringlab.errors import TimeLimitError
from ringlab.minlin.encoding import Encoding
from ringlab.minlin.exact.parts import Part
from ringlab.minlin.exact.progress import Report
from ringlab.minlin.exact.reduction import Reduction
from ringlab.minlin.exact.signed.contraction import Contraction
from ringlab.minlin.linear.arithmetic import ONE, Row, Values, are_binary
from ringlab.minlin.linear.coprime import factors_of
from ringlab.minlin.linear.factors import Factors
from ringlab.minlin.solutions import Solution
from ringlab.minlin.systems import System
from ringlab.rings import Coset

_STOPS = (TimeLimitError, KeyboardInterrupt)
_FIRST_TURN = 64


def solve_exactly(
    system: System, cosets: Mapping[str, Coset], at_most: int | None, rng: Random, report: Report
) -> Solution:
    """The best solution that can be had before the deadline."""
    factors = factors_of(system.ring)
    return factors.retrying(lambda: _solve(system, cosets, factors, at_most, rng, report))


def _solve(
    system: System,
    cosets: Mapping[str, Coset],
    factors: Factors,
    at_most: int | None,
    rng: Random,
    report: Report,
) -> Solution:
    equations = system.equations
    crisp = [e for e in equations if e.weight is None]
    try:
        encoding = Encoding(system, cosets, factors)
        origin = encoding.factors.solve(rows := encoding.rows(crisp))
        if isinstance(origin, list):
            clash = tuple(crisp[position] for position in encoding.factors.minimal(rows, origin))
            return Solution(system=system, cosets=cosets, clash=clash)
    except _STOPS:
        return Solution(system=system, cosets=cosets, stopped=True)

    route: Contraction | Reduction | None = None
    stopped = False
    try:
        # With the crisp equations solved at the origin, they need only outweigh all the others together.
        hard = 1 + sum(e.weight or 0 for e in equations)
        rows = _moved(encoding.rows(equations), origin, encoding)
        weights = [e.weight or hard for e in equations]
        if system.ring.order == 2 and are_binary(rows.values()):
            route = Contraction(rows, weights, hard)
        else:
            route = Reduction(encoding.factors, rows, weights, hard)
        for lower, upper in _bounds(route.parts, route.fixed_cost, rng):
            report(lower, upper)
            if at_most is not None and not lower <= at_most < upper:
                break
            checkpoint()
    except _STOPS:
        stopped = True
    if route is None:
        return Solution(system=system, cosets=cosets, assignment=encoding.assignment(origin), stopped=True)

    values = route.values()
    for unknown, a in origin.items():
        values[unknown] = encoding.factors.whole.add(values.get(unknown, 0), a)
    return Solution(
        system=system,
        cosets=cosets,
        assignment=encoding.assignment(values),
        lower_bound=route.fixed_cost + sum(part.lower for part in route.parts),
        cores=tuple(tuple(equations[i] for i in core) for part in route.parts for core in part.cores),
        stopped=stopped,
    )


def _moved(rows: dict[int, Row], origin: Values, encoding: Encoding) -> dict[int, Row]:
    """The rows in the differences of their unknowns from `origin`."""
    for number, row in rows.items() if origin else ():
        if not number & 63:
            checkpoint()
        row[ONE] = encoding.factors.whole.evaluate(row, origin)
        if not row[ONE]:
            del row[ONE]
    return rows


def _bounds(parts: Sequence[Part], fixed_cost: int, rng: Random) -> Iterator[tuple[int, int]]:
    """The bounds on the whole system after each step. Parts take ever longer turns, so that none starves."""
    lower = fixed_cost + sum(part.lower for part in parts)
    upper = fixed_cost + sum(part.upper for part in parts)
    yield lower, upper
    searches = {part: _steps(part, rng) for part in sorted(parts, key=lambda part: part.size)}
    turn = 1
    while searches := {part: steps for part, steps in searches.items() if part.lower < part.upper}:
        for part, steps in searches.items():
            others = lower - part.lower, upper - part.upper
            for _ in islice(steps, turn):
                lower, upper = others[0] + part.lower, others[1] + part.upper
                yield lower, upper
        turn = max(_FIRST_TURN, 2 * turn)


def _steps(part: Part, rng: Random) -> Iterator[None]:
    part.guess(rng)
    yield
    tightening = part.tighten(rng)
    while part.lower < part.upper:
        yield next(tightening)
