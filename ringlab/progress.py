"""The progress of a long computation."""

import time
import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from itertools import count
from threading import Event, Thread
from typing import Any, TypeVar

from ringlab.budget import as_seconds, deadline
from ringlab.errors import TimeLimitError

QUIET_SECONDS = 2
_Item = TypeVar("_Item")


def progress_bar(wanted: bool | None, items: Iterable[object] | None = None, **options: Any) -> Any:
    """A bar that appears after the quiet seconds. For None, it does only on a terminal or in a notebook."""
    with warnings.catch_warnings(action="ignore"):  # tqdm complains in a notebook that has no widgets.
        from tqdm.auto import tqdm

    options.setdefault("delay", QUIET_SECONDS)
    return tqdm(items, disable=None if wanted is None else not wanted, leave=False, **options)


@contextmanager
def ticking(bar: Any) -> Iterator[None]:
    """Keep a bar, made with `miniters=0`, on show during a step that may take long."""
    done = Event()

    def tick() -> None:
        while not done.wait(0.5):
            bar.update(0)

    if not bar.disable:
        Thread(target=tick, daemon=True).start()
    try:
        yield
    finally:
        done.set()


def listed_in_time(
    search: Iterator[_Item], noun: str, time_limit: float | None, wanted: bool | None
) -> Iterator[_Item]:
    """The items of a search, with a count of them on show. The caller's time between items is not counted."""

    def items(left: float) -> Iterator[_Item]:
        with progress_bar(wanted, bar_format=f"{noun} so far: {{n}} [{{elapsed}}]", miniters=0) as bar:
            for found in count():
                start = time.monotonic()
                try:
                    with deadline(max(left, 0)), ticking(bar):
                        item = next(search)
                except StopIteration:
                    return
                except TimeLimitError:
                    raise TimeLimitError(
                        f"the time limit ran out, and there may be more {noun} than the {found:,} so far"
                    ) from None
                left -= time.monotonic() - start
                bar.update()
                yield item

    return items(as_seconds(time_limit))
