"""The `.lin` format: a ring, then one equation a line. A list of congruences needs no ring."""

import json
import re
from collections.abc import Callable, Collection, Iterator
from dataclasses import replace
from difflib import get_close_matches
from functools import partial
from itertools import chain

from ringlab.budget import current_limits, require_within
from ringlab.errors import AmbiguityError, InputError, ParseError, RinglabError, located
from ringlab.markup import shorten
from ringlab.minlin.equations import FEWEST_IN_ARRAYS, QUOTED_NAME, Equation, fits_into_arrays
from ringlab.minlin.formats import congruences
from ringlab.minlin.formats.doubts import LABEL, lookalikes, refuse_lookalikes, refuse_strays
from ringlab.minlin.formats.lin_fast import FastReader, Sides
from ringlab.minlin.formats.source import Content, Source, numbered_lines
from ringlab.minlin.weights import Weight, doubtful_thousands, parse_weight
from ringlab.reading.printing import digits
from ringlab.reading.syntax import Parser
from ringlab.rings import Ring, as_ring, printed
from ringlab.rings.coefficients import coefficients
from ringlab.rings.text.linear_forms import Mode, parse_equation

_RING_LINE = re.compile(r"\s*ring\s*[:：]", re.IGNORECASE)
_PLAIN_UNKNOWNS = re.compile(r"unknowns: ((?:[a-z][0-9]+(?:, |$))++)(?<! )\n?")
_HEADER = re.compile(r"(?: *(?:#.*)?\n)*+ *ring:.*\n")
_LONG_TEXT = 200_000
_UNKNOWNS_LINE = re.compile(r"\s*unknowns\s*[:：]", re.IGNORECASE)
_ENVIRONMENT = re.compile(r"\s*(?:\\(?:begin|end)\{[a-z]+\*?\}|\\\[|\\\]|\$\$)\s*")
_EQUATION = re.compile(r'[^"=]+(?:==?|≡|\\equiv)[^"=]*')
_BEFORE_COMMENT = re.compile(rf'(?:[^"#]+|{QUOTED_NAME.pattern}|")*+')
_LABEL = re.compile(r'([^:："=]*)[:：]')
_BARE_LABEL = re.compile(r"\s*(?:crisp|weight)\s+\w", re.IGNORECASE)
_LATE_LABEL = re.compile(r"[\w)][\s(\[]+(?:crisp|weight[\s=]*[0-9./]*)[\s)\]]*$", re.IGNORECASE)
_DASHES = re.compile(r"\s--|--[\s-]|[\w)]\s+(?:[-−]|–\s*)\([0-9]+\)$")
_BRACKETED_SIDE = re.compile(r"^ *\(([^()=]*)\)(?= *=)")  # as in (u + v) mod 4 = 1
_WEIGHT = re.compile(r"weight\s*(.*)", re.DOTALL)
_WITH_POINT = re.compile(r"(?im)^[^\S\n]*weight *([0-9]*\.[0-9]*)")
_CALL = re.compile(r"[^\W\d]\w*+\s*[({]\s*[0-9]+\s*[)}]")


def is_lin(source: Source) -> bool:
    """Whether a file means to be a system of equations, so that a fault in it is reported as one."""
    lines = (without_comment(line).strip() for line in source.opening)
    start = [line for line in lines if line and not _ENVIRONMENT.fullmatch(line)][:10]
    if not start:  # Comments fill the opening.
        return any(_RING_LINE.match(line) for _, line in numbered_lines(source.text))
    if any(map(_RING_LINE.match, start)):
        return True
    last = [line for line in start if not line.lower().lstrip("(\\p").startswith("mod")][-2:]
    return len(last) > 0 and all(map(_EQUATION.fullmatch, last))


def read_lin(source: Source, mode: Mode = "typed") -> Content:
    """The system in a `.lin` text. If the user named the format, it is literal: xu is then an unknown."""
    mode = "literal" if source.format == "lin" else mode
    content = _read_long(source.text, mode) if len(source.text) >= _LONG_TEXT else None
    return _read_line_by_line(source, mode) if content is None else content


def _read_line_by_line(source: Source, mode: Mode) -> Content:
    """The system in any `.lin` text. An error names its line."""
    ring, lines = _ring_and_lines(source, printed.read_ring if mode == "stored" else as_ring)
    reader = LineReader(ring, mode)
    most = current_limits().equations
    equations: list[Equation] = []
    declared: list[str] = []
    for number, line in lines:
        try:
            if ":" in line and (label := _UNKNOWNS_LINE.match(line)):
                declared += reader.names(_blanked(line, label))
            else:
                equations.append(reader.equation(line, number))
            if len(equations) > most:
                require_within("equations", len(equations), "the number of equations")
        except RinglabError as error:
            raise located(error, f"line {number}") from None
    unknowns = dict.fromkeys(chain(chain.from_iterable(e.unknowns for e in equations), declared))
    if mode != "stored":
        _refuse_doubts(source, ring, equations, unknowns, unknowns.keys() - declared)
    return Content(ring, list(unknowns), equations)


def _refuse_doubts(
    source: Source,
    ring: Ring,
    equations: list[Equation],
    unknowns: Collection[str],
    suspects: Collection[str],
) -> None:
    """Raise an error for a second reading that shows only in the whole text."""
    if source.format != "lin":
        saved = source.text if _is_as_saved(source.text, ring) else ""
        refuse_lookalikes(equations, lookalikes(ring, unknowns, suspects, saved))
    refuse_strays(equations, suspects)
    # `System.write` may write 1.125, but never a last 0.
    for weight in doubtful_thousands(_WITH_POINT.findall(source.text)):
        if weight.endswith("0"):
            raise AmbiguityError(
                f"{weight} may have a decimal or a thousands mark; write the weight without one"
            )
    for letter in ("phi", "epsilon"):
        if letter in unknowns and f"\\{letter}" in source.text and f"\\var{letter}" in source.text:
            raise AmbiguityError(
                f"\\{letter} and \\var{letter} are one name here: rename one, or use only one"
            )
    if _are_bulleted(equations):
        raise AmbiguityError(
            "each line begins with '- ', which may be a bullet: leave it out, or write -u for a sign"
        )


def _are_bulleted(equations: Collection[Equation]) -> bool:
    return len(equations) > 1 and all(e.written.startswith(("- ", "– ")) for e in equations)


def _is_as_saved(text: str, ring: Ring) -> bool:
    """Whether the text has the form that `System.write` gives. Format 1 need not declare its unknowns."""
    return text.startswith(f"ring: {ring}\n") and text.endswith("\n") and not re.search("(?m)^#|\n\n", text)


def _ring_and_lines(
    source: Source, read_ring: Callable[[str], Ring]
) -> tuple[Ring, Iterator[tuple[int, str]]]:
    """The ring that the first line, the user or the moduli give, and the lines of equations."""
    lines = _lines(source.text)
    first = next(lines, None)
    if first is None:
        raise ParseError("the text is empty: a system begins with its ring, as in 'ring: Z/8'")
    number, line = first
    label = _RING_LINE.match(line)
    if label is None and source.ring is not None:
        return source.ring, chain([first], lines)
    if label is None:
        return _ring_of_congruences([first, *lines])
    try:
        return read_ring(_blanked(line, label)), lines
    except RinglabError as error:
        raise located(error, f"line {number}") from None


def _read_long(text: str, mode: Mode) -> Content | None:
    """The system, if it is over Z/m, all its lines are plain, and nothing in it is doubtful."""
    header = _HEADER.match(text)
    if header is None or "\r" in text:
        return None
    require_within("file_size", len(text), "the text")
    ring = _read_line_by_line(Source(header[0]), mode).ring
    if not fits_into_arrays(ring):
        return None
    from ringlab.minlin.formats.lin_bulk import read_in_bulk  # It loads numpy.

    # `System.write` declares the unknowns that are in no equation on the last line.
    end = text.rfind("\n", 0, -1) + 1
    declared = _PLAIN_UNKNOWNS.fullmatch(text, end)
    arrays = read_in_bulk(ring, text[:end] if declared else text, header.end())
    if arrays is None or _are_bulleted(arrays):
        return None
    if declared:
        arrays = replace(arrays, names=list(dict.fromkeys([*arrays.names, *declared[1].split(", ")])))
    if "_" in text and lookalikes(ring, set(arrays.names), arrays.names):
        return None
    return Content(ring, arrays.names, arrays if len(arrays) >= FEWEST_IN_ARRAYS else list(arrays))


def _lines(text: str) -> Iterator[tuple[int, str]]:
    for number, whole in numbered_lines(text):
        line = without_comment(whole)
        if ("\\" in line or "$" in line) and _ENVIRONMENT.fullmatch(line):
            continue  # This is LaTeX around the equations.
        if line and not line.isspace():
            yield number, line


def _ring_of_congruences(lines: list[tuple[int, str]]) -> tuple[Ring, Iterator[tuple[int, str]]]:
    """The ring Z/n that the moduli give, and the lines that hold more than a modulus."""
    moduli, equations, bare = set(), [], []
    for number, line in lines:
        try:
            rest, modulus = congruences.split_modulus(_masked(line).rpartition(":")[2])
        except RinglabError as error:
            raise located(error, f"line {number}") from None
        if modulus is not None:
            moduli.add(modulus)
        elif not _UNKNOWNS_LINE.match(line):
            bare.append(number)
        if rest.strip() or ":" in line:
            equations.append((number, line))
    if not moduli or any(_RING_LINE.match(line) for _, line in lines):
        number, line = lines[0]
        raise ParseError(
            f"line {number}: a system begins with its ring, as in 'ring: Z/8', not with "
            f"{shorten(line.strip())!r}; a congruence ends in its modulus, and a comment begins with #"
        )
    if len(moduli) > 1 and bare:
        raise ParseError(f"line {bare[0]}: the congruences have several moduli, so each needs its own")
    if len(moduli) > 1 and len(equations) < len(lines):
        raise ParseError("the congruences have several moduli, so none can stand on a line of its own")
    return as_ring(f"Z/{digits(congruences.common_modulus(moduli))}"), iter(equations)


def without_comment(line: str) -> str:
    match = _BEFORE_COMMENT.match(line) if "#" in line else None
    return match[0] if match else line


def _blanked(line: str, label: re.Match[str]) -> str:
    """The line without its label, and with every column where it was."""
    return " " * label.end() + line[label.end() :]


def _masked(line: str) -> str:
    return QUOTED_NAME.sub("_", line)


class LineReader:
    """Reads equations over one ring."""

    def __init__(self, ring: Ring, mode: Mode = "typed") -> None:
        self.ring, self._mode = ring, mode
        self._fast = FastReader(ring)
        # The text of the ring does not have the second names that a script gave to its generators.
        second = [new for part in ring.summands for new, _ in coefficients(part).second_names]
        patterns = [*map(re.escape, second), *([_CALL.pattern] if mode == "literal" else [])]
        self._not_saved = re.compile("|".join(patterns)) if patterns else None

    def equation(self, line: str, number: int, weight: Weight | None = 1) -> Equation:
        """The equation on a line. It has the given weight unless it has a label."""
        if (":" in line or "：" in line) and (label := _LABEL.match(line)):
            weight, line = _weight_of(label[1].strip().lower()), _blanked(line, label)
        elif _BARE_LABEL.match(line):
            raise ParseError("a label needs a colon, as in 'crisp: u = 1' or 'weight 3: u = 1'")
        line = line.rstrip()
        if _LATE_LABEL.search(line, max(0, len(line) - 24)):
            raise ParseError("a label comes first, with a colon, as in 'crisp: u = 1' or 'weight 3: u = 1'")
        written = line.lstrip()
        if self._mode != "stored":
            self._refuse_labels(written)
        # The fast reader would take the end of 'u = 1mod8' for an unknown.
        sides = None if "mod" in line else self._fast.read(line)
        if sides is None:
            sides = self._read_in_full(line)
        if self._not_saved is not None and self._not_saved.search(line):
            written = ""  # It is then shown and saved in a form that has one reading.
        return Equation(self.ring, *sides, weight, number, written)

    def _refuse_labels(self, line: str) -> None:
        if (first := LABEL.match(line)) and first["word"] not in self.ring.names:
            raise AmbiguityError(
                "its first part may be a label or a factor; leave it out, or write * after it"
            )
        if ("--" in line or line.endswith(")")) and _DASHES.search(_masked(line)):
            raise AmbiguityError(
                "the dashes may be signs or begin a remark; write one sign, or # for a remark"
            )

    def names(self, line: str) -> list[str]:
        """The unknowns in a list, apart by commas or spaces."""
        text, quoted = self._without_quotes(line)
        parser, names = Parser(text), []
        while parser.next.kind != "end":
            name = parser.expect("name", "the name of an unknown").text
            names.append(checked_unknown(quoted.get(name, name), self.ring))
            parser.accept(",")
        return names

    def _read_in_full(self, line: str) -> Sides:
        """Read an equation that is not plain. It may have quoted names, or be a congruence."""
        require_within("text_length", len(line), "the equation")
        text, quoted = self._without_quotes(line) if '"' in line else (line, {})
        text, modulus = congruences.split_modulus(text)
        text = congruences.as_equation(text, self.ring)
        sides = None if quoted or text == line else self._fast.read(_BRACKETED_SIDE.sub(r"\1", text))
        unknowns, vectors, constant = sides or self._parse(text, quoted)
        if modulus is None or (factor := congruences.multiplier(self.ring, modulus)) == 1:
            return unknowns, vectors, constant
        scale = partial(self.ring.algebra.scale, factor)
        return unknowns, tuple(map(scale, vectors)), scale(constant)

    def _parse(self, text: str, quoted: dict[str, str]) -> Sides:
        """Read an equation with the full grammar."""
        terms, constant = parse_equation(self.ring, text, self._mode)
        named: dict[str, int] = {}
        for written, a in terms.items():
            name = quoted.get(written, written)
            named[name] = self.ring.algebra.add(named.get(name, 0), a.vector)
        return tuple(named), tuple(named.values()), constant.vector

    def _without_quotes(self, line: str) -> tuple[str, dict[str, str]]:
        """The grammar knows no quoted names, so each stands in as a name that the line does not hold."""
        stem = "_" * (1 + max(map(len, re.findall("_+", line + " ".join(self.ring.names))), default=0))
        quoted: dict[str, str] = {}

        def stand_in(match: re.Match[str]) -> str:
            name = f"{stem}{len(quoted)}"
            quoted[name] = self._unquoted(match)
            return f" {name} "

        return QUOTED_NAME.sub(stand_in, line), quoted

    def _unquoted(self, match: re.Match[str]) -> str:
        try:
            name = json.loads(match[0])
        except ValueError:
            raise ParseError.at("a quoted name must be a JSON string", match.string, match.start()) from None
        if "=" in name and match.string.strip() == match[0]:
            raise ParseError.at("quotes are for one name, not an equation", match.string, match.start())
        return checked_unknown(name, self.ring)


def checked_unknown(name: str, ring: Ring) -> str:
    """The name, if an unknown may have it."""
    if not name:
        raise InputError("an unknown needs a name")
    if name in ring.names:
        raise InputError(f"{shorten(name)} is a generator of the ring, and cannot be an unknown")
    return name


def _weight_of(label: str) -> Weight | None:
    if label == "crisp":
        return None
    if label == "ring":
        raise ParseError("a system has one ring, and it is given already")
    if not (match := _WEIGHT.fullmatch(label)):
        hints = [f"; did you mean {word}?" for word in get_close_matches(label[:6], ["crisp", "weight"], 1)]
        raise ParseError(f"a label is 'crisp:' or 'weight N:', not {shorten(label + ':')!r}{''.join(hints)}")
    if (weight := parse_weight(match[1])) is None:
        raise ParseError(
            f"a weight is a number, zero or more, as in 'weight 0.25:', not {shorten(match[1])!r}"
        )
    return weight
