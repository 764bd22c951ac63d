"""The search for a valuation: weights by linear programming, then a proof that leading forms multiply.

Nothing here has to be trusted, since each candidate goes through `Valuation.check`.
"""

import random
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import islice, pairwise, product
from operator import mul, sub

from ringlab.algebra.howell import Span
from ringlab.algebra.polynomials import Monomial, Polynomial, parents_of, shifted
from ringlab.algebra.residue import ResidueField, Scalar
from ringlab.algebra.varieties import random_point, random_root
from ringlab.algebra.vectors import Vector
from ringlab.budget import Work, checkpoint, current_limits, limits
from ringlab.caching import cached_property
from ringlab.certificates.valuation import Valuation
from ringlab.errors import CertificateError, LimitError, TimeLimitError, UnverifiedError
from ringlab.geometry.hulls import separate_with_ties
from ringlab.properties.coordinates import nonzero_monomials
from ringlab.rings import Ring
from ringlab.rings.monomials import minimal_zeros
from ringlab.rings.presentation import Presentation
from ringlab.rings.presented import PresentedRing

# There may be this many non-zero monomials for each step of a composition series.
_MONOMIALS_FOR_A_STEP = 50
# A relation is made homogeneous in at most this many terms.
_TIED_TERMS = 12
_POINTS_FOR_A_FIELD = 3
_FALSE_POINTS = 4

_Relation = dict[Monomial, Scalar]
"""A combination of monomials, the leading one first."""


class Grading:
    """Weights for generators of M under which the non-zero monomials are lighter than the zero ones."""

    def __init__(
        self, ring: Ring, generators: Sequence[Vector], monomials: dict[Monomial, Vector], weights: Monomial
    ) -> None:
        self.ring, self.generators, self.monomials, self.weights = ring, generators, monomials, weights
        self.field = ResidueField(ring.local)
        self.threshold = max(map(self.weight, monomials)) + 1

    def weight(self, point: Monomial) -> int:
        return sum(map(mul, self.weights, point))

    def _key(self, point: Monomial) -> tuple[int, Monomial]:
        return self.weight(point), point

    @cached_property
    def _standard(self) -> dict[Monomial, Span]:
        """Ascending, each monomial that is outside the ideal of the later ones, with that ideal."""
        found, later = {}, self.ring.algebra.zero_ideal
        for point in sorted(self.monomials, key=self._key, reverse=True):
            checkpoint()
            if self.monomials[point] not in later:
                found[point] = later
                later = self.ring.algebra.ideal([self.monomials[point]], later)
        return dict(reversed(found.items()))

    def _terms(self, lead: Monomial) -> Iterator[tuple[Monomial, Scalar]]:
        """Lazily, a monomial as a combination of later standard ones."""
        algebra, rest = self.ring.algebra, self.monomials[lead]
        for point, later in self._standard.items():
            checkpoint()
            if self._key(point) > self._key(lead) and rest not in later:
                (c,) = self.field.coefficients([self.monomials[point]], later)(rest)
                rest = algebra.subtract(rest, self.field.combine([c], [self.monomials[point]]))
                yield point, c

    @cached_property
    def _leads(self) -> list[Monomial]:
        """The least non-zero monomials that are not standard, lightest first."""
        others = [point for point in self.monomials if point not in self._standard]
        least = [point for point in others if all(lower in self._standard for _, lower in parents_of(point))]
        return sorted(least, key=self._key)

    def ties(self) -> Iterator[Monomial]:
        """Differences of exponents, which have the weight 0 if the relations are homogeneous."""
        for lead in self._leads:
            for point, _ in islice(self._terms(lead), _TIED_TERMS):
                yield tuple(map(sub, point, lead))

    @cached_property
    def leading_relations(self) -> list[_Relation]:
        """The parts of least weight of the relations. They are those of the graded ring."""
        relations = []
        for lead in self._leads:
            relation: _Relation = {lead: [-1] + [0] * (self.field.degree - 1)}
            for point, c in self._terms(lead):
                if self.weight(point) > self.weight(lead):
                    break
                relation[point] = c
            relations.append(relation)
        return relations

    def _valuation(self) -> Valuation:
        return Valuation(tuple(map(self.ring.element, self.generators)), self.weights, self.threshold)

    def _holds(self, valuation: Valuation) -> bool:
        try:
            valuation.check(self.ring)
        except (CertificateError, UnverifiedError):
            return False
        return True

    def by_elimination(self) -> Valuation | None:
        valuation = self._valuation()
        return valuation if self._holds(valuation) else None

    def by_values(self) -> Valuation | None:
        """A point of the graded ring, in a field so large that no form of low weight need vanish at it."""
        work, rng, false_points = Work("the search for a point"), random.Random(0), 0
        for degree in self._degrees():
            for valuation in self._points(degree, rng, work):
                if self._holds(valuation):
                    return valuation
                false_points += 1
                if false_points == _FALSE_POINTS:
                    return None
        return None

    def _degrees(self) -> range:
        """Degrees over the residue field. A relation may have roots only in those that its degree divides."""
        sizes = Counter(map(self.weight, self._standard))
        least = max(size for weight, size in sizes.items() if weight + min(self.weights) < self.threshold)
        spare = 0
        while self.field.order ** (spare + 1) < 100:
            spare += 1
        return range(least + spare, least + spare + 2 + max(map(sum, self._leads), default=0))

    def _points(self, degree: int, rng: random.Random, work: Work) -> Iterator[Valuation]:
        """Candidate valuations from random zeros of the leading relations, in an extension of this degree.

        A zero with no coordinate 0 gives values for the generators that respect the relations of the graded
        ring. Whether a leading form vanishes at it is left to the check.
        """
        import flint

        p, degree = self.field.p, degree * self.field.degree
        work.spend(1000 + degree**3 // 100)
        large = flint.fq_default_ctx(p, degree)
        alpha = random_root(large, self.field.polynomial, rng)
        assert alpha is not None
        equations = [
            {point: sum(large(c) * alpha**e for e, c in enumerate(scalar)) for point, scalar in f.items()}
            for f in self.leading_relations
        ]
        for _ in range(_POINTS_FOR_A_FIELD):
            point = random_point(large, equations, len(self.weights), self._free_variables(), rng, work)
            if point is None or any(value.is_zero() for value in point):
                continue
            modulus: Polynomial = {(e,): int(c) for e, c in enumerate(large.modulus().coeffs()) if c}
            field = PresentedRing(Presentation(p, 1, ("t",), (modulus,), written_as_field=True))
            valuation = self._valuation()
            if self.field.degree > 1:
                generators = (*valuation.generators, self.ring.element(self.field.generator))
                valuation = replace(valuation, generators=generators, weights=(*self.weights, 0))
                point.append(alpha)
            vectors = (field.algebra.space.from_entries(enumerate(map(int, x.to_list()))) for x in point)
            yield replace(valuation, field=field, values=tuple(map(field.element, vectors)))

    def _free_variables(self) -> list[int]:
        """Variables among which no relation has its leading monomial."""
        free: list[int] = []
        for variable in reversed(range(len(self.weights))):
            wider = [*free, variable]
            if all(sum(lead[i] for i in wider) < sum(lead) for lead in self._leads):
                free = wider
        if not free:
            return [0]
        return free


def _gradings(local: Ring, generators: Sequence[Vector]) -> list[Grading]:
    """The degree, and weights that make the relations as homogeneous as they can be, if they might do."""
    monomials = nonzero_monomials(local, generators, _MONOMIALS_FOR_A_STEP * local.length())
    if monomials is None or not generators:
        return []
    count = len(generators)
    corners = [point for point in monomials if all(shifted(point, i) not in monomials for i in range(count))]
    zeros = minimal_zeros(monomials, count)
    if max(map(sum, corners)) < min(map(sum, zeros)):
        first = Grading(local, generators, monomials, (1,) * count)
    elif plane := separate_with_ties(corners, zeros, []):
        first = Grading(local, generators, monomials, plane.weights)
    else:
        return []
    if _is_promising(first) and first.weights == (1,) * count:
        return [first]

    weights, ties = first.weights, list[Monomial]()
    for tie in first.ties():
        if sum(map(mul, weights, tie)) == 0:
            ties.append(tie)
        elif plane := separate_with_ties(corners, zeros, [*ties, tie]):
            ties.append(tie)
            weights = plane.weights
    found = [first] if weights == first.weights else [Grading(local, generators, monomials, weights), first]
    return list(filter(_is_promising, found))


def _is_promising(grading: Grading) -> bool:
    """A monomial whose leading form is 0 is a product of zero divisors."""
    return all(len(relation) > 1 for relation in grading.leading_relations)


def with_missing_forms(local: Ring, generators: Sequence[Vector], chain: Sequence[Span]) -> list[Vector]:
    """More generators, until monomials span each layer of a chain of ideals: t^13 in k[t^4, t^6 + t^7]."""
    algebra, generators = local.algebra, list(generators)
    monomials = nonzero_monomials(local, generators, _MONOMIALS_FOR_A_STEP * local.length())
    for upper, lower in pairwise(reversed(chain[:-1])):
        if monomials is None:
            break
        reached = algebra.ideal([v for v in monomials.values() if v in upper], lower)
        if missing := algebra.ideal_generators(upper, reached):
            generators += missing
            monomials = nonzero_monomials(local, generators, _MONOMIALS_FOR_A_STEP * local.length())
    return generators


def find_valuation(local: Ring, generators: Sequence[Vector], *, thorough: bool) -> Valuation | None:
    """A valuation with these generators of M, or None if none is found within the limit 'work'.

    Either proof can take far longer than the other, so each first gets a small share of the work. Only a
    `thorough` search goes on from there.
    """
    work = current_limits().work
    pending = list(product((Grading.by_values, Grading.by_elimination), _gradings(local, generators)))
    shares = [1 + work // 10, work] if thorough else [1 + work // 10]
    for share in shares:
        attempts, pending = pending, []
        for method, grading in attempts:
            try:
                with limits(work=share):
                    if (valuation := method(grading)) is not None:
                        return valuation
            except TimeLimitError:
                raise
            except LimitError:
                pending.append((method, grading))
    return None
