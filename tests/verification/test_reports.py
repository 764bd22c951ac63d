"""An edited report is neither verified, loaded nor printed, and the files of both releases still are."""

import json
import lzma
import pickle
from dataclasses import replace
from functools import cache

import pytest

import ringlab as rl
from tests.reference import DATA
from tests.verification.test_files import edited, is_refused, stored

SQUARES = "GF(2)[x,y]/(x^2, y^2)"
RELEASES = ["0e90c81", "a96b7d0"]


@cache
def released():
    """Reports with each wording and each kind of certificate, and runs over each kind of family."""
    return json.loads(lzma.decompress((DATA / "formats" / "released.json.xz").read_bytes()))


@pytest.mark.parametrize("release", RELEASES)
def test_the_reports_of_each_release_open_whole_and_verify(release):
    for data in released()[release]["reports"]:
        account = rl.verify(data).to_dict()
        assert account["ring"] == data["ring"]
        assert account["complexity"]["factor_at_most"] == data["complexity"]["factor_at_most"]
        assert account["verified"] | dict.fromkeys(account["undecided"], "undecided") == {
            name: verdict["answer"] for name, verdict in data["properties"].items()
        }


@pytest.mark.parametrize("release", RELEASES)
def test_the_runs_of_each_release_verify(release):
    for data in released()[release]["runs"]:
        assert len(rl.verify(data).to_dict()["rings"]) == len(data["rings"])


@pytest.mark.parametrize("release", [*RELEASES, "today"])
def test_no_reason_can_stand_for_another(release):
    reports = released()[release]["reports"] if release in RELEASES else [stored("apx"), stored("product")]
    for data in [data for data in reports if data["order"] <= 32][::4]:
        reasons = {verdict["reason"] for verdict in data["properties"].values()}
        for name, verdict in data["properties"].items():
            for reason in {*sorted(reasons)[:3], verdict["reason"] + ", and it is a field"} - {
                verdict["reason"]
            }:
                assert is_refused(edited(data, ("properties", name, "reason"), reason))
        sentence, *others = data["complexity"]["reasons"]
        for false in (sentence + ".", sentence.replace("Min-2", "Min-3").replace("a ring", "no ring")):
            assert false == sentence or is_refused(edited(data, ("complexity", "reasons"), [false, *others]))


def test_a_derived_result_cannot_be_passed_off_as_published():
    for data in (stored("convex"), *released()["a96b7d0"]["reports"][:12]):
        reasons = data["complexity"]["reasons"]
        for source in (" [published]", ""):
            false = [reason.replace(" [derived here, not peer reviewed]", source) for reason in reasons]
            assert is_refused(edited(data, ("complexity", "reasons"), false)) == (false != reasons)


def test_loading_checks_the_answers_and_derives_the_words(tmp_path):
    report, path = rl.classify(SQUARES), tmp_path / "report.json"
    data = edited(report.to_dict(), ("properties", "helly", "reason"), "it is a field")
    path.write_text(json.dumps(edited(data, ("complexity", "reasons"), ["P = NP"])))
    assert rl.load_report(path) == report
    for place, value in [(("properties", "helly", "answer"), "yes"), (("complexity", "approximable"), "yes")]:
        false = edited(report.to_dict(), place, value)
        path.write_text(json.dumps(false))
        with pytest.raises(rl.CertificateError, match=place[-2]):
            rl.load_report(path)
        with pytest.raises(rl.CertificateError, match=place[-2]):
            rl.Report.from_dict(false)
    with pytest.raises(rl.CertificateError, match="helly"):
        rl.Report(SQUARES, {**report, "helly": replace(report["helly"], answer="yes")}, report.complexity)


def test_a_report_that_cannot_be_checked_is_not_loaded(tmp_path):
    rl.classify("(Z/8)[x]/(2*x, x^3)").save(tmp_path / "report.json")
    with rl.limits(listing=2), pytest.raises(rl.UnverifiedError, match="listing"):
        rl.load_report(tmp_path / "report.json")


def shows_a_proof(certificate):
    texts = [str(certificate), certificate.latex(), certificate._repr_html_(), certificate.explain()[0]]
    texts.append(repr(rl.Verdict("no", "", certificate)))
    (doubted,) = {"not a proof" in text or "not checked" in text for text in texts}
    return not doubted


def test_a_sum_gadget_prints_as_a_proof_only_if_it_is_one():
    true = rl.find_sum_gadget(SQUARES)
    assert str(replace(true)) == str(true) and shows_a_proof(true)
    assert not shows_a_proof(replace(true, equations=true.equations[:2]))
    assert not shows_a_proof(replace(true, ring=rl.ring("GF(2)[x,y]/(x^3, y^3)")))
    without_ring = rl.SumGadget(true.equations, true.terminals)
    assert not shows_a_proof(without_ring) and true.equations[0] in str(without_ring)


@pytest.mark.parametrize("text", [SQUARES, "Z/8", "lineal_not_bergen", "GF(2)[x,y]/(x^3, x*y, y^2)"])
def test_any_certificate_prints_as_a_proof_exactly_if_it_passes(text):
    ring, outcomes = rl.ring(text), set()
    for verdict in rl.classify(ring).values():
        true = verdict.certificate
        changes = [{}]
        for name, value in vars(true).items():
            if isinstance(value, rl.Element):
                changes.append({name: ring.zero})
            elif type(value) is int:
                changes.append({name: value + 9})
            elif isinstance(value, tuple) and len(value) > 1 and name[0] != "_" and name != "levels":
                changes.append({name: value[1:]})
        for change in changes:
            own = replace(true, **change)
            try:
                own.check(ring)
            except rl.CertificateError:
                assert not shows_a_proof(own), change
                outcomes.add(False)
            else:
                assert shows_a_proof(own)
                outcomes.add(True)
    assert outcomes == {True, False}


def test_a_search_that_was_not_asked_for_is_not_said_to_have_failed():
    report = rl.classify("Z/8", properties=["field"])
    assert "did not finish" not in json.dumps(report.to_dict()) and "asked for" in repr(report)
    assert rl.Report.from_dict(report.to_dict()) == report
    assert "did not finish" in repr(rl.classify(rl.ring("R_347"), time_limit=0))


def test_a_limit_error_has_its_cause_and_its_limit():
    with rl.limits(dimension=3), pytest.raises(rl.LimitError, match=r"limits\(dimension=") as caught:
        rl.ring("GF(2)[x]/(x^9)")
    error = pickle.loads(pickle.dumps(caught.value))
    assert error.limit == "dimension" and "Raise" not in error.cause and str(error) == str(caught.value)


@pytest.mark.parametrize(
    ("text", "name", "part"),
    [
        ("not_bergen_57", "majority", "products of two classes"),
        ("GF(2)[x,y]/(x^4, x^3*y, x^2*y^2, x*y^3, y^6)", "majority", "shapes of pairs"),
        ("GF(101)[x,y,z]/(x^2 + 2*y^2 + z*x, y*z, (x,y,z)^3)", "helly", "elimination"),
        ("(Z/10201)[x]/(x^2 - 101, 101*x)", "bergen", "products in the socle"),
        ("GF(2^61 - 1)", "bergen", None),
        ("Z/8", "bergen", None),
    ],
)
def test_a_check_that_repeats_the_search_is_called_recomputed(text, name, part):
    account = rl.verify(rl.classify(text, properties=[name]))
    assert [line.startswith(name) and part in line for line in account.recomputed] == [True] * bool(part)
    assert any("not recomputed" in line for line in account.checked) == bool(part)
