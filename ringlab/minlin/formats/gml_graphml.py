"""GML and GraphML, through networkx. It keeps no line numbers, so the edges are numbered from 1."""

import re
from collections import Counter
from collections.abc import Iterator
from typing import Any
from xml.etree import ElementTree

from ringlab.errors import ParseError
from ringlab.markup import shorten
from ringlab.minlin.formats.attributes import AttributedEdge, signed_edges
from ringlab.minlin.formats.networks import Kind, network, vertex_names
from ringlab.minlin.formats.source import Content, Source, numbered_lines

_GML_START = re.compile(r'^(?:[^"#\n]|"[^"\n]*")*?(?<!\w)graph\s*\[', re.MULTILINE | re.IGNORECASE)
_STRING_OR_POWER = re.compile(r'"[^"]*"|(?<![\w.])([0-9]+)([eE][-+]?[0-9]+)')
_STRING_OR_UNDERSCORE = re.compile(r'("[^"]*")|(?<![\w.])(?=_)')
_GRAPHML = "{http://graphml.graphdrawing.org/xmlns}"
# On a malformed file, networkx lets all of these through.
_FAULTS = (ValueError, TypeError, LookupError, AttributeError, RecursionError)


def is_gml(source: Source) -> bool:
    return _GML_START.search("\n".join(source.opening)) is not None


def read_gml(source: Source) -> Content:
    """The network in a GML text, with its parallel edges kept."""
    import networkx

    text = source.text.replace("\xa0", " ").replace("−", "-")
    start = _GML_START.search(text)
    if start is None:
        raise ParseError("a GML file has a part that begins with 'graph ['")
    # Unless it is told, networkx refuses parallel edges. It would also read 1e+06 as 1.
    text = f"{text[: start.end()]} multigraph 1 {text[start.end() :]}"
    text = _STRING_OR_POWER.sub(lambda match: f"{match[1]}.0{match[2]}" if match[1] else match[0], text)
    # It wants a key to begin with a letter.
    text = _STRING_OR_UNDERSCORE.sub(lambda match: match[1] or "x", text)
    try:
        graph = networkx.parse_gml(_all_lines(text), label=None)
    except (networkx.NetworkXError, *_FAULTS) as error:
        raise ParseError(f"cannot read the GML: {shorten(str(error), 200)}") from None
    return _network(source, graph, {})


def _all_lines(text: str) -> Iterator[str]:
    """The lines, with the blank ones too, so that networkx's errors have the right numbers."""
    last = 0
    for number, line in numbered_lines(text):
        yield from [" "] * (number - last - 1)
        yield line.rstrip()
        last = number


def is_graphml(source: Source) -> bool:
    return bool(source.opening) and re.match(r"<(\?xml|!--|!DOCTYPE|graphml)", source.opening[0]) is not None


def read_graphml(source: Source) -> Content:
    """The network in a GraphML text. The XML is first adjusted so that networkx loses no edge or digit."""
    import networkx

    root = _document(source.text)
    edges = list(root.iter(f"{_GRAPHML}edge"))
    for number, edge in enumerate(edges):
        if "source" not in edge.attrib or "target" not in edge.attrib:
            raise ParseError(f"edge {number + 1} lacks its source or its target")
        # networkx merges parallel edges of one id, and refuses a mix of directions.
        edge.set("id", str(number))
        edge.attrib.pop("directed", None)
    for key in root.iter(f"{_GRAPHML}key"):
        if key.get("for", "all") == "all":  # Only so is its default kept for the edges.
            key.set("for", "edge")
        key.attrib.setdefault("attr.name", key.get("id", ""))
        key.set("attr.type", "string")  # As text, a number stays exact.
    try:
        graph = networkx.parse_graphml(ElementTree.tostring(root, "unicode"), force_multigraph=True)
    except (networkx.NetworkXError, *_FAULTS) as error:
        raise ParseError(f"cannot read the GraphML: {shorten(str(error), 200)}") from None
    if graph.number_of_edges() != len(edges):
        raise ParseError("the file has edges in a second or a nested graph; save one graph without groups")
    return _network(source, graph, graph.graph.get("edge_default", {}))


def _document(text: str) -> ElementTree.Element:
    if "<!ENTITY" in text:
        raise ParseError("the XML defines entities, which can expand without bound; save it without them")
    try:
        root = ElementTree.fromstring(text.replace("\xa0", " ").lstrip())
    except (ElementTree.ParseError, ValueError) as error:
        raise ParseError(f"cannot read the XML: {error}") from None
    for element in root.iter():
        if not element.tag.startswith("{"):
            element.tag = _GRAPHML + element.tag
    if root.tag != f"{_GRAPHML}graphml":
        raise ParseError(f"this XML is {shorten(root.tag.partition('}')[2])}, and not GraphML")
    return root


def _network(source: Source, graph: Any, defaults: dict[str, Any]) -> Content:
    labels: dict[str, str | None] = {}
    for node, data in graph.nodes(data=True):
        label = data.get("label", data.get("name"))
        labels[str(node)] = None if label is None else str(label).strip()
    if len(labels) < len(graph) or "" in labels:
        raise ParseError("each node needs an id of its own")
    names = vertex_names(labels)
    edges: list[AttributedEdge] = []
    seen: Counter[tuple[Any, Any]] = Counter()
    for number, (u, v, data) in enumerate(graph.edges(data=True), 1):
        # networkx forgets which way an undirected edge was written, so parallel ones may be mirror images.
        seen[u, v] += 1
        if not graph.is_directed() and seen[u, v] % 2 == 0:
            u, v = v, u
        attributes = {name: str(value).strip() for name, value in (defaults | data).items()}
        edges.append((number, names[str(u)], names[str(v)], attributes))
    signed, are_named = signed_edges(source, edges, unit="edge")
    kind: Kind = "arcs" if graph.is_directed() else "list"
    return network(source, signed, names.values(), kind=kind, are_named_signs=are_named, unit="edge")
