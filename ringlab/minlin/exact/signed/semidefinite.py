"""An upper bound on x'Ax over all spins x, from the semidefinite relaxation with triangle inequalities.

Each spin becomes a unit vector of small dimension (Burer and Monteiro), and the inequalities enter
through an augmented Lagrangian. The bound does not depend on how well that converges, nor on any
rounding: floating point suggests a dual solution, and the bound is worked out from that in integers.
"""

from collections import deque
from collections.abc import Callable
from contextlib import suppress
from fractions import Fraction
from math import frexp
from typing import NamedTuple

import numpy as np

from ringlab.budget import checkpoint
from ringlab.minlin.arrays import Array
from ringlab.minlin.exact.parts import Microseconds

_PENALTY, _LEAST_PENALTY = 2.5, 0.0005
_ITERATIONS = 60
_LEAST_VIOLATION = 1e-3
_SEPARATED_CELLS = 1 << 15
# Shifts, relative to the norm, that may let the Cholesky factorisation of a singular matrix succeed.
_SHIFTS = (1e-14, 1e-12, 1e-9)
# Scaled entries stay below 2^60, so that a sum of a few of them fits into 64 bits.
_ENTRY_BITS = 60
# A factor is split into two matrices of integers, whose products are exact in floating point.
_HIGH_BITS, _LOW_BITS = 24, 20


class Triangles(NamedTuple):
    """Inequalities 1 + y0*y1 + y1*y2 + y2*y0 >= 0, where y is `signs` times the spins of `corners`."""

    corners: Array
    signs: Array
    multipliers: Array

    @staticmethod
    def none() -> "Triangles":
        return Triangles(np.zeros((0, 3), int), np.zeros((0, 3)), np.zeros(0))

    def where(self, chosen: Array) -> "Triangles":
        return Triangles(*(column[chosen] for column in self))

    def merged(self, renumbered: Array, flips: Array) -> "Triangles":
        """The same inequalities after two vertices have become one."""
        corners = renumbered[self.corners]
        proper = (corners != np.roll(corners, 1, axis=1)).all(axis=1)
        return Triangles(corners, self.signs * flips[self.corners], self.multipliers).where(proper)

    def joined(self, other: "Triangles") -> "Triangles":
        """These, and those of the others that are new."""
        both = Triangles(*map(np.concatenate, zip(self, other, strict=True)))
        order = np.argsort(both.corners, axis=1)
        corners, signs = (np.take_along_axis(column, order, axis=1) for column in both[:2])
        digits = np.where(signs == signs[:, :1], 2 * corners, 2 * corners + 1)
        return both.where(np.unique(digits @ (1 << np.arange(0, 60, 20)), return_index=True)[1])


class Relaxation:
    """The relaxation of one symmetric matrix, started from given vectors and inequalities."""

    def __init__(self, matrix: Array, vectors: Array, triangles: Triangles) -> None:
        self.matrix = matrix
        self.vectors = _normalised(vectors)
        self.estimate = np.inf
        """About what the bound would come to with the present inequalities."""
        # Long vectors turn slowly, which evens out the curvature at vertices of high degree.
        self._lengths = np.sqrt(abs(matrix).sum(axis=1, keepdims=True) + 0.1)
        self._penalty = _PENALTY
        # Arrays of this size are slow to allocate, so each evaluation writes into the same two.
        self._gram, self._sum = np.empty_like(matrix), np.empty_like(matrix)
        self._use(triangles)

    def _use(self, triangles: Triangles) -> None:
        """Note the three cells of the matrix that each inequality is on, and their coefficients."""
        n, following = len(self.matrix), np.roll(triangles.corners, 1, axis=1)
        self.triangles = triangles
        low, high = np.minimum(triangles.corners, following), np.maximum(triangles.corners, following)
        self._cells = (low * n + high).T.copy()
        self._coefficients = (triangles.signs * np.roll(triangles.signs, 1, axis=1)).T.copy()
        self._touched, self._places = np.unique(self._cells.ravel(), return_inverse=True)
        self._mirrored = self._touched % n * n + self._touched // n
        self._sum[:] = self.matrix

    def _multipliers(self, gram: Array) -> Array:
        slack = 1 + (gram.take(self._cells) * self._coefficients).sum(axis=0)
        multipliers: Array = np.maximum(0, self.triangles.multipliers - self._penalty * slack)
        return multipliers

    def _lagrangian(self, multipliers: Array) -> Array:
        """The matrix plus these multiples of the inequalities. The next call overwrites it."""
        added = np.bincount(
            self._places, (self._coefficients * (multipliers / 2)).ravel(), len(self._touched)
        )
        entries = self.matrix.take(self._touched) + added
        self._sum.put(self._touched, entries)
        self._sum.put(self._mirrored, entries)
        return self._sum

    def _loss(self, point: Array) -> tuple[float, Array]:
        """The augmented Lagrangian, negated, at vectors of any lengths; and its gradient."""
        lengths = np.linalg.norm(point, axis=1, keepdims=True)
        vectors = point / lengths
        gram = np.matmul(vectors, vectors.T.copy(), out=self._gram)
        multipliers = self._multipliers(gram)
        pull = self._lagrangian(multipliers) @ vectors
        pull -= vectors * (pull * vectors).sum(axis=1, keepdims=True)
        value = multipliers @ multipliers / (2 * self._penalty) - np.vdot(self.matrix, gram)
        return value, -2 * pull / lengths

    def improve(self, cooling: float) -> Microseconds:
        """One round: add violated inequalities, move the vectors, and update the multipliers.

        A large penalty moves `estimate` fast, and a small one lets the bound catch up with it. So the
        penalty falls by the factor `cooling`, and now and then starts again.
        """
        self._penalty = self._penalty * cooling if self._penalty > _LEAST_PENALTY else _PENALTY
        if np.isfinite(self.estimate):
            self._use(self.triangles.where(self.triangles.multipliers > 0).joined(self._violated()))
        self.vectors = _normalised(_minimise(self._loss, self.vectors * self._lengths))
        gram = self.vectors @ self.vectors.T
        self.triangles = self.triangles._replace(multipliers=self._multipliers(gram))
        self.estimate = float(np.vdot(self.matrix, gram))
        return _ITERATIONS * (150 + self.matrix.size // 100)

    def factor(self) -> Array:
        """A lower triangular G for which L + GG' is nearly diagonal, with a small trace.

        L is the Lagrangian. The vectors suggest a diagonal D, and the least eigenvalue of D - L says how
        far to raise it so that D - L has a Cholesky factor.
        """
        lagrangian = self._lagrangian(self.triangles.multipliers)
        slack = np.diag(((lagrangian @ self.vectors) * self.vectors).sum(axis=1)) - lagrangian
        checkpoint()
        eigenvalues = np.linalg.eigvalsh(slack)
        for relative in _SHIFTS:
            shift = relative * (1 + abs(eigenvalues).max()) - eigenvalues[0]
            with suppress(np.linalg.LinAlgError):
                factor: Array = np.linalg.cholesky(slack + shift * np.eye(len(slack)))
                return factor
        return np.zeros(slack.shape)  # This gives a weak bound, but a true one.

    def _violated(self) -> Triangles:
        """On each pair that is an edge or lies in a triangle already, the most violated inequality."""
        n, gram = len(self.matrix), (self.vectors @ self.vectors.T).astype(np.float32)
        pairs = np.argwhere(np.triu(self._lagrangian(self.triangles.multipliers), 1))
        sides = np.empty((2, len(pairs)), np.float32)
        thirds = np.empty((2, len(pairs)), int)
        step = 1 + _SEPARATED_CELLS // n
        for start in range(0, len(pairs), step):
            checkpoint()
            block = slice(start, start + step)
            first, second = gram[pairs[block, 0]], gram[pairs[block, 1]]
            for case, sums in enumerate((first + second, first - second)):
                thirds[case, block] = k = abs(sums).argmax(axis=1)
                sides[case, block] = sums[np.arange(len(k)), k]
        i, j = np.tile(pairs, (2, 1)).T
        sign, best = np.repeat([1.0, -1.0], len(pairs)), sides.ravel()
        signs = np.stack([np.ones(len(i)), sign, -np.sign(best)], axis=1)
        found = Triangles(np.stack([i, j, thirds.ravel()], axis=1), signs, np.zeros(len(i)))
        slack = 1 + sign * gram[i, j] - abs(best)
        worst = np.argsort(slack)[: min(6 * n, np.count_nonzero(slack < -_LEAST_VIOLATION))]
        return found.where(worst)

    def rounded(self, random: np.random.Generator, attempts: int) -> Array:
        """The best of the spins that some random hyperplanes give (Goemans and Williamson), after descent."""
        spins = np.where(
            self.vectors @ random.normal(size=(self.vectors.shape[1], attempts)) < 0, -1.0, 1.0
        ).T
        edges = self.matrix - np.diag(np.diag(self.matrix))
        for x in spins:
            pull = edges @ x
            u = (x * pull).argmin()
            while x[u] * pull[u] < -1e-9:
                x[u] = -x[u]
                pull += 2 * x[u] * edges[u]
                u = (x * pull).argmin()
        best: Array = max(spins, key=lambda x: float(x @ edges @ x))
        return best

    def most_undecided_pair(self) -> tuple[int, int]:
        """Two vertices with heavy edges, whose vectors are far from parallel."""
        score = (1.001 - abs(self.vectors @ self.vectors.T)) * (self._lengths * self._lengths.T)
        np.fill_diagonal(score, -1)
        i, j = divmod(int(score.argmax()), len(score))
        return i, j


def exact_bound(matrix: Array, triangles: Triangles, factor: Array) -> Fraction:
    """A bound on x'Ax over all spins x, which is true for any multipliers and any lower triangular G.

    Adding the triangle inequalities and the square x'GG'x to x'Ax can only raise it. The sum is a constant
    plus x'Mx, and x'Mx is at most the trace of M plus the absolute values of its other entries.
    All of that is scaled by a power of 4 and done in 64-bit integers, in about 3n^3 steps.
    """
    n = len(matrix)
    halves = np.maximum(0, triangles.multipliers) / 2
    ends = (triangles.corners.ravel(), np.roll(triangles.corners, 1, axis=1).ravel())

    # No entry of A, of the inequalities or, by Cauchy-Schwarz, of a partial sum in GG' is above `largest`.
    loads = np.bincount(ends[0], np.repeat(halves, 3), minlength=n)
    squared_lengths = (factor * factor).sum(axis=1)
    if not (np.isfinite(loads).all() and np.isfinite(squared_lengths).all()):
        return exact_bound(matrix, Triangles.none(), np.zeros_like(matrix))
    largest = max(1, abs(matrix).max(), loads.max(), squared_lengths.max())
    bits = (_ENTRY_BITS - frexp(largest)[1]) // 2

    # Scaling by a power of 2 is exact, so each entry of A is off by at most 1/2.
    total = np.rint(np.ldexp(matrix, 2 * bits)).astype(np.int64)
    bound = n * n

    prices = np.ldexp(halves, 2 * bits).astype(np.int64)
    signs = np.where(triangles.signs < 0, -1, 1)
    terms = (signs * np.roll(signs, 1, axis=1) * prices[:, None]).ravel()
    np.add.at(total, ends, terms)
    np.add.at(total, ends[::-1], terms)
    bound += 2 * sum(prices.tolist())

    total += _gram_matrix(np.ldexp(np.tril(factor), bits))
    bound += 2 * n * n
    bound += sum(total.diagonal().tolist())
    # The sums of the high and of the low bits each fit into 64 bits.
    high, low = np.divmod(abs(np.tril(total, -1)), 1 << 32)
    bound += 2 * ((int(high.sum()) << 32) + int(low.sum()))
    return bound / Fraction(4) ** bits


def _gram_matrix(factor: Array) -> Array:
    """HH' in integers, to within 2 in each entry, for some H near the factor. No row is longer than 2^30.

    H is a high part plus a low part, each a matrix of integers times a power of 2. By Cauchy-Schwarz, no
    partial sum in a product of two of them reaches 2^53, for n below 2^14. So floating point is exact there.
    """
    spare = _ENTRY_BITS // 2 - _HIGH_BITS
    high = np.rint(np.ldexp(factor, -spare))
    low = np.rint(np.ldexp(np.ldexp(factor, -spare) - high, _LOW_BITS))
    checkpoint()
    mixed = (high @ low.T).astype(np.int64)
    gram: Array = (high @ high.T).astype(np.int64) << (2 * spare)
    gram += (mixed + mixed.T) >> (_LOW_BITS - 2 * spare)
    gram += (low @ low.T).astype(np.int64) >> (2 * _LOW_BITS - 2 * spare)
    return gram


def _normalised(vectors: Array) -> Array:
    unit: Array = vectors / np.linalg.norm(vectors, axis=1, keepdims=True)
    return unit


def _minimise(loss: Callable[[Array], tuple[float, Array]], point: Array) -> Array:
    """Some steps of L-BFGS, with a backtracking line search."""
    value, gradient = loss(point)
    memory: deque[tuple[Array, Array, float]] = deque(maxlen=5)
    for _ in range(_ITERATIONS):
        direction, shares = gradient.copy(), []
        for step, change, curvature in reversed(memory):
            shares.append(np.vdot(step, direction) / curvature)
            direction -= shares[-1] * change
        direction *= memory[-1][2] / np.vdot(memory[-1][1], memory[-1][1]) if memory else 0.05
        for (step, change, curvature), share in zip(memory, reversed(shares), strict=True):
            direction += (share - np.vdot(change, direction) / curvature) * step
        for _ in range(12):
            checkpoint()
            new_value, new_gradient = loss(point - direction)
            if new_value < value - 1e-4 * np.vdot(gradient, direction):
                break
            direction /= 3
        else:
            break
        curvature = float(np.vdot(direction, gradient - new_gradient))
        if curvature > 1e-14:
            memory.append((-direction, new_gradient - gradient, curvature))
        point, value, gradient = point - direction, new_value, new_gradient
    return point
