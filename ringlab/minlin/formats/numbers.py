"""The exact numbers in a table, where 1.250 may have a decimal or a thousands mark."""

import re
from collections.abc import Iterable
from fractions import Fraction

from ringlab.errors import InputError, ParseError
from ringlab.markup import shorten
from ringlab.minlin.formats.signs import signed_number
from ringlab.minlin.weights import Weight, doubtful_thousands, ratio

_GROUPED = {
    ",": re.compile(r"[-+−]?[1-9][0-9]{0,2}(,[0-9]{3})+(\.[0-9]*)?"),
    ".": re.compile(r"[-+−]?[1-9][0-9]{0,2}(\.[0-9]{3})+(,[0-9]*)?"),
}


class Numbers:
    """Reads cells by the decimal `mark` that the user or the format names, or else that the `cells` show."""

    def __init__(self, mark: str | None, cells: Iterable[str]) -> None:
        self._thousands = {".": ",", ",": ".", None: None}[mark]
        self._doubtful = set() if mark else set(doubtful_thousands(cells))

    def read(self, cell: str) -> Weight | None:
        """The number in a cell, which may be negative, or None if it holds none."""
        if cell in self._doubtful:
            raise ParseError(
                f"{cell} may have a decimal or a thousands mark; "
                "name the decimal mark with --decimal . or --decimal , (decimal= in Python)"
            )
        if self._thousands and self._thousands in cell:
            if not _GROUPED[self._thousands].fullmatch(cell):
                return None
            cell = cell.replace(self._thousands, "")
        number = signed_number(cell) if any(map(str.isdigit, cell)) else None
        return None if number is None else ratio(Fraction(number))

    def weight(self, cell: str) -> Weight:
        number = self.read(cell)
        if number is None or number < 0:
            raise not_a_weight(cell)
        return number


def not_a_weight(cell: str) -> InputError:
    return InputError(
        f"a weight is a number, zero or more, not {shorten(cell)!r}; "
        "--unweighted (weighted=False in Python) makes every weight 1"
    )
