"""Evidence for and against lineal."""

from collections.abc import Iterable, Iterator
from dataclasses import field
from itertools import pairwise
from operator import index

from ringlab.algebra.howell import Span
from ringlab.certificates.base import OPTIONAL, Certificate, require
from ringlab.certificates.completeness import Family, check_by_elimination, check_complete
from ringlab.certificates.coordinates import ChangeOfVariables
from ringlab.certificates.structure import product, proves
from ringlab.certificates.valuation import Valuation
from ringlab.rings import Element, Ideal, Ring


class MagicSquare(Certificate):
    """ab = cd = 0, while ad and bc are not 0. So Ann(a) and Ann(c) are incomparable."""

    kind = "magic_square"
    a: Element
    b: Element
    c: Element
    d: Element

    def facts(self) -> dict[str, bool]:
        return {"lineal": False}

    def __iter__(self) -> Iterator[Element]:
        return iter((self.a, self.b, self.c, self.d))

    def check(self, ring: Ring) -> None:
        self._require_ring(ring, self.a, self.b, self.c, self.d)
        require(not self.a * self.b, "a*b is not 0 in the magic square")
        require(not self.c * self.d, "c*d is not 0 in the magic square")
        require(self.a * self.d, "a*d is 0 in the magic square")
        require(self.b * self.c, "b*c is 0 in the magic square")

    def _explain(self) -> list[str]:
        a, b, c, d = self.a, self.b, self.c, self.d
        return [f"{product(a, b)} and {product(c, d)}, but {product(a, d)} and {product(b, c)}"]


class AnnihilatorChain(Certificate):
    """One element for each annihilator, smallest annihilator first.

    With a proof of `no_cancellations`, only monomials need to be tried (Lemma 49). Over a large field,
    the list is shown to be complete by a `valuation`, by the chain of an isomorphic ring under a
    `change_of_variables`, or `by_elimination`. With none of these, the checker lists lines in each layer.
    """

    kind = "annihilator_chain"
    elements: tuple[Element, ...]
    no_cancellations: Certificate | None = None
    valuation: Valuation | None = field(default=None, metadata=OPTIONAL)
    change_of_variables: ChangeOfVariables | None = field(default=None, metadata=OPTIONAL)
    by_elimination: bool | None = field(default=None, metadata=OPTIONAL)

    def facts(self) -> dict[str, bool]:
        return {"lineal": True}

    def __len__(self) -> int:
        return len(self.elements)

    def __getitem__(self, place: int) -> Ideal:
        """An annihilator, counted from the smallest."""
        a = self.elements[index(place)]
        return a.ring.annihilator(a)

    def members(self) -> list[Span]:
        """The annihilators, smallest first, as spans of packed vectors."""
        return [a.ring.algebra.annihilator([a.vector]) for a in self.elements]

    def check(self, ring: Ring) -> None:
        """The annihilators rise strictly from 0 to R, and no element has any other."""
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
        self._require_one_proof()
        self._check_complete(ring, chain)

    def _repeats(self) -> str | None:
        return "the elimination" if self.by_elimination else None

    def _require_one_proof(self) -> None:
        proofs = [self.no_cancellations, self.valuation, self.change_of_variables, self.by_elimination]
        given = [proof for proof in proofs if proof is not None]
        require(len(given) <= 1, "the chain has more than one proof that it is complete")
        require(self.by_elimination is not False, "'by_elimination' is true or is left out")

    def _check_complete(self, ring: Ring, chain: list[Span]) -> None:
        """Every annihilator is in the chain, by the proof that the certificate gives, or else by listing."""
        family: Family = {chain[0]: []} | {large: [small] for small, large in pairwise(chain)}
        if self.no_cancellations is not None:
            require(
                ring.monomials and proves(self.no_cancellations, ring, "no_cancellations"),
                "cancellations are not ruled out",
            )
            self.no_cancellations.check(ring)
            _require_listed(ring.basis, set(chain))
        elif self.valuation is not None:
            self.valuation.check(ring)
            _require_listed(self.valuation.representatives(), set(chain))
        elif self.change_of_variables is not None:
            self.change_of_variables.check(ring)
            other = self.change_of_variables.certificate
            require(
                isinstance(other, AnnihilatorChain) and len(other.elements) == len(chain),
                "the isomorphic ring has no chain of this length",
            )
        elif self.by_elimination:
            check_by_elimination(ring, family)
        else:
            check_complete(ring, family)

    def _explain(self) -> list[str]:
        shown = [f"Ann({a})" for a in self.elements]
        if len(shown) > 12:
            shown[6:-4] = [f"... {len(shown) - 10} more ..."]
        return [" ⊂ ".join(shown)]


def _require_listed(elements: Iterable[Element], listed: set[Span]) -> None:
    for a in elements:
        require(a.ring.algebra.annihilator([a.vector]) in listed, f"the chain lacks Ann({a})")
