"""The choice of variables that gives a small local ring short relations.

A term is a monomial in p and the variables. The relations can be monomials when the terms that are not zero
are as few as the length of the ring allows, and binomials when their different values are that few. So a
frame, a list of values for the variables, is scored by these two numbers, which tables give for thousands of
frames at once. The search has a fixed number of steps and no random source, so its result never varies.
"""

import numpy as np

from ringlab.algebra.vectors import Vector
from ringlab.budget import checkpoint
from ringlab.rings.isomorphism.colouring import IdealTables, Indices, scrambled
from ringlab.rings.isomorphism.frames import Framed

_WALKS = 12
_SWEEPS = 3


def _scores(tables: IdealTables, frames: Indices) -> Indices:
    """For each row of `frames`, the terms that are not zero, plus twice the number of their values."""
    count = len(frames)
    factors = [*frames.T, np.full(count, tables.position[tables.algebra.integer(tables.prime)])]
    size, products = len(tables.elements), tables.multiply.ravel()
    starts, is_value = np.arange(count) * size, np.zeros(count * size, bool)
    terms = np.zeros(count, np.intp)
    # A term is multiplied only by the factors from its last one on, so that it arises once.
    pending = list(enumerate(factors))
    while pending:
        last, values = pending.pop()
        if values.any():
            terms += np.sign(values)  # Position 0 is the element 0.
            is_value[starts + values] = True
            rows = values * size
            pending += [(i, products[rows + factors[i]]) for i in range(last, len(factors))]
    return np.asarray(terms + 2 * np.count_nonzero(is_value.reshape(count, size)[:, 1:], axis=1))


def _replacements(tables: IdealTables, needless: Indices, others: Indices) -> Indices:
    """The elements that complete the others to a frame: those outside their span modulo (M², p)."""
    span = needless
    for v in others:
        cosets = [span]
        for _ in range(1, tables.prime):
            cosets.append(tables.add[cosets[-1], v])
        span = np.concatenate(cosets)
    is_outside = np.ones(len(tables.elements), bool)
    is_outside[span] = False
    return np.flatnonzero(is_outside)


def _by_nilpotency(tables: IdealTables, frame: Indices) -> tuple[int, ...]:
    """The variable with the most non-zero powers first, and among equals the one that kills least."""

    def rank(v: int) -> tuple[int, int, int]:
        powers, power = 0, v
        while power:
            powers, power = powers + 1, tables.multiply[power, v]
        return -powers, -int(np.count_nonzero(tables.multiply[v])), v

    return tuple(sorted(frame.tolist(), key=rank))


def short_frames(ring: Framed) -> list[list[Vector]]:
    """The best frames found for a ring with a prime residue field, and with at least one variable.

    Several walks each replace one variable at a time by the best element for its place. A hash breaks the
    ties, so that the walks part, and move on where the score is level.
    """
    tables, algebra = ring.tables(), ring.algebra
    needless = tables.positions(algebra.elements(algebra.ideal([algebra.integer(ring.prime)], ring.power(2))))
    frames = np.tile(tables.positions(ring.frame[1:]), (_WALKS, 1))
    variables, walks = frames.shape[1], np.arange(_WALKS)
    for step in range((_SWEEPS + 1) * variables):
        checkpoint()
        place = step % variables
        choices = np.array([_replacements(tables, needless, rest) for rest in np.delete(frames, place, 1)])
        trials = np.repeat(frames[:, None], choices.shape[1], axis=1)
        trials[:, :, place] = choices
        noise = scrambled(np.arange(choices.size, dtype=np.uint64), step << 32) >> np.uint64(48)
        costs = noise.astype(np.intp)
        if step >= variables:  # The first sweep only scatters the walks.
            costs += _scores(tables, trials.reshape(-1, variables)) << 16
        frames = trials[walks, costs.reshape(choices.shape).argmin(axis=1)]
    scores = _scores(tables, frames)
    best = sorted({_by_nilpotency(tables, frame) for frame in frames[scores == scores.min()]})
    return [[tables.elements[i] for i in frame] for frame in best]
