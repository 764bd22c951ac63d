"""The kinds of evidence, their JSON and the checker. Nothing here imports a search."""

from ringlab.certificates.base import Certificate
from ringlab.certificates.complexity import Complexity as Complexity
from ringlab.certificates.derivation import Derivation
from ringlab.certificates.helly import Tangle
from ringlab.certificates.lineal import AnnihilatorChain, MagicSquare
from ringlab.certificates.majority import SumGadget
from ringlab.certificates.report import Report
from ringlab.certificates.verdict import Verdict
from ringlab.certificates.witness import BergenWitness

__all__ = [
    "AnnihilatorChain",
    "BergenWitness",
    "Certificate",
    "Derivation",
    "MagicSquare",
    "Report",
    "SumGadget",
    "Tangle",
    "Verdict",
]
