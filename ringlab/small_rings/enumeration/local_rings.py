"""Every finite commutative local ring of an order, once up to isomorphism, as text."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from functools import cache
from itertools import chain
from typing import NamedTuple

from ringlab.algebra.integers import factor
from ringlab.algebra.quotient import subring
from ringlab.rings.isomorphism.frames import Framed
from ringlab.rings.isomorphism.lifting import find_isomorphism
from ringlab.small_rings.enumeration.extensions import MinimalPresentation, extensions, square_zero
from ringlab.small_rings.enumeration.short_presentations import short_frames

# So many frames of one ring have their relations worked out.
_FRAMES = 4


class Kind(NamedTuple):
    """The local rings of order q^length over GF(q), q = prime^degree, that need so many variables."""

    prime: int
    degree: int
    variables: int
    length: int


def kinds(order: int) -> Iterator[Kind]:
    """The kinds of the local rings of an order, by larger residue field and then by fewer variables."""
    if len(primes := factor(order)) == 1:
        [(prime, exponent)] = primes
        for length in range(1, exponent + 1):
            if exponent % length == 0:
                yield from (Kind(prime, exponent // length, variables, length) for variables in range(length))


class _Invariants(NamedTuple):
    """What the rings of one kind are sorted by. Rings that differ in these are not isomorphic."""

    characteristic: int
    shape: tuple[tuple[int, ...], ...]
    fingerprint: int


def _invariants(ring: Framed, fingerprint: int) -> _Invariants:
    shape = tuple(tuple(numbers) for _, numbers in ring.shape())
    return _Invariants(ring.algebra.space.modulus, shape, fingerprint)


@cache
def _classes(kind: Kind) -> list[list[MinimalPresentation]]:
    """The rings of a kind, in the order of their invariants. Rings with equal invariants share a list.

    Each is an extension of a ring whose length is one less. A ring that arises again is recognised by a
    complete search for an isomorphism, among the few known rings with its invariants.
    """
    if kind.length == kind.variables + 1:
        return [[square_zero(kind.prime, kind.degree, kind.variables)]]
    parents = chain.from_iterable(_classes(kind._replace(length=kind.length - 1)))
    alike: defaultdict[_Invariants, list[MinimalPresentation]] = defaultdict(list)
    for new, fingerprint in chain.from_iterable(map(extensions, parents)):
        known = alike[_invariants(new.framed, fingerprint)]
        for index, old in enumerate(known):
            if find_isomorphism(old.framed, new.framed) is not None:
                known[index] = min(old, new, key=lambda ring: ring.clutter)
                break
        else:
            known.append(new)
    return [alike[invariants] for invariants in sorted(alike)]


def _short_text(ring: MinimalPresentation) -> str:
    """The ring as text, in other variables if those give it fewer terms."""
    if not ring.clutter or ring.framed.degree > 1 or not ring.is_small:
        return ring.text
    others = (
        MinimalPresentation(replace(ring.presentation, relations=tuple(subring(ring.algebra, frame)[1])))
        for frame in short_frames(ring.framed)[:_FRAMES]
    )
    return min([*others, ring], key=lambda other: (other.clutter, len(other.presentation.text()))).text


def texts_of_kind(kind: Kind) -> Iterator[str]:
    """The rings of a kind, by their invariants, and where those agree by their texts."""
    for alike in _classes(kind):
        yield from sorted(map(_short_text, alike), key=lambda text: (len(text), text))


def local_texts(order: int) -> Iterator[str]:
    """The local rings of an order."""
    return chain.from_iterable(map(texts_of_kind, kinds(order)))
