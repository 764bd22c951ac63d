import pickle
import random
import re
from itertools import product

import pytest

import ringlab as rl
from tests.rings.isomorphism.local_algebras import disguised

# No automorphism of this ring moves its residue field, as alpha and alpha^2 differ by no cube.
RIGID = "GR(4,2)[x]/(x^3 - 2*alpha, 2*x)"


def assert_is_glued_over_the_residue_field(ring, first, second):
    """Its elements are the pairs whose residues correspond under some bijection."""
    left, right = ring.projections
    assert (left.target, right.target) == (first, second)
    pairs = {(left(c), right(c)) for c in ring}
    f, g = (side.projection(side.maximal_ideal()) for side in (first, second))
    residues = {(f(a), g(b)) for a, b in pairs}
    assert len(residues) == len({a for a, _ in residues}) == len({b for _, b in residues}) == f.target.order
    assert pairs == {(a, b) for a, b in product(first, second) if (f(a), g(b)) in residues}
    assert len(pairs) == ring.order


@pytest.mark.parametrize(("q", "orders"), [(2, [2, 4, 8]), (3, [3, 9, 27]), (4, [4, 16]), (8, [8]), (9, [9])])
def test_each_pair_of_small_local_rings(q, orders):
    rng = random.Random(q)
    rings = [ring for order in orders for ring in rl.LocalRings(order) if ring.residue_field().order == q]
    assert rings
    for first, second in product(rings, [disguised(ring, rng) for ring in rings]):
        assert_is_glued_over_the_residue_field(rl.fiber_product(first, second), first, second)


@pytest.mark.parametrize("other", ["GF(4)[y]/(y^2)", "GF(2)[t]/(t^4 + t^2 + 1)", "GR(4,2)"])
def test_one_ring_that_can_be_twisted_makes_the_choice_harmless(other):
    first, second = rl.ring(RIGID), rl.ring(other)
    assert_is_glued_over_the_residue_field(rl.fiber_product(first, second), first, second)
    assert rl.is_isomorphic(rl.fiber_product(second, first), rl.fiber_product(first, second))


def test_a_choice_that_matters_is_refused_with_the_maps_to_choose_from():
    ring = rl.ring(RIGID)
    with pytest.raises(rl.InputError, match="depends on how") as error:
        rl.fiber_product(ring, ring)
    f = ring.projection(ring.maximal_ideal())
    shown = [dict(re.findall(r"'(\w+)': '([^']*)'", text)) for text in re.findall("{.*?}", str(error.value))]
    one, other = (rl.fiber_product(f, rl.Homomorphism(ring, f.target, images)) for images in shown)
    assert not rl.is_isomorphic(one, other)


def test_a_wide_field_needs_no_product_for_each_identification():
    ring = rl.fiber_product("GF(2^16)[x]/(x^2)", "GR(2,2,16)")
    assert (ring.residue_field().order, ring.hilbert_function()) == (2**16, [1, 2])


@pytest.mark.parametrize(
    ("first", "second", "order"),
    [
        ("GF(4)[x]/(x^2)", "GF(4)[y]/(y^3)", 4**4),
        ("(Z/4)[x]/(x^2)", "(Z/4)[y]/(y^2 - 2*y)", 4**3),
        ("GF(2)[x,z]/(x^2, z^2)", "GF(2)[y,z]/(y^2, z^2)", 2**6),
        ("GF(2)[x,s]/(x^2, s^2 + s + 1)", "GF(2)[y,t]/(y^2, t^2 + t + 1)", 4**3),
    ],
)
def test_targets_that_differ_only_in_writing_are_identified(first, second, order):
    f, g = rl.ring(first).projection("x"), rl.ring(second).projection("y")
    ring = rl.fiber_product(f, g)
    assert f.target != g.target and ring.order == order
    assert pickle.loads(pickle.dumps(ring)).projections == ring.projections


@pytest.mark.parametrize(
    ("first", "second", "message"),
    [
        ("Z/4", "Z/9", "residue fields"),
        ("Z/4", "GF(4)", "residue fields"),
        ("Z/6", "Z/4", "not local"),
        (1, 2, "a ring"),
    ],
)
def test_rings_without_a_common_residue_field_are_refused(first, second, message):
    with pytest.raises(rl.InputError, match=message):
        rl.fiber_product(first, second)
