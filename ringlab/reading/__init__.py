"""Text as tokens and trees, and polynomials as text. It knows no rings."""
