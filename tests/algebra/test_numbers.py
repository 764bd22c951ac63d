import itertools
import math
import pickle
import random
import subprocess
import sys

import galois
import pytest
import sympy

import ringlab as rl
from ringlab.algebra import field_polynomials, integers
from ringlab.algebra.field_polynomials import first_irreducible, is_irreducible, recorded_conway
from ringlab.algebra.residue import ResidueField
from ringlab.algebra.vectors import Space, space
from ringlab.budget import deadline
from ringlab.reading.printing import digits
from ringlab.rings.text.algebraic_numbers import cyclotomic

P, Q = 2**89 - 1, 2**107 - 1


def test_factors_are_those_multiplied():
    rng = random.Random(0)
    for _ in range(15):
        primes = {int(sympy.nextprime(rng.getrandbits(rng.choice([4, 15, 16, 25, 36])))) for _ in range(3)}
        expected = tuple((p, rng.randint(1, 3)) for p in sorted(primes))
        n = math.prod(p**k for p, k in expected)
        assert integers.factor(n) == expected
        assert integers.prime_power(n) == (expected[0] if len(expected) == 1 else None)
        assert integers.prime_power(expected[-1][0] ** 6) == (expected[-1][0], 6)


@pytest.mark.parametrize(
    "text",
    [
        "Z/((2^89-1)*(2^107-1))",
        "Zmod((2^89-1)^2 * 6 * (2^107-1))/((2^89-1)*(2^107-1)^2)",
        "Z[x]/((2^89-1)*(2^107-1), x^2)",
        "p = 2^89-1; q = 2^107-1; R = Z/(p*q)",
        f"Z/{P} x Z/{Q}",
    ],
)
def test_a_modulus_written_as_a_product_gives_its_factors(text):
    with rl.limits(seconds=5):
        for ring in (rl.ring(text), rl.ring(str(rl.ring(text))), rl.ring(rl.ring(text).latex())):
            assert [factor.characteristic for factor in ring.local_factors()] == [P, Q]


def test_those_factors_stay_with_their_ring():
    assert rl.classify(f"Z/({P}*{Q})")["helly"].answer == "yes"
    assert rl.classify(f"Z/{P * Q}", time_limit=0.2)["helly"].answer == "undecided"


@pytest.mark.parametrize(("p", "degree"), [(2, 7), (3, 4), (5, 3)])
def test_irreducible_polynomials_are_those_that_are_no_product(p, degree):
    def monic(d):
        return [(*tail, 1) for tail in itertools.product(range(p), repeat=d)]

    def times(f, g):
        return tuple(
            sum(a * g[k - i] for i, a in enumerate(f) if 0 <= k - i < len(g)) % p for k in range(degree + 1)
        )

    products = {times(f, g) for d in range(1, degree) for f in monic(d) for g in monic(degree - d)}
    irreducible = set(monic(degree)) - products
    assert {f for f in monic(degree) if is_irreducible(f, p)} == irreducible
    assert first_irreducible(p, degree) == min(irreducible, key=lambda f: (max(f), f[::-1]))


def test_fields_without_a_conway_polynomial_keep_their_generator():
    assert rl.ring("GF(2^128)")("alpha^128 + alpha^7 + alpha^2 + alpha + 1") == 0
    assert rl.ring("GF(65537^2)")("alpha^2 + alpha + 1") == 0
    assert rl.ring("GF(65537^2)").is_field() and rl.ring("GR(65537^2, 2)").is_chain()


def conway_of_galois(p, degree):
    try:
        return tuple(int(c) for c in reversed(galois.conway_poly(p, degree).coeffs))
    except LookupError:
        return None


@pytest.mark.parametrize("p", [2, 3, 67, 65537, 110017])
def test_conway_polynomials_are_those_of_galois_on_both_sides_of_each_gap(p):
    most = next((most for prime, most in field_polynomials._COMPLETE.items() if p <= prime), 4)
    for degree in {2, 3, 4, 5, 6, most, most + 1, most + 2}:
        assert recorded_conway(p, degree) == conway_of_galois(p, degree)


@pytest.mark.parametrize("p", field_polynomials._COMPOSITE)
def test_the_sparse_part_of_the_table_is_that_of_galois(p):
    for degree in range(2, 500):
        assert recorded_conway(p, degree) == conway_of_galois(p, degree)


def test_a_call_to_flint_that_would_pass_the_time_limit_is_not_begun():
    p = 2**2203 - 1
    with rl.limits(seconds=1):
        with pytest.raises(rl.TimeLimitError, match="irreducible"):
            is_irreducible([3] * 3000 + [1], p)
        with pytest.raises(rl.TimeLimitError, match="roots"):
            rl.ring(f"GF({p})").roots([3] * 3000)
        with pytest.raises(rl.TimeLimitError, match="is prime"):
            integers.prime_power(2**86243 - 1)


@pytest.mark.parametrize("text", ["GF(307)", "GF(2^9)", "GR(49,3)", "GF(3)[x]/((x^6 + x + 2)^2)"])
def test_roots_in_the_residue_field_are_those_found_by_trial(text):
    ring, rng = rl.ring(text), random.Random(text)
    field = ResidueField(ring.local)
    for _ in range(8):
        f = [*(ring.random_element(rng).vector for _ in range(rng.randint(1, 5))), ring.one.vector]
        values = {a: ring.algebra.divide_by_linear(f, a)[1] for a in field.quotient.elements()}
        assert field.roots(f) == sorted(a for a, value in values.items() if value in ring.local.radical)


def test_cyclotomic_polynomials_are_those_of_sympy():
    for n in [*range(1, 31), 105]:
        assert cyclotomic(n) == sympy.cyclotomic_poly(n, polys=True).as_dict()


def test_digits_of_a_long_integer():
    assert digits(10**30_000 - 7) == "9" * 29_999 + "3"
    assert digits(-(10**30_000)) == "-1" + "0" * 30_000


def test_a_ring_too_wide_for_the_memory_is_refused_at_once():
    with pytest.raises(rl.LimitError, match=r"modulus of 9,510 bits.*'dimension'"):
        rl.classify("(Z/3^6000)[x,y]/(x^70, y^70)", time_limit=2)
    with pytest.raises(rl.LimitError, match="'dimension'"):
        rl.ring("Z/3^6000 x GF(2)[x]/(x^4000)")


def test_arithmetic_on_wide_vectors_is_the_same_and_can_be_stopped():
    rng, modulus = random.Random(0), 3**1000
    wide, plain = space(modulus, 70), Space(modulus, 70)
    rows = [plain.from_entries((i, rng.randrange(modulus)) for i in range(70)) for _ in range(70)]
    assert wide.combine(rows[0], rows) == plain.combine(rows[0], rows)
    with deadline(0), pytest.raises(rl.TimeLimitError):
        wide.add(rows[0], rows[1])


def test_no_call_changes_the_state_of_sympy_galois_or_random():
    script = """
import random, numpy, sympy, galois, ringlab as rl
from sympy.core.random import rng
def state():
    generators = random.getstate(), rng.getstate(), str(numpy.random.get_state())
    return generators, len(sympy.sieve._list), galois.GF2.element_repr
before = state()
assert len(rl.ring("Z/(1000000000039 * 1000000000061 * 1000003)").local_factors()) == 3
assert len(rl.ring(f"Z/{1000000000039 * 1000000000063}").local_factors()) == 2
assert rl.ring("GF(1009^2)[x]/(x^2)")("x").to_sympy() == sympy.Symbol("x")
assert rl.ring("GF(2305843009213693951)")(5).to_galois() == 5
assert state() == before
"""
    subprocess.run([sys.executable, "-c", script], check=True)


def test_a_residue_field_that_has_used_flint_can_be_pickled():
    ring = rl.ring("GF(2^9)[x]/(x^2)")
    field, f = ResidueField(ring.local), [ring("alpha + x").vector, ring.one.vector]
    assert field.roots(f) == pickle.loads(pickle.dumps(field)).roots(f) == [ring("alpha").vector]
