"""The no cancellations property: pq = 0 only if each monomial of p kills each monomial of q."""

from collections.abc import Sequence
from math import gcd

from ringlab.certificates.monomial.base import heading, with_support
from ringlab.certificates.monomial.cancellations import Cancellation, Case, Peeling
from ringlab.errors import LimitError, TimeLimitError
from ringlab.geometry.downsets import Point
from ringlab.geometry.parallelograms import plus
from ringlab.geometry.supports import SupportSearch, peel
from ringlab.properties.staircases import Staircase, staircase, z_cuts
from ringlab.rings import Element, Ring


def search_cancellations(ring: Ring) -> Cancellation | Peeling:
    """Decide the property. Only Z-holes can cancel, and few of them survive peeling to need a search."""
    steps = staircase(ring)
    if steps.z_segment:
        p, q = _telescope(steps, *steps.z_segment.points)
        return Cancellation(*heading(ring), p, q)
    return search_core(steps, *peel(steps.z_hull))


def search_core(steps: Staircase, peeled: Sequence[Point], core: Sequence[Point]) -> Cancellation | Peeling:
    """Look for a cancellation at the Z-holes in `core`, given that the others can be `peeled` in turn."""
    search = SupportSearch(steps, core)
    try:
        for left, _ in search.candidates():
            search.spend((steps.monomials.field.order - 1) ** (len(left) - 1) * steps.dimension)
            if pair := _cancelling(steps, left):
                return Cancellation(*heading(steps.ring), *pair)
    except TimeLimitError:
        raise
    except LimitError as error:
        raise LimitError(
            f"{len(core)} Z-holes could hold a cancellation, and {error.cause}", error.limit
        ) from None
    cases = tuple(Case(*case) for case in search.cases)
    return Peeling(*heading(steps.ring), z_cuts(steps), tuple(peeled), tuple(core), cases)


def _telescope(steps: Staircase, start: Point, end: Point) -> tuple[Element, Element]:
    """Factor the difference of two zero monomials through the points between them (Lemma 62)."""
    gaps = [b - a for a, b in zip(start, end, strict=True)]
    length = gcd(*gaps)
    step = tuple(gap // length for gap in gaps)
    up, down = (tuple(max(sign * entry, 0) for entry in step) for sign in (1, -1))
    monomial = steps.monomials.element
    point, p = tuple(a - d for a, d in zip(start, down, strict=True)), steps.ring.zero
    for _ in range(length):
        point, p = plus(point, step), p + monomial(point)
    return p, monomial(down) - monomial(up)


def _cancelling(steps: Staircase, left: Sequence[Point]) -> tuple[Element, Element] | None:
    """Some p with the support `left` whose annihilator is not a monomial ideal, and a q that shows it."""
    ring, monomials = steps.ring, steps.monomials
    for p in with_support(monomials, left):
        for q in ring.annihilator(p).generators:
            if any(p * monomials.element(point) for point in monomials.terms(q)):
                return p, q
    return None
