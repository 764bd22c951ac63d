"""Rows over a ring as equations over Z/m in the coordinates of their unknowns.

Combining rows with ring coefficients can miss a contradiction: over GF(2)[x,y]/(x,y)^2, x*u = y has
no solution, yet every multiple of it whose left side is 0 has 0 on the right too. Additive characters
miss none. So a row becomes one scalar row for each generator of the dual group.
"""

from functools import lru_cache

from ringlab.algebra.howell import Echelon, LinearMap, Span
from ringlab.algebra.structure import Algebra
from ringlab.algebra.vectors import Space, Vector, space
from ringlab.budget import checkpoint
from ringlab.minlin.linear.arithmetic import ONE, Row, Values


class _Characters:
    """Generators of the additive maps from an algebra to Z/m."""

    def __init__(self, algebra: Algebra) -> None:
        self.algebra = algebra
        ambient, relations = algebra.space, algebra.zero_ideal.basis
        target = space(ambient.modulus, len(relations))
        images = _transposed(ambient, relations, stride=1)
        graph = zip(algebra.unit_ideal.basis, images, strict=True)
        characters = LinearMap(ambient, graph, Span.of(target)).kernel.basis
        self._count = len(characters)
        self._matrices = space(ambient.modulus, self._count * algebra.rank)
        self._columns = _transposed(ambient, characters, stride=algebra.rank)
        self._of_basis: dict[int, Vector] = {}

    def at(self, a: Vector) -> list[Vector]:
        """The value of each character at a."""
        return self._rows(self._matrices.combine(a, self._columns))

    def after(self, a: Vector) -> list[Vector]:
        """The coefficients of each character composed with multiplication by a."""
        total = 0
        for index, c in self.algebra.space.entries(a):
            if index not in self._of_basis:
                self._of_basis[index] = self._basis_matrix(index)
            total = self._matrices.add_multiple(total, c, self._of_basis[index])
        return self._rows(total)

    def _basis_matrix(self, index: int) -> Vector:
        checkpoint()
        ambient = self.algebra.space
        products = enumerate(self.algebra.multiples(ambient.unit(index)))
        return sum(self._matrices.combine(v, self._columns) << i * ambient.width for i, v in products if v)

    def _rows(self, matrix: Vector) -> list[Vector]:
        stride = self.algebra.rank * self.algebra.space.width
        mask = (1 << stride) - 1
        return [matrix >> start & mask for start in range(0, self._count * stride, stride)]


_characters = lru_cache(maxsize=8)(_Characters)


def _transposed(ambient: Space, rows: tuple[Vector, ...], stride: int) -> list[Vector]:
    """The columns of a matrix, with their entries `stride` lanes apart."""
    columns = [0] * ambient.rank
    for j, row in enumerate(rows):
        for i, c in ambient.entries(row):
            columns[i] |= c << j * stride * ambient.width
    return columns


class ScalarSystem:
    """A Howell form that grows by rows over the ring. Lane 0 holds the constant, then come the unknowns."""

    def __init__(self, algebra: Algebra) -> None:
        self._algebra = algebra
        self._characters = _characters(algebra)
        self._first_lanes: dict[int, int] = {}
        self._echelon = Echelon(space(algebra.space.modulus, 1))
        self._added = 0
        self._useful: list[tuple[int, Vector]] = []

    def add(self, row: Row) -> bool:
        """Add a row, and say whether it agrees with those before. If not, only a part of it is kept."""
        checkpoint()
        scalars = self._characters.at(row.get(ONE, 0))
        for unknown, a in row.items():
            if unknown != ONE:
                shift = self._first_lane(unknown) * self._algebra.space.width
                scalars = [s | t << shift for s, t in zip(scalars, self._characters.after(a), strict=True)]
        self._useful += [(self._added, s) for s in scalars if s and self._echelon.insert(s)]
        self._added += 1
        return self._echelon.rows.pop(0, None) is None

    def _first_lane(self, unknown: int) -> int:
        if unknown not in self._first_lanes:
            self._first_lanes[unknown] = lane = 1 + len(self._first_lanes) * self._algebra.rank
            if self._echelon.space.rank < (needed := lane + self._algebra.rank):
                self._echelon.space = space(self._algebra.space.modulus, 1 << needed.bit_length())
        return self._first_lanes[unknown]

    def conflict(self) -> list[int]:
        """After the first `add` that failed: the positions of rows that contradict each other."""
        # Eliminate again, with a lane for each scalar row that records its part in the result.
        count, ambient = len(self._useful), self._echelon.space
        tagged = Echelon(space(ambient.modulus, ambient.rank + count))
        tagged.extend(s << count * ambient.width | ambient.unit(i) for i, (_, s) in enumerate(self._useful))
        return sorted({self._useful[i][0] for i, _ in ambient.entries(tagged.rows[count]) if i < count})

    def values(self) -> Values:
        """A solution, by substitution from the first lane to the last."""
        ambient = self._echelon.space
        modulus, width, solution = ambient.modulus, ambient.width, 1
        for lane, row in sorted(self._echelon.rows.items()):
            checkpoint()
            if modulus == 2:
                known = (row & solution).bit_count()
            else:
                known = sum(c * (solution >> i * width & ambient.lane) for i, c in ambient.entries(row))
            solution |= -known % modulus // (row >> lane * width) << lane * width
        mask = (1 << self._algebra.rank * width) - 1
        return {
            u: self._algebra.reduce(solution >> lane * width & mask) for u, lane in self._first_lanes.items()
        }
