"""Ideals and their cosets."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from numbers import Integral
from typing import TYPE_CHECKING, Any, NoReturn, Self

from ringlab.algebra.howell import Span, cyclic_factors
from ringlab.algebra.vectors import Vector
from ringlab.budget import bounded
from ringlab.caching import cached_property
from ringlab.errors import InputError
from ringlab.markup import shorten
from ringlab.rings.conversion import in_order, is_array
from ringlab.rings.element import Element
from ringlab.rings.suggestions import FiniteSet, OperatorError, refuse_caret
from ringlab.stored import storable
from ringlab.typesetting import in_notebook

if TYPE_CHECKING:
    from ringlab.rings.base import Ring

_MOST_SHOWN = 40
# An ideal that was given by so few generators is multiplied and divided by those.
_FEW_GENERATORS = 8


def is_zero(value: object) -> bool:
    """Whether it is the integer 0, with which `sum` begins."""
    return isinstance(value, Integral) and value == 0


class AffineSet(FiniteSet):
    """A submodule of R or of R^n, or a translate of one. It has the operators that they all share."""

    __slots__ = ()
    ring: Ring
    span: Span
    _offset: Vector = 0
    """The canonical member."""
    _length = 0
    """The n of R^n, or 0 if the members are elements."""

    @property
    def _zero(self) -> Span:
        return self.ring.algebra.zero_ideal

    def _vector(self, member: object) -> Vector:
        return self.ring._own(member).vector

    def _member(self, v: Vector) -> Any:
        return Element(self.ring, v)

    def _meant_by(self, other: object) -> AffineSet | None:
        """The set that something else stands for in a comparison with this one."""
        raise NotImplementedError

    def _beside(self, other: AffineSet, offset: Vector, span: Span) -> Any:
        """The set offset + span, as the result of an operation on this set and another."""
        ideal = Ideal(self.ring, span)
        are_ideals = isinstance(self, Ideal) and isinstance(other, Ideal)
        return ideal if are_ideals else Coset(self.ring.element(offset), ideal)

    def _require_alike(self, other: AffineSet) -> None:
        self.ring._require_same(other.ring, other._noun)
        if self._length != other._length:
            raise InputError(f"the members of {self._noun} and {other._noun} have different lengths")

    @property
    def order(self) -> int:
        """The number of members."""
        return self.span.order // self._zero.order

    def __contains__(self, member: object) -> bool:
        if isinstance(member, AffineSet):
            raise OperatorError(f"`in` is for a member: for {member._noun} inside another set, write <=")
        return self.span.reduce(self._vector(member)) == self._offset

    def __iter__(self) -> Iterator[Any]:
        members, zero = self.span.transversal(self._zero), self._zero
        if self._offset:
            members = (zero.reduce(zero.space.add(self._offset, v)) for v in members)
        return map(self._member, members)

    @bounded("finding a sum")
    def _sum(self, other: AffineSet) -> Any:
        self._require_alike(other)
        return self._beside(other, self.span.space.add(self._offset, other._offset), self.span + other.span)

    @bounded("finding an intersection")
    def _intersection(self, other: AffineSet) -> Any:
        self._require_alike(other)
        if self._offset == other._offset:
            return self._beside(other, self._offset, self.span & other.span)
        inclusion, space = self.span.modulo(other.span), self.span.space
        step = inclusion.preimage(space.subtract(other._offset, self._offset))
        return None if step is None else self._beside(other, space.add(self._offset, step), inclusion.kernel)

    def __add__(self, other: Self) -> Self:
        if isinstance(other, AffineSet):
            return self._sum(other)  # type: ignore[no-any-return]
        return self if is_zero(other) else NotImplemented

    def __and__(self, other: AffineSet) -> Any:
        """The intersection, or None if it is empty."""
        return self._intersection(other) if isinstance(other, AffineSet) else NotImplemented

    def __or__(self, other: object) -> NoReturn:
        raise OperatorError("a union is not closed under addition: write + for the sum, or set(I) | set(J)")

    @bounded("comparing sets")
    def _compare(self, other: object, relation: Callable[[AffineSet, AffineSet], bool]) -> bool:
        """Inclusion is asked of another set, of the ring, or of 0."""
        if not isinstance(other, AffineSet):
            other = self._meant_by(other) if isinstance(other, FiniteSet) or is_zero(other) else None
        if other is None:
            return NotImplemented  # type: ignore[no-any-return]
        self._require_alike(other)
        return relation(self, other)

    def _lies_in(self, other: AffineSet) -> bool:
        return self.span <= other.span and other.span.reduce(self._offset) == other._offset

    def __le__(self, other: object) -> bool:
        return self._compare(other, AffineSet._lies_in)

    def __lt__(self, other: object) -> bool:
        return self._compare(other, lambda A, B: A.order < B.order and A._lies_in(B))

    def __ge__(self, other: object) -> bool:
        return self._compare(other, lambda A, B: B._lies_in(A))

    def __gt__(self, other: object) -> bool:
        return self._compare(other, lambda A, B: B.order < A.order and B._lies_in(A))

    def __eq__(self, other: object) -> bool:
        """Whether the members are the same. `I == 0` asks for the zero ideal, and `I == x` for (x)."""
        if isinstance(other, AffineSet):
            is_alike = self._offset == other._offset and self._length == other._length
            return is_alike and self.ring == other.ring and self.span == other.span
        try:
            other = in_order(other, "the members") if is_array(other) else other
            has_members = isinstance(other, set | frozenset | list) and self._consists_of(list(other))
            if isinstance(other, set | frozenset) or has_members:
                return has_members
            is_meant = (meant := self._meant_by(other)) is not None and self == meant
        except OperatorError:
            raise
        except InputError:
            return NotImplemented
        if is_meant and isinstance(other, list):
            raise OperatorError(
                "a list may hold all members, or generators: compare with a set, or with R.ideal(...)"
            )
        return is_meant

    def _consists_of(self, members: list[object]) -> bool:
        vectors = set(map(self._vector, members))
        return len(vectors) == self.order and all(self.span.reduce(v) == self._offset for v in vectors)

    def __hash__(self) -> int:
        return hash((self._offset, self.span)) if self._offset else hash(self.span)


class Ideal(AffineSet):
    """An ideal, made by `Ring.ideal`. It has `+`, `*`, `**`, `&`, `<=`, `in` and `len`; `a + I` is a coset.

    >>> import ringlab as rl
    >>> R = rl.ring("Z/12")
    >>> R.ideal(4) + R.ideal(6), R.ideal(4) & R.ideal(6), 5 + R.ideal(4), R.ideal(6) ** 2 == 0
    ((2), (0), 1 + (4), True)
    """

    _noun, _symbol = "an ideal", "I"

    def __init__(self, ring: Ring, span: Span) -> None:
        if not isinstance(span, Span):
            raise InputError("make an ideal with R.ideal(a, b, ...)")
        self.ring = ring
        self.span = span

    @classmethod
    def _generated(cls, ring: Ring, vectors: Sequence[Vector]) -> Ideal:
        """Its members are found when they are first needed, which a factor or a divisor never does."""
        if len(vectors) > _FEW_GENERATORS:
            return cls(ring, ring.algebra.ideal(vectors))
        ideal = cls.__new__(cls)
        ideal.ring, ideal._spanning = ring, vectors
        return ideal

    @cached_property
    @bounded("generating an ideal")
    def span(self) -> Span:  # type: ignore[override]
        """The members, in Howell form."""
        return self.ring.algebra.ideal(self._spanning)

    @cached_property
    def _spanning(self) -> Sequence[Vector]:
        """A short list that generates it."""
        return self.ring.algebra.ideal_generators(self.span)

    def _meant_by(self, other: object) -> AffineSet | None:
        return None if other is None or isinstance(other, set | frozenset) else self.ring.ideal(other)

    @property
    def ideal(self) -> Ideal:
        """The ideal itself. It is also the coset 0 + I, so it has what a coset has."""
        return self

    @property
    def representative(self) -> Element:
        """0, as for the coset 0 + I."""
        return self.ring.zero

    @cached_property
    @bounded("finding generators of an ideal")
    def generators(self) -> tuple[Element, ...]:
        """As few generators as the ideal can have."""
        vectors = self.ring.algebra.ideal_generators(self.span)
        if len(vectors) > 1:
            vectors = self.ring.local.fewest_generators(self.span, vectors)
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
        powers = [self.ring.ideal(1)]
        while (power := powers[-1] * self).order < powers[-1].order:
            powers.append(power)
        return powers

    @bounded("finding a colon ideal")
    def colon(self, other: Ideal | Element | str | int) -> Ideal:
        """(I : J), the elements that multiply J into I."""
        return Ideal(self.ring, self.ring.algebra.colon(self.span, self.ring._vectors([other])))

    def annihilator(self) -> Ideal:
        """The ideal of the elements whose product with every member is 0."""
        return self.ring.annihilator(self)

    def __add__(self, other: Self) -> Self:
        if isinstance(other, Element | Integral) and not is_zero(other):
            raise OperatorError("I + a has two readings: write a + I for the coset, or I + R.ideal(a)")
        return super().__add__(other)

    def __radd__(self, a: Element | int) -> Coset:
        return self if is_zero(a) else Coset(a, self)  # type: ignore[return-value]

    def __rmod__(self, a: Element | int) -> Element:
        return Coset(a, self).representative

    def __truediv__(self, other: object) -> NoReturn:
        raise OperatorError("write I.colon(J) for (I : J), or R.projection(J)(I) for the image of I in R/J")

    @bounded("multiplying ideals")
    def __mul__(self, other: Ideal | Ring | Element | int) -> Ideal:
        if isinstance(other, AffineSet) and not isinstance(other, Ideal):
            return NotImplemented
        algebra = self.ring.algebra
        factors = self.ring._vectors([other])
        if algebra.space.is_small:
            return Ideal(self.ring, algebra.times(factors, self.span))
        products = {algebra.multiply(u, v) for u in factors for v in self._spanning}
        return Ideal._generated(self.ring, sorted(products))

    __rmul__ = __mul__

    @bounded("finding the powers of an ideal")
    def __pow__(self, exponent: int) -> Ideal:
        if not isinstance(exponent, Integral) or exponent < 0:
            raise InputError(
                f"the exponent of an ideal is an integer, zero or more, not {shorten(repr(exponent))}"
            )
        power = self.ring.ideal(1)
        for _ in range(exponent):
            previous, power = power, power * self
            if power.order == previous.order:
                break
        return power

    __xor__ = refuse_caret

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

    def _repr_latex_(self) -> str | None:
        return in_notebook(self.latex())


@storable("coset", lambda coset: (coset.representative, coset.ideal))
class Coset(AffineSet):
    """The set a + I. Its `representative` is canonical, so equal cosets have the same one.

    >>> import ringlab as rl
    >>> C = 1 + rl.ring("Z/12").ideal(4)
    >>> sorted(C), C + C, C & (2 + C), 9 in C
    ([1, 5, 9], 2 + (4), None, True)
    """

    __slots__ = ("_offset", "ideal", "ring", "span")
    _noun, _symbol = "a coset", "C"

    def __init__(self, representative: Element | str | int, ideal: Ideal) -> None:
        if not isinstance(ideal, Ideal):
            raise InputError(f"a coset is an element and an ideal, not {type(ideal).__name__}")
        self.ideal, self.ring, self.span = ideal, ideal.ring, ideal.span
        self._offset = ideal.span.reduce(ideal._vector(representative))

    @property
    def representative(self) -> Element:
        """The member that every equal coset names too."""
        return Element(self.ring, self._offset)

    def _meant_by(self, other: object) -> AffineSet | None:
        if isinstance(other, FiniteSet):
            return self.ideal._meant_by(other)
        if other is None or isinstance(other, set | frozenset | list):
            return None
        if other in self and self.order > 1:
            raise OperatorError("an element beside a coset has two readings: write a in C")
        return Coset(self.ring._own(other), self.ring.ideal())

    def __add__(self, other: Coset | Ideal | Element | int) -> Coset:
        if isinstance(other, AffineSet):
            return self._sum(other)  # type: ignore[no-any-return]
        return Coset(self.representative + other, self.ideal)

    __radd__ = __add__

    def __neg__(self) -> Coset:
        return Coset(-self.representative, self.ideal)

    def __sub__(self, other: Coset | Ideal | Element | int) -> Coset:
        return self + (other if isinstance(other, Ideal) else -other)

    def __rsub__(self, other: Ideal | Element | int) -> Coset:
        return -self + other

    def __mul__(self, other: object) -> NoReturn:
        raise OperatorError("a product of cosets is not that of the sets: compute in Q = R / I, with Q(a)")

    __rmul__ = __pow__ = __mul__

    def __repr__(self) -> str:
        return f"{self.representative} + {self.ideal}" if self.order > 1 else f"{{{self.representative}}}"

    def latex(self) -> str:
        """The coset as a LaTeX formula."""
        a = self.representative.latex()
        return f"{a} + {self.ideal.latex()}" if self.order > 1 else rf"\{{{a}\}}"

    def _repr_latex_(self) -> str | None:
        return in_notebook(self.latex())
