"""Reading users' files, and writing files whole or not at all."""

import io
import os
import sys
from codecs import BOM_UTF8
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path

from ringlab.budget import checkpoint, current_limits, require_within
from ringlab.errors import InputError, LimitError
from ringlab.markup import shorten

FilePath = str | os.PathLike[str]

_CHUNK = 1 << 22
_ENCODINGS = ("utf-8", "windows-1252", "utf-16le", "utf-16be", "utf-32le", "utf-32be")
"""Those that a file shows for certain."""


def as_path(path: object) -> str:
    """A user's path as text. A number is refused, since Python would take it for an open file."""
    if not isinstance(path, str | os.PathLike) or not os.fspath(path):
        raise InputError(f"expected a path, not {shorten(repr(path))}")
    return os.fsdecode(path)


def suffix_of(path: FilePath) -> str:
    """The suffix that says what a file holds, in lower case."""
    return Path(as_path(path)).suffix.lower()


@contextmanager
def _trying_to(action: str) -> Iterator[None]:
    """Turn a refusal of the operating system into an `InputError`."""
    try:
        yield
    except (OSError, ValueError) as error:
        raise InputError(f"cannot {action}: {getattr(error, 'strerror', error)}") from None


def read_text(path: FilePath) -> str:
    """The text of a file, or of standard input for `-`, with every line ending as a line feed.

    A compressed file is unpacked, and the limit on its size holds for the result.
    """
    name, most = as_path(path), current_limits().file_size + 1
    with _trying_to(f"read {name}"):
        if path == "-":
            data = sys.stdin.buffer.read(most)
        else:
            with open(name, "rb") as file:
                data = file.read(most)
    require_within("file_size", len(data), name)
    # Plain ASCII needs neither library, and loading them would add a third to the time of a short command.
    is_plain = data.isascii() and b"\0" not in data
    text = data.decode() if is_plain else _decoded(_unpacked(data, name), name)
    return text.replace("\r\n", "\n").replace("\r", "\n").lstrip("\ufeff")


def _unpacked(data: bytes, name: str) -> bytes:
    from xopen import xopen

    unpacked = io.BytesIO()
    try:
        with xopen(io.BytesIO(data), "rb", threads=0) as file:
            while unpacked.write(file.read(_CHUNK)):
                checkpoint()
                require_within("file_size", unpacked.tell(), f"{name}, once unpacked,")
    except (LimitError, MemoryError):
        raise
    except Exception as error:  # Each decompressor has its own class of errors.
        raise InputError(f"{name} is a damaged or incomplete compressed file: {error}") from None
    return unpacked.getvalue()


def _decoded(data: bytes, name: str) -> str:
    from bs4 import UnicodeDammit

    if not data.removeprefix(BOM_UTF8):  # The library takes an empty text for a failure.
        return ""
    # Latin-1 fits any bytes, so the library never guesses further. It is refused below.
    found = UnicodeDammit(data, user_encodings=["utf-8", "windows-1252", "latin-1"])
    text, encoding = found.unicode_markup, found.original_encoding
    if text is None or "\0" in text or encoding not in _ENCODINGS:
        raise InputError(
            f"{name} is not text in UTF-8, Windows-1252, or UTF-16 with a byte-order mark. "
            "Unpack it if it is an archive, or else save it as text in UTF-8"
        )
    # In a file that was pasted together from two encodings, one name would be read as two.
    if encoding == "windows-1252" and not data.decode("utf-8", "ignore").isascii():
        raise InputError(f"{name} is partly in UTF-8 and partly not; save all of it as UTF-8")
    return text


def read_with_plain_spaces(path: FilePath) -> str:
    """The same for JSON and TOML, whose parsers refuse no-break spaces."""
    return read_text(path).replace("\xa0", " ").replace("\u202f", " ")


def is_read_only(path: FilePath) -> bool:
    """Whether a file exists and is protected. Its mode counts for the superuser too."""
    return os.path.exists(path) and not (os.stat(path).st_mode & 0o222 and os.access(path, os.W_OK))


def _is_stream(path: FilePath | int) -> bool:
    """Whether this is a pipe or a device, which is written to, and never replaced."""
    return os.path.exists(path) and not (os.path.isfile(path) or os.path.isdir(path))


def check_output(path: FilePath) -> None:
    """Refuse a path that cannot be written. Nothing is changed, so call it before the work begins."""
    from tempfile import TemporaryFile

    name = as_path(path)
    if os.path.isdir(name) or not os.path.basename(name):
        raise InputError(f"cannot write {name}: it names a folder")
    if is_read_only(name):
        raise InputError(f"cannot write {name}: it is read-only. Name another file, or make it writable")
    if _is_stream(name):
        return
    with _trying_to(f"write {name}"), suppress(FileNotFoundError):
        os.stat(name)  # This fails for a name that is too long, or a loop of links.
    folder = os.path.dirname(os.path.realpath(name))
    with _trying_to(f"write {name} in the folder {folder}"):
        TemporaryFile(dir=folder).close()


def is_same_file(first: FilePath | int, second: FilePath | int) -> bool:
    """Whether two paths or descriptors lead to one file, which need not exist yet. A device is no file."""
    if os.path.exists(first) and os.path.exists(second):
        return os.path.samefile(first, second) and not _is_stream(first)
    if isinstance(first, int) or isinstance(second, int):
        return False
    return os.path.normcase(os.path.realpath(first)) == os.path.normcase(os.path.realpath(second))


def check_outputs(outputs: Iterable[FilePath], others: Mapping[str, FilePath | int]) -> None:
    """Check each output. None may be another, or one of the `others`, whose keys say what they are."""
    taken = dict(others)
    for output in outputs:
        check_output(output)
        for role, other in taken.items():
            if is_same_file(output, other):
                raise InputError(f"cannot write {output}: it is also {role}. Name another file")
        taken[f"the output {output}"] = output


def make_folder(folder: FilePath) -> Path:
    """The folder, which is made if it does not exist."""
    name = as_path(folder)
    with _trying_to(f"make the folder {name}"):
        os.makedirs(name, exist_ok=True)
    return Path(name)


def write_file(path: FilePath, content: str | bytes) -> None:
    """Replace a file in one step, so that a failure leaves what was there."""
    import safer

    check_output(path)
    name = as_path(path)
    # A draft that safer names itself is private, and a new file would keep that mode.
    draft = Path(os.path.realpath(name)).with_name(f".ringlab-{os.urandom(8).hex()}.part")
    with (
        _trying_to(f"write {name}"),
        safer.open(name, "wb", temp_file=draft, enabled=not _is_stream(name)) as file,
    ):
        file.write(content.encode() if isinstance(content, str) else content)
