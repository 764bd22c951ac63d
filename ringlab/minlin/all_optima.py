"""All optima of a system, and what they have in common."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cache
from typing import Any

from ringlab.algebra.vectors import Vector
from ringlab.budget import checkpoint, deadline
from ringlab.errors import InputError, TimeLimitError
from ringlab.markup import html_table, shorten, text_table
from ringlab.minlin.encoding import Encoding, Within, cosets_of
from ringlab.minlin.equations import Equation, counted, total_weight
from ringlab.minlin.exact.clauses import ValueClauses
from ringlab.minlin.exact.maxsat import MaxSat
from ringlab.minlin.linear.arithmetic import ONE, Values
from ringlab.minlin.linear.repair import RepairState
from ringlab.minlin.solutions import Solution
from ringlab.minlin.solving import solve
from ringlab.minlin.systems import System, checked_system
from ringlab.minlin.weights import Weight, common_denominator, weight_text
from ringlab.progress import listed_in_time, progress_bar, ticking
from ringlab.stored import storable

_WORK_AN_EDGE, _MOST_WORK = 600, 1_000_000
"""In microseconds. The pathway networks of docs/performance.md need up to 200 an edge."""
Positions = frozenset[int]
"""Equations by their places in the system, from 0."""


@storable("backbone")
@dataclass(frozen=True, eq=False, repr=False)
class Backbone:
    """What all optima agree on. An equation that is in neither list holds in every optimum."""

    solution: Solution
    """One optimum."""
    always: tuple[Equation, ...]
    """The equations that every optimum deletes."""
    sometimes: tuple[Equation, ...]
    """Those that only some delete. One of weight 0 is here unless it is in `always`: deleting it is free."""

    def to_dict(self) -> dict[str, Any]:
        """The two lists as JSON, with equations as their lines."""
        return {"always": [e.line for e in self.always], "sometimes": [e.line for e in self.sometimes]}

    def _table(self) -> tuple[str, list[str], list[list[object]]]:
        title = f"every optimum deletes {counted(len(self.always), 'equation')}, "
        title += f"and only some delete {len(self.sometimes):,} more" if self.sometimes else "and no other"
        rows: list[list[object]] = [
            [when, e.line, weight_text(e.weight), shorten(e.text, 300)]
            for when, equations in (("always", self.always), ("sometimes", self.sometimes))
            for e in equations
        ]
        return title, ["deleted", "line", "weight", "equation"], rows

    def __repr__(self) -> str:
        title, headers, rows = self._table()
        return f"{title}\n{text_table(headers, rows, total=len(rows))}" if rows else title

    def _repr_html_(self) -> str:
        title, headers, rows = self._table()
        return html_table(headers, rows, caption=title, total=len(rows))


def optima(
    system: System, *, within: Within = None, time_limit: float | None = None, progress: bool | None = None
) -> Iterator[Solution]:
    """One `Solution` for each cheapest set of deleted equations, and none if the crisp equations clash.

    Sets that differ only in equations of weight 0 count as one. The iteration ends only when all were given:
    it raises `TimeLimitError` once it has searched for `time_limit` seconds. `within` is as for `solve`.

    >>> system = System("Z/5", ["weight 2: u = 1", "u = 2", "v = u", "v = 0"])
    >>> sorted([e.line for e in solution.deleted] for solution in optima(system))
    [[2, 3], [2, 4]]
    """
    system = checked_system(system).copy()
    cosets = cosets_of(system, within)

    def search() -> Iterator[Solution]:
        yield from optima_from(solve(system, within=cosets, progress=False))

    return listed_in_time(search(), "optima", time_limit, progress)


def optima_from(first: Solution) -> Iterator[Solution]:
    """This optimum and all others, in about two solves each.

    A case prescribes some equations as kept and some as deleted, and has one known optimum. If it has a
    second, an equation that only the first deletes splits it into two such cases.
    """
    if _proved(first).clash:
        return
    yield first
    weights = [e.weight for e in first.system]
    free = frozenset(i for i, weight in enumerate(weights) if weight == 0)
    cases = [(Positions(), Positions(), _deleted(first) - free)]
    while cases:
        kept, deleted, known = cases.pop()
        if not known - deleted:
            continue
        # An optimum of the rest breaks all that are taken out, or it would be cheaper than `first`.
        rest = [None if i in kept else 0 if i in deleted else weight for i, weight in enumerate(weights)]
        other = _optimum_with(first, rest, keeping=known - deleted, deleting=Positions())
        found = _deleted(other) - free
        if found != known:
            yield other
            split = min(known - found)
            cases += [(kept, deleted | {split}, known), (kept | {split}, deleted, found)]


def backbone(
    system: System, *, within: Within = None, time_limit: float | None = None, progress: bool | None = None
) -> Backbone:
    """The equations that every optimum deletes, and those that only some do. It does not list the optima.

    The answer is whole or absent: a time limit that runs out raises `TimeLimitError`.

    >>> backbone(System("Z/5", ["weight 2: u = 1", "u = 2", "v = u", "v = 0"]))
    every optimum deletes 1 equation, and only some delete 2 more
    deleted    line  weight  equation
    always     2     1       u = 2
    sometimes  3     1       v = u
    sometimes  4     1       v = 0
    """
    with deadline(time_limit):
        return backbone_from(solve(system, within=within, progress=progress), progress)


def backbone_from(first: Solution, progress: bool | None) -> Backbone:
    """Ask for the optimum that differs most from all that were seen, until that differs in nothing."""
    if _proved(first).clash:
        lines = shorten(", ".join(str(e.line) for e in first.clash))
        raise InputError(f"there is no optimum, since crisp equations clash; their lines are {lines}")
    equations = first.system.equations
    weights = [e.weight for e in equations]
    soft = frozenset(i for i, weight in enumerate(weights) if weight is not None)
    always = set(_deleted(first))
    ever = always | {i for i in soft if weights[i] == 0}
    with (
        progress_bar(progress, bar_format="optima compared: {n} [{elapsed}]", miniters=0) as bar,
        ticking(bar),
    ):
        latest, is_settled = first, not first.deleted or _settled_by_clauses(first, always, ever)
        while not is_settled:
            _wander(latest, always, ever)
            bar.update()
            latest = _optimum_with(first, weights, keeping=frozenset(always), deleting=soft - ever)
            found = _deleted(latest)
            is_settled = always <= found <= ever
            always &= found
            ever |= found
    sure, unsure = (tuple(equations[i] for i in sorted(group)) for group in (always, ever - always))
    return Backbone(first, sure, unsure)


def _optimum_with(
    first: Solution, weights: list[Weight | None], keeping: Positions, deleting: Positions
) -> Solution:
    """An optimum under these weights that grants as many wishes as any, as a solution of the first's system.

    Each wish changes one weight by 1, after all are multiplied by more than the number of wishes.
    """
    scale = common_denominator(weights) * (1 + len(keeping) + len(deleting))
    tilted = first.system._reweighted(
        None if weight is None else int(scale * weight) + (i in keeping) - (i in deleting)
        for i, weight in enumerate(weights)
    )
    values = _proved(solve(tilted, within=first.cosets, progress=False)).assignment
    other = replace(first, assignment=values)
    if other.cost != first.cost:
        raise AssertionError(f"two optima have the costs {first.cost} and {other.cost}")
    return other


def _settled_by_clauses(first: Solution, always: set[int], ever: set[int]) -> bool:
    """In a signed network, ask one MaxSAT solver for ever new optima, and say if it showed that none is left.

    It keeps what it has learnt, so a further optimum costs it little. It gives up after a bounded work.
    """
    system = first.system
    if system.ring.order != 2 or any(len(e.unknowns) > 2 for e in system):
        return False
    scale = common_denominator(e.weight for e in system)
    weights = {i: int(e.weight * scale) for i, e in enumerate(system) if e.weight is not None}
    least = sum(weights[i] for i in _deleted(first))
    maxsat = MaxSat()
    kept = {i: maxsat.soft_variable(weight) if weight else maxsat.variable() for i, weight in weights.items()}
    maxsat.suggest(list(kept.values()))  # A model then has even those that are in no clause.
    encoding = Encoding.of_changes(system, first.cosets)
    rows = encoding.rows_of_changes(system.equations, first._values())
    rows = {i: row for i, row in rows.items() if row}  # The clauses take a row without unknowns as false.
    ValueClauses(maxsat, encoding.factors.whole, rows, kept)
    work_left, wishes = min(_WORK_AN_EDGE * len(system), _MOST_WORK), None
    while maxsat.lower <= least and work_left > 0:
        checkpoint()
        model = maxsat.step(least + 1)
        work_left -= maxsat.work
        if model is None:
            continue
        # At the least cost, no equation of positive weight is given up without need.
        found = {i for i, literal in kept.items() if model[literal - 1] < 0}
        if sum(weights[i] for i in found) == least:
            always &= found
            ever |= found
            wishes = [kept[i] for i in always] + [-kept[i] for i in kept if i not in ever]
            maxsat.require([wishes])
            maxsat.suggest(wishes)
    if maxsat.lower > least and wishes is None:
        raise AssertionError("the clauses rule out a known optimum")
    return maxsat.lower > least


def _wander(start: Solution, always: set[int], ever: set[int]) -> None:
    """Visit optima by changing one unknown at a time, and note what they keep and delete.

    On a long cycle, that saves a solve for each equation.
    """
    equations = start.system.equations
    encoding = Encoding.of_changes(start.system, start.cosets)
    arithmetic = encoding.factors.whole
    state = RepairState(arithmetic, encoding.rows_of_changes(equations, start._values()))
    rows, broken = state.rows, state.broken

    @cache
    def root(a: Vector, b: Vector) -> Vector:
        """A solution of a*t + b = 0, or else 0."""
        answer = encoding.factors.solve({0: {0: a, ONE: b}})
        return 0 if isinstance(answer, list) else answer.get(0, 0)

    def flipped(unknown: int, change: Values) -> Iterator[int]:
        for i in state.incident[unknown]:
            rest = arithmetic.evaluate({unknown: rows[i][unknown], ONE: broken.get(i, 0)}, change)
            if bool(rest) != (i in broken):
                yield i

    def is_free(flips: list[int]) -> bool:
        if any(equations[i].crisp for i in flips):
            return False
        mended = total_weight(equations[i] for i in flips if i in broken)
        return mended == total_weight(equations[i] for i in flips if i not in broken)

    pending = list(broken)
    while pending:
        checkpoint()
        target = pending.pop()
        for unknown in rows[target]:
            if unknown == ONE or target not in broken:
                continue
            change = {unknown: root(rows[target][unknown], broken[target])}
            flips = list(flipped(unknown, change))
            if any(i in always or i not in ever for i in flips) and is_free(flips):
                state.shift(change)
                always.difference_update(flips)
                ever.update(flips)
                pending += flips


def _deleted(solution: Solution) -> Positions:
    deleted = set(map(id, solution.deleted))
    return frozenset(i for i, e in enumerate(solution.system) if id(e) in deleted)


def _proved(solution: Solution) -> Solution:
    """The solution, unless its search was stopped. `solve` answers then, and here that would be wrong."""
    if solution.interrupted:
        raise KeyboardInterrupt
    if solution.status not in ("optimal", "infeasible"):
        raise TimeLimitError("the time limit ran out before all optima were accounted for")
    return solution
