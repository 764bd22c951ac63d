"""A good assignment for noisy rows in two unknowns, over any ring. It proves nothing.

An assignment that is read off a spanning tree carries each wrong row of the tree to a whole subtree. Here
the unknowns form *clusters*, inside which all differences are settled, and the rows between two clusters
vote on theirs. The pair with the clearest vote is merged first, so a wrong row is mostly outvoted before
anything rests on it. The unknowns in the cluster of ONE have their final values.

An unknown changes its cluster at most log n times, so m rows take O(m log m log n) steps.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from heapq import heappop, heappush
from itertools import count
from random import Random

from ringlab.algebra.vectors import Vector
from ringlab.budget import checked, checkpoint
from ringlab.minlin.exact.walks import scored_roots
from ringlab.minlin.linear.arithmetic import ONE, Arithmetic, Row, Values, ends

_MOST_NEIGHBOURS = 24
"""Short cycles go on from an unknown to only so many others, which keeps their number linear."""
_CYCLES_OF_A_SEED = 150
_VOTE, _CERTAIN = 20, 1 << 60
"""The trust in one soft row, and in a crisp one."""

Difference = tuple[int, int, Vector]
"""(u, v, d) stands for v - u = d."""


def merged_values(
    arithmetic: Arithmetic,
    rows: Mapping[int, Row],
    incident: Mapping[int, Sequence[int]],
    crisp: set[int],
    rng: Random,
) -> Values:
    """Values for the unknowns of the rows. They may break a crisp row that is no difference."""
    scales, differences = _as_differences(arithmetic, rows)
    closed, doubted = _short_cycles(arithmetic, differences)
    if 8 * len(differences) < 7 * len(rows):
        # The scales make a difference of each row of their forest, so here that alone says nothing.
        differences = {n: difference for n, difference in differences.items() if closed.get(n) or n in crisp}
    others = rows.keys() - differences.keys()
    clusters = _Clusters(arithmetic, [ONE, *incident])

    # Most rows of a large system are beyond doubt, and need no vote.
    for number in checked(sorted(crisp & differences.keys())):
        clusters.join(*differences[number])
    for number, cycles in closed.items():
        if cycles > 1 and number not in doubted:
            clusters.join(*differences[number])
    for number, (u, v, d) in differences.items():
        if clusters.root[u] != clusters.root[v]:
            clusters.vote(u, v, d, _VOTE * (1 + closed.get(number, 0)))

    def ask(unknown: int, value: Vector, trust: int) -> None:
        clusters.vote(ONE, unknown, arithmetic.divided(value, scales.get(unknown, arithmetic.one)), trust)

    # Any other row votes once it has only one unknown left.
    values: Values = {}
    for seed in checked(rng.sample(list(incident), len(incident))):
        if seed in values:
            continue
        ask(seed, _seed_value(arithmetic, rows, incident, seed, values) if others else 0, _VOTE)
        for u, support in clusters.settle():
            values[u] = arithmetic.multiply(scales.get(u, arithmetic.one), clusters.offset[u])
            # Along a chain of values that no second row confirms, the trust falls to a half.
            trust = min(_VOTE, max(support - 1, _VOTE // 2 + 1))
            for number in others.intersection(incident[u]):
                for v in rows[number].keys() - {ONE, u}:
                    a, rest = rows[number][v], arithmetic.evaluate(rows[number], values)
                    root = arithmetic.divided(arithmetic.negative(rest), a)
                    ask(v, root, (_CERTAIN if number in crisp else trust) if arithmetic.is_unit(a) else 1)
    return values


def _as_differences(arithmetic: Arithmetic, rows: Mapping[int, Row]) -> tuple[Values, dict[int, Difference]]:
    """A unit for each unknown, and the rows that become differences once the unknowns are divided by those.

    The units are chosen along a spanning forest. So they suit all rows, if any units do.
    """
    scales: Values = {}
    differences = {}
    multiply, divided, is_unit = arithmetic.multiply, arithmetic.divided, arithmetic.is_unit
    for number, row in checked(rows.items()):
        u, v = ends(row)
        if v in scales:
            u, v = v, u
        if u == ONE or not is_unit(row[u]) or (v != ONE and not is_unit(row[v])):
            continue
        a = multiply(row[u], scales.setdefault(u, arithmetic.one))
        if v != ONE:
            if v not in scales:
                scales[v] = divided(arithmetic.negative(a), row[v])
            elif arithmetic.add(a, multiply(row[v], scales[v])):
                continue
        differences[number] = u, v, divided(row[ONE], a) if ONE in row else 0
    return scales, differences


def _short_cycles(arithmetic: Arithmetic, rows: Mapping[int, Difference]) -> tuple[dict[int, int], set[int]]:
    """How many cycles of at most four rows add up to 0 through each row, and the rows of the other cycles.

    A cycle is two paths from its last unknown to the one opposite, each of one row or two.
    """
    add = arithmetic.add
    around = defaultdict(list)
    for number, (u, v, d) in checked(rows.items()):
        around[u].append((v, d, number))
        around[v].append((u, arithmetic.negative(d), number))
    closed: defaultdict[int, int] = defaultdict(int)
    doubted: set[int] = set()
    for u, steps in around.items():
        paths: defaultdict[int, list[tuple[Vector, int, int]]] = defaultdict(list)
        for v, d, first in steps:
            if v < u:
                checkpoint()
                paths[v].append((d, first, first))
                for w, e, second in around[v][:_MOST_NEIGHBOURS]:
                    if w < u:
                        paths[w].append((add(d, e), first, second))
        for rivals in paths.values():
            if len(rivals) > 1:
                checkpoint()
                sums: dict[Vector, int] = {}
                for d, _, _ in rivals:
                    sums[d] = sums.get(d, 0) + 1
                for d, first, second in rivals:
                    closed[first] += sums[d] - 1
                    if second != first:
                        closed[second] += sums[d] - 1
                    if len(sums) > 1:
                        doubted.update((first, second))
    return closed, doubted


def _seed_value(
    arithmetic: Arithmetic,
    rows: Mapping[int, Row],
    incident: Mapping[int, Sequence[int]],
    seed: int,
    known: Values,
) -> Vector:
    """The unknowns near the seed are written in terms of it, and the rows that close a cycle then vote."""
    forms: dict[int, Row] = {seed: {seed: arithmetic.one}, ONE: {ONE: arithmetic.one}}
    queue, seen = [seed], set()
    conditions: list[tuple[Vector, Vector, int]] = []
    for number in checked(number for u in queue for number in incident[u]):
        if number in seen or not known.keys().isdisjoint(rows[number]):
            continue
        seen.add(number)
        row: Row = {}
        for u, a in rows[number].items():
            arithmetic.add_multiple(row, a, forms.get(u, {u: arithmetic.one}))
        new = next((u for u in row if u not in forms), None)
        if new is not None and arithmetic.is_unit(row[new]):
            forms[new] = arithmetic.solved_for(row, new)
            queue.append(new)
        elif new is None and seed in row:
            conditions.append((row[seed], row.get(ONE, 0), 1))
            if len(conditions) == _CYCLES_OF_A_SEED:
                break
    scores = scored_roots(arithmetic, conditions)
    return max(scores, key=scores.__getitem__)


class _Clusters:
    """Each unknown is the root of its cluster plus an offset. ONE stays a root, and here stands for 0."""

    def __init__(self, arithmetic: Arithmetic, unknowns: Sequence[int]) -> None:
        self._add, self._subtract, self._negative = arithmetic.add, arithmetic.subtract, arithmetic.negative
        self.root = {u: u for u in unknowns}
        self.offset: Values = dict.fromkeys(unknowns, 0)
        self._members = {u: [u] for u in unknowns}
        self._votes: defaultdict[int, dict[int, dict[Vector, int]]] = defaultdict(dict)
        """For two roots, the trust in each value of the larger less the smaller. Both share that table."""
        self._changed: dict[tuple[int, int], None] = {}
        self._queue: list[tuple[int, bool, int, int, int]] = []
        self._clock = count()
        self._settled = 1

    def _between_roots(self, u: int, v: int, d: Vector) -> Difference:
        """The same difference in the roots, of which the smaller comes first."""
        a, b = self.root[u], self.root[v]
        d = self._subtract(self._add(d, self.offset[u]), self.offset[v])
        return (a, b, d) if a < b else (b, a, self._negative(d))

    def vote(self, u: int, v: int, d: Vector, trust: int) -> None:
        checkpoint()
        a, b, d = self._between_roots(u, v, d)
        if a != b:
            tally = self._votes[a].get(b)
            if tally is None:
                tally = self._votes[a][b] = self._votes[b][a] = {}
            tally[d] = tally.get(d, 0) + trust
            self._changed[a, b] = None

    def join(self, u: int, v: int, d: Vector) -> None:
        """Settle that v - u = d, unless they share a cluster. The smaller cluster moves, with its votes."""
        if self.root[u] == self.root[v]:
            return
        checkpoint()
        a, b, d = self._between_roots(u, v, d)
        if a != ONE and len(self._members[a]) < len(self._members[b]):
            a, b, d = b, a, self._negative(d)
        moved = self._members.pop(b)
        self._members[a] += moved
        for member in moved:
            self.root[member], self.offset[member] = a, self._add(self.offset[member], d)
        for other, tally in self._votes.pop(b, {}).items():
            del self._votes[other][b]
            if other != a:
                smaller, larger = (b, other) if b < other else (other, b)
                for difference, trust in tally.items():
                    self.vote(smaller, larger, difference, trust)

    def settle(self) -> Iterator[tuple[int, int]]:
        """Merge while there are votes, and give each unknown that joins ONE, with the trust in its value.

        Among equal leads, the cluster of ONE goes first, and grows breadth first. So where there are no short
        cycles, one cluster soon becomes large enough to have several rows to the same unknown. The caller
        may cast more votes meanwhile.
        """
        support = _CERTAIN
        while len(self._members) > 1 or self._settled < len(self._members[ONE]):
            checkpoint()
            while self._settled < len(self._members[ONE]):
                checkpoint()
                self._settled += 1
                yield self._members[ONE][self._settled - 1], support
            for a, b in self._changed:
                checkpoint()
                if tally := self._votes[a].get(b):
                    heappush(self._queue, (-_lead(tally), a != ONE, next(self._clock), a, b))
            self._changed.clear()
            if not self._queue:
                return
            stored, _, _, a, b = heappop(self._queue)
            tally = self._votes[a].get(b)
            if tally and _lead(tally) == -stored:
                choice = max(tally, key=tally.__getitem__)
                support = tally[choice]
                self.join(a, b, choice)


def _lead(tally: Mapping[Vector, int]) -> int:
    """By how much the first choice is ahead of the second."""
    *_, second, first = 0, *sorted(tally.values())
    return first - second
