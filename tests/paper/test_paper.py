import json
import pickle
import re
from collections import Counter
from html.parser import HTMLParser

import pytest
from bs4 import BeautifulSoup

import ringlab as rl
from ringlab.certificates.implications import IMPLICATIONS
from ringlab.cli import main
from ringlab.paper import PaperCheck, checking, hierarchy
from ringlab.paper.claims import STATUSES, Claim, disputed, has
from ringlab.paper.contents import TITLES
from ringlab.plots.implications import COUNTEREXAMPLES
from ringlab.references import cited_labels

LABELS = """tb:mt-z2-li tab:347 fig:z8-matchings fig:classassignment fig:gadget fig:geometry-example
fig:convex-hulls figure:link eq:z8-example sec:counter:KNT sec:counter:347 sec:counter:double-hole-free
sec:counter:huneke-swanson sec:counter:annihilator-lattice"""
CORRECTED = """eq:z8-example lem:simplebergenexample lem:branch-simple fig:classassignment fig:classassignment
thm:non-helly-hard fig:convex-hulls sec:counter:double-hole-free sec:counter:347"""


class Page(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.tags, self.links, self.ids, self.text = Counter(), [], set(), ""
        self.feed(path.read_text(encoding="utf-8"))

    def handle_starttag(self, tag, attributes):
        self.tags[tag] += 1
        self.links += [value for name, value in attributes if name in ("src", "href", "xlink:href")]
        self.ids |= {f"#{value}" for name, value in attributes if name == "id"}

    def handle_data(self, data):
        self.text += data

    def is_self_contained(self):
        return not self.tags["script"] and all(
            link.startswith("data:") or link in self.ids for link in self.links
        )


def only(monkeypatch, label):
    monkeypatch.setattr(checking, "CHECKS", {label: checking.CHECKS[label]})


def test_the_whole_paper(tmp_path, capsys):
    folder = tmp_path / "new" / "paper"
    assert main(["paper", "-o", str(folder), "--json"]) == 0
    claims = json.loads(capsys.readouterr().out)["claims"]
    assert {claim["label"] for claim in claims} >= set(LABELS.split())
    assert [(claim["label"], claim["status"]) for claim in claims if claim["status"] != "holds"] == [
        (label, "corrected") for label in CORRECTED.split()
    ]
    assert all(
        claim["computed"] and bool(claim["correction"]) == (claim["status"] != "holds") for claim in claims
    )
    page = Page(folder / "index.html")
    assert page.is_self_contained() and page.ids >= {f"#{claim['label']}" for claim in claims}
    assert page.tags["img"] + page.tags["svg"] == len(list(folder.glob("*.svg"))) > 20
    assert {claim["label"]: claim["number"] for claim in claims}["tab:347"] == "Table 2"
    assert {claim["label"] for claim in claims} == TITLES.keys() and not cited_labels([page.text])
    assert page.text.count("As printed:") == page.text.count("Computed:") == len(CORRECTED.split())
    assert "_blank" not in (folder / "index.html").read_text(encoding="utf-8")
    assert "31 top classes and γ ≈ 1.3e25" in page.text and "40 top classes and γ ≈ 1.3e37" in page.text
    arrows = {link for link in page.links if link.startswith("#from-")}
    assert 'href="index.html#from-field-to-chain"' in (folder / "figure-link.svg").read_text(encoding="utf-8")
    # One implication is double, and one is not drawn. The dichotomy adds an arrow.
    assert len(arrows) == len(IMPLICATIONS) - 2 + len(COUNTEREXAMPLES) + 1


def test_a_wrong_entry_fails_with_status_1(monkeypatch, capsys):
    only(monkeypatch, "tb:mt-z2-li")
    monkeypatch.setitem(hierarchy._TABLES, "*", hierarchy._TABLES["*"].replace("07777000", "07777007"))
    assert main(["paper"]) == 1
    assert re.search(r"FAILS: The printed multiplication table", capsys.readouterr().out)


def test_only_a_failed_claim_is_open_and_each_link_leads_inside_its_claim(tmp_path):
    claims = [Claim("tab:347", f"<{status}>", status, "evidence") for status in STATUSES]
    page = BeautifulSoup(PaperCheck(claims).write(tmp_path).read_text(encoding="utf-8"), "html.parser")
    folds = page.select("details.claim")
    assert [fold.has_attr("open") for fold in folds] == [False, False, True]
    assert [fold.summary.span.text for fold in folds] == [found.claim for found in claims]
    for fold in folds:  # A browser opens a fold for a target in its body, and not for one in its summary.
        assert fold.div.find(id=fold.a["href"][1:])
    assert [(link["href"], link.small.text) for link in page.select("nav a")] == [("#tab:347", "fails")]


def test_a_rejected_certificate_fails(monkeypatch):
    def reject(_witness, _ring):
        raise rl.CertificateError("not matching")

    only(monkeypatch, "sec:bergenrings")
    monkeypatch.setattr(rl.BergenWitness, "check", reject)
    assert [claim.computed for claim in rl.check_paper().with_status("fails")] == ["not matching"]


def test_a_spent_limit_fails_nothing():
    assert main(["paper", "--time-limit", "0"]) == 3
    stopped = rl.check_paper(time_limit=0)
    assert not stopped.claims and "fig:gadget" in stopped.to_dict()["unchecked"]


def test_statuses_follow_what_was_computed():
    assert [has("Z/4", field=value).status for value in (False, True)] == ["holds", "fails"]
    cases = [(True, False), (False, True), (False, False)]
    statuses = [disputed(("old", old), ("new", new), "").status for old, new in cases]
    assert statuses == ["holds", "corrected", "fails"]


def test_a_check_pickles_with_its_figures(monkeypatch, tmp_path):
    only(monkeypatch, "eq:z8-example")
    checked = pickle.loads(pickle.dumps(rl.check_paper()))
    assert "corrected: 1" in checked._repr_html_() and Page(checked.write(tmp_path)).tags["img"] == 2


def test_a_file_is_no_folder(tmp_path, capsys):
    (tmp_path / "file").touch()
    assert main(["paper", "-o", str(tmp_path / "file")]) == 2
    assert "cannot make the folder" in capsys.readouterr().err


@pytest.mark.parametrize(("ring", "figures"), [("two_squares", 6), ("GF(5)", 2), ("Z/2^64", 1)])
def test_page_of_a_ring(tmp_path, capsys, ring, figures):
    assert main(["classify", ring, "--json", "--html", str(tmp_path / "ring.html")]) == 0
    page, report = Page(tmp_path / "ring.html"), json.loads(capsys.readouterr().out)
    assert page.is_self_contained() and page.tags["img"] == figures
    assert all(name in page.text for name in report["properties"])


def test_a_figure_past_a_limit_is_left_out_and_named(tmp_path):
    report = rl.classify("Z/16")
    with rl.limits(listing=100):
        rl.write_page(report, tmp_path / "ring.html")
    assert "The multiplication table: left out" in Page(tmp_path / "ring.html").text


def test_the_page_of_a_loaded_report_has_none_of_its_words(tmp_path):
    data = rl.classify("Z/32").to_dict()
    data["properties"]["lineal"] = {"answer": "undecided", "reason": "<script>alert(1)</script>"}
    rl.write_page(rl.Report.from_dict(data), tmp_path / "ring.html")
    page = Page(tmp_path / "ring.html")
    assert page.is_self_contained() and "alert" not in page.text and "did not settle" in page.text


def test_a_page_is_written_though_the_time_for_figures_is_up(tmp_path):
    rl.write_page("Z/8", tmp_path / "ring.html", time_limit=0)
    page = Page(tmp_path / "ring.html")
    assert page.tags["img"] == 0 and "left out" in page.text and "bergen" in page.text
