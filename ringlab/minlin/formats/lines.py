"""The lines of a text, as every reader takes them."""

import re
from collections.abc import Iterable, Iterator
from itertools import islice
from typing import TypeVar

from ringlab.budget import checkpoint, require_within
from ringlab.errors import InputError

Item = TypeVar("Item")

_BLOCK = 1 << 16
_LINE_END = re.compile(r"\r\n?")
_INVISIBLE = "\ufeff\u200b\u200e\u200f\u2060\x1a"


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
    rest = iter(items)
    while block := list(islice(rest, 256)):
        checkpoint()
        yield from block
