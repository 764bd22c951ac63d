"""An exponent set in the plane, or in plane slices."""

from collections.abc import Iterable, Mapping, Sequence
from itertools import product
from math import ceil, sqrt
from typing import Any

from ringlab.algebra.polynomials import reading_key
from ringlab.certificates.monomial.base import monomial_text
from ringlab.geometry import ExponentSet, Hyperplane
from ringlab.geometry.downsets import Point
from ringlab.plots.canvas import (
    FAINT,
    FONT_SIZE,
    GREY,
    PALE,
    Axes,
    Key,
    Spot,
    Style,
    axes_for,
    frame,
    label,
    shade,
    swatch,
    themed,
    write,
)
from ringlab.plots.staircases.marks import NONZERO

ZERO: Style = {"ls": "", "marker": "x", "ms": 3.5, "color": GREY, "mew": 0.8, "zorder": 2}
_MOST_CROSSES, _MOST_SLICES = 3000, 36
_LEGEND_ROOM, _PANEL_STEP = 1.7, 0.18


class Slices:
    """The first two variables, once for each monomial in the others. `marked` points must be in sight."""

    ax: Axes
    spacing: float
    """About the distance between neighbouring points, in printer's points."""
    joins_points = False
    """Whether a straight line on the page is one between the points."""
    legend_gap = 4

    def __init__(
        self,
        points: ExponentSet,
        names: Sequence[str],
        marked: Iterable[Point],
        ax: Axes | None,
        room: Spot | None = None,
    ) -> None:
        self.points, self.names, self.marked, self._room = points, names, list(marked), room
        box = [max(axis) for axis in zip(*points.generators, *self.marked, strict=True)]
        self.width, self.height = box[0] + 1, box[1] + 1 if points.variables > 1 else 1
        rests = list(dict.fromkeys(point[2:] for point in (*self.marked, *points.nonzero)))
        self.left_out = max(0, len(rests) - _MOST_SLICES)
        self.origins = self._arrange(sorted(rests[:_MOST_SLICES], key=_slice_order), ax)

    @staticmethod
    def height_for(points: ExponentSet, width: float) -> float:
        """The height in inches that the slices of three variables need, in a panel of this width."""
        a, b, layers = (max(axis) for axis in zip(*points.generators, strict=True))
        _, across, down = _cell(a + 1, b + 1)
        rows = ceil(layers / max(1, width // (_PANEL_STEP * across)))
        return min(6, rows * down * min(0.26, width / (ceil(layers / rows) * across)))

    def _open(self, ax: Axes | None, width: float, height: float) -> None:
        """Find axes for a drawing of this size in lattice steps."""
        step = min(0.62, 7.5 / width, 6.5 / height)
        self.ax = axes_for(ax, max(6.0, step * width + 0.8), max(0.5, step * height) + _LEGEND_ROOM)
        if ax is not None:
            room = self._room or (ax.bbox.width / ax.figure.dpi, ax.bbox.height / ax.figure.dpi)
            step = min(room[0] / width, room[1] / height)
        self.spacing = 72 * step

    def _arrange(self, rests: list[Point], ax: Axes | None) -> dict[Point, tuple[float, float]]:
        margin, across, down = _cell(self.width, self.height)
        shape = self._room[0] / self._room[1] if self._room else 1.6
        rows = max(1, round(sqrt(len(rests) * across / down / shape)))
        columns = ceil(len(rests) / rows)
        rows = ceil(len(rests) / columns)
        self._open(ax, columns * across, rows * down)
        top = self.height - 0.5 + 0.9 * margin
        frame(self.ax, (-0.5 - margin, columns * across - margin), (top - rows * down, top))
        self.ax.set_aspect("equal")
        return {rest: (i % columns * across, -(i // columns) * down) for i, rest in enumerate(rests)}

    def place(self, point: Point) -> Spot:
        x, y = self.origins[point[2:]]
        return x + point[0], y + sum(point[1:2])

    def mark(self, points: Iterable[Point], style: Style, name: str) -> None:
        """Markers, which shrink where the points are close. `name` is the artist's label."""
        if places := [self.place(point) for point in points if point[2:] in self.origins]:
            scale = max(0.25, min(1, self.spacing / 22))
            look = themed(self.ax, style | {"ms": style["ms"] * scale, "mew": style["mew"] * scale})
            self.ax.plot(*zip(*places, strict=True), label=name, clip_on=False, in_layout=False, **look)

    def trace(self, lines: Iterable[Sequence[Spot]], style: Style, name: str) -> None:
        for line in lines:
            self.ax.plot(*zip(*line, strict=True), label=name, **themed(self.ax, style))

    def draw_sets(self, numbers: Mapping[Point, int]) -> Key:
        """Draw N and Z. If there are `numbers`, they colour N."""
        for rest in self.origins:
            self._shade_zero(rest)
            self._name(rest)
        if self.width * self.height * len(self.origins) <= _MOST_CROSSES:
            plane = list(product(*map(range, (self.width, self.height)[: self.points.variables])))
            grid = (start + rest for rest in self.origins for start in plane)
            self.mark(filter(self.points.is_zero, grid), ZERO, "Z")
        if numbers:
            self._number(numbers)
        else:
            self.mark(self.points.nonzero, NONZERO, "N")
        key = [] if numbers else [("N: not zero", NONZERO)]
        key.append(("Z: zero", swatch(PALE)))
        if self.left_out:
            key.append((f"{self.left_out:,} more slices are left out", {"ls": ""}))
        elif self.points.variables > 2:
            key.append(("all other slices are zero", {"ls": ""}))
        return key

    def _shade_zero(self, rest: Point) -> None:
        """The staircase of one slice. As in the paper, the shaded region includes its boundary."""
        x, y = self.origins[rest]
        right, top = self.width - 0.5, self.height - 0.5
        heights = [0] * self.width
        for point in self.points.nonzero:
            if point[2:] == rest:
                heights[point[0]] += 1
        steps = [(i, h) for i, h in enumerate(heights) if h < top and (i == 0 or h < heights[i - 1])]
        low = y if self.points.variables > 1 else y - 0.5
        xs, ys = [x + i for i, _ in steps] + [x + right], [low + h for _, h in steps + steps[-1:]]
        self.ax.fill_between(
            xs, ys, y + top, step="post", ec="none", zorder=0, **themed(self.ax, {"fc": PALE})
        )

    def _name(self, rest: Point) -> None:
        """The axes of one slice, its heading, and the powers of the two variables along the axes."""
        x, y = self.origins[rest]
        right, top = x + self.width - 0.5, y + self.height - 0.5
        self.ax.plot([x, x, right], [top, y, y], color=GREY, lw=0.6, zorder=1)
        heading = label(monomial_text(rest, self.names[2:]), 16)
        write(self.ax, ((x + right) / 2, top + 2 / self.spacing), f"times {heading}", va="bottom")
        small: Style = {"fontsize": FONT_SIZE - 2, "color": FAINT, "textcoords": "offset points"}
        clear = min(11, 3 + self.spacing / 2.4)
        under: Style = {"xytext": (0, -clear), "ha": "center", "va": "top"} | small
        beside: Style = {"xytext": (-clear, 0), "ha": "right", "va": "center"} | small
        for axis, (length, style) in enumerate([(self.width, under), (self.height, beside)]):
            if axis == 0 or x == 0:
                stride = ceil((26 if length > 10 else 13) / self.spacing)
                if len(self.names[axis]) > 1:  # A long name needs more room.
                    stride *= 2
                for e in range(length - 1, 0, -stride):
                    text = label(monomial_text((e,), self.names[axis : axis + 1]), 8)
                    self.ax.annotate(text, (x, y + e) if axis else (x + e, y), **themed(self.ax, style))

    def _number(self, numbers: Mapping[Point, int]) -> None:
        count, size = 1 + max(numbers.values()), min(17, 0.86 * self.spacing)
        shown = [point for point in numbers if point[2:] in self.origins]
        xs, ys = zip(*map(self.place, shown), strict=True)
        fills = [shade(numbers[point], count)[0] for point in shown]
        self.ax.scatter(xs, ys, s=max(2, size) ** 2, c=fills, lw=0, zorder=4, label="N", clip_on=False)
        if size < 8:  # The numbers could not be read.
            return
        for point in shown:
            ink = shade(numbers[point], count)[1]
            write(self.ax, self.place(point), str(numbers[point]), color=ink, fontsize=size / 2)

    def section(self, plane: Hyperplane) -> list[list[Spot]]:
        """Lines on the page that show a hyperplane, half a unit of weight under its threshold."""
        lines: list[list[Spot]] = []
        for rest, (x, y) in self.origins.items():
            level = plane.threshold - 0.5 - plane.weight((0, 0, *rest))
            a, b = (*plane.weights, 0)[:2]
            ends = [(level / a, 0), (0, level / b)] if b else [(level / a, -0.5), (level / a, 0.5)]
            if level > 0:
                lines.append([(x + u, y + v) for u, v in ends])
        return lines


def _cell(width: int, height: int) -> tuple[float, float, float]:
    """The margin of a slice, and its width and height with that margin."""
    margin = max(1.0, max(width, height) / 5)
    return margin, width + margin, height + 1.7 * margin


def _slice_order(rest: Point) -> tuple[Any, ...]:
    """The powers of the third variable stay together."""
    return reading_key(rest[1:]), rest[:1]


class Plane(Slices):
    """One or two variables, on axes with ticks."""

    joins_points = True
    legend_gap = 30

    def _arrange(self, rests: list[Point], ax: Axes | None) -> dict[Point, tuple[float, float]]:
        self._open(ax, self.width, self.height + 0.8)
        self.ax.set(xlim=(-0.5, self.width - 0.5), ylim=(-0.5, self.height - 0.5))
        if max(self.width, self.height) <= max(12, 4 * min(self.width, self.height)):
            self.ax.set_aspect("equal")
        return {(): (0, 0)}

    def _name(self, rest: Point) -> None:
        from matplotlib.ticker import MaxNLocator

        self.ax.spines[["top", "right"]].set_visible(False)
        for axis, name in zip((self.ax.xaxis, self.ax.yaxis), self.names, strict=False):
            axis.set_major_locator(MaxNLocator(integer=True, steps=[1, 2, 5, 10]))
            axis.set_label_text(f"exponent of {label(name, 20)}", fontsize=FONT_SIZE)
        self.ax.tick_params(labelsize=FONT_SIZE)
        if self.points.variables == 1:
            self.ax.set_yticks([])
            self.ax.spines["left"].set_visible(False)
