"""Signed networks as systems over Z/2: a positive edge is u + v = 0, and a negative one u + v = 1."""

import re
import sys
import unicodedata
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from decimal import Decimal
from typing import Literal, NamedTuple

from ringlab.budget import checkpoint, require_within
from ringlab.errors import InputError, ParseError, RinglabError, located
from ringlab.markup import shorten
from ringlab.minlin.equations import Equation
from ringlab.minlin.formats.lines import paced
from ringlab.minlin.formats.signs import SIGNS_ADVICE, is_blank, is_dash, is_nothing, signed_number
from ringlab.minlin.formats.source import Content, Source
from ringlab.rings import as_ring

Cells = tuple[str, ...]
Row = tuple[int, Cells]
"""The number of a line, and its cells up to the last that holds anything."""
Edge = tuple[int, str, str, str, str | None]
"""The line, the two ends, the sign as it is written, and the weight if that is written apart."""
Kind = Literal["list", "matrix", "arcs"]
"""How the edges are stored. Only arcs are known to be directed."""

_THOUSANDS = re.compile(r"[-+−]?[1-9][0-9]{0,2}[.,][0-9]{3}")
_MISSING = frozenset(["nan", "NaN", "NA", "<NA>", "#N/A", "N/A", "NULL", "null", "None"])
_WHOLE_NUMBER = re.compile(r"\+?0*([0-9]+)([.,]0*)?")
_DIRECTIONS = (
    "give --undirected if the two directions are one edge, "
    "or --directed if they are two (directed= in Python)"
)


class _Meaning(NamedTuple):
    """What an edge costs, with its sign, and the numbers that are written for it."""

    weight: int
    numbers: tuple[Decimal | None, ...]


def quoted(cells: Cells) -> str:
    """A row for a message."""
    return repr(shorten(" ".join(cells)))


def vertex_names(labels: Mapping[str, str | None]) -> dict[str, str]:
    """For each identifier, its label if all vertices have one of their own, and else the identifier."""
    names = {key: label for key, label in labels.items() if label}
    if len(set(names.values())) == len(labels):
        return names
    return {key: key for key in labels}


def matrix_edges(source: Source, rows: list[Row], left: Sequence[str], right: Sequence[str]) -> list[Edge]:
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
    if not source.exact_names:
        first, second = dict.fromkeys(e[1] for e in edges), dict.fromkeys(e[2] for e in edges)
        for names in [first, second] if is_two_mode else [first | second]:
            _check_spellings(names)
    if is_two_mode:
        edges = [(line, f"left_{u}", f"right_{v}", sign, weight) for line, u, v, sign, weight in edges]
    kind: Kind = "arcs" if source.konect_kind == "asym" else "list"
    return network(
        source,
        edges,
        vertices,
        kind=kind,
        are_named_signs=are_named_signs,
        has_decimal_point=has_decimal_point,
    )


def _check_spellings(names: Iterable[str]) -> None:
    """Refuse a name that marks a missing value, and two that may be one, like Ann and ann, or 2 and 2.0."""
    advice = "or give --exact-names to take each name as it stands (exact_names=True in Python)"
    spellings: dict[str, str] = {}
    for name in paced(names):
        if name in _MISSING:
            raise ParseError(f"the vertex {name!r} may mark a missing value; delete its rows, {advice}")
        plain = unicodedata.normalize("NFKC", name).casefold().replace("’", "'")
        plain = plain[1:].removesuffix("'") if plain[0] == "'" else plain
        if number := _WHOLE_NUMBER.fullmatch(plain):
            plain = number[1]
        if (other := spellings.setdefault(plain, name)) != name:
            raise ParseError(
                f"{shorten(other)!r} and {shorten(name)!r} may be one vertex; spell them alike, {advice}"
            )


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
    meanings: dict[tuple[str, str | None], _Meaning] = {}
    for line, _, _, cell, size in paced(edges):
        if (cell, size) not in meanings:
            try:
                weight = _signed_weight(source, cell, size, has_decimal_point)
            except RinglabError as error:
                raise located(error, f"{unit} {line}") from None
            meanings[cell, size] = _Meaning(weight, (signed_number(cell), signed_number(size or "1")))
    if source.signs is None:
        _check_signs({cell for cell, _ in meanings}, are_named_signs)
    ties = [edge for edge in edges if meanings[edge[3:]].weight]
    if source.directed is False or (source.directed is None and kind != "arcs"):
        ties = _each_edge_once(source, ties, meanings, kind, unit)
    require_within("equations", len(ties), "the number of edges")

    # A line that holds several edges cannot name one of them.
    lines: Sequence[int] = [edge[0] for edge in ties]
    if len(set(lines)) < len(lines):
        lines = range(1, len(lines) + 1)
    ring, equations = as_ring("Z/2"), []
    for line, (_, u, v, cell, size) in zip(lines, paced(ties), strict=True):
        weight = meanings[cell, size].weight
        ends, vectors = ((u,), (0,)) if u == v else ((sys.intern(u), sys.intern(v)), (1, 1))
        equations.append(Equation(ring, ends, vectors, 0 if weight > 0 else 1, abs(weight), line))
    unknowns = dict.fromkeys(vertices) | dict.fromkeys(name for edge in edges for name in edge[1:3])
    return Content(ring, list(unknowns), equations)


def _signed_weight(source: Source, cell: str, size: str | None, has_decimal_point: bool) -> int:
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
    written = cell if size is None else size
    number = signed_number(written)
    if not source.weighted:
        return sign
    if not has_decimal_point and _THOUSANDS.fullmatch(written) and number not in (1, -1):
        raise ParseError(f"{written} may have a decimal or a thousands mark; write the weight without one")
    if number is None or number != int(number) or (size is not None and is_dash(size)):
        raise InputError(
            f"a weight is a positive whole number, not {shorten(written)!r}; "
            "scale the weights, or take signs alone with weighted=False or --unweighted"
        )
    if size is not None and number < 0 < sign:
        raise InputError(f"a weight cannot be {shorten(size)} where the sign is positive")
    return sign * abs(int(number))


def _check_signs(cells: set[str], are_named_signs: bool) -> None:
    """Numbers of one sign only, like 1 and 2 or 1 and 0, may be codes, ratings, or the weights of a cut."""
    numbers = {cell for cell in cells if any(map(str.isdigit, cell))}
    if numbers and any(map(is_dash, cells)) and "+" not in cells:
        raise ParseError("a dash among numbers may be a negative edge or no entry; write -1 or 0")
    values = {signed_number(cell) or Decimal(0) for cell in cells}
    if any(value < 0 for value in values):
        lacking, are_clear = "positive", values != {0, -1} or not numbers
    else:
        has_plus = all(cell.startswith("+") for cell in numbers)
        lacking, are_clear = "negative", has_plus or (are_named_signs and values == {1})
    if not are_clear:
        shown = shorten(", ".join(f"{value.normalize():f}" for value in sorted(values)[:10]))
        raise ParseError(
            f"the values are {shown}, so there is no {lacking} edge unless they are codes; {SIGNS_ADVICE}, "
            "or give --signs +,- to read them as signed weights, or --format maxcut for a maximum cut"
        )


def _each_edge_once(
    source: Source,
    edges: list[Edge],
    meanings: Mapping[tuple[str, str | None], _Meaning],
    kind: Kind,
    unit: str,
) -> list[Edge]:
    """The edges without their mirror images, if the network is undirected. In doubt, it is refused.

    A symmetric matrix is undirected, and a list with an edge in one direction only is directed.
    """
    # Small integers stand for the meanings, since they are quick to hash.
    codes: dict[object, int] = {}
    code = {
        written: codes.setdefault(meaning if source.directed is None else meaning.weight, len(codes))
        for written, meaning in meanings.items()
    }
    counts = Counter((u, v, code[cell, size]) for _, u, v, cell, size in paced(edges) if u != v)

    def lone_edges() -> Iterator[Edge]:
        return (e for e in paced(edges) if counts[e[1], e[2], code[e[3:]]] > counts[e[2], e[1], code[e[3:]]])

    if source.directed is None:
        lone = next(lone_edges(), None)
        if kind == "list" and counts and lone is None:
            raise ParseError(f"every edge stands in both directions; {_DIRECTIONS}")
        if kind == "list" or not counts:
            return edges
        if lone is not None:
            _check_directed(edges, lone, counts, unit)
            return edges
    else:
        lone_ends = {(u, v): line for line, u, v, _, _ in lone_edges()}
        for (u, v), line in lone_ends.items():
            if (v, u) in lone_ends:
                raise ParseError(
                    f"{unit} {line}: the edge from {shorten(u)} to {shorten(v)} differs from the one back, "
                    f"in {unit} {lone_ends[v, u]}, so the network is not undirected"
                )
    kept, unmatched = [], Counter[tuple[str, str, int]]()
    for edge in paced(edges):
        _, u, v, cell, size = edge
        if u != v and unmatched[v, u, code[cell, size]]:
            unmatched[v, u, code[cell, size]] -= 1
        else:
            unmatched[u, v, code[cell, size]] += 1
            kept.append(edge)
    return kept


def _check_directed(edges: list[Edge], lone: Edge, arcs: Iterable[tuple[str, str, int]], unit: str) -> None:
    """A matrix that is not symmetric has one reading only if no two vertices are joined both ways."""
    ends = {(u, v) for u, v, _ in arcs}
    if any((v, u) in ends for u, v in ends):
        line, u, v, _, _ = lone
        rows = {edge[0] for edge in edges if edge[1] == v}
        mirror = f" in {unit} {min(rows)}" if len(rows) == 1 else ""
        raise ParseError(
            f"{unit} {line}: the entry for {shorten(u)} and {shorten(v)} differs from its mirror image"
            f"{mirror}, so the matrix is symmetric at most in part; mend it, or {_DIRECTIONS}"
        )
