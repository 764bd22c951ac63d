"""Between Gröbner bases and algebras: the monomials that span a quotient, and the relations of a subring."""

from collections.abc import Callable, Sequence
from functools import partial
from heapq import heappop, heappush

from ringlab.algebra.groebner import Basis, TermOrder, reduced
from ringlab.algebra.howell import Span, combinations
from ringlab.algebra.kernels import fastest_algebra
from ringlab.algebra.polynomials import Monomial, Polynomial, parents_of, shifted
from ringlab.algebra.structure import Algebra, require_room, unit_vectors
from ringlab.algebra.vectors import Space, Vector, space
from ringlab.budget import checkpoint, require_within


def _monic(basis: Basis) -> dict[Monomial, Polynomial]:
    """The monic members of the basis, by their leading monomials."""
    by_lead = ((next(iter(f)), f) for f in basis.polynomials)
    return {lead: f for lead, f in by_lead if f[lead] == 1}


def unbounded_variables(basis: Basis, variables: int) -> list[int]:
    """The variables of which no power leads a monic relation. With any, the quotient is infinite."""
    bounded = {lead.index(sum(lead)) for lead in _monic(basis) if sum(lead) in lead}
    return [i for i in range(variables) if i not in bounded]


def _standard_monomials(
    monic: dict[Monomial, Polynomial], order: TermOrder
) -> tuple[dict[Monomial, int], list[Monomial]]:
    """The monomials that no monic lead divides, numbered in ascending order, and their border.

    The border has the other products of a standard monomial and a variable, in ascending order too.
    """
    variables = range(order.variables)
    index: dict[Monomial, int] = {}
    border = []
    heap, seen = [(0, (0,) * order.variables)], set()
    while heap:
        checkpoint()
        monomial = heappop(heap)[1]
        if monomial in monic or any(parent not in index for _, parent in parents_of(monomial)):
            border.append(monomial)
            continue
        index[monomial] = len(index)
        require_within("dimension", len(index), "the ring's dimension")
        for child in (shifted(monomial, i) for i in variables):
            if child not in seen:
                seen.add(child)
                heappush(heap, (order.key(child), child))

    return index, border


def _multiplication_matrices(
    ambient: Space, index: dict[Monomial, int], border: list[Monomial], monic: dict[Monomial, Polynomial]
) -> list[list[Vector]]:
    """For each variable, the normal form of its product with each standard monomial, as in FGLM.

    A border monomial either leads a relation, which gives its normal form, or is a variable times a smaller
    border monomial. So each costs at most one product of a matrix and a vector.
    """
    variables = range(len(next(iter(index))))
    units = dict(zip(index, unit_vectors(ambient), strict=True))
    actions = []
    for i in variables:
        checkpoint()
        actions.append([units.get(shifted(monomial, i), 0) for monomial in index])
    # In ascending order, each border monomial needs only the columns that are filled in before it.
    forms: dict[Monomial, Vector] = {}
    for monomial in border:
        checkpoint()
        parents = parents_of(monomial)
        if monomial in monic:
            form = ambient.from_entries((index[m], -c) for m, c in monic[monomial].items() if m != monomial)
        else:
            i, parent = next((i, parent) for i, parent in parents if parent not in index)
            form = ambient.combine(forms[parent], actions[i])
        forms[monomial] = form
        for i, parent in parents:
            if parent in index:
                actions[i][index[parent]] = form
    return actions


def quotient_algebra(basis: Basis, order: TermOrder) -> tuple[list[Monomial], Algebra]:
    """The standard monomials of a finite quotient in ascending order, and its algebra on that basis.

    The monic relations give a free module over Z/m, and the other relations generate a submodule of it.
    """
    monic = _monic(basis)
    index, border = _standard_monomials(monic, order)
    require_room(basis.modulus, len(index))
    ambient = space(basis.modulus, len(index))
    actions = _multiplication_matrices(ambient, index, border, monic)
    steps = [next(((i, index[parent]) for i, parent in parents_of(m)), (-1, -1)) for m in index]
    torsion = [
        ambient.from_entries((index[m], c) for m, c in f.items())
        for f in basis.polynomials
        if next(iter(f)) in index
    ]
    free = Algebra(Span.of(ambient), 1, actions, steps)
    general = Algebra(free.ideal(torsion), 1, actions, steps) if torsion else free
    return list(index), fastest_algebra(general, list(index), monic)


def _orbit(
    algebra: Algebra, start: Vector, multipliers: Sequence[Callable[[Vector], Vector]], order: TermOrder
) -> tuple[Span, list[Polynomial]]:
    """The span of the products of `start` with monomials in the multipliers, and the relations among them.

    This is the algorithm of Buchberger and Möller. Monomials are evaluated in ascending order. One is
    standard if its value is outside the span of the earlier ones, and only then are its multiples tried. That
    takes one product for each standard monomial and leading monomial, and one kernel for the relations, which
    are a strong Gröbner basis.
    """
    echelon = algebra.zero_ideal.echelon()
    values: dict[Monomial, Vector] = {}
    standard: set[Monomial] = set()
    heap = [(0, (0,) * len(multipliers))]
    while heap:
        checkpoint()
        monomial = heappop(heap)[1]
        parents = parents_of(monomial)
        if monomial in values or any(parent not in standard for _, parent in parents):
            continue
        values[monomial] = next((multipliers[i](values[parent]) for i, parent in parents), start)
        if echelon.insert(values[monomial]):
            standard.add(monomial)
            for child in (shifted(monomial, i) for i in range(len(multipliers))):
                heappush(heap, (order.key(child), child))
    monomials = list(values)
    kernel = combinations(list(values.values()), algebra.zero_ideal).kernel
    return echelon.span(), [{monomials[i]: c for i, c in kernel.space.entries(row)} for row in kernel.basis]


def subring(algebra: Algebra, generators: Sequence[Vector]) -> tuple[Span, list[Polynomial]]:
    """The subring that the vectors generate, and relations that present it over Z/m."""
    multipliers = [partial(algebra.multiply, generator) for generator in generators]
    return _orbit(algebra, algebra.one, multipliers, TermOrder(len(generators)))


def factor_basis(algebra: Algebra, e: Vector, order: TermOrder) -> Basis:
    """The relations of the algebra's generators in the factor of which an idempotent is the identity."""
    multipliers = [partial(algebra.times_generator, g) for g in range(order.variables)]
    return reduced(_orbit(algebra, e, multipliers, order)[1], algebra.zero_ideal.additive_order(e), order)
