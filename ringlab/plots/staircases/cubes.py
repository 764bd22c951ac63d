"""An exponent set in three variables, as a stack of cubes."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from itertools import product
from math import sqrt
from typing import TYPE_CHECKING, Any

from ringlab.algebra.polynomials import shifted
from ringlab.geometry import ExponentSet, Hyperplane
from ringlab.geometry.downsets import Point
from ringlab.plots.canvas import (
    INK,
    Key,
    frame,
    label,
    shade,
    swatch,
    write,
)
from ringlab.plots.staircases.outlines import on_axis
from ringlab.plots.staircases.view import Place, View

if TYPE_CHECKING:
    from matplotlib.axes import Axes


class Cubes(View):
    """Three variables: a unit cube above each point of N, so that the generators sit in the nooks.

    On ordinary axes the view is along (1, 1, 1). There no face hides another, and a point of N
    lies behind the middle of its own cube.
    """

    def __init__(
        self, points: ExponentSet, names: Sequence[str], marked: Iterable[Point], ax: Axes | None
    ) -> None:
        super().__init__(points, names, marked)
        self.ends = [length + max(1.0, max(self.box) / 8) for length in self.box]
        a, b, c = self.ends
        self._open(ax, (a + b) * sqrt(3) / 2 + 1, c + max(a, b) / 2 + 1, may_be_3d=True)
        self.is_3d = self.ax.name == "3d"
        if self.is_3d:
            self.legend_gap = 36

    def place(self, point: Place) -> Place:
        x, y, z = point
        return point if self.is_3d else ((y - x) * sqrt(3) / 2, z - (x + y) / 2)

    def _faces(self) -> Iterable[tuple[Point, int, list[Place]]]:
        for point, axis in product(self.points.nonzero, range(3)):
            outer = [shifted(point, axis, 1)] * self.points.is_zero(shifted(point, axis, 1))
            for start in outer + [point] * (self.is_3d and point[axis] == 0):
                i, j = (axis + 1) % 3, (axis + 2) % 3
                corners = (
                    start,
                    shifted(start, i, 1),
                    shifted(shifted(start, i, 1), j, 1),
                    shifted(start, j, 1),
                )
                yield point, axis, list(map(self.place, corners))

    def draw_sets(self, numbers: Mapping[Point, int]) -> Key:
        from matplotlib.collections import PolyCollection
        from mpl_toolkits.mplot3d.art3d import Poly3DCollection

        holes, count = set(self.points.z_holes) & set(self.marked), 1 + max(numbers.values(), default=0)

        def fill(point: Point, axis: int) -> tuple[float, ...]:
            plain = (1, 0.66, 0.2) if point in holes else (0.9, 0.96, 1)
            base = shade(numbers[point], count)[0][:3] if numbers else plain
            return tuple(part * (0.9, 0.79, 1)[axis] for part in base)

        faces = list(self._faces())
        cubes = (Poly3DCollection if self.is_3d else PolyCollection)(
            [corners for _, _, corners in faces],
            facecolors=[fill(point, axis) for point, axis, _ in faces],
            edgecolors="#8a9aa6",
            linewidths=min(0.6, self.spacing / 40),
            zorder=1,
            label="N",
        )
        self._draw_axes(cubes)
        return [("N: a cube for each monomial", swatch("#cfdce6"))]

    def _draw_axes(self, cubes: Any) -> None:
        ax: Any = self.ax
        if self.is_3d:
            ax.add_collection3d(cubes)
            ax.computed_zorder = False
            ax.view_init(elev=30, azim=40)
            ax.set_box_aspect(self.ends, zoom=0.92)
            for letter, name, end in zip("xyz", self.names, self.ends, strict=True):
                ax.set(**{f"{letter}lim": (0, end), f"{letter}label": label(name, 20)})
                getattr(ax, f"{letter}axis").get_major_locator().set_params(integer=True)
            return
        ax.add_collection(cubes)
        tips = [self.place([end * (i == axis) for i in range(3)]) for axis, end in enumerate(self.ends)]
        for axis, (name, tip) in enumerate(zip(self.names, tips, strict=True)):
            length = sum(point[axis] == sum(point) for point in self.points.nonzero)
            arrow = {"arrowstyle": "-|>", "color": INK, "lw": 0.8, "shrinkA": 0, "shrinkB": 0}
            ax.annotate("", tip, self.place(on_axis(axis, length, 3)), arrowprops=arrow, zorder=2)
            write(
                ax,
                tip,
                label(name, 20),
                ha=("right", "left", "center")[axis],
                va=("top", "top", "bottom")[axis],
            )
        xs, ys = zip(
            *tips, *(self.place(point) for point in (*self.points.generators, *self.marked)), strict=True
        )
        lowest = min(*ys, *(self.place((x + 1, y + 1, 0))[1] for x, y, _ in self.points.corners))
        pad = max(self.ends) / 16
        frame(ax, (min(xs) - pad, max(xs) + pad), (lowest - pad, max(ys) + pad))
        ax.set_aspect("equal")

    def section(self, plane: Hyperplane) -> list[list[Place]]:
        reach = [(plane.threshold - 0.5) / weight for weight in plane.weights]
        return [[self.place([reach[i] * (i == axis) for i in range(3)]) for axis in (0, 1, 2, 0)]]
