"""The hulls of N and Z in two and three variables, and the few points that a hole lies between."""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from itertools import combinations, pairwise
from math import gcd
from operator import mul, sub
from typing import Any, NamedTuple

from ringlab.budget import checkpoint
from ringlab.geometry import Combination, ExponentSet
from ringlab.geometry.downsets import Point
from ringlab.geometry.hulls import express

Segment = tuple[Point, Point]
_NEAREST = 40


class Face(NamedTuple):
    """A polygon on the plane `weights`·p = `level`. The hull of Z lies above it, or that of N below it."""

    weights: Point
    level: int
    vertices: list[Point]

    def weight(self, point: Point) -> int:
        return sum(map(mul, self.weights, point))


def on_axis(axis: int, length: float, variables: int = 3) -> tuple[Any, ...]:
    return tuple(length if other == axis else 0 for other in range(variables))


def _cross(u: Sequence[int], v: Sequence[int]) -> list[int]:
    return [u[k - 2] * v[k - 1] - u[k - 1] * v[k - 2] for k in range(3)]


def _polygon(points: Iterable[Point], i: int = 0, j: int = 1) -> list[Point]:
    """The vertices of the hull of points in one plane, anticlockwise in the coordinates i and j."""
    from scipy.spatial import ConvexHull

    ordered = sorted(set(points), key=lambda point: (point[i], point[j]))
    places = list(ConvexHull([(point[i], point[j]) for point in ordered]).vertices)
    first = places.index(0)
    return [ordered[place] for place in places[first:] + places[:first]]


def _facets(points: Sequence[Point]) -> dict[Point, list[Point]]:
    """The faces of a solid hull, by their outward normals in lowest terms."""
    from scipy.spatial import ConvexHull

    hull = ConvexHull(points)
    corners: dict[Point, set[Point]] = {}
    for triangle, plane in zip(hull.simplices, hull.equations, strict=True):
        a, b, c = (points[place] for place in triangle)
        normal = _cross(tuple(map(sub, b, a)), tuple(map(sub, c, a)))
        if any(normal):  # Qhull may cut a face into triangles of which some have no area.
            scale = gcd(*normal) if plane[:3] @ normal > 0 else -gcd(*normal)
            corners.setdefault(tuple(entry // scale for entry in normal), set()).update((a, b, c))
    faces = {}
    for outward in sorted(corners):
        dropped = next(axis for axis in range(3) if outward[axis])
        faces[outward] = _polygon(corners[outward], *(axis for axis in range(3) if axis != dropped))
    return faces


def _far_points(points: ExponentSet) -> list[Point]:
    """A point of Z on each axis, beyond the generators. With these, the hull has all its bounded faces."""
    length = 1 + max(map(sum, points.generators))
    return [on_axis(axis, length, points.variables) for axis in range(points.variables)]


def _sides(polygon: list[Point]) -> list[Segment]:
    return sorted((min(ends), max(ends)) for ends in pairwise([*polygon, polygon[0]]))


def z_outline(points: ExponentSet) -> list[Segment]:
    """The bounded edges of the hull of Z, in two variables."""
    far = _far_points(points)
    return [(a, b) for a, b in _sides(_polygon([*far, *points.generators])) if a not in far and b not in far]


def n_outline(points: ExponentSet) -> list[Segment]:
    """The edges of the hull of N in two variables, but for those along the axes."""
    if points.is_zero((1, 0)) or points.is_zero((0, 1)):
        return []
    return [(a, b) for a, b in _sides(_polygon(points.nonzero)) if (a[0] or b[0]) and (a[1] or b[1])]


def z_faces(points: ExponentSet) -> list[Face]:
    """The bounded faces of the hull of Z, which are those that look towards the origin."""
    found = _facets([*_far_points(points), *points.generators])
    return [_face(tuple(-e for e in normal), polygon) for normal, polygon in found.items() if max(normal) < 0]


def n_faces(points: ExponentSet) -> list[Face]:
    """The faces of the hull of N that look away from the origin. They are edges if N lies in a plane."""
    extents = [max(axis) for axis in zip(*points.nonzero, strict=True)]
    solid = list(points.nonzero)
    for axis in range(3):
        if not extents[axis]:  # A prism over a flat hull has a face for each of its edges.
            solid += [(*point[:axis], 1, *point[axis + 1 :]) for point in solid]
    faces = []
    for normal, polygon in _facets(solid).items():
        vertices = list(filter(points.is_nonzero, polygon))
        if min(normal) >= 0 and vertices:
            faces.append(_face(normal, vertices))
    return faces


def _face(weights: Point, vertices: list[Point]) -> Face:
    return Face(weights, sum(map(mul, weights, vertices[0])), vertices)


def nearest_face(points: ExponentSet, hole: Point) -> Face:
    """The face of the other side's hull that the hole has only just passed."""
    faces = z_faces(points) if points.is_nonzero(hole) else n_faces(points)
    return min(faces, key=lambda face: abs(Fraction(face.weight(hole), face.level) - 1))


def fewest_around(points: ExponentSet, hole: Point) -> Combination:
    """The hole on a segment or in a triangle of the other side, if the nearby border points have one.

    Otherwise it is any combination, which may have four points.
    """
    found = points.combination(hole)
    if points.is_nonzero(hole):
        border = list(points.generators)
    else:
        border = [point for point in points.nonzero if points.is_zero(tuple(e + 1 for e in point))]
    border.sort(key=lambda point: sum((a - b) ** 2 for a, b in zip(point, hole, strict=True)))
    offsets = {p: [a - b for a, b in zip(p, hole, strict=True)] for p in (*border[:_NEAREST], *found.points)}
    for size in range(2, min(4, len(found.points))):
        for chosen in combinations(offsets, size):
            checkpoint()
            if _are_dependent([offsets[point] for point in chosen]) and (smaller := express(hole, chosen)):
                return smaller
    return found


def _are_dependent(vectors: Sequence[Sequence[int]]) -> bool:
    cross = _cross(vectors[0], vectors[1])
    if len(vectors) == 2:
        return not any(cross)
    return sum(map(mul, cross, vectors[2])) == 0
