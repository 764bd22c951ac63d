"""Fiber products, for which two rings may first have to be identified."""

from collections.abc import Iterator
from contextlib import suppress
from itertools import islice

from more_itertools import iterate

from ringlab.algebra.vectors import Vector
from ringlab.budget import bounded
from ringlab.errors import InputError, RingMismatchError
from ringlab.markup import shorten
from ringlab.rings import Homomorphism, Ring, as_ring
from ringlab.rings.isomorphism.decision import find_map, local_images
from ringlab.rings.isomorphism.frames import Framed
from ringlab.rings.products import FiberProduct


class _Twisted(Framed):
    """A ring as the target of just those automorphisms that induce one power of Frobenius."""

    def __init__(self, ring: Ring, exponent: int) -> None:
        super().__init__(ring.algebra)
        self._exponent = exponent

    def scalars_like(self, other: Framed) -> Iterator[Vector]:
        yield self.algebra.power(self.field.generator, self.prime**self._exponent)


def _distinct_twists(f: Homomorphism, count: int) -> int:
    """The least j dividing `count` such that an automorphism induces Frobenius^j through f, or `count`."""
    if count > 1 and f.source.is_local() and f.is_surjective():
        framed = Framed(f.source.algebra)
        for j in range(1, count):
            if count % j == 0 and not isinstance(local_images(framed, _Twisted(f.source, j)), str):
                return j
    return count


def _by_names(source: Ring, target: Ring) -> Homomorphism | None:
    """The isomorphism that keeps the names, if there is one. Generators such as x = 0 need no namesake."""
    with suppress(InputError):
        f = Homomorphism(
            source, target, {x: str(a) for x, a in source.names.items() if x not in target.names}
        )
        if source.order == target.order and f.is_injective():
            return f
    return None


def _over_one_field(f: Homomorphism, g: Homomorphism) -> FiberProduct:
    """The fiber product of maps into two fields of one order, if it is the same however they are identified.

    Two identifications differ by a power of Frobenius. Where an automorphism of either source induces that
    power, it is an isomorphism of the products. The remaining ones are built and compared.
    """
    field = f.target
    identification = _by_names(g.target, field) or find_map(g.target, field)
    assert isinstance(identification, Homomorphism)  # Two fields of one order are isomorphic.
    frobenius = Homomorphism(field, field, {x: a**field.characteristic for x, a in field.names.items()})
    count = _distinct_twists(g, _distinct_twists(f, field._filtration.degree))
    first, *others = (
        FiberProduct(f, h) for h in islice(iterate(frobenius.__mul__, identification * g), count)
    )
    for other in others:
        if isinstance(find_map(first, other), str):
            raise InputError(
                "the fiber product depends on how the two fields are identified, so give two homomorphisms "
                f"into one field. For the second ring S and k = {shorten(str(field))}, {_call(first)} and "
                f"{_call(other)} give rings that are not isomorphic. The map of a local ring onto its "
                "residue field is R.projection(R.maximal_ideal())"
            )
    return first


def _call(product: FiberProduct) -> str:
    """How to write the second map."""
    g = product._maps[1]
    return f"Homomorphism(S, k, {shorten(str({x: str(g(a)) for x, a in g.source.names.items()}), 200)})"


def _onto_residue_field(given: object) -> Homomorphism:
    ring = as_ring(given)
    if not ring.is_local():
        raise InputError(
            f"{shorten(str(ring))} is not local, so it has no residue field. Give two homomorphisms"
        )
    return ring.projection(ring.maximal_ideal())


@bounded("building the fiber product")
def fiber_product(f: object, g: object) -> FiberProduct:
    """The ring of pairs (a, b) with f(a) = g(b). Its `projections` give a and b.

    A local ring stands for its map onto its residue field. If the ways to identify two such fields give rings
    that are not isomorphic, it raises `InputError`. The targets of two homomorphisms are identified by the
    names of their generators, where that is possible.

    >>> import ringlab as rl
    >>> fiber_product("GF(2)[x]/(x^3)", "GF(2)[y]/(y^3)") == rl.ring("R_APX")
    True
    >>> R, S = rl.ring("(Z/4)[x]/(x^2)"), rl.ring("Z/8")
    >>> fiber_product(R.projection("x"), S.projection(4))
    (Z/8)[x]/(4*x, x^2)
    """
    first, second = (h if isinstance(h, Homomorphism) else _onto_residue_field(h) for h in (f, g))
    ours, theirs = first.target, second.target
    if first is f and second is g:
        if ours == theirs:
            return FiberProduct(first, second)
        if identification := _by_names(theirs, ours):
            return FiberProduct(first, identification * second)
    if ours.order == theirs.order and ours.is_field() and theirs.is_field():
        return _over_one_field(first, second)
    need = (
        "homomorphisms must have one target"
        if first is f or second is g
        else "residue fields must be isomorphic"
    )
    raise RingMismatchError(f"the two {need}, not {shorten(str(ours))} and {shorten(str(theirs))}")
