"""Boxes and arrows, measured in inches so that labels have the room that they need."""

from collections.abc import Iterable, Sequence
from math import ceil
from statistics import fmean
from typing import Any

from ringlab.plots.canvas import (
    FONT_SIZE,
    INK,
    LETTER,
    PAPER,
    Axes,
    Key,
    Spot,
    Style,
    add_legend,
    axes_for,
    frame,
    set_title,
    themed,
    write,
)

LINE = FONT_SIZE * 1.3 / 72
"""The height of a line of text, in inches."""
_LARGEST = 14


def extent(text: str) -> Spot:
    """The width and height of a box around this text."""
    lines = text.replace("\u200a", "").split("\n")
    return max(map(len, lines)) * LETTER + 0.18, len(lines) * LINE + 0.1


class Diagram:
    """A drawing of `width` by `height` inches. On smaller axes, its text shrinks with it."""

    def __init__(self, ax: Axes | None, width: float, height: float, title: str, key: Key) -> None:
        self.scale = min(1, _LARGEST / max(width, height))
        longest = max((len(text) for text, _ in key), default=0)
        across = max(3.2, self.scale * width, longest * LETTER + 0.6)
        rows = ceil(len(key) / max(1, int(across / (longest * LETTER + 0.55))))
        margin = 0.35 + 0.2 * ceil(len(title) * LETTER / (0.75 * across)) + 0.21 * rows
        self.ax = axes_for(ax, across + 0.2, self.scale * height + margin)
        if ax is not None:
            self.scale = min(1, min(ax.bbox.width / width, ax.bbox.height / height) / ax.figure.dpi)
        frame(self.ax, (0, width), (0, height))
        self.ax.set_aspect("equal")
        set_title(self.ax, title)
        add_legend(self.ax, key, ceil(len(key) / max(1, rows)))
        self._shapes: dict[Spot, Any] = {}

    def text(self, spot: Spot, text: str, size: float = 1, box: Style | None = None, **style: Any) -> None:
        write(self.ax, spot, text, box, fontsize=max(1, FONT_SIZE * size * self.scale), **style)

    def shape(self, spot: Spot, size: Spot, **style: Any) -> None:
        """A rounded box. Links to its spot end at its border."""
        from matplotlib.patches import FancyBboxPatch

        corner = spot[0] - size[0] / 2, spot[1] - size[1] / 2
        rounding = f"round,pad=0,rounding_size={min(0.08, min(size) / 2)}"
        look: Style = {"fc": PAPER, "ec": INK, "lw": 0.8, "zorder": 5, "clip_on": False} | style
        patch = FancyBboxPatch(corner, *size, boxstyle=rounding, **themed(self.ax, look))
        self._shapes[spot] = self.ax.add_artist(patch)

    def box(self, spot: Spot, text: str, **style: Any) -> None:
        self.shape(spot, extent(text), **style)
        self.text(spot, text)

    def link(
        self,
        start: Spot,
        end: Spot,
        style: Style,
        *,
        bend: float = 0,
        arrow: str = "-",
        url: str | None = None,
    ) -> Spot:
        """A line that bends to its right by `bend` times half its length. Gives its middle.

        In SVG, a click on an arrow leads to its `url`.
        """
        from matplotlib.patches import FancyArrowPatch

        style = themed(self.ax, style)
        if bend or arrow != "-":
            ends = {"patchA": self._shapes.get(start), "patchB": self._shapes.get(end)}
            look: Style = {"arrowstyle": arrow, "connectionstyle": f"arc3,rad={bend}", "zorder": 2} | ends
            gap = 0 if arrow == "-" else 2
            size = 11 * self.scale
            self.ax.add_artist(
                FancyArrowPatch(start, end, shrinkA=gap, shrinkB=gap, mutation_scale=size, **look | style)
            )
            if url is not None:
                # A thin line is hard to hit, so a wide one that cannot be seen lies over it.
                wide: Style = look | {"arrowstyle": "-", "lw": 9, "alpha": 0.005, "url": url, "zorder": 9}
                self.ax.add_artist(FancyArrowPatch(start, end, **wide))
        else:
            self.ax.plot(*zip(start, end, strict=True), zorder=2, **style)
        (a, b), (c, d) = start, end
        return (a + c + bend * (d - b)) / 2, (b + d - bend * (c - a)) / 2

    def tag(self, spot: Spot, text: str, color: str = INK) -> None:
        """A small label on a link."""
        self.text(spot, text, 0.85, {"boxstyle": "round,pad=0.15"}, color=color)

    def lines(self, segments: Iterable[tuple[Spot, Spot]], style: Style) -> None:
        """Many straight links at once."""
        from matplotlib.collections import LineCollection

        self.ax.add_collection(
            LineCollection(list(segments), zorder=1, **themed(self.ax, style)), autolim=False
        )

    def dots(self, spots: Sequence[Spot], color: str = INK, size: float = 5) -> None:
        if spots:
            xs, ys = zip(*spots, strict=True)
            look = {"ms": max(1.5, size * self.scale), "color": color, "mew": 0, "zorder": 6}
            self.ax.plot(xs, ys, "o", **themed(self.ax, look))


def untangle(layers: Sequence[Sequence[int]], edges: Iterable[tuple[int, int]]) -> list[list[int]]:
    """The layers, each sorted to bring its vertices near their neighbours in the others."""
    neighbours: dict[int, list[int]] = {v: [] for layer in layers for v in layer}
    for u, v in edges:
        neighbours[u].append(v)
        neighbours[v].append(u)
    ordered = [list(layer) for layer in layers]
    for sweep in (ordered, ordered[::-1]) * 2 + (ordered,):
        offset: dict[int, float] = {}
        for layer in sweep:
            now = {v: i - (len(layer) - 1) / 2 for i, v in enumerate(layer)}
            placed = {v: [offset[w] for w in neighbours[v] if w in offset] for v in layer}
            pull = {v: fmean(placed[v]) if placed[v] else now[v] for v in layer}
            layer.sort(key=pull.__getitem__)
            offset |= {v: i - (len(layer) - 1) / 2 for i, v in enumerate(layer)}
    return ordered
