"""Isomorphisms between rings, and automorphism groups."""

from ringlab.isomorphism.decision import IsomorphismVerdict, is_isomorphic

__all__ = ["IsomorphismVerdict", "is_isomorphic"]
