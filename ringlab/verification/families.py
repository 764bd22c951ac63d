"""The family of rings that a census or a search says it went through."""

from collections import defaultdict
from collections.abc import Hashable, Sequence
from itertools import combinations
from operator import mul

from ringlab.budget import checkpoint
from ringlab.certificates.base import require
from ringlab.errors import CertificateError, UnverifiedError
from ringlab.geometry import ExponentSet
from ringlab.jsonfiles import Json, fields, require_value, shown, typed, with_keys
from ringlab.markup import shorten
from ringlab.rings import Ring
from ringlab.rings.isomorphism import is_isomorphic
from ringlab.rings.isomorphism.frames import Framed
from ringlab.rings.monomials import Monomials
from ringlab.rings.printed import read_ring
from ringlab.small_rings.census.families import (
    Family,
    FiniteRings,
    GivenRings,
    LocalRings,
    MonomialRings,
)
from ringlab.verification.entries import Entry

_BY_ORDER = {family.kind: family for family in (LocalRings, FiniteRings, GivenRings)}


def read_family(definition: Json) -> Family:
    """The family that `Family.to_dict` gave."""
    stated = definition.get("sizes")
    sizes: Sequence[int]
    if isinstance(stated, dict):
        first, last = fields(stated, "'sizes'", **{"from": int, "to": int})
        sizes = range(first, last + 1)
    else:
        sizes = typed(stated, list[int], "'sizes'")
    require(sizes, "there is no size")
    kind = typed(definition.get("kind"), str, "'kind'")
    family: Family
    if kind in _BY_ORDER:
        family = _BY_ORDER[kind](sizes)
    else:
        require(kind == MonomialRings.kind, f"ringlab has no family of the kind {shown(kind)}")
        family = MonomialRings(
            sizes,
            variables=definition.get("variables"),
            field=read_ring(typed(definition.get("field"), str, "'field'")),
            labelled=bool(definition.get("labelled")),
            condition_p=bool(definition.get("condition_p")),
            weights=definition.get("weights") or None,
        )
        family._midpoints = bool(definition.get("midpoints"))
    written = family.to_dict()
    for key, value in with_keys(definition, "it", written).items():
        require_value(value, written[key], repr(key))
    return family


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
    points = ExponentSet(monomials.nonzero)
    if family.condition_p:
        require(points.meets_condition_p, "it does not meet Condition P")
    if family.weights:
        heaviest = max(sum(map(mul, family.weights, point)) for point in monomials.nonzero)
        lightest = min(sum(map(mul, family.weights, point)) for point in monomials.generators)
        lightest = min([lightest, *family.weights[variables:]])
        require(heaviest <= lightest, "its non-zero monomials are not the lightest")
    if not family._midpoints:
        has_midpoint = any(map(points.z_hull.halves, points.corners))
        require(not has_midpoint, "it has a non-zero monomial midway between two zero ones")
    return len(monomials.nonzero)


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
