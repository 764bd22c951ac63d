"""What the readers of text share: numbered lines, errors that name one, and warnings."""

import re
import sys
import warnings
from collections.abc import Iterator
from pathlib import Path

from ringlab.budget import checkpoint, require_within
from ringlab.errors import InputError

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


def warn(message: str) -> None:
    """Tell the user how something doubtful was read, pointing at their own code."""
    package, level = str(Path(__file__).parents[2]), 1
    while (frame := sys._getframe(level - 1)).f_back and frame.f_code.co_filename.startswith(package):
        level += 1
    warnings.warn(message, stacklevel=level)
