"""Elimination in bulk: an assignment for a million rows in two unknowns, in arrays.

A row a*u + b*v + c = 0 in which a divides b and c gives the *link* u = scale * v + offset. The links form a
forest, and an assignment is read off by making every root 0. The *depth* of a row is the least of its
coefficients, once it is written in the roots. Rows are taken by rising depth, as in `pairs`, so that over a
chain ring a link loses no solution. Over any other ring the assignment is only a guess.
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from ringlab.algebra.vectors import Vector
from ringlab.budget import checkpoint
from ringlab.minlin.arrays import Array
from ringlab.minlin.linear.arithmetic import Arithmetic
from ringlab.minlin.linear.elementwise import elementwise

_LEAST_LAYERS = 2000

Column = Sequence[int] | Array


class Links(NamedTuple):
    """A line for each link pivot = scale * parent + offset, with its row and that row's divisor."""

    numbers: Array
    divisors: Array
    pivots: Array
    parents: Array
    scales: Array
    offsets: Array


class PairArrays:
    """Rows a*u + b*v + c = 0 in `count` unknowns. A missing term is 0 times the *ground*, one more unknown.

    The terms of unknown u are those from `starts[u]` to `starts[u + 1]`. Term t is in the row `incident[t]`.
    """

    def __init__(
        self,
        arithmetic: Arithmetic,
        count: int,
        lengths: Column,
        unknowns: Column,
        coefficients: Column,
        is_crisp: Array,
    ) -> None:
        """From the number of terms in each row, and the terms of all in turn. The constants are left open."""
        self.ring, self.count, self.is_crisp = elementwise(arithmetic), count, is_crisp
        is_term = np.arange(2) < np.asarray(lengths)[:, None]
        ends, factors = np.full(is_term.shape, count), np.zeros(is_term.shape, self.ring.dtype)
        ends[is_term], factors[is_term] = unknowns, np.asarray(coefficients, self.ring.dtype)
        self.ends, self.coefficients = ends.T.copy(), factors.T.copy()
        self._gather(*self.ends, *self.coefficients)
        self.ends[self.coefficients == 0] = count

        # One sort indexes the terms by their unknowns.
        checkpoint()
        terms = np.sort(self.ends.ravel() << 32 | np.arange(ends.size))
        self.owners, self._places = terms >> 32, terms.astype(np.int32)
        self.incident = self._places % len(ends)
        self.starts = np.cumsum(np.bincount(self.owners + 1, minlength=count + 2))

    def _gather(self, u: Array, v: Array, a: Array, b: Array) -> None:
        """Add up the two terms of each row in which they have the same unknown."""
        loops = np.flatnonzero(u == v)
        a[loops] = self.ring.affine(self.ring.arithmetic.one, a[loops], b[loops])
        v[loops], b[loops] = self.count, 0

    def terms_of(self, unknowns: Array, most: int = 2**31) -> tuple[Array, Array]:
        """The first terms of each unknown in turn, and how many each has given."""
        counts = np.minimum(self.starts[unknowns + 1] - self.starts[unknowns], most)
        shifts = self.starts[unknowns] - (counts.cumsum() - counts)  # From a place in the result to its term.
        return np.repeat(shifts, counts) + np.arange(counts.sum()), counts

    def coefficient(self, terms: Array) -> Array:
        return self.coefficients.take(self._places[terms])

    def partner(self, column: Array, terms: Array | slice) -> Array:
        """Of `ends` or `coefficients`, the entry of the other term in the row of each term."""
        return column.take(self._places[terms] - len(self.is_crisp))

    def residues(self, values: Array, constants: Array, numbers: Array | slice = slice(None)) -> Array:
        """The left sides of the rows with these numbers."""
        (u, v), (a, b) = self.ends[:, numbers], self.coefficients[:, numbers]
        return self.ring.affine(a, values[u], self.ring.affine(b, values[v], constants[numbers]))

    def breadth_first(self, first: int) -> Array:
        """The place of each unknown in a search from `first`, and then through the other components.

        A layer takes as long as many unknowns, so after too many layers the rest keep their order.
        """
        neighbours = self.partner(self.ends, slice(None))
        is_seen, place = np.arange(self.count + 1) == self.count, np.zeros(self.count, np.int64)
        layer, layers = np.array([first]), []
        for _ in range(_LEAST_LAYERS + self.count // 100):
            checkpoint()
            is_seen[layer] = True
            layers.append(layer)
            reached = neighbours[self.terms_of(layer)[0]]
            reached = reached[~is_seen[reached]]
            place[reached] = np.arange(len(reached))
            layer = reached[place[reached] == np.arange(len(reached))]  # Each unknown once.
            if not len(layer):
                layer = np.array([is_seen.argmin()])
                if is_seen[layer]:
                    break
        place[np.concatenate([*layers, np.flatnonzero(~is_seen)])] = np.arange(self.count)
        return place

    def eliminated(
        self,
        constants: Array,
        numbers: Array,
        idempotent: Vector,
        ranks: Array,
        choose: Callable[[Links], Array],
    ) -> Array:
        """Values that satisfy these rows in one factor, but for those that contradict the ones taken before.

        In each round the rows of least depth offer links, the crisp ones first, and `choose` takes some with
        different pivots. Where either end could be the pivot, it is that of higher rank. So a cycle of links
        has a scale that is no unit. The values are multiples of the factor's idempotent.
        """
        ring, ground = self.ring, self.count
        ranks = np.append(ranks, ground)
        (u, v), (a, b), c = ranks[self.ends[:, numbers]], self.coefficients[:, numbers], constants[numbers]
        if idempotent != ring.arithmetic.one:
            a, b, c = (ring.affine(idempotent, column) for column in (a, b, c))
        rounds = []
        while len(left := np.flatnonzero((a != 0) | (b != 0))):
            u, v, a, b, c, numbers = (column[left] for column in (u, v, a, b, c, numbers))
            links = self._offers(numbers, u, v, a, b, c)
            if len(links.pivots):
                pivots, parent, scale, offset = self._substitution(links, choose(links), idempotent)
                rounds.append((pivots, parent[pivots], scale[pivots], offset[pivots]))
                c = ring.affine(a, offset[u], ring.affine(b, offset[v], c))
                u, v, a, b = parent[u], parent[v], ring.affine(a, scale[u]), ring.affine(b, scale[v])
                self._gather(u, v, a, b)

        values = np.zeros(ground + 1, ring.dtype)
        for pivots, parents, scales, offsets in reversed(rounds):
            values[pivots] = ring.affine(scales, values[parents], offsets)
        return ring.affine(idempotent, values[ranks])

    def _due(self, numbers: Array, u: Array, v: Array, a: Array, b: Array) -> tuple[Array, Array]:
        """The rows whose turn it is, and for every row whether its pivot is v."""
        first, second = self.ring.depths(a), self.ring.depths(b)
        turn = 2 * np.minimum(first, second) + ~self.is_crisp[numbers]
        return np.flatnonzero(turn == turn.min()), (second < first) | ((second == first) & (v > u))

    def _offers(self, numbers: Array, u: Array, v: Array, a: Array, b: Array, c: Array) -> Links:
        """The links of the rows that are due. One that gives none is given up: its `a` and `b` become 0."""
        due, is_turned = self._due(numbers, u, v, a, b)
        pivots, divisors = np.where(is_turned, v, u)[due], np.where(is_turned, b, a)[due]
        rest = np.stack([np.where(is_turned, a, b)[due], c[due]])
        parents = np.where(rest[0] == 0, self.count, (u + v)[due] - pivots)
        roots = self.ring.roots(divisors, rest)
        links = Links(numbers[due], divisors, pivots, parents, *roots)
        if self.ring.depths(divisors[:1])[0] == 1:  # Then all are units.
            return links
        fails = (self.ring.affine(divisors, roots, rest) != 0).any(axis=0)
        a[due[fails]] = b[due[fails]] = 0
        return Links(*(column[~fails] for column in links))

    def _substitution(self, links: Links, chosen: Array, idempotent: Vector) -> tuple[Array, ...]:
        """The chosen pivots, and for every unknown a parent that is a root, with a scale and an offset.

        The links are doubled until each ends at a root or has the scale 0. In a local ring those around a
        cycle soon have. In any other, they are at last cut off.
        """
        ring, ground = self.ring, self.count
        _, divisors, pivots, parents, scales, offsets = (column[chosen] for column in links)
        # A row in one unknown leaves it free up to an annihilator. So it stays, as a multiple of itself.
        is_alone = parents == ground
        parents[is_alone], scales[is_alone] = pivots[is_alone], ring.annihilating(divisors[is_alone])
        parent, offset = np.arange(ground + 1), np.zeros(ground + 1, ring.dtype)
        scale, is_unfinished = np.full(ground + 1, idempotent, ring.dtype), np.zeros(ground + 1, bool)
        parent[pivots], scale[pivots], offset[pivots] = parents, ring.affine(idempotent, scales), offsets
        is_unfinished[pivots] = True
        is_unfinished[pivots] = is_unfinished[parents] & ~is_alone
        pending = np.flatnonzero(is_unfinished)
        for _ in range(ground.bit_length() + ring.arithmetic.ring.order.bit_length().bit_length() + 1):
            if not len(pending):
                break
            above, factors = parent[pending], scale[pending]
            offset[pending] = ring.affine(factors, offset[above], offset[pending])
            scale[pending], parent[pending] = ring.affine(factors, scale[above]), parent[above]
            is_unfinished[pending] = is_unfinished[above] & (scale[pending] != 0)
            pending = pending[is_unfinished[pending]]
        scale[pending] = 0
        parent[scale == 0] = ground
        return pivots, parent, scale, offset


def lowest_parents(links: Links) -> Array:
    """For each pivot, its link to the parent of least rank."""
    count, none = len(links.pivots), 2**63 - 1
    least = np.full(links.pivots.max() + 1, none)
    np.minimum.at(least, links.pivots, links.parents * count + np.arange(count))
    return least[least < none] % count
