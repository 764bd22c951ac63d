"""Local search that never lists the ring: an unknown tries only the values that its rows ask for."""

from collections.abc import Iterable, Sequence
from random import Random

from ringlab.algebra.vectors import Vector
from ringlab.budget import checkpoint
from ringlab.minlin.linear.arithmetic import ONE, Arithmetic
from ringlab.minlin.linear.repair import RepairState

_MOST_CANDIDATES = 200
_MOST_SWEEPS, _VISITS_OF_A_DESCENT = 30, 4
"""A descent ends after so many sweeps, or once it has done the work of so many first ones."""


def scored_roots(arithmetic: Arithmetic, rows: Sequence[tuple[Vector, Vector, int]]) -> dict[Vector, int]:
    """For rows a*x + c = 0, given as (a, c, weight): 0 and some roots, with the weight that each satisfies.

    A row in which a is a unit has one root. Any other is tried on each of a few candidates.
    """
    scores, loose = {0: 0}, []
    for a, c, weight in rows:
        root = arithmetic.divided(arithmetic.negative(c), a) if c else 0
        if arithmetic.is_unit(a):
            scores[root] = scores.get(root, 0) + weight
        else:
            scores.setdefault(root, 0)
            loose.append((a, arithmetic.negative(c), weight))
    if loose:
        scores = {x: scores[x] for x in [0, *sorted(scores, key=scores.__getitem__)[-_MOST_CANDIDATES:]]}
        for x in scores:
            checkpoint()
            scores[x] += sum(weight for a, right, weight in loose if arithmetic.multiply(a, x) == right)
    return scores


class Walk:
    """A heat bath on the values of a state."""

    def __init__(self, state: RepairState, weights: Sequence[int], hard: int) -> None:
        self.state, self._weights = state, weights
        soft = [weights[number] for number in state.rows if weights[number] < hard]
        self._typical = max(1, sum(soft) // max(1, len(soft)))

    def sweep(self, heat: float, rng: Random) -> int:
        """Visit each unknown of a broken row, and count the rows that this looks at."""
        unknowns = self._unknowns_in(self.state.broken)
        for u in unknowns:
            self._visit(u, heat, rng)
        return sum(len(self.state.incident[u]) for u in unknowns)

    def descend(self, rng: Random) -> None:
        """Sweep without heat. A tie can lead to a gain, so go on where there are ties or moves."""
        state, unknowns = self.state, self._unknowns_in(self.state.broken)
        visits_left = _VISITS_OF_A_DESCENT * len(unknowns)
        for _ in range(_MOST_SWEEPS):
            visits_left -= len(unknowns)
            restless, rows = set[int](), set[int]()
            for u in unknowns:
                has_moved, has_tie = self._visit(u, 0, rng)
                if has_moved:
                    rows.update(number for number in state.incident[u] if number in state.broken)
                if has_tie:
                    restless.add(u)
            unknowns = restless | self._unknowns_in(rows)
            if visits_left <= 0:
                return

    def _unknowns_in(self, numbers: Iterable[int]) -> set[int]:
        return {u for number in numbers for u in self.state.rows[number]} - {ONE}

    def _visit(self, u: int, heat: float, rng: Random) -> tuple[bool, bool]:
        """Give an unknown its best value. It says whether that is a new one, and whether another is as good.

        Each score gets a random bonus of about `heat` typical weights. Without heat, that only breaks ties.
        """
        checkpoint()
        state = self.state
        around = [(state.rows[n][u], state.broken.get(n, 0), self._weights[n]) for n in state.incident[u]]
        scores = scored_roots(state.arithmetic, around)
        best, step = (-1, 0.0), 0
        for x, score in scores.items():
            luck = rng.expovariate(1)
            rank = 1024 * score + int(1024 * heat * luck) * self._typical, luck
            if rank > best:
                best, step = rank, x
        if step:
            state.shift({u: step})
        return step != 0, list(scores.values()).count(scores[step]) > 1
