"""The evidence on the properties that only a monomial ring has."""

from collections.abc import Callable

from ringlab.certificates import Certificate
from ringlab.certificates.monomial.base import heading
from ringlab.certificates.monomial.hulls import (
    CommonPoint,
    Mixture,
    NCuts,
    NHole,
    NoSegment,
    SeparatingHyperplane,
    ZCuts,
    ZHole,
)
from ringlab.certificates.monomial.orders import EqualSums, ForcedCycle, MonomialChain, OrderLevels
from ringlab.geometry import Combination
from ringlab.geometry.orders import finest_order
from ringlab.properties.cancellations import search_cancellations
from ringlab.properties.staircases import assign_cuts, staircase, z_cuts
from ringlab.rings import Ring


def _mixture(combination: Combination) -> Mixture:
    return Mixture(combination.points, combination.coefficients)


def _fully_convex(ring: Ring) -> Certificate:
    steps = staircase(ring)
    if plane := steps.hyperplane:
        return SeparatingHyperplane(*heading(ring), plane.weights, plane.threshold)
    assert steps.common_point
    zero, nonzero = steps.common_point
    return CommonPoint(*heading(ring), zero.value, _mixture(zero), _mixture(nonzero))


def _z_hole_free(ring: Ring) -> Certificate:
    steps = staircase(ring)
    if hole := steps.z_hull.first_hole:
        return ZHole(*heading(ring), hole, _mixture(steps.combination(hole)))
    return ZCuts(*heading(ring), z_cuts(steps))


def _n_hole_free(ring: Ring) -> Certificate:
    steps = staircase(ring)
    if hole := steps.n_hull.first_hole:
        return NHole(*heading(ring), hole, _mixture(steps.combination(hole)))
    return NCuts(*heading(ring), assign_cuts(steps.n_hull, steps.generators))


def _z_one_convex(ring: Ring) -> Certificate:
    steps = staircase(ring)
    if segment := steps.z_segment:
        return ZHole(*heading(ring), tuple(map(int, segment.value)), _mixture(segment))
    return NoSegment(*heading(ring), z_cuts(steps), steps.z_holes)


def _condition_p(ring: Ring) -> Certificate:
    steps = staircase(ring)
    if crossed := steps.parallelogram():
        return EqualSums(*heading(ring), crossed.zero, crossed.nonzero)
    return MonomialChain(*heading(ring), steps.annihilator_classes)


def _weak_monomial_order(ring: Ring) -> Certificate:
    steps = staircase(ring)
    if steps.magic_square:
        a, b, c, d = steps.magic_square
        return ForcedCycle(*heading(ring), a, c, b, d)
    return OrderLevels(*heading(ring), finest_order(steps).levels)


SEARCHES: dict[str, Callable[[Ring], Certificate]] = {
    "condition_p": _condition_p,
    "fully_convex": _fully_convex,
    "z_hole_free": _z_hole_free,
    "n_hole_free": _n_hole_free,
    "z_one_convex": _z_one_convex,
    "no_cancellations": search_cancellations,
    "weak_monomial_order": _weak_monomial_order,
}
"""The search for each property. It takes a monomial ring, and runs under the caller's deadline."""
