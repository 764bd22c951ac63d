"""Matrices, against sums over all permutations and searches through all vectors."""

import pickle
import random
from itertools import combinations, permutations, product
from math import prod

import pytest

import ringlab as rl
from tests.rings.samples import each_small_ring, tables_of


def drawn(ring, rng, height, width):
    """Half of the matrices have no unit in them, which elimination would need."""
    pool = list(ring) if rng.random() < 0.5 else [a for a in ring if not a.is_unit()]
    return rl.Matrix(ring, [rng.choices(pool, k=width) for _ in range(height)])


def leibniz(A):
    places = range(A.shape[0])
    return sum(
        (-1) ** sum(a > b for a, b in combinations(order, 2)) * prod(A[i, order[i]] for i in places)
        for order in permutations(places)
    )


@each_small_ring
def test_products_determinants_and_inverses(name):
    ring, rng = tables_of(name).ring, random.Random(name)
    for size in (1, 2, 2, 3, 3, 4):
        A, B, places = drawn(ring, rng, size, size), drawn(ring, rng, size, 2), range(size)
        entries = [[sum(A[i, k] * B[k, j] for k in places) for j in range(2)] for i in places]
        assert rl.Matrix(ring, entries) == A @ B
        assert A.det() == leibniz(A) == A.transpose().det()
        assert A**3 == A @ A @ A and A + A - 3 * A == -A
        assert A.is_invertible() == leibniz(A).is_unit()
        if A.is_invertible():
            assert A @ A.inverse() == A**-1 @ A == rl.Matrix.identity(ring, size)
            assert A @ A.solve(B) == B
        else:
            with pytest.raises(rl.NotAUnitError):
                A.inverse()


@each_small_ring
def test_kernels_images_and_solutions(name):
    tables = tables_of(name)
    ring, rng = tables.ring, random.Random(name)
    width = 3 if ring.order <= 16 else 2

    def times(row, x):
        total = 0
        for a, b in zip(row, x, strict=True):
            total = tables.add[total][tables.mul[a][b]]
        return total

    def numbered(vector):
        return tuple(tables.index[a] for a in vector)

    for height in (1, 3):
        A = drawn(ring, rng, height, width)
        rows = list(map(numbered, A))
        values = {x: tuple(times(row, x) for row in rows) for x in product(tables.all, repeat=width)}
        kernel, image = {x for x, value in values.items() if not any(value)}, set(values.values())
        for module, members in ((A.kernel(), kernel), (A.image(), image)):
            assert module.order == len(members) and set(map(numbered, module)) == members
            if module.generators:
                assert rl.Matrix(ring, module.generators).transpose().image() == module
        for _ in range(2):
            for b in (rng.choices(tables.elements, k=height), A @ rng.choices(tables.elements, k=width)):
                x = A.solve(b)
                assert (x is not None) == (numbered(b) in image) == (b in A.image())
                assert x is None or values[numbered(x)] == numbered(b)


def test_generators_are_few_over_a_ring_that_is_not_local():
    assert len(rl.Matrix("Z/6", [[2, 0], [0, 3]]).image().generators) == 1


@pytest.mark.parametrize("modulus", [26, 2**70, 3**50 * 10])
def test_against_sympy(modulus):
    import sympy

    rng = random.Random(0)
    for factor in (1, 2):
        integers = sympy.Matrix(6, 6, lambda i, j, factor=factor: factor * rng.randrange(modulus))
        assert rl.Matrix(f"Z/{modulus}", integers).det() == int(integers.det()) % modulus


def test_arrays_and_pickles():
    import numpy

    A = rl.Matrix("Z/6", numpy.array([[1, 2], [3, -1]]))
    assert A.rows == ((1, 2), (3, 5)) and A @ numpy.array([1, 1]) == [3, 2] and [1, 1] @ A == [4, 1]
    assert {pickle.loads(pickle.dumps(A))} == {A} and pickle.loads(pickle.dumps(A.kernel())) == A.kernel()
    assert rl.Matrix("Z/7", A.shape[0] * [[1, 2]]) != rl.Matrix("Z/6", A.shape[0] * [[1, 2]])


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda A: rl.Matrix("Z/4", [[1, 2], [3]]), "row 1"),
        (lambda A: rl.Matrix("Z/4", []), "at least one row"),
        (lambda A: rl.Matrix("Z/4", [1, 2]), "each row"),
        (lambda A: A.det(), "square"),
        (lambda A: A @ A, "1 by 2 and 1 by 2"),
        (lambda A: A @ [[1], [2]], "rl.Matrix"),
        (lambda A: A * A, "A @ B"),
        (lambda A: A.solve([1, 2]), "2 entries"),
        (lambda A: A + rl.Matrix("Z/8", [[1, 2]]), "different ring"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(rl.InputError, match=message):
        call(rl.Matrix("Z/4", [[1, 2]]))
