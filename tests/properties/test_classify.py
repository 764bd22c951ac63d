import random

import pytest

import ringlab as rl
from ringlab.certificates.implications import GENERAL, IMPLICATIONS
from tests.brute import Tables, random_ring
from tests.properties.reports import verified_report
from tests.reference import rows


def classified(ring):
    """The answers, after the report has been through JSON and the checker, and held against figure:link."""
    report = verified_report(ring)
    # Only the search for a majority may give up, and only on a large ring.
    assert report.undecided() == [] or (report.undecided() == ["majority"] and report.ring.order > 2**12)
    assert report.undecided() or report.complexity.approximable != "undecided"
    answers = {name: bool(verdict) for name, verdict in report.items() if verdict.decided}
    for premises, conclusion, statement in IMPLICATIONS:
        assert answers.get(conclusion, True) or not all(map(answers.get, premises)), statement
    return answers


@pytest.mark.parametrize(
    "row", rows("classified") + rows("monomial_rings"), ids=lambda row: row.get("name", row["ring"][:50])
)
def test_reference_rings(row):
    answers = classified(row["ring"])
    shared = answers.keys() & row.keys()
    assert len(shared) >= 5
    assert {name: answers[name] for name in shared} == {name: row[name] for name in shared}


@pytest.mark.parametrize("entry", rl.catalog(), ids=lambda entry: entry.name)
def test_catalog_states_what_is_found(entry):
    assert entry.properties and entry.appears and entry.separates
    assert entry.properties.items() <= classified(entry.ring).items()


@pytest.mark.parametrize("seed", range(7))
@pytest.mark.parametrize("characteristic", [2, 3, 4, 8, 9])
def test_random_rings_agree_with_the_definitions(characteristic, seed):
    ring = random_ring(random.Random(seed), characteristic)
    tables, answers = Tables(ring), classified(ring)
    names = [name for name in GENERAL if name != "majority"]  # That has a test of its own.
    assert [answers[name] for name in names] == [getattr(tables, f"is_{name}")() for name in names]


def test_a_verdict_compares_with_true_and_false():
    report = rl.classify("R_APX")
    assert [report["helly"] == truth for truth in (True, False)] == [True, False]
    assert [report["lineal"] == truth for truth in (True, False)] == [False, True]


def test_a_report_takes_any_spelling_and_names_the_right_call():
    report = rl.classify("R_APX")
    assert report["Z-Hole-Free"] is report["z_hole_free"]
    assert report["approximable"].answer == "yes"
    with pytest.raises(AttributeError, match=r"report\['bergen'\]"):
        _ = report.bergen


def test_an_order_past_the_limit_on_digits_is_saved_and_loaded(tmp_path):
    report = rl.classify("GF(1000003)[x]/(x^800)")
    report.save(tmp_path / "report.json")
    assert rl.load_report(tmp_path / "report.json") == report
    assert rl.verify(tmp_path / "report.json").kind == "report"


@pytest.mark.parametrize("more", ["", " x GF(3)"])
def test_a_long_ring_is_helly_by_its_patches(more):
    report = rl.classify("(Z/8)[x]/(x^160, 2*x^50, 4*x)" + more, properties=["helly"])
    assert report["helly"] and "patches" in str(report.to_dict()) and rl.verify(report).complete


def test_a_search_that_needs_another_is_stopped_by_its_time_limit():
    report = rl.classify("R_347", time_limit=0)
    assert {report[name].stopped_by for name in ("lineal", "bergen", "majority")} == {"time"}
