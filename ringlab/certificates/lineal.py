"""Evidence for and against lineal."""

from dataclasses import dataclass
from itertools import pairwise

from ringlab.algebra.howell import Span
from ringlab.certificates.base import Certificate, require
from ringlab.certificates.completeness import check_complete
from ringlab.certificates.structure import product, proves
from ringlab.rings import Element, Ring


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
        self._require_ring(ring, self.a, self.b, self.c, self.d)
        require(not self.a * self.b, "a*b is not 0 in the magic square")
        require(not self.c * self.d, "c*d is not 0 in the magic square")
        require(self.a * self.d, "a*d is 0 in the magic square")
        require(self.b * self.c, "b*c is 0 in the magic square")

    def explain(self) -> list[str]:
        a, b, c, d = self.a, self.b, self.c, self.d
        return [f"{product(a, b)} and {product(c, d)}, but {product(a, d)} and {product(b, c)}"]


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
        self._require_ring(ring, *self.elements)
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
            check_complete(ring, {large: [small] for small, large in pairwise(chain)} | {chain[0]: []})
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
