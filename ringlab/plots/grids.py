"""The rings of a sweep as a grid, with the class of each."""

from collections.abc import Mapping, Sequence
from math import ceil
from typing import Any

from ringlab.algebra.integers import order_text
from ringlab.certificates.implications import APPROXIMABLE, FPT, GENERAL, MONOMIAL, PROSE, property_name
from ringlab.errors import InputError
from ringlab.markup import shorten
from ringlab.plots.canvas import (
    BLUE,
    FONT_SIZE,
    GREEN,
    GREY,
    ON_DARK,
    ON_LIGHT,
    ORANGE,
    PURPLE,
    RED,
    SKY,
    YELLOW,
    Axes,
    Key,
    add_legend,
    axes_for,
    label,
    panels_for,
    set_title,
    share_legend,
    swatch,
    themed,
    wrapped,
    write,
)

Row = Mapping[str, Any]
# Each class has a sign, a fill, and the answers that put a ring into it. A ring takes the first that fits.
_CLASSES = {
    "field": ("F", "#00304d", {"field": "yes"}),
    "chain ring": ("C", BLUE, {"chain": "yes", "field": "no"}),
    "Bergen": ("B", SKY, {"bergen": "yes", "chain": "no"}),
    "lineal, with a majority": ("LM", GREEN, {"lineal": "yes", "majority": "yes", "bergen": "no"}),
    "majority, not lineal": ("M", YELLOW, {"majority": "yes", "lineal": "no"}),
    "lineal, no majority": ("L", PURPLE, {"lineal": "yes", "majority": "no"}),
    "Helly only": ("H", ORANGE, {"helly": "yes", "lineal": "no", "majority": "no"}),
    "not Helly": ("×", RED, {"helly": "no"}),
}
_UNDECIDED, _NO_RING = ("?", "#c8c8c8"), ("", ON_DARK)
_MOST_PANELS, _MOST_SIGNS, _MOST_TICKS = 24, 30, 15


def _classes(row: Row, show: str) -> dict[str, tuple[str, str, Mapping[str, object]]]:
    """The classes to tell apart: those of all rings, or the answers for one property."""
    known = [name for name in (*GENERAL, *MONOMIAL, APPROXIMABLE, FPT) if name in row]
    if not show and set(GENERAL) <= {"local", *known}:
        return {**_CLASSES, "no finite ring": (*_NO_RING, {"helly": None}), "undecided": (*_UNDECIDED, {})}
    name = str(property_name(show)) if show or len(known) != 1 else known[0]
    if name not in known:
        raise InputError(
            f"give one of the properties of this sweep as show=: {', '.join(known) or 'it has none'}"
        )
    looks = {"yes": ("✓", SKY), "no": ("×", RED), "open": ("o", YELLOW), "undecided": _UNDECIDED}
    classes = {
        f"{PROSE.get(name, name)}: {answer}": (*look, {name: answer}) for answer, look in looks.items()
    }
    return {**classes, "does not apply": (*_NO_RING, {})}


def _axes_letters(letters: Sequence[str], given: Sequence[str | None]) -> list[str]:
    """The letters across and upwards. By default they are the last two."""
    chosen = [letter for letter in given if letter is not None] or list(letters[-2:])
    if not all(letter in letters for letter in chosen) or len(set(chosen)) < len(chosen):
        raise InputError(
            f"the axes are different letters among {', '.join(letters)}, not {shorten(str(chosen))}"
        )
    return chosen


def _value_label(value: object) -> str:
    return label(order_text(value) if isinstance(value, int) and value > 10**20 else value, 24)


def _draw(ax: Axes, cells: Mapping[tuple[int, int], tuple[str, str]], ticks: Mapping[str, list[Any]]) -> None:
    """One panel, from the sign and the fill of each cell, and the values of the letter on each axis."""
    from matplotlib.collections import PolyCollection
    from matplotlib.colors import to_rgb

    cells = {place: (sign, themed(ax, {"fc": fill})["fc"]) for place, (sign, fill) in cells.items()}
    corners = ((-0.5, -0.5), (0.5, -0.5), (0.5, 0.5), (-0.5, 0.5))
    squares = [[(x + dx, y + dy) for dx, dy in corners] for x, y in cells]
    width, height = (1 + max(places) for places in zip(*cells, strict=True))
    ax.add_collection(PolyCollection(squares, fc=[fill for _, fill in cells.values()], ec=GREY, lw=0.3))
    ax.set(xlim=(-0.5, width - 0.5), ylim=(-0.5, height - 0.5), aspect="equal", yticks=[])
    if max(width, height) <= _MOST_SIGNS:
        size = min(FONT_SIZE, 150 / max(width, height))
        for place, (sign, fill) in cells.items():
            ink = ON_LIGHT if sum(to_rgb(fill)) > 1.2 else ON_DARK
            write(ax, place, sign, color=ink, fontsize=size, in_layout=False)
    for axis, (letter, values) in zip((ax.xaxis, ax.yaxis), ticks.items(), strict=False):
        places = range(0, len(values), ceil(len(values) / _MOST_TICKS))
        names = [_value_label(values[place]) for place in places]
        is_crowded = axis is ax.xaxis and max(map(len, names)) > (5 if len(names) <= 8 else 3)
        axis.set_ticks(places, names, fontsize=FONT_SIZE, rotation=90 if is_crowded else 0)
        axis.set_label_text(label(letter))


def plot_grid(
    rows: Sequence[Row],
    text: str,
    letters: Sequence[str],
    axes: Sequence[str | None],
    ax: Axes | None,
    show: str,
) -> Axes:
    """The figure of `Sweep.plot`."""
    classes = _classes(rows[0], show)
    ticks = {
        letter: list(dict.fromkeys(row[letter] for row in rows)) for letter in _axes_letters(letters, axes)
    }
    places = [(letter, {value: i for i, value in enumerate(values)}) for letter, values in ticks.items()]
    panels: dict[tuple[Any, ...], dict[tuple[int, int], tuple[str, str]]] = {}
    met = set()
    for row in rows:
        name = next(name for name, (*_, answers) in classes.items() if answers.items() <= row.items())
        x, y, *_ = [*(place[row[letter]] for letter, place in places), 0]
        others = tuple((letter, row[letter]) for letter in letters if letter not in ticks)
        panels.setdefault(others, {})[x, y] = classes[name][:2]
        met.add(name)
    if len(panels) > (_MOST_PANELS if ax is None else 1):
        room = f"a figure holds {_MOST_PANELS}" if ax is None else "axes of your own hold one"
        raise InputError(
            f"the other letters make {len(panels):,} panels, and {room}: sweep over fewer values"
        )

    key: Key = [
        (f"{sign}  {name}".strip(), swatch(fill)) for name, (sign, fill, _) in classes.items() if name in met
    ]
    title = label(" ".join(text.split()), 300)
    across, up, *_ = [*map(len, ticks.values()), 1]
    step = min(0.42, (7 if len(panels) == 1 else 3.6) / max(across, up))
    if ax is None:
        drawn = panels_for(len(panels), step * across + 0.7, step * up + 0.8)
    else:
        drawn = [axes_for(ax, 0, 0)]
    for panel, (others, cells) in zip(drawn, panels.items(), strict=True):
        _draw(panel, cells, ticks)
        values = [f"{label(letter)} = {_value_label(value)}" for letter, value in others]
        set_title(panel, ", ".join(values if ax is None else [title, *values]))
    if ax is None:
        figure: Any = drawn[0].figure
        figure.suptitle(wrapped(title, int(11 * figure.get_figwidth())), fontsize=FONT_SIZE + 2)
        share_legend(drawn[0], key)
    else:
        upright = [len(tick.get_text()) for tick in ax.get_xticklabels() if tick.get_rotation()]
        add_legend(ax, key, gap=34 + 5 * max(upright, default=0))
    return drawn[0]
