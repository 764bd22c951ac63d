"""Large rings are split by the polynomials of elements, and small ones by the Frobenius map."""

import random
from math import prod

import pytest

import ringlab as rl

COEFFICIENTS = ["GF(2)", "GF(3)", "GF(11)", "GF(32003)", "GF(2^61-1)", "GF(4)", "GF(121)"]
COEFFICIENTS += ["Z/4", "Z/27", "Z/121", "Z/12", "Z/143", "GR(4,2)", "GR(169,2)"]
MILNOR = (
    "GF(32003)[x,y,z]/(5*x^4*y^2 + 2*x*y^2*z^3 + y^7 + 11*x^10, 5*y^4 + 2*x^5*y + 2*x^2*y*z^3 + 7*x*y^6, "
    "3*x^2*y^2*z^2 + 9*z^8)"
)


def random_text(rng, coefficients):
    def monic(name, others):
        factors = (rng.choice([name, f"{name}^2", f"{name}^2 + {name}"]) for _ in range(rng.randint(1, 2)))
        return "*".join(f"({f} + {rng.randrange(4)}*{rng.choice(others)})" for f in factors)

    relations = [monic("x", ["1"]), monic("y", ["1", "x"])]
    if rng.random() < 0.4:
        relations.append(f"{rng.choice([2, 3, 11, 'x'])}*x*(y + {rng.randrange(3)})")
    return f"({coefficients})[x,y]/({', '.join(relations)})"


def structure(text):
    R = rl.ring(text)
    ideal = R.ideal("x*y", "2*x + y", "x^2 + x")
    assert R.ideal(ideal.generators) == ideal
    return R.is_local(), R.local.idempotents, R.local.radical, R.local_factors(), len(ideal.generators)


@pytest.mark.parametrize("coefficients", COEFFICIENTS)
def test_both_ways_to_split_agree(coefficients, monkeypatch):
    rng = random.Random(coefficients)
    for _ in range(10):
        text = random_text(rng, coefficients)
        try:
            monkeypatch.setattr("ringlab.algebra.local._LARGE_RANK", 10**9)
            by_frobenius = structure(text)
        except rl.InputError:  # the zero ring
            continue
        monkeypatch.setattr("ringlab.algebra.local._LARGE_RANK", 1)
        assert structure(text) == by_frobenius, text
        assert all(rl.ring(str(factor)) == factor for factor in rl.ring(text).local_factors())


@pytest.mark.parametrize(
    ("text", "ranks"),
    [
        # GF(q^a) ⊗ GF(q^b) is a product of gcd(a, b) fields, though each generator generates a field.
        ("GF(2)[x,y]/(x^6 + x + 1, y^9 + y^4 + 1)", [18] * 3),
        ("GF(2)[x,y]/(x^7 + x + 1, y^9 + y^4 + 1)", [63]),
        ("(Z/8)[x,y]/(x^6 + x + 1, (y^4 + y + 1)^2)", [24] * 2),
        ("GF(40961)[x,y]/(x^8 - 3, y^8 - 3)", [8] * 8),
        ("GF(40961)[x,y]/(x^8 - 3, (y - x)^5)", [40]),
        (MILNOR, None),
    ],
)
def test_the_factors_of_a_large_ring(text, ranks):
    R = rl.ring(text)
    parts = R.decomposition()
    assert prod(factor.order for factor in parts.factors) == R.order
    assert sum(parts.idempotents) == 1
    if ranks is None:  # Singular finds 12 primary components, and the Milnor number 250 at the origin.
        assert (len(parts.factors), max(factor.dimension for factor in parts.factors)) == (12, 250)
    else:
        assert [factor.order for factor in parts.factors] == [R.characteristic**rank for rank in ranks]
        assert all(e * e == e for e in parts.idempotents)
