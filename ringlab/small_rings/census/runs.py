"""One question over one family: batches go out to an executor, and come back in their order."""

import os
from collections import deque
from collections.abc import Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, Executor, Future, wait
from contextlib import ExitStack, closing
from dataclasses import asdict, dataclass
from functools import partial
from hashlib import sha256
from itertools import islice
from typing import Any, TypedDict

from ringlab.algebra.integers import abbreviate
from ringlab.budget import checkpoint, current_limits, deadline, seconds_left
from ringlab.errors import LimitError
from ringlab.files import FilePath
from ringlab.progress import progress_bar
from ringlab.small_rings.census.evaluation import Question, examine
from ringlab.small_rings.census.executors import outcome, working
from ringlab.small_rings.census.families import Family, Seed
from ringlab.small_rings.census.records import ENOUGH, Batch, Coverage, Finding
from ringlab.small_rings.census.resuming import check_batch, merged, positions_to_redo, question_key
from ringlab.small_rings.census.store import Store

_POLL_SECONDS = 0.2


class Options(TypedDict, total=False):
    """How a run is carried out. Only the time limit can change what it finds."""

    time_limit: float | None
    afresh: bool
    store: FilePath | None
    workers: int | None
    executor: Executor | None
    scheduler: str | None
    progress: bool | None


def _batches(seeds: Iterator[Seed]) -> Iterator[list[Seed]]:
    """Small batches at first, so that few rings spread over the workers; then larger, to save messages."""
    count = 0
    while batch := list(islice(seeds, min(256, 4 + count // 32))):
        yield batch
        count += len(batch)


@dataclass
class _Job:
    """One batch of a run: what is known of it, and the positions that a task is still examining."""

    digest: str
    batch: Batch
    positions: Sequence[int]
    task: Future[Batch] | None = None


class _Run:
    def __init__(
        self, question: Question, family: Family, executor: Executor, window: int, store: Store | None
    ) -> None:
        self._question, self._family, self._store = question, family, store
        self._executor, self._window = executor, window
        self._limits = asdict(current_limits())
        self._running: dict[Future[Batch], _Job] = {}

    def _start(self, size: int, seeds: list[Seed]) -> _Job:
        """Take what the store has of these rings, and send the others to the executor."""
        digest = sha256(repr((self._family.context, seeds)).encode()).hexdigest()
        job = _Job(digest, Batch(len(seeds), {}), range(len(seeds)))
        if self._store:
            check = partial(check_batch, question=self._question, family=self._family, seeds=seeds)
            if stored := self._store.load(digest, size, check):
                job = _Job(digest, stored, positions_to_redo(stored))
        if job.positions:
            wanted = [seeds[position] for position in job.positions]
            job.task = self._executor.submit(
                examine,
                self._question,
                self._family.for_workers(),
                size,
                wanted,
                self._limits,
                seconds_left(),
            )
            self._running[job.task] = job
        return job

    def _collect(self, size: int, seconds: float) -> None:
        """Store each batch as it ends, though an earlier one is still running."""
        for task in wait(self._running, seconds, FIRST_COMPLETED).done:
            job = self._running.pop(task)
            if task.cancelled() or task.exception():
                continue
            job.batch = merged(job.batch, job.positions, task.result(), self._limits)
            if self._store:
                self._store.save(job.digest, size, job.batch)
        if self._store:
            self._store.flush()

    def results(self, size: int) -> Iterator[Batch]:
        """The batches of one size, in the family's order, whichever of them finish first.

        At most `window` tasks run at once, so the family is listed only a little ahead of its results.
        """
        waiting = deque[_Job]()

        def ready(most_running: int) -> Iterator[Batch]:
            while True:
                self._collect(size, 0)
                while waiting and waiting[0].task not in self._running:
                    job = waiting.popleft()
                    if job.task is not None:
                        outcome(job.task)  # A task that failed raises here, in its turn.
                    yield job.batch
                if len(self._running) <= most_running:
                    return
                checkpoint()
                self._collect(size, _POLL_SECONDS)

        for seeds in _batches(self._family.seeds(size)):
            checkpoint()
            waiting.append(self._start(size, seeds))
            yield from ready(self._window - 1)
        yield from ready(0)

    def cover(self, findings: list[Finding], coverage: Coverage, most: int | None, bar: Any) -> None:
        """Add to `findings` and `coverage` batch by batch, so that they hold true wherever the run stops."""
        matches = 0
        for size in self._family.sizes:
            coverage.begin(size)
            checkpoint()
            bar.set_description(f"{self._family.measure} {abbreviate(size)}", refresh=False)
            for batch in self.results(size):
                for position, finding in batch.findings.items():
                    findings.append(finding)
                    if finding.decided:
                        matches += 1
                    if matches == most:
                        coverage.examined[size] += position + 1
                        coverage.stopped = ENOUGH
                        return
                coverage.examined[size] += batch.examined
                if self._question.query:
                    bar.set_postfix_str(f"{matches:,} found", refresh=False)
                bar.update(batch.examined)
            coverage.unfinished = None

    def cancel(self) -> None:
        for future in self._running:
            future.cancel()


def run(
    question: Question, family: Family, most: int | None, options: Options
) -> tuple[list[Finding], Coverage]:
    """Examine the family, smallest rings first, until it ends, `most` rings match, or a limit is reached."""
    if options.get("afresh"):
        family = family.without_atlas()
    findings, coverage = list[Finding](), Coverage(family)
    with ExitStack() as stack:
        stack.enter_context(deadline(options.get("time_limit")))
        store = None
        if (path := options.get("store")) is not None:
            store = stack.enter_context(closing(Store(path, question_key(question, family))))
            coverage.store = os.path.abspath(path)
        executor, window = stack.enter_context(
            working(options.get("workers"), options.get("executor"), options.get("scheduler"))
        )
        state = _Run(question, family, executor, window, store)
        bar = stack.enter_context(progress_bar(options.get("progress"), unit=" rings"))
        try:
            state.cover(findings, coverage, most, bar)
        except (LimitError, KeyboardInterrupt, BrokenExecutor) as error:
            coverage.stopped, coverage.limited = _reason(error), True
        finally:
            if options.get("executor") is not None:
                state.cancel()
            if store is not None:
                coverage.unsaved = store.finish()
    return findings, coverage


def _reason(error: BaseException) -> str:
    if isinstance(error, KeyboardInterrupt):
        return "it was interrupted"
    if isinstance(error, BrokenExecutor):
        return "the workers died or were lost"
    return str(error) if seconds_left() else "the time limit ran out"
