"""Proofs of optima. The solver's routes find them, and `checker/` imports no solver and no search."""

from ringlab.minlin.proofs.checker.proof import OptimumProof
from ringlab.minlin.proofs.proving import prove_optimum

__all__ = ["OptimumProof", "prove_optimum"]
