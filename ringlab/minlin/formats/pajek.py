"""Pajek networks.

networkx's reader is not used: it skips *Edgeslist, reads a section mark as an edge, merges vertices of one
label, and fails on a two-mode network or one that does not list its vertices.
"""

import re
from collections.abc import Iterator
from typing import NamedTuple

from ringlab.errors import ParseError
from ringlab.markup import shorten
from ringlab.minlin.formats.networks import Edge, Kind, TableRow, matrix_edges, network, quoted, vertex_names
from ringlab.minlin.formats.source import Content, Source, numbered_lines

_SIGNATURE = re.compile(r"\*\s*vertices\s+[0-9]", re.IGNORECASE)
_WORD = re.compile(r'["“”]([^"“”]*)["“”]|(\S+)')
_NUMBER = re.compile(r"[0-9]{1,18}")
_DRAWING = re.compile(r"[cpwlsa]|ap|l[prca]|lphi|fos|font|[hak][12]|sign", re.IGNORECASE)
_OTHER_OBJECTS = ("partition", "vector", "permutation", "cluster", "hierarchy")


class _Section(NamedTuple):
    line: int
    kind: str
    arguments: tuple[str, ...]
    rows: list[TableRow]

    @property
    def is_plain(self) -> bool:
        """Whether its mark names no relation, and at most counts its lines."""
        return self.arguments in ((), (str(len(self.rows)),))


def is_pajek(source: Source) -> bool:
    return any(map(_SIGNATURE.match, source.opening))


def read_pajek(source: Source) -> Content:
    """The network with the edges of all sections. Arcs count as edges."""
    sections = _network_sections(source.text)
    if not sections or sections[0].kind != "vertices":
        raise ParseError("a Pajek network begins with a line like '*Vertices 16'")
    vertices = _Vertices(sections[0])
    for line, _, arguments, rows in sections[1:]:
        if len(arguments) == 1 and _NUMBER.fullmatch(arguments[0]) and int(arguments[0]) != len(rows):
            raise ParseError(f"line {line} counts {arguments[0]} lines, but {len(rows):,} follow")
    relations = {"none" if part.is_plain else part.arguments[0] for part in sections[1:] if part.rows}
    if len(relations) > 1:
        raise ParseError(
            f"the network has several relations ({shorten(', '.join(sorted(relations)))}), which may be "
            "signs or times; save the one to solve, or all as one relation with signed values"
        )
    edges: list[Edge] = []
    for section in sections[1:]:
        if section.kind in ("edges", "arcs"):
            edges += (_edge(row, vertices) for row in section.rows)
        elif section.kind in ("edgeslist", "arcslist"):
            edges += _listed_edges(section, vertices)
        elif section.kind == "matrix":
            edges += _matrix(source, section, vertices)
        else:
            raise ParseError(
                f"line {section.line}: expected *Edges, *Arcs, *Edgeslist, *Arcslist or *Matrix, "
                f"not *{shorten(section.kind)}; a file may hold one network"
            )
    kinds = {section.kind.removesuffix("list") for section in sections[1:] if section.rows}
    kind: Kind = "matrix" if "matrix" in kinds else "arcs" if "arcs" in kinds else "list"
    return network(source, edges, vertices.names.values(), kind=kind)


def _network_sections(text: str) -> list[_Section]:
    """The sections, without the partitions and vectors of a project, which have *Vertices of their own."""
    sections: list[_Section] = []
    in_network = True
    for number, whole in numbered_lines(text):
        line = whole.strip()
        if line.startswith(("%", "#")):
            continue
        words = tuple(bare if bare else inside for inside, bare in _WORD.findall(line.removeprefix("*")))
        if line.startswith("*") and words:
            kind = words[0].lower()
            if kind == "network" or kind in _OTHER_OBJECTS:
                in_network = kind == "network"
            elif in_network:
                sections.append(_Section(number, kind, words[1:], []))
        elif in_network and sections:
            sections[-1].rows.append((number, words))
    return sections


class _Vertices:
    """Vertices are numbered up to `count`. In a two-mode network the first `first_mode` make up one side."""

    def __init__(self, section: _Section) -> None:
        """Read the section *Vertices. Its labels become the names only if every vertex has one of its own."""
        if len(section.arguments) not in (1, 2) or not all(map(_NUMBER.fullmatch, section.arguments)):
            raise ParseError(f"line {section.line}: *Vertices is followed by their number")
        self.count = int(section.arguments[0])
        self.first_mode = int(section.arguments[1]) if len(section.arguments) == 2 else 0
        labels: dict[str, str | None] = {}
        for number, words in section.rows:
            if not words or not _NUMBER.fullmatch(words[0]) or int(words[0]) > self.count:
                raise ParseError(f"line {number}: {quoted(words)} is none of the {self.count:,} vertices")
            key = str(int(words[0]))
            if key in labels:
                raise ParseError(f"line {number}: the vertex {key} is listed twice; edges follow *Edges")
            labels[key] = words[1] if len(words) > 1 else None
        self._first = 0 if "0" in labels else 1
        self.names = vertex_names(labels) if len(labels) == self.count else {key: key for key in labels}
        self._labels = set(self.names.values())

    def name(self, word: str, line: int) -> str:
        if _NUMBER.fullmatch(word):
            if self._first <= int(word) < self._first + self.count:
                key = str(int(word))
                return self.names.get(key, key)
        elif word in self._labels:
            return word
        raise ParseError(f"line {line}: {shorten(word)!r} is none of the {self.count:,} vertices")

    def in_order(self, line: int) -> list[str]:
        return [self.name(str(self._first + i), line) for i in range(self.count)]


def _edge(row: TableRow, vertices: _Vertices) -> Edge:
    """Two vertices, a value that is 1 if it is left out, and then pairs of a keyword and its setting."""
    number, words = row
    if len(words) < 2:
        raise ParseError(f"line {number}: an edge needs two vertices, unlike {quoted(words)}")
    u, v = (vertices.name(word, number) for word in words[:2])
    value, settings = "1", words[2:]
    if settings and not _DRAWING.fullmatch(settings[0]) and not settings[0].startswith("["):
        value, settings = settings[0], settings[1:]
    if any(re.match(r"\[[0-9]", word) for word in settings):
        raise ParseError(f"line {number}: the edge holds only at certain times; save the network of one time")
    keywords = dict(zip(settings[::2], settings[1::2], strict=False))
    if "sign" in keywords:  # networkx writes an attribute that is text in this way.
        return number, u, v, keywords["sign"], value
    return number, u, v, value, None


def _listed_edges(section: _Section, vertices: _Vertices) -> Iterator[Edge]:
    """A vertex and then its neighbours, where a minus sign marks a negative edge."""
    for number, words in section.rows:
        for word in words[1:]:
            neighbour = word[1:] if re.fullmatch("[-+−][0-9]+", word) else word
            sign = "1" if word[:1] == "+" or neighbour == word else "-1"
            yield number, vertices.name(words[0], number), vertices.name(neighbour, number), sign, None


def _matrix(source: Source, section: _Section, vertices: _Vertices) -> list[Edge]:
    """The edges of a *Matrix. In a two-mode network the rows are the first side, the columns the second."""
    height = vertices.count if vertices.first_mode == 0 else vertices.first_mode
    width = vertices.count - vertices.first_mode
    entries = [(number, word) for number, words in section.rows for word in words]
    if len(entries) != height * width or not entries:
        raise ParseError(
            f"line {section.line}: a {height:,} by {width:,} matrix cannot have {len(entries):,} entries"
        )
    # A long row may run over several lines.
    rows = [
        (entries[start][0], tuple(word for _, word in entries[start : start + width]))
        for start in range(0, len(entries), width)
    ]
    names = vertices.in_order(section.line)
    return matrix_edges(source, rows, names[:height], names[vertices.first_mode :])
