"""A polynomial in one new variable over a ring, from each form that a caller may hold one."""

from collections.abc import Iterable
from typing import Any

from ringlab.errors import InputError
from ringlab.markup import shorten
from ringlab.rings.arguments import in_order
from ringlab.rings.conversion import is_galois_field, is_sympy, sympy_text
from ringlab.rings.presentation import Presentation
from ringlab.rings.text.interface import E, RingOf
from ringlab.rings.text.relations import univariate
from ringlab.rings.text.syntax import Parser, shallow


def _read(text: str, modulus: int, names: Iterable[str]) -> dict[tuple[int, ...], int]:
    """The polynomial in the ring's names, and then the new variable."""
    with shallow():
        reader = Parser(text)
        node = reader.expression()
        reader.expect("end", "an operator or the end")
        unknown, f = univariate(reader, node, Presentation(modulus).adjoin(names))
    # A longer word, such as xt or x2, might be meant as a product.
    if len(unknown) > 1:
        raise InputError(f"the new variable must be one letter, and {shorten(unknown)} is not")
    return f


def coefficient_list(ring: RingOf[E], polynomial: Any) -> list[E]:
    """The coefficients, constant term first, from such a list, from text, or from sympy or galois."""
    if is_galois_field(getattr(polynomial, "field", None)):
        polynomial = polynomial.coeffs[::-1]
    elif is_sympy(polynomial) and hasattr(polynomial, "is_Poly"):
        polynomial = sympy_text(polynomial, characteristic=ring.characteristic)
    if not isinstance(polynomial, str):
        return [ring(c) for c in in_order(polynomial, "the coefficients, constant term first,")]
    f = _read(polynomial, ring.characteristic, ring.names)
    coefficients = [ring.zero] * (1 + max((monomial[-1] for monomial in f), default=0))
    for (*exponents, degree), c in f.items():
        term = ring(c)
        for a, e in zip(ring.names.values(), exponents, strict=True):
            term *= a**e
        coefficients[degree] += term
    return coefficients
