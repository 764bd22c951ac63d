"""Errors that answer a wrong guess at a name with the right call."""

from collections.abc import Iterable, Mapping
from difflib import get_close_matches

from ringlab.markup import shorten

# Below this likeness, the nearest name is more often a different idea than a misspelling.
_LIKENESS = 0.72


def _plain(name: str) -> str:
    return name.lower().replace("_", "").replace("-", "")


def nearest(name: str, known: Iterable[str]) -> str | None:
    """The known name that is spelled most like this one, or None. Case, hyphens and underscores are ignored.

    >>> nearest("hilbertFunctoin", ["hilbert_function", "socle"]), nearest("colour", ["socle"])
    ('hilbert_function', None)
    """
    spellings = {_plain(candidate): candidate for candidate in known}
    matches = get_close_matches(_plain(name), spellings, n=1, cutoff=_LIKENESS)
    return spellings[matches[0]] if matches else None


def missing_attribute(subject: str, name: str, calls: Mapping[str, str]) -> AttributeError:
    """The error for a `__getattr__` to raise. `calls` gives, for each name a user may mean, what to write.

    A name with a leading underscore gets no advice, since pickle, copy and IPython probe for many such.

    >>> missing_attribute("a report", "Bergen", {"bergen": "report['bergen']"})
    AttributeError("a report has no attribute 'Bergen': use report['bergen']")
    >>> missing_attribute("a report", "bregen", {"bergen": "report['bergen']"})
    AttributeError("a report has no attribute 'bregen'. Did you mean report['bergen']?")
    """
    message = f"{subject} has no attribute {shorten(name)!r}"
    meant = None if name.startswith("_") else nearest(name, calls)
    if meant is not None and _plain(meant) == _plain(name):
        message += f": use {calls[meant]}"
    elif meant is not None:
        message += f". Did you mean {calls[meant]}?"
    return AttributeError(message, name=name)
