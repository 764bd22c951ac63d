import io
import sys

import pytest

from ringlab.progress import progress_bar


class Terminal(io.StringIO):
    def isatty(self):
        return True


@pytest.mark.parametrize("wanted", [None, True, False])
@pytest.mark.parametrize("kind", [Terminal, io.StringIO])
def test_progress_is_shown_only_on_a_terminal_unless_it_is_asked_for(monkeypatch, kind, wanted):
    monkeypatch.setattr(sys, "stderr", stream := kind())
    assert list(progress_bar(wanted, [1, 2], desc="counting", delay=0)) == [1, 2]
    is_shown = kind is Terminal if wanted is None else wanted
    assert ("counting" in stream.getvalue(), bool(stream.getvalue())) == (is_shown, is_shown)
