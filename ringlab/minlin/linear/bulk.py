"""Elimination in bulk: a good assignment for a million rows in two unknowns over Z/p^k, in compiled loops."""

from collections.abc import Iterator, Mapping
from random import Random

import numpy as np

from ringlab.budget import checkpoint
from ringlab.minlin.arrays import Array, EquationArrays
from ringlab.minlin.compiled import compiled
from ringlab.minlin.linear.arithmetic import ONE, Residues, Row
from ringlab.minlin.linear.repair import Assignment

_GUESSES = 4
_PARENT, _SCALE, _OFFSET, _IS_PARENT = range(4)
"""The columns of the links. An unknown is its scale times its parent, plus its offset. The last one is 0."""


class PairArrays:
    """The rows a*u + b*v + c = 0 of equations with at most two terms. A missing term has coefficient 0."""

    def __init__(self, equations: EquationArrays) -> None:
        """Lay the terms out in two columns, and index the rows by their unknowns with one sort."""
        self.count = len(equations.names)
        lengths = np.diff(equations.starts)
        self.ends = np.zeros((len(lengths), 2), np.int64)
        self.coefficients = np.zeros((len(lengths), 2), np.int64)
        is_term = np.arange(2) < lengths[:, None]
        self.ends[is_term], self.coefficients[is_term] = equations.unknowns, equations.coefficients
        self.constants = -equations.rights.astype(np.int64)
        self.is_crisp = equations.weights == 0

        # The rows of unknown u are `incident[starts[u]:starts[u + 1]]`.
        checkpoint()
        rows_of_terms = np.repeat(np.arange(len(lengths)), lengths)
        self.incident = rows_of_terms[np.argsort(equations.unknowns, kind="stable")]
        self.starts = np.concatenate([[0], np.cumsum(np.bincount(equations.unknowns, minlength=self.count))])

    def guess(self, modulus: int, rng: Random, enough: int) -> tuple[Array, Array]:
        """Values modulo a prime power, and what is left of each row under them.

        The rows are satisfied breadth first, as far as they agree. A faulty row near the start misleads many
        unknowns, so other starts are tried until at most `enough` rows are broken.
        """
        coefficients, constants = self.coefficients % modulus, self.constants % modulus
        attempts = []
        for _ in range(_GUESSES):
            checkpoint()
            order = self._breadth_first(rng.randrange(self.count))
            order = np.concatenate([order[self.is_crisp[order]], order[~self.is_crisp[order]]])
            links = np.zeros((self.count + 1, 4), np.int64)
            links[:, _PARENT], links[:, _SCALE] = np.arange(self.count + 1), 1
            eliminate = compiled(_eliminate, "void(i8[:, ::1], i8[:, ::1], i8[::1], i8[::1], i8[:, ::1], i8)")
            eliminate(
                self.ends[order], coefficients[order], constants[order], np.ones_like(order), links, modulus
            )
            values = _values(links, modulus)
            residues = ((coefficients * values[self.ends] % modulus).sum(axis=1) + constants) % modulus
            attempts.append((values, residues))
            if np.count_nonzero(residues) <= enough:
                break
        return min(attempts, key=lambda attempt: np.count_nonzero(attempt[1]))

    def _breadth_first(self, first: int) -> Array:
        """The rows that have an unknown, nearest to the unknown `first` first, then the other components."""
        order, queue = np.empty(len(self.ends), np.int64), np.empty(self.count, np.int64)
        is_taken, is_seen = np.zeros(len(order), bool), np.zeros(len(queue), bool)
        search = compiled(_search, "i8(i8[:, ::1], i8[::1], i8[::1], i8, i8[::1], i8[::1], b1[::1], b1[::1])")
        return order[: search(self.ends, self.starts, self.incident, first, order, queue, is_taken, is_seen)]

    def assignment(self, arithmetic: Residues, residues: Array) -> Assignment:
        """The rows in the changes from values that leave these residues. Each is made on demand."""
        broken = np.flatnonzero(residues)
        return Assignment(
            arithmetic,
            _Rows(self, residues, arithmetic.modulus),
            _Incidence(self, arithmetic.modulus),
            dict(zip(broken.tolist(), residues[broken].tolist(), strict=True)),
        )


class _Rows(Mapping[int, Row]):
    def __init__(self, pairs: PairArrays, residues: Array, modulus: int) -> None:
        # Unlike an array, its memory gives single entries as integers of Python.
        self._ends, self._coefficients = pairs.ends.ravel().data, pairs.coefficients.ravel().data
        self._residues, self._modulus = residues.data, modulus

    def __getitem__(self, number: int) -> Row:
        row: Row = {}
        for term in (2 * number, 2 * number + 1):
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
    def __init__(self, pairs: PairArrays, modulus: int) -> None:
        # A row is listed once, and only if the unknown's coefficient there is not 0 in this factor.
        unknowns = np.repeat(np.arange(pairs.count), np.diff(pairs.starts))
        totals = np.zeros(len(unknowns), np.int64)
        for side in (0, 1):
            is_own = pairs.ends[pairs.incident, side] == unknowns
            totals[is_own] += pairs.coefficients[pairs.incident[is_own], side]
        is_kept = totals % modulus != 0
        is_kept[1:] &= (np.diff(pairs.incident) != 0) | (np.diff(unknowns) != 0)
        self._starts = np.concatenate([[0], np.cumsum(is_kept)])[pairs.starts].data
        self._incident = pairs.incident[is_kept].data

    def __getitem__(self, unknown: int) -> list[int]:
        if unknown == ONE:
            raise KeyError(unknown)
        numbers: list[int] = self._incident[self._starts[unknown] : self._starts[unknown + 1]].tolist()
        return numbers

    def __iter__(self) -> Iterator[int]:
        return iter(range(len(self)))

    def __len__(self) -> int:
        return len(self._starts) - 1


def _values(links: Array, modulus: int) -> Array:
    """The value of each unknown if every root is 0. Each round halves the paths to the roots."""
    parent, scale, offset, _ = links.T
    while (parent[parent] != parent).any():
        offset = (scale * offset[parent] + offset) % modulus
        scale, parent = scale * scale[parent] % modulus, parent[parent]
    values: Array = offset[:-1]
    return values


def _search(
    ends: Array,
    starts: Array,
    incident: Array,
    first: int,
    order: Array,
    queue: Array,
    is_taken: Array,
    is_seen: Array,
) -> int:
    """Breadth-first search. It fills `order` with rows, and returns their number."""
    taken, head, tail = 0, 0, 0
    for shift in range(len(queue)):
        root = (first + shift) % len(queue)
        if not is_seen[root]:
            is_seen[root], queue[tail] = True, root
            tail += 1
        while head < tail:
            for place in range(starts[queue[head]], starts[queue[head] + 1]):
                row = incident[place]
                if not is_taken[row]:
                    is_taken[row], order[taken] = True, row
                    taken += 1
                    other = ends[row, 0] + ends[row, 1] - queue[head]
                    if not is_seen[other]:
                        is_seen[other], queue[tail] = True, other
                        tail += 1
            head += 1
    return taken


def _eliminate(ends: Array, coefficients: Array, constants: Array, due: Array, links: Array, m: int) -> None:
    """The weighted union-find of `PairElimination`, passing over each contradiction. It rewrites the rows.

    The depth of a row is the gcd of its coefficients with m. There is one pass for each depth, and a row
    waits for the pass that it is `due` in.
    """
    zero, level = len(links) - 1, 1
    while level < m:
        next_level = m
        for row in range(len(due)):
            if due[row] == level:
                # Write the row in the roots of its unknowns, and halve the paths on the way.
                for side in range(2):
                    u = ends[row, side]
                    while links[u, _PARENT] != u:
                        above = links[u, _PARENT]
                        links[u, _OFFSET] = (links[u, _SCALE] * links[above, _OFFSET] + links[u, _OFFSET]) % m
                        links[u, _SCALE] = links[u, _SCALE] * links[above, _SCALE] % m
                        links[u, _PARENT] = links[above, _PARENT]
                        constants[row] = (constants[row] + coefficients[row, side] * links[u, _OFFSET]) % m
                        coefficients[row, side] = coefficients[row, side] * links[u, _SCALE] % m
                        u = links[u, _PARENT]
                    ends[row, side] = u
                if ends[row, 0] == ends[row, 1]:
                    coefficients[row, 0] = (coefficients[row, 0] + coefficients[row, 1]) % m
                    coefficients[row, 1] = 0

                # The pivot has the least depth. Euclid's algorithm also gives inverse * coefficient = depth.
                pivot, depth, inverse = 0, m, 0
                for side in range(2):
                    a, b, x, y = coefficients[row, side], m, 1, 0
                    while b != 0:
                        a, b, x, y = b, a % b, y, x - a // b * y
                    if a < depth or (a == depth and links[ends[row, 0], _IS_PARENT] == 1):
                        pivot, depth, inverse = side, a, x

                is_solvable = constants[row] % depth == 0
                due[row] = depth if is_solvable and depth > level else m
                if is_solvable and depth == level:
                    u, v = ends[row, pivot], ends[row, 1 - pivot]
                    links[u, _SCALE] = -(coefficients[row, 1 - pivot] // depth) * inverse % (m // depth)
                    links[u, _OFFSET] = -(constants[row] // depth) * inverse % (m // depth)
                    links[u, _PARENT] = v if links[u, _SCALE] != 0 else zero
                    links[v, _IS_PARENT] = 1
            if due[row] < next_level:
                next_level = due[row]
        level = next_level
