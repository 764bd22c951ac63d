"""Finished batches in an SQLite file, so that a run can be resumed.

A batch is written in one transaction, under a digest of its rings. A run asks for each batch that it
lists exactly once, so whatever else the file holds, nothing is counted twice.
"""

import json
import os
import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager

from ringlab.census.records import Batch, Finding
from ringlab.errors import InputError
from ringlab.files import FilePath
from ringlab.markup import shorten
from ringlab.rings.text.printing import digits

FORMAT = 1
_APPLICATION = int.from_bytes(b"rlab")
_SCHEMA = f"""
BEGIN IMMEDIATE;
CREATE TABLE IF NOT EXISTS batches (
    id INTEGER PRIMARY KEY,
    question TEXT NOT NULL,
    digest TEXT NOT NULL,
    size TEXT NOT NULL,
    examined INTEGER NOT NULL,
    UNIQUE (question, digest)
);
CREATE TABLE IF NOT EXISTS rings (
    batch INTEGER NOT NULL REFERENCES batches,
    position INTEGER NOT NULL,
    ring TEXT NOT NULL,
    decided INTEGER NOT NULL,
    answers TEXT NOT NULL,
    report TEXT,
    PRIMARY KEY (batch, position)
);
PRAGMA application_id = {_APPLICATION};
PRAGMA user_version = {FORMAT};
COMMIT;
"""


class Store:
    """The batches of one question."""

    def __init__(self, path: FilePath, question: str) -> None:
        if not isinstance(path, str | os.PathLike) or not os.fspath(path):
            raise InputError(f"the store is the path of a file, not {shorten(repr(path))}")
        self._path, self._question = os.fspath(path), question
        with self._translating():
            # An absolute path is never one of SQLite's special names.
            self._database = sqlite3.connect(os.path.abspath(path), timeout=30)
        try:
            with self._translating():
                self._prepare()
        except InputError:
            self.close()
            raise

    @contextmanager
    def _translating(self) -> Iterator[None]:
        try:
            yield
        except InputError:
            raise
        except (sqlite3.Error, ValueError, TypeError) as error:
            raise InputError(f"cannot use {self._path} as a store: {error}") from None

    def _prepare(self) -> None:
        application, version, tables = self._database.execute(
            "SELECT *, (SELECT count(*) FROM sqlite_master) FROM pragma_application_id, pragma_user_version"
        ).fetchone()
        if not (application or tables):
            self._database.executescript(_SCHEMA)
        elif application != _APPLICATION:
            raise InputError(f"{self._path} is the database of another program; name a new file")
        elif version != FORMAT:
            raise InputError(
                f"{self._path} is a store of format {version}; this version reads format {FORMAT}"
            )

    def load(self, digest: str, size: int) -> Batch | None:
        with self._translating():
            found = self._database.execute(
                "SELECT id, examined FROM batches WHERE question = ? AND digest = ?", (self._question, digest)
            ).fetchone()
            if found is None:
                return None
            rows = self._database.execute(
                "SELECT position, ring, decided, answers, report FROM rings WHERE batch = ? ORDER BY 1",
                found[:1],
            )
            findings = {
                int(position): Finding(str(ring), size, bool(decided), dict(json.loads(answers)), report)
                for position, ring, decided, answers, report in rows
            }
            for finding in findings.values():
                finding.to_dict()  # A damaged report should fail here, where the file can be named.
            return Batch(int(found[1]), findings)

    def save(self, digest: str, size: int, batch: Batch) -> None:
        with self._translating(), self._database:
            cursor = self._database.execute(
                "INSERT OR IGNORE INTO batches VALUES (NULL, ?, ?, ?, ?)",
                (self._question, digest, digits(size), batch.examined),
            )
            if cursor.rowcount:  # Otherwise another run on the same file was first.
                rows = [
                    (cursor.lastrowid, position, f.text, f.decided, json.dumps(f.answers), f.report_json)
                    for position, f in batch.findings.items()
                ]
                self._database.executemany("INSERT INTO rings VALUES (?, ?, ?, ?, ?, ?)", rows)

    def close(self) -> None:
        self._database.close()
