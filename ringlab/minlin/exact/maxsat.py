"""Core-guided MaxSAT (the OLL algorithm) in short steps, with a lower bound after each.

PySAT's RC2 is the same algorithm, but it cannot start from cores that are known already, nor use
a known assignment to rule literals out. Both save most of the work here.
"""

from collections.abc import Iterable, Sequence
from threading import Thread
from typing import Any

from ringlab.budget import checkpoint
from ringlab.minlin.exact.parts import Microseconds

_CONFLICTS_PER_STEP = 2_000
_PROPAGATIONS_PER_STEP = 2_000_000
_CONFLICTS_PER_LITERAL = 100
_MOST_DOUBTS = 3
_MANY_VARIABLES = 20_000


class MaxSat:
    """Hard clauses, which may come at any time, and literals that cost their weight if they are false."""

    def __init__(self, *, minimises: bool = False, counts_at_once: bool = False) -> None:
        """It may shrink each core, and may count the false literals of each before it looks for the next."""
        from pysat.solvers import Glucose3

        self.lower = 0
        """No model costs less, unless it costs as much as one that `step` was told of."""
        self.settled = False
        """Whether the last model was a cheapest one."""
        self.work: Microseconds = 0
        """That of the last step."""
        self._solver = Glucose3()
        self._minimises, self._counts_at_once = minimises, counts_at_once
        self._is_slow, self._is_fresh = False, True
        self._heaviest = 0
        self._top = 0
        self._weights: dict[int, int] = {}
        self._stratum: int | None = None
        self._uncounted: list[tuple[Sequence[int], int]] = []
        self._counters: dict[int, tuple[Any, int, int]] = {}

    def variable(self) -> int:
        self._top += 1
        return self._top

    def soft_variable(self, weight: int) -> int:
        """A new variable, which costs this weight if it is false."""
        variable = self.variable()
        self._weights[variable] = weight
        if weight > self._heaviest:
            self._heaviest = weight
        return variable

    def require(self, clauses: Iterable[Sequence[int]]) -> None:
        self._solver.append_formula(clauses)

    def suggest(self, literals: Sequence[int]) -> None:
        """Look first near the model with these literals."""
        self._solver.set_phases(literals)

    def pay(self, core: Sequence[int], price: int) -> None:
        """Move `price` from each literal of a core to the bound. Each further false one owes it again."""
        checkpoint()
        self.lower += price
        self._solver.add_clause([-literal for literal in core])
        for literal in core:
            self._weights[literal] -= price
            if not self._weights[literal]:
                del self._weights[literal]
            if literal in self._counters:
                counter, allowed, weight = self._counters.pop(literal)
                self._allow(counter, allowed + 1, weight)
        if len(core) > 1:
            self._uncounted.append((core, price))

    def step(self, upper: int) -> list[int] | None:
        """Work a little towards a model that costs less than `upper`, and return any model that turns up."""
        self.work = 0
        if self.lower + self._heaviest >= upper:
            for literal in [x for x, weight in self._weights.items() if self.lower + weight >= upper]:
                self._solver.add_clause([literal])
                del self._weights[literal]
        if self._stratum is None:
            self._stratum = self._next_stratum(upper)
        if self._stratum == 1:
            assumptions = list(self._weights)
        else:
            assumptions = [literal for literal, weight in self._weights.items() if weight >= self._stratum]

        outcome = self._solve(assumptions, _CONFLICTS_PER_STEP)
        if outcome is None:
            return None
        if outcome:
            model: list[int] = self._solver.get_model()
            self.settled = not self._uncounted and len(assumptions) == len(self._weights)
            if not self._uncounted:
                self._stratum = self._next_stratum(self._stratum)
            self._count()
            return model

        core = self._solver.get_core()
        if not core:
            self.lower = upper
            return None
        if self._minimises:
            core = self._minimised(core)
        self.pay(core, min(self._weights[literal] for literal in core))
        self.lower = min(self.lower, upper)
        if self._counts_at_once:
            self._count()
        return None

    def _minimised(self, core: list[int]) -> list[int]:
        """Leave out each literal that the solver soon sees is not needed. A small core is easy to count."""
        doubted, needed, doubts = list(core), list[int](), 0
        while doubted and len(doubted) + len(needed) > 1 and doubts < _MOST_DOUBTS:
            checkpoint()
            literal = doubted.pop()
            outcome = self._solve(needed + doubted, _CONFLICTS_PER_LITERAL)
            if outcome is False:
                smaller = set(self._solver.get_core() or doubted)
                doubted = [other for other in doubted if other in smaller]
            else:
                needed.append(literal)
            if outcome is None:
                doubts += 1
        return needed + doubted

    def _solve(self, assumptions: list[int], most_conflicts: int) -> bool | None:
        """Whether the clauses allow these literals, or None if the budget ran out. It adds to `work`."""
        self._solver.conf_budget(most_conflicts)
        self._solver.prop_budget(_PROPAGATIONS_PER_STEP)
        before = self._solver.accum_stats()
        outcomes: list[bool | None] = []

        def search() -> None:
            # Unless it expects an interrupt, the solver takes Ctrl-C for itself and does not survive it.
            outcomes.append(self._solver.solve_limited(assumptions, expect_interrupt=True))

        # A thread costs time, and a search is seldom much longer than those before it.
        if self._is_fresh or self._is_slow or self._top > _MANY_VARIABLES:
            self._attend(Thread(target=search, daemon=True))
        else:
            search()
        after = self._solver.accum_stats()
        conflicts, propagations = (after[key] - before[key] for key in ("conflicts", "propagations"))
        self._is_fresh = False
        self._is_slow = self._is_slow or conflicts > _CONFLICTS_PER_STEP // 2
        self.work += 20 + 20 * conflicts + (propagations + len(assumptions)) // 8
        return outcomes[0]

    def _attend(self, search: Thread) -> None:
        """Glucose minds its budget only when it restarts, which in a long search can take seconds."""
        try:
            search.start()
            while search.is_alive():
                checkpoint()
                search.join(0.05)
        except BaseException:
            self._solver.interrupt()
            raise

    def _next_stratum(self, above: int) -> int:
        """Heavy literals come first, since a core among them pays more."""
        return (max((weight for weight in self._weights.values() if weight < above), default=1) + 1) // 2

    def _count(self) -> None:
        """Count the false literals of each paid core. Putting this off keeps the next cores simple."""
        from pysat.card import ITotalizer

        for core, price in self._uncounted:
            checkpoint()
            counter = ITotalizer([-literal for literal in core], ubound=1, top_id=self._top)
            self._top = counter.top_id
            self.require(counter.cnf.clauses)
            self._allow(counter, 1, price)
        self._uncounted.clear()

    def _allow(self, counter: Any, allowed: int, weight: int) -> None:
        """Charge `weight` if more than `allowed` inputs of the counter hold."""
        if allowed >= len(counter.lits):
            return
        if allowed > counter.ubound:
            counter.increase(ubound=allowed, top_id=self._top)
            self._top = counter.top_id
            self.require(counter.cnf.clauses[len(counter.cnf.clauses) - counter.nof_new :])
        self._weights[-counter.rhs[allowed]] = weight
        self._counters[-counter.rhs[allowed]] = counter, allowed, weight
