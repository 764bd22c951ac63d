"""Polynomials as text that parses back, and as LaTeX."""

from collections.abc import Sequence
from decimal import MAX_EMAX, MAX_PREC, Context, Decimal

from ringlab.algebra.polynomials import Monomial, Polynomial
from ringlab.typesetting import name_latex


def digits(n: int) -> str:
    """An integer of any length: `str` refuses those past 4,300 digits."""
    if n.bit_length() < 10_000:
        return str(n)
    return f"{_decimal(n, Context(prec=MAX_PREC, Emax=MAX_EMAX)):f}"


def _decimal(n: int, exact: Context) -> Decimal:
    """By halves: Decimal(n) takes quadratic time, and the product of two decimals does not."""
    if n.bit_length() < 10_000:
        return Decimal(n)
    half = n.bit_length() // 2
    high, low = _decimal(n >> half, exact), _decimal(n & (1 << half) - 1, exact)
    return exact.fma(high, exact.power(2, half), low)


def _term(c: int, monomial: Monomial, names: Sequence[str], latex: bool) -> str:
    factors = []
    for name, e in zip(names, monomial, strict=True):
        if e == 1:
            factors.append(name_latex(name) if latex else name)
        elif e > 1:
            factors.append(f"{name_latex(name)}^{{{e}}}" if latex else f"{name}^{e}")
    if c != 1 or not factors:
        factors.insert(0, digits(c))
    return (" " if latex else "*").join(factors)


def polynomial_text(f: Polynomial, names: Sequence[str], *, ascending: bool, latex: bool = False) -> str:
    """Terms by degree, and within a degree in the order of the names."""
    if not f:
        return "0"
    direction = 1 if ascending else -1
    text = ""
    for monomial in sorted(f, key=lambda m: (direction * sum(m), [-e for e in m])):
        c = f[monomial]
        if text:
            text += " - " if c < 0 else " + "
        elif c < 0:
            text = "-"
        text += _term(abs(c), monomial, names, latex)
    return text
