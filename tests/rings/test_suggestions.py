"""A wrong guess at a name teaches the right call."""

import copy
import re

import pytest

import ringlab as rl
from ringlab.rings.suggestions import guesses

R = rl.ring("GF(2)[x,y]/(x^2, y^2)")
x, y = R.gens
I = R.ideal(x)
A = rl.Matrix(R, [[x]])


@pytest.mark.parametrize(
    ("subject", "guess", "advice"),
    [
        (R, "is_bergen", "use rl.is_bergen(R)"),
        (R, "plot", "rl.plot_staircase(R)"),
        (R, "cardinality", "use R.order"),
        (R, "nilradical", "use R.radical()"),
        (R, "hilbertFunction", "use R.hilbert_function()"),
        (R, "unit_gruop", "Did you mean R.unit_group()?"),
        (I, "intersection", "use I & J"),
        (I, "gens", "use I.generators"),
        (x, "parent", "use a.ring"),
        (A, "determinant", "use A.det()"),
        (R, "krull_dimension", "use 0"),
        (R.unit_group(), "gens", "use G.generators"),
        (rl.automorphism_group(R), "cardinality", "use G.order"),
        (A.kernel(), "basis", "use N.generators"),
        (rl, "hilbert_function", "use R.hilbert_function()"),
        (rl, "GF", "use rl.ring('GF(4)')"),
        (rl, "Zmod", "use rl.ring('Z/8')"),
        (rl, "R_347", "use rl.ring('R_347')"),
    ],
)
def test_advice(subject, guess, advice):
    with pytest.raises(AttributeError) as caught:
        getattr(subject, guess)
    assert advice in str(caught.value) and guess not in dir(subject)


def test_a_property_is_not_shown_as_a_call():
    with pytest.raises(AttributeError, match=r"use I.generators$"):
        _ = I.Generators


def test_the_table_names_only_what_exists():
    subjects = {"R": R, "I": I, "a": x, "A": A, "G": R.unit_group(), "N": A.kernel(), "rl": rl}
    for symbol, subject in subjects.items():
        for guess, call in guesses(symbol).items():
            assert not hasattr(subject, guess)
            for owner, name in re.findall(r"(?<![.\w])(R|I|a|A|G|N|rl)\.([a-zA-Z_]*[a-z])\b", call):
                assert hasattr(subjects[owner], name), call


def test_an_unrelated_name_gets_no_advice():
    with pytest.raises(AttributeError, match=r"no attribute 'colour'$"):
        _ = R.colour
    assert copy.deepcopy(I) == I


@pytest.mark.parametrize("base", [x, I, A])
def test_a_caret_is_no_power(base):
    with pytest.raises(TypeError, match=r"write \*\*"):
        base ^ 2
