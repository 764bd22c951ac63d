"""The sets of non-zero monomials of a given size, each once.

A set grows in lexicographic order, the last variable counting most. Each start of a set is then a
set too, and a monomial that was passed over is zero for good, which is what lets a search prune.
"""

from collections.abc import Iterable, Iterator, Sequence
from heapq import heappop, heappush
from itertools import combinations_with_replacement
from math import ceil
from operator import mul
from typing import NamedTuple

from ringlab.algebra.polynomials import Monomial
from ringlab.budget import checkpoint

Points = tuple[Monomial, ...]


def variable_names(count: int) -> tuple[str, ...]:
    """x, y, z, u, v, w while they last, and x1, x2, ... for more."""
    return tuple("xyzuvw"[:count]) if count <= 6 else tuple(f"x{i + 1}" for i in range(count))


class _Lanes:
    """Vectors as integers, so that they add and compare in one step."""

    def __init__(self, variables: int, largest: int) -> None:
        self.width = (2 * largest).bit_length() + 1
        self.shifts = range(0, variables * self.width, self.width)
        self.units = [1 << shift for shift in self.shifts]
        self.lane = (1 << self.width) - 1
        # b - a borrows one of these bits unless a <= b in each coordinate.
        self.guards = sum(self.units) << self.width - 1

    def clash(self, lows: Sequence[int], highs: Sequence[int]) -> bool:
        """Whether one of the first vectors is at most one of the second in each coordinate."""
        guards = self.guards
        return any(not (high - low) & guards for high in highs for low in lows)

    def unpack(self, point: int) -> Monomial:
        return tuple(point >> shift & self.lane for shift in self.shifts)


def _trimmed(points: Points) -> Points:
    """Without the variables that are zero, though one is kept."""
    count = max((i + 1 for i, e in enumerate(points[-1]) if e), default=1)
    return tuple(point[:count] for point in points)


class _Renamings:
    """Backtracking through the permutations of the variables, for one that gives a set that is grown earlier.

    A monomial is coded by its exponents as digits. A permutation is built one place at a time, which fixes
    the monomials in the variables placed so far. A branch goes on only while those agree with the set's own.
    """

    def __init__(self, points: Points) -> None:
        self.points, self.count = points, len(points[0])
        self.places = [len(points) ** i for i in range(self.count + 1)]
        self.codes = [sum(map(mul, point, self.places)) for point in points]
        self.columns = [[(k, e) for k, e in enumerate(column) if e] for column in zip(*points, strict=True)]
        """For each variable, the number of each member that it divides, with its exponent there."""
        self.supports = [0] * len(points)
        """For each member, a mask of its variables."""
        for i, column in enumerate(self.columns):
            for k, _ in column:
                self.supports[k] |= 1 << i
        self.own = [self._ending_in(i) for i in range(self.count)]
        self.twins = [self._earlier_twin(j) for j in range(self.count)]

    def _ending_in(self, i: int) -> list[int]:
        """The members whose last variable is i. A larger code ends it, as a shorter list grows later."""
        return [self.codes[k] for k, _ in self.columns[i] if self.supports[k] >> i == 1] + [self.places[-1]]

    def _earlier_twin(self, j: int) -> int:
        """The bit of the nearest earlier variable whose exchange with j keeps the set, or 0 for none."""
        points, codes, column = self.points, self.codes, self.columns[j]
        for i in reversed(range(j)):
            if len(self.columns[i]) == len(column):
                gap = self.places[i] - self.places[j]
                if all(codes[k] + (e - points[k][i]) * gap in codes for k, e in column):
                    return 1 << i
        return 0

    def finds_earlier(self, depth: int, free: int, partial: list[int]) -> bool:
        """Whether the variables in the mask `free` can fill the places from `depth` on for an earlier set.

        `partial` has the new code of each member, in the variables that are placed already.
        """
        checkpoint()
        own, place, supports = self.own[depth], self.places[depth], self.supports
        for j, column in enumerate(self.columns):
            # Twins are tried in one order only.
            if not (free >> j) & 1 or free & self.twins[j]:
                continue
            rest = free ^ (1 << j)
            renamed = sorted(partial[k] + e * place for k, e in column if not supports[k] & rest)
            renamed.append(self.places[-1])
            if renamed < own:
                return True
            if rest and renamed == own:
                longer = partial.copy()
                for k, e in column:
                    longer[k] += e * place
                if self.finds_earlier(depth + 1, rest, longer):
                    return True
        return False


def _is_first(points: Points) -> bool:
    """Whether no renaming of the variables gives a set that is grown earlier."""
    all_variables = (1 << len(points[0])) - 1
    return not _Renamings(points).finds_earlier(0, all_variables, [0] * len(points))


def staircases(variables: int, dimension: int, *, labelled: bool, midpoints: bool = True) -> Iterator[Points]:
    """The sets of `dimension` monomials that hold the divisors of each member.

    A labelled variable may be zero. Otherwise there is one set for all renamings, without such variables.
    Without `midpoints`, no member lies midway between two zero monomials.

    >>> list(staircases(2, 3, labelled=False))
    [((0,), (1,), (2,)), ((0, 0), (1, 0), (0, 1))]
    """
    lanes = _Lanes(variables, dimension)

    def is_midway(codes: Iterable[int], new_zeros: Sequence[int], zeros: Sequence[int]) -> bool:
        sums = [a + b for i, a in enumerate(new_zeros) for b in (*zeros, *new_zeros[:i])]
        return lanes.clash(sums, [2 * code for code in codes])

    # Each entry: the members as points and as codes, the lowest zeros, and the monomials that may come next.
    stack: list[tuple[Points, frozenset[int], list[int], list[int]]] = [((), frozenset(), [], [0])]
    while stack:
        checkpoint()
        points, members, zeros, (new, *later) = stack.pop()

        # The branch in which the least candidate is zero.
        if later and (midpoints or not is_midway(members, [new], zeros)):
            stack.append((points, members, [*zeros, new], later))

        # The branch in which it is a member.
        if not midpoints and is_midway([new], zeros, []):
            continue
        points, members = (*points, lanes.unpack(new)), members | {new}
        divisors = [unit for unit, e in zip(lanes.units, points[-1], strict=True) if e]
        later = sorted(
            later + [new + up for up in lanes.units if all(new + up - d in members for d in divisors)]
        )
        complete = len(points) == dimension
        if complete and not midpoints and is_midway(members, later, zeros):
            continue
        if not complete and not later:
            continue
        if labelled or _is_first(_trimmed(points)):
            if complete:
                yield points if labelled else _trimmed(points)
            else:
                stack.append((points, members, zeros, later))


def _top_weight(weights: Sequence[int], dimension: int) -> int:
    """The weight of the heaviest among the `dimension` lightest monomials."""
    heap = [(0, 0)]
    for _ in range(dimension - 1):
        checkpoint()
        weight, last = heappop(heap)
        for i in range(last, len(weights)):
            heappush(heap, (weight + weights[i], i))
    return heap[0][0]


class _TailSums(_Lanes):
    """A monomial as its tail sums: lane i counts its factors from the i-th variable on. The last lane is 0.

    Dividing by a variable lowers the counts, and so does replacing it by an earlier one. Products add them.
    """

    def __init__(self, variables: int, largest: int) -> None:
        super().__init__(variables + 1, largest)
        self.variables = variables

    def exponents(self, point: int) -> Monomial:
        return self.unpack(point - (point >> self.width))[:-1]

    def openings(self, point: int, members: frozenset[int]) -> Iterator[int]:
        """The monomials one step above a point, of which all those one step below are members."""
        width, lane, units = self.width, self.lane, self.units
        exponents = point - (point >> width)
        used = ceil(point.bit_length() / width)
        for i in range(min(self.variables, used + 1)):
            # Raising lane i multiplies by the first variable, or replaces variable i - 1 by variable i.
            if i > 0 and not (exponents >> (i - 1) * width) & lane:
                continue
            up = point + units[i]
            up_exponents = up - (up >> width)
            occurring = (j for j in range(max(used, i + 1)) if (up_exponents >> j * width) & lane)
            if all(up - units[j] in members for j in occurring):
                yield up


class _Start(NamedTuple):
    """The start of a set with Condition P, in tail sums."""

    members: frozenset[int]
    tops: list[int]
    """The maximal members."""
    top_sums: list[int]
    """The sums of two of those."""
    zeros: list[int]
    """The monomials that were passed over."""
    zero_sums: list[int]
    """The sums of two of those."""
    candidates: list[int]
    """The monomials that may come next, in ascending order."""


def condition_p_staircases(variables: int, dimension: int, weights: Sequence[int] = ()) -> Iterator[Points]:
    """Those sets that meet Condition P, up to renaming, without a look at most of the others.

    Condition P orders the variables by their annihilators, so that a non-zero monomial stays non-zero
    when a variable gives way to an earlier one. In `_TailSums` the set is therefore closed downwards, and a
    branch ends as soon as a sum of two zeros is at most a sum of two members.

    With ascending `weights`, a set must consist of lightest monomials, so that only its top layer is free.
    """
    lanes = _TailSums(variables, dimension)
    top_weight = _top_weight(weights, dimension) if weights else 0

    def excess(point: int) -> int:
        if not weights:
            return 0
        return sum(map(mul, weights, lanes.exponents(point))) - top_weight

    stack = [_Start(frozenset(), [], [], [], [], [0])]
    while stack:
        checkpoint()
        members, tops, top_sums, zeros, zero_sums, (new, *later) = stack.pop()

        # The branch in which the least candidate is zero.
        added = [new + zero for zero in (*zeros, new)]
        if later and excess(new) >= 0 and not lanes.clash(added, top_sums):
            stack.append(_Start(members, tops, top_sums, [*zeros, new], zero_sums + added, later))

        # The branch in which it is a member.
        tops = [top for top in tops if (new - top) & lanes.guards] + [new]
        if excess(new) > 0 or lanes.clash(zero_sums, [new + top for top in tops]):
            continue
        members = members | {new}
        top_sums = [a + b for a, b in combinations_with_replacement(tops, 2)]
        later = sorted([*later, *lanes.openings(new, members)])
        if len(members) < dimension:
            if later:
                stack.append(_Start(members, tops, top_sums, zeros, zero_sums, later))
            continue

        # The set is complete, so the candidates that are left are zero.
        if all(excess(point) >= 0 for point in later):
            last_sums = [a + b for i, a in enumerate(later) for b in (*zeros, *later[i:])]
            if not lanes.clash(last_sums, top_sums):
                yield _trimmed(tuple(map(lanes.exponents, sorted(members))))
