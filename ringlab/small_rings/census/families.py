"""Families of rings, listed lazily and smallest first."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Sequence
from copy import copy
from typing import Any, ClassVar

from ringlab.algebra.integers import abbreviate
from ringlab.budget import checked, require_within
from ringlab.errors import InputError
from ringlab.geometry import ExponentSet
from ringlab.markup import shorten
from ringlab.queries import Query
from ringlab.rings import Ring, as_ring, monomial_ring
from ringlab.rings.atlas_labels import ORDERS, factor_lists, local_rows
from ringlab.rings.conversion import whole_number
from ringlab.small_rings.atlas.entries import AtlasEntry, entry_of, label_of_text
from ringlab.small_rings.enumeration.local_rings import local_texts
from ringlab.small_rings.enumeration.monomial_rings import (
    Points,
    condition_p_staircases,
    staircases,
    variable_names,
)
from ringlab.stored import storable

Seed = Any
"""What a family lists in place of a ring: plain data that is cheap to make and to send to a worker."""


def _sizes(given: object, least: int, what: str) -> Sequence[int]:
    if isinstance(given, range) and given and given.step == 1:
        whole_number(given.start, what, least)
        return given
    values = given if isinstance(given, Iterable) and not isinstance(given, str) else [given]
    sizes = set()
    for count, value in enumerate(values):
        require_within("listing", count, "the list of sizes")
        sizes.add(whole_number(value, what, least))
    if not sizes:
        raise InputError(f"{what} is missing: the list is empty")
    return sorted(sizes)


def sizes_text(sizes: Sequence[int]) -> str:
    """Ascending sizes in words, with a run as its two ends."""
    first, last = abbreviate(sizes[0]), abbreviate(sizes[-1])
    if sizes[2:] and (isinstance(sizes, range) or sizes[-1] - sizes[0] == len(sizes) - 1):
        return f"{first} to {last}"
    return shorten(", ".join(map(abbreviate, sizes)), 300)


class Family(ABC):
    """Rings by size. Iterating builds them one at a time."""

    kind: ClassVar[str]
    measure = "order"
    sizes: Sequence[int]
    afresh = False
    """Whether the atlas is left unread, so that every ring is listed and classified anew."""

    @abstractmethod
    def seeds(self, size: int) -> Iterator[Seed]:
        """The rings of one size, always in the same order."""

    @abstractmethod
    def describe(self, sizes: str) -> str:
        """The family in words, with these sizes."""

    def to_dict(self) -> dict[str, Any]:
        """What defines the family, as JSON. A run of sizes is given by its two ends."""
        if isinstance(self.sizes, range):
            return {"kind": self.kind, "sizes": {"from": self.sizes[0], "to": self.sizes[-1]}}
        return {"kind": self.kind, "sizes": list(self.sizes)}

    def ring(self, seed: Seed) -> Ring:
        """The ring that one of the family's seeds stands for."""
        return as_ring(seed)

    def exponents(self, seed: Seed) -> ExponentSet | None:
        """The geometry of a monomial ring, where that is known without building the ring."""
        return None

    def entry(self, seed: Seed, size: int) -> AtlasEntry | None:
        """What the atlas knows of a ring, where the family takes its rings from there."""
        return None

    def without_atlas(self) -> "Family":
        """The same family, computed afresh."""
        fresh = copy(self)
        fresh.afresh = True
        return fresh

    @property
    def context(self) -> str:
        """What a seed leaves unsaid about its ring."""
        return ""

    def pruned(self, query: Query) -> "Family":
        """A family with the same matches that is cheaper to list, or else this one."""
        return self

    def for_workers(self) -> "Family":
        """A family that makes the same rings of these seeds, and is small enough to send with each batch."""
        return self

    def __iter__(self) -> Iterator[Ring]:
        return (self.ring(seed) for size in self.sizes for seed in self.seeds(size))

    def __repr__(self) -> str:
        return self.describe(sizes_text(self.sizes))


@storable("local rings")
class LocalRings(Family):
    """The local rings of an order, or of several orders, once each up to isomorphism.

    Below order 512 they are read from the atlas. With `afresh` they are enumerated, as larger ones are.

    >>> list(LocalRings(4))
    [GF(4), Z/4, GF(2)[x]/(x^2)]
    """

    kind = "local"

    def __init__(self, order: int | Iterable[int], *, afresh: bool = False) -> None:
        self.sizes = _sizes(order, 2, "the order (only the zero ring has one element)")
        self.afresh = bool(afresh)

    def _local_texts(self, order: int) -> Iterator[str]:
        if self.afresh or order not in ORDERS:
            return local_texts(order)
        return (row.presentation for row in local_rows(order))

    def seeds(self, size: int) -> Iterator[str]:
        return self._local_texts(size)

    def entry(self, seed: str, size: int) -> AtlasEntry | None:
        label = None if self.afresh else label_of_text(seed, size)
        return None if label is None else entry_of(label)

    def describe(self, sizes: str) -> str:
        return f"the local rings of order {sizes}, up to isomorphism"


@storable("finite rings")
class FiniteRings(LocalRings):
    """All commutative rings of an order, or of several orders, once each up to isomorphism.

    >>> list(FiniteRings(range(4, 7)))
    [GF(4), Z/4, GF(2)[x]/(x^2), GF(2) x GF(2), GF(5), GF(2) x GF(3)]
    """

    kind = "finite"

    def seeds(self, size: int) -> Iterator[str]:
        return map(" x ".join, factor_lists(size, self._local_texts))

    def describe(self, sizes: str) -> str:
        return f"all rings of order {sizes}, up to isomorphism"

    def pruned(self, query: Query) -> Family:
        return LocalRings(self.sizes, afresh=self.afresh) if query.needs("local") else self


@storable("monomial rings")
class MonomialRings(Family):
    """The monomial rings of a dimension, or of several, over a field.

    They have at most `variables` variables, by default any number, and come once each up to renaming
    those. With `labelled`, each set of non-zero monomials counts, and a variable may be zero.

    `condition_p` keeps the rings that meet Condition P, which every lineal ring does. `weights` keeps
    those among them whose non-zero monomials are lightest, with a free choice in the top layer. Both
    prune the listing, and so reach far larger rings than a filter would.

    >>> list(MonomialRings(4, variables=2))
    [GF(2)[x]/(x^4), GF(2)[x,y]/(x^3, x*y, y^2), GF(2)[x,y]/(x^2, y^2)]
    >>> list(MonomialRings(6, weights=[2, 3], field="GF(3)"))
    [GF(3)[x,y]/(x^4, x^2*y, y^2), GF(3)[x,y]/(x^3, x^2*y, x*y^2, y^3)]
    """

    kind = "monomial"
    measure = "dimension"

    def __init__(
        self,
        dimension: int | Iterable[int],
        *,
        variables: int | None = None,
        field: object = "GF(2)",
        labelled: bool = False,
        condition_p: bool = False,
        weights: Iterable[int] | None = None,
    ) -> None:
        """Check that the options fit together. Weights fix the number of variables, and imply Condition P."""
        self.sizes = _sizes(dimension, 1, "the dimension")
        require_within("dimension", self.sizes[-1], "the dimension")
        self.variables = None if variables is None else whole_number(variables, "the number of variables", 1)
        self.weights: tuple[int, ...] = ()
        if weights is not None:
            listed = weights if isinstance(weights, Iterable) else [weights]
            self.weights = tuple(sorted(whole_number(weight, "a weight", 1) for weight in listed))
            if not self.weights or self.variables not in (None, len(self.weights)):
                raise InputError("give one weight for each variable")
            self.variables = len(self.weights)
        if self.variables is not None:
            require_within("variables", self.variables, "the number of variables")
        self.labelled, self.condition_p = bool(labelled), bool(condition_p or self.weights)
        if labelled and self.variables is None:
            raise InputError("labelled rings need a number of variables")
        if labelled and self.condition_p:
            raise InputError("Condition P and weights list rings up to renaming, so not labelled")
        self._midpoints = True
        self.field = as_ring(field)
        self.ring(((0,),))  # Refuses what is not a field.

    def seeds(self, size: int) -> Iterator[Points]:
        if self.labelled:
            assert self.variables is not None
            return staircases(self.variables, size, labelled=True)
        count = max(1, size - 1)  # Each variable is one of the non-zero monomials, and so is 1.
        if self.variables is not None:
            count = min(count, self.variables)
        if self.condition_p:
            return condition_p_staircases(count, size, self.weights[:count])
        return staircases(count, size, labelled=False, midpoints=self._midpoints)

    def describe(self, sizes: str) -> str:
        count = "1 variable" if self.variables == 1 else f"{self.variables} variables"
        if self.labelled:
            return f"the monomial rings over {self.field} of dimension {sizes} in {count}, labelled"
        scope = f"at most {count}" if self.variables else "any number of variables"
        if self.weights:
            scope = f"variables of weights {', '.join(map(abbreviate, self.weights))}"
        if self.condition_p:
            scope += " that meet Condition P"
        if not self._midpoints:
            scope += " with no non-zero monomial midway between two zero ones"
        return f"the monomial rings over {self.field} of dimension {sizes} in {scope}, up to renaming"

    def to_dict(self) -> dict[str, Any]:
        return super().to_dict() | {
            "field": str(self.field),
            "variables": self.variables,
            "labelled": self.labelled,
            "condition_p": self.condition_p,
            "weights": list(self.weights),
            "midpoints": self._midpoints,
        }

    def ring(self, seed: Points) -> Ring:
        return monomial_ring(self.field, variable_names(len(seed[0])), nonzero=seed)

    def exponents(self, seed: Points) -> ExponentSet:
        return ExponentSet(seed)

    @property
    def context(self) -> str:
        return str(self.field)

    def pruned(self, query: Query) -> Family:
        narrower = copy(self)
        if not (self.labelled or self.condition_p):
            narrower.condition_p = query.needs("condition_p")
            narrower._midpoints = narrower.condition_p or not query.needs("z_one_convex")
        return narrower


@storable("given rings")
class GivenRings(Family):
    """A user's list, as texts by order. A file knows only the orders."""

    kind = "given"
    _is_from_atlas = False
    """Whether all the rings are entries of the atlas, whose answers a run may then read."""

    def __init__(self, sizes: Sequence[int]) -> None:
        self.sizes = sizes
        self._texts: dict[int, list[str]] = {}

    def seeds(self, size: int) -> Iterator[str]:
        return iter(self._texts[size])

    def describe(self, sizes: str) -> str:
        return f"the given rings of order {sizes}"

    def for_workers(self) -> Family:
        return LocalRings(2, afresh=self.afresh or not self._is_from_atlas)  # It too has texts for seeds.


def as_family(rings: object) -> Family:
    """A family as it is, or any list of rings or their texts as one."""
    if isinstance(rings, Family):
        return rings
    if isinstance(rings, str | Ring) or not isinstance(rings, Iterable):
        raise InputError(
            f"expected a family such as LocalRings(16), or a list of rings, not {shorten(repr(rings))}"
        )
    texts: dict[int, list[str]] = {}
    is_from_atlas = True
    for count, given in enumerate(checked(rings)):
        require_within("listing", count, "the list of rings")
        if isinstance(given, AtlasEntry):
            order, text = given.order, given.presentation
        else:
            ring = as_ring(given)
            order, text, is_from_atlas = ring.order, str(ring), False
        texts.setdefault(order, []).append(text)
    if not texts:
        raise InputError("the list of rings is empty")
    family = GivenRings(sorted(texts))
    family._texts, family._is_from_atlas = texts, is_from_atlas
    return family
