"""Tables for a terminal and for a notebook. Whatever a user typed stays text in both."""

import csv
import io
import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from decimal import Decimal
from html import escape
from itertools import islice
from textwrap import fill
from typing import Any

from ringlab.stored import storable

# A spreadsheet skips blanks before the sign that opens a formula, and some read its wide forms too.
_FORMULA = re.compile(r"[\t\r\n]|[\s\x00-\x1f\ufeff]*[-=+@＝＋－＠]")
MOST_ROWS = 60
"""A table shows no more rows than this, and says how many it leaves out."""
_AT_SPACES: dict[str, Any] = {"break_long_words": False, "break_on_hyphens": False}
_is_whole = ContextVar("whole tables", default=False)


@storable("html", lambda html: (str(html),))
class Html(str):
    """Markup that ringlab made, and that a table therefore takes as it is."""


class Name(str):
    """What a user calls a ring. LaTeX sets it as words, and looks for no formula in it."""


def html(value: object) -> Html:
    """Any value as HTML. Dollar signs are isolated, or a notebook would typeset what lies between two."""
    if isinstance(value, Html):
        return value
    return Html(escape(str(value)).replace("$", "<span>$</span>").replace("\\", "<span>\\</span>"))


@contextmanager
def whole_tables(wanted: bool) -> Iterator[None]:
    """Inside the block, a table in text has all its rows. A program that reads it needs them."""
    token = _is_whole.set(wanted)
    try:
        yield
    finally:
        _is_whole.reset(token)


def _shown(rows: Iterable[Sequence[object]], total: int | None) -> tuple[list[Sequence[object]], str]:
    """The first rows, and a note on the others."""
    shown = list(islice(rows, MOST_ROWS + 1))
    if len(shown) <= MOST_ROWS:
        return shown, ""
    hidden = f"{total - MOST_ROWS:,} " if total is not None and total < 10**15 else ""
    return shown[:MOST_ROWS], f"... and {hidden}more rows"


def html_table(
    headers: Sequence[object],
    rows: Iterable[Sequence[object]],
    *,
    caption: object = "",
    total: int | None = None,
) -> Html:
    """A table of the first rows. `total` is the number of all rows, where it is known."""
    shown, note = _shown(rows, total)

    def line(tag: str, cells: Sequence[object]) -> str:
        style = "text-align:left;vertical-align:top"
        return "<tr>" + "".join(f'<{tag} style="{style}">{html(cell)}</{tag}>' for cell in cells) + "</tr>"

    title = f"<p>{html(caption)}</p>" if caption else ""
    foot = f'<tr><td colspan="{len(headers)}" style="text-align:left">{note}</td></tr>' if note else ""
    body = "".join(line("td", row) for row in shown)
    return Html(f"{title}<table><thead>{line('th', headers)}</thead><tbody>{body}{foot}</tbody></table>")


def text_table(
    headers: Sequence[object], rows: Iterable[Sequence[object]], *, total: int | None = None
) -> str:
    """The same as aligned text. The last column wraps to fit the page, and keeps its own line breaks."""
    from tabulate import tabulate

    cells, note = _cells(rows, total)
    if headers:
        cells.insert(0, list(map(str, headers)))
    widths = _leading_widths(cells)
    most = [None] * len(widths) + [_room_after(widths)] if cells else None
    table = tabulate(cells, tablefmt="plain", disable_numparse=True, maxcolwidths=most, **_AT_SPACES)
    return "\n".join([table, *note])


def text_list(rows: Iterable[Sequence[object]], *, total: int | None = None) -> str:
    """Paragraphs, each beside its labels. Short commands print these, as tabulate takes 50 ms to load."""
    cells, note = _cells(rows, total)
    widths, lines = _leading_widths(cells), []
    for *labels, text in cells:
        lead = "".join(map(str.ljust, labels, widths))
        wrapped = (fill(line, _room_after(widths), **_AT_SPACES) for line in text.split("\n"))
        lines.append((lead + "\n".join(wrapped).replace("\n", "\n" + " " * len(lead))).rstrip())
    return "\n".join([*lines, *note])


def _cells(rows: Iterable[Sequence[object]], total: int | None) -> tuple[list[list[str]], list[str]]:
    """The rows to print, and any line on the others."""
    shown, note = (list(rows), "") if _is_whole.get() else _shown(rows, total)
    return [list(map(str, row)) for row in shown], note.splitlines()


def _leading_widths(cells: list[list[str]]) -> list[int]:
    return [max(map(len, column)) + 2 for column in zip(*cells, strict=True)][:-1]


def _room_after(widths: list[int]) -> int:
    return max(40, 100 - sum(widths))


def column_blocks(
    rows: Sequence[Sequence[object]], widths: Sequence[float], room: float, keys: int
) -> Iterator[list[list[object]]]:
    """A wide table as several that each fit the room. They all begin with its first `keys` columns."""
    blocks, used = [list(range(keys))], sum(widths[:keys])
    for column in range(keys, len(widths)):
        if used + widths[column] > room and len(blocks[-1]) > keys:
            blocks.append(list(range(keys)))
            used = sum(widths[:keys])
        blocks[-1].append(column)
        used += widths[column]
    for block in blocks:
        yield [[row[column] for column in block] for row in rows]


def csv_text(rows: Iterable[Sequence[object]]) -> str:
    """Rows as CSV. Text that a spreadsheet would run gets an apostrophe before it."""

    def cell(value: object) -> str:
        if value is None:
            return ""
        if type(value) is int:
            return f"{Decimal(value):f}"  # `str` refuses more than 4,300 digits.
        return f"'{value}" if _FORMULA.match(str(value)) else str(value)

    text = io.StringIO()
    # Quoting all text keeps it in one cell where the list separator is a semicolon or a tab.
    csv.writer(text, quoting=csv.QUOTE_ALL).writerows([map(cell, row) for row in rows])
    return text.getvalue()


def shorten(text: str, most: int = 60) -> str:
    """Text cut to fit a message."""
    if len(text) <= most:
        return text
    # A cut inside a monomial would show another monomial.
    last_space = text.rfind(" ", most // 2, most - 3)
    end = last_space + 1 if last_space >= 0 else most - 3
    return text[:end] + "..."


def mathematics(value: object) -> Html:
    """Text with elements in it, as HTML that needs no script: x^2*y has a raised 2 and no star."""
    marked = re.sub(r"\^([0-9]+|[a-z]\b)", r"<sup>\1</sup>", html(value))
    marked = re.sub(r"\bI_([0-9]+)", r"I<sub>\1</sub>", marked)
    return Html(re.sub(r"(?<=[\w>])\*(?=[^\W\d])", "&#8239;", marked))


def html_lines(lines: Iterable[str]) -> Html:
    return Html("<br>".join(map(mathematics, lines)))
