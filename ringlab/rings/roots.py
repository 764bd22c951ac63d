"""The roots in a ring of a polynomial in one variable."""

from __future__ import annotations

from itertools import chain
from typing import TYPE_CHECKING

from ringlab.algebra.roots import root_cosets
from ringlab.budget import checkpoint, require_within
from ringlab.rings.element import Element

if TYPE_CHECKING:
    from ringlab.rings.base import Ring


def polynomial_roots(ring: Ring, coefficients: object) -> list[Element]:
    """A root is a root in each local factor, so the roots are the sums of one from each."""
    # The reader of text builds rings, so it cannot be imported before `Ring` is.
    from ringlab.rings.text.univariate import coefficient_list

    parts, f = ring.decomposition(), coefficient_list(ring, coefficients)

    # One factor without a root settles the matter, however many roots the others have.
    searches = []
    for projection in parts.projections:
        cosets = root_cosets(projection.target._layers, [projection(c).vector for c in f])
        first = next(cosets, None)
        if first is None:
            return []
        searches.append(chain([first], cosets))

    algebra, roots = ring.algebra, [0]
    for index, factor in enumerate(parts.factors):
        own: list[int] = []
        for a, ideal in searches[index]:
            count = len(own) + factor.algebra.size(ideal)
            require_within("listing", count * len(roots), "the list of roots")
            own += (factor.algebra.add(a, h) for h in factor.algebra.elements(ideal))
        if factor is not ring:
            own = [parts.embed(index, Element(factor, v)).vector for v in own]
        checkpoint()
        roots = [algebra.add(u, v) for u in roots for v in own]
    return [Element(ring, v) for v in sorted(roots)]
