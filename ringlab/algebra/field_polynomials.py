"""The polynomials that define finite fields: Conway's where one is on record, and a fixed choice elsewhere.

A polynomial is the tuple of its coefficients, constant term first.
"""

import random
import sqlite3
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from functools import lru_cache
from importlib.util import find_spec
from itertools import count, product
from pathlib import Path

from ringlab.algebra.vectors import Vector, space
from ringlab.budget import bounded, checkpoint


@contextmanager
def random_state_kept() -> Iterator[None]:
    """Around a call to galois, whose primality tests draw from Python's global random generator."""
    state = random.getstate()
    try:
        yield
    finally:
        random.setstate(state)


@lru_cache(maxsize=256)
def recorded_conway(p: int, degree: int) -> tuple[int, ...] | None:
    """The Conway polynomial from Frank Lübeck's table, which comes with galois, or None if it has none."""
    if p.bit_length() > 62:
        return None
    try:
        return _from_table(p, degree)
    except sqlite3.Error:
        return _from_galois(p, degree)


def _from_table(p: int, degree: int) -> tuple[int, ...] | None:
    """Read galois's table in place: its own look-up takes seconds, and cannot be stopped."""
    package = find_spec("galois")
    if package is None or package.origin is None:
        return _from_galois(p, degree)
    table = Path(package.origin).absolute().parent / "_databases" / "conway_polys.db"
    query = "SELECT nonzero_degrees, nonzero_coeffs FROM polys WHERE characteristic = ? AND degree = ?"
    with closing(sqlite3.connect(f"{table.as_uri()}?immutable=1&mode=ro", uri=True)) as connection:
        row = connection.execute(query, (p, degree)).fetchone()
    if row is None:
        return None
    exponents, coefficients = ([int(entry) for entry in column.split(",")] for column in row)
    terms = dict(zip(exponents, coefficients, strict=True))
    return tuple(terms.get(exponent, 0) for exponent in range(degree + 1))


def _from_galois(p: int, degree: int) -> tuple[int, ...] | None:
    """The same through galois's own interface, for a version that keeps its table elsewhere."""
    with random_state_kept():
        import galois

        try:
            return tuple(int(c) for c in reversed(galois.conway_poly(p, degree).coeffs))
        except LookupError:
            return None


@lru_cache(maxsize=256)
def first_irreducible(p: int, degree: int) -> tuple[int, ...]:
    """The monic irreducible polynomial over GF(p) whose largest coefficient is least.

    Among those it is the first in lexicographic order, highest term first. About one candidate in `degree`
    is irreducible, and most others are rejected within a few steps of `is_irreducible`.

    >>> first_irreducible(65537, 2)
    (1, 1, 1)
    """
    with bounded(f"searching for an irreducible polynomial of degree {degree}"):
        for largest in count(1):
            for descending in product(range(largest + 1), repeat=degree):
                checkpoint()
                candidate = (*reversed(descending), 1)
                if candidate[0] and largest in descending and is_irreducible(candidate, p):
                    return candidate
    raise AssertionError("there is an irreducible polynomial of each degree")


def is_irreducible(coefficients: Sequence[int], p: int) -> bool:
    """Whether a monic polynomial f is irreducible over GF(p), by Ben-Or's test.

    x^(p^i) - x is the product of the irreducible polynomials whose degree divides i. So f is irreducible
    exactly when it is coprime to these for each i up to half its degree. That takes at most so many gcds.
    """
    residues = _Residues(coefficients, p)
    x = power = residues.space.unit(1)
    for _ in range(residues.degree // 2):
        power = residues.power(power, p)
        if not residues.is_unit(residues.space.subtract(power, x)):
            return False
    return True


class _Residues:
    """GF(p)[x] modulo a monic polynomial, on packed vectors of coefficients."""

    def __init__(self, coefficients: Sequence[int], p: int) -> None:
        self.degree = len(coefficients) - 1
        self.space = space(p, 2 * self.degree + 1)
        self.modulus = self.space.from_entries(enumerate(coefficients))
        self._tail = self.modulus - self.space.unit(self.degree)

    def _product(self, short: Vector, long: Vector) -> Vector:
        checkpoint()
        width = self.space.width
        return self.space.combine(short, [long << shift for shift in range(0, short.bit_length(), width)])

    def _remainder(self, u: Vector, v: Vector) -> Vector:
        degree, lead = self.space.leading(v)
        inverse, start = pow(lead, -1, self.space.modulus), degree * self.space.width
        while u.bit_length() > start:
            top, c = self.space.leading(u)
            u = self.space.add_multiple(u, -c * inverse, v << top * self.space.width - start)
        return u

    def multiply(self, u: Vector, v: Vector) -> Vector:
        whole, cut = self._product(u, v), self.degree * self.space.width
        if 2 * self._tail.bit_length() > cut:
            return self._remainder(whole, self.modulus)
        # x^degree is minus the tail, so a short tail folds the upper half down in two steps.
        while high := whole >> cut:
            whole = self.space.subtract(whole - (high << cut), self._product(self._tail, high))
        return whole

    def power(self, v: Vector, exponent: int) -> Vector:
        result = v
        for bit in bin(exponent)[3:]:
            result = self.multiply(result, result)
            if bit == "1":
                result = self.multiply(v, result)
        return result

    def is_unit(self, v: Vector) -> bool:
        u = self.modulus
        while v:
            checkpoint()
            u, v = v, self._remainder(u, v)
        return self.space.leading(u)[0] == 0
