"""Shadow removal: guess the vertices that a small cut separates from s, by sampling important separators."""

import random
from collections.abc import Iterator

from ringlab.budget import checkpoint
from ringlab.caching import cached_property
from ringlab.minlin.arguments import expect, seeded_random
from ringlab.minlin.bergen.graphs import ClassGraph
from ringlab.minlin.flows import Vertices, important_sides
from ringlab.minlin.solutions import checked_budget


class Shadows:
    """The important separators of a graph up to one size, each kept as its side away from s.

    Some best cut has such sides as the components of its shadow, the set that s does not reach.
    """

    def __init__(self, graph: ClassGraph, size: int) -> None:
        self.graph, self.size = graph, size
        self._reached = graph.network.reach(graph.sources)
        self._unreached = frozenset(range(len(graph.vertices))) - self._reached
        self._around: dict[int, list[Vertices]] = {}

    def around(self, vertex: int) -> list[Vertices]:
        if vertex not in self._around:
            self._around[vertex] = important_sides(self.graph.network, vertex, self.graph.sources, self.size)
        return self._around[vertex]

    def _chance(self, side: Vertices) -> float:
        return 0.25 ** min(len(self.graph.network.boundary(side)), 500)

    @cached_property
    def _chances(self) -> dict[Vertices, float]:
        sides = dict.fromkeys(side for vertex in sorted(self._reached) for side in self.around(vertex))
        return {side: self._chance(side) for side in sides}

    def sample(self, rng: random.Random) -> Vertices:
        """Take each side of j edges with probability 4^-j.

        A sample that leaves out t, or two classes of one unknown, would be rejected. It is completed
        instead with sides around those vertices, which can only raise the chance of success.
        """
        shadow = self._unreached.union(*(side for side, p in self._chances.items() if rng.random() < p))
        while faults := self._faults(shadow):
            sides = [side for vertex in faults for side in self.around(vertex)]
            if not sides:
                break
            shadow |= rng.choices(sides, [self._chances[side] for side in sides])[0]
        return shadow

    def _faults(self, shadow: Vertices) -> tuple[int, ...]:
        """A sink outside the shadow, or else two classes of one unknown there, or else nothing."""
        if uncovered := self.graph.sinks - shadow:
            return (min(uncovered),)
        conflict = self.graph.conflict(self._reached - shadow)
        return () if conflict is None else conflict

    def every(self) -> Iterator[Vertices]:
        """Every union of disjoint sides whose boundaries together are within the size."""
        network = self.graph.network
        sides = [(side, network.capacity(network.boundary(side))) for side in self._chances]
        pending = [(self._unreached, 0, self.size)]
        while pending:
            checkpoint()
            shadow, start, room = pending.pop()
            yield shadow
            pending += [
                (shadow | side, position + 1, room - capacity)
                for position, (side, capacity) in enumerate(sides[start:], start)
                if capacity <= room and shadow.isdisjoint(side)
            ]


def cut_size(graph: ClassGraph, k: int) -> int:
    """The most that the closest cut of a solution of cost k can weigh."""
    return expect(graph, ClassGraph, "the graph").stage.spread * checked_budget(k)


def important_separators(graph: ClassGraph, vertex: int, size: int) -> list[Vertices]:
    """The important cuts of at most this size between `vertex` and s, each as the side of `vertex`.

    Such a side is connected, and any larger connected side has a larger cut.

    >>> from ringlab.minlin import System, bergen
    >>> graph = bergen.class_assignment_graph(System("Z/2", ["crisp: a = 1", "weight 2: b = a", "c = b"]))
    >>> [[graph.vertices[v] for v in sorted(side)] for side in important_separators(graph, 4, 2)]
    [[c in {1}], [b in {1}, c in {1}]]
    """
    expect(graph, ClassGraph, "the graph").checked_vertices([vertex])
    return important_sides(graph.network, vertex, graph.sources, checked_budget(size))


def sample_shadow(graph: ClassGraph, k: int, *, seed: int = 0) -> Vertices:
    """A random set W of vertices for `branch`, for solutions of cost at most k (Theorem 33).

    >>> from ringlab.minlin import System, bergen
    >>> graph = bergen.class_assignment_graph(System("Z/4", ["crisp: a = 1", "b = a", "b = 3*a"]))
    >>> [graph.vertices[v] for v in sorted(sample_shadow(graph, 1, seed=3))]
    [t, a in {2}, b in {2}]
    """
    return Shadows(graph, cut_size(graph, k)).sample(seeded_random(seed))


def all_shadows(graph: ClassGraph, k: int) -> Iterator[Vertices]:
    """Sets W among which one is sure to serve. There are up to n^(2k) of them, so this is for tiny graphs.

    >>> from ringlab.minlin import System, bergen
    >>> graph = bergen.class_assignment_graph(System("Z/4", ["crisp: a = 1", "b = a", "b = 3*a"]))
    >>> [len(shadow) for shadow in all_shadows(graph, 1)]
    [3, 4]
    """
    return Shadows(graph, cut_size(graph, k)).every()
