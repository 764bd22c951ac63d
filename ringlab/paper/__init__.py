"""The paper's claims as checks, and HTML pages."""

from ringlab.paper.checking import PaperCheck as PaperCheck
from ringlab.paper.checking import check_paper
from ringlab.paper.claims import Claim as Claim
from ringlab.paper.ring_page import write_page

__all__ = ["check_paper", "write_page"]
