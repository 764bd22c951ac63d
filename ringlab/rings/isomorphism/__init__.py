"""Isomorphisms between rings, automorphism groups, and the fiber products that need them."""

from ringlab.rings.isomorphism.automorphisms import AutomorphismGroup as AutomorphismGroup
from ringlab.rings.isomorphism.automorphisms import automorphism_group
from ringlab.rings.isomorphism.decision import IsomorphismVerdict as IsomorphismVerdict
from ringlab.rings.isomorphism.decision import is_isomorphic
from ringlab.rings.isomorphism.fiber_products import fiber_product

__all__ = ["automorphism_group", "fiber_product", "is_isomorphic"]
