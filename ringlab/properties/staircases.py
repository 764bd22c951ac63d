"""The exponent sets of a monomial ring."""

from collections.abc import Sequence
from functools import lru_cache, partial

from more_itertools import partition

from ringlab.budget import checkpoint
from ringlab.certificates.monomial.base import monomial_text
from ringlab.certificates.monomial.hulls import Cut
from ringlab.errors import InputError
from ringlab.geometry import ExponentSet
from ringlab.geometry.downsets import Point, read_point
from ringlab.geometry.holes import Hull
from ringlab.markup import shorten
from ringlab.rings import Ring, as_ring
from ringlab.rings.catalog import StandsForRing
from ringlab.rings.monomials import Monomials
from ringlab.stored import storable


@storable("staircase", lambda steps: (steps.monomials,))
class Staircase(ExponentSet, StandsForRing):
    """An `ExponentSet` that knows its `ring`, and the `names` of its axes. `staircase` makes one."""

    def __init__(self, monomials: Monomials) -> None:
        super().__init__(monomials.nonzero)
        self.monomials, self.names = monomials, monomials.variables

    @property
    def ring(self) -> Ring:
        """The monomial ring. A function that takes a ring takes its staircase too."""
        return self.monomials.ring

    def monomial(self, point: Point) -> str:
        """The monomial with this exponent as text, whether it is zero or not."""
        return monomial_text(read_point(point, self.variables), self.names)

    _text = monomial

    def integral_closure(self) -> Ring:
        """The quotient by the integral closure of the ideal of relations: each Z-hole becomes zero."""
        return self.monomials.with_nonzero(self.without_z_holes().nonzero)

    def neighbours(self) -> list["Staircase"]:
        """The staircases in the same variables with one non-zero monomial more, then those with one less.

        Only a generator of Z can join N, and only a corner of N can leave it. The zero ring is left out.

        >>> [near.ring for near in staircase("GF(2)[x]/(x^3)").neighbours()]
        [GF(2)[x]/(x^4), GF(2)[x]/(x^2)]
        """
        switched = [point for point in (*self.generators, *self.corners) if any(point)]
        return [staircase(self.monomials.with_nonzero({point} ^ set(self.nonzero))) for point in switched]

    def _summary(self) -> list[tuple[str, str]]:
        return [("ring", shorten(str(self.ring), 300)), *super()._summary()]


# The searches of one classification share their hulls through this cache.
_staircase = lru_cache(maxsize=8)(Staircase)


def staircase(ring: Ring | str) -> Staircase:
    """The exponents N of the non-zero monomials of a monomial ring, and those Z of the zero ones.

    >>> steps = staircase("GF(2)[x,y]/(x^4, x*y^2, y^3)")
    >>> steps.z_holes
    ((3, 1),)
    >>> steps.integral_closure()
    GF(2)[x,y]/(x^4, x^3*y, x*y^2, y^3)
    """
    ring = as_ring(ring)
    if ring.monomials is None:
        raise InputError(f"{shorten(str(ring))} is not given by monomial relations over a field")
    return _staircase(ring.monomials)


def z_cuts(steps: Staircase) -> tuple[Cut, ...]:
    """Hyperplanes that cut all of N but the Z-holes off from Z."""
    outside = steps.without_z_holes() if steps.z_holes else steps
    return assign_cuts(steps.z_hull, outside.corners)


def assign_cuts(hull: Hull, points: Sequence[Point]) -> tuple[Cut, ...]:
    """Share out `points`, which the hull has found to lie outside it, among its cuts."""
    cuts = []
    for plane in hull.cuts:
        checkpoint()
        kept, taken = partition(partial(hull.cuts_off, plane), points)
        points, cut = list(kept), Cut(plane.weights, plane.threshold, tuple(taken))
        if cut.points:
            cuts.append(cut)
    return tuple(cuts)
