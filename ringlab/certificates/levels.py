"""One level of a Bergen witness: an ideal and its classes, which are computed when they are asked for."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import chain, islice
from typing import Protocol

from ringlab.algebra.howell import Span
from ringlab.algebra.integers import abbreviate
from ringlab.algebra.vectors import Vector
from ringlab.caching import cached_property
from ringlab.certificates.base import OPTIONAL
from ringlab.errors import InputError
from ringlab.markup import html_table, mathematics, shorten
from ringlab.rings import Coset, Element, Homomorphism, Ideal
from ringlab.stored import storable


@storable("record of a level")
@dataclass(frozen=True)
class LevelRecord:
    """How a level is written. Its `partition` is one of five.

    `layers`: the witness's layers within the ideal, in which some classes are `merged` into larger cosets.
    `inherited`: the classes of the level before, cut down. `discrete`: single elements.
    `leading_terms`: in a monomial ring, by the exponent differences in `dominance`.
    `image`: the classes of an isomorphic ring, under the witness's change of variables.
    """

    ideal: Ideal
    classes: int
    partition: str
    merged: tuple[Coset, ...] = ()
    dominance: tuple[tuple[int, ...], ...] | None = field(default=None, metadata=OPTIONAL)


class Classes(Protocol):
    """A coset partition of an ideal. A class is given as a member and the ideal of its differences."""

    def total(self) -> int:
        """The number of classes, with {0}."""

    def differences(self) -> Span:
        """The ideal of all differences within classes."""

    def differences_of(self, v: Vector) -> Span:
        """The ideal of which the class of v is a coset."""

    def nonzero_classes(self) -> Iterator[tuple[Vector, Span]]: ...

    def outside(self, ideal: Span) -> Iterator[tuple[Vector, Span]]:
        """The classes outside an ideal that holds all differences."""

    def restricted(self, ideal: Span) -> "Classes":
        """The classes cut down to a smaller ideal."""


@storable("image of a level")
class Image:
    """The classes of an isomorphic ring, carried over by the isomorphism."""

    def __init__(self, classes: Classes, isomorphism: Homomorphism) -> None:
        self._classes, self._map = classes, isomorphism
        self._images: dict[Span, Span] = {}

    def _forward(self, ideal: Span) -> Span:
        if ideal not in self._images:
            self._images[ideal] = image_of(Ideal(self._map.source, ideal), self._map).span
        return self._images[ideal]

    def _preimage(self, v: Vector) -> Vector:
        found = self._map.preimage(self._map.target.element(v))
        assert found is not None
        return found.vector

    def _back(self, ideal: Span) -> Span:
        generators = self._map.target.algebra.ideal_generators(ideal)
        return self._map.source.algebra.ideal(map(self._preimage, generators))

    def _carried(self, classes: Iterator[tuple[Vector, Span]]) -> Iterator[tuple[Vector, Span]]:
        for v, ideal in classes:
            yield self._map(self._map.source.element(v)).vector, self._forward(ideal)

    def total(self) -> int:
        return self._classes.total()

    def differences(self) -> Span:
        return self._forward(self._classes.differences())

    def differences_of(self, v: Vector) -> Span:
        return self._forward(self._classes.differences_of(self._preimage(v)))

    def nonzero_classes(self) -> Iterator[tuple[Vector, Span]]:
        return self._carried(self._classes.nonzero_classes())

    def outside(self, ideal: Span) -> Iterator[tuple[Vector, Span]]:
        return self._carried(self._classes.outside(self._back(ideal)))

    def restricted(self, ideal: Span) -> "Image":
        return Image(self._classes.restricted(self._back(ideal)), self._map)


def image_of(ideal: Ideal, isomorphism: Homomorphism) -> Ideal:
    generators = map(ideal.ring.element, ideal.ring.algebra.ideal_generators(ideal.span))
    return isomorphism.target.ideal(map(isomorphism, generators))


@storable("level")
class Level:
    """One ideal of a witness, with its partition."""

    def __init__(self, ideal: Ideal, next_ideal: Ideal, partition: Classes) -> None:
        self.ideal, self.next_ideal, self._partition = ideal, next_ideal, partition

    @cached_property
    def classes(self) -> int:
        """The number of classes, with {0}."""
        return self._partition.total()

    def _coset(self, v: int, differences: Span) -> Coset:
        return Coset(self.ideal.ring.element(v), Ideal(self.ideal.ring, differences))

    def cosets(self) -> Iterator[Coset]:
        """The classes, lazily: the top layer first, and {0} last."""
        zero = (0, self.ideal.ring.algebra.zero_ideal)
        return (self._coset(*found) for found in chain(self._partition.nonzero_classes(), [zero]))

    __iter__ = cosets

    def __len__(self) -> int:
        return self.classes

    def __bool__(self) -> bool:
        return True  # `len` would overflow over a large field.

    def class_of(self, a: object) -> Coset:
        v = self.ideal.ring(a).vector
        if v not in self.ideal.span:
            raise InputError(f"{shorten(str(a))} is not in this level's ideal {shorten(str(self.ideal))}")
        return self._coset(v, self._partition.differences_of(v))

    def multiply(self, r: object, member: Coset | Element | str | int) -> Coset:
        """The class into which r multiplies a class, given as a coset or by a member."""
        a = self.class_of(
            member.representative if isinstance(member, Coset | Ideal) else member
        ).representative
        return self.class_of(self.ideal.ring(r) * a)

    def _leaving(self, name: str, most: int = 4) -> str:
        """The first classes outside the next ideal, which goes by this name."""
        outside = (self._coset(*found) for found in self._partition.outside(self.next_ideal.span))
        shown = [
            f"{coset.representative} + {name}"
            if coset.order > 1 and coset.ideal == self.next_ideal
            else str(coset)
            for coset in islice(outside, most + 1)
        ]
        texts = [shorten(text, 40) for text in shown[:most]]
        if len(shown) > most:
            texts.append("...")
        return ", ".join(texts)

    def __repr__(self) -> str:
        return f"<{abbreviate(self.classes)} classes on {shorten(str(self.ideal))}>"

    def _repr_html_(self) -> str:
        rows = (
            [mathematics(c.representative), mathematics(c.ideal), abbreviate(c.order)] for c in self.cosets()
        )
        return html_table(["member", "plus the ideal", "size"], rows, total=self.classes)
