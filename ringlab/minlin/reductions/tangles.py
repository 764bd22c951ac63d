"""From Min-3-Lin over a residue field to Min-2-Lin over a ring that is not Helly."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import product

from ringlab.budget import bounded, checkpoint, require_within
from ringlab.certificates import Tangle
from ringlab.errors import InputError
from ringlab.markup import shorten
from ringlab.minlin.arguments import Assignment, expect
from ringlab.minlin.consistency import any_solution
from ringlab.minlin.equations import Equation
from ringlab.minlin.reductions.base import Reduction
from ringlab.minlin.reductions.building import Builder, Given, require_three_unknowns, values_in
from ringlab.minlin.systems import System, checked_system
from ringlab.properties import find_tangle
from ringlab.rings import Coset, Element, Homomorphism, Ideal, Ring, as_ring


class Min3LinToMin2Lin(Reduction[System, System, Given, Given]):
    """Write each equation in three unknowns as three in two, with a tangle (`thm:non-helly-hard`).

    `source` is over the residue field of a local factor of `ring` that is not Helly. With the `tangle`
    Ann(a), Ann(b), Ann(c) + d, and with `s` in the first and third and `t` in the second and third,
    x + y + z = 0 becomes

        a*v = a*t*y,   b*v = b*s*x,   c*v = -c*t*z

    for a new unknown v. The third has the weight of the old equation, and the others are crisp.

    >>> from ringlab.minlin import solve
    >>> source = System("Z/2", ["p + q + r = 0", "crisp: p = 1", "q = 0", "weight 2: r = 0"])
    >>> reduction = Min3LinToMin2Lin(source, "GF(2)[x,y]/(x^2, y^2)")
    >>> source.cost(reduction.backward(solve(reduction.target)))
    1
    """

    def __init__(self, source: System, ring: Ring | str, tangle: Tangle | None = None) -> None:
        self.source, ring = checked_system(source).copy(), as_ring(ring)
        require_three_unknowns(source)
        if tangle is not None:
            expect(tangle, Tangle, "the tangle").check(ring)
        self.tangle, self._residue, self._identity = _local_tangle(source.ring, ring, tangle)
        self._from_source = _isomorphism(source.ring, self._residue.target)
        self._to_source = self._from_source.inverse()
        self.s, self.t = _sharpened(self.tangle, self._residue.kernel)
        builder = Builder(ring)
        self._names = builder.rename(source.unknowns)
        self._gadgets: dict[str, list[Equation]] = {}
        for equation in source:
            self._translate(builder, equation)
        self.target = builder.system

    def _lift(self, a: Element) -> Element:
        """An element of the local factor with this residue."""
        return self._identity * (self._residue.preimage(self._from_source(a)) or 0)

    def _translate(self, builder: Builder, equation: Equation) -> None:
        terms, constant = list(equation.terms.items()), equation.constant
        if len(terms) < 2:
            value = constant / terms[0][1] if terms else constant
            builder.add(
                {self._names[name]: self._identity for name, _ in terms}, self._lift(value), equation.weight
            )
            return
        x, y, *z = ((self._names[name], self._lift(a)) for name, a in terms)
        a, b, c, s, t = self.tangle.a, self.tangle.b, self.tangle.c, self.s, self.t
        v = builder.fresh(f"v{len(self._gadgets) + 1}")
        self._gadgets[v] = [
            builder.add({v: a, y[0]: -a * t * y[1]}),
            builder.add({v: b, x[0]: -b * s * x[1]}),
            builder.add(
                {v: c} | {name: c * t * r for name, r in z}, c * t * self._lift(constant), equation.weight
            ),
        ]

    def forward(self, solution: Given) -> Assignment:
        values = {self._names[name]: self._lift(a) for name, a in values_in(self.source, solution).items()}
        for v, equations in self._gadgets.items():
            # The two crisp equations always have a solution, and all three do if the old equation holds.
            values[v] = next(a for n in (3, 2) if (a := _solve_for(v, equations[:n], values)) is not None)
        return values

    def backward(self, solution: Given) -> Assignment:
        values = values_in(self.target, solution)
        return {name: self._to_source(self._residue(values.get(new, 0))) for name, new in self._names.items()}


def _solve_for(v: str, equations: list[Equation], values: Assignment) -> Element | None:
    system = System(equations[0].ring, equations)
    fixed = {name: Coset(values[name], system.ring.ideal()) for name in system.unknowns if name != v}
    found = any_solution(system, fixed)
    return None if found is None else found[v]


def _local_tangle(field: Ring, ring: Ring, given: Tangle | None) -> tuple[Tangle, Homomorphism, Element]:
    """A tangle inside one local factor, the map onto that factor's residue field, and its identity."""
    parts, orders = ring.decomposition(), []
    for index, (projection, identity) in enumerate(zip(parts.projections, parts.idempotents, strict=True)):
        if given:
            tangle = Tangle(*(identity * r for r in (given.a, given.b, given.c, given.d)))
            if tangle.cosets()[2] & ring.annihilator(tangle.a, tangle.b):
                continue
        elif found := find_tangle(projection.target):
            tangle = Tangle(*(parts.embed(index, r) for r in (found.a, found.b, found.c, found.d)))
        else:
            continue
        residue = ring.projection(ring.radical(), 1 - identity)
        if field.is_field() and residue.target.order == field.order:
            return tangle, residue, identity
        orders.append(f"GF({residue.target.order})")
    if not orders:
        raise InputError(f"{shorten(str(ring))} is Helly: it has no tangle to build the reduction from")
    raise InputError(
        f"the system must be over the residue field {' or '.join(orders)}, not over {shorten(str(field))}; "
        "Min3LinToGroup carries one there from Z/p"
    )


def _isomorphism(field: Ring, other: Ring) -> Homomorphism:
    """Between two fields of one order."""

    def candidates() -> Iterator[Sequence[Element]]:
        yield [other.names.get(name, other.zero) for name in field.names]
        require_within("listing", other.order, "the residue field")
        yield from product(other, repeat=len(field.names))

    with bounded("matching the system's field with the residue field"):
        for images in candidates():
            checkpoint()
            with suppress(InputError):
                return Homomorphism(field, other, dict(zip(field.names, images, strict=True)))
    raise AssertionError("two fields of one order are isomorphic")


def _sharpened(tangle: Tangle, maximal: Ideal) -> tuple[Element, Element]:
    """s and t, multiplied until r*t is in (Ann(a) & Ann(b)) + Ann(c) exactly when r is in `maximal`.

    The gadget says that t*(x + y + z) is in that ideal. Without this step, which the paper lacks, that
    can ask for more than that x + y + z has residue 0.
    """
    first, second, third = tangle.cosets()
    s, t = (meet.representative for coset in (first, second) if (meet := coset & third))
    ideal = (first.ideal & second.ideal) + third.ideal
    while m := next((m for m in maximal.generators if m * t not in ideal), None):
        s, t = m * s, m * t
    return s, t
