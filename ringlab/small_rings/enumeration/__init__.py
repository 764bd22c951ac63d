"""Listing rings, each once: the local rings of an order, and the monomial rings of a dimension.

This part gives texts and exponents. `census/` makes families of them, and runs questions over those.
"""
