"""A local algebra over its residue field k, in a basis that follows a flag which every isomorphism keeps."""

from collections.abc import Sequence
from itertools import accumulate, chain, combinations, pairwise
from operator import mul
from typing import Any

from more_itertools import chunked

from ringlab.algebra import howell
from ringlab.algebra.varieties import Value, roots
from ringlab.algebra.vectors import Vector, space
from ringlab.budget import checkpoint
from ringlab.caching import cached_property
from ringlab.rings.isomorphism.frames import Framed


def _largest_minor(matrix: Sequence[Sequence[Any]], one: Any) -> tuple[int, Any]:
    """The rank of a symmetric matrix of polynomials, and a principal minor of that size which is not 0.

    It is Bareiss's elimination. The pivots are in the first independent rows and the first independent
    columns, which by symmetry are the same.
    """
    rows, minor, columns = list(matrix), one, list[int]()
    while rows:
        checkpoint()
        row = rows.pop(0)
        j = next((j for j, entry in enumerate(row) if not entry.is_zero()), None)
        if j is not None:
            rows = [
                [(a * row[j] - b * other[j]) // minor for a, b in zip(other, row, strict=True)]
                for other in rows
            ]
            minor = row[j]
            columns.append(j)
    return len(columns), minor * (-1) ** sum(a > b for a, b in combinations(columns, 2))


class Flagged:
    """The multiplication `table` of M over k, for an algebra of prime characteristic in which M^2 is not 0.

    The basis is cut into `blocks` by the flag. The first `generators` vectors are outside M^2, and the first
    `rank` of those are outside (M^3 : M). The vectors in the range `squares` are a basis of M^2/M^3.

    Generators that lie in the socle are left out. Any socle elements can take their place, and they can be
    added to any other generator, so if there is an isomorphism then one takes them to their counterparts.
    """

    def __init__(self, framed: Framed, scalar: Vector, field: Any) -> None:
        """The `scalar` is the element of the algebra for which the generator of FLINT's `field` stands."""
        self.framed, self.field = framed, field
        algebra, square = framed.algebra, framed.power(2)
        left_out = square + framed.socles[0], square
        layers = [algebra.ideal_generators(*step) for step in pairwise(framed.flag[0]) if step != left_out]
        self.blocks = [range(*ends) for ends in pairwise(accumulate(map(len, layers), initial=0))]
        self._basis = basis = list(chain(*layers))
        self.size = len(basis)
        self.generators = sum(v not in square for v in basis)
        radical = framed.local.up(framed.power(3))
        self.rank = sum(v not in radical for v in basis)
        self.squares = range(self.generators, sum(v not in framed.power(3) for v in basis))

        self._fixed = [algebra.one, *algebra.ideal_generators(framed.socles[0], square)]
        scalars = algebra.powers(scalar, framed.degree)
        self._over_prime_field = [algebra.multiply(c, v) for v in [*self._fixed, *basis] for c in scalars]
        self._inverse = howell.combinations(self._over_prime_field, algebra.zero_ideal)
        self._space = space(framed.prime, len(self._over_prime_field))

    def coordinates(self, v: Vector) -> list[Value]:
        """The coefficients of 1, of the generators in the socle, and of the basis."""
        checkpoint()
        digits = self._space.coordinates(self._inverse.lift(v))
        return [self.field(c) for c in chunked(digits, self.framed.degree)]

    @cached_property
    def table(self) -> list[list[list[Value]]]:
        multiply, skipped = self.framed.algebra.multiply, len(self._fixed)
        return [[self.coordinates(multiply(u, v))[skipped:] for v in self._basis] for u in self._basis]

    def images(self, matrix: Sequence[Sequence[Value]], target: "Flagged") -> list[Vector]:
        """The images of the algebra's own generators, under the map with this matrix on the basis."""
        found, algebra = [], target.framed.algebra
        for v in self.framed.algebra.generators:
            coordinates = self.coordinates(v)
            fixed, moved = coordinates[: len(self._fixed)], coordinates[len(self._fixed) :]
            image: list[Value] = fixed + [
                sum(map(mul, moved, column)) for column in zip(*matrix, strict=True)
            ]
            digits = self._space.from_entries(enumerate(int(c) for value in image for c in value.to_list()))
            found.append(algebra.reduce(algebra.space.combine(digits, target._over_prime_field)))
        return found

    def quadric(self, form: Sequence[Value]) -> list[list[Value]]:
        """The symmetric matrix of the products of the generators, under a linear form on M^2/M^3."""
        rows = [row[: self.rank] for row in self.table[: self.rank]]
        return [[sum(map(mul, form, product[self.generators :])) for product in row] for row in rows]

    def special_quadrics(self) -> list[int]:
        """Where M^2/M^3 is a line or a plane: the ranks of its one quadric, or of those below the usual rank.

        An even rank has a minus sign if the quadric is not split. In a pencil, the rank can fall only at a
        root of a largest minor, or at infinity.
        """
        import flint

        if len(self.squares) > 2:
            return []
        polynomials = flint.fq_default_poly_ctx(self.field)
        usual, forms = self.rank + 1, [[1]]
        if len(self.squares) == 2:
            rows = zip(self.quadric([1, 0]), self.quadric([0, 1]), strict=True)
            pencil = [[polynomials(list(entry)) for entry in zip(*row, strict=True)] for row in rows]
            usual, minor = _largest_minor(pencil, polynomials.one())
            forms = [[0, 1], *([1, t] for t in roots(self.field, minor.coeffs()))]
        found = []
        for form in forms:
            constants = [[polynomials([c]) for c in row] for row in self.quadric(form)]
            rank, minor = _largest_minor(constants, polynomials.one())
            if rank < usual:
                is_split = rank % 2 == 1 or (minor[0] * (-1) ** (rank // 2)).is_square()
                found.append(rank if is_split else -rank)
        return sorted(found)
