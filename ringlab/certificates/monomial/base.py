"""What the certificates about exponents have in common: their ring, and monomials as text."""

from abc import abstractmethod
from collections.abc import Iterable, Iterator, Sequence
from itertools import product
from operator import add

from ringlab.budget import checkpoint
from ringlab.certificates.base import Certificate
from ringlab.errors import CertificateError, InputError
from ringlab.markup import shorten
from ringlab.reading.printing import polynomial_text
from ringlab.rings import Element, Ring
from ringlab.rings.monomials import Monomials
from ringlab.rings.printed import read_element, read_ring

Point = tuple[int, ...]

_MOST_LISTED = 40


def plus(first: Point, second: Point) -> Point:
    return tuple(map(add, first, second))


def monomial_text(point: Point, variables: Sequence[str]) -> str:
    return polynomial_text({point: 1}, variables, ascending=True)


def short_list(items: Sequence[str], separator: str = ", ") -> str:
    """A list in a sentence, cut short if it is long."""
    hidden = len(items) - _MOST_LISTED
    shown = separator.join(items[:_MOST_LISTED])
    return f"{shown} and {hidden:,} more" if hidden > 0 else shown


def scalars(monomials: Monomials) -> Iterator[Element]:
    """The non-zero coefficients, as elements of the ring."""
    return (read_element(monomials.ring, str(c)) for c in monomials.field if c)


def with_support(monomials: Monomials, support: Iterable[Point]) -> Iterator[Element]:
    """Each element that has exactly these monomials, up to a constant factor."""
    first, *others = map(monomials.element, support)
    for choice in product(scalars(monomials), repeat=len(others)):
        checkpoint()
        yield sum((c * m for c, m in zip(choice, others, strict=True)), first)


class Exponents:
    """The checker's view of N and Z."""

    def __init__(self, monomials: Monomials) -> None:
        self.monomials = monomials
        self.nonzero = frozenset(monomials.nonzero)
        self.generators = monomials.generators
        self.variables = count = len(monomials.variables)
        self.steps = [tuple(1 if i == axis else 0 for i in range(count)) for axis in range(count)]

    def text(self, point: Point) -> str:
        return shorten(monomial_text(point, self.monomials.variables))

    def require_vectors(self, *points: Point) -> None:
        for point in points:
            if len(point) != self.variables or min(point, default=0) < 0:
                raise CertificateError(
                    f"{shorten(str(point))} is not a vector of {self.variables} integers, each zero or more"
                )

    def require_side(self, points: Iterable[Point], *, zero: bool) -> None:
        for point in points:
            self.require_vectors(point)
            if (point in self.nonzero) == zero:
                actual = "not zero" if zero else "zero"
                raise CertificateError(f"{self.text(point)} is {actual} in this ring")

    def is_zero(self, point: Point) -> bool:
        """Whether a point of the whole lattice lies in Z."""
        return min(point, default=0) >= 0 and point not in self.nonzero

    def maximal(self, points: frozenset[Point]) -> set[Point]:
        """The points with no neighbour above them in the set. Each other point lies under one of them."""
        below = {(*p[:axis], e - 1, *p[axis + 1 :]) for p in points for axis, e in enumerate(p) if e}
        return set(points - below)


class MonomialCertificate(Certificate):
    """Evidence that is written in exponent vectors, and so names the ring and variables that they are for."""

    ring: str
    variables: tuple[str, ...]

    def check(self, ring: Ring) -> None:
        if ring.monomials is None:
            raise CertificateError(f"{shorten(str(ring))} is not given by monomial relations over a field")
        if self.variables != ring.monomials.variables or not _is_text_of(self.ring, ring):
            raise CertificateError(f"the certificate is for another ring, {shorten(self.ring)}")
        self._check(Exponents(ring.monomials))

    def _own_ring(self) -> Ring:
        return read_ring(self.ring)

    @abstractmethod
    def _check(self, exponents: Exponents) -> None: ...

    def _monomial(self, point: Point) -> str:
        return monomial_text(point, self.variables)

    def _monomials(self, points: Iterable[Point]) -> str:
        return short_list([self._monomial(point) for point in points])


def heading(ring: Ring) -> tuple[str, tuple[str, ...]]:
    """The first two fields of a `MonomialCertificate`."""
    return str(ring), ring.monomials.variables if ring.monomials else ()


def _is_text_of(text: str, ring: Ring) -> bool:
    try:
        return text == str(ring) or read_ring(text) == ring
    except InputError:
        return False
