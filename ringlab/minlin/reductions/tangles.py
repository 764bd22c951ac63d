"""From Min-3-Lin over a residue field to Min-2-Lin over a ring without a majority."""

from collections import ChainMap
from collections.abc import Callable, Hashable, Iterator, Sequence
from contextlib import suppress
from functools import cache
from typing import Any, NamedTuple

from ringlab.budget import bounded, checked
from ringlab.caching import cached_property
from ringlab.certificates import SumGadget, Tangle
from ringlab.errors import InputError
from ringlab.markup import shorten
from ringlab.minlin.arguments import Assignment, expect
from ringlab.minlin.consistency import any_solution
from ringlab.minlin.equations import Equation
from ringlab.minlin.reductions.base import Reduction
from ringlab.minlin.reductions.system_builder import Builder, Given, require_three_unknowns, values_in
from ringlab.minlin.systems import System, checked_system, derived_system
from ringlab.properties import find_sum_gadget, is_helly
from ringlab.properties.majority.gadgets import (
    CENTRE,
    Link,
    U,
    V,
    W,
    gadget_of_tangle,
    lifted,
    links_of,
    tangle_elements,
)
from ringlab.rings import Coset, Element, Homomorphism, Ring, as_ring
from ringlab.rings.isomorphism.decision import find_map
from ringlab.stored import storable


class _Form(NamedTuple):
    """What stands for one unknown of a gadget: a linear form in at most one unknown, minus a constant."""

    terms: dict[str, Element]
    constant: Element


@storable("reduction by a sum gadget")
class Min3LinToMin2Lin(Reduction[System, System, Given, Given]):
    """Replace each equation in three unknowns by a copy of a sum gadget, whose equations have two.

    `source` is over the residue field of a local factor of `ring` that has no majority. The terms of an
    equation take the places of the terminals. The equation of the third terminal has the old weight, and the
    others are crisp. You may give the `gadget`, or a `tangle` to make it from.

    For a ring that is not Helly this is the paper's Theorem 41. With the `tangle` Ann(a), Ann(b), Ann(c) + d,
    and with `s` in the first and third and `t` in the second and third, x + y + z = 0 becomes

        a*v = a*t*y,   b*v = b*s*x,   c*v = -c*t*z

    for a new unknown v. For a Helly ring it is derived here and not peer reviewed, and `tangle`, `s` and `t`
    are None.

    >>> from ringlab.minlin import solve
    >>> source = System("Z/2", ["p + q + r = 0", "crisp: p = 1", "q = 0", "weight 2: r = 0"])
    >>> reduction = Min3LinToMin2Lin(source, "lineal_not_bergen")
    >>> source.cost(reduction.backward(solve(reduction.target)))
    1
    """

    def __init__(
        self,
        source: System,
        ring: Ring | str,
        tangle: Tangle | None = None,
        *,
        gadget: SumGadget | None = None,
    ) -> None:
        """Find a gadget, match the source's field with its residue field, and translate each equation."""
        self.source, ring = checked_system(source).copy(), as_ring(ring)
        require_three_unknowns(source)
        found = _over_the_field(source.ring, ring, _gadgets(ring, tangle, gadget))
        self.gadget, self.tangle = found.gadget, found.tangle
        maximal = ring.maximal_ideals()[found.factor]
        self.s: Element | None = None
        self.t: Element | None = None
        if self.tangle is not None:
            self.s, self.t = tangle_elements(self.tangle, maximal)
        self._identity = ring.decomposition().idempotents[found.factor]
        self._residue = ring.projection(maximal)
        self._from_source = _isomorphism(source.ring, self._residue.target)
        self._to_source = self._from_source.inverse()

        builder = Builder(ring)
        self._names = builder.rename(source.unknowns)
        self._copies: list[list[Equation]] = []
        links = _with_one_soft_equation(links_of(self.gadget, ring), ring)
        for equation in source:
            self._translate(builder, equation, links)
        self.target = builder.system

    def __setstate__(self, state: dict[str, Any]) -> None:
        self.__dict__.update(state)
        if "gadget" not in state:  # The first release knew only tangles, and kept the copies in a dictionary.
            self.gadget = gadget_of_tangle(state["tangle"], self._residue.kernel)
            self._copies = list(self.__dict__.pop("_gadgets").values())

    @cached_property
    def _lift(self) -> Callable[[Element], Element]:
        """The map to an element of the local factor with the given residue."""
        return cache(lambda a: self._identity * (self._residue.preimage(self._from_source(a)) or 0))

    def _translate(self, builder: Builder, equation: Equation, links: Sequence[Link]) -> None:
        """Add a copy of the gadget for one equation, with its terms for terminals and new inner unknowns.

        An equation in fewer than two unknowns needs no gadget, and is only lifted.
        """
        terms, constant = list(equation.terms.items()), equation.constant
        if len(terms) < 2:
            value = constant / terms[0][1] if terms else constant
            builder.add(
                {self._names[name]: self._identity for name, _ in terms}, self._lift(value), equation.weight
            )
            return
        ring = self._identity.ring
        first, second, *third = ((self._names[name], self._lift(a)) for name, a in terms)
        forms = {
            U: _Form(dict([first]), ring.zero),
            V: _Form(dict([second]), ring.zero),
            W: _Form(dict(third), self._lift(constant)),
        }
        stem = f"v{len(self._copies) + 1}"
        for number in sorted({n for link in links for n in (link.i, link.j)} - forms.keys()):
            name = stem if number == CENTRE else f"{stem}_{number - CENTRE + 1}"
            forms[number] = _Form({builder.fresh(name): ring.one}, ring.zero)
        weights = [None] * (len(links) - 1) + [equation.weight]
        self._copies.append(
            [
                builder.add(*_filled_in(link, forms), weight)
                for link, weight in zip(links, weights, strict=True)
            ]
        )

    def forward(self, solution: Given) -> Assignment:
        values = {self._names[name]: self._lift(a) for name, a in values_in(self.source, solution).items()}
        inner: dict[Hashable, list[Element]] = {}
        for equations in checked(self._copies):
            # Copies with the same coefficients and terminal values have the same solutions.
            names = list(dict.fromkeys(name for e in equations for name in e.unknowns))
            shape = tuple((*map(names.index, e.unknowns), e.vectors, e.right) for e in equations)
            key = shape, tuple(map(values.get, names))
            if key not in inner:
                # The crisp equations always have a solution, and the last holds too if the old equation does.
                extension = _extension(equations, values) or _extension(equations[:-1], values)
                assert extension is not None
                known = ChainMap(extension, values)
                inner[key] = [known.get(name, self._identity.ring.zero) for name in names]
            values.update(zip(names, inner[key], strict=True))
        return dict.fromkeys(self.target.unknowns, self._identity.ring.zero) | values

    def backward(self, solution: Given) -> Assignment:
        values = values_in(self.target, solution)
        return {name: self._to_source(self._residue(values.get(new, 0))) for name, new in self._names.items()}


def _filled_in(link: Link, forms: dict[int, _Form]) -> tuple[dict[str, Element], Element]:
    """The coefficients and the right side of an equation of the gadget, with forms for its unknowns."""
    terms: dict[str, Element] = {}
    constant = link.a.ring.zero
    for factor, form in ((link.a, forms[link.i]), (-link.b, forms[link.j])):
        constant += factor * form.constant
        for name, a in form.terms.items():
            terms[name] = factor * a + terms.get(name, 0)
    return terms, constant


def _with_one_soft_equation(links: Sequence[Link], ring: Ring) -> list[Link]:
    """The same gadget, with the third terminal in its last equation alone."""
    with_terminal = [link for link in links if W in (link.i, link.j)]
    if len(with_terminal) == 1:
        return [link for link in links if link not in with_terminal] + with_terminal
    copy = 1 + max(max(link.i, link.j) for link in links)
    return [*(link.substituted(W, ring.one, copy) for link in links), Link(ring.one, copy, ring.one, W)]


def _extension(equations: list[Equation], values: Assignment) -> Assignment | None:
    """A solution of the equations that keeps the given values, if there is one."""
    system = derived_system(equations[0].ring, equations)
    fixed = {name: Coset(values[name], system.ring.ideal()) for name in system.unknowns if name in values}
    return any_solution(system, fixed)


class _Found(NamedTuple):
    """A gadget of the whole ring, the place of its local factor, and the tangle that gave it, if one did."""

    gadget: SumGadget
    factor: int
    tangle: Tangle | None = None


def _gadgets(ring: Ring, tangle: Tangle | None, gadget: SumGadget | None) -> Iterator[_Found]:
    """The gadgets that the user gave, or else one for each local factor that has one, tangles first."""
    parts, maximal = ring.decomposition(), ring.maximal_ideals()
    if gadget is not None:
        if tangle is not None:
            raise InputError("give a tangle or a gadget, not both")
        expect(gadget, SumGadget, "the gadget").check(ring)
        yield _Found(gadget, maximal.index(gadget.maximal_ideal(ring)))
        return
    if tangle is not None:
        expect(tangle, Tangle, "the tangle").check(ring)
    without_tangle = []
    for index in range(len(maximal)):
        local = _tangle_in_factor(ring, index, tangle)
        if local is not None:
            yield _Found(gadget_of_tangle(local, maximal[index]), index, local)
        elif tangle is None:
            without_tangle.append(index)
    for index in without_tangle:
        if (found := find_sum_gadget(parts.factors[index])) is not None:
            yield _Found(lifted(found, ring, index), index)


def _tangle_in_factor(ring: Ring, index: int, given: Tangle | None) -> Tangle | None:
    """The part of the given tangle in one local factor, if that is a tangle; or else any that it has."""
    parts = ring.decomposition()
    if given is not None:
        part = Tangle(*(parts.idempotents[index] * r for r in (given.a, given.b, given.c, given.d)))
        return None if part.cosets()[2] & ring.annihilator(part.a, part.b) else part
    found = is_helly(parts.factors[index]).certificate
    if not isinstance(found, Tangle):
        return None
    return Tangle(*(parts.embed(index, r) for r in (found.a, found.b, found.c, found.d)))


def _over_the_field(field: Ring, ring: Ring, gadgets: Iterator[_Found]) -> _Found:
    """The first of the gadgets whose local factor has this residue field."""
    others = []
    for found in gadgets:
        order = ring.local_factors()[found.factor].local.residue_order
        if field.is_field() and order == field.order:
            return found
        others.append(f"GF({order})")
    if not others:
        raise InputError(
            f"{shorten(str(ring))} is Helly and has a majority, so it has no gadget for the reduction"
        )
    raise InputError(
        f"the system must be over the residue field {' or '.join(others)}, not over {shorten(str(field))}; "
        "Min3LinToGroup carries one there from Z/p"
    )


def _isomorphism(field: Ring, other: Ring) -> Homomorphism:
    """Between two fields of one order. It keeps the names of the generators, if it can."""
    with suppress(InputError):
        return Homomorphism(field, other, {name: other.names.get(name, 0) for name in field.names})
    with bounded("matching the system's field with the residue field"):
        found = find_map(field, other)
    assert isinstance(found, Homomorphism)  # Two fields of one order are isomorphic.
    return found
