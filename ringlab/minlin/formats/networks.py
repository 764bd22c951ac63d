"""Signed networks as systems over Z/2: a positive edge is u + v = 0, and a negative one u + v = 1."""

import re
import sys
import unicodedata
from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal
from itertools import chain
from operator import itemgetter
from typing import Literal

from ringlab.budget import checkpoint, require_within
from ringlab.errors import InputError, ParseError, RinglabError, located
from ringlab.markup import shorten
from ringlab.minlin.equations import Equation
from ringlab.minlin.formats.numbers import Numbers, not_a_weight
from ringlab.minlin.formats.signs import (
    SIGNS_ADVICE,
    Signs,
    are_units,
    is_blank,
    is_dash,
    is_nothing,
    label,
    signed_number,
)
from ringlab.minlin.formats.source import Content, Source, paced
from ringlab.minlin.weights import Weight, parse_weight
from ringlab.rings import as_ring

Cells = tuple[str, ...]
TableRow = tuple[int, Cells]
"""The number of a line, and its cells up to the last that holds anything."""
Edge = tuple[int, str, str, str, str | None]
"""The line, the two ends, the sign as it is written, and the weight if that is written apart."""
Written = tuple[str, str | None]
"""The last two parts of an edge."""
Kind = Literal["list", "matrix", "arcs"]
"""How the edges are stored. Only arcs are known to be directed."""

_ends, _written = itemgetter(1, 2), itemgetter(3, 4)
_MISSING = re.compile(r"nan|NaN|NA|<NA>|#?N/A|n/a|NULL|null|None|inf|[-?.]|#[A-Z/0]+[!?]|\d\.\d+E\+[1-9]\d")
_DECORATION = re.compile(r"\x1b\[[0-9;]*m|[\u0300-\u036f]|(?<![0-9.,])0+(?=[0-9])|(?<=[0-9]),(?=[0-9]{3}\b)")
_PUNCTUATION = re.compile(r"""(?<=[0-9])([][(){}.,:;_ ]+)(?=[0-9])|[][(){}.,:;_ "“”]+""")
_SIMPLE_NAME = re.compile(r"[A-Za-z]++(?:[1-9][0-9]*+)?")
_ALIKE = str.maketrans("‘’−–‐‑", "''----")
_NO_ANSWER = re.compile(r"-?9+(\.0*)?")
_DIRECTIONS = (
    "give --undirected if the two directions are one edge, "
    "or --directed if they are two (directed= in Python)"
)


def quoted(cells: Cells) -> str:
    """A row for a message."""
    return repr(shorten(" ".join(cells)))


def vertex_names(labels: Mapping[str, str | None]) -> dict[str, str]:
    """For each identifier, its label if all vertices have one of their own, and else the identifier."""
    names = {key: name for key, name in labels.items() if name}
    if len(set(names.values())) == len(labels):
        return names
    return {key: key for key in labels}


def matrix_edges(
    source: Source, rows: list[TableRow], left: Sequence[str], right: Sequence[str]
) -> list[Edge]:
    """An edge for each entry. A zero is none, unless it is off the diagonal and the user's sign."""
    cells = set().union(*(entries for _, entries in rows))
    nothing = set(filter(is_nothing, cells))
    no_edges = {cell for cell in nothing if is_blank(cell) or not source.labels.sign(cell)}
    has_bare_signs = "+" in cells or all(map(is_dash, cells - nothing))
    edges: list[Edge] = []
    for u, (line, entries) in zip(left, rows, strict=True):
        checkpoint()
        for v, cell in zip(right, entries, strict=False):
            if cell in no_edges:
                continue
            if u != v or not (cell in nothing or is_dash(cell)):
                edges.append((line, u, v, cell, None))
            elif is_dash(cell) and has_bare_signs:
                raise ParseError(
                    f"line {line}: a dash on the diagonal may be a negative loop or no entry; write -1 or 0"
                )
    loops = [cell for _, u, v, cell, _ in edges if u == v and source.labels.sign(cell) == -1]
    if len(loops) == len(rows) and not source.labels.are_sized:
        raise ParseError(
            f"{shorten(loops[0])!r} fills the diagonal, and would make negative loops; leave it blank"
        )
    return edges


def listed_network(
    source: Source,
    edges: list[Edge],
    is_two_mode: bool,
    *,
    vertices: Iterable[str] = (),
    are_named_signs: bool = False,
    has_decimal_point: bool = False,
) -> Content:
    """The network of a list that declares no vertices, so that a misspelt one would be a new one."""
    if not edges:
        raise ParseError("the network has no edge")
    if is_two_mode:
        edges = [(line, f"left_{u}", f"right_{v}", sign, weight) for line, u, v, sign, weight in edges]
    kind: Kind = "arcs" if source.konect_kind == "asym" else "list"
    content = network(
        source,
        edges,
        vertices,
        kind=kind,
        are_named_signs=are_named_signs,
        has_decimal_point=has_decimal_point,
    )
    if not source.exact_names:
        for side in ("left_", "right_") if is_two_mode else ("",):
            check_spellings(name.removeprefix(side) for name in content.unknowns if name.startswith(side))
    return content


def check_spellings(names: Iterable[str]) -> None:
    """Refuse a name that marks a missing value, and two that may be one, like Ann and ann, or 2 and 2.0."""
    advice = "or give --exact-names to take each name as it stands (exact_names=True in Python)"
    spellings: dict[object, str] = {}
    for name in paced(names):
        if _MISSING.fullmatch(name):
            raise ParseError(f"the vertex {name!r} may be a missing or rounded value; mend it, {advice}")
        if (other := spellings.setdefault(_plain_name(name), name)) != name:
            raise ParseError(
                f"{shorten(other)!r} and {shorten(name)!r} may be one vertex; spell them alike, {advice}"
            )


def _plain_name(name: str) -> object:
    """A number, or the name without its case, accents, quotes, and punctuation that parts no two numbers."""
    if name.isdecimal() and len(name) < 19:
        return int(name)
    if _SIMPLE_NAME.fullmatch(name):
        return name.lower()
    text = _DECORATION.sub("", unicodedata.normalize("NFKD", name)).casefold().translate(_ALIKE)
    text = text.strip("'") if text.startswith("'") else text
    text = _PUNCTUATION.sub(lambda match: match[1] or "", text) or text
    return label(text) if text[:1].isdigit() else text


def network(
    source: Source,
    edges: list[Edge],
    vertices: Iterable[str] = (),
    *,
    kind: Kind = "list",
    are_named_signs: bool = False,
    has_decimal_point: bool = True,
    unit: str = "line",
) -> Content:
    """The system with an equation for each edge that is not neutral.

    Where `are_named_signs`, the file says that its values are signs. Without `has_decimal_point`, 2.000 may
    be two thousand. `unit` is what the edges' numbers count.
    """
    weights: dict[Written, Weight] = dict.fromkeys(map(_written, edges), 0)
    sizes = [size or cell for cell, size in weights]
    # Where each size is 1.000, none is a thousand.
    numbers = Numbers(source.decimal, () if has_decimal_point or are_units(sizes) else sizes)
    for written in paced(weights):
        try:
            weights[written] = _signed_weight(source, *written, numbers)
        except RinglabError as error:
            line = next(edge[0] for edge in edges if _written(edge) == written)
            raise located(error, f"{unit} {line}") from None
    if source.signs is None:
        _check_signs({cell for cell, _ in weights}, are_named_signs)
    unknowns = dict.fromkeys(chain(vertices, chain.from_iterable(map(_ends, edges))))
    if 0 in weights.values():
        edges = [edge for edge in edges if weights[_written(edge)]]
    if source.directed is False or (source.directed is None and kind == "matrix"):
        edges = _each_edge_once(edges, weights, unit, is_asked=source.directed is False)
    elif source.directed is None and kind == "list" and _are_all_returned(edges):
        raise ParseError(f"every edge stands in both directions; {_DIRECTIONS}")
    require_within("equations", len(edges), "the number of edges")

    # A line that holds several edges cannot name one of them.
    has_own_lines = len({edge[0] for edge in edges}) == len(edges)
    ring, equations = as_ring("Z/2"), []
    meanings = {written: (int(weight < 0), max(weight, -weight)) for written, weight in weights.items()}
    for count, (line, u, v, cell, size) in enumerate(paced(edges), 1):
        ends, vectors = ((u,), (0,)) if u == v else ((sys.intern(u), sys.intern(v)), (1, 1))
        right, cost = meanings[cell, size]
        equations.append(Equation(ring, ends, vectors, right, cost, line if has_own_lines else count))
    return Content(ring, list(unknowns), equations)


def _signed_weight(source: Source, cell: str, size: str | None, numbers: Numbers) -> Weight:
    """The sign in a cell, times the weight: `size` if it is given, or else the size of the cell's number."""
    sign = source.labels.sign(cell)
    if sign is None and source.signs is not None and not source.signs.are_sized:
        raise ParseError(
            f"the sign {shorten(cell)!r} is neither of the labels {source.signs} given by --signs"
        )
    if sign is None:
        raise ParseError(
            f"the sign of an edge is +, - or a number, not {shorten(cell)!r}; for others, {SIGNS_ADVICE}"
        )
    if sign == 0 or (size is None and not source.labels.are_sized):
        return sign
    if not source.weighted:
        return sign
    written = cell if size is None else size
    is_bare_sign = signed_number(written) is not None and not any(map(str.isdigit, written))
    number = Signs().sign(written) if is_bare_sign else numbers.read(written)
    if number is None and not source.text:  # A graph in Python may hold a Fraction.
        number = parse_weight(written)
    if number is None or (size is not None and is_dash(size)):
        raise not_a_weight(written)
    if size is not None and number < 0 < sign:
        raise InputError(f"a weight cannot be {shorten(size)} where the sign is positive")
    return sign * max(number, -number)


def _check_signs(cells: set[str], are_named_signs: bool) -> None:
    """Numbers of one sign only, like 1 and 2 or 1 and 0, may be codes, ratings, or the weights of a cut."""
    numbers = {cell for cell in cells if any(map(str.isdigit, cell))}
    if numbers and any(map(is_dash, cells)) and "+" not in cells:
        raise ParseError("a dash among numbers may be a negative edge or no entry; write -1 or 0")
    sized = [cell for cell in numbers if signed_number(cell) not in (1, 0, -1)]
    if are_named_signs and len(sized) == 1 and _NO_ANSWER.fullmatch(sized[0]):
        raise ParseError(
            f"the sign {shorten(sized[0])} may mark a missing value; "
            "delete its rows, or call the column 'weight'"
        )
    values = {signed_number(cell) or Decimal(0) for cell in cells}
    if any(value < 0 for value in values):
        may_be_codes = values == {0, -1} or (are_named_signs and len(values) > 1 and max(values) < 0)
        lacking, are_clear = "positive", not (numbers and may_be_codes)
    else:
        has_plus = not sized and all(cell.startswith("+") for cell in numbers)
        lacking, are_clear = "negative", has_plus or (are_named_signs and values == {1})
    if not are_clear:
        shown = shorten(", ".join(f"{value.normalize():f}" for value in sorted(values)[:10]))
        raise ParseError(
            f"the values are {shown}, so there is no {lacking} edge unless they are codes; {SIGNS_ADVICE}, "
            "or give --signs +,- to read them as signed weights, or --format maxcut for a maximum cut"
        )


def _values(written: Iterable[Written]) -> dict[Written, object]:
    """What signs and weights are compared by, so that 1 and 1.0 are the same."""
    return {pair: (label(pair[0]), label(pair[1] or "1")) for pair in written}


def _are_all_returned(edges: list[Edge]) -> bool:
    """Whether each edge of a list comes in the other direction too, with the same value."""
    # Nearly always one of the first edges settles it.
    backs = {(v, u) for u, v in map(_ends, edges[:100]) if u != v}
    if not backs.issubset(filter(backs.__contains__, map(_ends, edges))):
        return False
    values = _values(set(map(_written, edges)))
    arcs = {(u, v, values[cell, size]) for _, u, v, cell, size in paced(edges) if u != v}
    return bool(arcs) and all((v, u, value) in arcs for u, v, value in arcs)


def _each_edge_once(
    edges: list[Edge], weights: dict[Written, Weight], unit: str, is_asked: bool
) -> list[Edge]:
    """The edges without their mirror images. Unless that `is_asked`, a matrix must be symmetric for it."""
    values: Mapping[Written, object] = weights if is_asked else _values(weights)
    kept: list[Edge] = []
    unmatched: dict[tuple[str, str, object], list[Edge]] = {}
    for edge in paced(edges):
        _, u, v, cell, size = edge
        if mirrors := unmatched.get((v, u, values[cell, size])):
            mirrors.pop()
            continue
        kept.append(edge)
        if u != v:
            unmatched.setdefault((u, v, values[cell, size]), []).append(edge)
    lone = {_ends(edge): edge[0] for waiting in unmatched.values() for edge in waiting}
    for (u, v), line in lone.items():
        has_mirror = (v, u) in lone
        if is_asked and has_mirror:
            raise ParseError(
                f"{unit} {line}: the edge from {shorten(u)} to {shorten(v)} differs from the one back, "
                f"in {unit} {lone[v, u]}, so the network is not undirected"
            )
        if not is_asked and (has_mirror or len(kept) < len(edges)):
            rows = {edge[0] for edge in edges if edge[1] == v}
            place = f" in {unit} {min(rows)}" if len(rows) == 1 else ""
            raise ParseError(
                f"{unit} {line}: the entry for {shorten(u)} and {shorten(v)} differs from its mirror image"
                f"{place}, so the matrix is symmetric at most in part; mend it, or {_DIRECTIONS}"
            )
    return kept
