"""The exponent set of a monomial ring, with the evidence for and against its convexity."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

from ringlab.budget import bounded
from ringlab.errors import InputError, RingMismatchError
from ringlab.geometry import ExponentSet, Hyperplane, Parallelogram
from ringlab.geometry.downsets import Point
from ringlab.markup import shorten
from ringlab.plots.canvas import (
    BLUE,
    FONT_SIZE,
    GREEN,
    INK,
    ORANGE,
    PURPLE,
    RED,
    YELLOW,
    Key,
    Style,
    add_legend,
    ring_label,
    set_title,
    shade,
    wrapped,
    write,
)
from ringlab.plots.staircases.cubes import Cubes
from ringlab.plots.staircases.outlines import n_outline, z_outline
from ringlab.plots.staircases.slices import Plane, Slices
from ringlab.plots.staircases.view import NONZERO, View
from ringlab.properties import MonomialOrder, Staircase, find_monomial_order, staircase
from ringlab.rings import Ring

if TYPE_CHECKING:
    from matplotlib.axes import Axes

MARKS = ("generators", "z_hull", "n_hull", "holes", "hyperplane", "parallelogram")
COLORINGS = ("annihilator", "level")

_GENERATOR: Style = {"ls": "", "marker": "s", "ms": 6, "color": INK, "mew": 0, "zorder": 5}
_HULL_Z: Style = {"ls": (0, (4, 2)), "lw": 1.1, "color": INK, "zorder": 3}
_HULL_N: Style = {"ls": (0, (1, 1.5)), "lw": 1.3, "color": BLUE, "zorder": 3}
_HYPERPLANE: Style = {"ls": "-", "lw": 2, "color": GREEN, "zorder": 3}
_PARALLELOGRAM: Style = {"ls": "-", "lw": 1.5, "color": PURPLE, "zorder": 3}
_CORNER: Style = {"ls": "", "marker": "o", "ms": 13, "mfc": "none", "mec": PURPLE, "mew": 1.5, "zorder": 6}
_SPOKE: Style = {"ls": "-", "lw": 1.6, "color": RED, "zorder": 3.5}
_HOLES: dict[str, Style] = {
    "Z": {"ls": "", "marker": "*", "ms": 19, "mfc": YELLOW, "mec": INK, "mew": 1, "zorder": 7},
    "N": {"ls": "", "marker": "D", "ms": 11, "mfc": ORANGE, "mec": INK, "mew": 1, "zorder": 7},
}
_LEGEND_WIDTH, _MANY_HOLES = 44, 24


def plot_staircase(
    ring: Ring | str | ExponentSet,
    ax: Axes | None = None,
    *,
    show: Iterable[str] = MARKS,
    color: str | MonomialOrder | None = None,
    slices: bool | None = None,
) -> Axes:
    """Draw the exponents N of the non-zero monomials, and those Z of the zero ones.

    `show` chooses among "generators", "z_hull", "n_hull", "holes", "hyperplane" and "parallelogram".
    `color` numbers the points of N by "annihilator", by "level" in a weak monomial order, or by an order
    of your own. Three variables give cubes, unless there is a `color` or `slices` is true; more give slices.

    >>> ax = plot_staircase("R_347")
    >>> [line.get_label() for line in ax.lines if line.get_marker() == "*"]
    ['Z-holes']
    """
    points = ring if isinstance(ring, ExponentSet) else staircase(ring)
    if not points.variables:
        raise InputError("a ring without variables has no staircase to draw")
    names = points.names if isinstance(points, Staircase) else [f"x{i + 1}" for i in range(points.variables)]
    wanted = _wanted(show)
    with bounded("finding what to mark on the staircase"):
        meaning, numbers = _numbers(points, color)
        in_slices = points.variables > 3 or (bool(numbers) if slices is None else slices)
        layout = Plane if points.variables < 3 else Slices if in_slices else Cubes
        holes = {"Z": points.z_holes, "N": points.n_holes} if "holes" in wanted else {}
        crossed = points.parallelogram() if "parallelogram" in wanted else None
        plane = points.hyperplane if "hyperplane" in wanted else None
        # One hole is explained. A parallelogram says more than an N-hole, and both at once are a clutter.
        first = next(
            (found[0] for side, found in holes.items() if found and (side == "Z" or not crossed)), None
        )
        around = points.combination(first).points if first and layout.joins_points else ()
    marked = [*(crossed.zero + crossed.nonzero if crossed else ()), *around]
    marked += [hole for found in holes.values() for hole in found]

    view = layout(points, names, marked, ax)
    key = view.draw_sets(numbers)
    if numbers:
        key.insert(0, (meaning, NONZERO | {"color": shade(1, 3)[0], "ms": 9}))
    if "generators" in wanted:
        view.mark(points.generators, _GENERATOR, "generators")
        key.append(("generator of Z", _GENERATOR))
    if view.joins_points and points.variables > 1:
        key += _draw_hulls(view, wanted)
    if plane:
        key += _draw_hyperplane(view, plane)
    if crossed:
        key += _draw_parallelogram(view, crossed)
    for side, found in holes.items():
        key += _draw_holes(view, side, found, bool(numbers))
    if first and around:
        key += _explain_hole(view, first, around)
    add_legend(view.ax, [(wrapped(text, _LEGEND_WIDTH), style) for text, style in key], gap=view.legend_gap)
    if isinstance(points, Staircase):
        set_title(view.ax, ring_label(points.ring))
    return view.ax


def _wanted(show: Iterable[str]) -> list[str]:
    wanted = list(show) if isinstance(show, Iterable) and not isinstance(show, str) else [show]
    for name in wanted:
        if name not in MARKS:
            raise InputError(f"a staircase cannot show {shorten(repr(name))}; it shows {', '.join(MARKS)}")
    return wanted


def _numbers(points: ExponentSet, color: object) -> tuple[str, dict[Point, int]]:
    """What the colours mean, and the number of each point's colour."""
    if color is None:
        return "", {}
    if isinstance(color, MonomialOrder):
        if color.staircase != points:
            raise RingMismatchError(f"the order is one of another ring, {shorten(str(color.ring))}")
        return "N, by level in the order", color.level_of_exponent
    if not isinstance(color, str) or color not in COLORINGS:
        raise InputError(
            f"the color is 'annihilator', 'level' or a monomial order, not {shorten(repr(color))}"
        )
    if color == "annihilator":
        classes = enumerate(points.annihilator_classes)
        return "N, by monomial annihilator", {point: i for i, members in classes for point in members}
    if not isinstance(points, Staircase):
        raise InputError("levels need a ring, and this exponent set has none")
    if (order := find_monomial_order(points.ring)) is None:
        raise InputError("the ring fails Condition P, so it has no weak monomial order to give levels")
    return _numbers(points, order)


def _text(point: Point) -> str:
    return shorten(f"({', '.join(map(str, point))})", 40).replace(" ", "\u00a0")


def _draw_hulls(view: View, wanted: list[str]) -> Key:
    key = []
    for side, outline, style in (("Z", z_outline, _HULL_Z), ("N", n_outline, _HULL_N)):
        if f"{side.lower()}_hull" in wanted and (edges := outline(view.points)):
            view.trace(([*map(view.place, edge)] for edge in edges), style, f"hull of {side}")
            key.append((f"hull of {side}", style))
    return key


def _draw_hyperplane(view: View, plane: Hyperplane) -> Key:
    view.trace(view.section(plane), _HYPERPLANE, "hyperplane")
    return [
        (
            f"hyperplane: zero from weight {plane.threshold}, for the weights {_text(plane.weights)}",
            _HYPERPLANE,
        )
    ]


def _draw_parallelogram(view: View, crossed: Parallelogram) -> Key:
    (a, c), (b, d) = crossed.zero, crossed.nonzero
    view.mark((a, b, c, d), _CORNER, "parallelogram")
    if view.joins_points:
        view.trace([[*map(view.place, (a, b, c, d, a))]], _PARALLELOGRAM, "sides of the parallelogram")
    zero, nonzero = (" + ".join(map(_text, side)) for side in ((a, c), (b, d)))
    line = _PARALLELOGRAM if view.joins_points else {}
    return [(f"Condition P fails: {zero} in Z equals {nonzero} in N", _CORNER | {"ms": 9} | line)]


def _draw_holes(view: View, side: str, holes: Sequence[Point], numbered: bool) -> Key:
    if not holes:
        return []
    # A number must stay legible inside the marker.
    style = _HOLES[side] | ({"ms": 36, "zorder": 3.8} if numbered and side == "Z" else {})
    if len(holes) > _MANY_HOLES and not numbered:  # They must not bury the other marks.
        style |= {"ms": style["ms"] * 0.6, "mew": 0.5, "zorder": 2.5 if isinstance(view, Cubes) else 4.5}
    view.mark(holes, style, f"{side}-holes")
    listed = ", ".join(map(_text, holes[:3])) + f" and {len(holes) - 3:,} more" * (len(holes) > 3)
    return [(f"{side}-hole{'s' * (len(holes) > 1)} {listed}", style | {"ms": 13 if side == "Z" else 7})]


def _explain_hole(view: View, hole: Point, around: Sequence[Point]) -> Key:
    """Join a hole to the points of the other side that it lies between, and name it."""
    centre = view.place(hole)
    view.trace(([centre, view.place(point)] for point in around), _SPOKE, "combination")
    view.mark(around, NONZERO | {"color": RED, "ms": 4, "zorder": 6}, "combination")
    box = {"boxstyle": "round,pad=0.25", "fc": "white", "ec": RED}
    if len(centre) == 3:
        write(view.ax, centre, f"     {_text(hole)}", ha="left", fontweight="bold", in_layout=False)
    else:
        style: Style = {"fontsize": FONT_SIZE + 1, "fontweight": "bold", "zorder": 9, "va": "bottom"}
        view.ax.annotate(
            _text(hole), (centre[0], centre[1]), (13, 11), textcoords="offset points", bbox=box, **style
        )
    return [(f"{_text(hole)} lies between {', '.join(map(_text, around))}", _SPOKE)]
