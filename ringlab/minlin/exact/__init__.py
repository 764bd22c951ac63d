"""Exact MinLin: reductions, then a search that closes the gap between two bounds on each part."""
