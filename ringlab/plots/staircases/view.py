"""What the layouts of an exponent set have in common."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING

from ringlab.geometry import ExponentSet, Hyperplane
from ringlab.geometry.downsets import Point
from ringlab.plots.canvas import (
    BLUE,
    Key,
    Style,
    axes_for,
)

if TYPE_CHECKING:
    from matplotlib.axes import Axes

Place = Sequence[float]
NONZERO: Style = {"ls": "", "marker": "o", "ms": 6, "color": BLUE, "mew": 0, "zorder": 4}
_LEGEND_ROOM = 1.7


class View(ABC):
    """Axes, and a place on them for each lattice point. `marked` points must be in sight."""

    ax: Axes
    spacing: float
    """About the distance between neighbouring points, in printer's points."""
    joins_points = True
    """Whether a straight line on the page is one between the points."""
    legend_gap = 4

    def __init__(self, points: ExponentSet, names: Sequence[str], marked: Iterable[Point]) -> None:
        self.points, self.names, self.marked = points, names, list(marked)
        self.box = [max(axis) for axis in zip(*points.generators, *self.marked, strict=True)]

    @abstractmethod
    def place(self, point: Place) -> Place: ...

    @abstractmethod
    def draw_sets(self, numbers: Mapping[Point, int]) -> Key:
        """Draw N and Z. If there are `numbers`, they colour N."""

    @abstractmethod
    def section(self, plane: Hyperplane) -> list[list[Place]]:
        """Lines on the page that show a hyperplane, half a unit of weight under its threshold."""

    def _open(self, ax: Axes | None, width: float, height: float, *, may_be_3d: bool = False) -> None:
        """Find axes for a drawing of this size in lattice steps."""
        step = min(0.62, 7.5 / width, 6.5 / height)
        size = max(6.0, step * width + 0.8), max(0.5, step * height) + _LEGEND_ROOM
        self.ax = axes_for(ax, *size, may_be_3d=may_be_3d)
        if ax is not None:
            step = min(ax.bbox.width / width, ax.bbox.height / height) / ax.figure.dpi
        self.spacing = 72 * step

    def mark(self, points: Iterable[Point], style: Style, name: str) -> None:
        """Markers, which shrink where the points are close. `name` is the artist's label."""
        if places := [self.place(point) for point in points]:
            scale = max(0.25, min(1, self.spacing / 22))
            smaller = {"ms": style["ms"] * scale, "mew": style["mew"] * scale}
            self.ax.plot(
                *zip(*places, strict=True), label=name, clip_on=False, in_layout=False, **style | smaller
            )

    def trace(self, lines: Iterable[Sequence[Place]], style: Style, name: str) -> None:
        for line in lines:
            self.ax.plot(*zip(*line, strict=True), label=name, **style)
