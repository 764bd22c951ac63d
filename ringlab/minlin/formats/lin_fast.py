"""A fast reader for equations as programs write them, like `3*u - (1 + x*y)*v = x^2`.

A large file repeats its terms or their monomials, so each is read once. Whatever is not this plain
is left to the full grammar, which also words every error.
"""

import re
import sys

from ringlab.algebra.vectors import Vector
from ringlab.budget import checkpoint, current_limits
from ringlab.errors import InputError
from ringlab.minlin.linear.arithmetic import arithmetic_of
from ringlab.rings import Ring
from ringlab.rings.text.linear_forms import parse_equation

Sides = tuple[tuple[str, ...], tuple[Vector, ...], Vector]
"""The unknowns of an equation, their coefficients, and the constant on the right."""

_NAME = r"[A-Za-z_][A-Za-z0-9_]*+"
_NUMBER = r"[0-9]{1,500}+"
_POWER = rf"(?:{_NUMBER}|{_NAME}(?:\^[0-9]{{1,3}}+)?)"
_MONOMIAL = re.compile(rf"{_POWER}(?:\*{_POWER})*+")
# One term and the operator before it. Anything else is caught whole by the last group.
_TERM = re.compile(
    rf" *+(=? *+[-+]?) *+(?:(?:({_NUMBER})\*?|(\([^()=]++\)|(?:{_POWER}\*)*{_POWER})\*)?({_NAME})(?![*^])"
    rf"|(\([^()=]++\)|{_MONOMIAL.pattern})) *+(?=[-+=]|$)|(.+)",
    re.DOTALL,
)
_SIGNED = re.compile(r"(?<=\w) *(?=[-+])")
_TYPOGRAPHY = str.maketrans("−·\u00a0\t", "-*  ")
_CACHED_COEFFICIENTS = 1 << 16


class FastReader:
    """Reads plain equations over one ring."""

    def __init__(self, ring: Ring) -> None:
        self._algebra = ring.algebra
        self._arithmetic = arithmetic_of(ring)
        self._generators = {name: a.vector for name, a in ring.names.items()}
        self._known: dict[str, Vector | None] = {}
        limits = current_limits()
        self._longest = limits.text_length if limits.modulus_bits > 2000 else 0

    def read(self, line: str) -> Sides | None:
        """The equation, or None if it is not plain."""
        if len(line) > self._longest or line.count("=") != 1 or line.lstrip().startswith("="):
            return None
        if not line.isascii() or "\t" in line:
            line = line.translate(_TYPOGRAPHY)
        add, negative = self._arithmetic.add, self._arithmetic.negative
        terms: dict[str, Vector] = {}
        constant, on_right = 0, False
        for operator, number, factor, name, alone, rest in _TERM.findall(line):
            if rest:
                return None
            written = number + factor + alone  # At most one of these groups has matched.
            if not written:
                written = "1"
            if name in self._generators:
                written, name = f"{written}*{name}", ""
            a = self._known.get(written)
            if a is None:
                a = self._coefficient(written)
                if a is None:
                    return None
            if "=" in operator:
                on_right = True

            # An unknown belongs on the left and a constant on the right. Changing sides changes the sign.
            is_negative = "-" in operator
            if name:
                if is_negative != on_right:
                    a = negative(a)
                terms[sys.intern(name)] = add(terms[name], a) if name in terms else a
            else:
                if is_negative == on_right:
                    a = negative(a)
                constant = add(constant, a)
        return tuple(terms), tuple(terms.values()), constant

    def _coefficient(self, text: str) -> Vector | None:
        if text not in self._known:
            if len(self._known) > _CACHED_COEFFICIENTS:
                self._known.clear()
            if text.isdigit():
                self._known[text] = self._arithmetic.integer(int(text))
            elif "," in text:
                self._known[text] = self._tuple(text)
            elif text.startswith("(") and text.endswith(")"):
                self._known[text] = self._sum(text[1:-1])
            else:
                self._known[text] = self._product(text)
        return self._known[text]

    def _tuple(self, text: str) -> Vector | None:
        try:
            terms, constant = parse_equation(self._arithmetic.ring, f"0 = {text}")
        except InputError:
            return None
        return None if terms else constant.vector

    def _sum(self, text: str) -> Vector | None:
        total = 0
        for term in _SIGNED.split(text.strip(" ")):
            monomial = term[1:].lstrip(" ") if term.startswith(("+", "-")) else term.lstrip(" ")
            a = self._coefficient(monomial) if _MONOMIAL.fullmatch(monomial) else None
            if a is None:
                return None
            total = self._arithmetic.add(total, self._arithmetic.negative(a) if term[0] == "-" else a)
        return total

    def _product(self, text: str) -> Vector | None:
        product = self._algebra.one
        for factor in text.split("*"):
            checkpoint()
            base, _, exponent = factor.partition("^")
            a = self._coefficient(base) if base.isdigit() else self._generators.get(base)
            if a is None:
                return None
            product = self._algebra.multiply(
                self._algebra.power(a, int(exponent) if exponent else 1), product
            )
        return product
