"""The searches, and `classify`, which runs them all."""

from ringlab.properties.classification import (
    annihilator_chain,
    bergen_witness,
    classify,
    find_magic_square,
    find_sum_gadget,
    find_tangle,
    has_majority,
    is_bergen,
    is_helly,
    is_lineal,
)
from ringlab.properties.fibers import fiber_projections
from ringlab.properties.labellings import ThresholdLabelling as ThresholdLabelling
from ringlab.properties.labellings import threshold_labelling
from ringlab.properties.lattices import Lattice, annihilator_lattice, generated_lattice, ideal_lattice
from ringlab.properties.listings import annihilators, magic_squares, tangles
from ringlab.properties.orders import ForcedCycles as ForcedCycles
from ringlab.properties.orders import MonomialOrder as MonomialOrder
from ringlab.properties.orders import (
    check_monomial_order,
    find_monomial_order,
    forced_cycles,
    monomial_order,
    monomial_orders,
)
from ringlab.properties.partitions import OrderPartition, catalog_order, check_partition, find_partition
from ringlab.properties.staircases import Staircase as Staircase
from ringlab.properties.staircases import staircase
from ringlab.properties.zero_divisors import zero_divisor_graph

__all__ = [
    "Lattice",
    "OrderPartition",
    "annihilator_chain",
    "annihilator_lattice",
    "annihilators",
    "bergen_witness",
    "catalog_order",
    "check_monomial_order",
    "check_partition",
    "classify",
    "fiber_projections",
    "find_magic_square",
    "find_monomial_order",
    "find_partition",
    "find_sum_gadget",
    "find_tangle",
    "forced_cycles",
    "generated_lattice",
    "has_majority",
    "ideal_lattice",
    "is_bergen",
    "is_helly",
    "is_lineal",
    "magic_squares",
    "monomial_order",
    "monomial_orders",
    "staircase",
    "tangles",
    "threshold_labelling",
    "zero_divisor_graph",
]
