"""A wrong guess at a name teaches the right call."""

import copy

import pytest

import ringlab as rl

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
        (rl, "GF", "use rl.ring('GF(4)')"),
        (rl, "Zmod", "use rl.ring('Z/8')"),
        (rl, "R_347", "use rl.ring('R_347')"),
    ],
)
def test_advice(subject, guess, advice):
    with pytest.raises(AttributeError) as caught:
        getattr(subject, guess)
    assert advice in str(caught.value) and guess not in dir(subject)


def test_an_unrelated_name_gets_no_advice():
    with pytest.raises(AttributeError, match=r"no attribute 'colour'$"):
        _ = R.colour
    assert copy.deepcopy(I) == I


@pytest.mark.parametrize("base", [x, I, A])
def test_a_caret_is_no_power(base):
    with pytest.raises(TypeError, match=r"write \*\*"):
        base ^ 2
