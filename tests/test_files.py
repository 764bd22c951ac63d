import bz2
import gzip
import lzma
import os
import stat

import pytest

import ringlab as rl
from ringlab.files import read_text, write_file


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-32", "cp1252"])
def test_encodings(tmp_path, encoding):
    (tmp_path / "file").write_bytes("café · 2\r\nx²\r".encode(encoding))
    assert read_text(tmp_path / "file") == "café · 2\nx²\n"


@pytest.mark.parametrize(
    "data", ["Z/4".encode("utf-16-le"), b"PK\x03\x04\x14\0", b"a\x81\xe9", b"\xff\xfea\0b"]
)
def test_what_is_no_text_is_refused(tmp_path, data):
    (tmp_path / "file").write_bytes(data)
    with pytest.raises(rl.InputError, match="save it as text"):
        read_text(tmp_path / "file")


@pytest.mark.parametrize("name", ["file", "file.gz"])
@pytest.mark.parametrize("compress", [bytes, gzip.compress, bz2.compress, lzma.compress])
def test_compression_is_found_by_content_and_keeps_the_limit(tmp_path, name, compress):
    for text in ("", "é" * 500):
        (tmp_path / name).write_bytes(compress(text.encode()))
        assert read_text(tmp_path / name) == text
    with rl.limits(file_size=999), pytest.raises(rl.LimitError):
        read_text(tmp_path / name)


@pytest.mark.parametrize("compress", [gzip.compress, bz2.compress, lzma.compress])
def test_a_cut_archive_is_refused(tmp_path, compress):
    (tmp_path / "file").write_bytes(compress(b"u = 1\n" * 100)[:-5])
    with pytest.raises(rl.InputError, match="incomplete"):
        read_text(tmp_path / "file")


@pytest.mark.skipif(os.name != "posix", reason="needs modes and links")
def test_writing_keeps_modes_and_links(tmp_path):
    usual, new, link = tmp_path / "usual", tmp_path / "new", tmp_path / "link"
    usual.touch()
    write_file(new, "first")
    assert new.stat().st_mode == usual.stat().st_mode
    new.chmod(0o640)
    link.symlink_to(new)
    write_file(link, "second")
    assert (link.is_symlink(), new.read_text(), stat.S_IMODE(new.stat().st_mode)) == (True, "second", 0o640)
    new.chmod(0o440)
    with pytest.raises(rl.InputError, match="read-only"):
        write_file(link, "third")
    assert new.read_text() == "second"


@pytest.mark.skipif(os.name != "posix", reason="needs /dev/fd")
def test_a_pipe_is_written_to():
    reading, writing = os.pipe()
    with open(reading, "rb") as source:
        with open(writing, "wb"):
            write_file(f"/dev/fd/{writing}", "text")
        assert source.read() == b"text"


def test_damaged_utf8_is_not_taken_for_a_code_page(tmp_path):
    (tmp_path / "file").write_bytes("café\n".encode() + b"caf\xe9\n")
    with pytest.raises(rl.InputError, match="partly in UTF-8"):
        read_text(tmp_path / "file")


def test_a_failed_write_leaves_the_old_file(tmp_path, monkeypatch):
    def full(*_):
        raise OSError(28, "No space left on device")

    write_file(tmp_path / "file", "old")
    monkeypatch.setattr(os, "replace", full)
    with pytest.raises(rl.InputError, match="No space"):
        write_file(tmp_path / "file", "new")
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]
