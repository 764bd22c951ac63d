"""Catalogs of named rings. What a user's entry states of its ring is checked before it selects the entry."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import cache

from ringlab.certificates.implications import property_name
from ringlab.errors import CertificateError, InputError
from ringlab.files import FilePath
from ringlab.jsonfiles import at
from ringlab.markup import html_table, shorten, text_list
from ringlab.queries import NAMES
from ringlab.reading.tokens import name_key
from ringlab.references import with_numbers
from ringlab.rings.catalog import (
    TEXT_KEYS,
    CatalogEntry,
    built_in_entries,
    by_name,
    load_entries,
    presentations,
)
from ringlab.stored import storable
from ringlab.verification.recomputing import Recomputed

__all__ = ["catalog", "load_catalog"]


def _mentions(entry: CatalogEntry, text: str) -> bool:
    fields = [getattr(entry, key) for key in TEXT_KEYS] + [with_numbers(entry.appears)]
    return any(text.lower() in field.lower() for field in fields)


def _check_claims(entry: CatalogEntry, keys: Iterable[str]) -> None:
    """A key that names no property which ringlab decides is the user's own label."""
    for key in sorted(keys):
        with at(f"the catalog entry {entry.name}"):
            ring, name = entry.ring, str(property_name(key))
            if name in NAMES:
                holds = Recomputed(ring).answer(name) == "yes"
            elif hasattr(ring, f"is_{name}"):
                holds = getattr(ring, f"is_{name}")()
            else:
                continue
            if holds != entry.properties[key]:
                raise CertificateError(f"it states {key} = {not holds}, and should state {holds}".lower())


@storable("catalog", lambda catalog: (list(catalog),))
class Catalog:
    """Entries by name. Iterating gives the entries."""

    def __init__(self, entries: Iterable[CatalogEntry]) -> None:
        self._entries = by_name(entries)

    def __iter__(self) -> Iterator[CatalogEntry]:
        return iter(self._entries.values())

    def __len__(self) -> int:
        return len(self._entries)

    def __contains__(self, name: object) -> bool:
        return isinstance(name, str) and name_key(name) in self._entries

    def __getitem__(self, name: str) -> CatalogEntry:
        if name not in self:
            raise InputError(
                f"the catalog has no ring {shorten(str(name))}; it has {', '.join(self.presentations())}"
            )
        return self._entries[name_key(name)]

    def presentations(self) -> dict[str, str]:
        """The text of each ring, by name."""
        return presentations(self)

    def filter(self, text: str = "", **properties: bool) -> Catalog:
        """The entries that mention `text`, and that state these properties.

        What an entry of your own states of them is computed too, and a false claim is a `CertificateError`.

        >>> [entry.name for entry in catalog().filter("Appendix A.2.2", helly=True)]
        ['R_347']
        """
        known = {name for entry in self for name in entry.properties}
        if unknown := properties.keys() - known:
            stated = ", ".join(sorted(known)) if known else "nothing"
            raise InputError(f"no entry states {min(unknown)}; they state {stated}")
        entries = [entry for entry in self if _mentions(entry, str(text))]
        for entry in entries:
            if entry not in built_in_entries():  # The tests check those.
                _check_claims(entry, properties.keys() & entry.properties.keys())
        return Catalog(entry for entry in entries if properties.items() <= entry.properties.items())

    def __repr__(self) -> str:
        rows = ([entry.name, f"{shorten(entry.presentation, 70)}\n{entry.separates}"] for entry in self)
        return text_list(rows, total=len(self))

    def _repr_html_(self) -> str:
        rows = (
            [entry.name, shorten(entry.presentation), with_numbers(entry.appears), entry.separates]
            for entry in self
        )
        return html_table(TEXT_KEYS, rows, total=len(self))


@cache
def catalog() -> Catalog:
    """The built-in catalog: the paper's rings, then those found by search.

    >>> catalog()["R_APX"].ring
    GF(2)[x,y]/(x^3, x*y, y^3)
    """
    return Catalog(built_in_entries())


def load_catalog(path: FilePath) -> Catalog:
    r"""A catalog file of your own. Each ring is built once, so that a fault shows at once.

    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "mine.toml")
    ...     _ = path.write_text('[[ring]] \n name = "mine" \n presentation = "Z/9"')
    ...     load_catalog(path)["mine"].ring
    Z/9
    """
    return Catalog(load_entries(path))
