"""The questions that a user asks of a ring."""

import math
from collections.abc import Iterable

from ringlab.budget import deadline, grace, seconds_left
from ringlab.certificates import (
    AnnihilatorChain,
    BergenWitness,
    MagicSquare,
    Report,
    SumGadget,
    Tangle,
    Verdict,
)
from ringlab.certificates.grounds import Ground
from ringlab.certificates.implications import APPROXIMABLE, FPT, GENERAL, MONOMIAL, adjective, property_name
from ringlab.certificates.reasons import verdict_by
from ringlab.certificates.verdict import OBSTACLES
from ringlab.errors import InputError, UndecidedError
from ringlab.markup import shorten
from ringlab.properties.approximability import known_complexity, searched_complexity
from ringlab.properties.bergen import total_order_witness
from ringlab.properties.inquiry import Inquiry
from ringlab.properties.majority.decision import decide_majority
from ringlab.properties.order_witnesses import order_witness
from ringlab.properties.orders import MonomialOrder, monomial_order
from ringlab.properties.partitions import Classes, matching_partition
from ringlab.properties.searches import SEARCHES
from ringlab.references import with_numbers
from ringlab.rings import Ring, as_ring

ALL_SEARCHES = {**SEARCHES, "majority": decide_majority}


def _wanted(ring: Ring, properties: Iterable[str] | None) -> tuple[list[str], bool]:
    """The properties to decide, and whether to search for the complexity."""
    known = list(GENERAL if ring.monomials is None else GENERAL + MONOMIAL)
    if properties is None:
        return known, True
    if isinstance(properties, str) or not isinstance(properties, Iterable):
        properties = [properties]
    asked = [property_name(spelling) for spelling in properties]
    if not asked:
        asked = [""]  # This is refused below, with the names that there are.
    for name in asked:
        if name not in (*known, APPROXIMABLE, FPT):
            why = "only a monomial ring has the property" if name in MONOMIAL else "there is no property"
            raise InputError(
                f"{why} {shorten(repr(name))}; this ring has {', '.join(known)}, {FPT} and {APPROXIMABLE}"
            )
    with_complexity = APPROXIMABLE in asked or FPT in asked
    if with_complexity:
        asked += ["bergen", "lineal", "majority", "helly"]
    return [name for name in known if name in asked], with_complexity


def classify(
    ring: Ring | str, time_limit: float | None = None, *, properties: Iterable[str] | None = None
) -> Report:
    """Decide the ring's properties, each with a certificate, and say how well Min-2-Lin can be approximated.

    `properties` names those wanted; "approximable" or "fpt" asks for the complexity. What a limit or
    Ctrl-C leaves open is "undecided", and the verdicts reached before are kept.

    >>> report = classify("R_APX")
    >>> [report[name].answer for name in ("bergen", "lineal", "helly")]
    ['no', 'no', 'yes']
    """
    with grace(time_limit):
        return _classify(as_ring(ring), time_limit, properties)


def _classify(ring: Ring, time_limit: float | None, properties: Iterable[str] | None) -> Report:
    """Search for the verdicts and the complexity. After Ctrl-C, report what follows from those reached."""
    names, with_complexity = _wanted(ring, properties)
    inquiry = Inquiry(ring, ALL_SEARCHES, share=1 / 2)
    complexity, interrupted = None, False
    with deadline(time_limit):
        try:
            _ask_in_two_rounds(inquiry, names)
            if with_complexity:
                complexity = searched_complexity(inquiry)
        except KeyboardInterrupt:
            interrupted = True
            _deduce(inquiry, names)
    cut_short = Verdict.undecided(OBSTACLES["interrupt"], "interrupt")
    verdicts = {name: inquiry.verdicts.get(name, cut_short) for name in names}
    inquiry.verdicts = verdicts  # The complexity must rest on what the report holds.
    if complexity is None:
        complexity = known_complexity(inquiry, Ground("unfinished" if with_complexity else "not_asked"))
    return Report(ring, verdicts, complexity, interrupted=interrupted, _searched=True)


def _ask_in_two_rounds(inquiry: Inquiry, names: list[str]) -> None:
    """A first round with half of the time for each search keeps a hard one from starving the others."""
    verdicts = [inquiry.ask(name) for name in names]
    if not all(verdict.decided for verdict in verdicts) and 0 < seconds_left() < math.inf:
        _deduce(inquiry, names)
        inquiry.retry()
        for name in names:
            inquiry.ask(name)
    _deduce(inquiry, names)


def _deduce(inquiry: Inquiry, names: list[str]) -> None:
    for name in [name for name in names if name not in inquiry.facts()]:
        if (certificate := inquiry.implied(name)) is not None:
            inquiry.verdicts[name] = verdict_by(certificate, inquiry.ring, name)


def _decide(ring: Ring | str, name: str, time_limit: float | None, written_out: bool = False) -> Verdict:
    with grace(time_limit):
        inquiry = Inquiry(as_ring(ring), ALL_SEARCHES, written_out=written_out)
        with deadline(time_limit):
            return inquiry.ask(name)


def is_lineal(ring: Ring | str, time_limit: float | None = None) -> Verdict:
    """Whether the annihilators are totally ordered. A no has a magic square.

    >>> is_lineal("Z/8")
    yes: its 4 annihilators form a chain
      Ann(1) ⊂ Ann(2) ⊂ Ann(4) ⊂ Ann(0)
    """
    return _decide(ring, "lineal", time_limit)


def is_helly(ring: Ring | str, time_limit: float | None = None) -> Verdict:
    """Decide whether cosets of one-element annihilators that meet in pairs always have a common element.

    A no has a `Tangle`, and then Min-2-Lin has no constant-factor FPT approximation unless FPT = W[1]
    (Theorem 41). After `time_limit` seconds the verdict is undecided.

    >>> is_helly("GF(2)[x,y]/(x^3, x*y, y^3)").answer
    'yes'
    >>> is_helly("GF(2)[x,y]/(x^2, y^2)").certificate.kind
    'tangle'
    """
    return _decide(ring, "helly", time_limit)


def is_bergen(ring: Ring | str, time_limit: float | None = None) -> Verdict:
    """Decide whether the ring is Bergen, so that Theorem 12 approximates Min-2-Lin over it.

    A partition of an ideal into cosets is matching if {0} is a class, and multiplication by any element
    takes classes into classes, no two into the same one but {0}. A Bergen ring has ideals from R down to 0,
    each with a matching partition whose differences lie in the next.

    A yes has these levels as a `BergenWitness`. A no has a magic square, or a derivation that every such
    partition would have to obey. After `time_limit` seconds the verdict is undecided.

    >>> is_bergen("Z/8").certificate.gamma
    24
    >>> is_bergen("GF(2)[x,y]/(x^3, x*y, y^3)").answer
    'no'
    """
    return _decide(ring, "bergen", time_limit)


def has_majority(ring: Ring | str, time_limit: float | None = None) -> Verdict:
    """Whether some f with f(rb, rc) = r·f(b, c) has f(1, 0) = f(0, 1) = 0 and f(1, 1) = 1.

    Bergen rings have a majority, and rings with a majority are Helly. A no has a `SumGadget`. Unless
    FPT = W[1], Min-2-Lin has a constant-factor FPT approximation exactly if the answer is yes. These results
    are derived here, and not peer reviewed. The search gives up at the limit 'work'.

    >>> has_majority("R_APX").answer, has_majority("lineal_not_bergen").answer
    ('yes', 'no')
    """
    return _decide(ring, "majority", time_limit)


def _settled(ring: Ring | str, name: str, time_limit: float | None, written_out: bool = False) -> Verdict:
    if not (verdict := _decide(ring, name, time_limit, written_out)).decided:
        reason = with_numbers(verdict.reason)
        raise UndecidedError(f"it is undecided whether the ring is {adjective(name)}: {reason}")
    return verdict


def find_magic_square(ring: Ring | str, time_limit: float | None = None) -> MagicSquare | None:
    """Elements with ab = cd = 0, ad ≠ 0 and bc ≠ 0, which show that a ring is not lineal.

    None means that there is proved to be no such square. At a limit it raises `UndecidedError`.

    >>> find_magic_square("GF(2)[x,y]/(x^3, x*y, y^3)")
    MagicSquare(a=x, b=y, c=y, d=x)
    >>> find_magic_square("Z/8") is None
    True
    """
    found = _settled(ring, "lineal", time_limit).certificate
    return found if isinstance(found, MagicSquare) else None


def find_tangle(ring: Ring | str, time_limit: float | None = None) -> Tangle | None:
    """Three cosets of annihilators that meet only in pairs, which show that a ring is not Helly.

    None means that there is proved to be no such tangle. At a limit it raises `UndecidedError`.

    >>> first, second, third = find_tangle("GF(2)[x,y]/(x^2, y^2)").cosets()
    >>> first & second & third is None
    True
    """
    found = _settled(ring, "helly", time_limit).certificate
    return found if isinstance(found, Tangle) else None


def find_sum_gadget(ring: Ring | str, time_limit: float | None = None) -> SumGadget | None:
    """A sum gadget, or None if the ring is proved to have a majority. At a limit it raises `UndecidedError`.

    >>> len(find_sum_gadget("lineal_not_bergen").equations), find_sum_gadget("Z/8")
    (5, None)
    """
    found = _settled(ring, "majority", time_limit).certificate
    return found if isinstance(found, SumGadget) else None


def annihilator_chain(ring: Ring | str, time_limit: float | None = None) -> AnnihilatorChain:
    """The chain of annihilators of a lineal ring. For any other, the error shows a magic square.

    >>> print(annihilator_chain("Z/8"))
    Ann(1) ⊂ Ann(2) ⊂ Ann(4) ⊂ Ann(0)
    """
    verdict = _settled(ring, "lineal", time_limit, written_out=True)
    if not isinstance(verdict.certificate, AnnihilatorChain):
        raise InputError(f"the ring is not lineal: {verdict.certificate}")
    return verdict.certificate


def bergen_witness(
    ring: Ring | str,
    time_limit: float | None = None,
    *,
    order: MonomialOrder | str | Iterable[object] | None = None,
    classes: Classes | None = None,
) -> BergenWitness:
    """A witness of a Bergen ring. For any other, the error says why there is none.

    With a weak monomial `order` it is built as in Appendix A.2, from the `classes` of the cycle levels.
    By default those come from `find_partition`.

    >>> witness = bergen_witness("Z/8")
    >>> witness.gamma, witness.levels[0].class_of(6)
    (24, 2 + (4))
    >>> bergen_witness("GF(2)[x,y]/((x,y)^2)", order="1 < {x, y}", classes={1: ["1*", "01"]}).gamma
    16
    """
    if order is None and classes is not None:
        raise InputError("classes belong to the levels of an order: give that too, as order=")
    if order is not None:
        with deadline(time_limit):
            ring = as_ring(ring)
            partition = matching_partition(monomial_order(ring, order), classes)
            if not partition.patterns:
                return total_order_witness(ring, partition.order.levels)
            if witness := order_witness(partition, annihilator_chain(ring)):
                return witness
    verdict = _settled(ring, "bergen", time_limit, written_out=True)
    if not isinstance(verdict.certificate, BergenWitness):
        raise InputError(f"the ring is not Bergen: {with_numbers(verdict.reason)}")
    return verdict.certificate
