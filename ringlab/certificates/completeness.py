"""The check that a list of ideals holds every one-element annihilator of a local ring."""

from collections.abc import Container
from itertools import pairwise

from ringlab.algebra.howell import Span
from ringlab.algebra.pairing import Pairing
from ringlab.algebra.vectors import Vector
from ringlab.budget import require_within
from ringlab.certificates.base import require
from ringlab.rings import Ideal, Ring

# Up to this order the checker goes through the principal ideals, and so shares no argument with the search.
_MOST_LISTED = 4096


def check_complete(ring: Ring, family: dict[Span, list[Span]]) -> None:
    """Every one-element annihilator is in the family, which maps each member to those just below it."""
    if ring.order <= _MOST_LISTED:
        check_listed(ring, family)
        return
    for member, lower in family.items():
        pairing = Pairing(ring.local, member)
        require(pairing.dual in family, f"the annihilator {Ideal(ring, pairing.dual)} is missing")
        if lower and (stray := pairing.stray(lower)):
            require(False, f"Ann({ring.element(stray[0])}) is missing")


def check_listed(ring: Ring, listed: Container[Span]) -> None:
    for v in _up_to_units(ring):
        if ring.algebra.annihilator([v]) not in listed:
            require(False, f"Ann({ring.element(v)}) is missing")


def _up_to_units(ring: Ring) -> list[Vector]:
    """An element of each principal ideal, without the socle terms that change no annihilator."""
    algebra, series = ring.algebra, ring.local.composition_series
    found: list[Vector] = []
    for upper, lower in pairwise(series):
        if not upper <= ring.local.socle:
            # Where M*a covers this step, the elements a + step are unit multiples of a, modulo the next.
            free = [a for a in found if not upper <= algebra.ideal(_times_radical(ring, a), lower)]
            require_within(
                "listing", len(found) + len(free) * (upper.order // lower.order), "the list of elements"
            )
            found += [algebra.add(a, step) for a in free for step in upper.transversal(lower) if step]
        found.append(algebra.reduce(upper.outside(lower)))
    return [0, *found]


def _times_radical(ring: Ring, a: Vector) -> list[Vector]:
    return [ring.algebra.multiply(m, a) for m in ring.local.radical_generators]
