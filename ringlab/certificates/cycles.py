"""The classes of a witness on its cycle levels, as patterns like those of Appendix A.2."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from typing import NamedTuple

from ringlab.algebra.howell import Span
from ringlab.algebra.vectors import Vector
from ringlab.certificates.monomial.base import Point
from ringlab.rings import Element, Ring

Pattern = tuple[Element | None, ...]
"""The coefficient of each monomial of a level, with None where it is free."""

_Class = tuple[Vector, Span]


def pattern_text(pattern: Pattern) -> str:
    entries = ["*" if entry is None else str(entry) for entry in pattern]
    return "".join(entries) if max(map(len, entries)) == 1 else f"({', '.join(entries)})"


class Cycle(NamedTuple):
    """The classes between two ideals that are more than one step apart, read modulo the lower one."""

    level: int | None
    """Its number in the witness's monomial order, if that has one."""
    generators: list[str]
    patterns: list[str]
    cosets: list[str]
    """The classes that no pattern describes."""


def cycles(ring: Ring, classes: Iterable[_Class], order: Sequence[Sequence[Point]] | None) -> list[Cycle]:
    """The cycle levels of `order`. Without one, the tiers whose classes no chain of ideals would give."""
    found = []
    monomials, q = ring.monomials, ring.local.residue_order
    place = {point: (number, i) for number, level in enumerate(order or ()) for i, point in enumerate(level)}
    stops = None if order is None else {q ** sum(map(len, order[i:])) for i in range(len(order) + 1)}
    position = {found: i for i, found in enumerate(dict.fromkeys(classes))}
    for tier, lower in _tiers(ring, position, stops):
        tier.sort(key=position.__getitem__)
        upper = lower.extended(w for v, ideal in tier for w in (v, *ideal.basis))
        is_plain = order is None and all(ideal == lower for _, ideal in tier)
        if is_plain or upper.order == q * lower.order:
            continue
        points = _monomials_between(ring, upper, lower)
        if monomials is None or points is None:
            cosets = [_coset_text(ring, v, ideal, lower) for v, ideal in tier]
            found.append(Cycle(None, _generators(ring, upper, lower), [], cosets))
            continue
        points.sort(key=lambda point: place.get(point, ()))
        patterns, cosets = [], []
        for v, ideal in tier:
            terms, free = monomials.terms(ring.element(v)), _monomials_between(ring, ideal, lower)
            if free is None:
                cosets.append(_coset_text(ring, v, ideal, lower))
            else:
                pattern = tuple(None if point in free else terms.get(point, ring.zero) for point in points)
                patterns.append(pattern_text(pattern))
        names = [str(monomials.element(point)) for point in points]
        found.append(Cycle(place[points[0]][0] if order else None, names, patterns, cosets))
    return found


def _tiers(
    ring: Ring, classes: Iterable[_Class], stops: Collection[int] | None
) -> Iterator[tuple[list[_Class], Span]]:
    """The classes but {0} in groups, each with the ideal that the later classes fill.

    That ideal lies in the differences of every class of the group, so larger classes come first. The
    groups are as small as can be, unless the ideals must have the orders in `stops`.
    """
    size = ring.algebra.size
    ranked = sorted(classes, key=lambda found: -found[1].order)
    later = 1 + sum(size(ideal) for _, ideal in ranked)
    tier: list[_Class] = []
    lower = ring.algebra.unit_ideal
    for v, ideal in ranked:
        tier.append((v, ideal))
        lower &= ideal
        later -= size(ideal)
        if later == size(lower) and (stops is None or later in stops):
            yield tier, lower
            tier = []


def _monomials_between(ring: Ring, upper: Span, lower: Span) -> list[Point] | None:
    """The monomials of one ideal that are not in a smaller one, if they are a basis of the quotient."""
    if (monomials := ring.monomials) is None:
        return None
    vectors = {point: monomials.element(point).vector for point in monomials.nonzero}
    inside = [[point for point, v in vectors.items() if v in ideal] for ideal in (upper, lower)]
    sizes = [monomials.field.order ** len(points) for points in inside]
    if sizes != [ring.algebra.size(upper), ring.algebra.size(lower)]:
        return None
    return [point for point in inside[0] if point not in inside[1]]


def _generators(ring: Ring, upper: Span, lower: Span) -> list[str]:
    return [str(ring.element(lower.reduce(v))) for v in ring.algebra.ideal_generators(upper, lower)]


def _coset_text(ring: Ring, v: Vector, ideal: Span, lower: Span) -> str:
    member, free = ring.element(ideal.reduce(v)), _generators(ring, ideal, lower)
    return f"{member} + ({', '.join(free)})" if free else str(member)
