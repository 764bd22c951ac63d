"""Faces of the hulls of N and Z in three variables, and the few points that a hole lies between."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import combinations
from operator import mul
from typing import NamedTuple

from ringlab.budget import checkpoint
from ringlab.geometry import Combination, ExponentSet
from ringlab.geometry.downsets import Point
from ringlab.geometry.hulls import express
from ringlab.plots.staircases.outlines import facets, on_axis

_NEAREST = 40


class Face(NamedTuple):
    """A polygon on the plane `weights`·p = `level`. The hull of Z lies above it, or that of N below it."""

    weights: Point
    level: int
    vertices: list[Point]

    def weight(self, point: Point) -> int:
        return sum(map(mul, self.weights, point))


def z_faces(points: ExponentSet) -> list[Face]:
    """The bounded faces of the hull of Z, which are those that look towards the origin."""
    length = 1 + max(map(sum, points.generators))
    far = [on_axis(axis, length, 3) for axis in range(3)]
    found = facets([*far, points.generators[0]], points.generators)
    return [_face(tuple(-e for e in normal), polygon) for normal, polygon in found.items() if max(normal) < 0]


def n_faces(points: ExponentSet) -> list[Face]:
    """The faces of the hull of N that look away from the origin. They are edges if N lies in a plane."""
    extents = [max(axis) for axis in zip(*points.nonzero, strict=True)]
    solid = list(points.nonzero)
    for axis in range(3):
        if not extents[axis]:  # A prism over a flat hull has a face for each of its edges.
            solid += [(*point[:axis], 1, *point[axis + 1 :]) for point in solid]
    simplex = [(0, 0, 0), *(on_axis(axis, max(1, length), 3) for axis, length in enumerate(extents))]
    faces = []
    for normal, polygon in facets(simplex, solid[::-1]).items():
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
    u, v = vectors[:2]
    cross = [u[k - 2] * v[k - 1] - u[k - 1] * v[k - 2] for k in range(3)]
    if len(vectors) == 2:
        return not any(cross)
    return sum(map(mul, cross, vectors[2])) == 0
