"""The one-element annihilators of a ring, without listing its elements."""

from collections.abc import Iterator
from itertools import pairwise

from more_itertools import unique_everseen

from ringlab.algebra.howell import Span
from ringlab.algebra.vectors import Vector
from ringlab.budget import checkpoint, require_within
from ringlab.rings import Ring


def terms(local: Ring) -> list[Vector]:
    """An element for each step of a composition series. Any element is a sum of these times units."""
    steps = pairwise(local.local.composition_series)
    return [local.algebra.reduce(upper.outside(lower)) for upper, lower in steps]


def _candidates(local: Ring) -> Iterator[Vector]:
    """Elements among which each annihilator occurs, those of few terms first.

    An entry (a, i) of the queue stands for a + series[i].
    """
    algebra, series, leads = local.algebra, local.local.composition_series, terms(local)
    yield from (0, *leads)
    killers = [algebra.zero_ideal]
    for ideal in series[1:]:
        killers.append(algebra.annihilator(algebra.ideal_generators(ideal)))
    queue = [(a, i + 1) for i, a in enumerate(leads)]
    for a, start in queue:
        multiples = [algebra.multiply(m, a) for m in local.local.radical_generators]
        below, almost = algebra.ideal(multiples), algebra.annihilator(multiples)
        for i in range(start, len(leads)):
            checkpoint()
            # Only what takes a into the socle could kill a + f and not a. If that kills f, nothing changes.
            if almost <= killers[i]:
                break
            # If M*a covers the step, then a plus the step is a unit multiple of a, up to later steps.
            if leads[i] not in below + series[i + 1]:
                for step in filter(None, series[i].transversal(series[i + 1])):
                    yield (b := algebra.add(a, step))
                    queue.append((b, i + 1))
                    require_within("listing", len(queue), "the number of elements to try")


def local_annihilators(local: Ring) -> Iterator[tuple[Vector, Span]]:
    """Each one-element annihilator of a local ring once, with its element."""
    found = ((v, local.algebra.annihilator([v])) for v in _candidates(local))
    return unique_everseen(found, key=lambda pair: pair[1])
