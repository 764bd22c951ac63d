"""Bergen witnesses: a chain of ideals, each with a matching coset partition."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import chain, islice, pairwise
from math import prod
from operator import mul

from ringlab.algebra.howell import Span
from ringlab.algebra.integers import abbreviate, equal_to
from ringlab.certificates.base import Certificate, require
from ringlab.certificates.lineal import AnnihilatorChain
from ringlab.certificates.matching import check_matching
from ringlab.certificates.partition import Partition
from ringlab.errors import InputError
from ringlab.markup import Html, html_table, mathematics, shorten, text_table
from ringlab.rings import Coset, Element, Ideal, Ring


class Level:
    """One ideal of a witness, with its partition."""

    def __init__(self, ideal: Ideal, next_ideal: Ideal, partition: Partition) -> None:
        self.ideal, self.next_ideal, self._partition = ideal, next_ideal, partition

    @cached_property
    def classes(self) -> int:
        """The number of classes, with {0}."""
        return self._partition.total()

    def _coset(self, v: int, differences: Span) -> Coset:
        return Coset(self.ideal.ring.element(v), Ideal(self.ideal.ring, differences))

    def cosets(self) -> Iterator[Coset]:
        """The classes, lazily: the top layer first, and {0} last."""
        layers = map(self._partition.classes, reversed(range(1, len(self._partition.parts))))
        return (
            self._coset(*found)
            for found in chain(chain.from_iterable(layers), [(0, self._partition.parts[0])])
        )

    def class_of(self, a: object) -> Coset:
        v = self.ideal.ring(a).vector
        if v not in self.ideal.span:
            raise InputError(f"{shorten(str(a))} is not in this level's ideal {shorten(str(self.ideal))}")
        return self._coset(v, self._partition.differences_at(v, self._partition.layer(v)))

    def multiply(self, r: object, member: Coset | Element | str | int) -> Coset:
        """The class into which r multiplies a class, given as a coset or by a member."""
        a = self.class_of(member.representative if isinstance(member, Coset) else member).representative
        return self.class_of(self.ideal.ring(r) * a)

    def _leaving(self, name: str, most: int = 4) -> str:
        """The first classes outside the next ideal, which goes by this name."""
        top = self._partition.classes(len(self._partition.parts) - 1)
        outside = (self._coset(v, ideal) for v, ideal in top if v not in self.next_ideal.span)
        shown = [
            f"{coset.representative} + {name}"
            if coset.order > 1 and coset.ideal == self.next_ideal
            else str(coset)
            for coset in islice(outside, most + 1)
        ]
        return ", ".join([shorten(text, 40) for text in shown[:most]] + ["..."] * (len(shown) > most))

    def __repr__(self) -> str:
        return f"<{abbreviate(self.classes)} classes on {shorten(str(self.ideal))}>"

    def _repr_html_(self) -> str:
        rows = (
            [mathematics(c.representative), mathematics(c.ideal), abbreviate(c.order)] for c in self.cosets()
        )
        return html_table(["member", "plus the ideal", "size"], rows, total=self.classes)


@dataclass(frozen=True)
class LevelRecord:
    """How a level is written. Its `partition` is one of three.

    `layers`: the witness's layers within the ideal, in which some classes are `merged` into larger cosets.
    `inherited`: the classes of the level before, cut down. `discrete`: single elements.
    """

    ideal: Ideal
    classes: int
    partition: str
    merged: tuple[Coset, ...] = ()


def weight_layers(ring: Ring, weights: Sequence[int]) -> list[Span]:
    """For a graded witness, the ideals of the monomials of at least each weight, ascending."""
    monomials, algebra = ring.monomials, ring.algebra
    if monomials is None or len(weights) != len(monomials.variables) or min(weights) < 0:
        raise InputError("weights need a monomial ring, and one for each variable, none negative")
    by_weight: dict[int, list[int]] = {}
    for point in monomials.nonzero:
        by_weight.setdefault(sum(map(mul, weights, point)), []).append(monomials.element(point).vector)
    layers = [algebra.zero_ideal]
    for weight in sorted(by_weight, reverse=True):
        layers.append(algebra.ideal(by_weight[weight], layers[-1]))
    return layers


@dataclass(frozen=True, repr=False)
class BergenWitness(Certificate):
    """The levels of a Bergen ring, and `gamma`, the product of their numbers of classes.

    Elements are put in layers by the chain of `annihilators`, or by `weights` that separate the
    non-zero monomials from the zero ones. By default a class is a coset of the layer below.
    """

    kind = "bergen_witness"
    gamma: int
    records: tuple[LevelRecord, ...] = field(metadata={"json": "levels"})
    annihilators: AnnihilatorChain | None = None
    weights: tuple[int, ...] | None = None

    def facts(self) -> dict[str, bool]:
        return {"bergen": True}

    @property
    def ring(self) -> Ring:
        return self.records[0].ideal.ring

    @cached_property
    def _layers(self) -> list[Span]:
        return (
            self.annihilators.members() if self.annihilators else weight_layers(self.ring, self.weights or ())
        )

    @cached_property
    def levels(self) -> tuple[Level, ...]:
        levels: list[Level] = []
        ideals = [record.ideal for record in self.records[1:]] + [self.ring.ideal()]
        for record, next_ideal in zip(self.records, ideals, strict=True):
            span = record.ideal.span
            if record.partition == "inherited" and levels:
                partition = levels[-1]._partition.restricted(span)
            elif record.partition == "discrete":
                partition = Partition([self.ring.algebra.zero_ideal, span])
            else:
                require(
                    record.partition == "layers",
                    f"a level cannot have the partition {shorten(record.partition)!r}",
                )
                partition = Partition(self._layers).restricted(span)
                for coset in record.merged:
                    _merge(partition, coset)
            levels.append(Level(record.ideal, next_ideal, partition))
        return tuple(levels)

    def check(self, ring: Ring) -> None:
        records = self.records
        for record in records:
            self._require_ring(ring, record.ideal, *record.merged)
        require(records and records[0].ideal.order == ring.order, "the first level is not the whole ring")
        for upper, lower in pairwise(records):
            require(ring.ideal() < lower.ideal < upper.ideal, "the ideals of the levels do not descend")
        require(
            (self.annihilators is None) != (self.weights is None), "a witness has annihilators or weights"
        )
        if self.annihilators:
            self.annihilators.check(ring)
        else:
            self._check_weights()
        for number, (record, level) in enumerate(zip(records, self.levels, strict=True)):
            require(
                not record.merged or (record.partition == "layers" and self.annihilators),
                f"level {number} cannot merge classes",
            )
            if record.partition == "discrete":
                require(record.ideal <= ring.socle(), f"single elements are not matching on level {number}")
            elif record.partition == "layers" and self.annihilators:
                check_matching(ring, self._layers, level._partition, f"level {number}")
            require(
                level.classes == record.classes, f"level {number} has {abbreviate(level.classes)} classes"
            )
            require(
                level._partition.differences() <= level.next_ideal.span,
                f"a difference within a class of level {number} is not in the next ideal",
            )
        require(
            self.gamma == prod(record.classes for record in records),
            "gamma is not the product over the levels",
        )

    def _check_weights(self) -> None:
        """With separating weights the lowest terms of a product are those of its factors, multiplied."""
        monomials, weights = self.ring.monomials, self.weights or ()
        require(
            monomials
            and len(weights) == len(monomials.variables)
            and min(weights) >= 0
            and max(sum(map(mul, weights, point)) for point in monomials.nonzero)
            < min(sum(map(mul, weights, point)) for point in monomials.generators),
            "the weights do not separate the non-zero monomials from the zero ones",
        )

    def explain(self) -> list[str]:
        shown = [f"{shorten(str(record.ideal), 40)}" for record in self.records[:4]]
        shown += ["..."] * (len(self.records) > 4)
        counts = " · ".join(abbreviate(record.classes) for record in self.records[:8]) + " ..." * (
            len(self.records) > 8
        )
        graded = [f"a class is fixed by its terms of least weight, for the weights {self.weights}"]
        return [f"ideals {' ⊃ '.join(shown)} ⊃ (0), with {counts} classes", *graded * bool(self.weights)]

    def _title(self) -> str:
        return f"Bergen witness with γ {equal_to(self.gamma)}"

    def _rows(self) -> Iterator[tuple[str, str, str, str]]:
        for number, level in enumerate(self.levels):
            yield (
                f"I_{number}",
                shorten(str(level.ideal), 36),
                abbreviate(level.classes),
                level._leaving(f"I_{number + 1}"),
            )

    def __repr__(self) -> str:
        return f"{self._title()}\n{text_table(_HEADERS, self._rows(), total=len(self.records))}"

    __str__ = __repr__

    def _repr_html_(self) -> Html:
        rows = (list(map(mathematics, row)) for row in self._rows())
        return html_table(_HEADERS, rows, caption=self._title(), total=len(self.records))


_HEADERS = ("level", "ideal", "classes", "those outside the next ideal")


def _merge(partition: Partition, coset: Coset) -> None:
    v, ideal = coset.representative.vector, coset.ideal.span
    layer = partition.layer(v)
    require(
        0 < layer < len(partition.parts) and partition.parts[layer - 1] < ideal < partition.parts[layer],
        f"the class {shorten(str(coset))} is not a union of several classes of one layer",
    )
    require(not any(partition.meeting(v, ideal, layer)), f"the class {shorten(str(coset))} meets another")
    partition.merged[layer].setdefault(ideal, set()).add(v)
