"""Bucket elimination: dynamic programming over tables of costs, for systems of small treewidth."""

from collections import defaultdict
from collections.abc import Generator, Iterator, Mapping
from heapq import heapify, heappop, heappush
from random import Random

import numpy as np

from ringlab.budget import checkpoint
from ringlab.minlin.arrays import Array
from ringlab.minlin.exact.numbering import numbering_of
from ringlab.minlin.exact.parts import ListedPart, Microseconds
from ringlab.minlin.linear.arithmetic import ONE, Row

_LARGEST_TABLE = 1 << 23
_MOST_CELLS = 1 << 28
"""In all the tables together. One byte of each line of cells is kept to the end."""

_Table = tuple[list[int], Array]
"""Some unknowns, last eliminated first, and a cost for each choice of their values."""


def by_small_tables(part: ListedPart, rng: Random) -> Iterator[Microseconds]:
    """The same as `by_tables`, if that takes only a moment."""
    return by_tables(part, rng, most_cells=_MOST_CELLS // 64)


def by_tables(part: ListedPart, rng: Random, most_cells: int = _MOST_CELLS) -> Iterator[Microseconds]:
    """Eliminate the unknowns one by one, if some order keeps every table small.

    The tables that mention an unknown are added up, and the least cost over its values is a new table on its
    neighbours. That keeps the optimum. With q elements, an unknown with d neighbours costs q^(d + 1) steps.
    """
    shrunk = part.shrunk
    yield 20 * part.size
    order = yield from _best_order(shrunk.rows, part.order, most_cells)
    if order is None:
        return
    numbering, q = numbering_of(part.factors.whole.ring), part.order
    turn_of = {unknown: turn for turn, unknown in enumerate(order)}
    dtype = np.int64 if part.has_machine_weights else object
    rows_of, tables_of = defaultdict[int, list[int]](list), defaultdict[int, list[_Table]](list)
    for number, row in shrunk.rows.items():
        rows_of[min(row.keys() - {ONE}, key=turn_of.__getitem__)].append(number)

    def last_first(unknowns: set[int]) -> list[int]:
        return sorted(unknowns, key=turn_of.__getitem__, reverse=True)

    least, choices = shrunk.fixed_cost, []
    for unknown in order:
        tables = tables_of.pop(unknown, [])
        for number in rows_of[unknown]:
            checkpoint()
            scope = last_first(shrunk.rows[number].keys() - {ONE})
            costs = np.zeros((q,) * len(scope), dtype)
            costs[numbering.left_sides(shrunk.rows[number], scope) != 0] = part.weights[number]
            tables.append((scope, costs))
        scope = last_first({unknown}.union(*(own for own, _ in tables)))
        total = np.zeros((q,) * len(scope), dtype)
        for own, costs in tables:
            checkpoint()
            total += costs.reshape([q if other in own else 1 for other in scope])
        neighbours = scope[:-1]
        choices.append((unknown, neighbours, total.argmin(axis=-1, keepdims=True).astype(np.uint8)))
        cheapest = np.take_along_axis(total, choices[-1][2], axis=-1)[..., 0]
        if neighbours:
            tables_of[neighbours[-1]].append((neighbours, cheapest))
        else:
            least += int(cheapest)
        yield 20 + len(tables) * (10 + total.size // 200)

    chosen: dict[int, int] = {}
    for unknown, neighbours, choice in reversed(choices):
        chosen[unknown] = choice[tuple(chosen[other] for other in neighbours)].item()
    part.offer(shrunk.extended({unknown: numbering.elements[i] for unknown, i in chosen.items()}))
    part.prove(least)


def _best_order(
    rows: Mapping[int, Row], q: int, most: int
) -> Generator[Microseconds, None, list[int] | None]:
    """The cheaper of two orders: least degree first, and a sweep from the far end, which suits a strip."""
    widest = max(d for d in range(1, 64) if q**d <= _LARGEST_TABLE)
    if any(len(row) > widest + 1 for row in rows.values()):
        return None
    best = None
    for by_degree in (True, False):
        found = yield from _order(rows, q, most, by_degree)
        if found is not None:
            best, most = found
        if best is not None and most < 1000 * len(rows):
            break
    return best


def _order(
    rows: Mapping[int, Row], q: int, most: int, by_degree: bool
) -> Generator[Microseconds, None, tuple[list[int], int] | None]:
    """An order of elimination with the number of cells in its tables, or None if those are too many."""
    scopes: defaultdict[int, set[int]] = defaultdict(set)
    for row in reversed(list(rows.values())):
        for unknown in row.keys() - {ONE}:
            scopes[unknown] |= row.keys() - {ONE}
    places = {unknown: place for place, unknown in enumerate(scopes)}
    yield 3 * len(rows)

    def key(unknown: int) -> tuple[int, int, int]:
        return len(scopes[unknown]) if by_degree else 0, places[unknown], unknown

    heap = list(map(key, scopes))
    heapify(heap)
    order, cells = [], 0
    while heap:
        entry = heappop(heap)
        unknown = entry[-1]
        if unknown not in scopes or entry != key(unknown):
            continue
        scope = scopes.pop(unknown)
        cells += q ** len(scope)
        if q ** len(scope) > _LARGEST_TABLE or cells > most:
            return None
        order.append(unknown)
        scope.remove(unknown)
        for neighbour in scope:
            scopes[neighbour] |= scope
            scopes[neighbour].remove(unknown)
            heappush(heap, key(neighbour))
        yield 5 + 2 * len(scope)
    return order, cells
