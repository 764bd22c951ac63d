"""The progress of a long computation."""

import warnings
from collections.abc import Iterable
from typing import Any

QUIET_SECONDS = 2


def progress_bar(wanted: bool | None, items: Iterable[object] | None = None, **options: Any) -> Any:
    """A bar that appears after the quiet seconds. For None, it does only on a terminal or in a notebook."""
    with warnings.catch_warnings(action="ignore"):  # tqdm complains in a notebook that has no widgets.
        from tqdm.auto import tqdm

    options.setdefault("delay", QUIET_SECONDS)
    return tqdm(items, disable=None if wanted is None else not wanted, leave=False, **options)
