"""Where a product pq = 0 could cancel, judged from the exponents of p and q alone.

Each point of N among the sums of those exponents must arise twice, or its term would stay. It is a Z-hole,
and the midpoint of two other such sums: if a + b = a' + b', it lies halfway between a + b' and a' + b.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import product

from ringlab.budget import checkpoint, require_within
from ringlab.geometry.downsets import DownSet, Point, bits
from ringlab.geometry.holes import ZHull

Supports = tuple[frozenset[int], frozenset[int]]
Case = tuple[tuple[Point, ...], tuple[Point, ...], Point | None]


def peel(hull: ZHull) -> tuple[list[Point], list[Point]]:
    """The Z-holes that can take no part in a cancellation, in the order of the proof; and the rest.

    A hole is peeled off when it is not the midpoint of two other points of Z or of holes that remain.
    """
    points = hull.points
    left = {points.code(hole): hole for hole in hull.holes}

    def is_held(code: int) -> bool:
        checkpoint()
        ends = (points.difference(2 * code, other) for other in left if other != code)
        return any(end is not None and (end in left or end not in points.position) for end in ends)

    loose = [code for code, hole in left.items() if not hull.halves(hole)]
    peeled: list[Point] = []
    before = -1
    while before < len(peeled):
        before = len(peeled)
        peeled.extend(left.pop(code) for code in loose if code in left and not is_held(code))
    return peeled, list(left.values())


class SupportSearch:
    """An exhaustive search for two supports whose sums in N all lie in `core`, and all arise twice.

    It grows the supports one pair of exponents at a time, and logs each case that it closes.
    """

    def __init__(self, points: DownSet, core: Sequence[Point]) -> None:
        self.cases: list[Case] = []
        """Supports that no cancellation contains, each with a point that arises only once, if one does."""
        self._points = points
        self._splits = {
            total: [
                (points.codes[place], total - points.codes[place])
                for place in bits(points.divisors[points.position[total]])
            ]
            for total in map(points.code, core)
        }
        self._closed: set[Supports] = set()
        self._barred: set[tuple[int, int]] = set()
        self._work = 0

    def candidates(self) -> Iterator[tuple[tuple[Point, ...], tuple[Point, ...]]]:
        """Each pair of supports that needs its coefficients tried. To go on is to say that none cancel."""
        for splits in self._splits.values():
            for a, b in splits:
                if (a, b) not in self._barred:
                    yield from self._close((frozenset([a]), frozenset([b])))
                    self._barred |= {(a, b), (b, a)}

    def spend(self, steps: int) -> None:
        """Count work against the limit `listing`."""
        checkpoint()
        self._work += steps
        require_within("listing", self._work, "the list of cases that could cancel")

    def _close(self, root: Supports) -> Iterator[tuple[tuple[Point, ...], tuple[Point, ...]]]:
        stack: list[tuple[Supports, Case | None]] = [(root, None)]
        while stack:
            supports, finished = stack.pop()
            if finished:
                self.cases.append(finished)
                self._closed.add(supports)
            elif supports not in self._closed:
                left, right = (tuple(sorted(map(self._points.point, side))) for side in supports)
                single, larger = self._branches(supports)
                if single is None:
                    yield left, right
                stack.append((supports, (left, right, single)))
                stack.extend((branch, None) for branch in larger)

    def _branches(self, supports: Supports) -> tuple[Point | None, list[Supports]]:
        counts = Counter(a + b for a, b in product(*supports) if a + b in self._splits)
        singles = [total for total, count in counts.items() if count == 1]
        if not singles:
            return None, [branch for total in counts for branch in self._second_ways(supports, total)]
        options = {total: self._second_ways(supports, total) for total in singles}
        total = min(singles, key=lambda total: len(options[total]))
        return self._points.point(total), options[total]

    def _second_ways(self, supports: Supports, total: int) -> list[Supports]:
        left, right = supports
        self.spend(len(self._splits[total]))
        return [
            (left | {a}, right | {b})
            for a, b in self._splits[total]
            if not (a in left and b in right)
            and all(self._allows(a, other) for other in (b, *right))
            and all(self._allows(other, b) for other in left)
        ]

    def _allows(self, a: int, b: int) -> bool:
        return a + b not in self._points.position or (a + b in self._splits and (a, b) not in self._barred)
