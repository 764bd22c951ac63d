"""The verdict that a certificate gives on a property. Its reason is derived from the certificate alone."""

from ringlab.algebra.integers import abbreviate, equal_to
from ringlab.certificates.base import Certificate
from ringlab.certificates.complexity import FiberSplitting
from ringlab.certificates.components import PairComponents
from ringlab.certificates.coordinates import ChangeOfVariables
from ringlab.certificates.derivation import Derivation
from ringlab.certificates.gluing import Gluing, TwoSocles
from ringlab.certificates.helly import Distributive, PrincipalRadical, Tangle
from ringlab.certificates.implications import adjective, consequences
from ringlab.certificates.leading_forms import LeadingForms
from ringlab.certificates.lineal import AnnihilatorChain, MagicSquare
from ringlab.certificates.majority import MajorityFactors, MajorityTable, SumGadget
from ringlab.certificates.monomial import cancellations, hulls, orders
from ringlab.certificates.patches import Patches
from ringlab.certificates.structure import (
    AllOf,
    HellyFactors,
    Idempotent,
    IncomparableIdeals,
    MaximalIdeal,
    ZeroDivisors,
    proves,
)
from ringlab.certificates.valuation import Valuation
from ringlab.certificates.verdict import Verdict
from ringlab.certificates.witness import BergenWitness
from ringlab.rings import Ring

_FIXED: dict[type[Certificate], str] = {
    ZeroDivisors: "it has zero divisors",
    IncomparableIdeals: "two ideals are incomparable",
    MagicSquare: "it has a magic square",
    Derivation: "no matching coset partition leads down to 0",
    Valuation: "it has a valuation whose leading forms multiply",
    HellyFactors: "each local factor is Helly (prop:helly-direct-sum)",
    MajorityFactors: "each local factor has a majority",
    MajorityTable: "the indicator system has a solution",
    PairComponents: "the pairs (1, 1) and (1, 0) lie in different components",
    Patches: "its staircase is a union of patches",
    LeadingForms: "the leading terms of each pair choose its linear forms",
    TwoSocles: "its quotients by two socle elements have ratios",
    Gluing: "it is glued from two rings with a majority along a chain ring",
    FiberSplitting: "it is a fiber product of Bergen rings over its residue field",
    hulls.SeparatingHyperplane: "a hyperplane separates N from Z",
    hulls.CommonPoint: "the convex hulls of N and Z meet",
    hulls.ZCuts: "no point of N lies in the convex hull of Z",
    hulls.NCuts: "no point of Z lies in the convex hull of N",
    hulls.NoSegment: "no point of N lies between two points of Z",
    orders.EqualSums: "two points of Z have the same sum as two points of N",
    orders.MonomialChain: "the annihilators of the monomials form a chain",
    cancellations.Cancellation: "a product cancels at Z-holes",
}
"""The kinds whose reason has no detail."""


def verdict_by(certificate: Certificate, ring: Ring, name: str) -> Verdict:
    """The verdict on a property, by a certificate that a search found or that has passed its check."""
    certificate._trust()
    facts = certificate.facts()
    if name in facts:
        value, reason = facts[name], _reason(certificate, ring, name)
    else:
        value, given, statements = consequences(facts, ring.monomials is not None)[name]
        premises = " and ".join(adjective(premise, facts[premise]) for premise in given)
        reason = f"it is {premises}, and {'; '.join(statements)}"
    return Verdict("yes" if value else "no", reason, certificate)


def _reason(certificate: Certificate, ring: Ring, name: str) -> str:
    """Why a certificate shows one of its own facts."""
    if type(certificate) in _FIXED:
        return _FIXED[type(certificate)]
    match certificate:
        case AllOf(parts):
            return _reason(next(part for part in parts if name in part.facts()), ring, name)
        case MaximalIdeal() if name == "field":
            return "its one maximal ideal is 0"
        case MaximalIdeal() if name == "chain":
            return "it is local, and its maximal ideal is principal"
        case MaximalIdeal():
            return f"the residue field has {abbreviate(ring.local.residue_order)} elements"
        case Idempotent():
            return f"it has {len(ring.local.idempotents)} local factors"
        case AnnihilatorChain(elements):
            return f"its {len(elements)} annihilators form a chain"
        case BergenWitness(gamma, records):
            levels = "1 level" if len(records) == 1 else f"{len(records)} levels"
            return f"it has a witness of {levels}, with γ {equal_to(gamma)}"
        case Tangle():
            return "it has a tangle" if ring.is_local() else "a local factor has a tangle"
        case SumGadget():
            return "it has a sum gadget" if ring.is_local() else "a local factor has a sum gadget"
        case Distributive():
            return "any three of its one-element annihilators are distributive"
        case PrincipalRadical():
            return "it is a principal ideal ring" if name == "helly" else "each local factor is a chain ring"
        case ChangeOfVariables(_, model, inner) if name != "helly" and proves(inner, model, "fully_convex"):
            return "it is isomorphic to a fully convex ring"
        case ChangeOfVariables(_, model, _):
            kind = "ring" if model.monomials is None else "monomial ring"
            return f"it is isomorphic to a {kind} that is {adjective(name, certificate.facts()[name])}"
        case hulls.ZHole(hole=hole) if name == "z_one_convex":
            return f"{certificate._monomial(hole)} lies between two points of Z"
        case hulls.ZHole(hole=hole):
            return f"{certificate._monomial(hole)} is a Z-hole"
        case hulls.NHole(hole=hole):
            return f"{certificate._monomial(hole)} is an N-hole"
        case cancellations.Peeling(peeled=peeled, core=core):
            return f"only a Z-hole could cancel, and {'none does' if peeled or core else 'there is none'}"
        case orders.ForcedCycle(p=p, q=q):
            return (
                f"{certificate._monomial(p)} and {certificate._monomial(q)} must each come before the other"
            )
        case orders.OrderLevels(levels=order):
            singletons = sum(1 for level in order if len(level) == 1)
            return f"there is an order with singletons on {singletons} of its {len(order)} levels"
    return f"it has a certificate of the kind {certificate.kind}"
