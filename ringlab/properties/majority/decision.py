"""Which theorem or search decides whether a ring has a majority."""

from collections.abc import Callable

from ringlab.certificates import AnnihilatorChain, SumGadget, Tangle, Verdict
from ringlab.certificates.coordinates import ChangeOfVariables
from ringlab.certificates.elimination import PrincipalRadical
from ringlab.certificates.majority import MajorityFactors, MajorityTable
from ringlab.certificates.structure import Factor
from ringlab.errors import LimitError, TimeLimitError
from ringlab.properties.fibers import bergen_splitting
from ringlab.properties.inquiry import Inquiry
from ringlab.properties.majority.components import pair_components
from ringlab.properties.majority.gadgets import gadget_of_tangle, lifted
from ringlab.properties.majority.indicator import gadget_of_equations, table_or_equations
from ringlab.properties.majority.stars import star_gadget
from ringlab.rings import Element


def _by_tangle(inquiry: Inquiry) -> Verdict | None:
    tangle = inquiry.proof("helly", "no")
    if not isinstance(tangle, Tangle):
        return None
    return Verdict.no("its tangle gives a sum gadget", gadget_of_tangle(tangle, inquiry.ring.radical()))


def _by_bergen(inquiry: Inquiry) -> Verdict | None:
    return inquiry.implied("majority") if inquiry.proof("bergen") else None


def _by_fibers(inquiry: Inquiry) -> Verdict | None:
    splitting = inquiry.once(bergen_splitting)
    if splitting is None:
        return None
    return Verdict.yes("it is a fiber product of Bergen rings over its residue field", splitting)


def _by_components(inquiry: Inquiry) -> Verdict | None:
    chain = inquiry.proof("lineal")
    if not isinstance(chain, AnnihilatorChain):
        return None
    components = pair_components(inquiry.ring, chain)
    if components is None:
        return None
    return Verdict.yes("the pairs (1, 1) and (1, 0) lie in different components", components)


def _hints(inquiry: Inquiry) -> tuple[Element, ...]:
    """The elements with which the ring was shown to be lineal or Helly."""
    proof = inquiry.proof("lineal")
    if proof is None:
        proof = inquiry.proof("helly")
    if isinstance(proof, ChangeOfVariables):
        return proof.images
    return tuple(getattr(proof, "elements", ()))


def _by_indicator(inquiry: Inquiry) -> Verdict:
    found = table_or_equations(inquiry.ring)
    if isinstance(found, MajorityTable):
        return Verdict.yes("the indicator system has a solution", found)
    try:
        gadget = star_gadget(inquiry.ring, _hints(inquiry))  # It is shorter, where there is one.
    except LimitError:
        gadget = None
    if gadget is None:
        gadget = gadget_of_equations(inquiry.ring, found)
    return Verdict.no("it has a sum gadget", gadget)


def _by_stars(inquiry: Inquiry) -> Verdict | None:
    gadget = star_gadget(inquiry.ring, _hints(inquiry))
    return None if gadget is None else Verdict.no("it has a sum gadget", gadget)


_METHODS: tuple[Callable[[Inquiry], Verdict | None], ...] = (
    _by_bergen,
    _by_tangle,
    _by_fibers,
    _by_components,
    _by_indicator,
    _by_stars,
)
"""For a local ring, in the order in which they are tried. Each gives None if it settles nothing."""


def decide_majority(inquiry: Inquiry) -> Verdict:
    """The verdict of the first method that gives one."""
    if not inquiry.ring.is_local():
        return _by_factors(inquiry)
    for method in _METHODS:
        try:
            verdict = method(inquiry)
        except TimeLimitError:
            raise
        except LimitError:
            continue
        if verdict is not None:
            return verdict
    return Verdict.undecided(
        "no theorem applies, no sum gadget was found, and the indicator system is too large: "
        "raise the limit 'work' with ringlab.limits(work=...) or --limit work=..."
    )


def _by_factors(inquiry: Inquiry) -> Verdict:
    """A direct sum has a majority exactly when each summand has one."""
    helly = inquiry.proof("helly")
    if isinstance(helly, PrincipalRadical):
        return Verdict.yes("each local factor is a chain ring", helly)
    # A tangle settles the ring at once, so no other factor is searched before it.
    factors = sorted(enumerate(inquiry.factors), key=lambda pair: pair[1].ask("helly").answer != "no")
    for index, factor in factors:
        gadget = factor.proof("majority", "no")
        if isinstance(gadget, SumGadget):
            return Verdict.no("a local factor has a sum gadget", lifted(gadget, inquiry.ring, index))
    proofs = []
    for factor in inquiry.factors:
        verdict = factor.ask("majority")
        if verdict.certificate is None:
            return Verdict.undecided(f"in a local factor, {verdict.reason}")
        proofs.append(Factor(factor.ring, verdict.certificate))
    return Verdict.yes("each local factor has a majority", MajorityFactors(tuple(proofs)))
