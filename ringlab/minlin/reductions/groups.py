"""From maximum likelihood decoding to Min-3-Lin over Z/p, and on to any finite Abelian group or ring."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from ringlab.algebra.howell import LinearMap
from ringlab.algebra.integers import abbreviate
from ringlab.errors import InputError
from ringlab.markup import shorten
from ringlab.minlin.arguments import Assignment
from ringlab.minlin.reductions.base import Reduction
from ringlab.minlin.reductions.system_builder import Builder, Given, require_three_unknowns, values_in
from ringlab.minlin.systems import System, checked_system, derived_system
from ringlab.rings import Ring, as_ring, direct_sum
from ringlab.stored import storable


def _prime(ring: Ring) -> int:
    if not ring.is_field() or ring.order != ring.characteristic:
        raise InputError(f"the reduction starts over Z/p for a prime p, not over {shorten(str(ring))}")
    return ring.order


@storable("reduction from decoding")
class DecodingToMin3Lin(Reduction[System, System, Given, Given]):
    """From finding a sparsest u with `matrix @ u = vector` over Z/p to Min-3-Lin (Lemma 37).

    `source` states the decoding problem as a system in u1, u2, ...: the rows are crisp, and each
    uj = 0 is soft. `target` is almost homogeneous. A galois matrix needs no `field`.

    >>> from ringlab.minlin import solve
    >>> reduction = DecodingToMin3Lin([[1, 0, 1], [0, 1, 1]], [1, 1], "Z/2")
    >>> reduction.backward(solve(reduction.target))
    {'u1': 0, 'u2': 0, 'u3': 1}
    """

    def __init__(self, matrix: Any, vector: Any, field: Ring | str | None = None) -> None:
        """Each row becomes a chain of partial sums, with O(log p) equations for each non-zero entry."""
        rows = System.from_matrix(matrix, vector, field)
        _prime(rows.ring)
        self.source = derived_system(rows.ring, [replace(row, weight=None) for row in rows])
        self._builder = builder = Builder(rows.ring)
        self._names = builder.rename(rows.unknowns)
        for name in rows.unknowns:
            self.source.add({name: 1}, 0)
            builder.add({self._names[name]: 1}, 0, weight=1)
        for row in rows:
            total = builder.constant(-row.constant)
            for name, a in row.terms.items():
                total = builder.plus(total, builder.times(a.vector, self._names[name]))
            builder.add({total: 1}, 0)
        self.target = builder.system

    def forward(self, solution: Given) -> Assignment:
        values = values_in(self.source, solution)
        return self._builder.extend({self._names[name]: a for name, a in values.items()})

    def backward(self, solution: Given) -> Assignment:
        values = values_in(self.target, solution)
        return {name: values[new] for name, new in self._names.items()}


@storable("reduction to a group")
class Min3LinToGroup(Reduction[System, System, Given, Given]):
    """From Min-3-Lin over Z/p to a group whose order p divides (Theorem 39).

    `group` is a ring, or the orders of cyclic groups, such as [4, 6]. If every coefficient of `source`
    is 1, so is every coefficient of `target`, which then uses only the addition.

    With m the exponent of the group, each unknown becomes m/p times a new one. Those multiples form a
    vector space over Z/p, and a linear form on it carries values back.

    >>> reduction = Min3LinToGroup(System("Z/2", ["a + b + c = 1"]), "Z/8")
    >>> values = reduction.forward({"a": 1, "b": 0, "c": 0})
    >>> reduction.target.cost(values), reduction.backward(values)
    (0, {'a': 1, 'b': 0, 'c': 0})
    """

    def __init__(self, source: System, group: Ring | str | Sequence[int]) -> None:
        self.source = checked_system(source).copy()
        require_three_unknowns(source)
        ring, p = _ring_of(group), _prime(source.ring)
        if ring.characteristic % p:
            raise InputError(f"{abbreviate(p)} does not divide the order of {shorten(str(ring))}")
        self._step = step = ring.characteristic // p
        self._builder = builder = Builder(ring)
        self._names = builder.rename(source.unknowns)
        self._multiples = {name: builder.times(step, new) for name, new in self._names.items()}
        for e in source:
            terms = {self._multiples[name]: e.terms.get(name, source.ring.zero).vector for name in e.unknowns}
            builder.add(terms, step * e.right, e.weight)
        self.target = builder.system

    def forward(self, solution: Given) -> Assignment:
        values, ring = values_in(self.source, solution), self.target.ring
        return self._builder.extend({self._names[name]: ring(a.vector) for name, a in values.items()})

    def backward(self, solution: Given) -> Assignment:
        values, form = values_in(self.target, solution), self._linear_form()
        images = {name: form.preimage(values[multiple].vector) for name, multiple in self._multiples.items()}
        return {name: self.source.ring(image or 0) for name, image in images.items()}

    def _linear_form(self) -> LinearMap:
        """The map whose `preimage` is the coordinate along m/p, with a complement of that line set to 0."""
        algebra = self.target.ring.algebra
        line, complement = algebra.integer(self._step), algebra.zero_ideal
        for v in algebra.unit_ideal.basis:
            if (multiple := algebra.scale(self._step, v)) not in complement.extended([line]):
                complement = complement.extended([multiple])
        return LinearMap(algebra.space, [(1, line)], complement)


def _ring_of(group: Ring | str | Sequence[int]) -> Ring:
    if not isinstance(group, list | tuple):
        return as_ring(group)
    if not group or not all(isinstance(order, int) and order > 1 for order in group):
        raise InputError(
            f"a group is a list of cyclic orders above 1, such as [4, 6], not {shorten(repr(group))}"
        )
    return direct_sum([f"Z/{order}" for order in group])
