import random
import sys
from itertools import combinations, product
from operator import add, and_

import networkx
import pytest

import ringlab as rl
from ringlab.errors import TimeLimitError
from ringlab.properties import closure
from ringlab.properties.annihilators import local_annihilators
from ringlab.properties.classification import ALL_SEARCHES
from ringlab.properties.inquiry import Inquiry
from tests.brute import Tables, random_ring, totally_ordered
from tests.properties.reports import verified_report

RINGS = [
    "Z/12",
    "R_APX",
    "GF(2)[x,y]/(x^2, y^2)",
    "GF(3)[x,y]/(x^2, y^2)",
    "(Z/4)[x]/(x^3)",
    "(Z/4)[x]/(x^2) x GF(2)",
]
RINGS += [random_ring(random.Random(seed), 2 + 2 * (seed % 2), 128) for seed in range(100, 108)]


@pytest.fixture(scope="module", params=RINGS, ids=lambda ring: str(ring)[:40])
def tables(request):
    return Tables(rl.ring(request.param))


def test_the_tables_that_judge_the_searches_are_the_rings_own(tables):
    some = random.Random(0).choices(tables.all, k=12)
    for a, b in product(some, tables.all):
        assert tables.elements[tables.add[a][b]] == tables.elements[a] + tables.elements[b]
        assert tables.elements[tables.mul[a][b]] == tables.elements[a] * tables.elements[b]


def killed(tables, *elements):
    return [tables.annihilator(tables.index[a]) for a in elements]


def test_all_magic_squares(tables):
    squares = list(rl.magic_squares(tables.ring))
    for square in squares:
        square.check(tables.ring)
    expected = [pair for pair in combinations(tables.annihilators, 2) if not totally_ordered(pair)]
    assert len(squares) == len(expected)
    assert {frozenset(killed(tables, s.a, s.c)) for s in squares} == set(map(frozenset, expected))
    assert (rl.find_magic_square(tables.ring) is None) == (not expected)


def test_all_tangles(tables):
    tangles = list(rl.tangles(tables.ring))
    for tangle in tangles[:50]:
        first, second, third = (set(coset) for coset in tangle.cosets())
        assert first & third and second & third and not first & second & third
    expected = [triple for triple in combinations(tables.annihilators, 3) if tables.tangled(*triple)]
    assert len(tangles) == len(expected)
    assert {frozenset(killed(tables, t.a, t.b, t.c)) for t in tangles} == set(map(frozenset, expected))
    assert (rl.find_tangle(tables.ring) is None) == (not expected)


@pytest.mark.parametrize("seed", range(15))
def test_pruning_loses_no_annihilator(seed):
    rng = random.Random(seed)
    for local in random_ring(rng, rng.choice([2, 3, 4, 8]), 2048).local_factors():
        assert {span for _, span in local_annihilators(local)} == {local.annihilator(a).span for a in local}


@pytest.mark.parametrize("seed", range(20))
def test_helly_with_no_likely_tangle_tried_first(seed, monkeypatch):
    monkeypatch.setattr(sys.modules["ringlab.properties.tangles"], "_likely", lambda *_: ())
    rng = random.Random(seed)
    ring = random_ring(rng, rng.choice([2, 3, 4, 8]), 128)
    verdict = rl.is_helly(ring)
    verdict.certificate.check(ring)
    assert bool(verdict) == Tables(ring).is_helly()


@pytest.mark.parametrize("make", [rl.ideal_lattice, rl.annihilator_lattice, rl.generated_lattice])
@pytest.mark.parametrize("ring", RINGS[:6])
def test_lattices(ring, make):
    lattice = make(ring)
    members = lattice.members

    def join(I, J):
        return next(K for K in members if I <= K and J <= K)

    assert all(I & J in members for I, J in combinations(members, 2))
    assert make is rl.annihilator_lattice or all(I + J in members for I, J in combinations(members, 2))
    assert make is not rl.annihilator_lattice or all(I.annihilator().annihilator() == I for I in members)
    order = networkx.DiGraph((I, J) for I, J in product(members, repeat=2) if I < J)
    assert set(lattice.covers()) == set(networkx.transitive_reduction(order).edges)
    distributive = all(I & join(J, K) == join(I & J, I & K) for I, J, K in product(members, repeat=3))
    assert lattice.is_distributive() == distributive == (lattice.obstruction() is None)
    if found := lattice.obstruction():
        a, b, c = found.middle
        pairs = [(a, c), (b, c)] + [(a, b)] * (found.kind == "diamond")
        assert all((I & J, join(I, J)) == (found.bottom, found.top) for I, J in pairs)
        assert len({a, b, c, found.bottom, found.top}) == 5 and (found.kind == "diamond" or a < b)


def test_the_annihilators_of_a_helly_ring_need_not_be_distributive():
    assert rl.annihilator_lattice("diamond").obstruction().kind == "diamond"
    assert rl.generated_lattice("R_KNT").is_chain()


def test_helly_does_not_make_the_generated_lattice_distributive():
    ring = rl.ring("GF(2)[x,y,z,w]/((x,y,z,w)^3, x^2, y*z, w*(x+y+z+w))")
    verdict = rl.is_helly(ring)
    verdict.certificate.check(ring)
    assert verdict and verdict.certificate.kind == "distributive_annihilators"
    assert not rl.generated_lattice(ring).is_distributive()


def test_zero_divisor_graph(tables):
    graph = rl.zero_divisor_graph(tables.ring, bipartite=True)
    assert graph.number_of_edges() == sum(row.count(0) for row in tables.mul)
    assert len(rl.zero_divisor_graph(tables.ring, compressed=True, bipartite=True)) == 2 * len(
        tables.annihilators
    )


@pytest.mark.parametrize(
    ("ring", "expected"),
    [
        ("GF(4)", ("yes", 1, 1)),
        ("Z/8", ("yes", 1, 1)),
        ("Z/60", ("yes", 3, 3)),
        ("Z/4 x Z/2", ("yes", 2, 2)),
        ("GF(2)[x]/(x^3)", ("yes", 1, 24)),
        ("GF(2)[x]/(x^3 + x^2)", ("yes", 2, 7)),
        ("GF(2)[x,y]/(x,y)^2", ("yes", 1, 20)),
        ("R_APX", ("yes", 2, 48)),
        ("R_APX x Z/15", ("yes", 2, 50)),
        ("GF(2)[x,y]/((x + y)^3, (x + y)*(y + x^2), (y + x^2)^3, (x,y)^3)", ("yes", 2, 48)),
        ("GF(2)[x,y,z]/(x^3, y^3, z^3, x*y, x*z, y*z)", ("yes", 2, 72)),
        ("(Z/8)[x]/(2*x, x^3)", ("yes", 2, 48)),
        ("GF(2)[x,y]/(x^2, y^2) x Z/4", ("no", None, None)),
        ("GF(2)[x,y,z]/(x^2+x*y+y^2, y*z, z^2, x^3, x^2*y)", ("open", 1, None)),
        ("double_hole_free", ("open", 2, None)),
        ("GF(2)[x]/(x^2000)", ("yes", 1, None)),
    ],
)
def test_published_complexity(ring, expected):
    found = verified_report(ring).complexity.published
    assert (found.approximable, found.factor_at_least, found.factor_at_most) == expected
    assert any("r ≥ 3" in reason and "W[1]" in reason for reason in found.reasons)
    assert any("ETH" in reason for reason in found.reasons) == ((found.factor_at_least or 1) > 1)


@pytest.mark.parametrize(
    ("ring", "expected", "is_derived"),
    [
        ("Z/60", ("yes", 3, 3), False),
        ("GF(2)[x]/(x^3)", ("yes", 1, 2), True),
        ("GF(2)[x]/(x^3 + x^2)", ("yes", 2, 3), True),
        ("R_347", ("yes", 1, 2), True),
        ("R_APX", ("yes", 2, 4), True),
        ("GF(2)[x,y,z]/(x^3, y^3, z^3, x*y, x*z, y*z)", ("yes", 2, 6), True),
        ("GF(2)[x,y]/(x^2, y^2)", ("no", None, None), False),
        ("lineal_not_bergen", ("no", None, None), True),
        ("GF(2)[x,y,z]/(x^3, y^3, z^2, x*y, x*z, y*z)", ("yes", 2, 4), True),
    ],
)
def test_the_best_known_complexity(ring, expected, is_derived):
    found = verified_report(ring).complexity
    assert (found.approximable, found.factor_at_least, found.factor_at_most) == expected
    assert found.is_derived == is_derived == ("not peer reviewed" in found.summary())


def test_a_spent_budget_is_never_a_no():
    report = rl.classify("R_347", time_limit=0)
    assert {"bergen", "lineal", "helly"} <= set(report.undecided())
    assert report.complexity.approximable == "undecided" and "time limit" in report["bergen"].reason
    with pytest.raises(rl.UndecidedError):
        bool(report["bergen"])
    rl.verify(report)
    with rl.limits(listing=3):
        assert "listing" in rl.classify("R_347")["bergen"].reason


def test_ctrl_c_keeps_the_verdicts_reached(monkeypatch):
    def interrupt(*_):
        raise KeyboardInterrupt

    monkeypatch.setattr(closure.Closure, "_merge", interrupt)
    report = rl.classify("R_KNT")
    assert report.interrupted and report["lineal"] and report["helly"] and not report["bergen"].decided
    rl.verify(report.to_dict())


def test_chosen_properties():
    assert list(rl.classify("R_APX", properties=["helly", "field"])) == ["field", "helly"]
    with pytest.raises(rl.InputError, match="only a monomial ring"):
        rl.classify("Z/4", properties="fully_convex")


@pytest.mark.parametrize("text", ["(Z/4)[x]/(x^250, 2*x)", "(Z/9)[x]/(x^210, 3*x^2)"])
def test_a_long_ring_is_settled_by_its_valuation_alone(text):
    report = rl.classify(text)
    assert report["bergen"].certificate.kind == report["lineal"].certificate.kind == "valuation"
    assert report.complexity.factor_at_most == 2
    assert rl.verify(report.to_dict())


def test_a_field_that_is_not_yet_shown_to_be_bergen_leaves_its_majority_undecided():
    def out_of_time(_):
        raise TimeLimitError("the time limit ran out")

    inquiry = Inquiry(rl.ring("GF(4)"), ALL_SEARCHES | {"bergen": out_of_time})
    assert not inquiry.ask("majority").decided


@pytest.mark.parametrize("seed", range(12))
def test_listings_and_lattices_against_every_element(seed, monkeypatch):
    monkeypatch.setattr("ringlab.properties.listings._SMALL", 0)
    rng = random.Random(seed)
    ring = rl.direct_sum(random_ring(rng, rng.choice([2, 4]), 64), rng.choice(["Z/4", "GF(3)"]))
    for R in (ring, ring.local_factors()[0]):
        members, listed = {R.annihilator(a) for a in R}, list(rl.annihilators(R))
        assert len(listed) == len(members) and {R.annihilator(a) for a, _ in listed} == members
        assert (next(rl.tangles(R), None) is None) == Tables(R).is_helly()
        for make, operations in (rl.annihilator_lattice, [and_]), (rl.generated_lattice, [and_, add]):
            while new := {f(I, J) for I, J in combinations(members, 2) for f in operations} - members:
                members |= new
            assert set(make(R)) == members


def test_lists_of_a_wide_lineal_ring_end():
    ring = rl.ring("GF(2)[x,y,z]/((x,y,z)^8)")
    assert len(rl.annihilator_lattice(ring)) == 9 and not [*rl.magic_squares(ring), *rl.tangles(ring)]
