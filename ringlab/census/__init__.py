"""Running a question over a family of rings."""

from ringlab.census.census_and_search import search, take_census
from ringlab.census.families import FiniteRings, LocalRings, MonomialRings
from ringlab.census.isomorphism import IsomorphismVerdict as IsomorphismVerdict
from ringlab.census.isomorphism import is_isomorphic as is_isomorphic
from ringlab.census.records import Finding
from ringlab.census.results import Census, SearchResult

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
