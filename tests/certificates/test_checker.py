import copy
import json
import random
from functools import cache

import pytest

import ringlab as rl
from benchmarks.classify import disguised
from ringlab.certificates.helly import DistributiveAnnihilators, DistributiveLattice
from ringlab.certificates.implications import GENERAL
from ringlab.properties.bergen import graded_witness
from tests.brute import Tables
from tests.fuzzing import mutated
from tests.reference import DATA

RINGS = {
    "chain": "Z/8",
    "merged classes": "(Z/4)[x,y]/(2*y, 2*x^2, y^3, x*y^2, x^2*y, x^3)",
    "graded": "GF(2)[x,y]/(x^3, x*y, y^2)",
    "derivation": "GF(2)[x,y,z]/(x^2+x*y+y^2, y*z, z^2, x^3, x^2*y)",
    "fiber": "(Z/8)[x]/(2*x, x^3)",
    "tangle": "(Z/4)[x]/(x^2)",
    "factors": "GF(2)[x,y]/(x,y)^2 x Z/3",
}


@cache
def stored(name):
    return json.dumps(rl.classify(RINGS[name]).to_dict())


def places(data, path=()):
    yield path
    if isinstance(data, dict | list):
        for key in data if isinstance(data, dict) else range(len(data)):
            yield from places(data[key], (*path, key))


def changed(data, path, change):
    data = parent = copy.deepcopy(data)
    for key in path[:-1]:
        parent = parent[key]
    change(parent, path[-1])
    return data


def accepted(data):
    try:
        rl.verify(data)
    except rl.CertificateError:
        return False
    return True


@pytest.mark.parametrize("name", RINGS)
def test_a_changed_answer_or_bound_is_rejected(name):
    data = json.loads(stored(name))
    assert accepted(data)
    for key, verdict in data["properties"].items():
        other = {"yes": "no", "no": "yes"}[verdict["answer"]]
        for field, value in [("answer", other), ("certificate", None)]:
            assert not accepted(
                changed(data, ("properties", key, field), lambda d, k, v=value: d.update({k: v}))
            )
    for key, values in [
        ("approximable", ["yes", "no", "open"]),
        ("factor_at_least", [3]),
        ("factor_at_most", [2, 3]),
    ]:
        for value in set(values) - {data["complexity"][key]}:
            assert not accepted(changed(data, ("complexity", key), lambda d, k, v=value: d.update({k: v})))
    assert not accepted({**data, "order": data["order"] * 2})


def holds(certificate, tables):
    """Whether a certificate that passed is true, by the definitions."""
    ring = tables.ring
    if isinstance(certificate, rl.BergenWitness):
        return all(
            tables.is_matching([frozenset(tables.index[a] for a in coset) for coset in level.cosets()])
            and all(coset.ideal <= level.next_ideal for coset in level.cosets())
            for level in certificate.levels
        )
    if isinstance(certificate, rl.AnnihilatorChain | DistributiveAnnihilators):
        return {tables.annihilator(tables.index[a]) for a in certificate.elements} == tables.annihilators
    if isinstance(certificate, DistributiveLattice):
        listed = [frozenset(tables.all), *(tables.annihilator(tables.index[a]) for a in certificate.elements)]
        meets = (
            frozenset.intersection(*(B for B in listed if A <= B)) for A in tables.annihilators if len(A) > 1
        )
        return tables.is_helly() and set(meets) | {frozenset([0])} == tables.annihilators
    if isinstance(certificate, rl.MagicSquare):
        a, b, c, d = certificate.a, certificate.b, certificate.c, certificate.d
        return a * b == c * d == 0 and a * d != 0 and b * c != 0
    if isinstance(certificate, rl.Tangle):
        A, B, C = (set(ring.annihilator(x)) for x in (certificate.a, certificate.b, certificate.c))
        C = {certificate.d + c for c in C}
        return bool(A & C and B & C and not A & B & C)
    return True


@pytest.mark.parametrize("name", RINGS)
def test_what_passes_with_one_part_changed_is_still_true(name):
    ring, rng, rejected = rl.ring(RINGS[name]), random.Random(0), 0
    tables = Tables(ring)

    def alter(parent, key):
        value = parent[key]
        if isinstance(value, str):
            parent[key] = rng.choice(
                [str(ring.random_element(rng)), f"{value} + {rng.choice(ring.basis)}", "0"]
            )
        elif isinstance(value, int):
            parent[key] += rng.choice([-1, 1])
        else:
            del parent[key]

    for key in ("bergen", "lineal", "helly"):
        original = json.loads(stored(name))["properties"][key]["certificate"]
        paths = list(places(original))[1:]
        for path in rng.choices(paths, k=40):
            try:
                certificate = rl.Certificate.from_dict(changed(original, path, alter), ring)
                certificate.check(ring)
            except rl.CertificateError:
                rejected += 1
            else:
                assert holds(certificate, tables), path
    assert rejected > 30


def test_a_witness_needs_each_of_its_merged_classes():
    ring = rl.ring("R_347")
    data = rl.bergen_witness(ring).to_dict()
    faults = []
    for index in range(len(data["levels"][0]["merged"])):
        without = rl.Certificate.from_dict(changed(data, ("levels", 0, "merged", index), list.pop), ring)
        # A class that no rule forces, and that only lowers γ, is missed in the count.
        with pytest.raises(rl.CertificateError, match=r"breaks the rule|level 0 has \d+ classes") as caught:
            without.check(ring)
        faults.append(str(caught.value))
    assert sum("breaks the rule" in fault for fault in faults) > len(faults) / 2


def test_each_step_of_a_derivation_is_checked():
    ring = rl.ring(RINGS["derivation"])
    data = rl.is_bergen(ring).certificate.to_dict()
    for index in range(len(data["steps"])):
        with pytest.raises(rl.CertificateError, match=f"step {index + 1} does not follow"):
            wrong = changed(data, ("steps", index, "b"), lambda step, key: step.update({key: "1"}))
            rl.Certificate.from_dict(wrong, ring).check(ring)


@pytest.mark.parametrize(
    ("made_for", "other"),
    [
        ("GF(2)[x,y]/(x^3, x*y, y^2)", "GF(2)[x,y]/(x^2, y^2)"),
        ("GF(2)[x,y]/(x^2, y^2)", "GF(2)[x,y]/(x^3, x*y, y^2)"),
        ("GF(2)[x,y,z]/(x^2+x*y, y*z, z^2, (x,y,z)^3)", RINGS["derivation"]),
        (RINGS["derivation"], "GF(2)[x,y,z]/(x^2+x*y, y*z, z^2, (x,y,z)^3)"),
        ("Z/8", "Z/4 x Z/2"),
    ],
)
def test_a_certificate_for_another_ring_is_rejected(made_for, other):
    report, ring = rl.classify(made_for), rl.ring(other)
    truth = rl.classify(ring)
    wrong = [name for name in GENERAL if truth[name].answer != report[name].answer]
    assert wrong
    for name in wrong:
        data = truth.to_dict()
        data["properties"][name] = report[name].to_dict()
        assert not accepted(data)
        with pytest.raises(rl.CertificateError):
            report[name].certificate.check(ring)


@pytest.mark.parametrize("name", ["R_KNT", "double_hole_free"])
def test_a_large_list_of_annihilators_needs_each_member(name):
    ring = rl.ring(disguised(name))
    certificate = rl.is_helly(ring).certificate
    certificate.check(ring)
    for index in range(1, len(certificate.elements) - 1):
        fewer = certificate.elements[:index] + certificate.elements[index + 1 :]
        with pytest.raises(rl.CertificateError, match="missing"):
            type(certificate)(fewer).check(ring)


def test_helly_by_all_triples():
    def listed(ring):
        return DistributiveAnnihilators(tuple(a for a, _ in rl.annihilators(ring)))

    helly, tangled = rl.ring(RINGS["fiber"]), rl.ring(RINGS["tangle"])
    listed(helly).check(helly)
    with pytest.raises(rl.CertificateError, match="missing"):
        DistributiveAnnihilators(listed(helly).elements[:-1]).check(helly)
    with pytest.raises(rl.CertificateError, match="not distributive"):
        listed(tangled).check(tangled)
    with pytest.raises(rl.CertificateError, match="distributive"):
        DistributiveLattice(listed(tangled).elements).check(tangled)


def test_weights_keep_the_order_of_their_own_ring():
    ring, swapped = rl.ring("GF(2)[x,y]/(x^4, x^2*y, y^2)"), rl.ring("GF(2)[y,x]/(x^4, x^2*y, y^2)")
    rl.bergen_witness(ring).check(swapped)
    with pytest.raises(rl.CertificateError, match="do not separate"):
        graded_witness(ring, (2, 1)).check(swapped)


def test_objects_made_by_a_user():
    x, y = rl.ring("R_APX").gens
    rl.MagicSquare(x, y, y, x).check("R_APX")
    with pytest.raises(rl.InputError, match="made of elements"):
        rl.MagicSquare("x", "y", "y", "x").check("R_APX")
    with pytest.raises(rl.InputError, match="yes, no or undecided"):
        rl.Verdict("Yes", "")


def test_an_exhaustive_check_that_cannot_be_repeated_is_not_passed():
    data = json.loads(stored("fiber"))
    with rl.limits(listing=2), pytest.raises(rl.UnverifiedError, match="helly"):
        rl.verify(data)


@pytest.mark.parametrize("path", sorted((DATA / "formats").glob("report-*.json")), ids=lambda path: path.name)
def test_stored_reports_open_whole_and_verify(path, tmp_path):
    report = rl.load_report(path)
    assert rl.verify(path).summary == rl.verify(report).summary
    written, stored = report.to_dict(), json.loads(path.read_text())
    for name, verdict in stored["properties"].items():
        assert written["properties"][name] == verdict | {"reason": report[name].reason}
    sentences = stored["complexity"].pop("reasons")
    for ground, sentence in zip(report.complexity.grounds, sentences, strict=True):
        assert ground.sentence[:25] == sentence[:25]
        assert (ground.figure or "").removeprefix("about ") in sentence
    assert stored["complexity"].items() <= written["complexity"].items()
    for encoding in ("utf-8-sig", "utf-16"):
        (tmp_path / "saved").write_text(
            path.read_text().replace(": ", ":\u00a0"), encoding=encoding, newline="\r\n"
        )
        assert rl.load_report(tmp_path / "saved") == report


def test_any_report_passes_or_gives_an_error_of_ours(tmp_path):
    rng, errors = random.Random(0), set()
    junk = [
        None,
        True,
        -1,
        10**30,
        1.5,
        "",
        "x",
        [],
        [[]],
        {},
        {"kind": "all_of", "parts": []},
        {"kind": []},
        [0, 1],
    ]
    for _ in range(250):
        text = stored(rng.choice(["chain", "graded", "fiber", "factors", "derivation"]))
        data = json.loads(text)
        path = rng.choice(list(places(data))[1:])
        spoilt = json.dumps(
            changed(data, path, lambda parent, key: parent.__setitem__(key, rng.choice(junk)))
        )
        (tmp_path / "report").write_text(
            mutated(rng, [text]) if rng.random() < 0.2 else spoilt, errors="replace"
        )
        try:
            report = rl.load_report(tmp_path / "report")
            assert str(report)
            rl.verify(report)
        except rl.RinglabError as error:
            errors.add(type(error))
    assert {rl.CertificateError, rl.InputError} <= errors
