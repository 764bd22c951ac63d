"""The two bounds of a long search, on standard error or in a notebook."""

import time
import warnings
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from typing import Any

Report = Callable[[int, int], None]
"""Called often, with the lower bound and the least cost so far."""

_QUIET_SECONDS = 2


@contextmanager
def bounds_display(progress: bool | Report) -> Iterator[Report]:
    """The caller's own function, or else one that shows a long search if `progress` is true."""
    start, bar = time.monotonic(), None

    def report(lower: int, upper: int) -> None:
        nonlocal bar
        if progress and time.monotonic() > start + _QUIET_SECONDS:
            text = f"the optimum is between {lower} and {upper}"
            bar = stack.enter_context(_bar(text)) if bar is None else bar
            bar.set_description_str(text, refresh=False)
            bar.update()

    with ExitStack() as stack:
        yield progress if callable(progress) else report


def _bar(text: str) -> Any:
    with warnings.catch_warnings(action="ignore"):  # tqdm complains in a notebook that has no widgets
        from tqdm.auto import tqdm

    return tqdm(desc=text, bar_format="{desc} [{elapsed}]", leave=False, mininterval=0.5, miniters=1)
