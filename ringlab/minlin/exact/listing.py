"""Trying every assignment. On a few unknowns with many errors, nothing else is as quick."""

from collections.abc import Generator, Mapping, Sequence
from functools import cache
from itertools import product

from ringlab.budget import checkpoint
from ringlab.minlin.exact.parts import Work
from ringlab.minlin.linear.arithmetic import ONE, Arithmetic, Row, Values

_MOST_ELEMENTS = 256
_MOST_EVALUATIONS = 2 * 10**10
_BLOCK = 1 << 15
_MOST_ROWS = 5_000


def can_list(order: int, rows: Mapping[int, Row], weights: Sequence[int]) -> bool:
    if order > _MOST_ELEMENTS or len(rows) > _MOST_ROWS or sum(weights[n] for n in rows).bit_length() > 62:
        return False
    unknowns = len({unknown for row in rows.values() for unknown in row} - {ONE})
    return bool(order**unknowns * len(rows) <= _MOST_EVALUATIONS)


def cheapest(
    arithmetic: Arithmetic, rows: Mapping[int, Row], weights: Sequence[int]
) -> Generator[Work, None, tuple[int, Values]]:
    """The least cost with its assignment. The last unknowns take all their values at once, as arrays."""
    import numpy as np

    elements = list(arithmetic.algebra.elements())
    index = {a: i for i, a in enumerate(elements)}
    sums = np.array([[index[arithmetic.add(a, b)] for b in elements] for a in elements], np.uint8)
    multiples = cache(lambda c: [index[arithmetic.dot([c], [a])] for a in elements])
    outer, inner = sorted({unknown for row in rows.values() for unknown in row} - {ONE}), list[int]()
    while outer and len(elements) ** (len(inner) + 1) <= _BLOCK:
        inner.append(outer.pop())
    partial = {}
    for number, row in rows.items():
        checkpoint()
        partial[number] = np.zeros((), np.uint8)
        for unknown in inner:
            partial[number] = sums[partial[number][..., None], multiples(row.get(unknown, 0))]
    step = len(rows) * (5 + len(elements) ** len(inner) // 500)
    yield step + len(elements) ** 2

    least, best = sum(weights[number] for number in rows) + 1, Values()
    for chosen in product(elements, repeat=len(outer)):
        values = dict(zip(outer, chosen, strict=True))
        costs = np.zeros((len(elements),) * len(inner), np.int64)
        for number, row in rows.items():
            needed = index[arithmetic.negative(arithmetic.evaluate(row, values))]
            costs += (partial[number] != needed) * np.int64(weights[number])
        if costs.min() < least:
            least, place = int(costs.min()), np.unravel_index(costs.argmin(), costs.shape)
            best = values | {unknown: elements[i] for unknown, i in zip(inner, place, strict=True)}
        yield step
    return least, best
