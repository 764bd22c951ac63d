"""The direct sum of algebras, in which each summand does its own arithmetic."""

from collections.abc import Iterable, Sequence
from itertools import accumulate
from math import lcm

from ringlab.algebra.howell import Echelon
from ringlab.algebra.structure import Algebra, require_room, transfer, transfer_span
from ringlab.algebra.vectors import Vector, space
from ringlab.budget import checked


class Summands(Algebra):
    """The coordinates of the summands side by side. Each brings its idempotent, then its generators."""

    def __init__(self, summands: Sequence[Algebra]) -> None:
        self.summands = summands
        *self._offsets, rank = accumulate((summand.rank for summand in summands), initial=0)
        modulus = 1
        for summand in summands:
            modulus = lcm(modulus, summand.space.modulus)
            require_room(modulus, rank)
        whole = space(modulus, rank)
        zero, one, actions, steps = Echelon(whole), 0, list[list[Vector]](), []
        for summand, offset in zip(summands, self._offsets, strict=True):
            zero.extend(transfer_span(summand.zero_ideal, whole, offset))
            one += transfer(summand.one, summand.space, whole, offset)
            first = len(actions) + 1
            steps += [(first + g, parent if parent < 0 else parent + offset) for g, parent in summand.steps]
            for action in (summand.unit_ideal.basis, *summand.actions):
                block = [transfer(v, summand.space, whole, offset) for v in checked(action)]
                actions.append([0] * offset + block + [0] * (rank - offset - summand.rank))
        super().__init__(zero.span(), one, actions, steps)

    def parts(self, v: Vector) -> list[Vector]:
        """Its entry in each summand."""
        parts = []
        for summand in self.summands:
            bits = summand.rank * self.space.width
            parts.append(summand.reduce(transfer(v & (1 << bits) - 1, self.space, summand.space)))
            v >>= bits
        return parts

    def embedded(self, index: int, v: Vector) -> Vector:
        """The element that is v in one summand, and 0 in the others."""
        return self.reduce(transfer(v, self.summands[index].space, self.space, self._offsets[index]))

    def joined(self, parts: Iterable[Vector]) -> Vector:
        """The inverse of `parts`. Reduction stays within a summand, so the sum is canonical."""
        return sum(self.embedded(index, v) for index, v in enumerate(parts) if v)

    def multiply(self, u: Vector, v: Vector) -> Vector:
        if self.multiplies_quickly:
            return super().multiply(u, v)
        factors = zip(self.summands, self.parts(u), self.parts(v), strict=True)
        return self.joined(own.multiply(a, b) if a and b else 0 for own, a, b in checked(factors))

    def power(self, v: Vector, exponent: int) -> Vector:
        bases = zip(self.summands, self.parts(v), strict=True)
        return self.joined(own.power(a, exponent) for own, a in checked(bases))

    def inverse(self, v: Vector) -> Vector | None:
        inverses = [own.inverse(a) for own, a in checked(zip(self.summands, self.parts(v), strict=True))]
        return None if None in inverses else self.joined(filter(None, inverses))
