"""Edges with named attributes, and the lists of them that networkx writes: `u v {'sign': -1}`."""

import re
from collections.abc import Mapping
from functools import cache

from ringlab.errors import ParseError
from ringlab.markup import shorten
from ringlab.minlin.formats import headings
from ringlab.minlin.formats.networks import Edge, listed_network
from ringlab.minlin.formats.source import Content, Source, numbered_lines

AttributedEdge = tuple[int, str, str, Mapping[str, str]]
"""The number of an edge, its two ends, and its attributes as text."""

_DECORATIONS = frozenset(["color", "colour", "graphics", "edgegraphics", "shape_type"])
_DICTIONARY = re.compile(r"\{(?:['\"].*)?\}")
_WITH_DICTIONARY = re.compile(
    r"(?P<ends>[^{]*[^\s{,;|])\s*?(?P<delimiter>[\s,;|]) *(?P<dictionary>\{.*\})\s*"
)
_PIECE = re.compile(r"""'(?:[^'\\]|\\.)*+'|"(?:[^"\\]|\\.)*+"|[^][(){},:'"]++|.""")
_WRAPPED = re.compile(r"(?:(?:np|numpy)\.\w+|Decimal)\((.*)\)")
_TWO_TUPLES = re.compile(r"(\([^()]*\))[\s,;|]+(\([^()]*\))")


def signed_edges(source: Source, edges: list[AttributedEdge], unit: str = "line") -> tuple[list[Edge], bool]:
    """The edges with the attributes that are their signs and weights, and whether the signs are called so."""
    if not edges:
        raise ParseError("the graph has no edge")
    names = list(dict.fromkeys(name for *_, data in edges for name in data))
    # Colours count only where the user names them as the signs.
    free = [
        i for i, name in enumerate(names) if not source.labels.are_sized or name.lower() not in _DECORATIONS
    ]
    values = {i: {data[names[i]] for *_, data in edges if names[i] in data} for i in free}
    if not values and source.format == "maxcut":
        return [(number, u, v, "1", None) for number, u, v, _ in edges], False
    sign, weight = headings.sign_columns(source, names, values)
    signed: list[Edge] = []
    for number, u, v, data in edges:
        if names[sign] not in data:
            ends = shorten(f"{u} to {v}")
            raise ParseError(f"{unit} {number}: the edge from {ends} has no {shorten(names[sign])!r}")
        signed.append(
            (number, u, v, data[names[sign]], None if weight is None else data.get(names[weight], "1"))
        )
    return signed, headings.role(names[sign]) == "sign"


def has_dictionaries(source: Source) -> bool:
    first = next((line for line in source.opening if not line.startswith(("#", "%"))), "")
    match = _WITH_DICTIONARY.fullmatch(first)
    return match is not None and _DICTIONARY.fullmatch(match["dictionary"]) is not None


def read_dictionaries(source: Source) -> Content:
    """The network in lines that each hold two vertices and a printed dictionary."""
    attributes = cache(_attributes)
    edges: list[AttributedEdge] = []
    for number, line in numbered_lines(source.text):
        match = _WITH_DICTIONARY.fullmatch(line)
        if line.lstrip().startswith(("#", "%")):
            if match and not line.lstrip().lstrip("#%")[0].isspace():
                raise ParseError(
                    f"line {number} may be a comment or an edge; begin a comment with '# ', "
                    "or rename the vertex"
                )
            continue
        data = attributes(match["dictionary"]) if match else None
        if match is None or data is None:
            raise ParseError(
                f"line {number}: expected two vertices and a dictionary, as in \"u v {{'sign': -1}}\", "
                f"not {shorten(line)!r}"
            )
        ends = _ends(match["ends"].strip(), match["delimiter"])
        if len(ends) != 2 or not all(ends):
            raise ParseError(
                f"line {number}: cannot tell the two vertices in {shorten(match['ends'])!r}; "
                "write the list with a delimiter that no name holds"
            )
        edges.append((number, ends[0], ends[1], data))
    signed, are_named = signed_edges(source, edges)
    is_two_mode = source.format == "two-mode"
    return listed_network(source, signed, is_two_mode, are_named_signs=are_named, has_decimal_point=True)


def _ends(text: str, delimiter: str) -> list[str]:
    if tuples := _TWO_TUPLES.fullmatch(text):
        return list(tuples.groups())
    if delimiter.isspace() and delimiter != "\t":
        return text.split()
    return [name.strip() for name in text.split(delimiter)]


def _attributes(dictionary: str) -> dict[str, str] | None:
    """The entries of a printed dictionary as text, or None if it is malformed. Nothing is evaluated."""
    entries, depth = [[""]], 0
    for piece in _PIECE.findall(dictionary[1:-1]):
        if depth == 0 and piece == ",":
            entries.append([""])
        elif depth == 0 and piece == ":":
            entries[-1].append("")
        else:
            entries[-1][-1] += piece
        if piece in ("(", "[", "{"):
            depth += 1
        elif piece in (")", "]", "}"):
            depth -= 1
    entries = [entry for entry in entries if "".join(entry).strip()]
    if depth != 0 or any(len(entry) != 2 for entry in entries):
        return None
    return {_bare(key): _bare(value) for key, value in entries}


def _bare(value: str) -> str:
    """A printed value without its quotes, and without the np.int64(...) around it."""
    value = value.strip()
    if wrapped := _WRAPPED.fullmatch(value):
        value = wrapped[1]
    return value.strip("'\"")
