"""Bergen witnesses: a chain of ideals, each with a matching coset partition."""

from __future__ import annotations

import sys
from collections.abc import Iterator, Sequence
from dataclasses import field
from itertools import pairwise
from math import prod
from operator import mul

from ringlab.algebra.howell import Span
from ringlab.algebra.integers import abbreviate, equal_to
from ringlab.caching import cached_property
from ringlab.certificates.base import OPTIONAL, Certificate, require
from ringlab.certificates.coordinates import ChangeOfVariables
from ringlab.certificates.cycles import Cycle, cycles
from ringlab.certificates.levels import Classes, Image, Level, LevelRecord, image_of
from ringlab.certificates.lineal import AnnihilatorChain
from ringlab.certificates.listed_levels import can_list_levels, check_listed_levels
from ringlab.certificates.matching import check_matching
from ringlab.certificates.monomial.base import Exponents, Point
from ringlab.certificates.monomial.dominance import LeadingTerms, check_dominance
from ringlab.certificates.monomial.orders import check_order
from ringlab.certificates.partition import CosetPartition
from ringlab.certificates.valuation import Valuation
from ringlab.errors import CertificateError, InputError
from ringlab.markup import html_table, mathematics, shorten, text_table
from ringlab.rings import Coset, Ring
from ringlab.typesetting import latex_table, latex_text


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


class BergenWitness(Certificate):
    """The levels of a Bergen ring, and `gamma`, the product of their numbers of classes.

    Elements are put in layers by the chain of `annihilators`, by `weights` that separate the non-zero
    monomials from the zero ones, or by a `valuation`. By default a class is a coset of the layer below.
    A `change_of_variables` carries over the witness of an isomorphic ring. One that was made from a weak
    monomial `order` keeps its levels, and shows its classes by them.
    """

    kind = "bergen_witness"
    gamma: int
    records: tuple[LevelRecord, ...] = field(metadata={"json": "levels"})
    annihilators: AnnihilatorChain | None = None
    weights: tuple[int, ...] | None = None
    valuation: Valuation | None = field(default=None, metadata=OPTIONAL)
    change_of_variables: ChangeOfVariables | None = field(default=None, metadata=OPTIONAL)
    order: tuple[tuple[Point, ...], ...] | None = field(default=None, metadata=OPTIONAL)

    def facts(self) -> dict[str, bool]:
        return {"bergen": True}

    @property
    def ring(self) -> Ring:
        """The ring that it shows to be Bergen."""
        return self.records[0].ideal.ring

    @cached_property
    def _layers(self) -> list[Span]:
        if self.annihilators is not None:
            return self.annihilators.members()
        if self.valuation is not None:
            return self.valuation.layers()
        if self.weights is None:
            raise CertificateError("the witness has no layers")
        return weight_layers(self.ring, self.weights)

    @cached_property
    def levels(self) -> tuple[Level, ...]:
        """Each ideal of the chain with its matching partition, beginning with the whole ring."""
        levels: list[Level] = []
        ideals = [record.ideal for record in self.records[1:]] + [self.ring.ideal()]
        for record, next_ideal in zip(self.records, ideals, strict=True):
            levels.append(Level(record.ideal, next_ideal, self._partition(record, levels)))
        return tuple(levels)

    def __len__(self) -> int:
        return len(self.records)

    def __getitem__(self, number: int) -> Level:
        return self.levels[number]

    def _partition(self, record: LevelRecord, earlier: Sequence[Level]) -> Classes:
        """The classes that a record describes, given the levels before it. They are not yet checked."""
        span, monomials, change = record.ideal.span, self.ring.monomials, self.change_of_variables
        if change is not None:
            require(record.partition == "image", "each level must be the image of the isomorphic ring's")
            level = _witness_of(change).levels[len(earlier)]
            return Image(level._partition, change.isomorphism)
        if record.partition == "inherited" and earlier:
            return earlier[-1]._partition.restricted(span)
        if record.partition == "discrete":
            return CosetPartition([self.ring.algebra.zero_ideal, span])
        if record.partition == "leading_terms" and monomials is not None:
            return LeadingTerms(monomials, span, () if record.dominance is None else record.dominance)
        require(
            record.partition == "layers", f"a level cannot have the partition {shorten(record.partition)!r}"
        )
        partition = CosetPartition(self._layers).restricted(span)
        for coset in record.merged:
            _merge(partition, coset)
        return partition

    def check(self, ring: Ring) -> None:
        """The ideals descend from R, and each has a matching partition with differences in the next.

        That is the definition of Bergen. Few classes are listed one by one, with no code of the search. Many
        are counted, and checked only on the products that lie in the socle.
        """
        records = self.records
        for record in records:
            self._require_ring(ring, record.ideal, *record.merged)
        require(records and records[0].ideal.order == ring.order, "the first level is not the whole ring")
        for upper, lower in pairwise(records):
            require(ring.ideal() < lower.ideal < upper.ideal, "the ideals of the levels do not descend")
        self._check_source(ring)
        if self.order is not None:
            self._check_order(ring, self.order)
        if self._is_small(ring):
            check_listed_levels(ring, self._layers, records)
        else:
            self._check_levels()
        require(
            self.gamma == prod(record.classes for record in records),
            "gamma is not the product over the levels",
        )

    def _check_order(self, ring: Ring, order: tuple[tuple[Point, ...], ...]) -> None:
        if ring.monomials is None:
            raise CertificateError("only a monomial ring has a monomial order")
        check_order(Exponents(ring.monomials), order)

    def _repeats(self) -> str | None:
        """Weights, a valuation and a change of variables give matching partitions by a theorem."""
        if any(record.dominance is not None for record in self.records):
            return "the count of the classes of leading terms"
        has_layers = any(record.partition == "layers" for record in self.records)
        if has_layers and self.annihilators is not None and not self._is_small(self.ring):
            return "the list of products in the socle"
        return None

    def _is_small(self, ring: Ring) -> bool:
        """Whether the classes come from the annihilators, and are so few that the checker can list them."""
        if self.annihilators is None or any(record.dominance is not None for record in self.records):
            return False
        return can_list_levels(ring, self._layers, self.records)

    def _check_levels(self) -> None:
        for number, (record, level) in enumerate(zip(self.records, self.levels, strict=True)):
            self._check_matching(record, level._partition, f"level {number}")
            require(
                level.classes == record.classes, f"level {number} has {abbreviate(level.classes)} classes"
            )
            require(
                level._partition.differences() <= level.next_ideal.span,
                f"a difference within a class of level {number} is not in the next ideal",
            )

    def _check_source(self, ring: Ring) -> None:
        """Check what the classes come from. Leading terms need nothing beyond their own record."""
        sources = [self.annihilators, self.weights, self.valuation, self.change_of_variables]
        needed = 0 if self.records[0].partition == "leading_terms" else 1
        given = [source for source in sources if source is not None]
        require(
            len(given) == needed,
            "a witness has annihilators or weights, or else one other source of its classes",
        )
        if self.annihilators is not None:
            self.annihilators.check(ring)
        elif self.weights is not None:
            self._check_weights(self.weights)
        elif self.valuation is not None:
            self.valuation.check(ring)
        elif (change := self.change_of_variables) is not None:
            change.check(ring)
            images = [image_of(record.ideal, change.isomorphism) for record in _witness_of(change).records]
            require(
                images == [record.ideal for record in self.records],
                "the ideals are not the images of the isomorphic ring's",
            )

    def _check_matching(self, record: LevelRecord, partition: Classes, name: str) -> None:
        """Check that one level is matching, in the way that suits its kind of partition.

        Some kinds need nothing here. A restriction or an isomorphic image of a matching partition is
        matching, and so are the layers of weights or of a valuation that `_check_source` has passed.
        """
        ring = self.ring
        listed = record.partition == "layers" and self.annihilators is not None
        require(listed or not record.merged, f"{name} cannot merge classes")
        require(
            (record.partition == "leading_terms") == (record.dominance is not None),
            f"{name} must have a dominance exactly if its partition is by leading terms",
        )
        if record.partition == "discrete":
            require(record.ideal <= ring.socle(), f"single elements are not matching on {name}")
        elif record.partition == "leading_terms":
            assert ring.monomials is not None and record.dominance is not None
            check_dominance(ring.monomials, record.ideal.span, record.dominance)
        elif listed:
            assert isinstance(partition, CosetPartition)
            check_matching(ring, self._layers, partition, name)

    def _check_weights(self, weights: tuple[int, ...]) -> None:
        """With separating weights the lowest terms of a product are those of its factors, multiplied."""
        monomials = self.ring.monomials
        require(
            monomials
            and len(weights) == len(monomials.variables)
            and min(weights) >= 0
            and max(sum(map(mul, weights, point)) for point in monomials.nonzero)
            < min(sum(map(mul, weights, point)) for point in monomials.generators),
            "the weights do not separate the non-zero monomials from the zero ones",
        )

    def _explain(self) -> list[str]:
        """The first ideals with their numbers of classes, then what the classes come from."""
        shown = [shorten(str(record.ideal), 40) for record in self.records[:4]]
        if len(self.records) > 4:
            shown.append("...")
        counts = " · ".join(abbreviate(record.classes) for record in self.records[:8])
        if len(self.records) > 8:
            counts += " ..."
        lines = [f"ideals {' ⊃ '.join(shown)} ⊃ (0), with {counts} classes"]
        if self.weights:
            lines.append(f"a class is fixed by its terms of least weight, for the weights {self.weights}")
        if self.records and self.records[0].dominance is not None:
            lines.append("a class is fixed by its leading terms, whose monomials dominate all its others")
        if self.valuation is not None:
            lines += self.valuation._explain()
        if self.change_of_variables is not None:
            lines += self.change_of_variables._explain()[:1]
        return lines

    def _title(self) -> str:
        return f"Bergen witness with γ {equal_to(self.gamma)}"

    def _rows(self, longest_ideal: int = 36) -> Iterator[tuple[str, str, str, str]]:
        for number, level in enumerate(self.levels):
            yield (
                f"I_{number}",
                shorten(str(level.ideal), longest_ideal),
                abbreviate(level.classes),
                level._leaving(f"I_{number + 1}"),
            )

    def _cycles(self) -> Iterator[tuple[str, str, Cycle]]:
        """The cycle levels of each new partition, if its classes are few: where, the generators, and all."""
        for number, (record, level) in enumerate(zip(self.records, self.levels, strict=True)):
            is_new = record.partition == "layers" and self.annihilators is not None
            if is_new and record.classes <= _MOST_SHOWN:
                merged = [(coset.representative.vector, coset.ideal.span) for coset in record.merged]
                for cycle in cycles(self.ring, [*merged, *level._partition.nonzero_classes()], self.order):
                    where = f"I_{number}" if cycle.level is None else f"I_{number}, level {cycle.level}"
                    yield where, ", ".join(cycle.generators), cycle

    def latex(self) -> str:
        r"""The levels as a LaTeX table, with every ideal in full. It needs amsmath and amssymb.

        >>> import ringlab as rl
        >>> print(rl.bergen_witness("Z/4").latex())
        \begin{tabular}...
        $I_{1}$ & (2) & 2 & ...
        """
        if self._doubt() is not None:
            return super().latex()
        parts = [latex_table(_HEADERS, self._rows(sys.maxsize), self._title())]
        for where, generators, cycle in self._cycles():
            classes = [rf"\verb|{pattern}|" for pattern in cycle.patterns]
            classes += map(latex_text, cycle.cosets)
            parts.append(f"{latex_text(f'Classes in {where}, on {generators}:')} {', '.join(classes)}")
        return "\n\n".join(parts)

    def _cycle_rows(self) -> list[tuple[str, str, str]]:
        return [
            (where, generators, shorten(", ".join(cycle.patterns + cycle.cosets), 1000))
            for where, generators, cycle in self._cycles()
        ]

    def __repr__(self) -> str:
        if self._doubt() is not None:
            return super().__str__()
        lines = [self._title(), text_table(_HEADERS, self._rows(), total=len(self.records))]
        if rows := self._cycle_rows():
            lines += ["", _ON_CYCLES, text_table(_CYCLE_HEADERS, rows)]
        return "\n".join(lines)

    __str__ = __repr__

    def _repr_html_(self) -> str:
        if self._doubt() is not None:
            return super()._repr_html_()
        rows = (list(map(mathematics, row)) for row in self._rows())
        table: str = html_table(_HEADERS, rows, caption=self._title(), total=len(self.records))
        if cycle_rows := [(mathematics(a), mathematics(b), classes) for a, b, classes in self._cycle_rows()]:
            table += html_table(_CYCLE_HEADERS, cycle_rows, caption=_ON_CYCLES)
        return table


_HEADERS = ("level", "ideal", "classes", "those outside the next ideal")
_CYCLE_HEADERS = ("from", "generators", "classes")
_ON_CYCLES = "The cycle levels, modulo later ones. A pattern lists coefficients, and * leaves one free."
_MOST_SHOWN = 2000


def _witness_of(change: ChangeOfVariables) -> BergenWitness:
    if not isinstance(change.certificate, BergenWitness):
        raise CertificateError("the isomorphic ring has no witness")
    return change.certificate


def _merge(partition: CosetPartition, coset: Coset) -> None:
    v, ideal = coset.representative.vector, coset.ideal.span
    layer = partition.layer(v)
    require(
        0 < layer < len(partition.parts) and partition.parts[layer - 1] < ideal < partition.parts[layer],
        f"the class {shorten(str(coset))} is not a union of several classes of one layer",
    )
    require(not any(partition.meeting(v, ideal, layer)), f"the class {shorten(str(coset))} meets another")
    partition.merged[layer].setdefault(ideal, set()).add(v)
