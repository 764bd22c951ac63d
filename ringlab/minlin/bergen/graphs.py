"""The class assignment graph of a simple instance, and its cuts."""

from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from copy import copy
from dataclasses import dataclass
from itertools import pairwise
from typing import TYPE_CHECKING, Any, NamedTuple

from ringlab.budget import checkpoint, require_within
from ringlab.caching import cached_property
from ringlab.certificates.levels import Level
from ringlab.errors import InputError, RingMismatchError
from ringlab.markup import html_table, shorten
from ringlab.minlin.arguments import checked_list, expect, values_of
from ringlab.minlin.bergen.levels import Stage, top_stage
from ringlab.minlin.bergen.simple import simple_forms
from ringlab.minlin.equations import Equation, counted
from ringlab.minlin.flows import Network, Vertices
from ringlab.minlin.scaling import require_whole_weights
from ringlab.minlin.systems import System, checked_system
from ringlab.rings import Coset, Element
from ringlab.stored import storable

if TYPE_CHECKING:
    import networkx as nx

S, T = 0, 1


@storable("vertex", tuple)
class Vertex(NamedTuple):
    """Says that `unknown` lies in `coset`, in one `part` of a fiber product. s and t have no coset."""

    unknown: str
    coset: Coset | None = None
    part: int = 0

    def __repr__(self) -> str:
        if self.coset is None:
            return self.unknown
        primes = "'" * self.part
        return f"{self.unknown}{primes} in {self.coset}"


@storable("edge", tuple)
class Edge(NamedTuple):
    """Two vertices by number, and the equation whose bundle holds the edge: None for a coordination edge."""

    u: int
    v: int
    equation: Equation | None


def _capacity(equation: Equation | None) -> int | None:
    """What it costs to cut an edge of this equation, or None if it cannot be cut."""
    return None if equation is None or equation.weight is None else int(equation.weight)


@storable("class graph")
class ClassGraph:
    """A vertex for each unknown and non-zero class, and a bundle of edges for each equation.

    `class_assignment_graph` makes one. A vertex is named by its position in `vertices`; s is 0 and t is 1.
    """

    def __init__(self, system: System, stage: Stage, more_unknowns: Iterable[str] = ()) -> None:
        """Build the graph, in time proportional to the number of classes times the size of the system."""
        self.system, self.stage = system.copy(), stage
        self.unknowns = tuple(dict.fromkeys((*system.unknowns, *more_unknowns)))
        classes = sum(partition.level.classes for partition in stage.partitions)
        require_within(
            "listing", classes * max(len(self.unknowns), len(system)), "the class assignment graph"
        )
        self.vertices = [Vertex("s"), Vertex("t")]
        self.slots: dict[tuple[str, int], range] = {}
        """The vertices of each unknown in each part. A conformal cut reaches at most one of them."""
        for name in self.unknowns:
            for part, partition in enumerate(stage.partitions):
                checkpoint()
                start = len(self.vertices)
                self.vertices += [Vertex(name, coset, part) for coset in partition.cosets]
                self.slots[name, part] = range(start, len(self.vertices))
        self.systems = stage.systems(self.system)
        self.edges = [
            Edge(u, v, equation)
            for part, image in enumerate(self.systems)
            for equation, form in zip(system, simple_forms(image), strict=True)
            for u, v in (self._bundle(part, *form) if form else ())
        ]
        self.edges += self._coordination()
        self.network = Network(len(self.vertices), [(u, v, _capacity(e)) for u, v, e in self.edges])
        self.sources, self.sinks = frozenset([S]), frozenset([T])

    def _bundle(self, part: int, u: str, r: Element, v: str | None) -> Iterator[tuple[int, int]]:
        """The edges of u = r*v, or of u = r if v is None. A class of u that it rules out is joined to t."""
        partition, left = self.stage.partitions[part], self.slots[u, part]
        matched = set()
        if v is None:
            number = partition.number(r)
            if number is not None:
                yield S, left[number]
                return
        else:
            for vertex, image in zip(self.slots[v, part], partition.images(r), strict=True):
                if image is not None:
                    matched.add(image)
                    yield vertex, left[image]
        yield from ((vertex, T) for number, vertex in enumerate(left) if number not in matched)

    def _coordination(self) -> Iterator[Edge]:
        """Edges that make the parts agree on the residue of each unknown."""
        if not self.stage.projections:
            return
        units = self.stage.ring.projection(self.stage.ring.maximal_ideal())
        for residue in filter(None, units.target):
            unit = units.preimage(residue)
            for name in self.unknowns:
                yield from (Edge(u, v, None) for u, v in pairwise(self.vertices_of(name, unit)))

    def vertices_of(self, unknown: str, value: Any) -> list[int]:
        """The vertices that put `unknown` in the class of `value`: one for each part where that is not 0."""
        if unknown not in self.unknowns:
            raise InputError(f"{shorten(repr(unknown))} is not an unknown of the graph")
        images = zip(self.stage.partitions, self.stage.split(self.stage.ring(value)), strict=True)
        numbers = (partition.number(a) for partition, a in images)
        return [self.slots[unknown, part][i] for part, i in enumerate(numbers) if i is not None]

    def checked_vertices(self, vertices: Iterable[int]) -> Vertices:
        """A user's set of vertices."""
        given = checked_list(vertices, "a set of vertices")
        for v in given:
            if not (isinstance(v, int) and 0 <= v < len(self.vertices)):
                raise InputError(f"a vertex is a number below {len(self.vertices)}, not {shorten(repr(v))}")
        return frozenset(given)

    def pinned(self, slot: range, vertex: int | None) -> "ClassGraph":
        """The graph in which s must reach `vertex`, or if that is None no vertex, of one slot."""
        graph, chosen = copy(self), frozenset(() if vertex is None else [vertex])
        graph.sources, graph.sinks = self.sources | chosen, self.sinks | (frozenset(slot) - chosen)
        return graph

    def conflict(self, side: Iterable[int]) -> tuple[int, int] | None:
        """Two of these vertices that give one unknown different classes, if there are any."""
        for u, v in pairwise(sorted(side)):
            first, second = self.vertices[u], self.vertices[v]
            if u > T and first.unknown == second.unknown and first.part == second.part:
                return u, v
        return None

    def bundle(self, equation: Equation | int) -> list[Edge]:
        """The edges of an equation, or of the equations of a line."""
        return [self.edges[index] for index in self._edge_numbers(equation)]

    @cached_property
    def _bundles(self) -> dict[Equation | int, list[int]]:
        bundles: dict[Equation | int, list[int]] = {key: [] for e in self.system for key in (e, e.line)}
        for index, (_, _, e) in enumerate(self.edges):
            for key in (e, e.line) if e else ():
                bundles[key].append(index)
        return bundles

    def _edge_numbers(self, equation: Equation | int) -> list[int]:
        if not isinstance(equation, Hashable) or equation not in self._bundles:
            raise InputError(
                f"{shorten(repr(equation))} is neither an equation nor a line of the graph's system"
            )
        return self._bundles[equation]

    def cut_of(self, assignment: Mapping[str, Any]) -> "Cut":
        """The cut whose side holds s and the classes of these values."""
        values = values_of(self.unknowns, assignment, self.stage.ring).items()
        return Cut(self, frozenset([S, *(v for name, a in values for v in self.vertices_of(name, a))]))

    def to_networkx(self) -> "nx.MultiGraph":
        """The graph on the vertex numbers.

        A vertex has the fields of its `Vertex` and a `label`. An edge has its `equation`, and a `weight`
        that is None if it cannot be cut.
        """
        import networkx as nx

        graph = nx.MultiGraph()
        graph.add_nodes_from((i, v._asdict() | {"label": repr(v)}) for i, v in enumerate(self.vertices))
        for key, (u, v, equation) in enumerate(self.edges):
            graph.add_edge(u, v, key, equation=equation, weight=equation.weight if equation else None)
        return graph

    def edge_table(self, edges: Sequence[Edge], caption: str) -> str:
        """Some edges with their equations, as an HTML table."""
        rows = ((self.vertices[u], self.vertices[v], e or "coordination") for u, v, e in edges)
        return html_table(("from", "to", "equation"), rows, caption=caption, total=len(edges))

    def __repr__(self) -> str:
        return f"<ClassGraph with {len(self.vertices):,} vertices and {counted(len(self.edges), 'edge')}>"

    def _repr_html_(self) -> str:
        return self.edge_table(self.edges, repr(self)[1:-1])


@storable("cut")
@dataclass(frozen=True, repr=False)
class Cut:
    """The edges that leave `side`, a set of vertices of `graph` that holds s."""

    graph: ClassGraph
    side: Vertices

    @cached_property
    def edges(self) -> list[Edge]:
        """The edges that leave the side of s."""
        return [self.graph.edges[i] for i in self.graph.network.boundary(self.side)]

    @property
    def equations(self) -> list[Equation]:
        """The equations with an edge in the cut."""
        return list(dict.fromkeys(e for _, _, e in self.edges if e))

    @property
    def size(self) -> int | None:
        """The number of edges, each counted by its weight, or None if one of them cannot be cut."""
        weights = [_capacity(e) for _, _, e in self.edges]
        return None if None in weights else sum(filter(None, weights))

    def is_conformal(self) -> bool:
        """Whether the side avoids t, and holds at most one class of each unknown."""
        return T not in self.side and self.graph.conflict(self.side) is None

    def classes(self, part: int = 0) -> dict[str, Coset]:
        """The class assignment of a conformal cut, in one part. An undecided unknown has the class of 0."""
        partitions = self.graph.stage.partitions
        if part not in range(len(partitions)):
            raise InputError(
                f"the graph has {counted(len(partitions), 'part')}, and no part {shorten(repr(part))}"
            )
        if not self.is_conformal():
            raise InputError("the cut is not conformal, so it assigns no classes")
        reached = (self.graph.vertices[v] for v in self.side)
        decided = {v.unknown: v.coset for v in reached if v.coset and v.part == part}
        return dict.fromkeys(self.graph.unknowns, partitions[part].zero) | decided

    def __repr__(self) -> str:
        kind = "conformal" if self.is_conformal() else "not conformal"
        text = f"Cut of {counted(len(self.edges), 'edge')}, {kind}"
        if self.equations:
            text += ", in lines " + shorten(", ".join(str(e.line) for e in self.equations))
        return f"<{text}>"

    def _repr_html_(self) -> str:
        return self.graph.edge_table(self.edges, repr(self)[1:-1])


def class_assignment_graph(system: System, level: Level | None = None) -> ClassGraph:
    """The class assignment graph of a simple instance over a local ring.

    `level` is one of the levels of a Bergen witness, by default the first. For a fiber product that is
    not Bergen, the graph has one part for each factor, and coordination edges between them.

    >>> graph = class_assignment_graph(System("Z/4", ["crisp: a = 1", "c = 2*a"]))
    >>> [(graph.vertices[u], graph.vertices[v]) for u, v, _ in graph.bundle(2)]
    [(a in 1 + (2), c in {2}), (c in 1 + (2), t)]
    """
    ring = checked_system(system).ring
    require_whole_weights(system)
    if level is None:
        return ClassGraph(system, top_stage(ring)[0])
    if expect(level, Level, "the level").ideal.ring != ring:
        raise RingMismatchError(f"the level is one of {level.ideal.ring}, and the system is over {ring}")
    return ClassGraph(system, Stage(level.ideal, [[level]]))
