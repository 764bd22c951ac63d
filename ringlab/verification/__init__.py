"""Checking whole files: reports, searches, censuses and proofs of optima.

`certificates/` checks evidence with no search. This part accounts for everything else that a file says. It
imports a search only when a claim without a certificate has to be computed again.
"""

from ringlab.verification.account import Verification as Verification
from ringlab.verification.file_kinds import verify
from ringlab.verification.reports import load_report
from ringlab.verification.singular import singular_script

__all__ = ["load_report", "singular_script", "verify"]
