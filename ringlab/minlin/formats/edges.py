"""The layouts of a table as an edge list: a row for each edge, with its two vertices and its sign."""

import re
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import permutations
from typing import NamedTuple

from ringlab.errors import ParseError, RinglabError, located
from ringlab.markup import shorten
from ringlab.minlin.formats import headings
from ringlab.minlin.formats.cells import MOST_TITLES, Fit, Layout, Table, column, naturals, usual_width
from ringlab.minlin.formats.networks import Cells, Edge, TableRow, listed_network, quoted
from ringlab.minlin.formats.signs import are_units, is_negative
from ringlab.minlin.formats.source import Content

_TWO_MODES = re.compile(r"bipartite|(two|2)[- ]mode|edgelist2", re.IGNORECASE)
_NEGATIVE = re.compile(r"[\s,;|][-−]([0-9]|$)")
_KIND = re.compile(r"type|kind|edge|pair|interaction|relation(ship)?", re.IGNORECASE)
_PANDAS = ("", "0", "1", "2")
_HEADER = "the header 'source target sign' above the edges"


class EdgeList(NamedTuple):
    titles: list[TableRow]
    header: TableRow | None
    rows: list[TableRow]
    ends: tuple[int, int]
    place: int | None
    """The column of the signs, unless the header names it."""


def edge_layouts(table: Table) -> list[Layout]:
    """The list in a table, if there is one: on one set of vertices, and on two if it may have two."""
    try:
        found = under_header(table) or _by_position(table)
    except ParseError as error:
        return [Layout("edges", "an edge list", "", Fit.LIKELY, partial(_raise, error))]
    if found is None:
        return []
    is_two_mode = table.source.format == "two-mode" or table.source.konect_kind == "bip"
    read = partial(_read, table, found)
    fit = _fit(found)
    meaning = "an edge list that has vertices like -1" if fit == Fit.ODD else "rows like 'u,v,-1'"
    layout = Layout("edges", meaning, f"put {_HEADER}", fit, partial(read, is_two_mode))
    if table.source.format is None and not is_two_mode and (sides := _two_sides(table, found)):
        second = layout._replace(format="two-mode", meaning=sides, read=partial(read, True))
        return [layout._replace(meaning="one set of vertices"), second]
    return [layout]


def _raise(error: ParseError) -> Content:
    raise error


def under_header(table: Table) -> EdgeList | None:
    """The rows below a header that names its columns."""
    for i, (number, header) in enumerate(table.rows[: MOST_TITLES + 1]):
        if not headings.is_header(header) or table.has_sign(header[2:]):
            continue
        rows = table.rows[i + 1 :]
        if not rows:
            raise ParseError(f"line {number}: the header is followed by no edge")
        is_sentence = table.delimiter == " " and "source" not in map(headings.role, header)
        if headings.is_header(rows[0][1]) or (is_sentence and len(header) != usual_width(rows)):
            continue  # This is a title with a word like "sign" in it.
        # R puts a quoted number before each row, under no heading.
        last = rows[-1][1]
        if len(last) == len(header) + 1 and last[0].isdecimal() and table.lines[-1][1].startswith('"'):
            header = ("", *header)
        try:
            ends = headings.end_columns(header)
            _refuse_vertices_under_id(header, rows, ends)
            return EdgeList(table.rows[:i], (number, header), rows, ends, None)
        except RinglabError as error:
            raise located(error, f"line {number}") from None
    return None


def _refuse_vertices_under_id(header: Sequence[str], rows: list[TableRow], ends: tuple[int, int]) -> None:
    """In id,friend,sign,group the first column numbers the edges, or else holds a vertex."""
    if all(headings.role(header[end]) for end in ends):
        return
    for place in (place for place, heading in enumerate(header) if heading.strip().lower() == "id"):
        ids = [cells[place] for _, cells in rows if len(cells) > place]
        is_serial = all(map(str.isdecimal, ids)) and len(set(ids)) == len(ids)
        if not is_serial and any(column(rows, end) & set(ids) for end in ends):
            raise ParseError(headings.UNCLEAR_ENDS)


def _by_position(table: Table) -> EdgeList | None:
    """Two vertices and then the sign, unless only an earlier column shows signs."""
    labels, width = table.source.labels, max(3, usual_width(table.rows[-MOST_TITLES:]))
    top = table.rows[0][1] if len(table.rows) > 1 else ()
    if len(top) == width == 4 and top[0] == "" and table.rows[1][1][0].isdecimal():  # the index of pandas
        return EdgeList([], table.rows[0], table.rows[1:], (1, 2), 3)
    usual = _with_signs_at(table, 2, (0, 1), width)
    if width > 3 or (usual and labels.show_in(column(usual.rows, 2))):
        return usual
    for place, ends in ((1, (0, 2)), (0, (1, 2))):
        if other := _with_signs_at(table, place, ends, width):
            cells = column(other.rows, place)
            if set(map(labels.sign, cells)) >= {1, -1} and (are_units(cells) or not labels.are_sized):
                return other
    return usual


def _with_signs_at(table: Table, place: int, ends: tuple[int, int], width: int) -> EdgeList | None:
    """The list that begins with the first row that has a sign in this place."""
    for i, (_, cells) in enumerate(table.rows[: MOST_TITLES + 1]):
        if 3 <= len(cells) <= width and table.has_sign(cells[place : place + 1]):
            titles = table.rows[:i]
            header = titles.pop() if titles and len(titles[-1][1]) == width else None
            return EdgeList(titles, header, table.rows[i:], ends, place)
    return None


def _fit(found: EdgeList) -> Fit:
    """Little speaks for a list whose vertices look like the entries of a signed matrix."""
    if found.header and found.place is None and "V1" not in found.header[1]:  # R calls any column V1.
        return Fit.LIKELY
    names = _vertices(found._replace(rows=found.rows[:1000]))
    if any(name in ("", "+") or is_negative(name) for name in names):
        return Fit.ODD
    top = found.rows[0][1]
    if not all(are_units(cells[1:]) for _, cells in found.rows):
        return Fit.LIKELY
    if len(top) > 3:
        return Fit.ODD
    return Fit.LIKELY if top[0].isdecimal() and not found.header else Fit.POSSIBLE


def _vertices(found: EdgeList) -> set[str]:
    return column(found.rows, found.ends[0]) | column(found.rows, found.ends[1])


def _two_sides(table: Table, found: EdgeList) -> str:
    """What speaks for two sets of vertices: their sizes, a title, or numbers under 'user' and 'item'."""
    if begins_with_counts(table, found):
        return f"two sets of vertices, which {quoted(found.rows[0][1])} counts with the edges"
    header = found.header[1] if found.header else ()
    first, second = (shorten(header[i]) if i < len(header) else "" for i in found.ends)
    titles = [" ".join(cells) for _, cells in found.titles] + [comment for _, comment in table.comments]
    if headings.name_one_set(first, second) and not any(map(_TWO_MODES.search, [*titles, " ".join(header)])):
        return ""
    shared = naturals(tuple(column(found.rows, found.ends[0]) & column(found.rows, found.ends[1])))
    return f"two sets of vertices, each with its own {min(shared)}" if shared else ""


def begins_with_counts(table: Table, found: EdgeList) -> bool:
    """Whether the first row can be the sizes of two sides and the number of edges."""
    counts, rows, labels = naturals(found.rows[0][1]), found.rows[1:], table.source.labels
    if len(counts) != 3 or not rows or found.header or found.place != 2 or table.source.konect_kind:
        return False
    left, right, edges = counts
    if not labels.are_sized and labels.sign(str(edges)):
        return False
    # In a file that is cut short, the count still stands out among signs.
    is_count = edges == len(rows) or (edges > len(rows) and are_units(column(rows, 2)))
    return is_count and len(column(rows, 0)) <= left and len(column(rows, 1)) <= right


def check_edge_count(number: int, promised: int, found: int) -> None:
    if promised != found:
        raise ParseError(f"line {number} counts {promised:,} edges, but {found:,} follow")


def _read(table: Table, found: EdgeList, is_two_mode: bool) -> Content:
    """The network, once every title and every column is known to hold no part of it."""
    source = table.source
    if is_two_mode and begins_with_counts(table, found):
        (number, counts), *rows = found.rows
        check_edge_count(number, int(counts[2]), len(rows))
        found = found._replace(rows=rows)
    elif found.header is None and _may_be_title(table, found):
        number, first = found.rows[0]
        raise ParseError(
            f"line {number}: {quoted(first)} may be a title or an edge; "
            f"put '# ' in front of a title, or {_HEADER}"
        )
    check_titles(table, found)
    width = len(found.header[1]) if found.header else max(3, usual_width(found.rows))
    names = found.header[1] if found.header else tuple(f"column {i + 1}" for i in range(width))
    check_ends(found, names)
    # KONECT's fourth column is the time.
    free = [i for i in range(3 if source.konect_kind and found.place else width) if i not in found.ends]
    cells = {i: column(found.rows, i) for i in free if i == found.place or headings.role(names[i]) != "note"}
    sign, weight = headings.sign_columns(source, names, cells, found.place)
    may_be_split = not found.header and table.delimiter == "," and cells[sign] & {"0", "-0"}
    if may_be_split and any(cell.isdecimal() and len(cell) < 4 for cell in cells.get(3, ())):
        raise ParseError(f"a 0 in column 3 may begin a number like 0,5; write decimal points, or {_HEADER}")
    edges = list(row_edges(found, width, sign, weight))
    return listed_network(source, edges, is_two_mode, are_named_signs=headings.role(names[sign]) == "sign")


def check_ends(found: EdgeList, names: Cells) -> None:
    """No other two columns may have more names in common. Even "source" may be where an edge was found."""
    roles = list(map(headings.role, names))
    free = [i for i in range(len(names))[:50] if i in found.ends or (i != found.place and not roles[i])]
    cells = {i: column(found.rows[:1000], i) for i in free}
    shared = {(i, j): len(cells[i] & cells[j]) for i, j in permutations(free, 2)}
    if {roles[i] for i in found.ends} == {"source", "target"}:
        rivals = [i for i in free if not naturals(tuple(cells[i])) and not shared[found.ends]]
        shared = {(i, j): shared[i, j] for i in found.ends for j in rivals if i != j}
    are_others = any(roles[i] == "note" or _KIND.fullmatch(names[i]) for i in found.ends)
    if are_others or max(shared.values(), default=0) > shared.get(found.ends, 0):
        raise ParseError(headings.UNCLEAR_ENDS)


def _may_be_title(table: Table, found: EdgeList) -> bool:
    """Whether the first edge may be counts, the 0,1,2 of pandas, or a title like 'Highland tribes 1954'."""
    (_, cells), *rows = found.rows
    if found.place != 2 or table.source.konect_kind or not rows:
        return False
    if begins_with_counts(table, found):
        return True
    if naturals(cells) == list(range(len(cells))) and table.delimiter != " ":
        return True
    stands_out = len(rows) > 1 and not are_units(cells[2:3]) and are_units(column(rows, 2))
    if not stands_out or not table.source.labels.are_sized:
        return False
    return naturals(cells) in ([0, 1, 2], [1, 2, 3]) or _vertices(found._replace(rows=rows)).isdisjoint(
        cells[:2]
    )


def check_titles(table: Table, found: EdgeList) -> None:
    """Make sure that no faulty edge passes for a title, or for a header that names no column."""
    doubtful = found.titles.copy()
    if found.header and found.place is not None and found.header[1] != _PANDAS:
        doubtful.append(found.header)
    if not doubtful:
        return
    width, names = len(found.rows[0][1]), _vertices(found)
    are_numbered = bool(naturals(tuple(names)))
    others = set().union(*(column(found.rows, i) for i in range(3, width)))
    for number, cells in doubtful:
        text = table.delimiter.join(cells)
        # A word of a sentence may be a vertex by chance, and so may the number in "Table 1".
        is_sentence = (table.delimiter == " " and len(doubtful) <= 2) or (are_numbered and len(cells) < 3)
        ends = [cells[i] for i in found.ends if i < len(cells) == width]
        has_names = names.intersection(ends if is_sentence else cells) or len(others.intersection(cells)) > 1
        has_ends = _begins_with_two(text, names) or len(set(ends)) < len(ends)
        has_sign = _NEGATIVE.search(text) or (len(cells) == width and are_units(cells[2:3]))
        if has_names or has_ends or has_sign or len(naturals(cells)) > 1:
            raise ParseError(
                f"line {number}: {quoted(cells)} may be a faulty edge; "
                "give it two vertices and a sign like those below, or put '# ' in front if it is a title"
            )
        names.update(ends)


def _begins_with_two(text: str, names: set[str]) -> bool:
    """Whether a text begins with two of the names, whatever stands between them."""
    words = list(re.finditer(r"\w+", text[:200]))
    seconds = (i for i in range(1, len(words)) if text[: words[i - 1].end()] in names)
    return any(text[words[i].start() : last.end()] in names for i in seconds for last in words[i:])


def row_edges(found: EdgeList, width: int, sign: int, weight: int | None) -> Iterator[Edge]:
    first, second = found.ends
    last = max(first, second, sign, weight or 0)
    for number, cells in found.rows:
        if not last < len(cells) <= width:
            shown = shorten(" | ".join(cells))
            hint = "; a decimal comma needs quotes" if len(cells) > width and cells[-1].isdecimal() else ""
            raise ParseError(
                f"line {number}: expected {width} cells, but found {len(cells)}: {shown!r}{hint}"
            )
        if not cells[first] or not cells[second]:
            raise ParseError(f"line {number}: an edge needs two vertices, and one cell is empty")
        yield number, cells[first], cells[second], cells[sign], None if weight is None else cells[weight]
