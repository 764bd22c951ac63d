"""JSON with integers of any length.

Python refuses to convert an integer of more than 4,300 digits, and the switch that lifts this limit acts on
the whole process. The order of a ring can be longer, so such integers are converted here.
"""

import json
import re
from decimal import Decimal
from typing import Any
from uuid import uuid4

from ringlab.budget import checkpoint
from ringlab.errors import InputError
from ringlab.files import FilePath, read_with_plain_spaces

# Python converts this many digits under every setting of its limit.
_SHORT_DIGITS = 600
_SHORT = 10**_SHORT_DIGITS


def json_text(data: object, *, indent: int | None = 1) -> str:
    """The JSON text of dicts, lists, text and numbers.

    >>> len(json_text([10**5000], indent=None))
    5003
    """
    marker = uuid4().hex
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
