"""The properties that only a monomial ring has, each as a verdict with its certificate."""

from collections.abc import Callable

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
from ringlab.certificates.verdict import Verdict
from ringlab.geometry import Combination
from ringlab.geometry.orders import finest_order
from ringlab.properties.cancellations import search_cancellations
from ringlab.properties.staircases import assign_cuts, staircase, z_cuts
from ringlab.rings import Ring


def _mixture(combination: Combination) -> Mixture:
    return Mixture(combination.points, combination.coefficients)


def _fully_convex(ring: Ring) -> Verdict:
    steps = staircase(ring)
    if plane := steps.hyperplane:
        proof = SeparatingHyperplane(*heading(ring), plane.weights, plane.threshold)
        return Verdict.yes("a hyperplane separates N from Z", proof)
    assert steps.common_point
    zero, nonzero = steps.common_point
    point = CommonPoint(*heading(ring), zero.value, _mixture(zero), _mixture(nonzero))
    return Verdict.no("the convex hulls of N and Z meet", point)


def _z_hole_free(ring: Ring) -> Verdict:
    steps = staircase(ring)
    if hole := steps.z_hull.first_hole:
        proof = ZHole(*heading(ring), hole, _mixture(steps.combination(hole)))
        return Verdict.no(f"{steps.monomial(hole)} is a Z-hole", proof)
    return Verdict.yes("no point of N lies in the convex hull of Z", ZCuts(*heading(ring), z_cuts(steps)))


def _n_hole_free(ring: Ring) -> Verdict:
    steps = staircase(ring)
    if hole := steps.n_hull.first_hole:
        proof = NHole(*heading(ring), hole, _mixture(steps.combination(hole)))
        return Verdict.no(f"{steps.monomial(hole)} is an N-hole", proof)
    cuts = assign_cuts(steps.n_hull, steps.generators)
    return Verdict.yes("no point of Z lies in the convex hull of N", NCuts(*heading(ring), cuts))


def _z_one_convex(ring: Ring) -> Verdict:
    steps = staircase(ring)
    if segment := steps.z_segment:
        hole = tuple(map(int, segment.value))
        reason = f"{steps.monomial(hole)} lies between two points of Z"
        return Verdict.no(reason, ZHole(*heading(ring), hole, _mixture(segment)))
    proof = NoSegment(*heading(ring), z_cuts(steps), steps.z_holes)
    return Verdict.yes("no point of N lies between two points of Z", proof)


def _condition_p(ring: Ring) -> Verdict:
    steps = staircase(ring)
    if crossed := steps.parallelogram():
        proof = EqualSums(*heading(ring), crossed.zero, crossed.nonzero)
        return Verdict.no("two points of Z have the same sum as two points of N", proof)
    chain = MonomialChain(*heading(ring), steps.annihilator_classes)
    return Verdict.yes("the annihilators of the monomials form a chain", chain)


def _weak_monomial_order(ring: Ring) -> Verdict:
    steps = staircase(ring)
    if steps.magic_square:
        a, b, c, d = steps.magic_square
        reason = f"{steps.monomial(a)} and {steps.monomial(c)} must each come before the other"
        return Verdict.no(reason, ForcedCycle(*heading(ring), a, c, b, d))
    levels = finest_order(steps).levels
    singletons = sum(1 for level in levels if len(level) == 1)
    reason = f"there is an order with singletons on {singletons} of its {len(levels)} levels"
    return Verdict.yes(reason, OrderLevels(*heading(ring), levels))


SEARCHES: dict[str, Callable[[Ring], Verdict]] = {
    "condition_p": _condition_p,
    "fully_convex": _fully_convex,
    "z_hole_free": _z_hole_free,
    "n_hole_free": _n_hole_free,
    "z_one_convex": _z_one_convex,
    "no_cancellations": search_cancellations,
    "weak_monomial_order": _weak_monomial_order,
}
"""The search for each property. It takes a monomial ring, and runs under the caller's deadline."""
