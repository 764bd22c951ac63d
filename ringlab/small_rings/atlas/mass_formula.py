"""A second count of the local rings, by a mass formula. docs/research/examples.md derives it.

P is the ring of power series in d variables over the Witt vectors of GF(q), and m is its maximal ideal. The
local rings that need d variables are the quotients of P by the ideals inside (m^2, p).
"""

from collections.abc import Callable, Iterable, Iterator
from fractions import Fraction
from math import comb, prod
from typing import NamedTuple

from ringlab.rings.atlas_labels import AtlasRow
from ringlab.small_rings.enumeration.local_rings import Kind, kinds

LocalRows = Callable[[int], Iterable[AtlasRow]]
"""Gives the rows of an order."""


class Count(NamedTuple):
    """The listed `rings` of a kind give `mass` ideals of P. By the smaller rings there are `ideals`."""

    kind: Kind
    rings: int
    mass: Fraction
    ideals: Fraction


def _rows_of_kind(kind: Kind, rows: LocalRows) -> list[AtlasRow]:
    q = kind.prime**kind.degree
    wanted = str(q), str(kind.variables)
    return [row for row in rows(q**kind.length) if (row.residue_order, row.variables) == wanted]


def _weight(row: AtlasRow, kind: Kind) -> Fraction:
    """How many ideals have this ring as their quotient: the maps of P onto it, up to its automorphisms."""
    q, d = kind.prime**kind.degree, kind.variables
    bases = prod(q**d - q**i for i in range(d))  # Of M / (M^2, p).
    lifts = q ** (d * (kind.length - 1 - d))
    return Fraction(kind.degree * bases * lifts, int(row.automorphisms))


def _subspaces(q: int, dimension: int, k: int) -> int:
    """The Gaussian binomial coefficient."""
    if k > dimension:
        return 0
    ordered_bases = prod(q**dimension - q**i for i in range(k))
    return int(ordered_bases // prod(q**k - q**i for i in range(k)))


def _ideals(kind: Kind, rows: LocalRows) -> Fraction:
    """The number of ideals J inside (m^2, p) of this colength, from the rings of smaller length alone.

    For each J other than (m^2, p), the ideals I with mI ⊆ J ⊆ I ⊆ (m^2, p) are the subspaces of a non-zero
    vector space, so the Möbius function sums to 0 over them. Summing that over all J, and counting the J that
    lie below each I, leaves the number of the J as an alternating sum over the larger ideals.
    """
    q = kind.prime**kind.degree
    if kind.length == kind.variables + 1:
        return Fraction(1)
    total = Fraction(0)
    for k in range(1, kind.length - kind.variables):
        smaller = kind._replace(length=kind.length - k)
        moebius = (-1) ** k * q ** comb(k, 2)
        for row in _rows_of_kind(smaller, rows):
            total -= moebius * _weight(row, smaller) * _subspaces(q, int(row.relations), k)
    return total


def mass_counts(order: int, rows: LocalRows) -> Iterator[Count]:
    """Both counts for each kind of an order. A missing ring lowers the mass, and a repeated one raises it.

    >>> from ringlab.rings.atlas_labels import local_rows
    >>> [(count.rings, int(count.mass), int(count.ideals)) for count in mass_counts(8, local_rows)]
    [(1, 1, 1), (1, 1, 1), (3, 3, 3), (1, 1, 1)]
    """
    for kind in kinds(order):
        of_kind = _rows_of_kind(kind, rows)
        mass = sum((_weight(row, kind) for row in of_kind), Fraction(0))
        yield Count(kind, len(of_kind), mass, _ideals(kind, rows))
