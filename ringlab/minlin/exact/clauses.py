"""Rows over a small ring as clauses, with a literal for each value of each unknown in each local factor.

Where much must be deleted there are too many cores to list, and a SAT solver reasons better about values.
"""

from collections import defaultdict, deque
from collections.abc import Iterator, Mapping, Sequence
from functools import cache, lru_cache, reduce
from itertools import combinations, count, product
from random import Random

from ringlab.algebra.vectors import Vector
from ringlab.budget import checkpoint
from ringlab.minlin.exact.maxsat import MaxSat
from ringlab.minlin.exact.parts import ListedPart, Microseconds, PricedCore
from ringlab.minlin.exact.substitution import Substitution
from ringlab.minlin.linear.arithmetic import ONE, Arithmetic, Row, Values, arity

_SHORT_CORE = 6


def by_plain_maxsat(part: ListedPart, rng: Random) -> Iterator[Microseconds]:
    """Cores as the SAT solver gives them, which suits grids and sparse parity checks.

    The solver takes the rows in turn until some contradict each other. In the order of a file, a grid comes
    line by line and the cores stay small. Breadth first, they go round the whole front.
    """
    return _search(part, None, sorted(part.rows), MaxSat(counts_at_once=True))


def by_maxsat(part: ListedPart, rng: Random) -> Iterator[Microseconds]:
    """It goes on from the packing. If that is far from closing the gap, as with many errors, its long cores
    would make the solver count over far too many rows. They are then left out, and new cores made minimal.
    """
    if not part.packing:
        return _search(part, part.shrunk, list(part.shrunk.rows), MaxSat(minimises=True))
    if 4 * sum(price for _, price in part.packing) >= 3 * part.upper:
        return _search(part, None, sorted(part.rows), MaxSat(), part.packing)
    short = [(core, price) for core, price in part.packing if len(core) <= _SHORT_CORE]
    return _search(part, None, list(part.rows), MaxSat(minimises=True), short)


def _search(
    part: ListedPart,
    shrunk: Substitution | None,
    order: list[int],
    maxsat: MaxSat,
    packing: Sequence[PricedCore] = (),
) -> Iterator[Microseconds]:
    """On the rows that a substitution leaves, or else on all rows and from a packing of them."""
    rows, fixed_cost = (part.rows, 0) if shrunk is None else (shrunk.rows, shrunk.fixed_cost)
    kept = {n: maxsat.soft_variable(part.weights[n]) for n in order if part.weights[n] < part.hard}
    states = part.factors.states({number: rows[number] for number in order})
    factors = [ValueClauses(maxsat, state.arithmetic, state.rows, kept) for state in states]
    for core, price in packing:
        maxsat.pay([kept[number] for number in core], price)
    yield clause_count(part)
    while True:
        model = maxsat.step(part.upper - fixed_cost)
        work = maxsat.work
        # Most models are poor, and only the rows that they keep are sure to hold.
        if model is not None:
            given_up = sum(part.weights[n] for n, literal in kept.items() if model[literal - 1] < 0)
            work += len(model) // 4
            if fixed_cost + given_up < part.upper + part.upper // 4:
                values = part.factors.join([factor.values(model) for factor in factors])
                part.offer(values if shrunk is None else shrunk.extended(values))
                work += 15 * part.size
        part.prove(fixed_cost + maxsat.lower)
        yield work


def clause_count(part: ListedPart) -> int:
    """About how many clauses the rows would take."""
    orders = [factor.ring.order for factor in part.factors.local]
    for_terms = sum(part.terms * (q if part.is_binary else q**2) for q in orders)
    return for_terms + sum(part.unknown_count * q**2 // 2 for q in orders)


class ValueClauses:
    """The clauses by which the literal `kept[n]` makes row n hold. A row without such a literal is crisp."""

    def __init__(
        self, maxsat: MaxSat, arithmetic: Arithmetic, rows: Mapping[int, Row], kept: Mapping[int, int]
    ) -> None:
        self._maxsat, self._arithmetic = maxsat, arithmetic
        self._elements = list(arithmetic.algebra.elements())
        self._literals: defaultdict[int, dict[Vector, int]] = defaultdict(self._exactly_one)
        self._lies_in = cache(self._new_literal_for_set)
        self._fibres = cache(self._fibres_of)
        self._literals_of_term = cache(self._new_literals_of_term)
        self._pattern = lru_cache(256)(self._new_pattern)
        self._partial_sums = count(ONE - 1, -1)
        for number, row in rows.items():
            checkpoint()
            self._imply(kept.get(number), self._shortened(row))

    def _shortened(self, row: Row) -> Row:
        """A short row that says the same, in new unknowns for partial sums."""
        longest, one = 4 if len(self._elements) == 2 else 3, self._arithmetic.one
        if arity(row) <= longest:
            return row
        terms = deque((unknown, a) for unknown, a in row.items() if unknown != ONE)
        while len(terms) > longest:
            checkpoint()
            partial_sum = next(self._partial_sums)
            summands = dict(terms.popleft() for _ in range(longest - 1))
            self._imply(None, summands | {partial_sum: self._arithmetic.negative(one)})
            terms.append((partial_sum, one))
        return dict(terms) | {ONE: row.get(ONE, 0)}

    def _exactly_one(self) -> dict[Vector, int]:
        if len(self._elements) == 2:
            literal = self._maxsat.variable()
            return {0: -literal, self._arithmetic.one: literal}
        literals = {value: self._maxsat.variable() for value in self._elements}
        self._maxsat.require([list(literals.values())])
        self._maxsat.require([-a, -b] for a, b in combinations(literals.values(), 2))
        return literals

    def _fibres_of(self, a: Vector) -> dict[Vector, tuple[Vector, ...]]:
        """For each multiple of a, the values that a takes to it."""
        fibres = defaultdict(list)
        for value in self._elements:
            fibres[self._arithmetic.algebra.multiply(a, value)].append(value)
        return {multiple: tuple(values) for multiple, values in fibres.items()}

    def _new_literal_for_set(self, unknown: int, values: tuple[Vector, ...]) -> int:
        members = [self._literals[unknown][value] for value in values]
        if len(members) == 1:
            return members[0]
        inside = self._maxsat.variable()
        others = [literal for literal in self._literals[unknown].values() if literal not in members]
        self._maxsat.require([-member, inside] for member in members)
        self._maxsat.require([-other, -inside] for other in others)
        return inside

    def _imply(self, kept: int | None, row: Row) -> None:
        unknowns = [unknown for unknown in row if unknown != ONE]
        coefficients = tuple(map(row.__getitem__, unknowns))
        literals = [] if kept is None else [-kept]
        clauses = self._pattern(coefficients, row.get(ONE, 0), len(literals))
        for unknown, a in zip(unknowns, coefficients, strict=True):
            literals += self._literals_of_term(unknown, a)
        self._maxsat.require([[literals[place] for place in clause] for clause in clauses])

    def _new_literals_of_term(self, unknown: int, a: Vector) -> list[int]:
        """For each multiple of a, that the term has this value, and that it has not."""
        return [
            sign * self._lies_in(unknown, values) for values in self._fibres(a).values() for sign in (1, -1)
        ]

    def _new_pattern(
        self, coefficients: tuple[Vector, ...], constant: Vector, guards: int
    ) -> list[list[int]]:
        """The values of all terms but one force that of the last. These clauses hold places in a list.

        The list has `guards` literals that excuse the row, and then the literals of each term.
        """
        places, unless = count(guards, 2), list(range(guards))
        terms = [{multiple: next(places) for multiple in self._fibres(a)} for a in coefficients]
        clauses = [] if terms else [unless]
        # Over Z/2, each choice of the last term gives the same clauses.
        for last in range(min(len(terms), 1) if len(self._elements) == 2 else len(terms)):
            for choice in product(*(term.items() for term in terms[:last] + terms[last + 1 :])):
                total = reduce(self._arithmetic.add, (multiple for multiple, _ in choice), constant)
                forced = terms[last].get(self._arithmetic.negative(total))
                clauses.append(
                    unless + [place + 1 for _, place in choice] + ([] if forced is None else [forced])
                )
        return clauses

    def values(self, model: list[int]) -> Values:
        """The assignment in a model."""
        return {
            unknown: value
            for unknown, literals in self._literals.items()
            for value, literal in literals.items()
            if unknown >= 0 and model[abs(literal) - 1] == literal
        }
