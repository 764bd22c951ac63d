"""The marks of a staircase that is drawn in the plane, or in plane slices."""

from collections.abc import Mapping, Sequence

import numpy as np

from ringlab.geometry import Parallelogram
from ringlab.geometry.downsets import Point
from ringlab.plots.canvas import RED, Axes, Key, Spot
from ringlab.plots.staircases.hulls import n_outline, z_outline
from ringlab.plots.staircases.labels import Labeller
from ringlab.plots.staircases.marks import (
    CORNER,
    GENERATOR,
    HOLES,
    HULLS,
    HYPERPLANE,
    MANY_HOLES,
    NONZERO,
    PARALLELOGRAM,
    SPOKE,
    Marks,
    point_text,
)
from ringlab.plots.staircases.slices import Slices


def draw_flat(
    layout: type[Slices],
    marks: Marks,
    numbers: Mapping[Point, int],
    ax: Axes | None,
    room: Spot | None = None,
    also: Sequence[Point] = (),
) -> tuple[Slices, Key]:
    """Draw the sets and their marks. `room` is the size in inches that the slices must fit.

    The points `also` are in sight too.
    """
    points, crossed, hole = marks.points, marks.parallelogram, marks.explained_hole
    around = points.combination(hole).points if hole and layout.joins_points else ()
    in_sight = [*also, *around, *(point for holes in marks.holes.values() for point in holes)]
    if crossed:
        in_sight += crossed.zero + crossed.nonzero

    view = layout(points, marks.names, in_sight, ax, room)
    key = view.draw_sets(numbers)
    if "generators" in marks.wanted:
        view.mark(points.generators, GENERATOR, "generators")
        key.append(("generator of Z", GENERATOR))
    if view.joins_points and points.variables > 1:
        key += _draw_hulls(view, marks.wanted)
    if plane := marks.hyperplane:
        view.trace(view.section(plane), HYPERPLANE, "hyperplane")
        weights = point_text(plane.weights)
        key.append((f"hyperplane: zero from weight {plane.threshold}, for the weights {weights}", HYPERPLANE))
    if crossed:
        key += _draw_parallelogram(view, crossed)
    for side, holes in marks.holes.items():
        _draw_holes(view, side, holes, bool(numbers))
    key += marks.hole_key()
    if hole and around:
        key += _explain_hole(view, hole, around)
    return view, key


def _draw_hulls(view: Slices, wanted: Sequence[str]) -> Key:
    key = []
    for side, outline in (("Z", z_outline), ("N", n_outline)):
        if f"{side.lower()}_hull" in wanted and (edges := outline(view.points)):
            view.trace(([*map(view.place, edge)] for edge in edges), HULLS[side], f"hull of {side}")
            key.append((f"hull of {side}", HULLS[side]))
    return key


def _draw_parallelogram(view: Slices, crossed: Parallelogram) -> Key:
    (a, c), (b, d) = crossed.zero, crossed.nonzero
    view.mark((a, b, c, d), CORNER, "parallelogram")
    sign = CORNER | {"ms": 9}
    if view.joins_points:
        view.trace([[*map(view.place, (a, b, c, d, a))]], PARALLELOGRAM, "sides of the parallelogram")
        sign |= PARALLELOGRAM
    zero, nonzero = (" + ".join(map(point_text, side)) for side in ((a, c), (b, d)))
    return [(f"Condition P fails: {zero} in Z equals {nonzero} in N", sign)]


def _draw_holes(view: Slices, side: str, holes: Sequence[Point], numbered: bool) -> None:
    style = dict(HOLES[side])
    if numbered and side == "Z":  # The number must stay legible inside the marker.
        style |= {"ms": 36, "zorder": 3.8}
    elif len(holes) > MANY_HOLES and not numbered:  # They must not bury the other marks.
        style |= {"ms": style["ms"] * 0.6, "mew": 0.5, "zorder": 4.5}
    view.mark(holes, style, f"{side}-holes")


def _explain_hole(view: Slices, hole: Point, around: Sequence[Point]) -> Key:
    """Join a hole to the points of the other side that it lies between, and name it."""
    centre = view.place(hole)
    view.trace(([centre, view.place(point)] for point in around), SPOKE, "combination")
    view.mark(around, NONZERO | {"color": RED, "ms": 4, "zorder": 6}, "combination")
    labeller = Labeller(view.ax, view.spacing / 72)
    for line in view.ax.lines:
        spots = [(x, y) for x, y in np.asarray(line.get_xydata())]
        if line.get_label() == "Z":
            labeller.prefer_clear(spots)
        elif line.get_linestyle() == "None":
            labeller.avoid(spots)
        else:
            labeller.avoid_outline(spots)
    labeller.add(centre, point_text(hole))
    return [(f"{point_text(hole)} lies between {', '.join(map(point_text, around))}", SPOKE)]
