"""Elimination in bulk: a good assignment for a million rows in two unknowns over Z/p^k, in arrays.

A row a*u + b*v + c = 0 in which a divides b and c gives the *link* u = scale * v + offset. The links form a
forest, and an assignment is read off by making every root 0. The *depth* of a row is gcd(a, b, p^k), once it
is written in the roots. Rows are taken by rising depth, as in `pairs`, so that a link loses no solution.
"""

from collections.abc import Iterator, Mapping
from random import Random

import numpy as np

from ringlab.budget import checked, checkpoint
from ringlab.minlin.arrays import Array, EquationArrays
from ringlab.minlin.linear.arithmetic import ONE, Residues, Row
from ringlab.minlin.linear.repair import RepairState

_GUESSES = 4
_HOPELESS = 20
"""If two guesses break this many times too much, the errors are many, and no start will do."""
_LEAST_LAYERS = 2000
_NONE = 2**63 - 1


class PairArrays:
    """The rows a*u + b*v + c = 0 of equations with at most two terms. A missing term has coefficient 0."""

    def __init__(self, equations: EquationArrays) -> None:
        """Lay the terms out in two lines, and index the rows by their unknowns with one sort."""
        self.count = len(equations.names)
        lengths = np.diff(equations.starts)
        self.ends = np.zeros((2, len(lengths)), np.int64)
        self.coefficients = np.zeros((2, len(lengths)), np.int64)
        is_term = np.arange(2) < lengths[:, None]
        self.ends.T[is_term], self.coefficients.T[is_term] = equations.unknowns, equations.coefficients
        self.ends[1] = np.where(lengths == 2, self.ends[1], self.ends[0])
        self.constants = -equations.rights.astype(np.int64)
        self.is_crisp = equations.weights == 0
        self._ranks: Array | None = None

        # The rows of unknown u are `incident[starts[u]:starts[u + 1]]`, and there `owners` is u.
        checkpoint()
        terms = equations.unknowns.astype(np.int64) << 32 | np.repeat(np.arange(len(lengths)), lengths)
        terms.sort()
        self.owners, self.incident = terms >> 32, terms & (1 << 32) - 1
        self.starts = np.concatenate([[0], np.cumsum(np.bincount(equations.unknowns, minlength=self.count))])

    def guess(self, modulus: int, rng: Random, enough: int) -> tuple[Array, Array]:
        """Values modulo a prime power, and what is left of each row under them.

        The links lead back along a breadth-first search. A faulty row near its start misleads many unknowns,
        so other starts are tried until at most `enough` rows are broken.
        """
        coefficients, constants = self.coefficients % modulus, self.constants % modulus
        attempts = []
        for attempt in range(_GUESSES):
            if attempt or self._ranks is None:
                self._ranks = self._breadth_first(rng.randrange(self.count))
            ends = self._ranks[self.ends]
            values = _eliminated(ends, coefficients, constants, self.is_crisp, self.count, modulus)
            first, second = coefficients * values[ends]
            residues = (first % modulus + second + constants) % modulus
            attempts.append((np.count_nonzero(residues), values[self._ranks], residues))
            fewest = min(broken for broken, _, _ in attempts)
            if fewest <= enough or (attempt and fewest > _HOPELESS * enough):
                break
        return min(attempts, key=lambda attempt: attempt[0])[1:]

    def _breadth_first(self, first: int) -> Array:
        """The place of each unknown in a search from `first`, and then through the other components.

        A layer takes as long as many unknowns, so after too many layers the rest keep their order.
        """
        neighbours = self.ends.sum(axis=0)[self.incident] - self.owners
        is_seen, place = np.zeros(self.count, bool), np.zeros(self.count, np.int64)
        layer, layers = np.array([first]), []
        for _ in range(_LEAST_LAYERS + self.count // 100):
            checkpoint()
            is_seen[layer] = True
            layers.append(layer)
            degrees = self.starts[layer + 1] - self.starts[layer]
            entries = np.repeat(self.starts[layer + 1] - degrees.cumsum(), degrees) + np.arange(degrees.sum())
            reached = neighbours[entries]
            reached = reached[~is_seen[reached]]
            place[reached] = np.arange(len(reached))
            layer = reached[place[reached] == np.arange(len(reached))]  # Each unknown once.
            if not len(layer):
                layer = np.array([is_seen.argmin()])
                if is_seen[layer]:
                    break
        place[np.concatenate([*layers, np.flatnonzero(~is_seen)])] = np.arange(self.count)
        return place

    def state(self, arithmetic: Residues, residues: Array) -> RepairState:
        """The rows in the changes from values that leave these residues. Each is made on demand."""
        rows, numbers = _Rows(self, residues, arithmetic.modulus), np.flatnonzero(residues)
        broken = dict(zip(numbers.tolist(), residues[numbers].tolist(), strict=True))
        return RepairState(arithmetic, rows, _Incidence(self, rows), broken)


class _Rows(Mapping[int, Row]):
    """The rows over one factor, each with its residue as its constant."""

    def __init__(self, pairs: PairArrays, residues: Array, modulus: int) -> None:
        # Unlike an array, its memory gives single entries as integers of Python.
        self._ends, self._coefficients = pairs.ends.ravel().data, pairs.coefficients.ravel().data
        self._residues, self._modulus = residues.data, modulus

    def __getitem__(self, number: int) -> Row:
        row: Row = {}
        for term in (number, len(self._residues) + number):
            unknown = self._ends[term]
            if a := (row.pop(unknown, 0) + self._coefficients[term]) % self._modulus:
                row[unknown] = a
        if residue := self._residues[number]:
            row[ONE] = residue
        return row

    def __contains__(self, number: object) -> bool:
        return number in range(len(self))

    def __iter__(self) -> Iterator[int]:
        return iter(range(len(self)))

    def __len__(self) -> int:
        return len(self._residues)


class _Incidence(Mapping[int, list[int]]):
    """For each unknown, the rows in which its coefficient is not 0 in one factor."""

    def __init__(self, pairs: PairArrays, rows: _Rows) -> None:
        self._starts, self._incident, self._rows = pairs.starts.data, pairs.incident.data, rows
        self._known: dict[int, list[int]] = {}

    def __getitem__(self, unknown: int) -> list[int]:
        if unknown == ONE:
            raise KeyError(unknown)
        if unknown not in self._known:
            # A row such as u + u = 1 has two entries.
            numbers = dict.fromkeys(self._incident[self._starts[unknown] : self._starts[unknown + 1]])
            self._known[unknown] = [number for number in checked(numbers) if unknown in self._rows[number]]
        return self._known[unknown]

    def __iter__(self) -> Iterator[int]:
        return iter(range(len(self)))

    def __len__(self) -> int:
        return len(self._starts) - 1


def _eliminated(
    ends: Array, coefficients: Array, constants: Array, is_crisp: Array, count: int, m: int
) -> Array:
    """Values for `count` unknowns that satisfy the rows, but for those that contradict the ones taken before.

    In each round, every unknown that can takes a link from a row of the least depth, to the lowest parent.
    Where either end could be the pivot, it is the higher. So a cycle of links has a scale that is no unit.
    The unknown `count` is an extra one with the value 0.
    """
    parent, scale, offset = np.arange(count + 1), np.ones(count + 1, np.int64), np.zeros(count + 1, np.int64)
    (u, v), (a, b), c, is_soft = ends, coefficients, constants, ~is_crisp
    rounds = []
    while True:
        # Add up the terms of one unknown, and drop the rows that are done or are contradictions.
        checkpoint()
        is_loop = u == v
        a, b = (a + b * is_loop) % m, b * ~is_loop
        left = np.flatnonzero(a | b)
        first, second = _depths(a[left], m), _depths(b[left], m)
        depth = np.minimum(first, second)
        is_solvable = c[left] % depth == 0
        left, first, second, depth = (column[is_solvable] for column in (left, first, second, depth))
        if not len(left):
            break
        u, v, a, b, c, is_soft = (column[left] for column in (u, v, a, b, c, is_soft))

        # Choose a row for each pivot. Of one depth, the crisp rows go first.
        turn = 2 * depth + is_soft
        due, level = np.flatnonzero(turn == turn.min()), int(depth.min())
        is_turned = (second < first) | ((second == first) & (v > u))
        pivots, others = np.where(is_turned, v, u)[due], np.where(is_turned, u, v)[due]
        least = np.full(count, _NONE)
        np.minimum.at(least, pivots, others * len(u) + due)
        pivots = np.flatnonzero(least < _NONE)
        others, chosen = np.divmod(least[pivots], len(u))

        checkpoint()
        divisors, factors = (
            np.where(is_turned[chosen], (b[chosen], a[chosen]), (a[chosen], b[chosen])) // level
        )
        inverses = _inverses(-divisors, m // level)
        scale[pivots] = factors * inverses % (m // level)
        offset[pivots] = c[chosen] // level * inverses % (m // level)
        parent[pivots] = others
        _link_to_roots(pivots, parent, scale, offset, m)
        rounds.append(pivots)

        c = (c + a * offset[u] % m + b * offset[v]) % m
        u, v, a, b = parent[u], parent[v], a * scale[u] % m, b * scale[v] % m

    values = np.zeros(count + 1, np.int64)
    for pivots in reversed(rounds):
        values[pivots] = (scale[pivots] * values[parent[pivots]] + offset[pivots]) % m
    return values[:count]


def _link_to_roots(pivots: Array, parent: Array, scale: Array, offset: Array, m: int) -> None:
    """Double the links until each ends at a root or has the scale 0, as those around a cycle soon have."""
    is_pivot = np.zeros(len(parent), bool)
    is_pivot[pivots] = True
    while len(pivots):
        checkpoint()
        parent[pivots[scale[pivots] == 0]] = len(parent) - 1
        pivots = pivots[is_pivot[parent[pivots]]]
        above, factors = parent[pivots], scale[pivots]
        offset[pivots] = (factors * offset[above] + offset[pivots]) % m
        scale[pivots], parent[pivots] = factors * scale[above] % m, parent[above]


def _depths(coefficients: Array, m: int) -> Array:
    """The gcd of each with m. Where that is quicker, it is worked out once for each residue."""
    return np.gcd(np.arange(m), m)[coefficients] if m < len(coefficients) else np.gcd(coefficients, m)


def _inverses(units: Array, m: int) -> Array:
    distinct, places = np.unique(units, return_inverse=True)
    inverses: Array = np.array([pow(a, -1, m) for a in checked(distinct.tolist())], np.int64)[places]
    return inverses
