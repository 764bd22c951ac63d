"""The exponent set of a monomial ring, with the evidence for and against its convexity."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from ringlab.budget import bounded
from ringlab.errors import InputError, RingMismatchError
from ringlab.geometry import ExponentSet
from ringlab.geometry.downsets import Point
from ringlab.markup import shorten
from ringlab.plots.canvas import Axes, Key, Style, add_legend, label, ring_label, set_title, shade, wrapped
from ringlab.plots.staircases.flat import draw_flat
from ringlab.plots.staircases.marks import MARKS, NONZERO, find_marks
from ringlab.plots.staircases.panels import default_panels, draw_on_given_axes, draw_panels, read_panels
from ringlab.plots.staircases.several import draw_several
from ringlab.plots.staircases.slices import Plane, Slices
from ringlab.properties import MonomialOrder, Staircase, find_monomial_order, staircase
from ringlab.rings import Ring
from ringlab.tables import named_rings

COLORINGS = ("annihilator", "level")
_LEGEND_WIDTH, _MOST_STAIRCASES = 44, 36


def plot_staircase(
    ring: Ring | str | ExponentSet | Iterable[Any],
    ax: Axes | None = None,
    *,
    show: Iterable[str] = MARKS,
    color: str | MonomialOrder | None = None,
    slices: bool | None = None,
    panels: Iterable[str] | None = None,
) -> Axes:
    """Draw the exponents N of the non-zero monomials, and those Z of the zero ones.

    `show` chooses among "generators", "z_hull", "n_hull", "holes", "hyperplane" and "parallelogram".
    `color` numbers the points of N by "annihilator", by "level" in a weak monomial order, or by an order
    of your own. Four or more variables are drawn in plane slices.

    Three variables give a figure with a panel for each fact, and the first panel is returned. `panels`
    chooses among "cubes", "face", "side", "simplex", "parallelogram", "z_hull", "n_hull" and "slices".
    `slices=True` or a `color` gives the slices alone, and `slices=False` leaves them out. Axes of your own
    hold one panel.

    A list of rings, or a dictionary from names to rings, gives a panel for each, with one legend. Rings in
    equally many variables have one scale.

    >>> ax = plot_staircase("R_347")
    >>> [line.get_label() for line in ax.lines if line.get_marker() == "*"]
    ['Z-holes']
    """
    if isinstance(ring, Iterable) and not isinstance(ring, Ring | str | ExponentSet):
        if ax is not None or panels is not None:
            raise InputError("several staircases make a figure of their own, so they take no ax or panels")
        return _plot_several(ring, show, color, bool(slices or (slices is None and color)))
    points = _exponent_set(ring)
    chosen = _chosen_panels(points, panels, slices, color is not None)
    if ax is not None and chosen is not None and len(chosen) > 1:
        raise InputError(f"axes of your own hold one panel, not {len(chosen)}")
    title = ring_label(points.ring) if isinstance(points, Staircase) else ""
    with bounded("finding what to mark on the staircase"):
        marks = find_marks(points, show)
        meaning, numbers = _numbers(points, color)
        key: Key = [(meaning, _numbered())] if numbers else []
        if points.variables != 3 or chosen == ["slices"]:
            view, drawn = draw_flat(Plane if points.variables < 3 else Slices, marks, numbers, ax)
            ax, gap = view.ax, view.legend_gap
        elif ax is None:
            return draw_panels(marks, numbers, chosen or default_panels(marks, slices is None), title, key)
        else:
            drawn = draw_on_given_axes(ax, marks, numbers, chosen[0] if chosen else None)
            gap = 36 if ax.name == "3d" else 4
    add_legend(ax, [(wrapped(text, _LEGEND_WIDTH), style) for text, style in key + drawn], gap=gap)
    set_title(ax, title)
    return ax


def _exponent_set(ring: Any) -> ExponentSet:
    points = ring if isinstance(ring, ExponentSet) else staircase(ring)
    if not points.variables:
        raise InputError(f"{shorten(str(ring))} has no variables, and so no staircase to draw")
    return points


def _numbered() -> Style:
    return NONZERO | {"color": shade(1, 3)[0], "ms": 9}


def _plot_several(rings: Iterable[Any], show: Iterable[str], color: object, slices: bool) -> Axes:
    named = [(name, given if isinstance(given, Ring) else given.ring) for name, given in named_rings(rings)]
    if len(named) > _MOST_STAIRCASES:
        raise InputError(f"a figure holds at most {_MOST_STAIRCASES} staircases, not {len(named):,}")
    show = show if isinstance(show, str) else tuple(show)
    titles = [ring_label(ring) if name == str(ring) else label(name, 300) for name, ring in named]
    with bounded("finding what to mark on the staircases"):
        drawings = [find_marks(_exponent_set(ring), show) for _, ring in named]
        meanings, numbers = zip(*(_numbers(marks.points, color) for marks in drawings), strict=True)
        return draw_several(titles, drawings, numbers, [(meanings[0], _numbered())] if color else [], slices)


def _chosen_panels(
    points: ExponentSet, panels: Iterable[str] | None, slices: bool | None, has_color: bool
) -> list[str] | None:
    """The panels that the arguments ask for, or None if they leave that open."""
    if panels is None:
        # Cubes would hide most of the numbers.
        return ["slices"] if slices or (slices is None and has_color) else None
    if points.variables != 3:
        raise InputError(f"only a staircase in three variables has panels; this has {points.variables}")
    if slices is not None:
        raise InputError("give either panels or slices: 'slices' is one of the panels")
    return read_panels(panels)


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
