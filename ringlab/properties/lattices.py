"""The lattices of ideals and of annihilators, and L'_R, the ideals that annihilators generate."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from itertools import combinations
from operator import add, and_, attrgetter

from ringlab.algebra.howell import Span
from ringlab.budget import bounded, checked, checkpoint, require_within
from ringlab.caching import cached_property
from ringlab.markup import html_table, mathematics, shorten, text_table
from ringlab.properties.listings import annihilators
from ringlab.rings import Ideal, Ring, as_ring
from ringlab.stored import storable


@storable("obstruction")
@dataclass(frozen=True)
class Obstruction:
    """A sublattice that is not distributive: a `kind` "diamond" or "pentagon".

    In a pentagon, middle[0] lies below middle[1], and middle[2] is the other side.
    """

    kind: str
    bottom: Ideal
    middle: tuple[Ideal, Ideal, Ideal]
    top: Ideal


@storable("lattice")
class Lattice:
    """Ideals under inclusion. `members` has the smallest first."""

    def __init__(self, ring: Ring, spans: Iterable[Span]) -> None:
        self.ring = ring
        self.members = tuple(
            Ideal(ring, span) for span in sorted(spans, key=lambda span: (span.order, span.basis))
        )

    def __getitem__(self, place: int) -> Ideal:
        return self.members[place]

    def __len__(self) -> int:
        return len(self.members)

    @cached_property
    def _order(self) -> tuple[list[int], list[int]]:
        """For each member, those below it and those above it, as bits."""
        below, above = [1 << i for i in range(len(self))], [1 << i for i in range(len(self))]
        with bounded("ordering the lattice"):
            for j, large in enumerate(self.members):
                checkpoint()
                for i in reversed(range(j)):
                    if below[j] >> i & 1 or self.members[i].span <= large.span:
                        below[j] |= below[i]
                        above[i] |= 1 << j
        return below, above

    def _meet(self, i: int, j: int) -> int:
        return (self._order[0][i] & self._order[0][j]).bit_length() - 1

    def _join(self, i: int, j: int) -> int:
        common = self._order[1][i] & self._order[1][j]
        return (common & -common).bit_length() - 1

    def _lower_covers(self, j: int) -> list[int]:
        covers, rest = [], self._order[0][j] ^ 1 << j
        while rest:
            covers.append(i := rest.bit_length() - 1)
            rest &= ~self._order[0][i]
        return covers[::-1]

    def covers(self) -> list[tuple[Ideal, Ideal]]:
        """The edges of the Hasse diagram, each as (smaller, larger)."""
        return [
            (self.members[i], large) for j, large in enumerate(self.members) for i in self._lower_covers(j)
        ]

    def is_chain(self) -> bool:
        """Whether any two members are comparable."""
        return len(self.covers()) == len(self) - 1

    def is_distributive(self) -> bool:
        """By Birkhoff's theorem: the join-irreducible members below a join are those below its parts."""
        below = self._order[0]
        irreducible = [j for j in range(len(self)) if len(self._lower_covers(j)) == 1]
        mask = sum(1 << j for j in irreducible)
        return all(
            below[self._join(i, j)] & mask == (below[i] | below[j]) & mask
            for i in range(len(self))
            for j in irreducible
        )

    def obstruction(self) -> Obstruction | None:
        """A diamond if there is one, else a pentagon, or None if the lattice is distributive."""
        if self.is_distributive():
            return None
        pentagon = None
        with bounded("searching the lattice"):
            for c in range(len(self)):
                # In a distributive lattice, the meet and the join with c would tell all members apart.
                alike: dict[tuple[int, int], list[int]] = {}
                for a in range(len(self)):
                    alike.setdefault((self._meet(a, c), self._join(a, c)), []).append(a)
                for (bottom, top), group in alike.items():
                    for a, b in combinations(group, 2):
                        checkpoint()
                        if (self._meet(a, b), self._join(a, b)) == (bottom, top):
                            return self._sublattice("diamond", bottom, c, a, b, top)
                        if pentagon is None and self._meet(a, b) == a:
                            pentagon = self._sublattice("pentagon", bottom, a, b, c, top)
        return pentagon

    def _sublattice(self, kind: str, *indices: int) -> Obstruction:
        bottom, a, b, c, top = (self.members[i] for i in indices)
        return Obstruction(kind, bottom, (a, b, c), top)

    def _rows(self) -> Iterable[tuple[int, str]]:
        return ((member.order, shorten(str(member), 80)) for member in self.members)

    def __repr__(self) -> str:
        return text_table(["order", "ideal"], self._rows(), total=len(self))

    def _repr_html_(self) -> str:
        return html_table(
            ["order", "ideal"], (list(map(mathematics, row)) for row in self._rows()), total=len(self)
        )


def _closure(
    spans: Iterable[Span], operation: Callable[[Span, Span], Span], closed: Iterable[Span] = ()
) -> list[Span]:
    """Add spans to a family that is closed under an operation. Only a new one need meet the members."""
    members = dict.fromkeys(closed)
    for new in spans:
        if new not in members:
            members |= dict.fromkeys([new, *(operation(old, new) for old in checked(members))])
            require_within("listing", len(members), "the lattice")
    return list(members)


def _intersections(local: Ring) -> list[Span]:
    return _closure((ideal.span for _, ideal in annihilators(local)), and_)


def _generated(local: Ring) -> list[Span]:
    """Close under sums and intersections in turn. Each begins with the spans that it cannot make."""
    meets, joins = _intersections(local), list[Span]()
    while len(joins) < len(meets):
        joins = _closure(sorted(meets, key=attrgetter("order")), add, joins)
        meets = _closure(sorted(joins, key=attrgetter("order"), reverse=True), and_, meets)
    return meets


def _by_factors(ring: Ring, local_members: Callable[[Ring], list[Span]]) -> Lattice:
    """The lattice of a direct sum is the product of those of its local factors."""
    if ring.is_local():
        return Lattice(ring, local_members(ring))
    parts, members = ring.decomposition(), [ring.algebra.zero_ideal]
    for i, local in enumerate(parts.factors):
        ideals = (Ideal(local, span) for span in local_members(local))
        spans = [ring.ideal([parts.embed(i, a) for a in ideal.generators]).span for ideal in ideals]
        require_within("listing", len(members) * len(spans), "the lattice")
        members = [member + span for member in checked(members) for span in spans]
    return Lattice(ring, members)


def ideal_lattice(ring: Ring | str) -> Lattice:
    """L_R, the lattice of all ideals.

    >>> ideal_lattice("Z/12").members
    ((0), (6), (4), (3), (2), (1))
    """
    ring = as_ring(ring)
    return Lattice(ring, (ideal.span for ideal in ring.ideals()))


def annihilator_lattice(ring: Ring | str) -> Lattice:
    """The annihilators of all sets of elements. A join is the least annihilator that includes both.

    >>> annihilator_lattice("GF(2)[x,y]/(x^2, x*y, y^2)").is_chain()
    True
    """
    ring = as_ring(ring)
    with bounded("listing the annihilators"):
        return _by_factors(ring, _intersections)


def generated_lattice(ring: Ring | str) -> Lattice:
    """L'_R, the ideals made from annihilators by sums and intersections.

    >>> generated_lattice("GF(2)[x,y]/(x^2, y^2)").obstruction().kind
    'diamond'
    """
    ring = as_ring(ring)
    with bounded("generating the lattice"):
        return _by_factors(ring, _generated)
