"""Condition P, the chain of monomial annihilators that it amounts to, and longer parallelograms."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate, pairwise
from operator import add, or_

from ringlab.budget import checkpoint, require_within
from ringlab.geometry.downsets import DownSet, Point, bits
from ringlab.stored import storable


@storable("parallelogram")
@dataclass(frozen=True)
class Parallelogram:
    """As many points of Z as of N, with the same sum."""

    zero: tuple[Point, ...]
    nonzero: tuple[Point, ...]

    def __str__(self) -> str:
        zero, nonzero = (" + ".join(map(str, side)) for side in (self.zero, self.nonzero))
        return f"{zero} in Z = {nonzero} in N"


def annihilator_classes(points: DownSet) -> list[tuple[int, list[int]]]:
    """The places of N, grouped by annihilator, smallest annihilator first.

    Each group comes with a mask of its survivors: the points that, added to a member, stay in N.
    """
    survivors = [0] * points.dimension
    for corner in map(points.code, points.corners):
        checkpoint()
        for place in bits(points.divisors[points.position[corner]]):
            survivors[place] |= points.divisors[points.position[corner - points.codes[place]]]
    groups: dict[int, list[int]] = {}
    for place, mask in enumerate(survivors):
        groups.setdefault(mask, []).append(place)
    return sorted(groups.items(), key=lambda group: -group[0].bit_count())


def crossing(points: DownSet, classes: Sequence[tuple[int, list[int]]]) -> tuple[Point, ...] | None:
    """Points a, b, c, d with a + b and c + d in Z, a + d and b + c in N; None if the classes are a chain."""
    for (first, members), (second, others) in pairwise(classes):
        if second & ~first:
            places = members[0], next(bits(second & ~first)), others[0], next(bits(first & ~second))
            return tuple(points.nonzero[place] for place in places)
    return None


def plus(first: Point, second: Point) -> Point:
    """The sum of two points."""
    return tuple(map(add, first, second))


def shortest_parallelogram(points: DownSet, k: int) -> Parallelogram | None:
    """A parallelogram with as few points as can be, and at most k on each side."""
    # One exists exactly when a sum of generators lies under a sum of as many corners.
    low: dict[Point, tuple[Point, ...]] = {points.nonzero[0]: ()}
    high = dict(low)
    for _ in range(k):
        low, high = _sums(low, points.corners), _sums(high, points.generators)
        tops = list(low)
        reaching = [_at_least([top[axis] for top in tops]) for axis in range(points.variables)]
        for total, zero in high.items():
            checkpoint()
            above = -1
            for masks, entry in zip(reaching, total, strict=True):
                above &= masks[entry] if entry < len(masks) else 0
            if above:
                return Parallelogram(zero, _lowered(low[tops[next(bits(above))]], total))
    return None


def _sums(known: dict[Point, tuple[Point, ...]], terms: Sequence[Point]) -> dict[Point, tuple[Point, ...]]:
    longer: dict[Point, tuple[Point, ...]] = {}
    for total, parts in known.items():
        checkpoint()
        require_within("listing", len(longer), f"the list of sums of {len(parts) + 1} points")
        for term in terms:
            longer.setdefault(plus(total, term), (*parts, term))
    return longer


def _at_least(values: list[int]) -> list[int]:
    """For each number, a mask of the places whose value reaches it."""
    equal = [0] * (max(values) + 1)
    for place, value in enumerate(values):
        checkpoint()
        equal[value] |= 1 << place
    return list(accumulate(reversed(equal), or_))[::-1]


def _lowered(parts: Sequence[Point], total: Point) -> tuple[Point, ...]:
    lowered = []
    for part in parts:
        lowered.append(tuple(map(min, part, total)))
        total = tuple(left - taken for left, taken in zip(total, lowered[-1], strict=True))
    return tuple(lowered)
