"""Rings, elements, ideals and homomorphisms, and their text."""

from ringlab.rings import pickling  # noqa: F401 - importing it makes rings storable
from ringlab.rings.base import Ring
from ringlab.rings.base_change import change_field, group_ring, tensor_product
from ringlab.rings.catalog import CatalogEntry as CatalogEntry
from ringlab.rings.constructions import direct_sum, monomial_ring, quotient_ring, ring
from ringlab.rings.element import Element
from ringlab.rings.exports import export
from ringlab.rings.from_tables import ring_from_tables
from ringlab.rings.graded import associated_graded_ring, betti_numbers
from ringlab.rings.groups import AbelianGroup as AbelianGroup
from ringlab.rings.homomorphism import Decomposition as Decomposition
from ringlab.rings.homomorphism import Homomorphism
from ringlab.rings.ideal import Coset, Ideal
from ringlab.rings.idealizations import idealization
from ringlab.rings.matrices import Matrix
from ringlab.rings.matrices import Submodule as Submodule
from ringlab.rings.subrings import subring

__all__ = [
    "Coset",
    "Element",
    "Homomorphism",
    "Ideal",
    "Matrix",
    "Ring",
    "associated_graded_ring",
    "betti_numbers",
    "change_field",
    "direct_sum",
    "export",
    "group_ring",
    "idealization",
    "monomial_ring",
    "quotient_ring",
    "ring",
    "ring_from_tables",
    "subring",
    "tensor_product",
]

Homomorphism._as_ring = ring

as_ring = ring
"""`ring`, for functions that have a parameter of that name."""
