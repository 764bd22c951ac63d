"""A matplotlib figure as a standalone TikZ picture, whose text LaTeX sets in the document's own fonts."""

from collections.abc import Sequence
from math import cos, radians, sin
from typing import Any

from matplotlib.backend_bases import RendererBase
from matplotlib.colors import to_hex
from matplotlib.path import Path
from matplotlib.text import Text

from ringlab.errors import InputError
from ringlab.typesetting import latex_text

_PREAMBLE = r"""\documentclass[tikz,border=3pt]{standalone}
\usepackage{amsmath,amssymb}
\begin{document}
\begin{tikzpicture}[x=1bp, y=1bp, line join=round, every node/.style={inner sep=0pt}]"""
_ANCHORS = {"left": ("base west", 0), "center": ("base", 0.5), "right": ("base east", 1)}


def _number(value: float) -> str:
    return f"{round(float(value), 2) + 0:g}"


def _point(xy: Sequence[float]) -> str:
    return f"({_number(xy[0])},{_number(xy[1])})"


class _TikzRenderer(RendererBase):
    """Turns each path and each line of text into one TikZ command. A unit is a printer's point."""

    def __init__(self, figure: Any) -> None:
        super().__init__()
        self.size = tuple(figure.bbox.size)
        self.colours: dict[str, str] = {}
        self.commands: list[str] = []
        # A renderer is handed single lines, without the alignment of the text that they come from.
        self._alignment = {
            line: text.get_horizontalalignment()
            for text in figure.findobj(Text)
            for line in text.get_text().split("\n")
        }

    def flipy(self) -> bool:
        return False

    def get_canvas_width_height(self) -> Any:
        return self.size

    def _paint(self, role: str, rgba: Any, opacity: float) -> list[str]:
        name = self.colours.setdefault(to_hex(rgba[:3])[1:].upper(), f"ringlab{len(self.colours)}")
        if opacity < 1:
            return [f"{role}={name}", f"{role} opacity={_number(opacity)}"]
        return [f"{role}={name}"]

    def draw_path(self, gc: Any, path: Any, transform: Any, rgbFace: Any = None) -> None:
        """One path command, unless neither the fill nor the line can be seen."""
        options = []
        if rgbFace is not None:
            opacity = gc.get_alpha() if gc.get_forced_alpha() or len(rgbFace) == 3 else rgbFace[3]
            if opacity > 0:
                options += self._paint("fill", rgbFace, opacity)
        if gc.get_linewidth() > 0 and gc.get_rgb()[3] > 0:
            options += self._paint("draw", gc.get_rgb(), gc.get_rgb()[3])
            options.append(f"line width={_number(gc.get_linewidth())}bp")
            if dashes := gc.get_dashes()[1]:
                parts = (f"{'off' if i % 2 else 'on'} {_number(d)}bp" for i, d in enumerate(dashes))
                options.append(f"dash pattern={' '.join(parts)}")
        steps = _steps(path, transform)
        if options and len(steps) > 1:
            self.commands.append(rf"\path[{', '.join(options)}] {' '.join(steps)};")

    def draw_text(
        self,
        gc: Any,
        x: float,
        y: float,
        s: str,
        prop: Any,
        angle: float,
        ismath: Any = False,
        mtext: Any = None,
    ) -> None:
        """One node. It is anchored as the text is aligned, since LaTeX's fonts have other widths."""
        anchor, share = _ANCHORS[self._alignment.get(s, "center")]
        reach = share * self.get_text_width_height_descent(s, prop, False)[0]
        place = x + reach * cos(radians(angle)), y + reach * sin(radians(angle))
        size = _number(prop.get_size_in_points())
        options = [f"anchor={anchor}", *self._paint("text", gc.get_rgb(), 1)]
        options.append(rf"font=\fontsize{{{size}}}{{{size}}}\selectfont")
        if angle:
            options.append(f"rotate={_number(angle)}")
        text = latex_text(s).replace(r"\allowbreak", "")
        self.commands.append(rf"\node[{', '.join(options)}] at {_point(place)} {{{text}}};")

    def draw_image(self, *_arguments: Any, **_options: Any) -> None:
        raise InputError("a shaded table cannot be written as TikZ: save it as .pdf instead")


def _steps(path: Any, transform: Any) -> list[str]:
    """The segments of a matplotlib path in TikZ's notation."""
    steps, last = [], (0.0, 0.0)
    for numbers, code in path.iter_segments(transform, simplify=False):
        *controls, end = numbers.reshape(-1, 2)
        if code == Path.CURVE3:  # TikZ has only cubic curves.
            controls = [(2 * controls[0] + last) / 3, (2 * controls[0] + end) / 3]
        if code == Path.MOVETO:
            steps.append(_point(end))
        elif code == Path.LINETO:
            steps.append(f"-- {_point(end)}")
        elif code == Path.CLOSEPOLY:
            steps.append("-- cycle")
        else:
            steps.append(f".. controls {_point(controls[0])} and {_point(controls[1])} .. {_point(end)}")
        last = end
    return steps


def tikz_document(figure: Any) -> str:
    """The picture of a figure without its background, which would fix its size and hide the page."""
    dpi, has_background = figure.dpi, figure.patch.get_visible()
    try:
        figure.set_dpi(72)
        figure.patch.set_visible(False)
        figure.draw_without_rendering()
        renderer = _TikzRenderer(figure)
        figure.draw(renderer)
    finally:
        figure.set_dpi(dpi)
        figure.patch.set_visible(has_background)
    colours = [rf"\definecolor{{{name}}}{{HTML}}{{{code}}}" for code, name in renderer.colours.items()]
    return "\n".join([_PREAMBLE, *colours, *renderer.commands, r"\end{tikzpicture}", r"\end{document}", ""])
