"""Reading JSON so that no key goes unread."""

from collections.abc import Iterable
from typing import Any, TypeVar

from ringlab.certificates.base import require
from ringlab.errors import CertificateError, InputError
from ringlab.jsonfiles import json_text
from ringlab.markup import shorten

Json = dict[str, Any]
_T = TypeVar("_T")
_TYPE_NAMES = {dict: "an object", list: "a list", str: "text", int: "a whole number", bool: "true or false"}


def shown(value: object) -> str:
    """A value as the file has it, cut to fit a message."""
    try:
        return shorten(json_text(value, indent=None), 200)
    except TypeError:  # A dict from Python may hold anything.
        return shorten(repr(value), 200)


def typed(value: object, kind: type[_T], name: str) -> _T:
    """The value, which must have exactly this type. So true is no number, and neither is 1.0."""
    if not isinstance(value, kind) or type(value) is not kind:
        raise CertificateError(f"{name} must be {_TYPE_NAMES[kind]}, not {shown(value)}")
    return value


def with_keys(data: object, name: str, needed: Iterable[str], optional: Iterable[str] = ()) -> Json:
    """An object that has all the needed keys, and no others but the optional ones."""
    found: Json = typed(data, dict, name)
    needed = list(needed)
    for key in needed:
        require(key in found, f"{name} lacks {key!r}")
    refuse_other_keys(found, [*needed, *optional], name)
    return found


def refuse_other_keys(data: Json, known: Iterable[str], name: str) -> None:
    for key in data.keys() - known:
        raise CertificateError(f"{name} has the key {shown(key)}, which ringlab neither writes nor checks")


def refuse_unread_keys(data: object, read: object, name: str) -> None:
    """Refuse any key, at any depth, that is missing from what was read of the data and written again."""
    if isinstance(data, dict) and isinstance(read, dict):
        refuse_other_keys(data, read, name)
        for key, value in data.items():
            refuse_unread_keys(value, read[key], repr(key))
    elif isinstance(data, list) and isinstance(read, list):
        # The lengths may differ, since an ideal may be written with other generators.
        for item, read_item in zip(data, read, strict=False):
            refuse_unread_keys(item, read_item, f"a member of {name}")


def require_value(stated: object, true: object, name: str) -> None:
    """The file must state exactly this value."""
    if type(stated) is not type(true) or stated != true:
        raise CertificateError(f"{name} is {shown(stated)}, and should be {shown(true)}")


def require_format(stated: object) -> None:
    if type(stated) is not int or stated != 1:
        raise InputError(f"the file has the format {shown(stated)}, and this version reads 1")
