"""The reductions that end in a system keep the optimum, and their maps never raise a cost."""

import pickle
import random
from itertools import product

import galois
import pytest

import ringlab as rl
from ringlab.certificates import MagicSquare, Tangle
from ringlab.minlin import System, solve
from ringlab.minlin.reductions import (
    CSPToBipartite,
    CSPToPairedCut,
    DecodingToMin3Lin,
    Min3LinToGroup,
    Min3LinToMin2Lin,
    PairedCutToMin2Lin,
    PairedMinCut,
)
from tests.minlin.reductions.instances import cuts, random_csp, random_split_cut

SQUARES = "GF(2)[x,y]/(x^2, y^2)"


def random_system(rng, ring):
    """Its unknowns have the names of generators and of the reductions' own unknowns."""
    system = System(ring)
    for _ in range(7):
        names = rng.sample(["x", "y", "v1", "w0"], rng.choice([1, 2, 3, 3, 3]))
        terms = {name: system.ring.random_element(rng) or rng.choice([0, 1, 1, 1]) for name in names}
        kind = {"crisp": True} if rng.random() < 0.2 else {"weight": rng.randint(1, 2)}
        system.add(terms, system.ring.random_element(rng), **kind)
    return system


def optimum_kept(reduction):
    """Checks both maps on optimal solutions, and gives the optimum."""
    source, target = reduction.source, reduction.target
    before, after = solve(source, progress=False), solve(target, progress=False)
    assert (before.status, before.cost) == (after.status, after.cost)
    if before.cost is not None:
        assert target.cost(reduction.forward(before)) == before.cost == source.cost(reduction.backward(after))
    return before.cost


def is_almost_homogeneous(system):
    shapes = {(len(e.terms), e.crisp, bool(e.constant)) for e in system}
    allowed = {(3, True, False), (1, True, True), (1, True, False), (1, False, False)}
    return shapes <= allowed and all(a == 1 for e in system for a in e.terms.values())


@pytest.mark.parametrize("p", [2, 3, 7])
def test_decoding_costs_the_weight_of_a_sparsest_solution(p):
    rng, optima = random.Random(p), set()
    for _ in range(8):
        matrix = [[rng.randrange(p) for _ in range(4)] for _ in range(3)]
        vector = [rng.randrange(p) for _ in matrix]
        weights = [
            sum(map(bool, u))
            for u in product(range(p), repeat=4)
            if [sum(a * b for a, b in zip(row, u, strict=True)) % p for row in matrix] == vector
        ]
        reduction = DecodingToMin3Lin(matrix, vector, f"Z/{p}")
        assert is_almost_homogeneous(reduction.target)
        assert optimum_kept(reduction) == min(weights, default=None)
        optima.add(min(weights, default=None))
    assert len(optima) > 1


def test_decoding_takes_galois_arrays_and_large_primes():
    field = galois.GF(2)
    assert optimum_kept(DecodingToMin3Lin(field([[1, 0, 1], [0, 1, 1]]), field([1, 1]))) == 1
    p = 2**31 - 1
    reduction = DecodingToMin3Lin([[p - 2, 0], [5, 1]], [p - 2, 5], f"Z/{p}")
    assert len(reduction.target) < 300
    assert reduction.target.cost(reduction.forward({"u1": 1, "u2": 0})) == 1


@pytest.mark.parametrize(
    ("p", "group"),
    [
        (2, [2, 8]),
        (2, [6, 4]),
        (3, [6, 9]),
        (3, "Z/12"),
        (2, "GF(4)"),
        (2, "(Z/4)[t]/(t^2 - 2, 2*t)"),
        (2, "GR(4,2)"),
    ],
)
def test_a_group_keeps_the_optimum(p, group):
    optima = {
        optimum_kept(Min3LinToGroup(random_system(random.Random(seed), f"Z/{p}"), group)) for seed in range(6)
    }
    assert len(optima) > 1


def test_any_values_in_a_group_come_back_no_dearer():
    rng = random.Random(0)
    source = System("Z/2", ["a + b + c = 0", "a + b = 1", "c = 1"])
    reduction = Min3LinToGroup(source, "(Z/4)[t]/(t^2)")
    ring = reduction.target.ring
    for _ in range(40):
        pinned = {name: ring.random_element(rng) + ring.ideal() for name in "abc"}
        values = solve(reduction.target, within=pinned, progress=False).assignment
        kept = {e.line for e in source} - {e.line for e in source.violated(reduction.backward(values))}
        soft = [e for e in reduction.target if not e.crisp]
        assert {line for line, e in enumerate(soft, 1) if e.holds(values)} <= kept


@pytest.mark.parametrize(
    ("field", "ring"),
    [
        ("Z/2", SQUARES),
        ("Z/2", "(Z/16)[x]/(x^2)"),
        ("GF(3)", "(Z/9)[x]/(x^2)"),
        ("GF(4)", "GF(4)[x,y]/(x^2, y^2)"),
        ("GF(4)", "GR(4,2)[x]/(x^2)"),
        ("GF(2)[b]/(b^2 + b + 1)", "GF(4)[x,y]/(x^2, y^2)"),
        ("Z/2", f"Z/9 x {SQUARES}"),
        ("Z/3", "(Z/6)[x,y]/(x^2, y^2)"),
    ],
)
def test_a_tangle_keeps_the_optimum(field, ring):
    reductions = [Min3LinToMin2Lin(random_system(random.Random(seed), field), ring) for seed in range(5)]
    assert all(len(e.terms) <= 2 for reduction in reductions for e in reduction.target)
    assert len(set(map(optimum_kept, reductions))) > 1


@pytest.mark.parametrize("name", ["lineal_not_bergen", "mixed_not_bergen", "hole_free_no_majority"])
def test_a_helly_ring_without_a_majority_keeps_the_optimum(name):
    assert rl.is_helly(name)
    gadget = rl.has_majority(name).certificate
    sources = [random_system(random.Random(seed), "Z/2") for seed in range(5)]
    reductions = [Min3LinToMin2Lin(source, name, gadget=gadget) for source in sources]
    assert all(len(e.terms) <= 2 for reduction in reductions for e in reduction.target)
    assert len(set(map(optimum_kept, reductions))) > 1
    assert Min3LinToMin2Lin(sources[0], name).target == reductions[0].target


def test_a_ring_with_a_majority_has_no_reduction():
    with pytest.raises(rl.InputError, match="majority"):
        Min3LinToMin2Lin(System("Z/2", ["a + b + c = 1"]), "R_APX")


@pytest.mark.parametrize("extra", ["", " x Z/3"])
def test_the_tangle_that_the_unmended_gadget_gets_wrong(extra):
    ring = rl.ring("(Z/16)[x]/(x^2)" + extra)
    a, b, c = ring("x + 4"), ring("2*x + 4"), ring("x + 8")
    source = System("Z/2", ["crisp: p + q + r = 0", "p = 1", "q = 1", "r = 0"])
    reduction = Min3LinToMin2Lin(source, ring, Tangle(a, b, c, b * (ring((1, 0)) if extra else 1)))
    assert 2 * b not in ring.annihilator(a, b) + ring.annihilator(c)
    assert optimum_kept(reduction) == 0


def test_decoding_reaches_a_ring_with_a_larger_residue_field():
    first = DecodingToMin3Lin([[1, 0, 1, 0], [0, 1, 1, 0], [0, 0, 0, 1]], [1, 1, 1], "Z/2")
    second = Min3LinToGroup(first.target, "GF(4)")
    third = Min3LinToMin2Lin(second.target, "GF(4)[x,y]/(x^2, y^2)")
    assert is_almost_homogeneous(second.target)
    word = first.backward(second.backward(third.backward(solve(third.target, progress=False))))
    assert list(word.values()) == [0, 0, 1, 1]


@pytest.mark.parametrize(
    "ring", ["Z/6", "R_APX", SQUARES, "(Z/16)[x]/(x^2)", "GF(4)[p0,s1]/(p0^2, s1^2)", "Z/4 x Z/4"]
)
def test_a_magic_square_keeps_the_optimum(ring):
    optima = set()
    for seed in range(12):
        problem = random_split_cut(random.Random(seed), pairs=5)
        reduction, solutions = PairedCutToMin2Lin(problem, ring), cuts(problem)
        result = solve(reduction.target, progress=False)
        assert result.cost == (len(solutions[0]) if solutions else None)
        for cut in solutions:
            assert reduction.target.cost(reduction.forward(cut)) <= len(cut)
        if solutions:
            assert reduction.backward(result) in solutions and len(reduction.backward(result)) == result.cost
        optima.add(result.cost)
    assert len(optima) > 2


@pytest.mark.parametrize("seed", range(6))
def test_a_csp_reaches_min_2_lin_with_its_gap(seed):
    csp = CSPToBipartite(random_csp(random.Random(seed), variables=3, domain=2, constraints=4)).target
    first = CSPToPairedCut(csp)
    second = PairedCutToMin2Lin(first.target, "R_APX")
    result = solve(second.target, progress=False)
    best = max(csp.satisfied(dict(enumerate(values))) for values in product(range(2), repeat=3))
    assert result.cost == 2 * len(csp.constraints) - best
    assert csp.satisfied(first.backward(second.backward(result))) == best


PAIR = PairedMinCut([(("a", "b"), ("c", "d"))])


def test_the_gadget_draws_the_equations_of_its_pair():
    reduction = pickle.loads(pickle.dumps(PairedCutToMin2Lin(PAIR, "Z/6")))
    graph = reduction.gadget(0)
    assert sorted(role for _, role in graph.nodes(data="role")) == ["u1", "u2", "v1", "v2", "xp", "yp"]
    drawn = {
        (frozenset((u, v)), frozenset((edge["multiplier"], -edge["multiplier"])), edge["kind"] == "crisp")
        for u, v, edge in graph.edges(data=True)
        if edge["kind"] != "pair"
    }
    binary = [e for e in reduction.target if len(e.terms) == 2]
    assert drawn == {(frozenset(e.terms), frozenset(e.terms.values()), e.crisp) for e in binary}


ONE = System("Z/2", ["crisp: a + b + c = 1"])


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: DecodingToMin3Lin([[1]], [1], "Z/4"), "prime p"),
        (lambda: Min3LinToGroup(ONE, "Z/9"), "2 does not divide"),
        (lambda: Min3LinToGroup(ONE, [1]), "cyclic orders"),
        (lambda: Min3LinToGroup(System("Z/2", ["a + b + c + d = 0"]), [4]), "line 1 has 4 unknowns"),
        (lambda: Min3LinToGroup(ONE, [4]).forward({"a": 0, "b": 0, "c": 0}), "breaks the crisp"),
        (lambda: Min3LinToMin2Lin(ONE, "R_APX"), "is Helly"),
        (lambda: Min3LinToMin2Lin(ONE, "GF(4)[x,y]/(x^2, y^2)"), r"residue field GF\(4\)"),
        (lambda: Min3LinToMin2Lin(ONE, SQUARES, "x"), "must be a Tangle"),
        (lambda: PairedCutToMin2Lin(PAIR, "Z/8"), "is lineal"),
        (lambda: PairedCutToMin2Lin(PAIR, "Z/6").gadget(1), "no pair at position"),
        (lambda: PairedCutToMin2Lin(PAIR, "Z/6", MagicSquare(*[rl.ring("Z/6").one] * 4)), "magic square"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(rl.RinglabError, match=message):
        call()
