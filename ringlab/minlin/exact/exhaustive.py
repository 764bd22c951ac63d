"""Trying every assignment. On a few free unknowns with many errors, nothing else is as quick."""

from collections.abc import Iterator
from itertools import product
from math import inf
from random import Random

import numpy as np

from ringlab.budget import checkpoint
from ringlab.minlin.exact.numbering import numbering_of
from ringlab.minlin.exact.parts import ListedPart, Microseconds
from ringlab.minlin.exact.substitution import Substitution
from ringlab.minlin.linear.arithmetic import ONE

_MOST_EVALUATIONS = 2 * 10**10
_BLOCK = 1 << 15


def by_listing(part: ListedPart, rng: Random) -> Iterator[Microseconds]:
    """Substitute the crisp rows out, and try all values of the unknowns that are left, if those are few.

    The last unknowns take all their values at once, as arrays.
    """
    arithmetic, numbering = part.factors.whole, numbering_of(part.factors.whole.ring)
    free = Substitution(arithmetic, part.rows, part.weights, part.hard, longest=inf)
    outer = sorted({unknown for row in free.rows.values() for unknown in row} - {ONE})
    if part.order ** len(outer) * len(free.rows) > _MOST_EVALUATIONS:
        return
    inner: list[int] = []
    while outer and part.order ** (len(inner) + 1) <= _BLOCK:
        inner.append(outer.pop())
    inner_sums = {}
    for number, row in free.rows.items():
        checkpoint()
        inner_sums[number] = numbering.left_sides(row | {ONE: 0}, inner)
    step = len(free.rows) * (5 + part.order ** len(inner) // 500)
    yield step + part.order**2

    for chosen in product(numbering.elements, repeat=len(outer)):
        values = dict(zip(outer, chosen, strict=True))
        costs = np.zeros((part.order,) * len(inner), np.int64)
        for number, row in free.rows.items():
            checkpoint()
            needed = numbering.index[arithmetic.negative(arithmetic.evaluate(row, values))]
            np.add(costs, part.weights[number], out=costs, where=inner_sums[number] != needed)
        if free.fixed_cost + int(costs.min()) < part.upper:
            for unknown, i in zip(inner, np.unravel_index(costs.argmin(), costs.shape), strict=True):
                values[unknown] = numbering.elements[i]
            part.offer(free.extended(values))
        yield step
    part.prove(part.upper)
