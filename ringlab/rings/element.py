"""Elements of a ring."""

from __future__ import annotations

from numbers import Integral, Number
from typing import TYPE_CHECKING, Any

from ringlab.algebra.vectors import Vector
from ringlab.errors import InputError, NotAUnitError
from ringlab.markup import shorten
from ringlab.rings.conversion import is_galois_field, is_sympy

if TYPE_CHECKING:
    from ringlab.rings.base import Ring


class Element:
    """An immutable element, made by calling its ring. An integer n beside it means n * 1.

    >>> import ringlab as rl
    >>> a = rl.ring("GF(2)[x]/(x^3)")("1 + x")
    >>> a**2, 1 / a
    (1 + x^2, 1 + x + x^2)
    """

    __slots__ = ("_ring", "_vector")
    # Makes numpy and galois hand mixed arithmetic over to the methods below.
    __array_ufunc__ = None

    def __init__(self, ring: Ring, vector: Vector) -> None:
        self._ring = ring
        self._vector = vector

    @property
    def ring(self) -> Ring:
        return self._ring

    @property
    def vector(self) -> Vector:
        """The canonical coordinates, packed into one integer. Over Z/m this is the residue."""
        return self._vector

    def _operand(self, other: object) -> Vector | None:
        if isinstance(other, Element) and other._ring is self._ring:
            return other._vector
        if isinstance(other, Element | Number | str) or is_galois_field(type(other)) or is_sympy(other):
            return self._ring(other)._vector
        return None

    def __add__(self, other: Element | int) -> Element:
        if (v := self._operand(other)) is None:
            return NotImplemented
        return Element(self._ring, self._ring.algebra.add(self._vector, v))

    __radd__ = __add__

    def __sub__(self, other: Element | int) -> Element:
        if (v := self._operand(other)) is None:
            return NotImplemented
        return Element(self._ring, self._ring.algebra.subtract(self._vector, v))

    def __rsub__(self, other: int) -> Element:
        return (-self).__add__(other)

    def __neg__(self) -> Element:
        return Element(self._ring, self._ring.algebra.scale(-1, self._vector))

    def __pos__(self) -> Element:
        return self

    def __mul__(self, other: Element | int) -> Element:
        if (v := self._operand(other)) is None:
            return NotImplemented
        return Element(self._ring, self._ring.algebra.multiply(self._vector, v))

    __rmul__ = __mul__

    def __truediv__(self, other: Element | int) -> Element:
        if (v := self._operand(other)) is None:
            return NotImplemented
        return self * Element(self._ring, v).inverse()

    def __rtruediv__(self, other: int) -> Element:
        return self.inverse().__mul__(other)

    def __pow__(self, exponent: int) -> Element:
        if not isinstance(exponent, Integral):
            raise InputError(f"an exponent is an integer, not {shorten(repr(exponent))}")
        base = self if int(exponent) >= 0 else self.inverse()
        return Element(self._ring, self._ring.algebra.power(base._vector, abs(int(exponent))))

    def is_unit(self) -> bool:
        algebra = self._ring.algebra
        return algebra.divide(algebra.one, self._vector) is not None

    def inverse(self) -> Element:
        """The inverse of a unit. Any other element raises `NotAUnitError`."""
        algebra = self._ring.algebra
        if (inverse := algebra.divide(algebra.one, self._vector)) is None:
            raise NotAUnitError(
                f"{shorten(str(self))} is not a unit of {shorten(str(self._ring))}, so it has no inverse"
            )
        return Element(self._ring, inverse)

    def is_nilpotent(self) -> bool:
        return not (self ** self._ring.order.bit_length())

    def to_sympy(self) -> Any:
        """The element as a sympy polynomial in the generators, or a sympy tuple of them."""
        return self._ring._to_sympy(self._vector)

    def to_galois(self) -> Any:
        """The coordinates over the coefficient field, along `Ring.basis`; in GF(q), a galois scalar."""
        return self._ring._to_galois(self._vector)

    def __bool__(self) -> bool:
        return bool(self._vector)

    def __eq__(self, other: object) -> bool:
        if isinstance(other, Element):
            return self._vector == other._vector and self._ring == other._ring
        if isinstance(other, Integral):
            return self._vector == self._ring.algebra.integer(int(other))
        return NotImplemented

    def __hash__(self) -> int:
        return hash(self._vector)

    def __reduce__(self) -> tuple[object, ...]:
        return Element, (self._ring, self._vector)

    def __repr__(self) -> str:
        return self._ring._format(self._vector, latex=False)

    def latex(self) -> str:
        return self._ring._format(self._vector, latex=True)

    def _repr_latex_(self) -> str | None:
        latex = self.latex()
        return f"${latex}$" if len(latex) < 3000 else None
