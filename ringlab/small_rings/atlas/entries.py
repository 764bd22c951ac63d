"""What the atlas knows of a ring: a local ring's stored row, or what follows from those of its factors."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import asdict, dataclass
from functools import cache
from math import factorial, lcm, prod
from typing import Any

from ringlab.markup import html_table, text_list
from ringlab.queries import COMPLEXITY, condition_of
from ringlab.rings import Ring, as_ring
from ringlab.rings.atlas_labels import ORDERS, factors_by_label, factors_of, product_text
from ringlab.rings.catalog import StandsForRing
from ringlab.stored import storable

STORED = ("field", "local", "chain", "bergen", "lineal", "majority", "helly", "distributive")
"""The properties that a row lists if its ring has them. Adding one needs a rebuilt atlas."""
_OF_PRODUCTS = frozenset({"majority", "helly", "distributive"})
"""A product has one of these exactly when each factor does. Only local rings have the others."""


@storable("atlas entry")
@dataclass(frozen=True)
class AtlasEntry(StandsForRing):
    """One ring of the atlas, with its `label`, a `presentation` as text, and some invariants.

    `factors` are the labels of its local factors, and `automorphisms` is the order of its automorphism group.
    The `residue_order`, `hilbert_function` and `socle_dimension` are None unless the ring is local.

    `approximability` says whether Min-2-Lin has a constant-factor FPT approximation: "yes" or "no".
    It uses results that are derived here and not peer reviewed. `published` is the same from the literature
    alone, and may be "open".

    >>> import ringlab as rl
    >>> entry = rl.atlas(4)["4.4"]
    >>> entry.ring, entry.factors, entry.automorphisms, entry.answers["lineal"]
    (GF(2) x GF(2), ('2.1', '2.1'), 2, 'no')
    """

    label: str
    presentation: str
    order: int
    characteristic: int
    factors: tuple[str, ...]
    automorphisms: int
    residue_order: int | None
    hilbert_function: tuple[int, ...] | None
    socle_dimension: int | None
    properties: tuple[str, ...]
    approximability: str
    published: str

    @property
    def ring(self) -> Ring:
        """The ring that the presentation describes."""
        return as_ring(self.presentation)

    @property
    def answers(self) -> dict[str, str]:
        """The answer "yes" or "no" to each word of a query, as in a census."""
        return {name: "yes" if self._answer(name) else "no" for name in (*STORED, *COMPLEXITY)}

    def _answer(self, name: str) -> bool | None:
        """The answer to one name of a query, or None if the atlas lacks it."""
        if name in STORED:
            return name in self.properties
        if name in COMPLEXITY:
            return self.approximability == COMPLEXITY[name]
        if name == "gorenstein":
            return all(row.socle_dimension == "1" for row in factors_of(self.label))
        condition = condition_of(name)
        return None if condition is None else condition.holds(self._invariant(condition.invariant))

    def _invariant(self, name: str) -> object:
        if name == "factors":
            return len(self.factors)
        if name == "embedding_dimension":
            return None if self.hilbert_function is None else sum(self.hilbert_function[1:2])
        if name in ("length", "loewy_length"):
            functions = [[*map(int, row.hilbert_function.split(","))] for row in factors_of(self.label)]
            return sum(map(sum, functions)) if name == "length" else max(map(len, functions))
        return getattr(self, name)

    @property
    def fpt(self) -> str:
        """Whether Min-2-Lin can be solved exactly in FPT time, as in a report: "yes", "no" or "open"."""
        if "lineal" not in self.properties or "majority" not in self.properties:
            return "no"
        return "yes" if "field" in self.properties or self.order == self.characteristic else "open"

    def to_dict(self) -> dict[str, Any]:
        """The fields, with `answers` in place of `properties`."""
        fields = {
            name: list(value) if isinstance(value, tuple) else value
            for name, value in asdict(self).items()
            if name != "properties"
        }
        return fields | {"fpt": self.fpt, "answers": self.answers}

    def _rows(self) -> list[tuple[str, object]]:
        """The name and the value of each fact that is printed."""
        rows: list[tuple[str, object]] = [("label", self.label), ("ring", self.presentation)]
        rows.append(("characteristic", self.characteristic))
        if self.hilbert_function is None:
            rows.append(("local factors", " x ".join(self.factors)))
        else:
            rows.append(("residue field", f"GF({self.residue_order})"))
            rows.append(("Hilbert function", ", ".join(map(str, self.hilbert_function))))
            rows.append(("socle dimension", self.socle_dimension))
        approximability = self.approximability
        if self.published != approximability:
            approximability += f" (derived here, not peer reviewed; {self.published} in the literature)"
        lacking = [name for name in STORED if name not in self.properties]
        return [
            *rows,
            ("automorphisms", f"{self.automorphisms:,}"),
            ("yes", ", ".join(self.properties) if self.properties else "none"),
            ("no", ", ".join(lacking) if lacking else "none"),
            ("approximable", approximability),
            ("fpt", self.fpt),
        ]

    def __repr__(self) -> str:
        return text_list(self._rows())

    def _repr_html_(self) -> str:
        return html_table((), self._rows())


def _worst(statuses: Iterable[str]) -> str:
    """A product is hard to approximate if a factor is, and has an algorithm if every factor has one."""
    return min(statuses, key=["no", "open", "yes"].index)


def entry_of(label: str) -> AtlasEntry:
    """The entry with this label, from the stored rows of its local factors alone."""
    factors = factors_of(label)
    first, is_local = factors[0], len(factors) == 1
    shared = set(STORED if is_local else _OF_PRODUCTS)
    for row in factors:
        shared.intersection_update(row.properties.split(","))
    # An automorphism permutes the equal factors, and acts on each.
    copies = Counter(factors).items()
    return AtlasEntry(
        label=label,
        presentation=product_text(factors),
        order=int(label.partition(".")[0]),
        characteristic=lcm(*(int(row.characteristic) for row in factors)),
        factors=tuple(row.label for row in factors),
        automorphisms=prod(int(row.automorphisms) ** count * factorial(count) for row, count in copies),
        residue_order=int(first.residue_order) if is_local else None,
        hilbert_function=tuple(map(int, first.hilbert_function.split(","))) if is_local else None,
        socle_dimension=int(first.socle_dimension) if is_local else None,
        properties=tuple(name for name in STORED if name in shared),
        approximability=_worst(row.approximability for row in factors),
        published=_worst(row.published for row in factors),
    )


@cache
def entries_of_order(order: int) -> tuple[AtlasEntry, ...]:
    return tuple(map(entry_of, factors_by_label(order)))


@cache
def _labels_by_text(order: int) -> dict[str, str]:
    return {product_text(factors): label for label, factors in factors_by_label(order).items()}


def label_of_text(text: str, order: int) -> str | None:
    """The label of the entry of this order that has exactly this presentation, if there is one."""
    return _labels_by_text(order).get(text) if order in ORDERS else None


def is_stored(name: str) -> bool:
    """Whether the atlas answers this name of a query."""
    return entry_of("2.1")._answer(name) is not None
