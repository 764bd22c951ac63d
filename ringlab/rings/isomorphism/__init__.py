"""Isomorphisms between rings, and automorphism groups."""

from ringlab.rings.isomorphism.automorphisms import AutomorphismGroup, automorphism_group
from ringlab.rings.isomorphism.decision import IsomorphismVerdict, is_isomorphic

__all__ = ["AutomorphismGroup", "IsomorphismVerdict", "automorphism_group", "is_isomorphic"]
