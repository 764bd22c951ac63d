"""Hasse diagrams."""

from __future__ import annotations

from math import isqrt
from typing import NamedTuple

from more_itertools import map_reduce

from ringlab.budget import current_limits, limits, require_within
from ringlab.errors import InputError, LimitError, TimeLimitError
from ringlab.markup import shorten
from ringlab.minlin.arguments import expect
from ringlab.plots.canvas import (
    BLUSH,
    GREY,
    INK,
    RED,
    Axes,
    Key,
    Spot,
    Style,
    label,
    ring_label,
    ring_name,
    swatch,
    wrapped,
)
from ringlab.plots.diagram import Diagram, extent, untangle
from ringlab.properties import Lattice, annihilator_lattice, generated_lattice, ideal_lattice
from ringlab.properties.lattices import Obstruction
from ringlab.rings import Ideal, Ring, as_ring

KINDS = {"ideals": ideal_lattice, "annihilators": annihilator_lattice, "generated": generated_lattice}
_WIDEST, _TALLEST, _LONG = 13, 13, 18
_COVER: Style = {"color": GREY, "lw": 0.9}
_MARKED: Style = {"fc": BLUSH, "ec": RED, "lw": 2}


class _Layout(NamedTuple):
    """The row of each ideal, and where it stands, in inches. If the names do not fit, the ideals are dots."""

    heights: list[int]
    spots: dict[int, Spot]
    is_named: bool
    width: float
    height: float


def plot_lattice(
    lattice: Lattice | Ring | str,
    ax: Axes | None = None,
    *,
    kind: str = "ideals",
    mark: Obstruction | None = None,
) -> Axes:
    """Draw the Hasse diagram of a lattice, and mark a diamond or pentagon if it is not distributive.

    For a ring, `kind` chooses its "ideals", its "annihilators", or the lattice L'_R that those have
    "generated". Where the names would not fit, the ideals are dots. `mark` is the sublattice to mark,
    if the first that is found will not do.

    >>> [text.get_text() for text in plot_lattice("Z/8").texts]
    ['(0)', '(4)', '(2)', '(1)']
    """
    if not isinstance(kind, str) or kind not in KINDS:
        raise InputError(f"the kind of lattice is one of {', '.join(KINDS)}, not {shorten(repr(kind))}")
    heading = ""
    if not isinstance(lattice, Lattice):
        heading = "L′ of " if kind == "generated" else f"{kind.capitalize()} of "
        lattice = _ideal_lattice(lattice) if kind == "ideals" else KINDS[kind](lattice)
    require_within("listing", len(lattice) ** 2 // 4, f"a Hasse diagram of {len(lattice):,} ideals")

    # Number the ideals, and find those to mark.
    members = lattice.members
    number = {member: i for i, member in enumerate(members)}
    edges = [(number[small], number[large]) for small, large in lattice.covers()]
    found = lattice.obstruction() if mark is None else expect(mark, Obstruction, "the mark")
    corners = (found.bottom, *found.middle, found.top) if found else ()
    if not all(ideal in number for ideal in corners):
        raise InputError("the sublattice to mark has an ideal that is not in the lattice")
    marked = {number[ideal] for ideal in corners}

    powers = _radical_powers(lattice.ring)
    names = [wrapped(_name(member, powers), _LONG) for member in members]
    layout = _layout(names, edges)
    key: Key = []
    if found:
        key.append((f"a {found.kind}: not distributive", swatch(_MARKED["fc"], RED, 2)))
    if layout.is_named and names != [wrapped(label(member), _LONG) for member in members] and powers:
        key.append((f"{_radical_name(lattice.ring)} = {label(powers[0], 30)}", {"ls": ""}))

    diagram = Diagram(ax, layout.width, layout.height, heading + ring_label(lattice.ring), key)
    _draw_ideals(diagram, layout, names, marked)
    _draw_covers(diagram, layout, names, edges)
    return diagram.ax


def _layout(names: list[str], edges: list[tuple[int, int]]) -> _Layout:
    """Put each ideal in the row of the longest chain below it, and centre the rows."""
    heights = [0] * len(names)
    for u, v in edges:
        heights[v] = max(heights[v], heights[u] + 1)
    rows = untangle(list(map_reduce(range(len(names)), heights.__getitem__).values()), edges)

    cells = [max(extent(names[i])[0] for i in row) + 0.12 for row in rows]
    width = max(cell * len(row) for cell, row in zip(cells, rows, strict=True))
    step = max(extent(name)[1] for name in names) + 0.3 + min(0.3, width / 30)
    is_named = width <= _WIDEST and step * len(rows) <= _TALLEST
    if not is_named:
        width, step = min(9, 0.3 * max(map(len, rows))), min(0.7, 8 / len(rows))
        cells = [width / len(row) for row in rows]

    spots: dict[int, Spot] = {}
    for height, (cell, row) in enumerate(zip(cells, rows, strict=True)):
        apart = max(cell, min(width / len(row), 1.1))
        for i, v in enumerate(row):
            spots[v] = width / 2 + apart * (i - (len(row) - 1) / 2), step * (height + 0.5)
    return _Layout(heights, spots, is_named, width, step * len(rows))


def _draw_ideals(diagram: Diagram, layout: _Layout, names: list[str], marked: set[int]) -> None:
    spots = layout.spots
    if layout.is_named:
        for i, name in enumerate(names):
            diagram.box(spots[i], name, **(_MARKED if i in marked else {}))
    else:
        diagram.dots([spots[i] for i in spots if i not in marked], INK, 4)
        diagram.dots([spots[i] for i in marked], RED, 9)


def _draw_covers(diagram: Diagram, layout: _Layout, names: list[str], edges: list[tuple[int, int]]) -> None:
    """An edge runs between two rows. One that skips a row bends, to miss the ideals there."""
    half = [extent(name)[1] / 2 if layout.is_named else 0 for name in names]
    straight = []
    for u, v in edges:
        (a, b), (c, d) = layout.spots[u], layout.spots[v]
        if layout.is_named and layout.heights[v] > layout.heights[u] + 1:
            diagram.link((a, b), (c, d), _COVER, bend=0.25 if a + c >= layout.width else -0.25)
        else:
            straight.append(((a, b + half[u]), (c, d - half[v])))
    diagram.lines(straight, _COVER)


def _ideal_lattice(ring: Ring | str) -> Lattice:
    """The listing stops once the ideals are too many to draw."""
    ring, most = as_ring(ring), isqrt(4 * current_limits().listing)
    try:
        with limits(listing=most):
            return ideal_lattice(ring)
    except TimeLimitError:
        raise
    except LimitError:
        raise LimitError(
            f"{ring_name(ring)} has more than {most:,} ideals, too many to draw within the limit "
            "`listing`. Draw its annihilators instead: kind='annihilators', or --figure annihilators"
        ) from None


def _radical_name(ring: Ring) -> str:
    return "𝔪" if "M" in ring.names else "M"


def _radical_powers(ring: Ring) -> list[Ideal]:
    """M, M^2, ... while they are not zero, if there are several generators to save by them."""
    return ring.radical().powers()[1:-1] if len(ring.radical().generators) > 1 else []


def _name(ideal: Ideal, powers: list[Ideal]) -> str:
    """The generators, with a power of the radical for most of them if they are many."""
    inside = next((k for k, power in enumerate(powers) if power <= ideal), None)
    if inside is None or len(label(ideal)) <= _LONG - 6:
        return label(ideal)
    rest = ", ".join(str(a) for a in ideal.generators if a not in powers[inside])
    text = _radical_name(ideal.ring)
    if inside > 0:
        text += f"^{inside + 1}"
    if rest:
        text = f"({rest}) +\u00a0{text}"
    return min(label(ideal, 200), label(text), key=len)
