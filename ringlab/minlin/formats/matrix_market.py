"""Matrix Market files. A square matrix is a network, and any other a two-mode network."""

import io
import re
from collections.abc import Iterator
from typing import Any

from ringlab.budget import require_within
from ringlab.errors import ParseError
from ringlab.markup import shorten
from ringlab.minlin.formats.adjacency import matrix_edges, without_zeros
from ringlab.minlin.formats.lines import numbered_lines, warn
from ringlab.minlin.formats.networks import Edge, Network, on_two_sides
from ringlab.minlin.formats.source import Content, Source

_BANNER = re.compile(r"%+\s*MatrixMarket", re.IGNORECASE)
_KIND = re.compile(
    r"%+\s*matrixmarket\s+matrix\s+(coordinate|array)\s+(real|double|integer|pattern|complex)\s+"
    r"(general|symmetric|skew-symmetric|hermitian)"
)
_INDEX = r"[0-9]{1,18}"
_REAL = r"-?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?"
_VALUES = {"real": [_REAL], "double": [_REAL], "integer": ["-?[0-9]+"], "pattern": []}
_EXACT = 2**53


def is_market(source: Source) -> bool:
    return any(map(_BANNER.search, source.opening[:5]))


def read_market(source: Source) -> Content:
    """The network in a Matrix Market text. scipy reads the entries, once their form has been checked."""
    layout, field, symmetry = _kind(source)
    lines = [(n, line) for n, line in _plain_lines(source.text) if not line.startswith(("%", "#"))]
    height, width = _checked_shape(lines, layout, field, symmetry)
    banner = f"%%MatrixMarket matrix {layout} {field} {symmetry}"
    matrix = _parsed("\n".join([banner, *(line for _, line in lines), ""]))
    if layout == "array":
        # The file lists the columns, so an equation is numbered by its row.
        rows = [(i + 1, tuple(map(_text, row))) for i, row in enumerate(matrix.tolist())]
        left = [str(i + 1) for i in range(height)]
        right = [str(j + 1) for j in range(width)]
        if height != width:
            left, right = [f"left_{name}" for name in left], [f"right_{name}" for name in right]
        edges = without_zeros(source, matrix_edges(rows, left, right))
        return Network(source, unit="row").add(edges).content(heading="weight")
    # scipy keeps the order of the file, and puts the mirror images of a symmetric matrix after it.
    stored = zip(lines[1:], matrix.row.tolist(), matrix.col.tolist(), matrix.data.tolist(), strict=False)
    entries: list[Edge] = [(line, str(i + 1), str(j + 1), _text(a), None) for (line, _), i, j, a in stored]
    if height != width:
        return Network(source).add(on_two_sides(entries)).content(heading="weight")
    return Network(source).add(_each_edge_once(entries, symmetry)).content(heading="weight")


def _plain_lines(text: str) -> Iterator[tuple[int, str]]:
    for number, line in numbered_lines(text):
        yield number, " ".join(word.removeprefix("+") for word in line.replace("−", "-").split())


def _kind(source: Source) -> tuple[str, str, str]:
    """The layout, the field and the symmetry in the first line, if such a matrix can be a signed network."""
    banner = next(filter(_BANNER.search, source.opening), "")
    kind = _KIND.fullmatch(banner.lower())
    if kind is None:
        raise ParseError(
            "a Matrix Market file begins like '%%MatrixMarket matrix coordinate integer general', "
            f"not {shorten(banner)!r}"
        )
    layout, field, symmetry = kind.groups()
    if field == "complex" or symmetry == "hermitian":
        raise ParseError("the entries of this matrix are complex, so they have no signs")
    if symmetry == "skew-symmetric":
        raise ParseError(
            "a skew-symmetric matrix gives each pair of vertices both signs, so it is no signed network; "
            "write 'symmetric' in its first line to take the stored entries as the edges"
        )
    if layout == "array" and field == "pattern":
        raise ParseError("a Matrix Market array has values, so it cannot be a pattern")
    return layout, field, symmetry


def _checked_shape(lines: list[tuple[int, str]], layout: str, field: str, symmetry: str) -> tuple[int, int]:
    """The size of the matrix. scipy trusts the counts, and drops what follows a number, so check both."""
    is_sparse = layout == "coordinate"
    if not lines or not re.fullmatch(" ".join([_INDEX] * (3 if is_sparse else 2)), lines[0][1]):
        counts = "rows, columns and entries" if is_sparse else "rows and columns"
        raise ParseError(f"the first line after the comments must give the numbers of {counts}")
    height, width, *stored = map(int, lines[0][1].split())
    if not height or not width or (symmetry == "symmetric" and height != width):
        raise ParseError(f"line {lines[0][0]}: a {symmetry} matrix cannot be {height} by {width}")
    if is_sparse:
        promised = stored[0]
    elif symmetry == "symmetric":
        promised = height * (height + 1) // 2
    else:
        promised = height * width
    if promised != len(lines) - 1:
        raise ParseError(f"line {lines[0][0]} promises {promised:,} entries, but {len(lines) - 1:,} follow")
    require_within("equations", promised, "the number of entries")
    entry = re.compile(" ".join([_INDEX] * (2 if is_sparse else 0) + _VALUES[field]))
    for number, line in lines[1:]:
        if not entry.fullmatch(line):
            raise ParseError(f"line {number}: {shorten(line)!r} is no entry of a {layout} {field} matrix")
        if is_sparse:
            i, j = map(int, line.split()[:2])
            if not (1 <= i <= height and 1 <= j <= width):
                raise ParseError(f"line {number}: a {height} by {width} matrix has no entry ({i}, {j})")
    return height, width


def _parsed(text: str) -> Any:
    from scipy.io import mmread

    try:
        return mmread(io.BytesIO(text.encode()))
    except (ValueError, OverflowError) as error:
        cause = re.sub(r"^Line [0-9]+: ", "", str(error))
        raise ParseError(f"cannot read the matrix: {cause}") from None


def _text(value: float) -> str:
    if isinstance(value, float) and not abs(value) < _EXACT:
        raise ParseError(f"the real entry {value:g} is too large to be exact; write the matrix as integers")
    return str(value)


def _each_edge_once(entries: list[Edge], symmetry: str) -> list[Edge]:
    """A symmetric matrix is an undirected network, whether the file stores half of it or all."""
    below = sorted((u, v, value) for _, u, v, value, _ in entries if int(u) > int(v))
    above = sorted((v, u, value) for _, u, v, value, _ in entries if int(u) < int(v))
    if below and below == above:
        warn("the matrix is symmetric, so an entry and its mirror image are one edge")
        return [edge for edge in entries if int(edge[1]) >= int(edge[2])]
    if symmetry == "symmetric":
        twice = {entry[:2] for entry in below} & {entry[:2] for entry in above}
        if twice:
            u, v = min(twice)
            raise ParseError(f"a symmetric matrix stores one of ({u}, {v}) and ({v}, {u}), but this has both")
    return entries
