"""What the sign of an edge may look like: a signed number, a word, or one of two labels that a user names."""

import re
import unicodedata
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import lru_cache

from ringlab.errors import InputError
from ringlab.markup import shorten

SIGNS_ADVICE = "name the two labels with --signs POSITIVE,NEGATIVE (signs= in Python)"

_WORDS = {
    **dict.fromkeys(["+", "pos", "positive", "plus"], 1),
    **dict.fromkeys(["-", "neg", "negative", "minus"], -1),
    "neutral": 0,
}
_NUMBER = re.compile(r"[-+]?(?:[0-9]{1,20000}(?:[.,][0-9]{0,100})?|[.,][0-9]{1,100})(?:e[-+]?0?[0-9]{1,2})?")
_BLANKS = frozenset(["", ".", "na", "nan", "n/a", "#n/a", "<na>", "null", "none"])
_MINUS = str.maketrans("−–‐‑‒—", "------")


def _plain(cell: str) -> str:
    text = unicodedata.normalize("NFKC", cell).translate(_MINUS).strip().casefold()
    text = text.removeprefix("'")  # A spreadsheet marks text in this way.
    return re.sub(r"(?<=^[-+])\s+", "", text)


@lru_cache(maxsize=1024)
def signed_number(cell: str) -> Decimal | None:
    """The number in a cell, where a bare sign or its name counts as 1 or -1."""
    text = _plain(cell)
    if text in _WORDS:
        return Decimal(_WORDS[text])
    # A raised digit is a power or a footnote, though its plain form is a digit.
    if _NUMBER.fullmatch(text) and all(c.isdecimal() for c in cell if c.isdigit()):
        return Decimal(text.replace(",", "."))
    return None


def is_negative(cell: str) -> bool:
    number = signed_number(cell)
    return number is not None and number < 0


def is_blank(cell: str) -> bool:
    return cell.casefold() in _BLANKS


def is_nothing(cell: str) -> bool:
    return is_blank(cell) or signed_number(cell) == 0


def is_dash(cell: str) -> bool:
    return cell.translate(_MINUS) == "-"


def are_units(cells: Iterable[str]) -> bool:
    """Whether each cell is 1, 0 or -1, however it is written, or blank."""
    return all(signed_number(cell) in (1, 0, -1) or is_blank(cell) for cell in cells)


@lru_cache(maxsize=1024)
def label(cell: str) -> Decimal | str:
    """What labels are compared by, so that 1 and 1.0 are one label, and so are Foe and foe."""
    number = signed_number(cell)
    return _plain(cell) if number is None else number


@dataclass(frozen=True)
class Signs:
    """The labels of positive and of negative edges. A bare + or - stands for every number of that sign."""

    positive: str = "+"
    negative: str = "-"

    @classmethod
    def of(cls, given: str | Sequence[object] | None) -> "Signs | None":
        """The labels from a user's text, like "1,2", or from a pair, if there are any."""
        if given is None:
            return None
        parts = given.split(",") if isinstance(given, str) else given
        if not isinstance(parts, Sequence) or len(parts) != 2:
            raise InputError(
                f"the signs are two labels, as in '1,2' or 'friend,foe', not {shorten(repr(given))}"
            )
        positive, negative = (_plain(str(part)) for part in parts)
        if not positive or not negative or label(positive) == label(negative):
            raise InputError(f"the signs need two different labels, unlike {shorten(repr(given))}")
        return cls(positive, negative)

    @property
    def are_sized(self) -> bool:
        """Whether the cells are signed numbers, whose size can be a weight."""
        return {self.positive, self.negative} == {"+", "-"}

    def sign(self, cell: str) -> int | None:
        """1 or -1; 0 for a neutral edge; and None for a cell that is no sign."""
        found = label(cell)
        if self.are_sized and isinstance(found, Decimal) and found != 0:
            found = Decimal(1).copy_sign(found)
        if found == label(self.positive):
            return 1
        if found == label(self.negative):
            return -1
        return 0 if found == 0 else None

    def show_in(self, cells: Collection[str]) -> bool:
        """Whether a column's different cells are mostly signs, and are not just numbers of one kind."""
        if self.are_sized and not any(is_negative(cell) or cell == "+" for cell in cells):
            return False
        return 2 * sum(self.sign(cell) is not None for cell in cells) > len(cells)

    def __str__(self) -> str:
        return f"{shorten(self.positive)},{shorten(self.negative)}"
