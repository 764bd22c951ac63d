"""Coefficient rings, in each form that a caller may hold one."""

from numbers import Integral

from ringlab.errors import InputError
from ringlab.markup import shorten
from ringlab.rings.conversion import foreign_presentation
from ringlab.rings.presentation import Presentation
from ringlab.rings.presented import PresentedRing


def coefficients(base: object) -> Presentation:
    """From a galois field class, a sympy domain, a ring, its text, or a modulus."""
    if foreign := foreign_presentation(base):
        return foreign
    if isinstance(base, PresentedRing):
        return base._presentation
    if isinstance(base, Integral):
        return Presentation(abs(int(base)))
    if isinstance(base, str) or hasattr(base, "is_ZZ"):
        from ringlab.rings.text.rings import read_coefficients

        return read_coefficients(str(base))
    raise InputError(
        f"{shorten(repr(base))} cannot be the coefficients: give a galois field, 'Z', 'Z/m' or 'GF(q)'"
    )


def coefficient_field(field: object) -> Presentation:
    """The same for a field, where a bare number is its order."""
    found = Presentation.galois_field(int(field)) if isinstance(field, Integral) else coefficients(field)
    ring = PresentedRing(found)
    if not ring.is_field():
        raise InputError(f"{shorten(str(ring))} is not a field")
    return found
