"""The counts of a census or a search."""

from __future__ import annotations

from itertools import cycle
from typing import Any

from ringlab.algebra.integers import order_text
from ringlab.errors import InputError
from ringlab.markup import shorten
from ringlab.plots.canvas import (
    BLUE,
    FONT_SIZE,
    GREEN,
    GREY,
    INK,
    ORANGE,
    PURPLE,
    RED,
    SKY,
    Axes,
    axes_for,
    label,
    set_title,
    themed,
    wrapped,
)
from ringlab.small_rings.census.results import Results

_LETTERS_ACROSS = 56


def _size_label(size: int) -> str:
    """A short label: the number, a power of a prime, or else two digits and a power of ten."""
    text = order_text(size).removeprefix("about ")
    if text.isdigit() and size >= 10**7:
        text = f"{size:.1e}".replace("+0", "").replace("+", "")
    return label(text)


def _bars(ax: Axes, row: dict[str, Any], columns: list[str]) -> None:
    ax.bar_label(ax.barh(columns, [row[column] for column in columns], color=BLUE), padding=3)
    ax.invert_yaxis()
    ax.locator_params(axis="x", integer=True)
    ax.set_xlabel("rings")


def _lines(ax: Axes, rows: list[dict[str, Any]], columns: list[str], measure: str) -> None:
    """The count in each column against the order or the dimension. Large counts get a logarithmic scale."""
    # Properties with the same counts share a line, or one would hide the others.
    series: dict[tuple[int, ...], list[str]] = {}
    for column in columns:
        series.setdefault(tuple(row[column] for row in rows), []).append(column)
    sizes = [row[measure] for row in rows]
    consecutive = measure == "dimension"
    # Orders may lie too far apart for any scale, so they are spaced evenly.
    places = sizes if consecutive else list(range(len(sizes)))
    colours = cycle([INK, BLUE, ORANGE, GREEN, RED, PURPLE, SKY, GREY])
    for counts, marker in zip(sorted(series, key=sum, reverse=True), cycle("os^vDP<>X"), strict=False):
        ax.plot(
            places,
            counts,
            marker=marker,
            markersize=4,
            linewidth=1.2 if consecutive else 0.5,
            label=wrapped(", ".join(series[counts]), 30),
            **themed(ax, {"color": next(colours)}),
        )
    if consecutive:
        ax.locator_params(axis="x", integer=True)
    else:
        step = -(-len(sizes) // 20)
        # Counted from the end, where a search found its ring.
        names = [_size_label(size) for size in sizes[::-step]]
        is_crowded = len(names) * (1 + max(map(len, names))) > _LETTERS_ACROSS
        ax.set_xticks(places[::-step], names, rotation=90 if is_crowded else 0)
    most = max(map(max, series))
    if most > 20:
        ax.set_yscale("symlog", linthresh=1, linscale=0.3)
    else:
        ax.locator_params(axis="y", integer=True)
    ax.set(xlabel=measure, ylabel="rings", ylim=(-0.3, 1.5 * most if most > 20 else most + 0.5))
    ax.legend(loc="upper left", bbox_to_anchor=(1, 1), frameon=False, fontsize=FONT_SIZE)


def plot_census(results: Results, ax: Axes | None = None) -> Axes:
    """Plot the `rows` of a census or a search: bars for one order or dimension, and lines for several.

    >>> import ringlab as rl
    >>> plot_census(rl.take_census(rl.LocalRings(8))).get_xlabel()
    'rings'
    """
    if not isinstance(results, Results):
        raise InputError(f"expected what take_census or search returns, not {shorten(repr(results))}")
    ax = axes_for(ax, 8, 4.5)
    rows = [row for row in results.rows if row["total"]]
    if not rows:
        rows = results.rows[-1:]
    columns = ["total", *results.columns]
    if results.undecided:
        columns.append("undecided")
    if len(rows) == 1:
        _bars(ax, rows[0], columns)
    else:
        _lines(ax, rows, columns, results.coverage.family.measure)
    ax.spines[["top", "right"]].set_visible(False)
    set_title(ax, label(results.summary(), 1000))
    return ax
