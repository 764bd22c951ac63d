"""Where batches run: in this process, in a pool of local processes, or on a Dask cluster."""

import os
import signal
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import BrokenExecutor, CancelledError, Executor, Future
from contextlib import ExitStack, contextmanager, suppress
from multiprocessing.connection import Connection, Pipe
from typing import Any, TypeVar

from ringlab.budget import seconds_left
from ringlab.errors import InputError
from ringlab.markup import shorten
from ringlab.rings.conversion import whole_number

T = TypeVar("T")

# A run that is over within these seconds would spend longer on starting processes.
_PATIENCE = 1.0
_CONNECT_SECONDS = 10.0


def _serve(lifeline: Connection) -> None:
    """Leave Ctrl-C to the parent, and end with it even if it is killed.

    Only the parent holds the other end of the pipe, and every system closes that when the parent ends.
    """

    def watch() -> None:
        with suppress(EOFError, OSError):
            lifeline.recv_bytes()
        os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=watch, daemon=True).start()


class _LocalExecutor(Executor):
    """Runs each task at once until `patience` seconds have gone on that, and then starts its workers."""

    def __init__(self, workers: int, patience: float) -> None:
        self._workers, self._patience = workers, patience
        self._pool: Any = None

    def submit(self, task: Callable[..., T], /, *arguments: Any, **keywords: Any) -> Future[T]:
        if self._workers == 1 or self._patience > 0:
            start, done = time.monotonic(), Future[T]()
            done.set_result(task(*arguments, **keywords))
            self._patience -= time.monotonic() - start
            return done
        if self._pool is None:
            # Unlike the standard pool, it neither forks the caller's threads nor runs their script again.
            from loky import ProcessPoolExecutor

            lifeline, self._own_end = Pipe(duplex=False)
            self._pool = ProcessPoolExecutor(self._workers, initializer=_serve, initargs=(lifeline,))
        future: Future[T] = self._pool.submit(task, *arguments, **keywords)
        return future

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = False) -> None:
        if self._pool is not None:
            self._pool.shutdown(wait, kill_workers=True)
            self._own_end.close()


def outcome(future: Future[T]) -> T:
    """The result of a task. A cluster that fails does so as a broken local pool would."""
    try:
        return future.result()
    except Exception as error:
        if isinstance(error, CancelledError) or type(error).__module__.startswith("distributed."):
            raise BrokenExecutor from error
        raise


def _cores() -> int:
    from loky import cpu_count

    return int(cpu_count())


def _connect(scheduler: object) -> Any:
    """A Dask client for the scheduler at this address. Each way to fail is an `InputError`."""
    if not isinstance(scheduler, str) or not scheduler.strip():
        raise InputError(
            f"the scheduler is an address such as tcp://host:8786, not {shorten(repr(scheduler))}"
        )
    try:
        from distributed import Client
    except ImportError:
        raise InputError("a scheduler needs Dask: pip install 'ringlab[dask]'") from None
    try:
        return Client(
            scheduler, timeout=max(0.1, min(_CONNECT_SECONDS, seconds_left())), set_as_default=False
        )
    except (OSError, ValueError, RuntimeError) as error:
        raise InputError(f"cannot reach a Dask scheduler at {shorten(scheduler)}: {error}") from None


@contextmanager
def working(workers: object, executor: object, scheduler: object) -> Iterator[tuple[Executor, int]]:
    """The executor that the options ask for, and how many batches to keep in flight on it."""
    if executor is not None and scheduler is not None:
        raise InputError("give an executor or a scheduler, not both")
    count = _cores() if workers is None else whole_number(workers, "the number of workers", least=1)
    with ExitStack() as stack:
        if scheduler is not None:
            client = stack.enter_context(_connect(scheduler))
            executor, count = client.get_executor(pure=False), max(count, sum(client.nthreads().values()))
        elif executor is None:
            executor = stack.enter_context(_LocalExecutor(count, _PATIENCE if workers is None else 0))
        if not isinstance(executor, Executor):
            raise InputError(f"expected a concurrent.futures executor, not {shorten(repr(executor))}")
        yield executor, 4 * count
