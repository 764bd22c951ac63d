"""The strict reader takes what `str()` prints, with the meaning that the general reader gives it."""

import sys
from pathlib import Path
from random import Random

import pytest

import ringlab as rl
from ringlab.certificates.majority import _printed_terms, term_text
from ringlab.rings.printed import read_element, read_ring
from tests.fuzzing import mutated

RINGS = [
    "Z/2",
    "Z/2^70",
    "Z/((2^61 - 1)*(2^89 - 1)^2)",
    "(Z/((2^61 - 1)*(2^89 - 1)))[x]/(x^2)",
    "GF(2^20)",
    "GF(2^61 - 1)[x,y]/(x^2 - 3*y, y^2)",
    "GF((2^61 - 1)^2)",
    "GR(2^20,2)[x]/(x^2 - alpha)",
    "GF(4, 'a')[x]/(x^2 + a)",
    'GF(8, "a\'", modulus=x^3 + x^2 + 1)[x]/(x^2)',
    "GR(4,3, 'w', modulus=x^3 + 2*x^2 + x + 3)",
    "GF(3)[alpha]/(alpha^2 + 1)",
    "GF(3)[x[1,-2],y',z_{1,2},é]/(x[1,-2]^2, y'^2, z_{1,2}^2, é^2)",
    "GF(2)[Z,GF,modulus]/(Z^2, GF^2, modulus^2)",
    "(Z/4)[x]/(x^2 - 2) x GF(9) x Z/5 x GF(2)[x]/(x^2)",
    "R_347",
]


@pytest.mark.parametrize("text", RINGS)
def test_rings_elements_and_equations_read_back(text):
    R, rng = rl.ring(text), Random(text)
    read = read_ring(str(R))
    assert read == R and str(read) == str(R)
    elements = [
        R.zero,
        R.one,
        -R.one,
        *R.gens,
        *(-x for x in R.gens),
        *(R.random_element(rng) for _ in range(9)),
    ]
    for a in elements:
        assert read_element(R, str(a)) == a
        b = rng.choice(elements)
        terms = _printed_terms(R, f"{term_text(a, 'p')} = {term_text(b, '_U1')}")
        assert (terms.get("p", 0), terms.get("_U1", 0)) == (a, -b)


def test_the_texts_of_the_atlas():
    for entry in Random(0).sample(list(rl.atlas()), 60):
        assert read_ring(entry.presentation) == entry.ring


def test_whatever_it_accepts_has_the_general_meaning():
    rng, texts, accepted = Random(0), [str(rl.ring(text)) for text in RINGS[7:15]], 0
    for _ in range(1500):
        text = mutated(rng, texts)
        try:
            with rl.limits(dimension=40, modulus_bits=200):
                read, general = read_ring(text), rl.ring(text)
        except rl.RinglabError:
            continue
        accepted += 1
        assert read_ring(str(read)) == read == general
    assert accepted > 10


@pytest.mark.parametrize(
    "text",
    ["R_APX", "16.3", "GF(2)[x]/(xx)", "GF(2)[x,y]/(x,y)^2", "GF(2)[x,x]/(x)", "Z/4 x", "Z/0", "GF(6)", ""],
)
def test_other_text_is_refused(text):
    with pytest.raises(rl.InputError):
        read_ring(text)


@pytest.mark.parametrize("equation", ["xp = xyv", "x + y*p = u", "x*p = y", "p = u = v", "x*p", "p + q = u"])
def test_a_stored_equation_in_another_form_is_refused(equation):
    data = {"kind": "sum_gadget", "equations": [equation], "terminals": ["u", "v", "w"]}
    with pytest.raises(rl.CertificateError, match="write the equation"):
        rl.Certificate.from_dict(data, "R_APX")


@pytest.mark.parametrize(
    "text",
    ["GF(4)[x,y]/(x^2, y^2)", "lineal_not_bergen", "R_APX x Z/9", "GF(101)[x,y]/((x+y)^3, (x+y)*y, y^3)"],
)
def test_verify_does_not_enter_the_general_reader(text):
    data, entered = rl.classify(text).to_dict(), set()
    sys.setprofile(lambda frame, event, argument: entered.add(frame.f_code.co_filename))
    try:
        rl.verify(data)
    finally:
        sys.setprofile(None)
    paths = [Path(name) for name in entered if "ringlab" in Path(name).parts]
    assert any(path.name == "printed.py" for path in paths)
    assert [
        path for path in paths if path.parent.name in ("text", "reading") and path.name != "printing.py"
    ] == []
