"""Reading a long `.lin` file over Z/m all at once.

A program writes lines of a few shapes. With each name as `a` and each number as `0`, a line such as
`weight 2: 3*u - v = 1` has the shape `a 0: 0*a - a = 0`. The names and numbers of all lines are found
together, and each shape is parsed once. A file with anything else is left to the reader of single lines.
"""

import re
import string
from collections import defaultdict
from itertools import count
from typing import NamedTuple

import numpy as np

from ringlab.budget import checkpoint, current_limits, require_within
from ringlab.minlin.arrays import Array, EquationArrays
from ringlab.minlin.formats.doubts import CONSTANTS, LABEL
from ringlab.rings import Ring

_CHUNK = 1 << 18
_MOST_DIGITS = 18
_MOST_SHAPES = 300
_TWO_LETTERS = re.compile("[A-Za-z]{2}")
_DOUBTFUL_NAME = re.compile(rf"(?i:mod|weight|crisp)|\b(?:{CONSTANTS})\b")
# Such a product without a sign may be a number of another notation, a number with its unit, or a label.
_DOUBTFUL_PRODUCT = re.compile(rb"(?<!\w)(?:0[xXbBoO]|[0-9]++(?:[eE]|_[0-9]| *[A-Za-z]{2}))")

_TERM = rb"(?:0(?: *\* *| *)a|a|0)"
_SIDE = rb" *[-+]? *" + _TERM + rb"(?: *[-+] *" + _TERM + rb")*+ *"
_SHAPE = re.compile(rb"(?: *(?P<label>a|a +0) *:)?(?P<left>" + _SIDE + rb")=(?P<right>" + _SIDE + rb")")
_SIGNED_TERM = re.compile(rb"([-+]?)(0?)\*?(a?)")

_IS_DIGIT = np.isin(np.arange(256), list(string.digits.encode()))
_IS_LETTER = np.isin(np.arange(256), list(f"{string.ascii_letters}_".encode()))


class _NotPlain(Exception):
    """The text needs the full reader."""


class _Term(NamedTuple):
    """`number` and `name` count the numbers and the names that come before these on the line."""

    sign: int
    number: int | None
    name: int | None


class _Shape(NamedTuple):
    label: bytes
    terms: list[_Term]
    """Those with an unknown have their sign on the left side, and the others their sign on the right."""


def read_in_bulk(ring: Ring, text: str, start: int) -> EquationArrays | None:
    """The equations in the text from that place on, or None if they are not all plain."""
    plain = bytearray(start)
    chunks: list[list[Array]] = []
    first_line = text.count("\n", 0, start) + 1
    try:
        while start < len(text):
            checkpoint()
            line_feed = text.find("\n", start + _CHUNK)
            end = len(text) if line_feed == -1 else line_feed + 1
            data = _without_comments(text[start:end])
            *columns, lines, name_spans, spans = _read_chunk(data, ring.order)
            name_spans = (start + name_spans).astype(np.min_scalar_type(-len(text) - 9))
            chunks.append([*columns, first_line + lines, name_spans, start + spans])
            plain += data
            require_within("equations", sum(len(chunk[0]) for chunk in chunks), "the number of equations")
            first_line += data.count(b"\n")
            start = end
    except _NotPlain:
        return None
    if not chunks:
        return None
    lengths, coefficients, rights, weights, lines, name_spans, spans = map(
        np.concatenate, zip(*chunks, strict=True)
    )
    del chunks  # A million lines take much memory.
    unknowns, firsts = _numbered(plain, name_spans[:, 0], name_spans[:, 1])
    names = [text[begin:end] for begin, end in zip(*name_spans[firsts].T.tolist(), strict=True)]
    if _TWO_LETTERS.search(joined := " ".join(names)) and _DOUBTFUL_NAME.search(joined):
        return None
    starts = np.concatenate([[0], np.cumsum(lengths)])
    return EquationArrays(ring, names, starts, unknowns, coefficients, rights, weights, lines, text, spans)


def _numbered(data: bytearray, begins: Array, ends: Array) -> tuple[Array, Array]:
    """A number for each of these names, in the order in which they first come, and where each first comes.

    The names are told apart by sorting, eight letters at a time as one integer.
    """
    octets = np.ndarray(len(data), "<u8", data + bytes(8), strides=(1,))
    everyone, kinds, used = np.arange(len(begins), dtype=ends.dtype), np.zeros(len(begins), int), 0
    longer, left = everyone, ends - begins
    while len(longer):
        checkpoint()
        letters = octets[ends[longer] - left]
        letters <<= (8 * np.maximum(0, 8 - left)).astype(np.uint8)
        _, finer = np.unique(letters, return_inverse=True)
        if used:
            _, finer = np.unique(kinds[longer] * len(longer) + finer, return_inverse=True)
        kinds[longer], used = used + finer, used + finer.max() + 1
        longer, left = longer[left > 8], left[left > 8] - 8
    first = np.full(used, len(begins), ends.dtype)
    np.minimum.at(first, kinds, everyone)
    first = first[kinds]
    return (np.cumsum(first == everyone, dtype=np.int32) - 1)[first], first == everyone


def _without_comments(text: str) -> bytes:
    """The text with a last line feed, and with every character where it was."""
    if "\0" in text:
        raise _NotPlain
    if "#" in text:
        text = re.sub(r"#.*", lambda comment: "\0" * len(comment[0]), text)
    if not text.isascii():
        raise _NotPlain
    return text.removesuffix("\n").encode() + b"\n"


def _read_chunk(data: bytes, modulus: int) -> list[Array]:
    """The lengths, coefficients, right sides, weights and lines, and the spans of unknowns and equations."""
    characters = np.frombuffer(data, np.uint8)
    ends = np.flatnonzero(characters == ord("\n"))
    begins = np.concatenate([[0], ends[:-1] + 1])
    if (ends - begins).max() > current_limits().text_length:
        raise _NotPlain
    words = _Words(characters)
    first_names = np.searchsorted(words.name_starts, begins)
    first_numbers = np.searchsorted(words.number_starts, begins)

    # Parse each shape once.
    numbering: defaultdict[bytes, int] = defaultdict(count().__next__)
    kinds = np.array(list(map(numbering.__getitem__, words.shapes)))
    if len(numbering) > _MOST_SHAPES:
        raise _NotPlain
    shapes = [_parsed(shape) for shape in numbering]
    if any(re.search(rb"0 *a", shape) for shape in numbering) and _DOUBTFUL_PRODUCT.search(data):
        raise _NotPlain
    if any(LABEL.match(shape.decode().rpartition(":")[2].strip()) for shape in numbering):
        raise _NotPlain

    # Fill in all lines of one shape together, a term at a time.
    lengths = np.array([sum(1 for term in shape.terms if term.name is not None) for shape in shapes])[kinds]
    starts = np.cumsum(lengths) - lengths
    unknowns, coefficients = np.zeros((2, lengths.sum()), np.int32)
    rights, weights = np.zeros(len(ends), np.int32), np.ones(len(ends), np.int64)
    for kind, shape in enumerate(shapes):
        lines = np.flatnonzero(kinds == kind)
        if shape.label:
            weights[lines] = _weights(shape.label, words, first_names[lines], first_numbers[lines])
        slots = starts[lines]
        for sign, number, name in shape.terms:
            size = 1 if number is None else words.numbers[first_numbers[lines] + number]
            if name is None:
                rights[lines] = (rights[lines] + sign * size) % modulus
            else:
                unknowns[slots] = first_names[lines] + name
                coefficients[slots] = sign * size % modulus
                slots = slots + 1

    lines = np.flatnonzero(np.array([len(shape.terms) > 0 for shape in shapes])[kinds])
    spans = _spans(characters, begins, ends)[lines]
    name_spans = words.name_spans[unknowns]
    return [lengths[lines], coefficients, rights[lines], weights[lines], lines, name_spans, spans]


def _spans(characters: Array, line_begins: Array, line_ends: Array) -> Array:
    """Where the equation's own text lies on each line: after any label, and before any comment."""
    begins, ends = line_begins.copy(), line_ends.copy()
    colons = np.flatnonzero(characters == ord(":"))
    begins[np.searchsorted(line_ends, colons)] = colons + 1
    comments = np.flatnonzero(characters == 0)
    np.minimum.at(ends, np.searchsorted(line_ends, comments), comments)
    return np.stack([begins, ends], axis=1)


class _Words:
    """The names and the numbers of a text in order, with their places, and the shape of each line."""

    def __init__(self, characters: Array) -> None:
        """Each step is one pass of numpy over the characters."""
        # Digits that follow a letter belong to its name.
        is_digit, is_letter = _IS_DIGIT.take(characters), _IS_LETTER.take(characters)
        starts, ends = _runs(is_digit)
        is_number = ~is_letter[starts - 1]
        self.number_starts, digits = starts[is_number], (ends - starts)[is_number]
        if digits.max(initial=0) > _MOST_DIGITS:
            raise _NotPlain
        self.numbers, in_number = np.zeros(len(digits), np.int64), np.zeros(len(characters), bool)
        for place in range(digits.max(initial=0)):
            longer = digits > place
            places = self.number_starts[longer] + place
            self.numbers[longer] = 10 * self.numbers[longer] + (characters[places] - ord("0"))
            in_number[places] = True

        in_name = (is_digit | is_letter) & ~in_number
        self.characters, self.name_spans = characters, np.stack(_runs(in_name), axis=1)
        self.name_starts = self.name_spans[:, 0]

        marked, is_kept = characters.copy(), ~(in_name | in_number) & (characters != 0)
        for run_starts, mark in ((self.name_starts, "a"), (self.number_starts, "0")):
            marked[run_starts], is_kept[run_starts] = ord(mark), True
        self.shapes = marked[is_kept].tobytes().split(b"\n")[:-1]


def _runs(flags: Array) -> tuple[Array, Array]:
    """Where each run of true flags begins, and where it has ended."""
    changes = np.flatnonzero(np.diff(flags, prepend=False, append=False))
    return changes[::2], changes[1::2]


def _parsed(shape: bytes) -> _Shape:
    """The label and the terms of a shape such as `a 0: 0*a - a = 0`. A blank line has neither."""
    if not shape.strip(b" "):
        return _Shape(b"", [])
    match = _SHAPE.fullmatch(shape)
    if match is None:
        raise _NotPlain
    label = match["label"] or b""
    numbers, names, terms = count(label.count(b"0")), count(label.count(b"a")), []
    for side, side_sign in (("left", 1), ("right", -1)):
        for operator, number, name in _SIGNED_TERM.findall(match[side].replace(b" ", b"")):
            sign = -side_sign if operator == b"-" else side_sign
            if name:
                terms.append(_Term(sign, next(numbers) if number else None, next(names)))
            elif number:
                terms.append(_Term(-sign, next(numbers), None))
    return _Shape(label, terms)


def _weights(label: bytes, words: _Words, first_names: Array, first_numbers: Array) -> Array | int:
    """The weights of lines that begin with a name, or with a name and a number."""
    keyword = b"crisp" if label == b"a" else b"weight"
    begins, ends = words.name_spans[first_names].T
    if (ends - begins != len(keyword)).any():
        raise _NotPlain
    if (words.characters[begins[:, None] + np.arange(len(keyword))] != list(keyword)).any():
        raise _NotPlain
    if label == b"a":
        return 0
    weights: Array = words.numbers[first_numbers]
    if not weights.all():
        raise _NotPlain
    return weights
