"""Forgeries of the certificates that list no field, and of small witnesses, are refused."""

import json
import random
from dataclasses import replace
from itertools import product

import pytest

import ringlab as rl
from ringlab.certificates import witness as witness_module
from ringlab.certificates.coordinates import ChangeOfVariables
from ringlab.certificates.helly import DistributiveByElimination, DistributiveLattice, PrincipalRadical
from ringlab.certificates.monomial.dominance import LeadingTerms, check_dominance
from ringlab.certificates.valuation import Valuation
from ringlab.properties.dominance import find_dominance
from ringlab.verification.singular import singular_script
from tests.brute import Tables
from tests.certificates.test_checker import RINGS, accepted, changed, places
from tests.properties.test_large_fields import KINDS, PROPERTIES, assert_is_a_witness
from tests.verification.test_singular import needs_singular, passes

CIRCLE = "GF({})[x,y]/(x^2 + y^2, (x,y)^4)"


def refuses(certificate, ring, reason):
    with pytest.raises(rl.CertificateError, match=reason):
        certificate.check(ring)


def test_a_valuation_is_refused_where_the_form_splits():
    inert, split = rl.ring(CIRCLE.format(10007)), rl.ring(CIRCLE.format(10009))
    Valuation(inert.gens, (1, 1), 4).check(inert)
    refuses(Valuation(split.gens, (1, 1), 4), split, "have the product 0")
    field = rl.ring("GF(10009)")
    root = next(i for i in field if i * i == -1)
    refuses(Valuation(split.gens, (1, 1), 4, field, (field.one, root)), split, "has the value 0")


def test_a_valuation_with_false_parts_is_refused():
    ring = rl.ring(KINDS["cone"][0])
    true = rl.bergen_witness(ring).valuation
    x, y, _ = true.generators
    for change, reason in [
        ({"threshold": 3}, "is not 0"),
        ({"threshold": 5}, "below the threshold"),
        ({"weights": (1, 1, 2)}, "weight"),
        ({"weights": (1, 1, -1)}, "negative"),
        ({"weights": (1, 1)}, "one weight"),
        ({"generators": (x, y, x + y)}, "do not generate"),
        ({"values": (*true.values[:2], true.values[2] + 1)}, "break a relation"),
        ({"values": (true.field.one,) * 3}, "has the value 0"),
        ({"field": None}, "need a field"),
    ]:
        refuses(replace(true, **change), ring, reason)
    for text, reason in [("GF(32003)[t]/(t^9)", "not lie in a field"), ("GF(7)", "another characteristic")]:
        other = rl.ring(text)
        refuses(replace(true, field=other, values=(other.one,) * 3), ring, reason)


def test_a_change_of_variables_must_be_an_isomorphism():
    ring, model = rl.ring("GF(101)[x,y]/(x^2, y^2)"), rl.ring("GF(101)[s,t]/((s,t)^2)")
    x, y = ring.gens
    proof = rl.is_lineal(model).certificate
    refuses(ChangeOfVariables((x, y), model, proof), ring, "no homomorphism")
    refuses(ChangeOfVariables((x * y, x * y), model, proof), ring, "not bijective")
    refuses(ChangeOfVariables((x,), model, proof), ring, "one image")
    smaller = rl.ring("GF(101)[s]/(s^2)")
    refuses(ChangeOfVariables((x,), smaller, rl.is_lineal(smaller).certificate), ring, "not bijective")
    refuses(ChangeOfVariables((x, y), ring, rl.AnnihilatorChain((ring.one, ring.zero))), ring, "missing")


def test_an_elimination_finds_what_a_list_leaves_out():
    ring = rl.ring(CIRCLE.format(10009))
    x, _ = ring.gens
    elements = (ring.one, x, x**2, x**3, ring.zero)
    refuses(rl.AnnihilatorChain(elements, by_elimination=True), ring, "missing")
    refuses(DistributiveByElimination(elements), ring, "missing")
    ring = rl.ring("GF(10009)[x,y]/(x^2, y^2)")
    x, y = ring.gens
    refuses(DistributiveByElimination((x, y, x + y, x * y)), ring, "not distributive")
    with pytest.raises((rl.CertificateError, rl.UnverifiedError)):
        DistributiveByElimination((x, y, x * y)).check(ring)


@pytest.mark.parametrize("text", ["GF(101)[x,y]/(x^2, y^2)", "Z/101^3", "GF(2)[x,y]/(x^4, y^4)"])
@pytest.mark.parametrize("by_elimination", [None, True])
def test_a_chain_that_skips_the_maximal_ideal_is_refused(text, by_elimination):
    ring = rl.ring(text)
    refuses(rl.AnnihilatorChain((ring.one, ring.zero), by_elimination=by_elimination), ring, "missing")
    refuses(DistributiveLattice(()), ring, "missing")


def test_a_radical_must_be_principal():
    ring = rl.ring("GF(2)[x,y]/(x^2, y^2)")
    for a in ring:
        refuses(PrincipalRadical(a), ring, "does not generate")


@pytest.mark.parametrize("text", ["GF(2)[x,y]/(x^4, x^2*y, y^2)", "GF(3)[x,y]/(x^3, x*y, y^2)", "R_APX"])
def test_a_dominance_that_passes_is_matching(text):
    ring, rng = rl.ring(text), random.Random(0)
    tables, whole = Tables(ring), ring.algebra.unit_ideal
    true = set(find_dominance(ring, whole) or ())
    differences = list(product(range(-3, 4), range(-2, 3)))
    refused = 0
    for _ in range(150):
        forged = sorted(true.symmetric_difference(rng.sample(differences, rng.randint(1, 3))))
        try:
            check_dominance(ring.monomials, whole, forged)
        except rl.CertificateError:
            refused += 1
            continue
        partition = LeadingTerms(ring.monomials, whole, forged)
        cosets = {rl.Coset(a, rl.Ideal(ring, partition.differences_of(a.vector))) for a in ring}
        assert len(cosets) == partition.total()
        assert tables.is_matching([frozenset(tables.index[a] for a in coset) for coset in cosets])
    assert refused > 50


@pytest.mark.parametrize("name", ["cone", "shifted", "R_KNT"])
def test_a_witness_with_a_changed_level_is_refused(name):
    witness = rl.bergen_witness(KINDS[name][0])
    first, second, *rest = witness.records
    for records in [
        (first, *rest),
        (replace(first, classes=first.classes - 1), second, *rest),
        (replace(first, partition="discrete"), second, *rest),
        (first, replace(second, partition="discrete"), *rest),
        (replace(first, dominance=()), second, *rest),
    ]:
        gamma = witness.gamma // (first.classes * second.classes)
        for record in records[: len(records) - len(rest)]:
            gamma *= record.classes
        refuses(replace(witness, records=records, gamma=gamma), witness.ring, None)


@pytest.mark.parametrize("name", ["cone", "shifted", "conjugate planes", "node of characteristic p^5"])
def test_a_report_with_a_part_of_another_type_is_refused_without_a_crash(name):
    text = KINDS[name][0].replace("^4", "^3")
    data = json.loads(json.dumps(rl.classify(text, properties=PROPERTIES).to_dict()))
    paths = [path for path in places(data) if "certificate" in path[:-1]]
    for path in random.Random(0).sample(paths, 20):
        assert not accepted(changed(data, path, lambda parent, key: parent.__setitem__(key, 0.5))), path


@needs_singular
@pytest.mark.parametrize(
    ("name", "gap"),
    [
        ("cone", "valuation"),
        ("shifted", "change_of_variables"),
        ("-1 is a square", "change_of_variables"),
        ("conjugate planes", "holds every annihilator"),
        ("node of characteristic p^5", "distributive_by_elimination"),
        ("principal ideal ring", "principal_radical"),
        ("R_KNT", "bergen_witness"),
    ],
)
def test_the_singular_script_runs_and_names_what_it_leaves_out(name, gap):
    report = rl.classify(KINDS[name][0].replace("126", "66"), properties=PROPERTIES)
    assert passes(report)
    assert any("not checked" in line and gap in line for line in singular_script(report).splitlines())


@pytest.mark.parametrize("name", ["chain", "merged classes"])
def test_a_small_witness_is_checked_without_the_code_of_the_search(name, monkeypatch):
    witness = rl.bergen_witness(RINGS[name])
    assert_is_a_witness(witness)
    monkeypatch.delattr(witness_module, "CosetPartition")
    monkeypatch.delattr(witness_module, "check_matching")
    replace(witness).check(witness.ring)
    first, *rest = witness.records
    refuses(replace(witness, records=(replace(first, classes=1), *rest)), witness.ring, "classes")
    refuses(replace(witness, records=(first, *rest[1:])), witness.ring, "next ideal")
    refuses(replace(witness, gamma=1), witness.ring, "gamma")
    if name == "merged classes":
        refuses(replace(witness, records=(replace(first, merged=()), *rest)), witness.ring, "breaks the rule")
