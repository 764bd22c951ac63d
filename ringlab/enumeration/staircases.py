"""The sets of non-zero monomials of a given size, each once.

A set grows in lexicographic order, the last variable counting most. Each start of a set is then a
set too, and a monomial that was passed over is zero for good, which is what lets a search prune.
"""

from collections.abc import Iterable, Iterator, Sequence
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


def _is_first(points: Points) -> bool:
    """Whether no renaming of the variables gives a set that is grown earlier."""
    count = len(points[0])
    places = [len(points) ** i for i in range(count + 1)]
    codes = [sum(map(mul, point, places)) for point in points]
    supports, members = [0] * len(points), set(codes)
    columns = [[(k, e) for k, e in enumerate(column) if e] for column in zip(*points, strict=True)]
    for i, column in enumerate(columns):
        for k, _ in column:
            supports[k] |= 1 << i
    # For each variable, the members in which it comes last. A list that ends sooner is grown later.
    own = [[*(codes[k] for k, _ in columns[i] if supports[k] >> i == 1), places[-1]] for i in range(count)]

    def are_twins(i: int, j: int) -> bool:
        swapped = (codes[k] + (e - points[k][i]) * (places[i] - places[j]) for k, e in columns[j])
        return len(columns[i]) == len(columns[j]) and members.issuperset(swapped)

    # Variables that can be exchanged are tried in one order only.
    twins = [next((1 << i for i in reversed(range(j)) if are_twins(i, j)), 0) for j in range(count)]

    def is_beaten(depth: int, free: int, partial: list[int]) -> bool:
        checkpoint()
        for j, column in enumerate(columns):
            if not free >> j & 1 or free & twins[j]:
                continue
            rest, place = free ^ 1 << j, places[depth]
            renamed = [
                *sorted(partial[k] + e * place for k, e in column if not supports[k] & rest),
                places[-1],
            ]
            if renamed < own[depth]:
                return True
            if rest and renamed == own[depth]:
                longer = partial.copy()
                for k, e in column:
                    longer[k] += e * place
                if is_beaten(depth + 1, rest, longer):
                    return True
        return False

    return not is_beaten(0, (1 << count) - 1, [0] * len(points))


def staircases(variables: int, dimension: int, *, labelled: bool, midpoints: bool = True) -> Iterator[Points]:
    """The sets of `dimension` monomials that hold the divisors of each member.

    A labelled variable may be zero. Otherwise there is one set for all renamings, without such variables.
    Without `midpoints`, no member lies midway between two zero monomials.

    >>> list(staircases(2, 3, labelled=False))
    [((0,), (1,), (2,)), ((0, 0), (1, 0), (0, 1))]
    """
    packing = Packing(variables, dimension)

    def is_midway(codes: Iterable[int], new_zeros: Sequence[int], zeros: Sequence[int]) -> bool:
        sums = [a + b for i, a in enumerate(new_zeros) for b in (*zeros, *new_zeros[:i])]
        return packing.clash(sums, [2 * code for code in codes])

    # Each entry: the members as points and as codes, the lowest zeros, and the monomials that may come next.
    stack: list[tuple[Points, frozenset[int], list[int], list[int]]] = [((), frozenset(), [], [0])]
    while stack:
        checkpoint()
        points, members, zeros, (new, *later) = stack.pop()
        if later and (midpoints or not is_midway(members, [new], zeros)):
            stack.append((points, members, [*zeros, new], later))
        if not midpoints and is_midway([new], zeros, []):
            continue
        points, members = (*points, packing.unpack(new)), members | {new}
        divisors = [unit for unit, e in zip(packing.units, points[-1], strict=True) if e]
        later = sorted(
            later + [new + up for up in packing.units if all(new + up - d in members for d in divisors)]
        )
        complete = len(points) == dimension
        if (not midpoints and is_midway(members, later, zeros)) if complete else not later:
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


def condition_p_staircases(variables: int, dimension: int, weights: Sequence[int] = ()) -> Iterator[Points]:
    """Those sets that meet Condition P, up to renaming, without a look at most of the others.

    Condition P orders the variables by their annihilators, so that a non-zero monomial stays non-zero
    when a variable gives way to an earlier one. Count for each i the factors from the i-th variable
    on: both that and division then lower the counts, and products add them.

    With ascending `weights`, a set must consist of lightest monomials, so that only its top layer is free.
    """
    packing = Packing(variables + 1, dimension)
    clash, guards, units, width, lane = (
        packing.clash,
        packing.guards,
        packing.units,
        packing.width,
        packing.lane,
    )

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
