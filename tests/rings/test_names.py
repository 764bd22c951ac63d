import pickle

import pytest

import ringlab as rl
from ringlab.reading.tokens import is_name, tokenize

SPELT = {
    "x[1]": ["x[ 1 ]"],
    "x[1,2]": ["x[1, 2]"],
    "x[1][2]": [],
    "x[12]": [],
    "x[-1]": [],
    "x_1": ["x_{1}", "x₁", "x_(1)"],
    "x_12": ["x_{12}"],
    "x_{1,2}": ["x_{1, 2}", r"x_{1,\,2}", "x_(1,2)"],
    "x_{-1}": [],
    "x_{i,j}": [],
    "x'": ["x′", "x’", r"x^\prime", r"x^{\prime}"],
    "x''": ["x″", r"x^{\prime\prime}"],
    "x_1'": ["x_{1}'", "x'_1", "x'_{1}", "x₁′"],
    "beta_{1,2}'": [r"\beta_{1,2}'", "β'_{1,2}"],
}


@pytest.mark.parametrize("name", SPELT)
def test_each_name_has_one_spelling(name):
    assert is_name(name)
    for text in SPELT[name]:
        assert [token.text for token in tokenize(text)] == [name, ""]
    ring = rl.ring(f"GF(2)[x,{name}]/(x^2, {name}^3)")
    assert ring.order == 64
    assert rl.ring(str(ring)) == rl.ring(ring.latex()) == ring
    a = ring(f"1 + x*{name}^2")
    assert ring(str(a)) == ring(a.latex()) == a


def test_different_names_are_different_unknowns():
    system = rl.System("Z/101", [f"{name} = {value}" for value, name in enumerate(SPELT)])
    assert list(system.unknowns) == list(SPELT)


def test_a_subscript_is_never_a_factor():
    with pytest.raises(rl.ParseError, match="subscript"):
        rl.System("Z/4", ["x_{1+1} = 1"])


@pytest.mark.parametrize("text", ["GF(4, 'a')", "GR(4, 2, 'a')", "GF(9, name='a')[x]/(x^2 - ax)"])
def test_the_generator_keeps_the_name_that_it_was_given(text):
    ring = rl.ring(text)
    for copy in (ring, rl.ring(str(ring)), pickle.loads(pickle.dumps(ring))):
        assert copy == ring
        assert copy.names["a"] == copy("a") == copy("alpha")
    assert rl.System(ring, ["u = a"]).unknowns == ("u",)
