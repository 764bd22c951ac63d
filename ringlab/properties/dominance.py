"""The search for a dominance among the monomials of an ideal, whose leading terms are matching."""

from collections.abc import Iterable, Iterator
from itertools import combinations, product
from operator import neg, sub

from ringlab.algebra.howell import Span
from ringlab.algebra.polynomials import parents_of
from ringlab.budget import checkpoint
from ringlab.certificates.monomial.dominance import LeadingTerms, check_dominance
from ringlab.errors import CertificateError
from ringlab.geometry.downsets import Point
from ringlab.geometry.orders import finest_order
from ringlab.geometry.parallelograms import plus
from ringlab.properties.staircases import staircase
from ringlab.rings import Ring


def _minus(n: Point, t: Point) -> Point:
    return tuple(map(sub, n, t))


class _Rules:
    """What a matching partition of a monomial ideal forces. The difference n - t says that t dominates n."""

    def __init__(self, ring: Ring, ideal: Span) -> None:
        self.steps = staircase(ring)
        element, self.nonzero = self.steps.monomials.element, frozenset(self.steps.nonzero)
        self.members = [t for t in self.steps.nonzero if element(t).vector in ideal]
        self.multipliers = [r for r in self.steps.nonzero if self._alive(r, self.members)]

    def _alive(self, t: Point, others: Iterable[Point]) -> list[Point]:
        checkpoint()
        return [r for r in others if plus(t, r) in self.nonzero]

    def by_annihilators(self) -> set[Point]:
        """A monomial dominates those that kill more of the other side. Under Condition P a count tells."""
        differences = set()
        for side, other in ((self.members, self.multipliers), (self.multipliers, self.members)):
            count = {t: len(self._alive(t, other)) for t in side}
            differences |= {_minus(n, t) for t, n in product(side, side) if count[t] > count[n]}
        return differences

    def by_order(self) -> set[Point]:
        """Each level of a weak monomial order dominates the later ones."""
        differences = set()
        for earlier, later in combinations(finest_order(self.steps).levels, 2):
            differences |= {_minus(n, t) for t, n in product(earlier, later)}
        return differences

    def closed(self, differences: set[Point]) -> set[Point] | None:
        """With all that follows by multiplying two dominances. None if two monomials dominate each other."""
        while not any(tuple(map(neg, d)) in differences for d in differences):
            if (new := set(self._consequences(differences))) <= differences:
                return differences
            differences = differences | new
        return None

    def _consequences(self, differences: set[Point]) -> Iterator[Point]:
        """The differences that one step of multiplication forces from these.

        A monomial dominates the multiples of what it dominates, and a non-zero product dominates each product
        with a dominated factor. For the second rule, the least dominated monomials are enough.
        """
        least: list[dict[Point, list[Point]]] = []
        for side in (self.members, self.multipliers):
            least.append({})
            for t in side:
                checkpoint()
                later = {n for n in side if _minus(n, t) in differences}
                least[-1][t] = [n for n in later if not any(lower in later for _, lower in parents_of(n))]
                multiples = (n for n in side if any(lower in later for _, lower in parents_of(n)))
                yield from (_minus(n, t) for n in multiples)
        for t in self.members:
            for r in self._alive(t, self.multipliers):
                for n, s in product([t, *least[0][t]], [r, *least[1][r]]):
                    if (n, s) != (t, r) and plus(n, s) in self.nonzero:
                        yield _minus(plus(n, s), plus(t, r))

    def used(self, differences: set[Point]) -> tuple[Point, ...]:
        """Those that occur between two monomials of one side."""
        sides = (self.members, self.multipliers)
        return tuple(sorted(differences & {_minus(n, t) for side in sides for t, n in product(side, side)}))


def find_dominance(ring: Ring, ideal: Span) -> tuple[Point, ...] | None:
    """Differences whose leading terms are matching on a monomial ideal and lead down from it, or None.

    The first try takes them from a weak monomial order, and the second takes only what is forced.
    """
    rules = _Rules(ring, ideal)
    for start in (rules.by_order, rules.by_annihilators):
        differences = rules.closed(start())
        if differences is None:
            continue
        dominance = rules.used(differences)
        if LeadingTerms(rules.steps.monomials, ideal, dominance).differences().order == ideal.order:
            continue
        try:
            check_dominance(rules.steps.monomials, ideal, dominance)
        except CertificateError:
            continue
        return dominance
    return None
