"""Evidence for and against Helly."""

from collections.abc import Collection, Iterable, Iterator
from functools import cache
from math import isqrt

from ringlab.algebra.howell import Span
from ringlab.budget import checked, checkpoint, current_limits
from ringlab.certificates.base import Certificate, require
from ringlab.certificates.completeness import Family, check_by_elimination, check_complete, check_listed
from ringlab.errors import UnverifiedError
from ringlab.rings import Coset, Element, Ring


class Tangle(Certificate):
    """Ann(a), Ann(b) and Ann(c) + d meet in pairs, and have no common element."""

    kind = "tangle"
    a: Element
    b: Element
    c: Element
    d: Element

    def facts(self) -> dict[str, bool]:
        return {"helly": False}

    def __iter__(self) -> Iterator[Element]:
        return iter((self.a, self.b, self.c, self.d))

    def cosets(self) -> tuple[Coset, Coset, Coset]:
        """Ann(a), Ann(b) and d + Ann(c), which meet only in pairs."""
        annihilator = self.a.ring.annihilator
        return (
            Coset(0, annihilator(self.a)),
            Coset(0, annihilator(self.b)),
            Coset(self.d, annihilator(self.c)),
        )

    def check(self, ring: Ring) -> None:
        self._require_ring(ring, self.a, self.b, self.c, self.d)
        first, second, third = self.cosets()
        require(first & third, "Ann(a) misses Ann(c) + d")
        require(second & third, "Ann(b) misses Ann(c) + d")
        require(
            not third & ring.annihilator(self.a, self.b), "the three sets of the tangle have a common element"
        )

    def _explain(self) -> list[str]:
        first, second, third = self.cosets()
        shared = [meet.representative if meet else "nothing" for meet in (first & third, second & third)]
        return [
            f"A = Ann({self.a}) = {first.ideal}, B = Ann({self.b}) = {second.ideal}",
            f"C = {self.d} + Ann({self.c}), where Ann({self.c}) = {third.ideal}",
            f"0 ∈ A ∩ B, {shared[0]} ∈ A ∩ C and {shared[1]} ∈ B ∩ C",
            f"but C misses A ∩ B = {first.ideal & second.ideal}",
        ]


class Distributive(Certificate):
    """Elements of a local ring whose annihilators show that it is Helly."""

    elements: tuple[Element, ...]

    def facts(self) -> dict[str, bool]:
        return {"helly": True}

    def check(self, ring: Ring) -> None:
        self._require_ring(ring, *self.elements)
        require(ring.is_local(), "the ring is not local")

    def _some(self) -> str:
        shown = ", ".join(map(str, self.elements[:16]))
        return f"{shown}, ..." if len(self.elements) > 16 else shown


class DistributiveLattice(Distributive):
    """In a local ring, the annihilators of the elements give all others by intersection, and distribute."""

    kind = "distributive_lattice"

    def check(self, ring: Ring) -> None:
        super().check(ring)
        family = _intersections(ring, self.elements, current_limits().listing)
        _check_distributive(ring, family)
        check_complete(ring, family)

    def _explain(self) -> list[str]:
        return [f"each annihilator is an intersection of those of {self._some()}"]


def _intersections(ring: Ring, elements: Iterable[Element], most: int) -> Family:
    """0 and every intersection of the annihilators of some of the elements."""
    found = {ring.algebra.unit_ideal, ring.algebra.zero_ideal}
    for a in checked(elements):
        ideal = ring.algebra.annihilator([a.vector])
        found |= {ideal & other for other in found}
        if len(found) > most:
            raise UnverifiedError("the annihilators have too many intersections for the limit 'listing'")
    members = sorted(found, key=lambda ideal: (ideal.order, ideal.basis))
    return {member: _largest_below(member, members) for member in members}


def _largest_below(member: Span, members: list[Span]) -> list[Span]:
    """The maximal ones among the members that lie properly inside this one.

    The search has its own version, so that one fault cannot reach both.
    """
    checkpoint()
    largest: list[Span] = []
    for other in reversed(members):
        if other.order < member.order and other <= member and not any(other <= big for big in largest):
            largest.append(other)
    return largest


def _check_distributive(ring: Ring, family: Family) -> None:
    """Each member must meet the sum of the earlier ones only in the sum of those that lie below it.

    Then the order of the sum of a down-set of members is a product with one fixed factor for each of them.
    By counting, two such sums meet in the sum of the common members, so they form a distributive lattice.
    """
    zero = ring.algebra.zero_ideal
    earlier = zero
    for member, lower in family.items():
        checkpoint()
        require(
            member & earlier == sum(lower, zero), "the annihilators do not generate a distributive lattice"
        )
        earlier += member


class DistributiveAnnihilators(Distributive):
    """One element for each one-element annihilator of a local ring. Any three are distributive."""

    kind = "distributive_annihilators"

    def check(self, ring: Ring) -> None:
        """The list is complete, and any three of its annihilators distribute, unlike those of a tangle."""
        super().check(ring)
        listed = {ring.algebra.annihilator([a.vector]) for a in self.elements}
        check_triples(listed)
        check_listed(ring, listed)

    def _explain(self) -> list[str]:
        return [f"(A + C) ∩ (B + C) = (A ∩ B) + C for any three of the annihilators of {self._some()}"]


class DistributiveByElimination(Distributive):
    """In a local ring, the annihilators of the elements give all others by intersection.

    Any three of those intersections are distributive, so there is no tangle and the ring is Helly. That the
    list is complete is shown by `check_by_elimination`, which does not go through the residue field.
    """

    kind = "distributive_by_elimination"

    def check(self, ring: Ring) -> None:
        super().check(ring)
        family = _intersections(ring, self.elements, isqrt(current_limits().listing))
        check_triples(family)
        check_by_elimination(ring, family)

    def _repeats(self) -> str | None:
        return "the elimination"

    def _explain(self) -> list[str]:
        return [f"by elimination, each annihilator is an intersection of those of {self._some()}"]


def check_triples(family: Collection[Span]) -> None:
    """Three submodules distribute if two of them are comparable, and otherwise if they do in one order.

    Equal ideals are kept as one object, so that each comparison is a test of identity.
    """
    known = {span: span for span in family}
    join = cache(lambda A, B: known.setdefault(span := A + B, span))
    meet = cache(lambda A, B: known.setdefault(span := A & B, span))
    rivals: dict[Span, set[Span]] = {}
    for C in family:
        rivals[C] = {A for A in rivals if not (A <= C or C <= A)}
        for B in checked(rivals[C]):
            for A in rivals[B] & rivals[C]:
                distribute = meet(join(A, C), join(B, C)) is join(meet(A, B), C)
                require(distribute, "three of the annihilators are not distributive")


class PrincipalRadical(Certificate):
    """The `generator` generates the radical, so the ring is Helly.

    The radical of a direct sum is the sum of the maximal ideals of its local factors. So each of those is
    principal and each factor is a chain ring. Those are Helly, and so is their sum (Proposition 11). They
    are also Bergen, so their sum has a majority (derived here, not peer reviewed).
    """

    kind = "principal_radical"
    generator: Element

    def facts(self) -> dict[str, bool]:
        return {"helly": True, "majority": True}

    def check(self, ring: Ring) -> None:
        self._require_ring(ring, self.generator)
        require(ring.ideal(self.generator) == ring.radical(), "the element does not generate the radical")

    def _explain(self) -> list[str]:
        return [f"the radical is ({self.generator}), so each local factor is a chain ring"]
