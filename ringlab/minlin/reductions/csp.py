"""From 2CSP to bipartite 2CSP, and on to Split Paired Min Cut."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass
from itertools import pairwise
from typing import Any, NamedTuple

from ringlab.budget import checkpoint, require_within
from ringlab.errors import InputError
from ringlab.markup import shorten
from ringlab.minlin.arguments import checked_list, expect
from ringlab.minlin.reductions.base import Reduction
from ringlab.minlin.reductions.paired_cut import Edge, PairedMinCut
from ringlab.stored import storable

Values = Mapping[Hashable, int]


@storable("constraint", tuple)
class Constraint(NamedTuple):
    """The values of `left` and `right` must form one of the `allowed` pairs."""

    left: Hashable
    right: Hashable
    allowed: frozenset[tuple[int, int]]


@storable("binary CSP")
@dataclass(frozen=True, init=False, repr=False)
class BinaryCSP:
    """Constraints (variable, variable, allowed pairs of values) over the values 0, ..., `domain` - 1.

    >>> differ = [(0, 1), (1, 0)]
    >>> triangle = BinaryCSP(2, [("a", "b", differ), ("b", "c", differ), ("c", "a", differ)])
    >>> triangle.satisfied({"a": 0, "b": 1, "c": 1})
    2
    """

    domain: int
    constraints: tuple[Constraint, ...]

    def __init__(
        self, domain: int, constraints: Iterable[tuple[Hashable, Hashable, Iterable[tuple[int, int]]]]
    ) -> None:
        if expect(domain, int, "the size of the domain") < 1:
            raise InputError(f"the domain needs at least one value, not {domain}")
        object.__setattr__(self, "domain", domain)
        checked = map(self._constraint, checked_list(constraints, "the constraints"))
        object.__setattr__(self, "constraints", tuple(checked))

    def _constraint(self, given: object) -> Constraint:
        left, right, allowed = checked_list(given, "a constraint", 3)
        if not (isinstance(left, Hashable) and isinstance(right, Hashable)) or left == right:
            raise InputError(f"a constraint needs two different hashable variables: {shorten(repr(given))}")
        pairs = (
            checked_list(pair, "a pair of values", 2) for pair in checked_list(allowed, "the allowed pairs")
        )
        return Constraint(left, right, frozenset((self._value(d), self._value(e)) for d, e in pairs))

    def _value(self, value: Any) -> int:
        if value not in (values := range(self.domain)):
            raise InputError(f"{shorten(repr(value))} is not among the values 0 to {self.domain - 1}")
        return values.index(value)

    @property
    def variables(self) -> list[Hashable]:
        """The variables, in the order in which the constraints name them."""
        return list(dict.fromkeys(v for left, right, _ in self.constraints for v in (left, right)))

    def assignment(self, values: Values) -> dict[Hashable, int]:
        """The value of each variable, checked."""
        if not isinstance(values, Mapping):
            raise InputError(f"an assignment maps variables to values, unlike {shorten(repr(values))}")
        for variable in self.variables:
            if variable not in values:
                raise InputError(f"the assignment gives no value to {shorten(repr(variable))}")
        return {variable: self._value(values[variable]) for variable in self.variables}

    def satisfied(self, values: Values) -> int:
        """The number of constraints that hold."""
        values = self.assignment(values)
        return sum(1 for left, right, allowed in self.constraints if (values[left], values[right]) in allowed)

    def __repr__(self) -> str:
        sizes = (
            f"{len(self.variables)} variables, {self.domain} values and {len(self.constraints)} constraints"
        )
        return f"<BinaryCSP with {sizes}>"


@storable("reduction to a bipartite CSP")
class CSPToBipartite(Reduction[BinaryCSP, BinaryCSP, Values, Values]):
    """Keep the constraints across a bipartition, at least half of them (Lemma 43).

    Each is turned so that its first variable is in `left`.

    >>> differ = [(0, 1), (1, 0)]
    >>> CSPToBipartite(BinaryCSP(2, [("a", "b", differ), ("b", "c", differ), ("c", "a", differ)])).target
    <BinaryCSP with 3 variables, 2 values and 2 constraints>
    """

    guarantee = "Satisfiable stays satisfiable, and a share of the constraints comes back at least halved."

    def __init__(self, source: BinaryCSP) -> None:
        """Choose the sides by the greedy algorithm for Max-Cut, in linear time."""
        self.source = expect(source, BinaryCSP, "the source")
        neighbours = defaultdict(list)
        for u, v, _ in source.constraints:
            neighbours[u].append(v)
            neighbours[v].append(u)
        # Each variable parts from at least half of its earlier neighbours.
        side: dict[Hashable, int] = {}
        for u in source.variables:
            side[u] = -1 if sum(side.get(v, 0) for v in neighbours[u]) > 0 else 1
        self.left = frozenset(u for u in side if side[u] == 1)
        kept = [
            (u, v, allowed) if u in self.left else (v, u, frozenset((e, d) for d, e in allowed))
            for u, v, allowed in source.constraints
            if side[u] != side[v]
        ]
        self.target = BinaryCSP(source.domain, kept)

    def forward(self, solution: Values) -> dict[Hashable, int]:
        return self.target.assignment(self.source.assignment(solution))

    def backward(self, solution: Values) -> dict[Hashable, int]:
        return dict.fromkeys(self.source.variables, 0) | self.target.assignment(solution)


@storable("reduction to a paired cut")
class CSPToPairedCut(Reduction[BinaryCSP, PairedMinCut, Values, Iterable[int]]):
    """From a bipartite 2CSP to Split Paired Min Cut (Theorem 44).

    Each variable is a chain of links from s to t, one for each value, and a link is one path for each
    constraint on the variable. `choices[i]` is the constraint and the two values that pair i stands for.
    No variable may be first in one constraint and second in another; `CSPToBipartite` sees to that.

    >>> reduction = CSPToPairedCut(BinaryCSP(2, [("a", "b", [(0, 1), (1, 0)])]))
    >>> reduction.forward({"a": 1, "b": 0}), reduction.backward({0})
    (frozenset({1}), {'a': 0, 'b': 1})
    """

    guarantee = "With m constraints, a cut of c pairs gives an assignment that satisfies at least 2m - c."

    def __init__(self, source: BinaryCSP) -> None:
        """List the pairs that lie on each path, and then lay the paths."""
        self.source = expect(source, BinaryCSP, "the source")
        constraints = source.constraints
        if both := {c.left for c in constraints} & {c.right for c in constraints}:
            raise InputError(
                f"the variable {shorten(min(map(repr, both)))} is on both sides: apply CSPToBipartite first"
            )
        require_within("listing", 2 * source.domain * len(constraints), "the number of paths")
        self.choices = [(i, d, e) for i, c in enumerate(constraints) for d, e in sorted(c.allowed)]
        self._paths: dict[tuple[int, Hashable, int], list[int]] = {
            (i, variable, value): []
            for i, (left, right, _) in enumerate(constraints)
            for variable in (left, right)
            for value in range(source.domain)
        }
        for position, (i, d, e) in enumerate(self.choices):
            self._paths[i, constraints[i].left, d].append(position)
            self._paths[i, constraints[i].right, e].append(position)
        self.target = self._graph()

    def _graph(self) -> PairedMinCut:
        """Each path has an edge for each pair that lies on it. A path with none is one fixed edge."""
        halves: list[list[Edge]] = [[] for _ in self.choices]
        fixed = []
        for (i, variable, value), positions in self._paths.items():
            checkpoint()
            inner = [(variable, value, i, step) for step in range(1, len(positions))]
            edges = list(pairwise([self._joint(variable, value), *inner, self._joint(variable, value + 1)]))
            if not positions:
                fixed += edges
            for position, edge in zip(positions, edges, strict=False):
                halves[position].append(edge)
        return PairedMinCut([(first, second) for first, second in halves], fixed)

    def _joint(self, variable: Hashable, value: int) -> Hashable:
        """The vertex of a variable's chain at which the link of this value begins."""
        if value == 0:
            return "s"
        if value == self.source.domain:
            return "t"
        return variable, value

    def forward(self, solution: Values) -> frozenset[int]:
        """One pair for each constraint that holds, and two for each other."""
        values, deleted = self.source.assignment(solution), set()
        for i, (left, right, _) in enumerate(self.source.constraints):
            paths = [self._paths[i, variable, values[variable]] for variable in (left, right)]
            if not all(paths):
                raise InputError(
                    f"no cut stands for this assignment: constraint {i} has no allowed pair "
                    "with the value of one of its variables"
                )
            shared = set(paths[0]) & set(paths[1])
            deleted |= shared if shared else {path[0] for path in paths}
        return frozenset(deleted)

    def backward(self, solution: Iterable[int]) -> dict[Hashable, int]:
        """Give each variable the first value whose link is cut."""
        side = self.target.source_side(solution)
        return {
            variable: next(d for d in range(self.source.domain) if self._joint(variable, d + 1) not in side)
            for variable in self.source.variables
        }
