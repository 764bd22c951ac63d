"""Each fast kernel against the general algebra on the same basis."""

import random
from itertools import pairwise

import pytest

import ringlab as rl
from ringlab.algebra.kernels import Large, Residues, Triangular
from ringlab.algebra.structure import Algebra
from ringlab.algebra.sums import Summands


def polynomial(rng, x, degree, *others):
    """A monic polynomial whose tail is empty, short, just too long to fold twice, or full."""
    top = rng.choice([0, 2, (degree + 3) // 2, (degree + 5) // 2, degree])
    terms = (f"{rng.randrange(10**6)}*{rng.choice(['1', *others])}*{x}^{i}" for i in range(min(top, degree)))
    return " + ".join([f"{x}^{degree}", *terms])


def text(seed):
    rng = random.Random(seed)
    m = [2, 3, 4, 27, 36, 2**32, 3329, 2**89 - 1, 5**40, 2**70 * 3][seed % 10]
    shape = seed // 10 % 6
    m = m if shape < 3 or m < 2**33 else 5
    if shape == 0:
        return f"(Z/{m})[x]/({polynomial(rng, 'x', rng.choice([17, 64, 130 if m < 100 else 20]))})"
    if shape == 1:
        return f"(Z/{m * 6})[x,y]/({polynomial(rng, 'x', 18)}, {m}*x^2, y - 2)"
    if shape == 2:
        base = rng.choice(["GF(4)", "GF(27)", "GR(8,3)", "GF(101^2)"])
        return f"{base}[x]/({polynomial(rng, 'x', 40, 'alpha')})"
    if shape == 3:
        return f"(Z/{m})[x,y]/({polynomial(rng, 'y', 9)}, {polynomial(rng, 'x', 9)} + y^3*x)"
    if shape == 4:
        return f"(Z/{m})[x,y,z]/(x^5 - 1, y^4 - 1, z^4 - 1)"
    return f"(Z/{m})[x,y]/(x^12, y^11, x^5*y^6)"


def general(algebra):
    return Algebra(algebra.zero_ideal, algebra.one, algebra.actions, algebra.steps)


@pytest.mark.parametrize("seed", range(90))
def test_products_and_inverses_are_those_of_the_general_algebra(seed):
    R, rng = rl.ring(text(seed)), random.Random(seed)
    fast, plain = R.algebra, general(R.algebra)
    assert isinstance(fast, Triangular)
    a, b = R.random_element(rng), R.random_element(rng)
    largest = -sum(R.element(v) for v in fast.unit_ideal.basis)
    for c in (a, largest, 1 + a * R.gens[0], R.zero):
        for d in (b, c):
            assert fast.multiply(c.vector, d.vector) == plain.multiply(c.vector, d.vector)
        if (inverse := fast.inverse(c.vector)) is None:
            assert plain.inverse(c.vector) is None
        else:
            assert inverse == plain.reduce(inverse) and plain.multiply(c.vector, inverse) == plain.one


@pytest.mark.parametrize(("m", "n"), [(2, 255), (2, 256), (3, 5000), (4, 300), (6, 5000), (2**16, 70)])
def test_no_lane_overflows(m, n):
    R = rl.ring(f"(Z/{m})[x]/(x^{n} - 1)")
    largest = R.element(R.algebra.space.from_entries((i, -1) for i in range(n)))
    assert largest * largest == -n * largest


@pytest.mark.parametrize("m", [2, 12, 49])
def test_residues(m):
    fast = rl.ring(f"Z/{m}").algebra
    plain = general(fast)
    assert isinstance(fast, Residues)
    for u in range(m):
        assert (fast.inverse(u), fast.integer(-u)) == (plain.inverse(u), plain.integer(-u))
        for v in range(m):
            for name in ("add", "subtract", "multiply", "scale", "power"):
                assert getattr(fast, name)(u, v) == getattr(plain, name)(u, v)


@pytest.mark.parametrize("m", [101, 36])
def test_a_high_power_from_one_matrix(m):
    R = rl.ring(f"(Z/{m})[x,y]/(x^10 - x*y^3, y^9 - x^2*y)")
    assert isinstance(R.algebra, Large) and not R.algebra.multiplies_quickly
    v = R.random_element(random.Random(0)).vector
    assert R.algebra.power(v, 54321) == general(R.algebra).power(v, 54321)


def test_a_long_chain_ring_has_the_layers_of_its_generator():
    R = rl.ring("GR(2^40,2)[x]/(x^24 - 2)")
    assert R.hilbert_function() == [1] * 960
    assert [(R("x") ** n * R("alpha + x")).valuation() for n in (0, 1, 500, 959)] == [0, 1, 500, 959]


@pytest.mark.parametrize("m", [1000, 2 * 7 * 9 * 13 * 31, 16 * 27 * 37 * 73])
def test_the_generators_of_a_unit_group_are_independent(m):
    group, members = rl.ring(f"Z/{m}").unit_group(), {1}
    for g, order in zip(group.generators, group.invariants, strict=True):
        assert g.multiplicative_order() == order
        members = {a * pow(int(g), e, m) % m for a in members for e in range(order)}
    assert len(members) == group.order == len(group.ring.units())
    assert all(b % a == 0 for a, b in pairwise(group.invariants))


def test_summands_do_their_own_arithmetic():
    R, rng = rl.ring("GF(3)[x]/(x^40) x GF(2^20) x (Z/2^50)[y]/(y^2, 4*y) x Z/35"), random.Random(0)
    fast, plain = R.algebra, general(R.algebra)
    assert isinstance(fast, Summands) and not fast.multiplies_quickly
    for _ in range(12):
        u, v = (R.random_element(rng).vector for _ in range(2))
        assert fast.multiply(u, v) == plain.multiply(u, v)
        assert (fast.power(u, 0), fast.power(u, 5)) == (plain.one, plain.power(u, 5))
        assert fast.inverse(u) == plain.inverse(u)
    assert fast.inverse(fast.integer(11)) == fast.integer(pow(11, -1, R.characteristic))
