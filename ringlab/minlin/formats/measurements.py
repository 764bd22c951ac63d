"""Tables of measured differences over a ring that the user names: the row u, v, d says that v - u = d."""

import re
import sys
from collections.abc import Iterable
from functools import cache

from ringlab.algebra.vectors import Vector
from ringlab.budget import require_within
from ringlab.errors import InputError, ParseError, RinglabError, located
from ringlab.markup import shorten
from ringlab.minlin.equations import Equation, written_name
from ringlab.minlin.formats import headings
from ringlab.minlin.formats.cells import MOST_TITLES, Table, column, naturals, usual_width
from ringlab.minlin.formats.edges import (
    EdgeList,
    begins_with_counts,
    check_ends,
    check_titles,
    row_edges,
    under_header,
)
from ringlab.minlin.formats.lin import checked_unknown
from ringlab.minlin.formats.networks import Cells, check_spellings, quoted
from ringlab.minlin.formats.numbers import Numbers
from ringlab.minlin.formats.source import Content, Source, paced
from ringlab.minlin.formats.tables import check_comments, commented_header
from ringlab.minlin.weights import Weight
from ringlab.rings import Ring
from ringlab.rings.matrices import refuse_code

Difference = tuple[int, str, str, Vector, Weight | None]
"""The line, u, v, the value of v - u, and the weight."""

_USUAL = ("u", "v", "d", "weight")
_HEADER = "the header 'u v d' or 'u v d weight'"
_NO_COMMAS = "write no decimal comma or thousands mark"
_MODULUS = re.compile(r"\b(?:[Mm]od(?:ulo|ulus)?[ :=]*|Z/)([0-9]{1,100})\b(?![*^])")
_CHANGES_THE_MEANING = re.compile(
    r"crisp|hard|fixed|units?|ring|mod(ulus|ulo)?|direction|sum|.*\brad(ians?)?\b.*", re.IGNORECASE
)


def differences(ring: Ring, unknowns: Iterable[str], rows: Iterable[Difference]) -> Content:
    """The system with an equation v - u = d for each row."""
    plus, minus = ring.algebra.one, ring.algebra.integer(-1)
    name, value = cache(written_name), cache(lambda d: str(ring.element(d)))
    equations = []
    for line, u, v, d, weight in paced(rows):
        ends, vectors = ((u,), (0,)) if u == v else ((sys.intern(v), sys.intern(u)), (plus, minus))
        written = f"{name(v)} - {name(u)} = {value(d)}"
        equations.append(Equation(ring, ends, vectors, d, weight, line, written))
    return Content(ring, list(unknowns), equations)


def read_measurements(source: Source, ring: Ring) -> Content:
    """The system in a table, once every title and every column is known to hold no part of it."""
    table = Table(source)
    check_comments(table)
    table.rows[:0] = commented_header(table)
    found = under_header(table) or _by_position(table, ring)
    require_within("equations", len(found.rows), "the number of equations")
    check_titles(table, found)
    _refuse_matrix(found)
    above = [(number, " ".join(cells)) for number, cells in filter(None, [*found.titles, found.header])]
    _check_modulus(above + table.comments, ring)
    names = _headings(table, found, ring)
    found = found._replace(ends=_oriented(names, found.ends))
    _check_direction(above + table.comments, *(names[end] for end in found.ends))
    check_ends(found, names)
    offset, weight = _value_columns(source, found, names)
    edges = list(row_edges(found, len(names), offset, weight))
    numbers = Numbers(source.decimal, {cell for edge in edges for cell in edge[3:] if cell})

    @cache
    def element(cell: str) -> Vector:
        return _offset(ring, numbers, cell)

    @cache
    def cost(cell: str | None) -> Weight | None:
        if cell is not None and cell.lower() == "crisp":
            return None
        if table.delimiter == "," and re.fullmatch("0[0-9]+", cell or ""):
            raise ParseError(f"the comma before {cell} may lie inside a number; {_NO_COMMAS}")
        return numbers.weight(cell) if cell is not None and source.weighted else 1

    rows: list[Difference] = []
    for line, u, v, d, size in paced(edges):
        try:
            rows.append((line, checked_unknown(u, ring), checked_unknown(v, ring), element(d), cost(size)))
        except RinglabError as error:
            raise located(error, f"line {line}") from None
    unknowns = dict.fromkeys(name for row in rows for name in row[1:3])
    if not source.exact_names:
        check_spellings(unknowns)
    return differences(ring, unknowns, rows)


def _offset(ring: Ring, numbers: Numbers, cell: str) -> Vector:
    """A whole number, or an element in the ring's generators. So a date such as 2024-01-05 is no sum."""
    number = numbers.read(cell)
    if number is None and _is_element(ring, cell):
        return ring(cell).vector
    if number is None:
        raise ParseError(
            f"expected a whole number or an element of {shorten(str(ring))}, not {shorten(cell)!r}"
        )
    if not isinstance(number, int):
        raise InputError(
            f"the difference {shorten(cell)} is not whole; round it, or count in smaller units and "
            "enlarge the ring to match, as with tenths of a degree in Z/3600"
        )
    mantissa, has_exponent, _ = cell.lower().partition("e")
    if has_exponent and abs(number) >= 10 ** sum(map(str.isdigit, mantissa)):
        raise ParseError(f"{shorten(cell)} may have been rounded; write all its digits")
    refuse_code(ring, number)
    return ring(number).vector


def _is_element(ring: Ring, cell: str) -> bool:
    """Whether the cell is an element that is not written as a number."""
    if not (any(name in cell for name in ring.names) or (cell.startswith("(") and len(ring.summands) > 1)):
        return False
    try:
        ring(cell)
    except InputError:
        return False
    return True


def _by_position(table: Table, ring: Ring) -> EdgeList:
    """The rows from the first that has a value in its third cell. A row as wide above is their header."""
    width = max(3, usual_width(table.rows[-MOST_TITLES:]))
    for i, (_, cells) in enumerate(table.rows[: MOST_TITLES + 1]):
        is_index = i == 0 and cells[0] == ""  # pandas leaves the heading of its index empty.
        if len(cells) >= 3 and not is_index and (table.has_sign(cells[2:4]) or _is_element(ring, cells[2])):
            titles = table.rows[:i]
            header = titles.pop() if titles and len(titles[-1][1]) == width else None
            first = 1 if header and headings.role(header[1][0]) == "note" and width > 3 else 0
            return EdgeList(titles, header, table.rows[i:], (first, first + 1), first + 2)
    place = f"line {table.rows[0][0]}: " if table.rows else ""
    raise ParseError(f"{place}found no rows like 'u,v,30' or 'u,v,30,0.5', which say that v - u = 30")


def _headings(table: Table, found: EdgeList, ring: Ring) -> Cells:
    """Those of the header, or else the usual ones."""
    number, top = found.header or found.rows[0]
    if found.header is None:
        # These are the headings that pandas gives by itself.
        is_doubtful = naturals(top) == list(range(len(top))) and table.delimiter != " "
        is_doubtful = is_doubtful or begins_with_counts(table, found)
    else:
        is_misspelt = found.place == 2 and any(map(str.isdigit, top[2]))
        is_doubtful = is_misspelt or (len(top) == 3 and _is_element(ring, top[2]))
    if is_doubtful:
        raise ParseError(
            f"line {number}: {quoted(top)} may be a header or a measurement; use 'source target offset'"
        )
    if found.header is not None:
        return top
    if usual_width(found.rows) > len(_USUAL):
        raise ParseError(f"line {number}: the rows have more than four cells; {_NO_COMMAS}, or use {_HEADER}")
    if (last := column(found.rows, 3)) and all(map(headings.TIME.fullmatch, last)):
        raise ParseError(
            "the fourth column may hold times or weights; use the header 'u v d time' or 'u v d weight'"
        )
    return _USUAL[: max(3, usual_width(found.rows))]


def _refuse_matrix(found: EdgeList) -> None:
    """A square table with zeros on its diagonal may hold the difference of each pair."""
    n = len(found.rows)
    if n > 2 and all(
        len(cells) - n in (0, 1) and cells[i - n] in ("0", "0.0") for i, (_, cells) in enumerate(found.rows)
    ):
        raise ParseError(
            f"this may be a matrix of differences, which is not read; list its entries under {_HEADER}"
        )


def _check_modulus(remarks: list[tuple[int, str]], ring: Ring) -> None:
    """Make sure that no title, heading or comment names another modulus."""
    for number, text in remarks:
        moduli = _MODULUS.findall(text)
        if moduli and ring.characteristic not in map(int, moduli):
            raise ParseError(
                f"line {number} names the modulus {moduli[0]}, and the ring is {shorten(str(ring))}"
            )


def _oriented(names: Cells, ends: tuple[int, int]) -> tuple[int, int]:
    """The columns of u and of v. The order matters here, unlike in a signed network."""
    first, second = ends
    if headings.role(names[first]) == "target" or headings.role(names[second]) == "source":
        return second, first
    return (second, first) if (names[first].lower(), names[second].lower()) == ("end", "start") else ends


def _check_direction(remarks: list[tuple[int, str]], u: str, v: str) -> None:
    """Make sure that no title, heading or comment speaks of u - v, phase(u) - phase(v) or u + v."""
    first, second = (rf"(?<![^\W_]){re.escape(name)}(?![^\W_])" for name in (u, v))
    between = r"\)?[\s_]*(?:{})[\s_]*(?:[^\W_]+[_(])?"
    other = f"{first}{between.format('[-−+]|minus')}{second}|{second}{between.format('[+]')}{first}"
    for number, text in remarks:
        if said := re.search(other, text, re.IGNORECASE):
            raise ParseError(
                f"line {number}: the differences are taken from {shorten(u)!r} to {shorten(v)!r}, unlike "
                f"{shorten(said[0])!r}; use {_HEADER}, where d is v - u"
            )


def _value_columns(source: Source, found: EdgeList, names: Cells) -> tuple[int, int | None]:
    """Where the differences are, and the weights. A column is passed over only if it can hold neither."""
    roles = {i: headings.role(name) for i, name in enumerate(names) if i not in found.ends}
    for i, role in roles.items():
        if role == "sign" or _CHANGES_THE_MEANING.fullmatch(names[i]):
            raise ParseError(f"a table with a ring has no column {shorten(names[i])!r}; use {_HEADER}")
    weight = headings.named_column(names, roles, "weight")
    left = [i for i, role in roles.items() if role != "note" and i != weight]
    offsets = [i for i in left if roles[i] == "offset"] or left
    if not offsets and weight is not None and names[weight].lower() == "value":
        return weight, None
    # Beside a column that is taken for the differences by default, one called value or time might hold them.
    rivals = [i for i in roles if re.match(r"value|score|rating|time(?!stamp)", names[i], re.IGNORECASE)]
    if len(offsets) != 1 or (rivals and roles[offsets[0]] != "offset"):
        raise ParseError(f"it is not clear which column holds the differences; use {_HEADER}")
    for i in left:
        has_numbers = any(source.labels.sign(cell) is not None for cell in column(found.rows, i))
        if i not in offsets and weight is None and source.weighted and has_numbers:
            raise ParseError(
                f"{shorten(names[i])!r} may hold the weights; call their column 'weight', "
                "or give --unweighted (weighted=False in Python)"
            )
    return offsets[0], weight
