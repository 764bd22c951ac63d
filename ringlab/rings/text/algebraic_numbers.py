"""Algebraic numbers in square brackets: Z[i], Z[ω], Z[ζ_5], Z[√-5] and Z[(1 + √5)/2]."""

import re
from dataclasses import replace
from fractions import Fraction
from itertools import combinations
from math import isqrt, prod
from typing import NamedTuple

from ringlab.algebra.integers import factor
from ringlab.algebra.polynomials import Polynomial, exact_quotient, rearranged, tidy
from ringlab.budget import require_within
from ringlab.errors import InputError
from ringlab.reading.syntax import Parser, root_name
from ringlab.reading.trees import Node
from ringlab.rings.presented import PresentedRing
from ringlab.rings.tensor_presentations import unused_name
from ringlab.rings.text.notation import Convention, Root, Written

_MOST_ROOTS = 12
_ROOT_OF_UNITY = re.compile(r"zeta_?([1-9][0-9]{0,8})")
# The square root that each of these numbers brings into the field.
_RADICANDS = {"i": -1, "omega": -3, "phi": 5}
_FORM = "expected an algebraic integer (a + b√d)/c; give any other number as a variable with its relation"


def cyclotomic(n: int) -> Polynomial:
    """The minimal polynomial of a primitive n-th root of unity.

    For a prime p that does not divide m, that of mp is f(x^p)/f(x), where f is that of m.
    """
    primes = [p for p, _ in factor(n)]
    require_within(
        "dimension", n // prod(primes) * prod(p - 1 for p in primes), "the degree of the root of unity"
    )
    f: Polynomial = {(1,): 1, (0,): -1}
    for p in primes:
        quotient = exact_quotient({(e * p,): c for (e,), c in f.items()}, f, 0)
        assert quotient is not None
        f = quotient
    return {(e * n // prod(primes),): c for (e,), c in f.items()}


def conventional_polynomial(name: str, base: Written) -> Polynomial | None:
    """The minimal polynomial of the number that this letter usually stands for beside these coefficients."""
    if name == "i":
        return cyclotomic(4)
    if name == "omega":
        f = cyclotomic(3)
    elif found := _ROOT_OF_UNITY.fullmatch(name):
        f = cyclotomic(int(found[1]))
    elif name == "phi" and base.presentation.modulus == 0:
        f = {(2,): 1, (1,): -1, (0,): -1}
    else:
        return None
    return f if _stays_a_field(base, f) else None


def _stays_a_field(base: Written, f: Polynomial) -> bool:
    """False if the coefficients are written as a field that has a factor of f: GF(7)[√2] may be GF(7)."""
    scalars = base.presentation.scalars
    if not base.presentation.written_as_field:
        return True
    free = scalars.adjoin(["t"])
    return PresentedRing(free.relate([rearranged(f, ["t"], free.names)])).is_field()


def with_letter(base: Written, name: str) -> Written:
    """base[name], where the name may be that of a number. `Written.resolved` settles whether it is."""
    extended = base.adjoin([name])
    polynomial = None if base.convention else conventional_polynomial(name, base)
    if polynomial is None:
        return extended
    convention = Convention(name, polynomial, certain=base.bracketed or base.presentation.written_as_field)
    return _checked(replace(extended, convention=convention))


class _Quadratic(NamedTuple):
    """The number a + b√d, where d is 0 if b is."""

    a: Fraction
    b: Fraction = Fraction(0)
    d: int = 0


def _quadratic(parser: Parser, node: Node) -> _Quadratic:
    """The value of a tree as a + b√d. Two different roots are refused, except in a product such as i√5."""
    if node.kind == "name" and node.value:
        return _Quadratic(Fraction(0), Fraction(1), node.value)
    if node.kind == "name" and node.name == "i":
        return _Quadratic(Fraction(0), Fraction(1), -1)
    if node.kind == "inverse" and (below := parser.integer(node.parts[0], "a denominator")):
        return _Quadratic(Fraction(1, below))
    if node.kind in ("number", "power"):
        return _Quadratic(Fraction(parser.integer(node, "a coefficient")))
    if node.kind not in ("negative", "sum", "product"):
        raise parser.error(_FORM, node.position)
    (a, b, d), *others = (_quadratic(parser, part) for part in node.parts)
    for other in others:
        if node.kind == "product" and d == -1 and other.d > 0 and a == other.a == 0:  # i√5 is √-5.
            b, d = b * other.b, -other.d
        elif d and other.d and (d != other.d or node.kind == "product"):
            raise parser.error(_FORM, node.position)
        elif node.kind == "sum":
            a, b = a + other.a, b + other.b
        else:
            a, b = a * other.a, a * other.b + b * other.a
        if d == 0:
            d = other.d
        require_within(
            "modulus_bits",
            max(n.bit_length() for n in (*a.as_integer_ratio(), *b.as_integer_ratio())),
            "an integer",
        )
    return _Quadratic(-a, -b, d) if node.kind == "negative" else _Quadratic(a, b, d)


def with_number(parser: Parser, base: Written, node: Node) -> Written:
    """base[a + b√d]. The generator is named after the root if it is the root, and omega otherwise."""
    a, b, d = _quadratic(parser, node)
    trace, norm = 2 * a, a * a - b * b * d
    if not b or trace.denominator > 1 or norm.denominator > 1:
        raise parser.error(_FORM, node.position)
    name = root_name(d) if a == 0 and b == 1 else unused_name("omega", base.presentation.spellings)
    polynomial = tidy({(2,): 1, (1,): -int(trace), (0,): int(norm)}, 0)
    if not _stays_a_field(base, polynomial):
        raise InputError(
            "this is ambiguous, since the field has that number already: write the field alone, "
            "or a variable with its relation"
        )
    # The root is (generator - a)/b, and relations may use it if that has integer coefficients.
    scale, shift = 1 / b, -a / b
    integral = scale.denominator == shift.denominator == 1
    root = Root(d, root_name(d), name, int(scale) if integral else 0, int(shift))
    extended = base.adjoin([name])
    extended = extended.relate([rearranged(polynomial, [name], extended.presentation.names)])
    return _checked(replace(extended, roots=(*base.roots, root)))


def _checked(written: Written) -> Written:
    """Each number is adjoined by its own polynomial. That is right only if the numbers are independent."""
    radicands = [root.radicand for root in written.roots]
    if not radicands:
        return written
    if written.convention:
        radicands.append(_RADICANDS.get(written.convention.name, 0))
    if len(radicands) > _MOST_ROOTS:
        raise InputError(f"at most {_MOST_ROOTS} square roots are read: give variables with their relations")
    for size in range(1, len(radicands) + 1):
        for product in map(prod, combinations(radicands, size)):
            if product >= 0 and isqrt(product) ** 2 == product:
                raise InputError(
                    "this is ambiguous, since a root may be rational or depend on the other numbers: "
                    "give variables with their relations"
                )
    return written
