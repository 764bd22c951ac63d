"""What is shown cites the paper by its printed numbers, and JSON by labels with their numbers."""

import re
from pathlib import Path

import pytest

import ringlab as rl
from ringlab.references import PRINTED, cited_labels, with_numbers

ROOT = Path(__file__).parent.parent
LABEL = re.compile(
    r"\b(?:thm|the|lem|lm|cor|prop|def|sec|ssec|fig|figure|eq|ex|tab|tb|alg|supp):[\w(][\w:-]*"
)


def test_every_label_in_the_source_has_a_number():
    paths = [*ROOT.glob("ringlab/**/*.py"), *ROOT.glob("catalog/**/*.toml")]
    assert [found for path in paths for found in LABEL.findall(with_numbers(path.read_text("utf-8")))] == []


def test_a_label_that_begins_another_is_not_taken_for_it():
    assert [with_numbers(f"({label}).") for label in PRINTED] == [f"({n})." for n in PRINTED.values()]


@pytest.mark.parametrize("ring", ["Z/12", "R_APX", "two_squares", "square_zero"])
def test_no_label_is_shown(ring):
    report = rl.classify(ring)
    shown = [report, report.complexity, *report.values(), report["approximable"], rl.catalog()]
    texts = [text for thing in shown for text in (repr(thing), thing._repr_html_())]
    assert cited_labels([*texts, report.latex()]) == []
    assert "Corollary 40" in report.latex() and "arXiv version 2" in repr(report)


def test_json_keeps_its_labels_and_gains_the_numbers():
    data = rl.classify("two_squares").to_dict()
    assert any("thm:non-helly-hard" in reason for reason in data["complexity"]["reasons"])
    assert {"label": "thm:non-helly-hard", "number": "Theorem 41"} in data["paper"]["references"]
    assert rl.verify(data).summary == rl.verify({k: v for k, v in data.items() if k != "paper"}).summary


@pytest.mark.parametrize(
    "change",
    [
        {"version": "arXiv version 1"},
        {"references": [{"label": "thm:non-helly-hard", "number": "Theorem 12"}]},
        {"references": [{"label": "thm:none", "number": "Theorem 41"}]},
        {"references": [{"label": ["thm:non-helly-hard"]}]},
        {"references": ["Theorem 41"]},
        {"references": None},
        {"year": 2000},
    ],
)
def test_a_false_number_is_refused(change):
    data = rl.classify("two_squares").to_dict()
    data["paper"] |= change
    with pytest.raises(rl.CertificateError):
        rl.verify(data)
