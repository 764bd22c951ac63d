"""Isomorphisms between rings, and automorphism groups."""

from ringlab.isomorphism.automorphisms import AutomorphismGroup, automorphism_group
from ringlab.isomorphism.decision import IsomorphismVerdict, is_isomorphic

__all__ = ["AutomorphismGroup", "IsomorphismVerdict", "automorphism_group", "is_isomorphic"]
