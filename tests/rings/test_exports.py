"""Exported text reads back, in ringlab and in Singular. So does a Gröbner basis."""

import json
import shutil
import subprocess

import pytest

import ringlab as rl
from ringlab.cli import main
from ringlab.rings.exports import SYSTEMS

each_ring = pytest.mark.parametrize(
    "text",
    [
        "GF(7)",
        "Z/12",
        "Z/2^70",
        "GF(9)",
        "GR(4,2)",
        "R_KNT",
        "GF(5)[x]/(-x^2 + 1, x^3 - x)",
        "(Z/8)[y,x]/(x^2 - 2*y, 2*x, y^2 - 4)",
        "(Z/6)[x]/(x^2)",
        "GF(4)[x,y]/(x^2 + alpha*y^2, x*y)",
        "GF(8, 'a', modulus=x^3 + x^2 + 1)[u]/(u^2 + a*u)",
        "GR(9,2)[x]/(x^2 - 3*alpha)",
        "GF(3)[alpha]/(alpha^2)",
        "GF(2^61 - 1)[x]/(x^2 - 2^40*x)",
        "GF(3)[ring,std,R,P,o1,v1]/((ring,std,R,P,o1,v1)^2, R - P)",
        "GF(2)[x,x_1,x2,y[1],z',y_{1,2}]/(x,x_1,x2,y[1],z',y_{1,2})^2",
        "GF(2)[x_1,x_2,m,k]/(x_1^2, x_2^2, m^2 + x_1*x_2, k)",
        "GF(2)[x1,x_1]/(x1^2, x_1^3)",
        "GF(2)[x1,x2]/(x1,x2)^2 ⊗ GF(2)[x1]/(x1^2)",
        "Z[√-5]/(6)",
        "Z/4 x GF(3)",
        "GF(4)[x]/(x^2) x GF(4) x (Z/9)[x]/(3*x, x^2)",
    ],
)


@each_ring
@pytest.mark.parametrize("to", SYSTEMS)
def test_the_text_reads_back(text, to):
    assert rl.is_isomorphic(rl.ring(rl.export(text, to)), text)


@each_ring
@pytest.mark.skipif(not shutil.which("Singular"), reason="Singular is not installed")
def test_singular_builds_the_same_ring(text):
    questions = "short = 0; varstr(R); parstr(R); string(minpoly); string(ideal(R)); ringlist(R)[1]; quit;"
    script = rl.export(text, "singular") + questions
    done = subprocess.run(["Singular", "-q"], input=script, capture_output=True, text=True, timeout=60)
    assert "?" not in done.stdout and "//" not in done.stdout, done.stdout
    variables, parameter, minpoly, relations, *coefficients = done.stdout.splitlines()
    ring = rl.ring(text)
    found = rl.quotient_ring(ring.characteristic, f"{variables} {parameter}", [minpoly, relations])
    assert rl.is_isomorphic(found, ring) and str(ring.characteristic) in map(str.strip, coefficients)


def test_names_are_kept_where_they_are_safe():
    assert rl.export("GF(4)[x,std]/(x^2 + alpha*std, std^2)", "Sage").splitlines() == [
        "# v1 stands for std",
        "K.<alpha> = GF(2^2, modulus=[1, 1, 1])",
        "P.<x, v1> = PolynomialRing(K, 2)",
        "R.<x, v1> = P.quotient(P.ideal([alpha*v1 + x^2, v1^2]))",
    ]
    with pytest.raises(rl.InputError, match="macaulay2"):
        rl.export("Z/4", "maple")


def test_the_command(capsys):
    assert main(["export", "R_APX", "--to", "Macaulay2"]) == 0
    assert rl.ring(capsys.readouterr().out) == rl.ring("R_APX")
    assert main(["export", "Z/8", "--to", "magma", "--json"]) == 0
    assert json.loads(capsys.readouterr().out) == {"ring": "Z/8", "to": "magma", "text": "R := Integers(8);"}


@pytest.mark.parametrize("variables", ["x,y,z", "z,x,y"])
def test_a_groebner_basis_is_that_of_sympy(variables):
    import sympy

    relations = ["x*z - y**2", "x**3 - 2*y*z", "z**2 + x*y - 1"]
    symbols = sympy.symbols(variables)
    expected = sympy.groebner(relations, *symbols, modulus=7, order="grevlex")
    found = rl.quotient_ring("GF(7)", variables, relations).groebner_basis()
    assert sorted(str(sympy.Poly(f, *symbols, modulus=7)) for f in found) == sorted(map(str, expected.polys))


def test_groebner_bases_over_other_coefficients():
    assert rl.ring("GF(4)[x,y]/(alpha*x^2 + y^2, x*y)").groebner_basis() == [
        "x*y",
        "x^2 + alpha*y^2 + y^2",
        "y^3",
    ]
    assert rl.ring("(Z/4)[x]/(x^2 - 2, x^3)").groebner_basis() == ["2*x", "x^2 + 2"]
    assert rl.ring("GR(4,2)").groebner_basis() == []
    with pytest.raises(rl.InputError, match="summands"):
        rl.ring("Z/4 x Z/4").groebner_basis()
