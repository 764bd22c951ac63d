"""A staircase in three variables that is turned with the mouse."""

from collections.abc import Iterable, Sequence
from html import escape
from typing import Any

from ringlab.budget import bounded
from ringlab.errors import InputError, RinglabError
from ringlab.geometry import ExponentSet
from ringlab.plots.canvas import ORANGE, label, ring_label
from ringlab.plots.staircases.cubes import CUBE_EDGE, ghost_edges
from ringlab.plots.staircases.marks import MARKS, find_marks, point_text
from ringlab.plots.staircases.scenes import FACTS, Dots, Place, Scene, cubes_scene, outer_faces
from ringlab.properties import Staircase, staircase
from ringlab.rings import Ring

Trace = dict[str, Any]
_SYMBOLS = {"s": "square", "D": "diamond", "*": "diamond"}


def _columns(points: Iterable[Sequence[float | None]]) -> Trace:
    return dict(zip("xyz", map(list, zip(*points, strict=True)), strict=True))


def _mesh(polygons: Sequence[Sequence[Place]], colours: Sequence[str], opacity: float) -> Trace:
    triangles, fills, start = [], [], 0
    for polygon, colour in zip(polygons, colours, strict=True):
        for i in range(start + 1, start + len(polygon) - 1):
            triangles.append((start, i, i + 1))
            fills.append(colour)
        start += len(polygon)
    indices = {key: [triangle[i] for triangle in triangles] for i, key in enumerate("ijk")}
    look = {"facecolor": fills, "opacity": opacity, "lighting": {"ambient": 1, "diffuse": 0, "specular": 0}}
    corners = _columns(corner for polygon in polygons for corner in polygon)
    return {"type": "mesh3d", "hoverinfo": "skip", **corners, **indices, **look}


def _outlines(polygons: Iterable[Sequence[Place]], colour: str, width: float) -> Trace:
    path = [corner for polygon in polygons for corner in (*polygon, polygon[0], (None, None, None))]
    line = {"color": colour, "width": width}
    return {"type": "scatter3d", "mode": "lines", "line": line, "hoverinfo": "skip", **_columns(path)}


def _markers(dots: Dots, scene: Scene) -> Trace:
    style = dots.style
    colour = style["color"] if "color" in style else style["mfc"]
    marker = {"symbol": _SYMBOLS.get(style["marker"], "circle"), "size": min(6, style["ms"]), "color": colour}
    if colour == "none":
        marker |= {"symbol": "circle-open", "color": style["mec"]}
    return {
        "type": "scatter3d",
        "mode": "markers+text",
        "marker": marker,
        "text": [point_text(point) if point in scene.labels else "" for point in dots.points],
        "hovertemplate": f"(%{{x}}, %{{y}}, %{{z}})<extra>{dots.name}</extra>",
        **_columns(dots.points),
    }


def _traces(scene: Scene, is_shown: bool) -> list[Trace]:
    """The parts of a scene, which one entry of the legend switches on and off together."""
    from matplotlib.colors import to_hex

    traces = []
    if faces := outer_faces(scene.cubes, (1, -1)):
        squares = [corners for corners, _ in faces]
        traces.append(_mesh(squares, [to_hex(fill) for _, fill in faces], 1))  # type: ignore[arg-type]
        traces.append(_outlines(squares, CUBE_EDGE, 2))
    if scene.ghosts:
        traces.append(_outlines(ghost_edges(scene), ORANGE, 5))
    for surface in scene.surfaces:
        if len(surface.corners) > 2:
            traces.append(_mesh([surface.corners], [surface.colour], 0.35))
        traces.append(_outlines([surface.corners], surface.colour, 4))
    traces += [_markers(dots, scene) for dots in scene.dots]
    group = {"name": scene.title, "legendgroup": scene.title, "visible": True if is_shown else "legendonly"}
    return [trace | group | {"showlegend": i == 0} for i, trace in enumerate(traces)]


def rotatable_staircase(ring: Ring | str | ExponentSet) -> Any:
    """The staircase of a monomial ring in three variables, as a plotly figure that is turned by dragging.

    A click in the legend shows or hides the cubes, the face beside a hole, or a hull. In a notebook the
    figure shows itself, and its `write_html(path)` makes a page. It needs the extra `explorer`.

    >>> figure = rotatable_staircase("R_347")
    >>> [trace.name for trace in figure.data if trace.showlegend][0]
    'N has 34 points, one cube for each'
    """
    points = ring if isinstance(ring, ExponentSet) else staircase(ring)
    if points.variables != 3:
        raise InputError(f"only a staircase in three variables can be turned; this has {points.variables}")
    try:
        from plotly.graph_objects import Figure
    except ImportError:
        raise RinglabError("turning a staircase needs plotly: install the extra ringlab[explorer]") from None
    with bounded("finding what to mark on the staircase"):
        marks = find_marks(points, MARKS)
        facts = list(filter(None, (make(marks) for make in FACTS.values())))
    scenes = [cubes_scene(marks, {}), *facts]
    stride = 1 + max(map(max, points.generators)) // 10
    axes = {
        f"{letter}axis": {"title": {"text": escape(label(name, 20))}, "tick0": 0, "dtick": stride}
        for letter, name in zip("xyz", marks.names, strict=True)
    }
    camera = {"eye": {"x": 1.6, "y": 1.2, "z": 1.0}, "projection": {"type": "orthographic"}}
    layout = {
        "title": {"text": escape(ring_label(points.ring)) if isinstance(points, Staircase) else ""},
        "scene": {"aspectmode": "data", "camera": camera, **axes},
        "legend": {"orientation": "h"},
        "margin": {"l": 0, "r": 0, "t": 40, "b": 0},
        "height": 600,
        "template": "none",
    }
    return Figure([trace for i, scene in enumerate(scenes) for trace in _traces(scene, i < 2)], layout)
