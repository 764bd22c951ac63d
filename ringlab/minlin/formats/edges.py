"""Signed edge lists, as systems over Z/2: a positive edge is u + v = 0, and a negative one u + v = 1."""

import csv
import re
import sys
import unicodedata
from collections import Counter
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

from ringlab.budget import checkpoint, require_within
from ringlab.errors import InputError, ParseError, RinglabError, located
from ringlab.markup import shorten
from ringlab.minlin.equations import Equation
from ringlab.minlin.formats.lines import numbered_lines, warn
from ringlab.rings import Ring

_WORDS = {
    **dict.fromkeys(["+", "pos", "positive", "plus"], 1),
    **dict.fromkeys(["-", "neg", "negative", "minus"], -1),
}
_NUMBER = re.compile(r"[-+]?(?:[0-9]{1,100}(?:[.,][0-9]{0,100})?|[.,][0-9]{1,100})(?:e[-+]?[0-9]{1,2})?")
_THOUSANDS = re.compile(r"[-+]?[1-9][0-9]{0,2}[.,][0-9]{3}")
_MINUS = str.maketrans("−–‐‑‒—", "------")
_TRAILING_COMMENT = re.compile(r'(?<=[-+0-9])\s+#\s[^"]*$')
_ATTRIBUTE = re.compile(r"\{'(?:sign|weight)': ([^,{}]*)\}\s*$")  # as networkx writes it
_HEADINGS = {
    "source": re.compile(r"(source|src|from|tail|ego)(node)?(id)?|u|(node|vertex|id|v)[1a]"),
    "target": re.compile(
        r"(target|tgt|dst|dest|destination|to|head|alter)(node)?(id)?|v|(node|vertex|id|v)[2b]"
    ),
    "sign": re.compile(r"(edge)?(signs?|sgn|polarity)"),
    "weight": re.compile(r"(edge)?(weights?|w|rating|value|score)"),
}
_DELIMITERS = "\t;,| "
_SAMPLE = 50
_MOST_WARNINGS = 5
_MOST_LEADING_ROWS = 4


def signed_equation(ring: Ring, u: str, v: str, positive: bool, weight: int, line: int) -> Equation:
    """The equation over Z/2 of one edge."""
    unknowns, vectors = ((u,), (0,)) if u == v else ((sys.intern(u), sys.intern(v)), (1, 1))
    return Equation(ring, unknowns, vectors, int(not positive), weight, line)


@lru_cache(maxsize=1024)
def signed_number(cell: str) -> Decimal | None:
    """The number in a cell, where a bare sign or its name counts as 1 or -1."""
    text = unicodedata.normalize("NFKC", cell).translate(_MINUS).lower().removeprefix("'")
    text = re.sub(r"(?<=^[-+])\s+", "", text)
    if text in _WORDS:
        return Decimal(_WORDS[text])
    return Decimal(text.replace(",", ".")) if _NUMBER.fullmatch(text) else None


class _Columns(NamedTuple):
    source: int = 0
    target: int = 1
    sign: int = 2
    weight: int = 2


def parse_edges(ring: Ring, text: str, *, weighted: bool) -> list[Equation]:
    """The equations of an edge list. With `weighted`, the size of a signed number is the weight."""
    rows = _table(text)
    first, columns, width = _layout(rows)
    require_within("equations", len(rows) - first, "the number of edges")
    equations = []
    for number, cells in rows[first:]:
        if not number & 255:
            checkpoint()
        try:
            equations.append(signed_equation(ring, *_edge(cells, columns, width, weighted), number))
        except RinglabError as error:
            raise located(error, f"line {number}") from None
    index = [0] if first and not rows[first - 1][1][0] else []  # pandas saves its index under no heading
    unused = [i for i in range(width) if i not in columns and i not in index]
    _check_unused(rows[first:], unused, all_positive=not any(e.right for e in equations))
    _warn_of_doubts(equations, sized=columns.sign == columns.weight)
    return equations


def _check_unused(rows: list[tuple[int, list[str]]], unused: list[int], *, all_positive: bool) -> None:
    """Make sure that the signs were not looked for in the wrong column."""
    if unused and all(len(cells) == len(rows) and set(cells) <= {"-1", "0", "1"} for _, cells in rows):
        raise ParseError("this looks like an adjacency matrix; an edge list has rows like 'u,v,-1'")
    for i in unused if all_positive else ():
        for number, cells in rows:
            if i < len(cells) and (signed_number(cells[i]) or 0) < 0:
                raise ParseError(
                    f"line {number}: the signs seem to be in column {i + 1}; "
                    "name the columns in a header, such as 'source target weight sign'"
                )
    for i in unused[:_MOST_WARNINGS]:
        warn(f"column {i + 1} is not used; a header can name it 'sign' or 'weight'")


def _warn_of_doubts(equations: list[Equation], *, sized: bool) -> None:
    spellings: dict[str, str] = {}
    for name in dict.fromkeys(name for e in equations for name in e.unknowns):
        # A spreadsheet may write the vertex 2 as 2.0 or 02.
        plain = re.sub(r"^0*([0-9]+)(\.0*)?$", r"\1", unicodedata.normalize("NFKC", name).casefold())
        if (other := spellings.setdefault(plain, name)) != name:
            warn(f"{shorten(other)!r} and {shorten(name)!r} are read as two vertices")
            break
    heavy = next((e for e in equations if e.weight != 1), None)
    if heavy and sized:
        warn(
            f"line {heavy.line}: the size of each signed number is read as the weight of its edge; "
            "weighted=False or --unweighted takes only its sign"
        )


def _table(text: str) -> list[tuple[int, list[str]]]:
    """The numbered rows that hold anything, without comments."""
    lines: list[tuple[int, str]] = []
    heading = None
    for number, line in numbered_lines(text):
        if not line.lstrip().startswith(("#", "%")):
            line = _ATTRIBUTE.sub(r"\1", line) if "{" in line else line
            lines.append((number, _TRAILING_COMMENT.sub("", line) if "#" in line else line))
        elif re.fullmatch(r"#\w+([\t;,| ])#?\w+\1[-+]?1", line):
            warn(f"line {number} is read as a comment; put its first name in quotes if it is an edge")
        elif not lines:
            heading = number, line.lstrip("#% \t").replace('"', "")
    if re.match(r"%%MatrixMarket matrix coordinate", text, re.IGNORECASE):  # Its first row holds the sizes.
        del lines[:1]
    if lines and re.fullmatch(r'"?sep=."?', lines[0][1], re.IGNORECASE):  # Excel's note of the delimiter
        del lines[0]
    sample = [line for _, line in lines[:_SAMPLE] + lines[-_SAMPLE:]]
    delimiter = max(_DELIMITERS, key=lambda d: sum(_could_be_edge(line, d) for line in sample))
    rows = []
    for number, line in lines:
        if not number & 255:
            checkpoint()
        try:
            if cells := _cells(line, delimiter):
                rows.append((number, cells))
        except csv.Error as error:
            raise ParseError(f"line {number}: cannot split {shorten(line)!r} into cells: {error}") from None
    if heading and rows and not any(_named_columns(cells) for _, cells in rows[:_MOST_LEADING_ROWS]):
        cells = _cells(heading[1], delimiter)  # A comment just above the edges may be their header.
        if len(cells) == len(rows[0][1]) and _named_columns(cells) and _roles(cells)["source"]:
            rows.insert(0, (heading[0], cells))
    return rows


def _cells(line: str, delimiter: str) -> list[str]:
    if delimiter == " ":
        line = " ".join(line.split())
    if '"' in line:
        line = re.sub(rf'"[ \u00a0]+(?={re.escape(delimiter)}|$)', '"', line)
        cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True, strict=True))
    else:
        cells = line.split(delimiter)
    if not line.isascii():
        cells = [unicodedata.normalize("NFC", cell).replace("\u200b", "") for cell in cells]
    cells = [" ".join(cell.split()) for cell in cells]
    while cells and not cells[-1]:
        cells.pop()
    return cells


def _could_be_edge(line: str, delimiter: str) -> bool:
    try:
        cells = _cells(line, delimiter)
    except csv.Error:
        return False
    return len(cells) >= 3 and any(signed_number(cell) is not None for cell in cells)


def _roles(cells: list[str]) -> dict[str, list[int]]:
    names = [re.sub(r"\(.*|[\W_]", "", cell.lower()) for cell in cells]
    return {
        role: [i for i, name in enumerate(names) if pattern.fullmatch(name)]
        for role, pattern in _HEADINGS.items()
    }


def _named_columns(cells: list[str]) -> _Columns | None:
    """The columns, if the row is a header that names that of the signs."""
    found = _roles(cells)
    signs = found["sign"] or found["weight"]
    if len(cells) < 3 or not signs or any(signed_number(cell) is not None for cell in cells[2:]):
        return None
    ends = found["source"][:1] + found["target"][:1]
    if len(ends) < 2:
        ends = [i for i, name in enumerate(cells) if name and i not in found["sign"] + found["weight"]]
    return _Columns(ends[0], ends[1], signs[0], (found["weight"] or signs)[0]) if len(ends) > 1 else None


def _layout(rows: list[tuple[int, list[str]]]) -> tuple[int, _Columns, int]:
    """The position of the first edge among the rows, the columns to read, and the number of all columns."""
    leading = rows[: _MOST_LEADING_ROWS + 1]
    for position, (_, cells) in enumerate(leading):
        if columns := _named_columns(cells):
            _check_titles(rows[:position], rows[position + 1 :], columns)
            if position + 1 < len(rows):
                return position + 1, columns, len(cells)
    for position, (number, cells) in enumerate(leading):
        if len(cells) >= 3 and signed_number(cells[2]) is not None:
            _check_titles(rows[:position], rows[position:], _Columns())
            _check_first_edge(number, cells, rows[position + 1 :])
            [(width, _)] = Counter(len(cells) for _, cells in rows[position:]).most_common(1)
            return position, _Columns(), max(width, 3)
    place = f"line {rows[0][0]}: " if rows else ""
    raise ParseError(
        f"{place}found neither a system, which begins with a line like 'ring: Z/8', "
        "nor a signed edge list, whose rows are like 'u,v,-1'"
    )


def _vertices(rows: list[tuple[int, list[str]]], columns: _Columns) -> set[str]:
    return {cells[i] for _, cells in rows for i in columns[:2] if i < len(cells)}


def _check_titles(
    titles: list[tuple[int, list[str]]], edges: list[tuple[int, list[str]]], columns: _Columns
) -> None:
    """Make sure that no faulty edge passes for a title."""
    for number, cells in titles:
        if len(cells) <= 4 and _vertices([(number, cells)], columns) & _vertices(edges, columns):
            raise ParseError(
                f"line {number}: {shorten(' '.join(cells))!r} names a vertex, but is not one of the edges; "
                "give it two vertices and a sign, or put # in front if it is a title"
            )
        warn(f"line {number} is read as a title or header, not an edge: {shorten(' '.join(cells))!r}")


def _check_first_edge(number: int, cells: list[str], others: list[tuple[int, list[str]]]) -> None:
    """Make sure that no title, like 'Highland tribes 1954', passes for an edge."""
    units = (1, -1)
    if (
        signed_number(cells[2]) not in units
        and len(others) > 1
        and all(len(row) > 2 and signed_number(row[2]) in units for _, row in others)
        and _vertices(others, _Columns()).isdisjoint(cells[:2])
    ):
        raise ParseError(
            f"line {number}: {shorten(' '.join(cells))!r} may be a title or a weighted edge; "
            "put # in front of a title, or the header 'source target weight' above an edge"
        )


def _edge(cells: list[str], columns: _Columns, width: int, weighted: bool) -> tuple[str, str, bool, int]:
    if not max(columns) < len(cells) <= width:
        raise ParseError(f"expected {width} cells, but found {len(cells)}: {shorten(' | '.join(cells))!r}")
    u, v, sign, size = (cells[i] for i in columns)
    if not (u and v):
        raise ParseError("an edge needs two vertices, and one cell is empty")
    if not (signed := signed_number(sign)):
        raise ParseError(f"the sign of an edge is + or -, or a number other than 0, not {shorten(sign)!r}")
    if not weighted:
        return u, v, signed > 0, 1
    if _THOUSANDS.fullmatch(size) and abs(signed_number(size) or 0) != 1:
        raise ParseError(f"{size} may have a decimal or a thousands mark; write the weight without one")
    if not (weight := signed_number(size)) or weight != int(weight) or weight < 0 < signed:
        raise InputError(
            f"a weight is a positive whole number, not {shorten(size)!r}; "
            "scale the weights, or take signs alone with weighted=False or --unweighted"
        )
    return u, v, signed > 0, abs(int(weight))
