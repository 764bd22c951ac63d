"""Checks on the arguments of the paper's algorithms and reductions."""

import random
from collections.abc import Iterable, Mapping
from typing import Any, TypeVar

from ringlab.errors import InputError
from ringlab.markup import shorten
from ringlab.minlin.equations import vectors_of
from ringlab.rings import Element, Ring

Kind = TypeVar("Kind")
Assignment = dict[str, Element]


def expect(value: Kind, kind: type, role: str) -> Kind:
    """`value`, which must be of this kind."""
    if not isinstance(value, kind):
        article = "an" if kind.__name__[0] in "aeiouAEIOU" else "a"
        raise InputError(f"{role} must be {article} {kind.__name__}, not {shorten(repr(value))}")
    return value


def checked_list(value: object, role: str, length: int | None = None) -> list[Any]:
    """The items of a collection, of which there must be `length` if that is given."""
    if not isinstance(value, Iterable) or isinstance(value, str):
        raise InputError(f"{role} must be a list or the like, not {shorten(repr(value))}")
    items = list(value)
    if length is not None and len(items) != length:
        raise InputError(f"{role} must have {length} items, and {shorten(repr(items))} has {len(items)}")
    return items


def seeded_random(seed: Any) -> random.Random:
    """The random numbers of a user's seed. None is the default seed."""
    if seed is not None and not hasattr(seed, "__index__"):
        raise InputError(f"a seed is a whole number, not {shorten(repr(seed))}")
    return random.Random(0 if seed is None else int(seed))


def values_of(names: Iterable[str], assignment: Mapping[str, Any], ring: Ring) -> Assignment:
    """The elements that a user's assignment gives to these unknowns."""
    return {name: ring.element(v) for name, v in vectors_of(list(names), assignment, ring).items()}
