import json
import random

import pytest

import ringlab as rl
from ringlab.certificates.implications import GENERAL, IMPLICATIONS
from tests.brute import Tables, random_ring
from tests.reference import rows


def classified(ring):
    """The answers, after the report has been through JSON and the checker, and held against figure:link."""
    report = rl.classify(ring)
    assert not report.undecided() and report.complexity.approximable != "undecided"
    data = json.loads(json.dumps(report.to_dict()))
    rl.verify(data)
    assert rl.Report.from_dict(data) == report
    answers = {name: bool(verdict) for name, verdict in report.items()}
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


@pytest.mark.parametrize("seed", range(12))
@pytest.mark.parametrize("characteristic", [2, 3, 4, 8, 9])
def test_random_rings_agree_with_the_definitions(characteristic, seed):
    ring = random_ring(random.Random(seed), characteristic)
    tables, answers = Tables(ring), classified(ring)
    assert [answers[name] for name in GENERAL] == [getattr(tables, f"is_{name}")() for name in GENERAL]
