"""What a round works on: unknowns that each have a domain, and weighted relations between two of them."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

from ringlab.algebra.howell import LinearMap, Span
from ringlab.algebra.vectors import Space, Vector, space
from ringlab.budget import checked, checkpoint, require_within
from ringlab.markup import html_table, text_table
from ringlab.minlin.approximating import checked_binary
from ringlab.minlin.equations import counted, total_weight
from ringlab.minlin.majority.subalgebras import Relation, Subalgebra, pair
from ringlab.minlin.scaling import require_whole_weights
from ringlab.minlin.systems import System
from ringlab.minlin.weights import weight_text
from ringlab.rings import Ideal, Ring
from ringlab.stored import storable


@storable("unknown of an instance")
@dataclass(eq=False, repr=False)
class Unknown:
    """An unknown whose domain is the coset `values` modulo the ideal `equality`."""

    ring: Ring
    name: str
    values: Subalgebra
    equality: Span

    def __post_init__(self) -> None:
        self.size = self.values.span.order // self.equality.order

    def quotient(self, congruence: Span) -> "Unknown":
        """The unknown for the class of this one."""
        return Unknown(self.ring, self.name, self.values, congruence)

    def hint(self, label: Subalgebra) -> "Unknown":
        """A new unknown that ranges over a part of the domain."""
        return Unknown(self.ring, f"{self.name}′", label, self.equality)

    def identity(self) -> Relation:
        """Equality on the domain."""
        return self.isomorphism(self.frame(self.values), self)

    def frame(self, values: Subalgebra) -> tuple[Vector, ...]:
        """A few values that generate a part of the domain, so that their images determine a link on it."""
        ambient, reduce = self.equality.space, self.equality.reduce
        steps = [0, *(row for row in values.span.basis if row not in self.equality)]
        return tuple(reduce(ambient.add(values.point, step)) for step in steps)

    def isomorphism(self, images: tuple[Vector, ...], other: "Unknown") -> Relation:
        """The link to another unknown that takes the frame of the domain to these images."""
        return _link(self.equality.space, self.frame(self.values), images, self.equality, other.equality)

    def written(self, values: Subalgebra) -> str:
        """A part of the domain as text."""
        point = self.ring.element(values.point)
        return f"{{{point}}}" if values.span == self.equality else str(point + Ideal(self.ring, values.span))

    def __repr__(self) -> str:
        is_exact = self.equality == self.ring.algebra.zero_ideal
        return self.name if is_exact else f"{self.name} mod {Ideal(self.ring, self.equality)}"


@lru_cache(maxsize=4096)
def _link(
    ambient: Space, frame: tuple[Vector, ...], images: tuple[Vector, ...], first: Span, second: Span
) -> Relation:
    pairs = space(ambient.modulus, 2 * ambient.rank)
    points = [pair(ambient, a, b) for a, b in zip(frame, images, strict=True)]
    steps = Span.of(pairs, (pairs.subtract(point, points[0]) for point in points))
    return Relation.through(points[0], steps).modulo(first, second)


Values = dict[Unknown, Vector]
"""An assignment. An unknown that it leaves out has the canonical value of its domain."""


def value_of(w: Unknown, values: Mapping[Unknown, Vector]) -> Vector:
    """The value of an unknown under an assignment."""
    return values.get(w, w.values.point)


@storable("constraint of an instance", tuple)
class Constraint(NamedTuple):
    """The values of two distinct unknowns must form a pair of the relation."""

    first: Unknown
    second: Unknown
    relation: Relation

    def ends(self) -> tuple[tuple[Unknown, Relation], tuple[Unknown, Relation]]:
        """Each unknown, with the relation that has it first."""
        return (self.first, self.relation), (self.second, self.relation.reverse())

    def holds(self, values: Mapping[Unknown, Vector]) -> bool:
        ambient = self.first.equality.space
        return pair(ambient, value_of(self.first, values), value_of(self.second, values)) in self.relation


def kind_of_end(w: Unknown, relation: Relation, size: int) -> str:
    """An end at a big unknown, which has this size, is "narrow", "coarse" or a "link". Another is "small"."""
    if w.size < size:
        return "small"
    if relation.projection().span.order < w.values.span.order:
        return "narrow"
    return "coarse" if relation.congruence().order > w.equality.order else "link"


@storable("instance")
class Instance:
    """Constraints with their weights. Equal ones are merged, and one that always holds is left out.

    >>> Instance.of(System("Z/4", ["u = 3*v", "2*u = v", "v = 1"]))[0]
    weight  first  end     second  end     pairs
    1       u      link    v       link    4
    1       u      coarse  v       narrow  4
    1       v      narrow  -       small   1
    """

    _HEADERS = ("weight", "first", "end", "second", "end", "pairs")

    def __init__(self, dummy: Unknown, fixed_cost: int = 0) -> None:
        self.dummy = dummy
        """The second unknown of each unary constraint. It has one value."""
        self.fixed_cost = fixed_cost
        """The weight of the empty constraints."""
        self.weights: dict[Constraint, int] = {}

    @classmethod
    def of(cls, system: System) -> tuple["Instance", dict[str, Unknown]]:
        """The instance of a system, and its unknowns by name. A crisp equation outweighs all soft ones."""
        ring, algebra = checked_binary(system).ring, system.ring.algebra
        everything = Subalgebra(0, algebra.unit_ideal)
        unknowns = {name: Unknown(ring, name, everything, algebra.zero_ideal) for name in system.unknowns}
        instance = cls(Unknown(ring, "-", everything, algebra.unit_ideal))
        pairs = Relation.product(everything, everything).span
        require_whole_weights(system)
        crisp_weight = total_weight(system) + 1
        for equation in checked(system):
            terms = [(unknowns[name], a.vector) for name, a in equation.terms.items()]
            (w, a), (v, b) = [*terms, (instance.dummy, 0), (instance.dummy, 0)][:2]
            graph = zip(pairs.basis, [*algebra.multiples(b), *algebra.multiples(a)], strict=True)
            left_side = LinearMap(pairs.space, graph, algebra.zero_ideal)
            point = left_side.preimage(equation.right)
            relation = None if point is None else Relation.through(point, left_side.kernel)
            instance.add(w, v, relation, int(equation.weight or crisp_weight))
        return instance, unknowns

    def add(self, w: Unknown, v: Unknown, relation: Relation | None, weight: int) -> None:
        """Add a relation, restricted to the values of the two unknowns and read modulo their equalities."""
        checkpoint()
        if w is v and relation:
            diagonal = relation.meet(w.identity())
            v, relation = self.dummy, diagonal and Relation.product(diagonal.projection(), self.dummy.values)
        everything = Relation.product(w.values, v.values)
        relation = relation and relation.meet(everything)
        if relation is None:
            self.fixed_cost += weight
            return
        relation = relation.modulo(w.equality, v.equality)
        if relation.span.order == everything.span.order:
            return
        if w.size == 1:
            w, v, relation = v, w, relation.reverse()
        if v.size == 1:
            v, relation = self.dummy, Relation.product(relation.projection(), self.dummy.values)
        constraint = Constraint(w, v, relation)
        self.weights[constraint] = self.weights.get(constraint, 0) + weight
        require_within("listing", len(self.weights), "the instance of a round")

    @property
    def unknowns(self) -> list[Unknown]:
        """Those that some constraint has."""
        return list(dict.fromkeys(w for constraint in self.weights for w in constraint[:2]))

    @property
    def size(self) -> int:
        """N, the size of the largest domain."""
        return max((w.size for w in self.unknowns), default=1)

    def cost(self, values: Mapping[Unknown, Vector]) -> int:
        """The weight of the constraints that an assignment breaks."""
        return self.fixed_cost + sum(weight for c, weight in self.weights.items() if not c.holds(values))

    def _rows(self) -> Iterator[list[object]]:
        size = self.size
        for constraint, weight in self.weights.items():
            row: list[object] = [weight_text(weight)]
            for w, relation in constraint.ends():
                row += ["-" if w is self.dummy else repr(w), kind_of_end(w, relation, size)]
            same_pair = constraint.first.equality.order * constraint.second.equality.order
            yield [*row, constraint.relation.span.order // same_pair]

    def __repr__(self) -> str:
        table = text_table(self._HEADERS, self._rows(), total=len(self.weights))
        return (
            f"{table}\nempty constraints weigh {weight_text(self.fixed_cost)}" if self.fixed_cost else table
        )

    def _repr_html_(self) -> str:
        caption = (
            f"{counted(len(self.weights), 'constraint')}; empty ones weigh {weight_text(self.fixed_cost)}"
        )
        return html_table(self._HEADERS, self._rows(), caption=caption, total=len(self.weights))
