"""A second opinion: a report's evidence as a script for the computer algebra system Singular."""

from ringlab.verification.singular.reports import singular_script

__all__ = ["singular_script"]
