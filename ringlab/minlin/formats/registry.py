"""The one table of file formats. A new format is a signature, a reader and a row."""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

from ringlab.errors import InputError, RingMismatchError
from ringlab.markup import shorten
from ringlab.minlin.formats import attributes, gml_graphml, lin, matrix_market, pajek, tables, xor
from ringlab.minlin.formats.measurements import read_measurements
from ringlab.minlin.formats.signs import Signs
from ringlab.minlin.formats.source import Content, Source
from ringlab.rings import Ring


class Format(NamedTuple):
    name: str
    has_signature: Callable[[Source], bool]
    read: Callable[[Source], Content]
    suffixes: tuple[str, ...] = ()
    """The endings of a file's name that settle its format."""
    has_signs: bool = True
    variants: tuple[str, ...] = ("maxcut",)
    """The formats that a user may name for such a file, to say what its numbers mean."""


# The first signature that fits decides. A table does not announce itself, so it comes last.
_TABLE = (
    Format(
        "mtx", matrix_market.is_market, matrix_market.read_market, variants=("maxcut", "matrix", "two-mode")
    ),
    Format("graphml", gml_graphml.is_graphml, gml_graphml.read_graphml, (".graphml",)),
    Format("pajek", pajek.is_pajek, pajek.read_pajek, (".paj",)),
    Format("lin", lin.is_lin, lin.read_lin, (".lin",), has_signs=False, variants=()),
    Format("gml", gml_graphml.is_gml, gml_graphml.read_gml, (".gml",)),
    Format("xor", xor.is_xor, xor.read_xor, (".cnf", ".xnf", ".xor"), has_signs=False, variants=()),
    Format("sif", lambda _: False, tables.read_sif, (".sif",)),
    Format(
        "edges", attributes.has_dictionaries, attributes.read_dictionaries, variants=("maxcut", "two-mode")
    ),
    Format("edges", lambda _: True, tables.read_table, variants=("maxcut", "matrix", "two-mode")),
)
_LAYOUTS = ("edges", "matrix", "maxcut", "two-mode")
_MAXCUT_SUFFIXES = (".mc", ".maxcut", ".rud", ".rudy")
FORMATS = sorted({*_LAYOUTS, *(row.name for row in _TABLE)})


def read_system(source: Source, file_name: str = "") -> Content:
    """The system in a text, in the format that the user names, or else its suffix, or else its signature."""
    if source.format is not None and source.format not in FORMATS:
        raise InputError(f"the format is one of {', '.join(FORMATS)}, not {shorten(repr(source.format))}")
    if source.directed not in (None, True, False):
        raise InputError(f"directed is True or False, not {shorten(repr(source.directed))}")
    if source.decimal not in (None, ".", ","):
        raise InputError(f"the decimal mark is '.' or ',', not {shorten(repr(source.decimal))}")
    name = file_name.lower().removesuffix(".gz")
    if source.format is None and name.endswith(_MAXCUT_SUFFIXES):
        source = replace(source, format="maxcut")
    chosen = _chosen(source, name)
    if source.format == "maxcut":
        if source.signs is not None:
            raise InputError("a Max-Cut file has weights and no signs, so it does not take --signs")
        # An edge of positive weight wants its ends apart, so it is a negative edge of a signed network.
        source = replace(source, signs=Signs("-", "+"))
    if chosen.has_signs and source.ring is not None:
        return _read_over_ring(source, source.ring, chosen)
    if chosen.has_signs:
        return chosen.read(source)
    if source.signs is not None or source.directed is not None:
        raise InputError(
            f"a file in the format {chosen.name} has equations, so it takes no signs or directions"
        )
    content = chosen.read(source)
    if source.ring not in (None, content.ring):
        raise RingMismatchError(
            f"the file is over {content.ring}, and the ring that was named is {source.ring}"
        )
    if source.weighted:
        return content
    return content._replace(equations=[e if e.crisp else replace(e, weight=1) for e in content.equations])


def _read_over_ring(source: Source, ring: Ring, chosen: Format) -> Content:
    """Only a plain table can hold measured differences."""
    if chosen.read is not tables.read_table or source.format not in (None, "edges"):
        raise InputError(
            "with a ring, the file must be a table of rows u, v, d; "
            "in Python, System.from_graph takes a directed graph and a ring"
        )
    if source.signs is not None or source.directed is False:
        raise InputError(
            "each row is one measurement of v - u, so a ring goes with no --signs or --undirected"
        )
    return read_measurements(source, ring)


def _chosen(source: Source, file_name: str) -> Format:
    """A format that names a layout does not hide what a file says of itself."""
    asked = source.format
    if asked is not None and asked not in _LAYOUTS:
        return next(row for row in _TABLE if row.name == asked)
    by_suffix = (row for row in _TABLE if file_name.endswith(row.suffixes) and asked in (None, *row.variants))
    found = next(by_suffix, None) or next(row for row in _TABLE if row.has_signature(source))
    if asked not in (None, found.name, *found.variants):
        raise InputError(f"the text is in the format {found.name}, so it cannot be read as {asked}")
    return found
