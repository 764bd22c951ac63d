"""Weights and costs, which are exact: an int where they are whole, and else a Fraction."""

import re
from collections.abc import Iterable
from contextlib import suppress
from decimal import Decimal
from fractions import Fraction
from math import lcm
from numbers import Rational, Real
from typing import Any, TypeAlias

from ringlab.algebra.integers import abbreviate
from ringlab.budget import require_within
from ringlab.errors import InputError
from ringlab.jsonfiles import parse_json
from ringlab.markup import shorten
from ringlab.reading.printing import digits

Weight: TypeAlias = int | Fraction

LONG = 10**60
_DECIMAL = re.compile(r"(?=\.?[0-9])([0-9]*)(?:\.([0-9]*))?(?:[eE]([-+]?[0-9]{1,3}))?")
_THOUSANDS = re.compile(r"[-+−]?[1-9][0-9]{0,2}[.,][0-9]{3}")
_RATIO = re.compile(r"([0-9]+) */ *(0*[1-9][0-9]*)")


def ratio(numerator: Weight, denominator: int = 1) -> Weight:
    """The exact quotient, as an int if it is whole."""
    quotient = numerator if denominator == 1 else Fraction(numerator, denominator)
    return quotient.numerator if quotient.denominator == 1 else quotient


def common_denominator(weights: Iterable[Weight | None]) -> int:
    """The least number that makes all these weights whole."""
    common = 1
    for denominator in {weight.denominator for weight in weights if weight is not None}:
        common = lcm(common, denominator)
        require_within("modulus_bits", common.bit_length(), "the common denominator of the weights")
    return common


def parse_weight(text: str) -> Weight | None:
    """The number in a text such as 3, 0.25, 1e-3 or 1/3, or None if it is none of these."""
    require_within("text_length", len(text), "the weight")
    if match := _RATIO.fullmatch(text):
        return ratio(_natural(match[1]), _natural(match[2]))
    if match := _DECIMAL.fullmatch(text):
        whole, places, exponent = match.groups("")
        shift = int(exponent or 0) - len(places)
        return ratio(_natural(whole + places) * 10 ** max(shift, 0), 10 ** max(-shift, 0))
    return None


def _natural(text: str) -> int:
    """Unlike int(), the JSON reader takes any number of digits."""
    return int(text if len(text) < 600 else parse_json(text.lstrip("0") or "0"))


def doubtful_thousands(numbers: Iterable[str]) -> list[str]:
    """Those like 1.250 or 1,250, unless another, like 0.250 or 1.5, shows that the mark is a decimal one."""
    doubtful = []
    marked = [number for number in numbers if "." in number or "," in number]
    for mark in ".,":
        alike = [number for number in marked if mark in number]
        if all(map(_THOUSANDS.fullmatch, alike)):
            doubtful += alike
    return doubtful


def checked_weight(given: Any, role: str = "a weight") -> Weight:
    """A user's number, exactly. A float means the decimal that it prints as, so 0.1 is a tenth."""
    weight = None
    if isinstance(given, Rational) and not isinstance(given, bool):
        weight = ratio(int(given.numerator), int(given.denominator))
    elif isinstance(given, float) and given.is_integer():
        weight = int(given)
    elif isinstance(given, Real | Decimal):
        weight = parse_weight(str(given))
    if weight is None or weight < 0:
        raise InputError(f"{role} is a number, zero or more, not {shown_number(given)}")
    return weight


def shown_number(value: object) -> str:
    """A value for a message. `repr` refuses an integer of more than 4,300 digits."""
    return abbreviate(value) if type(value) is int else shorten(repr(value))


def exact_text(weight: Weight) -> str:
    """The weight as `parse_weight` reads it: a decimal if that ends, and else a fraction.

    >>> exact_text(Fraction(1, 40)), exact_text(Fraction(4, 3))
    ('0.025', '4/3')
    """
    numerator, denominator = weight.numerator, weight.denominator
    if denominator == 1:
        return digits(numerator)
    places = denominator.bit_length()
    shifted, rest = divmod(numerator * 10**places, denominator)
    if rest:
        return f"{digits(numerator)}/{digits(denominator)}"
    text = digits(shifted).zfill(places + 1)
    return f"{text[:-places]}.{text[-places:].rstrip('0')}"


def weight_text(weight: Weight | None) -> str:
    """A weight for a table, cut if it would fill the page."""
    if weight is None:
        return "crisp"
    return abbreviate(int(weight)) if weight >= LONG else shorten(exact_text(weight))


def weight_json(weight: Weight | None) -> int | float | str | None:
    """A number if it then prints exactly, as 0.1 does, and else text such as "1/3"."""
    if weight is None or isinstance(weight, int):
        return weight
    with suppress(OverflowError):
        if parse_weight(repr(float(weight))) == weight:
            return float(weight)
    return exact_text(weight)
