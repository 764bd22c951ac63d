"""What every reader takes, line by line, and what it gives."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, islice
from typing import NamedTuple, TypeVar

from more_itertools import chunked

from ringlab.budget import checked, checkpoint, require_within
from ringlab.caching import cached_property
from ringlab.errors import InputError, ParseError
from ringlab.minlin.equations import Equation
from ringlab.minlin.formats.signs import Signs
from ringlab.rings import Ring

Item = TypeVar("Item")

_BLOCK = 1 << 16
_LINE_END = re.compile(r"\r\n?")
_INVISIBLE = "\ufeff\u200b\u200e\u200f\u2060\x1a"
_OPENING_LINES = 200
_KONECT = re.compile(r"%\s*(sym|asym|bip)(?:\s+(\w+))?")


@dataclass(frozen=True)
class Source:
    """The text of a file, with what the user said of it."""

    text: str
    format: str | None = None
    """The format, if the user named it. It rules out other readings, and switches no check off."""
    signs: Signs | None = None
    weighted: bool = True
    directed: bool | None = None
    """Whether an edge and the same edge back are two, if the user said."""
    exact_names: bool = False
    ring: Ring | None = None
    """The ring, if the user named it. A table then holds differences, and no signs."""
    decimal: str | None = None
    """The decimal mark, if the user named it."""

    @property
    def labels(self) -> Signs:
        """The signs that the user named, or else the usual ones."""
        return self.signs or Signs()

    @cached_property
    def opening(self) -> list[str]:
        """The first lines that are not blank, for the signatures to look at."""
        return [line.strip() for _, line in islice(numbered_lines(self.text), _OPENING_LINES)]

    @cached_property
    def konect_kind(self) -> str:
        """The first word of a file from the KONECT collection, as in `% bip signed`, and else ""."""
        first = _KONECT.fullmatch(self.opening[0].lower()) if self.opening else None
        if first and first[2] == "dynamic":
            raise ParseError(
                "line 1: in a dynamic KONECT network, 1 and -1 add and remove edges, and are no signs"
            )
        return first[1] if first else ""


class Content(NamedTuple):
    """A system. `unknowns` has those of its equations, and may have more."""

    ring: Ring
    unknowns: list[str]
    equations: Sequence[Equation]


def ambiguous(doubt: str, **readings: str) -> ParseError:
    """The error for a file with several readings, each given under the name of its format."""
    choices = ", or ".join(f"--format {name.replace('_', '-')} {use}" for name, use in readings.items())
    return ParseError(f"{doubt}; give {choices} (format= in Python)")


def numbered_lines(text: str) -> Iterator[tuple[int, str]]:
    """The lines that are not blank, numbered as an editor does."""
    if not isinstance(text, str):
        raise InputError(
            f"expected the text of a system, not a {type(text).__name__}; System.read takes a path"
        )
    require_within("file_size", len(text), "the text")
    for number, line in enumerate(_split(_LINE_END.sub("\n", text) if "\r" in text else text), 1):
        if number % 256 == 0:
            checkpoint()
        if (line := line.strip(_INVISIBLE)) and not line.isspace():
            yield number, line


def _split(text: str) -> Iterator[str]:
    """The lines, a block at a time, since a caller may want only the first few."""
    start = 0
    while (end := text.find("\n", start + _BLOCK)) >= 0:
        yield from text[start:end].split("\n")
        start = end + 1
    yield from text[start:].split("\n")


def paced(items: Iterable[Item]) -> Iterator[Item]:
    """The items, with a checkpoint now and then."""
    return chain.from_iterable(checked(chunked(items, 256)))
