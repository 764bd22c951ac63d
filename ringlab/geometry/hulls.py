"""Whether the hull of some points lies below that of others: a hyperplane, or a common point."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from math import gcd
from operator import mul
from typing import NamedTuple

from ringlab.algebra.polynomials import reading_key, shifted
from ringlab.geometry.downsets import Point
from ringlab.geometry.simplex import maximize
from ringlab.stored import storable

Shares = dict[Point, Fraction]


@storable("hyperplane")
@dataclass(frozen=True)
class Hyperplane:
    """Integer weights and a threshold. A point is below it if its weight is less than the threshold."""

    weights: tuple[int, ...]
    threshold: int

    def weight(self, point: Point) -> int:
        """The weighted sum of the coordinates."""
        return sum(map(mul, self.weights, point))

    def is_below(self, point: Point) -> bool:
        """Whether the point is on the side of the origin."""
        return self.weight(point) < self.threshold


@storable("convex combination")
@dataclass(frozen=True)
class Combination:
    """A convex combination of lattice points."""

    points: tuple[Point, ...]
    coefficients: tuple[Fraction, ...]

    @classmethod
    def of(cls, shares: Mapping[Point, Fraction]) -> "Combination":
        """The combination that gives each point its share."""
        points = sorted((point for point, share in shares.items() if share), reverse=True)
        return cls(tuple(points), tuple(shares[point] for point in points))

    @property
    def value(self) -> tuple[Fraction, ...]:
        """The point that it gives."""
        return tuple(sum(map(mul, self.coefficients, axis)) for axis in zip(*self.points, strict=True))

    def __str__(self) -> str:
        return " + ".join(f"{c}·{p}" for c, p in zip(self.coefficients, self.points, strict=True))


class Overlap(NamedTuple):
    """Convex combinations of low and of high points, the first at or above the second in each coordinate."""

    low: Shares
    high: Shares


def separate(low: Sequence[Point], high: Sequence[Point]) -> Hyperplane | Overlap:
    """Non-negative weights that put `low` below a threshold and `high` at or above it, if there are any.

    The program fits as much of `high` as it can under one convex combination of `low`. If that is less
    than a whole, its prices are the weights. The origin counts as low, and must not be in `high`.
    """
    columns = [(1, *point, 0) for point in high] + [(0, *(-e for e in point), 1) for point in low]
    best = maximize(columns, [0] * len(low[0]) + [1])
    if best.value < best.denominator:
        common = max(1, gcd(*best.dual[:-1]))
        weights = tuple(price // common for price in best.dual[:-1])
        return Hyperplane(weights, min((sum(map(mul, weights, point)) for point in high), default=1))

    upper = {high[j]: best.share(j) for j in best.primal if j < len(high)}
    lower = {low[j - len(high)]: best.share(j) for j in best.primal if j >= len(high)}
    total = Fraction(best.value, best.denominator)
    if len(upper) == 1:
        lower = {point: share / total for point, share in lower.items()}
    origin = (0,) * len(low[0])
    lower[origin] = lower.get(origin, 0) + Fraction(1) - sum(lower.values())
    # Taking the surplus from the least simple shares keeps the fractions readable.
    for point in sorted(upper, key=lambda point: -upper[point].denominator):
        taken = min(upper[point], total - 1)
        upper[point] -= taken
        total -= taken
    return Overlap(lower, upper)


def separate_with_ties(
    low: Sequence[Point], high: Sequence[Point], ties: Sequence[Point]
) -> Hyperplane | None:
    """Like `separate`, with weights under which each of the vectors `ties` has the weight 0."""
    # The last row keeps the program bounded where the ties leave no weights at all.
    columns = [(1, *point, 0, 1) for point in high] + [(0, *(-e for e in point), 1, 0) for point in low]
    columns += [(0, *(sign * e for e in tie), 0, 0) for tie in ties for sign in (1, -1)]
    best = maximize(columns, [0] * len(low[0]) + [1, 1])
    if best.value >= best.denominator:
        return None
    common = gcd(*best.dual[:-2])
    weights = tuple(price // common for price in best.dual[:-2])
    return Hyperplane(weights, min(sum(map(mul, weights, point)) for point in high))


def shift_to(shares: Shares, target: Sequence[Fraction | int]) -> Combination:
    """Move points along the axes, each straight towards `target`, until their combination gives it.

    So points of Z stay in Z if the target is above their combination, and points of N in N if it is below.
    """
    current: Shares = {point: share for point, share in shares.items() if share}
    for axis, wanted in enumerate(target):
        gap = Fraction(wanted) - sum(share * point[axis] for point, share in current.items())
        if not gap:
            continue
        raised: Shares = defaultdict(Fraction)
        for point, share in sorted(current.items(), key=lambda term: -term[0][axis]):
            distance = max(gap / share, Fraction(-point[axis]))
            gap -= distance * share
            whole, part = divmod(distance, 1)
            raised[shifted(point, axis, whole)] += share * (1 - part)
            raised[shifted(point, axis, whole + 1)] += share * part
        current = {point: share for point, share in raised.items() if share}
    return Combination.of(current)


def express(target: Point, points: Iterable[Point]) -> Combination | None:
    """`target` as a convex combination of affinely independent `points`, or None if there is none."""
    by_degree = sorted(set(points), key=reading_key)
    # With one more coordinate that makes all degrees equal, to lie under the target is to equal it.
    degree = max(sum(target), sum(by_degree[-1])) + 1
    found = separate([(*target, degree - sum(target))], [(*p, degree - sum(p)) for p in by_degree])
    if isinstance(found, Hyperplane):
        return None
    return Combination.of({point[:-1]: share for point, share in found.high.items()})
