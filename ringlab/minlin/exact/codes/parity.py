"""Linear programming decoding (Feldman, Wainwright and Karger), for short parity checks over Z/2."""

from collections.abc import Iterator
from math import ceil
from random import Random

import highspy
import numpy as np

from ringlab.budget import checkpoint
from ringlab.minlin.arrays import Array
from ringlab.minlin.exact.covering import PRECISION, TOLERANCE, new_program, run_briefly
from ringlab.minlin.exact.parts import ListedPart, Microseconds
from ringlab.minlin.linear.arithmetic import ONE, arity

_Check = tuple[list[int], int]
"""Some columns, and the parity of their sum."""
_Cut = tuple[list[int], list[int], int]
"""Columns, their coefficients, and the least value of that sum."""


def by_parity_polytopes(part: ListedPart, rng: Random) -> Iterator[Microseconds]:
    """Minimise the cost over the points of the cube that lie in the convex hull of each check's solutions.

    Such a point is at distance 1 or more from each corner of the wrong parity. Those inequalities are added
    as they are violated, and the route ends when none is. The bound is worked out in integers.
    """
    columns, costs, constant, checks = _program_of(part)
    unit = max(1, *map(abs, costs))
    program = new_program()
    program.addCols(
        len(costs), [cost / unit for cost in costs], np.zeros(len(costs)), np.ones(len(costs)), 0, [], [], []
    )
    point = np.array([cost < 0 for cost in costs], float)
    cuts: list[_Cut] = []
    while new_cuts := list(_violated(checks, point)):
        for cut_columns, signs, least in new_cuts:
            checkpoint()
            program.addRow(least, highspy.kHighsInf, len(cut_columns), cut_columns, signs)
        cuts += new_cuts
        has_ended = False
        while not has_ended:
            has_ended = run_briefly(program)
            yield 500 + 2 * part.terms + program.getInfo().simplex_iteration_count * (10 + len(cuts) // 20)
        if program.getModelStatus() != highspy.HighsModelStatus.kOptimal:
            return
        solution = program.getSolution()
        point = np.array(solution.col_value)
        part.prove(constant + _bound(costs, cuts, solution.row_dual, unit))
    part.offer({unknown: int(point[column] > 0.5) for unknown, column in columns.items()})


def _program_of(part: ListedPart) -> tuple[dict[int, int], list[int], int, list[_Check]]:
    """The column of each unknown, the cost of each column, a constant cost, and the checks.

    A soft row in one unknown goes into the cost. Any other gets a column that says whether it is broken.
    """
    unknowns = sorted({unknown for row in part.rows.values() for unknown in row} - {ONE})
    columns = {unknown: column for column, unknown in enumerate(unknowns)}
    costs, constant, checks = [0] * len(columns), 0, []
    for number, row in part.rows.items():
        weight, parity = part.weights[number], row.get(ONE, 0)
        scope = [columns[unknown] for unknown in row if unknown != ONE]
        if weight >= part.hard:
            checks.append((scope, parity))
        elif arity(row) != 1:
            checks.append(([*scope, len(costs)], parity))
            costs.append(weight)
        elif parity == 0:
            costs[scope[0]] += weight
        else:
            constant += weight
            costs[scope[0]] -= weight
    return columns, costs, constant, checks


def _violated(checks: list[_Check], point: Array) -> Iterator[_Cut]:
    """For each check, only the nearest corner of the wrong parity can be too near."""
    rounded, distances = (point > 0.5).tolist(), np.minimum(point, 1 - point).tolist()
    for scope, parity in checks:
        checkpoint()
        corner = [rounded[column] for column in scope]
        distance = sum(distances[column] for column in scope)
        if sum(corner) % 2 == parity:
            farthest = max(scope, key=distances.__getitem__)
            corner[scope.index(farthest)] ^= True
            distance += 1 - 2 * distances[farthest]
        if distance < 1 - TOLERANCE:
            yield scope, [-1 if bit else 1 for bit in corner], 1 - sum(corner)


def _bound(costs: list[int], cuts: list[_Cut], multipliers: list[float], unit: int) -> int:
    """The Lagrangian bound, which is true whatever the multipliers are."""
    total, reduced = 0, [cost * PRECISION for cost in costs]
    for (columns, signs, least), multiplier in zip(cuts, multipliers, strict=True):
        if multiplier > 0:
            price = ceil(multiplier * PRECISION) * unit
            total += price * least
            for column, sign in zip(columns, signs, strict=True):
                reduced[column] -= price * sign
    total += sum(cost for cost in reduced if cost < 0)
    return -(-total // PRECISION)
