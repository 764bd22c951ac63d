"""Certificates about the exponent sets of a monomial ring. Their checks share no code with `geometry`."""
