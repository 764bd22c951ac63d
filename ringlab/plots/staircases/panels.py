"""A staircase in three variables, as panels that each show one fact."""

from collections.abc import Iterable, Mapping
from math import ceil
from string import ascii_lowercase
from typing import Any

from ringlab.errors import InputError
from ringlab.geometry.downsets import Point
from ringlab.markup import shorten
from ringlab.plots.canvas import (
    FONT_SIZE,
    Axes,
    Key,
    axes_for,
    label,
    new_figure,
    share_legend,
    wrapped,
    write_title,
)
from ringlab.plots.staircases.cubes import draw_on_3d_axes, draw_projected
from ringlab.plots.staircases.flat import draw_flat
from ringlab.plots.staircases.marks import GENERATOR, HYPERPLANE, NONZERO, Marks
from ringlab.plots.staircases.scenes import CUBE, FACTS, Scene, boundary, cubes_scene, one_scene
from ringlab.plots.staircases.side_view import draw_side_view
from ringlab.plots.staircases.slices import Slices

PANELS = ("cubes", "face", "side", "simplex", "parallelogram", "z_hull", "n_hull", "slices")
_WIDE, _HIGH, _TITLE_WIDTH = 3.9, 3.0, 46
_MOST_LAYERS, _WIDEST_LAYER = 12, 12
_NEEDS = {
    "face": "a hole or a separating hyperplane",
    "side": "a hole or a separating hyperplane",
    "simplex": "a hole",
    "parallelogram": "a parallelogram, which refutes Condition P",
    "z_hull": "the mark z_hull",
    "n_hull": "the mark n_hull",
}


def default_panels(marks: Marks, with_slices: bool) -> list[str]:
    """The cubes and the evidence. The hulls are shown only where there is no evidence to show."""
    panels = ["cubes"]
    if marks.explained_hole:
        panels += ["simplex", "face", "side"]
    elif marks.hyperplane:
        panels += ["face", "side"]
    if marks.parallelogram:
        panels.append("parallelogram")
    if len(panels) == 1:
        panels += [name for name in ("z_hull", "n_hull") if name in marks.wanted]
    width, depth, layers = (max(axis) for axis in zip(*marks.points.generators, strict=True))
    if with_slices and layers <= _MOST_LAYERS and max(width, depth) <= _WIDEST_LAYER:
        panels.append("slices")
    return panels


def read_panels(panels: Iterable[str]) -> list[str]:
    chosen = list(panels) if isinstance(panels, Iterable) and not isinstance(panels, str) else [panels]
    for name in chosen:
        if name not in PANELS:
            raise InputError(f"there is no panel {shorten(repr(name))}; the panels are {', '.join(PANELS)}")
    if not chosen:
        raise InputError(f"name at least one panel of {', '.join(PANELS)}")
    return list(dict.fromkeys(chosen))


def _scenes(marks: Marks, numbers: Mapping[Point, int], panels: list[str]) -> dict[str, Scene]:
    """The scene of each panel. The view from the side has that of its face."""
    scenes = {}
    for name in panels:
        if name == "cubes":
            scenes[name] = cubes_scene(marks, numbers)
        elif name != "slices":
            scene = FACTS["face" if name == "side" else name](marks)
            if scene is None:
                raise InputError(f"the panel {name} needs {_NEEDS[name]}, and this staircase shows none")
            scenes[name] = scene
    return scenes


def _box(marks: Marks, scenes: Iterable[Scene]) -> list[int]:
    labelled = [point for scene in scenes for point in scene.labels]
    return [max(axis) for axis in zip(*marks.points.generators, *labelled, strict=True)]


def draw_on_given_axes(ax: Axes, marks: Marks, numbers: Mapping[Point, int], panel: str | None) -> Key:
    """One panel on the caller's axes. By default it is the cubes, under the most telling fact."""
    scene = one_scene(marks, numbers) if panel is None else _scenes(marks, numbers, [panel])[panel]
    ax = axes_for(ax, 0, 0, may_be_3d=panel != "side")
    title = scene.title
    if panel == "side" and (face := boundary(marks)):
        title = draw_side_view(ax, marks, face)
    elif ax.name == "3d":
        draw_on_3d_axes(ax, scene, marks.names, _box(marks, [scene]))
    else:
        room = ax.bbox.width / ax.figure.dpi, ax.bbox.height / ax.figure.dpi
        draw_projected(ax, scene, marks.names, _box(marks, [scene]), (room[0], 0.8 * room[1]))
    return scene.key if scene.key else [(title, {"ls": ""})]


def draw_panels(marks: Marks, numbers: Mapping[Point, int], panels: list[str], title: str, key: Key) -> Axes:
    """A new figure, with the slices in a row of their own. Gives the axes of the first panel."""
    scenes = _scenes(marks, numbers, panels)
    columns = 2 if len(scenes) == 4 else min(3, len(scenes))
    heights = [_HIGH] * ceil(len(scenes) / columns)
    width = max(4.6, _WIDE * columns)
    if "slices" in panels:
        heights.append(Slices.height_for(marks.points, width))
    figure: Any = new_figure(width, sum(heights) + 0.45 * len(heights) + 0.9, "constrained")
    grid = figure.add_gridspec(len(heights), columns, height_ratios=heights, hspace=0.06)

    # Draw the panels, all on one scale.
    box = _box(marks, scenes.values())
    titles = []
    for i, (name, scene) in enumerate(scenes.items()):
        ax = figure.add_subplot(grid[i // columns, i % columns])
        if name == "side" and (face := boundary(marks)):
            titles.append(draw_side_view(ax, marks, face))
        else:
            draw_projected(ax, scene, marks.names, box, (_WIDE - 0.6, _HIGH))
            ax.set_anchor("N")
            titles.append(scene.title)
    if "slices" in panels:
        ax = figure.add_subplot(grid[-1, :])
        draw_flat(Slices, marks, numbers, ax, (width - 0.2, heights[-1]))
        titles.append("Layer by layer, with Z shaded")

    # Letter them, and give the figure one title and one legend.
    for ax, letter, text in zip(figure.axes, ascii_lowercase, titles, strict=False):
        heading = f"({letter}) {text}" if len(titles) > 1 else text
        write_title(ax, wrapped(heading, _TITLE_WIDTH), FONT_SIZE)
    figure.suptitle(wrapped(title, int(11 * width)), fontsize=FONT_SIZE + 2)
    first: Axes = figure.axes[0]
    share_legend(first, key + _key(marks, panels), columns + 1)
    return first


def _key(marks: Marks, panels: list[str]) -> Key:
    key: Key = [("N: not zero", NONZERO), ("Z: zero", GENERATOR)]
    if panels == ["cubes"]:
        key[0] = ("N: not zero", CUBE)
    if "cubes" in panels and "generators" in marks.wanted:
        key[1] = ("generator of Z", GENERATOR)
    key += [(wrapped(text, 30), style) for text, style in marks.hole_key()]
    if "slices" in panels and marks.hyperplane:
        key.append(("separating plane", HYPERPLANE))
    if {"face", "side"} & set(panels):
        x, y, z = (label(name, 12) for name in marks.names)
        key.append((f"a, b, c: the exponents of {x}, {y}, {z}", {"ls": ""}))
    return key
