"""Enumerating rings, and running a question over them."""

from ringlab.census.families import FiniteRings, LocalRings, MonomialRings
from ringlab.census.isomorphism import IsomorphismVerdict, is_isomorphic

__all__ = ["FiniteRings", "IsomorphismVerdict", "LocalRings", "MonomialRings", "is_isomorphic"]
