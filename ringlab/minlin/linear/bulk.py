"""Elimination in bulk: a good assignment for a million rows in two unknowns over Z/p^k, in compiled loops.

A row a*u + b*v + c = 0 in which a divides b and c gives the *link* u = scale * v + offset. The links form a
forest, and an assignment is read off by making every root 0. The *depth* of a row is gcd(a, b, p^k), once it
is written in the roots. Rows are taken by rising depth, as in `pairs`, so that a link loses no solution.
"""

from collections.abc import Iterator, Mapping
from random import Random

import numpy as np

from ringlab.budget import checkpoint
from ringlab.minlin.arrays import Array, EquationArrays
from ringlab.minlin.compiled import compiled
from ringlab.minlin.linear.arithmetic import ONE, Residues, Row
from ringlab.minlin.linear.repair import RepairState

_GUESSES = 4
_PARENT, _SCALE, _OFFSET, _IS_PARENT = range(4)
"""The columns of the links. Their last line is an extra root, the parent of each constant unknown."""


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
            crisp_first = np.concatenate([order[self.is_crisp[order]], order[~self.is_crisp[order]]])
            links = self._links(crisp_first, coefficients, constants, modulus)
            values = _values(links, modulus)
            terms = coefficients * values[self.ends] % modulus
            residues = (terms.sum(axis=1) + constants) % modulus
            attempts.append((values, residues))
            if np.count_nonzero(residues) <= enough:
                break
        return min(attempts, key=lambda attempt: np.count_nonzero(attempt[1]))

    def _breadth_first(self, first: int) -> Array:
        """The rows that have an unknown, nearest to the unknown `first` first, then the other components."""
        order, queue = np.empty(len(self.ends), np.int64), np.empty(self.count, np.int64)
        is_taken, is_seen = np.zeros(len(order), bool), np.zeros(len(queue), bool)
        search = compiled(_search, "i8(i8[:, ::1], i8[::1], i8[::1], i8, i8[::1], i8[::1], b1[::1], b1[::1])")
        taken = search(self.ends, self.starts, self.incident, first, order, queue, is_taken, is_seen)
        return order[:taken]

    def _links(self, order: Array, coefficients: Array, constants: Array, modulus: int) -> Array:
        """The forest that the rows give in this order. At first each unknown is a root, linked to itself."""
        links = np.zeros((self.count + 1, 4), np.int64)
        links[:, _PARENT], links[:, _SCALE] = np.arange(self.count + 1), 1
        signature = "void(i8[:, ::1], i8[:, ::1], i8[::1], i8[::1], i8[:, ::1], i8)"
        eliminate = compiled(_eliminate, signature, calls=(_in_root, _depth_and_inverse))
        eliminate(
            self.ends[order], coefficients[order], constants[order], np.ones_like(order), links, modulus
        )
        return links

    def state(self, arithmetic: Residues, residues: Array) -> RepairState:
        """The rows in the changes from values that leave these residues. Each is made on demand."""
        broken = np.flatnonzero(residues)
        return RepairState(
            arithmetic,
            _Rows(self, residues, arithmetic.modulus),
            _Incidence(self, arithmetic.modulus),
            dict(zip(broken.tolist(), residues[broken].tolist(), strict=True)),
        )


class _Rows(Mapping[int, Row]):
    """The rows over one factor, each with its residue as its constant."""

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
    """For each unknown, the rows in which its coefficient is not 0 in one factor."""

    def __init__(self, pairs: PairArrays, modulus: int) -> None:
        # Entry i of `pairs.incident` is a row of `unknowns[i]`, whose coefficient there is `totals[i]`.
        unknowns = np.repeat(np.arange(pairs.count), np.diff(pairs.starts))
        totals = np.zeros(len(unknowns), np.int64)
        for side in (0, 1):
            is_own = pairs.ends[pairs.incident, side] == unknowns
            totals[is_own] += pairs.coefficients[pairs.incident[is_own], side]
        # A row such as u + u = 1 has two entries in succession.
        is_repeat = (np.diff(pairs.incident) == 0) & (np.diff(unknowns) == 0)
        is_kept = totals % modulus != 0
        is_kept[1:] &= ~is_repeat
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


# The compiled loops are handed their working arrays, since making one there takes long to compile.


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
    """Breadth-first search through a `queue` of unknowns. It fills `order` with rows, and counts them."""
    count = len(queue)
    head, tail, taken = 0, 0, 0
    for shift in range(count):
        root = (first + shift) % count
        if not is_seen[root]:
            is_seen[root], queue[tail] = True, root
            tail += 1
        while head < tail:
            u = queue[head]
            head += 1
            for place in range(starts[u], starts[u + 1]):
                row = incident[place]
                if not is_taken[row]:
                    is_taken[row], order[taken] = True, row
                    taken += 1
                    v = ends[row, 1] if ends[row, 0] == u else ends[row, 0]
                    if not is_seen[v]:
                        is_seen[v], queue[tail] = True, v
                        tail += 1
    return taken


def _eliminate(ends: Array, coefficients: Array, constants: Array, due: Array, links: Array, m: int) -> None:
    """Make a link of each row, and pass over any that contradicts those before it. It rewrites the rows.

    There is one pass for each depth that occurs, so at most k. A row waits for the pass that it is `due` in,
    which at first is 1. One that is done is due in m.
    """
    zero = len(links) - 1
    level = 1
    while level < m:
        next_level = m
        for row in range(len(due)):
            if due[row] == level:
                # Write the row as a*u + b*v + c = 0, where u and v are roots.
                a, u, first_constant = _in_root(coefficients[row, 0], ends[row, 0], links, m)
                b, v, second_constant = _in_root(coefficients[row, 1], ends[row, 1], links, m)
                c = (constants[row] + first_constant + second_constant) % m
                if u == v:
                    a, b = (a + b) % m, 0

                # Let u be the pivot: the unknown of least depth, and in a tie one that is no parent yet.
                depth, inverse = _depth_and_inverse(a, m)
                other_depth, other_inverse = _depth_and_inverse(b, m)
                if other_depth < depth or (other_depth == depth and links[u, _IS_PARENT] == 1):
                    a, u, b, v = b, v, a, u
                    depth, inverse = other_depth, other_inverse

                # The row is a contradiction, or gives a link for u, or waits for the pass of its depth.
                if c % depth != 0:
                    due[row] = m
                elif depth == level:
                    precision = m // depth
                    links[u, _SCALE] = -(b // depth) * inverse % precision
                    links[u, _OFFSET] = -(c // depth) * inverse % precision
                    links[u, _PARENT] = v if links[u, _SCALE] != 0 else zero
                    links[v, _IS_PARENT] = 1
                    due[row] = m
                else:
                    ends[row, 0], ends[row, 1] = u, v
                    coefficients[row, 0], coefficients[row, 1], constants[row] = a, b, c
                    due[row] = depth
            if due[row] < next_level:
                next_level = due[row]
        level = next_level


def _in_root(a: int, u: int, links: Array, m: int) -> tuple[int, int, int]:
    """The term a*u written as b*root + constant. It returns b, the root and the constant.

    Each unknown on the way is linked to its grandparent, which halves the path for the next time.
    """
    constant = 0
    while links[u, _PARENT] != u:
        parent = links[u, _PARENT]
        links[u, _OFFSET] = (links[u, _SCALE] * links[parent, _OFFSET] + links[u, _OFFSET]) % m
        links[u, _SCALE] = links[u, _SCALE] * links[parent, _SCALE] % m
        links[u, _PARENT] = links[parent, _PARENT]
        constant = (constant + a * links[u, _OFFSET]) % m
        a, u = a * links[u, _SCALE] % m, links[u, _PARENT]
    return a, u, constant


def _depth_and_inverse(a: int, m: int) -> tuple[int, int]:
    """By Euclid's algorithm, d = gcd(a, m), and an x with x*a = d modulo m."""
    remainder, x, next_x = m, 1, 0
    while remainder != 0:
        quotient = a // remainder
        a, remainder = remainder, a % remainder
        x, next_x = next_x, x - quotient * next_x
    return a, x
