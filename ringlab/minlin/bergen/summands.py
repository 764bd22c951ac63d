"""The search over one local factor of the ring, phase by phase."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace

from ringlab.budget import checkpoint
from ringlab.errors import LimitError
from ringlab.minlin.approximating import packings
from ringlab.minlin.bergen.compression import Found, OutOfWork, Search, budgets
from ringlab.minlin.bergen.levels import Stage
from ringlab.minlin.equations import total_weight
from ringlab.minlin.systems import System

_REPEATS = (1, 4, 16)
"""How many times the usual trials a doubtful failure gets, in turn."""
_POLISH = 2_000_000
"""The work that may go into lowering a cost that is already within the factor."""
_DEEPEST_POLISH = 64


@dataclass
class Summand:
    """The system over one local factor, whose crisp equations are consistent, and what is known of it.

    A phase yields now and then, with `best` and `lower_bound` up to date, so that they can be shown.
    """

    system: System
    stage: Stage
    published_factor: int
    best: Found | None = None
    lower_bound: int = 0

    def start(self, search: Search) -> Iterator[None]:
        """Insert the equations with no limit on the cost, so that even a stopped run has an answer."""
        total = int(total_weight(self.system))
        self.best = search.insert(self.system, self.stage, total, total)
        yield

    def bound(self, search: Search) -> Iterator[None]:
        """Raise the lower bound, below which no k is worth a try."""
        for bound, _ in packings(self.system):
            self.lower_bound = bound
            yield

    def ascend(self, search: Search) -> Iterator[None]:
        """Try k upwards, until a search succeeds or the cost is within the factor of k."""
        assert self.best is not None
        factor = self.stage.factor
        for k in budgets(self.system, self.lower_bound, self.best.cost):
            if self.best.cost <= factor * k:
                return
            if found := search.insert(self.system, self.stage, k, factor * k):
                self.best = found
            yield

    def tighten(self, search: Search) -> Iterator[None]:
        """Repeat the trials that, had they worked, would show the cost to be outside the factor."""
        assert self.best is not None
        for repeats in _REPEATS:
            again = replace(search, repeats=repeats, has_sampled=False)
            self.best = again.tighten(self.system, self.stage, self.best, max(1, self.lower_bound))
            yield
            if search.exhaustive or not again.has_sampled:
                return

    def polish(self, search: Search) -> Iterator[None]:
        """Go on compressing for a while, though no theorem promises anything more."""
        assert self.best is not None
        if max(map(len, self.stage.chains)) > _DEEPEST_POLISH:
            return
        search = replace(search, work=_POLISH)
        with suppress(OutOfWork, LimitError):
            for k in budgets(self.system, self.lower_bound, self.best.cost):
                while k < self.best.cost:
                    cheaper = search.compress(self.system, self.stage, self.best, k, self.best.cost - 1)
                    if cheaper is None:
                        break
                    self.best = cheaper
                    yield
        checkpoint()  # The time limit is a LimitError too, and must not be lost above.


PHASES = (Summand.start, Summand.bound, Summand.ascend, Summand.polish, Summand.tighten)
"""Polishing comes before tightening, since a lower cost leaves a smaller k to rule out."""
