"""The values that the third terminal of some equations can take when the first two are 0."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache

from ringlab.algebra.howell import Echelon, LinearMap, Span
from ringlab.algebra.vectors import Vector, space
from ringlab.properties.majority.gadgets import Link, W
from ringlab.rings import Element, Ideal, Ring


class TerminalValues:
    """Equations over a ring, as rows over Z/m in Howell form.

    An element is 0 when every additive map R → Z/m kills it, so each equation gives a row for each such map.
    The third terminal has the lowest coordinates. By the Howell property, the rows that end there are all
    that the equations say of it.
    """

    def __init__(self, ring: Ring, unknowns: int) -> None:
        self.ring, self._unknowns = ring, unknowns
        algebra = ring.algebra
        self._block = algebra.rank * algebra.space.width
        self._echelon = Echelon(space(ring.characteristic, algebra.rank * (unknowns - W)))
        self._characters = self._orthogonal(list(algebra.zero_ideal.rows.values())).basis
        self._rows = cache(self._rows_of)

    @staticmethod
    def of(ring: Ring, links: Sequence[Link], unknowns: int | None = None) -> TerminalValues:
        """The values that these equations allow, with room for that many unknowns."""
        if unknowns is None:
            unknowns = 1 + max(max(link.i, link.j) for link in links)
        values = TerminalValues(ring, unknowns)
        for link in links:
            values.add(link)
        return values

    def _transposed(self, vectors: Sequence[Vector]) -> list[Vector]:
        own = self.ring.algebra.space
        matrix = [own.coordinates(v) for v in vectors]
        return [own.from_entries((i, row[j]) for i, row in enumerate(matrix)) for j in range(own.rank)]

    def _orthogonal(self, vectors: Sequence[Vector]) -> Span:
        """The vectors whose scalar product with each of these is 0. At most `rank` may be given."""
        algebra = self.ring.algebra
        graph = zip(algebra.unit_ideal.basis, self._transposed(vectors), strict=True)
        return LinearMap(algebra.space, graph, Span.of(algebra.space)).kernel

    def _rows_of(self, a: Vector) -> list[Vector]:
        """For each additive map χ, the row of x ↦ χ(a·x)."""
        columns = self._transposed(self.ring.algebra.multiples(a))
        return [self.ring.algebra.space.combine(character, columns) for character in self._characters]

    def _placed(self, row: Vector, unknown: int) -> Vector:
        return 0 if unknown < W else row << (unknown - W) * self._block

    def add(self, link: Link) -> int:
        """Add an equation, and estimate the steps that this took."""
        whole = self._echelon.space
        for left, right in zip(self._rows(link.a.vector), self._rows(link.b.vector), strict=True):
            if left or right:
                self._echelon.insert(whole.subtract(self._placed(left, link.i), self._placed(right, link.j)))
        return 10 * len(self._characters) * (1 + max(link.i, link.j) * self._block // 4000)

    def _terminal_rows(self) -> list[Vector]:
        rows = self._echelon.rows
        return [rows[index] for index in range(self.ring.algebra.rank) if index in rows]

    def allowed(self) -> Ideal:
        """The values of the third terminal that extend to a solution."""
        return Ideal(self.ring, self._orthogonal(self._terminal_rows()))

    def allows_units(self) -> bool:
        """Whether the third terminal can take any value. Every row comes from the ring, so 0 always can."""
        return not self._terminal_rows()

    def solution(self) -> list[Element]:
        """A value for each unknown, with 1 for the third terminal, by substituting upwards."""
        whole, rank = self._echelon.space, self.ring.algebra.rank
        values = self.ring.algebra.space.coordinates(self.ring.algebra.one)
        for index in range(rank, whole.rank):
            value = 0
            if row := self._echelon.rows.get(index):
                (_, pivot), *lower = whole.entries(row)
                value = -sum(c * values[place] for place, c in lower) % whole.modulus // pivot
            values.append(value)
        own = self.ring.algebra.space
        blocks = (own.from_entries(enumerate(values[at : at + rank])) for at in range(0, whole.rank, rank))
        return [self.ring.zero, self.ring.zero, *map(self.ring.element, blocks)]
