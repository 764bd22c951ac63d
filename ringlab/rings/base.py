"""The one interface that every family of rings shares."""

from __future__ import annotations

import random
from abc import abstractmethod
from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from contextlib import suppress
from math import prod
from operator import add, mul
from typing import TYPE_CHECKING, Any, TypeGuard

from ringlab.algebra.howell import Span
from ringlab.algebra.local import LocalStructure
from ringlab.algebra.polynomials import Polynomial
from ringlab.algebra.roots import roots_by_factor
from ringlab.algebra.vectors import Vector
from ringlab.budget import bounded, checked, current_limits, require_within
from ringlab.caching import cached_property
from ringlab.errors import InputError, RinglabError, RingMismatchError
from ringlab.markup import shorten
from ringlab.rings.conversion import in_order, is_array, is_scalar_array, python_generator
from ringlab.rings.element import Element, element_from_foreign
from ringlab.rings.groups import AbelianGroup, AdditiveGroup, UnitGroup, Units
from ringlab.rings.homomorphism import Decomposition, Homomorphism, natural_map
from ringlab.rings.ideal import Ideal
from ringlab.rings.invariants import Invariants
from ringlab.rings.suggestions import FiniteSet, OperatorError
from ringlab.rings.table import OperationTable
from ringlab.rings.text.linear_forms import parse_element, parse_generators
from ringlab.rings.text.univariate import coefficient_list
from ringlab.typesetting import in_notebook

if TYPE_CHECKING:
    from ringlab.rings.monomials import Monomials


class Ring(Invariants, FiniteSet):
    """A finite commutative ring with 1 != 0. `ringlab.ring` makes one, and calling it makes elements.

    >>> import ringlab as rl
    >>> R = rl.ring("GF(2)[x,y]/(x^3, x*y, y^3)")
    >>> R.order, R.annihilator("x"), R.socle()
    (32, (y, x^2), (x^2, y^2))
    """

    _noun, _symbol = "a ring", "R"

    def __init__(
        self, local: LocalStructure, key: Hashable, labels: Sequence[str], gen_labels: Sequence[str]
    ) -> None:
        """`labels` name the generators of the algebra, and `gen_labels` those of them that are `gens`."""
        self.algebra, self.local = local.algebra, local
        self.zero, self.one = Element(self, 0), Element(self, self.algebra.one)
        self._residue_modulus = self.algebra.order if self.algebra.has_residues else 0
        """For Z/m it is m, and elements then add and multiply without a further call."""
        self._key, self._hash = key, hash(key)
        self._labels, self._gen_labels = tuple(labels), tuple(gen_labels)

    @abstractmethod
    def _text(self, *, latex: bool, most: int | None = None) -> str:
        """The ring as text, with at most `most` relations in a presentation."""

    @abstractmethod
    def _format(self, v: Vector, *, latex: bool) -> str: ...

    @abstractmethod
    def _to_sympy(self, v: Vector) -> Any: ...

    @abstractmethod
    def _projection(self, ideal: Span) -> Homomorphism:
        """The map onto the quotient by a proper ideal."""

    @property
    @abstractmethod
    def names(self) -> Mapping[str, Element]:
        """The element that each name stands for in text."""

    def _to_galois(self, v: Vector) -> Any:
        raise InputError(f"{shorten(str(self))} is not given over a field, so it has no galois arrays")

    def _groebner_basis(self) -> list[str]:
        raise InputError(f"{shorten(str(self))} is a direct sum, and has no relations: ask its summands")

    def _reading_order(self, a: Element) -> tuple[Any, ...]:
        return (a.vector,)

    def _parts(self, v: Vector) -> list[Element]:
        return [Element(self, v)]

    def _from_parts(self, parts: Sequence[object]) -> Element:
        raise InputError(
            f"{shorten(str(self))} is not written as a product, so its elements are not tuples. "
            "For a list of coefficients, write sum(c * b for c, b in zip(coefficients, R.basis))"
        )

    @property
    def summands(self) -> tuple[Ring, ...]:
        """The rings that this one is written as a product of: itself alone, if it is no product."""
        return (self,)

    @property
    def monomials(self) -> Monomials | None:
        """The monomials of a ring that has monomial relations over a field; None for any other."""
        return None

    @property
    def order(self) -> int:
        """The number of elements."""
        return self.algebra.order

    @property
    def characteristic(self) -> int:
        """The least n > 0 with n·1 = 0."""
        return self.algebra.space.modulus

    @cached_property
    def gens(self) -> tuple[Element, ...]:
        """The variables in their declared order. GF(q) and a Galois ring have `alpha`, and Z/m has none."""
        generators = dict(zip(self._labels, self.algebra.generators, strict=True))
        return tuple(Element(self, generators[label]) for label in self._gen_labels)

    @property
    @bounded("listing the basis")
    def basis(self) -> tuple[Element, ...]:
        """Monomials that span the ring over its coefficients, lowest first."""
        return tuple(map(self.element, self.algebra.unit_ideal.basis))

    def element(self, vector: Vector) -> Element:
        """The element with these packed coordinates. To read a number or text, call the ring instead."""
        space = self.algebra.space
        if (
            not isinstance(vector, int)
            or vector >> space.rank * space.width
            or space.add(vector, 0) != vector
        ):
            raise InputError(
                f"{shorten(repr(vector))} is not the vector of an element; to read a number, call the ring"
            )
        return Element(self, self.algebra.reduce(vector))

    def __call__(self, value: object) -> Element:
        """An element from text, a number, a tuple, or an object of numpy, sympy, galois or FLINT.

        An element of a ring that has this one as a quotient, or as polynomials over it, is mapped here.
        """
        if type(value) is int:
            return Element(self, self.algebra.integer(value))
        if isinstance(value, Element):
            if value.ring is self:
                return value
            return Element(self, value.vector if value.ring == self else self._converted(value))
        if isinstance(value, str):
            return parse_element(self, value)
        if isinstance(value, tuple | list):
            return self._from_parts(value)
        return element_from_foreign(self, value)

    def _evaluate(self, f: Polynomial) -> Element:
        """The value of a polynomial in the `names`."""
        total = self.zero
        for monomial, c in checked(f.items()):
            total += prod(
                (x**e for x, e in zip(self.names.values(), monomial, strict=True) if e), start=self(c)
            )
        return total

    def _converted(self, a: Element) -> Vector:
        if (f := natural_map(a.ring, self)) is None:
            raise self._mismatch(a.ring, f"the element {shorten(str(a))}")
        return f._apply(a.vector)

    def _own(self, value: object) -> Element:
        """The same as calling the ring, but no element changes its ring."""
        if isinstance(value, Element) and value.ring != self:
            raise self._mismatch(value.ring, f"the element {shorten(str(value))}")
        return self(value)

    def _mismatch(self, other: Ring, what: str) -> RingMismatchError:
        return RingMismatchError(
            f"{what} belongs to {shorten(str(other))}, but {shorten(str(self))} is a different ring"
        )

    def _require_same(self, other: Ring, what: str) -> None:
        if other != self:
            raise self._mismatch(other, what)

    def random_element(self, rng: random.Random | int | None = None) -> Element:
        """A uniformly random element. `rng` is a seed, or a generator of Python or numpy."""
        draw = random.randrange if rng is None else python_generator(rng).randrange
        space = self.algebra.space
        return self.element(space.from_entries((i, draw(space.modulus)) for i in range(space.rank)))

    def __iter__(self) -> Iterator[Element]:
        return (Element(self, v) for v in self.algebra.elements())

    def __contains__(self, value: object) -> bool:
        try:
            self._own(value)
        except RinglabError:
            return False
        return True

    def _vectors(self, values: Sequence[object]) -> Iterator[Vector]:
        for value in values:
            if isinstance(value, Ideal):
                self._require_same(value.ring, "the ideal")
                yield from value._spanning
            elif isinstance(value, str):
                yield from (a.vector for a in parse_generators(self, value))
            elif isinstance(value, list | set | frozenset | range | Iterator) or self._lists(value):
                yield from self._vectors(list(value))
            elif is_array(value):
                yield from self._vectors(in_order(value, "the generators"))
            elif isinstance(value, Ring):
                self._require_same(value, "the ideal")
                yield self.algebra.one
            else:
                yield self._own(value).vector

    def _lists(self, value: object) -> TypeGuard[tuple[object, ...]]:
        """Whether it is a tuple of generators. In a product, a tuple of parts is one element instead."""
        if type(value).__name__ == "ndarray":
            return len(self.summands) == 1 and not is_scalar_array(value)
        return isinstance(value, tuple) and (
            len(self.summands) == 1
            or any(isinstance(a, tuple) or (isinstance(a, Element | Ideal) and a.ring == self) for a in value)
        )

    @bounded("generating an ideal")
    def ideal(self, *generators: object) -> Ideal:
        """The ideal that these elements, lists of elements or ideals generate."""
        return Ideal._generated(self, list(self._vectors(generators)))

    @bounded("finding an annihilator")
    def annihilator(self, *elements: object) -> Ideal:
        """The elements whose product with all of these elements or ideals is 0."""
        return Ideal(self, self.algebra.annihilator(self._vectors(elements)))

    def ideals(self) -> list[Ideal]:
        """Every ideal, smallest first."""
        with bounded("listing the ideals"):
            require_within("listing", self._fewest_ideals(), "the list of ideals")
            return [Ideal(self, span) for span in self.local.ideals()]

    def _fewest_ideals(self) -> int:
        """A lower bound on the number of ideals: each subspace of a layer M^i/M^(i+1) gives one."""
        fewest, most = 1, current_limits().listing
        for local in self.local_factors():
            q = local.local.residue_order
            fewest *= 1 + sum(_subspaces(dimension, q, most) - 1 for dimension in local.hilbert_function())
        return fewest

    @bounded("listing the ideals")
    def principal_ideals(self) -> list[Ideal]:
        """Every ideal that one element generates, smallest first."""
        if self.order > self._fewest_ideals():
            return [ideal for ideal in self.ideals() if ideal.is_principal()]
        require_within("listing", self.order, "the list of elements")
        spans = {self.algebra.ideal([v]) for v in checked(self.algebra.elements())}
        return [Ideal(self, span) for span in sorted(spans, key=lambda span: (span.order, span.basis))]

    @bounded("building a quotient")
    def projection(self, *generators: object) -> Homomorphism:
        """The map onto the quotient by the ideal of these generators."""
        ideal = self.ideal(*generators)
        if ideal.order == self.order:
            raise InputError("the ideal contains 1, so the quotient is the zero ring")
        if ideal.order == 1:
            return Homomorphism._known(self, self, self.algebra.generators)
        return self._projection(ideal.span)

    def quotient(self, *generators: object) -> Ring:
        """R/I, which can also be written `R / I`, `R / x` or `R / (x, y)`."""
        return self.projection(*generators).target

    def __truediv__(self, generators: object) -> Ring:
        return self.quotient(generators)

    def __mul__(self, generators: object) -> Ideal:
        """`R * x`, `x * R` and `R * (x, y)` are the ideals of these generators."""
        if isinstance(generators, Ring):
            raise OperatorError("for a product of rings, write rl.direct_sum(R, S)")
        return self.ideal(generators)

    __rmul__ = __mul__

    def _substitution(self, values: Mapping[Any, object]) -> Homomorphism:
        """The map with these values. A generator without one stays, or goes to its namesake in their ring."""
        rings = (value.ring for value in values.values() if isinstance(value, Element))
        target = next((ring for ring in rings if ring != self), self)
        unchanged = dict(zip(self._gen_labels, self.gens, strict=True)) if target is self else {}
        changed = set(map(self._label, values))
        kept = {x: a for x, a in unchanged.items() if x not in changed}
        return Homomorphism(self, target, {**kept, **values})

    def _label(self, key: object) -> str:
        """The own name of a generator, from any of its names, a sympy symbol or the element."""
        return str(key)

    def is_local(self) -> bool:
        """Whether there is just one maximal ideal."""
        return self.local.is_local

    @bounded("finding the maximal ideals")
    def is_field(self) -> bool:
        """Whether every non-zero element has an inverse."""
        return self.is_local() and self.radical().order == 1

    @bounded("finding the maximal ideals")
    def is_chain(self) -> bool:
        """Whether the ideals are totally ordered: the ring is local, and its maximal ideal principal."""
        return self.is_local() and len(self.local.radical_generators) <= 1

    def _onto_factor(self, e: Vector) -> Homomorphism:
        """The projection onto the factor of which an idempotent is the identity."""
        # Ann(e) is the ideal of 1 - e. As a kernel it comes with rows of few terms.
        return self.projection() if e == self.algebra.one else self._projection(self.algebra.annihilator([e]))

    def _onto_local_factors(self) -> Iterator[Homomorphism]:
        return map(self._onto_factor, self.local.idempotents)

    @cached_property
    @bounded("finding the local factors")
    def _decomposition(self) -> Decomposition:
        if self.is_local():
            return Decomposition((self.projection(),), (self.one,))
        idempotents = tuple(map(self.element, self.local.idempotents))
        return Decomposition(tuple(self._onto_local_factors()), idempotents)

    def decomposition(self) -> Decomposition:
        """The isomorphism with the direct sum of the local factors."""
        return self._decomposition

    def local_factors(self) -> list[Ring]:
        """The local rings whose direct sum is this ring."""
        return list(self.decomposition().factors)

    def radical(self) -> Ideal:
        """The nilpotent elements."""
        return Ideal(self, self.local.radical)

    @bounded("finding the maximal ideals")
    def maximal_ideals(self) -> list[Ideal]:
        """One for each local factor, in their order."""
        return [self.radical() + self.ideal(1 - self.element(e)) for e in self.local.idempotents]

    @bounded("finding the maximal ideals")
    def maximal_ideal(self) -> Ideal:
        """The ideal of the non-units of a local ring. For any other ring it is an error."""
        if not self.is_local():
            raise InputError(f"{shorten(str(self))} is not local; see maximal_ideals() and local_factors()")
        return self.radical()

    @bounded("finding the residue field")
    def residue_field(self) -> Ring:
        """The quotient of a local ring by its maximal ideal."""
        return self.quotient(self.maximal_ideal())

    def socle(self) -> Ideal:
        """The annihilator of the radical: the sum of the minimal ideals."""
        return Ideal(self, self.local.socle)

    def units(self) -> Units:
        """The units, which are made one by one as they are needed.

        >>> import ringlab as rl
        >>> rl.ring("Z/12").units(), len(rl.ring("Z/2^60").units())
        ({1, 5, 7, 11}, 576460752303423488)
        """
        return Units(self)

    @bounded("finding the idempotents")
    def idempotents(self) -> list[Element]:
        """Every e with e*e = e. The primitive ones, of which these are the sums, are in `decomposition()`.

        >>> import ringlab as rl
        >>> rl.ring("Z/12").idempotents()
        [0, 1, 4, 9]
        """
        primitive = self.local.idempotents
        require_within("listing", 2 ** len(primitive), "the list of idempotents")
        sums = [0]
        for e in primitive:
            sums += [self.algebra.add(e, v) for v in checked(sums)]
        return [Element(self, v) for v in sorted(sums)]

    def additive_group(self) -> AbelianGroup:
        """The ring under addition, as a product of cyclic groups with their generators.

        >>> import ringlab as rl
        >>> group = rl.ring("(Z/4)[x]/(x^2, 2*x)").additive_group()
        >>> group.invariants, group.generators
        ([2, 4], (x, 1))
        """
        with bounded("finding the additive group"):
            return AdditiveGroup(self)

    def unit_group(self) -> AbelianGroup:
        """The units under multiplication, as a product of cyclic groups with their generators.

        >>> import ringlab as rl
        >>> rl.ring("GF(3)[x]/(x^4)").unit_group().invariants
        [3, 18]
        """
        with bounded("finding the unit group"):
            return UnitGroup(self)

    def roots(self, coefficients: object) -> list[Element]:
        """Every root in this ring of c0 + c1*t + c2*t^2 + ..., given as [c0, c1, c2, ...].

        The polynomial may also be one of numpy, galois or FLINT. As text or a sympy expression it has one
        new variable, and may be an equation.

        >>> import ringlab as rl
        >>> rl.ring("Z/8").roots([-1, 0, 1])
        [1, 3, 5, 7]
        >>> rl.ring("GF(3)[x]/(x^2)").roots("t^2 - 1 - x")
        [2 + x, 1 + 2*x]
        """
        with bounded("finding the roots"):
            return self._roots(coefficient_list(self, coefficients))

    def _roots(self, f: list[Element]) -> list[Element]:
        """A root is a root in each local factor, so the roots are the sums of one from each."""
        parts = self.decomposition()
        local = [(to.target._filtration.field, [to(c).vector for c in f]) for to in parts.projections]
        sums = [0]
        for index, roots in enumerate(roots_by_factor(local)):
            if not self.is_local():
                factor = parts.factors[index]
                roots = [parts.embed(index, Element(factor, v)).vector for v in roots]
            sums = [self.algebra.add(u, v) for u in checked(sums) for v in roots]
        return [Element(self, v) for v in sorted(sums)]

    def groebner_basis(self) -> list[str]:
        """The reduced Gröbner basis of the relations, as text, since as elements they would all be 0.

        The order is graded reverse lexicographic, with the variables as declared, and each leading term
        comes first. Over Z/m or a Galois ring it is a strong basis: its leading terms divide all others.

        >>> import ringlab as rl
        >>> rl.ring("GF(3)[x,y]/(x^2 - y^2, x*y)").groebner_basis()
        ['x*y', 'x^2 - y^2', 'y^3']
        """
        with bounded("computing a Gröbner basis of the relations"):
            return self._groebner_basis()

    @bounded("filling in a table")
    def _table(
        self, symbol: str, operation: Callable[[Element, Element], Element]
    ) -> OperationTable[Element]:
        require_within("listing", self.order**2, "the operation table")
        elements = tuple(self)
        rows = tuple(tuple(operation(a, b) for b in elements) for a in checked(elements))
        return OperationTable(symbol, elements, rows)

    def addition_table(self) -> OperationTable[Element]:
        """The sum of every two elements."""
        return self._table("+", add)

    def multiplication_table(self) -> OperationTable[Element]:
        """The product of every two elements."""
        return self._table("*", mul)

    def __eq__(self, other: object) -> bool:
        """Text stands for its ring, as it does for an element beside one."""
        if isinstance(other, str):
            with suppress(InputError):
                other = Homomorphism._as_ring(other)
        return self is other or (self._key == other._key if isinstance(other, Ring) else NotImplemented)

    def __hash__(self) -> int:
        return self._hash

    def __str__(self) -> str:
        return self._text(latex=False)

    def __repr__(self) -> str:
        return self._text(latex=False, most=100)

    def latex(self) -> str:
        """The presentation as a LaTeX formula."""
        return self._text(latex=True)

    def _repr_latex_(self) -> str | None:
        return in_notebook(self._text(latex=True, most=24))


def _subspaces(dimension: int, q: int, most: int) -> int:
    """The subspaces of GF(q)^dimension, by Goldman and Rota's recurrence, or some past `most`."""
    before, count = 1, 2
    for n in range(1, dimension):
        before, count = count, 2 * count + (q**n - 1) * before
        if count > most:
            break
    return count
