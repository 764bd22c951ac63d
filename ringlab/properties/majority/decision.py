"""Which theorem or search decides whether a ring has a majority."""

from collections.abc import Callable

from ringlab.certificates import AnnihilatorChain, Certificate, SumGadget, Tangle
from ringlab.certificates.coordinates import ChangeOfVariables
from ringlab.certificates.helly import PrincipalRadical
from ringlab.certificates.majority import MajorityFactors, MajorityTable
from ringlab.errors import LimitError, TimeLimitError
from ringlab.properties.fibers import bergen_splitting
from ringlab.properties.inquiry import Inquiry
from ringlab.properties.majority.components import pair_components
from ringlab.properties.majority.gadgets import gadget_of_tangle, lifted
from ringlab.properties.majority.indicator import gadget_of_equations, table_or_equations
from ringlab.properties.majority.stars import star_gadget
from ringlab.rings import Element


def _by_tangle(inquiry: Inquiry) -> SumGadget | None:
    tangle = inquiry.proof("helly", "no")
    return gadget_of_tangle(tangle, inquiry.ring.radical()) if isinstance(tangle, Tangle) else None


def _by_bergen(inquiry: Inquiry) -> Certificate | None:
    return inquiry.proof("bergen")


def _by_fibers(inquiry: Inquiry) -> Certificate | None:
    return inquiry.once(bergen_splitting)


def _by_components(inquiry: Inquiry) -> Certificate | None:
    chain = inquiry.proof("lineal")
    return pair_components(inquiry.ring, chain) if isinstance(chain, AnnihilatorChain) else None


def _hints(inquiry: Inquiry) -> tuple[Element, ...]:
    """The elements with which the ring was shown to be lineal or Helly."""
    proof = inquiry.proof("lineal")
    if proof is None:
        proof = inquiry.proof("helly")
    if isinstance(proof, ChangeOfVariables):
        return proof.images
    return tuple(getattr(proof, "elements", ()))


def _by_indicator(inquiry: Inquiry) -> Certificate:
    found = table_or_equations(inquiry.ring)
    if isinstance(found, MajorityTable):
        return found
    try:
        gadget = _by_stars(inquiry)  # It is shorter, where there is one.
    except LimitError:
        gadget = None
    return gadget or gadget_of_equations(inquiry.ring, found)


def _by_stars(inquiry: Inquiry) -> SumGadget | None:
    return star_gadget(inquiry.ring, _hints(inquiry))


_METHODS: tuple[Callable[[Inquiry], Certificate | None], ...] = (
    _by_bergen,
    _by_tangle,
    _by_fibers,
    _by_components,
    _by_indicator,
    _by_stars,
)
"""For a local ring, in the order in which they are tried. Each gives None if it settles nothing."""


def decide_majority(inquiry: Inquiry) -> Certificate:
    """The evidence of the first method that gives one."""
    if not inquiry.ring.is_local():
        return _by_factors(inquiry)
    for method in _METHODS:
        try:
            found = method(inquiry)
        except TimeLimitError:
            raise
        except LimitError:
            continue
        if found is not None:
            return found
    raise LimitError(
        "no theorem applies, no sum gadget was found, and the indicator system passes the limit 'work'",
        "work",
    )


def _by_factors(inquiry: Inquiry) -> Certificate:
    """A direct sum has a majority exactly when each summand has one."""
    helly = inquiry.proof("helly")
    if isinstance(helly, PrincipalRadical):
        return helly
    # A tangle settles the ring at once, so no other factor is searched before it.
    factors = sorted(enumerate(inquiry.factors), key=lambda pair: pair[1].ask("helly").answer != "no")
    for index, factor in factors:
        gadget = factor.proof("majority", "no")
        if isinstance(gadget, SumGadget):
            return lifted(gadget, inquiry.ring, index)
    return MajorityFactors(inquiry.evidence_on_factors("majority"))
