"""The local rings one step larger than a given one.

Write the ring as P/I, with P a polynomial ring over a Galois ring and m = (p, variables). An extension
by a minimal ideal that needs no new variable is P/J, for a hyperplane J/mI of I/mI.
Hyperplanes that an automorphism exchanges give the same ring, so one of each orbit is enough.
"""

import random
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import islice

from ringlab.algebra.groebner import Basis, TermOrder, groebner
from ringlab.algebra.howell import LinearMap, Span, combinations
from ringlab.algebra.integers import signed
from ringlab.algebra.polynomials import Polynomial, constant, product, variable
from ringlab.algebra.quotient import quotient_algebra
from ringlab.algebra.structure import Algebra
from ringlab.algebra.vectors import Vector, space
from ringlab.budget import checkpoint
from ringlab.caching import cached_property
from ringlab.rings.isomorphism.colouring import IdealTables
from ringlab.rings.isomorphism.frames import Framed
from ringlab.rings.isomorphism.lifting import Evaluator, random_automorphisms
from ringlab.rings.presentation import Presentation
from ringlab.small_rings.enumeration.monomial_rings import variable_names
from ringlab.small_rings.enumeration.orbits import orbit_leaders

# Should these fail to generate the group, an orbit falls apart and a ring is met twice; none is lost.
_AUTOMORPHISMS = 6
# Past this size of the maximal ideal, its tables cost more than the searches that they save.
_LARGEST_IDEAL = 1024


class MinimalPresentation:
    """A local ring whose variables are a basis of M / (M^2, p)."""

    def __init__(self, presentation: Presentation) -> None:
        self._order = TermOrder(len(presentation.names))
        self._basis = self._groebner(presentation)
        self.presentation = replace(
            presentation,
            modulus=self._basis.modulus,
            relations=tuple(self._basis.polynomials),
            written_as_field=False,
        )
        self.monomials, self.algebra = quotient_algebra(self._basis, self._order)

    def _groebner(self, presentation: Presentation) -> Basis:
        return groebner(presentation.all_relations(), presentation.modulus, self._order)

    @cached_property
    def framed(self) -> Framed:
        return Framed(self.algebra)

    @property
    def is_small(self) -> bool:
        """Whether the tables of its maximal ideal are worth making."""
        return self.algebra.size(self.framed.power(1)) <= _LARGEST_IDEAL

    @property
    def clutter(self) -> int:
        """The terms that keep the relations from being monomials."""
        return sum(len(f) - 1 for f in self.presentation.relations)

    @cached_property
    def text(self) -> str:
        """The ring as text, without the relations that follow from the others."""
        shown = replace(self.presentation, written_as_field=self._basis.modulus == self.framed.prime)
        for f in reversed(shown.relations):
            fewer = replace(shown, relations=tuple(g for g in shown.relations if g is not f))
            if self._groebner(fewer) == self._basis:
                shown = fewer
        ordered = sorted(shown.relations, key=max, reverse=True)
        # Modulo 16, x^2 - 2 reads better than x^2 + 14.
        relations = tuple({m: signed(c, shown.modulus) for m, c in f.items()} for f in ordered)
        return replace(shown, relations=relations).text()


def _maximal_ideal(presentation: Presentation, prime: int) -> list[Polynomial]:
    count = len(presentation.names)
    first = count - len(presentation.variables)
    return [constant(prime, count), *({variable(i, count): 1} for i in range(first, count))]


def _ideal(presentation: Presentation) -> list[Polynomial]:
    return [constant(presentation.modulus, len(presentation.names)), *presentation.relations]


def covering(ring: Presentation, prime: int) -> Presentation:
    """P/mI, for the ring P/I."""
    products = (product(g, f, 0) for g in _maximal_ideal(ring, prime) for f in _ideal(ring))
    return replace(ring, modulus=ring.modulus * prime, relations=tuple(products))


def square_zero(prime: int, degree: int, variables: int) -> MinimalPresentation:
    """The smallest ring that needs so many variables. Every other one grows from it by extensions."""
    free = Presentation(prime, degree, variable_names(variables))
    generators = _maximal_ideal(free, prime)[1:]
    return MinimalPresentation(free.relate(product(f, g, 0) for f in generators for g in generators))


class _Cover:
    """The ring P/mI, with a basis over GF(p) of its ideal I/mI."""

    def __init__(self, ring: MinimalPresentation) -> None:
        """The ideal I/mI is spanned over GF(p) by the relations, each times a basis of the residue field."""
        old, self.prime = ring.presentation, ring.framed.prime
        self.ring = MinimalPresentation(covering(old, self.prime))
        algebra = self.algebra = self.ring.algebra
        self.scalars = algebra.generators[:1] if old.degree > 1 else []
        self.units = [algebra.power(alpha, n) for alpha in self.scalars for n in range(1, old.degree)]
        self.units.append(algebra.one)
        echelon = algebra.zero_ideal.echelon()
        values = map(Evaluator(algebra, algebra.generators).value, _ideal(old))
        multiples = (algebra.multiply(u, v) for v in values for u in self.units)
        self.basis = [w for w in multiples if echelon.insert(w)]
        self.kernel = echelon.span()
        self.dual = space(self.prime, len(self.basis))
        self._coordinates = combinations(self.basis, algebra.zero_ideal)
        self._free = space(algebra.space.modulus, len(self.basis))

    def _transpose(self, images: Sequence[Vector]) -> list[Vector]:
        """The matrix by which a linear map of I/mI, given on the basis, acts on linear forms."""
        columns = [self._free.coordinates(self._coordinates.lift(v)) for v in images]
        return [self.dual.from_entries(enumerate(row)) for row in zip(*columns, strict=True)]

    def _scaling(self, unit: Vector) -> list[Vector]:
        return self._transpose([self.algebra.multiply(unit, v) for v in self.basis])

    def _substitution(self, images: Sequence[Vector]) -> list[Vector]:
        algebra = self.algebra
        values = algebra.substituted(algebra.steps, [*self.scalars, *images[len(self.scalars) :]])
        return self._transpose([algebra.space.combine(v, values) for v in self.basis])

    def hyperplanes(self) -> Iterator[list[Vector]]:
        """Generators of at least one hyperplane from each orbit."""
        algebra, rng = self.algebra, random.Random(0)
        # Colours would change the random draws, on which the atlas's presentations depend.
        below = Framed(Algebra(self.kernel, algebra.one, algebra.actions, algebra.steps), coloured=False)
        maps = [self._substitution(g) for g in islice(random_automorphisms(below, rng), _AUTOMORPHISMS)]
        if self.scalars:
            maps += map(self._scaling, self.scalars)
        else:
            maps += (self._scaling(algebra.integer(n)) for n in range(2, min(self.prime, 8)))
        scalings = [self._scaling(unit) for unit in self.units]
        values = space(self.prime, len(scalings))
        for form in orbit_leaders(self.dual, maps):
            checkpoint()
            # A form over GF(p) stands for the largest subspace over the residue field that it kills.
            rows = [self.dual.coordinates(self.dual.combine(form, scaling)) for scaling in scalings]
            images = (values.from_entries(enumerate(column)) for column in zip(*rows, strict=True))
            graph = ((self.dual.unit(i), image) for i, image in enumerate(images))
            kernel = LinearMap(self.dual, graph, Span.of(values)).kernel
            lifted = (self._free.from_entries(self.dual.entries(row)) for row in kernel.basis)
            yield [algebra.space.combine(row, self.basis) for row in lifted]

    def polynomial(self, v: Vector) -> Polynomial:
        return {self.ring.monomials[i]: c for i, c in self.algebra.space.entries(v)}

    def quotient(self, hyperplane: Sequence[Vector]) -> MinimalPresentation:
        return MinimalPresentation(self.ring.presentation.relate(map(self.polynomial, hyperplane)))


def _is_first_in_colour(ring: Framed, tables: IdealTables, minimal: Vector) -> bool:
    """Whether the ideal of `minimal` holds the least colour of the last power of M, inside (M^2, p)."""
    algebra = ring.algebra
    if ring.loewy_length == 2:  # Then (M^2, p) is itself minimal.
        return True

    def least_colour(ideal: Span) -> int:
        return int(tables.colours[tables.positions(filter(None, algebra.elements(ideal)))].min())

    return least_colour(algebra.ideal([minimal])) == least_colour(ring.power(ring.loewy_length - 1))


def extensions(ring: MinimalPresentation) -> Iterator[tuple[MinimalPresentation, int]]:
    """Rings in as many variables that give this one modulo a minimal ideal, each with its fingerprint.

    Every ring comes from some smaller ring, and a few come more than once. One minimal ideal is enough for
    each ring, so it is taken from the last power of M, with the least colour there. That loses nothing: if
    M^2 = 0 and the variables do not span M, then p lies in the last power and spans the rest.
    """
    length, cover = ring.framed.loewy_length, _Cover(ring)
    powers = cover.ring.framed.power
    for hyperplane in cover.hyperplanes():
        ideal = cover.algebra.zero_ideal.extended(hyperplane)
        if powers(length) <= ideal and not cover.kernel <= powers(length - 1) + ideal:
            continue
        larger = cover.quotient(hyperplane)
        if not larger.is_small:
            yield larger, 0
            continue
        tables = larger.framed.tables()
        point = Evaluator(larger.algebra, larger.algebra.generators)
        minimal = larger.algebra.reduce(point.value(cover.polynomial(cover.kernel.outside(ideal))))
        if _is_first_in_colour(larger.framed, tables, minimal):
            yield larger, tables.fingerprint
