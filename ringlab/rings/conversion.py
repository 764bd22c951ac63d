"""To and from sympy and galois. Neither is imported until one of its objects is made or met."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator, Sequence
from typing import Any

from ringlab.algebra.field_polynomials import random_state_kept, recorded_conway
from ringlab.algebra.integers import abbreviate
from ringlab.algebra.polynomials import Polynomial
from ringlab.errors import InputError, RingMismatchError
from ringlab.markup import shorten
from ringlab.reading.printing import digits, polynomial_text
from ringlab.reading.syntax import shallow
from ringlab.reading.tokens import tokenize
from ringlab.rings.presentation import ALPHA, Presentation


def is_galois_field(value: object) -> bool:
    return isinstance(value, type) and hasattr(value, "irreducible_poly")


def is_sympy(value: object) -> bool:
    return hasattr(value, "free_symbols") and not isinstance(value, type)


def _is_symbol(value: Any) -> bool:
    return bool(value.is_Symbol or value.is_Indexed)


def symbol_name(symbol: object) -> str:
    """The name of a sympy symbol as ringlab's text spells it: x_{1} is x_1."""
    text = str(getattr(symbol, "name", symbol))
    tokens = tokenize(text)[:-1]
    if [token.kind for token in tokens] != ["name"]:
        raise InputError(f"{shorten(text)!r} cannot name a variable: use letters, digits and _")
    return tokens[0].text


def symbol_names(symbols: Iterable[Any]) -> dict[str, Any]:
    """Each sympy symbol under its name. Two symbols that sympy tells apart must not share one."""
    named: dict[str, Any] = {}
    for symbol in symbols:
        name = symbol_name(symbol)
        if symbol.is_commutative is False:
            raise InputError(
                f"the symbol {shorten(name)} is non-commutative, and these rings are commutative: "
                "make it without commutative=False"
            )
        if named.setdefault(name, symbol) != symbol:
            raise InputError(
                f"two different sympy symbols are both named {shorten(name)} (Dummy symbols, or symbols "
                "that differ in their assumptions): use one symbol, or give them different names"
            )
    return named


def _require_domain(polynomial: Any, characteristic: int | None) -> None:
    domain = polynomial.domain
    while domain.is_Composite:
        domain = domain.domain
    modulus = int(domain.mod) if domain.is_FiniteField else 0
    if modulus and characteristic is not None and characteristic != modulus:
        raise RingMismatchError(
            f"this Poly has the modulus {abbreviate(modulus)}, but the coefficients have characteristic "
            f"{abbreviate(characteristic)}: make the two agree, or give the Poly no modulus"
        )


def sympy_text(
    expression: Any, known: Collection[str] | None = None, characteristic: int | None = None
) -> str:
    """A sympy polynomial or equation as text for our own parser.

    Its symbols must be `known`, and the modulus of a Poly must be the `characteristic`, if those are given.
    """

    def text(part: Any) -> str:
        """One subexpression, in brackets unless it is a symbol."""
        if _is_symbol(part):
            name = symbol_name(part)
            if known is not None and name not in known:
                raise InputError(f"the variable {shorten(name)} is not declared")
            return name
        if part.is_Integer:
            return f"({digits(int(part.p))})"
        if part.is_Rational:
            return f"({digits(int(part.p))}/{digits(int(part.q))})"
        if part.is_Add:
            return f"({' + '.join(map(text, part.args))})"
        if part.is_Mul:
            return f"({'*'.join(map(text, part.args))})"
        if part.is_Pow:
            return f"({'^'.join(map(text, part.args))})"
        if part.is_Poly:
            _require_domain(part, characteristic)
            return text(part.as_expr())
        raise InputError(f"{shorten(str(part))} is not a polynomial with integer coefficients")

    if not is_sympy(expression) or not hasattr(expression, "is_Poly"):
        raise InputError(f"expected a sympy expression, not {type(expression).__name__}")
    with shallow():
        written = " = ".join(map(text, expression.args)) if expression.is_Equality else text(expression)
        symbol_names(symbols_of(expression))
    return written


def symbols_of(expression: Any) -> Iterator[Any]:
    """The symbols in a sympy object. An indexed symbol x[1] is one symbol, and its base x is none."""
    pending = [expression]
    while pending:
        part = pending.pop()
        if _is_symbol(part):
            yield part
        else:
            pending += [part.as_expr()] if part.is_Poly else part.args


def sympy_polynomial(f: Polynomial, names: Sequence[str]) -> Any:
    import sympy

    symbols = [sympy.Symbol(name) for name in names]
    return sympy.Add(*(c * sympy.Mul(*map(pow, symbols, monomial)) for monomial, c in f.items()))


def field_polynomial(field: Any) -> Polynomial:
    return {(i,): int(c) for i, c in enumerate(reversed(field.irreducible_poly.coeffs)) if c}


def field_presentation(field: Any) -> Presentation:
    """The coefficients that a galois field class stands for. `alpha` is a root of its own polynomial."""
    p, degree, own = int(field.characteristic), int(field.degree), field_polynomial(field)
    conway = recorded_conway(p, degree) if degree > 1 else None
    is_conway = conway is not None and own == {(i,): c for i, c in enumerate(conway) if c}
    if degree == 1 or is_conway:
        return Presentation(p, degree, written_as_field=True)
    return Presentation(p, 1, (ALPHA,), (own,), True)


@random_state_kept()
def galois_array(coordinates: Sequence[int], p: int, polynomial: Polynomial | None) -> Any:
    """Coordinates over GF(p), in runs of one for each power of alpha, as an array over GF(p)(alpha)."""
    import galois

    if polynomial is None:
        return galois.GF(p)(coordinates)
    (degree,) = max(polynomial)
    field = galois.GF(p**degree, irreducible_poly=sum(c * p**i for (i,), c in polynomial.items()))
    return field(
        [
            sum(c * p**i for i, c in enumerate(coordinates[at : at + degree]))
            for at in range(0, len(coordinates), degree)
        ]
    )


def galois_text(scalar: Any) -> str:
    """A galois scalar as a polynomial in alpha. Its integer is a code, whose digits are the coefficients."""
    field, code = type(scalar), int(scalar)
    p = int(field.characteristic)
    coefficients = (code // p**i % p for i in range(field.degree))
    terms: Polynomial = {(i,): c for i, c in enumerate(coefficients) if c}
    return polynomial_text(terms, [ALPHA], ascending=True)
