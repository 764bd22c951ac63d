import random
from itertools import islice, product
from math import prod

import pytest

import ringlab as rl
from benchmarks.classify import disguised
from ringlab.certificates.derivation import DerivationStep
from ringlab.properties.bergen import witness_or_derivation
from ringlab.properties.closure import Closure
from ringlab.properties.derivations import derivation
from tests.brute import Tables, random_ring

NOT_BERGEN = "GF(2)[x,y,z]/(x^2+x*y+y^2, y*z, z^2, x^3, x^2*y)"
# x is with x + y, so x^2 is with x^2 + y^2, which no multiple of y by x shows.
SQUARES_DIFFER = "(Z/4)[x,y]/(2*y, 2*x^2, y^3, x*y^2, x^2*y, x^3)"


def ring_of_quadrics(rng, variables):
    """M^3 = 0, with a staircase of zero products and random relations. Many are lineal and not Bergen."""
    names = "xyzuvw"[:variables]
    cut = sorted((rng.randint(1, variables) for _ in names), reverse=True)
    live = {
        f"{names[i]}*{names[j]}": j < cut[i] and i < cut[j] for j in range(variables) for i in range(j + 1)
    }
    pool = [monomial for monomial in live if live[monomial]]
    relations = [monomial for monomial in live if not live[monomial]]
    relations += ["+".join(rng.choices(pool, k=rng.randint(2, 5))) for _ in range(rng.randint(1, 3))]
    return rl.ring(f"GF(2)[{','.join(names)}]/(({','.join(names)})^3, {', '.join(relations)})")


def lineal_ring(seed):
    """A small lineal ring in which some classes have to be merged."""
    rng = random.Random(seed)
    while True:
        ring = ring_of_quadrics(rng, 3) if seed % 2 else random_ring(rng, rng.choice([2, 3, 4, 4, 8]))
        if ring.order <= 256 and rl.is_lineal(ring):
            closure = Closure(ring, rl.annihilator_chain(ring).members(), ring.algebra.unit_ideal)
            if closure.contradiction or any(closure.partition.merged):
                return ring


def numbered(tables, members):
    return frozenset(tables.index[a] for a in members)


@pytest.mark.parametrize("seed", [*range(8), NOT_BERGEN, SQUARES_DIFFER])
def test_the_closure_of_any_ideal_is_the_finest_partition(seed):
    ring = rl.ring(seed) if isinstance(seed, str) else lineal_ring(seed)
    tables, chain, rng = Tables(ring), rl.annihilator_chain(ring).members(), random.Random(seed)
    nonunits = list(ring.maximal_ideal())[1:]
    for ideal in [
        ring.ideal(1),
        ring.maximal_ideal(),
        *(ring.ideal(rng.choices(nonunits, k=2)) for _ in range(3)),
    ]:
        closure = Closure(ring, chain, ideal.span)
        expected = tables.finest_partition(numbered(tables, ideal))
        assert (expected is None) == bool(closure.contradiction)
        if expected is None:
            derivation(closure).check(ring)
            continue
        partition = closure.partition
        found = [c for layer in range(1, len(partition.parts)) for c in partition.classes(layer)]
        cosets = {numbered(tables, ring.element(v) + rl.Ideal(ring, span)) for v, span in found}
        assert cosets | {frozenset([0])} == expected
        assert partition.total() == len(expected)


@pytest.mark.parametrize(
    "seed",
    [
        *range(20, 25),
        "Z/16",
        "GF(3)[x,y]/(x^3, x*y, y^2)",
        "GF(4)[x,y]/(x,y)^2",
        "GF(2)[x,y]/(x^4, x^2*y, y^2)",
    ],
)
def test_a_witness_meets_the_definition(seed):
    ring = rl.ring(seed) if isinstance(seed, str) else lineal_ring(seed)
    tables = Tables(ring)
    is_bergen = tables.is_bergen()
    assert bool(rl.is_bergen(ring)) == is_bergen
    if not is_bergen:
        return
    witness = rl.bergen_witness(ring)
    witness.check(ring)
    assert witness.gamma == prod(len(list(level.cosets())) for level in witness.levels)
    assert witness.levels[0].ideal.order == ring.order and witness.levels[-1].next_ideal.order == 1
    for level in witness.levels:
        cosets = list(level.cosets())
        classes = [numbered(tables, coset) for coset in cosets]
        assert sorted(a for members in classes for a in members) == sorted(numbered(tables, level.ideal))
        assert tables.is_matching(classes)
        for coset in cosets:
            assert coset.ideal <= level.next_ideal < level.ideal
            assert all(level.class_of(a) == coset for a in coset)
        for r, coset in product(ring.gens, cosets):
            assert all(r * a in level.multiply(r, coset) for a in coset)


@pytest.mark.parametrize(("ring", "gamma"), [("Z/4", 6), ("Z/8", 24), ("GF(5)", 5)])
def test_gamma(ring, gamma):
    assert rl.bergen_witness(ring).gamma == gamma


def test_differences_that_generate_their_ideal_refute_bergen():
    ring = rl.ring("R_APX")
    x, y = ring.gens
    steps = (DerivationStep(x, x + y, "cancel", r=x), DerivationStep(y, x + y, "cancel", r=y))
    rl.Derivation(ring.ideal(x, y), steps).check(ring)
    for ideal, some in [(ring.ideal(x, y), steps[:1]), (ring.ideal(1), steps)]:
        with pytest.raises(rl.CertificateError, match="do not generate the ideal"):
            rl.Derivation(ideal, some).check(ring)


def test_the_mergers_of_a_top_layer_are_derived():
    """The steps that a stall would cite are all valid. Here they fall short of generating the ideal."""
    cases = []
    for seed in range(30):
        ring = ring_of_quadrics(random.Random(seed), 5)
        chain = rl.annihilator_chain(ring).members() if rl.is_lineal(ring) else []
        for closure in (Closure(ring, chain, member) for member in chain[2:]):
            if not closure.contradiction and closure.partition.merged[-1]:
                cases.append((ring, closure))
    assert cases
    for ring, closure in cases:
        proof = derivation(closure)
        assert ring.ideal([step.a - step.b for step in proof.steps]).span == closure.partition.differences()
        with pytest.raises(rl.CertificateError, match="do not generate the ideal"):
            proof.check(ring)


@pytest.mark.parametrize(
    "ring",
    [NOT_BERGEN, "monomial_not_bergen", rl.catalog()["monomial_not_bergen"].over(3)],
    ids=["128", "78", "78 over GF(3)"],
)
def test_lineal_rings_that_are_not_bergen(ring):
    report = rl.classify(ring, properties=["lineal", "bergen"])
    assert report["lineal"]
    proof = report["bergen"].certificate
    proof.check(rl.ring(ring))
    assert isinstance(proof, rl.Derivation) and len(proof.steps) < 40


@pytest.mark.parametrize("name", ["R_KNT", "R_347"])
def test_a_change_of_variables_changes_no_class(name):
    plain, hidden = rl.ring(name), rl.ring(disguised(name))
    assert hidden.order == plain.order and hidden.monomials is None
    counts = [[level.classes for level in rl.bergen_witness(ring).levels] for ring in (plain, hidden)]
    assert counts[0] == counts[1]


@pytest.mark.parametrize(
    "ring", ["R_KNT", "R_347", rl.catalog()["R_347"].over(3)], ids=["KNT", "347", "347 over GF(3)"]
)
def test_large_witnesses_match_on_random_elements(ring):
    ring, rng = rl.ring(ring), random.Random(0)
    witness = rl.bergen_witness(ring)

    def sparse():
        return sum(rng.choices(ring.basis, k=rng.randint(1, 3)))

    for level in islice(witness.levels, 0, None, 4):
        for _ in range(150):
            a, r = rng.choice(level.ideal.generators) * sparse(), sparse()
            own = level.class_of(a)
            near = a + rng.choice([*own.ideal.generators, *level.ideal.generators]) * rng.choice(
                [1, sparse()]
            )
            if near in own or r * a:
                assert (near in own) == (r * near in level.class_of(r * a))


def test_the_general_method_agrees_with_weights():
    ring = rl.monomial_ring(2, "x y z", weights=[2, 3, 4], threshold=11)
    assert rl.bergen_witness(ring).weights
    general = witness_or_derivation(ring, rl.annihilator_chain(ring))
    general.check(ring)
    assert general.facts() == {"bergen": True}


def test_refusals():
    with pytest.raises(rl.InputError, match="not Bergen"):
        rl.bergen_witness("R_APX")
    with pytest.raises(rl.InputError, match="not in this level"):
        rl.bergen_witness("Z/8").levels[1].class_of(1)
    with pytest.raises(rl.UndecidedError, match="time limit"):
        rl.bergen_witness("R_KNT", time_limit=0)


@pytest.mark.parametrize(("name", "top", "gamma"), [("R_KNT", 31, 1.29e25), ("R_347", 40, 1.3e37)])
def test_the_witness_is_no_larger_than_that_of_the_appendix(name, top, gamma):
    for ring in (rl.ring(name), rl.ring(disguised(name))):
        witness = rl.bergen_witness(ring)
        witness.check(ring)
        assert witness.levels[0].classes <= top and witness.gamma <= gamma


@pytest.mark.parametrize("order", [16, 27, 32, 64, 81])
def test_coarsening_keeps_the_ideals_and_the_matching(order, monkeypatch):
    rings = [entry.ring for entry in rl.atlas(order, "bergen and not chain")][::3]
    coarse = [witness_or_derivation(ring, rl.annihilator_chain(ring)) for ring in rings]
    monkeypatch.setattr("ringlab.properties.bergen.coarsen", lambda closure, floor: None)
    fine = [witness_or_derivation(ring, rl.annihilator_chain(ring)) for ring in rings]
    assert any(new.gamma < old.gamma for new, old in zip(coarse, fine, strict=True))
    for ring, new, old in zip(rings, coarse, fine, strict=True):
        tables = Tables(ring)
        for level, before in zip(new.levels, old.levels, strict=True):
            cosets = list(level.cosets())
            assert level.ideal == before.ideal and len(cosets) == level.classes <= before.classes
            assert tables.is_matching([frozenset(tables.index[a] for a in coset) for coset in cosets])
            assert all(coset.ideal <= level.next_ideal for coset in cosets)
