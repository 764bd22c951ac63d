"""A good assignment for noisy rows in two unknowns, over any ring. It proves nothing.

An assignment that is read off a spanning tree carries each wrong row of the tree to a whole subtree. Here
the unknowns form *clusters*, the trees of an elimination, and the rows between two clusters vote on their
link. The clearest votes are followed first, so a wrong row is mostly outvoted before anything rests on it.
Each round about halves the number of clusters, as in Borůvka's algorithm, and costs one sort of the rows.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import count, cycle
from random import Random

import numpy as np

from ringlab.algebra.vectors import Vector
from ringlab.budget import checked, checkpoint
from ringlab.minlin.arrays import Array
from ringlab.minlin.exact.cores import RowPart
from ringlab.minlin.exact.parts import Microseconds
from ringlab.minlin.linear.arithmetic import ONE, arity
from ringlab.minlin.linear.bulk import Links, PairArrays, lowest_parents
from ringlab.minlin.linear.factors import Factors

_MOST_NEIGHBOURS, _MOST_PATHS = 24, 4_000_000
"""Short cycles go on from an unknown to only so many others, which keeps their number linear."""
_HEAVIEST = 10**4
"""As a multiple of the median weight."""
_MOST_SWEEPS, _IDLE_SWEEPS = 40, 3
"""A descent ends after so many sweeps, or after so many in a row that only broke ties."""
_SMOOTHINGS, _TRUST_IF_IT_HOLDS = 5, 1.2
_LUCK = 1e-6
"""The most that chance adds to a vote."""
_FEW, _LEAST_GAIN = 40, 0.005
"""So few broken rows are left to the cores. Merging stops once two rounds gain less than this share."""
_HASH_PRIME = 2**20 - 3
"""Elements are told apart by their residues modulo this. A collision only miscounts a vote."""


class Merging:
    """An assignment, with what is left of each row under it. At first every unknown is 0."""

    def __init__(
        self, factors: Factors, pairs: PairArrays, constants: Array, weights: Array, rng: Random
    ) -> None:
        self.pairs, self.weights, self._factors = pairs, weights, factors
        self.values, self.residues = np.zeros(pairs.count + 1, pairs.ring.dtype), constants
        self._rng, self._shares = rng, cycle((1, 0.5))
        soft = weights[~pairs.is_crisp]
        typical = np.sort(soft)[len(soft) // 2] if len(soft) else 1
        self._votes = np.zeros(len(constants))
        self._votes[~pairs.is_crisp] = np.minimum(soft, _HEAVIEST * int(typical)) / typical
        self._votes[pairs.is_crisp] = 1 + self._votes.sum()

    def _random(self, count: int) -> Array:
        """Numbers between 0 and 1. The generators of numpy take longer to load than a tree to follow."""
        numbers: Array = np.frombuffer(self._rng.randbytes(4 * count), "<u4") / 2**32
        return numbers

    def broken(self) -> list[int]:
        numbers: list[int] = np.flatnonzero(self.residues).tolist()
        return numbers

    def cost(self) -> float:
        """It is only near the true cost, in units of the median weight."""
        return float(self._votes @ (self.residues != 0))

    def first_steps(self) -> Iterator[None]:
        """Ever better assignments, for as long as they come cheaply."""
        count = len(self.residues)
        few = _FEW + count // 250
        self._move(*self._along_a_tree())
        yield
        # A wrong row near the root of the tree misleads many unknowns, and another tree does better.
        if few < len(self.broken()) < count // 20:
            self._keep_gains(*self._along_a_tree())
            yield
        if len(self.broken()) > few:
            self._keep_gains(*self._merged(1 + self._closed_cycles(), np.arange(count)))
            yield
            costs = [np.inf, np.inf, self.cost()]
            while costs[-1] < (1 - _LEAST_GAIN) * costs[-3]:
                self.merge_again()
                costs.append(self.cost())
                yield

    def _along_a_tree(self) -> tuple[Array, Array]:
        """A change that satisfies the rows breadth first, and its residues. It is enough for few errors."""
        pairs, numbers = self.pairs, np.arange(len(self.residues), dtype=np.int32)
        ranks = pairs.breadth_first(self._rng.randrange(pairs.count))
        return self._solved(numbers, self._factors.idempotents, ranks, lowest_parents)

    def _merged(self, trust: Array, numbers: Array) -> tuple[Array, Array]:
        """A change by which these rows vote, and its residues."""
        # In the whole ring, rows agree by chance far less often than in a factor. But that needs units.
        ring, sample = self.pairs.ring, self.pairs.coefficients[:, :: 1 + len(trust) // 64].ravel()
        has_units = (ring.depths(sample[sample != 0]) == 1).sum() >= 7 / 8 * np.count_nonzero(sample)
        idempotents = [ring.arithmetic.one] if has_units else self._factors.idempotents
        trust = self._votes * trust * (1 + self._random(len(trust)) / 100)
        ranks = np.argsort(self._random(self.pairs.count))
        return self._solved(numbers, idempotents, ranks, partial(_clearest_links, trust, self.pairs.count))

    def merge_again(self) -> None:
        """Merge outwards from where few rows are broken."""
        pairs, holds = self.pairs, self.residues == 0
        degrees, neighbours = np.maximum(1, np.diff(pairs.starts)), pairs.partner(pairs.ends, slice(None))
        calm = np.bincount(pairs.owners, holds[pairs.incident], len(degrees)) / degrees
        for _ in range(_SMOOTHINGS):
            checkpoint()
            calm = (calm + np.bincount(pairs.owners, calm[neighbours], len(degrees)) / degrees) / 2
        trust = (calm[pairs.ends].mean(axis=0) + 0.01) ** 2 * np.where(holds, _TRUST_IF_IT_HOLDS, 1)
        # Elimination takes a row with a unit before any without, whatever the votes. So some stay out.
        numbers = np.flatnonzero(holds | (self._random(len(holds)) < next(self._shares)))
        self._keep_gains(*self._merged(trust, numbers))

    def _keep_gains(self, change: Array, residues: Array) -> None:
        """The connected sets of changed unknowns share no row, so each is kept unless it does harm."""
        pairs, holds = self.pairs, self.residues == 0
        regions = _components(pairs.ends[:, (change[pairs.ends] != 0).all(axis=0)], len(change))
        owners = np.where(change[pairs.ends[0]] != 0, *regions[pairs.ends])
        gains = np.bincount(owners, self._votes * ((residues == 0) * 1 - holds), len(change))
        change[gains[regions] < 0] = 0
        self._move(change, pairs.residues(change, self.residues))

    def _move(self, change: Array, residues: Array) -> None:
        ring = self.pairs.ring
        self.values, self.residues = ring.affine(ring.arithmetic.one, change, self.values), residues

    def _solved(
        self, numbers: Array, idempotents: Sequence[Vector], ranks: Array, choose: Callable[[Links], Array]
    ) -> tuple[Array, Array]:
        """The change that elimination in each factor gives, after a descent, and its residues."""
        pairs, change = self.pairs, np.zeros_like(self.values)
        for idempotent in idempotents:
            part = pairs.eliminated(self.residues, numbers, idempotent, ranks, choose)
            change = pairs.ring.affine(idempotent, part, change)
        return change, self._descend(change)

    def _descend(self, change: Array) -> Array:
        """Let each unknown follow the heaviest vote of its rows, in place, and return the residues.

        Ties are broken at random, since a gain may lie behind them. No two neighbours move at once.
        """
        pairs, ring = self.pairs, self.pairs.ring
        residues = pairs.residues(change, self.residues)
        restless, idle = pairs.ends[:, residues != 0], 0
        urge = np.zeros(len(change))
        for _ in range(_MOST_SWEEPS):
            is_restless = np.zeros(len(change), bool)
            is_restless[restless] = True
            terms, _ = pairs.terms_of(np.flatnonzero(is_restless[:-1]))
            if not len(terms) or idle == _IDLE_SWEEPS:
                break
            owners, numbers, a = pairs.owners[terms], pairs.incident[terms], pairs.coefficient(terms)
            steps = ring.roots(a, residues[numbers])
            votes = self._votes[numbers] + _LUCK * self._random(len(terms))
            winners, leads = _tally(owners, steps, votes * (ring.affine(a, steps, residues[numbers]) == 0))

            unknowns, steps = owners[winners], steps[winners]
            # Of two neighbours that want to move, the one with the smaller lead is held back.
            urge[unknowns] = leads * (steps != 0)
            urge[owners[urge[pairs.partner(pairs.ends, terms)] > urge[owners]]] = -1
            moves = (steps != 0) & (urge[unknowns] >= 0)
            urge[unknowns] = 0
            change[unknowns[moves]] = ring.affine(ring.arithmetic.one, steps[moves], change[unknowns[moves]])
            touched = pairs.incident[pairs.terms_of(unknowns[moves])[0]]
            residues[touched] = pairs.residues(change, self.residues, touched)

            is_tie = leads < 1000 * _LUCK
            idle = idle + 1 if is_tie[moves].all() else 0
            restless = np.append(
                pairs.ends[:, touched[residues[touched] != 0]], unknowns[(steps != 0) | is_tie]
            )
        return residues

    def _closed_cycles(self) -> Array:
        """For each row, the cycles of four rows through it around which the links agree.

        Such a cycle is two paths of two rows, from its last unknown to the one opposite.
        """
        pairs, ring = self.pairs, self.pairs.ring
        terms = np.arange(pairs.starts[pairs.count])
        heads, a = pairs.partner(pairs.ends, terms), pairs.partner(pairs.coefficients, terms)
        # Along a term's row, the other end is this scale times the term's unknown, plus this offset.
        scales, offsets = ring.roots(
            a, np.stack([pairs.coefficient(terms), self.residues[pairs.incident[terms]]])
        )
        is_link = ring.depths(a) == 1
        first = terms[is_link & (heads < pairs.owners[terms])]
        second, counts = pairs.terms_of(
            heads[first], min(_MOST_NEIGHBOURS, 4 + _MOST_PATHS // (1 + len(first)))
        )
        first = np.repeat(first, counts)
        is_path = is_link[second] & (heads[second] < pairs.owners[first])
        first, second = first[is_path], second[is_path]
        scale = ring.affine(scales[second], scales[first])
        offset = ring.affine(scales[second], offsets[first], offsets[second])
        ballots = _ballots(pairs.owners[first] * pairs.count + heads[second], _choices(scale, offset))
        _, places, agreeing = np.unique(ballots, return_inverse=True, return_counts=True)
        checkpoint()
        rows = pairs.incident[np.append(first, second)]
        return np.bincount(rows, np.tile(agreeing[places] - 1, 2), len(self.residues))


class RowMerging(Merging):
    """The same for the rows of a part that have at most two unknowns. It offers the part its assignments."""

    def __init__(self, part: RowPart, rng: Random) -> None:
        rows = {number: row for number, row in part.rows.items() if arity(row) <= 2}
        self._part, self._numbers, self._long = part, list(rows), part.rows.keys() - rows.keys()
        places: defaultdict[int, int] = defaultdict(count().__next__)
        terms = [(places[u], a) for row in checked(rows.values()) for u, a in row.items() if u != ONE]
        self._unknowns, weights = list(places), np.array([part.weights[n] for n in rows], object)
        lengths, is_crisp = list(map(arity, rows.values())), weights >= part.hard
        unknowns, coefficients = zip(*terms, strict=True)
        pairs = PairArrays(part.factors.whole, len(places), lengths, unknowns, coefficients, is_crisp)
        constants = np.array([row.get(ONE, 0) for row in rows.values()], pairs.ring.dtype)
        super().__init__(part.factors, pairs, constants, weights, rng)

    def offer(self) -> None:
        values = dict(zip(self._unknowns, self.values.tolist(), strict=False))
        suspects = self._long.union(self._numbers[i] for i in self.broken())
        self._part.best.offer(self._factors.split(values), suspects)

    def take_the_best(self) -> None:
        best, whole = self._part.values(), self._factors.whole
        values = np.array([*(best.get(u, 0) for u in self._unknowns), 0], self.values.dtype)
        change = self.pairs.ring.affine(whole.negative(whole.one), self.values, values)
        self._move(change, self.pairs.residues(change, self.residues))


def by_merging(part: RowPart, rng: Random) -> Iterator[Microseconds]:
    """Merge again and again, from the best assignment so far."""
    merging, known = RowMerging(part, rng), None
    yield 2 * part.size
    while True:
        if part.upper != known:
            merging.take_the_best()
        before = merging.cost()
        merging.merge_again()
        if merging.cost() < before:
            merging.offer()
        known = part.upper
        yield 5000 + 2 * part.size


def _clearest_links(trust: Array, count: int, links: Links) -> Array:
    """Each cluster finds the link with the greatest lead in its vote, and the better half are taken."""
    pairs = links.pivots * (count + 1) + links.parents
    winners, leads = _tally(pairs, _choices(links.scales, links.offsets), trust[links.numbers])
    ends, best = np.stack([links.pivots[winners], links.parents[winners]]), np.full(count + 1, -1.0)
    for end in ends:
        np.maximum.at(best, end, leads)
    median = np.sort(best)[-1 - np.count_nonzero(best >= 0) // 2]
    is_clear = (leads == best[ends]).any(axis=0) & (leads >= median)
    by_lead = winners[is_clear][np.argsort(leads[is_clear])]
    chosen = np.full(count, -1)
    chosen[links.pivots[by_lead]] = by_lead  # Of several links of one pivot, the last stays.
    return chosen[chosen >= 0]


def _choices(scales: Array, offsets: Array) -> Array:
    """One integer for each link, which seldom is that of a different link."""
    choices: Array = 31_337 * scales + offsets
    return choices


def _ballots(questions: Array, choices: Array) -> Array:
    """Integers that sort by the question, and then by the choice."""
    ballots: Array = questions << _HASH_PRIME.bit_length() | (choices % _HASH_PRIME).astype(np.int64)
    return ballots


def _tally(questions: Array, choices: Array, weights: Array) -> tuple[Array, Array]:
    """For each question, the place of a vote for its heaviest choice, and the lead of that over the next."""
    checkpoint()
    ballots, places = np.unique(_ballots(questions, choices), return_inverse=True)
    checkpoint()
    support, voters = np.bincount(places, weights), np.empty(len(ballots), int)
    voters[places] = np.arange(len(places))
    is_first = np.diff(questions[voters], prepend=-1) != 0
    starts, question = np.flatnonzero(is_first), is_first.cumsum() - 1
    most = np.maximum.reduceat(support, starts)
    heaviest, winners = np.flatnonzero(support == most[question]), np.empty(len(starts), int)
    winners[question[heaviest]] = heaviest
    support[winners] = 0
    return voters[winners], most - np.maximum.reduceat(support, starts)


def _components(edges: Array, count: int) -> Array:
    """For each of `count` vertices, one vertex of its component under these edges."""
    (u, v), root = edges, np.arange(count)
    while len(apart := np.flatnonzero(u != v)):
        checkpoint()
        u, v = u[apart], v[apart]
        np.minimum.at(root, np.maximum(u, v), np.minimum(u, v))
        while (root[root] != root).any():
            root = root[root]
        u, v = root[u], root[v]
    return root
