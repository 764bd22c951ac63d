"""Evidence for and against Helly."""

from collections.abc import Iterator
from functools import cache
from itertools import combinations

from ringlab.algebra.howell import Span
from ringlab.budget import checkpoint, current_limits, require_within
from ringlab.certificates.base import Certificate, require
from ringlab.certificates.completeness import check_by_elimination, check_complete, check_listed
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
        algebra = ring.algebra
        annihilators = [algebra.annihilator([a.vector]) for a in self.elements]
        members = _intersections(algebra.unit_ideal, [algebra.zero_ideal, *annihilators])
        family = {member: _largest_below(member, members) for member in members}
        _check_distributive(ring, family)
        check_complete(ring, family)

    def _explain(self) -> list[str]:
        return [f"each annihilator is an intersection of those of {self._some()}"]


def _intersections(whole: Span, ideals: list[Span]) -> list[Span]:
    """Every intersection of some of the ideals, smallest first."""
    found = {whole: None}
    for ideal in ideals:
        checkpoint()
        found |= dict.fromkeys([ideal & other for other in found])
        if len(found) > current_limits().listing:
            raise UnverifiedError("the annihilators have more intersections than the limit 'listing'")
    return sorted(found, key=lambda ideal: ideal.order)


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


def _check_distributive(ring: Ring, family: dict[Span, list[Span]]) -> None:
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
        """The list is complete, and (A + C) ∩ (B + C) = (A ∩ B) + C for any three of its annihilators.

        A tangle is exactly a triple for which this fails, and it cannot fail if A and B are comparable. For n
        annihilators that is n^3 comparisons. Equal ideals are kept as one object, so that each is a test of
        identity.
        """
        super().check(ring)
        listed = {ring.algebra.annihilator([a.vector]): a for a in self.elements}
        known = {span: span for span in listed}

        @cache
        def join(left: Span, right: Span) -> Span:
            span = left + right
            return known.setdefault(span, span)

        @cache
        def meet(left: Span, right: Span) -> Span:
            span = left & right
            return known.setdefault(span, span)

        for A, B in combinations(listed, 2):
            checkpoint()
            both = meet(A, B)
            if both is A or both is B:
                continue
            for C, c in listed.items():
                if meet(join(A, C), join(B, C)) is not join(both, C):
                    require(
                        False, f"Ann({listed[A]}), Ann({listed[B]}) and a coset of Ann({c}) form a tangle"
                    )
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
        family = {ring.algebra.unit_ideal, ring.algebra.zero_ideal}
        for a in self.elements:
            checkpoint()
            family |= {ring.algebra.annihilator([a.vector], member) for member in family}
            require_within("listing", len(family) ** 2, "the table of the annihilators")
        check_triples(family)
        check_by_elimination(ring, family)

    def _repeats(self) -> str | None:
        return "the elimination"

    def _explain(self) -> list[str]:
        return [f"by elimination, each annihilator is an intersection of those of {self._some()}"]


def check_triples(family: set[Span]) -> None:
    """Three submodules distribute if two of them are comparable, and otherwise if they do in one order."""
    join, meet = cache(Span.__add__), cache(Span.__and__)
    apart = {(A, B) for A in family for B in family if not (A <= B or B <= A)}
    for A, B, C in combinations(family, 3):
        if {(A, B), (A, C), (B, C)} <= apart:
            checkpoint()
            distributive = meet(join(A, C), join(B, C)) == join(meet(A, B), C)
            require(distributive, "three of the annihilators are not distributive")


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
