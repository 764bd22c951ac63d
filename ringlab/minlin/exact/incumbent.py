"""The best assignment so far, and the moves from it that give a better one or a core."""

from collections import Counter
from collections.abc import Collection, Container, Iterator, Sequence
from itertools import chain, islice
from random import Random

from ringlab.budget import checkpoint
from ringlab.minlin.linear.arithmetic import ONE, Arithmetic, Row, Values, are_binary
from ringlab.minlin.linear.gauss import Elimination
from ringlab.minlin.linear.repair import RepairState, minimal_core

_FEW = 40
_MOST_RIVALS = 300
# In rows this long, a change of one unknown is as bad as a random assignment.
_DENSE = 9
# With more than two unknowns a row, cores are large and it takes quadratic time to shrink one.
_LARGEST_SHRUNK = 40


class Incumbent:
    """For connected rows, given in breadth-first order. Those that weigh `hard` or more are crisp."""

    def __init__(self, states: list[RepairState], weights: Sequence[int], hard: int) -> None:
        """`states` holds the rows over each local factor."""
        self.weights, self.hard = weights, hard
        self.states = states
        self.cores: list[list[int]] = []
        """Every core that was met."""
        self.cost = hard
        sample = list(islice(states[0].rows.values(), 100))
        self._is_dense = sum(map(len, sample)) > _DENSE * len(sample)
        self._record()

    @property
    def steps(self) -> int:
        """The steps of elimination so far."""
        return sum(state.steps for state in self.states)

    def values(self) -> list[Values]:
        """The best assignment, in each local factor."""
        return [values for values, _ in self._best]

    def broken(self) -> set[int]:
        """The rows that the best assignment breaks."""
        return set().union(*(broken for _, broken in self._best))

    def _record(self) -> None:
        """Keep the working assignment if none was cheaper."""
        broken = set().union(*(state.broken for state in self.states))
        cost = sum(self.weights[number] for number in broken)
        if cost <= self.cost:
            self._best = [(state.values.copy(), state.broken.copy()) for state in self.states]
            self.cost = cost

    def _restore(self) -> None:
        for state, (values, broken) in zip(self.states, self._best, strict=True):
            state.values, state.broken = values.copy(), broken.copy()

    def guess(self, rng: Random, most: int) -> bool:
        """Taken breadth first, each value rests on few rows, so a faulty row misleads few unknowns.

        One near the start misleads many, and then another start does better. It makes `most` at most,
        and says whether few rows are left broken.
        """
        if self._is_dense:
            self._satisfy_first_rows()
        for state in self.states:
            order, attempts = list(state.rows), []
            while True:
                state.guess(sorted(order, key=lambda number: self.weights[number] < self.hard))
                attempts.append((state.values, state.broken))
                if len(state.broken) <= _FEW + len(order) // _FEW or len(attempts) == most:
                    break
                order = list(state.breadth_first(chain([rng.choice(order)], order)))
            state.values, state.broken = min(attempts, key=lambda pair: len(pair[1]))
        self._settle()
        return len(self.broken()) <= _FEW + len(self.states[0].rows) // _FEW

    def _settle(self, settled: Container[int] = ()) -> None:
        self.polish(settled)
        if self._mend_crisp_rows():
            self.polish()

    def _satisfy_first_rows(self) -> None:
        """Eliminating all of many long rows takes seconds, so ever more of them are satisfied first."""
        orders = [sorted(state.rows, key=lambda n: self.weights[n] < self.hard) for state in self.states]
        unknowns = max(len(state.incident) for state in self.states)
        for count in (unknowns // 8, unknowns // 2, unknowns):
            for state, order in zip(self.states, orders, strict=True):
                state.guess(order[:count])
            self._record()

    def _mend_crisp_rows(self) -> bool:
        """Elimination goes by valuation first, so a faulty soft row can have won against a crisp one."""
        targets = [(state, n) for state in self.states for n in state.broken if self.weights[n] >= self.hard]
        for state, target in targets:
            given_up: set[int] = set()
            while target in state.broken and (core := state.mend(target, given_up)):
                given_up.update(self.soft(core))
        return bool(targets)

    def offer(self, parts: Sequence[Values], suspects: Collection[int] | None = None) -> None:
        """Try the assignment with these values in the local factors.

        One that is polished already comes with `suspects`, and breaks no other rows.
        """
        for state, values in zip(self.states, parts, strict=True):
            state.assign(values, suspects)
        self._settle(suspects or ())

    def polish(self, settled: Container[int] = ()) -> None:
        """Change one unknown at a time while that seems to pay, from the broken rows that are not settled."""
        self._record()
        if self._is_dense:
            return
        for state in self.states:
            self._polish_factor(state, settled)
        self._record()

    def _polish_factor(self, state: RepairState, settled: Container[int]) -> None:
        weight = self.weights.__getitem__
        pending = {unknown for n in state.broken if n not in settled for unknown in state.rows[n]}
        while pending:
            checkpoint()
            unknown = pending.pop()
            numbers = state.incident.get(unknown, [])
            wishes = sorted((n for n in numbers if n in state.broken), key=weight, reverse=True)
            if not wishes or (len(wishes) == 1 and weight(wishes[0]) <= min(map(weight, numbers))):
                continue
            if any(state.move(unknown, some, weight) for some in (wishes, wishes[1:]) if some):
                pending.update(*(state.rows[n] for n in numbers if n in state.broken))

    def pack(self, deleted: set[int]) -> Iterator[tuple[list[int], int]]:
        """Mend every row that is not deleted. Where a core prevents that, its rows pay until one is spent.

        It gives the soft rows of each core with their price, and tries the assignment that is left,
        which breaks only deleted and spent rows.
        """
        self._restore()
        settled = self.broken() & deleted
        left: dict[int, int] = {}
        for state in self.states:
            for target in list(state.broken):
                while target in state.broken and target not in deleted:
                    if core := state.mend(target, deleted):
                        soft = self._keep(state, core)
                        price = min(left.setdefault(number, self.weights[number]) for number in soft)
                        for number in soft:
                            left[number] -= price
                        deleted.update(number for number in soft if not left[number])
                        yield soft, price
        self.polish(settled)

    def _keep(self, state: RepairState, core: list[int]) -> list[int]:
        """Shrink a core and note it, and return its soft rows."""
        rows = {number: state.rows[number] for number in core}
        if are_binary(rows.values()):
            is_shrunk = not _is_cycle(state.arithmetic, rows)
        else:  # Elimination on bits gives a minimal core by itself.
            is_shrunk = len(core) <= _LARGEST_SHRUNK and state.arithmetic.ring.order > 2
        if is_shrunk:
            state.steps += 15 * len(core)
            core = minimal_core(state.arithmetic, rows)
        self.cores.append(core)
        return self.soft(core)

    def rivals(self, first: int, second: int) -> list[int]:
        """Two rows that form a core, with others on the same unknowns such that every two of all do."""
        found, state = [first, second], next(state for state in self.states if first in state.rows)
        scope = state.rows[first].keys() - {ONE}
        for number in min((state.incident[unknown] for unknown in scope), key=len, default=[]):
            is_candidate = state.rows[number].keys() - {ONE} == scope and number not in found
            if is_candidate and len(found) < _MOST_RIVALS and all(self._clash(n, number) for n in found):
                self.cores += [[rival, number] for rival in found]
                found.append(number)
        return found

    def _clash(self, *numbers: int) -> bool:
        """Whether these rows contradict each other in some factor."""
        return any(
            Elimination(state.arithmetic, [state.rows.get(number, {}) for number in numbers]).conflict
            for state in self.states
        )

    def soft(self, core: Sequence[int]) -> list[int]:
        """The rows of a core that may be deleted."""
        return [number for number in core if self.weights[number] < self.hard]


def _is_cycle(arithmetic: Arithmetic, rows: dict[int, Row]) -> bool:
    """Whether each unknown is in two rows, with unit coefficients. Such a connected core is minimal.

    For without one row, another has an unknown of its own that satisfies it, and so on around the cycle.
    """
    terms = [(u, a) for row in rows.values() for u, a in row.items() if u != ONE]
    degrees = Counter(u for u, _ in terms)
    return all(degree == 2 for degree in degrees.values()) and all(arithmetic.is_unit(a) for _, a in terms)
