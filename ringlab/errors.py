"""The errors that a user can cause."""

__all__ = [
    "CertificateError",
    "InputError",
    "LimitError",
    "NotAUnitError",
    "ParseError",
    "RingMismatchError",
    "RinglabError",
    "TimeLimitError",
    "UndecidedError",
    "UnverifiedError",
]


class RinglabError(Exception):
    """The base of every error that a user can cause."""


class InputError(RinglabError, ValueError):
    """The input does not describe what was asked for: an infinite ring, say."""


class ParseError(InputError):
    """Text that cannot be read. The message shows the place."""

    position: int | None = None

    @classmethod
    def at(cls, cause: str, text: str, position: int) -> "ParseError":
        """An error that quotes the line of `text` around `position`, with a caret under it."""
        line_start = text.rfind("\n", 0, position) + 1
        start = max(line_start, position - 50)
        excerpt = text[start : position + 30].split("\n")[0]
        shown = "".join(c if c.isprintable() else " " for c in excerpt)
        lead = "..." if start > line_start else ""
        line = text.count("\n", 0, position) + 1
        place = f"column {position - line_start + 1}"
        if line > 1:
            place = f"line {line}, {place}"
        error = cls(f"{cause} ({place})\n  {lead}{shown}\n  {' ' * (len(lead) + position - start)}^")
        error.position = position
        return error


class AmbiguityError(ParseError):
    """Text that has two readings. Unlike another fault, it is not mended by trying another language."""


class RingMismatchError(InputError):
    """Objects of two different rings were combined."""


class NotAUnitError(InputError, ZeroDivisionError):
    """An element without an inverse was inverted."""


class LimitError(RinglabError):
    """The input or the work passes one of the `Limits`.

    `cause` says what was too large. `limit` names the limit that can be raised, if there is one.
    `timed` says that the time ran out, here or in a search that this one needed.
    """

    def __init__(self, cause: str, limit: str | None = None, *, timed: bool = False) -> None:
        super().__init__(cause, limit)
        self.cause, self.limit, self.timed = cause, limit, timed

    def __str__(self) -> str:
        if self.limit is None:
            return self.cause
        return f"{self.cause}. Raise it with ringlab.limits({self.limit}=...) or --limit {self.limit}=..."


class TimeLimitError(LimitError):
    """The time limit ran out."""

    def __init__(self, cause: str = "the time limit ran out", limit: str | None = None) -> None:
        super().__init__(cause, limit, timed=True)


class UndecidedError(RinglabError):
    """An undecided verdict was used as true or false."""


class CertificateError(RinglabError):
    """A certificate does not prove what it is offered for."""


class UnverifiedError(RinglabError):
    """The checker found no fault, but could not finish every check."""


def located(error: RinglabError, place: str) -> RinglabError:
    """The same error, with its place in front."""
    if isinstance(error, LimitError):
        return type(error)(f"{place}: {error.cause}", error.limit)
    return type(error)(f"{place}: {error}")
