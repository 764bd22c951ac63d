"""The entries of some orders that match a query."""

from collections.abc import Iterable, Iterator
from numbers import Integral
from typing import Any, overload

from ringlab.algebra.integers import abbreviate
from ringlab.certificates.implications import MONOMIAL
from ringlab.errors import InputError
from ringlab.markup import shorten, text_list
from ringlab.queries import INVARIANTS, parse_query
from ringlab.rings.atlas_labels import ORDERS, bare_label, spelled_out
from ringlab.small_rings.atlas.entries import STORED, AtlasEntry, entries_of_order, is_stored
from ringlab.stored import storable
from ringlab.tables import Table, Tabulated


@storable("atlas", lambda atlas: (list(atlas),))
class Atlas(Tabulated):
    """Entries in the order of their labels. An index is a position, a slice or a label.

    >>> rings = atlas(4)
    >>> len(rings), rings[0].label, rings["4.2"].ring, "8.1" in rings
    (4, '4.1', Z/4, False)
    """

    def __init__(self, entries: Iterable[AtlasEntry]) -> None:
        self._entries = tuple(entries)
        self._by_label = {entry.label: entry for entry in self._entries}

    def __iter__(self) -> Iterator[AtlasEntry]:
        return iter(self._entries)

    def __len__(self) -> int:
        return len(self._entries)

    def __contains__(self, item: object) -> bool:
        label = item.label if isinstance(item, AtlasEntry) else item
        return isinstance(label, str) and bare_label(label) in self._by_label

    @overload
    def __getitem__(self, index: int | str) -> AtlasEntry: ...

    @overload
    def __getitem__(self, index: slice) -> "Atlas": ...

    def __getitem__(self, index: int | str | slice) -> "AtlasEntry | Atlas":
        if isinstance(index, slice):
            return Atlas(self._entries[index])
        if isinstance(index, Integral):
            return self._entries[int(index)]
        if not isinstance(index, str):
            raise InputError(f"a label is text, such as '64.10', not {shorten(repr(index))}")
        label = bare_label(index)
        if label is None or label not in self._by_label:
            raise InputError(f"none of these entries has the label {shorten(index)}")
        return self._by_label[label]

    def to_dict(self) -> dict[str, Any]:
        """The JSON of these entries."""
        return {"format": 1, "entries": [entry.to_dict() for entry in self]}

    def __repr__(self) -> str:
        if not self._entries:
            return "no ring of the atlas matches"
        rows = ((entry.label, entry.presentation) for entry in self)
        return text_list(rows, total=len(self))

    def _table(self) -> Table:
        names = ("local", "chain", "bergen", "lineal", "majority", "helly")
        rows = [
            [e.label, e.presentation, *("yes" if name in e.properties else "no" for name in names)]
            for e in self
        ]
        return Table(["label", "ring", *names], rows)

    def _data(self) -> Table:
        invariants = [name for name in INVARIANTS if name != "hilbert_function"]
        headers = [
            "label",
            "ring",
            *invariants,
            "hilbert_function",
            *STORED,
            "approximable",
            "published",
            "fpt",
        ]
        rows = [
            [
                spelled_out(entry.label),
                entry.presentation,
                *map(entry._invariant, invariants),
                entry.hilbert_function and list(entry.hilbert_function),
                *("yes" if name in entry.properties else "no" for name in STORED),
                *(entry.approximability, entry.published, entry.fpt),
            ]
            for entry in self
        ]
        return Table(headers, rows)


def chosen_orders(given: object) -> list[int]:
    """One order, several, or for None all those of the atlas, in ascending order."""
    if given is None:
        return list(ORDERS)
    orders = set()
    for value in given if isinstance(given, Iterable) and not isinstance(given, str) else [given]:
        if isinstance(value, bool) or not isinstance(value, Integral):
            raise InputError(
                f"an order is a whole number, not {shorten(repr(value))}; "
                "write atlas(query='lineal') for a query, and atlas(64)['64.17'] for a label"
            )
        if int(value) not in ORDERS:
            raise InputError(f"the atlas has the orders 2 to {ORDERS[-1]}, not {abbreviate(int(value))}")
        orders.add(int(value))
    return sorted(orders)


def atlas(order: int | Iterable[int] | None = None, query: str | None = None) -> Atlas:
    """The commutative rings of an order below 512, once each up to isomorphism.

    `order` may be several orders, and by default is all of them. `query` keeps the rings that match it, and
    is written as for `search`. The answers are read from the atlas, so nothing is computed.

    >>> atlas(8, "local and not chain")
    8.4  (Z/4)[x]/(x^2, 2*x)
    8.6  GF(2)[x,y]/(x^2, x*y, y^2)
    >>> len(atlas(64, "local")), len(atlas(range(2, 17)))
    (259, 69)
    """
    entries = (entry for size in chosen_orders(order) for entry in entries_of_order(size))
    if query is None:
        return Atlas(entries)
    parsed = parse_query(query)
    for name in parsed.names():
        if name in MONOMIAL:
            raise InputError(
                f"only monomial rings can be {name}, so the atlas does not record it: use search"
            )
        if not is_stored(name):
            raise InputError(f"the atlas does not record {name}: use search")
    return Atlas(entry for entry in entries if parsed.value(entry._answer))
