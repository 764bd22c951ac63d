"""Checks of the lists and numbers that callers pass."""

from collections.abc import Iterable, Mapping, Set
from numbers import Integral

from ringlab.algebra.integers import abbreviate
from ringlab.errors import InputError
from ringlab.markup import shorten


def refuse_masked(values: object, what: str) -> None:
    """numpy gives None for a masked value, or the number that it hides, and either would be misread."""
    if hasattr(values, "recordmask") and values.recordmask.any():
        raise InputError(f"a value in {what} is masked; leave out its row, or fill it in")


def in_order(values: object, what: str) -> list[object]:
    """The members of a list, tuple, array or iterator. Text, a set and a dict are refused."""
    refuse_masked(values, what)
    is_scalar_array = getattr(values, "shape", None) == ()
    if hasattr(values, "is_Matrix") and hasattr(values, "flat"):
        return list(values.flat())
    if is_scalar_array or isinstance(values, str | bytes | Mapping | Set) or not isinstance(values, Iterable):
        raise InputError(f"give {what} as a list, not {shorten(repr(values))}")
    return list(values)


def rows_of(table: object, what: str) -> list[list[object]]:
    """The rows of nested lists, an array or a sympy matrix. There is at least one, and none is empty."""
    if hasattr(table, "is_Matrix") and hasattr(table, "tolist"):
        table = table.tolist()
    rows = [in_order(row, f"each row of {what}") for row in in_order(table, f"the rows of {what}")]
    if not rows or not rows[0]:
        raise InputError(f"{what} needs at least one row and one column")
    for index, row in enumerate(rows):
        if len(row) != len(rows[0]):
            raise InputError(f"row {index} of {what} has {len(row)} entries, but row 0 has {len(rows[0])}")
    return rows


def whole_number(value: object, what: str, least: int = 0) -> int:
    if isinstance(value, bool) or not isinstance(value, Integral) or int(value) < least:
        shown = abbreviate(value) if type(value) is int else shorten(repr(value))
        raise InputError(f"{what} must be a whole number, {least} or more, not {shown}")
    return int(value)
