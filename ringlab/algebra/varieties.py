"""A random point of an affine variety over a finite field of python-flint, by Gröbner bases and roots.

Whoever uses a point checks what it needs of it, so nothing here has to be trusted.
"""

import random
from collections.abc import Sequence
from heapq import heappop, heappush
from operator import add, le, sub
from typing import Any

from ringlab.algebra.polynomials import Monomial, shifted
from ringlab.budget import Work

Value = Any
"""An element of the field."""

Equation = dict[Monomial, Value]


def _grevlex(monomial: Monomial) -> tuple[int, Monomial]:
    """A key that is least for the leading monomial."""
    return -sum(monomial), monomial[::-1]


def _divides(small: Monomial, large: Monomial) -> bool:
    return all(map(le, small, large))


def _subtract(f: Equation, c: Value, shift: Monomial, g: Equation) -> None:
    """Take c times a monomial times g from f."""
    for monomial, entry in g.items():
        moved = tuple(map(add, monomial, shift))
        f[moved] = f.get(moved, 0) - c * entry
        if f[moved].is_zero():
            del f[moved]


def _substituted(f: Equation, variable: int, value: Value) -> Equation:
    result: Equation = {}
    for monomial, c in f.items():
        rest = shifted(monomial, variable, -monomial[variable])
        result[rest] = result.get(rest, 0) + c * value ** monomial[variable]
    return {monomial: c for monomial, c in result.items() if not c.is_zero()}


class _Basis:
    """A Gröbner basis by Buchberger's algorithm. `members` maps leading monomials to monic polynomials."""

    def __init__(self, equations: Sequence[Equation], work: Work) -> None:
        self.work = work
        self.members: dict[Monomial, Equation] = {}
        self._pairs: list[tuple[int, Monomial, Monomial, Monomial]] = []
        for equation in equations:
            self._insert(equation)
        while self._pairs:
            _, multiple, first, second = heappop(self._pairs)
            if not self._is_redundant(multiple, first, second):
                f: Equation = {}
                _subtract(f, 1, tuple(map(sub, multiple, first)), self.members[first])
                _subtract(f, -1, tuple(map(sub, multiple, second)), self.members[second])
                self._insert(f)

    def _is_redundant(self, multiple: Monomial, first: Monomial, second: Monomial) -> bool:
        """The chain criterion: a third member splits the pair into two of smaller multiples."""
        self.work.spend(len(self.members))
        for third in self.members:
            if not _divides(third, multiple):
                continue
            if multiple not in (tuple(map(max, third, first)), tuple(map(max, third, second))):
                return True
        return False

    def _insert(self, f: Equation) -> None:
        f = self.reduce(f)
        if not f:
            return
        lead = min(f, key=_grevlex)
        for other in self.members:
            if any(map(min, lead, other)):
                multiple = tuple(map(max, lead, other))
                heappush(self._pairs, (sum(multiple), multiple, lead, other))
        inverse = f[lead].inverse()
        self.members[lead] = {monomial: c * inverse for monomial, c in f.items()}
        if not any(lead):
            self._pairs.clear()

    def reduce(self, f: Equation) -> Equation:
        f, remainder = dict(f), {}
        while f:
            lead = min(f, key=_grevlex)
            divisor = next((other for other in self.members if _divides(other, lead)), None)
            self.work.spend(len(f) + len(self.members))
            if divisor is None:
                remainder[lead] = f.pop(lead)
            else:
                self.work.spend(3 * len(self.members[divisor]))
                _subtract(f, f[lead], tuple(map(sub, lead, divisor)), self.members[divisor])
        return remainder

    @property
    def is_empty(self) -> bool:
        """Whether the variety has no point over any extension."""
        return any(not any(lead) for lead in self.members)

    def bounds(self, variable: int) -> bool:
        return any(lead[variable] == sum(lead) for lead in self.members)

    def minimal_polynomial(self, variable: int, count: int, one: Value) -> list[Value]:
        """For a finite variety, the least polynomial in one variable that the ideal holds."""
        origin = (0,) * count
        power: Equation = {origin: one}
        rows: dict[Monomial, tuple[Equation, Equation]] = {}
        while True:
            row = dict(power)
            source: Equation = {(len(rows),): one}
            while row and (lead := min(row, key=_grevlex)) in rows:
                earlier, its_source = rows[lead]
                self.work.spend(3 * (len(earlier) + len(its_source)))
                c = row[lead] / earlier[lead]
                _subtract(row, c, origin, earlier)
                _subtract(source, c, (0,), its_source)
            if not row:
                return [source.get((e,), one - one) for e in range(len(rows) + 1)]
            rows[lead] = row, source
            power = self.reduce({shifted(monomial, variable): c for monomial, c in power.items()})


def random_root(field: Any, coefficients: Sequence[Value], rng: random.Random) -> Value | None:
    import flint

    roots = [root for root, _ in flint.fq_default_poly_ctx(field)(list(coefficients)).roots()]
    roots.sort(key=lambda root: root.to_list())
    return rng.choice(roots) if roots else None


def random_point(
    field: Any, equations: Sequence[Equation], count: int, free: Sequence[int], rng: random.Random, work: Work
) -> list[Value] | None:
    """A common zero of equations in `count` variables, or None if the random choices led to none.

    `free` is a guess at variables that can take any values. Those at its end are dropped if they cannot.
    """

    def random_value() -> Value:
        return field([rng.randrange(int(field.prime())) for _ in range(field.degree())])

    for kept in range(len(free), 0, -1):
        values = {variable: random_value() for variable in free[:kept]}
        left = list(equations)
        for variable, value in values.items():
            left = [_substituted(f, variable, value) for f in left]
        basis = _Basis(left, work)
        if not basis.is_empty:
            break
    else:
        return None

    while unknown := [variable for variable in range(count) if variable not in values]:
        if unbounded := [variable for variable in unknown if not basis.bounds(variable)]:
            variable, value = unbounded[-1], random_value()
        else:
            variable = unknown[-1]
            value = random_root(field, basis.minimal_polynomial(variable, count, field.one()), rng)
        if value is None:
            return None
        values[variable] = value
        basis = _Basis([_substituted(f, variable, value) for f in basis.members.values()], work)
        if basis.is_empty:
            return None
    return [values[variable] for variable in range(count)]
