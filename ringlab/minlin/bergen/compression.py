"""Iterative compression down a chain of ideals: the search that joins the stages."""

import math
import random
from bisect import bisect_left
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

from ringlab.budget import checkpoint
from ringlab.minlin.approximating import lightest, packings
from ringlab.minlin.arguments import Assignment
from ringlab.minlin.bergen.contested import level_cuts
from ringlab.minlin.bergen.cuts import conformal_cuts
from ringlab.minlin.bergen.descents import Descent, Origin
from ringlab.minlin.bergen.graphs import ClassGraph, Cut
from ringlab.minlin.bergen.guesses import guesses
from ringlab.minlin.bergen.levels import Stage, is_solvable
from ringlab.minlin.bergen.shadows import Shadows, cut_size
from ringlab.minlin.bergen.simple import homogenise, shift
from ringlab.minlin.bergen.traces import Step, Trace
from ringlab.minlin.consistency import any_solution
from ringlab.minlin.equations import Equation, total_weight
from ringlab.minlin.flows import Vertices
from ringlab.minlin.systems import System, derived_system
from ringlab.rings import Coset

_MOST_TRIALS = 1024
"""The most shadows that are sampled for one guess, in a first attempt."""
_MANY_EQUATIONS = 100
"""From so many equations on, compression starts from those outside a packing of clashes."""


class OutOfWork(Exception):
    """A `Search` has spent its `work`."""


@dataclass(frozen=True)
class Found:
    """Values that satisfy the crisp equations, their cost, and the compressions that led to them."""

    values: Assignment
    cost: int
    steps: tuple[Step, ...] = ()


class Attempt(NamedTuple):
    """A cut, what it leaves for the next ideal, the number of guesses so far, and how it was found."""

    cut: Cut
    descent: Descent
    guesses: int
    sampled: bool


def budgets(system: System, least: int, most: int) -> Iterator[int]:
    """Each k from `least` to `most`. Under large weights, the steps are larger."""
    k, step = least, lightest(system)
    while k < most:
        yield k
        k += max(step, k // 8)
    yield most


@dataclass
class Search:
    """Each method looks for values in the ideal of a stage that cost at most `limit`.

    If the optimum is at most k and `limit` is at least `stage.factor * k`, it finds some with positive
    probability, and for certain if `exhaustive`. None proves nothing.
    """

    rng: random.Random
    exhaustive: bool = False
    repeats: int = 1
    work: float = math.inf
    """How many more edges and equations may be looked at, which unlike a time limit is reproducible."""
    has_sampled: bool = False

    def spend(self, work: int) -> None:
        checkpoint()
        self.work -= work
        if self.work < 0:
            raise OutOfWork

    def insert(self, system: System, stage: Stage, k: int, limit: int) -> Found | None:
        """Values for the whole system, by iterative compression.

        An equation that has no solution in the ideal even alone is broken by every assignment. Its weight is
        paid at once, out of both k and the limit, and the other equations are inserted one by one.
        """
        self.spend(len(system))
        solvable, unsolvable = _by_solvability(system, stage)
        if any(e.crisp for e in unsolvable):
            return None
        paid = int(total_weight(unsolvable))
        if paid > limit:
            return None
        # Over the zero ideal there is nothing left to search, so any cost within the limit will do.
        if paid > k and stage.partitions:
            return None
        found = self._insert_in_order(solvable, stage, k - paid, limit - paid)
        if found is None:
            return None
        values = dict.fromkeys(system.unknowns, system.ring.zero) | found.values
        return Found(values, int(total_weight(system.violated(values))), found.steps)

    def _insert_in_order(self, equations: list[Equation], stage: Stage, k: int, limit: int) -> Found | None:
        """Iterative compression: extend the values to more equations, and compress if they cost too much.

        After each round, `found` costs at most the limit on the equations of `prefix`. The optimum of a
        prefix is at most that of the whole, so one k serves every round. A round adds at least one equation,
        and takes O(log n) checks of consistency and at most one compression.

        Any order will do that has the crisp equations first. In a long system, one early error could
        otherwise make a round for each of the many equations that disagree with it.
        """
        zeros = {name: stage.ring.zero for e in equations for name in e.unknowns}
        found = Found(zeros, 0)
        prefix = System(stage.ring)
        if len(equations) >= _MANY_EQUATIONS:
            if (start := self._outside_clashes(equations, stage, limit)) is None:
                return None
            found = Found(zeros | start, 0)
            broken = derived_system(stage.ring, equations).violated(found.values)
            prefix = derived_system(stage.ring, _without(equations, broken))
            equations = [*prefix, *broken]
        while len(prefix) < len(equations):
            # Take the equations that fit those satisfied so far, and then one that does not.
            satisfied = _without(prefix, prefix.violated(found.values))
            count, solution = self._longest_run(satisfied, equations[len(prefix) :], stage)
            prefix = derived_system(stage.ring, equations[: len(prefix) + count + 1])

            within_limit = self._bring_within(prefix, stage, found.values | solution, k, limit, found.steps)
            if within_limit is None:
                return None
            found = within_limit
        return found

    def _outside_clashes(self, equations: list[Equation], stage: Stage, limit: int) -> Assignment | None:
        """A solution of what a packing of clashes leaves, or None if no values can be within the limit."""
        within, left = stage.ideal if stage.depth else None, equations
        for bound, rest in packings(derived_system(stage.ring, equations), within):
            self.spend(len(left := rest))
            if bound > limit:
                return None
        return any_solution(derived_system(stage.ring, left), within)

    def _bring_within(
        self, system: System, stage: Stage, values: Assignment, k: int, limit: int, steps: tuple[Step, ...]
    ) -> Found | None:
        """These values if they cost at most the limit, and else what one compression makes of them."""
        cost = system.cost(values)
        if cost is None:  # The crisp equations come first, so they are inconsistent.
            return None
        found = Found(values, int(cost), steps)
        if cost <= limit:
            return found
        if k == 0:
            return None
        cheaper = self.compress(system, stage, found, k, limit)
        if cheaper is None:
            return None
        return Found(values | cheaper.values, cheaper.cost, cheaper.steps)

    def _longest_run(
        self, kept: list[Equation], more: list[Equation], stage: Stage
    ) -> tuple[int, Assignment]:
        """How many of `more` are consistent with `kept`, and a solution of them all."""

        @cache
        def solution(count: int) -> Assignment | None:
            self.spend(len(kept) + count)
            return any_solution(
                derived_system(stage.ring, kept + more[:count]), stage.ideal if stage.depth else None
            )

        count = len(more)
        if solution(count) is None:
            count = bisect_left(range(count), True, key=lambda n: solution(n + 1) is None)
        return count, solution(count) or {}

    def compress(self, system: System, stage: Stage, start: Found, k: int, limit: int) -> Found | None:
        """Find cheaper values than `start`: try cuts until the levels below one of them succeed.

        A cut fixes the class of each unknown and deletes the equations that the classes rule out. What is
        left is a problem over the next ideal, so the depth of the recursion is the length of the chain.
        """
        for cut, descent, guessed, sampled in self.attempts(system, stage, start.values, k):
            below = self._descend(stage, descent, limit)
            if below is None:
                continue
            values, trace = below
            cost = system.cost(values)
            if cost is None or cost > limit:
                continue
            step = Step(
                ideal=stage.ideal,
                level=stage.depth,
                k=k,
                equations=len(system),
                before=start.cost,
                after=int(cost),
                guesses=guessed,
                cut=cut,
                sampled=sampled,
                below=trace,
                deleted=descent.deleted,
            )
            return Found(values, step.after, (*start.steps, step))
        return None

    def attempts(self, system: System, stage: Stage, values: Assignment, k: int) -> Iterator[Attempt]:
        """The ways down from `values`. If the optimum is at most k, one should be within its budget."""
        homogenised = homogenise(system, values)
        graph = ClassGraph(homogenised.system, stage, homogenised.broken.unknowns)
        self.spend(len(graph.edges))
        origin = Origin(system, stage, homogenised.offset)
        largest_budget: dict[object, int] = {}
        for cut, paid, guessed, sampled in self._cuts(graph, homogenised.broken, k):
            self.spend(len(system))
            descent = origin.descent(cut, k, paid)
            if descent is None:
                continue
            key = descent.key
            if key not in largest_budget or largest_budget[key] < descent.budget:
                largest_budget[key] = descent.budget
                yield Attempt(cut, descent, guessed, sampled)

    def _cuts(self, graph: ClassGraph, broken: System, k: int) -> Iterator[tuple[Cut, int, int, bool]]:
        """Each cut, with what its guess has paid, the number of guesses so far, and whether it is sampled."""
        # The closest conformal cuts of every guess come first, since they are cheap.
        made = []
        for guess in guesses(graph, broken, k, self.spend):
            made.append(guess)
            for cut in conformal_cuts(guess.graph, cut_size(graph, k - guess.paid)):
                self.spend(len(graph.edges))
                yield cut, guess.paid, len(made), False
        if graph.stage.is_last:
            return

        # Shadow removal follows, for the guesses that have any budget left, the smallest budget first.
        for guess in sorted(made, key=lambda guess: -guess.paid):
            if guess.paid == k:
                continue
            self.spend(len(graph.edges) * len(graph.unknowns))
            self.has_sampled = True
            shadows = Shadows(guess.graph, cut_size(graph, k - guess.paid))
            samples = shadows.every() if self.exhaustive else self._samples(shadows)
            for cut in level_cuts(guess.graph, samples, k - guess.paid):
                yield cut, guess.paid, len(made), True

    def _samples(self, shadows: Shadows) -> Iterator[Vertices]:
        """The sides of a cut of j edges are all drawn with probability 4^-j, so try a few times 4^j."""
        for _ in range(self.repeats * min(_MOST_TRIALS, 4 * 4 ** min(shadows.size, _MOST_TRIALS))):
            self.spend(len(shadows.graph.edges))
            yield shadows.sample(self.rng)

    def _descend(self, stage: Stage, descent: Descent, limit: int) -> tuple[Assignment, Trace] | None:
        """Solve what is left of each part over its next ideal, and lift the values."""
        parts: list[Assignment] = []
        steps: list[Step] = []
        for remainder, lower in zip(descent.remainders, stage.below, strict=True):
            room = limit - remainder.deleted
            if room < 0:
                return None
            # A cut that is over its budget still gets the search with k = 0, which is cheap and may do.
            k = max(0, min(descent.budget, room))
            level = shift(remainder.kept, remainder.offset)
            if len(descent.remainders) == 1:
                found = self.insert(level.system, lower, k, room)
            else:
                found = self._within_factor(level.system, lower, k, room)
            if found is None:
                return None
            parts.append(level.lift(found.values))
            steps += found.steps
        return stage.join(parts), Trace(steps)

    def _within_factor(self, system: System, stage: Stage, most: int, limit: int) -> Found | None:
        """Approximate the system's own optimum: a part of a fiber product does not know its share of k."""
        for k in budgets(system, 0, most):
            if found := self.insert(system, stage, k, min(limit, stage.factor * k)):
                return self.tighten(system, stage, found, lightest(system))
        return None

    def tighten(self, system: System, stage: Stage, found: Found, lower_bound: int) -> Found:
        """Search at the largest k that would put `found` outside the factor, while that works."""
        while (k := (found.cost - 1) // stage.factor) >= lower_bound:
            cheaper = self.insert(system, stage, k, stage.factor * k)
            if cheaper is None:
                break
            found = cheaper
        return found


def _without(equations: Iterable[Equation], others: Iterable[Equation]) -> list[Equation]:
    """Two equal equations may both occur, so they are told apart by identity."""
    gone = set(map(id, others))
    return [e for e in equations if id(e) not in gone]


def _by_solvability(system: System, stage: Stage) -> tuple[list[Equation], list[Equation]]:
    """The equations that each have a solution in the ideal, crisp and heavy ones first; and the others."""
    cosets = dict.fromkeys(system.unknowns, Coset(0, stage.ideal))
    solvable, unsolvable = [], []
    for equation in sorted(system, key=lambda e: (not e.crisp, -(e.weight or 0))):
        checkpoint()
        if is_solvable(equation, cosets):
            solvable.append(equation)
        else:
            unsolvable.append(equation)
    return solvable, unsolvable
