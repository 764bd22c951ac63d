"""Finding a ring in the atlas."""

from collections.abc import Sequence
from contextlib import suppress
from contextvars import Context
from dataclasses import dataclass
from functools import cache
from math import prod
from typing import Any

from ringlab.algebra.integers import abbreviate
from ringlab.budget import bounded, deadline
from ringlab.errors import CertificateError, LimitError
from ringlab.markup import html_table, shorten, text_list
from ringlab.rings import Homomorphism, Ring, as_ring
from ringlab.rings.atlas_labels import ORDERS, AtlasRow, factors_by_label, local_rows
from ringlab.rings.catalog import built_in_entries
from ringlab.rings.isomorphism.decision import find_map
from ringlab.rings.isomorphism.frames import Framed
from ringlab.rings.printed import read_presentations, read_ring
from ringlab.small_rings.atlas.entries import AtlasEntry, entry_of
from ringlab.stored import storable

_QUICK_SECONDS = 3
# Searching this many rings is quicker than loading numpy for a fingerprint.
_FEW_CANDIDATES = 6


@storable("identification")
@dataclass(frozen=True)
class Identification:
    """What `identify` found. It is true if the `ring` has a `label`.

    `map` is then a checked isomorphism onto `ringlab.ring(label)`. `factors` has the label of each of
    `ring.local_factors()`, or None for a factor that is too large. `names` are those of the catalog's rings
    with the same label.
    """

    ring: Ring
    label: str | None
    map: Homomorphism | None
    factors: tuple[str | None, ...]
    names: tuple[str, ...]

    @property
    def entry(self) -> AtlasEntry | None:
        """What the atlas knows of the ring, or None if its order is 512 or more."""
        if self.label is None or self.ring.order not in ORDERS:
            return None
        return entry_of(self.label)

    def __bool__(self) -> bool:
        return self.label is not None

    def _images(self) -> dict[str, str]:
        if self.map is None:
            return {}
        return dict(zip(self.ring._gen_labels, map(str, self.map.images), strict=True))

    def to_dict(self) -> dict[str, Any]:
        """The fields as text. The `map` gives the image in `presentation` of each generator of the ring."""
        return {
            "format": 1,
            "ring": str(self.ring),
            "order": self.ring.order,
            "label": self.label,
            "names": list(self.names),
            "presentation": None if self.map is None else str(self.map.target),
            "map": None if self.map is None else self._images(),
            "factors": list(self.factors),
        }

    def _rows(self) -> list[tuple[str, str]]:
        rows = [("label", self.label if self.label else f"none: the atlas ends at order {ORDERS[-1]}")]
        if self.names:
            rows.append(("catalog", ", ".join(self.names)))
        if self.map is not None:
            images = ", ".join(f"{name} -> {image}" for name, image in self._images().items())
            rows.append(("ring", shorten(str(self.map.target), 1000)))
            rows.append(("isomorphism", shorten(images, 1000) if images else "1 -> 1"))
        if len(self.factors) > 1:
            pairs = zip(self.factors, self.ring.local_factors(), strict=True)
            shown = (label if label else f"one of order {abbreviate(local.order)}" for label, local in pairs)
            rows.append(("local factors", ", ".join(shown)))
        return rows

    def __repr__(self) -> str:
        return text_list(self._rows())

    def _repr_html_(self) -> str:
        return html_table((), self._rows())


def fingerprint(local: Ring) -> str:
    """Eight hexadecimal digits, which isomorphic local rings share."""
    return f"{Framed(local.algebra).tables().fingerprint:08x}"


def _candidates(local: Ring) -> list[AtlasRow]:
    """The rows that have the invariants of a local ring."""
    hilbert_function = ",".join(map(str, local.hilbert_function()))
    invariants = str(local.characteristic), hilbert_function, str(local.socle_dimension())
    rows = [
        row
        for row in local_rows(local.order)
        if (row.characteristic, row.hilbert_function, row.socle_dimension) == invariants
    ]
    if len(rows) <= _FEW_CANDIDATES:
        return rows
    wanted = fingerprint(local)
    return [row for row in rows if row.fingerprint == wanted]


def _are_isomorphic(first: Ring, second: Ring) -> bool:
    return isinstance(find_map(first, second), Homomorphism)


def _local_label(local: Ring) -> str | None:
    if local.order not in ORDERS:
        return None
    for row in _candidates(local):
        if _are_isomorphic(local, as_ring(row.presentation)):
            return row.label
    raise CertificateError(f"the atlas lacks {shorten(str(local), 300)}, which is a fault in ringlab")


def _numbers(label: str) -> list[int]:
    return [int(number) for number in label.split(".")]


def _label_of_product(order: int, factors: Sequence[str | None]) -> str | None:
    known = [label for label in factors if label is not None]
    if len(known) < len(factors):
        return None
    known.sort(key=_numbers)
    if order not in ORDERS:
        return " x ".join(known)
    rings = factors_by_label(order).items()
    return next(label for label, rows in rings if [row.label for row in rows] == known)


def label_of(ring: Ring) -> str | None:
    """The label of a ring of order below 512. It is found under the default limits, which are enough."""
    if ring.order not in ORDERS:
        return None
    return Context().run(lambda: _label_of_product(ring.order, list(map(_local_label, ring.local_factors()))))


@cache
def _catalog_rings(characteristic: int) -> dict[str, Ring]:
    """Those that may have this characteristic. To build all would be a fifth of a short command."""
    rings = {}
    for entry in built_in_entries():
        modulus = prod(summand.modulus for summand in read_presentations(entry.presentation))
        if modulus % characteristic == 0:
            rings[entry.name] = read_ring(entry.presentation)
    return rings


def _catalog_names(ring: Ring) -> tuple[str, ...]:
    if ring.order not in ORDERS:
        return ()
    rings = _catalog_rings(ring.characteristic)
    return tuple(name for name, other in rings.items() if _are_isomorphic(ring, other))


def identify(ring: object, *, time_limit: float | None = None) -> Identification:
    """Find a ring in the atlas: its `label`, and a `map` that is an isomorphism onto the ring of that label.

    Every ring of order below 512 has a label. A larger ring is named by the product of the labels of its
    local factors, if they all have one. Otherwise `label` and `map` are None, and `factors` has the labels
    that exist.

    Each local factor is compared with the few entries that have its invariants. Without a `time_limit`, the
    limit 'seconds' applies. At a limit it raises `LimitError`.

    >>> found = identify("GF(2)[t]/(t^2 + 1)")
    >>> found.label, found.map
    ('4.3', GF(2)[t]/(t^2 + 1) -> GF(2)[x]/(x^2): t -> 1 + x)
    >>> identify("Z/1000").label, identify("Z/3072").label
    ('8.2 x 125.2', None)
    """
    built = as_ring(ring)
    with deadline(time_limit), bounded("identifying the ring"):
        factors = tuple(map(_local_label, built.local_factors()))
        label = _label_of_product(built.order, factors)
        if label is None:
            return Identification(built, None, None, factors, ())
        isomorphism = find_map(built, as_ring(label))
        assert isinstance(isomorphism, Homomorphism)  # Their local factors are isomorphic.
        return Identification(built, label, isomorphism, factors, _catalog_names(built))


def quick_identification(ring: Ring) -> Identification:
    """The same for a passing mention. A ring of order 512 or more is not looked at, and nothing is raised."""
    if ring.order in ORDERS:
        with suppress(LimitError):
            return identify(ring, time_limit=_QUICK_SECONDS)
    return Identification(ring, None, None, (), ())


def label_text(found: Identification) -> str:
    """The label with any catalog names, as in "32.20 (R_APX)"."""
    return f"{found.label} ({', '.join(found.names)})" if found.names else str(found.label)
