"""An assignment over a local ring that is changed a little at a time.

To satisfy one more row, it looks at ever larger balls of rows around it. Soon either a ball is
inconsistent, which gives a small core, or the row can be satisfied by a change inside the ball.
The work then depends on the size of the answer, and not on that of the system.
"""

from collections import defaultdict
from collections.abc import Callable, Container, Iterable, Iterator, Mapping, Sequence
from itertools import islice

from ringlab.algebra.vectors import Vector
from ringlab.budget import checkpoint
from ringlab.minlin.linear.arithmetic import ONE, Arithmetic, Row, Values
from ringlab.minlin.linear.dense import DenseRows, is_dense
from ringlab.minlin.linear.gauss import Elimination

_FIRST_BALL = 12
_GROWTH = 3


def incidence(rows: Mapping[int, Row]) -> defaultdict[int, list[int]]:
    """For each unknown, and for ONE, the numbers of the rows that it is in."""
    incident = defaultdict(list)
    for count, (number, row) in enumerate(rows.items()):
        if count % 1024 == 0:
            checkpoint()
        for unknown in row:
            incident[unknown].append(number)
    return incident


class RepairState:
    """Values for the unknowns of numbered rows. `broken` holds what is left of each row that they violate."""

    def __init__(
        self,
        arithmetic: Arithmetic,
        rows: Mapping[int, Row],
        incident: Mapping[int, list[int]] | None = None,
        broken: dict[int, Vector] | None = None,
    ) -> None:
        """At first every unknown is 0. Given `incident` and `broken`, it does not go through the rows."""
        if incident is None or broken is None:
            incident = incidence(rows)
            broken = {number: rows[number][ONE] for number in incident.pop(ONE, ())}
        self.arithmetic = arithmetic
        self.rows = rows
        self.incident, self.broken = incident, broken
        self.values: Values = {}
        self.steps = 0
        """The steps of elimination that `mend` has taken."""

    def guess(self, order: Iterable[int]) -> None:
        """Start afresh from values that satisfy the rows in this order, as far as they agree."""
        rows = {number: self.rows[number] for number in order}
        values = DenseRows(self.arithmetic, rows).guess() if is_dense(self.arithmetic, rows) else None
        if values is None:
            values = Elimination(self.arithmetic, list(rows.values()), forgiving=True).values()
        self.assign(values)

    def assign(self, values: Values, suspects: Iterable[int] | None = None) -> None:
        """Start afresh from these values. If `suspects` are given, the values break no other rows."""
        self.values, self.broken = values, {}
        if suspects is None:
            self._evaluate(self.rows.items())
        else:
            self._evaluate((number, self.rows[number]) for number in suspects if number in self.rows)

    def shift(self, change: Values) -> None:
        """Add to the values."""
        moved = [unknown for unknown, step in change.items() if step]
        for unknown in moved:
            self.values[unknown] = self.arithmetic.add(self.values.get(unknown, 0), change[unknown])
        self._evaluate({n: self.rows[n] for unknown in moved for n in self.incident[unknown]}.items())

    def _evaluate(self, rows: Iterable[tuple[int, Row]]) -> None:
        evaluate, values, broken = self.arithmetic.evaluate, self.values, self.broken
        for count, (number, row) in enumerate(rows):
            if count % 32 == 0:
                checkpoint()
            if rest := evaluate(row, values):
                broken[number] = rest
            elif number in broken:
                del broken[number]

    def breadth_first(self, starts: Iterable[int]) -> Iterator[int]:
        """Every row that the starting rows are connected to, nearest first."""
        seen: set[int] = set()
        for start in starts:
            if start not in seen:
                yield from self._ball(start, seen, set(), lambda _: True)

    def _ball(
        self, start: int, seen: set[int], inner: set[int], admits: Callable[[int], bool]
    ) -> Iterator[int]:
        """Admitted rows, nearest to `start` first. An unknown joins `inner` once all its rows are out."""
        queue = [start]
        seen.add(start)
        yield start
        for count, nearer in enumerate(queue, 1):
            if count % 256 == 0:
                checkpoint()
            for unknown in self.rows[nearer]:
                if unknown != ONE and unknown not in inner:
                    for number in self.incident[unknown]:
                        if number not in seen and admits(number):
                            seen.add(number)
                            queue.append(number)
                            yield number
                    inner.add(unknown)

    def mend(self, target: int, ignored: Container[int]) -> list[int] | None:
        """Satisfy a broken row and keep all satisfied rows that are not ignored, or return a core."""
        inner: set[int] = set()
        growing = self._ball(target, set(), inner, lambda n: n not in ignored and n not in self.broken)
        ball: list[int] = []
        rows: list[Row] = []
        size = _FIRST_BALL
        while True:
            ball += islice(growing, size - len(ball))
            rows += map(self._for_change, ball[len(rows) :])
            attempt = Elimination(self.arithmetic, rows)
            self.steps += attempt.steps + len(rows)
            if attempt.conflict is not None:
                return [ball[position] for position in attempt.conflict]
            if len(ball) == size:  # There may be more rows, so the rim has to stay as it is.
                held = [{u: a for u, a in row.items() if u in inner or u == ONE} for row in rows]
                attempt = Elimination(self.arithmetic, held)
                self.steps += attempt.steps
            if attempt.conflict is None:
                self.shift(attempt.values())
                return None
            size *= _GROWTH

    def _for_change(self, number: int) -> Row:
        """The row that a change of the values must satisfy."""
        row = self.rows[number]
        if number in self.broken:
            return row | {ONE: self.broken[number]}
        if ONE in row:
            row = row.copy()
            del row[ONE]
        return row

    def move(self, unknown: int, wishes: Sequence[int], weight: Callable[[int], int]) -> bool:
        """Change one unknown to suit some of its broken rows, if the broken weight falls."""
        rows, broken, evaluate = self.rows, self.broken, self.arithmetic.evaluate
        unary = [{unknown: rows[n][unknown], ONE: broken[n]} for n in wishes]
        change = Elimination(self.arithmetic, unary, forgiving=True).values()
        gain = 0
        for n in self.incident[unknown]:
            if n in broken:
                if evaluate({unknown: rows[n][unknown], ONE: broken[n]}, change) == 0:
                    gain += weight(n)
            elif evaluate({unknown: rows[n][unknown]}, change) != 0:
                gain -= weight(n)
        if gain > 0:
            self.shift(change)
        return gain > 0


def minimal_core(arithmetic: Arithmetic, rows: Mapping[int, Row]) -> list[int]:
    """A minimal inconsistent subset of inconsistent rows over a local ring.

    A row is needed if some assignment breaks no other. The assignment that shows it for one row is
    repaired to show it for a neighbour, so that a long cycle takes linear time.
    """
    state, needed = RepairState(arithmetic, rows), set[int]()
    state.guess(rows)
    pending: list[int] = []
    while len(needed) < len(state.rows):
        if not pending:
            pending = [number for number in state.rows if number not in needed]
        doubted = pending.pop()
        if doubted in needed or doubted not in state.rows:
            continue
        cores = (state.mend(n, {doubted}) for n in list(state.broken) if n != doubted and n in state.broken)
        if core := next(filter(None, cores), None):
            smaller = RepairState(arithmetic, {number: rows[number] for number in core})
            smaller.assign({unknown: state.values.get(unknown, 0) for unknown in smaller.incident})
            state = smaller
        else:
            needed.add(doubted)
            unknowns = (unknown for unknown in rows[doubted] if unknown != ONE)
            pending += [n for unknown in unknowns for n in state.incident[unknown] if n not in needed]
    return sorted(needed)
