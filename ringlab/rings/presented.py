"""Quotients of polynomial rings. Z/m, GF(q), Galois rings and monomial rings are all of this form."""

from __future__ import annotations

from collections.abc import Mapping
from contextvars import Context
from dataclasses import replace
from functools import lru_cache
from itertools import count
from types import MappingProxyType
from typing import Any

from more_itertools import chunked

from ringlab.algebra.groebner import Basis, TermOrder, groebner, reduced
from ringlab.algebra.howell import Span
from ringlab.algebra.integers import prime_power, signed
from ringlab.algebra.local import LocalStructure
from ringlab.algebra.polynomials import Monomial, Polynomial, reading_key, rearranged, tidy
from ringlab.algebra.quotient import quotient_algebra, unbounded_variables
from ringlab.algebra.vectors import Vector
from ringlab.budget import bounded
from ringlab.caching import cached_property
from ringlab.errors import InputError
from ringlab.reading.printing import digits, polynomial_text
from ringlab.rings.base import Ring
from ringlab.rings.conversion import galois_field, sympy_polynomial
from ringlab.rings.element import Element
from ringlab.rings.homomorphism import Homomorphism
from ringlab.rings.monomials import Monomials
from ringlab.rings.presentation import ALPHA, Presentation
from ringlab.rings.summary import summary_html
from ringlab.stored import storable


@storable("infinite ring", lambda error: error.args)
class InfiniteRingError(InputError):
    """A presentation has too few relations."""


@storable("zero ring", lambda error: error.args)
class ZeroRingError(InputError):
    """A presentation has too many relations."""


def _canonical(presentation: Presentation) -> tuple[list[str], TermOrder]:
    """The variables by name, so that the order of their declaration does not bear on equality."""
    names = sorted(presentation.names, key=lambda name: (name == ALPHA, name))
    return names, TermOrder(len(names), scalar_last=ALPHA in names)


def reduced_basis(presentation: Presentation) -> Basis:
    """The reduced Gröbner basis of the relations, which equal rings share."""
    names, order = _canonical(presentation)
    given = presentation.all_relations()
    with bounded("computing a Gröbner basis of the relations"):
        relations = (rearranged(f, presentation.names, names) for f in given)
        return groebner(relations, presentation.modulus, order)


def _finite_basis(presentation: Presentation) -> Basis:
    names, basis = _canonical(presentation)[0], reduced_basis(presentation)
    if basis.modulus == 1:
        raise ZeroRingError("this is the zero ring: its relations give 1 = 0")
    causes = [f"the powers of {names[i]}" for i in unbounded_variables(basis, len(names))]
    if basis.modulus == 0:
        causes.insert(0, "the multiples of 1")
    if causes:
        raise InfiniteRingError(f"the ring is infinite: no relation bounds {' or '.join(causes)}")
    return basis


class PresentedRing(Ring):
    """The ring of a presentation, on the basis of its standard monomials."""

    def __init__(self, presentation: Presentation, basis: Basis | None = None) -> None:
        """`basis` is the reduced Gröbner basis of the relations, if that is known already."""
        if basis is None:
            basis = _finite_basis(presentation)
        self._basis = basis
        relations = (tidy(f, basis.modulus) for f in presentation.relations)
        self._presentation = replace(
            presentation, modulus=basis.modulus, relations=tuple(filter(None, relations))
        )
        names, self._term_order = _canonical(presentation)
        with bounded("building the ring"):
            self._standard, algebra = quotient_algebra(basis, self._term_order)
        key = (tuple(names), basis.modulus, tuple(tuple(f.items()) for f in basis.polynomials))
        gens = presentation.variables if presentation.variables else presentation.names
        super().__init__(LocalStructure(algebra, presentation.divisors), key, names, gens)

    @cached_property
    def names(self) -> Mapping[str, Element]:
        generators = dict(zip(self._labels, self.algebra.generators, strict=True))
        declared = [Element(self, generators[name]) for name in self._presentation.names]
        return MappingProxyType({word: declared[i] for word, i in self._presentation.spellings.items()})

    def _label(self, key: object) -> str:
        place = self._presentation.spellings.get(str(key))
        return str(key) if place is None else self._presentation.names[place]

    @cached_property
    def _indices(self) -> dict[Monomial, int]:
        """The index of each standard monomial, by its exponents along `names`."""
        numbered = {monomial: index for index, monomial in enumerate(self._standard)}
        return rearranged(numbered, self._labels, self.names)

    def _evaluate(self, f: Polynomial) -> Element:
        """A standard monomial is a basis vector, and takes no arithmetic."""
        indices, space = self._indices, self.algebra.space
        v = space.from_entries((indices[m], c) for m, c in f.items() if m in indices)
        others = {m: c for m, c in f.items() if m not in indices}
        looked_up = Element(self, self.algebra.reduce(v))
        return looked_up + super()._evaluate(others) if others else looked_up

    def _terms(self, v: Vector) -> Polynomial:
        return {self._standard[i]: c for i, c in self.algebra.space.entries(v)}

    def _declared(self, f: Polynomial) -> Polynomial:
        return rearranged(f, self._labels, self._presentation.names)

    def _text(self, *, latex: bool, most: int | None = None) -> str:
        return self._presentation.text(latex=latex, most=most)

    def _repr_html_(self) -> str:
        return summary_html(self)

    def _format(self, v: Vector, *, latex: bool) -> str:
        if not self._labels:
            return digits(v)
        return polynomial_text(
            self._declared(self._terms(v)), self._presentation.names, ascending=True, latex=latex
        )

    def _reading_order(self, a: Element) -> tuple[Any, ...]:
        return tuple(sorted(map(reading_key, self._declared(self._terms(a.vector)))))

    def _to_sympy(self, v: Vector) -> Any:
        return sympy_polynomial(self._terms(v), self._labels)

    def _reduced_relations(self, basis: Basis) -> list[Polynomial]:
        """A Gröbner basis as the relations of a presentation, which leave out that of alpha."""
        without_alpha = self._presentation.degree == 1
        return [self._declared(f) for f in basis.polynomials if without_alpha or any(next(iter(f))[:-1])]

    def _groebner_basis(self) -> list[str]:
        """The basis is computed again, since the stored one has the variables in alphabetical order."""
        written = self._presentation
        names = list(written.variables)
        if written.degree > 1:
            names.append(ALPHA)
        relations = (rearranged(f, self._labels, names) for f in self._basis.polynomials)
        order = TermOrder(len(names), scalar_last=written.degree > 1)
        texts = []
        for f in groebner(relations, written.modulus, order).polynomials:
            if any(next(iter(f))[: len(written.variables)]):  # This leaves out the polynomial of alpha.
                terms = rearranged(f, names, written.names).items()
                parts = [{monomial: signed(c % written.modulus, written.modulus)} for monomial, c in terms]
                text = " + ".join(polynomial_text(part, written.names, ascending=False) for part in parts)
                texts.append(text.replace("+ -", "- "))
        return texts

    def _projection(self, ideal: Span) -> Homomorphism:
        modulus = ideal.additive_order(self.algebra.one)
        # The ideal's Howell rows have every leading term that the old basis lacks.
        basis = reduced([*self._basis.polynomials, *map(self._terms, ideal.basis)], modulus, self._term_order)
        return self._onto_quotient(basis, self.algebra.ideal_generators(ideal))

    def _onto_factor(self, e: Vector) -> Homomorphism:
        """In a large ring, only the factor's own monomials are evaluated."""
        if not self.local.is_large or e == self.algebra.one:
            return super()._onto_factor(e)
        basis = self.local.factor_basis(e, scalar_last=ALPHA in self._labels)
        return self._onto_quotient(basis, [self.algebra.subtract(self.algebra.one, e)])

    def _onto_quotient(self, basis: Basis, generators: list[Vector]) -> Homomorphism:
        """The map onto the quotient by these generators, which has this basis."""
        old = self._presentation
        relations = self._reduced_relations(basis)
        # The other presentation has at least so many new terms, and is written out only if it may be shorter.
        fewest = sum(v.bit_count() for v in generators) // self.characteristic.bit_length()
        if sum(map(len, relations)) > sum(map(len, old.relations)) + fewest:
            added = [self._declared(self._terms(v)) for v in generators]
            relations = min(relations, [*old.relations, *added], key=lambda choice: sum(map(len, choice)))
        target = PresentedRing(replace(old, relations=tuple(relations)), basis)
        return Homomorphism._known(self, target, target.algebra.generators)

    @cached_property
    def _field(self) -> PresentedRing | None:
        """The field of coefficients, if there is one. `alpha` is in it unless it is an ordinary variable."""
        written = self._presentation
        if prime_power(written.modulus) != (written.modulus, 1):
            return None
        given = _galois_field(written.modulus, written.degree, written.polynomial)
        if written.degree > 1 or ALPHA not in self._labels:
            return given
        own = rearranged(self._basis.polynomials[0], self._labels, [ALPHA])
        field = PresentedRing(Presentation(written.modulus, 1, (ALPHA,), (own,), True))
        return field if field.algebra.rank > 1 and field.is_field() else given

    @property
    def basis(self) -> tuple[Element, ...]:
        field = self._field if ALPHA in self._labels else None
        return super().basis[:: field.algebra.rank if field else 1]

    @cached_property
    def _galois_class(self) -> Any:
        """For a field, the class that galois would make itself, which has the least primitive element."""
        p, space = self.characteristic, self.algebra.space
        if space.rank == 1:
            return galois_field(p, None, None)
        polynomial = self._basis.polynomials[0]
        if self.order > 2**64:  # galois has tables of the factors of q - 1.
            return galois_field(p, polynomial, None)
        for code in count(p):
            a = Element(self, space.from_entries((i, code // p**i) for i in range(space.rank)))
            if a.multiplicative_order() == self.order - 1:
                return galois_field(p, polynomial, code)

    def _to_galois(self, v: Vector) -> Any:
        if self._field is None:
            return super()._to_galois(v)
        p, degree = self.characteristic, self._field.algebra.rank
        scalars = chunked(self.algebra.space.coordinates(v), degree)
        array = self._field._galois_class([sum(c * p**i for i, c in enumerate(s)) for s in scalars])
        return array if len(self._labels) > len(self._field._labels) else array[0]

    @cached_property
    def monomials(self) -> Monomials | None:
        """The monomials of a ring that has monomial relations over a field; None for any other.

        An ideal is monomial exactly when its reduced Gröbner basis consists of monomials.
        """
        if not self._labels or self._field is None:
            return None
        variables = [name for name in self._presentation.names if name not in self._field._labels]
        relations = self._basis.polynomials[len(self._field._labels) :]
        if not variables or any(len(f) > 1 for f in relations):
            return None
        scalars = self._field._presentation
        standard = dict.fromkeys(self._standard[:: self._field.algebra.rank], 1)
        zero = {next(iter(f)): 1 for f in relations}
        nonzero, generators = (list(rearranged(f, self._labels, variables)) for f in (standard, zero))
        return Monomials(
            self,
            self._field,
            variables,
            nonzero,
            generators,
            lambda points: PresentedRing(scalars.with_monomials(variables, points)),
        )


@lru_cache(maxsize=64)
def _galois_field(p: int, degree: int, polynomial: tuple[int, ...] = ()) -> PresentedRing:
    """Built outside the caller's limits, so that whether it was cached never decides an outcome."""
    return Context().run(PresentedRing, Presentation(p, degree, written_as_field=True, polynomial=polynomial))
