"""Evidence for field, local and chain, and certificates made of others."""

from dataclasses import dataclass
from typing import ClassVar

from ringlab.certificates.base import Certificate, require
from ringlab.certificates.implications import adjective, consequences
from ringlab.markup import shorten
from ringlab.rings import Element, Ring
from ringlab.stored import storable


def proves(certificate: Certificate, ring: Ring, name: str) -> bool | None:
    """What the certificate says of a property, directly or by implication. This does not check it."""
    found = consequences(certificate.facts(), ring.monomials is not None).get(name)
    return found.value if found else None


class MaximalIdeal(Certificate):
    """Nilpotent elements that generate an ideal with a field as its quotient."""

    kind = "maximal_ideal"
    generators: tuple[Element, ...]

    def facts(self) -> dict[str, bool]:
        facts = {}
        if not self.generators:
            facts["field"] = True
        if len(self.generators) <= 1:
            facts["chain"] = True
        return facts | {"local": True}

    def check(self, ring: Ring) -> None:
        self._require_ring(ring, *self.generators)
        for a in self.generators:
            require(a.is_nilpotent(), f"{a} is not nilpotent")
        require(ring.quotient(*self.generators).is_field(), "the quotient by the ideal is not a field")

    def _explain(self) -> list[str]:
        if not self.generators:
            return []
        return [f"M = ({', '.join(map(str, self.generators))}) is nilpotent, and R/M is a field"]


class Idempotent(Certificate):
    kind = "idempotent"
    e: Element

    def facts(self) -> dict[str, bool]:
        return {"local": False}

    def check(self, ring: Ring) -> None:
        self._require_ring(ring, self.e)
        require(self.e * self.e == self.e, f"{self.e} is not idempotent")
        require(self.e not in (0, 1), "the idempotent is 0 or 1")

    def _explain(self) -> list[str]:
        return [f"e^2 = e for e = {self.e}"]


class ZeroDivisors(Certificate):
    kind = "zero_divisors"
    a: Element
    b: Element

    def facts(self) -> dict[str, bool]:
        return {"field": False}

    def check(self, ring: Ring) -> None:
        self._require_ring(ring, self.a, self.b)
        require(self.a and self.b, "one of the zero divisors is 0")
        require(not self.a * self.b, "a*b is not 0")

    def _explain(self) -> list[str]:
        return [product(self.a, self.b)]


class IncomparableIdeals(Certificate):
    kind = "incomparable_ideals"
    a: Element
    b: Element

    def facts(self) -> dict[str, bool]:
        return {"chain": False}

    def check(self, ring: Ring) -> None:
        self._require_ring(ring, self.a, self.b)
        require(self.a not in ring.ideal(self.b), "b divides a")
        require(self.b not in ring.ideal(self.a), "a divides b")

    def _explain(self) -> list[str]:
        return [f"neither of {self.a} and {self.b} divides the other"]


class AllOf(Certificate):
    """Several certificates, for a theorem with several premises."""

    kind = "all_of"
    parts: tuple[Certificate, ...]

    def facts(self) -> dict[str, bool]:
        return {name: value for part in self.parts for name, value in part.facts().items()}

    def check(self, ring: Ring) -> None:
        for part in self.parts:
            part.check(ring)

    def _explain(self) -> list[str]:
        return [line for part in self.parts for line in part._explain()]


@storable("certificate of a factor")
@dataclass(frozen=True)
class Factor:
    """A certificate about another ring: a factor of the one in question."""

    ring: Ring
    certificate: Certificate

    def check(self, name: str) -> None:
        require(
            proves(self.certificate, self.ring, name),
            f"nothing shows that {shorten(str(self.ring))} is {adjective(name)}",
        )
        self.certificate.check(self.ring)


class LocalFactors(Certificate):
    """Each local factor has the property `shows`, which passes from them to their direct sum."""

    shows: ClassVar[str]
    factors: tuple[Factor, ...]

    def facts(self) -> dict[str, bool]:
        return {self.shows: True}

    def check(self, ring: Ring) -> None:
        require(
            [factor.ring for factor in self.factors] == ring.local_factors(),
            "these are not the local factors",
        )
        for factor in self.factors:
            factor.check(self.shows)

    def _explain(self) -> list[str]:
        return [
            f"{shorten(str(factor.ring))}: {factor.certificate.kind.replace('_', ' ')}"
            for factor in self.factors
        ]


class HellyFactors(LocalFactors):
    """Each local factor is Helly, and so is their sum (Proposition 11)."""

    kind = "helly_factors"
    shows = "helly"


def product(a: Element, b: Element) -> str:
    """A product with its value, as in (1 + x)·y = y."""
    left, right = (f"({c})" if " + " in str(c) and len(c.ring.summands) == 1 else str(c) for c in (a, b))
    return f"{left} · {right} = {a * b}"
