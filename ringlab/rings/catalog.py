"""Named rings, and the paper's monomial orders for some, from TOML files. See `ringlab.catalogs` too."""

import tomllib
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from ringlab.errors import InputError, RinglabError, located
from ringlab.files import FilePath, read_text, read_with_plain_spaces
from ringlab.markup import shorten
from ringlab.reading.tokens import is_name, name_key
from ringlab.rings.base import Ring
from ringlab.rings.coefficients import coefficient_field
from ringlab.rings.presentation import Presentation
from ringlab.stored import storable

FORMAT = 1
TEXT_KEYS = ("name", "presentation", "appears", "separates")


class StandsForRing:
    """What is taken wherever a ring is. An element or an ideal has a `ring` too, but is not."""

    if TYPE_CHECKING:

        @property
        def ring(self) -> Ring: ...


@storable("catalog entry")
@dataclass(frozen=True)
class CatalogEntry(StandsForRing):
    """A named ring. Its `properties` are what the entry states; no search reads them."""

    name: str
    presentation: str
    appears: str = ""
    separates: str = ""
    properties: Mapping[str, bool] = field(default_factory=dict, hash=False)

    @property
    def ring(self) -> Ring:
        """The ring that the presentation describes."""
        return named_ring(self.presentation)

    def over(self, field: object) -> Ring:
        """The same relations over another field.

        >>> import ringlab as rl
        >>> rl.catalog()["R_APX"].over("GF(3)")
        GF(3)[x,y]/(x^3, x*y, y^3)
        """
        if not all(map(_has_field, self.ring.summands)):
            raise InputError(
                f"{self.name} is not given by variables over a field, so it has no field to change"
            )
        return named_ring(self.presentation, field=coefficient_field(field))


def _has_field(ring: Ring) -> bool:
    return getattr(ring, "_field", None) not in (None, ring)


def by_name(entries: Iterable[CatalogEntry]) -> dict[str, CatalogEntry]:
    """The entries under the keys of their names, no two of which may agree."""
    named: dict[str, CatalogEntry] = {}
    for entry in entries:
        if named.setdefault(name_key(entry.name), entry) is not entry:
            raise InputError(f"two catalog entries are named {entry.name}")
    return named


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
    table = _table(value, (*TEXT_KEYS, "properties"), where)
    properties = _table(table.pop("properties", {}), None, f"the properties of {where}")
    if not all(isinstance(stated, bool) for stated in properties.values()):
        raise InputError(f"each property of {where} must be true or false")
    for key in TEXT_KEYS:
        if not isinstance(table.get(key, "" if key in TEXT_KEYS[2:] else None), str):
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
            f"{path} has format = {shorten(repr(document['format']))}; this version reads format = {FORMAT}"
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
def built_in_entries() -> tuple[CatalogEntry, ...]:
    """The paper's rings, then those found by search."""
    paths = sorted(catalog_folder().glob("*.toml"), reverse=True)
    return tuple(entry for path in paths for entry in _entries(path))


def presentations(entries: Iterable[CatalogEntry]) -> dict[str, str]:
    return {entry.name: entry.presentation for entry in entries}


def named_ring(
    text: str,
    own: Iterable[CatalogEntry] = (),
    field: Presentation | None = None,
    values: tuple[tuple[str, str], ...] = (),
) -> Ring:
    """The ring of a text that may use the names of these entries, and then the built-in ones."""
    from ringlab.rings.text.rings import read_ring  # It is large, and `verify` does without it.

    names = presentations(own)
    return read_ring(text, {**names, **presentations(built_in_entries()), **names}, field, values)


def load_entries(path: FilePath) -> list[CatalogEntry]:
    """The entries of a user's file. Each ring is built once, so that a fault shows at once."""
    entries = list(by_name(_entries(path)).values())
    for entry in entries:
        try:
            _ = entry.ring
        except RinglabError as error:
            raise located(error, f"{entry.name} in {path}") from None
    return entries


class OrderTable(NamedTuple):
    """A ring, the levels of a weak monomial order, and the patterns of each cycle level, all as text."""

    ring: str
    order: Any
    classes: dict[int, list[str]]


def order_files() -> dict[str, Path]:
    """The file of each catalog ring that has an order."""
    return {path.stem: path for path in sorted((catalog_folder() / "orders").glob("*.toml"))}


def order_table(name: str, *, as_printed: bool = False) -> OrderTable:
    """The table of a catalog ring. Its misprints are corrected, unless it is wanted `as_printed`."""
    files = order_files()
    for stem, path in files.items():
        if isinstance(name, str) and name_key(name) == name_key(stem):
            data = tomllib.loads(read_text(path))
            classes = data["classes"]
            if as_printed:
                classes |= data.get("as_printed", {})
            by_level = {int(level): patterns for level, patterns in classes.items()}
            return OrderTable(data["ring"], data["order"], by_level)
    raise InputError(f"the catalog has no order for {shorten(str(name))}; it has them for {', '.join(files)}")
