"""The ways to decide lineal, Bergen and Helly for a local ring, in the order in which they are tried.

The exhaustive searches list the lines of a layer. They come first where those are few, and otherwise last.
"""

from collections.abc import Callable, Iterable, Sequence
from itertools import islice

from ringlab.algebra.howell import Span
from ringlab.algebra.vectors import Vector
from ringlab.budget import Work
from ringlab.certificates import AnnihilatorChain, Certificate
from ringlab.certificates.monomial.cancellations import Cancellation
from ringlab.certificates.monomial.hulls import SeparatingHyperplane
from ringlab.certificates.valuation import Valuation
from ringlab.errors import LimitError, TimeLimitError
from ringlab.properties import bergen
from ringlab.properties.coordinates import (
    adapted_generators,
    carried,
    may_have_model,
    monomial_model,
    staircase_of,
)
from ringlab.properties.elimination import AnnihilatorFamily, Eliminator
from ringlab.properties.inquiry import Inquiry
from ringlab.properties.magic_squares import Chain, square_or_chain
from ringlab.properties.majority.staircases import patches
from ringlab.properties.tangles import likely_tangle, sparse_tangle, tangle_or_proof
from ringlab.properties.valuations import find_valuation, with_missing_forms
from ringlab.rings import Homomorphism

Method = Callable[[Inquiry], Certificate | None]
"""It gives evidence for or against a property, or None if it does not apply or finds none."""

# A ring is narrow if no M^i/M^(i+1) has more elements than this.
_NARROW = 1024
_FEW_LINES = 16
_FEW_PRODUCTS = 5000
# So many elements of the basis are tried for a magic square before anything else.
_FIRST_ELEMENTS = 8


def first_evidence(inquiry: Inquiry, methods: Sequence[Method]) -> Certificate:
    """What the first method finds. If none finds any, the `LimitError` says what was too large."""
    obstacles = []
    for method in methods:
        try:
            if (found := method(inquiry)) is not None:
                return found
        except TimeLimitError:
            raise
        except LimitError as error:
            obstacles.append(error)
    causes = dict.fromkeys(error.cause for error in obstacles)
    limit = next((error.limit for error in obstacles if error.limit), None)
    raise LimitError("; and ".join(causes), limit, timed=any(error.timed for error in obstacles))


def _is_narrow(inquiry: Inquiry) -> bool:
    ring = inquiry.ring
    if ring.order <= _NARROW or ring.is_chain():
        return True
    return all(ring.local.residue_order**n <= _NARROW for n in ring.hilbert_function()[1:-1])


def _if_narrow(method: Method) -> Method:
    return lambda inquiry: method(inquiry) if inquiry.once(_is_narrow) else None


class _Coordinates:
    """Tries generators of M for a monomial presentation or a valuation, each list of them once."""

    def __init__(self, inquiry: Inquiry) -> None:
        self.inquiry, self.ring = inquiry, inquiry.ring
        self._isomorphism: Homomorphism | None = None
        self._valuations: dict[tuple[frozenset[Vector], bool], Valuation | None] = {}

    def by_model(self, name: str, ideals: Iterable[Span] = ()) -> Certificate | None:
        """The evidence from an isomorphic monomial ring, if generators adapted to the ideals give one."""
        if self._isomorphism is None and self.ring.monomials is None:
            self._isomorphism = monomial_model(self.ring, adapted_generators(self.ring, ideals))
        if self._isomorphism is None:
            return None
        model = self.inquiry.about(self._isomorphism.source)
        model.written_out = self.inquiry.written_out
        return carried(model.evidence(name, "in an isomorphic monomial ring, "), self._isomorphism)

    def valuation(self, chain: Sequence[Span], *, thorough: bool) -> Valuation | None:
        if self.ring.monomials is not None:  # Then a valuation is a separating hyperplane.
            return None
        generators = with_missing_forms(self.ring, adapted_generators(self.ring, chain), chain)
        key = (frozenset(generators), thorough)
        if key not in self._valuations:
            self._valuations[key] = find_valuation(self.ring, generators, thorough=thorough)
        return self._valuations[key]

    def lineal(self, chain: Sequence[Span] = (), *, thorough: bool = False) -> Certificate | None:
        if (found := self.by_model("lineal", chain)) is not None:
            return found
        valuation = self.valuation(chain, thorough=thorough)
        if valuation is None or self.inquiry.is_long:
            return valuation
        return AnnihilatorChain(valuation.representatives(), valuation=valuation)


def _eliminator(inquiry: Inquiry) -> Eliminator:
    return Eliminator(inquiry.ring)


def _lineal_by_listing(inquiry: Inquiry) -> Certificate:
    return square_or_chain(inquiry.ring)


def _likely_square(inquiry: Inquiry) -> Certificate | None:
    ring = inquiry.ring
    return Chain(ring).add(
        a.vector for a in (*ring.radical().generators, *islice(ring.basis, _FIRST_ELEMENTS))
    )


def _lineal_as_written(inquiry: Inquiry) -> Certificate | None:
    return inquiry.once(_Coordinates).lineal()


def _lineal_by_elimination(inquiry: Inquiry) -> Certificate:
    """Refine the chain until it is complete, or until generators adapted to it settle the ring."""
    ring, chain = inquiry.ring, Chain(inquiry.ring)
    vectors = [a.vector for a in ring.basis]
    while True:
        if square := chain.add(vectors):
            return square
        if square := chain.refine(_FEW_LINES):
            return square
        if not chain.open_layers():
            return AnnihilatorChain(tuple(chain.elements))
        if found := inquiry.once(_Coordinates).lineal(chain.members):
            return found
        vectors = inquiry.once(_eliminator).strays(chain.open_layers())
        if not vectors:
            return AnnihilatorChain(tuple(chain.elements), by_elimination=True)


def _lineal_by_valuation(inquiry: Inquiry) -> Certificate | None:
    return inquiry.once(_Coordinates).lineal(thorough=True)


def _lineal_if_long(inquiry: Inquiry) -> Certificate | None:
    """A chain of n annihilators takes time and memory cubic in n, even in a narrow ring."""
    if not (inquiry.is_long and inquiry.once(_is_narrow)):
        return None
    return _likely_square(inquiry) or _lineal_as_written(inquiry)


LINEAL_METHODS: tuple[Method, ...] = (
    _lineal_if_long,
    _if_narrow(_lineal_by_listing),
    _likely_square,
    _lineal_as_written,
    _lineal_by_elimination,
    _lineal_by_valuation,
    _lineal_by_listing,
)


def _chain(inquiry: Inquiry) -> AnnihilatorChain:
    chain = inquiry.proof("lineal")
    assert isinstance(chain, AnnihilatorChain)
    return chain


def _bergen_by_weights(inquiry: Inquiry) -> Certificate | None:
    plane = inquiry.proof("fully_convex")
    if not isinstance(plane, SeparatingHyperplane) or inquiry.ring.is_chain():
        return None
    return bergen.graded_witness(inquiry.ring, plane.weights)


def _bergen_like_lineal(inquiry: Inquiry) -> Certificate | None:
    chain = _chain(inquiry)
    if chain.valuation is not None:
        return bergen.valuation_witness(inquiry.ring, chain.valuation)
    if chain.change_of_variables is not None:
        return inquiry.once(_Coordinates).by_model("bergen")
    return None


def _bergen_by_few_products(inquiry: Inquiry) -> Certificate | None:
    ring = inquiry.ring
    if ring.order > _NARROW and not ring.is_chain():
        groups = bergen.products_to_list(ring, _chain(inquiry))
        if sum(products.size for products in groups) > _FEW_PRODUCTS:
            return None
    return bergen.witness_or_derivation(ring, _chain(inquiry))


def _bergen_by_leading_terms(inquiry: Inquiry) -> Certificate | None:
    return None if inquiry.ring.monomials is None else bergen.leading_term_witness(inquiry.ring)


def _bergen_by_model(inquiry: Inquiry) -> Certificate | None:
    return inquiry.once(_Coordinates).by_model("bergen", _chain(inquiry).members())


def _bergen_by_valuation(inquiry: Inquiry) -> Certificate | None:
    valuation = inquiry.once(_Coordinates).valuation(_chain(inquiry).members(), thorough=True)
    return None if valuation is None else bergen.valuation_witness(inquiry.ring, valuation)


def _short_derivation(inquiry: Inquiry) -> Certificate | None:
    return bergen.short_derivation(inquiry.ring, _chain(inquiry))


def _bergen_by_listing(inquiry: Inquiry) -> Certificate:
    for products in bergen.products_to_list(inquiry.ring, _chain(inquiry)):
        if not products.faithful:
            products.require_listable()
    return bergen.witness_or_derivation(inquiry.ring, _chain(inquiry))


BERGEN_METHODS: tuple[Method, ...] = (
    _bergen_by_weights,
    _bergen_like_lineal,
    _bergen_by_few_products,
    _bergen_by_leading_terms,
    _bergen_by_model,
    _bergen_by_valuation,
    _short_derivation,
    _bergen_by_listing,
)
"""For a ring that has a chain of annihilators."""


def _likely_tangle(inquiry: Inquiry) -> Certificate | None:
    cancellation = inquiry.proof("no_cancellations", "no")
    hints = [cancellation.q, cancellation.p] if isinstance(cancellation, Cancellation) else []
    return likely_tangle(inquiry.ring, hints)


def _sparse_tangle(inquiry: Inquiry) -> Certificate | None:
    return sparse_tangle(inquiry.ring)


def _helly_if_long(inquiry: Inquiry) -> Certificate | None:
    """A long ring has too many annihilators to intersect. But patches give a majority, and so Helly."""
    if not inquiry.is_long:
        return None
    parameters = inquiry.ring.radical().generators
    steps = staircase_of(inquiry.ring, parameters)
    return None if steps is None else patches(parameters, steps, Work("patches"))


def _helly_by_listing(inquiry: Inquiry) -> Certificate:
    return tangle_or_proof(inquiry.ring)


def _helly_as_written(inquiry: Inquiry) -> Certificate | None:
    return inquiry.once(_Coordinates).by_model("helly")


def _helly_by_least_annihilators(inquiry: Inquiry) -> Certificate | None:
    ring = inquiry.ring
    if not may_have_model(ring):
        return None
    return inquiry.once(_Coordinates).by_model("helly", inquiry.once(_eliminator).least_annihilators())


def _helly_by_elimination(inquiry: Inquiry) -> Certificate:
    """Gather annihilators until there is a tangle or no other, or generators adapted to them are monomial."""
    family = AnnihilatorFamily(inquiry.once(_eliminator))
    while True:
        found = inquiry.once(_Coordinates).by_model("helly", family.members)
        if found is None:
            found = family.grow()
        if found is not None:
            return found


HELLY_METHODS: tuple[Method, ...] = (
    _likely_tangle,
    _helly_if_long,
    _if_narrow(_helly_by_listing),
    _helly_as_written,
    _sparse_tangle,
    _helly_by_least_annihilators,
    _helly_by_elimination,
    _helly_by_listing,
)
