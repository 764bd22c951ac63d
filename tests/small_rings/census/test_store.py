"""What a run takes from a store, what it examines again, and what it refuses."""

import sqlite3
from contextlib import closing

import pytest

import ringlab as rl
from ringlab.certificates.implications import GENERAL
from ringlab.small_rings.census import evaluation, resuming, runs, store
from tests.reference import DATA
from tests.small_rings.census.test_runs import select

UNSETTLED = ["lineal_not_bergen"]


def change(path, script):
    with closing(sqlite3.connect(path)) as database:
        database.executescript(script)
    return path


@pytest.fixture
def restored(tmp_path, monkeypatch):
    """A store of the first release, read by a version of the same number, which does not just ask again."""
    monkeypatch.setattr(resuming, "__version__", "0.1.0")
    return lambda name: change(tmp_path / name, (DATA / "formats" / f"{name}.sql").read_text("utf-8"))


@pytest.fixture
def examined(monkeypatch):
    """The rings that runs have examined, as their seeds."""
    seen = []

    def examine(question, family, size, seeds, *rest):
        seen.extend(seeds)
        return evaluation.examine(question, family, size, seeds, *rest)

    monkeypatch.setattr(runs, "examine", examine)
    return seen


def census(path=None):
    return rl.take_census(rl.MonomialRings(3, variables=2, labelled=True), store=path, workers=1)


def search(path=None):
    return rl.search("not local", rl.FiniteRings(4), store=path, workers=1)


def test_a_later_version_asks_again(restored, examined, monkeypatch):
    path = restored("store-1")
    monkeypatch.setattr(resuming, "__version__", "9.0")
    assert search(path)[0].text == "GF(2) x GF(2)" and len(examined) == 4


def test_the_first_releases_store_gives_what_a_fresh_run_gives(restored, examined):
    path = restored("store-1")
    before = select(path, "SELECT * FROM batches")
    found = search(path)
    assert set(examined) <= {"GF(2) x GF(2)"}, "the rings that did not match are not examined again"
    assert found[0].answers == search()[0].answers and found.coverage.examined == {4: 4}
    assert set(GENERAL) <= set(found[0].report)
    rl.verify(found[0].report)
    assert census(path).to_dict() == census().to_dict()
    assert select(path, "SELECT * FROM batches")[:2] == before

    examined.clear()
    assert search(path).to_dict() == found.to_dict() and census(path).is_settled and not examined


def test_no_answer_of_the_first_releases_theorems_is_served(restored, examined):
    options = {"store": restored("store-1-unsettled"), "workers": 1}
    assert rl.take_census(UNSETTLED, properties="lineal", **options).rows[0]["lineal"] == 1 and not examined

    fresh = rl.take_census(UNSETTLED, workers=1)[0]
    assert rl.take_census(UNSETTLED, properties="open", **options)[0].answers["open"] == fresh.answers["open"]
    for name in ("open", "inapproximable"):
        assert bool(rl.search(name, UNSETTLED, **options)) == (fresh.answers[name] == "yes")
    match = rl.search("lineal", UNSETTLED, **options)[0]
    assert match.answers == fresh.answers and match.report.complexity == fresh.report.complexity


def test_what_the_first_release_left_undecided_is_tried_again(restored, examined):
    path = restored("store-1-unsettled")
    assert select(path, "SELECT count(*) FROM rings WHERE NOT decided") == [(3,)]
    options = {"store": path, "workers": 1}
    counted = rl.take_census(["Z/4", *UNSETTLED], properties="bergen", **options)
    assert [finding.answers["bergen"] for finding in counted] == ["yes", "no"] and len(examined) == 1
    assert rl.search("not bergen", UNSETTLED, **options)
    assert not rl.search("bergen", UNSETTLED, **options)
    assert select(path, "SELECT count(*) FROM rings WHERE NOT decided") == [(0,)]


def test_an_undecided_ring_is_tried_again_just_when_a_limit_has_risen(tmp_path, examined):
    def undecided(**limits):
        examined.clear()
        with rl.limits(**limits):
            rings = ["Z/128", *UNSETTLED]
            counted = rl.take_census(rings, properties="bergen", store=tmp_path / "s.db", workers=1)
        return len(counted.undecided), len(examined)

    assert undecided(listing=2) == (1, 2)
    assert undecided(listing=2) == undecided(listing=1) == (1, 0)
    assert undecided(listing=3) == (1, 1)
    assert undecided(listing=3) == (1, 0)
    assert undecided() == (0, 1)
    assert undecided(listing=10**9) == undecided(listing=1) == (0, 0)


def test_a_new_store_has_the_format_of_the_sample(tmp_path, restored):
    old, new = restored("store-1"), tmp_path / "new.db"
    census(new), search(new)
    for query in (
        "SELECT * FROM pragma_application_id, pragma_user_version",
        "SELECT type, name, sql FROM sqlite_master ORDER BY name",
        "SELECT id, digest, size, examined FROM batches",
        "SELECT batch, position, ring, decided, report IS NULL FROM rings",
    ):
        assert select(new, query) == select(old, query)


def answers(path, value):
    return f"UPDATE rings SET answers = json_set(answers, '$.{path}', '{value}');"


def report(path, value):
    return f"UPDATE rings SET report = json_set(report, '$.{path}', {value!r});"


@pytest.mark.parametrize(
    ("ask", "damage", "message"),
    [
        (search, "PRAGMA user_version = 2;", "format 2"),
        (search, "PRAGMA application_id = 0;", "another program"),
        (search, "DROP TABLE rings;", "no such table"),
        (search, "UPDATE rings SET answers = '[1';", "cannot use"),
        (search, "UPDATE rings SET report = '[1';", "cannot use"),
        (search, "UPDATE rings SET report = '{}';", "cannot use"),
        (search, "UPDATE rings SET report = NULL;", "lost its report"),
        (search, "UPDATE rings SET ring = 'Z/6';", "another ring"),
        (search, "UPDATE rings SET position = 0;", "another ring"),
        (search, "UPDATE rings SET position = 4;", "outside its batch"),
        (search, "UPDATE batches SET size = '6';", "under the size 6"),
        (search, "UPDATE batches SET examined = 9;", "counts 9"),
        (search, answers("local", "yes"), "does not match"),
        (search, answers("helly", "perhaps"), "no answer"),
        (search, answers("open", "yes"), "differ on open"),
        (search, report("order", 6), "another order"),
        (search, report("ring", "Z/4"), "report of another ring"),
        (search, report("properties.local.certificate.e", "(1, 1)"), "disagrees with itself: local"),
        (census, "UPDATE rings SET ring = 'GF(2)[x]/(x^4)';", "another ring"),
        (census, "DELETE FROM rings WHERE position = 1;", "missing"),
        (census, "UPDATE rings SET decided = 0;", "marked wrongly"),
        (census, "UPDATE rings SET answers = json_remove(answers, '$.helly');", "another question"),
        (census, answers("lineal", "no"), "break the rule"),
    ],
)
def test_a_foreign_or_damaged_store_is_refused_and_left_alone(tmp_path, ask, damage, message):
    path = tmp_path / "odd.db"
    ask(path)
    before = change(path, damage).read_bytes()
    with pytest.raises(rl.InputError, match=message) as refusal:
        ask(path)
    assert str(path) in str(refusal.value) and path.read_bytes() == before


def test_the_words_of_a_stored_report_are_not_passed_on(tmp_path):
    def run():
        return rl.take_census(rl.LocalRings(4), store=tmp_path / "s.db", workers=1).to_dict()

    true = run()
    change(tmp_path / "s.db", report("properties.helly.reason", "P = NP") + report("note", "P = NP"))
    assert "certificate" in str(true) and run() == true


def test_an_order_too_long_for_pythons_json_comes_back(tmp_path, examined):
    rings = ["(Z/2^9000)[x]/(x^2)"]
    first, again = (
        rl.take_census(rings, ring_time_limit=0, store=tmp_path / "s.db", workers=1) for _ in range(2)
    )
    assert first[0].to_dict()["order"] == again[0].report.ring.order == 2**18000 and len(examined) == 1


@pytest.mark.parametrize("lock", ["BEGIN; SELECT * FROM sqlite_master", "BEGIN EXCLUSIVE"])
@pytest.mark.parametrize("is_new", [True, False])
def test_a_lock_holds_no_run_past_its_limit_and_loses_no_result(tmp_path, monkeypatch, lock, is_new):
    path, waits, transaction = tmp_path / "s.db", [], store.Store._transaction
    if not is_new:
        search(path)

    def without_waiting(self, kind, seconds):
        waits.append(seconds)
        return transaction(self, kind, 0)

    monkeypatch.setattr(store.Store, "_transaction", without_waiting)
    with closing(sqlite3.connect(path, isolation_level=None)) as other:
        for statement in lock.split(";"):
            other.execute(statement).fetchall()
        counted = rl.take_census(rl.LocalRings([4, 8]), properties="chain", store=path, time_limit=4)
    assert [row["chain"] for row in counted.rows] == [3, 4] and counted.is_settled
    assert "lacks 9 of these rings" in repr(counted) and "locked" in counted.to_dict()["coverage"]["unsaved"]
    assert max(waits) <= 4 and max(waits[:-1]) <= 1


def test_what_a_reader_held_up_is_written_once_it_has_left(tmp_path, monkeypatch):
    path = tmp_path / "s.db"
    search(path)
    reader = sqlite3.connect(path, isolation_level=None)
    reader.execute("BEGIN")
    reader.execute("SELECT * FROM rings").fetchall()

    def examine(question, family, size, *rest):
        if size == 8:
            reader.close()
        return evaluation.examine(question, family, size, *rest)

    monkeypatch.setattr(runs, "examine", examine)
    counted = rl.take_census(rl.LocalRings([4, 8]), properties="chain", store=path, workers=1)
    assert counted.coverage.unsaved is None
    assert select(path, "SELECT sum(examined) FROM batches WHERE question LIKE '%chain%'") == [(9,)]
