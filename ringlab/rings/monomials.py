"""The monomials of a monomial ring, as exponent vectors."""

from collections.abc import Callable, Iterable, Sequence
from numbers import Integral

from ringlab.algebra.polynomials import Monomial, parents_of, reading_key, shifted
from ringlab.errors import InputError
from ringlab.markup import shorten
from ringlab.rings.base import Ring
from ringlab.rings.element import Element
from ringlab.stored import storable


def exponents(points: Iterable[Iterable[int]], variables: int) -> list[Monomial]:
    """A user's exponent vectors, checked."""
    if not isinstance(points, Iterable):
        raise InputError(f"expected a list of exponent vectors, not {shorten(repr(points))}")
    checked = []
    for point in points:
        entries: list[object] = list(point) if isinstance(point, Iterable) else [point]
        whole = tuple(int(e) for e in entries if isinstance(e, Integral) and int(e) >= 0)
        if not len(whole) == len(entries) == variables:
            raise InputError(
                f"{shorten(repr(point))} is not a vector of {variables} exponents, each zero or more"
            )
        checked.append(whole)
    return checked


def _by_degree(points: Iterable[Monomial]) -> tuple[Monomial, ...]:
    return tuple(sorted(points, key=reading_key))


def minimal_zeros(nonzero: Iterable[Iterable[int]], variables: int) -> list[Monomial]:
    """The generators of the monomial ideal that leaves exactly these exponents."""
    points = set(exponents(nonzero, variables))
    if not points:
        raise InputError("with no non-zero monomial this is the zero ring")
    for point in sorted(points):
        if missing := [lower for _, lower in parents_of(point) if lower not in points]:
            raise InputError(
                f"the exponent {point} is non-zero, so its divisor {missing[0]} must be listed too"
            )
    border = {shifted(point, i) for point in points for i in range(variables)} - points
    return sorted(
        (point for point in border if all(lower in points for _, lower in parents_of(point))), reverse=True
    )


@storable("monomials", lambda monomials: (monomials.ring,), lambda ring: ring.monomials)
class Monomials:
    """The monomials of `ring`, a quotient of `field[variables]` by a monomial ideal.

    `nonzero` holds the exponents outside the ideal, and `generators` the minimal ones in it, both by degree.
    """

    def __init__(
        self,
        ring: Ring,
        field: Ring,
        variables: Sequence[str],
        nonzero: Sequence[Monomial],
        generators: Sequence[Monomial],
        build: Callable[[list[Monomial]], Ring],
    ) -> None:
        """`nonzero` comes in the order of the ring's basis, and `build` makes a ring from generators."""
        self.ring, self.field, self.variables = ring, field, tuple(variables)
        self.nonzero, self.generators = _by_degree(nonzero), _by_degree(generators)
        self._points, self._build = nonzero, build
        self._places = {point: i * field.algebra.rank for i, point in enumerate(nonzero)}

    def element(self, exponent: Sequence[int]) -> Element:
        """The monomial with this exponent, which is 0 inside the ideal."""
        if not (isinstance(exponent, tuple) and exponent in self._places):
            (exponent,) = exponents([exponent], len(self.variables))
        place = self._places.get(exponent)
        return Element(self.ring, 0 if place is None else self.ring.algebra.space.unit(place))

    def terms(self, a: object) -> dict[Monomial, Element]:
        """The support of an element, with the coefficients as elements of the ring."""
        space, terms = self.ring.algebra.space, dict[Monomial, int]()
        for index, c in space.entries(self.ring(a).vector):
            place, power = divmod(index, self.field.algebra.rank)
            terms[self._points[place]] = terms.get(self._points[place], 0) + c * space.unit(power)
        return {point: Element(self.ring, terms[point]) for point in _by_degree(terms)}

    def with_nonzero(self, points: Iterable[Iterable[int]]) -> Ring:
        """The monomial ring over the same field and variables that has these non-zero exponents."""
        return self._build(minimal_zeros(points, len(self.variables)))

    def __repr__(self) -> str:
        return f"<the {len(self.nonzero)} non-zero monomials of {shorten(str(self.ring))}>"
