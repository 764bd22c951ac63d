"""Enumerating rings, and running a question over them."""

from ringlab.census.asking import search, take_census
from ringlab.census.families import FiniteRings, LocalRings, MonomialRings
from ringlab.census.isomorphism import IsomorphismVerdict, is_isomorphic
from ringlab.census.records import Finding
from ringlab.census.results import Census, SearchResult

__all__ = [
    "Census",
    "Finding",
    "FiniteRings",
    "IsomorphismVerdict",
    "LocalRings",
    "MonomialRings",
    "SearchResult",
    "is_isomorphic",
    "search",
    "take_census",
]
