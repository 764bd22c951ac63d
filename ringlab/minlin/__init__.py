"""Systems of linear equations over a ring, and MinLin: the lightest equations to delete from one."""

from ringlab.minlin.all_optima import Backbone, backbone, optima
from ringlab.minlin.clashes import minimal_clashes
from ringlab.minlin.consistency import Consistency, check_consistency
from ringlab.minlin.equations import Equation
from ringlab.minlin.planted import random_system
from ringlab.minlin.proofs import OptimumProof, prove_optimum
from ringlab.minlin.relations import Relation as Relation
from ringlab.minlin.solutions import Solution
from ringlab.minlin.solving import solve
from ringlab.minlin.systems import System

__all__ = [
    "Backbone",
    "Consistency",
    "Equation",
    "OptimumProof",
    "Solution",
    "System",
    "backbone",
    "check_consistency",
    "minimal_clashes",
    "optima",
    "prove_optimum",
    "random_system",
    "solve",
]
