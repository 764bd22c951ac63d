"""Between Gröbner bases and algebras: the monomials that span a quotient, and the relations of a subring."""

from collections.abc import Sequence
from heapq import heappop, heappush

from ringlab.algebra.groebner import Basis, TermOrder
from ringlab.algebra.howell import LinearMap, Span
from ringlab.algebra.polynomials import Monomial, Polynomial, parents_of, shifted
from ringlab.algebra.structure import Algebra, require_room, unit_vectors
from ringlab.algebra.vectors import Vector, space
from ringlab.budget import checkpoint, require_within


def _monic(basis: Basis) -> dict[Monomial, Polynomial]:
    return {lead: f for f in basis.polynomials if f[lead := next(iter(f))] == 1}


def unbounded_variables(basis: Basis, variables: int) -> list[int]:
    """The variables of which no power leads a monic relation. With any, the quotient is infinite."""
    bounded = {lead.index(sum(lead)) for lead in _monic(basis) if sum(lead) in lead}
    return [i for i in range(variables) if i not in bounded]


def quotient_algebra(basis: Basis, order: TermOrder) -> tuple[list[Monomial], Algebra]:
    """The standard monomials of a finite quotient in ascending order, and its algebra on that basis."""
    monic, variables = _monic(basis), range(order.variables)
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

    require_room(basis.modulus, len(index))
    ambient = space(basis.modulus, len(index))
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

    steps = [next(((i, index[parent]) for i, parent in parents_of(m)), (-1, -1)) for m in index]
    torsion = [
        ambient.from_entries((index[m], c) for m, c in f.items())
        for f in basis.polynomials
        if next(iter(f)) in index
    ]
    free = Algebra(Span.of(ambient), 1, actions, steps)
    return list(index), Algebra(free.ideal(torsion), 1, actions, steps) if torsion else free


def subring(algebra: Algebra, generators: Sequence[Vector]) -> tuple[Span, list[Polynomial]]:
    """The subring that the vectors generate, and relations that present it over Z/m (Buchberger-Möller)."""
    order = TermOrder(len(generators))
    echelon = algebra.zero_ideal.echelon()
    values: dict[Monomial, Vector] = {}
    standard: set[Monomial] = set()
    heap = [(0, (0,) * len(generators), algebra.one)]
    while heap:
        checkpoint()
        _, monomial, value = heappop(heap)
        if monomial in values or any(parent not in standard for _, parent in parents_of(monomial)):
            continue
        values[monomial] = value
        if echelon.insert(value):
            standard.add(monomial)
            for i, generator in enumerate(generators):
                child = shifted(monomial, i)
                heappush(heap, (order.key(child), child, algebra.multiply(generator, value)))
    monomials = list(values)
    free = space(algebra.space.modulus, len(monomials))
    graph = ((free.unit(i), value) for i, value in enumerate(values.values()))
    kernel = LinearMap(free, graph, algebra.zero_ideal).kernel
    return echelon.span(), [{monomials[i]: c for i, c in free.entries(row)} for row in kernel.basis]
