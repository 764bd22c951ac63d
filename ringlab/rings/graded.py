"""The associated graded ring, and the Betti numbers of the residue field."""

from ringlab.algebra.modules import residue_betti_numbers
from ringlab.algebra.polynomials import Polynomial
from ringlab.algebra.standard_basis import StandardBasis, initial_form
from ringlab.algebra.vectors import Vector
from ringlab.budget import bounded, require_within
from ringlab.rings.base import Ring
from ringlab.rings.constructions import direct_sum
from ringlab.rings.constructions import ring as as_ring
from ringlab.rings.conversion import whole_number
from ringlab.rings.presentation import ALPHA, Presentation
from ringlab.rings.presented import PresentedRing
from ringlab.rings.tensor_presentations import unused_name


@bounded("resolving the residue field")
def betti_numbers(ring: object, last: int) -> list[int]:
    """b_0, ..., b_last: the ranks in the minimal free resolution of the residue field k of a local ring.

    b_i is the dimension of Tor_i(k, k). They usually grow exponentially, and the cost grows with them.

    >>> betti_numbers("GF(2)[x,y]/(x^2, y^2)", 4)
    [1, 2, 3, 4, 5]
    """
    built, last = as_ring(ring), whole_number(last, "the index of the last Betti number")
    built._require_local("Betti numbers")
    require_within("listing", last, "the list of Betti numbers")
    return residue_betti_numbers(built.local, last)


def _named_generators(local: Ring) -> dict[str, Vector]:
    """Minimal generators of M. The ring's own variables are preferred, and keep their names."""
    algebra, filtration = local.algebra, local._filtration
    candidates = [(name, a.vector) for name, a in zip(local._gen_labels, local.gens, strict=True)]
    candidates += [("", v) for v in (algebra.integer(filtration.prime), *local.local.radical_generators)]
    reached, named = filtration.power(2), dict[str, Vector]()
    for name, v in candidates:
        if v in local.local.radical and v not in reached:
            reached = algebra.ideal([v], reached)
            if name in ("", ALPHA):
                name = unused_name("t", [*local.names, *named])
            named[name] = v
    return named


def _root_of_field(local: Ring, field: Presentation) -> Vector:
    """An element whose residue is a root of the field's polynomial: the ring's own alpha, if that is one."""
    if field.degree == 1:
        return local.algebra.one
    f = [local.algebra.integer(c) for c in field.minimal_polynomial]
    own = local.names.get(ALPHA, local.zero).vector
    if local.algebra.divide_by_linear(f, own)[1] in local.local.radical:
        return own
    return local._filtration.field.roots(f)[0]


def _graded(local: Ring) -> Ring:
    filtration = local._filtration
    field = Presentation(filtration.prime, filtration.degree, written_as_field=True)
    generators = _named_generators(local)
    basis = StandardBasis(
        local.algebra, filtration.power, _root_of_field(local, field), list(generators.values())
    )
    forms: list[Polynomial] = [initial_form(f) for f in basis.relations]
    if field.degree == 1:
        forms = [{monomial[1:]: c for monomial, c in f.items()} for f in forms]
    return PresentedRing(field.adjoin(generators).relate(forms))


def associated_graded_ring(ring: object) -> Ring:
    """R/M + M/M^2 + M^2/M^3 + ..., presented over the residue field by homogeneous relations.

    Its variables stand for minimal generators of M. Those that are variables of the ring keep their names,
    and the others, such as the prime p, are t, t_2, ... If the ring is not local, M is its radical, and the
    result is the direct sum over its local factors.

    >>> associated_graded_ring("GF(3)[x,y]/(x^2 - y^3, x*y)")
    GF(3)[x,y]/(x^2, x*y, y^4)
    >>> associated_graded_ring("Z/8")
    GF(2)[t]/(t^3)
    """
    built = as_ring(ring)
    with bounded("finding the associated graded ring"):
        return direct_sum([_graded(factor) for factor in built.local_factors()])
