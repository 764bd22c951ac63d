"""What each panel of a staircase in three variables shows, in the coordinates of the exponents.

A scene states one fact. It is drawn on paper by `cubes.py`, and for turning by `rotatable.py`.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import combinations, product
from typing import NamedTuple

from ringlab.geometry.downsets import Point
from ringlab.plots.canvas import (
    BLUE,
    GREEN,
    ON_DARK,
    ON_LIGHT,
    ORANGE,
    PURPLE,
    RED,
    Key,
    Style,
    shade,
    swatch,
)
from ringlab.plots.staircases.hulls import Face, fewest_around, n_faces, nearest_face, on_axis, z_faces
from ringlab.plots.staircases.marks import (
    CORNER,
    GENERATOR,
    HOLES,
    MANY_HOLES,
    NONZERO,
    Marks,
    point_text,
)

Place = Sequence[float]
Colour = tuple[float, ...]
_PLAIN, _HOLE = (0.84, 0.92, 0.99), (1.0, 0.72, 0.25)
_LIGHT = (0.9, 0.76, 1.0)
"""How bright a face is that looks along each axis."""
CUBE = swatch("#cfdce6")
_MOST_LABELS = 8
_ON_CUBES: Style = {"ms": 5, "color": ON_LIGHT, "mec": ON_DARK, "mew": 0.7}


class Surface(NamedTuple):
    """A translucent polygon."""

    corners: Sequence[Place]
    colour: str
    name: str
    opacity: float = 0.22


class Dots(NamedTuple):
    points: Sequence[Point]
    style: Style
    name: str


@dataclass
class Scene:
    title: str
    cubes: Mapping[Point, Colour] = field(default_factory=dict)
    """A cube is centred on its point."""
    ghosts: Sequence[Point] = ()
    """Cubes that are missing, and are drawn in outline."""
    surfaces: list[Surface] = field(default_factory=list)
    dots: list[Dots] = field(default_factory=list)
    labels: list[Point] = field(default_factory=list)
    """The points whose coordinates are written beside them."""
    key: Key = field(default_factory=list)

    def over(self, base: "Scene") -> "Scene":
        """This scene on the cubes of another, for a reader who has one picture and can turn it."""
        names = {dots.name for dots in base.dots}
        dots = base.dots + [dots for dots in self.dots if dots.name not in names]
        labels = list(dict.fromkeys(base.labels + self.labels))
        return Scene(self.title, base.cubes, base.ghosts, self.surfaces, dots, labels, base.key + self.key)


def square(point: Point, axis: int, sign: int) -> list[Place]:
    """The face of a point's cube that looks along an axis, forwards or backwards."""
    corners: list[Place] = []
    for u, v in ((-0.5, -0.5), (0.5, -0.5), (0.5, 0.5), (-0.5, 0.5)):
        offset = {axis: sign / 2, (axis + 1) % 3: u, (axis + 2) % 3: v}
        corners.append(tuple(point[i] + offset[i] for i in range(3)))
    return corners


def outer_faces(cubes: Mapping[Point, Colour], signs: Sequence[int]) -> list[tuple[list[Place], Colour]]:
    """The faces that touch no other cube, those nearest the origin first."""
    faces = []
    for point, axis, sign in product(sorted(cubes, key=sum), range(3), signs):
        neighbour = (*point[:axis], point[axis] + sign, *point[axis + 1 :])
        if neighbour not in cubes:
            faces.append((square(point, axis, sign), tuple(part * _LIGHT[axis] for part in cubes[point])))
    return faces


def linear_form(weights: Sequence[int]) -> str:
    """The weight of the exponent (a, b, c)."""
    terms = ((weight, letter) for weight, letter in zip(weights, "abc", strict=True) if weight)
    return " + ".join(letter if weight == 1 else f"{weight}{letter}" for weight, letter in terms)


def cubes_scene(marks: Marks, numbers: Mapping[Point, int]) -> Scene:
    """A cube for each point of N, coloured by its number if it has one, with the generators and holes."""
    points, count = marks.points, 1 + max(numbers.values(), default=0)
    if numbers:
        cubes = {point: shade(numbers[point], count)[0][:3] for point in points.nonzero}
    else:
        cubes = dict.fromkeys(points.nonzero, _PLAIN) | dict.fromkeys(marks.holes.get("Z", ()), _HOLE)
    scene = Scene(f"N has {points.dimension:,} points, one cube for each", cubes)
    scene.key.append(("N: not zero", CUBE))
    if "generators" in marks.wanted:
        scene.dots.append(Dots(points.generators, GENERATOR | _ON_CUBES, "generators"))
        scene.key.append(("generator of Z", GENERATOR))
    for side, holes in marks.holes.items():
        size = HOLES[side]["ms"] * (0.4 if len(holes) > MANY_HOLES else 0.7)
        scene.dots.append(Dots(holes, HOLES[side] | {"ms": size, "mew": 0.7}, f"{side}-holes"))
    scene.key += marks.hole_key()
    if len(missing := marks.holes.get("N", ())) <= MANY_HOLES:
        scene.ghosts = missing
    if hole := marks.explained_hole:
        scene.labels.append(hole)
    return scene


def hole_dots(marks: Marks, hole: Point) -> Dots:
    side = marks.side_of(hole)
    return Dots([hole], HOLES[side] | {"ms": 0.75 * HOLES[side]["ms"], "mew": 0.7}, f"{side}-holes")


def _side_dots(side: str, points: Sequence[Point]) -> Dots:
    return Dots(points, (GENERATOR if side == "Z" else NONZERO) | {"ms": 5}, f"points of {side}")


def _few(points: Iterable[Point]) -> list[Point]:
    distinct = list(dict.fromkeys(points))
    return distinct if len(distinct) <= _MOST_LABELS else []


def boundary(marks: Marks) -> Face | None:
    """The plane that matters: the face beside the explained hole, or else the separating hyperplane."""
    if hole := marks.explained_hole:
        return nearest_face(marks.points, hole)
    if plane := marks.hyperplane:
        return Face(plane.weights, plane.threshold, [])
    return None


def _face_scene(marks: Marks) -> Scene | None:
    """The face of a hull that the explained hole has passed, or else the separating hyperplane."""
    face, hole = boundary(marks), marks.explained_hole
    if face is None:
        return None
    equation = f"{linear_form(face.weights)} = {face.level}".replace(" ", "\u00a0")
    if hole is None:
        corners = [on_axis(axis, face.level / weight) for axis, weight in enumerate(face.weights)]
        on_plane = [point for point in marks.points.generators if face.weight(point) == face.level]
        scene = Scene(f"Z begins at the plane {equation}", surfaces=[Surface(corners, GREEN, "hyperplane")])
        scene.dots.append(_side_dots("Z", on_plane))
        scene.labels = _few(on_plane)
        return scene
    side = marks.side_of(hole)
    return Scene(
        f"The hull of {side} has a face on {equation}",
        surfaces=[Surface(face.vertices, GREEN, f"hull of {side}")],
        dots=[_side_dots(side, face.vertices), hole_dots(marks, hole)],
        labels=[hole, *_few(face.vertices)],
    )


def _simplex_scene(marks: Marks) -> Scene | None:
    if (hole := marks.explained_hole) is None:
        return None
    around, side = fewest_around(marks.points, hole).points, marks.side_of(hole)
    shape = {2: "on a segment", 3: "in a triangle"}.get(len(around), "in a tetrahedron")
    sides = list(combinations(around, min(3, len(around))))
    return Scene(
        f"{point_text(hole)} lies {shape} of {side}",
        surfaces=[
            Surface(corners, RED, "combination", 0.2 if len(sides) == 1 else 0.08) for corners in sides
        ],
        dots=[_side_dots(side, around), hole_dots(marks, hole)],
        labels=[hole, *around],
    )


def _parallelogram_scene(marks: Marks) -> Scene | None:
    """Two points of Z and two of N with the same sum, which refute Condition P."""
    if (crossed := marks.parallelogram) is None:
        return None
    (a, c), (b, d) = crossed.zero, crossed.nonzero
    zero, nonzero = ("\u00a0+\u00a0".join(map(point_text, side)) for side in ((a, c), (b, d)))
    return Scene(
        f"Condition P fails: {zero} in Z equals {nonzero} in N",
        surfaces=[Surface((a, b, c, d), PURPLE, "sides of the parallelogram")],
        dots=[
            _side_dots("Z", (a, c)),
            _side_dots("N", (b, d)),
            Dots((a, b, c, d), CORNER | {"ms": 10}, "parallelogram"),
        ],
        labels=_few((a, b, c, d)),
    )


def _hull_scene(marks: Marks, side: str) -> Scene | None:
    if f"{side.lower()}_hull" not in marks.wanted:
        return None
    faces = z_faces(marks.points) if side == "Z" else n_faces(marks.points)
    vertices = list(dict.fromkeys(vertex for face in faces for vertex in face.vertices))
    colour = ORANGE if side == "Z" else BLUE
    return Scene(
        f"The boundary of the hull of {side}",
        surfaces=[Surface(face.vertices, colour, f"hull of {side}") for face in faces],
        dots=[_side_dots(side, vertices)],
        labels=_few(vertices),
    )


FACTS: dict[str, Callable[[Marks], Scene | None]] = {
    "face": _face_scene,
    "simplex": _simplex_scene,
    "parallelogram": _parallelogram_scene,
    "z_hull": lambda marks: _hull_scene(marks, "Z"),
    "n_hull": lambda marks: _hull_scene(marks, "N"),
}
"""The scenes beside the cubes, the most telling first. Each is None if the ring has no such fact."""


def one_scene(marks: Marks, numbers: Mapping[Point, int]) -> Scene:
    """The cubes, under the most telling fact."""
    cubes = cubes_scene(marks, numbers)
    fact = next(filter(None, (make(marks) for make in FACTS.values())), None)
    if fact is None:
        return cubes
    fact.key.append((fact.title, swatch(fact.surfaces[0].colour) | {"alpha": 0.4}))
    return fact.over(cubes)
