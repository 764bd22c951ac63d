"""Rings, elements, groups, maps and verdicts under Python's protocols, and beside other libraries."""

import pickle
import random
from fractions import Fraction
from itertools import islice

import flint
import galois
import numpy as np
import pandas as pd
import pytest
import scipy.sparse
import sympy

import ringlab as rl
from ringlab.rings.conversion import in_order, rows_of

RINGS = ["Z/12", "GF(9)", "(Z/4)[x]/(x^2, 2*x)", "Z/4 x GF(3)", "Z[x]/(x^2 + 1, 10)"]


@pytest.mark.parametrize("text", RINGS)
def test_a_finite_thing_has_the_length_of_its_list(text):
    R = rl.ring(text)
    for thing in (R, R.units(), R.unit_group(), R.additive_group(), rl.automorphism_group(R)):
        assert thing
        assert len(thing) == sum(1 for _ in thing)
    assert list(R.units()) == [a for a in R if a in R.units()] == list(pickle.loads(pickle.dumps(R.units())))
    assert sorted(set(R)) == list(R)


def test_a_huge_ring_is_true_and_lazy_and_names_its_order():
    R = rl.ring("GF(2)[x]/(x^100)")
    assert R
    assert R.units().order == 2**99
    assert next(R.units()) == 1
    assert list(islice(R.units(), 2)) == [1, R("1 + x")]
    for call in (len, list):
        with pytest.raises(OverflowError, match=r"R\.order"):
            call(R)


def test_a_ring_is_one_cell_of_an_array_or_a_frame():
    rings = [rl.ring("Z/2^100"), rl.ring("Z/4"), rl.ring("GF(4)")]
    assert np.array(rings[1:]).shape == (2,)
    assert "GF(4)" in str(pd.DataFrame({"ring": rings}))


def test_a_multiple_of_one_is_an_integer():
    R = rl.ring("(Z/26)[x]/(x^2)")
    a, x = R(-15), R("x")
    assert f"{a:03}|{a:x}|{a:<3}|{a:3s}|{x:3}|{x:<3}|{rl.ring('Z/4'):>4}" == "011|b|11 |11 |  x|x  | Z/4"
    assert "abcdefghijklm"[a] == "l"
    for call in (int, hex, "{:d}".format, lambda b: b < 3, lambda _: [x] * a, lambda _: a * (x, x)):
        with pytest.raises(rl.InputError):
            call(x)


def test_an_element_equals_whatever_makes_it():
    R = rl.ring("GF(7)")
    forms = ["4", 4.0, Fraction(1, 2), np.float32(4), np.array(11), sympy.Rational(1, 2), sympy.GF(7)(4)]
    forms += [flint.fmpz(4), flint.fmpq(1, 2), flint.nmod(4, 7), flint.fmpz_mod_ctx(7)(4), galois.GF(7)(4)]
    for form in forms:
        assert R(form) == R(4) == form
        assert R(3) != form
        assert R(3) + form == 0
    assert rl.ring("Z/4 x Z/3")(7) == (3, 1)
    for other in (0.5, 2.0**53, np.float32(2**24), float("nan"), flint.nmod(4, 5), sympy.GF(5)(4), "y", None):
        assert R(4) != other
        with pytest.raises(rl.InputError):
            R(other)


def test_operators_give_ideals_and_quotients():
    R = rl.ring("(Z/4)[x]/(x^2)")
    (x,) = R.gens
    assert [(R / I).order for I in (x, 2, (2, x), [2 * x], "2, x")] == [4, 4, 2, 8, 2]
    assert x * R == R * x == R.ideal(x)
    S = rl.ring("Z/4 x Z/4")
    assert [(S / I).order for I in ((2, 0), (S(2), S(0)), ((2, 0), (0, 1)))] == [8, 4, 2]


@pytest.mark.parametrize("text", [*RINGS, "GF(4)[x,y]/(x^2, y^2)", "Z/4 x GF(2)[x]/(x^2)"])
def test_calling_a_quotient_projects(text):
    R = rl.ring(text)
    for I in R.ideals()[:-1]:
        f = R.projection(I)
        if len(f.target.summands) == len(R.summands):
            assert all(f.target(a) == f(a) for a in islice(R, 40))


def test_only_a_call_changes_the_ring_and_only_along_a_natural_map():
    R, Q = rl.ring("GF(4)[x]/(x^3)"), rl.ring("GF(4)[x]/(x^2)")
    assert R(rl.ring("GF(4)")("alpha")) == R("alpha")
    assert R("x") not in Q
    for call in (
        lambda: R(Q("x")),
        lambda: Q.one + R.one,
        lambda: Q.one < R.one,
        lambda: Q.ideal(R("x")),
        lambda: rl.ring("GF(16)")(rl.ring("GF(4)")("alpha")),
        lambda: rl.ring("GF(4)[x,y]/(x^2, y^2)")(Q("x")),
        lambda: rl.ring("Z/2")(rl.ring("Z/2 x Z/2")((1, 0))),
    ):
        with pytest.raises(rl.RingMismatchError):
            call()


def test_maps_take_text_second_names_powers_and_ideals():
    frobenius = rl.Homomorphism("GF(8, 'a')", "GF(8, 'a')", {"a": "a^2"})
    assert frobenius**3 == frobenius**0 != frobenius**-1 == frobenius * frobenius
    with pytest.raises(rl.InputError, match="twice"):
        rl.Homomorphism("GF(8, 'a')", "GF(8)", {"a": "alpha", "alpha": "alpha^2"})
    f = rl.Homomorphism("GF(2)[x]/(x^2)", "GF(2)[y]/(y^4)", ["y^2"])
    assert f(f.source.radical()) == f.target.ideal("y^2")


def test_a_verdict_on_an_isomorphism_compares_as_its_answer():
    yes, no = rl.is_isomorphic("Z/6", "Z/2 x Z/3"), rl.is_isomorphic("Z/4", "GF(4)")
    for truth, answer in ((True, "yes"), (np.False_, "no")):
        assert [yes == truth, no == truth] == [yes == answer, no == answer] == [truth, not truth]
    assert len({yes, no, rl.is_isomorphic("Z/4", "GF(4)")}) == 2


def test_a_polynomial_of_any_library_is_read_in_its_own_order():
    R, K, t = rl.ring("GF(7)[x]/(x^3)"), rl.ring("GF(7)"), sympy.Symbol("t")
    forms = [
        np.poly1d([1, 0, -2]),
        np.polynomial.Polynomial([-2, 0, 1]),
        galois.Poly([1, 0, 5], galois.GF(7)),
    ]
    forms += [flint.fmpz_poly([-2, 0, 1]), flint.nmod_poly([5, 0, 1], 7)]
    for f in forms:
        assert R(f) == R("x^2 - 2")
        assert rl.quotient_ring(K, "x", f) == rl.ring("GF(7)[x]/(x^2 - 2)")
    for f in (*forms, "t^2 = 2", sympy.Eq(t**2, 2)):
        assert K.roots(f) == [3, 4]
    for f in (np.polynomial.Chebyshev([0, 0, 1]), np.polynomial.Polynomial([0, 1], [0, 1]), "t = 1 = 2"):
        with pytest.raises(rl.InputError):
            K.roots(f)


def test_the_contexts_of_flint_are_rings():
    assert rl.ring(flint.fmpz_mod_ctx(12)) == rl.ring("Z/12")
    field = flint.fq_default_ctx(modulus=flint.fmpz_mod_poly_ctx(2)([1, 0, 1, 1]))
    R = rl.ring(field)
    assert R((field.gen() ** 5).polynomial()) == R("alpha^5")


@pytest.mark.filterwarnings("ignore:the matrix subclass")
@pytest.mark.parametrize(
    "make",
    [
        *(np.array, np.matrix, np.float32, pd.DataFrame, sympy.Matrix, flint.fmpz_mat),
        *(scipy.sparse.csr_matrix, scipy.sparse.coo_array, lambda rows: flint.nmod_mat(rows, 7)),
        lambda rows: galois.GF(7)(rows),
    ],
)
def test_every_table_gives_its_rows(make):
    R = rl.ring("GF(7)")
    for rows in ([[1, 2, 3], [4, 5, 6]], [[1, 2]], [[1], [2]]):
        assert [list(map(R, row)) for row in rows_of(make(rows), "the table")] == rows


def test_vectors_and_mixed_columns_lose_nothing():
    for vector in (pd.Series([1, 2], [5, 6]), sympy.Matrix([1, 2]), scipy.sparse.csr_matrix([[1, 2]])):
        assert in_order(vector, "the vector") == [1, 2]
    assert rows_of(pd.DataFrame({"a": [2**60 + 1], "b": [2.0]}), "the table") == [[2**60 + 1, 2]]


@pytest.mark.parametrize(
    "text",
    ["GF(9, 'a')[y,x]/(x^3 - a*y, y^2)", "(Z/8)[x,y]/(x^3, 2*x*y, y^2 - 2)", "Z/9 x GF(2)[x,y]/(x^3, y - x)"],
)
def test_a_long_sum_is_the_sum_of_its_terms(text):
    R, rng = rl.ring(text), random.Random(0)
    factors = ["2", "(-5)", "(1 + x)", "-x", "(-y)^2", "x^0", "y^(1+1)", "(2*x)"]
    factors += [f"{name}^{e}" for name in R.names for e in (1, 2, 7)]
    for _ in range(50):
        terms = ["*".join(rng.choices(factors, k=rng.randint(1, 3))) for _ in range(8)]
        a = R(" - ".join(terms))
        assert a == R(terms[0]) - sum(map(R, terms[1:])) == pickle.loads(pickle.dumps(a))


def test_a_polynomial_is_expanded_in_the_ring():
    R = rl.ring("(Z/4)[x]/(x^2)")
    assert R.roots("(t - x)^2*(t + 1)^0 - -t^3 + 0*t^9") == [t for t in R if (t - R("x")) ** 2 + t**3 == 0]
    assert R.roots("t - t") == list(R)


def test_rare_units_come_at_once():
    R = rl.ring("Z/2^50 x " + " x ".join(["GF(2)"] * 40) + " x GF(3)")
    first = list(islice(R.units(), 30))
    assert len(set(first)) == 30 and all(a.is_unit() for a in first)
    S = rl.ring("GF(101)[x]/(x^2 - 1) x Z/3")
    assert len(set(S.units())) == len(S.units()) == 20_000


@pytest.mark.parametrize("polynomial", ["x^2 + 1", "x^2 + x + 2"])
def test_the_way_out_to_galois_is_its_own_class(polynomial):
    a = rl.ring(f"GF(9, modulus={polynomial})")("1 + 2*alpha")
    assert type(a.to_galois()) is galois.GF(9, irreducible_poly=polynomial)
    assert int(a.to_galois()) == 7


def test_arithmetic_beside_arrays_and_sympy_stays_in_the_ring():
    R = rl.ring("(Z/12)[x]/(x^2)")
    a, x, row = R(5), R("x"), np.array([[7, 17]])
    results = [a + row, row - a, a - row, row * a, row / a, a / row]
    assert np.array(results, int)[:, 0].tolist() == [[0, 10], [2, 0], [10, 0], [11, 1], [11, 1], [11, 1]]
    assert (row == a).tolist() == [[False, True]] == (~(a != row)).tolist()
    assert (pd.Series([1, 5]) * a).tolist() == (a * pd.Series([1, 5])).tolist() == [a, R.one]
    for product in (sympy.Integer(5) * a, sympy.Symbol("x") * x + 1, a ** flint.fmpz(2), ~a * a):
        assert product.ring == R and product == 1
    assert sympy.Matrix([[a, x]]) == sympy.Matrix([[5, sympy.Symbol("x")]])
    assert R.ideal(np.array([4, 6])) == R.ideal(2)
    for exponent in (a, 2.0, galois.GF(7)(2), np.array([1, 2])):
        with pytest.raises(rl.InputError, match="exponent"):
            a**exponent


def test_the_units_are_a_set():
    R = rl.ring("Z/8")
    assert R.units() == R.units() == set(map(R, (1, 3, 5, 7))) != rl.ring("Z/9").units()
    assert set(R) - R.units() == set(R.radical())
    assert rl.subring(R, R.units()).order == 8


def test_a_seed_of_any_kind_repeats_its_element():
    R = rl.ring("GF(2^80)")
    for make in (int, random.Random, np.random.default_rng, np.random.RandomState):
        assert R.random_element(make(1)) == R.random_element(make(1)) != R.random_element(make(2))


def test_text_beside_a_ring_stands_for_its_ring():
    R = rl.ring("Z/12")
    assert R == "Z/12" and R in ["Z/4", "Z_12"] and rl.ring("GF(2)[x,y]/(x^3, x*y, y^3)") == "R_APX"
    assert R != "Z/4" and R != "Z/4 x Z/3" and R != "no ring"
