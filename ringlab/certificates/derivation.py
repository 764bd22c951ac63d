"""Evidence against Bergen: what every matching coset partition of an ideal is forced to do."""

from collections.abc import Iterable
from dataclasses import dataclass

from ringlab.budget import checkpoint
from ringlab.certificates.base import Certificate, require
from ringlab.rings import Coset, Element, Ideal, Ring
from ringlab.stored import storable


@storable("step of a derivation")
@dataclass(frozen=True)
class DerivationStep:
    """a ≡ b, by a rule from earlier steps, which are numbered from 1.

    `times`: it is r times its premise. `cancel`: r*a is not 0, and r*a = r*b or that is its premise.
    `coset`: any cosets that hold the pairs of its premises hold a and b together.
    """

    a: Element
    b: Element
    rule: str
    premises: tuple[int, ...] = ()
    r: Element | None = None


def _forced_cosets(pairs: Iterable[tuple[Element, Element]]) -> list[Coset]:
    """The least disjoint cosets that keep each pair together.

    A class that holds p and q holds p + (p - q). Two cosets that meet lie in one class, with the coset of the
    sum of their ideals. The search has its own `joined_by_cosets`, so that one fault cannot reach both.
    """
    pending = [Coset(p, p.ring.ideal(p - q)) for p, q in pairs]
    disjoint: list[Coset] = []
    while pending:
        checkpoint()
        coset = pending.pop()
        other = next((other for other in disjoint if coset & other), None)
        if other is None:
            disjoint.append(coset)
        else:
            disjoint.remove(other)
            pending.append(Coset(coset.representative, coset.ideal + other.ideal))
    return disjoint


class Derivation(Certificate):
    """Steps within a non-zero ideal that end in a ≡ 0, or whose differences generate the ideal.

    Either refutes Bergen: the last level of a witness that includes the ideal would cut down to a
    matching coset partition of it, with all differences in a smaller ideal.
    """

    kind = "derivation"
    ideal: Ideal
    steps: tuple[DerivationStep, ...]

    def facts(self) -> dict[str, bool]:
        return {"bergen": False}

    def _reaches_zero(self) -> bool:
        return any(bool(step.a) != bool(step.b) for step in self.steps[-1:])

    def check(self, ring: Ring) -> None:
        """Each step stays in the ideal and follows from earlier ones, and the steps refute Bergen.

        By induction, every matching coset partition of the ideal puts the two sides of each step in one
        class. No element is listed: a step takes a few operations on ideals for each two of its premises.
        """
        self._require_ring(
            ring, self.ideal, *(x for s in self.steps for x in (s.a, s.b, s.r) if x is not None)
        )
        require(self.ideal.order > 1, "the ideal of the derivation is 0")
        for number, step in enumerate(self.steps, 1):
            require(step.a in self.ideal and step.b in self.ideal, f"step {number} leaves the ideal")
            require(
                all(1 <= k < number for k in step.premises), f"step {number} cites one that is not before it"
            )
            require(self._follows(step), f"step {number} does not follow by the rule {step.rule!r}")
        require(
            self._reaches_zero() or ring.ideal([step.a - step.b for step in self.steps]) == self.ideal,
            "the derivation does not end in a ≡ 0 with a ≠ 0, and its differences do not generate the ideal",
        )

    def _follows(self, step: DerivationStep) -> bool:
        a, b, r = step.a, step.b, step.r
        pairs = [(self.steps[k - 1].a, self.steps[k - 1].b) for k in step.premises]
        if r is None:
            return step.rule == "coset" and any(a in coset and b in coset for coset in _forced_cosets(pairs))
        if step.rule == "times":
            return [{r * p, r * q} for p, q in pairs] == [{a, b}]
        if step.rule != "cancel" or not r * a:
            return False
        if not pairs:
            return r * a == r * b
        return [{p, q} for p, q in pairs] == [{r * a, r * b}]

    def _explain(self) -> list[str]:
        whole = self.ideal.order == self.ideal.ring.order
        lines = [f"in any matching coset partition of {'R' if whole else self.ideal}:"]
        for number, step in enumerate(self.steps, 1):
            lines.append(f"[{number}] {step.a} ≡ {step.b}  ({_justification(step)})")
        if self._reaches_zero():
            return [*lines, "but 0 is alone in its class"]
        return [*lines, "these differences generate the whole ideal"]


def _justification(step: DerivationStep) -> str:
    cited = ", ".join(f"[{k}]" for k in step.premises)
    if step.r is None:
        return f"a coset holds {cited}"
    if step.rule == "times":
        return f"{cited} times {step.r}"
    if cited:
        return f"cancel {step.r} in {cited}"
    return f"times {step.r}, both are {step.r * step.a}"
