"""Matrices, against sums over all permutations and searches through all vectors."""

import pickle
import random
from itertools import combinations, permutations, product
from math import prod

import pytest

import ringlab as rl
from ringlab.algebra.matrices import PackedMatrix, packed_matrix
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


@pytest.mark.parametrize("modulus", [2, 3, 12, 64, 32003, 2**26 + 15, 2**64 - 59, 2**64, 2**89 - 1, 6**30])
def test_the_kinds_for_residues_agree_with_the_general_one(modulus):
    algebra, rng = rl.ring(f"Z/{modulus}").algebra, random.Random(modulus)

    def entries(height, width, factors=(1,)):
        return [
            [rng.choice(factors) * rng.randrange(modulus) % modulus for _ in range(width)]
            for _ in range(height)
        ]

    def listed(rows):
        return rows and list(map(list, rows))

    for height, inner, width in [
        (10, 10, 10),
        (11, 30, 11),
        (11, 7, 11),
        (9, 12, 14),
        (14, 6, 9),
        (10, 1, 10),
    ]:
        for factors in [(1,), (0, 0, 1), (2, 3), (0,)]:
            rows = PackedMatrix(algebra, entries(height, inner, factors)).times(
                entries(inner, width, factors)
            )
            general, fast = PackedMatrix(algebra, rows), packed_matrix(algebra, rows)
            assert type(fast) is not PackedMatrix
            X = entries(width, 3)
            products = [
                [sum(a * x[j] for a, x in zip(row, X, strict=True)) % modulus for j in range(3)]
                for row in rows
            ]
            assert fast.times(X) == general.times(X) == products
            assert fast.kernel() == general.kernel() and fast.image() == general.image()
            for right in (products, entries(height, 1)):
                assert listed(fast.solve(right)) == listed(general.solve(right))
            if height == width:
                assert fast.determinant() == general.determinant()
                ours, theirs = (
                    listed(inverse and inverse.rows) for inverse in (fast.inverse(), general.inverse())
                )
                assert ours == theirs


@pytest.mark.parametrize(
    "text", ["GF(256)", "GF(9)", "GR(4,2)", "(Z/4)[x]/(x^2, 2*x)", "Z/4 x GF(3)", "GF(101)[x,y]/(x^2, y^2)"]
)
def test_larger_matrices_over_any_ring(text):
    R, rng, places = rl.ring(text), random.Random(text), range(24)
    lower = rl.Matrix(R, [[R.random_element(rng) if j < i else int(i == j) for j in places] for i in places])
    units = [a for _ in range(400) if (a := R.random_element(rng)).is_unit()]
    upper = rl.Matrix(
        R, [[R.random_element(rng) if j > i else units[i] * (i == j) for j in places] for i in places]
    )
    A = lower @ upper
    assert [[sum(lower[i, k] * upper[k, j] for k in places) for j in places] for i in places] == A
    assert lower._packed._exact_product(upper._packed.rows) == A._packed.rows
    assert A.det() == prod(units[:24]) and A @ A.inverse() == 1


@pytest.mark.parametrize(
    "text", ["Z/256", "Z/2^16", "Z/914", "Z/916", "Z/21221686", "Z/21221688", "GR(59,2)", "GF(47017^2)"]
)
def test_a_product_is_exact_where_floats_run_out(text):
    R = rl.ring(text)
    a = -1 - sum(R.gens)
    A = rl.Matrix(R, [[a] * 19 + [a + 1]] * 20)
    assert set((A @ A.transpose())[0]) == {19 * a * a + (a + 1) ** 2}


@pytest.mark.parametrize("text", ["GF(2^40)", "GF(5)[x]/(x^40 - 1)", "(Z/4)[x,y]/(x^6, y^6, 2*x*y)"])
def test_long_entries_one_by_one_and_in_coordinates(text):
    R, rng = rl.ring(text), random.Random(text)
    for size in (1, 2, 3, 3, 3, 4):
        A = rl.Matrix(
            R, [[rng.choice([0, 1, 1]) * R.random_element(rng) for _ in range(size)] for _ in range(size)]
        )
        fast, general = A._packed, PackedMatrix(R.algebra, A._packed.rows)
        assert type(fast) is not PackedMatrix and A.det() == leibniz(A)
        assert (
            fast.times(fast.rows) == general.times(fast.rows) and A.is_invertible() == general.is_invertible()
        )
        assert A.solve(A @ A) == A._with(general.solve(general.times(fast.rows)))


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


def test_other_libraries_in_and_out():
    import flint
    import numpy as np
    import pandas as pd
    import scipy.sparse
    import sympy

    rows = [[5, 8], [17, 3]]
    A = rl.Matrix("Z/26", rows)
    kinds = np.array, scipy.sparse.csr_array, pd.DataFrame, sympy.Matrix, flint.fmpz_mat
    for other in (*(kind(rows) for kind in kinds), flint.nmod_mat(rows, 26), np.array(rows, float)):
        assert rl.Matrix("Z/26", other) == A == other
        assert A @ other == A @ A and A + other == 2 * A and A.solve(other) == 1
    for kind in (np.array, pd.DataFrame, sympy.Matrix):
        assert kind(rows) @ A == A @ A and kind(rows) - A == 0
    assert np.array(A).tolist() == sympy.Matrix(A).tolist() == pd.DataFrame(A).to_numpy().tolist() == rows
    assert np.array(A, int).dtype == int and np.array(A, int).tolist() == rows
    for square in (pd.DataFrame(rows).dot(A), np.array(rows).dot(A), np.array(A) @ np.array(A)):
        assert np.array(square, int).tolist() == [[5, 12], [6, 15]]
    assert np.array(pd.Series(rows[0]) @ A, int).tolist() == [5, 12]
    assert np.array(rl.Matrix("Z/2^70", [[-1]])).tolist() == [[2**70 - 1]]
    B = rl.Matrix("GF(3)[x]/(x^2)", [["x", 2]])
    assert sympy.Matrix(B) == sympy.Matrix([[sympy.Symbol("x"), 2]]) and rl.Matrix(B.ring, np.array(B)) == B
    with pytest.raises(rl.InputError, match="does not compute in the ring"):
        np.linalg.inv(A)
    with pytest.raises(rl.InputError, match="modulus 7"):
        rl.Matrix("Z/26", flint.nmod_mat(rows, 7))


@pytest.mark.parametrize(("order", "text"), [(4, "GF(4)"), (4, "GF(4)[x]/(x^2)"), (2, "GF(4)")])
def test_a_galois_array_holds_codes(order, text):
    import galois

    R, array = rl.ring(text), galois.GF(order).Random((5, 5), seed=1)
    A = rl.Matrix(R, array)
    assert rl.Matrix(R, list(array)) == A and A @ array[0] == list(map(R, array @ array[0]))
    assert A.rows == tuple(tuple(map(R, row)) for row in array) and array @ array == A @ A
    with pytest.raises(rl.RingMismatchError):
        rl.Matrix("Z/4", array)


def test_a_matrix_behaves_as_python_users_expect():
    A = rl.Matrix("Z/8", [[1, 2, 3], [4, 5, 6]])
    assert len(A) == 2 and 6 in A and 7 not in A and [4, 5, 6] in A
    assert A[-1] == (4, 5, 6) and A[:, 1] == (2, 5) and A[0, 1:] == (2, 3) and A[::-1, :1] == [[4], [1]]
    assert sum([A, A, A]) == 3 * A and 3 * A / 3 == A and A != 0 and 8 * A == 0
    assert A[:, :2] ** 0 == 1 != rl.Matrix("Z/8", [[1, 0, 0], [0, 1, 0]])
    assert rl.Matrix("Z/4", A) == [[1, 2, 3], [0, 1, 2]]
    assert all(A @ v == 0 for v in A.kernel()) and A @ [1, 0, 0] != 0 and A[:, 0] == A @ [1, 0, 0]
    assert A.kernel() == A.kernel().generators and pickle.loads(pickle.dumps(A @ [1, 0, 0])) == [1, 4]
    assert rl.System.from_matrix(A, [0, 1]).ring == A.ring
    product = rl.Matrix("Z/4 x Z/3", [[1, (2, 1)]])
    assert product @ [(1, 2), (1, 1)] == [product.ring((3, 0))]


def test_submodules_share_the_operators_of_ideals():
    R, rng = rl.ring("(Z/4)[x]/(x^2, 2*x)"), random.Random(1)
    for _ in range(20):
        N, M = drawn(R, rng, 1, 2).kernel(), drawn(R, rng, 2, rng.randint(1, 2)).image()
        n, m = set(N), set(M)
        assert n & m == N & M and len(N) == len(n) and (N == 0) == (len(n) == 1)
        assert N + M == sum([N, M]) == {(a + c, b + d) for a, b in n for c, d in m}
        assert (N <= M, N < M, N >= M, N > M) == (n <= m, n < m, n >= m, n > m)
        assert R.ideal("x") * N == R("x") * N == {(R("x") * a, R("x") * b) for a, b in n}


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda A: rl.Matrix("Z/4", [[1, 2], [3]]), "row 1"),
        (lambda A: rl.Matrix("Z/4", []), "at least one row"),
        (lambda A: rl.Matrix("Z/4", [1, 2]), "each row"),
        (lambda A: A.det(), "square"),
        (lambda A: A @ A, "1 by 2 and 1 by 2"),
        (lambda A: A @ [[1], [2]], "rl.Matrix"),
        (lambda A: A + 1, "two readings"),
        (lambda A: A[:, 2:], "at least one row and one column"),
        (lambda A: A[[0], :], "integers or slices"),
        (lambda A: A.kernel() + A.image(), "different lengths"),
        (lambda A: A @ A.kernel(), "not a submodule"),
        (lambda A: A * A, "A @ B"),
        (lambda A: A.solve([1, 2]), "2 entries"),
        (lambda A: A + rl.Matrix("Z/8", [[1, 2]]), "different ring"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(rl.InputError, match=message):
        call(rl.Matrix("Z/4", [[1, 2]]))
