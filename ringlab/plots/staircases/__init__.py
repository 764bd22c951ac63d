"""Pictures of the exponent set of a monomial ring."""
