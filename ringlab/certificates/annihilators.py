"""Evidence for and against lineal and Helly."""

from collections.abc import Container
from dataclasses import dataclass
from functools import cache
from itertools import combinations, pairwise

from ringlab.algebra.howell import Span
from ringlab.algebra.pairing import Pairing, intersections, is_distributive
from ringlab.algebra.vectors import Vector
from ringlab.budget import checkpoint, current_limits, require_within
from ringlab.certificates.base import Certificate, require
from ringlab.certificates.structure import product, proves
from ringlab.errors import UnverifiedError
from ringlab.rings import Coset, Element, Ideal, Ring

# Up to this order the checker goes through the principal ideals, and so shares no argument with the search.
_MOST_LISTED = 4096


@dataclass(frozen=True)
class MagicSquare(Certificate):
    """ab = cd = 0, while ad and bc are not 0. So Ann(a) and Ann(c) are incomparable."""

    kind = "magic_square"
    a: Element
    b: Element
    c: Element
    d: Element

    def facts(self) -> dict[str, bool]:
        return {"lineal": False}

    def check(self, ring: Ring) -> None:
        self.require_ring(ring, self.a, self.b, self.c, self.d)
        require(not self.a * self.b, "a*b is not 0 in the magic square")
        require(not self.c * self.d, "c*d is not 0 in the magic square")
        require(self.a * self.d, "a*d is 0 in the magic square")
        require(self.b * self.c, "b*c is 0 in the magic square")

    def explain(self) -> list[str]:
        a, b, c, d = self.a, self.b, self.c, self.d
        return [f"{product(a, b)} and {product(c, d)}, but {product(a, d)} and {product(b, c)}"]


@dataclass(frozen=True)
class Tangle(Certificate):
    """Ann(a), Ann(b) and Ann(c) + d meet in pairs, and have no common element."""

    kind = "tangle"
    a: Element
    b: Element
    c: Element
    d: Element

    def facts(self) -> dict[str, bool]:
        return {"helly": False}

    def cosets(self) -> tuple[Coset, Coset, Coset]:
        annihilator = self.a.ring.annihilator
        return (
            Coset(0, annihilator(self.a)),
            Coset(0, annihilator(self.b)),
            Coset(self.d, annihilator(self.c)),
        )

    def check(self, ring: Ring) -> None:
        self.require_ring(ring, self.a, self.b, self.c, self.d)
        first, second, third = self.cosets()
        require(first & third, "Ann(a) misses Ann(c) + d")
        require(second & third, "Ann(b) misses Ann(c) + d")
        require(
            not third & ring.annihilator(self.a, self.b), "the three sets of the tangle have a common element"
        )

    def explain(self) -> list[str]:
        first, second, third = self.cosets()
        shared = [meet.representative if meet else "nothing" for meet in (first & third, second & third)]
        return [
            f"A = Ann({self.a}) = {first.ideal}, B = Ann({self.b}) = {second.ideal}",
            f"C = {self.d} + Ann({self.c}), where Ann({self.c}) = {third.ideal}",
            f"0 ∈ A ∩ B, {shared[0]} ∈ A ∩ C and {shared[1]} ∈ B ∩ C",
            f"but C misses A ∩ B = {first.ideal & second.ideal}",
        ]


@dataclass(frozen=True)
class AnnihilatorChain(Certificate):
    """One element for each annihilator, smallest annihilator first.

    With a proof of `no_cancellations`, only monomials need to be tried (`lm:nc-gives-monomial-ideals`).
    """

    kind = "annihilator_chain"
    elements: tuple[Element, ...]
    no_cancellations: Certificate | None = None

    def facts(self) -> dict[str, bool]:
        return {"lineal": True}

    def members(self) -> list[Span]:
        return [a.ring.algebra.annihilator([a.vector]) for a in self.elements]

    def check(self, ring: Ring) -> None:
        self.require_ring(ring, *self.elements)
        algebra, chain = ring.algebra, self.members()
        require(
            all(small < large for small, large in pairwise(chain)), "the annihilators are not a strict chain"
        )
        require(
            chain[:1] + chain[-1:] == [algebra.zero_ideal, algebra.unit_ideal],
            "the chain must go from 0 to R",
        )
        require(ring.is_local(), "the ring is not local, so it is not lineal")
        if self.no_cancellations is None:
            _check_complete(ring, {large: [small] for small, large in pairwise(chain)} | {chain[0]: []})
            return
        require(
            ring.monomials and proves(self.no_cancellations, ring, "no_cancellations"),
            "cancellations are not ruled out",
        )
        self.no_cancellations.check(ring)
        listed = set(chain)
        for monomial in ring.basis:
            require(algebra.annihilator([monomial.vector]) in listed, f"the chain lacks Ann({monomial})")

    def explain(self) -> list[str]:
        shown = [f"Ann({a})" for a in self.elements]
        if len(shown) > 12:
            shown[6:-4] = [f"... {len(shown) - 10} more ..."]
        return [" ⊂ ".join(shown)]


def _check_complete(ring: Ring, family: dict[Span, list[Span]]) -> None:
    """Every one-element annihilator is in the family, which maps each member to those just below it."""
    if ring.order <= _MOST_LISTED:
        _check_listed(ring, family)
        return
    for member, lower in family.items():
        pairing = Pairing(ring.local, member)
        require(pairing.dual in family, f"the annihilator {Ideal(ring, pairing.dual)} is missing")
        if lower and (stray := pairing.stray(lower)):
            require(False, f"Ann({ring.element(stray[0])}) is missing")


def _check_listed(ring: Ring, listed: Container[Span]) -> None:
    for v in _up_to_units(ring):
        if ring.algebra.annihilator([v]) not in listed:
            require(False, f"Ann({ring.element(v)}) is missing")


@dataclass(frozen=True)
class DistributiveLattice(Certificate):
    """In a local ring, the annihilators of the elements give all others by intersection, and distribute."""

    kind = "distributive_lattice"
    elements: tuple[Element, ...]

    def facts(self) -> dict[str, bool]:
        return {"helly": True}

    def check(self, ring: Ring) -> None:
        self.require_ring(ring, *self.elements)
        require(ring.is_local(), "the ring is not local")
        algebra = ring.algebra
        generators = [algebra.zero_ideal, *(algebra.annihilator([a.vector]) for a in self.elements)]
        if (family := intersections(algebra.unit_ideal, generators, current_limits().listing)) is None:
            raise UnverifiedError("the annihilators have more intersections than the limit 'listing'")
        require(is_distributive(family), "the annihilators do not generate a distributive lattice")
        _check_complete(ring, family)

    def explain(self) -> list[str]:
        return [f"each annihilator is an intersection of those of {_some(self.elements)}"]


def _some(elements: tuple[Element, ...]) -> str:
    return ", ".join(map(str, elements[:16])) + ", ..." * (len(elements) > 16)


@dataclass(frozen=True)
class DistributiveAnnihilators(Certificate):
    """One element for each one-element annihilator of a local ring. Any three are distributive."""

    kind = "distributive_annihilators"
    elements: tuple[Element, ...]

    def facts(self) -> dict[str, bool]:
        return {"helly": True}

    def check(self, ring: Ring) -> None:
        self.require_ring(ring, *self.elements)
        require(ring.is_local(), "the ring is not local")
        listed = {ring.algebra.annihilator([a.vector]): a for a in self.elements}
        known = {span: span for span in listed}

        @cache
        def join(left: Span, right: Span) -> Span:
            return known.setdefault(span := left + right, span)

        @cache
        def meet(left: Span, right: Span) -> Span:
            return known.setdefault(span := left & right, span)

        for A, B in combinations(listed, 2):
            checkpoint()
            if (both := meet(A, B)) is not A and both is not B:
                for C, c in listed.items():
                    if meet(join(A, C), join(B, C)) is not join(both, C):
                        require(
                            False, f"Ann({listed[A]}), Ann({listed[B]}) and a coset of Ann({c}) form a tangle"
                        )
        _check_listed(ring, listed)

    def explain(self) -> list[str]:
        return [
            f"(A + C) ∩ (B + C) = (A ∩ B) + C for any three of the annihilators of {_some(self.elements)}"
        ]


def _up_to_units(ring: Ring) -> list[Vector]:
    """An element of each principal ideal, without the socle terms that change no annihilator."""
    algebra, series = ring.algebra, ring.local.composition_series
    found: list[Vector] = []
    for upper, lower in pairwise(series):
        if not upper <= ring.local.socle:
            # Where M*a covers this step, the elements a + step are unit multiples of a, modulo the next.
            free = [a for a in found if not upper <= algebra.ideal(_times_radical(ring, a), lower)]
            require_within(
                "listing", len(found) + len(free) * (upper.order // lower.order), "the list of elements"
            )
            found += [algebra.add(a, step) for a in free for step in upper.transversal(lower) if step]
        found.append(algebra.reduce(upper.outside(lower)))
    return [0, *found]


def _times_radical(ring: Ring, a: Vector) -> list[Vector]:
    return [ring.algebra.multiply(m, a) for m in ring.local.radical_generators]
