import os

import pytest

import ringlab as rl
from ringlab.files import read_text, write_file


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_encodings(tmp_path, encoding):
    (tmp_path / "file").write_bytes("café · 2\r\nx²\r".encode(encoding))
    assert read_text(tmp_path / "file") == "café · 2\nx²\n"


def test_damaged_utf8_is_not_taken_for_a_code_page(tmp_path):
    (tmp_path / "file").write_bytes("café\n".encode() + b"caf\xe9\n")
    with pytest.raises(rl.InputError, match="line 2"):
        read_text(tmp_path / "file")


def test_a_failed_write_leaves_the_old_file(tmp_path, monkeypatch):
    def full(*_):
        raise OSError(28, "No space left on device")

    write_file(tmp_path / "file", "old")
    monkeypatch.setattr(os, "replace", full)
    with pytest.raises(rl.InputError, match="No space"):
        write_file(tmp_path / "file", "new")
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]
