"""The constant-factor approximation over any ring with a majority (Theorem H), whole and round by round."""

from ringlab.minlin.majority.approximation import MajorityApproximation as MajorityApproximation
from ringlab.minlin.majority.approximation import approximate, run_rounds
from ringlab.minlin.majority.instances import Instance
from ringlab.minlin.majority.rounds import Round

__all__ = ["Instance", "Round", "approximate", "run_rounds"]
