"""Reading users' files in any common encoding, and writing files whole or not at all."""

import codecs
import gzip
import io
import os
import sys
import zlib
from pathlib import Path

from ringlab.budget import checkpoint, current_limits, require_within
from ringlab.errors import InputError

FilePath = str | os.PathLike[str]

# The UTF-32 marks come first, since the little-endian one begins with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_GZIP_MARK = b"\x1f\x8b"
_OTHER_ARCHIVES = {
    b"PK\x03\x04": "a zip archive or a workbook",
    b"BZh91AY&SY": "compressed with bzip2",
    b"\xfd7zXZ\0": "compressed with xz",
}
_CHUNK = 1 << 22


def read_text(path: FilePath) -> str:
    """The text of a file, or of standard input for `-`, with every line ending as a line feed.

    A gzipped file is unpacked, and the limit on its size holds for the result.
    """
    most = current_limits().file_size + 1
    try:
        if path == "-":
            data = sys.stdin.buffer.read(most)
        else:
            with open(path, "rb") as file:
                data = file.read(most)
    except (OSError, ValueError) as error:
        raise InputError(f"cannot read {path}: {getattr(error, 'strerror', error)}") from None
    require_within("file_size", len(data), str(path))
    if data.startswith(_GZIP_MARK):
        data = _unpacked(data, str(path))
    _refuse_archives(data, str(path))
    return _decode(data, str(path)).replace("\r\n", "\n").replace("\r", "\n").lstrip("\ufeff")


def _unpacked(data: bytes, name: str) -> bytes:
    chunks, size = [], 0
    try:
        with gzip.GzipFile(fileobj=io.BytesIO(data)) as file:
            while chunk := file.read(_CHUNK):
                checkpoint()
                size += len(chunk)
                require_within("file_size", size, f"{name}, once unpacked,")
                chunks.append(chunk)
    except (OSError, EOFError, zlib.error) as error:
        raise InputError(f"{name} is a damaged or incomplete gzip file: {error}") from None
    return b"".join(chunks)


def _refuse_archives(data: bytes, name: str) -> None:
    for mark, kind in _OTHER_ARCHIVES.items():
        if data.startswith(mark):
            raise InputError(f"{name} is {kind}; unpack it, or save it as text")
    if data[257:262] == b"ustar" and b"\0" in data[:257]:
        raise InputError(f"{name} is a tar archive; unpack it, and give one of its files")


def read_with_plain_spaces(path: FilePath) -> str:
    """The same for JSON and TOML, whose parsers refuse no-break spaces."""
    return read_text(path).replace("\xa0", " ").replace("\u202f", " ")


def _encodings(data: bytes) -> list[str]:
    """The encodings that the data may be in, the likeliest first."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return [encoding]
    if b"\0" in data:
        # UTF-16 without a mark: the zero half of each ASCII character shows the byte order.
        return ["utf-16-le" if data[1::2].count(0) > data[::2].count(0) else "utf-16-be"]
    if data.decode("utf-8", "ignore").isascii():
        return ["utf-8", "cp1252"]
    # Valid multi-byte sequences hardly arise by chance: with them, the file is UTF-8, if perhaps damaged.
    return ["utf-8"]


def _decode(data: bytes, name: str) -> str:
    """The text in the first encoding that fits. A null character shows that the file is not text."""
    encodings = _encodings(data)
    for encoding in encodings:
        try:
            text = data.decode(encoding)
        except UnicodeDecodeError as error:
            if encodings == ["utf-8"]:
                line = data.count(b"\n", 0, error.start) + 1
                raise InputError(
                    f"line {line} of {name} is not UTF-8, though other parts of it are"
                ) from None
            continue
        if "\0" not in text:
            return text
    raise InputError(f"{name} is not text in UTF-8, UTF-16 or Windows-1252; save it as UTF-8")


def write_file(path: FilePath, content: str | bytes) -> None:
    """Replace a file in one step, so that a failure leaves what was there."""
    data = content.encode() if isinstance(content, str) else content
    target = Path(os.path.realpath(path))
    draft = target.parent / f".{target.name}.{os.getpid()}.part"
    try:
        if os.path.exists(path) and not os.path.isfile(path):
            Path(path).write_bytes(data)  # A pipe or a device must not be replaced.
            return
        try:
            draft.write_bytes(data)
            if target.exists():
                draft.chmod(target.stat().st_mode)
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror}") from None
