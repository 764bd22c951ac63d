"""Points of affine varieties over a finite field of python-flint, by Gröbner bases and roots."""

import random
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from heapq import heapify, heappop, heappush
from itertools import accumulate, count, islice
from math import prod
from operator import mul
from typing import Any

from more_itertools import unique_everseen

from ringlab.algebra.polynomials import Monomial
from ringlab.budget import Allowance, OutOfStepsError, Work, checkpoint
from ringlab.errors import LimitError

Value = Any
"""An element of the field."""

Equation = dict[int, Value]
"""A polynomial, by the keys of its monomials. No coefficient is 0."""

Point = dict[int, Value]
"""The values of some variables."""

# One Gröbner basis that may lead to nothing gets this part of the steps of a search.
_SHARES = 64
_LANE = 16
_LARGEST_EXPONENT = (1 << _LANE - 1) - 1


def add_multiple(f: Equation, c: Value, g: Equation, shift: int = 0) -> None:
    """Add to f the product of g with c and with the monomial `shift`."""
    for monomial, entry in g.items():
        moved = monomial + shift
        f[moved] = f.get(moved, 0) + c * entry
        if f[moved].is_zero():
            del f[moved]


def combination(terms: Iterable[tuple[Value, Equation]]) -> Equation:
    total: Equation = {}
    for c, f in terms:
        if c != 0:
            add_multiple(total, c, f)
    return total


def difference(f: Equation, g: Equation) -> Equation:
    return combination([(1, f), (-1, g)])


def product(f: Equation, g: Equation) -> Equation:
    checkpoint()
    total: Equation = {}
    for monomial, c in f.items():
        add_multiple(total, c, g, monomial)
    return total


def inner_product(row: Iterable[Equation], column: Iterable[Equation]) -> Equation:
    return combination((1, product(f, g)) for f, g in zip(row, column, strict=True))


def determinant(matrix: Sequence[Sequence[Equation]]) -> Equation:
    """By expansion along the first row, so only for small matrices."""
    first, *rest = matrix
    if not rest:
        return first[0]
    minors = {j: determinant([[*row[:j], *row[j + 1 :]] for row in rest]) for j, f in enumerate(first) if f}
    return combination(((-1) ** j, product(first[j], minor)) for j, minor in minors.items())


class Polynomials:
    """A polynomial ring whose variables come in blocks, with a term order that eliminates earlier blocks.

    Within a block the order is graded reverse lexicographic. A monomial is an integer, its key. Keys compare
    as monomials do, and add when they multiply: the low lanes hold the exponents, and the high lanes their
    sums from the start of a block to each of its variables.
    """

    def __init__(self, field: Any, blocks: Sequence[int]) -> None:
        self.field, self.count = field, sum(blocks)
        self.keys: list[int] = []
        for start, size in zip(accumulate(blocks, initial=0), blocks, strict=False):
            lowest = 2 * self.count - start - size
            for i in range(size):
                sums = sum(1 << (lowest + j) * _LANE for j in range(i, size))
                self.keys.append(sums + (1 << (start + i) * _LANE))
        self.guards = sum(1 << (lane + 1) * _LANE - 1 for lane in range(2 * self.count))
        """The top bit of each lane. Subtraction borrows one unless a monomial divides the other."""
        self._exponents: dict[int, Monomial] = {}

    def key(self, monomial: Iterable[int]) -> int:
        return sum(map(mul, monomial, self.keys))

    def exponents(self, key: int) -> Monomial:
        if key not in self._exponents:
            self._exponents[key] = tuple(key >> i * _LANE & _LARGEST_EXPONENT for i in range(self.count))
        return self._exponents[key]

    def support(self, keys: Iterable[int]) -> set[int]:
        """The variables that occur in these monomials."""
        union = 0
        for key in keys:
            union |= key
        return {i for i in range(self.count) if union >> i * _LANE & _LARGEST_EXPONENT}

    def bounded(self, leads: Iterable[int]) -> set[int]:
        """The variables of which a power is among these monomials."""
        exponents = map(self.exponents, leads)
        return {e.index(max(e)) for e in exponents if e.count(0) == len(e) - 1}

    def variable(self, i: int) -> Equation:
        return {self.keys[i]: self.field.one()}

    def constant(self, value: Value) -> Equation:
        return combination([(value, {0: self.field.one()})])

    def assignment(self, i: int, value: Value) -> Equation:
        """The equation that gives a variable this value."""
        return difference(self.variable(i), self.constant(value))

    def linear_part(self, f: Equation, point: Sequence[Value]) -> Equation:
        """The differential of f at a point."""
        terms = []
        for key, c in f.items():
            factors = [i for i, e in enumerate(self.exponents(key)) for _ in range(e)]
            for place, i in enumerate(factors):
                others = factors[:place] + factors[place + 1 :]
                terms.append((c * prod(point[j] for j in others), self.variable(i)))
        return combination(terms)

    def random_value(self, rng: random.Random) -> Value:
        return self.field([rng.randrange(int(self.field.prime())) for _ in range(self.field.degree())])


class Buchberger:
    """Buchberger's algorithm, step by step. At each moment the `members` generate the ideal.

    They are monic, and are listed by their leading monomials, of which none divides another.
    """

    def __init__(self, ring: Polynomials, equations: Iterable[Equation], work: Work | Allowance) -> None:
        self.ring, self.work = ring, work
        self.members: dict[int, Equation] = {}
        self._pairs: list[tuple[int, int, int]] = []
        self._insert(equations)

    def _insert(self, equations: Iterable[Equation]) -> None:
        pending = sorted(filter(None, equations), key=max, reverse=True)
        while pending and not self.is_empty:
            f = self.reduce(pending.pop())
            if not f:
                continue
            lead = max(f)
            multiples = [other for other in self.members if not other - lead & self.ring.guards]
            pending += [self.members.pop(other) for other in sorted(multiples, reverse=True)]
            for other in self.members:
                multiple = self._lcm(lead, other)
                if multiple != lead + other:
                    heappush(self._pairs, (multiple, lead, other))
            inverse = f[lead].inverse()
            self.members[lead] = {monomial: c * inverse for monomial, c in f.items()}

    def _lcm(self, first: int, second: int) -> int:
        return self.ring.key(map(max, self.ring.exponents(first), self.ring.exponents(second)))

    def _is_redundant(self, multiple: int, first: int, second: int) -> bool:
        """Whether a member was replaced, or a third one splits the pair into two of smaller multiples."""
        if first not in self.members or second not in self.members:
            return True
        dividing = (third for third in self.members if not multiple - third & self.ring.guards)
        return any(multiple not in (self._lcm(third, first), self._lcm(third, second)) for third in dividing)

    def grow(self) -> bool:
        """Reduce pairs, smallest first, until one gives a new member. If none does, return False."""
        while self._pairs:
            multiple, first, second = heappop(self._pairs)
            if not self._is_redundant(multiple, first, second):
                f: Equation = {}
                add_multiple(f, 1, self.members[first], multiple - first)
                add_multiple(f, -1, self.members[second], multiple - second)
                if f := self.reduce(f):
                    self._insert([f])
                    return True
        return False

    def completed(self) -> "Buchberger":
        while self.grow():
            pass
        return self

    def reduce(self, f: Equation) -> Equation:
        """The remainder of f on division by the members."""
        self.work.spend(len(f) + len(self.members))
        f, remainder, guards = dict(f), {}, self.ring.guards
        heap = [-monomial for monomial in f]
        heapify(heap)
        while heap:
            lead = -heappop(heap)
            c = f.pop(lead)
            if c.is_zero():
                continue
            if lead & guards:
                raise LimitError("a Gröbner basis needs too high a degree")
            divisor = next((other for other in self.members if not lead - other & guards), None)
            if divisor is None:
                remainder[lead] = c
                continue
            self.work.spend(len(self.members) + 3 * len(self.members[divisor]))
            shift, c = lead - divisor, -c
            for monomial, entry in self.members[divisor].items():
                moved = monomial + shift
                if moved in f:
                    f[moved] += c * entry
                elif moved != lead:
                    f[moved] = c * entry
                    heappush(heap, -moved)
        return remainder

    def reduce_tails(self) -> None:
        for lead, f in sorted(self.members.items()):
            self.members[lead] = {lead: f[lead]} | self.reduce({m: c for m, c in f.items() if m != lead})

    @property
    def is_empty(self) -> bool:
        """Whether 1 is a member, so that the variety has no point over any extension."""
        return 0 in self.members

    def value(self, variable: int) -> Value | None:
        """The value to which the members fix a variable, if they do."""
        if self.ring.keys[variable] not in self.members:
            return None
        f = self.reduce(self.ring.variable(variable))
        return None if any(f) else f.get(0, self.ring.field.zero())

    def minimal_polynomial(self, variable: int) -> list[Value]:
        """For a complete basis of a finite variety, the least polynomial in one variable in the ideal."""
        one = self.ring.field.one()
        power: Equation = {0: one}
        rows: dict[int, Equation] = {}
        while True:
            # The key -1 - e stands for the e-th power, so that a row records how it was made.
            row = power | {-1 - len(rows): one}
            while (lead := max(row)) in rows:
                self.work.spend(3 * len(rows[lead]))
                add_multiple(row, -row[lead] / rows[lead][lead], rows[lead])
            if lead < 0:
                return [row.get(-1 - e, one - one) for e in range(len(rows) + 1)]
            rows[lead] = row
            power = self.reduce(product(self.ring.variable(variable), power))


def roots(field: Any, coefficients: Sequence[Value]) -> list[Value]:
    import flint

    found = [root for root, _ in flint.fq_default_poly_ctx(field)(list(coefficients)).roots()]
    return sorted(found, key=lambda root: root.to_list())


def random_root(field: Any, coefficients: Sequence[Value], rng: random.Random) -> Value | None:
    found = roots(field, coefficients)
    return rng.choice(found) if found else None


def random_point(
    field: Any,
    equations: Sequence[dict[Monomial, Value]],
    variables: int,
    free: Sequence[int],
    rng: random.Random,
    work: Work,
) -> list[Value] | None:
    """A common zero of the equations, or None if the random choices led to none.

    `free` is a guess at variables that can take any values. Those at its end are dropped if they cannot.
    """
    ring = Polynomials(field, [variables])
    given = [{ring.key(monomial): c for monomial, c in f.items()} for f in equations]
    for kept in range(len(free), 0, -1):
        values = {variable: ring.random_value(rng) for variable in free[:kept]}
        assignments = [ring.assignment(*pair) for pair in values.items()]
        basis = Buchberger(ring, [*assignments, *given], work).completed()
        if not basis.is_empty:
            break
    else:
        return None

    while unknown := [variable for variable in range(variables) if variable not in values]:
        if unbounded := set(unknown) - ring.bounded(basis.members):
            variable, value = max(unbounded), ring.random_value(rng)
        else:
            variable = unknown[-1]
            value = random_root(field, basis.minimal_polynomial(variable), rng)
        if value is None:
            return None
        values[variable] = value
        basis = Buchberger(
            ring, [ring.assignment(variable, value), *basis.members.values()], work
        ).completed()
        if basis.is_empty:
            return None
    return [values[variable] for variable in range(variables)]


class PointSearch:
    """Backtracking for a common zero of some equations, over the field itself.

    Buchberger's algorithm runs until the ideal shows that some variable has finitely many values, and each of
    those is tried. If it shows none within a share of the `allowance`, then `width` random values of another
    variable are tried. `gaps` counts the places where values were left out. If it is 0, no zero was missed.
    """

    def __init__(self, allowance: Allowance, width: int, rng: random.Random) -> None:
        self.allowance, self.width, self.rng = allowance, width, rng
        self.gaps = 0

    def _finite_values(self, basis: Buchberger, unknown: set[int]) -> tuple[int, list[Value]] | None:
        """A variable and its possible values, from members that bound every variable that they hold."""
        ring = basis.ring
        supports = {lead: ring.support(f) for lead, f in basis.members.items()}
        while (bounded := ring.bounded(supports)) & unknown:
            closed = {lead: support for lead, support in supports.items() if support <= bounded}
            if len(closed) == len(supports):
                variable = max(bounded & unknown)
                part = Buchberger(ring, [basis.members[lead] for lead in closed], self.allowance).completed()
                return variable, roots(ring.field, part.minimal_polynomial(variable))
            supports = closed
        return None

    def _random_values(self, ring: Polynomials) -> Iterator[Value]:
        """Once the search has given up below a value, the fault most likely lies with an earlier choice."""
        order, gaps = int(ring.field.order()), self.gaps
        values = unique_everseen((ring.random_value(self.rng) for _ in count()), key=str)
        for value in islice(values, min(self.width, order)):
            yield value
            if self.gaps > gaps:
                return
        self.gaps += self.width < order

    def _branches(self, basis: Buchberger, unknown: set[int]) -> Iterator[list[Equation]]:
        """Systems with one more variable fixed. Without a gap, each zero is a zero of one of them."""
        ring, equations = basis.ring, list(basis.members.values())
        basis.work = Allowance(self.allowance.steps // _SHARES, self.allowance)
        with suppress(OutOfStepsError):
            while not (finite := self._finite_values(basis, unknown)):
                variable = max(unknown - ring.bounded(basis.members))
                if not basis.grow():
                    break
                if basis.is_empty:
                    return
                equations = list(basis.members.values())
        self.allowance.spend(0)
        variable, values = finite or (variable, self._random_values(ring))
        for value in values:
            yield [ring.assignment(variable, value), *equations]

    def points(self, ring: Polynomials, equations: Iterable[Equation]) -> Iterator[Point]:
        """Zeros. A variable that is left out of one may have any value."""
        basis = Buchberger(ring, equations, self.allowance)
        if basis.is_empty:
            return
        basis.reduce_tails()
        values = {i: basis.value(i) for i in ring.support(key for f in basis.members.values() for key in f)}
        if unknown := {i for i, value in values.items() if value is None}:
            for branch in self._branches(basis, unknown):
                yield from self.points(ring, branch)
        else:
            yield values
