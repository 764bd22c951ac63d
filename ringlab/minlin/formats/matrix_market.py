"""Matrix Market files. A square matrix is a network, and any other a two-mode network.

scipy's reader is not used: it trusts the counts, drops what follows a number, and keeps no lines.
"""

import re
from collections.abc import Iterator
from dataclasses import replace

from ringlab.errors import ParseError
from ringlab.markup import shorten
from ringlab.minlin.formats.networks import Edge, network
from ringlab.minlin.formats.signs import is_negative, is_nothing
from ringlab.minlin.formats.source import Content, Source, numbered_lines, paced

_BANNER = re.compile(r"%+\s*MatrixMarket", re.IGNORECASE)
_KIND = re.compile(
    r"%+\s*matrixmarket\s+matrix\s+(coordinate|array)\s+(real|double|(?:unsigned-)?integer|pattern|complex)\s+"
    r"(general|symmetric|skew-symmetric|hermitian)"
)
_INDEX = r"\+?[0-9]{1,18}"
_REAL = r"[-+−]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?"
_VALUES = {
    "real": [_REAL],
    "double": [_REAL],
    "integer": ["[-+−]?[0-9]+"],
    "unsigned-integer": [r"\+?[0-9]+"],
    "pattern": [],
}


def is_market(source: Source) -> bool:
    return any(map(_BANNER.search, source.opening[:5]))


def read_market(source: Source) -> Content:
    """The network in a Matrix Market text."""
    layout, field, symmetry = _kind(source)
    plain = ((number, " ".join(line.split())) for number, line in numbered_lines(source.text))
    lines = [(number, line) for number, line in plain if not line.startswith(("%", "#"))]
    height, width = _checked_shape(lines, layout, symmetry)
    left, right = ("", "") if height == width and source.format != "two-mode" else ("left_", "right_")
    if left and symmetry == "symmetric":
        raise ParseError("a symmetric matrix has one set of vertices, so it has no two modes")
    entry = re.compile(" ".join([_INDEX] * (2 if layout == "coordinate" else 0) + _VALUES[field]))
    places = _places(height, width, symmetry)
    edges: list[Edge] = []
    negative: dict[tuple[int, int], bool] = {}
    for number, line in paced(lines[1:]):
        if not entry.fullmatch(line):
            raise ParseError(f"line {number}: {shorten(line)!r} is no entry of a {layout} {field} matrix")
        words = line.split()
        i, j = map(int, words[:2]) if layout == "coordinate" else next(places)
        if not (1 <= i <= height and 1 <= j <= width):
            raise ParseError(f"line {number}: a {height} by {width} matrix has no entry ({i}, {j})")
        value = "1" if field == "pattern" else words[-1]
        if negative.setdefault((i, j), is_negative(value)) != is_negative(value):
            raise ParseError(f"line {number}: the entry ({i}, {j}) has both signs; add its values up")
        if not is_nothing(value) or (source.labels.sign(value) and (left or i != j)):
            edges.append((number, f"{left}{i}", f"{right}{j}", value, None))
    return network(
        replace(source, directed=False) if symmetry == "symmetric" else source, edges, kind="matrix"
    )


def _places(height: int, width: int, symmetry: str) -> Iterator[tuple[int, int]]:
    """An array lists its columns, and a symmetric one only from the diagonal down."""
    for j in range(1, width + 1):
        for i in range(j if symmetry == "symmetric" else 1, height + 1):
            yield i, j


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


def _checked_shape(lines: list[tuple[int, str]], layout: str, symmetry: str) -> tuple[int, int]:
    """The size of the matrix, once it is known to have all its entries."""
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
    return height, width
