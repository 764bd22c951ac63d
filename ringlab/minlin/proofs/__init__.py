"""Proofs of optima. `search/` finds them with any means; `checker/` imports no solver and no search."""

from ringlab.minlin.proofs.checker.proof import OptimumProof
from ringlab.minlin.proofs.search.proving import prove_optimum

__all__ = ["OptimumProof", "prove_optimum"]
