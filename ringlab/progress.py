"""Whether a long computation shows its progress."""

import sys


def progress_wanted(progress: bool | None) -> bool:
    """The caller's choice or, for None, whether someone is watching: at a terminal or in a notebook.

    >>> progress_wanted(True), progress_wanted(False)
    (True, False)
    """
    if progress is not None:
        return bool(progress)
    return _on_terminal() or _in_notebook()


def _on_terminal() -> bool:
    try:
        return sys.stderr.isatty()
    except (AttributeError, ValueError):  # Standard error may be None, a bare writer, or closed.
        return False


def _in_notebook() -> bool:
    # A notebook has imported IPython already, and only there does its shell have a kernel.
    ipython = sys.modules.get("IPython")
    return ipython is not None and hasattr(ipython.get_ipython(), "kernel")
