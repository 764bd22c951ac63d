"""Consistency of linear equations over a ring, by elimination in each local factor. Knows no weights."""
