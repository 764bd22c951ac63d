"""Iterative compression down a chain of ideals: the search that joins the stages."""

import math
import random
from bisect import bisect_left
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cache

from ringlab.budget import checkpoint
from ringlab.minlin.arguments import Assignment
from ringlab.minlin.bergen.branching import cuts_within
from ringlab.minlin.bergen.cuts import conformal_cuts
from ringlab.minlin.bergen.flows import Vertices
from ringlab.minlin.bergen.graphs import ClassGraph, Cut
from ringlab.minlin.bergen.guesses import Guess, guesses
from ringlab.minlin.bergen.levels import Stage, is_solvable
from ringlab.minlin.bergen.shadows import Shadows, cut_size
from ringlab.minlin.bergen.simple import homogenise, shift
from ringlab.minlin.bergen.traces import Step, Trace
from ringlab.minlin.consistency import any_solution
from ringlab.minlin.equations import Equation
from ringlab.minlin.systems import System
from ringlab.rings import Coset, Element

_MOST_TRIALS = 1024
"""The most shadows that are sampled for one guess, in a first attempt."""


class OutOfWork(Exception):
    """A `Search` has spent its `work`."""


@dataclass(frozen=True)
class Found:
    """Values that satisfy the crisp equations, their cost, and the compressions that led to them."""

    values: Assignment
    cost: int
    steps: tuple[Step, ...] = ()


def weight(equations: Iterable[Equation]) -> int:
    return sum(e.weight or 0 for e in equations)


def lightest(system: System) -> int:
    """The least that a deletion costs."""
    return min((e.weight for e in system if e.weight), default=1)


def budgets(system: System, most: int) -> Iterator[int]:
    """k = 0, 1, 2, ... up to `most`. Under large weights, the steps are larger."""
    k, step = 0, lightest(system)
    while k < most:
        yield k
        k += max(step, k // 8)
    yield most


def _offset(origin: dict[str, list[Element]], cut: Cut, part: int) -> Assignment:
    """The origin moved into the cut's classes, and reduced modulo the next ideal so that repeats show."""
    ideal = cut.graph.stage.below[part].ideal
    moves = {name: coset.representative for name, coset in cut.classes(part).items()}
    return {name: Coset(a[part] + moves.get(name, 0), ideal).representative for name, a in origin.items()}


@dataclass
class Search:
    """Each method looks for values in the ideal of a stage that cost at most `limit`.

    If the optimum is at most k and `limit` is at least `stage.loss * k`, it finds some with positive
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
        """Add the equations one by one, and compress whenever the deleted ones weigh more than the limit."""
        ring = system.ring
        values = dict.fromkeys(system.unknowns, ring.zero)
        cosets = dict.fromkeys(system.unknowns, Coset(0, stage.ideal))
        self.spend(len(system))
        lost: list[Equation] = []
        waiting: list[Equation] = []
        for e in sorted(system, key=lambda e: (not e.crisp, -(e.weight or 0))):
            checkpoint()
            (waiting if is_solvable(e, cosets) else lost).append(e)
        # Over the zero ideal there is nothing left to search, so any cost within the limit will do.
        paid = weight(lost)
        if paid > (k if stage.partitions else limit) or any(e.crisp for e in lost):
            return None
        kept: list[Equation] = []
        steps: tuple[Step, ...] = ()
        done = 0
        while done < len(waiting):
            count, solution = self._longest_run(kept, waiting[done:], stage)
            values |= solution
            done += count + 1
            prefix = System(ring, waiting[:done])
            if (cost := prefix.cost(values)) is None:
                return None
            if paid + cost > limit:
                if paid == k:
                    return None
                if not (found := self.compress(prefix, stage, Found(values, cost), k - paid, limit - paid)):
                    return None
                values, steps = values | found.values, steps + found.steps
            deleted = set(map(id, prefix.violated(values)))
            kept = [e for e in prefix if id(e) not in deleted]
        return Found(values, weight(system.violated(values)), steps)

    def _longest_run(
        self, kept: list[Equation], more: list[Equation], stage: Stage
    ) -> tuple[int, Assignment]:
        """How many of `more` are consistent with `kept`, and a solution of them all."""

        @cache
        def solution(count: int) -> Assignment | None:
            self.spend(len(kept) + count)
            return any_solution(System(stage.ring, kept + more[:count]), stage.ideal if stage.depth else None)

        count = len(more)
        if solution(count) is None:
            count = bisect_left(range(count), True, key=lambda n: solution(n + 1) is None)
        return count, solution(count) or {}

    def compress(self, system: System, stage: Stage, start: Found, k: int, limit: int) -> Found | None:
        """Find cheaper values than `start`, by guessing at the unknowns of the equations that it breaks."""
        homogenised = homogenise(system, start.values)
        graph = ClassGraph(homogenised.system, stage, homogenised.broken.unknowns)
        self.spend(len(graph.edges))
        origin = {name: stage.split(a) for name, a in homogenised.offset.items()}
        systems = stage.systems(system)
        tried: dict[tuple[int, ...], int] = {}
        for count, guess, cut, sampled in self._cuts(graph, homogenised.broken, k):
            offsets = [_offset(origin, cut, part) for part in range(len(systems))]
            left = stage.spread * (k - guess.paid) + len(systems) * guess.paid
            key = tuple(a.vector for offset in offsets for a in offset.values())
            if tried.get(key, -1) >= left:
                continue
            tried[key] = left
            if (below := self._descend(systems, stage, offsets, left, limit)) is None:
                continue
            values, steps = below
            if (cost := system.cost(values)) is not None and cost <= limit:
                sizes = stage.depth, k, len(system), start.cost, cost, count
                return Found(values, cost, (*start.steps, Step(stage.ideal, *sizes, cut, sampled, steps)))
        return None

    def _cuts(self, graph: ClassGraph, broken: System, k: int) -> Iterator[tuple[int, Guess, Cut, bool]]:
        """The closest conformal cuts of every guess, which are cheap, and then those of shadow removal."""
        made = []
        for guess in guesses(graph, broken, k, self.spend):
            made.append(guess)
            for cut in conformal_cuts(guess.graph, cut_size(graph, k - guess.paid)):
                self.spend(len(graph.edges))
                yield len(made), guess, cut, False
        if graph.stage.is_last:
            return
        for guess in sorted(made, key=lambda guess: -guess.paid):
            if guess.paid == k:
                continue
            self.spend(len(graph.edges) * len(graph.unknowns))
            self.has_sampled = True
            shadows = Shadows(guess.graph, cut_size(graph, k - guess.paid))
            samples = shadows.every() if self.exhaustive else self._samples(shadows)
            for cut in cuts_within(guess.graph, samples, k - guess.paid):
                yield len(made), guess, cut, True

    def _samples(self, shadows: Shadows) -> Iterator[Vertices]:
        """The sides of a cut of j edges are all drawn with probability 4^-j, so try a few times 4^j."""
        for _ in range(self.repeats * min(_MOST_TRIALS, 4 * 4 ** min(shadows.size, _MOST_TRIALS))):
            self.spend(len(shadows.graph.edges))
            yield shadows.sample(self.rng)

    def _descend(
        self, systems: list[System], stage: Stage, offsets: list[Assignment], k: int, limit: int
    ) -> tuple[Assignment, Trace] | None:
        """Solve each part over its next ideal, where their optima add up to at most k, and lift."""
        parts: list[Assignment] = []
        steps: list[Step] = []
        for system, lower, offset in zip(systems, stage.below, offsets, strict=True):
            level = shift(system, offset)
            if len(systems) == 1:
                found = self.insert(level.system, lower, min(k, limit), limit)
            elif found := self.ascend(level.system, lower, min(k, limit), limit):
                found = self.tighten(level.system, lower, found, lower.loss)
            if not found:
                return None
            parts.append(level.lift(found.values))
            steps += found.steps
        return stage.join(parts), Trace(steps)

    def ascend(self, system: System, stage: Stage, most: int, limit: int) -> Found | None:
        """The first success as k grows to `most`."""
        attempts = (self.insert(system, stage, k, min(limit, stage.loss * k)) for k in budgets(system, most))
        return next(filter(None, attempts), None)

    def tighten(self, system: System, stage: Stage, found: Found, factor: int) -> Found:
        """Search at the largest k that would put `found` outside the factor, while that works."""
        while (k := (found.cost - 1) // factor) >= lightest(system):
            if not (better := self.insert(system, stage, k, stage.loss * k)):
                break
            found = better
        return found
