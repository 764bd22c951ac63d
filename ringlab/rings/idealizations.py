"""Nagata's idealization of a module."""

from collections.abc import Sequence
from itertools import combinations_with_replacement

from ringlab.algebra.polynomials import Polynomial, shifted, variable
from ringlab.budget import bounded
from ringlab.errors import InputError
from ringlab.markup import shorten
from ringlab.rings.base import Ring
from ringlab.rings.constructions import direct_sum
from ringlab.rings.element import Element
from ringlab.rings.ideal import Ideal
from ringlab.rings.matrices import Matrix, Submodule
from ringlab.rings.presented import PresentedRing
from ringlab.rings.tensor_presentations import new_names


def _idealized(ring: Ring, generators: Sequence[Sequence[Element]], names: Sequence[str]) -> Ring:
    """A variable for each generator. Their products are 0, and each syzygy is a linear relation."""
    if not generators:
        return ring
    assert isinstance(ring, PresentedRing)
    count, one = len(names), (0,) * len(ring._presentation.names)
    pairs = combinations_with_replacement(range(count), 2)
    relations: list[Polynomial] = [{(*one, *shifted(variable(i, count), j)): 1} for i, j in pairs]
    for syzygy in Matrix(ring, generators).transpose().kernel().generators:
        relation = {}
        for i, a in enumerate(syzygy):
            for monomial, c in ring._declared(ring._terms(a.vector)).items():
                relation[(*monomial, *variable(i, count))] = c
        relations.append(relation)
    return PresentedRing(ring._presentation.adjoin(names).relate(relations))


@bounded("building the ring")
def idealization(module: Ideal | Submodule) -> Ring:
    """The ring of pairs (r, m) with (r, m)(s, n) = (rs, rn + sm), also called the trivial extension.

    The module is an ideal, or the kernel or image of a matrix. The new variables e, or e1, e2, ..., stand
    for its `generators`.

    >>> import ringlab as rl
    >>> idealization(rl.ring("Z/8").ideal(2))
    (Z/8)[e]/(e^2, 4*e)
    """
    if isinstance(module, Ideal):
        generators: Sequence[Sequence[Element]] = [[a] for a in module.generators]
    elif isinstance(module, Submodule):
        generators = module.generators
    else:
        raise InputError(
            f"give an ideal, such as R.ideal(1) for R itself, or a submodule, not {shorten(repr(module))}"
        )
    ring = module.ring
    names = new_names("e", len(generators), ring.names)
    summands = []
    for index, summand in enumerate(ring.summands):
        parts = [[a.parts[index] for a in generator] for generator in generators]
        own = {name: part for name, part in zip(names, parts, strict=True) if any(part)}
        summands.append(_idealized(summand, list(own.values()), list(own)))
    return direct_sum(summands)
