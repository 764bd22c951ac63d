"""The exact decision for a small local ring, by linear algebra on the equations f(rv) = r·f(v)."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cache
from itertools import product

from ringlab.algebra.howell import Span
from ringlab.algebra.integers import abbreviate
from ringlab.algebra.vectors import Vector
from ringlab.budget import Work, checkpoint, require_within
from ringlab.certificates import SumGadget
from ringlab.certificates.majority import MajorityTable
from ringlab.errors import LimitError
from ringlab.properties.majority.gadgets import Link, U, V, W, sharpening, written
from ringlab.properties.majority.terminal_values import TerminalValues
from ringlab.rings import Ring

Pair = tuple[Vector, Vector]

# A longer table of products fits in no memory, so no higher limit would help.
_MOST_PRODUCTS = 10**9


class _Indicator:
    """The indicator system, cut down to an unknown f(v) for each of a few pairs v, the `roots`.

    Every pair is a multiple of a root, up to terms in the socle. The equations are m·f(v) = n·f(w) wherever
    mv = nw for non-units m and n. A solution extends to a homogeneous f: a pair that is such a multiple
    takes that value, and any other takes the value of the multiple from which it differs in the socle.
    """

    def __init__(self, ring: Ring, work: Work) -> None:
        self.ring, self._work = ring, work
        algebra, local = ring.algebra, ring.local
        classes = algebra.unit_ideal.order // local.socle.order
        if (entries := classes * ring.order) > _MOST_PRODUCTS:
            raise LimitError(f"the indicator system needs {abbreviate(entries)} products, too many to list")
        work.spend(entries + classes**2)
        require_within("listing", entries, "the table of products")
        self._members = list(algebra.unit_ideal.transversal(local.socle))
        self._non_units = self._multiples_of(algebra.one)
        self._multiples = cache(self._multiples_of)
        self._generated = cache(self._ideal_with)
        self._multipliers = self._orbits()
        self.roots = self._find_roots()

    def _multiples_of(self, a: Vector) -> list[Vector]:
        """a times each non-unit, always in one order. Each product costs one addition."""
        algebra, radical = self.ring.algebra, self.ring.local.radical
        multiples = [0]
        for index, row in radical.rows.items():
            step, shorter = algebra.multiply(a, row), len(multiples)
            for place in range(shorter * (algebra.zero_ideal.pivot(index) // radical.pivot(index) - 1)):
                multiples.append(algebra.add(multiples[place], step))
        return multiples

    def _orbits(self) -> list[int]:
        """The place of one non-unit from each orbit of the units, those with large principal ideals first."""
        places = {self.ring.algebra.ideal([m]): place for place, m in enumerate(self._non_units) if m}
        return [places[ideal] for ideal in sorted(places, key=lambda ideal: -ideal.order)]

    def _ideal_with(self, ideal: Span, m: Vector) -> tuple[Span, frozenset[Vector]]:
        larger = self.ring.algebra.ideal([m], ideal)
        return larger, frozenset(self.ring.algebra.elements(larger))

    def _find_roots(self) -> list[Pair]:
        """The three terminals, then each pair that is no multiple of an earlier root, largest first."""
        algebra, modulo_socle = self.ring.algebra, cache(self.ring.local.socle.reduce)
        one, minus_one = algebra.one, algebra.integer(-1)
        # With f(-1, -1) as the third terminal, the terminals of a linear map have the sum 0.
        terminals = [(one, 0), (0, one), (minus_one, minus_one)]
        classes = {
            b: [modulo_socle(algebra.multiply(b, r)) for r in self._members]
            for b in {*self._members, one, minus_one}
        }
        killers = {b: sum(1 << i for i, v in enumerate(row) if not v) for b, row in classes.items()}
        pairs = sorted(
            product(self._members, repeat=2), key=lambda v: (killers[v[0]] & killers[v[1]]).bit_count()
        )
        roots: list[Pair] = []
        covered: set[Pair] = set()
        for b, c in terminals + pairs:
            if (b, c) not in covered or len(roots) < len(terminals):
                self._work.spend(len(self._members) // 4)
                roots.append((b, c))
                covered.update(zip(classes[b], classes[c], strict=True))
        return roots

    def equations(self) -> Iterator[Link]:
        """Enough of the equations to imply them all, root by root."""
        owners: dict[Pair, tuple[int, Vector]] = {}
        for number in range(len(self.roots)):
            yield from self._equations_of(number, owners)

    def _equations_of(self, number: int, owners: dict[Pair, tuple[int, Vector]]) -> Iterator[Link]:
        """The equations between one root and those before it. `owners` has the multiples of those.

        The m that take the root to a multiple of one other root form an ideal, so its generators will do.
        """
        ring, (b, c) = self.ring, self.roots[number]
        self._work.spend(200 + len(self._non_units) // 4)
        for m in ring.algebra.ideal_generators(ring.algebra.annihilator([b, c])):
            yield Link(ring.element(m), number, ring.zero, number)
        multiples = list(zip(self._multiples(b), self._multiples(c), strict=True))
        shared: dict[int, Span] = {}
        implied: set[Vector] = set()
        for place in self._multipliers:
            m, multiple = self._non_units[place], multiples[place]
            if multiple != (0, 0) and m not in implied and multiple in owners:
                owner, n = owners[multiple]
                shared[owner], members = self._generated(shared.get(owner, ring.algebra.zero_ideal), m)
                implied |= members
                yield Link(ring.element(m), number, ring.element(n), owner)
        for multiple, m in dict(zip(multiples, self._non_units, strict=True)).items():
            owners.setdefault(multiple, (number, m))


def table_or_equations(ring: Ring, work: Work) -> MajorityTable | list[Link]:
    """A majority of a local ring, or else equations of the indicator system that rule one out.

    It lists the pairs of R/socle, and raises `LimitError` if that or the elimination is too much work.
    """
    indicator = _Indicator(ring, work)
    values = TerminalValues(ring, len(indicator.roots))
    used = []
    for link in indicator.equations():
        used.append(link)
        work.spend(values.add(link))
        if not values.allows_units():
            return used
    rows = [
        (ring.element(b), ring.element(c), -value)
        for (b, c), value in zip(indicator.roots, values.solution(), strict=True)
    ]
    rows[W] = (ring.one, ring.one, ring.one)
    return MajorityTable(tuple(rows))


def gadget_of_equations(ring: Ring, links: Sequence[Link]) -> SumGadget:
    """The sum gadget of an inconsistent part of the indicator system, from which no equation can be dropped.

    Linear maps satisfy the equations, so they say u + v + w ∈ D for a proper ideal D. Multiplying the
    terminals by an element t of (D : M) outside D turns that into u + v + w ∈ M.
    """
    core = _minimal(ring, links)
    t = sharpening(ring.one, TerminalValues.of(ring, core).allowed(), ring.radical())
    for terminal in (U, V, W):
        core = [link.substituted(terminal, t, terminal) for link in core]
    return written(ring, _minimal(ring, core)[::-1])


def _minimal(ring: Ring, links: Sequence[Link]) -> list[Link]:
    """A minimal inconsistent part. The equation at which a list turns inconsistent is needed in that list."""
    core: list[Link] = []
    while True:
        checkpoint()
        values = TerminalValues.of(
            ring, core, unknowns=1 + max(max(link.i, link.j) for link in [*core, *links])
        )
        if not values.allows_units():
            return core
        for place, link in enumerate(links):
            values.add(link)
            if not values.allows_units():
                core.append(link)
                links = links[:place]
                break
