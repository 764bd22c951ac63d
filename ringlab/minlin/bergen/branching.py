"""The three branching algorithms, which choose the components of a shadow that s keeps."""

from collections.abc import Iterable, Iterator

from more_itertools import map_reduce, unique_everseen

from ringlab.budget import checkpoint
from ringlab.errors import InputError
from ringlab.minlin.arguments import checked_list, expect, seeded_random
from ringlab.minlin.bergen.graphs import ClassGraph, Cut
from ringlab.minlin.bergen.shadows import Shadows, cut_size
from ringlab.minlin.consistency import any_solution
from ringlab.minlin.flows import Vertices
from ringlab.minlin.solutions import checked_budget
from ringlab.minlin.systems import System

Components = tuple[Vertices, ...]


def _price(graph: ClassGraph, components: Iterable[Vertices]) -> int:
    """What it costs to cut these components off."""
    return sum(graph.network.capacity(graph.network.boundary(component)) for component in components)


def _slots(graph: ClassGraph, vertices: Iterable[int]) -> set[tuple[str, int]]:
    return {(v.unknown, v.part) for v in map(graph.vertices.__getitem__, vertices) if v.coset}


def _checked_components(graph: ClassGraph, components: Iterable[Iterable[int]]) -> Components:
    expect(graph, ClassGraph, "the graph")
    return tuple(map(graph.checked_vertices, checked_list(components, "the components")))


def is_self_satisfiable(graph: ClassGraph, component: Iterable[int]) -> bool:
    """Whether the equations among the unknowns of these vertices have a solution in their classes.

    >>> from ringlab.minlin import bergen
    >>> graph = bergen.class_assignment_graph(System("Z/8", ["b = 3*a", "b = a"]))
    >>> [is_self_satisfiable(graph, graph.cut_of({"a": r, "b": r}).side) for r in (1, 2, 4)]
    [False, False, True]
    """
    (vertices,) = _checked_components(graph, [component])
    if graph.conflict(vertices):
        return False
    members = [graph.vertices[i] for i in vertices]
    for part, system in enumerate(graph.systems):
        cosets = {v.unknown: v.coset for v in members if v.coset and v.part == part}
        inside = System(system.ring, [e for e in system if e.terms.keys() <= cosets.keys()])
        within = {name: cosets[name] for name in inside.unknowns if name in cosets}
        if any_solution(inside, within) is None:
            return False
    return True


def branch_undecided(
    graph: ClassGraph, components: Iterable[Iterable[int]], budget: int
) -> Iterator[tuple[Components, int]]:
    """Cut components off until each unknown has at most one (Algorithm 2).

    Gives each choice of the components that stay, with what is left of the budget.

    >>> from ringlab.minlin import System, bergen
    >>> graph = bergen.class_assignment_graph(System("Z/4", ["crisp: a = 1", "b = a", "b = 3*a"]))
    >>> rivals = [graph.vertices_of("b", 1), graph.vertices_of("b", 2)]
    >>> [(len(staying), left) for staying, left in branch_undecided(graph, rivals, 2)]
    [(1, 0), (1, 0)]
    """
    pending = [(_checked_components(graph, components), checked_budget(budget))]
    while pending:
        checkpoint()
        kept, left = pending.pop()
        pairs = ((slot, component) for component in kept for slot in sorted(_slots(graph, component)))
        holders = map_reduce(pairs, lambda pair: pair[0], lambda pair: pair[1])
        rivals = next((group for group in holders.values() if len(group) > 1), None)
        if rivals is None:
            yield kept, left
            continue
        # Cutting every rival off needs no branch: the one that stays can still be cut off later.
        for winner in rivals:
            losers = [component for component in rivals if component != winner]
            if (price := _price(graph, losers)) <= left:
                pending.append((tuple(c for c in kept if c not in losers), left - price))


def branch_unsatisfied(
    graph: ClassGraph, components: Iterable[Iterable[int]], budget: int, k: int
) -> Iterator[Components]:
    """Cut off all but at most k of the components that are not self-satisfiable (Algorithm 3).

    Gives each choice of the components that stay.

    >>> from ringlab.minlin import System, bergen
    >>> graph = bergen.class_assignment_graph(System("Z/4", ["b = c", "b = 3*c"]))
    >>> odd = [*graph.vertices_of("b", 1), *graph.vertices_of("c", 1)]  # No solution has them odd.
    >>> sorted(len(staying) for staying in branch_unsatisfied(graph, [odd], 2, 1))
    [0, 1]
    """
    given = _checked_components(graph, components)
    unsatisfied = [component for component in given if not is_self_satisfiable(graph, component)]
    pending = [(given, 0, checked_budget(budget), checked_budget(k))]
    while pending:
        checkpoint()
        kept, position, left, room = pending.pop()
        if position == len(unsatisfied):
            yield kept
            continue
        component = unsatisfied[position]
        if room:
            pending.append((kept, position + 1, left, room - 1))
        if (price := _price(graph, [component])) <= left:
            pending.append((tuple(c for c in kept if c != component), position + 1, left - price, room))


def branch(graph: ClassGraph, shadow: Iterable[int], k: int) -> Iterator[Cut]:
    """The conformal cuts between the components of `shadow` and the rest, for cost k (Algorithm 1).

    >>> from ringlab.minlin import System, bergen
    >>> graph = bergen.class_assignment_graph(System("Z/4", ["crisp: a = 1", "b = a", "b = 3*a"]))
    >>> [cut.classes() for cut in branch(graph, bergen.sample_shadow(graph, 1), 1)]
    [{'a': 1 + (2), 'b': 1 + (2)}]
    """
    size = cut_size(graph, k)
    covered = graph.checked_vertices(shadow)
    if covered & graph.sources:
        raise InputError("a shadow cannot hold s")
    return _branch(graph, covered, min(size, graph.network.total), k)


def _branch(graph: ClassGraph, shadow: Vertices, size: int, k: int) -> Iterator[Cut]:
    """Algorithm 1, where s keeps all that is outside the shadow, and a component is kept or cut off whole.

    A component that holds a sink, or contradicts itself or the outside, must be cut off. Algorithms 2 and 3
    choose among the others. Each of their branches spends some of the size or of k, so the number of cuts is
    bounded by a function of those two.
    """
    network, outside = graph.network, frozenset(range(len(graph.vertices))) - shadow
    if graph.sinks & outside or graph.conflict(outside):
        return
    decided, free = _slots(graph, outside), []
    for component in network.components(shadow):
        price = _price(graph, [component])
        if component & graph.sinks or graph.conflict(component) or _slots(graph, component) & decided:
            size -= price
        elif price:
            free.append(component)
    if size < 0:
        return
    # An equation that is broken in each part of a fiber product may spoil a component in each.
    for components, left in branch_undecided(graph, free, size):
        for kept in branch_unsatisfied(graph, components, left, k * len(graph.systems)):
            wall = set(network.boundary(outside.union(*kept)))
            yield Cut(graph, network.reach(graph.sources, wall))


def list_conformal_cuts(
    graph: ClassGraph, k: int, *, seed: int = 0, trials: int = 64, exhaustive: bool = False
) -> list[Cut]:
    """Sample shadows and branch on each (Theorem 34).

    If the optimum is at most k, then with some probability an assignment of cost at most 2k agrees with
    one of the cuts (2k for each part of a fiber product). With `exhaustive`, that is certain.

    >>> from ringlab.minlin import bergen
    >>> lines = ["crisp: x = 4", "2*a = x", "weight 9: 3*a = b", "weight 9: 3*b = c", "weight 9: 3*c = a"]
    >>> list_conformal_cuts(bergen.class_assignment_graph(System("Z/8", lines)), 1, exhaustive=True)
    [<Cut of 0 edges, conformal>, <Cut of 1 edge, conformal, in lines 2>]
    """
    shadows, rng = Shadows(graph, cut_size(graph, k)), seeded_random(seed)
    samples = (shadows.sample(rng) for _ in range(checked_budget(trials)))
    distinct = unique_everseen(shadows.every() if exhaustive else samples)
    return list(unique_everseen(cut for shadow in distinct for cut in branch(graph, shadow, k)))
