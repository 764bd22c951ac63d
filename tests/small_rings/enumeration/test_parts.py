import random
from itertools import product

import pytest

import ringlab as rl
from ringlab.algebra.howell import Span
from ringlab.algebra.vectors import space
from ringlab.rings.isomorphism.frames import Framed
from ringlab.small_rings.enumeration.orbits import orbit_leaders
from tests.brute import random_ring


def sparse_invertible_matrix(ambient, rng):
    places, size = range(ambient.rank), min(2, ambient.rank)
    while True:
        rows = [
            ambient.from_entries((i, rng.randrange(ambient.modulus)) for i in rng.sample(places, size))
            for _ in range(ambient.rank)
        ]
        if Span.of(ambient, rows).order == ambient.modulus**ambient.rank:
            return rows


@pytest.mark.parametrize(("p", "rank", "count"), [(2, 1, 1), (2, 5, 1), (2, 5, 2), (3, 3, 1), (5, 2, 2)])
def test_each_orbit_has_one_leader_with_fewest_entries(p, rank, count):
    ambient, rng = space(p, rank), random.Random(p + count)
    matrices = [sparse_invertible_matrix(ambient, rng) for _ in range(count)]
    left = {ambient.from_entries(enumerate(digits)) for digits in product(range(p), repeat=rank)} - {0}
    for leader in orbit_leaders(ambient, matrices):
        orbit = [leader]
        for v in orbit:
            orbit += {ambient.combine(v, rows) for rows in matrices} - set(orbit)
        assert left >= set(orbit)
        assert len(list(ambient.entries(leader))) == min(len(list(ambient.entries(v))) for v in orbit)
        left -= set(orbit)
    assert not left


@pytest.mark.parametrize("characteristic", [2, 4, 8, 9])
def test_the_tables_are_those_of_the_maximal_ideal(characteristic):
    rng = random.Random(characteristic)
    for _ in range(3):
        for ring in random_ring(rng, characteristic, most=81).local_factors():
            tables = Framed(ring.algebra).tables()
            elements = list(map(ring.element, tables.elements))
            assert sorted(map(str, elements)) == sorted(map(str, ring.maximal_ideal()))
            for (i, a), (j, b) in product(enumerate(elements), repeat=2):
                assert (elements[tables.add[i, j]], elements[tables.multiply[i, j]]) == (a + b, a * b)


def test_an_isomorphism_keeps_the_colours():
    f = rl.is_isomorphic("GF(3)[x,y]/(x^2, y^2)", "GF(3)[u,v]/(u*v, u^2 + v^2)").map
    ours, theirs = Framed(f.source.algebra).tables(), Framed(f.target.algebra).tables()
    images = theirs.positions(f(f.source.element(v)).vector for v in ours.elements)
    assert list(ours.colours) == list(theirs.colours[images]) and len(set(ours.colours)) == 4
