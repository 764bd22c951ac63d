"""What all figures share: colours, axes, labels and files. matplotlib loads only when one is drawn."""

from __future__ import annotations

import io
import re
import textwrap
from collections.abc import Callable, Sequence
from contextvars import ContextVar
from math import ceil
from typing import TYPE_CHECKING, Any

from ringlab.algebra.integers import order_text
from ringlab.errors import InputError
from ringlab.markup import shorten
from ringlab.rings import Ring
from ringlab.rings.catalog import built_in_entries
from ringlab.typesetting import with_carets

if TYPE_CHECKING:
    from matplotlib.axes import Axes as Axes
    from matplotlib.figure import Figure
else:
    Axes = Any  # The other modules take it from here, for their annotations.

# The colours are Okabe and Ito's. None carries a meaning alone: a shape, a dash or a word repeats it.
BLUE, SKY, GREEN, ORANGE, RED = "#0072b2", "#56b4e9", "#009e73", "#e69f00", "#d55e00"
PURPLE, YELLOW, INK, GREY, PALE, TINT = "#a8487f", "#f0e442", "#1a1a1a", "#808080", "#e4e4e4", "#d3e9f7"
PAPER, FAINT, BLUSH = "white", "#555555", "#fde3cf"
ON_LIGHT, ON_DARK = "#000000", "#ffffff"
"""Text on a fill that is the same in every style."""
_IN_THE_DARK = {
    INK: "#f0f0f0",
    FAINT: "#bdbdbd",
    GREY: "#9e9e9e",
    PALE: "#383838",
    TINT: "#123a52",
    BLUSH: "#55290a",
    BLUE: "#3d9be0",
    PURPLE: "#dd8fbb",
}
FONT_SIZE = 9
LETTER = FONT_SIZE * 0.62 / 72
"""About the width of a letter, in inches."""
FORMATS = (".png", ".svg", ".pdf", ".tex")

Spot = tuple[float, float]
Style = dict[str, Any]
Key = list[tuple[str, Style]]
"""The entries of a legend: a text, and the style of a line or marker."""

_LONG_RING, _LONGEST_RING = 72, 300
_RAISED = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")
_BETWEEN_LETTERS = re.compile(r"(?<=\w)(?<![A-Za-z]{2})\*(?=[^\W\d])")
"""A star that can go. After a name such as alpha, the next factor would seem to be a part of it."""
_offscreen = ContextVar("offscreen", default=False)


def label(value: object, most: int = 60) -> str:
    """A value as a label: x^2*y has a raised 2 and no star, and nothing is read as TeX."""
    text = re.sub(r"\b(\d\.\d)e(\d+)\b", r"\1·10^\2", with_carets(value))
    text = re.sub(r"(/\w+(?:\^\w+)?|\^[^\W\d]\w*)\*", r"\1·", text)  # x^a*y is not x^(ay), nor u/3*v u/(3v).
    text = re.sub(r"\^([0-9]++)(?!\^)(?:\*(?=\D))?", lambda power: power[1].translate(_RAISED), text)
    text = _BETWEEN_LETTERS.sub("\u200a", text).replace("*", "·").replace(" - ", " − ")
    return shorten(text, most).replace("$", r"\$")


def ring_name(ring: Ring) -> str:
    """The presentation of a ring, or for a long one its name in the catalog.

    Some of the relations would pass for all, so where they are too many it gives their number.
    """
    text = str(ring)
    if len(text) > _LONG_RING:
        text = next((entry.name for entry in built_in_entries() if entry.presentation == text), text)
    if len(text) <= _LONGEST_RING:
        return text
    if ring.monomials is not None:
        return f"{shorten(text.partition(']/(')[0])}] modulo {len(ring.monomials.generators):,} monomials"
    return f"a ring of order {order_text(ring.order)}"


def ring_label(ring: Ring) -> str:
    return label(ring_name(ring), 2 * _LONGEST_RING)


def wrapped(text: str, width: int) -> str:
    return textwrap.fill(text, width, break_long_words=False, break_on_hyphens=False)


def axes_for(ax: Axes | None, width: float, height: float, *, may_be_3d: bool = False) -> Axes:
    """The caller's axes, or those of a new figure of this size in inches."""
    from matplotlib.axes import Axes

    if ax is not None:
        if not isinstance(ax, Axes):
            raise InputError(f"ax must be matplotlib axes, not {shorten(repr(ax))}")
        if ax.name != "rectilinear" and not (may_be_3d and ax.name == "3d"):
            raise InputError(f"this figure needs ordinary axes, not {ax.name} ones")
        return ax
    return new_figure(width, height).add_subplot()


def new_figure(width: float, height: float, layout: Any = "compressed") -> Figure:
    """A figure that pyplot shows, unless it is being drawn for a file."""
    from matplotlib.figure import Figure

    if _offscreen.get():
        return Figure(figsize=(width, height), layout=layout)
    from matplotlib import pyplot

    return pyplot.figure(figsize=(width, height), layout=layout)


def panels_for(count: int, width: float, height: float) -> list[Axes]:
    """A new figure with so many panels of this size in inches, and with room for a shared legend."""
    from matplotlib.layout_engine import ConstrainedLayoutEngine

    rows = ceil(count / max(3, ceil(count**0.5)))
    columns = 1 if width > 6 else ceil(count / rows)
    rows = ceil(count / columns)
    # Axes of a fixed shape leave slack, which the layout takes for room. The padding makes up for that.
    layout = ConstrainedLayoutEngine(h_pad=0.15)
    figure = new_figure(max(5, columns * width), rows * (height + 0.15) + 0.9, layout)
    return [figure.add_subplot(rows, columns, place + 1) for place in range(count)]


def themed(ax: Axes, style: Style) -> Style:
    """A style with the colours that suit the figure's background, which a dark style sheet may have set."""
    from matplotlib import rcParams
    from matplotlib.colors import to_rgb, to_rgba

    *background, opacity = to_rgba(ax.figure.get_facecolor())
    if opacity == 0:  # The page shows through, and the style sheet's text is meant to stand out from it.
        background = [1 - part for part in to_rgb(rcParams["text.color"])]
    if sum(background) > 1.5:
        return style
    colours: dict[str, Any] = {**_IN_THE_DARK, PAPER: tuple(background)}

    def changed(value: Any) -> Any:
        if isinstance(value, dict):
            return {key: changed(part) for key, part in value.items()}
        return colours.get(value, value) if isinstance(value, str) else value

    return dict(changed(style))


def frame(ax: Axes, x: tuple[float, float], y: tuple[float, float]) -> None:
    """Show this part of the plane, with no ticks or border."""
    ax.set(xlim=x, ylim=y)
    ax.set_axis_off()


def set_title(ax: Axes, text: str) -> None:
    """A title that is wrapped to the room that the axes have."""
    slot = ax.get_subplotspec()
    share = (len(slot.colspan) / slot.get_gridspec().ncols) if slot else ax.get_position().width
    inches = share * ax.figure.bbox.width / ax.figure.dpi
    write_title(ax, wrapped(text, max(16, int(0.8 * inches / LETTER))), FONT_SIZE + 1)


def write_title(ax: Axes, text: str, size: float) -> None:
    """Unless a title is given its height, matplotlib makes and measures even hidden ticks to keep clear."""
    if ax.axison:
        ax.set_title(text, fontsize=size)
    else:
        ax.set_title(text, fontsize=size, y=1)


def write(ax: Axes, place: Sequence[float], text: str, box: Style | None = None, **style: Any) -> Any:
    """Centred text, in a rounded box if its style is given."""
    rounded = None if box is None else {"boxstyle": "round,pad=0.3", "fc": PAPER, "ec": "none"} | box
    defaults = {"ha": "center", "va": "center", "fontsize": FONT_SIZE, "color": INK, "zorder": 8}
    drawing: Any = ax  # 3D axes take one more coordinate.
    return drawing.text(*place, text, **themed(ax, defaults | style | {"bbox": rounded}))


def legend_entries(ax: Axes, key: Key) -> tuple[list[Any], list[str]]:
    from matplotlib.lines import Line2D

    return [Line2D([], [], **themed(ax, style)) for _, style in key], [text for text, _ in key]


def add_legend(ax: Axes, key: Key, columns: int = 2, gap: float = 4) -> None:
    """A legend `gap` points under the axes, where it hides nothing."""
    from matplotlib.transforms import ScaledTranslation

    if key:
        ax.legend(
            *legend_entries(ax, key),
            loc="upper center",
            bbox_to_anchor=(0.5, 0),
            bbox_transform=ax.transAxes + ScaledTranslation(0, -gap / 72, ax.figure.dpi_scale_trans),
            ncols=columns,
            fontsize=FONT_SIZE - 0.5,
            frameon=False,
            labelspacing=0.7,
            handlelength=2.4,
            columnspacing=1.4,
        )


def share_legend(ax: Axes, key: Key, columns: int | None = None) -> None:
    """One legend under all the panels of a figure. By default it has as many columns as fit."""
    figure: Any = ax.figure
    widest = max(len(text) for text, _ in key) * LETTER + 0.5
    figure.legend(
        *legend_entries(ax, key),
        loc="outside lower center",
        ncols=columns or max(1, int(figure.get_figwidth() / widest)),
        fontsize=FONT_SIZE - 0.5,
        frameon=False,
    )


def swatch(fill: str, edge: str = GREY, width: float = 0.8) -> Style:
    """The legend's sign for a filled area."""
    return {"ls": "", "marker": "s", "ms": 10, "mfc": fill, "mec": edge, "mew": width}


def shade(number: int, count: int) -> tuple[Any, str]:
    """A colour from a scale that darkens evenly, also in grey, and a colour for text on it."""
    from matplotlib import colormaps

    share = number / max(1, count - 1)
    return colormaps["cividis_r"](share), ON_LIGHT if share < 0.5 else ON_DARK


def to_tikz(drawing: Axes | Figure) -> str:
    r"""A figure, or the one that some axes belong to, as a standalone TikZ document for pdflatex.

    Its `tikzpicture` can be copied into a paper that loads tikz, amsmath and amssymb.

    >>> import ringlab as rl
    >>> print(to_tikz(rl.plot_lattice("Z/12")))
    \documentclass[tikz,border=3pt]{standalone}...
    \end{document}
    """
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

    from ringlab.plots.tikz import tikz_document

    if not isinstance(drawing, Axes | Figure):
        raise InputError(f"expected the axes that a plot function returns, not {shorten(repr(drawing))}")
    return tikz_document(drawing.figure.figure)


def render(draw: Callable[[], Axes], file_format: str, dpi: int = 150) -> bytes:
    """The file of a figure. It opens no window, and the same figure gives the same bytes."""
    from matplotlib import rc_context

    token = _offscreen.set(True)
    try:
        figure: Any = draw().figure
    finally:
        _offscreen.reset(token)
    if file_format == "tex":
        return to_tikz(figure).encode()
    undated = {"svg": {"Date": None}, "pdf": {"CreationDate": None}}.get(file_format)
    with rc_context({"svg.hashsalt": "ringlab", "pdf.fonttype": 42}), io.BytesIO() as file:
        figure.savefig(file, format=file_format, dpi=dpi, bbox_inches="tight", metadata=undated)
        return file.getvalue()
