"""Isomorphisms between rings, and automorphism groups."""

from ringlab.rings.isomorphism.automorphisms import AutomorphismGroup as AutomorphismGroup
from ringlab.rings.isomorphism.automorphisms import automorphism_group
from ringlab.rings.isomorphism.decision import IsomorphismVerdict as IsomorphismVerdict
from ringlab.rings.isomorphism.decision import is_isomorphic

__all__ = ["automorphism_group", "is_isomorphic"]
