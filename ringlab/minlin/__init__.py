"""Systems of linear equations over a ring, and MinLin: the lightest equations to delete from one."""

from ringlab.minlin.consistency import Consistency, check_consistency
from ringlab.minlin.equations import Equation
from ringlab.minlin.proofs import OptimumProof, prove_optimum
from ringlab.minlin.solutions import Solution
from ringlab.minlin.solving import solve
from ringlab.minlin.systems import System

__all__ = [
    "Consistency",
    "Equation",
    "OptimumProof",
    "Solution",
    "System",
    "check_consistency",
    "prove_optimum",
    "solve",
]
