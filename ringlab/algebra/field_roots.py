"""The roots of a polynomial in a finite field, by the method of Cantor and Zassenhaus."""

from collections.abc import Sequence
from itertools import zip_longest

from ringlab.algebra.layers import Layers
from ringlab.algebra.structure import Algebra
from ringlab.algebra.units import random_residues
from ringlab.algebra.vectors import Vector
from ringlab.budget import checkpoint

Coefficients = list[Vector]
"""A polynomial in one variable, constant term first."""

# Trying every element is the faster way while the field has at most this many for each coefficient.
_TRIED_PER_COEFFICIENT = 32


def trimmed(f: Sequence[Vector]) -> Coefficients:
    """The polynomial without leading zeros."""
    f = list(f)
    while f and not f[-1]:
        f.pop()
    return f


def divide_by_linear(algebra: Algebra, f: Coefficients, a: Vector) -> tuple[Coefficients, Vector]:
    """The quotient of f by t - a, and the remainder f(a), by Horner's rule."""
    checkpoint()
    partial_values = [0]
    for c in reversed(f):
        partial_values.append(algebra.add(algebra.multiply(a, partial_values[-1]), c))
    return partial_values[-2:0:-1], partial_values[-1]


class _Polynomials:
    """Arithmetic in one variable over a field. A divisor is monic."""

    def __init__(self, field: Algebra) -> None:
        self.field = field

    def monic(self, f: Coefficients) -> Coefficients:
        inverse = self.field.divide(self.field.one, f[-1])
        assert inverse is not None
        return [self.field.multiply(inverse, c) for c in f]

    def subtract(self, f: Coefficients, g: Coefficients) -> Coefficients:
        return trimmed([self.field.subtract(a, b) for a, b in zip_longest(f, g, fillvalue=0)])

    def _add_multiple(self, total: Coefficients, c: Vector, shift: int, f: Coefficients) -> None:
        """Add c * t^shift * f to the total, in place."""
        checkpoint()
        if c:
            for i, a in enumerate(f, start=shift):
                total[i] = self.field.add(total[i], self.field.multiply(c, a))

    def divide(self, f: Coefficients, divisor: Coefficients) -> tuple[Coefficients, Coefficients]:
        rest, quotient = list(f), []
        for shift in reversed(range(len(f) - len(divisor) + 1)):
            quotient.append(rest[shift + len(divisor) - 1])
            self._add_multiple(rest, self.field.scale(-1, quotient[-1]), shift, divisor)
        return quotient[::-1], trimmed(rest)

    def multiply(self, f: Coefficients, g: Coefficients, modulo: Coefficients) -> Coefficients:
        product = [0] * (len(f) + len(g))
        for shift, c in enumerate(f):
            self._add_multiple(product, c, shift, g)
        return self.divide(product, modulo)[1]

    def power(self, f: Coefficients, exponent: int, modulo: Coefficients) -> Coefficients:
        result = [self.field.one]
        for bit in bin(exponent)[2:]:
            result = self.multiply(result, result, modulo)
            if bit == "1":
                result = self.multiply(f, result, modulo)
        return result

    def gcd(self, divisor: Coefficients, f: Coefficients) -> Coefficients:
        while f:
            f = self.monic(f)
            divisor, f = f, self.divide(divisor, f)[1]
        return divisor


def _vanishing_on_half(layers: Layers, r: Vector, modulo: Coefficients) -> Coefficients:
    """A polynomial that is 0 on about half of the field, a half that varies with r.

    For odd q it is 0 where t + r is a non-zero square, and for even q where the trace of r*t is 0.
    """
    field = layers.residue_field
    polynomials = _Polynomials(field)
    if layers.prime > 2:
        return polynomials.subtract(polynomials.power([r, field.one], field.order // 2, modulo), [field.one])
    trace, term = Coefficients(), [0, r]
    for _ in range(layers.degree):
        trace = polynomials.subtract(trace, term)
        term = polynomials.multiply(term, term, modulo)
    return trace


def residue_roots(layers: Layers, coefficients: Sequence[Vector]) -> list[Vector]:
    """The roots in the residue field of a polynomial whose residue is not 0.

    The gcd with t^q - t is the product of the distinct linear factors, and gcds with random polynomials
    split it. For the degree d, that takes about d^2 log q products in the field.
    """
    field = layers.residue_field
    f = trimmed([field.reduce(c) for c in coefficients])
    if field.order <= _TRIED_PER_COEFFICIENT * len(f):
        return [a for a in field.elements() if not divide_by_linear(field, f, a)[1]]
    polynomials, t = _Polynomials(field), [0, field.one]
    f = polynomials.monic(f)
    pending = [polynomials.gcd(f, polynomials.subtract(polynomials.power(t, field.order, f), t))]
    roots, draws = [], random_residues(layers)
    while pending:
        f = pending.pop()
        if len(f) == 2:
            roots.append(field.scale(-1, f[0]))
        elif len(f) > 2:
            part = polynomials.gcd(f, _vanishing_on_half(layers, next(draws), f))
            pending += [part, polynomials.divide(f, part)[0]]
    return sorted(roots)
