"""The automorphisms of a local algebra that are the identity modulo M^2, without any search.

They form a p-group U. It is found in R/M^j for j = 2, 3, ..., as a polycyclic sequence: a list in which
the first i members generate a group of order p^i.

An automorphism of R/M^j lifts to R/M^(j+1) exactly when it takes each relation to 0 in M^j / M^(j+1).
Call the values there its obstruction. Give each relation its order, the largest power of the maximal ideal
of the polynomial ring that holds it. A member of U changes a relation only by relations of higher order. So
on the members whose obstruction vanishes for all orders above d, the obstruction for order d is a
homomorphism to a vector space over GF(p). Its kernel is found by Gaussian elimination, with composition in
place of addition. The same steps correct any map that is right modulo M^2, or show that it cannot be done.

With n generators of M and length l, each step takes at most (n*l)^2 powers of automorphisms.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from ringlab.algebra.howell import Span, combinations, side_by_side
from ringlab.algebra.modules import FreeModule
from ringlab.algebra.polynomials import Polynomial
from ringlab.algebra.standard_basis import StandardBasis, order_of
from ringlab.algebra.vectors import Vector
from ringlab.budget import checkpoint
from ringlab.caching import cached_property
from ringlab.rings.isomorphism.frames import Framed
from ringlab.rings.isomorphism.lifting import Evaluator


class Substitution:
    """Images of a frame. They define an automorphism of R/M^j if the relations hold modulo M^j."""

    def __init__(self, basis: StandardBasis, images: Sequence[Vector]) -> None:
        self.basis, self.images = basis, list(images)
        scalar, *others = images
        self.point = Evaluator(basis.algebra, [scalar, basis.algebra.integer(basis.prime), *others])
        self._errors: dict[int, Vector] = {}

    @cached_property
    def _polynomials(self) -> list[Polynomial]:
        return [self.basis.expansion(v) for v in self.images[1:]]

    def __call__(self, v: Vector) -> Vector:
        return self.basis.algebra.reduce(self.point.value(self.basis.expansion(v)))

    def after(self, first: Substitution) -> Substitution:
        """The composite with a substitution that fixes the scalar."""
        values = (self.basis.algebra.reduce(self.point.value(f)) for f in first._polynomials)
        return Substitution(self.basis, [self.images[0], *values])

    def after_word(self, letters: Sequence[Substitution], exponents: Vector) -> Substitution:
        """The composite with a product of powers of the letters."""
        result = self
        for index, exponent in self.basis.algebra.space.entries(exponents):
            letter = letters[index]
            for place in range(exponent.bit_length()):
                if place:
                    letter = letter._square
                if exponent >> place & 1:
                    result = result.after(letter)
        return result

    @cached_property
    def _square(self) -> Substitution:
        return self.after(self)

    def errors(self, order: int, relations: Sequence[Polynomial]) -> Vector:
        """The values of the relations of one order, side by side."""
        if order not in self._errors:
            algebra = self.basis.algebra
            values = (algebra.reduce(self.point.value(f)) for f in relations)
            self._errors[order] = FreeModule(algebra, 1).pack(values)
        return self._errors[order]


class _Correction(NamedTuple):
    """The relations of one order are to hold modulo `below`, and only the `movers` change whether they do."""

    order: int
    below: Span
    movers: list[Substitution]


class UnipotentGroup:
    """The group U of a local algebra. Its order is p to the number of its `generators`."""

    def __init__(self, framed: Framed) -> None:
        """At the start of round j, the generators are those of the group for R/M^j. Keep those that lift."""
        algebra, (scalar, *others) = framed.algebra, framed.frame
        self.basis = StandardBasis(algebra, framed.power, scalar, [algebra.integer(framed.prime), *others])
        self._relations: dict[int, list[Polynomial]] = {}
        for f in self.basis.relations:
            self._relations.setdefault(order_of(next(iter(f))), []).append(f)
        self._steps: list[_Correction] = []
        self.generators: list[Substitution] = []

        for j in range(1, framed.loewy_length):
            for order in sorted(self._relations, reverse=True):
                if order <= j:
                    self._restrict(order, side_by_side([framed.power(j + 1)] * len(self._relations[order])))
            if j >= 2:
                self.generators[:0] = self._shifts(framed.frame, j)

    def _shifts(self, frame: list[Vector], j: int) -> list[Substitution]:
        """Add a member of M^j to one generator of M. Modulo M^(j+1), that changes no relation."""
        algebra = self.basis.algebra
        return [
            Substitution(self.basis, [*frame[:i], algebra.add(frame[i], v), *frame[i + 1 :]])
            for i in range(1, len(frame))
            for v in self.basis.layers[j].values()
        ]

    def _errors(self, substitution: Substitution, order: int) -> Vector:
        return substitution.errors(order, self._relations[order])

    def _restrict(self, order: int, below: Span) -> None:
        """Pass to the subgroup on which the relations of this order hold modulo `below`."""
        checkpoint()
        obstructed = [i for i, g in enumerate(self.generators) if self._errors(g, order) not in below]
        letters = [self.generators[i] for i in obstructed]
        kernel = combinations([self._errors(g, order) for g in letters], below).kernel
        # A row with the pivot 1 corrects a letter by earlier ones. The letters without such a row are lost.
        kept: dict[int, Substitution] = dict(enumerate(self.generators))
        for row in kernel.basis:
            place, pivot = kernel.space.leading(row)
            if pivot == 1:
                kept[obstructed[place]] = letters[place].after_word(letters, row - kernel.space.unit(place))
        movers = [kept.pop(i) for place, i in enumerate(obstructed) if kernel.pivot(place) > 1]
        self.generators = list(kept.values())
        self._steps.append(_Correction(order, below, movers))

    def lift(self, images: Sequence[Vector]) -> Substitution | None:
        """An automorphism that agrees modulo M^2 with these images of the frame, or None if there is none.

        The images must generate the ring.
        """
        current = Substitution(self.basis, images)
        for order, below, movers in self._steps:
            checkpoint()
            error, space = self._errors(current, order), below.space
            if error in below:
                continue
            changes = [space.subtract(self._errors(current.after(g), order), error) for g in movers]
            linear = combinations(changes, below)
            exponents = linear.preimage(space.scale(-1, error))
            if exponents is None:
                return None
            current = current.after_word(movers, linear.kernel.reduce(exponents))
        return current
