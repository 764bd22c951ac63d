"""The atlas as it is stored, and the ring that a label such as 64.17 stands for.

The file has a row for each local ring. The other rings of an order are products of those, and take the
numbers after them. Labels never change, so neither may the order of the rows or that of `factor_lists`.
"""

import gzip
import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator
from functools import cache
from itertools import chain, combinations_with_replacement, product
from typing import NamedTuple, TypeVar

from ringlab.algebra.integers import factor
from ringlab.budget import checkpoint
from ringlab.errors import InputError
from ringlab.rings.catalog import catalog_folder

ORDERS = range(2, 512)
"""The orders that the atlas covers."""
FILE_NAME = "atlas.tsv.gz"

_LABEL = re.compile(r"[0-9]{1,100}\.[0-9]{1,100}")
_TIMES = re.compile(r"(\sx\s|×)")
_T = TypeVar("_T")


class AtlasRow(NamedTuple):
    """The columns of the file, as text. docs/internals/formats.md describes them."""

    label: str
    presentation: str
    characteristic: str
    residue_order: str
    hilbert_function: str
    socle_dimension: str
    variables: str
    relations: str
    automorphisms: str
    fingerprint: str
    properties: str
    approximability: str
    published: str


@cache
def _lines_by_order() -> dict[int, list[str]]:
    _header, *lines = gzip.decompress((catalog_folder() / FILE_NAME).read_bytes()).decode().splitlines()
    by_order = defaultdict(list)
    for line in lines:
        by_order[int(line[: line.index(".")])].append(line)
    return dict(by_order)


@cache
def local_rows(order: int) -> tuple[AtlasRow, ...]:
    """The stored local rings of an order."""
    return tuple(AtlasRow(*line.split("\t")) for line in _lines_by_order().get(order, ()))


def _factorizations(order: int, largest: int) -> Iterator[list[int]]:
    """The ways to write the order as a product of prime powers, in descending order."""
    if order == 1:
        yield []
    for part in sorted((p**k for p, top in factor(order) for k in range(1, top + 1)), reverse=True):
        if part <= largest:
            yield from ([part, *rest] for rest in _factorizations(order // part, part))


def factor_lists(order: int, local_rings: Callable[[int], Iterable[_T]]) -> Iterator[tuple[_T, ...]]:
    """The local factors of each ring of an order, smallest factor first. The local rings come first.

    A finite commutative ring is a product of local rings in exactly one way, so each ring comes once.

    >>> list(factor_lists(12, lambda order: {2: "a", 3: "b", 4: "CD"}[order]))
    [('b', 'C'), ('b', 'D'), ('a', 'a', 'b')]
    """
    for parts in _factorizations(order, order):
        if len(parts) == 1:
            yield from ((ring,) for ring in local_rings(order))
        elif parts:
            counts = Counter(reversed(parts)).items()
            for choice in product(*(combinations_with_replacement(local_rings(q), n) for q, n in counts)):
                checkpoint()
                yield tuple(chain.from_iterable(choice))


@cache
def factors_by_label(order: int) -> dict[str, tuple[AtlasRow, ...]]:
    """Every ring of an order in `ORDERS`, as its local factors."""
    rings = factor_lists(order, local_rows)
    return {f"{order}.{number}": factors for number, factors in enumerate(rings, 1)}


def factors_of(label: str) -> tuple[AtlasRow, ...]:
    """The local factors of the ring with this label."""
    order = int(label.partition(".")[0])
    if order not in ORDERS:
        raise InputError(f"no ring has the label {label}: the atlas has the orders 2 to {ORDERS[-1]}")
    rings = factors_by_label(order)
    if label not in rings:
        known = f"labels {order}.1 to {order}.{len(rings)}" if len(rings) > 1 else f"label {order}.1"
        raise InputError(f"no ring has the label {label}: order {order} has only the {known}")
    return rings[label]


def is_label(text: str) -> bool:
    """Whether the text has the form of a label."""
    return _LABEL.fullmatch(text) is not None


def spelled_out(label: str) -> str:
    """A label for a CSV file. A spreadsheet would read a bare 64.10 as 64.1, which is another ring."""
    return f"atlas {label}"


def bare_label(text: str) -> str | None:
    """The label that a text is, whether or not it is spelled out.

    >>> bare_label("64.10"), bare_label("atlas 64.10"), bare_label("Z/4")
    ('64.10', '64.10', None)
    """
    label = text.lstrip("\ufeff").strip().lower().removeprefix("atlas").lstrip()
    return label if is_label(label) else None


def product_text(factors: Iterable[AtlasRow]) -> str:
    return " x ".join(row.presentation for row in factors)


def without_labels(text: str) -> str:
    """The text of a ring, with a presentation in place of each label that is the whole or a factor of it.

    >>> without_labels("4.2 x GF(9)")
    'Z/4 x GF(9)'
    """
    parts = _TIMES.split(text)
    for place, part in enumerate(parts):
        if label := bare_label(part):
            parts[place] = product_text(factors_of(label))
    return "".join(parts)
