"""The one table of file formats. A new format is a signature, a reader and a row."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple

from ringlab.errors import InputError
from ringlab.markup import shorten
from ringlab.minlin.formats import (
    adjacency,
    attributes,
    edges,
    gml_graphml,
    lin,
    matrix_market,
    maxcut,
    pajek,
    two_mode,
    xor,
)
from ringlab.minlin.formats.signs import Signs
from ringlab.minlin.formats.source import Content, Source


class Format(NamedTuple):
    name: str
    has_signature: Callable[[Source], bool]
    """Whether a text is in this format. If it has a second reading too, this raises an error naming both."""
    read: Callable[[Source], Content]
    suffixes: tuple[str, ...] = ()
    """The endings of a file's name that settle its format."""
    has_signs: bool = True


# The first signature that fits decides, so the formats that announce themselves come first.
_TABLE = (
    Format("mtx", matrix_market.is_market, matrix_market.read_market),
    Format("graphml", gml_graphml.is_graphml, gml_graphml.read_graphml, (".graphml",)),
    Format("pajek", pajek.is_pajek, pajek.read_pajek, (".paj",)),
    Format("lin", lin.is_lin, lin.read_lin, (".lin",), has_signs=False),
    Format("gml", gml_graphml.is_gml, gml_graphml.read_gml, (".gml",)),
    Format("xor", xor.is_xor, xor.read_xor, (".cnf", ".xnf", ".xor"), has_signs=False),
    Format("edges", attributes.has_dictionaries, edges.read_edges),
    Format("two-mode", two_mode.is_two_mode, two_mode.read_two_mode),
    Format("maxcut", maxcut.is_maxcut, maxcut.read_maxcut, (".mc", ".maxcut", ".rud", ".rudy")),
    Format("matrix", adjacency.is_matrix, adjacency.read_matrix),
    Format("edges", lambda _: True, edges.read_edges),
)
FORMATS = {row.name: row for row in _TABLE}


def read_system(
    text: str, file_name: str, format: str | None, signs: str | Sequence[object] | None, weighted: bool
) -> Content:
    """The system in a text, in the format that the user names, or else its suffix, or else its signature."""
    if format is not None and not (isinstance(format, str) and format in FORMATS):
        raise InputError(f"the format is one of {', '.join(sorted(FORMATS))}, not {shorten(repr(format))}")
    source = Source(text, format, None if signs is None else Signs.of(signs), weighted)
    chosen = FORMATS[format] if format else _recognised(source, file_name)
    if chosen.has_signs:
        return chosen.read(source)
    if signs is not None:
        raise InputError(f"a file in the format {chosen.name} has equations, so it does not take --signs")
    content = chosen.read(source)
    if weighted:
        return content
    return content._replace(equations=[e if e.crisp else replace(e, weight=1) for e in content.equations])


def _recognised(source: Source, file_name: str) -> Format:
    name = file_name.lower().removesuffix(".gz")
    for row in _TABLE:
        if name.endswith(row.suffixes):
            return row
    return next(row for row in _TABLE if row.has_signature(source))
