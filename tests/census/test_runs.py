import os
import signal
import socket
import sqlite3
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from unittest import mock

import pytest

import ringlab as rl
from ringlab.census import questions, runs
from tests.reference import DATA

SAMPLE = DATA / "formats" / "store-1.sql"
FAMILY = rl.MonomialRings(range(1, 7), variables=3, labelled=True)


@pytest.fixture(scope="module")
def expected():
    return rl.take_census(FAMILY, workers=1).to_dict()


def select(path, query):
    with closing(sqlite3.connect(path, timeout=30)) as database:
        return database.execute(query).fetchall()


def restored(path, *changes):
    with closing(sqlite3.connect(path)) as database:
        database.executescript(SAMPLE.read_text(encoding="utf-8") + "".join(changes))
    return path


def until(condition):
    for _ in range(6000):
        if condition():
            return
        time.sleep(0.02)
    pytest.fail("the awaited state never came")


def ask_the_sample(store, version="0.1.0"):
    with mock.patch.object(questions, "__version__", version):
        return (
            rl.take_census(rl.MonomialRings(3, variables=2, labelled=True), store=store, workers=1),
            rl.search("not local", rl.FiniteRings(4), store=store, workers=1),
        )


def test_a_later_version_asks_again(tmp_path):
    store = restored(tmp_path / "old.db", "UPDATE rings SET ring = 'Z/7';")
    assert ask_the_sample(store, "9.0")[1][0].text == "GF(2) x GF(2)"
    assert select(store, "SELECT count(*) FROM batches") == [(4,)]


def test_the_stored_sample_is_read_with_no_work(tmp_path, monkeypatch):
    monkeypatch.setattr(runs, "examine", None)
    census, found = ask_the_sample(restored(tmp_path / "old.db"))
    assert (census.rows[0]["total"], census.rows[0]["chain"]) == (3, 2)
    assert found[0].text == "GF(2) x GF(2)" and found.coverage.examined == {4: 4}
    rl.verify(found[0].report)


def test_a_new_store_has_the_format_of_the_sample(tmp_path):
    old, new = restored(tmp_path / "old.db"), tmp_path / "new.db"
    ask_the_sample(new)
    for query in (
        "SELECT * FROM pragma_application_id, pragma_user_version",
        "SELECT type, name, sql FROM sqlite_master ORDER BY name",
        "SELECT * FROM batches",
        "SELECT batch, position, ring, decided, report IS NULL FROM rings",
    ):
        assert select(new, query) == select(old, query)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ("PRAGMA user_version = 2;", "format 2"),
        ("PRAGMA application_id = 0;", "another program"),
        ("DROP TABLE rings;", "cannot use"),
        ("UPDATE rings SET answers = '[1';", "cannot use"),
        ("UPDATE rings SET report = '[1';", "cannot use"),
    ],
)
def test_a_foreign_or_damaged_store_is_refused_and_left_alone(tmp_path, change, message):
    path = restored(tmp_path / "odd.db", change)
    before = path.read_bytes()
    with pytest.raises(rl.InputError, match=message):
        ask_the_sample(path)
    assert path.read_bytes() == before


def test_other_files_are_not_stores(tmp_path):
    (tmp_path / "notes.txt").write_text("Do not lose this. " * 20)
    for path in (tmp_path / "notes.txt", tmp_path, tmp_path / "no" / "folder.db"):
        with pytest.raises(rl.InputError, match="cannot use"):
            rl.search("field", store=path)


def test_one_store_keeps_questions_and_fields_apart(tmp_path):
    def texts(query, field):
        family = rl.MonomialRings(3, field=field)
        return [f.text for f in rl.search(query, family, count=None, store=tmp_path / "s.db", workers=1)]

    assert texts("chain", "GF(2)") == ["GF(2)[x]/(x^3)"]
    assert texts("chain", "GF(3)") == ["GF(3)[x]/(x^3)"]
    assert texts("not chain", "GF(3)") == ["GF(3)[x,y]/(x^2, x*y, y^2)"]


def test_any_executor_will_do(expected):
    with ThreadPoolExecutor(3) as threads:
        assert rl.take_census(FAMILY, executor=threads).to_dict() == expected
        assert threads.submit(int).result() == 0, "the caller's executor stays open"


def test_workers_take_over_the_limits():
    with ThreadPoolExecutor(1) as threads, rl.limits(dimension=3):
        census = rl.take_census(rl.LocalRings(16), executor=threads)
    assert "dimension" in census.coverage.stopped


@pytest.mark.skipif(os.name != "posix", reason="needs SIGKILL")
def test_a_killed_run_resumes_with_nothing_lost_or_counted_twice(tmp_path, expected):
    store = tmp_path / "run.db"
    rl.search("field", store=store)
    words = ["census", "--variables", "3", "--dimension", "30", "--workers", "2", "--store", str(store)]
    counted = "SELECT coalesce(sum(examined), 0) FROM batches WHERE question LIKE '%properties%'"
    with subprocess.Popen([sys.executable, "-m", "ringlab", *words], stdout=subprocess.PIPE) as process:
        try:
            until(lambda: select(store, counted)[0][0] > 25)
        finally:
            process.send_signal(signal.SIGKILL)
        process.communicate(timeout=60)  # The pipe closes only when the workers have ended too.
    before = select(store, "SELECT * FROM batches")
    assert rl.take_census(FAMILY, store=store, workers=2).to_dict() == expected
    assert select(store, "SELECT * FROM batches")[: len(before)] == before
    [(rings, distinct)] = select(
        store, "SELECT count(*), count(DISTINCT ring) FROM rings WHERE report IS NULL"
    )
    assert rings == distinct == select(store, counted)[0][0] >= 95


def test_a_scheduler_that_is_not_there():
    pytest.importorskip("distributed")
    with socket.socket() as reserved:
        reserved.bind(("127.0.0.1", 0))
        with pytest.raises(rl.InputError, match="cannot reach"):
            rl.search("field", scheduler=f"tcp://127.0.0.1:{reserved.getsockname()[1]}", time_limit=0.3)


class Fatal(rl.MonomialRings):
    """Kills the worker that meets its first ring of dimension 6, and leaves a file to say so."""

    def ring(self, seed):
        if len(seed) == 6 and not self.flag.exists():
            self.flag.touch()
            os.kill(os.getpid(), signal.SIGKILL)
        return super().ring(seed)


def fatal(tmp_path):
    family = Fatal(range(1, 7), variables=3, labelled=True)
    family.flag = tmp_path / "killed"
    return family


@pytest.mark.skipif(os.name != "posix", reason="needs SIGKILL")
def test_the_death_of_a_local_worker_ends_the_run_with_a_reason(tmp_path):
    census = rl.take_census(fatal(tmp_path), workers=2)
    assert "died" in census.coverage.stopped and census.coverage.finished == [1, 2, 3, 4, 5]


@pytest.mark.skipif(os.name != "posix", reason="needs SIGKILL")
def test_a_dask_cluster_survives_a_killed_worker(tmp_path, expected):
    distributed = pytest.importorskip("distributed")
    family = fatal(tmp_path)
    with distributed.LocalCluster(
        n_workers=2,
        threads_per_worker=1,
        host="127.0.0.1",
        scheduler_port=0,
        dashboard_address=None,
        scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
        local_directory=str(tmp_path),
    ) as cluster:
        census = rl.take_census(family, scheduler=cluster.scheduler_address, store=tmp_path / "run.db")
    assert family.flag.exists() and census.to_dict() == expected
