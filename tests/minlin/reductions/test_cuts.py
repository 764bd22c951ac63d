"""2CSP and Paired Min Cut, against every assignment and every set of pairs."""

import pickle
import random
from itertools import product

import pytest

from ringlab.errors import InputError
from ringlab.minlin.reductions import (
    BinaryCSP,
    CSPToBipartite,
    CSPToPairedCut,
    PairedMinCut,
    approximate_paired_min_cut,
)
from tests.minlin.reductions.instances import cuts, random_csp, random_split_cut


def assignments(csp):
    for values in product(range(csp.domain), repeat=len(csp.variables)):
        yield dict(zip(csp.variables, values, strict=True))


@pytest.mark.parametrize("seed", range(15))
def test_the_bipartite_instance_keeps_half_of_the_constraints(seed):
    source = random_csp(random.Random(seed), variables=4, domain=3, constraints=7)
    reduction = CSPToBipartite(source)
    target = reduction.target
    assert 2 * len(target.constraints) >= len(source.constraints)
    assert all(u in reduction.left and v not in reduction.left for u, v, _ in target.constraints)
    for values in assignments(source):
        across = [c for c in source.constraints if (c.left in reduction.left) != (c.right in reduction.left)]
        holding = sum((values[u], values[v]) in allowed for u, v, allowed in across)
        image = reduction.forward(values)
        assert target.satisfied(image) == holding <= source.satisfied(reduction.backward(image))


def test_a_cut_costs_two_for_each_constraint_less_one_for_each_that_holds():
    gaps = set()
    for seed in range(20):
        source = CSPToBipartite(random_csp(random.Random(seed), variables=3, domain=2, constraints=4)).target
        reduction, m = CSPToPairedCut(source), len(source.constraints)
        assert len(reduction.target.split()) == len(reduction.target.edges)
        solutions = cuts(reduction.target)
        for cut in solutions:
            assert source.satisfied(reduction.backward(cut)) >= 2 * m - len(cut)
        best = max(assignments(source), key=source.satisfied)
        optimum = 2 * m - source.satisfied(best)
        assert len(solutions[0]) == len(reduction.forward(best)) == optimum
        assert reduction.forward(best) in solutions
        gaps.add(optimum - m)
    assert {0, 1} <= gaps


def test_a_value_that_a_constraint_never_allows_has_no_cut():
    reduction = CSPToPairedCut(BinaryCSP(2, [("a", "b", [(0, 0)]), ("a", "c", [(1, 0)])]))
    assert cuts(reduction.target) == []
    assert approximate_paired_min_cut(reduction.target) is None
    with pytest.raises(InputError, match="no allowed pair"):
        reduction.forward({"a": 0, "b": 0, "c": 0})


def test_the_minimum_edge_cut_is_within_a_factor_of_two():
    ratios = set()
    for seed in range(80):
        problem = random_split_cut(random.Random(seed), pairs=6)
        solutions, found = cuts(problem), approximate_paired_min_cut(problem)
        assert found in solutions if solutions else found is None
        if solutions and solutions[0]:
            ratios.add(len(found) / len(solutions[0]))
    assert 1 < max(ratios) <= 2


def test_the_halves_of_a_split_instance_share_only_the_terminals():
    for seed in range(20):
        problem = random_split_cut(random.Random(seed), pairs=5)
        half = problem.split()
        assert all(half[2 * i] != half[2 * i + 1] for i in range(5))
        ends = [{v for e, h in zip(problem.edges, half, strict=True) if h == i for v in e} for i in (0, 1)]
        assert ends[0] & ends[1] <= {"s", "t"}


def test_a_reduction_pickles():
    reduction = CSPToPairedCut(BinaryCSP(2, [("<a>", "b", [(0, 1)])]))
    assert pickle.loads(pickle.dumps(reduction)).target == reduction.target
    assert "&lt;BinaryCSP" in reduction._repr_html_()


PATH = PairedMinCut([(("s", "u"), ("u", "t"))])


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (PATH.split, "not split"),
        (lambda: PATH.is_cut([1]), "no pair at position 1"),
        (lambda: PATH.source_side([]), "do not separate"),
        (lambda: PairedMinCut([("s", "t")]), "an edge must be"),
        (lambda: PairedMinCut([], [([], "t")]), "hashable"),
        (lambda: PairedMinCut([], s=1, t=1), "must differ"),
        (lambda: BinaryCSP(0, []), "at least one value"),
        (lambda: BinaryCSP(2, [("a", "a", [])]), "two different"),
        (lambda: BinaryCSP(2, [("a", "b", [(0, 2)])]), "not among the values"),
        (lambda: BinaryCSP(2, [("a", "b", [])]).satisfied({"a": 0}), "no value to 'b'"),
        (lambda: CSPToPairedCut(BinaryCSP(2, [("a", "b", []), ("b", "c", [])])), "CSPToBipartite"),
        (lambda: CSPToBipartite(PATH), "must be a BinaryCSP"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(InputError, match=message):
        call()
