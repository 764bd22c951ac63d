"""The paper's hardness reductions, each with maps that carry solutions both ways."""

from ringlab.minlin.reductions.base import Reduction as Reduction
from ringlab.minlin.reductions.csp import BinaryCSP, CSPToBipartite, CSPToPairedCut
from ringlab.minlin.reductions.groups import DecodingToMin3Lin, Min3LinToGroup
from ringlab.minlin.reductions.paired_cut import PairedMinCut, approximate_paired_min_cut
from ringlab.minlin.reductions.squares import PairedCutToMin2Lin
from ringlab.minlin.reductions.tangles import Min3LinToMin2Lin

__all__ = [
    "BinaryCSP",
    "CSPToBipartite",
    "CSPToPairedCut",
    "DecodingToMin3Lin",
    "Min3LinToGroup",
    "Min3LinToMin2Lin",
    "PairedCutToMin2Lin",
    "PairedMinCut",
    "approximate_paired_min_cut",
]
