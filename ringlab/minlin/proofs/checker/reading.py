"""Strict reading of JSON values. Anything unexpected is a `CertificateError` that says where it is."""

from collections.abc import Container, Iterator
from contextlib import contextmanager
from typing import Any, TypeVar

from ringlab.algebra.integers import abbreviate
from ringlab.certificates.base import require
from ringlab.errors import CertificateError, InputError
from ringlab.markup import shorten
from ringlab.rings import Element, Ring

Json = dict[str, Any]
Kind = TypeVar("Kind")

_TYPE_NAMES = {dict: "an object", list: "a list", str: "text", int: "an integer"}


@contextmanager
def inside(place: str) -> Iterator[None]:
    """Put the place in front of any failure."""
    try:
        yield
    except (CertificateError, InputError) as error:
        raise CertificateError(f"{place}: {error}") from None


def typed(value: object, kind: type[Kind], what: str) -> Kind:
    """The value, if it has exactly this type. So neither `true` nor 1.0 is an integer."""
    if type(value) is not kind:
        raise CertificateError(f"{what} must be {_TYPE_NAMES[kind]}")
    return value


def fields(value: object, *keys: str) -> list[Any]:
    """The values of an object that has these keys and no other."""
    data = typed(value, dict, "it")
    for key in data:
        if key not in keys:
            raise CertificateError(f"the key {shorten(repr(key))} is unknown")
    for key in keys:
        require(key in data, f"the key {key!r} is missing")
    return [data[key] for key in keys]


def members(value: object, length: int, what: str) -> list[Any]:
    """The members of a list that has this length."""
    items = typed(value, list, what)
    require(len(items) == length, f"{what} must have {length} members, not {len(items)}")
    return items


def at_least(value: object, least: int, what: str) -> int:
    number = typed(value, int, what)
    require(number >= least, f"{what} must be at least {least}")
    return number


def equation_numbers(value: object, available: Container[int]) -> list[int]:
    """A list of different numbers, each that of an equation which may be cited here."""
    numbers = typed(value, list, "'equations'")
    for number in numbers:
        if typed(number, int, "the number of an equation") not in available:
            raise CertificateError(f"equation {abbreviate(number)} cannot be cited here")
    require(len(set(numbers)) == len(numbers), "an equation is cited twice")
    return numbers


def element(value: object, ring: Ring, what: str) -> Element:
    text = typed(value, str, what)
    with inside(what):
        return ring(text)
