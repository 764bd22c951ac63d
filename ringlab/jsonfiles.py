"""JSON: written and parsed with integers of any length, and read strictly.

Python refuses to convert an integer of more than 4,300 digits, and the switch that lifts this limit acts on
the whole process. The order of a ring can be longer, so such integers are converted here.
"""

import json
import os
import re
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from decimal import Decimal
from typing import Any, TypeVar

from ringlab.budget import checkpoint
from ringlab.errors import CertificateError, InputError, UnverifiedError, located
from ringlab.files import FilePath, read_with_plain_spaces
from ringlab.markup import shorten

Json = dict[str, Any]
_T = TypeVar("_T")

# Python converts this many digits under every setting of its limit.
_SHORT_DIGITS = 600
_SHORT = 10**_SHORT_DIGITS


def json_text(data: object, *, indent: int | None = 1) -> str:
    """The JSON text of dicts, lists, text and numbers.

    >>> len(json_text([10**5000], indent=None))
    5003
    """
    marker = os.urandom(16).hex()
    text = json.dumps(_with_marked_integers(data, marker), indent=indent)
    return re.sub(f'"{marker}(-?[0-9]+)"', r"\1", text)


def _with_marked_integers(data: object, marker: str) -> object:
    """A copy in which each long integer is text: the marker, then its digits."""
    if isinstance(data, dict):
        return {key: _with_marked_integers(value, marker) for key, value in data.items()}
    if isinstance(data, list | tuple):
        return [_with_marked_integers(item, marker) for item in data]
    if isinstance(data, int) and abs(data) >= _SHORT:
        return f"{marker}{Decimal(data):f}"
    return data


def parse_json(text: str) -> Any:
    """The value of JSON text. It raises `ValueError` for a repeated key, which could hide a claim.

    >>> parse_json(json_text({"order": 7**9000})) == {"order": 7**9000}
    True
    """
    return json.loads(text, parse_int=_integer, object_pairs_hook=_without_repeats)


def read_json(path: FilePath) -> Any:
    """The value of a JSON file, or of standard input for `-`."""
    text = read_with_plain_spaces(path)
    try:
        return parse_json(text)
    except (ValueError, RecursionError) as error:
        raise InputError(f"{path} is not JSON: {error}") from None


def _integer(digits: str) -> int:
    if len(digits) <= _SHORT_DIGITS:
        return int(digits)
    if digits.startswith("-"):
        return -_integer(digits[1:])
    checkpoint()
    half = len(digits) // 2
    shift: int = 10**half
    return _integer(digits[:-half]) * shift + _integer(digits[-half:])


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    data = dict(pairs)
    if len(data) < len(pairs):
        raise ValueError("an object has a key twice")
    return data


def typed(value: object, kind: type[_T], name: str) -> _T:
    """The value, which must be of this type, at every depth. So `true` is no integer, and neither is 1.0.

    >>> typed([[1, 2], [3, True]], list[tuple[int, int]], "the edges")
    Traceback (most recent call last):
    ringlab.errors.CertificateError: the edges: Expected `int`, got `bool` - at `$[1][1]`
    """
    import msgspec

    try:
        return msgspec.convert(value, kind, strict=True)
    except ValueError as error:
        raise CertificateError(f"{name}: {shorten(repr(str(error))[1:-1], 200)}") from None


def fields(data: object, name: str, /, **kinds: Any) -> tuple[Any, ...]:
    """The values of an object that has these keys, with values of these types, and no other key.

    >>> fields({"bound": 2, "cores": []}, "a part", cores=list[int], bound=int)
    ([], 2)
    """
    found = with_keys(data, name, kinds)
    return tuple(typed(found[key], kind, f"{key!r} of {name}") for key, kind in kinds.items())


def with_keys(data: object, name: str, needed: Collection[str], optional: Collection[str] = ()) -> Json:
    """An object that has all the needed keys, and no others but the optional ones."""
    found = typed(data, Json, name)
    for key in needed:
        if key not in found:
            raise CertificateError(f"{name} lacks {shorten(repr(key))}")
    for key in found:
        if key not in needed and key not in optional:
            raise CertificateError(
                f"{name} has the key {shown(key)}, which ringlab neither writes nor checks"
            )
    return found


def require_value(stated: object, true: object, name: str) -> None:
    """The file must state exactly this value."""
    if type(stated) is not type(true) or stated != true:
        raise CertificateError(f"{name} is {shown(stated)}, and should be {shown(true)}")


def require_format(stated: object) -> None:
    if type(stated) is not int or stated != 1:
        raise InputError(f"the file has the format {shown(stated)}, and this version reads 1")


def shown(value: object) -> str:
    """A value as the file has it, cut to fit a message."""
    try:
        return shorten(json_text(value, indent=None), 200)
    except TypeError:  # A dict from Python may hold anything.
        return shorten(repr(value), 200)


@contextmanager
def at(place: str) -> Iterator[None]:
    """Name the place in any error. A part that cannot be read makes its file false."""
    try:
        yield
    except (CertificateError, InputError) as error:
        raise CertificateError(f"{place}: {error}") from None
    except UnverifiedError as error:
        raise located(error, place) from None
