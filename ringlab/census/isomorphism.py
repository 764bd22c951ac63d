"""Stored pickles look for `IsomorphismVerdict` here. It is defined in `ringlab.isomorphism`."""

from ringlab.isomorphism import IsomorphismVerdict, is_isomorphic

__all__ = ["IsomorphismVerdict", "is_isomorphic"]
