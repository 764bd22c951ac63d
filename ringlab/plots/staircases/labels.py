"""Labels that cover no point, line or other label."""

from collections.abc import Iterable, Sequence
from itertools import product
from math import cos, dist, pi, sin
from typing import Any

import numpy as np

from ringlab.plots.canvas import FAINT, FONT_SIZE, GREY, INK, PAPER, Axes, Spot, themed

_SIZE = FONT_SIZE - 0.5
_GAPS = (5, 10, 18, 28, 40, 55, 70)
"""The distances, in printer's points, at which a label is tried. Past the second it gets a leader."""
_POINT, _LINE, _FILL = 100, 12, 8
"""What it costs to cover each kind of obstacle, against 0.1 for each point of distance."""


class Labeller:
    """Places each label at the cheapest of some spots around its point. `step` is a data unit in inches."""

    def __init__(self, ax: Axes, step: float) -> None:
        self.ax, self.step = ax, step
        self._obstacles = np.zeros((0, 3))
        """Rows of x and y in printer's points, and the cost of covering that place."""

    def _points(self, spot: Spot) -> Spot:
        return spot[0] * 72 * self.step, spot[1] * 72 * self.step

    def avoid(self, spots: Iterable[Spot], cost: float = _POINT) -> None:
        self._obstacles = np.vstack([self._obstacles, *((*self._points(spot), cost) for spot in spots)])

    def prefer_clear(self, spots: Iterable[Spot]) -> None:
        self.avoid(spots, _FILL)

    def avoid_line(self, start: Spot, end: Spot) -> None:
        pieces = 2 + int(dist(self._points(start), self._points(end)) / 4)
        self.avoid(map(tuple, np.linspace(start, end, pieces).tolist()), _LINE)

    def avoid_outline(self, corners: Sequence[Spot]) -> None:
        for i, corner in enumerate(corners):
            self.avoid_line(corners[i - 1], corner)

    def fixed(self, spot: Spot, offset: Spot, text: str, **style: Any) -> None:
        """Text that is centred at an offset in printer's points, and that later labels avoid."""
        look = {"ha": "center", "va": "center", "zorder": 9, "annotation_clip": False} | style
        self.ax.annotate(text, spot, offset, textcoords="offset points", **themed(self.ax, look))
        x, y = (a + b for a, b in zip(self._points(spot), offset, strict=True))
        half = _half_width(text)
        covered = product(x + np.linspace(-half, half, 2 + len(text)), (y - 3, y + 3), [_POINT])
        self._obstacles = np.vstack([self._obstacles, *covered])

    def _cost(self, centre: Spot, half_width: float, half_height: float) -> float:
        """What a box covers."""
        obstacles = self._obstacles
        is_beside = abs(obstacles[:, 0] - centre[0]) < half_width
        is_level = abs(obstacles[:, 1] - centre[1]) < half_height
        return float(obstacles[is_beside & is_level, 2].sum())

    def tick(self, spot: Spot, offset: Spot, text: str) -> None:
        """The number of a tick, at an offset or else opposite it. It is left out if neither place is free."""
        x, y = self._points(spot)
        for dx, dy in (offset, (-offset[0], -offset[1])):
            if self._cost((x + dx, y + dy), _half_width(text) + 1.5, 4) == 0:
                self.fixed(spot, (dx, dy), text, color=FAINT, fontsize=FONT_SIZE - 2)
                return

    def add(self, spot: Spot, text: str) -> None:
        """Try 16 directions at each distance, and write the label where it covers least."""
        x, y = self._points(spot)
        half_width, half_height = _half_width(text) + 2, _SIZE / 2 + 2.5
        left, right = (72 * self.step * end for end in self.ax.get_xlim())
        low, high = (72 * self.step * end for end in self.ax.get_ylim())
        choices = []
        for gap, turn in product(_GAPS, range(16)):
            u, v = cos(turn * pi / 8), sin(turn * pi / 8)
            reach = gap + 1 / max(abs(u) / half_width, abs(v) / half_height)
            dx, dy = reach * u, reach * v
            cost = self._cost((x + dx, y + dy), half_width + 2, half_height + 2) + 0.1 * gap
            if not (left + half_width < x + dx < right - half_width and low + 4 < y + dy < high - 4):
                cost += 5 * _POINT if self.ax.axison else _POINT / 2  # The ticks are out there.
            choices.append((cost, gap, (dx, dy)))
        _, gap, offset = min(choices)
        box = {"boxstyle": "round,pad=0.15", "fc": PAPER, "ec": "none", "alpha": 0.85}
        leader = {"arrowstyle": "-", "color": GREY, "lw": 0.7, "shrinkA": 0, "shrinkB": 5}
        style = {"bbox": box, "arrowprops": leader if gap > _GAPS[1] else None}
        self.fixed(spot, offset, text, color=INK, fontsize=_SIZE, **style)


def _half_width(text: str) -> float:
    return len(text) * _SIZE * 0.24
