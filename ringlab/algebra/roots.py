"""The roots of a polynomial f in a local algebra, as disjoint cosets of ideals.

The search keeps cosets a + I that may hold roots. Write f(a + h) = f_0 + f_1 h + f_2 h^2 + ... for h in I.

- Newton's step. Modulo the ideal N of the terms f_j I^j with j >= 2, the equation is linear in h, so its
  solutions are a smaller coset, or none. If N = 0 they are exactly the roots.
- Where that gains nothing, I is split as (b) + J with I/J a line, and h is c*b modulo J, for c in the
  residue field. Modulo all that J can change, the equation is a polynomial in c, and only its roots go on.

A simple root in the residue field needs Newton's steps alone. Every c has to be tried only where that
polynomial is 0, so only then does the cost grow with the size of the field.
"""

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain
from operator import not_

from more_itertools import rstrip

from ringlab.algebra.howell import Span
from ringlab.algebra.residue import ResidueField
from ringlab.algebra.structure import Algebra
from ringlab.algebra.vectors import Vector
from ringlab.budget import checkpoint, require_within

Coefficients = list[Vector]
"""A polynomial in one variable, constant term first."""

Coset = tuple[Vector, Span]


class _Expansion:
    """The terms f_j of f(a + h), as far as they can matter for h in the ideal."""

    def __init__(self, algebra: Algebra, f: Coefficients, a: Vector, ideal: Span) -> None:
        self.algebra = algebra
        self._generators = algebra.ideal_generators(ideal)
        self.terms: Coefficients = []
        power = algebra.unit_ideal
        while f and power.order > algebra.zero_ideal.order:
            f, value = algebra.divide_by_linear(f, a) if a else (f[1:], f[0])
            self.terms.append(value)
            power = algebra.times(self._generators, power)
        self.terms += [0] * (2 - len(self.terms))

    def spread(self, first: int, start: Span) -> Span:
        """The sum of the ideals f_j * I^(j - first) * start, over j >= first."""
        algebra = self.algebra
        total = algebra.zero_ideal
        for term in self.terms[first:]:
            total += algebra.times([term], start)
            start = algebra.times(self._generators, start)
        return total

    def nonlinear_part(self, ideal: Span) -> Span:
        return self.spread(2, self.algebra.times(self._generators, ideal))


def _possible_residues(field: ResidueField, values: Coefficients, modulo: Span) -> Iterable[Vector]:
    """Residues among which is every c that puts the sum of the values[j] * c^j into the ideal `modulo`."""
    algebra = field.algebra
    content = algebra.ideal(values, modulo)
    if content == modulo:
        require_within("listing", field.order, "the number of candidates for a root")
        return field.quotient.elements()
    # The content modulo a maximal subideal is a copy of the residue field, with `pivot` as its 1.
    hyperplane, pivot = field.local.down(content) + modulo, 0
    for value in values:
        larger = algebra.ideal([value], hyperplane)
        if larger.order < content.order:
            hyperplane = larger
        else:
            pivot = value
    division = algebra.multiplication(pivot, algebra.unit_ideal.rows.values(), hyperplane)
    return field.roots([division.lift(value) for value in values])


def _split(field: ResidueField, expansion: _Expansion, a: Vector, ideal: Span) -> Iterator[Coset]:
    """The cosets of a maximal subideal, within a + ideal, that may hold a root."""
    algebra = field.algebra
    below = field.local.down(ideal)
    b, *others = algebra.ideal_generators(ideal, below)
    smaller = algebra.ideal(others, below)
    values = [algebra.multiply(algebra.power(b, j), term) for j, term in enumerate(expansion.terms)]
    for c in _possible_residues(field, values, expansion.spread(1, smaller)):
        yield algebra.add(a, algebra.multiply(b, c)), smaller


def _above_residues(field: ResidueField, f: Coefficients) -> Iterator[Coset]:
    """The cosets to search. A simple root of the residue has one lift, which Newton's method finds."""
    algebra, maximal = field.algebra, field.local.radical
    if all(c in maximal for c in f):
        yield 0, algebra.unit_ideal
        return
    for a in field.roots(f):
        if maximal.order > algebra.zero_ideal.order and (lift := _simple_root(algebra, f, a)) is not None:
            yield lift, algebra.zero_ideal
        else:
            yield a, maximal


def _simple_root(algebra: Algebra, f: Coefficients, a: Vector) -> Vector | None:
    """The limit of a - f(a)/f'(a), for a nilpotent f(a). It is None unless f'(a) is a unit."""
    while True:
        quotient, value = algebra.divide_by_linear(f, a)
        if (inverse := algebra.inverse(algebra.divide_by_linear(quotient, a)[1])) is None:
            return None
        if not value:
            return a
        a = algebra.subtract(a, algebra.multiply(inverse, value))


def root_cosets(field: ResidueField, coefficients: Sequence[Vector]) -> Iterator[Coset]:
    """Lazily, disjoint cosets whose union is the set of roots."""
    algebra, f = field.algebra, list(rstrip(coefficients, not_))
    pending = [_above_residues(field, f)]
    while pending:
        checkpoint()
        coset = next(pending[-1], None)
        if coset is None:
            pending.pop()
            continue
        a, ideal = coset
        if ideal.order == algebra.zero_ideal.order and len(pending) == 1:
            yield coset  # It is a root already.
            continue
        expansion = _Expansion(algebra, f, a, ideal)
        nonlinear = expansion.nonlinear_part(ideal)
        slope = algebra.multiplication(expansion.terms[1], ideal.rows.values(), nonlinear)
        step = slope.preimage(algebra.scale(-1, expansion.terms[0]))
        if step is None:
            continue
        narrowed = algebra.add(a, step), slope.kernel
        if nonlinear == algebra.zero_ideal:
            yield narrowed
        elif slope.kernel.order < ideal.order:
            pending.append(iter([narrowed]))
        else:
            pending.append(_split(field, expansion, a, ideal))


def roots_by_factor(factors: Sequence[tuple[ResidueField, Coefficients]]) -> list[list[Vector]]:
    """The roots of each polynomial in its local algebra, or no roots at all if one of them has none.

    Each choice of one root from each list is a root in the direct sum, so the limit holds for their number.
    """
    # One factor without a root settles the matter, however many roots the others have.
    searches = []
    for field, f in factors:
        cosets = root_cosets(field, f)
        first = next(cosets, None)
        if first is None:
            return [[] for _ in factors]
        searches.append((field.algebra, chain([first], cosets)))

    found, choices = [], 1
    for algebra, search in searches:
        roots: list[Vector] = []
        for a, ideal in search:
            require_within("listing", (len(roots) + algebra.size(ideal)) * choices, "the list of roots")
            roots += (algebra.add(a, h) for h in algebra.elements(ideal))
        found.append(roots)
        choices *= len(roots)
    return found
