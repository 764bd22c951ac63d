"""The exact solver: it settles the crisp equations, splits the system into parts, and keeps their bounds."""

from collections.abc import Mapping, Sequence
from functools import partial
from math import inf
from operator import attrgetter
from random import Random

from more_itertools import chunked

from ringlab.budget import checkpoint
from ringlab.errors import TimeLimitError
from ringlab.minlin.encoding import Encoding
from ringlab.minlin.equations import Equation
from ringlab.minlin.exact.cores import RowPart
from ringlab.minlin.exact.parts import Part
from ringlab.minlin.exact.progress import BoundsCallback
from ringlab.minlin.exact.routes import ROUTES
from ringlab.minlin.exact.signed.contraction import Contraction
from ringlab.minlin.exact.simplification import Simplification, merge_equal_rows
from ringlab.minlin.exact.turns import bounds_in_turns
from ringlab.minlin.exact.weights import Rescaling
from ringlab.minlin.linear.arithmetic import ONE, Residues, Row, Values, are_binary
from ringlab.minlin.linear.coprime import factors_of
from ringlab.minlin.solutions import Solution
from ringlab.minlin.systems import System
from ringlab.rings import Coset

_FEWEST_IN_BULK, _FEWEST_SIGNED_IN_BULK = 10_000, 50_000
"""From so many equations on, arrays win back the time that numpy takes to load. A dense signed graph
has a good start of its own."""
_WORK_NEAR_ERRORS = 100
"""For each equation of a long system. After that, the work on all its rows is worth its while."""


def solve_exactly(
    system: System, cosets: Mapping[str, Coset], at_most: int | None, rng: Random, report: BoundsCallback
) -> Solution:
    """The best solution that can be had before the deadline."""
    search, stop = _Search(system, cosets, at_most, rng, report), None
    try:
        search.factors.retrying(search.run)
    except (TimeLimitError, KeyboardInterrupt) as error:
        stop = type(error)
        # A long system takes a while to get a first assignment, so it is given 0 if that is allowed.
        is_waiting = search.values is None and len(system) >= _FEWEST_IN_BULK and not cosets
        if is_waiting and not any(e.crisp and e.right for e in system):
            search.values = {}
    return Solution(
        system=system,
        cosets=cosets,
        assignment=None if search.values is None else search.encoding.assignment(search.values),
        lower_bound=search.lower,
        clash=search.clash,
        cores=search.cores,
        routes=search.routes,
        stopped=stop is not None,
        interrupted=stop is KeyboardInterrupt,
    )


class _Search:
    """Wherever it is stopped, it holds the best assignment so far, and the best bound with its reasons."""

    def __init__(
        self,
        system: System,
        cosets: Mapping[str, Coset],
        at_most: int | None,
        rng: Random,
        report: BoundsCallback,
    ) -> None:
        self._system, self._at_most, self._rng, self._report = system, at_most, rng, report
        self.factors = factors_of(system.ring)
        self.encoding = Encoding(system, cosets, self.factors)
        self.values: Values | None = None
        self.lower = 0
        self._upper: float = inf
        self.clash: tuple[Equation, ...] = ()
        self.cores: tuple[tuple[Equation, ...], ...] = ()
        self.routes: tuple[str, ...] = ()
        is_network = system.ring.order == 2 and len(system) > 3 * len(system.unknowns)
        fewest = _FEWEST_SIGNED_IN_BULK if is_network else _FEWEST_IN_BULK
        self._is_long = len(system) >= fewest and isinstance(self.factors.whole, Residues) and not cosets

    def run(self) -> None:
        if not (self._is_long and self._in_bulk()):
            self._in_rows()

    def _is_answered(self, lower: int, upper: int) -> bool:
        """Report the bounds, and say whether they are close enough."""
        lower, upper = max(lower, self.lower), int(min(upper, self._upper))
        self._report(lower, upper)
        return lower == upper or (self._at_most is not None and not lower <= self._at_most < upper)

    def _in_bulk(self) -> bool:
        """Find an assignment in arrays, look for a proof near its errors, and say whether that is enough."""
        from ringlab.minlin.exact.large import LongSystem  # It loads numpy.

        long = LongSystem.of(self._system, self.factors, self._rng)
        if long is None:
            return False
        try:
            for _ in long.first_steps():
                if long.is_feasible() and self._is_answered(0, long.exact_cost()):
                    return True
        finally:
            if long.is_feasible():
                self.values, self._upper = long.assignment(), long.exact_cost()
        if not long.is_feasible() or (part := long.part()) is None:
            return False
        origin = self.values or {}
        try:
            for bounds in bounds_in_turns([part], ROUTES, self._rng):
                if self._is_answered(*bounds):
                    return True
                if part.spent > _WORK_NEAR_ERRORS * part.size:
                    break
                checkpoint()
        finally:
            self._keep_assignment(origin, part.values(), part.upper)
            self._keep_bound(part.lower, [part])
        return False

    def _in_rows(self) -> None:
        """Move the origin to a solution of the crisp equations, reduce, and search each part."""
        factors, equations = self.factors, list[Equation]()
        for block in chunked(self._system, 4096):  # Those of a system in arrays have to be made.
            equations += block
            if len(block) == 4096:
                checkpoint()
        if self.values is None:
            crisp = [e for e in equations if e.weight is None]
            rows = self.encoding.rows(crisp)
            answer = factors.solve(rows)
            if isinstance(answer, list):
                self.clash = tuple(crisp[position] for position in factors.minimal(rows, answer))
                return
            self.values = answer
        origin = self.values

        scale = Rescaling([int(e.weight) for e in equations if e.weight is not None])
        distinct = {e.weight for e in equations}
        soft = {weight: scale.weight(int(weight)) for weight in distinct if weight is not None}
        # With the crisp equations solved at the origin, they need only outweigh all the others together.
        hard = 1 + sum(soft[e.weight] for e in equations if e.weight is not None)
        weights = [hard if e.weight is None else soft[e.weight] for e in equations]
        rows = self._moved(self.encoding.rows(equations), origin)
        reduced: Contraction | Simplification[RowPart]
        if self._system.ring.order == 2 and are_binary(rows.values()):
            reduced = Contraction(factors, rows, weights, hard)
        else:
            merge_equal_rows(factors.whole, rows, weights)
            new_part = partial(
                RowPart, factors, weights=weights, hard=hard, has_guess=self._is_long and self._upper < inf
            )
            reduced = Simplification(factors.whole, rows, new_part)
        try:
            for bounds in bounds_in_turns(reduced.parts, ROUTES, self._rng):
                if self._is_answered(*(scale.original(reduced.fixed_cost + bound) for bound in bounds)):
                    break
                checkpoint()
        finally:
            lower, upper = (
                scale.original(reduced.fixed_cost + sum(map(attrgetter(side), reduced.parts)))
                for side in ("lower", "upper")
            )
            self._keep_assignment(origin, reduced.values(), upper)
            self._keep_bound(lower, reduced.parts, ("contraction",) if reduced.fixed_cost else ())

    def _keep_assignment(self, origin: Values, changes: Values, cost: int) -> None:
        if cost <= self._upper:
            add, self._upper = self.factors.whole.add, cost
            self.values = origin | {u: add(origin.get(u, 0), change) for u, change in changes.items()}

    def _keep_bound(self, lower: int, parts: Sequence[Part], reductions: tuple[str, ...] = ()) -> None:
        """The route of the largest bound comes first."""
        if lower >= self.lower:
            self.lower, equations = lower, self._system._equations
            self.cores = tuple(tuple(equations[i] for i in core) for part in parts for core in part.cores)
            names = [part.route for part in sorted(parts, key=lambda part: part.lower, reverse=True)]
            self.routes = (*filter(None, dict.fromkeys(names)), *reductions)

    def _moved(self, rows: dict[int, Row], origin: Values) -> dict[int, Row]:
        """The rows in the differences of their unknowns from `origin`."""
        for number, row in rows.items() if origin else ():
            if number % 64 == 0:
                checkpoint()
            row[ONE] = self.factors.whole.evaluate(row, origin)
            if not row[ONE]:
                del row[ONE]
        return rows
