"""Certificates for and against the no cancellations property."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product

from ringlab.budget import checkpoint, current_limits
from ringlab.certificates.monomial.base import Exponents, MonomialCertificate, Point, plus, with_support
from ringlab.certificates.monomial.hulls import Cut, check_z_cuts, explain_z_cuts
from ringlab.errors import CertificateError, UnverifiedError
from ringlab.rings import Element
from ringlab.stored import storable


class Cancellation(MonomialCertificate):
    """Elements with pq = 0, although some monomial of p times some monomial of q is not zero."""

    kind = "cancellation"
    p: Element
    q: Element

    def facts(self) -> dict[str, bool]:
        return {"no_cancellations": False}

    def _surviving(self) -> Iterator[tuple[Point, Point]]:
        if monomials := self.p.ring.monomials:
            pairs = product(monomials.terms(self.p), monomials.terms(self.q))
            yield from (pair for pair in pairs if monomials.element(plus(*pair)))

    def _check(self, exponents: Exponents) -> None:
        if not self.p.ring == self.q.ring == exponents.monomials.ring:
            raise CertificateError("p and q are elements of another ring")
        if self.p * self.q:
            raise CertificateError("the product of p and q is not zero")
        if next(self._surviving(), None) is None:
            raise CertificateError("each monomial of p kills each monomial of q, so nothing cancels")

    def _explain(self) -> list[str]:
        a, b = map(self._monomial, next(self._surviving()))
        return [f"({self.p}) · ({self.q}) = 0, although {a} · {b} ≠ 0."]


@storable("case of a peeling")
@dataclass(frozen=True)
class Case:
    """Monomials that p and q cannot all have, given the cases before this one.

    `single` arises only once as a product of these, so a cancellation would have to make it a second time.
    It is None where every product arises twice, and then no choice of coefficients cancels.
    """

    left: tuple[Point, ...]
    right: tuple[Point, ...]
    single: Point | None


class Peeling(MonomialCertificate):
    """A proof that no non-zero monomial arises, and then cancels, in a product pq = 0.

    Such a monomial lies in the hull of Z (Lemma 60), which the `cuts` rule out for most. It arises
    twice, as a + b = a' + b', and so is the midpoint of a + b' and a' + b, which the `peeled` are not.
    The `cases` rule out what is left, the `core`.
    """

    kind = "peeling"
    cuts: tuple[Cut, ...]
    peeled: tuple[Point, ...]
    core: tuple[Point, ...]
    cases: tuple[Case, ...]

    def facts(self) -> dict[str, bool]:
        return {"no_cancellations": True}

    def _check(self, exponents: Exponents) -> None:
        exponents.require_side(self.peeled + self.core, zero=False)
        left = {*self.peeled, *self.core}
        check_z_cuts(exponents, self.cuts, left)
        for hole in self.peeled:
            left.discard(hole)
            for ends in _splits(plus(hole, hole)):
                checkpoint()
                if all(end in left or end not in exponents.nonzero for end in ends):
                    raise CertificateError(
                        f"{hole} cannot be peeled: it is halfway from {ends[0]} to {ends[1]}"
                    )
        _CaseChecker(exponents, frozenset(self.core)).check(self.cases)

    def _explain(self) -> list[str]:
        """A sentence for each stage that was needed: the cuts, the peeling and the cases."""
        lines = [
            "A monomial that cancels in a product pq = 0 lies in the hull of Z.",
            *explain_z_cuts(self, self.cuts, self.peeled + self.core),
        ]
        if self.peeled:
            lines.append(
                "It is also the midpoint of two other exponents that are in Z or that cancel. "
                f"That rules out, in turn, {self._monomials(self.peeled)}."
            )
        if self.core:
            lines.append(
                f"A search of {len(self.cases):,} cases, which the certificate lists, finds no p and q "
                f"that cancel at {self._monomials(self.core)}."
            )
        return lines


def _splits(total: Point) -> Iterator[tuple[Point, Point]]:
    """Every way to write a point as a sum of two."""
    for part in product(*(range(entry + 1) for entry in total)):
        yield part, tuple(t - p for t, p in zip(total, part, strict=True))


class _CaseChecker:
    """Replays a list of cases, to see that they leave out no pair of supports."""

    def __init__(self, exponents: Exponents, core: frozenset[Point]) -> None:
        self.exponents, self.core = exponents, core
        self.closed: set[tuple[frozenset[Point], frozenset[Point]]] = set()
        self.barred: set[tuple[Point, Point]] = set()

    def check(self, cases: tuple[Case, ...]) -> None:
        """Each case is closed by those before it, and every product in the core starts a closed case.

        A pair of sets is closed if no p and q with pq = 0 have supports that include them. A case is closed
        once its own terms cannot cancel, and each way to add a term that could cancel them is closed. The
        cost is the number of ways to split a product, for each case.
        """
        for number, case in enumerate(cases, 1):
            self.exponents.require_side(case.left + case.right, zero=False)
            left, right = frozenset(case.left), frozenset(case.right)
            counts = Counter(t for pair in product(left, right) if (t := plus(*pair)) in self.core)
            if not counts:
                raise CertificateError(f"in case {number}, no product lies in the core")
            if case.single is None:
                self._try_coefficients(left, right, number)
            elif counts[case.single] != 1:
                raise CertificateError(f"in case {number}, the stated monomial does not arise exactly once")
            for total in counts if case.single is None else [case.single]:
                for a, b in _splits(total):
                    if not (a in left and b in right) and not self._is_closed(left | {a}, right | {b}):
                        raise CertificateError(f"case {number} overlooks the product of {a} and {b}")
            self.closed.add((left, right))
            if len(left) == len(right) == 1:
                self.barred.update(product(left, right), product(right, left))
        for total in self.core:
            for pair in _splits(total):
                if not self._is_closed(frozenset(pair[:1]), frozenset(pair[1:])):
                    raise CertificateError(f"no case starts from the product of {pair[0]} and {pair[1]}")

    def _is_closed(self, left: frozenset[Point], right: frozenset[Point]) -> bool:
        checkpoint()
        return (left, right) in self.closed or any(
            pair in self.barred or (plus(*pair) in self.exponents.nonzero and plus(*pair) not in self.core)
            for pair in product(left, right)
        )

    def _try_coefficients(self, left: frozenset[Point], right: frozenset[Point], number: int) -> None:
        monomials = self.exponents.monomials
        if (monomials.field.order - 1) ** (len(left) + len(right) - 2) > current_limits().listing:
            raise UnverifiedError(f"case {number} has more choices of coefficients than the limit 'listing'")
        for p in with_support(monomials, left):
            for q in with_support(monomials, right):
                if not p * q:
                    raise CertificateError(f"case {number} holds a cancellation: ({p}) · ({q}) = 0")
