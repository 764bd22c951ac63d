"""The sets of non-zero monomials of a given size, each once.

A set grows in lexicographic order, the last variable counting most. Each start of a set is then a
set too, and a monomial that was passed over is zero for good, which is what lets a search prune.
"""

from collections.abc import Iterator, Sequence
from heapq import heappop, heappush
from itertools import combinations_with_replacement
from operator import mul

from ringlab.algebra.polynomials import Monomial
from ringlab.budget import checkpoint

Points = tuple[Monomial, ...]


def variable_names(count: int) -> tuple[str, ...]:
    """x, y, z, u, v, w while they last, and x1, x2, ... for more."""
    return tuple("xyzuvw"[:count]) if count <= 6 else tuple(f"x{i + 1}" for i in range(count))


class Packing:
    """Vectors as integers, so that they add and compare in one step."""

    def __init__(self, variables: int, largest: int) -> None:
        self.width = (2 * largest).bit_length() + 1
        self.shifts = range(0, variables * self.width, self.width)
        self.units = [1 << shift for shift in self.shifts]
        self.lane = (1 << self.width) - 1
        # b - a borrows one of these bits unless a <= b in each coordinate.
        self.guards = sum(self.units) << self.width - 1

    def unpack(self, point: int) -> Monomial:
        return tuple(point >> shift & self.lane for shift in self.shifts)


def _trimmed(points: Points) -> Points:
    """Without the variables that are zero, though one is kept."""
    count = max((i + 1 for i, e in enumerate(points[-1]) if e), default=1)
    return tuple(point[:count] for point in points)


def _is_first(points: Sequence[Monomial]) -> bool:
    """Whether no renaming of the variables gives a set that is grown earlier."""
    count, base, members = len(points[0]), len(points), set(points)
    supports = [sum(1 << i for i, e in enumerate(point) if e) for point in points]
    own: list[list[int]] = [[] for _ in range(count)]
    for point, support in zip(points[1:], supports[1:], strict=True):
        own[support.bit_length() - 1].append(sum(e * base**i for i, e in enumerate(point)))

    def twins(i: int, j: int) -> bool:
        return all(
            (*p[:i], p[j], *p[i + 1 : j], p[i], *p[j + 1 :]) in members for p in points if p[i] != p[j]
        )

    twin = [next((i for i in reversed(range(j)) if twins(i, j)), None) for j in range(count)]
    end = [base**count]

    def beaten(chosen: list[int], used: int) -> bool:
        checkpoint()
        for j, earlier in enumerate(twin):
            if used >> j & 1 or not (earlier is None or used >> earlier & 1):
                continue
            order, allowed = [*chosen, j], used | 1 << j
            renamed = sorted(
                sum(point[i] * base**place for place, i in enumerate(order))
                for point, support in zip(points, supports, strict=True)
                if point[j] and not support & ~allowed
            )
            mine = own[len(chosen)]
            if renamed + end < mine + end or (renamed == mine and beaten(order, allowed)):
                return True
        return False

    return not beaten([], 0)


def staircases(variables: int, dimension: int, *, labelled: bool) -> Iterator[Points]:
    """The sets of `dimension` monomials that hold the divisors of each member.

    A labelled variable may be zero. Otherwise there is one set for all renamings, without such variables.

    >>> list(staircases(2, 3, labelled=False))
    [((0,), (1,), (2,)), ((0, 0), (1, 0), (0, 1))]
    """
    packing = Packing(variables, dimension)
    stack: list[tuple[Points, frozenset[int], list[int]]] = [((), frozenset(), [0])]
    while stack:
        checkpoint()
        points, members, candidates = stack.pop()
        if not candidates:
            continue
        new, *later = candidates
        stack.append((points, members, later))
        points, members = (*points, packing.unpack(new)), members | {new}
        if not labelled and not _is_first(_trimmed(points)):
            continue
        if len(points) == dimension:
            yield points if labelled else _trimmed(points)
            continue
        divisors = [unit for unit, e in zip(packing.units, points[-1], strict=True) if e]
        opened = [new + up for up in packing.units if all(new + up - down in members for down in divisors)]
        stack.append((points, members, sorted(later + opened)))


def _top_weight(weights: Sequence[int], dimension: int) -> int:
    """The weight of the heaviest among the `dimension` lightest monomials."""
    heap = [(0, 0)]
    for _ in range(dimension - 1):
        checkpoint()
        weight, last = heappop(heap)
        for i in range(last, len(weights)):
            heappush(heap, (weight + weights[i], i))
    return heap[0][0]


def condition_p_staircases(variables: int, dimension: int, weights: Sequence[int] = ()) -> Iterator[Points]:
    """Those sets that meet Condition P, up to renaming, without a look at most of the others.

    Condition P orders the variables by their annihilators, so that a non-zero monomial stays non-zero
    when a variable gives way to an earlier one. Count for each i the factors from the i-th variable
    on: both that and division then lower the counts, and products add them.

    With ascending `weights`, a set must consist of lightest monomials, so that only its top layer is free.
    """
    packing = Packing(variables + 1, dimension)
    guards, units, width, lane = packing.guards, packing.units, packing.width, packing.lane

    def clash(lows: Sequence[int], highs: Sequence[int]) -> bool:
        return any(not (high - low) & guards for high in highs for low in lows)

    def pair_sums(points: Sequence[int]) -> list[int]:
        return [a + b for a, b in combinations_with_replacement(points, 2)]

    def exponents(point: int) -> Monomial:
        return packing.unpack(point - (point >> width))[:-1]

    top_weight = _top_weight(weights, dimension) if weights else 0

    def excess(point: int) -> int:
        return sum(map(mul, weights, exponents(point))) - top_weight if weights else 0

    def openings(point: int, members: frozenset[int]) -> Iterator[int]:
        for i in range(min(variables, -(-point.bit_length() // width) + 1)):
            if i == 0 or (point >> (i - 1) * width & lane) > (point >> i * width & lane):
                up = point + units[i]
                steps = up - (up >> width)
                lowered = (j for j in range(-(-up.bit_length() // width)) if steps >> j * width & lane)
                if all(up - units[j] in members for j in lowered):
                    yield up

    # Each entry: the members, the highest of them, the sums of two of those, the lowest zeros, their sums,
    # and the monomials that may come next.
    Entry = tuple[frozenset[int], list[int], list[int], list[int], list[int], list[int]]
    stack: list[Entry] = [(frozenset(), [], [], [], [], [0])]
    while stack:
        checkpoint()
        members, tops, top_sums, zeros, zero_sums, candidates = stack.pop()
        if not candidates:
            continue
        new, *later = candidates
        added = [new + zero for zero in (*zeros, new)]
        if later and excess(new) >= 0 and not clash(added, top_sums):
            stack.append((members, tops, top_sums, [*zeros, new], zero_sums + added, later))
        tops = [*(top for top in tops if (new - top) & guards), new]
        if excess(new) > 0 or clash(zero_sums, [new + top for top in tops]):
            continue
        members, top_sums = members | {new}, pair_sums(tops)
        later = sorted([*later, *openings(new, members)])
        if len(members) < dimension:
            stack.append((members, tops, top_sums, zeros, zero_sums, later))
        elif all(excess(point) >= 0 for point in later) and not clash(
            [a + b for i, a in enumerate(later) for b in (*zeros, *later[i:])], top_sums
        ):
            yield _trimmed(tuple(map(exponents, sorted(members))))
