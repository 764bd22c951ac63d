"""k-convexity: whether some hole lies in the hull of only k + 1 points of one side."""

from collections.abc import Iterator
from itertools import combinations, combinations_with_replacement
from math import lcm

from ringlab.algebra.polynomials import shifted
from ringlab.budget import checkpoint, require_within
from ringlab.geometry.downsets import Point
from ringlab.geometry.holes import Hull
from ringlab.geometry.hulls import Combination, Overlap, express


def small_simplex(hull: Hull, k: int) -> Combination | None:
    """A hole as a combination of at most k + 1 points of the hull's side, or None if that is k-convex."""
    if k == 0 or hull.first_hole is None:
        return None
    if (found := hull.segment()) or k == 1:
        return found
    for hole in hull.each_hole():
        if (found := hull.combination(hole)) and len(found.points) <= k + 1:
            return found
    return next(filter(None, (exhaustive_simplex(hull, hole, k) for hole in hull.holes)), None)


def exhaustive_simplex(hull: Hull, hole: Point, k: int) -> Combination | None:
    """One hole as a combination of at most k + 1 points of the hull's side, if it is one."""
    if hull.inward > 0 and (found := _with_far_point(hull, hole, k)):
        return found
    return next(filter(None, (express(hole, simplex) for simplex in _dominating(hull, hole, k + 1))), None)


def _with_far_point(hull: Hull, hole: Point, k: int) -> Combination | None:
    """If k generators mix to a point under the hole, one more point of Z far beyond it makes up the rest."""
    near = hull.near(hole)
    for chosen in combinations(near, min(k, len(near))):
        overlap = hull.compare(hole, chosen)
        if isinstance(overlap, Overlap):
            gap = [h - v for h, v in zip(hole, Combination.of(overlap.high).value, strict=True)]
            stretch = lcm(*(entry.denominator for entry in gap)) * hull.points.dimension
            far = tuple(h + int(stretch * entry) for h, entry in zip(hole, gap, strict=True))
            return express(hole, [*chosen, far] if any(gap) else chosen)
    return None


def _dominating(hull: Hull, hole: Point, size: int) -> Iterator[tuple[Point, ...]]:
    """Every choice of `size` points of the hull's side that mix to the hole, or to a point past it.

    Each is reached from a choice of border points, one step inwards at a time. In Z there are finitely
    many once `_with_far_point` has failed: no share can come near zero, so no point can be far away.
    """
    axes = [axis for axis, entry in enumerate(hole) if entry]
    seen: set[tuple[Point, ...]] = set()
    for start in combinations_with_replacement(sorted(hull.near(hole)), size):
        stack = [start]
        while stack:
            checkpoint()
            simplex = stack.pop()
            if simplex in seen or not isinstance(hull.compare(hole, simplex), Overlap):
                continue
            seen.add(simplex)
            require_within("listing", len(seen), "the search for a simplex around a hole")
            yield simplex
            for place, point in enumerate(simplex):
                for axis in axes:
                    if point[axis] + hull.inward >= 0:
                        others = simplex[:place] + simplex[place + 1 :]
                        stack.append(tuple(sorted([*others, shifted(point, axis, hull.inward)])))
