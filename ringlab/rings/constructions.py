"""The ways to make a ring."""

import re
from collections.abc import Iterable, Sequence
from fractions import Fraction
from numbers import Integral, Rational
from typing import Any

from ringlab.algebra.polynomials import Monomial, shifted
from ringlab.budget import bounded, checkpoint, require_within
from ringlab.errors import InputError
from ringlab.markup import shorten
from ringlab.reading.printing import digits
from ringlab.rings.atlas_labels import without_labels
from ringlab.rings.base import Ring
from ringlab.rings.catalog import CatalogEntry, StandsForRing, named_ring
from ringlab.rings.coefficients import coefficient_field, coefficients
from ringlab.rings.conversion import (
    field_presentation,
    foreign_presentation,
    galois_text,
    is_galois_field,
    is_sympy,
    plain_number,
    polynomial_coefficients,
    symbol_name,
    symbol_names,
    symbols_of,
    sympy_text,
)
from ringlab.rings.monomials import exponents, minimal_zeros
from ringlab.rings.presentation import Presentation
from ringlab.rings.presented import PresentedRing
from ringlab.rings.products import DirectSum


def ring(text: object, *, catalog: Iterable[CatalogEntry] | None = None) -> Ring:
    """A ring from its text or its name. A ring, an entry, a staircase or a galois field class is taken too.

    Names are looked up in `catalog`, and then in the built-in one. A label such as "64.17" is of the atlas.

    >>> ring("Z/4 x GF(3)").order
    12
    >>> ring("F_2[x,y]/<x², xy, y²>")
    GF(2)[x,y]/(x^2, x*y, y^2)
    """
    if isinstance(text, Ring):
        return text
    if isinstance(text, StandsForRing):
        return text.ring
    if foreign := foreign_presentation(text):
        return PresentedRing(foreign)
    if not isinstance(text, str):
        raise InputError(f"expected a ring or its text, such as 'Z/8', not {shorten(repr(text))}")
    entries = [] if catalog is None else _as_list(catalog)
    if not all(isinstance(entry, CatalogEntry) for entry in entries):
        raise InputError("catalog takes what load_catalog returns")
    return named_ring(without_labels(text), entries)


def _as_list(values: object) -> list[Any]:
    single = isinstance(values, str) or not isinstance(values, Iterable) or polynomial_coefficients(values)
    return [values] if single else list(values)  # type: ignore[call-overload]


def variable_names(variables: object, relations: Sequence[object] = ()) -> list[str]:
    """The names of the variables. No other sympy symbol, here or in the relations, may have one of them."""
    if isinstance(variables, str):
        # A comma inside an index, as in x[1,2], separates nothing.
        variables = re.findall(r"(?:\[[^][]*\]|\{[^{}]*\}|[^\s,])+", variables)
    declared = _as_list(variables)
    expressions = [
        given for given in (*declared, *relations) if is_sympy(given) and hasattr(given, "is_Poly")
    ]
    symbol_names(symbol for expression in expressions for symbol in symbols_of(expression))
    return [symbol_name(variable) for variable in declared]


def _relation_text(relation: Any, base: Presentation, names: Sequence[str]) -> str:
    """A relation as text for the parser, from text, an integer, a galois polynomial or a sympy expression."""
    if isinstance(relation, str):
        return relation
    if isinstance(relation, Integral):
        return digits(int(relation))
    if is_galois_field(getattr(relation, "field", None)):
        if (
            len(names) != len(base.names) + 1
            or field_presentation(relation.field).all_relations() != base.all_relations()
            or relation.field.characteristic != base.modulus
        ):
            raise InputError("a galois polynomial is a relation only in one variable, over its own field")
        terms = zip(relation.nonzero_coeffs, relation.nonzero_degrees, strict=True)
        texts = [f"({galois_text(c)})*{names[-1]}^{int(e)}" for c, e in terms]
        return " + ".join(texts) if texts else "0"
    if (listed := polynomial_coefficients(relation)) is not None:
        numbers = [plain_number(c, base.modulus) for c in listed]
        if len(names) != len(base.names) + 1 or not all(isinstance(c, int) for c in numbers):
            raise InputError("such a polynomial is a relation only in one variable, with whole coefficients")
        return " + ".join(["0", *(f"{digits(int(c))}*{names[-1]}^{e}" for e, c in enumerate(numbers) if c)])
    # Unlike round brackets, braces never make an ideal.
    return sympy_text(relation, [*names, *base.spellings], base.modulus).replace("(", "{").replace(")", "}")


@bounded("building the ring")
def quotient_ring(base: object, variables: object, relations: object) -> Ring:
    """base[variables]/(relations), from sympy symbols and expressions or from text.

    `base` is a galois field class, sympy's ZZ, a modulus, or a ring or its text. The symbol `alpha`
    stands for the generator of GF(p^k).

    >>> from sympy.abc import x, y
    >>> quotient_ring("Z/4", [x, y], [x**2 - 2, x*y, y**2])
    (Z/4)[x,y]/(x^2 - 2, x*y, y^2)
    """
    from ringlab.rings.text.rings import read_quotient

    scalars = coefficients(base)
    given = _as_list(relations)
    free = scalars.adjoin(variable_names(variables, given))
    return read_quotient(free, [_relation_text(relation, scalars, free.names) for relation in given])


def _below(weights: object, threshold: object, variables: int) -> set[Monomial]:
    """The exponents whose weight is below the threshold, by breadth-first search from the origin."""
    numbers: list[Any] = [*_as_list(weights), threshold]
    if len(numbers) != variables + 1 or not all(isinstance(number, Rational) for number in numbers):
        raise InputError(f"give {variables} weights and a threshold, as integers or fractions")
    *steps, bound = (Fraction(int(number.numerator), int(number.denominator)) for number in numbers)
    if any(step <= 0 for step in steps):
        raise InputError("the ring is infinite unless every weight is positive")
    if bound <= 0:
        return set()
    pending = [((0,) * variables, Fraction(0))]
    points = {point for point, _ in pending}
    for point, weight in pending:
        checkpoint()
        for i, step in enumerate(steps):
            if weight + step >= bound:
                continue
            higher = shifted(point, i)
            if higher not in points:
                points.add(higher)
                pending.append((higher, weight + step))
        require_within("dimension", len(points), "the ring's dimension")
    return points


@bounded("building the ring")
def monomial_ring(
    field: object,
    variables: object,
    *,
    zero: Iterable[Iterable[int]] | None = None,
    nonzero: Iterable[Iterable[int]] | None = None,
    weights: Iterable[int | Fraction] | None = None,
    threshold: int | Fraction | None = None,
) -> Ring:
    """A monomial ring over a field, described in one of three ways.

    `zero` lists the exponents of generators of the ideal, and `nonzero` all exponents outside it. With
    `weights`, a monomial is zero when its weight reaches `threshold`.

    >>> monomial_ring("GF(2)", "x y", weights=[2, 3], threshold=6)
    GF(2)[x,y]/(x^3, x^2*y, y^2)
    """
    names = variable_names(variables)
    is_weighted = weights is not None or threshold is not None
    if [zero is not None, nonzero is not None, is_weighted].count(True) != 1:
        raise InputError("give one of zero=, nonzero=, or weights= with threshold=")
    if zero is not None:
        generators = exponents(zero, len(names))
    elif nonzero is not None:
        generators = minimal_zeros(nonzero, len(names))
    else:
        generators = minimal_zeros(_below(weights, threshold, len(names)), len(names))
    return PresentedRing(coefficient_field(field).with_monomials(names, generators))


@bounded("building the ring")
def direct_sum(*rings: object) -> Ring:
    """The direct sum of rings, or of their texts. Its elements are tuples.

    >>> direct_sum("Z/4", "GF(3)")((3, 2)) ** 2
    (1, 1)
    """
    summands = [
        ring(summand)
        for given in rings
        for summand in (given if isinstance(given, list | tuple) else [given])
    ]
    if not summands:
        raise InputError("a direct sum of no rings is the zero ring")
    return DirectSum(summands) if len(summands) > 1 else summands[0]
