"""The equations of an isomorphism, against the exhaustive search, the atlas and Poonen's classification."""

import random
from contextlib import suppress
from functools import cache
from itertools import count

import pytest

import ringlab as rl
from ringlab.algebra.field_polynomials import flint_polynomials
from ringlab.budget import OutOfStepsError
from ringlab.rings.isomorphism.equations import Automorphisms, EquationSearch
from ringlab.rings.isomorphism.flags import Flagged
from ringlab.rings.isomorphism.frames import Framed
from ringlab.rings.isomorphism.lifting import find_isomorphism
from tests.rings.isomorphism.local_algebras import alike, disguised, local_algebras

classified = cache(local_algebras)


def by_equations(first, second):
    """The answer of the equations alone, after comparing flags. A yes is checked, and so are invariants."""
    ours, theirs = Framed(first.algebra), Framed(second.algebra)
    if list(ours.shape()) != list(theirs.shape()) or ours.flag[1] != theirs.flag[1]:
        return False
    field = flint_polynomials(ours.prime, tuple(ours.field.polynomial)).base_field()
    source = Flagged(ours, ours.field.generator, field)
    targets = [Flagged(theirs, scalar, field) for scalar in theirs.scalars_like(ours)]
    automorphisms = Automorphisms(source)
    search = EquationSearch(automorphisms, targets)
    for number in count():
        with suppress(OutOfStepsError):
            images = search.attempt(number)
            break
    if images is None:
        return False
    f = rl.Homomorphism(first, second, dict(zip(first._labels, map(second.element, images), strict=True)))
    assert f.is_injective()
    assert source.special_quadrics() == targets[-1].special_quadrics()
    assert automorphisms.tangent_dimension == Automorphisms(targets[-1]).tangent_dimension
    return True


def with_products(rings):
    return [ring for ring in rings if ring.loewy_length() > 2 and ring._has_prime_characteristic()]


@pytest.mark.parametrize("order", [16, 32, 81, 125, 243, 343])
def test_the_equations_agree_with_the_atlas(order):
    rng = random.Random(order)
    rings = with_products(rl.LocalRings(order))
    assert rings
    assert all(by_equations(disguised(ring, rng), disguised(ring, rng)) for ring in rings)
    assert not any(by_equations(disguised(a, rng), b) for a, b in alike(rings))


@pytest.mark.parametrize("q", [4, 5])
def test_the_equations_agree_with_the_exhaustive_search(q):
    rng, field, answers = random.Random(q), rl.ring(f"GF({q})"), set()

    def drawn():
        a, b = field.random_element(rng), field.random_element(rng)
        relations = f"x^2 + ({a})*y^2 + x*y, y^3 + ({b})*x*y^2, (x,y)^4"
        return rl.ring(f"GF({q})[x,y]/({relations})")

    for first, second in alike([drawn() for _ in range(6)]):
        ours, theirs = Framed(first.algebra), Framed(second.algebra)
        expected = list(ours.shape()) == list(theirs.shape()) and find_isomorphism(ours, theirs) is not None
        assert by_equations(first, second) == expected
        answers.add(expected)
    assert answers == {True, False}


@pytest.mark.parametrize(("q", "share"), [(32003, 1), (103, 4)])
def test_the_classified_algebras_in_random_coordinates(q, share):
    """Poonen lists 42 types, and they have 16 more forms. 103 has cube roots of 1, and 32003 has not."""
    rng, rings = random.Random(q), classified(q)
    assert len(rings) == 58
    hidden = {ring: disguised(ring, rng) for ring in rings}
    for ring in rings[::-share]:
        assert rl.is_isomorphic(hidden[ring], ring).map.is_injective()
    for first, second in alike(rings)[::-share]:
        assert rl.is_isomorphic(hidden[first], hidden[second]).answer == "no"


@pytest.mark.parametrize(
    ("first", "second", "answer"),
    [
        ("x*y, x^3, y^4", "x^2, x*y^2, y^4", "no"),
        ("x*y, y^2 - x^4", "x*y, y^2 - 2*x^4", "no"),
        ("x*y, y^2 - x^4", "x*y, y^2 - 5*x^4", "yes"),
        ("x*y, y^3 - x^3", "x*y, y^3 - 2*x^3", "yes"),
        ("x*y, y^3 - x^6", "x*y, y^3 - 2*x^6", "yes"),
        ("x*y, y^4 - x^4", "x*y, y^4 - 5*x^4", "yes"),
        ("x*y, y^4 - x^4", "x*y, y^4 - 4*x^4", "no"),
    ],
)
def test_twists_over_the_field_of_101_elements(first, second, answer):
    """There 2 generates the units, every unit is a cube, and 5 is a fourth power."""
    rng = random.Random(0)
    rings = (disguised(rl.ring(f"GF(101)[x,y]/({relations})"), rng) for relations in (first, second))
    assert rl.is_isomorphic(*rings).answer == answer


@pytest.mark.parametrize("a", range(1, 7))
def test_twists_by_cubes(a):
    first, second = (f"GF(103)[x,y]/(x*y, y^3 - {c}*x^3)" for c in (1, a))
    assert bool(rl.is_isomorphic(first, disguised(rl.ring(second), random.Random(a)))) == (
        pow(a, 34, 103) == 1
    )


def test_a_larger_residue_field():
    rng = random.Random(0)
    first, second, third = (
        disguised(rl.ring(f"GF(101^2)[x,y]/(x*y, y^3 - alpha^{a}*x^3)"), rng) for a in (1, 2, 3)
    )
    assert rl.is_isomorphic(first, second) and not rl.is_isomorphic(first, third)


def test_an_isomorphism_may_have_to_move_the_field():
    """The j-invariants of these two pencils of quadrics are conjugate, and not equal."""
    relations = "x*y, x*z, x*w, y*z, y*w, z*w, z^2 - x^2 - y^2, w^2 - x^2 - alpha^{}*y^2"
    first, second = (rl.ring(f"GF(121)[x,y,z,w]/({relations.format(e)})") for e in (1, 11))
    assert rl.is_isomorphic(first, second).map("alpha") == second("alpha^11")


def test_a_random_algebra_is_exactly_one_of_those_classified():
    rng, monomials = random.Random(1), ["x^2", "x*y", "x*z", "y^2", "y*z", "z^2"]
    for _ in range(6):
        quadrics = [
            " + ".join(f"{rng.randrange(1, 103)}*{m}" for m in rng.sample(monomials, 3)) for _ in range(4)
        ]
        ring = rl.ring(f"GF(103)[x,y,z]/({', '.join(quadrics)}, (x,y,z)^3)")
        assert sum(bool(rl.is_isomorphic(ring, other)) for other in classified(103)) == 1
