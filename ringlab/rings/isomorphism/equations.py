"""Isomorphisms of local algebras over their residue field k, as the zeros of polynomial equations.

The unknowns are the entries of the map on M, in bases that follow a flag of ideals which every isomorphism
keeps. So the matrix is block triangular, and the equations say that it keeps products. `PointSearch` finds a
zero or proves that there is none, at a cost that hardly depends on the order of k.

The zeros are seldom finitely many, as an isomorphism can be composed with any automorphism. That multiplies
the determinants of its diagonal blocks by those of the automorphism. Let c generate the units of k. Once an
automorphism is found that has c^j as one determinant, and 1 as the earlier ones, that determinant needs only
the values 1, c, ..., c^(j-1). This is how twists by squares and cubes are told apart.

So no step loses the last isomorphism. An attempt that leaves out any other value proves nothing.
"""

import random
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import product as pairs
from itertools import starmap
from math import comb, inf

from ringlab.algebra.units import primitive_root
from ringlab.algebra.varieties import (
    Buchberger,
    Equation,
    Point,
    PointSearch,
    Polynomials,
    Value,
    combination,
    determinant,
    difference,
    inner_product,
    product,
)
from ringlab.algebra.vectors import Vector
from ringlab.budget import Allowance, OutOfStepsError
from ringlab.caching import cached_property
from ringlab.rings.isomorphism.flags import Flagged

# The first attempt takes at most about a second, and tries this many values of a free unknown.
_STEPS = 3_000_000
_WIDTH = 6


class _System:
    """The equations of the isomorphisms from one algebra to another with the same flag.

    The unknown ("map", i, j) is the coefficient of basis vector j in the image of basis vector i. The other
    unknowns are functions of those, which say that the map is invertible or shorten the Gröbner bases.
    """

    def __init__(self, source: Flagged, target: Flagged) -> None:
        self.source, self.target = source, target
        # Where a few quadrics are all there is to the algebra, the map on M^2 is found first.
        self._is_staged = source.squares.stop == source.size and len(source.squares) < source.rank
        # Other determinants have a high degree in the images of the generators, and cost more than they tell.
        self.named = [b for b in source.blocks if self._is_staged or b[0] < source.generators or len(b) == 1]
        """The blocks whose determinants are unknowns."""
        eliminated, kept = self._unknowns()
        self.ring = Polynomials(source.field, [len(eliminated), len(kept)])
        self.places = {unknown: place for place, unknown in enumerate(eliminated + kept)}
        self.equations = [*self._products(), *self._determinants(self.named)]
        self._first_stage: list[Equation] = []
        if self._is_staged:
            self.equations += self._inverse()
            on_squares = [block for block in source.blocks if block.start in source.squares]
            self._first_stage = [*self._determinants(on_squares), *self._discriminants()]

    def _unknowns(self) -> tuple[list[tuple[str, int, int]], list[tuple[str, int, int]]]:
        """Those that are to be eliminated, and the others. Values are chosen from the end of the list."""
        source, blocks = self.source, self.source.blocks
        entries = [("map", i, j) for block in blocks for i in block for j in range(block.start, source.size)]
        unknowns = [("determinant", block.start, block.start) for block in self.named] + entries
        helpers = [("reciprocal", block.start, block.start) for block in self.named]
        if self._is_staged:
            inverse = [("inverse", i, j) for _, i, j in entries if max(i, j) < source.rank]
            return helpers + inverse, unknowns[::-1]
        linear_part = [(kind, i, j) for kind, i, j in unknowns if j < source.generators]
        return helpers + [unknown for unknown in unknowns if unknown not in linear_part], linear_part[::-1]

    def _unknown(self, kind: str, i: int, j: int) -> Equation:
        return self.ring.variable(self.places[kind, i, j]) if (kind, i, j) in self.places else {}

    def _matrix(self, kind: str, indices: range) -> list[list[Equation]]:
        return [[self._unknown(kind, i, j) for j in indices] for i in indices]

    def _products(self) -> Iterator[Equation]:
        """f(a)f(b) = f(ab), for each generator a and basis vector b."""
        source, everything = self.source, range(self.source.size)
        f = self._matrix("map", everything)
        for i in range(source.generators):
            for j in range(i, source.size):
                places = [(s, t) for s, t in pairs(everything, repeat=2) if f[i][s] and f[j][t]]
                terms = [(self.target.table[s][t], product(f[i][s], f[j][t])) for s, t in places]
                for u in range(source.generators, source.size):
                    image = [(-c, row[u]) for c, row in zip(source.table[i][j], f, strict=True)]
                    yield combination(image + [(c[u], term) for c, term in terms])

    def _determinants(self, blocks: Iterable[range]) -> Iterator[Equation]:
        for block in blocks:
            named, reciprocal = (
                self._unknown(kind, block[0], block[0]) for kind in ("determinant", "reciprocal")
            )
            yield difference(determinant(self._matrix("map", block)), named)
            yield difference(product(named, reciprocal), self.ring.constant(1))

    def _quadrics(self, form: Sequence[Value]) -> tuple[list[list[Equation]], list[list[Equation]]]:
        """The target's quadric B for a linear form on M^2, and the source's A for its composite with the map.

        The map g on the generators must have g B g^T = A.
        """
        source, top = self.source, range(self.source.rank)
        composite = [combination(zip(form, row, strict=True)) for row in self._matrix("map", source.squares)]
        products = [[source.table[i][j][source.generators :] for j in top] for i in top]
        return (
            [list(map(self.ring.constant, row)) for row in self.target.quadric(form)],
            [[combination(zip(entry, composite, strict=True)) for entry in row] for row in products],
        )

    def _discriminants(self) -> Iterator[Equation]:
        """det(g)^2 det B = det A, for enough linear forms. Of g, these equations hold only determinants."""
        source, rng, square = self.source, random.Random(0), self.ring.constant(1)
        for block in source.blocks:
            if block.stop <= source.rank:
                named = self._unknown("determinant", block[0], block[0])
                square = product(square, product(named, named))
        for _ in range(comb(source.rank + len(source.squares) - 1, source.rank) + 2):
            b, a = self._quadrics([self.ring.random_value(rng) for _ in source.squares])
            yield difference(product(square, determinant(b)), determinant(a))

    def _inverse(self) -> Iterator[Equation]:
        """g B = A g^-T, which is linear in g and its inverse once the map on M^2 is known."""
        top, squares = range(self.source.rank), self.source.squares
        g, inverse = self._matrix("map", top), self._matrix("inverse", top)
        for (left, right), i, j in pairs([(g, inverse), (inverse, g)], top, top):
            yield difference(
                inner_product(left[i], [row[j] for row in right]), self.ring.constant(int(i == j))
            )
        for u in squares:
            b, a = self._quadrics([int(s == u) for s in squares])
            for i, j in pairs(top, top):
                yield difference(inner_product(g[i], b[j]), inner_product(a[i], inverse[j]))

    def point(self, fixed: Point, search: PointSearch) -> Point | None:
        """A zero at which some unknowns have these values."""

        def extensions(start: Point, equations: list[Equation]) -> Iterator[Point]:
            return search.points(self.ring, [*starmap(self.ring.assignment, start.items()), *equations])

        starts = extensions(fixed, self._first_stage)
        return next((point for start in starts for point in extensions(start, self.equations)), None)

    def images(self, point: Point) -> list[Vector]:
        """The images of the source's generators under the map at a zero."""
        indices, zero = range(self.source.size), self.ring.field.zero()
        values = {unknown: point.get(place, zero) for unknown, place in self.places.items()}
        matrix = [[values.get(("map", i, j), zero) for j in indices] for i in indices]
        return self.source.images(matrix, self.target)


class Automorphisms(_System):
    """The equations of the automorphisms of an algebra. Their tangent space at 1 consists of derivations."""

    def __init__(self, algebra: Flagged) -> None:
        super().__init__(algebra, algebra)
        identity = [int(i == j) for _, i, j in self.places]
        differentials = (self.ring.linear_part(f, identity) for f in self.equations)
        determined = self.ring.bounded(Buchberger(self.ring, differentials, Allowance(inf)).members)
        self.tangent_dimension = self.ring.count - len(determined)
        determinants = (self.places["determinant", block[0], block[0]] for block in self.named)
        self.free_determinants = [place for place in determinants if place not in determined]
        """Those that are independent on the tangent space. Any other choice would be right, but slower."""


class EquationSearch:
    """The search for an isomorphism over k from one algebra to any of some others with the same flag."""

    def __init__(self, automorphisms: Automorphisms, targets: Iterable[Flagged]) -> None:
        self._automorphisms, self._rng = automorphisms, random.Random(0)
        self._open = [_System(automorphisms.source, target) for target in targets]
        self._attained: dict[tuple[int, int], bool] = {}

    @cached_property
    def _primitive_root(self) -> Value:
        source = self._automorphisms.source
        return source.coordinates(primitive_root(source.framed.field))[0]

    def _is_attained(self, i: int, j: int, search: PointSearch) -> bool:
        """Whether an automorphism is found whose free determinants begin with 1, i times, and then c^j."""
        if (i, j) not in self._attained:
            # A gap in this search loses no isomorphism.
            own = PointSearch(search.allowance, search.width, self._rng)
            values = [self._automorphisms.ring.field.one()] * i + [self._primitive_root**j]
            self._attained[i, j] = self._point(self._automorphisms, values, own) is not None
        return self._attained[i, j]

    def _point(self, system: _System, values: list[Value], search: PointSearch) -> Point | None:
        """A zero whose free determinants begin with these values."""
        free, field = self._automorphisms.free_determinants, system.ring.field
        if len(values) == len(free):
            return system.point(dict(zip(free, values, strict=True)), search)
        units, value = int(field.order()) - 1, field.one()
        for j in range(1, 2 * search.width + 1):
            if found := self._point(system, [*values, value], search):
                return found
            if j == units or (units % j == 0 and self._is_attained(len(values), j, search)):
                return None
            value *= self._primitive_root
        search.gaps += 1
        return None

    def attempt(self, number: int) -> list[Vector] | None:
        """The images of the source's generators, or None if there is no isomorphism.

        It raises `OutOfStepsError` if neither is shown. An attempt with a higher number tries harder.
        """
        self._attained = {key: True for key, found in self._attained.items() if found}
        for system in list(self._open):
            search = PointSearch(Allowance(_STEPS << number), _WIDTH + 2 * number, self._rng)
            with suppress(OutOfStepsError):
                if point := self._point(system, [], search):
                    return system.images(point)
                if not search.gaps:
                    self._open.remove(system)
        if self._open:
            raise OutOfStepsError
        return None
