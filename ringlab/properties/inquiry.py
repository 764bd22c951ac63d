"""Which theorem or search decides each property, and how they share the time."""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property

from ringlab.algebra.integers import abbreviate, equal_to, logarithm
from ringlab.budget import deadline, seconds_left
from ringlab.certificates import AnnihilatorChain, BergenWitness, Certificate, MagicSquare, Tangle, Verdict
from ringlab.certificates.implications import ADJECTIVES, consequences
from ringlab.certificates.monomial.cancellations import Cancellation
from ringlab.certificates.monomial.hulls import SeparatingHyperplane
from ringlab.certificates.structure import (
    AllOf,
    Factor,
    HellyFactors,
    Idempotent,
    IncomparableIdeals,
    MaximalIdeal,
    ZeroDivisors,
)
from ringlab.errors import LimitError
from ringlab.properties import monomial
from ringlab.properties.bergen import graded_witness, witness_or_derivation
from ringlab.properties.magic_squares import square_or_chain
from ringlab.properties.tangles import tangle_or_proof
from ringlab.rings import Ring

# Past this length, a chain or a witness is not written out where a theorem can stand for it.
_LONGEST_WRITTEN = 200


class Inquiry:
    """The verdicts on one ring, each found when first asked for. A limit gives "undecided"."""

    def __init__(self, ring: Ring, *, share: float = 1, written_out: bool = False) -> None:
        """Each search may take a `share` of the time left. With `written_out`, no witness is too long."""
        self.ring, self.share, self.written_out = ring, share, written_out
        self.verdicts: dict[str, Verdict] = {}

    def ask(self, name: str) -> Verdict:
        if name not in self.verdicts:
            try:
                with deadline(seconds_left() * self.share):
                    self.verdicts[name] = (
                        _SEARCHES[name](self) if name in _SEARCHES else monomial.SEARCHES[name](self.ring)
                    )
            except LimitError as error:
                self.verdicts[name] = Verdict.undecided(str(error))
        return self.verdicts[name]

    def proof(self, name: str, answer: str = "yes") -> Certificate | None:
        """The certificate for this answer, if the ring has the property and that is its answer."""
        if name not in _SEARCHES and self.ring.monomials is None:
            return None
        verdict = self.ask(name)
        return verdict.certificate if verdict.answer == answer else None

    def facts(self) -> dict[str, bool]:
        return {name: bool(verdict) for name, verdict in self.verdicts.items() if verdict.decided}

    def implied(self, name: str) -> Verdict | None:
        """The verdict that follows from those reached so far, if one does."""
        if not (found := consequences(self.facts(), self.ring.monomials is not None).get(name)):
            return None
        parts = tuple(filter(None, (self.verdicts[given].certificate for given in found.given)))
        given = " and ".join("not " * (not self.verdicts[g]) + ADJECTIVES.get(g, g) for g in found.given)
        reason = f"it is {given}, and {'; '.join(found.statements)}"
        return Verdict("yes" if found.value else "no", reason, parts[0] if len(parts) == 1 else AllOf(parts))

    def retry(self) -> None:
        """Forget what is undecided, and let each search take all the time that is left."""
        self.share = 1
        self.verdicts = {name: verdict for name, verdict in self.verdicts.items() if verdict.decided}
        for factor in vars(self).get("factors", ()):
            factor.retry()

    @cached_property
    def factors(self) -> list[Inquiry]:
        """An inquiry for each local factor of a ring that is not local."""
        inquiries = {local: Inquiry(local, share=self.share) for local in self.ring.local_factors()}
        return [inquiries[local] for local in self.ring.local_factors()]

    def by_theorem(self, name: str) -> Verdict | None:
        """For a long local ring, the verdict that a theorem gives."""
        ring = self.ring
        if self.written_out or not ring.is_local():
            return None
        long = logarithm(ring.order, ring.local.residue_order) > _LONGEST_WRITTEN
        return self.implied(name) if long and (self.proof("chain") or self.proof("fully_convex")) else None


def _maximal_ideal(ring: Ring) -> MaximalIdeal:
    return MaximalIdeal(ring.radical().generators)


def _local(inquiry: Inquiry) -> Verdict:
    ring = inquiry.ring
    if ring.is_local():
        field = abbreviate(ring.local.residue_order)
        return Verdict.yes(f"the residue field has {field} elements", _maximal_ideal(ring))
    idempotents = ring.local.idempotents
    return Verdict.no(f"it has {len(idempotents)} local factors", Idempotent(ring.element(idempotents[0])))


def _field(inquiry: Inquiry) -> Verdict:
    ring = inquiry.ring
    if ring.is_field():
        return Verdict.yes("its one maximal ideal is 0", _maximal_ideal(ring))
    a = ring.radical().generators[0] if ring.is_local() else ring.element(ring.local.idempotents[0])
    b = ring.element(ring.annihilator(a).span.outside(ring.algebra.zero_ideal))
    return Verdict.no("it has zero divisors", ZeroDivisors(a, b))


def _chain(inquiry: Inquiry) -> Verdict:
    ring = inquiry.ring
    if ring.is_chain():
        return Verdict.yes("it is local, and its maximal ideal is principal", _maximal_ideal(ring))
    a, b, *_ = ring.radical().generators if ring.is_local() else map(ring.element, ring.local.idempotents)
    return Verdict.no("two ideals are incomparable", IncomparableIdeals(a, b))


def _lineal(inquiry: Inquiry) -> Verdict:
    if (verdict := inquiry.by_theorem("lineal")) is not None:
        return verdict
    found = square_or_chain(inquiry.ring, inquiry.proof("condition_p") and inquiry.proof("no_cancellations"))
    if isinstance(found, MagicSquare):
        return Verdict.no("it has a magic square", found)
    return Verdict.yes(f"its {len(found.elements)} annihilators form a chain", found)


def _bergen(inquiry: Inquiry) -> Verdict:
    lineal = inquiry.ask("lineal")
    if not isinstance(lineal.certificate, AnnihilatorChain):
        verdict = inquiry.implied("bergen")
        return (
            Verdict.undecided(f"it must first be lineal, and {lineal.reason}") if verdict is None else verdict
        )
    plane = inquiry.proof("fully_convex")
    if isinstance(plane, SeparatingHyperplane) and not inquiry.ring.is_chain():
        found: Certificate = graded_witness(inquiry.ring, plane.weights)
    else:
        found = witness_or_derivation(inquiry.ring, lineal.certificate)
    if isinstance(found, BergenWitness):
        levels = f"{len(found.records)} level" + "s" * (len(found.records) > 1)
        return Verdict.yes(f"it has a witness of {levels}, with γ {equal_to(found.gamma)}", found)
    return Verdict.no("no matching coset partition leads down to 0", found)


def _helly(inquiry: Inquiry) -> Verdict:
    if not inquiry.ring.is_local():
        return _helly_by_factors(inquiry)
    if (inquiry.proof("lineal") or inquiry.proof("no_cancellations")) and (
        verdict := inquiry.implied("helly")
    ) is not None:
        return verdict
    cancellation = inquiry.proof("no_cancellations", "no")
    hints = [cancellation.q, cancellation.p] if isinstance(cancellation, Cancellation) else []
    found = tangle_or_proof(inquiry.ring, hints)
    if isinstance(found, Tangle):
        return Verdict.no("it has a tangle", found)
    return Verdict.yes("any three of its one-element annihilators are distributive", found)


def _helly_by_factors(inquiry: Inquiry) -> Verdict:
    proofs = []
    for index, factor in enumerate(inquiry.factors):
        if isinstance(tangle := factor.proof("helly", "no"), Tangle):
            embed = inquiry.ring.decomposition().embed
            lifted = Tangle(*(embed(index, x) for x in (tangle.a, tangle.b, tangle.c, tangle.d)))
            return Verdict.no("a local factor has a tangle", lifted)
        if proof := factor.proof("helly"):
            proofs.append(Factor(factor.ring, proof))
    for factor in inquiry.factors:
        if not (verdict := factor.ask("helly")).decided:
            return Verdict.undecided(f"in a local factor, {verdict.reason}")
    return Verdict.yes("each local factor is Helly (prop:helly-direct-sum)", HellyFactors(tuple(proofs)))


_SEARCHES: dict[str, Callable[[Inquiry], Verdict]] = {
    "field": _field,
    "local": _local,
    "chain": _chain,
    "bergen": _bergen,
    "lineal": _lineal,
    "helly": _helly,
}
