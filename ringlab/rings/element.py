"""Elements of a ring."""

from __future__ import annotations

import math
from bisect import bisect_left
from collections.abc import Callable, Mapping
from functools import lru_cache, reduce, total_ordering
from numbers import Integral, Number
from operator import add, eq, mul, sub, truediv
from typing import TYPE_CHECKING, Any

from ringlab.algebra.howell import combinations
from ringlab.algebra.units import multiplicative_order
from ringlab.algebra.vectors import Vector, joined
from ringlab.budget import bounded, checked, checkpoint
from ringlab.errors import InputError, NotAUnitError, RingMismatchError
from ringlab.markup import shorten
from ringlab.reading.printing import polynomial_text
from ringlab.rings.conversion import (
    field_polynomial,
    is_flint,
    is_galois_field,
    is_scalar_array,
    is_sympy,
    plain_number,
    polynomial_coefficients,
    sympy_text,
)
from ringlab.rings.presentation import ALPHA
from ringlab.rings.suggestions import Guessable, OperatorError, refuse_caret
from ringlab.typesetting import in_notebook

if TYPE_CHECKING:
    from ringlab.rings.base import Ring
    from ringlab.rings.ideal import Ideal


# Over Z/m, calling `__init__` would take a sixth of the time of a sum or a product.
_blank = object.__new__


@total_ordering
class Element(Guessable):
    """An immutable element, made by calling its ring. An integer n beside it means n * 1.

    Elements sort as their ring lists them, which over Z/m is by residue. A multiple of 1 has `int`.

    >>> import ringlab as rl
    >>> a = rl.ring("GF(2)[x]/(x^3)")("1 + x")
    >>> a**2, 1 / a
    (1 + x^2, 1 + x + x^2)
    """

    __slots__ = ("_ring", "_vector")
    _noun, _symbol = "an element", "a"
    # These make numpy, galois and sympy hand mixed arithmetic over to the methods below.
    __array_ufunc__ = None
    _op_priority = 100

    def __init__(self, ring: Ring, vector: Vector) -> None:
        self._ring = ring
        self._vector = vector

    @property
    def ring(self) -> Ring:
        """The ring that it belongs to."""
        return self._ring

    @property
    def vector(self) -> Vector:
        """The canonical coordinates, packed into one integer. Over Z/m this is the residue."""
        return self._vector

    @property
    def parts(self) -> tuple[Element, ...]:
        """Its entry in each of the ring's `summands`.

        >>> import ringlab as rl
        >>> rl.ring("Z/4 x GF(3)")(7).parts
        (3, 1)
        """
        return tuple(self._ring._parts(self._vector))

    def _operand(self, other: object) -> Vector | None:
        if isinstance(other, Element) and other._ring is self._ring:
            return other._vector
        if type(other) is int:
            return self._ring.algebra.integer(other)
        if isinstance(other, Element | Number | str) or is_galois_field(type(other)):
            return self._ring._own(other)._vector
        if is_sympy(other) or is_flint(other) or is_scalar_array(other):
            return self._ring(other)._vector
        return None

    def _with_each(self, operation: Callable[[Element, Any], Any], other: Any, dtype: type = object) -> Any:
        """The operation with each entry of an array of numpy. Any other operand is left to its own class."""
        if type(other).__name__ != "ndarray":
            return NotImplemented
        import numpy as np

        return np.array([operation(self, b) for b in other.flat], dtype).reshape(other.shape)

    def __add__(self, other: Element | int) -> Element:
        ring = self._ring
        v = other._vector if type(other) is Element and other._ring is ring else self._operand(other)
        if v is None:
            return self._with_each(add, other)  # type: ignore[no-any-return]
        if m := ring._residue_modulus:
            total = _blank(Element)
            total._ring, total._vector = ring, (self._vector + v) % m
            return total
        return Element(ring, ring.algebra.add(self._vector, v))

    __radd__ = __add__

    def __sub__(self, other: Element | int) -> Element:
        if (v := self._operand(other)) is None:
            return self._with_each(sub, other)  # type: ignore[no-any-return]
        return Element(self._ring, self._ring.algebra.subtract(self._vector, v))

    def __rsub__(self, other: int) -> Element:
        return (-self).__add__(other)

    def __neg__(self) -> Element:
        return Element(self._ring, self._ring.algebra.scale(-1, self._vector))

    def __pos__(self) -> Element:
        return self

    def __mul__(self, other: Element | int) -> Element:
        ring = self._ring
        v = other._vector if type(other) is Element and other._ring is ring else self._operand(other)
        if v is None:
            if isinstance(other, list | tuple):  # Python would go on to repeat it.
                raise OperatorError("write [a * b for b in v] for a vector, or a * R(v) for an element")
            return self._with_each(mul, other)  # type: ignore[no-any-return]
        if m := ring._residue_modulus:
            product = _blank(Element)
            product._ring, product._vector = ring, self._vector * v % m
            return product
        algebra = ring.algebra
        if algebra.multiplies_quickly:  # Setting the clock would take as long as the product.
            return Element(ring, algebra.multiply(self._vector, v))
        with bounded("multiplying"):
            return Element(ring, algebra.multiply(self._vector, v))

    __rmul__ = __mul__

    def __truediv__(self, other: Element | int) -> Element:
        if (v := self._operand(other)) is None:
            return self._with_each(truediv, other)  # type: ignore[no-any-return]
        try:
            return self * Element(self._ring, v).inverse()
        except NotAUnitError as error:
            raise NotAUnitError(f"{error}. To divide by a non-unit, use a.quotient(b)") from None

    def __rtruediv__(self, other: int) -> Element:
        return self.inverse().__mul__(other)

    @bounded("finding a power")
    def __pow__(self, exponent: int) -> Element:
        if isinstance(exponent, Element):
            raise OperatorError("an exponent is an integer, not an element: for its residue, write a**int(b)")
        if not isinstance(exponent, Integral) and type(exponent).__name__ != "fmpz":
            raise InputError(f"an exponent is an integer, not {shorten(repr(exponent))}")
        base = self if int(exponent) >= 0 else self.inverse()
        return Element(self._ring, self._ring.algebra.power(base._vector, abs(int(exponent))))

    __xor__ = __rxor__ = refuse_caret

    @bounded("finding an inverse")
    def is_unit(self) -> bool:
        """Whether it has an inverse."""
        return self._ring.algebra.inverse(self._vector) is not None

    @bounded("finding an inverse")
    def inverse(self) -> Element:
        """The inverse of a unit. Any other element raises `NotAUnitError`."""
        if (inverse := self._ring.algebra.inverse(self._vector)) is None:
            raise self._not_a_unit("inverse")
        return Element(self._ring, inverse)

    __invert__ = inverse

    def _not_a_unit(self, missing: str) -> NotAUnitError:
        return NotAUnitError(
            f"{shorten(str(self))} is not a unit of {shorten(str(self._ring))}, so it has no {missing}"
        )

    def is_nilpotent(self) -> bool:
        """Whether some power of it is 0."""
        return not (self ** self._ring.order.bit_length())

    @bounded("finding a power")
    def nilpotency_index(self) -> int:
        """The least n with a^n = 0. An element that is not nilpotent raises `InputError`.

        >>> import ringlab as rl
        >>> rl.ring("Z/32")(4).nilpotency_index()
        3
        """
        if not self.is_nilpotent():
            raise InputError(f"{shorten(str(self))} is not nilpotent, so no power of it is 0")
        exponents = range(self._ring.order.bit_length() + 1)
        return bisect_left(exponents, True, key=lambda n: not (self**n))

    def additive_order(self) -> int:
        """The least n > 0 with n*a = 0.

        >>> import ringlab as rl
        >>> rl.ring("Z/12")(8).additive_order()
        3
        """
        return self._ring.algebra.zero_ideal.additive_order(self._vector)

    @bounded("finding a multiplicative order")
    def multiplicative_order(self) -> int:
        """The least n > 0 with a^n = 1. A non-unit raises `NotAUnitError`.

        >>> import ringlab as rl
        >>> rl.ring("GF(2)[x]/(x^5)")("1 + x").multiplicative_order()
        8
        """
        if not self.is_unit():
            raise self._not_a_unit("multiplicative order")
        parts = self._ring.decomposition().split(self)
        return math.lcm(*(multiplicative_order(a.ring._filtration.field, a.vector) for a in parts))

    @bounded("finding the powers of the maximal ideal")
    def valuation(self) -> int | float:
        """In a local ring with the maximal ideal M, the largest n with a in M^n. For 0 it is `math.inf`.

        >>> import ringlab as rl
        >>> rl.ring("(Z/8)[x]/(x^2)")("4 + 2*x").valuation()
        2
        """
        self._ring._require_local("a valuation")
        if not self:
            return math.inf
        return self._ring._filtration.valuation(self._vector)

    @bounded("dividing")
    def divides(self, other: object) -> bool:
        """Whether the other element is a multiple of this one.

        >>> import ringlab as rl
        >>> rl.ring("Z/12")(8).divides(4)
        True
        """
        return self._ring.algebra.divide(self._ring._own(other).vector, self._vector) is not None

    @bounded("dividing")
    def quotient(self, divisor: object) -> Element:
        """Some q with q * divisor = a. The others differ from it by the annihilator of the divisor.

        If there is none, it raises `InputError`.

        >>> import ringlab as rl
        >>> rl.ring("Z/12")(4).quotient(8)
        2
        """
        b = self._ring._own(divisor)
        found = self._ring.algebra.divide(self._vector, b.vector)
        if found is None:
            raise InputError(f"{shorten(str(b))} does not divide {shorten(str(self))}")
        return Element(self._ring, b.annihilator().span.reduce(found))

    def annihilator(self) -> Ideal:
        """The ideal of the elements b with a*b = 0.

        >>> import ringlab as rl
        >>> rl.ring("Z/12")(8).annihilator()
        (3)
        """
        return self._ring.annihilator(self)

    @bounded("listing the coefficients")
    def coefficients(self) -> dict[Element, Element | int]:
        """The members of `Ring.basis` that occur in this element, each with its coefficient.

        A coefficient is an integer, except over GF(p^k) with k > 1, where it is an element of the ring.

        >>> import ringlab as rl
        >>> rl.ring("GF(4)[x]/(x^3)")("1 + (1 + alpha)*x^2").coefficients()
        {1: 1, x^2: 1 + alpha}
        """
        ring, space = self._ring, self._ring.algebra.space
        step, found = ring._scalar_rank, dict[Element, Element | int]()
        mask = (1 << step * space.width) - 1
        for index in range(0, space.rank, step):
            checkpoint()
            c = (self._vector >> index * space.width) & mask
            if c:
                found[ring.element(space.unit(index))] = c if step == 1 else Element(ring, c)
        return dict(sorted(found.items(), key=lambda term: ring._reading_order(term[0])))

    @bounded("substituting")
    def subs(self, values: Mapping[Any, object] | None = None, /, **named: object) -> Element:
        """The element with values in place of some generators. The values may lie in another ring.

        They must satisfy the ring's relations, since the result would otherwise depend on how the element
        is written. To substitute into many elements, make the `Homomorphism` once.

        >>> import ringlab as rl
        >>> R = rl.ring("GF(3)[x,y]/(x^2, y^2)")
        >>> R("1 + x + x*y").subs(x="2*y", y="x")
        1 + 2*y + 2*x*y
        """
        if not isinstance(values, Mapping | None):
            raise InputError("give the values by name, as in a.subs(x=0) or a.subs({x: 0})")
        given = named if values is None else {**values, **named}
        return self._ring._substitution(given)(self)

    def to_sympy(self) -> Any:
        """The element as a sympy polynomial in the generators, or a sympy tuple of them."""
        return self._ring._to_sympy(self._vector)

    _sympy_ = to_sympy

    def to_galois(self) -> Any:
        """The coordinates over the coefficient field, along `Ring.basis`; in GF(q), a galois scalar."""
        return self._ring._to_galois(self._vector)

    def __bool__(self) -> bool:
        return bool(self._vector)

    def __int__(self) -> int:
        """The least n >= 0 for which this is n * 1. Over Z/m that is the residue."""
        algebra = self._ring.algebra
        if algebra.has_residues:
            return self._vector
        n = combinations([algebra.one], algebra.zero_ideal).preimage(self._vector)
        if n is None:
            raise OperatorError(f"{shorten(str(self))} is no multiple of 1, so it is no integer")
        return n % self._ring.characteristic

    __index__ = __int__

    def __format__(self, spec: str) -> str:
        """As an integer where it prints as one or the format asks for one, and otherwise as text."""
        text = str(self)
        if spec.endswith(tuple("bcdnoxX")) or (spec and text.isdecimal() and not spec.endswith("s")):
            return format(int(self), spec)
        return format(text, f">{spec}" if spec.isdecimal() else spec)

    def __lt__(self, other: Element) -> bool:
        if isinstance(other, Number):
            raise OperatorError("a number has many residues: to compare with one, write int(a)")
        return self._vector < self._ring._own(other)._vector if isinstance(other, Element) else NotImplemented

    def __eq__(self, other: object) -> bool:
        if isinstance(other, Element):
            return self._vector == other._vector and self._ring == other._ring
        try:
            v = self._ring(other)._vector if isinstance(other, tuple) else self._operand(other)
        except InputError:
            return False
        return self._with_each(eq, other, bool) if v is None else self._vector == v

    def __ne__(self, other: object) -> bool:
        equal = self.__eq__(other)
        return equal if equal is NotImplemented else equal ^ True  # An array has no `not`.

    def __hash__(self) -> int:
        return hash(self._vector)

    def __repr__(self) -> str:
        return self._ring._format(self._vector, latex=False)

    def latex(self) -> str:
        """The element as a LaTeX formula."""
        return self._ring._format(self._vector, latex=True)

    def _repr_latex_(self) -> str | None:
        latex = self.latex()
        return in_notebook(latex) if len(latex) < 3000 else None


def element_from_foreign(ring: Ring, value: Any) -> Element:
    """An element from any library's number, a sympy expression, a galois array, or a polynomial in `gens`."""
    if is_galois_field(type(value)):
        return _from_galois(ring, value)
    if (number := plain_number(value, ring.characteristic)) is not None:
        return ring(number) if isinstance(number, int) else ring(number.numerator) / number.denominator
    if (coefficients := polynomial_coefficients(value)) is not None:
        if len(ring.gens) != 1:
            raise InputError(f"{shorten(str(ring))} has no one generator to put into the polynomial")
        return reduce(lambda total, c: ring.gens[0] * total + ring(c), checked(coefficients[::-1]), ring.zero)
    if type(value).__name__ == "fq_default":
        raise InputError("an element of FLINT's GF(q) does not tell its field: give its polynomial()")
    if is_sympy(value):
        if type(value).__name__ == "Tuple":
            return ring(tuple(value))
        return ring(sympy_text(value, ring.names, ring.characteristic))
    raise InputError(
        f"cannot make an element from {shorten(repr(value))}: "
        "give text, a number, a sympy expression or a galois array"
    )


@lru_cache(maxsize=16)
def code_reader(ring: Ring, field: Any) -> Callable[[int], Vector]:
    """Reads the codes of a galois field, whose digits are the coefficients on the powers of alpha."""
    relation = polynomial_text(field_polynomial(field), [ALPHA], ascending=False)
    algebra, p, degree = ring.algebra, ring.characteristic, int(field.degree)
    if p != field.characteristic or (degree > 1 and (ALPHA not in ring.names or ring(relation))):
        root = f" with {relation} = 0" if degree > 1 else ""
        raise RingMismatchError(f"{field.name}{root} is not the coefficient field of {shorten(str(ring))}")
    powers = algebra.powers(ring.names[ALPHA].vector if degree > 1 else 0, degree)

    def read(code: int) -> Vector:
        # Modulo 2, a code is the vector of its digits already.
        digits = code if p == 2 else joined([code // p**i % p for i in range(degree)], algebra.space.width)
        return algebra.reduce(algebra.space.combine(digits, powers))

    return read


def _from_galois(ring: Ring, array: Any) -> Element:
    """An element from a galois scalar, or from its coordinates along `Ring.basis`."""
    field: Any = type(array)
    read = code_reader(ring, field)
    if array.shape == ():
        return Element(ring, read(int(array)))
    basis = ring.basis
    if array.shape != (len(basis),):
        raise InputError(
            f"an element has {len(basis)} coordinates, but this array has the shape {array.shape}"
        )
    return sum(
        (Element(ring, read(c)) * b for c, b in zip(array.tolist(), basis, strict=True) if c), ring.zero
    )
