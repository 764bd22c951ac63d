"""The paper's FPT approximation of Min-2-Lin, whole and stage by stage."""

from ringlab.minlin.approximating import project
from ringlab.minlin.bergen.approximation import Approximation as Approximation
from ringlab.minlin.bergen.approximation import approximate, compress
from ringlab.minlin.bergen.branching import (
    branch,
    branch_undecided,
    branch_unsatisfied,
    is_self_satisfiable,
    list_conformal_cuts,
)
from ringlab.minlin.bergen.cuts import closest_cut, conformal_cuts
from ringlab.minlin.bergen.graphs import ClassGraph, class_assignment_graph
from ringlab.minlin.bergen.graphs import Cut as Cut
from ringlab.minlin.bergen.levels import approximation_factor
from ringlab.minlin.bergen.shadows import all_shadows, important_separators, sample_shadow
from ringlab.minlin.bergen.simple import Homogenised, homogenise, next_level
from ringlab.minlin.bergen.simple import Shift as Shift
from ringlab.minlin.bergen.traces import Step
from ringlab.minlin.bergen.traces import Trace as Trace

__all__ = [
    "ClassGraph",
    "Homogenised",
    "Step",
    "all_shadows",
    "approximate",
    "approximation_factor",
    "branch",
    "branch_undecided",
    "branch_unsatisfied",
    "class_assignment_graph",
    "closest_cut",
    "compress",
    "conformal_cuts",
    "homogenise",
    "important_separators",
    "is_self_satisfiable",
    "list_conformal_cuts",
    "next_level",
    "project",
    "sample_shadow",
]
