"""The elements of an ideal A whose annihilator is larger than Ann(A)."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from math import prod

from ringlab.algebra.howell import Span
from ringlab.algebra.integers import abbreviate
from ringlab.algebra.local import LocalStructure
from ringlab.algebra.residue import Layer
from ringlab.algebra.vectors import Vector
from ringlab.budget import checkpoint, current_limits, require_within
from ringlab.caching import cached_property

# The steps that it takes to try one line.
_STEPS_FOR_A_LINE = 2000


class Pairing:
    """For an ideal A of a local ring and its `dual` B = Ann(A), the product A/MA x (B : M)/B -> socle.

    An element of A that kills anything outside B kills something in (B : M) outside B. So the smaller of
    these two spaces is all that has to be gone through.
    """

    def __init__(self, local: LocalStructure, ideal: Span) -> None:
        self._local, self.ideal = local, ideal
        self.generators = local.algebra.ideal_generators(ideal)
        self.dual = local.algebra.annihilator(self.generators)
        self._below, self._above = local.down(ideal), local.up(self.dual)
        self.cost = min(ideal.order // self._below.order, self._above.order // self.dual.order)
        self.lines = (self.cost - 1) // (local.residue_order - 1)

    def _killed(self, v: Vector, rows: Sequence[Vector]) -> Iterable[Vector]:
        """The combinations of the rows that v kills."""
        algebra = self._local.algebra
        return algebra.multiplication(v, rows, algebra.zero_ideal).kernel.rows.values()

    def _lines(self, outer: Span, inner: Span) -> Iterator[Vector]:
        """All of them, or if they are too many to finish, as many as the limit 'work' allows."""
        if self.lines > current_limits().listing:
            yield from islice(self._local.lines(outer, inner), current_limits().work // _STEPS_FOR_A_LINE)
            require_within("listing", self.lines, f"a layer with {abbreviate(self.lines)} lines to try")
        yield from self._local.lines(outer, inner)

    def stray(self, parts: Iterable[Span]) -> tuple[Vector, ...]:
        """Some u outside B, then elements of A that it kills and that lie in no one of the parts.

        It is empty only if every element of A outside the parts has the annihilator B.
        """
        parts = [part for part in parts if self._below <= part]
        if not parts:
            return (self._above.outside(self.dual),)
        members, killers = _beyond(self.ideal, self._below), _beyond(self._above, self.dual)
        if self.cost == self.ideal.order // self._below.order:
            for a in self._lines(self.ideal, self._below):
                if not any(a in part for part in parts):
                    for u in self._killed(a, killers):
                        if u not in self.dual:
                            return u, a
        else:
            for u in self._lines(self._above, self.dual):
                killed = self._killed(u, members)
                if not any(all(a in part for a in killed) for part in parts):
                    return u, *killed
        return ()

    @cached_property
    def layers(self) -> tuple[Layer, Layer, Layer]:
        """The two factors and the target of the product, without the part of A that kills all of (B : M)."""
        algebra = self._local.algebra
        inert = algebra.annihilator(algebra.ideal_generators(self._above, self.dual), self.ideal)
        socle = Layer(self._local.socle, algebra.zero_ideal)
        return Layer(self.ideal, inert), Layer(self._above, self.dual), socle


def _beyond(outer: Span, inner: Span) -> list[Vector]:
    """Rows that span `outer` together with `inner`."""
    return [row for index, row in outer.rows.items() if outer.pivot(index) != inner.pivot(index)]


def intersections(whole: Span, generators: Sequence[Span], most: int) -> dict[Span, list[Span]] | None:
    """Each intersection of generators, with the largest ones below it. None if there are more than `most`."""
    family: dict[Span, list[Span]] = {whole: []}
    pending = [whole]
    for member in pending:
        checkpoint()
        meets = {member & other for other in generators if not member <= other}
        for meet in sorted(meets, key=lambda span: (-span.order, span.basis)):
            if not any(meet <= larger for larger in family[member]):
                family[member].append(meet)
                if meet not in family:
                    family[meet] = []
                    pending.append(meet)
        if len(family) > most:
            return None
    return family


def is_distributive(family: dict[Span, list[Span]]) -> bool:
    """Whether such a family generates a distributive lattice.

    Each member adds something to the sum of those below it. In all, they add at least the whole. If they add
    no more, then order is a valuation on the sums of down-sets, which therefore meet as the down-sets do.
    """
    added = prod(member.order // sum(lower[1:], lower[0]).order for member, lower in family.items() if lower)
    orders = [member.order for member in family]
    return added * min(orders) == max(orders)
