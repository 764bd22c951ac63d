"""The methods that list no field agree with those that do, and decide their rings over large fields."""

import json
import random
from collections import Counter
from itertools import combinations_with_replacement, islice, product

import pytest

import ringlab as rl
from benchmarks.classify import generic_quadrics
from benchmarks.decide_majority import PUBLISHED
from ringlab.algebra import bilinear, costs
from ringlab.algebra.residue import Layer, ResidueField
from ringlab.budget import Work
from ringlab.certificates.structure import proves
from ringlab.properties import bergen, local_methods
from ringlab.properties.inquiry import Inquiry
from ringlab.properties.magic_squares import square_or_chain
from ringlab.properties.searches import SEARCHES
from ringlab.properties.tangles import tangle_or_proof
from tests.brute import Tables

PROPERTIES = ("bergen", "lineal", "helly")
BASES = ["GF(2)", "GF(3)", "GF(4)", "GF(5)", "(Z/4)"]


@pytest.fixture
def no_listing(monkeypatch):
    """Over a small field the elimination gives way to a list of the lines. Here it must not."""
    monkeypatch.setattr(costs, "_FEW_LINES", -1)
    monkeypatch.setattr(Work, "affords", lambda work, steps: False)
    monkeypatch.setattr(local_methods, "_FEW_LINES", 0)


def over(name, q):
    return rl.catalog()[name].presentation.replace("GF(2)", f"GF({q})")


def random_local_ring(rng, base):
    """A truncation by a few forms, or a monomial ring, in variables that are changed at random."""
    scalars = {"GF(4)": ["1", "alpha", "(alpha+1)"], "GF(3)": "12", "GF(5)": "1234"}.get(base, "1")
    names = "xyz"[: rng.randint(1, 2) if base == "(Z/4)" else rng.randint(2, 3)]
    small = [*names, "2"] if base == "(Z/4)" else list(names)
    changed = [
        f"({x} + {rng.choice(scalars)}*{rng.choice([*small[:i], '0', small[0] + '*' + small[-1]])})"
        for i, x in enumerate(small)
    ]
    depth = rng.randint(3, 7 - max(2, len(small)))
    relations, most = [f"({','.join(small)})^{depth}"], rng.choice([1, 2, 6])
    for _ in range(rng.randint(1, len(small) + 1) if len(small) > 2 else 1):
        monomials = list(combinations_with_replacement(changed, rng.choice([2, 2, depth - 1])))
        chosen = rng.sample(monomials, min(most, len(monomials)))
        relations.append(" + ".join("*".join([rng.choice(scalars), *monomial]) for monomial in chosen))
    return rl.ring(f"{base}[{','.join(names)}]/({', '.join(relations)})")


def exhaustive_answers(ring):
    found = square_or_chain(ring)
    if isinstance(found, rl.MagicSquare):
        return {"lineal": False, "bergen": False, "helly": not isinstance(tangle_or_proof(ring), rl.Tangle)}
    is_bergen = isinstance(bergen.witness_or_derivation(ring, found), rl.BergenWitness)
    return {"lineal": True, "bergen": is_bergen, "helly": True}


METHODS = {
    "lineal": [local_methods._lineal_as_written, local_methods._lineal_by_elimination],
    "bergen": [
        local_methods._bergen_by_model,
        local_methods._bergen_by_valuation,
        local_methods._short_derivation,
    ],
    "helly": [
        local_methods._helly_as_written,
        local_methods._helly_by_least_annihilators,
        local_methods._helly_by_elimination,
    ],
}


def compare_methods(ring):
    """The names of the methods that give evidence. It must be true, and pass its check."""
    expected = exhaustive_answers(ring)
    for name, listed in METHODS.items():
        for method in listed if name != "bergen" or expected["lineal"] else []:
            try:
                found = method(Inquiry(ring, SEARCHES))
            except rl.LimitError:
                continue
            if found is not None:
                assert proves(found, ring, name) is expected[name], (str(ring), method.__name__)
                rl.Certificate.from_dict(found.to_dict(), ring).check(ring)
                if isinstance(found, rl.BergenWitness) and ring.order <= 128:
                    assert_is_a_witness(found)
                yield method.__name__


def assert_is_a_witness(witness):
    tables = Tables(witness.ring)
    for level in witness.levels:
        cosets = list(level.cosets())
        assert len(cosets) == level.classes
        assert sorted(tables.index[a] for coset in cosets for a in coset) == sorted(
            tables.index[a] for a in level.ideal
        )
        assert tables.is_matching([frozenset(tables.index[a] for a in coset) for coset in cosets])
        assert all(coset.ideal <= level.next_ideal for coset in cosets)
        assert all(level.class_of(a) == coset for coset in cosets for a in coset)


@pytest.mark.parametrize("base", BASES)
def test_each_method_agrees_with_the_exhaustive_search(base, no_listing):
    rings = (random_local_ring(random.Random(seed), base) for seed in range(99))
    used = Counter()
    with rl.limits(work=100_000):
        for ring in islice((ring for ring in rings if ring.order < 10**6 and not ring.is_chain()), 7):
            used.update(compare_methods(ring))
    assert {"_lineal_by_elimination", "_helly_by_elimination"} <= used.keys()
    if base != "(Z/4)":
        assert {"_helly_by_least_annihilators", "_bergen_by_valuation"} <= used.keys()


def compare_zero_divisors(ring, rng):
    """Whether the elimination on the linear forms is complete. If so, it must miss no zero divisor."""
    algebra, local = ring.algebra, ring.local
    field, square = ResidueField(local), local.down(local.radical)
    forms, products = Layer(local.radical, square), Layer(square, local.down(square))
    lines = list(local.lines(local.radical, square))
    avoided = [algebra.ideal(rng.sample(lines, rng.randint(1, 2)), square) for _ in range(rng.randint(0, 2))]
    avoided = [part for part in avoided if part != local.radical]
    found = bilinear.zero_divisors(field, forms, forms, products, Work("the test"), avoided=avoided)
    assert all(algebra.multiply(u, v) in products.lower and v not in square for u, v in found.pairs)
    if found.complete:
        listed = {algebra.ideal([u], square) for u, _ in found.pairs}
        for u in lines:
            if algebra.colon(products.lower, [u], local.radical) != square:
                assert algebra.ideal([u], square) in listed or any(u in part for part in avoided), str(ring)
    return found.complete


@pytest.mark.parametrize("base", BASES)
def test_a_complete_elimination_misses_no_zero_divisor(base, no_listing):
    rings = [random_local_ring(random.Random(seed), base) for seed in range(20)]
    complete = [compare_zero_divisors(ring, random.Random(i)) for i, ring in enumerate(rings)]
    assert sum(complete) >= 5


@pytest.mark.parametrize("q", [11, 19])
def test_conjugate_planes_of_zero_divisors_are_left_out(q, no_listing):
    ring = rl.ring(f"GF({q})[x,y,z]/(x^2 + y^2, y*z, z^2, (x,y,z)^3)")
    chain = local_methods._lineal_by_elimination(Inquiry(ring, SEARCHES))
    assert chain.by_elimination and chain.members() == square_or_chain(ring).members()
    chain.check(ring)


@pytest.mark.parametrize("q", [7, 11, 13])
def test_conjugate_lines_that_count_twice_are_left_out(q, no_listing):
    ring = rl.ring(f"GF({q})[x,y,z,u]/(x*z + u^2, x*y, x*u, x^2, z*u + y^2 + z^2, (x,y,z,u)^4)")
    found, listed = local_methods._lineal_by_elimination(Inquiry(ring, SEARCHES)), square_or_chain(ring)
    found.check(ring)
    assert found.facts() == listed.facts() == {"lineal": q % 4 == 3}
    assert q % 4 == 1 or found.members() == listed.members()


@pytest.mark.parametrize(
    ("text", "answers"),
    [
        *zip(PUBLISHED.values(), [[False, False], [True, True], *[[False, False]] * 3], strict=True),
        (PUBLISHED["length 8"].replace("y*z", "(y + 3*x)*z").replace("x*y", "x*(y + 3*x)"), [False, False]),
    ],
)
def test_published_rings_are_decided(text, answers):
    report = rl.classify(text, properties=["lineal", "helly"])
    assert [bool(report["lineal"]), bool(report["helly"])] == answers
    rl.verify(report.to_dict())


def test_a_whole_line_of_zero_divisors_is_not_listed():
    ring = rl.ring("GF(32003)[x,y,z]/(x^2, x*y + (z + 5*y)^2, (y + 3*x)*(z + 5*y), (x,y,z)^3)")
    with rl.limits(work=500_000):
        local_methods._helly_by_elimination(Inquiry(ring, SEARCHES)).check(ring)


def random_staircase(rng, base):
    """The monomials under a weight, and some of those that have exactly that weight."""
    weights, bound = [rng.randint(2, 5) for _ in range(3)], rng.randint(7, 11)
    zero = []
    for point in product(range(7), repeat=3):
        weight = sum(w * e for w, e in zip(weights, point, strict=True))
        if bound < weight <= bound + 5 or (weight == bound and rng.random() < 0.5):
            zero.append("x^{}*y^{}*z^{}".format(*point))
    return rl.ring(f"{base}[x,y,z]/({', '.join(zero)})")


@pytest.mark.parametrize("base", BASES[:4])
def test_leading_terms_agree_with_the_exhaustive_search(base):
    found = 0
    for seed in range(6):
        ring = random_staircase(random.Random(seed), base)
        if rl.is_lineal(ring) and (witness := bergen.leading_term_witness(ring)):
            witness.check(ring)
            assert exhaustive_answers(ring)["bergen"]
            if ring.order <= 256:
                assert_is_a_witness(witness)
            found += 1
    assert found >= 3


@pytest.mark.parametrize("name", ["monomial_not_bergen", "not_bergen_54", "not_bergen_57"])
def test_a_ring_that_is_not_bergen_has_no_leading_terms(name):
    assert bergen.leading_term_witness(rl.ring(name)) is None


YES, HELLY_ONLY, NO = "yes yes yes", "no no yes", "no no no"
KINDS = {
    "cone": ("GF(32003)[x,y,z]/(x*z - y^2, (x,y,z)^4)", YES),
    "cone over GF(2^8)": ("GF(256)[x,y,z]/(x^3 + y^3 + z^3, (x,y,z)^4)", YES),
    "cone, p past 64 bits": (f"GF({2**127 - 1})[x,y,z]/(x^2 + y^2 + z^2, (x,y,z)^3)", YES),
    "shifted": ("GF(32003)[x,y,z]/((x - 1, y, z)^3)", YES),
    "larger residue field": ("GF(32003)[x,y]/((x^2 + 1, y)^3)", YES),
    "monomial in other variables": ("GF(256)[x,y]/((x + alpha*y + y^2)*y, (x,y)^3)", HELLY_ONLY),
    "cusp": ("GF(32003)[x,y]/(y^2 - x^3, (x,y)^8)", YES),
    "mixed characteristic": ("Z[x,y]/((32003, x - 1, y)^3)", YES),
    "-1 is no square": ("GF(10007)[x,y]/(x^2 + y^2, (x,y)^4)", YES),
    "-1 is a square": ("GF(10009)[x,y]/(x^2 + y^2, (x,y)^4)", HELLY_ONLY),
    "node": ("GF(32003)[x,y]/(y^2 - x^2 - x^3, (x,y)^9)", HELLY_ONLY),
    "node of characteristic p^5": ("Z[x]/(x^2 - 101^2, (101, x)^5)", HELLY_ONLY),
    "conjugate planes": ("GF(32003)[x,y,z]/(x^2 + y^2, y*z, z^2, (x,y,z)^3)", "no yes yes"),
    "no zero divisors": (generic_quadrics(32003, 5, 4), YES),
    "a hypersurface of zero divisors": (generic_quadrics(32003, 4, 6), NO),
    "a curve of zero divisors": (generic_quadrics(32003, 4, 5), NO),
    "R_KNT": (over("R_KNT", 32003), YES),
    "R_347": (over("R_347", 101), YES),
    "not_bergen_54": (over("not_bergen_54", 101), "no yes yes"),
    "principal ideal ring": ("GF(2)[x]/(x^126 - 1)", HELLY_ONLY),
}


@pytest.mark.parametrize("name", KINDS)
def test_each_kind_is_decided_and_verified(name):
    text, expected = KINDS[name]
    report = rl.classify(text, properties=PROPERTIES)
    assert " ".join(report[key].answer for key in PROPERTIES) == expected
    rl.verify(json.loads(json.dumps(report.to_dict())))


@pytest.mark.parametrize("name", ["cone", "shifted", "mixed characteristic", "R_KNT"])
def test_a_witness_over_a_large_field_multiplies_its_classes(name):
    witness, rng = rl.bergen_witness(KINDS[name][0]), random.Random(0)
    ring = witness.ring
    assert "γ" in repr(witness) and witness._repr_html_()
    for level in witness.levels[:4]:
        for coset in islice(level.cosets(), 3):
            a, r = coset.representative, ring.random_element(rng) * rng.choice(ring.radical().generators)
            b = a + sum((ring.random_element(rng) * g for g in coset.ideal.generators), ring.zero)
            assert level.class_of(b) == coset
            assert r * b in level.multiply(r, coset)


def test_a_search_that_cannot_finish_says_what_was_too_large():
    with rl.limits(work=20_000):
        verdict = rl.is_lineal(generic_quadrics(32003, 6, 11))
    assert not verdict.decided
    assert "the elimination" in verdict.reason and "limits(work=...)" in verdict.reason
    assert "lines to try" in verdict.reason
