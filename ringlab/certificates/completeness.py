"""The check that a list of ideals holds every one-element annihilator of a local ring."""

from collections.abc import Container
from itertools import islice, pairwise

from ringlab.algebra.bilinear import zero_divisors
from ringlab.algebra.howell import Span
from ringlab.algebra.residue import Layer, ResidueField
from ringlab.algebra.vectors import Vector
from ringlab.budget import Work, checkpoint, require_within
from ringlab.certificates.base import require
from ringlab.errors import UnverifiedError
from ringlab.rings import Ideal, Ring

# Up to this order the checker goes through the principal ideals, and so shares no argument with the search.
_MOST_LISTED = 4096
# The random sections of an elimination are unlucky with a chance of about 1/q.
_TRIES = 8


Family = dict[Span, list[Span]]
"""Ideals, smallest first, each with those just below it."""


def check_complete(ring: Ring, family: Family) -> None:
    """Every one-element annihilator is in the family."""
    if ring.order <= _MOST_LISTED:
        check_listed(ring, family)
        return
    if ring.is_chain() and ring.local.residue_order ** (len(family) - 1) == ring.order:
        return  # The family then holds every ideal.
    for member, lower in family.items():
        if lower:
            _check_member(ring, member, lower, family)


def _check_member(ring: Ring, member: Span, lower: list[Span], family: Container[Span]) -> None:
    """Each element a of A = `member` lies in a lower member, or has the annihilator B = Ann(A).

    If a kills an element outside B, then it kills one in (B : M) outside B. Whether it does depends only on
    its line in A/MA, and only on the line of that element in (B : M)/B. So it is enough to try the lines of
    the smaller of these two spaces.
    """
    algebra, local = ring.algebra, ring.local
    dual = algebra.annihilator(algebra.ideal_generators(member))
    require(dual in family, f"the annihilator {Ideal(ring, dual)} is missing")
    below, above = local.down(member), local.up(dual)
    whole_lines = [part for part in lower if below <= part]
    # The elements of MA are on no line, and they kill all of (B : M).
    require(whole_lines, f"Ann({ring.element(above.outside(dual))}) is missing")
    sizes = member.order // below.order, above.order // dual.order
    require_within("listing", min(sizes) // local.residue_order, "the number of elements to try in a layer")
    if sizes[0] <= sizes[1]:
        for a in local.lines(member, below):
            checkpoint()
            if not any(a in part for part in whole_lines):
                killed = algebra.annihilator([a], above)
                require(killed == dual, f"Ann({ring.element(a)}) is missing")
    else:
        for u in local.lines(above, dual):
            checkpoint()
            killers = algebra.annihilator([u], member)
            require(any(killers <= part for part in whole_lines), f"Ann({ring.element(u)}) is missing")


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


def check_by_elimination(ring: Ring, family: Family) -> None:
    """Every Ann(a) is in a family of ideals that holds 0 and R and is closed under intersection.

    Let A be the least member that holds a, and B = Ann(A). If a kills more than B, it kills some u in (B : M)
    outside B, and so lies in A ∩ Ann(u). It is enough that each such a lies in a smaller member. The
    elimination gives finitely many u that cover the rest, and each A ∩ Ann(u) is checked.
    """
    algebra, field = ring.algebra, ResidueField(ring.local)
    socle = Layer(ring.local.socle, algebra.zero_ideal)
    for member, parts in islice(family.items(), 1, None):
        dual = algebra.annihilator(algebra.ideal_generators(member))
        if dual not in family:
            require(False, f"the annihilator of {Ideal(ring, member)} is missing")
        above = ring.local.up(dual)
        killed_by_all = algebra.annihilator(algebra.ideal_generators(above, dual), member)
        left, right = Layer(member, killed_by_all), Layer(above, dual)
        _require_covered(ring, member, parts, above.outside(dual))
        for seed in range(_TRIES):
            work = Work("the elimination")
            found = zero_divisors(field, left, right, socle, work, avoided=parts, seed=seed)
            for _, u in found.pairs:
                _require_covered(ring, member, parts, u)
            if found.complete:
                break
        else:
            raise UnverifiedError(f"the elimination does not settle the elements of {Ideal(ring, member)}")


def _require_covered(ring: Ring, member: Span, parts: list[Span], u: Vector) -> None:
    killed = ring.algebra.annihilator([u], member)
    if not any(killed <= part for part in parts):
        require(False, f"Ann({ring.element(u)}) is missing")
