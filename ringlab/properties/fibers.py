"""A local ring as a fiber product over its residue field: its maximal ideal as a direct sum of ideals."""

from collections.abc import Iterator
from math import prod

from ringlab.algebra.vectors import Vector
from ringlab.errors import InputError
from ringlab.properties.annihilators import local_annihilators
from ringlab.rings import Homomorphism, Ideal, Ring, as_ring


def _candidates(local: Ring) -> Iterator[Vector]:
    yield from (a.vector for a in local.radical().generators)
    if local.monomials is None:  # A monomial ring splits along its variables, if at all.
        yield from (v for v, _ in local_annihilators(local))


def fiber_ideals(local: Ring) -> list[Ideal]:
    """Ideals with M as their direct sum. Every lineal factor that can be split off is.

    An element a at the top of such a factor kills all the others, and AnnAnn(a) is the factor plus the socle.
    """
    algebra, structure = local.algebra, local.local
    socle, rest, ideals = structure.socle, structure.radical, []
    for v in _candidates(local):
        others = algebra.annihilator([v], rest)
        own = algebra.annihilator(algebra.ideal_generators(others), rest)
        # Generators in the socle belong to no factor in particular, so they are left to the end.
        parts = [
            algebra.ideal(algebra.ideal_generators(p, structure.down(p) + (p & socle))) for p in (own, others)
        ]
        sizes = [algebra.size(part) for part in parts]
        if min(sizes) > 1 and rest <= own + others and prod(sizes) == algebra.size(parts[0] + parts[1]):
            ideals.append(parts[0])
            rest = parts[1]
    if ideals:
        ideals.append(rest)
        ideals.append(algebra.ideal(algebra.ideal_generators(structure.radical, sum(ideals[1:], ideals[0]))))
    return [Ideal(local, span) for span in ideals if algebra.size(span) > 1] or [local.radical()]


def projections(ideals: list[Ideal]) -> tuple[Homomorphism, ...]:
    """For each of the ideals, the map that kills the others."""
    return tuple(ideal.ring.projection(*ideals[:i], *ideals[i + 1 :]) for i, ideal in enumerate(ideals))


def fiber_projections(ring: Ring | str) -> tuple[Homomorphism, ...]:
    """Maps onto the factors of a local ring as a fiber product over its residue field; one if none splits off.

    >>> [f.target for f in fiber_projections("R_APX")]
    [GF(2)[x,y]/(y, x^3), GF(2)[x,y]/(x, y^3)]
    """
    ring = as_ring(ring)
    if not ring.is_local():
        raise InputError("only a local ring has a residue field: split each of its local_factors()")
    return projections(fiber_ideals(ring))
