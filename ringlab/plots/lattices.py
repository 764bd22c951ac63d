"""Hasse diagrams."""

from __future__ import annotations

from typing import TYPE_CHECKING

from more_itertools import map_reduce

from ringlab.budget import require_within
from ringlab.errors import InputError
from ringlab.markup import shorten
from ringlab.plots.canvas import GREY, INK, RED, Key, Style, label, ring_label, swatch, wrapped
from ringlab.plots.diagram import Diagram, Spot, extent, untangle
from ringlab.properties import Lattice, annihilator_lattice, generated_lattice, ideal_lattice
from ringlab.rings import Ideal, Ring

if TYPE_CHECKING:
    from matplotlib.axes import Axes

KINDS = {"ideals": ideal_lattice, "annihilators": annihilator_lattice, "generated": generated_lattice}
_WIDEST, _TALLEST, _LONG = 13, 13, 18
_COVER: Style = {"color": GREY, "lw": 0.9}
_MARKED: Style = {"fc": "#fde3cf", "ec": RED, "lw": 2}


def plot_lattice(lattice: Lattice | Ring | str, ax: Axes | None = None, *, kind: str = "ideals") -> Axes:
    """Draw the Hasse diagram of a lattice, and mark a diamond or pentagon if it is not distributive.

    For a ring, `kind` chooses its "ideals", its "annihilators", or the lattice L'_R that those have
    "generated". Where the names would not fit, the ideals are dots.

    >>> [text.get_text() for text in plot_lattice("Z/8").texts]
    ['(0)', '(4)', '(2)', '(1)']
    """
    if not isinstance(kind, str) or kind not in KINDS:
        raise InputError(f"the kind of lattice is one of {', '.join(KINDS)}, not {shorten(repr(kind))}")
    heading = "" if isinstance(lattice, Lattice) else f"{kind.replace('generated', 'L′').capitalize()} of "
    lattice = lattice if isinstance(lattice, Lattice) else KINDS[kind](lattice)
    require_within("listing", len(lattice) ** 2 // 4, f"a Hasse diagram of {len(lattice):,} ideals")
    members = lattice.members
    number = {member: i for i, member in enumerate(members)}
    edges = [(number[small], number[large]) for small, large in lattice.covers()]
    heights = [0] * len(members)
    for u, v in edges:
        heights[v] = max(heights[v], heights[u] + 1)
    rows = untangle(list(map_reduce(range(len(members)), heights.__getitem__).values()), edges)
    found = lattice.obstruction()
    marked = {number[ideal] for ideal in (found.bottom, *found.middle, found.top)} if found else set()

    powers = _radical_powers(lattice.ring)
    names = [wrapped(_name(member, powers), _LONG) for member in members]
    cells = [max(extent(names[i])[0] for i in row) + 0.12 for row in rows]
    width = max(cell * len(row) for cell, row in zip(cells, rows, strict=True))
    step = max(extent(name)[1] for name in names) + 0.3 + min(0.3, width / 30)
    if not (named := width <= _WIDEST and step * len(rows) <= _TALLEST):
        width, step = min(9, 0.3 * max(map(len, rows))), min(0.7, 8 / len(rows))
        cells = [width / len(row) for row in rows]
    spots: dict[int, Spot] = {}
    for height, (cell, row) in enumerate(zip(cells, rows, strict=True)):
        apart = max(cell, min(width / len(row), 1.1))
        spots |= {
            v: (width / 2 + apart * (i - (len(row) - 1) / 2), step * (height + 0.5))
            for i, v in enumerate(row)
        }

    key: Key = [(f"a {found.kind}: not distributive", swatch(_MARKED["fc"], RED, 2))] if found else []
    if named and any(
        name != wrapped(label(member), _LONG) for name, member in zip(names, members, strict=True)
    ):
        key += [(f"{_radical_name(lattice.ring)} = {label(powers[0], 30)}", {"ls": ""})] * bool(powers)
    diagram = Diagram(ax, width, step * len(rows), heading + ring_label(lattice.ring), key)
    if named:
        for i, name in enumerate(names):
            diagram.box(spots[i], name, **(_MARKED if i in marked else {}))
    else:
        diagram.dots([spots[i] for i in spots if i not in marked], INK, 4)
        diagram.dots([spots[i] for i in marked], RED, 9)
    # An edge runs between two rows. One that skips a row bends, to miss the ideals there.
    half = [named * extent(name)[1] / 2 for name in names]
    straight = []
    for u, v in edges:
        (a, b), (c, d) = spots[u], spots[v]
        if named and heights[v] > heights[u] + 1:
            diagram.link(spots[u], spots[v], _COVER, bend=0.25 if a + c >= width else -0.25)
        else:
            straight.append(((a, b + half[u]), (c, d - half[v])))
    diagram.lines(straight, _COVER)
    return diagram.ax


def _radical_name(ring: Ring) -> str:
    return "𝔪" if "M" in ring.names else "M"


def _radical_powers(ring: Ring) -> list[Ideal]:
    """M, M^2, ... while they are not zero, if there are several generators to save by them."""
    powers = [ring.radical()] * (len(ring.radical().generators) > 1)
    while powers and (following := powers[-1] * powers[0]).order > 1:
        powers.append(following)
    return powers


def _name(ideal: Ideal, powers: list[Ideal]) -> str:
    """The generators, with a power of the radical for most of them if they are many."""
    inside = next((k for k, power in enumerate(powers) if power <= ideal), None)
    if inside is None or len(label(ideal)) <= _LONG - 6:
        return label(ideal)
    rest = ", ".join(str(a) for a in ideal.generators if a not in powers[inside])
    power = _radical_name(ideal.ring) + f"^{inside + 1}" * bool(inside)
    return min(label(ideal, 200), label(f"({rest}) +\u00a0" * bool(rest) + power), key=len)
