"""The two bounds of a long search, on standard error or in a notebook."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from threading import Event, Thread

from ringlab.minlin.weights import Weight, weight_text
from ringlab.progress import QUIET_SECONDS, progress_bar

BoundsCallback = Callable[[Weight, Weight], None]
"""Called often, with the lower bound and the least cost so far."""

_REFRESH_SECONDS = 0.5


@contextmanager
def bounds_display(progress: bool | BoundsCallback | None) -> Iterator[BoundsCallback]:
    """The caller's own function, or else one that shows a long search where that is wanted."""
    if callable(progress):
        yield progress
        return
    if progress is False:
        yield lambda lower, upper: None
        return
    bounds: tuple[Weight, Weight] | None = None
    done, start = Event(), time.monotonic()

    def report(lower: Weight, upper: Weight) -> None:
        nonlocal bounds
        bounds = lower, upper

    def text() -> str:
        if bounds is None:
            return "looking for a first assignment"
        return f"the optimum is between {weight_text(bounds[0])} and {weight_text(bounds[1])}"

    def draw() -> None:
        done.wait(QUIET_SECONDS)
        if time.monotonic() >= start + QUIET_SECONDS:
            with progress_bar(progress, desc=text(), bar_format="{desc}", delay=0) as bar:
                while not done.wait(_REFRESH_SECONDS):
                    bar.set_description_str(text())
                bar.set_description_str(text())

    # One step of a search can take seconds, so the drawing has a thread of its own.
    drawing = Thread(target=draw, daemon=True)
    drawing.start()
    try:
        yield report
    finally:
        done.set()
        drawing.join()
