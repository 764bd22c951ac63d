import random
from itertools import combinations

import pytest

import ringlab as rl
from ringlab.small_rings.enumeration.local_rings import Kind, texts_of_kind
from tests.brute import random_ring
from tests.small_rings.enumeration import mass

COUNTS = {2: 1, 4: 3, 8: 6, 16: 21, 32: 54, 3: 1, 9: 3, 27: 7, 6: 0, 81: 22}


@pytest.mark.parametrize(("order", "count"), COUNTS.items())
def test_counts_of_local_rings(order, count):
    rings = list(rl.LocalRings(order))
    assert len(rings) == count
    assert all(ring.order == order and ring.is_local() for ring in rings)


def test_counts_of_all_rings():
    expected = {4: 4, 6: 1, 8: 10, 12: 4, 16: 37, 24: 10, 27: 11, 32: 109, 36: 16}
    for order, count in expected.items():
        assert [ring.order for ring in rl.FiniteRings(order)] == [order] * count


@pytest.mark.parametrize("order", [16, 27, 32])
def test_the_mass_formula_counts_the_same_ideals(order):
    rows = list(mass.rows(order))
    assert [weight for *_, weight, _ in rows] == [ideals for *_, ideals in rows]
    assert sum(rings for _, _, rings, *_ in rows) == COUNTS[order]


def test_a_larger_residue_field_in_mixed_characteristic():
    rings = [rl.ring(text) for variables in range(3) for text in texts_of_kind(Kind(2, 2, variables, 3))]
    assert sorted(ring.characteristic for ring in rings) == [2, 2, 4, 4, 8]
    assert {(ring.order, ring.residue_field().order) for ring in rings} == {(64, 4)}
    assert not any(rl.is_isomorphic(*pair) for pair in combinations(rings, 2))


@pytest.mark.parametrize("characteristic", [2, 3, 4, 6, 8, 9])
def test_a_random_ring_is_listed_exactly_once(characteristic):
    ring = random_ring(random.Random(characteristic), characteristic, most=36)
    assert sum(bool(rl.is_isomorphic(ring, other)) for other in rl.FiniteRings(ring.order)) == 1


def test_listing_is_lazy():
    assert next(iter(rl.FiniteRings(range(2, 10**30)))).order == 2
    assert next(iter(rl.LocalRings(2**12))).is_field()


def test_too_many_extensions_are_refused_by_name():
    with rl.limits(listing=100), pytest.raises(rl.LimitError, match="listing"):
        list(rl.LocalRings(13**3))
