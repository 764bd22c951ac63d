"""Finished batches in an SQLite file, so that a run can be resumed.

A batch is written in one transaction, under a digest of its rings. A run asks for each batch that it
lists exactly once, so whatever else the file holds, nothing is counted twice.

The store only saves work, so a run does not depend on it. While another program has the file locked, a
batch that cannot be read is examined anew, and one that cannot be written waits in memory.
"""

import json
import os
import sqlite3
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress

from ringlab.budget import seconds_left
from ringlab.errors import CertificateError, InputError, LimitError
from ringlab.files import FilePath, as_path, is_read_only
from ringlab.jsonfiles import json_text, parse_json
from ringlab.markup import shorten
from ringlab.reading.printing import digits
from ringlab.small_rings.census.records import Batch, Finding

FORMAT = 1
_APPLICATION = int.from_bytes(b"rlab")
_LONGEST_WAIT = 5.0
"""Seconds that a lock is waited for, if the time limit allows."""
_SCHEMA = f"""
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
PRAGMA user_version = {FORMAT}
"""
# This table is made when it is first needed. A store of format 1 may lack it.
_LIMITS_TABLE = """
CREATE TABLE IF NOT EXISTS limits (batch INTEGER PRIMARY KEY REFERENCES batches, limits TEXT NOT NULL)
"""


def _is_lock(error: sqlite3.Error) -> bool:
    return getattr(error, "sqlite_errorname", "").startswith(("SQLITE_BUSY", "SQLITE_LOCKED"))


class Store:
    """The batches of one question."""

    def __init__(self, path: FilePath, question: str) -> None:
        """Open the file, or make it. Anything but a store of this format is an `InputError`."""
        self._path, self._question = as_path(path), question
        self._unsaved: dict[str, tuple[int, Batch]] = {}
        self._failure = ""
        self._is_locked = False
        with self._naming_the_file():
            # An absolute path is never one of SQLite's special names.
            self._database = sqlite3.connect(os.path.abspath(path), isolation_level=None)
        try:
            self._database.execute(f"PRAGMA query_only = {is_read_only(path)}")
            self._open()
        except BaseException:
            self.close()
            raise

    def _open(self) -> None:
        """Refuse a file that is no store, and make the tables in a new one."""
        with self._naming_the_file(), self._unless_locked():
            with self._transaction("DEFERRED", self._patience()):
                is_new = self._is_new()
            if is_new:
                with self._transaction("EXCLUSIVE", 0):
                    self._create()

    @contextmanager
    def _naming_the_file(self) -> Iterator[None]:
        try:
            yield
        except LimitError:
            raise
        except CertificateError as error:
            raise InputError(
                f"cannot use {self._path} as a store, as it disagrees with itself: {error}. Name a new file"
            ) from None
        except (sqlite3.Error, InputError, ValueError, TypeError, LookupError, AttributeError) as error:
            raise InputError(f"cannot use {self._path} as a store: {error}") from None

    @contextmanager
    def _unless_locked(self) -> Iterator[None]:
        """Skip the rest of the block if another program has the file locked."""
        try:
            yield
        except sqlite3.Error as error:
            if not _is_lock(error):
                raise
            self._is_locked = True
        else:
            self._is_locked = False

    def _patience(self) -> float:
        """How long a read waits: not again for a lock that outlasted one wait, and never most of the time."""
        return 0 if self._is_locked else min(_LONGEST_WAIT, seconds_left() / 4)

    @contextmanager
    def _transaction(self, kind: str, seconds: float) -> Iterator[None]:
        self._database.execute(f"PRAGMA busy_timeout = {int(1000 * seconds)}")
        self._database.execute(f"BEGIN {kind}")
        with self._database:
            yield

    def _is_new(self) -> bool:
        """Whether the database is empty. If not, it must be a store."""
        application, version, tables = self._database.execute(
            "SELECT *, (SELECT count(*) FROM sqlite_master) FROM pragma_application_id, pragma_user_version"
        ).fetchone()
        if not (application or tables):
            return True
        if application != _APPLICATION:
            raise InputError("it is the database of another program; name a new file")
        if version != FORMAT:
            raise InputError(f"it has format {version}, and this version reads format {FORMAT}")
        self._database.execute("SELECT * FROM batches, rings LIMIT 0")  # Fails if a table is gone.
        return False

    def _create(self) -> None:
        if self._is_new():
            for statement in _SCHEMA.split(";"):
                self._database.execute(statement)

    def _has_limits(self) -> bool:
        return bool(self._database.execute("SELECT 1 FROM sqlite_master WHERE name = 'limits'").fetchone())

    def load(self, digest: str, size: int, check: Callable[[Batch], None]) -> Batch | None:
        """The batch with this digest, if the file has it and can be read. `check` raises if it is damaged."""
        batch = None
        with self._naming_the_file():
            with self._unless_locked(), self._transaction("DEFERRED", self._patience()):
                batch = self._read(digest, size)
            if batch is not None:
                check(batch)
        return batch

    def _read(self, digest: str, size: int) -> Batch | None:
        """The stored batch with its findings and limits, or None. The caller holds a transaction."""
        if self._is_new():
            return None
        found = self._database.execute(
            "SELECT id, size, examined FROM batches WHERE question = ? AND digest = ?",
            (self._question, digest),
        ).fetchone()
        if found is None:
            return None
        number, stored_size, examined = found
        if stored_size != digits(size):
            raise CertificateError(
                f"rings of size {shorten(digits(size))} are stored under the size {shorten(str(stored_size))}"
            )
        rows = self._database.execute(
            "SELECT position, ring, decided, answers, report FROM rings WHERE batch = ? ORDER BY 1", [number]
        )
        findings = {
            int(position): Finding(
                str(ring), size, bool(decided), dict(parse_json(answers)), report, _is_from_store=True
            )
            for position, ring, decided, answers, report in rows
        }
        limits: dict[str, int] = {}
        if self._has_limits():
            for (text,) in self._database.execute("SELECT limits FROM limits WHERE batch = ?", [number]):
                limits = {name: int(value) for name, value in parse_json(text).items()}
        return Batch(int(examined), findings, limits)

    def save(self, digest: str, size: int, batch: Batch) -> None:
        """Queue a batch for `flush`. It replaces any that has this digest."""
        self._unsaved[digest] = size, batch

    def flush(self, seconds: float = 0) -> None:
        """Write the queued batches, waiting so long for a lock. If that fails, they stay queued."""
        if not self._unsaved:
            return
        try:
            with self._transaction("EXCLUSIVE", seconds):
                self._create()
                for digest, (size, batch) in self._unsaved.items():
                    self._write(digest, size, batch)
        except (sqlite3.Error, InputError) as error:
            is_lock = isinstance(error, sqlite3.Error) and _is_lock(error)
            self._failure = "another program has it locked" if is_lock else str(error)
        else:
            self._unsaved.clear()

    def _write(self, digest: str, size: int, batch: Batch) -> None:
        execute, name = self._database.execute, (self._question, digest)
        execute(
            "INSERT OR IGNORE INTO batches VALUES (NULL, ?, ?, ?, ?)", (*name, digits(size), batch.examined)
        )
        (number,) = execute("SELECT id FROM batches WHERE question = ? AND digest = ?", name).fetchone()
        execute("DELETE FROM rings WHERE batch = ?", [number])
        for position, finding in batch.findings.items():
            row = number, position, finding.text, finding.decided, json.dumps(finding.answers)
            execute("INSERT INTO rings VALUES (?, ?, ?, ?, ?, ?)", (*row, finding.report_json))
        if batch.limits:
            execute(_LIMITS_TABLE)
            execute("REPLACE INTO limits VALUES (?, ?)", (number, json_text(batch.limits, indent=None)))

    def finish(self) -> str | None:
        """Try once more to write what is queued, within the time limit. Say what is lost, if anything is."""
        with suppress(KeyboardInterrupt):
            self.flush(min(_LONGEST_WAIT, seconds_left()))
        if not self._unsaved:
            return None
        count = sum(batch.examined for _, batch in self._unsaved.values())
        return f"{self._path} lacks {count:,} of these rings, since it could not be written: {self._failure}"

    def close(self) -> None:
        self._database.close()
