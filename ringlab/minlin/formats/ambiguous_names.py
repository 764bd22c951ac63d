"""Unknowns whose names may mean something else: over GF(2)[x,y]/(x^2, y^2), xu may be the product x*u."""

import re
from collections.abc import Collection, Iterable, Sequence

from ringlab.errors import ParseError
from ringlab.markup import shorten
from ringlab.minlin.equations import QUOTED_NAME, Equation
from ringlab.rings import Ring
from ringlab.rings.presentation import ALPHA
from ringlab.rings.text.syntax import factorisations

_USUAL_UNKNOWN = re.compile(r"[uvwz]_?[0-9]*")
_SHORT_UNKNOWN = re.compile(r"[A-Za-z]_?[0-9]*")
_ROOTS_OF_UNITY = ("omega", "zeta")
_LONGEST = 50


class Lookalikes:
    """Finds the other reading of a name, among the `unknowns` of a system."""

    def __init__(
        self, ring: Ring, unknowns: Collection[str], *, generators_are_written: bool = False
    ) -> None:
        """Someone who writes generators on their own is less likely to have joined one to an unknown."""
        self._generators = tuple(ring.names)
        self._unknowns = unknowns
        self._likely_unknown = _USUAL_UNKNOWN if generators_are_written else _SHORT_UNKNOWN

    def reading(self, name: str) -> str | None:
        """What else the name may stand for, if anything."""
        if name in _ROOTS_OF_UNITY and ALPHA in self._generators:
            return ALPHA
        if len(name) > _LONGEST or self._is_indexed(name):
            return None
        if name.startswith(self._generators):
            for end in range(len(name), 0, -1):
                rest = name[end:]
                is_unknown = rest in self._unknowns or self._likely_unknown.fullmatch(rest) is not None
                if (is_unknown or not rest) and (monomial := self._monomial(name[:end])):
                    return f"{monomial}*{rest}" if rest else monomial
        if name.endswith(self._generators):
            for start in range(1, len(name)):
                rest = name[:start]
                is_unknown = rest in self._unknowns or _USUAL_UNKNOWN.fullmatch(rest) is not None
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
            return "*".join(f"{base}^{exponent}" if exponent else base for base, exponent in factors)
        return None


def doubtful_names(ring: Ring, unknowns: Collection[str]) -> list[str]:
    """The unknowns that a `.lin` file has to declare, so that they are read back without a question."""
    if not ring.names:
        return []
    return list(filter(Lookalikes(ring, unknowns).reading, unknowns))


def refuse_lookalikes(
    ring: Ring, equations: Sequence[Equation], unknowns: Collection[str], suspects: Iterable[str]
) -> None:
    """Raise an error for a suspect that has another reading and is written without quotes."""
    if not ring.names:
        return
    doubtful = set(filter(Lookalikes(ring, unknowns).reading, suspects))
    if not doubtful:
        return
    generator = re.compile(rf"(?<![^\W\d])(?:{'|'.join(map(re.escape, ring.names))})(?!\w)")
    are_written = any(generator.search(QUOTED_NAME.sub("", e.written)) for e in equations)
    lookalikes = Lookalikes(ring, unknowns, generators_are_written=are_written)
    for equation in equations:
        for name in filter(doubtful.__contains__, equation.unknowns):
            if not equation.written or f'"{name}"' in equation.written:
                doubtful.remove(name)
            elif reading := lookalikes.reading(name):
                raise ParseError(
                    f"line {equation.line}: {shorten(name)} may be an unknown, or stand for {reading}; "
                    f'write {reading}, or "{name}" in quotes for an unknown. In a file, the line '
                    f"'unknowns: {name}' or --format lin also keeps it an unknown"
                )
