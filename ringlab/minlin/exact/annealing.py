"""Compiled simulated annealing over a ring of order at most 256. It finds assignments, and proves nothing."""

import math
from collections.abc import Iterator
from itertools import count
from random import Random

import numpy as np

from ringlab.budget import checkpoint
from ringlab.minlin.arrays import Array
from ringlab.minlin.compiled import compiled
from ringlab.minlin.exact.numbering import numbering_of
from ringlab.minlin.exact.parts import ListedPart, Microseconds
from ringlab.minlin.linear.arithmetic import ONE

_VISITS_PER_STEP = 1 << 20
_HOT, _WARM, _COLD = 1.2, 0.6, 0.15
"""Temperatures, in units of the typical change in cost."""


def schedules(rng: Random, visits: int) -> Iterator[Iterator[tuple[Array, np.random.Generator]]]:
    """Ever longer runs. Each is a series of steps, with the temperatures of their sweeps over the unknowns.

    Every other run starts only warm, and so stays near the best assignment. A sweep makes `visits` visits.
    """
    random = np.random.default_rng(rng.getrandbits(64))
    for attempt in count():
        sweeps = min(int(50 * 1.4**attempt), 10**6) if attempt < 100 else 10**6
        heats = np.append(np.linspace(_WARM if attempt % 2 else _HOT, _COLD, sweeps), [1e-6] * 3)
        steps = min(len(heats), 1 + len(heats) * visits // _VISITS_PER_STEP)
        yield ((block, random) for block in np.array_split(heats, steps))


def by_compiled_annealing(part: ListedPart, rng: Random) -> Iterator[Microseconds]:
    """A heat bath: each unknown in turn draws a value, with odds that fall exponentially with its cost."""
    shrunk, numbering, q = part.shrunk, numbering_of(part.factors.whole.ring), part.order
    rows = list(shrunk.rows.values())
    soft = [part.weights[number] for number in shrunk.rows if part.weights[number] < part.hard]
    if not soft:
        part.offer(shrunk.extended(part.values()))
        return
    # A crisp row may be broken on the way, or the walk could not move. If it stays broken, it gets heavier.
    mean, heaviest = max(1, sum(soft) // len(soft)), 3 * max(soft)
    weights = np.array([min(part.weights[number], heaviest) / mean for number in shrunk.rows])
    is_crisp = np.array([part.weights[number] >= part.hard for number in shrunk.rows])
    checkpoint()
    terms = sorted((u, i, a) for i, row in enumerate(rows) for u, a in row.items() if u != ONE)
    unknowns, starts = np.unique([u for u, _, _ in terms], return_index=True)
    starts = np.append(starts, len(terms))
    coefficients = {a: i for i, a in enumerate({a: None for _, _, a in terms})}
    multiples = np.array([numbering.multiples(a) for a in coefficients])
    term_rows = np.array([i for _, i, _ in terms], np.int64)
    term_coefficients = np.array([coefficients[a] for _, _, a in terms], np.int64)
    is_unit = np.array([part.factors.whole.is_unit(a) for a in coefficients])
    roots = numbering.negatives[multiples].argsort(axis=1).astype(np.uint8)
    tables = numbering.sums, numbering.negatives, multiples, is_unit, roots
    scale = math.sqrt(len(terms) / len(unknowns) / 6) / math.log(q + 1)
    visits = len(terms) + q * len(unknowns) + q * int(np.count_nonzero(~is_unit[term_coefficients])) // 4
    sweep = compiled(_sweep, _SIGNATURE)

    for schedule in schedules(rng, visits):
        best = part.values()
        values = np.array([numbering.index[best.get(u, 0)] for u in unknowns.tolist()], np.uint8)
        sides = np.array([numbering.index[part.factors.whole.evaluate(row, best)] for row in rows], np.uint8)
        before = weights[sides != 0].sum()
        yield 2 * len(terms)
        for heats, random in schedule:
            draws = random.random((len(heats), len(values)))
            sweep(*tables, starts, term_rows, term_coefficients, weights, values, sides, heats * scale, draws)
            yield 20 + len(heats) * visits // 150
        if sides[is_crisp].any():
            weights[is_crisp] = np.minimum(2 * weights[is_crisp], weights[~is_crisp].sum() + 1)
        elif weights[sides != 0].sum() <= before:
            found = {
                u: numbering.elements[i] for u, i in zip(unknowns.tolist(), values.tolist(), strict=True)
            }
            part.offer(shrunk.extended(found))
            yield 20 * part.size


_SIGNATURE = (
    "void(u1[:, ::1], u1[::1], u1[:, ::1], b1[::1], u1[:, ::1], "
    "i8[::1], i8[::1], i8[::1], f8[::1], u1[::1], u1[::1], f8[::1], f8[:, ::1])"
)


def _sweep(
    sums: Array,
    negatives: Array,
    multiples: Array,
    is_unit: Array,
    roots: Array,
    starts: Array,
    rows: Array,
    coefficients: Array,
    weights: Array,
    values: Array,
    sides: Array,
    heats: Array,
    draws: Array,
) -> None:
    """One sweep for each heat. The terms of unknown u are those from `starts[u]` to `starts[u + 1]`.

    `sides` holds the left side of each row. For a unit c, `roots[c, r]` is the value x with c*x + r = 0.
    """
    q = len(negatives)
    odds = np.zeros(q)
    for sweep in range(len(heats)):
        for u in range(len(values)):
            for value in range(q):
                odds[value] = 0
            for term in range(starts[u], starts[u + 1]):
                row, c = rows[term], coefficients[term]
                rest = sums[sides[row], negatives[multiples[c, values[u]]]]
                sides[row] = rest
                if is_unit[c]:
                    odds[roots[c, rest]] += weights[row]
                else:
                    for value in range(q):
                        if multiples[c, value] == negatives[rest]:
                            odds[value] += weights[row]

            # So far `odds` holds the weight that each value satisfies. It becomes their running total.
            most, total = 0.0, 0.0
            for value in range(q):
                most = max(most, odds[value])
            for value in range(q):
                loss = (most - odds[value]) / heats[sweep]
                if loss == 0:
                    total += 1
                elif loss < 16:
                    total += math.exp(-loss)
                odds[value] = total
            chosen = 0
            while chosen < q - 1 and odds[chosen] <= total * draws[sweep, u]:
                chosen += 1

            values[u] = chosen
            for term in range(starts[u], starts[u + 1]):
                sides[rows[term]] = sums[sides[rows[term]], multiples[coefficients[term], chosen]]
