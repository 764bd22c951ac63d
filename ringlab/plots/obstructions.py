"""What makes MinLin hard: a tangle, and the gadget that a magic square gives."""

from __future__ import annotations

from math import sqrt

from ringlab.certificates import MagicSquare, Tangle
from ringlab.errors import InputError
from ringlab.markup import shorten
from ringlab.minlin.reductions import PairedCutToMin2Lin, PairedMinCut
from ringlab.plots.canvas import (
    BLUE,
    GREEN,
    GREY,
    INK,
    ORANGE,
    RED,
    Axes,
    Key,
    Style,
    label,
    ring_label,
    wrapped,
)
from ringlab.plots.diagram import Diagram
from ringlab.properties import find_tangle
from ringlab.rings import Ring, as_ring

_SIDE, _RADIUS = 3.3, 0.52
_GADGET = {"u1": (0.5, 2.8), "v1": (4.5, 2.8), "u2": (0.5, 0.3), "v2": (4.5, 0.3)}
_GADGET |= {"xp": (1.6, 1.55), "yp": (3.4, 1.55)}
_SUBSCRIPTS = str.maketrans("12p", "₁₂ₚ")
_KINDS: dict[str, tuple[str, Style]] = {
    "pair": ("the two edges of the pair", {"color": GREY, "lw": 1.2, "ls": (0, (4, 3))}),
    "crisp": ("crisp: equal after multiplying by the label", {"color": INK, "lw": 1.2}),
    "soft": ("equal, or deleted at cost 1", {"color": RED, "lw": 3}),
}


def plot_tangle(tangle: Tangle | Ring | str, ax: Axes | None = None) -> Axes:
    """Draw a tangle, or one of a ring, as three sets. A corner shows an element that two share.

    >>> plot_tangle("GF(2)[x,y]/(x^2, y^2)").get_title()
    'A tangle in GF(2)[x,y]/(x², y²)'
    """
    from matplotlib.colors import to_rgba
    from matplotlib.patches import FancyBboxPatch
    from matplotlib.transforms import Affine2D

    if not isinstance(tangle, Tangle):
        ring = as_ring(tangle)
        if (found := find_tangle(ring)) is None:
            raise InputError(f"{shorten(str(ring))} is Helly, so it has no tangle to draw")
        tangle = found
    tangle.check(tangle.a.ring)
    first, second, third = tangle.cosets()
    names = [f"Ann({tangle.a})", f"Ann({tangle.b})", f"{tangle.d} + Ann({tangle.c})"]
    sets = [str(first.ideal), str(second.ideal), f"{tangle.d} + {third.ideal}"]
    looks: list[Style] = [{"color": c, "ls": s} for c, s in ((BLUE, "-"), (ORANGE, "--"), (GREEN, "-."))]
    key: Key = [
        (f"{letter} = {label(name, 40)} = {label(members, 40)}", look)
        for letter, name, members, look in zip("ABC", names, sets, looks, strict=True)
    ]
    pad, rise = _RADIUS + 0.05, _SIDE * sqrt(3) / 2
    left, right, top = (pad, pad), (pad + _SIDE, pad), (pad + _SIDE / 2, pad + rise)
    diagram = Diagram(ax, _SIDE + 2 * pad, rise + 2 * pad, f"A tangle in {ring_label(tangle.a.ring)}", key)
    bands = (left, top, 60), (right, top, 120), (left, right, 0)
    for letter, (start, end, angle), look in zip("ABC", bands, looks, strict=True):
        turned = Affine2D().rotate_deg(angle).translate(*start) + diagram.ax.transData
        paint = {"fc": to_rgba(look["color"], 0.16), "ec": look["color"], "ls": look["ls"], "lw": 1.4}
        diagram.ax.add_artist(
            FancyBboxPatch((0, 0), _SIDE, 0, f"round,pad={_RADIUS}", transform=turned, **paint)
        )
        diagram.text(((start[0] + end[0]) / 2, (start[1] + end[1]) / 2), letter, 1.7)
    for corner, meet in ((top, first & second), (left, first & third), (right, second & third)):
        assert meet is not None  # The tangle was checked above.
        diagram.text(corner, wrapped(label(meet.representative, 36), 12), 1.1)
    diagram.text((top[0], pad + rise / 3), "nothing is\nin all three", color=GREY)
    return diagram.ax


def plot_gadget(square: MagicSquare | Ring | str, ax: Axes | None = None) -> Axes:
    """Draw the equations that stand for a pair of edges (Figure 4), from a magic square or its ring.

    >>> sorted({text.get_text() for text in plot_gadget("Z/6").texts})[:3]
    ['3', '4', '=']
    """
    ring, given = (square.a.ring, square) if isinstance(square, MagicSquare) else (as_ring(square), None)
    gadget = PairedCutToMin2Lin(PairedMinCut([((0, 1), (2, 3))]), ring, given).gadget(0)
    spots = {name: _GADGET[role] for name, role in gadget.nodes(data="role")}
    diagram = Diagram(ax, 5, 3.1, f"The gadget over {ring_label(ring)}", list(_KINDS.values()))
    for name, role in gadget.nodes(data="role"):
        diagram.box(spots[name], role.translate(_SUBSCRIPTS))
    for u, v, edge in gadget.edges(data=True):
        middle = diagram.link(spots[u], spots[v], _KINDS[edge["kind"]][1])
        if edge["kind"] != "pair":
            text = "=" if edge["kind"] == "soft" else wrapped(label(edge["multiplier"], 32), 16)
            diagram.text(middle, text, 1.1, {})
    return diagram.ax
