"""Group rings, tensor products, idealizations, subrings, changes of field and rings from tables."""

import operator
import pickle
import random
import re
from contextlib import suppress
from itertools import product
from math import gcd, prod

import pytest

import ringlab as rl
from tests.rings.samples import each_small_ring, generated, tables_of


def from_operations(elements, add, mul):
    tables = ([[operation(a, b) for b in elements] for a in elements] for operation in (add, mul))
    return rl.ring_from_tables(*tables, elements=elements)


def added(u, v):
    return tuple(map(operator.add, u, v))


@each_small_ring
def test_shuffled_tables_give_the_ring_back(name):
    tables = tables_of(name)
    order = random.Random(name).sample(tables.all, len(tables.all))
    add, mul = ([[order.index(t[a][b]) for b in order] for a in order] for t in (tables.add, tables.mul))
    ring = rl.ring_from_tables(add, mul)
    element = pickle.loads(pickle.dumps(ring)).table_elements
    assert len(set(element.values())) == ring.order == tables.ring.order
    for a, b in product(tables.all, order[:8]):
        assert (element[a] + element[b], element[a] * element[b]) == (element[add[a][b]], element[mul[a][b]])


def broken_axioms(add, mul):
    n = range(len(add))
    triples = list(product(n, repeat=3))
    zeros = [z for z in n if all(add[z][a] == a for a in n)]
    holds = {
        "addition is not commutative": all(add[a][b] == add[b][a] for a, b, _ in triples),
        "addition has no identity": zeros,
        "no additive inverse": zeros and all(zeros[0] in row for row in add),
        "addition is not associative": all(add[add[a][b]][c] == add[a][add[b][c]] for a, b, c in triples),
        "multiplication is not commutative": all(mul[a][b] == mul[b][a] for a, b, _ in triples),
        "multiplication has no identity": any(all(row[a] == a for a in n) for row in mul),
        "distributive": all(mul[a][add[b][c]] == add[mul[a][b]][mul[a][c]] for a, b, c in triples),
        "multiplication is not associative": all(
            mul[mul[a][b]][c] == mul[a][mul[b][c]] for a, b, c in triples
        ),
    }
    return [axiom for axiom, held in holds.items() if not held]


def test_the_first_axiom_that_fails_is_named():
    rng, seen = random.Random(0), set()
    for _ in range(400):
        # A random commutative multiplication on GF(2)^3 with the identity 1, and perhaps a changed entry.
        xx, xy, yy = rng.choices(range(8), k=3)
        basic = [[1, 2, 4], [2, xx, xy], [4, xy, yy]]
        add, mul = [[a ^ b for b in range(8)] for a in range(8)], [[0] * 8 for _ in range(8)]
        for a, b, i, j in product(range(8), range(8), range(3), range(3)):
            if a >> i & b >> j & 1:
                mul[a][b] ^= basic[i][j]
        table, (a, b, c) = rng.choice([add, mul]), rng.choices(range(8), k=3)
        for i, j in [(a, b), (b, a)][: rng.randrange(3)]:
            table[i][j] = c
        broken = broken_axioms(add, mul)
        if broken:
            seen.add(broken[0])
            with pytest.raises(rl.InputError, match=broken[0]):
                rl.ring_from_tables(add, mul)
        else:
            assert rl.ring_from_tables(add, mul).order == 8
    assert len(seen) == 8


@pytest.mark.parametrize(
    ("base", "orders"), [("Z/4", [2]), ("GF(4)", [2]), ("GF(2)", [2, 3]), ("Z/2 x Z/3", [2]), ("Z/9", [])]
)
def test_group_rings(base, orders):
    R, group = rl.ring(base), list(product(*map(range, orders)))

    def convolution(u, v):
        total = dict.fromkeys(group, R.zero)
        for (g, a), (h, b) in product(zip(group, u, strict=True), zip(group, v, strict=True)):
            total[tuple(map(operator.mod, added(g, h), orders))] += a * b
        return tuple(total.values())

    expected = from_operations(list(product(R, repeat=len(group))), added, convolution)
    assert rl.is_isomorphic(rl.group_ring(R, orders), expected)


@each_small_ring
def test_tensor_products(name):
    R = tables_of(name).ring
    S = rl.ring("GR(4,2) x (Z/9)[x]/(x^2, 3*x)")
    pairs = product(R.additive_group().invariants, S.additive_group().invariants)
    assert (
        rl.tensor_product(R, S).order == rl.tensor_product(S, R).order == prod(gcd(*pair) for pair in pairs)
    )
    assert rl.is_isomorphic(rl.tensor_product("Z[g]/(g^2 - 1, 1080)", R), rl.group_ring(R, 2))


def test_the_ring_that_a_tensor_product_is_over():
    assert rl.is_isomorphic(rl.tensor_product("GF(4)", "GF(4)"), "GF(4) x GF(4)")
    assert rl.is_isomorphic(rl.tensor_product("GF(4)", "GF(8)"), "GF(64)")
    assert rl.tensor_product("GF(4)", "GF(4)", over="GF(4)") == rl.ring("GF(4)")


@pytest.mark.parametrize(
    ("text", "generators"),
    [
        ("Z/8", "2"),
        ("Z/6", "1"),
        ("Z/4", "0"),
        ("GF(2)[y,x]/(x^2, y^2)", "x"),
        ("(Z/4)[e]/(e^2, 2*e)", "2, e"),
        ("GF(4)[x]/(x^2)", "x"),
        ("Z/4 x GF(3)", "(2, 0)"),
    ],
)
def test_idealizations(text, generators):
    R = rl.ring(text)
    I = R.ideal(generators)
    expected = from_operations(
        list(product(R, I)), added, lambda u, v: (u[0] * v[0], u[0] * v[1] + v[0] * u[1])
    )
    assert rl.is_isomorphic(rl.idealization(I), expected)


def test_the_idealization_of_a_submodule():
    module = rl.Matrix("Z/4", [[2, 0], [0, 1]]).image()
    assert rl.is_isomorphic(rl.idealization(module), "(Z/4)[x,y]/((x,y)^2, 2*x)")


@each_small_ring
def test_subrings(name):
    tables, rng = tables_of(name), random.Random(name)
    R = tables.ring
    for generators in ([], rng.choices(tables.elements, k=1), rng.choices(list(R.radical()), k=2), R.gens):
        S = pickle.loads(pickle.dumps(rl.subring(R, generators)))
        members = generated(R.zero, generated(R.one, generators, operator.mul), operator.add)
        S.inclusion._check()
        assert set(map(S.inclusion, S)) == members and S.order == len(members)
        assert S.inclusion.images == tuple(dict.fromkeys(generators))


def test_the_names_in_a_subring():
    R = rl.ring("GF(4)[x,y]/(x^4, y^2)")
    S = rl.subring(R, "alpha, x^2, y")
    assert list(S.names) == ["alpha", "t", "y"] and S.dimension == 4
    assert rl.subring(R, R.ideal("y")).order == 2 * R.ideal("y").order
    assert rl.subring(R, {"u": "x^2"}) == rl.ring("GF(2)[u]/(u^2)")


@pytest.mark.parametrize(
    ("text", "field", "expected"),
    [
        ("GF(2)[x]/(x^2 + x + 1)", 4, "GF(4) x GF(4)"),
        ("GF(4)[x]/(x^2 + x + alpha)", 16, "GF(16) x GF(16)"),
        ("GF(4)[x]/(x^2 + x + alpha)", 64, "GF(64)[x]/(x^2 + x + alpha^21)"),
        ("GF(8, modulus=x^3 + x^2 + 1)[x]/(x^2, alpha^3 + alpha^2 + 1)", 64, "GF(64)[x]/(x^2)"),
        ("GF(2)[x,alpha]/(alpha^2 + alpha + 1, x^2)", 16, "GF(16)[x]/(x^2)"),
        ("GF(2)[alpha]/(alpha^2)", 4, "GF(4)[x]/(x^2)"),
        ("GF(4)[x,y]/(x^2 + y^3, x*y) x GF(2)", 3, "GF(3)[x,y]/(x^2 + y^3, x*y) x GF(3)"),
        ("GF(3)[x,y]/(x^2 - y^3, x*y)", 25, "GF(25)[x,y]/(x^2 - y^3, x*y)"),
        ("GF(2)[x,y]/(x^2 + y^2, x*y)", 3, "GF(3)[x,y]/(x^2 + y^2, x*y)"),
    ],
)
def test_changes_of_field(text, field, expected):
    assert rl.is_isomorphic(rl.change_field(text, field), expected)


@pytest.mark.parametrize(("p", "field"), [(2, 3), (3, 2), (3, 5), (5, 4), (2, 4)])
def test_equal_rings_stay_equal_over_another_field(p, field):
    rng, results, accepted = random.Random(p), {}, 0
    for _ in range(60):
        extra = [f"x^2 + ({rng.randint(-2, 2)})*y^2" for _ in range(rng.randint(1, 2))]
        ring = rl.ring(f"GF({p})[x,y]/(x*y, y^3, {', '.join(extra)})")
        with suppress(rl.InputError):
            changed = rl.change_field(ring, field)
            accepted += 1
            assert results.setdefault(ring, changed) == changed
    assert accepted > len(results) > 1


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: rl.group_ring("Z/4", [0]), "1 or more"),
        (lambda: rl.group_ring("Z/4", "C2"), "as a list"),
        (lambda: rl.group_ring("Z/4", [2, 2], names="a"), "each needs one name"),
        (lambda: rl.tensor_product("Z/4", "Z/9"), "zero ring"),
        (lambda: rl.tensor_product("GF(4)", "GF(2)", over="GF(4)"), "on both sides"),
        (lambda: rl.idealization(rl.ring("Z/4")), "R.ideal(1)"),
        (lambda: rl.subring("Z/4", {"no name": 2}), "cannot name a variable"),
        (lambda: rl.subring("Z/4 x Z/4", (2, 0)), "as a list"),
        (lambda: rl.change_field("Z/4", 4), "not prime"),
        (lambda: rl.change_field("GF(2)[x,y]/(x^2 + y^2, x*y, x^2 - y^2)", 3), "give different rings"),
        (lambda: rl.change_field("GF(4)[x]/(x^2 + alpha)", 8), "no subfield"),
        (lambda: rl.change_field("R_APX", "Z/4"), "not a field"),
        (lambda: rl.ring_from_tables([[0]], [[0]]), "zero ring"),
        (lambda: rl.ring_from_tables([[1, 2], [2, 1]], [[1, 1], [1, 2]]), "elements="),
        (lambda: rl.ring_from_tables([[0, 1], [1, 0]], [[0]]), "2 by 2"),
        (lambda: rl.ring_from_tables([[0, 1], [1, 0]], [[0, 0], [0, 1]], elements=[0, 0]), "distinct"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(rl.InputError, match=re.escape(message)):
        call()
