"""Signed networks as systems over Z/2: a positive edge is u + v = 0, and a negative one u + v = 1."""

import re
import sys
import unicodedata
from collections.abc import Iterable, Iterator, Mapping
from decimal import Decimal

from ringlab.budget import checkpoint, require_within
from ringlab.errors import InputError, ParseError, RinglabError, located
from ringlab.markup import shorten
from ringlab.minlin.equations import Equation
from ringlab.minlin.formats.lines import warn
from ringlab.minlin.formats.signs import SIGNS_ADVICE, signed_number
from ringlab.minlin.formats.source import Content, Source, ambiguous
from ringlab.rings import Ring, as_ring

Edge = tuple[int, str, str, str, str | None]
"""The line, the two ends, the sign as it is written, and the weight if that is written apart."""

_THOUSANDS = re.compile(r"[-+−]?[1-9][0-9]{0,2}[.,][0-9]{3}")
_MISSING = frozenset(["nan", "NaN", "NA", "<NA>", "#N/A"])
_WHOLE_NUMBER = re.compile(r"0*([0-9]+)(\.0*)?")


def signed_equation(ring: Ring, u: str, v: str, positive: bool, weight: int, line: int) -> Equation:
    """The equation over Z/2 of one edge."""
    unknowns, vectors = ((u,), (0,)) if u == v else ((sys.intern(u), sys.intern(v)), (1, 1))
    return Equation(ring, unknowns, vectors, 0 if positive else 1, weight, line)


def on_two_sides(edges: Iterable[Edge]) -> Iterator[Edge]:
    """The edges of a two-mode network, whose first and second ends come from different sets."""
    for line, u, v, sign, weight in edges:
        yield line, f"left_{u}", f"right_{v}", sign, weight


def vertex_names(labels: Mapping[str, str | None]) -> dict[str, str]:
    """For each identifier, its label if all vertices have one of their own, and else the identifier."""
    names = {key: label for key, label in labels.items() if label}
    if len(set(names.values())) == len(labels):
        return names
    return {key: key for key in labels}


class Network:
    """Turns the edges that a reader finds into equations, and makes sure that their signs are signs."""

    def __init__(self, source: Source, *, decimal_point: bool = True, unit: str = "line") -> None:
        """Without `decimal_point`, 2.000 may be two thousand. `unit` is what the edges' numbers count."""
        self._source, self._decimal_point, self._unit = source, decimal_point, unit
        self._ring = as_ring("Z/2")
        self._equations: list[Equation] = []
        self._neutral_ends: dict[str, None] = {}
        self._meanings: dict[tuple[str, str | None], tuple[int, int]] = {}
        self._first_sized: int | None = None

    def add(self, edges: Iterable[Edge]) -> "Network":
        """Add an equation for each edge that is not neutral. Each way of writing a sign is read only once."""
        for count, (line, u, v, cell, size) in enumerate(edges):
            if count % 256 == 0:
                checkpoint()
                require_within("equations", len(self._equations), "the number of edges")
            if (cell, size) not in self._meanings:
                try:
                    self._meanings[cell, size] = self._sign_and_weight(cell, size)
                except RinglabError as error:
                    raise located(error, f"{self._unit} {line}") from None
            sign, weight = self._meanings[cell, size]
            if sign == 0 or weight == 0:
                self._neutral_ends |= {u: None, v: None}
                continue
            if weight > 1 and size is None and self._first_sized is None:
                self._first_sized = line
            self._equations.append(signed_equation(self._ring, u, v, sign > 0, weight, line))
        return self

    def _sign_and_weight(self, cell: str, size: str | None) -> tuple[int, int]:
        """The sign in a cell as 1, 0 or -1, and the weight: `size` if given, or else the cell's own size."""
        signs = self._source.labels
        sign = signs.sign(cell)
        if sign is None and self._source.signs is not None:
            raise ParseError(f"the sign {shorten(cell)!r} is neither of the labels {signs} given by --signs")
        if sign is None:
            raise ParseError(
                f"the sign of an edge is +, - or a number, not {shorten(cell)!r}; for others, {SIGNS_ADVICE}"
            )
        if sign == 0 or not self._source.weighted or (size is None and not signs.are_sized):
            return sign, 1
        if size is None:
            return sign, abs(self._whole(cell))
        weight = self._whole(size)
        if weight < 0 < sign:
            raise InputError(f"a weight cannot be {shorten(size)} where the sign is positive")
        return sign, abs(weight)

    def _whole(self, size: str) -> int:
        number = signed_number(size)
        if not self._decimal_point and _THOUSANDS.fullmatch(size) and number not in (1, -1):
            raise ParseError(f"{size} may have a decimal or a thousands mark; write the weight without one")
        if number is None or number != int(number):
            raise InputError(
                f"a weight is a positive whole number, not {shorten(size)!r}; "
                "scale the weights, or take signs alone with weighted=False or --unweighted"
            )
        return int(number)

    def content(self, vertices: Iterable[str] = (), *, heading: str = "") -> Content:
        """The system. `heading` is "sign" or "weight" where the file calls the signs by that name."""
        if self._source.signs is None:
            self._refuse_codes(heading)
            if self._first_sized is not None and heading != "weight":
                warn(
                    f"{self._unit} {self._first_sized}: the size of each signed number is read as the weight "
                    "of its edge; weighted=False or --unweighted takes only its sign"
                )
        if not any(equation.right for equation in self._equations):
            warn(f"there is no negative edge, so nothing is frustrated; if signs are coded, {SIGNS_ADVICE}")
        unknowns = dict.fromkeys(vertices)
        for equation in self._equations:
            for name in equation.unknowns:
                unknowns[name] = None
        unknowns |= self._neutral_ends
        return Content(self._ring, list(unknowns), self._equations)

    def _refuse_codes(self, heading: str) -> None:
        """Numbers of one sign only, like 1 and 2 or 1 and 0, may be codes for the two signs."""
        values = {signed_number(cell) or Decimal(0) for cell, _ in self._meanings}
        if any(value < 0 for value in values):
            lacking = "positive"
            are_codes = values == {0, -1}
        else:
            lacking = "negative"
            are_codes = 0 in values or len(values) == 2 or (heading == "sign" and values != {1})
            if values == {1, 2, 3} and heading != "weight":
                are_codes = True
        if are_codes and values:
            shown = shorten(", ".join(f"{value.normalize():f}" for value in sorted(values)[:10]))
            raise ParseError(
                f"the signs are {shown}, so there is no {lacking} edge unless they are codes; "
                f"{SIGNS_ADVICE}, or give --signs +,- to read them as signed weights"
            )


def check_spellings(source: Source, names: Iterable[str]) -> None:
    """Point out two vertices that may be one. Refuse the NaN, and the 2.0 beside 2, of a column of floats."""
    spellings: dict[str, str] = {}
    doubt = None
    for name in names:
        if name in _MISSING and source.format is None:
            raise ambiguous(f"the vertex {name!r} may mark a missing value", edges="if it is a name")
        plain = unicodedata.normalize("NFKC", name).casefold()
        if number := _WHOLE_NUMBER.fullmatch(plain):
            plain = number[1]
        other = spellings.setdefault(plain, name)
        if other == name:
            continue
        pair = f"{shorten(other)!r} and {shorten(name)!r}"
        if number and "." in other + name and source.format is None:
            raise ambiguous(
                f"{pair} may be one vertex, unless you spell them alike", edges="for two vertices"
            )
        if doubt is None:
            doubt = f"{pair} are read as two vertices"
    if doubt:
        warn(doubt)
