"""One suite for every family of rings. A new family needs only a line in FAMILIES."""

import pickle
import random
import re
from functools import partial
from itertools import islice, product
from math import prod
from unittest.mock import patch

import pytest

import ringlab as rl
from tests.brute import Tables


def fiber(left, right, target, *images):
    maps = (
        rl.Homomorphism(rl.ring(side), rl.ring(target), given)
        for side, given in zip((left, right), images, strict=True)
    )
    return rl.fiber_product(*maps)


def general(text):
    """The ring without the kernel that its shape would get."""
    with patch("ringlab.algebra.quotient.fastest_algebra", lambda algebra, *_: algebra):
        return rl.ring(text)


KERNELS = ["GF(2^20)", "(Z/36)[x]/(x^12 + 6*x^11 - 1)", "GR(27,2)[x]/(x^20 + alpha*x^19 + 3*x)"]
FAMILIES = {
    "prime field": lambda: rl.ring("GF(5)"),
    "Z/m": lambda: rl.ring("Z/36"),
    "Z/m past 64 bits": lambda: rl.ring(f"Z/{2**70 * 3**45}"),
    "GF(q)": lambda: rl.ring("GF(8)"),
    "Galois ring": lambda: rl.ring("GR(4,2)"),
    "over GF(q)": lambda: rl.ring("GF(4)[u]/(u^2 + alpha*u)"),
    "not monic": lambda: rl.ring("(Z/4)[x,y]/(x^2 + 2*y, 2*x, y^2 + x*y, y^3)"),
    "over Z": lambda: rl.ring("Z[x]/(x^2 + 1, 10)"),
    "monomial": lambda: rl.monomial_ring(3, "y x", zero=[(2, 0), (1, 1), (0, 3)]),
    "large monomial": lambda: rl.ring("R_347"),
    "past the table": lambda: rl.ring("GF(3)[x,y]/(x^10 - y, y^9 - x*y^3)"),
    "Z/m, general kernel": lambda: general("Z/36"),
    **{f"{text}, fast kernel": partial(rl.ring, text) for text in KERNELS},
    **{f"{text}, general kernel": partial(general, text) for text in KERNELS},
    "direct sum": lambda: rl.direct_sum("Z/4", "GF(2)[x]/(x^2)", "Z/6"),
    "direct sum, fast kernel": lambda: rl.ring(f"Z/{2**200} x GF(3^11) x (Z/4)[x]/(x^2, 2*x)"),
    "quotient": lambda: (R := rl.ring("(Z/8)[x]/(x^3)")) / R.ideal("2*x + 4", "x^2"),
    "quotient of a sum": lambda: rl.ring("Z/8 x GF(3) x Z/9").quotient((4, 1, 0)),
    "fiber product": lambda: fiber("Z/8", "GF(2)[x]/(x^3)", "GF(2)", [], [0]),
    "fiber product of sums": lambda: fiber("Z/4 x Z/3", "(Z/4)[x]/(x^2)", "Z/4", [1, 0], [2]),
    "group ring": lambda: rl.group_ring("Z/4", [3]),
    "tensor product": lambda: rl.tensor_product("GF(4) x Z/9", "GR(4,2) x GF(3)"),
    "idealization": lambda: rl.idealization(rl.ring("(Z/4)[x]/(x^2, 2*x)").maximal_ideal()),
    "subring": lambda: rl.subring("Z/8 x GF(2)[x]/(x^4)", ["(2, x^2)", "(0, x^3)"]),
    "changed field": lambda: rl.change_field("GF(2)[x]/(x^2 + x + 1)", 4),
    "from tables": lambda: rl.ring_from_tables(
        (R := rl.ring("Z[i]/(6)")).addition_table(), R.multiplication_table()
    ),
    "graded ring": lambda: rl.associated_graded_ring("GR(4,2)[x]/(x^2 - 2, 2*x)"),
}


@pytest.fixture(scope="module", params=FAMILIES)
def ring(request):
    return FAMILIES[request.param]()


@pytest.fixture
def sample(ring):
    rng = random.Random(0)
    small = [ring.random_element(rng) * a for a in ring.radical().generators]
    return [ring.zero, ring.one, *ring.gens, *small, *(ring.random_element(rng) for _ in range(2))]


def test_axioms(ring, sample):
    for a, b, c in random.Random(0).sample(list(product(sample, repeat=3)), 30):
        assert (a + b) + c == a + (b + c) and a + b == b + a and a - b + b == a
        assert (a * b) * c == a * (b * c) and a * b == b * a and a * (b + c) == a * b + a * c
    for a in sample:
        assert a * 1 == a + 0 == a and a**3 == a * a * a and 3 * a == a + a + a and 1 - a == -(a - 1)
    assert ring(ring.characteristic) == 0 != ring.one


def with_subscripts(thing):
    """LaTeX writes the name e1 as it writes e_1."""
    return re.sub(r"\b([a-z])([0-9])", r"\1_\2", str(thing))


def test_text_sympy_and_pickle_come_back(ring, sample):
    copy = pickle.loads(pickle.dumps(ring))
    assert copy == rl.ring(str(ring)) == ring and hash(copy) == hash(ring)
    typeset = rl.ring(ring.latex())
    assert typeset == rl.ring(with_subscripts(ring))
    for a in sample:
        assert rl.ring(str(ring))(str(a)) == ring(a.to_sympy()) == a
        assert typeset(a.latex()) == typeset(with_subscripts(a))
        for thing in (a, ring.ideal(a), 1 + ring.ideal(a)):
            assert {pickle.loads(pickle.dumps(thing))} == {thing}


def test_elements_are_immutable(ring):
    with pytest.raises(AttributeError):
        ring.one.vector = 0


def test_units(ring, sample):
    for a in sample:
        assert a.is_unit() == (ring.annihilator(a).order == 1)
        assert a.is_nilpotent() == (a in ring.radical())
        if a.is_unit():
            assert a * a.inverse() == a**-2 * a * a == a / a == 1
        else:
            with pytest.raises(rl.NotAUnitError, match="not a unit"):
                a.inverse()


def test_ideals(ring, sample):
    for a, b in zip(sample, sample[::-1], strict=True):
        I, J = ring.ideal(a), ring.ideal(b)
        assert I.order * ring.annihilator(a).order == ring.order
        assert (I + J).order * (I & J).order == I.order * J.order
        assert I * J == ring.ideal(a * b) <= I & J <= I <= I.colon(J) and I.colon(J) * J <= I
        assert ring.ideal(*(I + J).generators) == I + J and I.is_principal()
        assert ((a + J) & (b + I)) == (a + b) + (I & J)
        if not a.is_unit():
            projection = ring.projection(a)
            assert projection.kernel == I and projection.target.order * I.order == ring.order
            assert projection(b * b + 1) == projection(b) ** 2 + 1
            assert rl.ring(str(projection.target)) == projection.target


def test_local_factors(ring, sample):
    parts = ring.decomposition()
    assert prod(factor.order for factor in ring.local_factors()) == ring.order
    assert ring.is_local() == (len(parts.factors) == 1)
    for factor in parts.factors:
        assert factor.is_local() and factor.residue_field().is_field()
        assert (factor.socle() * factor.maximal_ideal()).order == 1
    for a, b in zip(sample, sample[::-1], strict=True):
        assert parts.join(parts.split(a)) == a
        assert parts.split(a * b) == tuple(x * y for x, y in zip(parts.split(a), parts.split(b), strict=True))


def test_everyday_invariants(ring, sample):
    units, factors = ring.unit_group(), ring.local_factors()
    assert ring.additive_group().order == ring.order and ring.additive_group().exponent == ring.characteristic
    assert units.order == prod(factor.order - factor.maximal_ideal().order for factor in factors)
    assert [g.multiplicative_order() for g in units.generators] == units.invariants
    assert ring.length() == sum(sum(factor.hilbert_function()) for factor in factors)
    assert ring.roots([0, -1, 1]) == ring.idempotents()
    A = rl.Matrix(ring, [sample[-2:], sample[-4:-2]])
    assert (A @ A).det() == A.det() ** 2 and A.kernel().order * A.image().order == ring.order**2


def test_listing(ring):
    first = list(islice(ring, 300))
    assert len(set(first)) == min(ring.order, 300)
    if ring.order > 300:
        with pytest.raises(rl.LimitError, match="listing"):
            ring.multiplication_table()
        return
    tables, ideals = Tables(ring), ring.ideals()
    sets = [frozenset(tables.index[a] for a in ideal) for ideal in ideals]
    assert sorted(map(sorted, sets)) == sorted(map(sorted, tables.ideals()))
    principal = {frozenset(row) for row in tables.mul}
    assert [ideal.is_principal() for ideal in ideals] == [members in principal for members in sets]
    assert (ring.is_field(), ring.is_local(), ring.is_chain()) == (
        tables.is_field(),
        tables.is_local(),
        tables.is_chain(),
    )
    assert {
        frozenset(tables.index[b] for b in ideal) for _, ideal in rl.annihilators(ring)
    } == tables.annihilators


def test_classification_is_verified(ring):
    report = rl.classify(ring)
    assert not report.undecided()
    rl.verify(report.to_dict())
    assert pickle.loads(pickle.dumps(report)) == report


def test_systems(ring, sample):
    a = sample[-1]
    text = f"ring: {ring}\ncrisp: p = {a}\n({a})*p + q = 0\nq = -({a * a})\nweight 2: q = 1 - ({a * a})"
    assert rl.solve(rl.System.parse(text)).cost == 2


@pytest.mark.parametrize("modulus", range(2, 65))
def test_small_moduli(modulus):
    ring = rl.ring(f"Z/{modulus}")
    assert [str(ring(a) * ring(7)) for a in range(modulus)] == [str(7 * a % modulus) for a in range(modulus)]
    assert len(ring.ideals()) == sum(modulus % d == 0 for d in range(1, modulus + 1))


@pytest.mark.parametrize(
    "text",
    ["Z/360", "GF(2)[x,y]/(x^3, y^2)", "(Z/4)[x,y,z,u,v]/((2,x,y,z,u,v)^2)", "Z/3 x GF(2)[a,b,c,d,e]/m^2"],
)
def test_the_principal_ideals_are_the_sets_of_multiples(text):
    ring = rl.ring(text)
    found = ring.principal_ideals()
    assert {frozenset(ideal) for ideal in found} == {frozenset(a * r for r in ring) for a in ring}
    assert len(set(found)) == len(found) and found == sorted(found, key=len)
