"""All annihilators, magic squares and tangles of a ring, lazily.

That a list has ended can take far longer to see by listing than by a verdict, so large rings ask for one.
"""

from collections.abc import Iterator
from itertools import product

from ringlab.algebra.howell import Span
from ringlab.algebra.vectors import Vector
from ringlab.budget import checkpoint
from ringlab.certificates import MagicSquare, Tangle
from ringlab.properties.annihilators import local_annihilators
from ringlab.properties.classification import annihilator_chain, is_helly, is_lineal
from ringlab.properties.magic_squares import square_of
from ringlab.properties.tangles import Triples
from ringlab.rings import Element, Ideal, Ring, as_ring

_SMALL = 1024


def _local(local: Ring) -> Iterator[tuple[Vector, Span]]:
    if local.order <= _SMALL or is_lineal(local) != "yes":
        return local_annihilators(local)
    chain = annihilator_chain(local)
    *others, zero = zip((a.vector for a in chain.elements), chain.members(), strict=True)
    return iter([zero, *others])


def annihilators(ring: Ring | str) -> Iterator[tuple[Element, Ideal]]:
    """Lazily, each distinct Ann(a) with one such a.

    >>> list(annihilators("Z/4"))
    [(0, (1)), (1, (0)), (2, (2))]
    """
    ring = as_ring(ring)
    if ring.is_local():
        return ((ring.element(v), Ideal(ring, span)) for v, span in _local(ring))
    parts = ring.decomposition()
    each = [[parts.embed(i, a) for a, _ in annihilators(local)] for i, local in enumerate(parts.factors)]
    return ((a, ring.annihilator(a)) for a in (sum(choice, ring.zero) for choice in product(*each)))


def magic_squares(ring: Ring | str) -> Iterator[MagicSquare]:
    """Lazily, a magic square for each two incomparable annihilators Ann(a) and Ann(c).

    >>> [str(square) for square in magic_squares("Z/6")]
    ['4 · 3 = 0 and 3 · 2 = 0, but 4 · 2 = 2 and 3 · 3 = 3']
    """
    seen: list[tuple[Element, Span]] = []
    for c, right in annihilators(as_ring(ring)):
        for a, left in seen:
            checkpoint()
            if not (left <= right.span or right.span <= left):
                yield square_of(a, left, c, right.span)
        seen.append((c, right.span))


def tangles(ring: Ring | str) -> Iterator[Tangle]:
    """Lazily, a tangle for each three one-element annihilators that have one.

    >>> [(t.a, t.b, t.c) for t in tangles("GF(2)[x,y]/(x^2, y^2)")]
    [(y, x, x + y)]
    """
    ring = as_ring(ring)
    if ring.order > _SMALL and is_helly(ring) == "yes":
        return
    triples = Triples(ring)
    for a, ideal in annihilators(ring):
        yield from triples.with_earlier(triples.annihilator(a.vector, ideal.span))
