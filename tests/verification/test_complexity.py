"""The complexity verdict: its figures, its words, its forgeries, and what earlier releases said."""

import json
import lzma
from decimal import Decimal
from functools import cache
from itertools import product
from math import log10, prod

import pytest

import ringlab as rl
from ringlab.certificates.grounds import RULES, Ground, within_majority_factor
from ringlab.minlin.bergen import approximation_factor
from ringlab.properties.fibers import merged_ideals, projections
from tests.reference import DATA
from tests.verification.test_files import edited, is_refused

MERGES = "GF(2)[x,y,z]/(x^3, y^3, z^2, x*y, x*z, y*z)"
CASES = {
    "GF(4)": ("yes", "yes", "2208.02732"),
    "Z/8": ("yes", "yes", "2604.10369"),
    "Z/6": ("no", "no", "W[1]-hard over a ring that is not local"),
    "GF(2)[x,y]/(x^2, y^2)": ("no", "no", "W[1]-hard over a ring that is not Helly"),
    "lineal_not_bergen": ("no", "open", "W[1]-hard over a ring without a majority"),
    "open_not_lineal": ("no", "no", "W[1]-hard over a ring without a majority"),
    "open_monomial": ("no", "no", "Under ETH"),
    MERGES: ("no", "no", "Under ETH"),
    "GF(2)[x]/(x^2)": ("open", "open", "No theorem"),
    "GR(4, 2)": ("open", "open", "No theorem"),
}


@cache
def classified(text):
    return rl.classify(text)


def earlier_files():
    """What the last release wrote about a ring that it called open, and about one that a limit stopped."""
    return json.loads(lzma.decompress((DATA / "formats" / "open-a96b7d0.json.xz").read_bytes()))


def gaussian(i, j, p):
    return prod(p ** (i - k) - 1 for k in range(j)) // prod(p ** (k + 1) - 1 for k in range(j))


def factor_of_theorem_h(p, n):
    cosets = [sum(p ** (i - j) * gaussian(i, j, p) for j in range(i)) for i in range(n + 1)]
    return prod((2 * i + 3) * (2 * cosets[i] - 1) * (2 ** (i + 1) - 1) for i in range(1, n + 1))


@pytest.mark.parametrize(("p", "n"), [*product([2, 3, 101], [1, 2, 3, 8, 17]), (2, 30), (2, 31), (2, 60)])
def test_the_factor_of_theorem_h_is_its_formula(p, n):
    expected = factor_of_theorem_h(p, n)
    for text in (f"Z/{p}^{n}", f"GF({p})[x]/(x^{n})"):
        factor, ground = within_majority_factor(rl.ring(text))
        assert factor == (expected if expected < 10**1000 else None)
        size = Decimal(ground.figure.removeprefix("about "))
        assert float(size.log10()) == pytest.approx(log10(expected), abs=0.03)


def test_a_factor_too_long_to_store_has_its_size_in_the_text():
    report = rl.classify("GF(2)[x]/(x^500)", properties=["approximable"])
    published = report.complexity.published
    assert published.factor_at_most is None and f"e{int(log10(prod(range(2, 502))))}" in published.summary()
    report = rl.classify("not_bergen_54", properties=["approximable"])
    assert (report.complexity.approximable, report.complexity.factor_at_most) == ("yes", None)
    assert f"e{int(log10(factor_of_theorem_h(2, 54)))} " in report.complexity.summary()
    assert rl.Report.from_dict(report.to_dict()) == report


def test_singular_leaves_no_gap_where_the_majority_alone_gives_the_verdict():
    for properties, has_gap in ((["majority"], False), (["local", "majority"], True)):
        script = rl.singular_script(rl.classify("R_APX", properties=properties))
        assert ("not checked: the complexity" in script) == has_gap


def test_the_factors_of_summands_add_up():
    report = rl.classify("GF(2)[x,y]/(x^4, x^2*y, x*y^2, y^4) x GF(3) x GF(2)[x]/(x^2)")
    assert report.complexity.factor_at_most == factor_of_theorem_h(2, 8) + 1 + 2
    assert report.complexity.published.approximable == "open" and rl.verify(report.to_dict())


def test_no_ring_of_the_atlas_is_open_but_in_the_literature():
    entries = list(rl.atlas(256))
    assert all(entry.approximability == entry.answers["majority"] for entry in entries)
    assert not rl.atlas(query="open")
    gained = [entry for entry in entries if (entry.approximability, entry.published) == ("yes", "open")]
    assert len(gained) == 45
    for entry in [
        *gained[::15],
        *rl.atlas(8),
        *rl.atlas(9),
        *rl.atlas(128, "helly and inapproximable")[::16],
    ]:
        found = rl.classify(entry.ring).complexity
        assert (found.approximable, found.fpt) == (entry.approximability, entry.fpt)


@pytest.mark.parametrize("text", CASES)
def test_fpt_has_its_hypothesis_and_its_source(text):
    best, published, words = CASES[text]
    for report in (classified(text), rl.classify(text, properties=["FPT"])):
        found, data = report.complexity, report.to_dict()
        assert (found.fpt, found.published.fpt, data["complexity"]["fpt"]) == (best, published, best)
        assert report["fpt"].answer == best and words in report["fpt"].reason
        assert "derived here" not in found.published.fpt_reason
        assert rl.verify(data).to_dict()["complexity"]["fpt"] == best


@pytest.mark.parametrize("text", CASES)
def test_a_forged_fpt_is_refused(text):
    data = classified(text).to_dict()
    for place, stated in (
        (("complexity",), data["complexity"]),
        (("complexity", "published"), data["complexity"]["published"]),
    ):
        for answer in {"yes", "no", "open", "undecided"} - {stated["fpt"]}:
            with pytest.raises(rl.CertificateError, match="fpt"):
                rl.Report.from_dict(edited(data, (*place, "fpt"), answer))
        for rule in {rule for rule in RULES if rule.startswith(("hard", "fpt", "earlier"))} - {
            stated["fpt_ground"]["rule"]
        }:
            with pytest.raises(rl.CertificateError):
                rl.Report.from_dict(edited(data, (*place, "fpt_ground"), {"rule": rule}))
        assert is_refused(edited(data, (*place, "fpt_reason"), "It is in P"))


@pytest.mark.parametrize("text", ["open_monomial", MERGES, "R_APX"])
def test_a_forged_factor_is_refused(text):
    data = classified(text).to_dict()
    true = data["complexity"]["factor_at_most"]
    for key, value in [("factor_at_most", true - 2), ("factor_at_most", None), ("approximable", "open")]:
        assert is_refused(edited(data, ("complexity", key), value))
    # The ground, its sentence and the bound may all agree, and still be false.
    place, ground = next(
        (i, ground) for i, ground in enumerate(classified(text).complexity.grounds) if ground.figure
    )
    for rule in ("majority", "fibers_merged"):
        false = Ground(rule, "2", ground.splitting)
        forged = edited(data, ("complexity", "factor_at_most"), 2)
        forged["complexity"]["grounds"][place] = {key: value for key, value in vars(false).items() if value}
        forged["complexity"]["reasons"][place] = str(false)
        assert is_refused(forged)


def test_theorem_h_needs_the_certificate_of_a_majority():
    data = classified("open_monomial").to_dict()
    del data["properties"]["majority"]
    with pytest.raises(rl.CertificateError, match="'undecided', not 'yes'"):
        rl.Report.from_dict(data)


@pytest.mark.parametrize(
    ("text", "properties", "factor"),
    [
        ("open_monomial", ["majority"], None),
        ("open_monomial", ["local", "majority"], factor_of_theorem_h(2, 8)),
        ("Z/8", ["local", "majority"], 1),
        ("R_KNT", ["local", "bergen", "majority"], 2),
        ("Z/6", ["local", "majority"], None),
    ],
)
def test_a_majority_is_a_yes_without_any_further_search(text, properties, factor):
    report = rl.classify(text, properties=properties)
    assert (report.complexity.approximable, report.complexity.factor_at_most) == ("yes", factor)
    assert rl.Report.from_dict(report.to_dict()) == report


@pytest.mark.parametrize("order", [32, 64, 81, 128])
def test_no_merger_of_a_fiber_product_gives_a_smaller_factor(order):
    for entry in rl.atlas(order, "local and majority and not lineal")[::3]:
        found = rl.classify(entry.ring).complexity
        ideals = merged_ideals(found.evidence[0].certificate.ideals)
        assert all(rl.is_bergen(f.target) for f in projections(ideals))
        assert found.factor_at_most == 2 * len(ideals) == approximation_factor(entry.ring)
        for i in range(1, len(ideals)):
            assert not rl.is_lineal(entry.ring.quotient(*ideals[1:i], *ideals[i + 1 :]))


def test_the_solver_runs_on_the_merged_fiber_product():
    system = rl.System(MERGES, ["a = 1 + x + z", "b = x*a", "b = y", "c = a + z", "c = 1 + x", "z*c = 0"])
    result = rl.solve(system, method="bergen")
    assert (result.factor, result.published_factor) == (
        4,
        classified(MERGES).complexity.published.factor_at_most,
    )
    assert result.cost <= 4 * rl.solve(system).cost


@pytest.mark.parametrize("text", CASES)
def test_a_report_leads_with_one_sentence_that_has_its_hypothesis(text):
    report = classified(text)
    found, summary = report.complexity, report.complexity.summary()
    lead = " ".join(repr(report).partition("\napproximable")[0].split("\n")[1:])
    assert lead.lower() == summary.lower() + "."
    assert ("unless FPT = W[1]" in summary) == (found.approximable == "no")
    assert ("ETH" in summary) == ((found.factor_at_least or 1) > 1)
    assert ("randomised" in summary) == (text in (MERGES, "GF(2)[x]/(x^2)", "GR(4, 2)"))
    assert "[published]" not in repr(report)
    assert "derived" not in report["helly"].reason


@pytest.mark.parametrize("release", ["today", "a96b7d0"])
def test_the_words_of_an_undecided_verdict_never_come_from_the_file(release, tmp_path):
    fresh = rl.classify("R_347", time_limit=0)
    data = fresh.to_dict() if release == "today" else earlier_files()["stopped"]
    assert rl.verify(data) and rl.Report.from_dict(data)["helly"].reason == "the time limit ran out"
    assert rl.Report.from_dict(fresh.to_dict()) == fresh
    false = edited(data, ("properties", "helly", "reason"), "it is Helly after all")
    assert is_refused(false) == (release == "today")
    (tmp_path / "report.json").write_text(json.dumps(false))
    report = rl.load_report(tmp_path / "report.json")
    for shown in (
        repr(report),
        report.latex(),
        report._repr_html_(),
        repr(report["helly"]),
        report.to_dict(),
    ):
        assert "after all" not in str(shown)
    assert is_refused(edited(fresh.to_dict(), ("properties", "helly", "stopped_by"), "it is Helly"))


def test_a_stored_report_names_the_limit_that_stopped_it():
    with rl.limits(work=1):
        report = rl.classify("diamond")
    stored = rl.Report.from_dict(report.to_dict())["majority"]
    assert stored.stopped_by == "work" and "--limit work=" in stored.reason
    assert is_refused(edited(report.to_dict(), ("properties", "local", "stopped_by"), "work"))


def test_an_earlier_report_is_a_statement_of_what_was_known():
    for name, expected in (("open", ("open", None)), ("fibers", ("yes", 6))):
        data = earlier_files()[name]
        report = rl.Report.from_dict(data)
        assert (report.complexity.approximable, report.complexity.factor_at_most) == expected
        assert report["fpt"].answer == "undecided" and "classify the ring again" in report["fpt"].reason
        assert rl.verify(data).complete and rl.verify(report.to_dict()).complete
        assert is_refused(edited(data, ("complexity", "fpt"), "yes"))
        assert is_refused(edited(data, ("complexity", "factor_at_most"), 4))
    assert "When this report was made" in repr(rl.Report.from_dict(earlier_files()["open"]))


@pytest.mark.parametrize("name", ["search", "census"])
def test_an_earlier_run_may_call_a_ring_open_and_today_none_may(name):
    data = earlier_files()[name]
    assert any(ring["answers"]["open"] == "yes" for ring in data["rings"])
    assert any("before Theorem H" in line for line in rl.verify(data).checked)
    assert rl.verify(data["rings"][0])
    today = rl.take_census(["Z/4"], properties="open", workers=1).to_dict()["basis"]
    with pytest.raises(rl.CertificateError, match="which is false"):
        rl.verify(data | {"basis": today})
