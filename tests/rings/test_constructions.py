import random
from fractions import Fraction

import galois
import pytest
import sympy
from sympy.abc import alpha, w, x, y

import ringlab as rl
from ringlab.algebra.field_polynomials import SMALL_CONWAY
from ringlab.algebra.local import LocalStructure


@pytest.mark.parametrize("base", [galois.GF(2), "GF(2)", "Z/2", 2, rl.ring("GF(2)"), sympy.GF(2)], ids=str)
def test_quotient_ring_takes_any_form_of_coefficients(base):
    assert rl.quotient_ring(base, [x, y], [x**3, x * y, y**3]) == rl.ring("R_APX")


def test_quotient_ring_takes_any_form_of_relations():
    expected = rl.ring("(Z/4)[x]/(x^2 - 2)")
    assert rl.quotient_ring(sympy.ZZ, x, [4, sympy.Eq(x**2, 2)]) == expected
    assert (
        rl.quotient_ring("Z/4", "x", sympy.Poly(x**2 - 2, x))
        == rl.quotient_ring(4, ["x"], "x² = 2")
        == expected
    )
    assert rl.quotient_ring(galois.GF(4), x, [x**2 + alpha]) == rl.ring("GF(4)[x]/(x^2 + alpha)")
    assert rl.quotient_ring(galois.GF(4), x, [galois.Poly([1, 0, 2], galois.GF(4))]) == rl.ring(
        "GF(4)[x]/(x^2+alpha)"
    )


def test_equality_is_by_variables_and_ideal():
    assert (
        rl.ring("GF(2)[y,x]/(x^2, y^3)")
        == rl.ring("Z[x,y]/(y^3 + x^2, x^2, 2)")
        != rl.ring("GF(2)[x,y]/(x^3, y^2)")
    )
    assert rl.ring("GF(4)") == rl.ring("GF(2)[alpha]/(alpha^2 + alpha + 1)") != rl.ring("Z/4")
    assert [str(a) for a in rl.ring("GF(2)[y,x]/(x^2, y^3)").gens] == ["y", "x"]


@pytest.mark.parametrize(
    "field",
    [galois.GF(4), galois.GF(8, irreducible_poly="x^3 + x^2 + 1"), galois.GF(2)],
    ids=lambda f: f.name,
)
def test_field_arithmetic_is_that_of_galois(field):
    ring = rl.ring(field)
    for a in field.elements:
        assert ring(a).to_galois() == a and type(ring(a).to_galois()) is field
        for b in field.elements:
            assert ring(a) * ring(b) + ring(a) == ring(a * b + a)


@pytest.mark.parametrize(("p", "degree"), SMALL_CONWAY)
def test_the_built_in_conway_polynomials_are_those_in_the_table_of_galois(p, degree):
    assert list(SMALL_CONWAY[p, degree]) == galois.conway_poly(p, degree).coeffs.tolist()[::-1]


def test_an_integer_is_a_multiple_of_one_and_a_galois_integer_is_a_code():
    ring = rl.ring("GF(4)[x]/(x^2)")
    assert ring(2) == 0 and ring(galois.GF(4)(2)) == ring("alpha")
    a = ring("1 + alpha + alpha*x")
    assert a.to_galois().tolist() == [3, 2] and ring(a.to_galois()) == a
    assert galois.GF(4)(2) * ring("x") == ring("x") * galois.GF(4)(2) == ring("alpha*x")
    assert a + "alpha" == a + alpha == 1 + ring("alpha*x")
    assert a.to_sympy() == 1 + alpha + alpha * x
    assert rl.ring("Z/9")(Fraction(1, 2)) == rl.ring("Z/9")(sympy.Rational(1, 2)) == 5


def test_three_descriptions_of_a_monomial_ring():
    ring = rl.monomial_ring(3, "x y", weights=[1, Fraction(3, 2)], threshold=3)
    assert ring == rl.monomial_ring("GF(3)", [x, y], zero=[(3, 0), (2, 1), (0, 2), (5, 5)])
    assert ring == rl.monomial_ring(3, "x,y", nonzero=[(0, 0), (1, 0), (2, 0), (0, 1), (1, 1)])
    assert ring.monomials.terms("2*x*y + 1") == {(0, 0): 1, (1, 1): 2}
    assert rl.ring("GF(2)[x,y]/(x^2 + y^2, y^2, x*y)").monomials.generators == ((2, 0), (1, 1), (0, 2))
    assert rl.ring("(Z/4)[x]/(x^2)").monomials is rl.ring("GF(2)[x]/(x^2 + 1)").monomials is None


def test_alpha_may_be_an_ordinary_variable():
    ring = rl.ring("GF(2)[α,β]/(α^2, β^3)")
    assert ring.monomials.generators == ((2, 0), (0, 3)) and len(ring.basis) == 6
    assert rl.ring("GF(2)[alpha,x]/(alpha^2 + alpha + 1, x^2)").monomials.variables == ("x",)


def test_a_fiber_product_is_the_pairs_that_agree():
    A, B, C = map(rl.ring, ["(Z/4)[x]/(x^2)", "GF(2)[x]/(x^3)", "GF(2)[x]/(x^2)"])
    f, g = rl.Homomorphism(A, C), rl.Homomorphism(B, C, {"x": 0})
    ring = rl.fiber_product(f, g)
    left, right = ring.projections
    assert sorted(map(str, ((left(c), right(c)) for c in ring))) == sorted(
        str((a, b)) for a in A for b in B if f(a) == g(b)
    )


def test_an_isomorphism_has_an_inverse():
    ring = rl.ring("GF(3)[x]/(x^3)")
    f = rl.Homomorphism(ring, ring, ["2*x + x^2"])
    assert all(f.inverse()(f(a)) == a for a in ring)


R, S = rl.ring("Z/8"), rl.ring("GF(2)[x]/(x^2)")


@pytest.mark.parametrize(
    ("attempt", "message"),
    [
        (lambda: R(1) + S(1), "different ring"),
        (lambda: R.ideal(2) + S.ideal("x"), "different ring"),
        (lambda: S("x") in R.ideal(2), "different ring"),
        (lambda: R(galois.GF(2)(1)), "not the coefficient field"),
        (lambda: R("1/2"), "not a unit"),
        (lambda: R.element(99), "not the vector"),
        (lambda: R(1) * 1.5, "cannot make an element"),
        (lambda: S(1) + y, "y is not declared"),
        (lambda: R(1.5), "cannot make an element"),
        (lambda: R(2) ** 0.5, "exponent"),
        (lambda: R((1, 2)), "not written as a product"),
        (lambda: R(1).to_galois(), "not given over a field"),
        (lambda: S("y"), "y is not declared"),
        (lambda: S(sympy.sin(x)), "not a polynomial"),
        (lambda: S(sympy.Symbol("xx")), "xx is not declared"),
        (lambda: R.quotient(3), "zero ring"),
        (lambda: rl.ring("Z/6").maximal_ideal(), "not local"),
        (lambda: rl.ring(8), "expected a ring"),
        (lambda: rl.quotient_ring(2, [x, y], [x**2]), "infinite.* y"),
        (lambda: rl.quotient_ring(2, [x], [x**2, w]), "w is not declared"),
        (lambda: rl.quotient_ring(2, [x], [x**2 + x / 2]), "cannot divide"),
        (lambda: rl.quotient_ring(sympy.GF(4), [x], [x**2]), "is Z/4"),
        (lambda: rl.quotient_ring(sympy.QQ, [x], [x**2]), "infinite"),
        (lambda: rl.monomial_ring(6, "x", zero=[(2,)]), "prime power"),
        (lambda: rl.monomial_ring(2, "x y", nonzero=[(0, 0), (1, 1)]), "must be listed"),
        (lambda: rl.monomial_ring(2, "x y", weights=[1, 0], threshold=3), "infinite"),
        (lambda: rl.monomial_ring(2, "x", zero=[(-1,)]), "zero or more"),
        (lambda: rl.monomial_ring(2, "x"), "give one of"),
        (lambda: rl.Homomorphism(S, R, [0]), "characteristic"),
        (lambda: rl.Homomorphism(S, S, [1]), "violate a relation"),
        (lambda: rl.fiber_product(R.projection(2), R.projection(4)), "one target"),
    ],
)
def test_bad_input_is_named(attempt, message):
    with pytest.raises(rl.RinglabError, match=message):
        attempt()


U, V = sympy.Dummy("u"), sympy.Dummy("u")
A = sympy.Symbol("x", commutative=False)


@pytest.mark.parametrize(
    ("attempt", "message"),
    [
        (lambda: rl.quotient_ring(2, [U], [U**2, V]), "both named u"),
        (lambda: rl.quotient_ring(2, [U, V], [U**2, V**2]), "both named u"),
        (lambda: rl.quotient_ring(2, "u", [U**3, V**2]), "both named u"),
        (lambda: rl.quotient_ring(2, [x], [sympy.Symbol("x", positive=True) ** 2]), "both named x"),
        (lambda: S(x + sympy.Symbol("x", real=True)), "both named x"),
        (lambda: rl.quotient_ring(2, [A], [A**2]), "non-commutative"),
        (lambda: rl.monomial_ring(2, [A], zero=[(2,)]), "non-commutative"),
        (lambda: S(A), "non-commutative"),
        (lambda: rl.quotient_ring(4, x, sympy.Poly(x**2 + 3, x, modulus=2)), "modulus 2"),
        (lambda: rl.quotient_ring("Z", x, [8, sympy.Poly(x**2, x, modulus=2)]), "modulus 2"),
        (lambda: S(sympy.Poly(x + 2, x, modulus=3)), "modulus 3"),
    ],
)
def test_sympy_objects_keep_their_meaning(attempt, message):
    with pytest.raises(rl.InputError, match=message):
        attempt()


def test_sympy_objects_that_fit_are_taken():
    assert rl.quotient_ring(2, [U], [U**2]) == rl.ring("GF(2)[u]/(u^2)")
    assert rl.quotient_ring(2, x, sympy.Poly(x**2 + 2, x, modulus=2)) == S
    indexed = sympy.IndexedBase("x")[1, 2]
    assert rl.quotient_ring(2, [indexed], [indexed**2]) == rl.quotient_ring(2, "x[1,2]", "x[1,2]^2")


@pytest.mark.parametrize("seed", range(25))
def test_a_direct_sum_has_the_structure_that_its_algebra_has_as_a_whole(seed):
    texts = [
        "Z/2",
        "Z/12",
        "Z/9",
        "GF(4)",
        "(Z/6)[x]/(x^3 - x)",
        "(Z/4)[x]/(x^2, 2*x)",
        "GF(3)[x]/(x^3 - x^2)",
    ]
    rng = random.Random(seed)
    ring = rl.direct_sum(rng.choices(texts, k=rng.randint(2, 5)))
    whole = LocalStructure(ring.algebra)
    assert ring.local.idempotents == whole.idempotents
    assert (ring.local.radical, ring.local.socle) == (whole.radical, whole.socle)
    by_kernels = [ring.projection(ring.annihilator(ring.element(e))) for e in whole.idempotents]
    assert list(ring.decomposition().projections) == by_kernels
    assert list(map(str, ring.local_factors())) == [str(f.target) for f in by_kernels]
