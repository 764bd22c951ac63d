import csv
import json
import pickle

import pytest

import ringlab as rl
from ringlab.cli.main import main
from ringlab.queries import NAMES
from ringlab.small_rings.census import evaluation, families
from tests.reference import DATA


def forbid(monkeypatch, module, *names):
    for name in names:
        monkeypatch.setattr(module, name, lambda *_, name=name, **__: pytest.fail(f"{name} was called"))


def test_the_atlas_and_a_fresh_run_agree():
    family, names = rl.FiniteRings(range(2, 25)), [name for name in NAMES if name in rl.atlas(2)[0].answers]
    stored, fresh = (rl.take_census(family, properties=names, afresh=a, workers=1) for a in (False, True))
    assert stored.to_dict() == fresh.to_dict()
    assert [finding.label for finding in stored] == [entry.label for entry in rl.atlas(range(2, 25))]
    query = "distributive and not chain"
    stored, fresh = (rl.search(query, family, count=4, afresh=a, workers=1) for a in (False, True))
    assert stored.to_dict() == fresh.to_dict()


def test_what_the_atlas_covers_is_not_computed(monkeypatch):
    forbid(monkeypatch, families, "local_texts")
    forbid(monkeypatch, evaluation, "classify", "generated_lattice")
    assert rl.take_census(rl.LocalRings(128), properties="bergen", workers=1).rows[0]["total"] == 1352
    assert not rl.search("open", workers=1)


def test_afresh_and_repeat_do_not_read_the_atlas(monkeypatch, capsys):
    stored = rl.search("not helly", rl.FiniteRings(range(2, 17)), count=None, workers=1).to_dict()
    forbid(monkeypatch, families, "local_rows", "entry_of")
    rl.verify(stored, repeat=True)
    assert len(list(rl.FiniteRings(8, afresh=True))) == 10
    assert rl.search("local and not chain", afresh=True, workers=1)[0].size == 8
    assert main(["search", "local and not chain", "--afresh", "--workers", "1"]) == 0
    assert main(["census", "--order", "8", "--properties", "chain", "--afresh", "--workers", "1"]) == 0
    assert rl.take_census(["Z/4"], properties="chain", workers=1)[0].answers == {"chain": "yes"}


@pytest.mark.parametrize("name", ["chain", "distributive", "gorenstein", "length >= 1"])
def test_a_match_never_rests_on_the_atlas(monkeypatch, name):
    monkeypatch.setattr(rl.AtlasEntry, "_answer", lambda *_: False)
    with pytest.raises(rl.CertificateError, match="contradict"):
        rl.search(f"not {name}", rl.LocalRings(4), workers=1)


def test_a_fresh_run_does_not_resume_from_the_answers_of_the_atlas(monkeypatch, tmp_path):
    monkeypatch.setattr(rl.AtlasEntry, "_answer", lambda *_: False)
    options = {"store": tmp_path / "run.db", "workers": 1}
    assert not rl.search("field", rl.LocalRings(4), **options)
    assert rl.search("field", rl.LocalRings(4), afresh=True, **options)


def test_labels_are_shown_and_verified():
    census = rl.take_census(rl.LocalRings(4), properties="field", workers=1)
    assert [row["label"] for row in csv.DictReader(census.to_csv().splitlines())] == [
        "atlas 4.1",
        "atlas 4.2",
        "atlas 4.3",
    ]
    assert any(line.startswith("label:") for line in rl.verify(census).recomputed)
    for false in ("4.3", "4.9", "Z/4", 4.2, None):
        data = json.loads(json.dumps(census.to_dict()))
        data["rings"][1]["label"] = false
        with pytest.raises(rl.CertificateError, match="label"):
            rl.verify(data)


def test_results_that_the_first_release_pickled_still_load():
    census, found = pickle.loads((DATA / "formats" / "census-1.pickle").read_bytes())
    assert [row["total"] for row in census.rows] == [3, 6] and found[0].report["field"].answer == "yes"
    assert len(list(census.coverage.family)) == 9 and "4.1" in repr(found)


def test_entries_of_the_atlas_are_a_family_whose_answers_are_read(monkeypatch):
    entries, options = rl.atlas([12, 16], "not chain"), {"properties": "lineal,helly", "workers": 1}
    computed = rl.take_census(entries, afresh=True, **options)
    monkeypatch.setattr("ringlab.small_rings.census.evaluation.classify", None)
    assert rl.take_census(entries, **options).rings == computed.rings
