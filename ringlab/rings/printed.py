"""A strict reader of rings and elements as `str()` prints them, so that a check needs no other reader.

ring       = summand ("x" summand)*
summand    = scalars ["[" name ("," name)* "]" "/" "(" polynomial ("," polynomial)* ")"]
scalars    = "Z/" modulus | "(Z/" modulus ")" | "GF(" power options ")" | "GR(" power "," number options ")"
options    = ["," quoted name] [", modulus=" polynomial]
modulus    = power | "(" power ("*" power)* ")"
power      = number ["^" number]
polynomial = ["-"] term (("+" | "-") term)*
term       = factor ("*" factor)*
factor     = number | name ["^" number]
element    = polynomial | "(" polynomial ("," polynomial)* ")"
"""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from decimal import Decimal
from math import log2, prod
from typing import NoReturn, TypeVar

from ringlab.algebra.polynomials import Polynomial
from ringlab.budget import checkpoint, require_within
from ringlab.errors import InputError
from ringlab.markup import shorten
from ringlab.rings.base import Ring
from ringlab.rings.element import Element
from ringlab.rings.presentation import Presentation
from ringlab.rings.presented import PresentedRing
from ringlab.rings.products import DirectSum

NAME = r"[^\W\d](?:\w|\[[-,0-9]+\]|\{[-,A-Za-z0-9]+\})*+'*+"
"""A word with any indices and primes, such as x, y_2, x[1,2] or x_{1,2}'."""
_TOKEN = re.compile(rf"[0-9]+|{NAME}|\S")
_T = TypeVar("_T")


def read_ring(text: str) -> Ring:
    """The ring that prints as this text.

    >>> read_ring("(Z/4)[x]/(x^2 - 2) x GF(9)").order
    144
    """
    summands = list(map(PresentedRing, read_presentations(text)))
    return DirectSum(summands) if len(summands) > 1 else summands[0]


def read_presentations(text: str) -> list[Presentation]:
    """One for each summand."""
    reader = _Reader(text, "str(ringlab.ring(text))")
    presentations = reader.separated("x", reader.summand)
    reader.expect("")
    return presentations


def read_element(ring: Ring, text: str) -> Element:
    """The element that prints as this text. Its terms may come in any order.

    >>> read_element(read_ring("Z/4 x GF(2)[x]/(x^2)"), "(3, x + 1)")
    (3, 1 + x)
    """
    reader = _Reader(text, "str(R(text))")
    if len(ring.summands) == 1:
        element = reader.element(ring)
    else:
        parts: list[Element] = []
        for summand in ring.summands:
            reader.expect("," if parts else "(")
            parts.append(reader.element(summand))
        reader.expect(")")
        element = ring(parts)
    reader.expect("")
    return element


class _Reader:
    """One method for each rule of the grammar. The empty token ends the text."""

    def __init__(self, text: str, remedy: str) -> None:
        require_within("text_length", len(text), "the text")
        self._text, self._remedy = text, remedy
        self._tokens = ["", *reversed(_TOKEN.findall(text))]

    def _refuse(self, expected: str) -> NoReturn:
        found = shorten(repr(self._tokens[-1])) if self._tokens[-1] else "the end"
        raise InputError(
            f"{shorten(self._text)!r} is not written as ringlab prints it: expected {expected}, but found "
            f"{found}. Write what {self._remedy} gives"
        )

    def _accept(self, token: str) -> bool:
        if self._tokens[-1] != token:
            return False
        self._tokens.pop()
        return True

    def expect(self, *tokens: str) -> None:
        for token in tokens:
            if not self._accept(token):
                self._refuse(repr(token) if token else "the end")

    def separated(self, separator: str, read: Callable[[], _T]) -> list[_T]:
        items = [read()]
        while self._accept(separator):
            items.append(read())
        return items

    def _name(self) -> str:
        if not re.fullmatch(NAME, self._tokens[-1]):
            self._refuse("a name")
        return self._tokens.pop()

    def _number(self) -> int:
        if not re.fullmatch("[0-9]+", self._tokens[-1]):
            self._refuse("a number")
        require_within("modulus_bits", (len(self._tokens[-1]) - 1) * log2(10), "an integer")
        return int(Decimal(self._tokens.pop()))  # `int` refuses text of more than 4,300 digits.

    def _exponent(self) -> int:
        exponent = self._number() if self._accept("^") else 1
        require_within("exponent", exponent, "an exponent")
        return exponent

    def _power(self) -> tuple[int, int]:
        return self._number(), self._exponent()

    def _term(self, names: Sequence[str]) -> tuple[int, tuple[int, ...]]:
        """A coefficient, and the exponent of each name."""
        checkpoint()
        coefficient, exponents = 1, [0] * len(names)
        while True:
            if self._tokens[-1] in names:
                place = names.index(self._tokens.pop())
                exponents[place] += self._exponent()
            elif self._tokens[-1].isdigit():
                coefficient *= self._number()
            else:
                self._refuse("a number or a generator")
            if not self._accept("*"):
                return coefficient, tuple(exponents)

    def _polynomial(self, names: Sequence[str]) -> Polynomial:
        f: Polynomial = {}
        sign = -1 if self._accept("-") else 1
        while True:
            coefficient, monomial = self._term(names)
            f[monomial] = f.get(monomial, 0) + sign * coefficient
            if self._tokens[-1] not in ("+", "-"):
                return {monomial: c for monomial, c in f.items() if c}
            sign = 1 if self._tokens.pop() == "+" else -1

    def element(self, ring: Ring) -> Element:
        return ring._evaluate(self._polynomial(list(ring.names)))

    def summand(self) -> Presentation:
        scalars = self._scalars()
        if not self._accept("["):
            return scalars
        variables = tuple(self.separated(",", self._name))
        if len({*variables, *scalars.spellings}) < len(variables) + len(scalars.spellings):
            raise InputError(f"{shorten(self._text)} has a generator twice")
        names = (*scalars.names, *variables)
        require_within("variables", len(names), "the number of variables")
        self.expect("]", "/", "(")
        relations = self.separated(",", lambda: self._polynomial(names))
        self.expect(")")
        return replace(scalars, variables=variables, relations=tuple(relations))

    def _scalars(self) -> Presentation:
        if self._accept("GF"):
            self.expect("(")
            base, exponent = self._power()
            field = Presentation.galois_field(base)
            return self._options(
                replace(field, degree=Presentation.galois_ring(base, field.degree * exponent).degree)
            )
        if self._accept("GR"):
            self.expect("(")
            characteristic = _value(self._power())
            self.expect(",")
            degree = self._number()
            if "".join(self._tokens[-2:-1]).isdecimal() and self._accept(","):  # GR(p,k,d)
                characteristic, degree = _value((characteristic, degree)), self._number()
            return self._options(Presentation.galois_ring(characteristic, degree))
        if not self._accept("("):
            return self._integers()
        integers = self._integers()
        self.expect(")")
        return integers

    def _integers(self) -> Presentation:
        self.expect("Z", "/")
        if self._accept("("):
            powers = self.separated("*", self._power)
            self.expect(")")
        else:
            powers = [self._power()]
        return Presentation(_value(*powers)).with_divisors(base for base, _ in powers)

    def _options(self, scalars: Presentation) -> Presentation:
        """A second name for alpha, and its polynomial, up to the closing bracket."""
        while self._accept(","):
            if self._accept("'"):
                alias = self._name()  # The closing quote looks like a prime.
                scalars = scalars.with_alias(alias.removesuffix("'"))
            elif self._accept('"'):
                scalars = scalars.with_alias(self._name())
                self.expect('"')
            else:
                self.expect("modulus", "=")
                f = self._polynomial(["x"])
                scalars = scalars.with_polynomial(
                    [f.get((i,), 0) for i in range(max(f, default=(0,))[0] + 1)]
                )
        self.expect(")")
        return scalars


def _value(*powers: tuple[int, int]) -> int:
    """A product of powers, whose size is checked before it is computed."""
    require_within("modulus_bits", sum(e * log2(base) for base, e in powers if base), "the modulus")
    value: int = prod(base**e for base, e in powers)
    return value
