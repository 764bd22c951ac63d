"""One question over one family: batches go out to an executor, and come back in their order."""

from collections import deque
from collections.abc import Iterator
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, Executor, Future, wait
from contextlib import ExitStack, closing
from dataclasses import asdict
from hashlib import sha256
from itertools import islice
from typing import TypedDict

from ringlab.algebra.integers import abbreviate
from ringlab.budget import checkpoint, current_limits, deadline, seconds_left
from ringlab.census.executors import outcome, working
from ringlab.census.families import Family, Seed
from ringlab.census.questions import Question, examine
from ringlab.census.records import Batch, Coverage, Finding
from ringlab.census.store import Store
from ringlab.errors import LimitError
from ringlab.files import FilePath

_POLL_SECONDS = 0.2


class Options(TypedDict, total=False):
    """How a run is carried out. Only the time limit can change what it finds."""

    time_limit: float | None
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


class _Run:
    def __init__(
        self, question: Question, family: Family, executor: Executor, window: int, store: Store | None
    ) -> None:
        self._question, self._family, self._store = question, family, store
        self._executor, self._window = executor, window
        self._running: dict[Future[Batch], str] = {}

    def _start(self, size: int, seeds: list[Seed]) -> Future[Batch]:
        digest = sha256(repr((self._family.context, seeds)).encode()).hexdigest()
        if self._store and (stored := self._store.load(digest, size)):
            future = Future[Batch]()
            future.set_result(stored)
            return future
        limits = asdict(current_limits())
        future = self._executor.submit(
            examine, self._question, self._family.for_workers(), size, seeds, limits, seconds_left()
        )
        self._running[future] = digest
        return future

    def _collect(self, size: int, seconds: float) -> None:
        """Store each batch as it ends, though an earlier one is still running."""
        for future in wait(self._running, seconds, FIRST_COMPLETED).done:
            digest = self._running.pop(future)
            if self._store and not (future.cancelled() or future.exception()):
                self._store.save(digest, size, future.result())

    def results(self, size: int) -> Iterator[Batch]:
        waiting = deque[Future[Batch]]()

        def ready(most_running: int) -> Iterator[Batch]:
            while True:
                self._collect(size, 0)
                while waiting and waiting[0] not in self._running:
                    yield outcome(waiting.popleft())
                if len(self._running) <= most_running:
                    return
                checkpoint()
                self._collect(size, _POLL_SECONDS)

        for seeds in _batches(self._family.seeds(size)):
            checkpoint()
            waiting.append(self._start(size, seeds))
            yield from ready(self._window - 1)
        yield from ready(0)

    def cancel(self) -> None:
        for future in self._running:
            future.cancel()


def run(
    question: Question, family: Family, most: int | None, options: Options
) -> tuple[list[Finding], Coverage]:
    """Examine the family, smallest rings first, until it ends, `most` rings match, or a limit is reached."""
    from tqdm.auto import tqdm

    findings, coverage, matches = list[Finding](), Coverage(family), 0
    with ExitStack() as stack:
        stack.enter_context(deadline(options.get("time_limit")))
        path, progress = options.get("store"), options.get("progress")
        store = None if path is None else stack.enter_context(closing(Store(path, question.key)))
        executor, window = stack.enter_context(
            working(options.get("workers"), options.get("executor"), options.get("scheduler"))
        )
        state = _Run(question, family, executor, window, store)
        hidden = None if progress is None else not progress
        bar = stack.enter_context(tqdm(unit=" rings", delay=1, leave=False, disable=hidden))
        try:
            for size in family.sizes:
                coverage.begin(size)
                checkpoint()
                bar.set_description(f"{family.measure} {abbreviate(size)}", refresh=False)
                for batch in state.results(size):
                    for position, finding in batch.findings.items():
                        findings.append(finding)
                        matches += finding.decided
                        if matches == most:
                            coverage.examined[size] += position + 1
                            coverage.stopped = "enough rings were found"
                            return findings, coverage
                    coverage.examined[size] += batch.examined
                    bar.set_postfix_str(f"{matches:,} found" if question.query else "", refresh=False)
                    bar.update(batch.examined)
                coverage.unfinished = None
        except LimitError as error:
            coverage.stopped, coverage.limited = (
                str(error) if seconds_left() else "the time limit ran out",
                True,
            )
        except KeyboardInterrupt:
            coverage.stopped, coverage.limited = "it was interrupted", True
        except BrokenExecutor:
            coverage.stopped, coverage.limited = "the workers died or were lost", True
        finally:
            if options.get("executor") is not None:
                state.cancel()
    return findings, coverage
