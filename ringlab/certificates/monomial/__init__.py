"""Certificates about the exponent sets of a monomial ring. Their checks share no code with `geometry`."""

# Importing a kind makes it readable from JSON.
from ringlab.certificates.monomial import cancellations, hulls, orders

__all__ = ["cancellations", "hulls", "orders"]
