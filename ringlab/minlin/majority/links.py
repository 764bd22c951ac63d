"""The graph of links, and the permutation instance that a stage sets on each of its components."""

from collections.abc import Callable, Container, Iterable, Iterator, Mapping
from dataclasses import dataclass

from ringlab.algebra.howell import LinearMap
from ringlab.algebra.vectors import Vector
from ringlab.budget import checked, checkpoint
from ringlab.minlin.majority.instances import Constraint, Instance, Unknown, Values, kind_of_end
from ringlab.minlin.majority.subalgebras import Subalgebra
from ringlab.stored import storable

Frame = tuple[Vector, ...]


@storable("link", lambda link: (link.constraint, link.weight))
@dataclass(eq=False)
class Link:
    """A constraint that is an isomorphism between two domains."""

    constraint: Constraint
    weight: int

    def __post_init__(self) -> None:
        self.partner = {w: relation.partners() for w, relation in self.constraint.ends()}
        """For each end, the map to the values of the other."""

    def other(self, w: Unknown) -> Unknown:
        return self.constraint.second if w is self.constraint.first else self.constraint.first

    def holds(self, values: Values) -> bool:
        w, v, _ = self.constraint
        return self.partner[w](values[w]) == values[v]


Graph = Mapping[Unknown, list[Link]]
"""The links at each big unknown."""


@storable("tree of links")
class Tree:
    """A breadth-first search, which carries some values of its root along the links."""

    def __init__(self, graph: Graph, root: Unknown, values: Subalgebra) -> None:
        self.graph, self.root = graph, root
        self.images = {root: root.frame(values)}
        """Where the path to each unknown takes the frame of the values."""
        self.parents: dict[Unknown, Link] = {}

    def grow(self, without: Container[Link] = ()) -> Iterator[tuple[Link, Subalgebra | None]]:
        """Reach the whole component. Yield each link that closes a walk that moves some of the values,
        with those that it fixes."""
        images, queue, seen = self.images, [self.root], set[Link]()
        for w in queue:
            checkpoint()
            for link in self.graph[w]:
                if link in seen or link in without:
                    continue
                seen.add(link)
                v, image = link.other(w), tuple(map(link.partner[w], images[w]))
                if v not in images:
                    images[v], self.parents[v] = image, link
                    queue.append(v)
                elif image != images[v]:
                    yield link, self._agreement(v, image)

    def _agreement(self, v: Unknown, image: Frame) -> Subalgebra | None:
        """The values of the root on which a second path to v agrees with the first: a linear condition."""
        frame, equality = self.images[self.root], self.root.equality
        subtract = equality.space.subtract
        gaps = list(map(subtract, image, self.images[v]))
        steps = [(subtract(a, frame[0]), subtract(gaps[0], gap)) for a, gap in zip(frame, gaps, strict=True)]
        steps += [(row, 0) for row in equality.rows.values()]
        closing = LinearMap(equality.space, steps, v.equality)
        step = closing.preimage(gaps[0])
        return (
            None if step is None else Subalgebra.through(equality.space.add(frame[0], step), closing.kernel)
        )

    def path(self, w: Unknown) -> Iterator[Link]:
        """The links from w back to the root."""
        while w in self.parents:
            yield self.parents[w]
            w = self.parents[w].other(w)

    def spread(self, value: Vector) -> Values:
        """The assignment that gives the root this value, and satisfies the links of the tree."""
        values = {self.root: self.root.equality.reduce(value)}
        for v, link in self.parents.items():
            w = link.other(v)
            values[v] = link.partner[w](values[w])
        return values


@storable("component of links")
class Component:
    """The unknowns that links join to a root. A spanning tree identifies each domain with the root's."""

    def __init__(self, graph: Graph, root: Unknown) -> None:
        tree = Tree(graph, root, root.values)
        fixed: Subalgebra | None = root.values
        for _, agreement in tree.grow():
            fixed = fixed and agreement and fixed.meet(agreement)
        self.root, self.tree = root, tree
        self.graph = {w: graph[w] for w in tree.images}
        self.links = list(dict.fromkeys(link for links in self.graph.values() for link in links))
        self.from_root = {w: root.isomorphism(image, w) for w, image in tree.images.items()}
        self.to_root = {w: relation.reverse() for w, relation in self.from_root.items()}
        self.fixed = {w: fixed and relation.image(fixed) for w, relation in self.from_root.items()}
        """A(w), the values that every closed walk at w fixes. The permutation instance allows all others."""
        self.has_equalities = fixed == root.values
        """Whether every link is an equality under the identification."""

    def allows(self, w: Unknown, values: Subalgebra | None) -> bool:
        """Whether a subalgebra that holds A(w) has another value too."""
        return values != self.fixed[w]

    def allowed_value(self, w: Unknown, values: Subalgebra) -> Vector:
        """One such value."""
        fixed = self.fixed[w]
        if fixed is None:
            return values.point
        return values.span.space.add(fixed.point, values.span.outside(fixed.span))

    def first_assignment(self) -> Values:
        """Allowed values that satisfy a spanning tree, and each further link that still can be."""
        tree, values = Tree(self.graph, self.root, self.root.values), self.root.values
        for _, agreement in tree.grow():
            fewer = agreement and values.meet(agreement)
            if fewer and self.allows(self.root, fewer):
                values = fewer
        return tree.spread(self.allowed_value(self.root, values))

    def broken(self, values: Values) -> list[Link]:
        """The links that a total assignment breaks."""
        return [link for link in self.links if not link.holds(values)]


Search = Callable[[Component, int], Values]
"""Given k, it finds allowed values ψ with t(X) ≤ d(X), for X the allowed part of any assignment of cost k."""


def links_of(instance: Instance) -> list[Link]:
    """The isomorphisms between big unknowns."""
    size, weights = instance.size, checked(instance.weights.items())
    return [Link(c, weight) for c, weight in weights if kind_of_end(c.first, c.relation, size) == "link"]


def components(unknowns: Iterable[Unknown], links: Iterable[Link]) -> Iterator[Component]:
    """The components of a graph of links. The root of each is its first among `unknowns`."""
    graph: dict[Unknown, list[Link]] = {w: [] for w in unknowns}
    for link in links:
        for w in link.constraint[:2]:
            graph.setdefault(w, []).append(link)
    reached: set[Unknown] = set()
    for w in graph:
        if w not in reached:
            component = Component(graph, w)
            reached.update(component.graph)
            yield component


def weight_at(links: Iterable[Link], unknowns: Container[Unknown]) -> int:
    """The weight of the links that have an end among the unknowns. For the broken links it is t."""
    return sum(e.weight for e in links if e.constraint.first in unknowns or e.constraint.second in unknowns)
