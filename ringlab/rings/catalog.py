"""Named rings, from TOML files."""

from __future__ import annotations

import tomllib
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import Any

from ringlab.errors import InputError, RinglabError, located
from ringlab.files import FilePath, read_with_plain_spaces
from ringlab.markup import html_table, shorten, text_table
from ringlab.references import with_numbers
from ringlab.rings.base import Ring
from ringlab.rings.coefficients import coefficient_field
from ringlab.rings.text.grammar import name_key
from ringlab.rings.text.rings import read_ring
from ringlab.rings.text.tokens import is_name

FORMAT = 1
_TEXT_KEYS = ("name", "presentation", "appears", "separates")


@dataclass(frozen=True)
class CatalogEntry:
    """A named ring. Its `properties` are what the entry states; no search reads them."""

    name: str
    presentation: str
    appears: str = ""
    separates: str = ""
    properties: Mapping[str, bool] = field(default_factory=dict, hash=False)

    @property
    def ring(self) -> Ring:
        """The ring that the presentation describes."""
        return read_ring(self.presentation, catalog().presentations())

    def over(self, field: object) -> Ring:
        """The same relations over another field.

        >>> catalog()["R_APX"].over("GF(3)")
        GF(3)[x,y]/(x^3, x*y, y^3)
        """
        if not all(map(_has_field, self.ring.summands)):
            raise InputError(
                f"{self.name} is not given by variables over a field, so it has no field to change"
            )
        return read_ring(self.presentation, catalog().presentations(), coefficient_field(field))


def _has_field(ring: Ring) -> bool:
    return getattr(ring, "_field", None) not in (None, ring)


def _mentions(entry: CatalogEntry, text: str) -> bool:
    fields = [getattr(entry, key) for key in _TEXT_KEYS] + [with_numbers(entry.appears)]
    return any(text.lower() in field.lower() for field in fields)


class Catalog:
    """Entries by name. Iterating gives the entries."""

    def __init__(self, entries: Iterable[CatalogEntry]) -> None:
        self._entries: dict[str, CatalogEntry] = {}
        for entry in entries:
            if self._entries.setdefault(name_key(entry.name), entry) is not entry:
                raise InputError(f"two catalog entries are named {entry.name}")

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
        return {entry.name: entry.presentation for entry in self}

    def filter(self, text: str = "", **properties: bool) -> Catalog:
        """The entries that mention `text`, and that state these properties.

        >>> [entry.name for entry in catalog().filter("Appendix A.2.2", helly=True)]
        ['R_347']
        """
        known = {name for entry in self for name in entry.properties}
        if unknown := properties.keys() - known:
            stated = ", ".join(sorted(known)) if known else "nothing"
            raise InputError(f"no entry states {min(unknown)}; they state {stated}")
        return Catalog(
            entry
            for entry in self
            if _mentions(entry, str(text)) and properties.items() <= entry.properties.items()
        )

    def __repr__(self) -> str:
        rows = ([entry.name, f"{shorten(entry.presentation, 70)}\n{entry.separates}"] for entry in self)
        return text_table([], rows, total=len(self))

    def _repr_html_(self) -> str:
        rows = (
            [entry.name, shorten(entry.presentation), with_numbers(entry.appears), entry.separates]
            for entry in self
        )
        return html_table(_TEXT_KEYS, rows, total=len(self))


def _table(value: Any, known: Iterable[str] | None, where: str) -> dict[str, Any]:
    """A TOML table with its keys in lower case."""
    if not isinstance(value, dict):
        raise InputError(f"{where} must be a table")
    table = {key.lower(): item for key, item in value.items()}
    if len(table) < len(value):
        raise InputError(f"{where} has a key twice")
    if known is not None and (unknown := table.keys() - set(known)):
        raise InputError(f"{where} has the key {shorten(min(unknown))!r}; the keys are {', '.join(known)}")
    return table


def _entry(value: Any, where: str) -> CatalogEntry:
    table = _table(value, (*_TEXT_KEYS, "properties"), where)
    properties = _table(table.pop("properties", {}), None, f"the properties of {where}")
    if not all(isinstance(stated, bool) for stated in properties.values()):
        raise InputError(f"each property of {where} must be true or false")
    for key in _TEXT_KEYS:
        if not isinstance(table.get(key, "" if key in _TEXT_KEYS[2:] else None), str):
            raise InputError(f"{where} needs its {key}, as text in quotes")
    if not is_name(table["name"]):
        raise InputError(f"the name of {where} must be one word of letters, digits and _")
    return CatalogEntry(**table, properties=properties)


def _entries(path: FilePath) -> list[CatalogEntry]:
    """The entries of a catalog file. Their form is checked, but their rings are not built."""
    text = read_with_plain_spaces(path)
    try:
        document = _table(tomllib.loads(text), ("format", "ring"), str(path))
    except InputError:
        raise
    except (ValueError, RecursionError) as error:
        raise InputError(f"{path} is not TOML: {error}") from None
    if document.get("format", FORMAT) != FORMAT:
        raise InputError(
            f"{path} is in a catalog format that this version cannot read; it reads format {FORMAT}"
        )
    rings = document.get("ring")
    if not isinstance(rings, list):
        raise InputError(f"{path} has no entry: each begins with a line [[ring]]")
    return [_entry(value, f"entry {number} of {path}") for number, value in enumerate(rings, 1)]


def catalog_folder() -> Path:
    """Where the built-in catalog is: inside the installed package, or beside it in a checkout."""
    package = Path(__file__).parent.parent
    return package / "_catalog" if (package / "_catalog").is_dir() else package.parent / "catalog"


@cache
def catalog() -> Catalog:
    """The built-in catalog: the paper's rings, then those found by search.

    >>> catalog()["R_APX"].ring
    GF(2)[x,y]/(x^3, x*y, y^3)
    """
    return Catalog(
        entry for path in sorted(catalog_folder().glob("*.toml"), reverse=True) for entry in _entries(path)
    )


def load_catalog(path: FilePath) -> Catalog:
    r"""A catalog file of your own. Each ring is built once, so that a fault shows at once.

    >>> import tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = Path(folder, "mine.toml")
    ...     _ = path.write_text('[[ring]] \n name = "mine" \n presentation = "Z/9"')
    ...     load_catalog(path)["mine"].ring
    Z/9
    """
    loaded = Catalog(_entries(path))
    for entry in loaded:
        try:
            _ = entry.ring
        except RinglabError as error:
            raise located(error, f"{entry.name} in {path}") from None
    return loaded
