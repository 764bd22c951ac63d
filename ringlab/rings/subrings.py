"""Subrings from their generators."""

from collections.abc import Iterable, Mapping, Set
from numbers import Integral

from ringlab.algebra import quotient
from ringlab.algebra.integers import prime_power, signed
from ringlab.algebra.structure import Algebra
from ringlab.algebra.vectors import Vector
from ringlab.budget import bounded
from ringlab.errors import InputError
from ringlab.rings.base import Ring
from ringlab.rings.constructions import ring as as_ring
from ringlab.rings.conversion import in_order, symbol_name
from ringlab.rings.element import Element
from ringlab.rings.homomorphism import Homomorphism
from ringlab.rings.ideal import Ideal
from ringlab.rings.presentation import Presentation
from ringlab.rings.presented import PresentedRing
from ringlab.rings.tensor_presentations import new_names
from ringlab.rings.text.linear_forms import parse_generators


def presentation_on(algebra: Algebra, generators: Mapping[str, Vector]) -> Presentation:
    """The subring that these named elements generate, as a quotient of a polynomial ring over Z/m."""
    modulus = algebra.space.modulus
    free = Presentation(modulus, written_as_field=prime_power(modulus) == (modulus, 1)).adjoin(generators)
    relations = quotient.subring(algebra, list(generators.values()))[1]
    return free.relate({m: signed(c, modulus) for m, c in f.items()} for f in relations)


def needed_generators(algebra: Algebra, candidates: Iterable[Vector]) -> list[Vector]:
    """The candidates that are not in the subring which the earlier ones generate."""
    needed: list[Vector] = []
    reached = quotient.subring(algebra, needed)[0]
    for v in candidates:
        if v not in reached:
            needed.append(v)
            reached = quotient.subring(algebra, needed)[0]
    return needed


class Subring(PresentedRing):
    """A ring with its `inclusion` in a larger one. See `subring`."""

    def __init__(self, whole: Ring, generators: Mapping[str, Element]) -> None:
        presentation = presentation_on(whole.algebra, {name: a.vector for name, a in generators.items()})
        super().__init__(presentation.with_divisors(whole.local.divisors))
        self.inclusion = Homomorphism._known(self, whole, [generators[name].vector for name in self._labels])


def _as_elements(ring: Ring, generators: object) -> list[Element]:
    if isinstance(generators, str):
        return list(parse_generators(ring, generators))
    if isinstance(generators, Element | Integral):
        return [ring(generators)]
    if isinstance(generators, Ideal):
        return [ring(a) for a in map(generators.ring.element, generators.span.basis) if a]
    if isinstance(generators, Set):
        return sorted(map(ring, generators), key=lambda a: a.vector)
    given = in_order(generators, "the generators")
    are_members = all(isinstance(a, Element) and a.ring == ring for a in given)
    if len(ring.summands) > 1 and isinstance(generators, tuple) and not are_members:
        raise InputError("in a direct sum a tuple may be one element, so give the generators as a list")
    return [ring(a) for a in given]


def _named(ring: Ring, generators: object) -> dict[str, Element]:
    if isinstance(generators, Mapping):
        return {symbol_name(name): ring(a) for name, a in generators.items()}
    names = {a: name for name, a in reversed(list(ring.names.items()))}
    distinct = list(dict.fromkeys(_as_elements(ring, generators)))
    others = [a for a in distinct if a not in names]
    names.update(zip(others, new_names("t", len(others), ring.names), strict=True))
    return {names[a]: a for a in distinct}


def subring(ring: object, generators: object) -> Subring:
    """The least subring that contains 1 and the generators. Its `inclusion` maps it into the ring.

    The generators are a list, or a dict that names them. In a list, the ring's own variables keep their
    names, and the others are t, or t1, t2, ... For a subalgebra over GF(p^k), list alpha too.

    >>> S = subring("GF(2)[x]/(x^6)", ["x^2", "x^3"])
    >>> S, S.inclusion("t1*t2")
    (GF(2)[t1,t2]/(t2^2, t1^2*t2, t1^3), x^5)
    """
    whole = as_ring(ring)
    with bounded("finding the relations of a subring"):
        return Subring(whole, _named(whole, generators))
