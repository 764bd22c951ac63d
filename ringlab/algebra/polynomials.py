"""Polynomials with integer coefficients, as dicts from exponent vectors to non-zero coefficients."""

from collections.abc import Iterable
from functools import lru_cache
from math import gcd
from operator import add, sub

from ringlab.budget import checkpoint, require_within

Monomial = tuple[int, ...]
Polynomial = dict[Monomial, int]


def constant(c: int, variables: int) -> Polynomial:
    return {(0,) * variables: c} if c else {}


def variable(index: int, variables: int) -> Monomial:
    return tuple(1 if i == index else 0 for i in range(variables))


def shifted(monomial: Monomial, index: int, step: int = 1) -> Monomial:
    """The monomial with one exponent raised by `step`."""
    return (*monomial[:index], monomial[index] + step, *monomial[index + 1 :])


def parents_of(monomial: Monomial) -> list[tuple[int, Monomial]]:
    """Each variable that divides the monomial, with the quotient."""
    return [(i, shifted(monomial, i, -1)) for i, e in enumerate(monomial) if e]


def reading_key(monomial: Monomial) -> tuple[int, list[int]]:
    """Sorts by degree, and within a degree in the order of the variables: 1, x, y, x^2, xy, y^2, ..."""
    return sum(monomial), [-e for e in monomial]


def tidy(f: Polynomial, modulus: int) -> Polynomial:
    """Reduce coefficients that reach the modulus (0 for none). Smaller ones keep the sign they were given."""
    if modulus:
        f = {monomial: c if abs(c) < modulus else c % modulus for monomial, c in f.items()}
    return {monomial: c for monomial, c in f.items() if c}


def total(summands: Iterable[Polynomial], modulus: int) -> Polynomial:
    result: Polynomial = {}
    for f in summands:
        for monomial, c in f.items():
            result[monomial] = result.get(monomial, 0) + c
    return tidy(result, modulus)


def negative(f: Polynomial) -> Polynomial:
    return {monomial: -c for monomial, c in f.items()}


def product(f: Polynomial, g: Polynomial, modulus: int) -> Polynomial:
    # Like terms merge, so a product may take some more steps than it keeps terms.
    require_within("terms", len(f) * len(g) // 5, "the expansion of a relation")
    result: Polynomial = {}
    for left, a in f.items():
        checkpoint()
        for right, b in g.items():
            monomial = tuple(map(add, left, right))
            result[monomial] = result.get(monomial, 0) + a * b
    result = tidy(result, modulus)
    require_within("exponent", max((max(m, default=0) for m in result), default=0), "an exponent")
    # Without a modulus, the coefficients may be elements of a ring.
    integers = (c for c in result.values() if type(c) is int)
    require_within("modulus_bits", max(map(int.bit_length, integers), default=0), "an integer")
    return result


def power(f: Polynomial, exponent: int, variables: int, modulus: int) -> Polynomial:
    if list(f.values()) == [1]:
        (monomial,) = f
        require_within("exponent", max(monomial, default=0) * exponent, "an exponent")
        return {tuple(e * exponent for e in monomial): 1}
    result = constant(1, variables)
    for bit in bin(exponent)[2:]:
        result = product(result, result, modulus)
        if bit == "1":
            result = product(result, f, modulus)
    return result


def exact_quotient(f: Polynomial, g: Polynomial, modulus: int) -> Polynomial | None:
    """The one polynomial h with f = g*h, by long division, or None if that does not give one.

    Modulo m the leading coefficient of g must be a unit, since otherwise h need not be unique.
    """
    if not g:
        return None
    lead = max(g)
    if modulus and gcd(g[lead], modulus) > 1:
        return None
    quotient: Polynomial = {}
    while f:
        top = max(f)
        monomial = tuple(map(sub, top, lead))
        if min(monomial, default=0) < 0 or (not modulus and f[top] % g[lead]):
            return None
        c = f[top] * pow(g[lead], -1, modulus) % modulus if modulus else f[top] // g[lead]
        quotient[monomial] = c
        f = total([f, product({monomial: -c}, g, modulus)], modulus)
    return quotient


def derivative(f: Polynomial, index: int, modulus: int) -> Polynomial:
    return tidy({shifted(m, index, -1): c * m[index] for m, c in f.items() if m[index]}, modulus)


def rearranged(f: Polynomial, old: Iterable[str], new: Iterable[str]) -> Polynomial:
    """f, given in the variables `old`, in the variables `new`, which include those that occur."""
    if len(f) > 64:
        checkpoint()
    sources = _sources(tuple(old), tuple(new))
    return {tuple(map((*monomial, 0).__getitem__, sources)): c for monomial, c in f.items()}


@lru_cache(maxsize=64)
def _sources(old: tuple[str, ...], new: tuple[str, ...]) -> list[int]:
    """The place of each new variable among the old ones, or -1 if it has none."""
    place = {name: index for index, name in enumerate(old)}
    return [place.get(name, -1) for name in new]
