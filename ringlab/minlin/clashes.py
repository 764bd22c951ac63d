"""Every minimal inconsistent set of equations."""

from collections.abc import Iterator, Mapping
from functools import reduce
from itertools import chain, pairwise
from typing import Any

from more_itertools import chunked, unique_everseen

from ringlab.budget import checked, checkpoint
from ringlab.minlin.encoding import Encoding, Within, cosets_of
from ringlab.minlin.equations import Equation
from ringlab.minlin.linear.arithmetic import ONE, Row
from ringlab.minlin.linear.blocks import blocks, vertices_of
from ringlab.minlin.linear.coprime import factors_of
from ringlab.minlin.linear.factors import Factors
from ringlab.minlin.systems import System, checked_system
from ringlab.progress import listed_in_time

_CONFLICTS_PER_STEP = 2_000
_CYCLES_PER_STEP = 100
"""They take about as long as one step among the subsets."""


def minimal_clashes(
    system: System, *, within: Within = None, time_limit: float | None = None, progress: bool | None = None
) -> Iterator[tuple[Equation, ...]]:
    """Each set of equations that has no solution, while any fewer of them have one. Weights play no part.

    The iteration ends only when all were given: it raises `TimeLimitError` once it has searched for
    `time_limit` seconds. `within` is as for `solve`.

    >>> system = System("Z/4", ["u = 1", "v = u", "2*v = 0", "u = 3"])
    >>> sorted([e.line for e in clash] for clash in minimal_clashes(system))
    [[1, 2, 3], [1, 4], [2, 3, 4]]
    """
    equations = checked_system(system).equations
    encoding = Encoding(system, cosets_of(system, within), factors_of(system.ring))

    def search() -> Iterator[tuple[Equation, ...]]:
        for block in blocks(encoding.factors.whole, encoding.rows(equations)):
            for core in _minimal_cores(encoding.factors, block):
                yield tuple(equations[i] for i in core)

    return listed_in_time(search(), "clashes", time_limit, progress)


def _minimal_cores(factors: Factors, rows: Mapping[int, Row]) -> Iterator[tuple[int, ...]]:
    """Each search finds them all, a few in each step. They take turns until one ends."""
    searches = [_among_subsets(factors, rows)]
    ends = {number: vertices_of(factors.whole, row) for number, row in rows.items()}
    if all(len(pair) == 2 and factors.whole.is_unit(rows[n][pair[0]]) for n, pair in ends.items()):
        searches.append(_among_cycles(factors, rows, ends))
    steps = chain.from_iterable(zip(*searches, strict=False))
    return unique_everseen(tuple(sorted(core)) for core in chain.from_iterable(steps))


def _among_cycles(
    factors: Factors, rows: Mapping[int, Row], ends: Mapping[int, list[int]]
) -> Iterator[list[list[int]]]:
    """If each row gives the difference of its two ends, the minimal cores are the inconsistent cycles."""
    import networkx as nx

    # Each row is a vertex too, so that two parallel rows make a cycle.
    graph = nx.Graph(((number,), end) for number, pair in ends.items() for end in pair)
    arithmetic, gaps = factors.whole, {}
    for number, (u, v) in ends.items():
        gaps[number, u] = arithmetic.divided(rows[number].get(ONE, 0), rows[number][u])
        gaps[number, v] = arithmetic.negative(gaps[number, u])

    def clashes(cycle: list[Any]) -> list[int]:
        steps = [(here[0], there) for here, there in pairwise([*cycle, cycle[0]]) if isinstance(here, tuple)]
        return [number for number, _ in steps] if reduce(arithmetic.add, map(gaps.__getitem__, steps)) else []

    for cycles in chunked(checked(nx.simple_cycles(graph)), _CYCLES_PER_STEP):
        yield list(filter(None, map(clashes, cycles)))


def _among_subsets(factors: Factors, rows: Mapping[int, Row]) -> Iterator[list[list[int]]]:
    """The algorithm MARCO. A SAT solver picks rows that hold no known core, and that no known values satisfy.

    They give a new core or new values. So it takes one elimination for each minimal core, and at most one
    for each maximal consistent set.
    """
    from pysat.solvers import Glucose3

    with Glucose3() as unexplored:
        # A variable says that its row is chosen. Preferring true ones makes each choice maximal.
        variables = {number: variable for variable, number in enumerate(rows, 1)}
        unexplored.add_clause(list(variables.values()))
        unexplored.set_phases(list(variables.values()))
        while True:
            checkpoint()
            unexplored.conf_budget(_CONFLICTS_PER_STEP)
            outcome = unexplored.solve_limited(expect_interrupt=True)
            if outcome is None:
                continue
            if not outcome:
                return
            model = unexplored.get_model()
            chosen = {n: rows[n] for n in rows if model[variables[n] - 1] > 0}
            answer = factors.solve(chosen)
            if isinstance(answer, list):
                core = factors.minimal(chosen, answer)
                yield [core]
                unexplored.add_clause([-variables[n] for n in core])
            else:
                yield []
                unexplored.add_clause([variables[n] for n in rows if factors.whole.evaluate(rows[n], answer)])
