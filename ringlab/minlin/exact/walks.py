"""Local search that never lists the ring: an unknown tries only the values that its rows ask for."""

from collections.abc import Sequence
from random import Random

from ringlab.algebra.vectors import Vector
from ringlab.budget import checkpoint
from ringlab.minlin.linear.arithmetic import ONE, Arithmetic
from ringlab.minlin.linear.repair import RepairState

_MOST_CANDIDATES = 200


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
        """Give each unknown of a broken row its best value, and count the rows that this looks at.

        Each score gets a random bonus of about `heat` typical weights. Without heat, that only breaks ties.
        """
        state, weights, visits = self.state, self._weights, 0
        rows, broken = state.rows, state.broken
        for u in {u for number in broken for u in rows[number]} - {ONE}:
            checkpoint()
            around = [(rows[n][u], broken.get(n, 0), weights[n]) for n in state.incident[u]]
            visits += len(around)
            best, step = (-1, 0.0), 0
            for x, score in scored_roots(state.arithmetic, around).items():
                luck = rng.expovariate(1)
                rank = 1024 * score + int(1024 * heat * luck) * self._typical, luck
                if rank > best:
                    best, step = rank, x
            if step:
                state.shift({u: step})
        return visits
