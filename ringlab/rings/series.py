"""Finite quotients of power series rings, as quotients of polynomial rings."""

from collections.abc import Sequence
from dataclasses import replace
from math import prod

from ringlab.algebra.polynomials import Polynomial, shifted
from ringlab.budget import checkpoint, current_limits
from ringlab.errors import LimitError, TimeLimitError, located
from ringlab.rings.presentation import Presentation
from ringlab.rings.presented import InfiniteRingError, PresentedRing


def completed(presentation: Presentation, series: Sequence[str]) -> Presentation:
    """A presentation of the ring in which the variables `series` are those of a power series ring.

    Let J(n) be the ideal of their n-th powers. Modulo J(n), power series are polynomials. If J(n - 1)
    vanishes modulo the relations and J(n), then by Nakayama's lemma it vanishes modulo the relations alone,
    and that quotient is the whole ring. So n doubles until this happens, or until the quotient is larger
    than a finite ring with such relations can be. The same ring is the localisation at the origin.
    """
    places = [presentation.names.index(name) for name in series]
    one = (0,) * len(presentation.names)
    n = 2
    while True:
        powers = [{shifted(one, place, n): 1} for place in places]
        try:
            ring = PresentedRing(presentation.relate(powers))
        except TimeLimitError:
            raise
        except LimitError as error:
            raise located(error, "this quotient of a power series ring is infinite, or else") from None
        unbounded = [name for name in series if ring.names[name] ** (n - 1)]
        if not unbounded:
            return _shortest(presentation, ring, series)
        if _is_infinite(presentation, ring, places):
            raise InfiniteRingError(
                f"the ring is infinite: no relation bounds the powers of {' or '.join(unbounded)}"
            )
        # The last try is the largest that a ring within the limit can need.
        most = current_limits().dimension
        n = most if n < most < 2 * n else 2 * n


def _is_infinite(presentation: Presentation, quotient: PresentedRing, places: Sequence[int]) -> bool:
    """Whether the ring is certainly infinite, given a quotient of it that is not the zero ring."""
    relations = [f for f in presentation.all_relations() if f]
    if presentation.modulus:
        relations = [f for f in relations if any(map(any, f))]
    # By Krull's theorem, each relation lowers the dimension by at most 1, and Z has dimension 1.
    krull_dimension = len(presentation.names) if presentation.modulus else len(presentation.names) + 1
    if len(relations) < krull_dimension:
        return True
    # If no relation has a term free of the other series variables, all of them vanish along this axis.
    for place in places:
        others = [other for other in places if other != place]
        if not any(all(m[other] == 0 for other in others) for f in relations for m in f):
            return True
    if presentation.modulus == 0:
        return False
    # By Bézout's theorem, the product of the largest degrees bounds the dimension modulo each prime.
    degrees = sorted((max(map(sum, f)) for f in relations), reverse=True)
    dimension = prod(degrees[: len(presentation.names)])
    return dimension < quotient.order.bit_length() and quotient.order > presentation.modulus**dimension


def _shortest(presentation: Presentation, ring: PresentedRing, series: Sequence[str]) -> Presentation:
    """The given relations with the least vanishing power of each variable, or the basis if it is shorter."""
    one = (0,) * len(presentation.names)
    relations: list[Polynomial] = list(presentation.relations)
    for name in series:
        power, exponent = ring.names[name], 1
        while power:
            checkpoint()
            power, exponent = ring.names[name] * power, exponent + 1
        vanishing = {shifted(one, presentation.names.index(name), exponent): 1}
        if vanishing not in relations:
            relations.append(vanishing)
    shortest = min(relations, ring._reduced_relations(ring._basis), key=lambda choice: sum(map(len, choice)))
    return replace(ring._presentation, relations=tuple(shortest))
