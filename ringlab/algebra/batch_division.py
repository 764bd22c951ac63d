"""Division of many polynomials at once over Z/m, as the rows of one matrix (Faugère's F4).

A polynomial maps the keys of its monomials to their coefficients. The keys add when monomials multiply.
"""

from collections.abc import Callable, Sequence
from math import gcd
from typing import Any

import numpy as np

from ringlab.algebra.integers import normalising_unit
from ringlab.budget import checked, checkpoint

Terms = dict[int, int]
Multiple = tuple[int, list[int], Sequence[int]]
"""A multiple of a divisor: its leading coefficient, and the keys and coefficients of its other terms."""


def remainders(
    polynomials: Sequence[Terms], modulus: int, multiple_at: Callable[[int], Multiple | None]
) -> list[Terms]:
    """The remainders of the polynomials, in echelon form and without those that vanish.

    `multiple_at(key)` is a multiple of a divisor that has this leading monomial, if there is one. Each is
    formed once, and subtracted from all of the polynomials by one operation on an array.
    """
    keys, multiples = _monomials_met(polynomials, multiple_at)
    place = {key: index for index, key in enumerate(keys)}.__getitem__
    # A row of the array has one monomial's coefficients, which are reduced only when they are needed.
    table = np.zeros((len(keys), len(polynomials)), np.int64 if modulus < 1 << 31 else object)
    for column, f in enumerate(checked(polynomials)):
        table[list(map(place, f)), column] = [c % modulus for c in f.values()]
    for row, key in enumerate(checked(keys)):
        if key in multiples:
            lead, tail, coefficients = multiples[key]
            quotients = table[row] % modulus // lead
            if np.count_nonzero(quotients):
                table[row] -= lead * quotients
                rows = np.fromiter(map(place, tail), np.intp, len(tail))
                table[rows] -= _products(np.array(coefficients, table.dtype), quotients, modulus)
    table %= modulus
    left = np.flatnonzero(table.any(axis=1)).tolist()
    return [
        {keys[row]: c for row, c in zip(left, f.tolist(), strict=True) if c}
        for f in checked(_echelon(table[left].T.copy(), modulus))
    ]


def _monomials_met(
    polynomials: Sequence[Terms], multiple_at: Callable[[int], Multiple | None]
) -> tuple[list[int], dict[int, Multiple]]:
    """All monomials that the division can meet, in descending order, and the multiples that it can use."""
    seen = set[int]().union(*polynomials)
    pending, multiples = list(seen), {}
    for key in checked(pending):
        if multiple := multiple_at(key):
            multiples[key] = multiple
            new = set(multiple[1]) - seen
            seen |= new
            pending += new
    return sorted(seen, reverse=True), multiples


def _products(u: Any, v: Any, modulus: int) -> Any:
    """The outer product of two vectors of residues, up to the modulus. Its entries can be summed freely."""
    products = u[:, None] * v
    return products % modulus if 1 << 18 < modulus < 1 << 31 else products


def _echelon(rows: Any, modulus: int) -> Any:
    """Rows with the same span, each cleared as far as the leading coefficients of the others allow.

    A row is changed only by rows that begin no earlier. So each given row is a combination of results with
    no larger leading monomial, which is what Buchberger's criterion asks of an S-polynomial.
    """
    is_open = np.ones(len(rows), bool)
    for column in range(rows.shape[1]):
        checkpoint()
        entries = rows[:, column] % modulus
        if candidates := np.flatnonzero(is_open & (entries != 0)).tolist():
            best = min(candidates, key=lambda row: gcd(int(entries[row]), modulus))
            pivot = rows[best, column:] % modulus * normalising_unit(int(entries[best]), modulus) % modulus
            rows[:, column:] -= _products(entries // pivot[0], pivot, modulus)
            rows[best, column:] = pivot
            # Unless the modulus is a prime power, other rows may still begin here. They stay as they are.
            is_open &= rows[:, column] % modulus == 0
    rows %= modulus
    return rows[rows.any(axis=1)]
