import json
import os
import signal
import socket
import sqlite3
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import pytest

import ringlab as rl
from ringlab.cli.main import main

FAMILY = rl.MonomialRings(range(1, 7), variables=3, labelled=True)


@pytest.fixture(scope="module")
def expected():
    return rl.take_census(FAMILY, workers=1).to_dict()


def select(path, query):
    with closing(sqlite3.connect(path, timeout=30)) as database:
        return database.execute(query).fetchall()


def until(condition):
    for _ in range(6000):
        if condition():
            return
        time.sleep(0.02)
    pytest.fail("the awaited state never came")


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


@pytest.mark.parametrize("words", [["census", "--order", "4"], ["search", "not local"]])
def test_files_are_written_though_the_reader_of_the_output_has_left(tmp_path, words):
    reader, writer = os.pipe()
    os.close(reader)
    command = [sys.executable, "-u", "-m", "ringlab", *words, "--json", "-o", str(tmp_path / "rings.csv")]
    ended = subprocess.run(command, stdout=writer, stderr=subprocess.PIPE, check=False)
    os.close(writer)
    assert "GF(" in (tmp_path / "rings.csv").read_text() and ended.stderr == b""


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs a device that is always full")
@pytest.mark.parametrize("words", [["census", "--order", "4"], ["search", "not local"]])
def test_a_file_that_cannot_be_written_loses_neither_the_output_nor_the_other_files(capsys, tmp_path, words):
    (tmp_path / "full.csv").symlink_to("/dev/full")
    files = ["-o", str(tmp_path / "full.csv"), "-o", str(tmp_path / "rings.json")]
    assert main([*words, "--json", *files]) == 2
    printed = capsys.readouterr()
    assert json.loads(printed.out) == json.loads((tmp_path / "rings.json").read_text())
    assert "cannot write" in printed.err and "full.csv" in printed.err


@pytest.mark.parametrize(
    ("progress", "is_terminal", "is_shown"),
    [(None, False, False), (None, True, True), (True, False, True), (False, True, False)],
)
def test_progress_shows_only_where_it_is_wanted(monkeypatch, capsys, progress, is_terminal, is_shown):
    monkeypatch.setattr("ringlab.progress.QUIET_SECONDS", 0)
    monkeypatch.setattr(sys.stderr, "isatty", lambda: is_terminal)
    rl.take_census(["Z/4"], progress=progress, workers=1)
    assert ("rings" in capsys.readouterr().err) == is_shown
