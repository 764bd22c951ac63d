"""Addition and multiplication tables."""

from __future__ import annotations

from ringlab.errors import InputError
from ringlab.markup import shorten
from ringlab.plots.canvas import GREY, ON_LIGHT, Axes, label, ring_label, shade
from ringlab.plots.diagram import Diagram, extent
from ringlab.rings import Ring, as_ring

_WIDEST = 13


def plot_table(ring: Ring | str, ax: Axes | None = None, *, operation: str = "*") -> Axes:
    """Draw the table of "*" or "+". Each element has its own shade, and 0 is white.

    The cells are named while the names fit. The top row and the left column hold the operands.

    >>> [text.get_text() for text in plot_table("Z/2", operation="+").texts]
    ['+', '0', '1', '0', '0', '1', '1', '1', '0']
    """
    ring = as_ring(ring)
    if operation not in ("*", "+"):
        raise InputError(f"the operation is '*' or '+', not {shorten(repr(operation))}")
    table = ring.multiplication_table() if operation == "*" else ring.addition_table()
    size = len(table)
    looks = {a: shade(i, size) if a else ((1, 1, 1, 1), ON_LIGHT) for i, a in enumerate(table.elements)}
    names = {a: label(a).replace(" ", "") for a in table.elements}
    wide, high = max(0.36, *(extent(name)[0] - 0.05 for name in names.values())), 0.36
    named = wide * (size + 1) <= _WIDEST and size <= 32
    if not named:
        wide = high = 6 / (size + 1)
    gap = 0.07
    width, height = wide * (size + 1) + gap, high * (size + 1) + gap
    title = f"{'Multiplication' if operation == '*' else 'Addition'} in {ring_label(ring)}"
    diagram = Diagram(ax, width, height, title, [])
    if named:
        diagram.text((wide / 2, height - high / 2), label(operation), 1.3)
    blocks = [(wide + gap, height, [table.elements])]
    blocks += [(0, size * high, [(a,) for a in table.elements]), (wide + gap, size * high, list(table.rows))]
    for left, top, rows in blocks:
        area = left, left + wide * len(rows[0]), top - high * len(rows), top
        diagram.ax.imshow([[looks[a][0] for a in row] for row in rows], extent=area, interpolation="none")
        diagram.ax.fill_between(area[:2], *area[2:], fc="none", ec=GREY, lw=0.6, clip_on=False)
    if named:
        lines = [
            (None, *table.elements),
            *((a, *row) for a, row in zip(table.elements, table.rows, strict=True)),
        ]
        for i, row in enumerate(lines):
            for j, a in enumerate(row):
                if a is not None:
                    x = wide * (j + 0.5) + (gap if j > 0 else 0)
                    y = height - high * (i + 0.5) - (gap if i > 0 else 0)
                    diagram.text((x, y), names[a], color=looks[a][1], in_layout=False)
    diagram.ax.set(xlim=(0, width), ylim=(0, height))
    return diagram.ax
