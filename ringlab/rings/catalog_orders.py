"""The paper's tables for R_KNT and R_347, as the catalog holds them: a monomial order and its classes."""

import tomllib
from typing import Any, NamedTuple

from ringlab.errors import InputError
from ringlab.files import read_text
from ringlab.markup import shorten
from ringlab.rings.catalog import catalog_folder
from ringlab.rings.text.grammar import name_key


class OrderTable(NamedTuple):
    """A ring, the levels of a weak monomial order, and the patterns of each cycle level, all as text."""

    ring: str
    order: Any
    classes: dict[int, list[str]]


def order_table(name: str, *, as_printed: bool = False) -> OrderTable:
    """The table of a catalog ring. Its misprints are corrected, unless it is wanted `as_printed`."""
    files = {path.stem: path for path in sorted((catalog_folder() / "orders").glob("*.toml"))}
    for stem, path in files.items():
        if isinstance(name, str) and name_key(name) == name_key(stem):
            data = tomllib.loads(read_text(path))
            classes = data["classes"]
            if as_printed:
                classes |= data.get("as_printed", {})
            by_level = {int(level): patterns for level, patterns in classes.items()}
            return OrderTable(data["ring"], data["order"], by_level)
    raise InputError(f"the catalog has no order for {shorten(str(name))}; it has them for {', '.join(files)}")
