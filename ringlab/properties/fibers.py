"""A local ring as a fiber product over its residue field: its maximal ideal as a direct sum of ideals."""

from collections.abc import Sequence

from ringlab.algebra.howell import Span
from ringlab.algebra.vectors import Vector
from ringlab.certificates import Certificate
from ringlab.certificates.complexity import FiberSplitting
from ringlab.certificates.coordinates import ChangeOfVariables
from ringlab.certificates.helly import Distributive
from ringlab.certificates.structure import Factor
from ringlab.errors import InputError
from ringlab.properties.inquiry import Inquiry
from ringlab.properties.searches import SEARCHES
from ringlab.rings import Homomorphism, Ideal, Ring, as_ring


def _split(local: Ring, ideal: Span, v: Vector) -> list[Span]:
    """An element at the top of a lineal summand kills the rest, and what kills the rest is that summand."""
    algebra, structure = local.algebra, local.local
    others = algebra.annihilator([v], ideal)
    own = algebra.annihilator(algebra.ideal_generators(others), ideal)
    # Generators in the socle belong to no summand in particular, so they are left out of both.
    left, right = (
        algebra.ideal(algebra.ideal_generators(part, structure.down(part) + (part & structure.socle)))
        for part in (own, others)
    )
    direct = algebra.size(left & right) == 1 < min(algebra.size(left), algebra.size(right))
    return [left, right] if direct and ideal <= own + others else [ideal]


def fiber_ideals(inquiry: Inquiry) -> list[Ideal]:
    """Ideals with M as their direct sum. If M is a sum of several with lineal factors, so are these.

    Such a ring is Helly, and the annihilator at the top of a factor is no intersection of others. So its
    element is in the proof of Helly, or else the ring is monomial and it is a variable.
    """
    local, proof = inquiry.ring, inquiry.evidence("helly")
    listed = proof.elements if isinstance(proof, Distributive) else ()
    if isinstance(proof, ChangeOfVariables):
        listed = proof.images
    algebra, structure = local.algebra, local.local
    ideals = [structure.radical]
    for a in (*local.radical().generators, *listed):
        ideals = [part for ideal in ideals for part in _split(local, ideal, a.vector)]
    if spare := algebra.ideal_generators(structure.socle, sum(ideals[1:], ideals[0])):
        ideals.append(algebra.ideal(spare))
    return [Ideal(local, span) for span in ideals]


def merged_ideals(ideals: Sequence[Ideal]) -> list[Ideal]:
    """The fewest ideals into which those of a splitting merge, so that Bergen factors stay Bergen.

    An ideal with the square 0 only adds to the socle of another factor. Two others give a magic square.
    """
    flat = [ideal for ideal in ideals if ideal <= ideal.ring.socle()]
    others = [ideal for ideal in ideals if ideal not in flat] or [flat.pop()]
    return [sum(flat, others[0]), *others[1:]]


def projections(ideals: list[Ideal]) -> tuple[Homomorphism, ...]:
    """For each of the ideals, the map that kills the others."""
    return tuple(ideal.ring.projection(*ideals[:i], *ideals[i + 1 :]) for i, ideal in enumerate(ideals))


def bergen_proof(inquiry: Inquiry) -> Certificate | None:
    """The proof that the ring is Bergen, or None if it is not. Undecided is a `LimitError`."""
    inquiry.evidence("bergen")
    return inquiry.proof("bergen")


def bergen_splitting(inquiry: Inquiry) -> FiberSplitting | None:
    """A local ring that is not Bergen as a fiber product of Bergen rings, or None if it is no such product.

    If the ring is lineal, all factors but one only add to the socle, so that one is not Bergen either.
    """
    if inquiry.proof("lineal"):
        return None
    ideals = fiber_ideals(inquiry)
    if len(ideals) == 1:
        return None
    factors = []
    for projection in projections(ideals):
        proof = bergen_proof(inquiry.about(projection.target))
        if proof is None:
            return None
        factors.append(Factor(projection.target, proof))
    return FiberSplitting(tuple(ideals), tuple(factors))


def fiber_projections(ring: Ring | str) -> tuple[Homomorphism, ...]:
    """Maps onto the factors of a local ring as a fiber product over its residue field; one if none is found.

    >>> [f.target for f in fiber_projections("R_APX")]
    [GF(2)[x,y]/(y, x^3), GF(2)[x,y]/(x, y^3)]
    """
    ring = as_ring(ring)
    if not ring.is_local():
        raise InputError("only a local ring has a residue field: split each of its local_factors()")
    return projections(fiber_ideals(Inquiry(ring, SEARCHES)))
