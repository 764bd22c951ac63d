"""Evidence for Helly, and for a complete list of annihilators, whose check lists no field."""

from dataclasses import dataclass
from functools import cache
from itertools import combinations

from ringlab.algebra.bilinear import zero_divisors
from ringlab.algebra.howell import Span
from ringlab.algebra.residue import Layer, ResidueField
from ringlab.algebra.vectors import Vector
from ringlab.budget import Work, checkpoint, require_within
from ringlab.certificates.base import Certificate, require
from ringlab.certificates.helly import Distributive
from ringlab.errors import UnverifiedError
from ringlab.rings import Element, Ideal, Ring

# The random sections of an elimination are unlucky with a chance of about 1/q.
_TRIES = 8


def check_by_elimination(ring: Ring, family: set[Span]) -> None:
    """Every Ann(a) is in a family of ideals that holds 0 and R and is closed under intersection.

    Let A be the least member that holds a, and B = Ann(A). If a kills more than B, it kills some u in (B : M)
    outside B, and so lies in A ∩ Ann(u). It is enough that each such a lies in a smaller member. The
    elimination gives finitely many u that cover the rest, and each A ∩ Ann(u) is checked.
    """
    algebra, field = ring.algebra, ResidueField(ring.local)
    socle = Layer(ring.local.socle, algebra.zero_ideal)
    ascending = sorted(family, key=lambda span: (span.order, span.basis))
    for place, member in enumerate(ascending[1:], 1):
        dual = algebra.annihilator(algebra.ideal_generators(member))
        if dual not in family:
            require(False, f"the annihilator of {Ideal(ring, member)} is missing")
        above = ring.local.up(dual)
        killed_by_all = algebra.annihilator(algebra.ideal_generators(above, dual), member)
        parts: list[Span] = []
        for other in reversed(ascending[:place]):
            if not any(other <= part for part in parts) and other <= member:
                parts.append(other)
        left, right = Layer(member, killed_by_all), Layer(above, dual)
        _require_covered(ring, member, parts, above.outside(dual))
        for seed in range(_TRIES):
            work = Work("the elimination")
            found = zero_divisors(field, left, right, socle, work, avoided=parts, seed=seed)
            for _, u in found.pairs:
                _require_covered(ring, member, parts, u)
            if found.complete:
                break
        else:
            raise UnverifiedError(f"the elimination does not settle the elements of {Ideal(ring, member)}")


def _require_covered(ring: Ring, member: Span, parts: list[Span], u: Vector) -> None:
    killed = ring.algebra.annihilator([u], member)
    if not any(killed <= part for part in parts):
        require(False, f"Ann({ring.element(u)}) is missing")


@dataclass(frozen=True)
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

    def explain(self) -> list[str]:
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


@dataclass(frozen=True)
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

    def explain(self) -> list[str]:
        return [f"the radical is ({self.generator}), so each local factor is a chain ring"]
