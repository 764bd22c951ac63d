import random
import shutil
import subprocess
from itertools import product

import pytest
import sympy

import ringlab as rl
from ringlab.algebra.groebner import TermOrder, groebner
from ringlab.algebra.howell import Span
from ringlab.algebra.integers import factor, prime_power
from ringlab.algebra.quotient import quotient_algebra
from ringlab.algebra.vectors import space
from ringlab.reading.printing import polynomial_text


def random_polynomial(rng, variables, modulus, top=3):
    monomials = (tuple(rng.randrange(top) for _ in range(variables)) for _ in range(rng.randint(1, 4)))
    return {monomial: rng.randrange(1, modulus) for monomial in monomials}


@pytest.mark.parametrize(("p", "seed"), list(product([2, 3, 7], range(10))))
def test_over_a_field_it_is_sympys_basis(p, seed):
    rng, symbols = random.Random(seed), sympy.symbols("x y z")
    given = [random_polynomial(rng, 3, p) for _ in range(3)]
    theirs = sympy.groebner(
        [sympy.Poly.from_dict(dict(f), symbols) for f in given], *symbols, modulus=p, order="grevlex"
    )
    expected = {frozenset((m, int(c) % p) for m, c in f.terms()) for f in theirs.polys}
    basis = groebner(given, p, TermOrder(3))
    found = basis.polynomials if basis.modulus == p else [{(0, 0, 0): 1}]
    assert {frozenset(f.items()) for f in found} == expected


@pytest.mark.parametrize(("modulus", "seed"), list(product([4, 8, 9, 12, 36], range(12))))
def test_the_order_of_a_quotient_is_that_of_plain_linear_algebra(modulus, seed):
    """Modulo x^4 and y^4 the ideal is spanned by the monomial multiples of its generators."""
    rng, ambient = random.Random(seed), space(modulus, 16)
    given = [random_polynomial(rng, 2, modulus, 4) for _ in range(rng.randint(1, 3))]
    multiples = [
        ambient.from_entries((4 * (a + i) + b + j, c) for (a, b), c in f.items() if max(a + i, b + j) < 4)
        for f in given
        for i, j in product(range(4), repeat=2)
    ]
    expected = modulus**16 // Span.of(ambient, multiples).order
    generators = [*given, {(4, 0): 1}, {(0, 4): 1}]
    basis = groebner(generators, modulus, TermOrder(2))
    assert (1 if basis.modulus == 1 else quotient_algebra(basis, TermOrder(2))[1].order) == expected
    assert groebner([*reversed(generators), {(0, 0): modulus}], 0, TermOrder(2)) == basis


@pytest.mark.parametrize(
    "n", [*range(2, 60), 2**64, 3**40 * 5, (2**31 - 1) ** 3, (2**31 - 1) * (2**61 - 1), 2**64 + 1]
)
def test_factoring(n):
    assert dict(factor(n)) == sympy.factorint(n)
    assert prime_power(n) == (factor(n)[0] if len(factor(n)) == 1 else None)


def dense_polynomial(rng, variables, degree, modulus):
    monomials = (m for m in product(range(degree + 1), repeat=variables) if sum(m) <= degree)
    return {monomial: rng.randrange(1, modulus) for monomial in monomials}


@pytest.mark.parametrize("modulus", [2, 7, 8, 36, 360, 2**18 - 5, 101**3, 2**31 - 1, 4 * 65537**2, 2**61 - 1])
def test_reducing_pairs_together_gives_the_same_basis(modulus, monkeypatch):
    rng = random.Random(modulus)
    for _ in range(12):
        order = TermOrder(3, scalar_last=rng.random() < 0.3)
        given = [random_polynomial(rng, 3, modulus, 4) for _ in range(rng.randint(1, 3))]
        given += [{(5, 0, 0): 1, (0, 1, 0): rng.randrange(modulus)}, {(0, 5, 0): 1}, {(0, 0, 4): 1}]
        for generators in (given, [dense_polynomial(rng, 3, 2, modulus) for _ in range(3)]):
            monkeypatch.setattr("ringlab.algebra.groebner._LONG", 10**9)
            one_by_one = groebner(generators, modulus, order)
            monkeypatch.setattr("ringlab.algebra.groebner._LONG", 0)
            monkeypatch.setattr("ringlab.algebra.groebner._FEWEST_ROWS", 1)
            monkeypatch.setattr("ringlab.algebra.groebner._MOST_ROWS", rng.choice([3, 256]))
            assert groebner(generators, modulus, order) == one_by_one


@pytest.mark.skipif(not shutil.which("Singular"), reason="Singular is not installed")
@pytest.mark.parametrize(
    ("p", "degrees"),
    [(32003, [2] * 6), (3, [2] * 6), (2**31 - 1, [2, 2, 3, 3]), (101, [4, 5, 5]), (5, [2, 2, 2, 3, 3])],
)
def test_a_dense_ideal_has_singulars_basis(p, degrees):
    rng, names = random.Random(p), "abcdef"[: len(degrees)]
    given = [dense_polynomial(rng, len(names), degree, p) for degree in degrees]
    relations = ", ".join(polynomial_text(f, names, ascending=False) for f in given)
    script = f"""ring r = {p}, ({",".join(names)}), dp; short = 0; option(redSB);
        string(simplify(std(ideal({relations})), 1)); quit;"""
    theirs = subprocess.run(["Singular", "-q"], input=script, text=True, capture_output=True, check=True)
    ours = rl.ring(f"GF({p})[{','.join(names)}]/({relations})").groebner_basis()
    assert {f.replace(" ", "") for f in ours} == set(theirs.stdout.strip().split(","))


def test_a_multiple_by_the_scalar_is_no_member_of_a_reduced_basis():
    y, alpha_y = {(1, 0): 1}, {(1, 1): 1}
    assert groebner([y, alpha_y], 2, TermOrder(2, scalar_last=True)).polynomials == [y]


def test_a_degree_that_no_lane_holds_is_refused():
    with rl.limits(exponent=2**40), pytest.raises(rl.LimitError, match="degree of a relation"):
        rl.ring("GF(2)[x,y]/(x^2, y^2, x^4294967296*y)")


@pytest.mark.parametrize("modulus", [0, 7, 8, 36])
def test_squaring_high_powers_gives_the_same_basis(modulus, monkeypatch):
    rng = random.Random(modulus)
    for _ in range(15):
        low = [{lead: 1} | random_polynomial(rng, 2, 7, 2) for lead in [(3, 0), (0, 3)]]
        high = {(rng.randrange(20), rng.randrange(20)): rng.choice([1, 2, 6]), (rng.randrange(20), 0): -1}
        order = TermOrder(2, scalar_last=modulus > 0 and rng.random() < 0.3)
        with monkeypatch.context() as patched:
            patched.setattr("ringlab.algebra.groebner._HIGH", 1)
            by_squaring = groebner([*low, high], modulus, order)
        assert by_squaring == groebner([*low, high], modulus, order)


def test_the_field_equations_leave_the_rational_points():
    p = 32003
    points = [x for x in range(p) if ((x**3 + x - 1) ** 2 - x**5) % p == 0]
    R = rl.ring(f"GF({p})[x,y]/(x^3 + x - 1 - y, y^2 - x^5, x^{p} - x, y^{p} - y)")
    assert R.dimension == len(points) > 0
