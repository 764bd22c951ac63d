"""The `.lin` format: a ring, then one equation a line."""

import json
import re
from difflib import get_close_matches

from ringlab.budget import current_limits, require_within
from ringlab.errors import InputError, ParseError, RinglabError, located
from ringlab.markup import shorten
from ringlab.minlin.equations import Equation
from ringlab.minlin.formats.lines import numbered_lines
from ringlab.minlin.formats.plain import PlainReader, Sides
from ringlab.rings import Ring, as_ring
from ringlab.rings.linear import parse_equation

RING_LINE = re.compile(r"\s*ring\s*[:：]", re.IGNORECASE)

_QUOTED = re.compile(r'"(?:[^"\\]|\\.)*+"')
_BEFORE_COMMENT = re.compile(rf'(?:[^"#]+|{_QUOTED.pattern}|")*+')
_LABEL = re.compile(r'([^:："=]*)[:：]')
_BARE_LABEL = re.compile(r"\s*(?:crisp|weight)\s+\w", re.IGNORECASE)
_LATE_LABEL = re.compile(r"[\w)][\s(\[]+(?:crisp|weight[\s=]*[0-9]*)[\s)\]]*$", re.IGNORECASE)
_WEIGHT = re.compile(r"weight\s*(.*)", re.DOTALL)


def parse_lin(text: str) -> tuple[Ring, list[Equation]]:
    """The ring and the equations of a `.lin` text."""
    reader, most = None, current_limits().equations
    equations: list[Equation] = []
    for number, whole in numbered_lines(text):
        if (line := without_comment(whole)).isspace() or not line:
            continue
        try:
            if reader is None:
                reader = LineReader(_ring_of(line))
            else:
                equations.append(reader.equation(line, number))
            if len(equations) > most:
                require_within("equations", len(equations), "the number of equations")
        except RinglabError as error:
            raise located(error, f"line {number}") from None
    if reader is None:
        raise ParseError("the text is empty: a system begins with its ring, as in 'ring: Z/8'")
    return reader.ring, equations


def without_comment(line: str) -> str:
    match = _BEFORE_COMMENT.match(line) if "#" in line else None
    return match[0] if match else line


def _ring_of(line: str) -> Ring:
    if not (label := RING_LINE.match(line)):
        raise ParseError(
            f"a system begins with its ring, as in 'ring: Z/8', not with {shorten(line.strip())!r}; "
            "a comment begins with #"
        )
    return as_ring(_blanked(line, label))


def _blanked(line: str, label: re.Match[str]) -> str:
    """The line without its label, and with every column where it was."""
    return " " * label.end() + line[label.end() :]


class LineReader:
    """Reads equations over one ring."""

    def __init__(self, ring: Ring) -> None:
        self.ring = ring
        self._plain = PlainReader(ring)

    def equation(self, line: str, number: int, weight: int | None = 1) -> Equation:
        """The equation on a line. It has the given weight unless it has a label."""
        if (":" in line or "：" in line) and (label := _LABEL.match(line)):
            weight, line = _weight_of(label[1].strip().lower()), _blanked(line, label)
        elif _BARE_LABEL.match(line):
            raise ParseError("a label needs a colon, as in 'crisp: u = 1' or 'weight 3: u = 1'")
        if _LATE_LABEL.search(line := line.rstrip(), max(0, len(line) - 24)):
            raise ParseError("a label comes first, with a colon, as in 'crisp: u = 1' or 'weight 3: u = 1'")
        unknowns, vectors, right = self._plain.read(line) or self._read_in_full(line)
        return Equation(self.ring, unknowns, vectors, right, weight, number, line.strip())

    def _read_in_full(self, line: str) -> Sides:
        require_within("text_length", len(line), "the equation")
        # The grammar knows no quoted names, so each stands in as a name that the line does not hold.
        stem = "_" * (1 + max(map(len, re.findall("_+", line + " ".join(self.ring.names))), default=0))
        quoted: dict[str, str] = {}

        def stand_in(match: re.Match[str]) -> str:
            name = f"{stem}{len(quoted)}"
            quoted[name] = self._unquoted(match)
            return f" {name} "

        terms, constant = parse_equation(self.ring, _QUOTED.sub(stand_in, line))
        named: dict[str, int] = {}
        for written, a in terms.items():
            name = quoted.get(written, written)
            named[name] = self.ring.algebra.add(named.get(name, 0), a.vector)
        return tuple(named), tuple(named.values()), constant.vector

    def _unquoted(self, match: re.Match[str]) -> str:
        try:
            name = json.loads(match[0])
        except ValueError:
            raise ParseError.at("a quoted name must be a JSON string", match.string, match.start()) from None
        if "=" in name and "=" not in _QUOTED.sub("", match.string):
            raise ParseError.at("quotes are for one name, not an equation", match.string, match.start())
        return checked_unknown(name, self.ring)


def checked_unknown(name: str, ring: Ring) -> str:
    """The name, if an unknown may have it."""
    if not name:
        raise InputError("an unknown needs a name")
    if name in ring.names:
        raise InputError(f"{shorten(name)} is a generator of the ring, and cannot be an unknown")
    return name


def _weight_of(label: str) -> int | None:
    if label == "crisp":
        return None
    if label == "ring":
        raise ParseError("a system has one ring, and it is given already")
    if not (match := _WEIGHT.fullmatch(label)):
        hints = [f"; did you mean {word}?" for word in get_close_matches(label[:6], ["crisp", "weight"], 1)]
        raise ParseError(f"a label is 'crisp:' or 'weight N:', not {shorten(label + ':')!r}{''.join(hints)}")
    if not re.fullmatch("[0-9]{1,4000}", match[1]) or not int(match[1]):
        raise ParseError(f"a weight is a positive whole number, as in 'weight 3:', not {shorten(match[1])!r}")
    return int(match[1])
