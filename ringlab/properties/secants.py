"""Lines through three zero divisors, where the zero divisors of a product fill a curve or more.

If a, a' and a'' lie on a line and kill u, u' and u'', the annihilators of those are apt to form a tangle.
Each tangle is tested by its definition, so nothing here has to be trusted.
"""

import random
from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations, islice
from typing import Any

from ringlab.algebra.bilinear import Pair, zero_divisors
from ringlab.algebra.howell import Span
from ringlab.algebra.residue import Layer, ResidueField
from ringlab.algebra.vectors import Vector
from ringlab.budget import Work

_SECANTS = 20
_CENTRES = 40
_MOST_POINTS = 100
_STEPS_FOR_A_SPAN = 100
# Minors have this degree at most. Their resultants take a time that grows with about its eighth power.
_LARGEST_MINOR = 7


class Secants:
    """The search in one product left x right -> target. It gives lists of zero divisors that lie in line."""

    def __init__(self, field: ResidueField, layers: tuple[Layer, Layer, Layer], work: Work) -> None:
        self.field, self.algebra, self.work = field, field.algebra, work
        self.left, self.right, self.target = layers
        self._rng = random.Random(0)

    def _span(self, vectors: Iterable[Vector]) -> Span:
        self.work.spend(_STEPS_FOR_A_SPAN)
        return self.algebra.ideal(vectors, self.left.lower)

    def _within(self, vectors: Iterable[Vector]) -> list[Pair]:
        """Zero divisors in the span of the vectors."""
        section = Layer(self._span(vectors), self.left.lower)
        seed = self._rng.getrandbits(32)
        return zero_divisors(self.field, section, self.right, self.target, self.work, seed=seed).pairs

    def sample(self, avoided: Sequence[Span], seed: int) -> list[Pair]:
        """Some zero divisors, mostly outside the avoided ideals."""
        layers = self.left, self.right, self.target
        return zero_divisors(self.field, *layers, self.work, avoided=avoided, seed=seed).pairs

    def _distinct(self, pairs: Iterable[Pair]) -> list[Pair]:
        return list({self._span([pair[0]]): pair for pair in pairs}.values())

    def through_two(self, pairs: Sequence[Pair]) -> Iterator[list[Pair]]:
        """Where the zero divisors fill a hypersurface, the line through two of them often has a third.

        The sum of the two is tried first. It serves where the whole line consists of zero divisors.
        """
        for first, second in islice(combinations(self._distinct(pairs), 2), _SECANTS):
            middle = self.algebra.add(first[0], second[0])
            if u := self.algebra.annihilator([middle], self.right.upper).outside(self.right.lower):
                yield [first, second, (middle, self.algebra.reduce(u))]
            else:
                yield self._distinct(self._within([first[0], second[0]]))

    def _in_line(self, centre: Pair, others: Iterable[Pair]) -> Iterator[list[Pair]]:
        lines: dict[Span, list[Pair]] = {}
        for pair in others:
            lines.setdefault(self._span([centre[0], pair[0]]), [centre]).append(pair)
        return (line for line in lines.values() if len(line) > 2)

    def by_chance(self, pairs: Sequence[Pair]) -> Iterator[list[Pair]]:
        """Among about q^(2/3) points of a space curve over GF(q), three are likely to be in line."""
        points = self._distinct(pairs)[:_MOST_POINTS]
        for place, centre in enumerate(points):
            yield from self._in_line(centre, points[:place])

    def by_projection(self, pairs: Sequence[Pair]) -> Iterator[list[Pair]]:
        """Over a prime field, for zero divisors of codimension 2.

        A random space of dimension 3 through one of them meets them in a curve. Seen from that point, the
        curve is a plane curve, whose nodes are the lines through two more.
        """
        size = len(self.right.basis)
        if self.field.degree > 1 or len(self.left.basis) < 4 or size > _LARGEST_MINOR:
            return
        for centre in self._distinct(pairs)[:_CENTRES]:
            frame = [centre[0], *(self._random_member() for _ in range(3))]
            self.work.spend(1000 + size**8 // 10)
            image = self._image(frame)
            if image.total_degree() < 2:
                return
            for slope in self._critical_values(image):
                plane = [frame[0], self.algebra.add(frame[1], self.algebra.scale(slope, frame[2])), frame[3]]
                yield from self._in_line(centre, self._distinct(self._within(plane)))

    def _random_member(self) -> Vector:
        return self.field.combine([self.field.random(self._rng) for _ in self.left.basis], self.left.basis)

    def _image(self, frame: Sequence[Vector]) -> Any:
        """The polynomial in s and t that is 0 where some r f_0 + f_1 + s f_2 + t f_3 is a zero divisor."""
        import flint

        field, size = self.field, len(self.right.basis)
        contexts = flint.nmod_mpoly_ctx if field.p < 2**63 else flint.fmpz_mod_mpoly_ctx
        r, s, t = contexts.get(("r", "s", "t"), modulus=field.p).gens()
        products = [[self.algebra.multiply(f, v) for v in self.right.basis] for f in frame]
        matrices = [field.columns(columns, self.target) for columns in products]
        minors = []
        for _ in range(3):
            height = len(self.target.basis)
            mixed = [[self._rng.randrange(field.p) for _ in range(height)] for _ in range(size)]
            tables = [(field.matrix(mixed, height) * matrix).tolist() for matrix in matrices]
            rows = [
                [r * int(a) + int(b) + s * int(c) + t * int(d) for a, b, c, d in zip(*row, strict=True)]
                for row in zip(*tables, strict=True)
            ]
            minors.append(_determinant(rows))
        first, second, third = minors
        return first.resultant(second, "r").gcd(first.resultant(third, "r"))

    def _critical_values(self, image: Any) -> list[int]:
        """The s in the field at which the polynomial has a repeated root t."""
        import flint

        terms = image.resultant(image.derivative("t"), "t").to_dict()
        if not terms:
            return []
        coefficients = [int(terms.get((0, e, 0), 0)) for e in range(max(terms)[1] + 1)]
        return sorted(int(root) for root, _ in flint.fmpz_mod_poly_ctx(self.field.p)(coefficients).roots())


def _determinant(rows: list[list[Any]]) -> Any:
    """Up to its sign, by Bareiss's elimination, in which each division is exact."""
    previous = 1
    while len(rows) > 1:
        top, *rest = sorted(rows, key=lambda row: row[0].is_zero())
        if top[0].is_zero():
            return top[0]
        rows = [[(top[0] * row[j] - row[0] * top[j]) / previous for j in range(1, len(top))] for row in rest]
        previous = top[0]
    return rows[0][0]
