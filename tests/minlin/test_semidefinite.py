"""The semidefinite bound holds exactly, whatever floating point suggests."""

from fractions import Fraction
from itertools import combinations, product
from random import Random

import numpy as np
import pytest

from ringlab.minlin.exact.signed import branch_and_bound
from ringlab.minlin.exact.signed.semidefinite import Relaxation, Triangles, exact_bound
from ringlab.minlin.exact.signed.spins import frustration


def maximum(matrix):
    entries = [(i, j, Fraction(a)) for (i, j), a in np.ndenumerate(matrix)]
    return max(sum(a * x[i] * x[j] for i, j, a in entries) for x in product((1, -1), repeat=len(matrix)))


def relaxed(random, size, scale=1.0):
    half = random.normal(size=(size, size)) * scale
    relaxation = Relaxation(half + half.T, random.normal(size=(size, size)), Triangles.none())
    for _ in range(6):
        relaxation.improve(0.8)
    return half + half.T, relaxation


@pytest.mark.parametrize("size", [1, 2, 3, 4, 6])
def test_the_bound_is_true_even_where_it_is_tight(size):
    random = np.random.default_rng(size)
    for _ in range(5):
        matrix, relaxation = relaxed(random, size)
        bound, truth = exact_bound(matrix, relaxation.triangles, relaxation.factor()), maximum(matrix)
        assert isinstance(bound, Fraction) and truth <= bound
        assert size > 4 or bound < truth + Fraction(1, 10)


@pytest.mark.parametrize("scale", [1e-30, 1.0, 1e30])
def test_a_wrong_dual_solution_only_weakens_the_bound(scale):
    random = np.random.default_rng(0)
    for _ in range(5):
        matrix, relaxation = relaxed(random, 5)
        triangles, factor, truth = relaxation.triangles, relaxation.factor(), maximum(matrix)
        noise = scale * random.normal(size=len(triangles.multipliers))
        assert exact_bound(matrix, triangles._replace(multipliers=noise), factor) >= truth
        assert exact_bound(matrix, triangles, factor * scale) >= truth
        assert exact_bound(matrix * scale, triangles, factor) >= maximum(matrix * scale)


@pytest.mark.parametrize("error", [-5.0, 0.01, 5.0])
def test_a_wrong_eigenvalue_only_weakens_the_bound(error, monkeypatch):
    matrix, relaxation = relaxed(np.random.default_rng(1), 4)
    eigenvalues = np.linalg.eigvalsh
    monkeypatch.setattr(np.linalg, "eigvalsh", lambda a: eigenvalues(a) + error)
    assert exact_bound(matrix, relaxation.triangles, relaxation.factor()) >= maximum(matrix)


def test_a_factor_that_is_not_finite_is_left_out():
    matrix, relaxation = relaxed(np.random.default_rng(2), 4)
    bound = exact_bound(matrix, relaxation.triangles, np.full((4, 4), np.nan))
    assert maximum(matrix) <= bound <= abs(matrix).sum() + 1


@pytest.mark.parametrize("base", [10**6, 10**17, 10**30, 10**400], ids=["6", "17", "30", "400"])
def test_no_rounding_of_the_weights_raises_a_bound(base, monkeypatch):
    """With the true maximum in place of the relaxation's bound, no slack is left to hide an error."""
    monkeypatch.setattr(branch_and_bound, "exact_bound", lambda matrix, *_: maximum(matrix))
    rng = Random(1)
    for _ in range(20):
        graph = [{} for _ in range(5)]
        for u, v in combinations(range(5), 2):
            graph[u][v] = graph[v][u] = rng.choice([1, -1]) * rng.randrange(base, 3 * base)
        least = min(frustration(graph, spins) for spins in product((1, -1), repeat=5))
        tree = branch_and_bound.BranchAndBound(graph, 0, is_kept=False)
        tree.step(100 * base)
        assert least - base // 10**12 - 1 <= tree.lower(100 * base) <= least
