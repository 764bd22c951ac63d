"""Evidence for and against a majority. The proofs are in docs/research/hardness.md."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from dataclasses import field
from functools import cache

from ringlab.algebra.howell import LinearMap, Span
from ringlab.algebra.vectors import Vector, space
from ringlab.budget import checkpoint, require_within
from ringlab.caching import cached_property
from ringlab.certificates.base import NOT_STORED, Certificate, require
from ringlab.certificates.structure import LocalFactors
from ringlab.errors import InputError
from ringlab.markup import shorten
from ringlab.rings import Element, Ideal, Ring, as_ring
from ringlab.rings.printed import read_element
from ringlab.rings.text.linear_forms import parse_equation

Terms = dict[str, Element]
"""The coefficient of each unknown in an equation whose right side is 0."""

# A coefficient stands in brackets, or has no sign outside an index. An unknown cannot be read as a product.
_COEFFICIENT = r"\((?P<bracketed>[^()]+)\)|(?:[^-+()]|(?<=[,{\[])-)+"
_TERM = rf"0|(?P<minus>-?)(?:(?P<coefficient>{_COEFFICIENT})\*)?(?P<unknown>[a-z]|_*[A-Z][0-9]+)"


def term_text(coefficient: Element, unknown: str) -> str:
    """A coefficient times an unknown, with a minus sign in front where that is shorter.

    >>> import ringlab as rl
    >>> R = rl.ring("GF(101)[x]/(x^2)")
    >>> term_text(R("-x"), "p"), term_text(R("1 + x"), "p"), term_text(R(1), "p")
    ('-x*p', '(1 + x)*p', 'p')
    """
    if not coefficient:
        return "0"
    if coefficient == 1:
        return unknown
    text = str(coefficient)
    if len(str(-coefficient)) < len(text) or coefficient == -1:
        return "-" + term_text(-coefficient, unknown)
    if " + " in text and len(coefficient.ring.summands) == 1:
        text = f"({text})"
    return f"{text}*{unknown}"


def _printed_terms(ring: Ring, equation: str) -> Terms | None:
    """The terms of an equation whose sides are as `term_text` prints them, or None for any other."""
    sides = [re.fullmatch(_TERM, side.strip()) for side in equation.split("=")]
    terms: Terms = {}
    for sign, side in zip((1, -1), sides, strict=False):
        if side is None or len(sides) != 2 or side["unknown"] in ring.names:
            return None
        if side["unknown"] is not None:
            text = side["coefficient"]
            if text is not None and len(ring.summands) == 1:
                text = side["bracketed"] or text
            try:
                coefficient = ring.one if text is None else read_element(ring, text)
            except InputError:
                return None
            coefficient *= -sign if side["minus"] else sign
            terms[side["unknown"]] = terms.get(side["unknown"], ring.zero) + coefficient
    return terms


class _Columns:
    """Equations as a matrix over the ring. A column is one vector, with a block for each equation."""

    def __init__(self, ring: Ring, equations: Sequence[Terms], unknowns: Sequence[str]) -> None:
        """`unknowns` are those that may be chosen, as opposed to the terminals."""
        self.ring, self.equations, self.unknowns = ring, equations, unknowns
        algebra = ring.algebra
        self._block = algebra.rank * algebra.space.width
        self._space = space(ring.characteristic, algebra.rank * len(equations))
        relations = algebra.zero_ideal.rows.values()
        self._zero = Span.of(
            self._space, (v << i * self._block for i in range(len(equations)) for v in relations)
        )

    def _stacked(self, blocks: Iterable[Vector]) -> Vector:
        return sum(v << i * self._block for i, v in enumerate(blocks))

    def column(self, unknown: str) -> Vector:
        return self._stacked(terms.get(unknown, self.ring.zero).vector for terms in self.equations)

    def difference(self, first: str, second: str) -> Vector:
        return self._space.subtract(self.column(first), self.column(second))

    def _multiples(self, unknown: str) -> list[Vector]:
        """The unknown's column times each basis vector of the ring."""
        coefficients = (terms.get(unknown, self.ring.zero) for terms in self.equations)
        blocks = [self.ring.algebra.multiples(a.vector) for a in coefficients]
        return [self._stacked(rows[i] for rows in blocks) for i in range(self.ring.algebra.rank)]

    def _images(self) -> list[Vector]:
        return [v for unknown in self.unknowns for v in self._multiples(unknown)]

    @cached_property
    def image(self) -> Span:
        """The values that the left sides take when the terminals are 0."""
        return self._zero.extended(self._images())

    def allowed(self, name: str) -> Ideal:
        """The values of one terminal that extend to a solution when the others are 0."""
        algebra = self.ring.algebra
        graph = zip(algebra.unit_ideal.basis, self._multiples(name), strict=True)
        return Ideal(self.ring, LinearMap(algebra.space, graph, self.image).kernel)

    @cached_property
    def _map(self) -> LinearMap:
        domain = space(self.ring.characteristic, self.ring.algebra.rank * len(self.unknowns))
        graph = ((domain.unit(i), v) for i, v in enumerate(self._images()))
        return LinearMap(domain, graph, self._zero)

    def solution(self, right: Vector) -> list[Element]:
        """Values of the unknowns that give the left sides this value."""
        found = self._map.preimage(right)
        if found is None:
            raise InputError("the equations have no solution")
        shortest = self._map.kernel.reduce(found)
        mask = (1 << self._block) - 1
        return [self.ring.element(shortest >> i * self._block & mask) for i in range(len(self.unknowns))]


class SumGadget(Certificate):
    """Equations in two unknowns each that say u + v + w ∈ M of their three `terminals`.

    Values of the terminals extend to a solution exactly when their sum lies in one maximal ideal M. A ring
    with such a gadget has no majority, and its Min-2-Lin has no constant-factor FPT approximation unless
    FPT = W[1]. This is derived here, and not peer reviewed.

    >>> import ringlab as rl
    >>> equations = ("x*p = x*y*v", "y*p = x*y*u", "(x + y)*p = x*y*w")
    >>> SumGadget(equations, ("u", "v", "w")).check(rl.ring("GF(2)[x,y]/(x^2, y^2)"))
    """

    kind = "sum_gadget"
    equations: tuple[str, ...]
    terminals: tuple[str, str, str]
    ring: Ring | None = field(default=None, metadata=NOT_STORED)
    """The ring that it was made or read for. Without it, the gadget does not print as a proof."""

    def facts(self) -> dict[str, bool]:
        return {"majority": False}

    def _own_ring(self) -> Ring | None:
        return None if self.ring is None else as_ring(self.ring)

    def _require_printed(self) -> None:
        assert self.ring is not None
        for text in self.equations:
            if _printed_terms(self.ring, text) is None:
                raise InputError(f"write the equation {shorten(text)!r} in the form (x + y)*p = -x*y*u")

    def _terms(self, ring: Ring) -> list[Terms]:
        """Only a gadget that a user made in Python can need the general reader."""
        parsed = []
        for number, text in enumerate(self.equations, 1):
            terms = _printed_terms(ring, text)
            if terms is None:
                terms, constant = parse_equation(ring, text)
                require(len(terms) <= 2, f"equation {number} of the gadget has more than two unknowns")
                require(not constant, f"equation {number} of the gadget has a constant term")
            parsed.append(terms)
        return parsed

    def _columns(self, ring: Ring) -> _Columns:
        equations = self._terms(ring)
        names = dict.fromkeys(name for terms in equations for name in terms)
        return _Columns(ring, equations, [name for name in names if name not in self.terminals])

    def maximal_ideal(self, ring: Ring) -> Ideal:
        """The ideal in which the sum of the terminals must lie. It is maximal if `check` passes."""
        return self._columns(ring).allowed(self.terminals[2])

    def check(self, ring: Ring) -> None:
        """The triples that extend form a submodule. If it holds those of sum 0, only the sum matters."""
        require(
            len(self.terminals) == len(set(self.terminals)) == 3, "a gadget has three different terminals"
        )
        u, v, w = self.terminals
        columns = self._columns(ring)
        for other in (u, v):
            require(
                columns.difference(other, w) in columns.image,
                f"the gadget has no solution with {shorten(other)} = 1, {shorten(w)} = -1 and the third 0",
            )
        sums = columns.allowed(w)
        require(sums.order < ring.order, "the gadget has a solution whatever the sum of its terminals")
        if not ring.quotient(sums).is_field():  # Only then is the ideal written out, which can take long.
            require(
                False, f"the gadget allows the sums in {shorten(str(sums))}, which is not a maximal ideal"
            )

    def _explain(self) -> list[str]:
        return self._explanation

    @cached_property
    def _explanation(self) -> list[str]:
        numbered = [f"[{number}] {text}" for number, text in enumerate(self.equations, 1)]
        total = " + ".join(self.terminals)
        ring = self._own_ring()
        if ring is None:
            return [f"these have a solution exactly when {total} lies in the maximal ideal:", *numbered]
        columns = self._columns(ring)
        maximal = "M" if ring.is_local() else str(columns.allowed(self.terminals[2]))
        return [
            f"these have a solution exactly when {total} ∈ {maximal}:",
            *numbered,
            f"if {total} = 0, take {self._solution_text(columns)}",
            self._obstacle_text(columns, maximal),
        ]

    def _solution_text(self, columns: _Columns) -> str:
        """A solution for terminals of sum 0, as linear forms in the first two."""
        u, v, w = self.terminals
        with_u = columns.solution(columns.difference(w, u))
        with_v = columns.solution(columns.difference(w, v))
        forms = []
        for name, a, b in zip(columns.unknowns, with_u, with_v, strict=True):
            terms = [term_text(c, terminal) for c, terminal in ((a, u), (b, v)) if c]
            form = " + ".join(terms).replace("+ -", "- ") if terms else "0"
            forms.append(f"{name} = {form}")
        return ", ".join(forms)

    def _obstacle_text(self, columns: _Columns, maximal: str) -> str:
        """Why the third terminal must lie in the maximal ideal when the other two are 0."""
        u, v, w = self.terminals
        places = [i for i, terms in enumerate(columns.equations) if w in terms]
        partners = [name for i in places for name in columns.equations[i] if name in columns.unknowns]
        if len(places) != 1 or len(partners) != 1:
            return f"if {u} = {v} = 0, there is a solution exactly when {w} ∈ {maximal}"
        place, partner = places[0], partners[0]
        last = columns.equations[place]
        others = [terms for terms in columns.equations if terms is not last]
        free = [name for name in columns.unknowns if name != partner]
        values = _Columns(columns.ring, others, free).allowed(partner)
        return (
            f"if {u} = {v} = 0, the others allow just {partner} ∈ {values}, so [{place + 1}] asks for "
            f"{term_text(-last[w], w)} ∈ {values * last[partner]}, that is {w} ∈ {maximal}"
        )


class MajorityTable(Certificate):
    """The values (b, c, f(b, c)) of a majority of a local ring, on enough pairs to give all the others.

    Every pair is a multiple of a listed one, up to terms in the socle. Those terms vanish when the pair is
    multiplied by a non-unit. So f extends to all pairs if m·f(b, c) depends only on (mb, mc), for m in M.
    """

    kind = "majority_table"
    values: tuple[tuple[Element, Element, Element], ...]

    def facts(self) -> dict[str, bool]:
        return {"majority": True}

    def check(self, ring: Ring) -> None:
        """The table has the three values of a majority, and its multiples are consistent and cover R^2.

        Each row is multiplied by every element, so the cost is the number of rows times the order of the
        ring.
        """
        self._require_ring(ring, *(a for row in self.values for a in row))
        require(ring.is_local(), "the ring is not local")
        for b, c, value in ((1, 0, 0), (0, 1, 0), (1, 1, 1)):
            row = (ring(b), ring(c), ring(value))
            require(row in self.values, f"the table does not say that f({b}, {c}) = {value}")
        algebra, socle = ring.algebra, ring.local.socle
        classes = algebra.unit_ideal.order // socle.order
        require_within("listing", classes * ring.order, "the table of products")
        multipliers = list(algebra.elements())
        is_unit = [r not in ring.local.radical for r in multipliers]

        @cache
        def multiples(a: Vector) -> list[Vector]:
            return [algebra.multiply(a, r) for r in multipliers]

        modulo_socle = cache(socle.reduce)
        f = {(0, 0): 0}
        covered = set()
        for row in self.values:
            checkpoint()
            for unit, b, c, value in zip(is_unit, *(multiples(a.vector) for a in row), strict=True):
                covered.add((modulo_socle(b), modulo_socle(c)))
                if not unit and f.setdefault((b, c), value) != value:
                    require(False, f"the table gives f({ring.element(b)}, {ring.element(c)}) two values")
        require(len(covered) == classes**2, "some pairs are not multiples of those in the table")

    def _explain(self) -> list[str]:
        shown = [f"f({b}, {c}) = {value}" for b, c, value in self.values[:6]]
        return [f"{', '.join(shown)}, ... on {len(self.values):,} pairs, and f(rb, rc) = r·f(b, c)"]


class MajorityFactors(LocalFactors):
    """Each local factor has a majority, and these act side by side in the direct sum."""

    kind = "majority_factors"
    shows = "majority"
