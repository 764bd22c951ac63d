"""The plain check of a witness's levels, with every class listed. It shares no code with the search."""

from collections.abc import Sequence
from functools import cache
from itertools import pairwise

from ringlab.algebra.howell import Span
from ringlab.algebra.vectors import Vector
from ringlab.budget import checkpoint
from ringlab.certificates.base import require
from ringlab.certificates.levels import LevelRecord
from ringlab.markup import shorten
from ringlab.rings import Coset, Ring

_MOST_CLASSES = 20_000
_MOST_PRODUCTS = 20_000


class _Table:
    """A partition of an ideal, as a table from each default class to the ideal of the class that holds it.

    Layer i is parts[i] - parts[i - 1], and its default classes are the cosets of parts[i - 1].
    """

    def __init__(self, chain: Sequence[Span], ideal: Span) -> None:
        self.parts = [annihilator & ideal for annihilator in chain]
        self.differences: dict[tuple[int, Vector], Span] = {}
        for layer, (lower, upper) in enumerate(pairwise(self.parts), 1):
            checkpoint()
            for v in upper.transversal(lower):
                if v not in lower:
                    self.differences[layer, lower.reduce(v)] = lower

    def place(self, v: Vector) -> tuple[int, Vector]:
        """The layer and the default class of a non-zero element of the ideal."""
        layer = next(i for i, part in enumerate(self.parts) if v in part)
        return layer, self.parts[layer - 1].reduce(v)

    def merge(self, coset: Coset) -> None:
        v, ideal = coset.representative.vector, coset.ideal.span
        name = f"the class {shorten(str(coset))}"
        require(v in self.parts[-1] and v not in ideal, f"{name} holds 0 or leaves the level's ideal")
        layer, _ = self.place(v)
        lower = self.parts[layer - 1]
        require(lower < ideal < self.parts[layer], f"{name} is not a union of several classes of one layer")
        for step in ideal.transversal(lower):
            member = lower.reduce(ideal.space.add(v, step))
            require(self.differences[layer, member] is lower, f"{name} meets another")
            self.differences[layer, member] = ideal

    def inherit(self, above: "_Table") -> None:
        """Take the classes of the level before, cut down to this ideal."""
        cut_down = cache(self.parts[-1].__and__)
        for layer, v in self.differences:
            self.differences[layer, v] = cut_down(above.differences[layer, above.parts[layer - 1].reduce(v)])

    def classes(self) -> set[tuple[int, Vector, Span]]:
        """Each class but {0}: its layer, a member, and the ideal of which it is a coset."""
        return {(layer, ideal.reduce(v), ideal) for (layer, v), ideal in self.differences.items()}


def can_list_levels(ring: Ring, chain: Sequence[Span], records: Sequence[LevelRecord]) -> bool:
    """Whether `check_listed_levels` takes only a moment."""
    sizes = [upper.order // lower.order for lower, upper in pairwise(chain)]
    if len(records) * sum(sizes) > _MOST_CLASSES:
        return False
    multipliers = [ring.local.up(dual).order // dual.order for dual in reversed(chain[:-1])]
    products = sum(size * count for size, count in zip(sizes, multipliers, strict=True))
    checked_levels = [record for record in records if record.partition == "layers"]
    return products * len(checked_levels) <= _MOST_PRODUCTS


def check_listed_levels(ring: Ring, chain: Sequence[Span], records: Sequence[LevelRecord]) -> None:
    """Check that each level is matching, has the stated classes, and has its differences in the next ideal.

    `chain` holds all annihilators, and the ideals of the records descend from the whole ring. A partition
    that is cut down from a matching one is matching, and so are the single elements of the socle.
    """
    above = None
    next_ideals = [record.ideal.span for record in records[1:]] + [ring.algebra.zero_ideal]
    for number, (record, next_ideal) in enumerate(zip(records, next_ideals, strict=True)):
        name = f"level {number}"
        table = _Table(chain, record.ideal.span)
        require(record.partition == "layers" or not record.merged, f"{name} cannot merge classes")
        if record.partition == "layers":
            for coset in record.merged:
                table.merge(coset)
            _check_matching(ring, table, name)
        elif record.partition == "inherited" and above is not None:
            table.inherit(above)
        else:
            require(record.partition == "discrete", f"{name} cannot be {shorten(repr(record.partition))}")
            require(record.ideal <= ring.socle(), f"single elements are not matching on {name}")

        count = len(table.classes()) + 1
        require(count == record.classes, f"{name} has {count} classes")
        require(
            all(ideal <= next_ideal for ideal in set(table.differences.values())),
            f"a difference within a class of {name} is not in the next ideal",
        )
        above = table


def _check_matching(ring: Ring, table: _Table, name: str) -> None:
    """Wherever ra is a non-zero element of the socle, the class of a must be the preimage of that of ra.

    That is enough, since any non-zero product can be multiplied on until it lies in the socle.
    """
    algebra = ring.algebra

    @cache
    def preimage(layer: int, r: Vector, ideal: Span) -> Span:
        return algebra.colon(ideal, [r], table.parts[layer])

    multipliers: dict[int, list[Vector]] = {}
    for layer, a, ideal in sorted(table.classes(), key=lambda found: found[:2]):
        if layer not in multipliers:  # The elements of a layer have one annihilator.
            multipliers[layer] = _into_the_socle(ring, a)
        for r in multipliers[layer]:
            checkpoint()
            found = preimage(layer, r, table.differences[table.place(algebra.multiply(r, a))])
            if found != ideal:
                rule = "cancel" if ideal < found else "times"
                member, factor = ring.element(a), ring.element(r)
                require(False, f"on {name}, the class of {member} breaks the rule {rule!r} for {factor}")


def _into_the_socle(ring: Ring, a: Vector) -> list[Vector]:
    """The r for which ra is a non-zero element of the socle, modulo Ann(a)."""
    killers = ring.algebra.annihilator([a])
    return [r for r in ring.local.up(killers).transversal(killers) if r not in killers]
