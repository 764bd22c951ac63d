"""Unknowns that may be something else: a product, a generator, a number, or a word of the sentence.

Any new word is an unknown, so one line cannot settle this. The rest of the system often does.
"""

import re
from collections.abc import Collection, Iterable, Iterator

from ringlab.errors import AmbiguityError
from ringlab.markup import shorten
from ringlab.minlin.equations import QUOTED_NAME, Equation
from ringlab.reading.syntax import CODED_NUMBER, factorisations
from ringlab.reading.tokens import GREEK
from ringlab.rings import Ring
from ringlab.rings.coefficients import coefficients
from ringlab.rings.presentation import ALPHA

CONSTANTS = r"[Tt]rue|[Ff]alse|TRUE|FALSE|NaN|nan|NA|None|null|NULL|[Ii]nf"
LABEL = re.compile(
    r"^[0-9]+(?:\t| {2,})\s*(?!- )[^\s+*=](?!.*(?:\t| {2}))"
    r"|^[(\[](?P<word>\w{1,4})[)\]](?:\s|\\q?quad)+[^\s+*=]"
)
"""What may number an equation: a first number that stands apart, or a first bracket such as (1) or (a)."""
_USUAL_UNKNOWN = re.compile(r"[uvwz]_?[0-9]*")
_LATE_LETTER = re.compile(r"[u-z]_?[0-9]*")
_SHORT_UNKNOWN = re.compile(r"[A-Za-z]_?[0-9]*")
_ROOT_OF_UNITY = re.compile(r"omega|zeta(?:_[0-9]+)?")
_WORD = re.compile(r"[A-Za-z]{2,}|[xXbBoOeE][0-9a-fA-F]*|[0-9_]+")
_NAME = re.compile(r"[^\W\d]\w*")
_AFTER_OPERATOR = re.compile(r"(?:^|[-+*·×⋅=≡(−–⊕&$]|\\(?:cdot|times|equiv|oplus))\s*$")
_LONGEST = 50


class Lookalikes:
    """Finds the element or the product that a name may stand for: over GF(2)[x]/(x^2), xu may be x*u."""

    def __init__(self, ring: Ring, unknowns: Collection[str], *, lenient: bool = False) -> None:
        """A `lenient` reader takes xa for x*a only if a is an unknown too, and never xx for x^2."""
        self._generators = tuple(ring.names)
        self._spellings = {_bare(name): name for name in ring.names}
        if not lenient:  # These are other programs' names for the generators.
            self._spellings |= {f"{name}bar": name for name in ring.names}
            self._spellings |= dict.fromkeys("Ij", "i") if "i" in ring.names else {}
            if ALPHA in ring.names and "z0" not in unknowns and "z1" not in unknowns:
                self._spellings[f"z{coefficients(ring.summands[0]).degree}"] = ALPHA
        self._root = next((x for x in ring.names if x == ALPHA or _ROOT_OF_UNITY.fullmatch(x)), None)
        self._unknowns, self._lenient = unknowns, lenient

    def reading(self, name: str) -> str | None:
        """What else the name may stand for, if anything."""
        if not self._generators or len(name) > _LONGEST:
            return None
        if _bare(name) in self._spellings:
            return self._spellings[_bare(name)]
        if _ROOT_OF_UNITY.fullmatch(name) and self._root:
            return self._root
        if self._is_indexed(name):
            return None
        if name.startswith(self._generators):
            likely = _LATE_LETTER if self._lenient else _SHORT_UNKNOWN
            for end in range(len(name), 0, -1):
                rest = name[end:]
                is_unknown = rest in self._unknowns or (
                    likely.fullmatch(rest) and rest not in self._generators
                )
                if (is_unknown or not rest) and (monomial := self._monomial(name[:end])):
                    return f"{monomial}*{rest}" if rest else monomial
        if name.endswith(self._generators):
            likely = _USUAL_UNKNOWN if self._lenient else _SHORT_UNKNOWN
            for start in range(1, len(name)):
                rest = name[:start]
                is_unknown = rest in self._unknowns or (
                    likely.fullmatch(rest) and rest not in self._generators
                )
                if is_unknown and (monomial := self._monomial(name[start:])):
                    return f"{rest}*{monomial}"
        return None

    def _is_indexed(self, name: str) -> bool:
        """Whether the digits at the end count unknowns, as those of x2 do beside x1."""
        stem = name.rstrip("0123456789")
        if stem not in self._generators:
            return False
        return len(name) > len(stem) + 1 or f"{stem}0" in self._unknowns or f"{stem}1" in self._unknowns

    def _monomial(self, word: str) -> str | None:
        for factors in factorisations(word, self._generators):
            if not self._lenient or len(dict(factors)) == len(factors):
                return "*".join(f"{base}^{exponent}" if exponent else base for base, exponent in factors)
        return None


def _bare(name: str) -> str:
    """x1, x_1 and x[1] are spellings of one name."""
    return re.sub(r"[_{}\[\]]", "", name)


def lookalikes(
    ring: Ring, unknowns: Collection[str], suspects: Collection[str], saved: str = ""
) -> dict[str, str]:
    """The suspects that may stand for an element or a product, each with that reading.

    The reader is lenient with a text that has the form in which `System.write` has `saved` it. If such a
    name has a coefficient with a * there, as in x*yb, then products are written out, and none is in doubt.
    """
    found = _readings(Lookalikes(ring, unknowns), suspects) if ring.names else {}
    if not saved:
        # Two spellings of one index may be meant as one unknown.
        return found | {name: _bare(name) for name in suspects if "_" in name and _bare(name) in unknowns}
    if not found:
        return found
    if found.keys() & re.findall(r"(?:[^\W\d]\w*(?:\^[0-9]+)?|\))\*(?=(\w+))", saved):
        return {}
    return _readings(Lookalikes(ring, unknowns, lenient=True), found)


def _readings(lookalikes: Lookalikes, names: Iterable[str]) -> dict[str, str]:
    return {name: reading for name in names if (reading := lookalikes.reading(name))}


def refuse_lookalikes(equations: Iterable[Equation], readings: dict[str, str]) -> None:
    """Raise an error for the first of these names that is written without quotes."""
    pending = dict(readings)
    for equation in equations if pending else ():
        for name in equation.unknowns:
            reading = pending.pop(name, None)
            if reading and equation.written and f'"{name}"' not in equation.written:
                raise AmbiguityError(
                    f"line {equation.line}: {shorten(name)} may be an unknown, or stand for {reading}; "
                    f'write {reading}, or "{name}" in quotes for an unknown. In a file, the line '
                    f"'unknowns: {name}' or --format lin also keeps it an unknown"
                )


def strays(equations: Iterable[Equation], suspects: Iterable[str]) -> Iterator[tuple[str, str]]:
    """The suspects that stand only where they may be no unknown, each with its message."""
    pending = set(filter(_WORD.fullmatch, suspects)) - GREEK
    messages: dict[str, str] = {}
    for equation in equations:
        if not pending:
            break
        for name in pending.intersection(equation.unknowns):
            text = QUOTED_NAME.sub("_", equation.written)
            doubts = [_doubt(found, text) for found in _NAME.finditer(text) if found[0] == name]
            if doubts and all(doubts):
                messages.setdefault(name, f"line {equation.line}: {doubts[0]}")
            else:
                pending.remove(name)
    return ((name, message) for name, message in messages.items() if name in pending)


def _doubt(found: re.Match[str], line: str) -> str | None:
    """What else the name may be at this place in the line, and how to write each reading."""
    name, before, after = found[0], line[: found.start()], line[found.end() :]
    number = before[len(before.rstrip("0123456789")) :]
    is_code = CODED_NUMBER.fullmatch(number + name) or (number and re.match("[eE][-+][0-9]", name + after))
    # Beside 3x2, the term 0x1 is a product.
    if is_code and not re.search(
        rf"(?<![^\W\d])(?<!\b{number}){name[0]}[0-9]", line.replace(number + name, "")
    ):
        return (
            f"{shorten(number + name)} may be a number or a product; write it in decimal digits, "
            f"or as {number}*{shorten(name)}"
        )
    on_right = re.search(r"[=≡]|\\equiv", before) is not None
    if re.fullmatch(CONSTANTS, name) and (on_right or name.lower() in ("true", "false")):
        return f'{name} may be a constant or an unknown; write a number, or "{name}" in quotes'
    follows = on_right and not _AFTER_OPERATOR.search(before[-20:])
    if name.isalpha() and len(name) > 1 and (follows or re.match(r"\s+(?!mod)[^\W\d]", after)):
        return f"{shorten(name)} may be a word or an unknown; leave it out, or write * for the product"
    return None


def refuse_strays(equations: Iterable[Equation], suspects: Iterable[str]) -> None:
    for _, message in strays(equations, suspects):
        raise AmbiguityError(message)
