"""The walk in arrays gives what one product with a generator at a time does."""

from random import Random

import pytest

import ringlab as rl
from ringlab.algebra.walks import walk_in_arrays


@pytest.mark.parametrize(
    "text",
    [
        "GF(3)[x,y,z]/(x^5, y^4, z^4, x^2*y^2*z)",
        "GF(101)[x,y,z]/(x^4 - y^2*z + x, y^4 - x*z^2 + 3, z^3 + x*y + z)",
        "GF(7)[x,y,z]/(x^4 - y*z, y^4 - y*z, z^4 - y*z)",
        "GF(9)[x,y]/(x^6 - alpha*y^2, y^6 - x*y)",
        "(Z/27)[x,y]/(x^8 - 3*y, y^9 - 9*x^2, 9*x^3*y)",
        "(Z/360)[x,y]/(x^8 - 7*y^3, y^9 - x*y - 1)",
        "(Z/2^27)[x,y]/(x^8 + 12345678*y^3 + x*y, y^9 + x*y + 1)",
        "GF(5)[x,y]/(x^9 - y, y^9) x (Z/4)[t]/(t^2)",
    ],
)
def test_the_multiples_are_those_of_single_steps(text):
    R = rl.ring(text)
    algebra = R.algebra
    multiples = walk_in_arrays(algebra.space, algebra.actions, algebra.steps)
    for a in (R.zero, R.one, -sum(R.basis), R.random_element(Random(1))):
        expected = []
        for g, parent in algebra.steps:
            start = a.vector if parent < 0 else expected[parent]
            expected.append(start if g < 0 else algebra.space.combine(start, algebra.actions[g]))
        assert multiples(a.vector) == expected


@pytest.mark.parametrize("modulus", [101, 2**31 - 1])
def test_a_product_of_dense_elements_is_that_of_polynomials(modulus):
    R = rl.ring(f"GF({modulus})[x,y]/(x^13 - y^11 - x*y^5, y^14 - x^12*y + x^3)")
    a, b = (R.random_element(Random(seed)) for seed in (1, 2))
    assert a * b == R((a.to_sympy().as_poly() * b.to_sympy().as_poly()).as_expr())
