"""Running a question over a family of rings."""

from ringlab.small_rings.census.census_and_search import search, take_census
from ringlab.small_rings.census.families import FiniteRings, LocalRings, MonomialRings
from ringlab.small_rings.census.records import Finding
from ringlab.small_rings.census.results import Census, SearchResult

__all__ = [
    "Census",
    "Finding",
    "FiniteRings",
    "LocalRings",
    "MonomialRings",
    "SearchResult",
    "search",
    "take_census",
]
