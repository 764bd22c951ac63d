"""Ideals and their cosets."""

from __future__ import annotations

from collections.abc import Iterator
from numbers import Integral
from typing import TYPE_CHECKING

from ringlab.algebra.howell import Span, cyclic_factors
from ringlab.budget import bounded
from ringlab.caching import cached_property
from ringlab.errors import InputError
from ringlab.rings.element import Element
from ringlab.rings.suggestions import Guessable, refuse_caret
from ringlab.stored import storable

if TYPE_CHECKING:
    from ringlab.rings.base import Ring

_MOST_SHOWN = 40


class Ideal(Guessable):
    """An ideal, made by `Ring.ideal`. It has `+`, `*`, `**`, `&`, `<=` and `in`; `a + I` is a coset.

    >>> import ringlab as rl
    >>> R = rl.ring("Z/12")
    >>> R.ideal(4) + R.ideal(6), R.ideal(4) & R.ideal(6), 5 + R.ideal(4)
    ((2), (0), 1 + (4))
    """

    _noun, _symbol = "an ideal", "I"

    def __init__(self, ring: Ring, span: Span) -> None:
        if not isinstance(span, Span):
            raise InputError("make an ideal with R.ideal(a, b, ...)")
        self.ring = ring
        self.span = span

    @property
    def order(self) -> int:
        """The number of elements."""
        return self.ring.algebra.size(self.span)

    @cached_property
    @bounded("finding generators of an ideal")
    def generators(self) -> tuple[Element, ...]:
        """As few generators as the ideal can have."""
        vectors = self.ring.algebra.ideal_generators(self.span)
        if len(vectors) > 1:
            vectors = self.ring.local.minimal_generators(self.span)
        return tuple(sorted(map(self.ring.element, vectors), key=self.ring._reading_order))

    def is_principal(self) -> bool:
        """Whether one element generates it."""
        return len(self.generators) <= 1

    @cached_property
    @bounded("finding a basis of an ideal")
    def basis(self) -> tuple[Element, ...]:
        """A basis over the same field as `Ring.basis`.

        Without a field, these are generators of cyclic groups of which the ideal is the direct sum.

        >>> import ringlab as rl
        >>> rl.ring("GF(4)[x]/(x^3)").ideal("x").basis, rl.ring("(Z/4)[x]/(x^2)").ideal(2).basis
        ((x, x^2), (2, 2*x))
        """
        ring = self.ring
        if ring._has_prime_characteristic():
            # The echelon form has a run of rows for each basis vector: its multiples by the powers of alpha.
            vectors = list(self.span.basis[:: ring._scalar_rank])
        else:
            vectors = [v for v, _ in cyclic_factors(self.span, ring.algebra.zero_ideal)]
        return tuple(sorted(map(ring.element, vectors), key=ring._reading_order))

    @bounded("building a quotient")
    def is_maximal(self) -> bool:
        """Whether R/I is a field.

        >>> import ringlab as rl
        >>> R = rl.ring("Z/12")
        >>> R.ideal(3).is_maximal(), R.ideal(4).is_maximal()
        (True, False)
        """
        return 1 not in self and self.ring.quotient(self).is_field()

    def is_prime(self) -> bool:
        """Whether R/I is a domain. A finite domain is a field, so this is the same as `is_maximal`.

        >>> import ringlab as rl
        >>> rl.ring("Z/12").ideal(6).is_prime()
        False
        """
        return self.is_maximal()

    @bounded("building a quotient")
    def is_primary(self) -> bool:
        """Whether I is proper and each zero divisor of R/I is nilpotent, which says that R/I is local.

        >>> import ringlab as rl
        >>> R = rl.ring("Z/12")
        >>> R.ideal(4).is_primary(), R.ideal(6).is_primary()
        (True, False)
        """
        return 1 not in self and self.ring.quotient(self).is_local()

    @bounded("finding the radical")
    def radical(self) -> Ideal:
        """The elements with a power in I. In a finite ring, that is I plus the nilpotent elements.

        >>> import ringlab as rl
        >>> rl.ring("Z/72").ideal(12).radical()
        (6)
        """
        return self + self.ring.radical()

    @bounded("finding the radical")
    def is_radical(self) -> bool:
        """Whether I is its own radical.

        >>> import ringlab as rl
        >>> rl.ring("Z/72").ideal(6).is_radical()
        True
        """
        return self.ring.radical() <= self

    @bounded("finding the powers of an ideal")
    def powers(self) -> list[Ideal]:
        """The distinct powers R, I, I^2, ... All higher powers equal the last one.

        >>> import ringlab as rl
        >>> rl.ring("Z/8").maximal_ideal().powers()
        [(1), (2), (4), (0)]
        """
        algebra = self.ring.algebra
        generators, spans = algebra.ideal_generators(self.span), [algebra.unit_ideal]
        while (power := algebra.times(generators, spans[-1])).order < spans[-1].order:
            spans.append(power)
        return [Ideal(self.ring, span) for span in spans]

    def _span_of(self, other: Ideal) -> Span:
        self.ring._require_same(other.ring, "an ideal")
        return other.span

    @bounded("finding a colon ideal")
    def colon(self, other: Ideal | Element | str | int) -> Ideal:
        """(I : J), the elements that multiply J into I."""
        algebra = self.ring.algebra
        return Ideal(
            self.ring, algebra.colon(self.span, algebra.ideal_generators(self.ring.ideal(other).span))
        )

    def annihilator(self) -> Ideal:
        """The ideal of the elements whose product with every member is 0."""
        return self.ring.annihilator(self)

    def __contains__(self, a: object) -> bool:
        return self.ring(a).vector in self.span

    def __iter__(self) -> Iterator[Element]:
        return map(self.ring.element, self.ring.algebra.elements(self.span))

    @bounded("adding ideals")
    def __add__(self, other: Ideal) -> Ideal:
        if not isinstance(other, Ideal):
            return NotImplemented
        return Ideal(self.ring, self.span + self._span_of(other))

    def __radd__(self, a: Element | int) -> Coset:
        return Coset(a, self)

    @bounded("multiplying ideals")
    def __mul__(self, other: Ideal | Element | int) -> Ideal:
        algebra = self.ring.algebra
        return Ideal(
            self.ring, algebra.times(algebra.ideal_generators(self.ring.ideal(other).span), self.span)
        )

    __rmul__ = __mul__

    @bounded("finding the powers of an ideal")
    def __pow__(self, exponent: int) -> Ideal:
        if not isinstance(exponent, Integral) or exponent < 0:
            raise InputError(f"the exponent of an ideal is an integer, zero or more, not {exponent!r}")
        power = self.ring.ideal(1)
        for _ in range(exponent):
            previous, power = power, power * self
            if power == previous:
                break
        return power

    __xor__ = refuse_caret

    @bounded("intersecting ideals")
    def __and__(self, other: Ideal) -> Ideal:
        if not isinstance(other, Ideal):
            return NotImplemented
        return Ideal(self.ring, self.span & self._span_of(other))

    @bounded("comparing ideals")
    def __le__(self, other: Ideal) -> bool:
        return self.span <= self._span_of(other) if isinstance(other, Ideal) else NotImplemented

    @bounded("comparing ideals")
    def __lt__(self, other: Ideal) -> bool:
        return self.span < self._span_of(other) if isinstance(other, Ideal) else NotImplemented

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Ideal) and self.ring == other.ring and self.span == other.span

    def __hash__(self) -> int:
        return hash(self.span)

    def _text(self, latex: bool) -> str:
        shown = [a.latex() if latex else str(a) for a in self.generators[:_MOST_SHOWN]]
        if len(shown) < len(self.generators):
            shown.append(r"\ldots" if latex else "...")
        return f"({', '.join(shown)})" if shown else "(0)"

    def __repr__(self) -> str:
        return self._text(latex=False)

    def latex(self) -> str:
        """The list of its generators, as a LaTeX formula."""
        return self._text(latex=True)

    def _repr_latex_(self) -> str:
        return f"${self.latex()}$"


@storable("coset", lambda coset: (coset.representative, coset.ideal))
class Coset:
    """The set a + I. Its `representative` is canonical, so equal cosets have the same one."""

    __slots__ = ("ideal", "representative")

    def __init__(self, representative: Element | str | int, ideal: Ideal) -> None:
        if not isinstance(ideal, Ideal):
            raise InputError(f"a coset is an element and an ideal, not {type(ideal).__name__}")
        self.ideal = ideal
        self.representative = Element(ideal.ring, ideal.span.reduce(ideal.ring(representative).vector))

    @property
    def ring(self) -> Ring:
        """The ring that it lies in."""
        return self.ideal.ring

    @property
    def order(self) -> int:
        """The number of elements, which is that of the ideal."""
        return self.ideal.order

    def __contains__(self, a: object) -> bool:
        return self.ideal.span.reduce(self.ring(a).vector) == self.representative.vector

    def __iter__(self) -> Iterator[Element]:
        return (self.representative + a for a in self.ideal)

    @bounded("intersecting cosets")
    def __and__(self, other: Coset | Ideal) -> Coset | None:
        """The intersection, or None if it is empty."""
        if isinstance(other, Ideal):
            other = Coset(0, other)
        if not isinstance(other, Coset):
            return NotImplemented
        gap = other.representative - self.representative
        inclusion = self.ideal.span.modulo(other.ideal.span)
        if (step := inclusion.preimage(gap.vector)) is None:
            return None
        return Coset(self.representative + self.ring.element(step), Ideal(self.ring, inclusion.kernel))

    __rand__ = __and__

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Coset):
            return False
        return self.representative == other.representative and self.ideal == other.ideal

    def __hash__(self) -> int:
        return hash((self.representative, self.ideal))

    def __repr__(self) -> str:
        return f"{self.representative} + {self.ideal}" if self.order > 1 else f"{{{self.representative}}}"

    def latex(self) -> str:
        """The coset as a LaTeX formula."""
        a = self.representative.latex()
        return f"{a} + {self.ideal.latex()}" if self.order > 1 else rf"\{{{a}\}}"

    def _repr_latex_(self) -> str:
        return f"${self.latex()}$"
