"""The whole algorithm of Theorem H: the rounds, the search for the budget, and the local factors."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import count
from typing import Any

from ringlab.algebra.integers import abbreviate
from ringlab.budget import deadline
from ringlab.certificates import SumGadget
from ringlab.errors import InputError, LimitError, TimeLimitError
from ringlab.markup import shorten
from ringlab.minlin.approximating import checked_binary, joined_values, lightest, packings, project
from ringlab.minlin.arguments import Assignment
from ringlab.minlin.consistency import check_consistency
from ringlab.minlin.exact.progress import BoundsCallback
from ringlab.minlin.majority.contraction import Contraction
from ringlab.minlin.majority.instances import Instance, Values, value_of
from ringlab.minlin.majority.rounds import Round, checked_search
from ringlab.minlin.scaling import with_whole_weights
from ringlab.minlin.solutions import Solution
from ringlab.minlin.systems import System, derived_system
from ringlab.properties import has_majority
from ringlab.rings import Ring
from ringlab.stored import storable

_BASIS = "derived here and not peer reviewed"
_GROWTH = 25
"""An instance is large once it has this many constraints for each equation."""
_SPARE_DELETIONS = 3
"""How far, in lightest equations, k goes past the lower bound even if that bound proves the factor."""


@storable("majority approximation")
@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class MajorityApproximation(Solution):
    """A `Solution` by Theorem H. Its cost is at most `factor` times the optimum, with no appeal to chance.

    >>> result = approximate(System("Z/4", ["2*u = 2", "u = v", "v = 0"]))
    >>> result.cost, result.factor, result.search
    (1, 3, 'exact')
    """

    factor: int | None = None
    """The factor that this run guarantees. None if it was stopped, or if the system is infeasible."""
    search: str = "exact"
    """What solved the permutation instances: "exact" for the branching, or "fpt" for Lemma 1."""
    limit_reached: str | None = None
    """If a limit on size stopped the run, the message that names it."""

    def to_dict(self) -> dict[str, Any]:
        return super().to_dict() | {
            "factor": self.factor,
            "factor_basis": self.factor and _BASIS,
            "search": self.search,
            "limit_reached": self.limit_reached,
        }

    def remarks(self) -> list[str]:
        """The factor and the search, before the remarks of any solution."""
        lines = []
        if self.factor:
            lines.append(
                f"within a factor of {abbreviate(self.factor)} of the optimum, by Theorem H ({_BASIS})"
            )
        lines.append(
            "Lemma 1 ran as stated" if self.search == "fpt" else "an exact search stood in for Lemma 1"
        )
        return [*lines, *super().remarks(), *filter(None, [self.limit_reached])]


def run_rounds(system: System, k: int, search: str = "exact") -> tuple[Assignment, int]:
    """Run rounds until each domain has one value, and lift that assignment. Also give the product F of their
    factors. Either the assignment costs at most F times the optimum, or k is less than that.

    For let an optimum descend. If it never costs more than k, then (a) holds in each round. If it does, then
    (a) held until then. So one budget serves for all rounds. A broken crisp equation counts with its weight.

    >>> run_rounds(System("Z/4", ["u = 3*v", "v = 1"]), k=0)
    ({'u': 3, 'v': 1}, 1)
    """
    instance, unknowns = Instance.of(system)
    steps: list[Contraction | Round] = []
    factor = 1
    while instance.size > 1:
        # The empty constraints have used a part of k. Taking it off saves time, but tends to raise the cost.
        is_large = len(instance.weights) > _GROWTH * len(system)
        left = max(k - instance.fixed_cost, 0) if is_large else k
        contraction = Contraction(instance, left)
        one_round = Round(contraction.merged, left, search)
        steps += [contraction, one_round]
        instance, factor = one_round.smaller, factor * one_round.factor
    values: Values = {}
    for step in reversed(steps):
        values = step.lift(values)
    element, reduce = system.ring.element, system.ring.algebra.reduce
    assignment = {name: element(reduce(value_of(w, values))) for name, w in unknowns.items()}
    return assignment, factor


@dataclass
class _Summand:
    """The system over one local factor, with its best assignment, which satisfies the crisp equations."""

    system: System
    values: Assignment
    lower_bound: int = 0
    factor: int = 1

    def solve(self, search: str) -> Iterator[None]:
        """Raise k until `run_rounds`, or else the lower bound, puts the best cost within a run's factor."""
        for bound, _ in packings(self.system):
            self.lower_bound = bound
            yield
        best = self.system.cost(self.values) or 0
        for budget in _budgets(self.lower_bound, _SPARE_DELETIONS * lightest(self.system)):
            k = min(budget, int(best))
            values, self.factor = run_rounds(self.system, k, search)
            cost = self.system.cost(values)
            if cost is not None and cost <= best:
                self.values, best = values, cost
            yield
            # The other case of `run_rounds` puts a whole number above k, so k + 1 is enough.
            if best <= k + 1 or (k > self.lower_bound and best <= self.factor * self.lower_bound):
                return


def _budgets(lower_bound: int, spare: int) -> Iterator[int]:
    """A small one, which soon gives an answer; the lower bound; a little more; and then doubles."""
    if spare < lower_bound:
        yield spare
    yield lower_bound
    for doublings in count():
        yield (lower_bound + spare) * 2**doublings


def _refuse_without_majority(ring: Ring) -> None:
    """If the question is undecided the run goes ahead, since `Round.lift` checks all that it needs."""
    gadget = has_majority(ring).certificate
    if isinstance(gadget, SumGadget):
        raise InputError(
            f"{shorten(str(ring))} has no majority, so it has no constant-factor FPT approximation unless "
            f'FPT = W[1] ({_BASIS}). Use method="exact" (--method exact). Its sum gadget:\n{gadget}'
        )


def _solutions(system: System, search: str) -> Iterator[MajorityApproximation]:
    """Ever better answers, of which only the last has a factor. The factors of the summands add."""
    _refuse_without_majority(system.ring)
    crisp = check_consistency(derived_system(system.ring, [e for e in system if e.crisp]))
    known = MajorityApproximation(system=system, search=search, clash=crisp.clash)
    if crisp.assignment is None:
        yield known
        return
    start = dict.fromkeys(system.unknowns, system.ring.zero) | crisp.assignment
    known = replace(known, assignment=start)
    yield known
    summands = [
        _Summand(project(system, projection), {name: projection(a) for name, a in start.items()})
        for projection in system.ring.decomposition().projections
    ]
    for summand in summands:
        for _ in summand.solve(search):
            values = joined_values(system, [part.values for part in summands])
            known = replace(known, assignment=values, lower_bound=max(part.lower_bound for part in summands))
            yield known
    yield replace(known, factor=sum(summand.factor for summand in summands))


def approximate(
    system: System,
    *,
    search: str = "exact",
    time_limit: float | None = None,
    progress: bool | BoundsCallback | None = None,
) -> MajorityApproximation:
    """The constant-factor approximation over a ring with a majority, which `solve(method="majority")` calls.

    `search="fpt"` runs Lemma 1 as stated, which makes the time 2^O(k log k)·poly(n) but lists each domain.
    A limit or Ctrl-C gives the best assignment so far, with no factor. `progress` is as for `solve`.

    >>> approximate(System("open_monomial", ["x*u = x*v", "u = 1", "v = 0"])).cost
    1
    """
    checked_search(search)

    def run(whole: System, budget: int | None, report: BoundsCallback) -> MajorityApproximation:
        known = MajorityApproximation(system=whole, search=search)
        try:
            for known in _solutions(whole, search):
                if known.cost is not None:
                    report(known.lower_bound or 0, known.cost)
        except (TimeLimitError, KeyboardInterrupt) as stop:
            return replace(known, stopped=True, interrupted=isinstance(stop, KeyboardInterrupt))
        except LimitError as error:
            return replace(known, stopped=True, limit_reached=str(error))
        return known

    with deadline(time_limit):
        return with_whole_weights(run, checked_binary(system), None, progress)
