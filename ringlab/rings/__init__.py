"""Rings, elements, ideals and homomorphisms, and their text."""

from ringlab.rings.base import Ring
from ringlab.rings.catalog import Catalog, CatalogEntry, catalog, load_catalog
from ringlab.rings.constructions import direct_sum, fiber_product, monomial_ring, quotient_ring, ring
from ringlab.rings.element import Element
from ringlab.rings.homomorphism import Decomposition, Homomorphism
from ringlab.rings.ideal import Coset, Ideal

__all__ = [
    "Catalog",
    "CatalogEntry",
    "Coset",
    "Decomposition",
    "Element",
    "Homomorphism",
    "Ideal",
    "Ring",
    "catalog",
    "direct_sum",
    "fiber_product",
    "load_catalog",
    "monomial_ring",
    "quotient_ring",
    "ring",
]

as_ring = ring
"""`ring`, for functions that have a parameter of that name."""
