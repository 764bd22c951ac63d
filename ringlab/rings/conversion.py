"""The one way in for objects of numpy, scipy, pandas, sympy, galois and FLINT, and the ways out.

`in_order` and `rows_of` unpack any array or table, and `plain_number` any number in it. Calling a ring then
gives the element. No library is imported until one of its objects is made.
"""

from __future__ import annotations

import random
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence, Set
from fractions import Fraction
from numbers import Integral, Rational, Real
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
    return hasattr(type(value), "free_symbols")


def is_flint(value: object) -> bool:
    return type(value).__module__.startswith("flint.")


def is_scalar_array(value: Any) -> bool:
    """Whether it is a scalar of numpy, or an array without axes."""
    return hasattr(type(value), "ndim") and value.ndim == 0


def is_array(value: object) -> bool:
    """Whether it is an array or matrix of another library. A galois array may be one element, and is none."""
    holds_entries = any(hasattr(type(value), name) for name in ("tolist", "tocoo", "iloc"))
    return holds_entries and not is_scalar_array(value) and not is_galois_field(type(value))


def is_truth_value(value: object) -> bool:
    """Whether a value is True or False, as Python, numpy or sympy holds them."""
    return type(value).__name__ in ("bool", "bool_", "BooleanTrue", "BooleanFalse")


def refuse_masked(values: object, what: str) -> None:
    """numpy gives None for a masked value, or the number that it hides, and either would be misread."""
    if hasattr(type(values), "recordmask") and values.recordmask.any():  # type: ignore[attr-defined]
        raise InputError(f"a value in {what} is masked; leave out its row, or fill it in")


def _unpacked(values: Any, what: str) -> Any:
    """An array or table as nested lists, and any other value as it is.

    An entry stays an object of its library if Python's number would say less: a galois code, a residue of
    FLINT, or a float of few digits.
    """
    if type(values) in (list, tuple) or is_galois_field(type(values)):
        return values
    refuse_masked(values, what)
    if hasattr(values, "tocoo"):  # scipy
        return _unpacked(values.toarray(), what)
    if hasattr(values, "iloc"):  # pandas. One type for all columns might round the integers.
        if values.ndim == 1:
            return _unpacked(values.to_numpy(), what)
        columns = (_unpacked(column, what) for _, column in values.items())
        return list(map(list, zip(*columns, strict=True)))
    if getattr(values, "ndim", 0) and values.dtype.kind == "f" and values.dtype.itemsize < 8:
        return [_unpacked(part, what) for part in values.__array__()]
    return values.tolist() if hasattr(values, "tolist") and not is_scalar_array(values) else values


def _members(values: object, what: str) -> list[Any]:
    values = _unpacked(values, what)
    is_unordered = isinstance(values, Mapping | Set) and not isinstance(values, Iterator)
    if (
        is_unordered
        or isinstance(values, str | bytes)
        or not isinstance(values, Iterable)
        or is_scalar_array(values)
    ):
        raise InputError(f"give {what} as a list, not {shorten(repr(values))}")
    return list(values)


def in_order(values: object, what: str) -> list[Any]:
    """The members of a list, tuple, array or iterator. Text, a set and a dict are refused.

    sympy, scipy and FLINT hold a vector as a matrix, so such a matrix of one row or column gives its entries.
    """
    members = _members(values, what)
    is_matrix = any(hasattr(type(values), name) for name in ("is_Matrix", "tocoo", "nrows", "getA1"))
    if is_matrix and members and isinstance(members[0], list) and 1 in (len(members), len(members[0])):
        return [entry for row in members for entry in row]
    return members


def rows_of(table: object, what: str) -> list[list[Any]]:
    """The rows of nested lists, an array, a matrix or a data frame. There is at least one, and none is empty.

    >>> import scipy.sparse
    >>> rows_of(scipy.sparse.eye(2, dtype=int), "the matrix")
    [[1, 0], [0, 1]]
    """
    rows = [in_order(row, f"each row of {what}") for row in _members(table, f"the rows of {what}")]
    if not rows or not rows[0]:
        raise InputError(f"{what} needs at least one row and one column")
    for index, row in enumerate(rows):
        if len(row) != len(rows[0]):
            raise InputError(f"row {index} of {what} has {len(row)} entries, but row 0 has {len(rows[0])}")
    return rows


def plain_number(value: Any, characteristic: int) -> int | Fraction | None:
    """The number that an object of any library stands for, or None if it is no number.

    A float must be whole, and too small to have been rounded. A residue must have this modulus. A galois
    scalar is no number, since its integer is a code.
    """
    if is_galois_field(type(value)):
        return None
    refuse_masked(value, "the array")
    if is_scalar_array(value) and value.dtype.kind in "biuf":
        value = value[()] if value.dtype.kind == "f" else int(value)
    kind = type(value).__name__
    if isinstance(value, Rational) or kind in ("fmpz", "fmpq"):
        numerator, denominator = int(value.numerator), int(value.denominator)
        return numerator if denominator == 1 else Fraction(numerator, denominator)
    if isinstance(value, Real) and not is_sympy(value):
        exact_bits = {"float16": 11, "float32": 24}.get(kind, 53)
        if float(value).is_integer() and abs(float(value)) < 2**exact_bits and value == int(value):  # type: ignore[call-overload]
            return int(value)  # type: ignore[call-overload, no-any-return]
        raise InputError(f"cannot make an element from {value}, which may be rounded: give an integer")
    if kind in ("nmod", "fmpz_mod") or "ModularInteger" in kind:
        _require_modulus(f"the residue {shorten(str(value))}", _modulus_of(value), characteristic)
        return int(value)
    return None


def whole_number(value: object, what: str, least: int = 0) -> int:
    if isinstance(value, bool) or not isinstance(value, Integral) or int(value) < least:
        shown = abbreviate(value) if type(value) is int else shorten(repr(value))
        raise InputError(f"{what} must be a whole number, {least} or more, not {shown}")
    return int(value)


def _modulus_of(residue: Any) -> int:
    return int(residue.mod) if hasattr(residue, "mod") else int(residue * 0 - 1) + 1


def _require_modulus(what: str, modulus: int, characteristic: int) -> None:
    if modulus != characteristic:
        raise RingMismatchError(
            f"{what} has the modulus {abbreviate(modulus)}, but the coefficients have characteristic "
            f"{abbreviate(characteristic)}: make the two agree, or give it no modulus"
        )


def python_generator(rng: Any) -> random.Random:
    """A generator of random numbers from a seed, from one of numpy, or from itself."""
    if hasattr(rng, "bytes"):
        return random.Random(rng.bytes(16))
    return rng if hasattr(rng, "randrange") else random.Random(whole_number(rng, "a seed"))


def polynomial_coefficients(value: Any) -> list[Any] | None:
    """The coefficients of a polynomial of numpy, galois or FLINT, constant term first. Otherwise None."""
    if is_galois_field(getattr(value, "field", None)) or type(value).__name__ == "poly1d":
        return in_order(value.coeffs[::-1], "the coefficients")
    if is_flint(value) and type(value).__name__.endswith("_poly"):
        return list(value.coeffs())
    if not type(value).__module__.startswith("numpy.polynomial"):
        return None
    if type(value).__name__ != "Polynomial" or value.mapparms() != (0, 1):
        raise InputError("this series is not in powers of x: use its convert(kind=Polynomial)")
    return in_order(value.coef, "the coefficients")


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
    if domain.is_FiniteField and characteristic is not None:
        _require_modulus("this Poly", int(domain.mod), characteristic)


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


def _is_conway(f: Polynomial, p: int) -> bool:
    return f == {(i,): c for i, c in enumerate(recorded_conway(p, max(f)[0]) or ()) if c}


def foreign_presentation(value: Any) -> Presentation | None:
    """The ring that a field of galois or sympy, or a context of FLINT, stands for. Otherwise None."""
    kind = type(value).__name__
    if kind == "fmpz_mod_ctx":
        return Presentation(int(value.modulus()))
    if kind == "fq_default_ctx":
        field = Presentation(int(value.prime()), int(value.degree()), written_as_field=True)
        return field.with_polynomial(list(map(int, value.modulus().coeffs())))
    if getattr(type(value), "is_FiniteField", False):
        if (field := Presentation.galois_field(int(value.mod))).degree > 1:
            raise InputError(f"sympy's {value} is Z/{value.mod}, not a field: use galois.{value}")
        return field
    return field_presentation(value) if is_galois_field(value) else None


def field_presentation(field: Any) -> Presentation:
    """The coefficients that a galois field class stands for. `alpha` is a root of its own polynomial."""
    p, degree, own = int(field.characteristic), int(field.degree), field_polynomial(field)
    if degree == 1 or _is_conway(own, p):
        return Presentation(p, degree, written_as_field=True)
    return Presentation(p, 1, (ALPHA,), (own,), True)


@random_state_kept()
def galois_field(p: int, polynomial: Polynomial | None, primitive: int | None) -> Any:
    """galois's class for GF(p), or for the field of a polynomial. A primitive element saves seconds."""
    import galois

    if polynomial is None:
        return galois.GF(p)
    if _is_conway(polynomial, p):
        return galois.GF(p, max(polynomial)[0])
    code = sum(c * p**i for (i,), c in polynomial.items())
    return galois.GF(p, max(polynomial)[0], irreducible_poly=code, primitive_element=primitive, verify=False)


def galois_text(scalar: Any) -> str:
    """A galois scalar as a polynomial in alpha. Its integer is a code, whose digits are the coefficients."""
    field, code = type(scalar), int(scalar)
    p = int(field.characteristic)
    coefficients = (code // p**i % p for i in range(field.degree))
    terms: Polynomial = {(i,): c for i, c in enumerate(coefficients) if c}
    return polynomial_text(terms, [ALPHA], ascending=True)
