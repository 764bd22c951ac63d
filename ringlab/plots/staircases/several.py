"""Several staircases in one figure, with one legend and one scale."""

from collections.abc import Mapping, Sequence

from ringlab.geometry.downsets import Point
from ringlab.plots.canvas import (
    FONT_SIZE,
    LETTER,
    PALE,
    Axes,
    Key,
    panels_for,
    share_legend,
    swatch,
    wrapped,
    write_title,
)
from ringlab.plots.staircases.cubes import draw_projected
from ringlab.plots.staircases.flat import draw_flat
from ringlab.plots.staircases.marks import CORNER, GENERATOR, HOLES, HULLS, HYPERPLANE, NONZERO, SPOKE, Marks
from ringlab.plots.staircases.scenes import CUBE, cubes_scene
from ringlab.plots.staircases.slices import Plane, Slices

_SIDE, _LINE = 2.7, 0.16
"""In inches: the room for a drawing, and the height of a line of its title."""
_MEANINGS = {
    "generators": ("generator of Z", GENERATOR),
    "hull of Z": ("hull of Z", HULLS["Z"]),
    "hull of N": ("hull of N", HULLS["N"]),
    "hyperplane": ("separating hyperplane", HYPERPLANE),
    "parallelogram": ("Condition P fails", CORNER | {"ms": 9}),
    "Z-holes": ("Z-hole", HOLES["Z"] | {"ms": 13}),
    "N-holes": ("N-hole", HOLES["N"] | {"ms": 7}),
    "combination": ("what a hole lies between", SPOKE),
}
"""The legend's entry for each label of a line. Unlike that of one staircase, it names no point."""


def draw_several(
    titles: Sequence[str],
    drawings: Sequence[Marks],
    numbers: Sequence[Mapping[Point, int]],
    key: Key,
    slices: bool,
) -> Axes:
    """A panel for each staircase, as cubes, in the plane or in slices. Gives the axes of the first."""
    # Staircases in equally many variables lie in one box, and so have one scale.
    boxes: dict[int, Point] = {}
    for marks in drawings:
        count, crossed = marks.points.variables, marks.parallelogram
        points = [
            boxes.get(count, (0,) * count),
            *marks.points.generators,
            *(crossed.zero if crossed else ()),
        ]
        boxes[count] = tuple(map(max, zip(*points, strict=True)))
    headings = [wrapped(title, int(_SIDE / LETTER)) for title in titles]
    lines = 1 + max(heading.count("\n") for heading in headings)
    panels = panels_for(len(drawings), _SIDE + 0.7, _SIDE + 0.4 + _LINE * lines)

    alike: dict[int, list[Axes]] = {}
    sets: dict[str, Key] = {}
    for ax, heading, marks, numbering in zip(panels, headings, drawings, numbers, strict=True):
        count = marks.points.variables
        if count == 3 and not slices:
            draw_projected(ax, cubes_scene(marks, numbering), marks.names, boxes[count], (_SIDE, _SIDE))
            sets["cubes"] = [("N: a cube for each point", CUBE)]
        else:
            corner = boxes[count][:2] + (0,) * (count - 2)
            _, drawn = draw_flat(
                Plane if count < 3 else Slices, marks, numbering, ax, (_SIDE, _SIDE), [corner]
            )
            sets["flat"] = [("N: not zero", NONZERO)] * (not numbering) + [("Z: zero", swatch(PALE))]
            heading += "".join(f"\n({text})" for text, _ in drawn if text.endswith("left out"))
        write_title(ax, heading, FONT_SIZE)
        alike.setdefault(count, []).append(ax)
    for group in alike.values():
        xs, ys = [x for ax in group for x in ax.get_xlim()], [y for ax in group for y in ax.get_ylim()]
        for ax in group:
            ax.set(xlim=(min(xs), max(xs)), ylim=(min(ys), max(ys)))

    shown = {line.get_label() for ax in panels for line in ax.lines}
    key = key + [entry for entries in sets.values() for entry in entries]
    share_legend(panels[0], key + [entry for name, entry in _MEANINGS.items() if name in shown])
    return panels[0]
