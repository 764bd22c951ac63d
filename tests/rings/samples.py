"""Small rings of every kind, on which the everyday algebra is compared with its definitions."""

import random
from functools import cache

import pytest

import ringlab as rl
from tests.brute import Tables, random_ring

_WRITTEN = [
    "Z/2",
    "GF(9)",
    "Z/27",
    "Z/36",
    "GR(4,2)",
    "GR(9,2)",
    "GF(4)[x]/(x^3)",
    "GF(4)[x,y]/(x,y)^2",
    "GF(8, 'a', modulus=x^3 + x^2 + 1)[u]/(u^2)",
    "GR(4,2)[x]/(x^2 - 2*alpha, 2*x)",
    "GF(2)[alpha,x]/(alpha^2 + alpha + 1, x^2)",
    "GF(3)[alpha]/(alpha^3)",
    "GF(2)[x]/((x^2 + x + 1)^3)",
    "GF(3)[x]/(x^4 - x^2)",
    "Z[i]/(6)",
    "(Z/8)[x]/(x^2 - 2)",
    "(Z/9)[x]/(x^2 - 3, 3*x)",
    "GF(4) x GF(4) x Z/4",
    "GF(2)[x]/(x^2) x GF(2)[y]/(y^2 + 1) x Z/4",
    "GF(4)[x]/(x^2) x GF(3)",
]
_DRAWN = [f"random-{characteristic}" for characteristic in (2, 3, 4, 6, 8)]

each_small_ring = pytest.mark.parametrize("name", _WRITTEN + _DRAWN)


@cache
def tables_of(name):
    if name in _WRITTEN:
        return Tables(rl.ring(name))
    return Tables(random_ring(random.Random(name), int(name.split("-")[1]), most=36))


def generated(start, generators, operation):
    """Everything that the operation reaches from `start`."""
    found, pending = {start}, [start]
    for a in pending:
        for b in (operation(a, g) for g in generators):
            if b not in found:
                found.add(b)
                pending.append(b)
    return found
