"""A majority of a local ring, from two of its quotients. The proofs are in docs/research/majority.md."""

from ringlab.certificates.base import Certificate, require
from ringlab.certificates.components import PairComponents
from ringlab.certificates.structure import Factor
from ringlab.markup import shorten
from ringlab.rings import Element, Ideal, Ring


def _summary(quotient: Factor) -> str:
    return f"{shorten(str(quotient.ring))}: {quotient.certificate.kind.replace('_', ' ')}"


class TwoSocles(Certificate):
    """Two independent `elements` of the socle. Each of the `quotients` by one of them has a ratio."""

    kind = "two_socles"
    elements: tuple[Element, Element]
    quotients: tuple[Factor, Factor]

    def facts(self) -> dict[str, bool]:
        return {"majority": True}

    def check(self, ring: Ring) -> None:
        """A ring has a ratio if it is Bergen, or if (1, 1) and (1, 0) lie in different components."""
        self._require_ring(ring, *self.elements)
        require(ring.is_local(), "the ring is not local")
        s, t = self.elements
        require(s in ring.socle() and t in ring.socle(), "an element is not in the socle")
        require(s and t and ring.ideal(s) != ring.ideal(t), "the two elements are not independent")
        for element, quotient in zip(self.elements, self.quotients, strict=True):
            require(quotient.ring == ring.quotient(element), f"the quotient by {element} is wrong")
            quotient.check("majority" if isinstance(quotient.certificate, PairComponents) else "bergen")

    def _explain(self) -> list[str]:
        pairs = zip(self.elements, self.quotients, strict=True)
        return [f"modulo {element}, it is {_summary(quotient)}" for element, quotient in pairs]


class Gluing(Certificate):
    """Two `ideals` that meet in 0, and whose sum K leaves a chain ring.

    Each holds one of the `kernels`. The `quotients` by those have majorities, and K is an annihilator
    in both.
    """

    kind = "gluing"
    ideals: tuple[Ideal, Ideal]
    kernels: tuple[Ideal, Ideal]
    quotients: tuple[Factor, Factor]

    def facts(self) -> dict[str, bool]:
        return {"majority": True}

    def check(self, ring: Ring) -> None:
        self._require_ring(ring, *self.ideals, *self.kernels)
        require(ring.is_local(), "the ring is not local")
        left, right = self.ideals
        require((left & right).order == 1, "the two ideals do not meet in 0")
        total = left + right
        require(
            total.order < ring.order and ring.quotient(total).is_chain(),
            "the sum of the two ideals does not leave a chain ring",
        )
        for ideal, kernel, quotient in zip(self.ideals, self.kernels, self.quotients, strict=True):
            require(kernel <= ideal, "a kernel is not inside its ideal")
            require(
                kernel.colon(kernel.colon(total)) == total,
                "the sum of the two ideals is no annihilator modulo a kernel",
            )
            require(
                quotient.ring == ring.quotient(kernel), f"the quotient by {shorten(str(kernel))} is wrong"
            )
            quotient.check("majority")

    def _explain(self) -> list[str]:
        left, right = self.ideals
        pairs = zip(self.kernels, self.quotients, strict=True)
        return [
            f"{left} ∩ {right} = (0), and their sum leaves a chain ring",
            *(f"modulo {kernel}, it is {_summary(quotient)}" for kernel, quotient in pairs),
        ]
