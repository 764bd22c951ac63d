"""The additive group of a ring and its group of units."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Sequence, Set
from itertools import groupby, islice
from math import prod
from typing import TYPE_CHECKING, Any

from ringlab.algebra.howell import cyclic_factors
from ringlab.algebra.units import PrincipalUnits, Word, invariant_factors, primitive_root
from ringlab.algebra.vectors import Vector
from ringlab.budget import bounded, checkpoint
from ringlab.caching import cached_property
from ringlab.reading.printing import digits
from ringlab.rings.element import Element
from ringlab.rings.suggestions import FiniteSet
from ringlab.stored import storable

if TYPE_CHECKING:
    from ringlab.rings.base import Ring

# Up to so many units are listed in the order of the ring's elements.
_MOST_SORTED = 10_000


@storable("units", lambda units: (units.ring,))
class Units(FiniteSet, Set[Element]):
    """The result of `Ring.units`. It acts as a set, has `next`, and makes no list of its members."""

    _noun, _symbol = "the set of units", "U"

    def __init__(self, ring: Ring) -> None:
        self.ring = ring
        self._rest = iter(self)

    @property
    def order(self) -> int:
        """The number of units. An element is one if it is outside the maximal ideal of each local factor."""
        return prod(factor.order - factor.radical().order for factor in self.ring.local_factors())

    def __iter__(self) -> Iterator[Element]:
        """In a large product the units may be too rare to search for, so they are put together."""
        ring = self.ring
        if ring.algebra.rank == 1:
            yield from filter(Element.is_unit, ring)
        elif ring.is_local():
            yield from (a for a in ring if a.vector not in ring.local.radical)
        else:
            yield from sorted(self._sums()) if self.order <= _MOST_SORTED else self._sums()

    def _sums(self) -> Iterator[Element]:
        """Each choice of one unit in each local factor, as an odometer counts. Its first is 1."""
        parts, total = self.ring.decomposition(), self.ring.one
        embedded = list(parts.idempotents)
        rest = [islice(factor.units(), 1, None) for factor in parts.factors]
        while True:
            yield total
            for index, factor in enumerate(parts.factors):
                unit = next(rest[index], factor.one)
                total -= embedded[index]
                embedded[index] = parts.embed(index, unit)
                total += embedded[index]
                if unit != 1:
                    break
                rest[index] = islice(factor.units(), 1, None)
            else:
                return

    @classmethod
    def _from_iterable(cls, members: Iterable[Any]) -> set[Any]:
        return set(members)

    def __next__(self) -> Element:
        return next(self._rest)

    def __contains__(self, a: object) -> bool:
        return a in self.ring and self.ring(a).is_unit()

    def __repr__(self) -> str:
        shown = list(map(str, islice(self, 21)))
        return f"{{{', '.join(shown if len(shown) < 21 else [*shown[:10], '...'])}}}"


class AbelianGroup(FiniteSet, ABC):
    """A finite abelian group inside a ring, as a direct product of cyclic groups.

    `Ring.additive_group` and `Ring.unit_group` make one. It has `len`, `in` and iteration.

    >>> import ringlab as rl
    >>> units = rl.ring("Z/16").unit_group()
    >>> units, units.invariants, units.generators
    (C2 x C4, [2, 4], (15, 3))
    """

    _noun, _symbol = "a group", "G"

    def __init__(self, ring: Ring, factors: Sequence[tuple[Any, int]]) -> None:
        self.ring = ring
        self._factors = factors

    @property
    def invariants(self) -> list[int]:
        """The orders of the cyclic factors. Each divides the next, and none is 1."""
        return [order for _, order in self._factors]

    @property
    @abstractmethod
    def generators(self) -> tuple[Element, ...]:
        """A generator of each cyclic factor, in the order of `invariants`."""

    @abstractmethod
    def __iter__(self) -> Iterator[Element]: ...

    @abstractmethod
    def __contains__(self, a: object) -> bool: ...

    @property
    def order(self) -> int:
        """The number of elements."""
        return prod(self.invariants)

    @property
    def exponent(self) -> int:
        """The largest order of a member."""
        return max(self.invariants, default=1)

    def is_cyclic(self) -> bool:
        """Whether one element generates the group."""
        return len(self._factors) <= 1

    def __eq__(self, other: object) -> bool:
        return isinstance(other, AbelianGroup) and (type(self), self.ring) == (type(other), other.ring)

    def __hash__(self) -> int:
        return hash(self.ring)

    def _runs(self) -> list[tuple[str, int]]:
        """Each distinct invariant as text, and how often it occurs."""
        if not self.invariants:
            return [("1", 1)]
        return [(digits(order), len(list(run))) for order, run in groupby(self.invariants)]

    def __repr__(self) -> str:
        return " x ".join(f"C{order}" if count == 1 else f"C{order}^{count}" for order, count in self._runs())

    def latex(self) -> str:
        """The product of its cyclic factors, as a LaTeX formula."""
        factors = (f"C_{{{n}}}" if count == 1 else f"C_{{{n}}}^{{{count}}}" for n, count in self._runs())
        return r" \times ".join(factors)

    def _repr_latex_(self) -> str:
        return f"${self.latex()}$"


@storable("additive group", lambda group: (group.ring,))
class AdditiveGroup(AbelianGroup):
    def __init__(self, ring: Ring) -> None:
        algebra = ring.algebra
        if algebra.zero_ideal.rows:
            factors = cyclic_factors(algebra.unit_ideal, algebra.zero_ideal)
        else:
            factors = [(algebra.space.unit(i), ring.characteristic) for i in range(algebra.rank)]
        super().__init__(ring, factors)

    @property
    def generators(self) -> tuple[Element, ...]:
        return tuple(Element(self.ring, v) for v, _ in self._factors)

    def __iter__(self) -> Iterator[Element]:
        return iter(self.ring)

    def __contains__(self, a: object) -> bool:
        return a in self.ring


@storable("unit group", lambda group: (group.ring,))
class UnitGroup(AbelianGroup):
    """The units, as words in a primitive root and the generators of 1 + M in each local factor.

    The invariants need only the orders q - 1 of the primitive roots. To find the roots themselves takes
    factoring q - 1, so that waits until the generators are asked for.
    """

    def __init__(self, ring: Ring) -> None:
        """Split the units of each local factor into cyclic groups, and merge all of those."""
        self._principal_units: list[list[Vector]] = []
        cyclic: list[tuple[Word, int]] = []
        first = 0
        for factor in ring.local_factors():
            principal = PrincipalUnits(factor._filtration)
            self._principal_units.append(principal.generators)
            cyclic.append(({first: 1}, factor.local.residue_order - 1))
            cyclic += [
                ({first + 1 + i: e for i, e in word.items()}, n) for word, n in principal.cyclic_factors()
            ]
            first += 1 + len(principal.generators)
        super().__init__(ring, invariant_factors(cyclic))

    def __setstate__(self, state: dict[str, Any]) -> None:
        """The first releases packed each word into a vector."""
        words = state.pop("_words")
        vars(self).update(state, _factors=[(dict(words.entries(v)), n) for v, n in state["_factors"]])

    def __iter__(self) -> Iterator[Element]:
        return iter(self.ring.units())

    def __contains__(self, a: object) -> bool:
        return a in self.ring.units()

    def _letters(self) -> list[Element]:
        """The generators of the presentation. Each is 1 in all local factors but its own."""
        parts, letters = self.ring.decomposition(), []
        for index, factor in enumerate(parts.factors):
            for v in (primitive_root(factor._filtration.field), *self._principal_units[index]):
                letters.append(1 + parts.embed(index, Element(factor, v) - 1))
        return letters

    @cached_property
    def generators(self) -> tuple[Element, ...]:
        with bounded("finding generators of the unit group"):
            letters, generators = self._letters(), []
            for word, _ in self._factors:
                checkpoint()
                powers = (letters[index] ** exponent for index, exponent in word.items())
                generators.append(prod(powers, start=self.ring.one))
        return tuple(generators)
