"""The polynomials that define finite fields: Conway's where one is on record, and a fixed choice elsewhere.

A polynomial is the tuple of its coefficients, constant term first.
"""

import random
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import lru_cache
from itertools import count, product
from typing import Any

from ringlab.algebra.integers import prime_power
from ringlab.budget import bounded, require_time

# The fields below order 100 are built without importing a library.
SMALL_CONWAY = {
    (2, 2): (1, 1, 1),
    (2, 3): (1, 1, 0, 1),
    (2, 4): (1, 1, 0, 0, 1),
    (2, 5): (1, 0, 1, 0, 0, 1),
    (2, 6): (1, 1, 0, 1, 1, 0, 1),
    (3, 2): (2, 2, 1),
    (3, 3): (1, 2, 0, 1),
    (3, 4): (2, 0, 0, 2, 1),
    (5, 2): (2, 4, 1),
    (7, 2): (3, 6, 1),
}
# Frank Lübeck's table has every degree up to the value, for each prime up to the key.
_COMPLETE = {
    2: 92,
    3: 57,
    7: 31,
    11: 25,
    19: 21,
    31: 19,
    67: 15,
    257: 13,
    293: 12,
    997: 9,
    10993: 6,
    65521: 4,
}
# For the usual characteristics, the rest of it: each prime degree up to a bound, and these composite ones.
_LAST_DEGREE = {2: 409, 3: 263, 5: 251}
_COMPOSITE = {
    2: {95, 96, 98, 100, 102, 108, 110, 114, 115, 119, 120, 121, 125, 126, 132, 133, 143, 150, 169, 289, 361},
    3: {60, 65, 66, 72, 77, 85, 91, 121, 169},
    5: {33, 35, 36, 39, 42, 49, 55, 121},
}
# Past those primes it has only the degree 4, and it ends at this prime.
_LAST_PRIME = 109987


@contextmanager
def random_state_kept() -> Iterator[None]:
    """Around a call to galois, whose primality tests draw from Python's global random generator."""
    state = random.getstate()
    try:
        yield
    finally:
        random.setstate(state)


def standard_polynomial(p: int, degree: int) -> tuple[int, ...]:
    """The polynomial of GF(p^degree), for a degree above 1."""
    recorded = recorded_conway(p, degree)
    return first_irreducible(p, degree) if recorded is None else recorded


@lru_cache(maxsize=256)
def recorded_conway(p: int, degree: int) -> tuple[int, ...] | None:
    """The Conway polynomial of a degree above 1 from Frank Lübeck's table, or None if it has none.

    FLINT and galois both hold the table. FLINT is the quicker by a second, but where the table has a gap it
    gives another polynomial and does not say so. So it is asked only where there is known to be none.
    """
    if (p, degree) in SMALL_CONWAY:
        return SMALL_CONWAY[p, degree]
    if p > _LAST_PRIME or (p > max(_COMPLETE) and degree != 4):
        return None
    is_recorded = degree <= 4 or any(p <= prime and degree <= most for prime, most in _COMPLETE.items())
    if p in _COMPOSITE and not is_recorded:
        is_recorded = degree in _COMPOSITE[p] or (
            degree <= _LAST_DEGREE[p] and prime_power(degree) == (degree, 1)
        )
        if not is_recorded:
            return None
    if is_recorded:
        from flint import fq_default_ctx

        return tuple(map(int, fq_default_ctx(p, degree, fq_type="FQ_NMOD").modulus().coeffs()))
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
    is irreducible.

    >>> first_irreducible(65537, 2)
    (1, 1, 1)
    """
    with bounded(f"searching for an irreducible polynomial of degree {degree}"):
        for largest in count(1):
            for descending in product(range(largest + 1), repeat=degree):
                candidate = (*reversed(descending), 1)
                if candidate[0] and largest in descending and is_irreducible(candidate, p):
                    return candidate
    raise AssertionError("there is an irreducible polynomial of each degree")


def require_time_to_factor(degree: int, p: int) -> None:
    """FLINT cannot be interrupted. It takes a product modulo the polynomial for each bit of p and degree."""
    bits = p.bit_length()
    require_time((bits + degree) * (bits * degree) ** 1.2 / 1e9)


@bounded("testing whether a polynomial is irreducible")
def is_irreducible(coefficients: Sequence[int], p: int) -> bool:
    """Whether a monic polynomial is irreducible over GF(p)."""
    from flint import fmpz_mod_poly_ctx

    require_time_to_factor(len(coefficients) - 1, p)
    return bool(fmpz_mod_poly_ctx(p)(list(coefficients)).is_irreducible())


@lru_cache(maxsize=64)
def flint_polynomials(p: int, modulus: tuple[int, ...]) -> Any:
    """FLINT's ring of polynomials over the field of an irreducible polynomial."""
    import flint

    field = flint.fq_default_ctx(modulus=flint.fmpz_mod_poly_ctx(p)(list(modulus)), check_modulus=False)
    return flint.fq_default_poly_ctx(field)
