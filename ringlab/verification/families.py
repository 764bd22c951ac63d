"""The family of rings that a census or a search says it went through."""

import re
from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence
from itertools import combinations, combinations_with_replacement
from operator import add, mul

from ringlab.budget import checkpoint
from ringlab.certificates.base import require
from ringlab.errors import CertificateError, InputError, UnverifiedError
from ringlab.geometry import ExponentSet
from ringlab.jsonfiles import shown
from ringlab.markup import shorten
from ringlab.rings import Ring
from ringlab.rings.isomorphism import is_isomorphic
from ringlab.rings.isomorphism.filtration import Framed
from ringlab.rings.monomials import Monomials
from ringlab.small_rings.census.families import (
    Family,
    FiniteRings,
    LocalRings,
    MonomialRings,
    Seed,
    sizes_text,
)
from ringlab.verification.entries import Entry


class GivenRings(Family):
    """A list of rings that a user gave. A file knows only their orders."""

    def __init__(self, sizes: Sequence[int]) -> None:
        self.sizes = sizes

    def seeds(self, size: int) -> Iterator[Seed]:
        raise InputError("the file does not hold the list of rings that was given")

    def describe(self, sizes: str) -> str:
        return f"the given rings of order {sizes}"


_BY_ORDER = (
    (re.compile(r"the local rings of order (?P<sizes>.+), up to isomorphism"), LocalRings),
    (re.compile(r"all rings of order (?P<sizes>.+), up to isomorphism"), FiniteRings),
    (re.compile(r"the given rings of order (?P<sizes>.+)"), GivenRings),
)
_MONOMIAL = re.compile(
    r"the monomial rings over (?P<field>.+?) of dimension (?P<sizes>.+?) in "
    r"(?:any number of variables|(?:at most )?(?P<variables>[0-9]{1,9}) variables?"
    r"|variables of weights (?P<weights>[0-9, ]{1,4000}[0-9]))"
    r"(?P<condition_p> that meet Condition P)?"
    r"(?P<midway> with no non-zero monomial midway between two zero ones)?"
    r", (?:up to renaming|(?P<labelled>labelled))"
)
_NUMBER = "[0-9]{1,600}"


def read_family(text: str, examined: Sequence[int]) -> tuple[Family, str]:
    """The family that a text describes, and the words for its sizes.

    Where those words are cut short, the family has just the sizes that were `examined`.
    """
    for pattern, kind in _BY_ORDER:
        if match := pattern.fullmatch(text):
            return kind(_sizes(match["sizes"], examined)), match["sizes"]
    match = _MONOMIAL.fullmatch(text)
    if match is None:
        raise CertificateError(f"ringlab has no family called {shown(text)}")
    family = MonomialRings(
        _sizes(match["sizes"], examined),
        variables=int(match["variables"]) if match["variables"] else None,
        field=match["field"],
        labelled=bool(match["labelled"]),
        condition_p=bool(match["condition_p"]),
        weights=map(int, re.findall("[0-9]+", match["weights"])) if match["weights"] else None,
    )
    family._midpoints = not match["midway"]
    return family, match["sizes"]


def _sizes(text: str, examined: Sequence[int]) -> Sequence[int]:
    if run := re.fullmatch(f"({_NUMBER}) to ({_NUMBER})", text):
        return range(int(run[1]), int(run[2]) + 1)
    if re.fullmatch(f"{_NUMBER}(, {_NUMBER})*", text):
        return sorted({int(size) for size in text.split(", ")})
    require(examined, "the file has no rows")
    return examined


def names_its_sizes(family: Family, words: str) -> bool:
    """Whether the words for the sizes are those of exactly the family's sizes."""
    return bool(family.sizes) and sizes_text(family.sizes) == words


def size_in(family: Family, ring: Ring) -> int:
    """The order or the dimension of a ring, which must be of the family's kind."""
    if isinstance(family, MonomialRings):
        return _dimension_in(family, ring)
    if type(family) is LocalRings:
        require(ring.is_local(), "it is not local, and the family is")
    return ring.order


def _dimension_in(family: MonomialRings, ring: Ring) -> int:
    """The dimension of a ring, which must meet each condition that defines the monomial family."""
    monomials = ring.monomials
    if monomials is None or monomials.field != family.field:
        raise CertificateError(f"it is not a monomial ring over {family.field}")
    variables = len(monomials.variables)
    if family.labelled:
        require(variables == family.variables, f"it is not written in {family.variables} variables")
    elif family.variables is not None:
        require(variables <= family.variables, f"it has more than {family.variables} variables")
    if family.condition_p:
        require(ExponentSet(monomials.nonzero).meets_condition_p, "it does not meet Condition P")
    if family.weights:
        heaviest = max(sum(map(mul, family.weights, point)) for point in monomials.nonzero)
        lightest = min(sum(map(mul, family.weights, point)) for point in monomials.generators)
        lightest = min([lightest, *family.weights[variables:]])
        require(heaviest <= lightest, "its non-zero monomials are not the lightest")
    if not family._midpoints:
        require(not _has_a_midpoint(monomials), "it has a non-zero monomial midway between two zero ones")
    return len(monomials.nonzero)


def _has_a_midpoint(monomials: Monomials) -> bool:
    """Two zero monomials with the product m^2 are multiples of two generators whose product divides m^2."""
    doubles = [[2 * e for e in point] for point in monomials.nonzero]
    for first, second in combinations_with_replacement(monomials.generators, 2):
        checkpoint()
        product = list(map(add, first, second))
        if any(all(a <= b for a, b in zip(product, double, strict=True)) for double in doubles):
            return True
    return False


def require_distinct(family: Family, entries: Sequence[Entry]) -> None:
    """No two entries may be the same member of the family. Only those with equal invariants are compared."""
    alike: dict[Hashable, list[Entry]] = defaultdict(list)
    for entry in entries:
        checkpoint()
        alike[_invariants(family, entry.ring)].append(entry)
    for group in alike.values():
        for first, second in combinations(group, 2):
            checkpoint()
            require(
                not _are_the_same(family, first.ring, second.ring),
                f"{first.place} and {second.place} are the same ring, {shorten(str(first.ring))}",
            )


def _invariants(family: Family, ring: Ring) -> Hashable:
    if not isinstance(family, MonomialRings):
        shapes = [list(Framed(local.algebra).shape()) for local in ring.local_factors()]
        return ring.order, ring.characteristic, tuple(sorted(map(repr, shapes)))
    assert ring.monomials is not None
    points = ring.monomials.nonzero
    if family.labelled:
        return points
    return tuple(sorted(tuple(sorted(filter(None, point))) for point in points))


def _are_the_same(family: Family, first: Ring, second: Ring) -> bool:
    if isinstance(family, MonomialRings):
        assert first.monomials is not None and second.monomials is not None
        return family.labelled or _differ_by_renaming(first.monomials, second.monomials)
    verdict = is_isomorphic(first, second)
    if verdict.answer == "undecided":
        raise UnverifiedError(f"two of the rings could not be told apart: {verdict.reason}")
    return bool(verdict)


def _differ_by_renaming(first: Monomials, second: Monomials) -> bool:
    """Join each non-zero monomial to its variables, with the exponents as labels, and compare the graphs."""
    import networkx as nx

    graphs = []
    for monomials in (first, second):
        graph = nx.DiGraph()
        for point in monomials.nonzero:
            graph.add_edges_from((i, point, {"exponent": e}) for i, e in enumerate(point) if e)
        graphs.append(graph)
    return bool(nx.is_isomorphic(*graphs, edge_match=dict.__eq__))
