"""Convex hulls in the plane and in space, in integer arithmetic."""

from collections.abc import Iterable, Sequence
from itertools import combinations
from math import gcd
from operator import mul, sub

from ringlab.geometry import ExponentSet
from ringlab.geometry.downsets import Point

Segment = tuple[Point, Point]


def _polygon(points: Iterable[Point], i: int = 0, j: int = 1) -> list[Point]:
    """The vertices of the hull of points in one plane, anticlockwise in the coordinates i and j."""

    def half(ordered: Iterable[Point]) -> list[Point]:
        chain: list[Point] = []
        for c in ordered:
            while len(chain) > 1:
                a, b = chain[-2:]
                if (b[i] - a[i]) * (c[j] - a[j]) > (b[j] - a[j]) * (c[i] - a[i]):
                    break
                chain.pop()
            chain.append(c)
        return chain[:-1]

    ordered = sorted(set(points), key=lambda point: (point[i], point[j]))
    return half(ordered) + half(reversed(ordered))


def _dot(a: Sequence[int], b: Sequence[int]) -> int:
    return sum(map(mul, a, b))


def facets(simplex: Sequence[Point], points: Sequence[Point]) -> dict[Point, list[Point]]:
    """The faces of a solid hull by outward normal, grown from four of its points that span space."""
    inside = [sum(axis) for axis in zip(*simplex, strict=True)]  # Four times the centre.

    def plane(a: Point, b: Point, c: Point) -> tuple[Point, int]:
        u, v = tuple(map(sub, b, a)), tuple(map(sub, c, a))
        normal = [u[k - 2] * v[k - 1] - u[k - 1] * v[k - 2] for k in range(3)]
        scale = gcd(*normal) * (1 if _dot(normal, inside) < 4 * _dot(normal, a) else -1)
        return tuple(entry // scale for entry in normal), _dot(normal, a) // scale

    triangles = {frozenset(corners): plane(*corners) for corners in combinations(simplex, 3)}
    for point in points:
        horizon: set[frozenset[Point]] = set()
        for corners in [t for t, (normal, level) in triangles.items() if _dot(normal, point) > level]:
            del triangles[corners]
            horizon ^= set(map(frozenset, combinations(corners, 2)))
        triangles |= {edge | {point}: plane(point, *edge) for edge in horizon}
    faces: dict[Point, set[Point]] = {}
    for corners, (normal, _) in triangles.items():
        faces.setdefault(normal, set()).update(corners)
    return {normal: _flat(face, normal) for normal, face in faces.items()}


def _flat(points: Iterable[Point], normal: Point) -> list[Point]:
    dropped = next(axis for axis, entry in enumerate(normal) if entry)
    return _polygon(points, *(axis for axis in range(3) if axis != dropped))


def _sides(polygons: Iterable[list[Point]]) -> list[Segment]:
    ends = (pair for shape in polygons for pair in zip(shape, shape[1:] + shape[:1], strict=True))
    return sorted({(min(pair), max(pair)) for pair in ends})


def on_axis(axis: int, length: int, variables: int) -> Point:
    return tuple(length if other == axis else 0 for other in range(variables))


def _off_axes(segments: Iterable[Segment]) -> list[Segment]:
    """Those of some segments in the plane that lie on neither axis."""
    return [(a, b) for a, b in segments if not (a[0] == b[0] == 0 or a[1] == b[1] == 0)]


def z_outline(points: ExponentSet) -> list[Segment]:
    """The bounded edges of the hull of Z, in two variables."""
    length = 1 + max(map(sum, points.generators))
    far = [(length, 0), (0, length)]
    return [
        (a, b) for a, b in _sides([_polygon([*far, *points.generators])]) if a not in far and b not in far
    ]


def n_outline(points: ExponentSet) -> list[Segment]:
    """The edges of the hull of N in two variables, but for those along the axes."""
    return _off_axes(_sides([_polygon(points.nonzero)]))
