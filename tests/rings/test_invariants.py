"""The invariants of rings, ideals and elements, against their definitions and against stored values."""

import math
import operator
import pickle
import random
from itertools import combinations, pairwise

import networkx
import pytest

import ringlab as rl
from tests.brute import Tables
from tests.reference import rows
from tests.rings.samples import each_small_ring, generated, tables_of


def graph_size(ring):
    graph = rl.zero_divisor_graph(ring)
    return [graph.number_of_nodes(), graph.number_of_edges()]


STORED = {
    "order": lambda ring: ring.order,
    "additive_group": lambda ring: ring.additive_group().invariants,
    "unit_group": lambda ring: ring.unit_group().invariants,
    "idempotents": lambda ring: len(ring.idempotents()),
    "gorenstein": lambda ring: ring.is_gorenstein(),
    "zero_divisor_graph": graph_size,
    "hilbert_function": lambda ring: ring.hilbert_function(),
    "socle_dimension": lambda ring: ring.socle_dimension(),
    "betti_numbers": lambda ring: rl.betti_numbers(ring, 3),
    "automorphisms": lambda ring: rl.automorphism_group(ring).order,
}


@pytest.mark.parametrize("row", rows("invariants"), ids=lambda row: row["ring"][:50])
def test_stored_values(row):
    ring = rl.ring(row["ring"])
    assert {key: STORED[key](ring) for key in row if key != "ring"} | {"ring": row["ring"]} == row


def product_of(tables, I, J):
    return tables.span(frozenset(tables.mul[a][b] for a in I for b in J))


def power_in(tables, a, ideal):
    return bool(generated(a, [a], lambda b, c: tables.mul[b][c]) & ideal)


def radical_powers(tables):
    radical = frozenset(a for a in tables.all if power_in(tables, a, {0}))
    powers = [frozenset(tables.all)]
    while len(powers[-1]) > 1:
        powers.append(product_of(tables, powers[-1], radical))
    return powers


@each_small_ring
def test_rings(name):
    tables = tables_of(name)
    ring, ideals, powers = tables.ring, sorted(tables.ideals(), key=len), radical_powers(tables)
    heights = {}
    for I in ideals:
        heights[I] = max((height + 1 for J, height in heights.items() if J < I), default=0)
    assert ring.length() == heights[ideals[-1]]
    assert ring.loewy_length() == len(powers) - 1
    assert ring.is_reduced() == (len(powers[1]) == 1)
    assert ring.is_principal_ideal_ring() == (set(ideals) == set(map(frozenset, tables.mul)))
    assert ring.idempotents() == sorted((a for a in ring if a * a == a), key=lambda a: a.vector)

    def annihilator(ideal):
        return frozenset.intersection(*map(tables.annihilator, ideal))

    assert ring.is_gorenstein() == all(annihilator(annihilator(I)) == I for I in ideals)
    if not tables.is_local():
        for method in (ring.hilbert_function, ring.socle_dimension, ring.embedding_dimension):
            with pytest.raises(rl.InputError, match=r"not local.*local_factors"):
                method()
        return
    q = ring.order // len(powers[1])
    assert [q**h for h in ring.hilbert_function()] == [len(I) // len(J) for I, J in pairwise(powers)]
    assert ring.embedding_dimension() == [*ring.hilbert_function(), 0][1] == rl.betti_numbers(ring, 1)[1]
    assert q ** ring.socle_dimension() == len(annihilator(powers[1]))


def check_group(group, members, identity, operation):
    """Generators that reach every member, with orders whose product is the group's, are independent."""
    assert generated(identity, group.generators, operation) == set(members)
    assert [len(generated(identity, [g], operation)) for g in group.generators] == group.invariants
    assert set(group) == {a for a in group.ring if a in group} == set(members)
    assert group.order == len(members) and 1 not in group.invariants
    assert all(later % earlier == 0 for earlier, later in pairwise(group.invariants))
    assert pickle.loads(pickle.dumps(group)).generators == group.generators


@each_small_ring
def test_groups(name):
    tables = tables_of(name)
    ring, one = tables.ring, tables.index[tables.ring.one]
    check_group(ring.additive_group(), tables.elements, ring.zero, operator.add)
    units = [a for a, row in zip(tables.elements, tables.mul, strict=True) if one in row]
    check_group(ring.unit_group(), units, ring.one, operator.mul)


@each_small_ring
def test_ideals(name):
    tables = tables_of(name)
    ring, ideals = tables.ring, tables.ideals()
    for members in ideals:
        ideal = ring.ideal([tables.elements[a] for a in members])
        radical = {a for a in tables.all if power_in(tables, a, members)}
        outside = set(tables.all) - members
        divisors = {a for a in outside if any(tables.mul[a][b] in members for b in outside)}
        assert {tables.index[a] for a in ideal.radical()} == radical
        assert ideal.is_radical() == (radical == members)
        assert ideal.is_prime() == (bool(outside) and not divisors)
        assert ideal.is_primary() == (bool(outside) and divisors <= radical)
        assert ideal.is_maximal() == (sum(members < J for J in ideals) == 1)
        assert ideal.powers() == list(dict.fromkeys(ideal**n for n in range(8)))
        scalars = [a for a in ring if set(a.coefficients()) == {ring.one}]
        lines = [generated(ring.zero, [b, *(c * b for c in scalars)], operator.add) for b in ideal.basis]
        assert math.prod(map(len, lines)) == len(members)
        assert generated(ring.zero, set().union(*lines), operator.add) == set(ideal)


@each_small_ring
def test_elements(name):
    tables = tables_of(name)
    ring, powers, rng = tables.ring, radical_powers(tables), random.Random(name)
    for i, a in enumerate(tables.elements):
        assert a.additive_order() == len(generated(ring.zero, [a], operator.add))
        assert sum((c * monomial for monomial, c in a.coefficients().items()), ring.zero) == a
        assert set(a.coefficients()) <= set(ring.basis)
        assert {tables.index[b] for b in a.annihilator()} == tables.annihilator(i)
        own_powers = generated(a, [a], operator.mul)
        if ring.one in own_powers:
            assert a.multiplicative_order() == len(own_powers)
        else:
            with pytest.raises(rl.NotAUnitError):
                a.multiplicative_order()
        if ring.zero in own_powers:
            assert a.nilpotency_index() == len(own_powers)
        else:
            with pytest.raises(rl.InputError):
                a.nilpotency_index()
        if ring.is_local():
            assert a.valuation() == (sum(i in power for power in powers) - 1 if a else math.inf)
        for j in rng.choices(tables.all, k=3):
            b = tables.elements[j]
            assert a.divides(b) == (j in tables.mul[i])
            if a.divides(b):
                assert b.quotient(a) * a == b
            else:
                with pytest.raises(rl.InputError):
                    b.quotient(a)


@each_small_ring
def test_roots(name):
    tables = tables_of(name)
    ring, rng = tables.ring, random.Random(name)
    polynomials = [[], [0], [1], [0, 0, 1], [0, -1, 1], [-1, 0, 0, 0, 1], [0, 0, 0, 2]]
    for pool in (tables.elements, [*ring.radical(), ring.one]):
        for _ in range(4):
            f = rng.choices(pool, k=rng.randint(2, 6))
            a = rng.choice(tables.elements)
            polynomials += [f, [high - a * low for high, low in zip([0, *f], [*f, 0], strict=True)]]
    for f in polynomials:
        values = [0] * ring.order
        for c in (tables.index[ring(c)] for c in reversed(f)):  # Horner's rule, at every element at once.
            values = [tables.add[tables.mul[a][value]][c] for a, value in enumerate(values)]
        expected = [a for a, value in zip(tables.elements, values, strict=True) if value == 0]
        assert ring.roots(f) == sorted(expected, key=lambda a: a.vector), f


@pytest.mark.parametrize("text", ["GF(2^61 - 1)", "GF(2^20)", "GR(3^9,7)", "GF(32003)[x,y]/(x^3, y^2)"])
def test_roots_in_large_rings(text):
    ring, rng = rl.ring(text), random.Random(0)
    a, b, c = (ring.random_element(rng) for _ in range(3))
    assert ((a - b) * (b - c) * (a - c)).is_unit()
    assert set(ring.roots([-a * b * c, a * b + b * c + a * c, -a - b - c, 1])) == {a, b, c}


def test_the_forms_of_a_polynomial():
    import galois
    from sympy import Poly
    from sympy.abc import alpha, t, x

    R = rl.ring("GF(4)[x]/(x^2)")
    expected = R.roots(["alpha*x", "alpha + x", 1])
    for f in ("(t + x)(t + alpha)", (t + x) * (t + alpha), Poly((t + x) * (t + alpha), t)):
        assert R.roots(f) == expected == [R("alpha"), R("x")]
    assert R.roots(galois.Poly([1, 2], field=galois.GF(4))) == [R("alpha")]
    assert len(rl.ring("(Z/4)[x]/(x^2) x GF(3)").roots("u^2 - u + x")) == 4
    for text in ("x^2 + 1", "t + u", "xt + 1"):
        with pytest.raises(rl.InputError, match="new variable"):
            R.roots(text)


def test_too_many_roots_are_refused():
    assert rl.ring("Z/2^64").roots([-1, 0, 1]) == [1, 2**63 - 1, 2**63 + 1, 2**64 - 1]
    with pytest.raises(rl.LimitError, match="listing"):
        rl.ring("Z/2^64").roots([0, 0, 1])


@each_small_ring
def test_the_usual_zero_divisor_graph(name):
    tables = tables_of(name)
    divisors = [a for a in tables.all if a and len(tables.annihilator(a)) > 1]
    graph = rl.zero_divisor_graph(tables.ring)
    assert sorted(tables.index[a] for a in graph) == divisors
    edges = {frozenset(tables.index[a] for a in edge) for edge in graph.edges}
    assert edges == {frozenset((a, b)) for a, b in combinations(divisors, 2) if not tables.mul[a][b]}
    compressed = rl.zero_divisor_graph(tables.ring, compressed=True)
    assert len(compressed) == len({tables.annihilator(a) for a in divisors})
    assert set(map(frozenset, compressed.edges)) == set(map(frozenset, graph.subgraph(compressed).edges))


def leading_form_census(tables):
    """For each pair of degrees, how many pairs of elements have leading forms whose product is not 0."""
    powers = radical_powers(tables)
    degree = {a: sum(a in power for power in powers) - 1 for a in tables.all if a}
    return sorted(
        (degree[a], degree[b])
        for a in degree
        for b in degree
        if degree.get(tables.mul[a][b]) == degree[a] + degree[b]
    )


@each_small_ring
def test_the_associated_graded_ring(name):
    for factor in tables_of(name).ring.local_factors():
        graded = rl.associated_graded_ring(factor)
        assert graded.hilbert_function() == factor.hilbert_function() and graded.order == factor.order
        assert leading_form_census(Tables(graded)) == leading_form_census(Tables(factor))
        assert rl.associated_graded_ring(graded) == graded == rl.ring(str(graded))


@pytest.mark.parametrize(
    ("text", "numbers"),
    [
        ("GF(4)", [1, 0, 0, 0, 0]),
        ("Z/8", [1, 1, 1, 1, 1]),
        ("GR(4,2)[x]/(x^2)", [1, 2, 3, 4, 5]),  # A complete intersection has the series 1/(1 - t)^n.
        ("(Z/9)[x,y]/(x^2, y^2)", [1, 3, 6, 10, 15]),
        ("(Z/4)[x,y]/(2,x,y)^2", [1, 3, 9, 27, 81]),  # With M^2 = 0 it is 1/(1 - n*t).
        ("GF(4)[x,y,z]/(x*y, y*z, x*z, x^2 - y^2, y^2 - z^2)", [1, 3, 8, 21, 55]),  # 1/(1 - 3*t + t^2)
    ],
)
def test_betti_numbers(text, numbers):
    assert rl.betti_numbers(text, 4) == numbers and rl.betti_numbers(text, 0) == [1]


def test_dimension():
    dimensions = {"R_347": 34, "GF(8)": 1, "GF(4) x GF(16)": 3, "GF(4) x GF(8)": 5, "(Z/3)[x]/(x^2)": 2}
    assert {text: rl.ring(text).dimension for text in dimensions} == dimensions
    with pytest.raises(rl.InputError, match="length"):
        _ = rl.ring("Z/4").dimension


def test_substitution():
    R = rl.ring("GF(4)[x,y]/(x^2, y^2)")
    x, y = R.gens
    a = R("alpha + x + x*y")
    assert a.subs(x=0) == R("alpha") and a.subs({x: y, y: x}) == R("alpha + y + x*y")
    assert a.subs(alpha="alpha^2") == a + 1
    assert str(rl.direct_sum(R, "(Z/4)[x]/(x^2)")("(y + x, 1 + x)").subs(x=(0, 2))) == "(y, 3)"
    assert rl.ring("GF(4, 'w')")("w").subs(w="w^2") == rl.ring("GF(4)")("1 + alpha")
    S = rl.ring("GF(4)[t]/(t^4)")
    assert a.subs(x=S("t^2"), y=S("t^3")) == S("alpha + t^2")
    with pytest.raises(rl.InputError, match="violate a relation"):
        a.subs(x=1)
    with pytest.raises(rl.InputError, match="z is not a generator"):
        a.subs(z=1)


def test_the_local_rings_with_a_planar_zero_divisor_graph():
    """The literature lists 29 that are not fields. None has order 32."""
    rings = (entry.ring for entry in rl.atlas(range(2, 65), "local and not field"))
    orders = [ring.order for ring in rings if networkx.is_planar(rl.zero_divisor_graph(ring))]
    assert orders == [4] * 2 + [8] * 5 + [9] * 2 + [16] * 14 + [25] * 2 + [27] * 4
