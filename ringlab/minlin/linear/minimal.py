"""Shrinking an inconsistent set of rows until every one is needed."""

from collections.abc import Mapping

from ringlab.minlin.linear.arithmetic import ONE, Arithmetic, Row
from ringlab.minlin.linear.repair import Assignment


def minimal_core(arithmetic: Arithmetic, rows: Mapping[int, Row]) -> list[int]:
    """A minimal inconsistent subset of inconsistent rows over a local ring.

    A row is needed if some assignment breaks no other. The assignment that shows it for one row is
    repaired to show it for a neighbour, so that a long cycle takes linear time.
    """
    state, needed = Assignment(arithmetic, rows), set[int]()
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
            smaller = Assignment(arithmetic, {number: rows[number] for number in core})
            smaller.assign({unknown: state.values.get(unknown, 0) for unknown in smaller.incident})
            state = smaller
        else:
            needed.add(doubted)
            unknowns = (unknown for unknown in rows[doubted] if unknown != ONE)
            pending += [n for unknown in unknowns for n in state.incident[unknown] if n not in needed]
    return sorted(needed)
