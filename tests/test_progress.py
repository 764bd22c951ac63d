import io
import sys
from types import SimpleNamespace

import pytest

from ringlab.progress import progress_wanted


class Terminal(io.StringIO):
    def isatty(self):
        return True


@pytest.mark.parametrize(
    ("stream", "shell", "watched"),
    [
        (Terminal(), None, True),
        (io.StringIO(), None, False),
        (None, None, False),
        (io.StringIO(), SimpleNamespace(kernel=object()), True),
        (io.StringIO(), SimpleNamespace(), False),
    ],
    ids=["terminal", "pipe", "no stream", "notebook", "IPython into a pipe"],
)
def test_progress_is_shown_only_to_someone_watching(monkeypatch, stream, shell, watched):
    monkeypatch.setattr(sys, "stderr", stream)
    monkeypatch.setitem(sys.modules, "IPython", SimpleNamespace(get_ipython=lambda: shell))
    assert [progress_wanted(asked) for asked in (None, True, False)] == [watched, True, False]
