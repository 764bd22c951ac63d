"""The constant-factor approximation over any ring with a majority (Theorem H), whole and round by round."""

from ringlab.minlin.majority.approximation import MajorityApproximation, approximate, run_rounds
from ringlab.minlin.majority.instances import Instance
from ringlab.minlin.majority.rounds import Round

__all__ = ["Instance", "MajorityApproximation", "Round", "approximate", "run_rounds"]
