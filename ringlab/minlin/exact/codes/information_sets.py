"""Information set decoding, with the lower bound of Brouwer and Zimmermann.

An information set is a largest independent set of soft rows, once the crisp ones hold. The left sides of
its rows determine those of all others. Its level w is the assignments that break exactly w of its rows.
"""

from collections.abc import Generator, Iterator
from copy import copy
from math import comb
from random import Random

import numpy as np

from ringlab.budget import checkpoint
from ringlab.minlin.exact.codes.binary import BinaryWords
from ringlab.minlin.exact.codes.symbols import SymbolWords
from ringlab.minlin.exact.codes.words import Words
from ringlab.minlin.exact.parts import ListedPart, Microseconds
from ringlab.minlin.linear.arithmetic import ONE

_MOST_SETS = 24
_FINISHING = 4
"""One set is searched to its end if that takes at most this many times the work so far."""
_HOPELESS: Microseconds = 10**9
"""A level that takes longer than this is not begun while random information sets might still help."""


class _InformationSet:
    """Words in systematic form: direction i is the only line that is not 0 at the position `pivots[i]`."""

    def __init__(self, words: Words, pivots: list[int]) -> None:
        self.words, self.pivots = copy(words), pivots.copy()
        self.words.lines = words.lines.copy()
        self.is_own = np.zeros(len(pivots), bool)
        """Which pivots count towards the bound. No position counts in two sets."""
        self.level = -1
        """The highest level that has been searched."""

    def lines_at(self, position: int) -> list[int]:
        """The directions whose pivot the position can replace."""
        return np.flatnonzero(self.words.column(position)[:-1]).tolist()

    def exchange(self, line: int, position: int) -> Microseconds:
        checkpoint()
        self.words.pivot(line, position)
        self.pivots[line] = position
        return _pivot_work(self.words)

    def adopt(self, position: int) -> bool:
        """Make the position one of its own, in place of a pivot that is not, if that can be done."""
        lines = np.flatnonzero(self.words.column(position)[:-1] & ~self.is_own)
        if len(lines) == 0:
            return False
        self.exchange(int(lines[0]), position)
        self.is_own[lines[0]] = True
        return True

    def work_of(self, level: int) -> Microseconds:
        checkpoint()
        words = comb(len(self.pivots), level) * self.words.branches**level
        return 100 + int(min(words, 10**30) * self.words.work_per_line)

    def search(self, level: int, part: ListedPart) -> Iterator[Microseconds]:
        for work, cost, word in self.words.sums(level, self.pivots):
            if cost < part.upper:
                part.offer(self.words.assignment(word))
                work += part.terms // 2
            yield work

    def least_breaks(self) -> int:
        """How many of its own rows an assignment breaks at least, if it is in no level that was searched."""
        return self.level + 1 - int(np.count_nonzero(~self.is_own))


def _pivot_work(words: Words) -> Microseconds:
    return 30 + int(len(words.lines) * words.work_per_line)


def by_information_sets(part: ListedPart, rng: Random) -> Iterator[Microseconds]:
    """Random information sets find assignments, and disjoint ones prove bounds, with equal shares of work."""
    soft = [number for number in part.rows if part.weights[number] < part.hard]
    crisp = [number for number in part.rows if part.weights[number] >= part.hard]
    rows, weights = [part.rows[n] for n in soft + crisp], [part.weights[n] for n in soft]
    unknowns = sorted({unknown for row in rows for unknown in row} - {ONE})
    words: Words
    if part.order == 2:
        words = BinaryWords(rows, weights, unknowns)
    else:
        words = SymbolWords(part.factors.whole, rows, weights, unknowns)
    yield part.terms // 3

    # The word is 0 at the crisp positions, and no direction that is kept may change that.
    fixed = yield from _pivot_all(words, list(range(len(soft), len(rows))))
    words.lines = np.delete(words.lines, list(fixed), axis=0)
    pivots = yield from _pivot_all(words, rng.sample(range(len(soft)), len(soft)))
    words.lines = words.lines[[*pivots, -1]]
    first = _InformationSet(words, list(pivots.values()))

    finding, proving = _random_sets(first, len(soft), part, rng), _disjoint_sets(first, weights, part, rng)
    lead = 0
    while True:
        if lead < 0:
            work = next(finding)
            lead += work
        else:
            work = next(proving)
            # Once the proof is well under way, it finds what there is to find.
            lead -= min(work, 2000)
        yield work


def _pivot_all(words: Words, positions: list[int]) -> Generator[Microseconds, None, dict[int, int]]:
    """Gauss-Jordan elimination on these positions in turn. It returns the pivot of each line that has one."""
    pivots: dict[int, int] = {}
    is_free = np.ones(len(words.lines) - 1, bool)
    for position in positions:
        lines = np.flatnonzero(words.column(position)[:-1] & is_free)
        if len(lines) > 0:
            line = int(lines[0])
            words.pivot(line, position)
            pivots[line], is_free[line] = position, False
        yield _pivot_work(words) if len(lines) > 0 else 5
    return pivots


def _random_sets(
    first: _InformationSet, length: int, part: ListedPart, rng: Random
) -> Iterator[Microseconds]:
    """Lee and Brickell's search: change a quarter of the set, and look through its low levels."""
    current = _InformationSet(first.words, first.pivots)
    exchanges = 1 + len(current.pivots) // 4
    levels = [level for level in (0, 1, 2) if level <= len(current.pivots)]
    if current.work_of(2) > 3 * exchanges * _pivot_work(current.words):
        levels = levels[:2]
    while True:
        for level in levels:
            yield from current.search(level, part)
        work = 0
        for _ in range(exchanges):
            position = rng.randrange(length)
            if lines := current.lines_at(position):
                work += current.exchange(rng.choice(lines), position)
        yield work


def _disjoint_sets(
    first: _InformationSet, weights: list[int], part: ListedPart, rng: Random
) -> Iterator[Microseconds]:
    """Search ever higher levels of disjoint information sets.

    An assignment that has not been seen breaks more rows of each set than the level that was searched there.
    The weights of that many rows add up to a bound. A set whose levels are all searched has shown everything.
    """
    rank, spent = len(first.pivots), 0
    work_of_everything = sum(first.work_of(level) for level in range(min(rank, 100) + 1))
    sets = [first]
    if work_of_everything > len(weights) * _pivot_work(first.words):
        sets = yield from _partition(first, len(weights), rng)
    own_weights = [sorted(weights[s.pivots[line]] for line in np.flatnonzero(s.is_own)) for s in sets]

    def work_to_gain(candidate: _InformationSet) -> Microseconds:
        last = min(rank, candidate.level + 1 + max(0, -candidate.least_breaks()))
        return sum(map(candidate.work_of, range(candidate.level + 1, last + 1)))

    while all(chosen.level < rank for chosen in sets):
        chosen = sets[0] if work_of_everything <= _FINISHING * spent else min(sets, key=work_to_gain)
        while work_to_gain(chosen) > _HOPELESS + spent:
            spent += 2000
            yield 0
        for work in chosen.search(chosen.level + 1, part):
            spent += work
            yield work
        chosen.level += 1
        part.prove(
            sum(sum(own[: max(0, s.least_breaks())]) for s, own in zip(sets, own_weights, strict=True))
        )
    part.prove(part.upper)
    yield 0


def _partition(
    first: _InformationSet, length: int, rng: Random
) -> Generator[Microseconds, None, list[_InformationSet]]:
    """Information sets that own as many positions as can be arranged.

    They are filled greedily. Then a position that is left over displaces an owned one at random, which may
    fit into a set that has room. That is a random walk along the augmenting paths of matroid partition.
    """
    sets: list[_InformationSet] = []
    left = list(range(length))
    while not sets or (left and first.pivots and len(sets) < _MOST_SETS):
        fresh, rejected = _InformationSet(first.words, first.pivots), []
        for position in left:
            is_adopted = not fresh.is_own.all() and fresh.adopt(position)
            if not is_adopted:
                rejected.append(position)
            yield _pivot_work(fresh.words) if is_adopted else 5
        if sets and 2 * np.count_nonzero(fresh.is_own) < len(fresh.pivots):
            break
        sets.append(fresh)
        left = rejected

    failures = 0
    while left and failures < 100 and not all(candidate.is_own.all() for candidate in sets):
        position = left.pop(rng.randrange(len(left)))
        failures += 1
        if any(candidate.adopt(position) for candidate in sets):
            failures = 0
        else:
            host = rng.choice(sets)
            if lines := host.lines_at(position):
                line = rng.choice(lines)
                left.append(host.pivots[line])
                host.exchange(line, position)
        yield 10 * len(sets) + _pivot_work(first.words)
    return sets
