"""Inner loops that numba compiles. It takes a second to load, so only long searches ask for it."""

from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor, wait
from functools import cache
from typing import Any

from ringlab.budget import checkpoint

Kernel = Callable[..., Any]


def compiled(function: Kernel, signature: str) -> Kernel:
    """The function as machine code.

    The compiler runs in a thread, so that a time limit can end the wait.
    """
    future = _compilation(function, signature)
    while not future.done():
        checkpoint()
        wait([future], timeout=0.05)
    return future.result()


@cache
def _compilation(function: Kernel, signature: str) -> "Future[Kernel]":
    executor = ThreadPoolExecutor(1)
    future = executor.submit(_compile, function, signature)
    executor.shutdown(wait=False)
    return future


def _compile(function: Kernel, signature: str) -> Kernel:
    import numba

    kernel: Kernel
    try:
        kernel = numba.njit(signature, cache=True, nogil=True)(function)
    except (RuntimeError, OSError):  # The cache has no folder, or the disk is full.
        kernel = numba.njit(signature, nogil=True)(function)
    return kernel
