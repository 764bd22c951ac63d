"""The paper's claims as checks, and HTML pages."""

from ringlab.paper.checking import PaperCheck, check_paper
from ringlab.paper.claims import Claim
from ringlab.paper.ring_page import write_page

__all__ = ["Claim", "PaperCheck", "check_paper", "write_page"]
