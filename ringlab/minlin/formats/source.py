"""What every reader takes, and what it gives."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import islice
from typing import NamedTuple

from ringlab.caching import cached_property
from ringlab.errors import ParseError
from ringlab.minlin.equations import Equation
from ringlab.minlin.formats.cells import Grid
from ringlab.minlin.formats.lines import numbered_lines
from ringlab.minlin.formats.signs import Signs
from ringlab.rings import Ring

_OPENING_LINES = 200


@dataclass(frozen=True)
class Source:
    """The text of a file, with what the user said of it."""

    text: str
    format: str | None = None
    """The format, if the user named it. That settles what its reader would otherwise ask about."""
    signs: Signs | None = None
    weighted: bool = True

    @property
    def labels(self) -> Signs:
        """The signs that the user named, or else the usual ones."""
        return self.signs or Signs()

    @cached_property
    def opening(self) -> list[str]:
        """The first lines that are not blank, for the signatures to look at."""
        return [line.strip() for _, line in islice(numbered_lines(self.text), _OPENING_LINES)]

    @cached_property
    def grid(self) -> Grid:
        return Grid(self.text, self.labels)


class Content(NamedTuple):
    """A system. `unknowns` come first in its list, and may hold some that no equation does."""

    ring: Ring
    unknowns: list[str]
    equations: Sequence[Equation]


def ambiguous(doubt: str, **readings: str) -> ParseError:
    """The error for a file with several readings, each given under the name of its format."""
    choices = ", or ".join(f"--format {name.replace('_', '-')} {use}" for name, use in readings.items())
    return ParseError(f"{doubt}; give {choices} (format= in Python)")
