"""A plane seen from the side, so that one sees on which side of it each point lies."""

from math import hypot

from ringlab.geometry.downsets import Point
from ringlab.plots.canvas import FONT_SIZE, GREEN, INK, PAPER, Axes, themed
from ringlab.plots.staircases.hulls import Face
from ringlab.plots.staircases.marks import GENERATOR, NONZERO, Marks, point_text
from ringlab.plots.staircases.scenes import Dots, hole_dots, linear_form


def draw_side_view(ax: Axes, marks: Marks, face: Face) -> str:
    """Plot the weights of the points near the plane, against their place along it. Gives the title."""
    points, hole = marks.points, marks.explained_hole

    # The band is just wide enough to show some points of each set on its own side of the plane.
    below = sorted({face.level - face.weight(point) for point in points.nonzero if point != hole})
    reach = next((gap for gap in below[3:] if gap > 0), max(1, below[-1]))
    if hole is not None:
        reach = max(reach, abs(face.weight(hole) - face.level))
    for members, style, name in (
        (points.nonzero, NONZERO, "N"),
        (points.generators, GENERATOR, "generators"),
    ):
        near = [
            _place(face, pt) for pt in members if pt != hole and abs(face.weight(pt) - face.level) <= reach
        ]
        if near:
            ax.plot(*zip(*near, strict=True), label=name, **themed(ax, style | {"ms": 4.5}))

    side = "Z" if hole is None else marks.side_of(hole)
    _draw_band(ax, face, reach, side)
    if hole is None:
        return f"From the side: N stays below the weight {face.level}"
    _draw_hole(ax, face, reach, side, hole_dots(marks, hole))
    if face.weight(hole) == face.level:
        return f"From the side: the hole has the weight {face.level}, so it is on that face"
    return f"From the side: the hole has the weight {face.weight(hole)}, on the side of {side}"


def _place(face: Face, point: Point) -> tuple[float, int]:
    """How far along the plane a point is, and its weight."""
    p, q, _ = face.weights
    if p == q == 0:
        return point[0] - 0.7 * point[1], face.weight(point)
    return (p * point[1] - q * point[0]) / hypot(p, q), face.weight(point)


def _draw_band(ax: Axes, face: Face, reach: int, side: str) -> None:
    """The plane as a line, with the weights within `reach` of it, and a shade on the side of one set."""
    from matplotlib.ticker import MaxNLocator

    low, high = face.level - 1.2 * reach, face.level + 1.2 * reach
    ax.axhspan(face.level, high if side == "Z" else low, color=GREEN, alpha=0.15, lw=0)
    ax.axhline(face.level, color=GREEN, lw=1.3, zorder=2)
    ax.set(ylim=(low, high), xticks=[])
    ax.margins(x=0.1)
    ticks = MaxNLocator(5, integer=True).tick_values(-reach, reach)
    ax.set_yticks([face.level + int(tick) for tick in ticks if abs(tick) <= reach])
    ax.tick_params(labelsize=FONT_SIZE - 1)
    ax.set_ylabel(f"weight {linear_form(face.weights)}", fontsize=FONT_SIZE - 0.5)
    ax.spines[["top", "right", "bottom"]].set_visible(False)


def _draw_hole(ax: Axes, face: Face, reach: int, side: str, dots: Dots) -> None:
    (hole,) = dots.points
    place = _place(face, hole)
    ax.plot(*place, label=dots.name, **themed(ax, dots.style))
    box = {"boxstyle": "round,pad=0.15", "fc": PAPER, "ec": "none", "alpha": 0.85}
    leader = {"arrowstyle": "-", "color": INK, "lw": 0.6, "shrinkB": 6}
    style = {"color": INK, "fontsize": FONT_SIZE - 0.5, "bbox": box, "arrowprops": leader, "ha": "center"}
    # The label stands in the margin beyond the band, where no point is.
    margin = face.level + (1.11 if side == "Z" else -1.11) * reach
    ax.annotate(point_text(hole), place, (place[0], margin), va="center", **themed(ax, style))
