import math
import random
from itertools import product

import pytest

from ringlab.algebra import howell
from ringlab.algebra.howell import Echelon, LinearMap, Span
from ringlab.algebra.sweeps import Sweep
from ringlab.algebra.vectors import space

MODULI = [2, 3, 4, 6, 8, 9, 12]


def random_vectors(rng, ambient, count):
    scale = [1, 1, *(d for d in range(2, ambient.modulus) if ambient.modulus % d == 0)]
    draw = [[rng.randrange(ambient.modulus) for _ in range(ambient.rank)] for _ in range(count)]
    return [ambient.scale(rng.choice(scale), ambient.from_entries(enumerate(row))) for row in draw]


def members(ambient, vectors):
    found = {0}
    for v in vectors:
        found = {ambient.add_multiple(u, c, v) for u in found for c in range(ambient.modulus)}
    return found


@pytest.mark.parametrize("modulus", [2, 3, 4, 255, 256, 2**61 - 1, 2**64, 3**50])
def test_packed_arithmetic_is_that_of_lists(modulus):
    rng, ambient = random.Random(modulus), space(modulus, 150)
    rows = [[rng.choice([modulus - 1, rng.randrange(modulus)]) for _ in range(150)] for _ in range(150)]
    packed = [ambient.from_entries(enumerate(row)) for row in rows]
    expected = [sum(c * row[i] for c, row in zip(rows[0], rows, strict=True)) % modulus for i in range(150)]
    assert ambient.coordinates(ambient.combine(packed[0], packed)) == expected
    difference = [(a - b) % modulus for a, b in zip(rows[1], rows[2], strict=True)]
    assert ambient.coordinates(ambient.subtract(packed[1], packed[2])) == difference


@pytest.mark.parametrize(("modulus", "seed"), list(product(MODULI, range(8))))
def test_spans_are_their_sets_of_members(modulus, seed):
    rng, ambient = random.Random(seed), space(modulus, 3)
    left, right = (random_vectors(rng, ambient, rng.randint(0, 3)) for _ in range(2))
    A, B, a, b = (
        Span.of(ambient, left),
        Span.of(ambient, right),
        members(ambient, left),
        members(ambient, right),
    )
    zero = Span.of(ambient)
    assert sorted(A.transversal(zero)) == sorted(a) and A.order == len(a)
    assert set((A & B).transversal(zero)) == a & b
    assert set((A + B).transversal(zero)) == members(ambient, left + right)
    assert (A <= B) == (a <= b)
    assert Span.of(ambient, rng.sample(sorted(a), len(a))).basis == A.basis
    v = random_vectors(rng, ambient, 1)[0]
    assert len({A.reduce(ambient.add(v, u)) for u in a}) == 1
    assert A.additive_order(v) == next(n for n in range(1, modulus + 1) if ambient.scale(n, v) in a)


@pytest.mark.parametrize(("modulus", "seed"), list(product(MODULI, range(5))))
def test_kernels_and_preimages(modulus, seed):
    rng, domain, target = random.Random(seed), space(modulus, 3), space(modulus, 2)
    images, modulo = random_vectors(rng, target, 3), Span.of(target, random_vectors(rng, target, seed % 2))
    linear = LinearMap(domain, zip(map(domain.unit, range(3)), images, strict=True), modulo)
    value = {v: modulo.reduce(target.combine(v, images)) for v in members(domain, map(domain.unit, range(3)))}
    assert set(linear.kernel.transversal(Span.of(domain))) == {v for v in value if not value[v]}
    for w in members(target, map(target.unit, range(2))):
        v = linear.preimage(w)
        assert modulo.reduce(w) not in value.values() if v is None else value[v] == modulo.reduce(w)


@pytest.mark.parametrize("modulus", [4, 12, 36, 64])
def test_a_large_space_gives_the_same_canonical_rows_as_a_small_one(modulus):
    rng, small, large = random.Random(modulus), space(modulus, 5), space(modulus, 500)
    assert small.is_small and not large.is_small
    for _ in range(100):
        first, later = (random_vectors(rng, small, rng.randint(1, 4)) for _ in range(2))
        grown = Span.of(large, first).extended(later)
        assert grown.basis == Span.of(small, first + later).basis


@pytest.mark.parametrize("modulus", [3, 4, 12, 360, 32003, 2**31 - 1, 3**19, 2**30, 2**64, 2**61 - 1, 6**30])
@pytest.mark.parametrize("density", [0.1, 1])
def test_a_sweep_agrees_with_elimination_row_by_row(modulus, density):
    rng, ambient = random.Random(modulus), space(modulus, 21)

    def drawn(count):
        vectors = []
        for _ in range(count):
            places = [i for i in range(rng.randrange(5), rng.randint(10, 21)) if rng.random() < density]
            v = ambient.from_entries((i, rng.choice([-1, rng.randrange(modulus)])) for i in places)
            vectors.append(ambient.scale(rng.choice([1, 1, 2, 3, 4, 6, 9]), v))
        return vectors

    for _ in range(15):
        old, vectors = Echelon(ambient), drawn(rng.randint(1, 14))
        for v in drawn(rng.randrange(12)):
            old.insert(v)
        assert Sweep(ambient, old.rows, vectors).reduced() == list(map(old.span().reduce, vectors))
        swept = Span(ambient, old.rows | Sweep(ambient, old.rows, vectors).new_rows())
        for v in vectors:
            old.insert(v)
        assert swept == old.span()


@pytest.mark.parametrize("modulus", [3, 360, 2**61 - 1])
def test_large_spans_are_the_same_with_sweeps_and_without(modulus, monkeypatch):
    rng, ambient = random.Random(modulus), space(modulus, 200)
    vectors = [
        ambient.from_entries((i, rng.randrange(modulus)) for i in rng.sample(range(160, 200), 9))
        for _ in range(38)
    ]
    monkeypatch.setattr(howell, "_FEWEST_SWEPT", 7)
    monkeypatch.setattr(howell, "_MOST_SWEPT", 1)
    answers = []
    for bits in (0, math.inf):
        monkeypatch.setattr(howell, "_BITS_FOR_A_SWEEP", bits)
        A, B = Span.of(ambient, vectors[:28]), Span.of(ambient, vectors[10:])
        assert A & B <= A and not A <= B
        combination = howell.combinations(vectors[:28], Span.of(ambient))
        answers.append((A.basis, (A & B).basis, combination.preimages(vectors)))
    assert answers[0] == answers[1]
