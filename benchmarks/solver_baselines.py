"""Generic exact solvers on MinLin over Z/m, encoded as a careful user would.

RC2 gets a variable for each residue where m is small or odd-shaped, and adders over binary digits for
the larger powers of two. Either way an equation is first divided by its common factor, and scaled to have
a coefficient 1. toulbar2, which is optional, gets a table of costs for each equation.
"""

from collections.abc import Iterator
from itertools import combinations, product
from math import gcd
from typing import NamedTuple

from pysat.examples.rc2 import RC2, RC2Stratified
from pysat.formula import WCNF

import ringlab as rl
from ringlab.algebra.integers import factor

Clause = list[int]


class Congruence(NamedTuple):
    terms: list[tuple[str, int]]
    right: int
    modulus: int


def congruence(equation: rl.Equation, modulus: int) -> Congruence:
    """The equation in lowest terms."""
    common = gcd(modulus, *equation.vectors)
    if equation.right % common:
        return Congruence([], 1, modulus)
    modulus //= common
    terms = [(name, a // common) for name, a in zip(equation.unknowns, equation.vectors, strict=True) if a]
    scale = pow(next((a for _, a in terms if gcd(a, modulus) == 1), 1), -1, modulus)
    return Congruence(
        [(name, a * scale % modulus) for name, a in terms],
        equation.right // common * scale % modulus,
        modulus,
    )


class Formula:
    """Hard clauses over fresh variables."""

    def __init__(self, modulus: int) -> None:
        self.modulus = modulus
        self.clauses: list[Clause] = []
        self.top = 0

    def fresh(self, count: int) -> list[int]:
        self.top += count
        return list(range(self.top - count + 1, self.top + 1))

    def imply(self, kept: int, equation: Congruence) -> None:
        """Add clauses by which the literal `kept` makes the equation hold."""
        raise NotImplementedError


class OneHot(Formula):
    """A literal for each residue of an unknown modulo each divisor of m. At most two unknowns an equation."""

    def __init__(self, modulus: int) -> None:
        super().__init__(modulus)
        self._primes = [p for p, _ in factor(modulus)]
        self._residues: dict[tuple[str, int], list[int]] = {}

    def residues(self, name: str, divisor: int) -> list[int]:
        if (name, divisor) in self._residues:
            return self._residues[name, divisor]
        if divisor == 2:
            literals = [-self.fresh(1)[0], self.top]
        else:
            literals = self.fresh(divisor)
            for coarser in (divisor // p for p in self._primes if divisor % p == 0):
                for r in range(coarser):
                    above = self.residues(name, coarser)[r : r + 1] if coarser > 1 else []
                    below = literals[r::coarser]
                    self.clauses.append(below + [-literal for literal in above])
                    self.clauses += [[-a, b] for a, b in product(below, above)]
                    self.clauses += [[-a, -b] for a, b in combinations(below, 2)]
        self._residues[name, divisor] = literals
        return literals

    def imply(self, kept: int, equation: Congruence) -> None:
        terms, right, m = equation
        products = [
            {a * r % m: literal for r, literal in enumerate(self.residues(name, m // gcd(a, m)))}
            for name, a in terms
        ]
        if len(products) == 1:
            self.clauses.append([-kept, products[0][right]])
            return
        first, second = products
        for given, forced in [(first, second), (second, first)][: 1 + (m > 2)]:
            for value, literal in given.items():
                partner = forced.get((right - value) % m)
                self.clauses.append([-kept, -literal, partner] if partner else [-kept, -literal])


class Binary(Formula):
    """Binary digits and full adders, for a power of two."""

    def __init__(self, modulus: int) -> None:
        super().__init__(modulus)
        self._digits: dict[str, list[int]] = {}

    def imply(self, kept: int, equation: Congruence) -> None:
        terms, right, m = equation
        places: list[list[int]] = [[] for _ in range(m.bit_length() - 1)]
        for name, a in terms:
            if name not in self._digits:
                self._digits[name] = self.fresh(self.modulus.bit_length() - 1)
            for shift, sign in non_adjacent_form(a):
                for place, digit in zip(places[shift:], self._digits[name], strict=False):
                    place.append(sign * digit)
                if sign < 0:  # The complement of a number is its negative, less 1.
                    right -= 1 << shift
        for position, place in enumerate(places):
            while len(place) > 1:
                inputs, place = place[:3], place[3:]
                place.append(self._parity(inputs))
                if position + 1 < len(places):
                    places[position + 1].append(self._carry(inputs))
            self.clauses.append([-kept, place[0] if right >> position & 1 else -place[0]])

    def _parity(self, inputs: list[int]) -> int:
        self.top = out = self.top + 1
        a, b, *rest = inputs
        for c, d in [([], out)] if not rest else [([rest[0]], out), ([-rest[0]], -out)]:
            self.clauses += [[a, b, -d, *c], [-a, -b, -d, *c], [-a, b, d, *c], [a, -b, d, *c]]
        return out

    def _carry(self, inputs: list[int]) -> int:
        self.top = out = self.top + 1
        if len(inputs) == 2:
            a, b = inputs
            self.clauses += [[-a, -b, out], [a, -out], [b, -out]]
        else:
            for a, b in combinations(inputs, 2):
                self.clauses += [[-a, -b, out], [a, b, -out]]
        return out


def non_adjacent_form(a: int) -> Iterator[tuple[int, int]]:
    """The fewest signed powers of two that sum to a, as exponents with signs."""
    for exponent in range(a.bit_length() + 1):
        if digit := (3 * a >> exponent + 1 & 1) - (a >> exponent + 1 & 1):
            yield exponent, digit


def by_rc2(system: rl.System) -> int | None:
    """The optimum, or None if the crisp equations clash."""
    m, problem = system.ring.order, WCNF()
    formula = Binary(m) if m > 4 and m.bit_count() == 1 else OneHot(m)
    for kept, equation in zip(formula.fresh(len(system)), system, strict=True):
        lowest = congruence(equation, m)
        if lowest.terms:
            formula.imply(kept, lowest)
        elif lowest.right:
            formula.clauses.append([-kept])
        if equation.crisp:
            formula.clauses.append([kept])
        else:
            problem.append([kept], weight=equation.weight)
    problem.hard, problem.nv = formula.clauses, formula.top
    with (RC2Stratified if len(set(problem.wght)) > 1 else RC2)(problem, solver="g3") as solver:
        return None if solver.compute() is None else solver.cost


def by_toulbar2(system: rl.System) -> int | None:
    """The same by a solver of cost function networks."""
    import pytoulbar2

    m, forbidden = system.ring.order, 1 + sum(e.weight or 0 for e in system)
    network = pytoulbar2.CFN(forbidden)
    numbers = {name: network.AddVariable(f"v{i}", range(m)) for i, name in enumerate(system.unknowns)}
    tables: dict[object, list[int]] = {}
    for e in system:
        if (kind := (e.vectors, e.right, e.weight)) not in tables:
            sums = map(sum, product(*(range(0, a * m, a) if a else [0] * m for a in e.vectors)))
            tables[kind] = [(total % m != e.right) * (e.weight or forbidden) for total in sums]
        network.AddFunction([numbers[name] for name in e.unknowns], tables[kind])
    answer = network.Solve()
    return None if answer is None else round(answer[1])
