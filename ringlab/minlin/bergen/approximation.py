"""The whole approximation, over any direct sum of Bergen rings and their fiber products."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Any

from ringlab.algebra.integers import abbreviate
from ringlab.budget import checkpoint, deadline
from ringlab.errors import InputError, LimitError, TimeLimitError
from ringlab.minlin.arguments import generator, values_of
from ringlab.minlin.bergen.compression import Found, OutOfWork, Search, budgets, lightest, weight
from ringlab.minlin.bergen.levels import Stage, top_stage
from ringlab.minlin.bergen.simple import checked_binary, project
from ringlab.minlin.bergen.traces import Trace
from ringlab.minlin.consistency import any_solution, check_consistency
from ringlab.minlin.solutions import Solution, checked_budget
from ringlab.minlin.systems import System

_REPEATS = (1, 4, 16)
"""How many times the usual trials a doubtful failure gets, in turn."""
_POLISH = 2_000_000
"""The work that may go into lowering a cost that is already within the factor."""
_DEEPEST_POLISH = 64


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Approximation(Solution):
    """A `Solution` from the paper's algorithm.

    Unless the search was unlucky or was stopped, the cost is at most `factor` times the optimum.
    """

    factor: int | None = None
    """The factor that the paper proves for the ring. None if time ran out before it was known."""
    trace: Trace = field(default_factory=Trace)

    @property
    def factor_is_proved(self) -> bool:
        """Whether `lower_bound` shows that the cost is within the factor, with no appeal to chance."""
        return self.cost is not None and self.cost <= (self.factor or 1) * (self.lower_bound or 0)

    def to_dict(self) -> dict[str, Any]:
        return super().to_dict() | {"factor": self.factor, "factor_is_proved": self.factor_is_proved}

    def remarks(self) -> list[str]:
        if self.status != "feasible":
            return super().remarks()
        doubt = "" if self.factor_is_proved else ", unless the search was stopped too soon or was unlucky"
        return [
            f"within a factor of {abbreviate(self.factor or 1)} of the optimum{doubt}",
            *super().remarks(),
        ]

    def _repr_html_(self) -> str:
        return super()._repr_html_() + (self.trace._repr_html_() if self.trace else "")


@dataclass
class _Summand:
    """The system over one local factor, and the best values so far."""

    system: System
    stage: Stage
    factor: int
    best: Found | None = None

    def tighten(self, search: Search) -> None:
        """Repeat the trials that, had they worked, would show the cost to be outside the factor."""
        for repeats in _REPEATS:
            again = replace(search, repeats=repeats, has_sampled=False)
            self.best = self.best and again.tighten(self.system, self.stage, self.best, self.factor)
            if search.exhaustive or not again.has_sampled:
                return

    def polish(self, search: Search) -> None:
        """Go on compressing for a while, though no theorem promises anything more."""
        if max(map(len, self.stage.chains)) > _DEEPEST_POLISH:
            return
        search = replace(search, work=_POLISH)
        with suppress(OutOfWork, LimitError):
            for k in budgets(self.system, self.best.cost if self.best else 0):
                while self.best and 0 < k < self.best.cost:
                    if not (
                        found := search.compress(self.system, self.stage, self.best, k, self.best.cost - 1)
                    ):
                        break
                    self.best = found
        checkpoint()


def _summands(system: System) -> Iterator[_Summand]:
    for projection in system.ring.decomposition().projections:
        yield _Summand(project(system, projection), *top_stage(projection.target))


def approximate(
    system: System,
    *,
    time_limit: float | None = None,
    seed: int = 0,
    k: int | None = None,
    exhaustive: bool = False,
) -> Approximation:
    """The paper's FPT approximation of Min-2-Lin, which `solve(system, method="bergen")` calls.

    It tries k = 0, 1, 2, ... in each local factor, or only the `k` that is given. If it finds nothing,
    at that k or within the time limit, the status is `unknown`. `exhaustive` lists shadows instead of
    sampling them, which makes the factor certain but suits only tiny systems.

    >>> result = approximate(System("Z/8", ["crisp: x = 4", "2*a = x", "3*a = b", "3*b = c", "3*c = a"]))
    >>> result.status, result.cost, result.factor
    ('optimal', 1, 24)
    """
    system, search = checked_binary(system).copy(), Search(generator(seed), bool(exhaustive))
    k = None if k is None else checked_budget(k)
    summands: list[_Summand] = []
    factor, lower_bound, stopped = None, 0, False
    with deadline(time_limit):
        try:
            summands = list(_summands(system))
            factor = sum(summand.factor for summand in summands)
            if clash := check_consistency(System(system.ring, [e for e in system if e.crisp])).clash:
                return Approximation(system=system, clash=clash, factor=factor)
            lower_bound = lightest(system) if any_solution(system) is None else 0
            _search(summands, search, k)
        except (TimeLimitError, KeyboardInterrupt):
            stopped = True
    found = [summand.best for summand in summands if summand.best]
    result = Approximation(system=system, lower_bound=lower_bound, factor=factor, stopped=stopped)
    if not summands or len(found) < len(summands):
        return result
    join = system.ring.decomposition().join
    values = {name: join(part.values[name] for part in found) for name in system.unknowns}
    return replace(result, assignment=values, trace=Trace(step for part in found for step in part.steps))


def _search(summands: list[_Summand], search: Search, k: int | None) -> None:
    if k is not None:
        for summand in summands:
            summand.best = search.insert(summand.system, summand.stage, k, summand.stage.loss * k)
        return
    for summand in summands:
        total = weight(summand.system)
        summand.best = search.ascend(summand.system, summand.stage, total, total)
    for summand in summands:
        summand.tighten(search)
    for summand in summands:
        summand.polish(search)


def compress(
    system: System, assignment: Mapping[str, Any], k: int, *, seed: int = 0, exhaustive: bool = False
) -> Approximation:
    """One step of iterative compression over a local ring: from any assignment to one within the factor of k.

    The result is cheaper than `assignment`, or else its status is `unknown`.

    >>> system = System("Z/4", ["weight 9: a = 1", "weight 9: b = a", "b = 0"])
    >>> compress(system, {"a": 0, "b": 0}, 1).trace
    ring  level  ideal  k  equations  cost    guesses  cut  found by
    Z/4   0      (1)    1  3          9 -> 1  1        1    closest cut
    """
    stage, factor = top_stage(checked_binary(system).ring)
    values = values_of(system.unknowns, assignment, system.ring)
    if (cost := system.cost(values)) is None:
        raise InputError("compression starts from an assignment that satisfies every crisp equation")
    k, search = checked_budget(k), Search(generator(seed), bool(exhaustive))
    found = search.compress(system, stage, Found(values, cost), k, min(stage.loss * k, cost - 1))
    if not found:
        return Approximation(system=system, factor=factor)
    return Approximation(system=system, assignment=found.values, factor=factor, trace=Trace(found.steps))
