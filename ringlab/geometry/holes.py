"""The convex hulls of Z and of N, and the lattice points of the other side that they take in."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from itertools import compress, count

from more_itertools import map_reduce, powerset

from ringlab.algebra.polynomials import reading_key, shifted
from ringlab.budget import checkpoint, require_within
from ringlab.caching import cached_property
from ringlab.geometry.downsets import DownSet, Point
from ringlab.geometry.hulls import Combination, Hyperplane, Overlap, Shares, express, separate, shift_to
from ringlab.stored import storable


class Hull(ABC):
    """The convex hull of one side. A hole is a point of the other side that lies in it.

    A hole leaves a hole at each step towards the hull's own side, so the search starts from the
    border of the other side. The cuts that it finds on the way are kept, and most points need no new one.
    """

    inward: int
    """1 if the hull's side lies upwards, and -1 if downwards."""

    def __init__(self, points: DownSet, cuts: Sequence[Hyperplane]) -> None:
        self.points = points
        self.cuts = list(cuts)
        """Hyperplanes with the whole hull on one side."""
        self._inside: dict[Point, Shares] = {}

    @property
    @abstractmethod
    def border(self) -> Sequence[Point]:
        """The extreme points of the hull's own side: generators or corners."""

    @property
    @abstractmethod
    def frontier(self) -> Sequence[Point]:
        """The extreme points of the other side."""

    @abstractmethod
    def near(self, point: Point) -> list[Point]:
        """Points of the hull's side that use only the axes of `point`, and dominate all such points."""

    @abstractmethod
    def compare(self, point: Point, own: Sequence[Point]) -> Hyperplane | Overlap:
        """Separate a point of the other side from some of the hull's own."""

    @abstractmethod
    def _extend(self, cut: Hyperplane, point: Point) -> Hyperplane:
        """Weigh the axes that `point` does not use, so that the cut holds and takes off as much as it can."""

    @abstractmethod
    def segment(self) -> Combination | None:
        """A hole between two points of the hull's side, or None if that side is 1-convex."""

    @cached_property
    def _on_axis(self) -> list[list[Point]]:
        return [[point for point in self.border if point[axis]] for axis in range(self.points.variables)]

    def cuts_off(self, cut: Hyperplane, point: Point) -> bool:
        """Whether one of the `cuts` has the point on the side away from the hull."""
        return cut.is_below(point) == (self.inward > 0)

    def is_hole(self, point: Point) -> bool:
        """Whether a point of the other side lies in the hull."""
        checkpoint()
        if point in self._inside:
            return True
        if any(self.cuts_off(cut, point) for cut in reversed(self.cuts)):
            return False
        near = {tuple(compress(own, point)): own for own in self.near(point)}
        found = self.compare(tuple(filter(None, point)), list(near))
        if isinstance(found, Hyperplane):
            weights = iter(found.weights)
            cut = Hyperplane(tuple(next(weights) if entry else 0 for entry in point), found.threshold)
            self.cuts.append(self._extend(cut, point))
            return False
        shares = found.high if self.inward > 0 else found.low
        self._inside[point] = {near.get(own, self.points.nonzero[0]): share for own, share in shares.items()}
        return True

    @cached_property
    def first_hole(self) -> Point | None:
        """A hole, or None if there is none; then the `cuts` take off the whole other side."""
        return next(filter(self.is_hole, self.frontier), None)

    def each_hole(self) -> Iterator[Point]:
        """The holes, from the frontier outwards."""
        queue, seen = list(self.frontier), set(self.frontier)
        for point in filter(self.is_hole, queue):
            yield point
            require_within("listing", len(queue), "the list of holes")
            for axis in range(self.points.variables):
                beyond = shifted(point, axis, -self.inward)
                if beyond[axis] >= 0 and beyond not in seen:
                    seen.add(beyond)
                    queue.append(beyond)

    @cached_property
    def holes(self) -> tuple[Point, ...]:
        """All holes, by degree. The `cuts` then take off the rest of the other side."""
        return () if self.first_hole is None else tuple(sorted(self.each_hole(), key=reading_key))

    def combination(self, hole: Point) -> Combination | None:
        """A point of the other side as a combination of affinely independent points, if it is a hole."""
        if not self.is_hole(hole):
            return None
        return express(hole, shift_to(self._inside[hole], hole).points)


@storable("hull of the zero exponents")
class ZHull(Hull):
    """The Newton polyhedron: the hull of Z."""

    inward = 1

    @property
    def border(self) -> Sequence[Point]:
        return self.points.generators

    @property
    def frontier(self) -> Sequence[Point]:
        return self.points.corners

    def near(self, point: Point) -> list[Point]:
        # A point of N has a divisor for each subset of its axes, so the subsets are few.
        axes = powerset(compress(count(), point))
        return [generator for subset in axes for generator in self._by_axes.get(subset, ())]

    @cached_property
    def _by_axes(self) -> dict[tuple[int, ...], list[Point]]:
        return map_reduce(self.border, lambda generator: tuple(compress(count(), generator)))

    def compare(self, point: Point, own: Sequence[Point]) -> Hyperplane | Overlap:
        return separate([point], own)

    def _extend(self, cut: Hyperplane, point: Point) -> Hyperplane:
        weights = [w if entry else cut.threshold for w, entry in zip(cut.weights, point, strict=True)]
        for axis in (axis for axis, entry in enumerate(point) if not entry):
            checkpoint()
            cut = Hyperplane(tuple(weights), cut.threshold)
            weights[axis] -= min((cut.weight(g) - cut.threshold) // g[axis] for g in self._on_axis[axis])
        return Hyperplane(tuple(weights), cut.threshold)

    def halves(self, point: Point) -> Combination | None:
        """A point of N as the midpoint of two points of Z, if it is one."""
        checkpoint()
        double = 2 * self.points.code(point)
        # One end may be lowered to a generator, since the other end then rises.
        for generator in self.near(point):
            rest = self.points.difference(double, self.points.code(generator))
            if rest is not None and rest not in self.points.position:
                return express(point, [generator, self.points.point(rest)])
        return None

    def combination(self, hole: Point) -> Combination | None:
        if midpoint := self.halves(hole):
            return midpoint
        return super().combination(hole)

    def segment(self) -> Combination | None:
        """A hole between two points of Z, or None if Z is 1-convex.

        Midpoints are tried first. Failing that, each pair of holes is tried as the first two inner lattice
        points of a segment, so the cost is quadratic in the number of holes.
        """
        if self.first_hole is None:
            return None
        if found := next(filter(None, map(self.halves, self.frontier)), None):
            return found
        # A shortest segment has only holes inside it, and now at least two of them.
        points, codes = self.points, [self.points.code(hole) for hole in self.holes]
        for first in codes:
            checkpoint()
            for second in codes:
                start = points.difference(2 * first, second)
                if start is None or start in points.position:
                    continue
                last, end = first, second
                while end in points.position:
                    if (beyond := points.difference(2 * end, last)) is None:
                        break
                    last, end = end, beyond
                else:
                    return express(points.point(first), [points.point(start), points.point(end)])
        return None


@storable("hull of the non-zero exponents")
class NHull(Hull):
    """The hull of N."""

    inward = -1

    @property
    def border(self) -> Sequence[Point]:
        return self.points.corners

    @property
    def frontier(self) -> Sequence[Point]:
        return self.points.generators

    def near(self, point: Point) -> list[Point]:
        shadows = {tuple(compress(own, point)) for own in self.border}
        entries = map(iter, sorted(shadows))
        return [tuple(next(shadow) if used else 0 for used in point) for shadow in entries]

    def compare(self, point: Point, own: Sequence[Point]) -> Hyperplane | Overlap:
        return separate(own, [point])

    def _extend(self, cut: Hyperplane, point: Point) -> Hyperplane:
        weights = list(cut.weights)
        for axis in (axis for axis, entry in enumerate(point) if not entry):
            checkpoint()
            cut = Hyperplane(tuple(weights), cut.threshold)
            room = ((cut.threshold - 1 - cut.weight(c)) // c[axis] for c in self._on_axis[axis])
            weights[axis] = min(room, default=cut.threshold)
        return Hyperplane(tuple(weights), cut.threshold)

    def segment(self) -> Combination | None:
        nonzero = set(self.points.nonzero)
        # A shortest segment steps from N straight onto a hole, and has only holes inside it.
        for hole in self.each_hole():
            for start in self.points.nonzero:
                last, end = start, hole
                while min(end) >= 0 and end not in nonzero and self.is_hole(end):
                    last, end = end, tuple(2 * a - b for a, b in zip(end, last, strict=True))
                if end in nonzero:
                    return express(hole, [start, end])
        return None
