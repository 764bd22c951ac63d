"""A scene in three variables on matplotlib's axes: projected onto ordinary ones, or as it is on 3D ones."""

from collections.abc import Sequence
from itertools import product
from math import ceil, cos, radians, sin
from typing import Any

from ringlab.plots.canvas import FONT_SIZE, GREY, INK, ORANGE, Axes, Spot, Style, frame, label, themed, write
from ringlab.plots.staircases.hulls import on_axis
from ringlab.plots.staircases.labels import Labeller
from ringlab.plots.staircases.marks import point_text
from ringlab.plots.staircases.scenes import Place, Scene, outer_faces, square

# No two nearby lattice points lie behind one another in this direction, as they do along (1, 1, 1).
_AZIMUTH, _ELEVATION = 37, 27
_BESIDE_AXIS = ((3, -7), (-3, -7), (-8, 0))
CUBE_EDGE = "#7d8f9c"
_TICK: Style = {"marker": "o", "ms": 2.5, "mew": 0, "color": GREY, "zorder": 1.5}
_GHOST: Style = {"ls": (0, (2.5, 1.5)), "lw": 1.1, "color": ORANGE, "zorder": 2.5}


def project(point: Place) -> Spot:
    x, y, z = point
    turn, tilt = radians(_AZIMUTH), radians(_ELEVATION)
    return y * cos(turn) - x * sin(turn), z * cos(tilt) - (x * cos(turn) + y * sin(turn)) * sin(tilt)


def ghost_edges(scene: Scene) -> list[Sequence[Place]]:
    faces = (square(point, axis, 1) for point, axis in product(scene.ghosts, range(3)))
    edges = (tuple(sorted(map(tuple, (face[i - 1], face[i])))) for face in faces for i in range(4))
    return list(dict.fromkeys(edges))


def _add_artists(ax: Axes, scene: Scene, marker_scale: float) -> None:
    """Everything but the axes and the labels."""
    from matplotlib.collections import PolyCollection
    from matplotlib.colors import to_rgba
    from mpl_toolkits.mplot3d.art3d import Poly3DCollection

    is_3d = ax.name == "3d"

    def placed(points: Sequence[Place]) -> list[Any]:
        return list(points) if is_3d else [project(point) for point in points]

    def polygons(shapes: Sequence[Sequence[Place]], **style: Any) -> None:
        corners = [placed(shape) for shape in shapes]
        if is_3d:
            ax.add_collection3d(Poly3DCollection(corners, **style))  # type: ignore[attr-defined]
        else:
            ax.add_collection(PolyCollection(corners, **style), autolim=False)

    if faces := outer_faces(scene.cubes, (1, -1) if is_3d else (1,)):
        shapes, fills = zip(*faces, strict=True)
        polygons(shapes, facecolors=fills, edgecolors=CUBE_EDGE, lw=0.6 * marker_scale, zorder=1, label="N")
    if scene.ghosts:
        shapes = tuple(square(point, axis, 1) for point, axis in product(scene.ghosts, range(3)))
        polygons(shapes, facecolors=to_rgba(ORANGE, 0.25), lw=0, zorder=2, label="missing cubes")
    for edge in ghost_edges(scene):
        ax.plot(*zip(*placed(edge), strict=True), **_GHOST)
    for corners, colour, name, opacity in scene.surfaces:
        polygons(
            [corners], facecolors=to_rgba(colour, opacity), edgecolors=colour, lw=1.3, zorder=3, label=name
        )
    for points, style, name in scene.dots:
        look = themed(ax, style | {"ms": style["ms"] * marker_scale})
        ax.plot(*zip(*placed(points), strict=True), label=name, clip_on=False, in_layout=False, **look)


def draw_on_3d_axes(ax: Any, scene: Scene, names: Sequence[str], box: Sequence[int]) -> None:
    """The scene in its true coordinates, on axes that can be turned."""
    ax.computed_zorder = False
    _add_artists(ax, scene, 1)
    ax.view_init(elev=_ELEVATION, azim=_AZIMUTH)
    ax.set_box_aspect([length + 1 for length in box], zoom=0.92)
    for letter, name, length in zip("xyz", names, box, strict=True):
        ax.set(**{f"{letter}lim": (-0.5, length + 0.5), f"{letter}label": label(name, 20)})
        getattr(ax, f"{letter}axis").get_major_locator().set_params(integer=True)
    for point in scene.labels:
        beside = (point[0] - 0.3, point[1] + 0.3, point[2] + 0.3)
        write(
            ax,
            beside,
            point_text(point),
            {"boxstyle": "round,pad=0.1", "alpha": 0.8},
            ha="left",
            in_layout=False,
        )


def draw_projected(ax: Axes, scene: Scene, names: Sequence[str], box: Sequence[int], inches: Spot) -> None:
    """`box` bounds the exponents of every panel, so that all have one scale. `inches` is the room."""
    overhang = max(1.0, max(box) / 8)
    ends = [length + overhang for length in box]
    places: list[Place] = [on_axis(axis, end) for axis, end in enumerate(ends)]
    cube_corners = {tuple(corner) for corners, _ in outer_faces(scene.cubes, (1,)) for corner in corners}
    places += cube_corners
    places += [point for dots in scene.dots for point in dots.points]
    places += [corner for surface in scene.surfaces for corner in surface.corners]
    xs, ys = zip(*map(project, places), strict=True)
    step = min(0.55, (inches[0] - 0.8) / (max(xs) - min(xs)), (inches[1] - 0.5) / (max(ys) - min(ys)))
    step = max(step, 0.001)
    middle = (min(xs) + max(xs)) / 2, (min(ys) + max(ys)) / 2
    across, up = ((m - room / step / 2, m + room / step / 2) for m, room in zip(middle, inches, strict=True))
    frame(ax, across, up)
    ax.set_aspect("equal")
    _add_artists(ax, scene, max(0.3, min(1, 72 * step / 18)))

    labeller = Labeller(ax, step)
    labeller.avoid(project(point) for dots in scene.dots for point in dots.points)
    for surface in scene.surfaces:
        labeller.avoid_outline([project(corner) for corner in surface.corners])
    for edge in ghost_edges(scene):
        labeller.avoid_line(*map(project, edge))
    labeller.prefer_clear(map(project, cube_corners))
    for axis, (name, length) in enumerate(zip(names, ends, strict=True)):
        _draw_axis(ax, scene, labeller, axis, label(name, 12), length)
    for point in scene.labels:
        labeller.add(project(point), point_text(point))


def _draw_axis(ax: Axes, scene: Scene, labeller: Labeller, axis: int, name: str, end: float) -> None:
    """An arrow with a tick at each exponent. The part of it that is inside the cubes is hidden."""
    tip, stride = project(on_axis(axis, end)), ceil(0.16 / labeller.step)
    inside = sum(1 for point in scene.cubes if point[axis] == sum(point))
    start = project(on_axis(axis, max(0, inside - 0.5)))
    arrow = {"arrowstyle": "-|>", "color": GREY, "lw": 0.8, "shrinkA": 0, "shrinkB": 0}
    ax.annotate("", tip, start, arrowprops=themed(ax, arrow), zorder=1.5, annotation_clip=False)
    labeller.fixed(tip, [(-5, -5), (6, -4), (0, 8)][axis], name, color=INK, fontsize=FONT_SIZE)
    first_tick = inside if inside > 0 else stride
    for tick in range(first_tick, ceil(end - 0.4), stride):
        point = on_axis(axis, tick)
        ax.plot(*project(point), **themed(ax, _TICK))
        if point not in scene.labels:
            labeller.tick(project(point), _BESIDE_AXIS[axis], str(tick))
    labeller.avoid_line(start, tip)
