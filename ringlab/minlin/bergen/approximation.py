"""The whole approximation, over any direct sum of Bergen rings and their fiber products."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

from ringlab.algebra.integers import abbreviate
from ringlab.budget import deadline
from ringlab.errors import InputError, LimitError, TimeLimitError
from ringlab.minlin.approximating import checked_binary, joined_values, lightest, project
from ringlab.minlin.arguments import Assignment, seeded_random, values_of
from ringlab.minlin.bergen.compression import Found, Search
from ringlab.minlin.bergen.levels import top_stage
from ringlab.minlin.bergen.summands import PHASES, Summand
from ringlab.minlin.bergen.traces import Trace
from ringlab.minlin.consistency import any_solution, check_consistency
from ringlab.minlin.exact.progress import BoundsCallback
from ringlab.minlin.scaling import require_whole_weights, with_whole_weights
from ringlab.minlin.solutions import Solution, checked_budget
from ringlab.minlin.systems import System, derived_system
from ringlab.minlin.weights import Weight
from ringlab.stored import storable

_DERIVED = "derived here and not peer reviewed"


@storable("approximation")
@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Approximation(Solution):
    """A `Solution` from the FPT approximation.

    Unless the search was unlucky or was stopped, the cost is at most `factor` times the optimum.

    >>> result = approximate(System("GF(2)[x]/(x^3)", ["a = 0", "a = 1"]))
    >>> result.factor, result.factor_basis, result.published_factor
    (2, 'derived here and not peer reviewed', 24)
    """

    factor: int | None = None
    """The ring's `approximation_factor`. None if time ran out before it was known."""
    published_factor: int | None = None
    """The factor in the literature: 2 for Z/p^n, and for another Bergen ring the γ of its witness."""
    limit_reached: str | None = None
    """If a limit on size stopped the search, the message that names it."""
    trace: Trace = field(default_factory=Trace)
    """Its budgets and costs are multiplied by the common denominator of the weights."""

    @property
    def factor_is_proved(self) -> bool:
        """Whether `lower_bound` shows that the cost is within the factor, with no appeal to chance."""
        if self.cost is None or self.lower_bound is None:
            return False
        factor = 1 if self.factor is None else self.factor
        return self.cost <= factor * self.lower_bound

    @property
    def factor_basis(self) -> str | None:
        """What `factor` rests on: it is "published", or "derived here and not peer reviewed"."""
        if self.factor is None:
            return None
        if self.published_factor in (None, self.factor):
            return "published"
        return _DERIVED

    def to_dict(self) -> dict[str, Any]:
        return super().to_dict() | {
            "factor": self.factor,
            "factor_is_proved": self.factor_is_proved,
            "factor_basis": self.factor_basis,
            "published_factor": self.published_factor,
            "limit_reached": self.limit_reached,
        }

    def remarks(self) -> list[str]:
        """What is known of the factor and what that rests on, before the remarks of any solution."""
        lines = []
        if self.status == "feasible" and self.factor:
            claim = f"within a factor of {abbreviate(self.factor)} of the optimum"
            if self.factor_is_proved:
                lines.append(claim)
            elif self.stopped:
                lines.append(f"not shown to be {claim}")
            else:
                lines.append(f"{claim}, unless the search was unlucky")
        if self.factor_basis == _DERIVED and self.published_factor:
            published = abbreviate(self.published_factor)
            lines.append(f"the factor {self.factor} is {_DERIVED}; the published analysis gives {published}")
        lines += super().remarks()
        if self.limit_reached:
            lines.append(self.limit_reached)
        return lines

    def _repr_html_(self) -> str:
        if not self.trace:
            return super()._repr_html_()
        return super()._repr_html_() + self.trace._repr_html_()


class _Run:
    """The search over all local factors. `result` may be asked at any time."""

    def __init__(self, system: System, search: Search) -> None:
        self._system, self._search = system, search
        self._summands: list[Summand] = []
        self._known = Approximation(system=system)

    def search(self, k: int | None, report: BoundsCallback) -> None:
        if not self._prepare():
            return
        if k is None:
            self._try_every_k(report)
        else:
            self._try_one_k(k, report)

    def _prepare(self) -> bool:
        """Split the system over the local factors, and say whether its crisp equations are consistent."""
        system = self._system
        self._summands = [
            Summand(project(system, projection), *top_stage(projection.target))
            for projection in system.ring.decomposition().projections
        ]
        self._known = replace(
            self._known,
            factor=sum(summand.stage.factor for summand in self._summands),
            published_factor=sum(summand.published_factor for summand in self._summands),
        )
        crisp = derived_system(system.ring, [e for e in system if e.crisp])
        if clash := check_consistency(crisp).clash:
            self._known = replace(self._known, clash=clash)
            return False
        if any_solution(system) is None:
            self._known = replace(self._known, lower_bound=lightest(system))
        return True

    def _try_one_k(self, k: int, report: BoundsCallback) -> None:
        for summand in self._summands:
            summand.best = self._search.insert(summand.system, summand.stage, k, summand.stage.factor * k)
        self._show(report)

    def _try_every_k(self, report: BoundsCallback) -> None:
        for phase in PHASES:
            for summand in self._summands:
                for _ in phase(summand, self._search):
                    self._show(report)

    def _show(self, report: BoundsCallback) -> None:
        values = self.values()
        if values is not None:
            report(self._lower_bound(), self._system.cost(values) or 0)

    def _lower_bound(self) -> Weight:
        """An equation that fails over a local factor fails over the ring, so each bound there holds here."""
        return max([self._known.lower_bound or 0, *(summand.lower_bound for summand in self._summands)])

    def _found(self) -> list[Found]:
        return [summand.best for summand in self._summands if summand.best]

    def values(self) -> Assignment | None:
        found = self._found()
        if not found or len(found) < len(self._summands):
            return None
        return joined_values(self._system, [part.values for part in found])

    def result(self) -> Approximation:
        result = replace(self._known, lower_bound=self._lower_bound())
        values = self.values()
        if values is None:
            return result
        trace = Trace(step for part in self._found() for step in part.steps)
        return replace(result, assignment=values, trace=trace)


def approximate(
    system: System,
    *,
    time_limit: float | None = None,
    seed: int = 0,
    k: Weight | None = None,
    exhaustive: bool = False,
    progress: bool | BoundsCallback | None = None,
) -> Approximation:
    """The FPT approximation of Min-2-Lin, which `solve(system, method="bergen")` calls.

    This is the paper's algorithm, except that each level deletes the equations of its cut and hands only
    the rest of the budget down. That gives the factor 2 over a Bergen ring: see `approximation_factor`.

    In each local factor it tries k upwards from a lower bound, or only the `k` that is given. If it finds
    nothing, the status is `unknown`. A limit or Ctrl-C gives the best assignment so far. `exhaustive` lists
    shadows instead of sampling them, which makes the factor certain but suits only tiny systems.
    `progress` is as for `solve`.

    >>> result = approximate(System("Z/8", ["crisp: x = 4", "2*a = x", "3*a = b", "3*b = c", "3*c = a"]))
    >>> result.status, result.cost, result.factor
    ('optimal', 1, 2)
    """
    search = Search(seeded_random(seed), bool(exhaustive))
    with deadline(time_limit):
        return with_whole_weights(partial(_approximate, search), checked_binary(system), k, progress)


def _approximate(search: Search, system: System, k: int | None, report: BoundsCallback) -> Approximation:
    run = _Run(system.copy(), search)
    stopped, interrupted, limit_reached = False, False, None
    try:
        run.search(k, report)
    except (TimeLimitError, KeyboardInterrupt) as stop:
        stopped, interrupted = True, isinstance(stop, KeyboardInterrupt)
    except LimitError as error:
        if run.values() is None:
            raise
        stopped, limit_reached = True, str(error)
    return replace(run.result(), stopped=stopped, interrupted=interrupted, limit_reached=limit_reached)


def compress(
    system: System, assignment: Mapping[str, Any], k: int, *, seed: int = 0, exhaustive: bool = False
) -> Approximation:
    """One step of iterative compression over a local ring: from any assignment to one within the factor of k.

    The result is cheaper than `assignment`, or else its status is `unknown`.

    >>> system = System("Z/4", ["weight 9: a = 1", "weight 9: b = a", "b = 0"])
    >>> compress(system, {"a": 0, "b": 0}, 1).trace
    ring  level  ideal  k  equations  cost    guesses  cut  deleted  found by
    Z/4   0      (1)    1  3          9 -> 1  1        1    1        closest cut
    """
    stage, published_factor = top_stage(checked_binary(system).ring)
    require_whole_weights(system)
    values = values_of(system.unknowns, assignment, system.ring)
    cost = system.cost(values)
    if cost is None:
        raise InputError("compression starts from an assignment that satisfies every crisp equation")
    k = checked_budget(k)
    search = Search(seeded_random(seed), bool(exhaustive))
    found = search.compress(system, stage, Found(values, int(cost)), k, min(stage.factor * k, int(cost) - 1))
    result = Approximation(system=system, factor=stage.factor, published_factor=published_factor)
    if found is None:
        return result
    return replace(result, assignment=found.values, trace=Trace(found.steps))
