"""Which theorem or search decides whether a ring has a majority."""

from collections.abc import Callable, Iterator
from functools import partial

from ringlab.algebra.howell import Span
from ringlab.algebra.pairing import intersections
from ringlab.budget import Work
from ringlab.certificates import AnnihilatorChain, Certificate, MagicSquare, SumGadget, Tangle
from ringlab.certificates.coordinates import ChangeOfVariables
from ringlab.certificates.gluing import Gluing, TwoSocles
from ringlab.certificates.helly import PrincipalRadical
from ringlab.certificates.majority import MajorityFactors, MajorityTable
from ringlab.certificates.structure import Factor, proves
from ringlab.errors import LimitError, TimeLimitError
from ringlab.geometry.downsets import DownSet
from ringlab.properties.coordinates import adapted_generators, staircase_of
from ringlab.properties.fibers import fiber_ideals
from ringlab.properties.inquiry import Inquiry
from ringlab.properties.majority.components import pair_components
from ringlab.properties.majority.gadgets import gadget_of_tangle, lifted
from ringlab.properties.majority.gluing import Seam, seams
from ringlab.properties.majority.indicator import gadget_of_equations, table_or_equations
from ringlab.properties.majority.leading_forms import leading_forms
from ringlab.properties.majority.staircases import line_gadget, patches
from ringlab.properties.majority.stars import star_gadget
from ringlab.rings import Element, Ideal

Parameters = tuple[Element, ...]
Method = Callable[[Inquiry, Work], Certificate | None]
"""It gives None if it settles nothing."""

_MOST_MEETS = 500
_MOST_SEAMS = 3
_STEPS_FOR_A_QUOTIENT = 50_000


def _hints(inquiry: Inquiry) -> tuple[Element, ...]:
    """The elements with which the ring was shown to be lineal or Helly."""
    proof = inquiry.proof("lineal")
    if proof is None:
        proof = inquiry.proof("helly")
    if isinstance(proof, ChangeOfVariables):
        return proof.images
    return tuple(getattr(proof, "elements", ()))


def _generators(inquiry: Inquiry) -> Iterator[Parameters]:
    """Lists of generators of M: as the ring is written, and then adapted to its annihilators."""
    ring, algebra = inquiry.ring, inquiry.ring.algebra
    yield ring.radical().generators
    hints = _hints(inquiry)
    if isinstance(inquiry.proof("helly"), ChangeOfVariables):
        yield tuple(x for x in hints if x.vector in ring.local.radical)
    annihilators = [algebra.annihilator([a.vector]) for a in hints]
    family = intersections(algebra.unit_ideal, annihilators, _MOST_MEETS) or annihilators
    yield tuple(map(ring.element, adapted_generators(ring, family)))


def _staircase(inquiry: Inquiry) -> tuple[Parameters, DownSet] | None:
    """Monomial parameters with their staircase, if some are found."""
    for parameters in _generators(inquiry):
        if (steps := staircase_of(inquiry.ring, parameters)) is not None:
            return parameters, steps
    return None


def _in_staircase(
    search: Callable[[Parameters, DownSet, Work], Certificate | None], inquiry: Inquiry, work: Work
) -> Certificate | None:
    found = inquiry.once(_staircase)
    return None if found is None else search(*found, work)


def _by_bergen(inquiry: Inquiry, _: Work) -> Certificate | None:
    return inquiry.proof("bergen")


def _by_tangle(inquiry: Inquiry, _: Work) -> SumGadget | None:
    tangle = inquiry.proof("helly", "no")
    return gadget_of_tangle(tangle, inquiry.ring.radical()) if isinstance(tangle, Tangle) else None


def _by_components(inquiry: Inquiry, _: Work) -> Certificate | None:
    chain = inquiry.proof("lineal")
    return pair_components(inquiry.ring, chain) if isinstance(chain, AnnihilatorChain) else None


def _by_two_socles(inquiry: Inquiry, work: Work) -> TwoSocles | None:
    """A ring with a ratio is lineal, so each element must be one of the two products of a magic square."""
    ring, square = inquiry.ring, inquiry.proof("lineal", "no")
    if not isinstance(square, MagicSquare):
        return None
    s, t = square.a * square.d, square.b * square.c
    if s not in ring.socle() or t not in ring.socle() or ring.ideal(s) == ring.ideal(t):
        return None
    quotients = []
    for element in (s, t):
        quotient = inquiry.about(ring.quotient(element))
        ratio = _by_bergen(quotient, work) or _by_components(quotient, work)
        if ratio is None:
            return None
        quotients.append(Factor(quotient.ring, ratio))
    return TwoSocles((s, t), (quotients[0], quotients[1]))


def _seams(inquiry: Inquiry, work: Work) -> list[Seam]:
    """A fiber product over the residue field is cut in half. Any other ring needs a search."""
    ring = inquiry.ring
    fibers = [ideal.span for ideal in fiber_ideals(inquiry)] if inquiry.proof("helly") else []
    if half := len(fibers) // 2:
        zero = ring.algebra.zero_ideal
        ideals = sum(fibers[:half], zero), sum(fibers[half:], zero)
        return [Seam(ideals, ideals)]
    elements = dict.fromkeys(x.vector for generators in _generators(inquiry) for x in generators)
    return seams(ring, list(elements), work)[:_MOST_SEAMS]


def _by_gluing(inquiry: Inquiry, work: Work) -> Gluing | None:
    ring = inquiry.ring

    def with_majority(kernel: Span) -> Factor | None:
        work.spend(_STEPS_FOR_A_QUOTIENT)
        quotient = inquiry.about(ring.quotient(Ideal(ring, kernel)))
        found = next(filter(None, (search(quotient, work) for search in THEOREMS.values())), None)
        return Factor(quotient.ring, found) if found and proves(found, quotient.ring, "majority") else None

    for (left, right), (first, second) in _seams(inquiry, work):
        if (one := with_majority(first)) and (other := with_majority(second)):
            ideals, kernels = ((Ideal(ring, a), Ideal(ring, b)) for a, b in [(left, right), (first, second)])
            return Gluing(ideals, kernels, (one, other))
    return None


def _by_stars(inquiry: Inquiry, work: Work) -> SumGadget | None:
    return star_gadget(inquiry.ring, work, _hints(inquiry))


def _by_indicator(inquiry: Inquiry, work: Work) -> Certificate:
    found = table_or_equations(inquiry.ring, work)
    return found if isinstance(found, MajorityTable) else gadget_of_equations(inquiry.ring, found)


THEOREMS: dict[str, Method] = {
    "Bergen": _by_bergen,
    "a tangle": _by_tangle,
    "a line of monomials": partial(_in_staircase, line_gadget),
    "patches": partial(_in_staircase, patches),
    "two socle elements": _by_two_socles,
    "the components of pairs": _by_components,
    "gluing": _by_gluing,
    "leading forms": partial(_in_staircase, leading_forms),
}
"""For a local ring, cheapest first. Gluing tries them on its quotients too."""

_METHODS: dict[str, Method] = {**THEOREMS, "stars": _by_stars, "the indicator system": _by_indicator}


def decide_majority(inquiry: Inquiry) -> Certificate:
    """The evidence of the first method that gives one. Each has the limit 'work' to itself."""
    if not inquiry.ring.is_local():
        return _by_factors(inquiry)
    if inquiry.ring.is_field():  # The other methods need a generator of M.
        return inquiry.evidence("bergen")
    obstacles: dict[str, LimitError] = {}
    for name, search in _METHODS.items():
        try:
            if (found := search(inquiry, Work(name))) is not None:
                return found
        except TimeLimitError:
            raise
        except LimitError as error:
            obstacles[name] = error
    raise _undecided(inquiry, obstacles)


def _undecided(inquiry: Inquiry, obstacles: dict[str, LimitError]) -> LimitError:
    """What was tried. A limit is named only if it stopped a search that a higher one would let go on."""
    failed = [name for name in _METHODS if name not in obstacles]
    causes = [f"these settle nothing: {', '.join(failed)}"]
    if not inquiry.ask("helly").decided:
        causes.append("Helly is undecided too")
    if inquiry.once(_staircase) is None:
        causes.append("no monomial parameters were found")
    limits = dict.fromkeys(error.limit for error in obstacles.values() if error.limit)
    for limit in limits:
        stopped = [name for name, error in obstacles.items() if error.limit == limit]
        causes.append(f"the limit '{limit}' stopped {', '.join(stopped)}")
    causes += [error.cause for error in obstacles.values() if not error.limit]
    timed = any(error.timed for error in obstacles.values())
    return LimitError("; ".join(causes), next(iter(limits), None), timed=timed)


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
