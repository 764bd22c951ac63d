"""The standard monomials and relations of a local algebra, for an order in which low degrees lead."""

from collections.abc import Callable, Sequence

from ringlab.algebra.howell import LinearMap, Span, combinations
from ringlab.algebra.polynomials import Monomial, Polynomial, parents_of, shifted
from ringlab.algebra.structure import Algebra
from ringlab.algebra.vectors import Vector
from ringlab.budget import checkpoint
from ringlab.caching import cached_property


def order_of(monomial: Monomial) -> int:
    """The degree in the generators of the maximal ideal, which leaves out the scalar."""
    return sum(monomial[1:])


def initial_form(f: Polynomial) -> Polynomial:
    """The terms of the least order."""
    least = min(map(order_of, f))
    return {monomial: c for monomial, c in f.items() if order_of(monomial) == least}


class StandardBasis:
    """Polynomials in a scalar, whose residue generates the residue field k, and in generators of M.

    In each degree n, the monomials in the generators are taken in lexicographic order, in which later
    generators are larger. A monomial is standard if it is independent over k of the earlier ones, modulo
    M^(n+1). Divisors of standard monomials are standard. Each other monomial whose proper divisors are
    standard gives a relation, and the initial forms of those relations present the associated graded ring.
    It takes one product for each standard monomial and generator.
    """

    def __init__(
        self, algebra: Algebra, power: Callable[[int], Span], scalar: Vector, generators: Sequence[Vector]
    ) -> None:
        """`power(n)` is M^n."""
        self.algebra = algebra
        self.prime = power(1).additive_order(algebra.one)
        self.layers: list[dict[Monomial, Vector]] = []
        """For each n, a basis over GF(p) of M^n / M^(n+1): standard monomials times powers of the scalar."""
        self._coordinates: list[LinearMap] = []
        self._corners: dict[Monomial, Vector] = {}

        candidates = {(0,) * (1 + len(generators)): algebra.one}
        while candidates:
            below = power(len(self.layers) + 1)
            layer = self._independent(candidates, scalar, below)
            if not layer:
                break
            self.layers.append(layer)
            self._coordinates.append(combinations(list(layer.values()), below))
            candidates = self._next_candidates(layer, generators)

    def _independent(
        self, candidates: dict[Monomial, Vector], scalar: Vector, below: Span
    ) -> dict[Monomial, Vector]:
        echelon, layer = below.echelon(), {}
        for candidate in sorted(candidates, key=lambda monomial: monomial[::-1]):
            checkpoint()
            monomial, v = candidate, candidates[candidate]
            while echelon.insert(v):
                layer[monomial] = v
                monomial, v = shifted(monomial, 0), self.algebra.multiply(scalar, v)
            if candidate not in layer:
                self._corners[candidate] = v
        return layer

    def _next_candidates(
        self, layer: dict[Monomial, Vector], generators: Sequence[Vector]
    ) -> dict[Monomial, Vector]:
        candidates: dict[Monomial, Vector] = {}
        for monomial, v in layer.items():
            if monomial[0] > 0:
                continue
            checkpoint()
            for i, generator in enumerate(generators, start=1):
                child = shifted(monomial, i)
                if child not in candidates and all(parent in layer for _, parent in parents_of(child)):
                    candidates[child] = self.algebra.multiply(generator, v)
        return candidates

    def expansion(self, v: Vector) -> Polynomial:
        """The element as a combination of the members of `layers`, with coefficients from 0 to p - 1."""
        algebra, f = self.algebra, Polynomial()
        for layer, coordinates in zip(self.layers, self._coordinates, strict=True):
            if not v:
                break
            digits = coordinates.lift(v)
            if digits:
                monomials = list(layer)
                for place, c in algebra.space.entries(coordinates.kernel.reduce(digits)):
                    f[monomials[place]] = c
                    v = algebra.space.add_multiple(v, -c, layer[monomials[place]])
                v = algebra.reduce(v)
        return f

    @cached_property
    def relations(self) -> list[Polynomial]:
        """Each minimal monomial that is not standard, which is the first term, minus its expansion."""
        relations = []
        for corner, v in self._corners.items():
            checkpoint()
            relations.append({corner: 1} | {monomial: -c for monomial, c in self.expansion(v).items()})
        return relations
