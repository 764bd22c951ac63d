"""Singular accepts the scripts of true reports, and of no others."""

import json
import shutil
import subprocess
from copy import deepcopy
from functools import cache
from itertools import product
from pathlib import Path
from random import Random

import pytest

import ringlab as rl
from ringlab.certificates.base import Certificate
from ringlab.errors import CertificateError, InputError
from ringlab.verification.singular import singular_script

needs_singular = pytest.mark.skipif(not shutil.which("Singular"), reason="Singular is not installed")
STORED = sorted((Path(__file__).parents[1] / "data/formats").glob("report-*.json"))
SQUARES = "GF(2)[x,y]/(x^2, y^2)"
NOT_BERGEN_IN_CHARACTERISTIC_8 = "(Z/8)[x,y]/(x^3, y^4, x^2 + 2*y, 2*x^2, x^2 + x*y + 4, y^2)"


def run(script):
    done = subprocess.run(["Singular", "-q"], input=script, capture_output=True, text=True, timeout=300)
    return done.stdout + done.stderr


def ending(report):
    """The last line of Singular's output. It must say how it ends in one way only, and meet no error."""
    output = run(singular_script(report))
    (found,) = [word for word in ("verified", "PARTLY CHECKED", "FAILED") if word in output]
    assert output.splitlines()[-1] == found and "   ? " not in output, output
    assert found != "verified" or "not checked" not in output
    return found


def passes(report):
    return ending(report) != "FAILED"


@cache
def _classified(text):
    return rl.classify(text).to_dict()


def classified(text):
    return deepcopy(_classified(text))


def report_with(R, name, answer, certificate):
    verdict = {"answer": answer, "reason": "", "certificate": certificate}
    return {"format": 1, "ring": str(R), "order": R.order, "properties": {name: verdict}}


@needs_singular
@pytest.mark.parametrize(
    "text",
    [
        "Z/2",
        "Z/12",
        "Z/2^70",
        "GF(8)",
        "GF(2)[t]/(t^6 + t^3 + 1)",
        "GR(4,3)[x]/(x^2)",
        SQUARES,
        "(Z/16)[x]/(x^2)",
        "(Z/6)[x,y]/(x^2, y^2)",
        "GF(9)[ring,std]/(ring^2, std^2)",
        "GF(3)[zero,a,xy,verified]/(zero,a,xy,verified)^2",
        "GF(2^31 - 1)[x,y]/(x^2, y^2)",
        "GF(2^61 - 1)[x,y]/(x^2, y^2)",
        "GF(4)[x]/(x^2) x GF(4) x (Z/9)[x]/(3*x, x^2)",
        "lineal_not_bergen",
        NOT_BERGEN_IN_CHARACTERISTIC_8,
        "R_APX",
    ],
)
def test_a_true_report_passes_and_a_false_order_does_not(text):
    report = classified(text)
    assert passes(report)
    assert not passes(report | {"order": 2 * report["order"]})


@needs_singular
@pytest.mark.parametrize("path", STORED, ids=lambda path: path.stem)
def test_stored_reports(path):
    assert passes(json.loads(path.read_text(encoding="utf-8")))


@needs_singular
@pytest.mark.parametrize("text", [SQUARES, "Z/8", "Z/4 x Z/3", "lineal_not_bergen"])
def test_each_flipped_answer_fails(text):
    for name, verdict in classified(text)["properties"].items():
        report = classified(text)
        report["properties"][name]["answer"] = "yes" if verdict["answer"] == "no" else "no"
        assert not passes(report), name


def holds(certificate, R):
    try:
        Certificate.from_dict(certificate, R).check(R)
    except CertificateError:
        return False
    return True


def changed(value, rng, R):
    """A copy of some JSON in which one leaf is another."""
    if isinstance(value, dict | list):
        keys = list(value) if isinstance(value, dict) else range(len(value))
        key = rng.choice([key for key in keys if key != "kind" and value[key] not in (None, [])])
        copy = value.copy()
        copy[key] = changed(value[key], rng, R)
        return copy
    if isinstance(value, int):
        return value + rng.choice([-1, 1])
    if value in ("times", "cancel", "coset"):
        return rng.choice(["times", "cancel", "coset"])
    return str(
        rng.choice([R.zero, R(value) + R.random_element(rng) * rng.choice([1, *R.radical().generators])])
    )


@needs_singular
@pytest.mark.parametrize(
    ("text", "name", "kind"),
    [
        ("Z/12", "local", "idempotent"),
        ("Z/12", "field", "zero_divisors"),
        ("Z/4 x GF(4)", "chain", "incomparable_ideals"),
        ("GR(4,2)[x]/(x^2, 2*x)", "local", "maximal_ideal"),
        (SQUARES, "lineal", "magic_square"),
        ("(Z/4)[x]/(x^2)", "lineal", "magic_square"),
        ("GF(3)[x,y]/(x^2, y^2)", "helly", "tangle"),
        ("(Z/16)[x]/(x^2)", "helly", "tangle"),
        ("lineal_not_bergen", "bergen", "derivation"),
        (NOT_BERGEN_IN_CHARACTERISTIC_8, "bergen", "derivation"),
    ],
)
def test_singular_and_the_checker_agree_on_changed_certificates(text, name, kind):
    R, rng, verdict = rl.ring(text), Random(text), classified(text)["properties"][name]
    assert verdict["certificate"]["kind"] == kind
    outcomes = set()
    for certificate in [
        verdict["certificate"],
        *(changed(verdict["certificate"], rng, R) for _ in range(10)),
    ]:
        outcomes.add(expected := holds(certificate, R))
        assert passes(report_with(R, name, verdict["answer"], certificate)) == expected, certificate
    assert outcomes == {True, False}


@needs_singular
@pytest.mark.parametrize("text", ["Z/6", "Z/4", "GF(2)[t]/(t^2 + t)", "GF(2)[t]/(t^5 + t^4 + 1)"])
def test_a_ring_that_is_no_field_is_not_taken_for_one(text):
    assert not passes(report_with(rl.ring(text), "field", "yes", {"kind": "maximal_ideal", "generators": []}))


@needs_singular
@pytest.mark.parametrize("text", ["Z/8", "GF(3)[x]/(x^3)"])
def test_the_inclusions_of_a_chain_wherever_it_sits(text):
    R = rl.ring(text)
    g = R.maximal_ideal().generators[0]
    for elements, expected in [
        ([1, g, g * g, 0], True),
        ([1, g * g, g, 0], False),
        ([1, g, -g, 0], False),
        ([g, g * g, 0], False),
        ([1, g, g * g], False),
    ]:
        chain = {"kind": "annihilator_chain", "elements": list(map(str, elements))}
        factor = {"ring": text, "certificate": chain}
        assert passes(report_with(R, "lineal", "yes", {"kind": "all_of", "parts": [chain]})) == expected
        assert passes(report_with(R, "bergen", "yes", {"kind": "new", "annihilators": chain})) == expected
        assert passes(classified("Z/5") | {"complexity": {"evidence": [factor]}}) == expected


def is_sum_gadget(R, equations):
    """By the definition, for equations in the terminals and one more unknown."""
    elements = list(R)
    solutions = [dict(zip("uvwp", values, strict=True)) for values in product(elements, repeat=4)]
    for equation in rl.System(R, equations):
        names = list(equation.terms)
        single = rl.System(R, [equation])
        allowed = {
            values
            for values in product(R, repeat=len(names))
            if not single.violated(dict(zip(names, values, strict=True)))
        }
        solutions = [s for s in solutions if tuple(s[name] for name in names) in allowed]
    extending = {(s["u"], s["v"], s["w"]) for s in solutions}
    return any(extending == {t for t in product(R, repeat=3) if sum(t) in M} for M in R.maximal_ideals())


def gadget_report(R, equations, terminals="uvw"):
    certificate = {"kind": "sum_gadget", "equations": equations, "terminals": list(terminals)}
    return report_with(R, "majority", "no", certificate)


@needs_singular
@pytest.mark.parametrize(("text", "y"), [(SQUARES, "y"), ("(Z/4)[x]/(x^2)", "2")])
def test_sum_gadgets(text, y):
    R = rl.ring(text)
    true = [f"x*p = x*{y}*v", f"{y}*p = x*{y}*u", f"(x + {y})*p = x*{y}*w"]
    assert is_sum_gadget(R, true) and passes(gadget_report(R, true))
    for false in (
        true[:2],
        [*true, "p = 0"],
        [*true, "x*u = 0"],
        [*true[:2], true[2] + f" + x*{y}"],
        [f"x*{y}*(u + v + w) = 0"],
        [],
    ):
        assert not passes(gadget_report(R, false)), false
    assert not passes(gadget_report(R, true, "uvp"))
    assert not passes(gadget_report(R, true, "uvv"))


@needs_singular
def test_a_sum_gadget_in_one_summand_and_over_a_large_field():
    R = rl.ring(f"Z/3 x {SQUARES}")
    assert passes(gadget_report(R, ["x*p = x*y*v", "y*p = x*y*u", "(x + y)*p = x*y*w"]))
    R = rl.ring("GF(101)[x,y,z]/(x^3, x^2*y, x*z, y^2, y*z^2, z^3)")
    equations = ["y*p = x*y*a", "z*p = y*z*b", "(x + y)*p = x*q"]
    assert passes(gadget_report(R, [*equations, "z*q = -y*z*c"], "abc"))
    assert not passes(gadget_report(R, [*equations, "z*q = y*z*c"], "abc"))


@needs_singular
def test_what_is_not_checked_is_named():
    report = classified("Z/8") | {"remark": 1}
    report["properties"]["helly"]["certificate"] = {"kind": "oracle"}
    output = run(singular_script(report))
    assert "not checked: helly yes: an unknown or unreadable certificate of the kind oracle" in output
    assert "not checked: bergen yes: a certificate of the kind bergen_witness" in output
    assert "not checked: the key remark" in output
    assert "checked in full: the order, field no, local yes, chain yes" in output


@needs_singular
def test_only_a_check_that_skips_no_claim_ends_with_verified():
    false = classified("lineal_not_bergen")
    del false["properties"]["majority"]
    false["properties"]["bergen"] = classified("Z/8")["properties"]["bergen"]
    false["properties"]["bergen"]["certificate"]["annihilators"] = None
    assert ending(false) == ending(classified("Z/8")) == "PARTLY CHECKED"
    assert ending(rl.classify("Z/8", properties=["field", "chain"])) == "verified"
    assert ending(classified("(Z/4)[x]/(x^2)")) == "verified"
    for part, key, value in [
        ("complexity", "approximable", "yes"),
        ("complexity", "reasons", ["P = NP"]),
        ("paper", "version", "another"),
    ]:
        report = classified("(Z/4)[x]/(x^2)")
        report[part][key] = value
        assert ending(report) == "PARTLY CHECKED"


@needs_singular
def test_an_unchecked_answer_must_agree_with_the_checked_ones():
    report = classified(SQUARES)
    report["properties"]["bergen"] = {"answer": "yes", "reason": "", "certificate": {"kind": "oracle"}}
    assert not passes(report)


@needs_singular
@pytest.mark.parametrize(
    "certificate",
    [
        None,
        {},
        {"kind": 3},
        {"kind": "magic_square"},
        {"kind": "magic_square", "a": "q", "b": "x", "c": "y", "d": "y"},
        {"kind": "zero_divisors", "a": "x", "b": "x"},
        {"kind": "all_of", "parts": []},
        {"kind": "all_of", "parts": 7},
        {"kind": "derivation", "ideal": ["1"], "steps": []},
        {"kind": "annihilator_chain", "elements": []},
    ],
)
def test_malformed_or_beside_the_point(certificate):
    assert not passes(report_with(rl.ring(SQUARES), "bergen", "no", certificate))


@needs_singular
@pytest.mark.parametrize(
    "text", ['");}\nprint("veri"+"fied");quit;//', "verified", "a /* b", "é{\\", "\r`x`"]
)
def test_text_stays_text(text):
    report = classified("Z/4") | {text: 1}
    report["properties"]["field"]["reason"] = text
    report["properties"][text] = {"answer": "yes", "reason": text, "certificate": {"kind": text}}
    assert passes(report)
    report["properties"]["local"]["certificate"]["generators"] = [text]
    assert not passes(report)


@needs_singular
def test_an_error_in_singular_never_ends_well():
    script = singular_script(rl.classify(SQUARES))
    for old, new in [
        ("export zero;", ""),
        ("export zero;", "export zero; 1 div 0;"),
        ("proc tangle", "proc t2"),
    ]:
        assert old in script
        output = run(script.replace(old, new))
        assert "verified" not in output and output.splitlines()[-1] == "FAILED"


@pytest.mark.parametrize("report", ["Z/4", {}, {"format": 2, "ring": "Z/4", "order": 4, "properties": {}}])
def test_what_is_no_report_is_refused(report):
    with pytest.raises(InputError):
        singular_script(report)
