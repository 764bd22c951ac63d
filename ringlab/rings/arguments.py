"""Checks of the numbers that callers pass."""

from numbers import Integral

from ringlab.algebra.integers import abbreviate
from ringlab.errors import InputError
from ringlab.markup import shorten


def whole_number(value: object, what: str, least: int = 0) -> int:
    if isinstance(value, bool) or not isinstance(value, Integral) or int(value) < least:
        shown = abbreviate(value) if type(value) is int else shorten(repr(value))
        raise InputError(f"{what} must be a whole number, {least} or more, not {shown}")
    return int(value)
